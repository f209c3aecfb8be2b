//! Two leftmost derivations that choose different rules in a conflict, and then yield the same string.
//!
//! They start from the conflict's nonterminal alone. What encloses it is chosen only when one of them runs out.

use super::example::{Op, Yields};
use super::search::{Budget, Search};
use super::{Example, Missing, climb};
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::Item;

const LONGEST: usize = 48;

// What moves cost, and what each symbol that is left is expected to.
const EXPAND: u64 = 2;
const ENCLOSE: u64 = 3;
const SYMBOL: u64 = 2;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// What each derivation has yet to yield, left to right.
    rests: [Vec<Symbol>; 2],
    /// The nonterminal from which both have come.
    root: Symbol,
    /// The conflict's terminal is still to be yielded.
    owed: bool,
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
pub fn find(yields: &Yields, rules: [RuleId; 2], budget: &Budget) -> Result<[Example; 2], Missing> {
    let rests = rules.map(|rule| yields.grammar.rule(rule).body.clone());
    let mut finder = Finder { yields, budget, search: Search::new(budget) };
    finder.reach(Pair { rests, root: yields.grammar.rule(rules[0]).head, owed: true }, Move::Start, 0);
    loop {
        let pair = finder.search.take()?;
        if pair.rests.iter().any(|rest| !rest.is_empty()) {
            finder.expand(&pair);
            finder.go_on(&pair);
            continue;
        }
        match finder.finish(&pair, rules) {
            Ok(trees) => return Ok(trees),
            Err(missing) => finder.search.pruned |= missing == Missing::TooLarge,
        }
    }
}

struct Finder<'a> {
    yields: &'a Yields<'a>,
    budget: &'a Budget,
    search: Search<'a, Pair, Move>,
}

impl Finder<'_> {
    fn reach(&mut self, pair: Pair, by: Move, cost: u64) {
        let [left, right] = &pair.rests;
        self.budget.spend(1 + (left.len() + right.len()) / LONGEST);
        if left.len().max(right.len()) > LONGEST {
            self.search.pruned = true;
        } else if self.can_agree(&pair) {
            let rest = SYMBOL * (left.len() + right.len()) as u64;
            self.search.reach(pair, by, cost, rest);
        }
    }

    /// Whether the two can begin alike.
    fn can_agree(&self, pair: &Pair) -> bool {
        let (sets, [left, right]) = (self.yields.sets, &pair.rests);
        if pair.owed {
            return pair.rests.iter().all(|rest| sets.all_nullable(rest) || sets.can_begin(rest, self.yields.terminal));
        }
        let meet = |&a: &Symbol| sets.leading(right).iter().any(|&b| sets.first(a).meets(sets.first(b)));
        sets.all_nullable(left) || sets.all_nullable(right) || sets.leading(left).iter().any(meet)
    }

    fn expand(&mut self, pair: &Pair) {
        let grammar = self.yields.grammar;
        for (side, rest) in pair.rests.iter().enumerate() {
            let Some((&first, later)) = rest.split_first() else { continue };
            for &rule in grammar.rules_of(first) {
                let mut next = pair.clone();
                next.rests[side] = [&grammar.rule(rule).body[..], later].concat();
                self.reach(next, Move::Expand(side, rule), EXPAND);
            }
        }
    }

    fn go_on(&mut self, pair: &Pair) {
        let (Some(&first), Some(&other)) = (pair.rests[0].first(), pair.rests[1].first()) else {
            return self.enclose(pair);
        };
        for way in self.yields.ways(&[first], pair.owed).filter(|_| first == other) {
            let rests = pair.rests.each_ref().map(|rest| rest[1..].to_vec());
            let op = if way.begins.is_some() { Op::Begin(first) } else { Op::Leaf(first) };
            self.reach(Pair { rests, root: pair.root, owed: way.owed }, Move::Match(op), 1);
        }
    }

    fn enclose(&mut self, pair: &Pair) {
        let grammar = self.yields.grammar;
        for &(rule, dot) in self.yields.occurrences.get(pair.root.index()) {
            let item = Item { rule, dot };
            if grammar.rule(rule).body.len() > LONGEST {
                self.search.pruned = true;
            } else if self.yields.weight(item.before(grammar)).is_some() {
                let rests = pair.rests.each_ref().map(|rest| [&rest[..], item.advanced().rest(grammar)].concat());
                let next = Pair { rests, root: grammar.rule(rule).head, owed: pair.owed };
                self.reach(next, Move::Enclose(item), ENCLOSE + u64::from(dot));
            }
        }
    }

    fn finish(&self, pair: &Pair, rules: [RuleId; 2]) -> Result<[Example; 2], Missing> {
        let mut context = climb::around(self.yields, pair.root, pair.owed, self.budget)?;
        let moves = self.search.moves();
        for taken in moves.iter().rev() {
            if let Move::Enclose(item) = taken {
                context.before.extend(item.before(self.yields.grammar));
            }
        }
        let example = |side: usize| {
            let (ops, pivot) = self.bottom_up(&moves, side, rules[side]);
            self.yields.example(&context, &ops, pivot)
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
        let mut ahead = plan(first, &grammar.rule(first).body);
        ahead[grammar.rule(first).body.len()].1 = true;
        let mut done = Vec::new();
        for &taken in moves {
            match taken {
                Move::Expand(by, rule) if by == side => _ = ahead.splice(..1, plan(rule, &grammar.rule(rule).body)),
                Move::Match(op) => done.push((op, ahead.remove(0).1)),
                Move::Enclose(item) => ahead.extend(plan(item.rule, item.advanced().rest(grammar))),
                Move::Start | Move::Expand(..) => {}
            }
            let reductions = ahead.iter().take_while(|(op, _)| matches!(op, Op::Reduce(_))).count();
            done.extend(ahead.drain(..reductions));
        }
        (done.iter().map(|&(op, _)| op).collect(), done.iter().position(|&(_, marked)| marked).unwrap_or(0))
    }
}
