//! The subset construction, made fast. Read [`plain`] first: this gives the same states in the same order.
//!
//! States are numbered as they are found, and rows are filled in order, so the finished table is its own trace.

pub(super) mod plain;

use std::hash::BuildHasher;

use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};
use rustc_hash::FxBuildHasher;

use super::{Alphabet, ClosureBuilder, Dfa, Nfa, StateId};
use crate::base::{Budget, Diagnostic, Limit, Lists};

const HELP: &str = "A DFA can need exponentially more states than its NFA; try smaller repeat counts.";
pub(super) const STATES: Limit = Limit { max: 150_000, unit: "DFA states", help: HELP };
pub(super) const CELLS: Limit = Limit { max: 8_000_000, unit: "cells (DFA states × symbols)", help: HELP };
const WORK: Limit = Limit { max: 50_000_000, unit: "visits to NFA states in the subset construction", help: HELP };

pub struct Subsets {
    pub dfa: Dfa,
    /// The *kernel* of each subset: those members that a start arrow or a symbol enters. The subset is the kernel's
    /// ε-closure, so the kernel identifies it, and is several times smaller to store, hash and compare.
    kernels: Lists<StateId>,
}

impl Subsets {
    /// The NFA states that `state` stands for, in ascending order.
    pub fn members(&self, nfa: &Nfa, state: StateId) -> Vec<StateId> {
        nfa.epsilon_closure(self.kernels.get(state.index()))
    }

    /// The members of every state, in no order; none if that is more than `max` in all.
    pub fn all_members(&self, nfa: &Nfa, max: usize) -> Option<Lists<StateId>> {
        let (mut closures, mut members) = (ClosureBuilder::new(nfa), Lists::default());
        while members.len() < self.kernels.len() && members.all().len() <= max {
            members.push(closures.close(self.kernels.get(members.len()).iter().copied()).iter().copied());
        }
        Some(members).filter(|members| members.all().len() <= max)
    }

    /// Where the NFA was deterministic already: the state that each state of the DFA is.
    pub fn single_members(&self) -> Option<Vec<StateId>> {
        let only = |index| if let &[only] = self.kernels.get(index) { Some(only) } else { None };
        (0..self.kernels.len()).map(only).collect()
    }
}

pub fn determinize(nfa: &Nfa) -> Result<Subsets, Diagnostic> {
    determinize_from(nfa, std::slice::from_ref(&nfa.starts))
}

/// Gives the DFA one start state for each set of NFA states in `starts`.
pub fn determinize_from(nfa: &Nfa, starts: &[Vec<StateId>]) -> Result<Subsets, Diagnostic> {
    // One column serves all the symbols that no edge tells apart, so `[a-z]` costs one move and not twenty-six.
    let mut dfa = Dfa::new(Alphabet::new(&nfa.classes)?);
    let columns_of = dfa.alphabet.columns_of(&nfa.classes);
    let budget = Budget::new(&WORK);
    let mut dstates = Dstates::new(nfa, starts, &budget);
    dfa.starts = starts.iter().map(|start| dstates.state_of(&mut start.clone())).collect::<Result<_, _>>()?;

    let mut closures = ClosureBuilder::new(nfa);
    // These buffers serve every row, to save allocations.
    let mut moves = vec![Vec::new(); dfa.alphabet.len()];
    let (mut tags, mut row) = (Vec::new(), Vec::new());
    while dfa.len() < dstates.kernels.len() {
        // One pass over the edges that leave T gives move(T, a) for every a, in place of one pass for each symbol.
        for &member in closures.close(dstates.kernels.get(dfa.len()).iter().copied()) {
            tags.extend(nfa.tag(member));
            for &(class, target) in nfa.edges(member) {
                let columns = columns_of.get(class);
                budget.spend(columns.len())?;
                columns.iter().for_each(|&column| moves[column as usize].push(target));
            }
        }
        budget.spend(closures.take_visits())?;
        for moved in &mut moves {
            row.push(if moved.is_empty() { None } else { Some(dstates.state_of(moved)?) });
            moved.clear();
        }
        tags.sort_unstable();
        tags.dedup();
        dfa.push(&tags, row.drain(..));
        tags.clear();
        CELLS.check(dfa.len() * dfa.alphabet.len())?;
    }
    Ok(Subsets { dfa, kernels: dstates.kernels })
}

/// The book's Dstates: the subsets found so far.
struct Dstates<'a> {
    kernels: Lists<StateId>,
    /// Each state under the hash of its kernel. The kernel itself is not the key, which would cost an allocation each.
    by_kernel: IndexMap<StateId, (), FxBuildHasher>,
    /// For each NFA state, whether a start arrow or a symbol enters it.
    in_kernels: Vec<bool>,
    /// None if no ε-edge enters a kernel state, as in Thompson's NFAs. Then move(T, a) is a kernel already, so a closure
    /// is taken once for each DFA state and not once for each transition.
    closures: Option<ClosureBuilder<'a>>,
    budget: &'a Budget,
}

impl<'a> Dstates<'a> {
    fn new(nfa: &'a Nfa, starts: &[Vec<StateId>], budget: &'a Budget) -> Self {
        let mut in_kernels = vec![false; nfa.len()];
        let targets = nfa.states().flat_map(|state| nfa.edges(state)).map(|(_, target)| target);
        starts.iter().flatten().chain(targets).for_each(|state| in_kernels[state.index()] = true);
        let must_close = nfa.states().flat_map(|state| nfa.epsilons(state)).any(|state| in_kernels[state.index()]);
        let closures = must_close.then(|| ClosureBuilder::new(nfa));
        Self { kernels: Lists::default(), by_kernel: IndexMap::default(), in_kernels, closures, budget }
    }

    /// The DFA state for ε-closure(`states`), which is added if it is new.
    fn state_of(&mut self, states: &mut Vec<StateId>) -> Result<StateId, Diagnostic> {
        if let Some(closures) = &mut self.closures {
            let closure = closures.close(states.drain(..));
            states.extend(closure.iter().filter(|state| self.in_kernels[state.index()]));
            self.budget.spend(closures.take_visits())?;
        }
        // Sorting and keeping a state costs about as much as two visits.
        self.budget.spend(2 * states.len())?;
        states.sort_unstable();
        states.dedup();
        let (hash, new) = (FxBuildHasher.hash_one(&*states), StateId::new(self.kernels.len()));
        let is_same = |known: &StateId| self.kernels.get(known.index()) == states.as_slice();
        match self.by_kernel.raw_entry_mut_v1().from_hash(hash, is_same) {
            RawEntryMut::Occupied(known) => return Ok(*known.key()),
            RawEntryMut::Vacant(entry) => entry.insert_hashed_nocheck(hash, new, ()),
        };
        STATES.check(new.index() + 1)?;
        self.kernels.push(states.iter().copied());
        Ok(new)
    }
}
