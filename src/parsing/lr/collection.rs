//! The canonical collections of LR(0) and of LR(1) item sets (Figures 4.33 and 4.40), by one construction.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::effort::{Effort, STATES};
use super::item::{Closure, Item, Spread};
use super::{Automaton, StateId, Transition};
use crate::base::{Diagnostic, Limit};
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
    Ok(Collection::new(grammar, None).build(STATES)?.0)
}

pub fn lr1(grammar: &Grammar, sets: &Rc<Sets>, states: Limit) -> Result<(Automaton, Lookaheads), Diagnostic> {
    Collection::new(grammar, Some(Rc::clone(sets))).build(states)
}

struct Collection<'a> {
    grammar: &'a Grammar,
    automaton: Automaton,
    sets: IndexSet<TerminalSet, FxBuildHasher>,
    of_kernels: Vec<u32>,
    of_completed: Vec<u32>,
    /// Each state by its sorted kernel.
    known: FxHashMap<Box<[Entry]>, StateId>,
    /// For each rule: the last kernel of just one of its items, which spares most look-ups in `known`.
    recent: Vec<Option<(Entry, StateId)>>,
    effort: Effort,
}

/// The kernels that GOTO gives for one state.
struct Successors {
    /// For each symbol.
    kernels: Vec<Vec<Entry>>,
    targets: Vec<StateId>,
    /// The symbols in the order in which they first stand after a dot, and again as a set.
    order: Vec<Symbol>,
    symbols: FixedBitSet,
}

impl<'a> Collection<'a> {
    fn new(grammar: &'a Grammar, lr1: Option<Rc<Sets>>) -> Self {
        let mut automaton = Automaton::default();
        automaton.lr1 = lr1;
        Self {
            grammar,
            automaton,
            sets: IndexSet::from_iter([TerminalSet::of(grammar, [grammar.end()])]),
            of_kernels: Vec::new(),
            of_completed: Vec::new(),
            known: FxHashMap::default(),
            recent: vec![None; grammar.rule_count()],
            effort: Effort::new(grammar),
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
            self.effort.spend(4 * items.len())?;
            let lookaheads = self.lookaheads(state, &items)?;
            self.sort_out(&items, &lookaheads, &mut successors);
            self.go_on(state, &mut successors);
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
            return Ok(own.to_vec());
        }
        let unions = items.iter().map(|item| first.leading(item.rest(self.grammar).get(1..).unwrap_or(&[])).len());
        self.effort.spend_on_unions(unions.sum())?;
        let kernel = own.iter().map(|&set| self.sets[set as usize].clone()).collect();
        let Spread { sets, mut of_item } = Spread::new(self.grammar, first, items, kernel);
        self.effort.spend_on_sets(sets.len())?;
        let numbers: Vec<_> = sets.into_iter().map(|set| self.sets.insert_full(set).0 as u32).collect();
        of_item.iter_mut().for_each(|set| *set = numbers[*set as usize]);
        Ok(of_item)
    }

    /// Moves the dot over the next symbol of each item, and records the items that have none.
    fn sort_out(&mut self, items: &[Item], lookaheads: &[u32], successors: &mut Successors) {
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
    fn go_on(&mut self, from: StateId, successors: &mut Successors) {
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
