//! Two leftmost derivations that choose different rules in a conflict, and then yield the same string.
//!
//! They start from the conflict's nonterminal alone. What encloses it is chosen only when one of them runs out.

use super::example::{Op, Yields};
use super::search::Search;
use super::{Example, NoExample, context};
use crate::base::Budget;
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::Item;

const MAX_LENGTH: usize = 48;

// What moves cost, and what each symbol that is left is expected to.
const EXPAND: u64 = 2;
const ENCLOSE: u64 = 3;
const SYMBOL: u64 = 2;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// What each derivation has yet to yield, left to right.
    rests: [Vec<Symbol>; 2],
    /// The nonterminal from which both have come.
    root: Symbol,
    /// The conflict's terminal is still to be yielded.
    pending: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start,
    Expand(usize, RuleId),
    /// Both derivations yield the same from their first symbol.
    Match(Op),
    /// The root stands after the dot of this item.
    Enclose(Item),
}

/// One sentence with two trees, one for each of two `rules` of one nonterminal.
pub fn find(yields: &Yields, rules: [RuleId; 2], budget: &Budget) -> Result<[Example; 2], NoExample> {
    let rests = rules.map(|rule| yields.grammar.rule(rule).body.clone());
    let mut ambiguity = AmbiguitySearch { yields, budget, search: Search::new(budget) };
    ambiguity.push(Configuration { rests, root: yields.grammar.rule(rules[0]).head, pending: true }, Move::Start, 0);
    loop {
        let config = ambiguity.search.pop()?;
        if config.rests.iter().any(|rest| !rest.is_empty()) {
            ambiguity.expand(&config);
            ambiguity.match_or_enclose(&config);
            continue;
        }
        match ambiguity.finish(&config, rules) {
            Ok(trees) => return Ok(trees),
            Err(missing) => ambiguity.search.pruned |= missing == NoExample::TooLarge,
        }
    }
}

struct AmbiguitySearch<'a> {
    yields: &'a Yields<'a>,
    budget: &'a Budget,
    search: Search<'a, Configuration, Move>,
}

impl AmbiguitySearch<'_> {
    fn push(&mut self, config: Configuration, by: Move, cost: u64) {
        let [left, right] = &config.rests;
        _ = self.budget.spend(1 + (left.len() + right.len()) / MAX_LENGTH);
        if left.len().max(right.len()) > MAX_LENGTH {
            self.search.pruned = true;
        } else if self.can_agree(&config) {
            let rest = SYMBOL * (left.len() + right.len()) as u64;
            self.search.push(config, by, cost, rest);
        }
    }

    /// Whether the two can begin alike.
    fn can_agree(&self, config: &Configuration) -> bool {
        let (sets, [left, right]) = (self.yields.sets, &config.rests);
        if config.pending {
            return config
                .rests
                .iter()
                .all(|rest| sets.all_nullable(rest) || sets.can_begin(rest, self.yields.terminal));
        }
        let meet = |&a: &Symbol| sets.leading(right).iter().any(|&b| sets.first(a).intersects(sets.first(b)));
        sets.all_nullable(left) || sets.all_nullable(right) || sets.leading(left).iter().any(meet)
    }

    fn expand(&mut self, config: &Configuration) {
        let grammar = self.yields.grammar;
        for (side, rest) in config.rests.iter().enumerate() {
            let Some((&first, later)) = rest.split_first() else { continue };
            for &rule in grammar.rules_of(first) {
                let mut next = config.clone();
                next.rests[side] = [&grammar.rule(rule).body[..], later].concat();
                self.push(next, Move::Expand(side, rule), EXPAND);
            }
        }
    }

    fn match_or_enclose(&mut self, config: &Configuration) {
        let (Some(&first), Some(&other)) = (config.rests[0].first(), config.rests[1].first()) else {
            return self.enclose(config);
        };
        for continuation in self.yields.continuations(&[first], config.pending).filter(|_| first == other) {
            let rests = config.rests.each_ref().map(|rest| rest[1..].to_vec());
            let op = if continuation.begins.is_some() { Op::Begin(first) } else { Op::Leaf(first) };
            self.push(Configuration { rests, root: config.root, pending: continuation.pending }, Move::Match(op), 1);
        }
    }

    fn enclose(&mut self, config: &Configuration) {
        let grammar = self.yields.grammar;
        for &(rule, dot) in self.yields.occurrences.get(config.root.index()) {
            let item = Item { rule, dot };
            if grammar.rule(rule).body.len() > MAX_LENGTH {
                self.search.pruned = true;
            } else if self.yields.weight(item.before(grammar)).is_some() {
                let rests = config.rests.each_ref().map(|rest| [&rest[..], item.advanced().rest(grammar)].concat());
                let next = Configuration { rests, root: grammar.rule(rule).head, pending: config.pending };
                self.push(next, Move::Enclose(item), ENCLOSE + u64::from(dot));
            }
        }
    }

    fn finish(&self, config: &Configuration, rules: [RuleId; 2]) -> Result<[Example; 2], NoExample> {
        let mut context = context::context_of(self.yields, config.root, config.pending, self.budget)?;
        let moves = self.search.moves();
        for taken in moves.iter().rev() {
            if let Move::Enclose(item) = taken {
                context.before.extend(item.before(self.yields.grammar));
            }
        }
        let example = |side: usize| {
            let (ops, conflict_node) = self.bottom_up(&moves, side, rules[side]);
            self.yields.example(&context, &ops, conflict_node)
        };
        Ok([example(0)?, example(1)?])
    }

    /// One derivation as the moves of a bottom-up parse, and the place among them of its first rule.
    fn bottom_up(&self, moves: &[Move], side: usize, first: RuleId) -> (Vec<Op>, usize) {
        let grammar = self.yields.grammar;
        let plan = |rule, symbols: &[Symbol]| {
            symbols.iter().map(|&it| (Op::Leaf(it), false)).chain([(Op::Reduce(rule), false)]).collect::<Vec<_>>()
        };
        // What is yet to be done, left to right, with the first rule's reduction marked.
        let mut remaining = plan(first, &grammar.rule(first).body);
        remaining[grammar.rule(first).body.len()].1 = true;
        let mut done = Vec::new();
        for &taken in moves {
            match taken {
                Move::Expand(by, rule) if by == side => _ = remaining.splice(..1, plan(rule, &grammar.rule(rule).body)),
                Move::Match(op) => done.push((op, remaining.remove(0).1)),
                Move::Enclose(item) => remaining.extend(plan(item.rule, item.advanced().rest(grammar))),
                Move::Start | Move::Expand(..) => {}
            }
            let reductions = remaining.iter().take_while(|(op, _)| matches!(op, Op::Reduce(_))).count();
            done.extend(remaining.drain(..reductions));
        }
        (done.iter().map(|&(op, _)| op).collect(), done.iter().position(|&(_, marked)| marked).unwrap_or(0))
    }
}
