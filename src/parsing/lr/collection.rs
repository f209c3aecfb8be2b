//! The canonical collections of LR(0) and of LR(1) item sets (Figures 4.33 and 4.40), by one construction.
//!
//! It gives the same sets as `textbook.rs`, with less work:
//!
//! - A state is stored and compared by its kernel alone, because the kernel determines the closure.
//! - Each state is visited once, in order of number, because its gotos never change. That gives the book's numbers.
//! - One pass over a state's items makes its gotos on all symbols, because most symbols follow no dot there.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::item::{Closure, Item, ItemLookaheads};
use super::limits::{STATES, STEPS, cost_of_sets, cost_of_unions};
use super::{Automaton, StateId, Transition};
use crate::base::{Budget, Diagnostic, Limit};
use crate::grammar::analysis::{Sets, TerminalSet};
use crate::grammar::model::{Grammar, Symbol};

/// An item, and the number of its set of lookaheads; 0 in an LR(0) item.
type Entry = (Item, u32);

/// The lookaheads of LR(1) items, as numbers of sets, in the order in which the automaton lists the items.
pub struct Lookaheads {
    pub sets: Vec<TerminalSet>,
    pub of_kernels: Vec<u32>,
    pub of_completed: Vec<u32>,
}

pub fn lr0(grammar: &Grammar) -> Result<Automaton, Diagnostic> {
    Ok(Builder::new(grammar, None).build(STATES)?.0)
}

pub fn lr1(grammar: &Grammar, sets: &Rc<Sets>, states: Limit) -> Result<(Automaton, Lookaheads), Diagnostic> {
    Builder::new(grammar, Some(Rc::clone(sets))).build(states)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    automaton: Automaton,
    /// Each different set of lookaheads once, so that kernels are hashed and compared by numbers and not by sets.
    sets: IndexSet<TerminalSet, FxBuildHasher>,
    of_kernels: Vec<u32>,
    of_completed: Vec<u32>,
    /// Each state by its kernel, which is sorted because the same items can arrive in different orders.
    known: FxHashMap<Box<[Entry]>, StateId>,
    /// For each rule: the last kernel that was just one of its items. Most gotos give such a kernel again, as on `id`
    /// in many states, and then need no allocation, sorting or hashing for `known`.
    recent: Vec<Option<(Entry, StateId)>>,
    budget: Budget,
}

/// The kernels that GOTO gives for one state. The buffers are reused for every state.
struct Successors {
    /// For each symbol.
    kernels: Vec<Vec<Entry>>,
    targets: Vec<StateId>,
    /// The symbols in the order in which they first follow a dot, which is the order in which new states are numbered.
    order: Vec<Symbol>,
    /// The same as bits, which gives the transitions in order of symbol, for binary search, without sorting.
    symbols: FixedBitSet,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, lr1: Option<Rc<Sets>>) -> Self {
        Self {
            grammar,
            automaton: Automaton { lr1, ..Automaton::default() },
            sets: IndexSet::from_iter([TerminalSet::of(grammar, [grammar.end()])]),
            of_kernels: Vec::new(),
            of_completed: Vec::new(),
            known: FxHashMap::default(),
            recent: vec![None; grammar.rule_count()],
            budget: Budget::new(&STEPS),
        }
    }

    fn build(mut self, states: Limit) -> Result<(Automaton, Lookaheads), Diagnostic> {
        let symbols = self.grammar.symbol_count();
        let mut successors = Successors {
            kernels: vec![Vec::new(); symbols],
            targets: vec![StateId::START; symbols],
            order: Vec::new(),
            symbols: FixedBitSet::with_capacity(symbols),
        };
        let (mut closure, mut items) = (Closure::new(self.grammar), Vec::new());
        self.state_of(&[(Item::START, 0)], StateId::START);
        let mut state = StateId::START;
        while state.index() < self.automaton.len() {
            items.clear();
            items.extend(self.automaton.kernel(state));
            closure.close(self.grammar, &mut items, self.automaton.lr1.as_deref());
            self.budget.spend(4 * items.len())?;
            let lookaheads = self.lookaheads(state, &items)?;
            self.advance_dots(&items, &lookaheads, &mut successors);
            self.add_transitions(state, &mut successors);
            states.check(self.automaton.len())?;
            state.0 += 1;
        }
        let Self { automaton, sets, of_kernels, of_completed, .. } = self;
        Ok((automaton, Lookaheads { sets: sets.into_iter().collect(), of_kernels, of_completed }))
    }

    /// The number of each item's set of lookaheads; nothing for LR(0).
    fn lookaheads(&mut self, state: StateId, items: &[Item]) -> Result<Vec<u32>, Diagnostic> {
        let Some(first) = &self.automaton.lr1 else { return Ok(Vec::new()) };
        let own = &self.of_kernels[self.automaton.kernels.range(state.index())];
        if own.len() == items.len() {
            // Closure added nothing, so there is nothing to pass on.
            return Ok(own.to_vec());
        }
        let unions = items.iter().map(|item| first.leading(item.rest(self.grammar).get(1..).unwrap_or(&[])).len());
        self.budget.spend(cost_of_unions(self.grammar, unions.sum()))?;
        let kernel = own.iter().map(|&set| self.sets[set as usize].clone()).collect();
        let ItemLookaheads { sets, mut of_item } = ItemLookaheads::new(self.grammar, first, items, kernel);
        self.budget.spend(cost_of_sets(self.grammar, sets.len()))?;
        let numbers: Vec<_> = sets.into_iter().map(|set| self.sets.insert_full(set).0 as u32).collect();
        of_item.iter_mut().for_each(|set| *set = numbers[*set as usize]);
        Ok(of_item)
    }

    /// Moves the dot over the next symbol of each item, and records the items that have none.
    fn advance_dots(&mut self, items: &[Item], lookaheads: &[u32], successors: &mut Successors) {
        let mut completed: Vec<Entry> = Vec::new();
        for (index, &item) in items.iter().enumerate() {
            let lookahead = lookaheads.get(index).copied().unwrap_or(0);
            match item.next(self.grammar) {
                Some(symbol) => {
                    if !successors.symbols.put(symbol.index()) {
                        successors.order.push(symbol);
                    }
                    successors.kernels[symbol.index()].push((item.advanced(), lookahead));
                }
                None => completed.push((item, lookahead)),
            }
        }
        completed.sort_unstable();
        self.automaton.completed.push(completed.iter().map(|&(item, _)| item.rule));
        self.of_completed.extend(completed.iter().map(|&(_, lookahead)| lookahead));
    }

    /// Finds or makes the state of each kernel, and records the transitions.
    fn add_transitions(&mut self, from: StateId, successors: &mut Successors) {
        let Successors { kernels, targets, order, symbols } = successors;
        for symbol in order.drain(..) {
            targets[symbol.index()] = self.state_of(&kernels[symbol.index()], from);
            kernels[symbol.index()].clear();
        }
        let transition = |symbol| Transition { symbol: Symbol::new(symbol), to: targets[symbol] };
        self.automaton.transitions.push(symbols.ones().map(transition));
        symbols.clear();
    }

    #[inline]
    fn state_of(&mut self, kernel: &[Entry], from: StateId) -> StateId {
        let &[only] = kernel else { return self.look_up(kernel, from) };
        match self.recent[only.0.rule.index()] {
            Some((entry, state)) if entry == only => state,
            _ => {
                let state = self.look_up(kernel, from);
                self.recent[only.0.rule.index()] = Some((only, state));
                state
            }
        }
    }

    fn look_up(&mut self, kernel: &[Entry], from: StateId) -> StateId {
        let mut sorted: Box<[Entry]> = kernel.into();
        sorted.sort_unstable();
        *self.known.entry(sorted).or_insert_with(|| {
            self.automaton.kernels.push(kernel.iter().map(|&(item, _)| item));
            self.automaton.parents.push(from);
            self.of_kernels.extend(kernel.iter().map(|&(_, lookahead)| lookahead));
            StateId::new(self.automaton.len() - 1)
        })
    }
}
