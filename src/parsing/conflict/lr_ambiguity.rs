//! Two LR parsers that take different actions in a conflict, and then read the same symbols until their stacks agree.
//!
//! They start from the conflict's state alone. What lies under it is chosen only when a reduction pops that far.

use super::context::ContextSearch;
use super::example::Op;
use super::search::Search;
use super::{Example, NoExample};
use crate::base::Budget;
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::{Action, StateId};

const MAX_DEPTH: usize = 48;

// What moves cost. A symbol that moves neither parser on in a rule that it has begun is seldom of use.
const REDUCE: u64 = 1;
const SYMBOL: u64 = 8;
const DETOUR: u64 = 24;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// Both begin with the same state.
    stacks: [Vec<StateId>; 2],
    /// The reduction of the conflict, while a parser has yet to make it.
    first: [Option<RuleId>; 2],
    /// Between two shifts parser 0 reduces first, and then parser 1.
    turn: usize,
    /// The conflict's terminal is still to be shifted.
    pending: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start,
    /// Puts a symbol under both stacks.
    Prepend(Symbol),
    Reduce(usize, RuleId),
    Shift(Op),
}

/// One sentence with two trees, one for each of two `actions` in `state`. Only the first may be a shift or accept.
pub fn find(
    contexts: &ContextSearch,
    state: StateId,
    actions: [Action; 2],
    budget: &Budget,
) -> Result<[Example; 2], NoExample> {
    let first = actions.map(|action| if let Action::Reduce(rule) = action { Some(rule) } else { None });
    let start = Configuration {
        stacks: [vec![state], vec![state]],
        first,
        turn: usize::from(first[0].is_none()),
        pending: true,
    };
    let mut ambiguity = AmbiguitySearch { contexts, search: Search::new(budget) };
    ambiguity.push(start, Move::Start, 0);
    loop {
        let config = ambiguity.search.pop()?;
        if config.first != [None; 2] || config.stacks[0] != config.stacks[1] {
            ambiguity.reduce(&config);
            ambiguity.shift(&config);
            continue;
        }
        match ambiguity.finish(&config, budget) {
            Ok(trees) => return Ok(trees),
            Err(missing) => ambiguity.search.pruned |= missing == NoExample::TooLarge,
        }
    }
}

struct AmbiguitySearch<'a> {
    contexts: &'a ContextSearch<'a>,
    search: Search<'a, Configuration, Move>,
}

impl Configuration {
    fn top(&self, side: usize) -> StateId {
        self.stacks[side][self.stacks[side].len() - 1]
    }
}

impl AmbiguitySearch<'_> {
    fn push(&mut self, config: Configuration, by: Move, cost: u64) {
        let Some(distance) = self.contexts.distance(config.stacks[0][0]) else { return };
        if config.stacks.iter().any(|stack| stack.len() > MAX_DEPTH) {
            self.search.pruned = true;
            return;
        }
        let (yields, automaton) = (self.contexts.yields, &self.contexts.table.automaton);
        let to_read =
            |side| automaton.kernel(config.top(side)).iter().take(16).map(|item| item.rest(yields.grammar).len()).min();
        let unfinished =
            to_read(0).max(to_read(1)).unwrap_or(0) + (config.stacks[0].len() + config.stacks[1].len()) / 2;
        self.search.push(config, by, cost, SYMBOL * unfinished as u64 + distance / 16);
    }

    fn reduce(&mut self, config: &Configuration) {
        let (yields, table) = (self.contexts.yields, self.contexts.table);
        let mut must_prepend = false;
        // Parser 1 waits until parser 0 has made the conflict's reduction.
        for side in (config.turn..2).filter(|&side| side == 0 || config.first[0].is_none()) {
            for (id, lookaheads) in table.reductions(config.top(side)) {
                if config.first[side].is_some_and(|first| first != id)
                    || config.pending && !lookaheads.contains(yields.terminal)
                {
                    continue;
                }
                let (rule, stack) = (yields.grammar.rule(id), &config.stacks[side]);
                let Some(under) = stack.len().checked_sub(rule.body.len() + 1) else {
                    must_prepend = true;
                    continue;
                };
                let mut next = Configuration { turn: side, ..config.clone() };
                next.first[side] = None;
                next.stacks[side].truncate(under + 1);
                next.stacks[side].extend(table.automaton.goto(stack[under], rule.head));
                self.push(next, Move::Reduce(side, id), REDUCE);
            }
        }
        if must_prepend {
            self.prepend(config);
        }
    }

    fn prepend(&mut self, config: &Configuration) {
        let (yields, automaton, bottom) = (self.contexts.yields, &self.contexts.table.automaton, config.stacks[0][0]);
        let Some(symbol) = automaton.symbol_into(yields.grammar, bottom) else { return };
        for &under in automaton.sources(bottom) {
            let stacks = config.stacks.each_ref().map(|stack| [&[under], &stack[..]].concat());
            self.push(Configuration { stacks, ..*config }, Move::Prepend(symbol), SYMBOL / 2);
        }
    }

    fn shift(&mut self, config: &Configuration) {
        if config.first != [None; 2] {
            return;
        }
        let (yields, automaton) = (self.contexts.yields, &self.contexts.table.automaton);
        let [fewer, more] = match [0, 1].map(|side| automaton.transitions(config.top(side)).len()) {
            [left, right] if left <= right => [0, 1],
            _ => [1, 0],
        };
        for shift in
            automaton.transitions(config.top(fewer)).iter().filter(|it| !config.pending || it.symbol == yields.terminal)
        {
            let Some(other) = automaton.goto(config.top(more), shift.symbol) else { continue };
            if yields.weight(&[shift.symbol]).is_none() {
                continue;
            }
            let mut next = Configuration { turn: 0, pending: false, ..config.clone() };
            next.stacks[fewer].push(shift.to);
            next.stacks[more].push(other);
            let continues_rule = |state| automaton.kernel(state).iter().take(16).any(|item| item.dot > 1);
            let cost = if continues_rule(shift.to) || continues_rule(other) { SYMBOL } else { DETOUR };
            let op = if config.pending { Op::Begin(shift.symbol) } else { Op::Leaf(shift.symbol) };
            self.push(next, Move::Shift(op), cost);
        }
    }

    /// The stacks agree, so whatever completes one parse completes the other.
    fn finish(&self, config: &Configuration, budget: &Budget) -> Result<[Example; 2], NoExample> {
        let items = self.contexts.table.automaton.kernel(config.top(0));
        let mut context = self.contexts.context_of(&config.stacks[0], items, config.pending, budget)?;
        let moves = self.search.moves();
        let prepended = |taken: &Move| if let Move::Prepend(symbol) = *taken { Some(symbol) } else { None };
        context.before.extend(moves.iter().rev().filter_map(prepended));
        let example = |side| {
            let ops = moves.iter().filter_map(|&taken| match taken {
                Move::Reduce(by, rule) if by == side => Some(Op::Reduce(rule)),
                Move::Shift(op) => Some(op),
                Move::Start | Move::Prepend(_) | Move::Reduce(..) => None,
            });
            self.contexts.yields.example(&context, &ops.collect::<Vec<_>>(), 0)
        };
        Ok([example(0)?, example(1)?])
    }
}
