//! The simplest context for a piece of a parse, found by going from rule to enclosing rule up to rule 0.
//!
//! Something to the right must yield the conflict's terminal first, so the search notes if that is still pending.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::example::{Op, Yields, leaves};
use super::search::{self, Search};
use super::{Context, Example, NoExample};
use crate::base::Budget;
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::{Action, Item, StateId, Table};

/// The steps that the search for one example may take.
const STEPS: usize = 1_500_000;

#[derive(Clone, Copy)]
enum Move {
    /// Leftwards over a symbol that is not yet part of the piece.
    Back(Symbol),
    /// Leftwards within the piece.
    Within,
    /// Reads the rest of an item, and reduces.
    Finish { item: Item, begins: Option<usize> },
}

/// A sentence in which an LL parser must choose `rule` with the terminal next.
pub fn example_of_rule(yields: &Yields, rule: RuleId) -> Result<Example, NoExample> {
    let (body, head) = (&yields.grammar.rule(rule).body, yields.grammar.rule(rule).head);
    let mut found = Err(NoExample::Impossible);
    for continuation in yields.continuations(body, true) {
        let ops: Vec<Op> = leaves(body, continuation.begins).chain([Op::Reduce(rule)]).collect();
        match context_of(yields, head, continuation.pending, &search::budget(STEPS))
            .and_then(|it| yields.example(&it, &ops, body.len()))
        {
            Ok(example) => return Ok(example),
            Err(NoExample::TooLarge) => found = Err(NoExample::TooLarge),
            Err(NoExample::Impossible) => {}
        }
    }
    found
}

/// The simplest context of a nonterminal, anywhere in the grammar.
pub(super) fn context_of(
    yields: &Yields,
    symbol: Symbol,
    pending: bool,
    budget: &Budget,
) -> Result<Context, NoExample> {
    let grammar = yields.grammar;
    let mut search = Search::new(budget);
    search.push((symbol, pending), None, 0, 0);
    loop {
        let (symbol, pending) = search.pop()?;
        if symbol == grammar.augmented_start() && yields.can_end(pending) {
            break;
        }
        for &(rule, dot) in yields.occurrences.get(symbol.index()) {
            let item = Item { rule, dot };
            budget.spend(grammar.rule(rule).body.len() / 4).map_err(|_| NoExample::TooLarge)?;
            let Some(left) = yields.weight(item.before(grammar)) else { continue };
            for continuation in yields.continuations(item.advanced().rest(grammar), pending) {
                let weight = continuation.weight.saturating_add(left + 1);
                search.push(
                    (grammar.rule(rule).head, continuation.pending),
                    Some((item, continuation.begins)),
                    weight,
                    0,
                );
            }
        }
    }
    let mut context = Context { before: Vec::new(), after: Vec::new() };
    for (item, begins) in search.moves().into_iter().flatten() {
        context.before.extend(item.before(grammar).iter().rev());
        context.after.extend(leaves(item.advanced().rest(grammar), begins).chain([Op::Reduce(item.rule)]));
    }
    context.before.reverse();
    Ok(context)
}

/// Searches backwards through an LR automaton, so that the context leads the parser to one given state.
pub struct ContextSearch<'a> {
    pub yields: &'a Yields<'a>,
    pub table: &'a Table,
    /// For each state: the weight of the lightest stack that leads to it, and the state under it there.
    shortest_paths: Vec<Option<(u64, StateId)>>,
}

/// The parser is to go `back` more states from `state`, and then has a `head`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SearchNode {
    state: StateId,
    /// How many states of the piece's own stack lie under `state`.
    known: usize,
    back: u32,
    head: Symbol,
    pending: bool,
}

impl<'a> ContextSearch<'a> {
    pub fn new(yields: &'a Yields<'a>, table: &'a Table) -> Self {
        let mut this = Self { yields, table, shortest_paths: vec![None; table.automaton.len()] };
        let mut queue = BinaryHeap::from([Reverse((0u64, StateId::START, StateId::START))]);
        let mut best = vec![u64::MAX; table.automaton.len()];
        while let Some(Reverse((weight, state, from))) = queue.pop() {
            if this.shortest_paths[state.index()].is_some() {
                continue;
            }
            this.shortest_paths[state.index()] = Some((weight, from));
            for next in table.automaton.transitions(state) {
                let further = yields.weight(&[next.symbol]).map(|more| weight.saturating_add(more));
                if let Some(further) = further.filter(|&further| further < best[next.to.index()]) {
                    best[next.to.index()] = further;
                    queue.push(Reverse((further, next.to, state)));
                }
            }
        }
        this
    }

    /// The weight of the lightest stack that leads to `state`; nothing if no input does.
    pub fn distance(&self, state: StateId) -> Option<u64> {
        self.shortest_paths[state.index()].map(|(weight, _)| weight)
    }

    /// The shortest input that leads to `state`, and then the terminal.
    pub fn prefix(&self, state: StateId) -> Option<Example> {
        let (grammar, terminal) = (self.yields.grammar, self.yields.terminal);
        self.distance(state)?;
        let below = |state: &StateId| self.shortest_paths[state.index()].map(|(_, from)| from);
        let path = std::iter::successors(Some(state), below);
        let mut before: Vec<_> = path.map_while(|state| self.table.automaton.symbol_into(grammar, state)).collect();
        before.reverse();
        let after = Vec::from_iter((terminal != grammar.end()).then_some(Op::Begin(terminal)));
        self.yields.example(&Context { before, after }, &[], 0).ok()
    }

    /// A sentence in which the parser comes to `state` with the terminal next, and `action` is right.
    pub fn example(&self, state: StateId, action: Action) -> Result<Example, NoExample> {
        let (grammar, automaton, budget) = (self.yields.grammar, &self.table.automaton, search::budget(STEPS));
        let completed = |rule| self.context_of(&[state], &[Item::completed(grammar, rule)], true, &budget);
        let (context, ops) = match action {
            Action::Shift(to) => (
                self.context_of(&[state, to], automaton.kernel(to), false, &budget)?,
                vec![Op::Begin(self.yields.terminal)],
            ),
            Action::Reduce(rule) => (completed(rule)?, Vec::new()),
            Action::Accept => (completed(RuleId::AUGMENTED)?, Vec::new()),
        };
        self.yields.example(&context, &ops, 0)
    }

    /// The simplest context for the top of a stack, going on by one of the `items` of its last state.
    pub(super) fn context_of(
        &self,
        stack: &[StateId],
        items: &[Item],
        pending: bool,
        budget: &Budget,
    ) -> Result<Context, NoExample> {
        let (grammar, automaton) = (self.yields.grammar, &self.table.automaton);
        let mut search = Search::new(budget);
        let known = stack.len() - 1;
        items.iter().for_each(|&item| self.finish(&mut search, stack, (stack[known], known), item, 0, pending));
        loop {
            let place = search.pop()?;
            if place.back > 0 {
                self.go_back(&mut search, stack, place);
            } else if let Some(after) = automaton.goto(place.state, place.head) {
                for &item in automaton.kernel(after).iter().take_while(|_| !budget.is_exhausted()) {
                    _ = budget.spend(item.rest(grammar).len() / 8);
                    self.finish(&mut search, stack, (place.state, place.known), item, 1, place.pending);
                }
            } else if place.head == grammar.augmented_start() && self.yields.can_end(place.pending) {
                return Ok(self.context(&search.moves()));
            }
        }
    }

    /// Finishes `item`, whose dot stands `ahead` symbols past the state.
    fn finish(
        &self,
        search: &mut Search<SearchNode, Move>,
        stack: &[StateId],
        at: (StateId, usize),
        item: Item,
        ahead: u32,
        pending: bool,
    ) {
        let grammar = self.yields.grammar;
        let ((state, known), head) = (at, grammar.rule(item.rule).head);
        let Some(rest) = self.distance(if known > 0 { stack[0] } else { state }) else { return };
        for continuation in self.yields.continuations(item.rest(grammar), pending) {
            let place = SearchNode { state, known, back: item.dot - ahead, head, pending: continuation.pending };
            search.push(
                place,
                Move::Finish { item, begins: continuation.begins },
                continuation.weight.saturating_add(1),
                rest,
            );
        }
    }

    fn go_back(&self, search: &mut Search<SearchNode, Move>, stack: &[StateId], place: SearchNode) {
        let (automaton, back) = (&self.table.automaton, place.back - 1);
        if let Some(known) = place.known.checked_sub(1) {
            let rest = self.distance(stack[0]).unwrap_or(0);
            return search.push(SearchNode { state: stack[known], known, back, ..place }, Move::Within, 0, rest);
        }
        let Some(symbol) = automaton.symbol_into(self.yields.grammar, place.state) else { return };
        let Some(weight) = self.yields.weight(&[symbol]) else { return };
        for &state in automaton.sources(place.state) {
            if let Some(rest) = self.distance(state) {
                search.push(SearchNode { state, back, ..place }, Move::Back(symbol), weight, rest);
            }
        }
    }

    fn context(&self, moves: &[Move]) -> Context {
        let mut context = Context { before: Vec::new(), after: Vec::new() };
        for &taken in moves {
            match taken {
                Move::Back(symbol) => context.before.push(symbol),
                Move::Within => {}
                Move::Finish { item, begins } => {
                    context.after.extend(leaves(item.rest(self.yields.grammar), begins).chain([Op::Reduce(item.rule)]));
                }
            }
        }
        context.before.reverse();
        context
    }
}
