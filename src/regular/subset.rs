//! The subset construction (Dragon Book, Algorithm 3.20).
//!
//! States are numbered as they are found, and rows are filled in order, so the finished table is its own trace.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Alphabet, Closer, Dfa, Nfa, StateId};
use crate::base::{Diagnostic, Limit, Lists};

const HELP: &str = "A DFA can need exponentially more states than its NFA; try smaller repeat counts.";
pub(super) const STATES: Limit = Limit { max: 150_000, unit: "DFA states", help: HELP };
pub(super) const CELLS: Limit = Limit { max: 8_000_000, unit: "cells (DFA states × symbols)", help: HELP };
const WORK: Limit = Limit { max: 50_000_000, unit: "visits to NFA states in the subset construction", help: HELP };

pub struct Subsets {
    pub dfa: Dfa,
    /// Of each subset, only the states that a start arrow or a symbol enters. The rest is their ε-closure.
    kernels: Lists<StateId>,
}

impl Subsets {
    /// The NFA states that `state` stands for, in ascending order.
    pub fn members(&self, nfa: &Nfa, state: StateId) -> Vec<StateId> {
        nfa.closure(self.kernels.get(state.index()))
    }

    /// The members of every state, in no order; none if that is more than `most` in all.
    pub fn all_members(&self, nfa: &Nfa, most: usize) -> Option<Lists<StateId>> {
        let (mut closer, mut members) = (Closer::new(nfa), Lists::default());
        while members.len() < self.kernels.len() && members.all().len() <= most {
            members.push(closer.close(self.kernels.get(members.len()).iter().copied()).iter().copied());
        }
        Some(members).filter(|members| members.all().len() <= most)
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
    let mut dfa = Dfa::new(Alphabet::new(&nfa.classes)?);
    let columns_of = dfa.alphabet.columns_of(&nfa.classes);
    let mut found = Found::new(nfa, starts);
    dfa.starts = starts.iter().map(|start| found.state_of(&mut start.clone())).collect::<Result<_, _>>()?;

    let mut closer = Closer::new(nfa);
    let mut moves = vec![Vec::new(); dfa.alphabet.len()];
    let (mut tags, mut row) = (Vec::new(), Vec::new());
    while dfa.len() < found.kernels.len() {
        for &member in closer.close(found.kernels.get(dfa.len()).iter().copied()) {
            tags.extend(nfa.tag(member));
            for &(class, target) in nfa.edges(member) {
                let columns = columns_of.get(class);
                found.spend(columns.len())?;
                columns.iter().for_each(|&column| moves[column as usize].push(target));
            }
        }
        found.spend(std::mem::take(&mut closer.work))?;
        for moved in &mut moves {
            row.push(if moved.is_empty() { None } else { Some(found.state_of(moved)?) });
            moved.clear();
        }
        tags.sort_unstable();
        tags.dedup();
        dfa.push(&tags, row.drain(..));
        tags.clear();
        CELLS.check(dfa.len() * dfa.alphabet.len())?;
    }
    Ok(Subsets { dfa, kernels: found.kernels })
}

/// The subsets found so far.
struct Found<'a> {
    kernels: Lists<StateId>,
    /// By a kernel's hash; where two collide, the later one takes the next free key.
    by_hash: FxHashMap<u64, StateId>,
    in_kernels: Vec<bool>,
    /// None where no ε-edge enters a kernel state, as in Thompson's NFAs: then move(T, a) is a kernel as it stands.
    closer: Option<Closer<'a>>,
    work: usize,
}

impl<'a> Found<'a> {
    fn new(nfa: &'a Nfa, starts: &[Vec<StateId>]) -> Self {
        let mut in_kernels = vec![false; nfa.len()];
        let targets = nfa.states().flat_map(|state| nfa.edges(state)).map(|(_, target)| target);
        starts.iter().flatten().chain(targets).for_each(|state| in_kernels[state.index()] = true);
        let must_close = nfa.states().flat_map(|state| nfa.epsilons(state)).any(|state| in_kernels[state.index()]);
        let closer = must_close.then(|| Closer::new(nfa));
        Self { kernels: Lists::default(), by_hash: FxHashMap::default(), in_kernels, closer, work: 0 }
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Result<(), Diagnostic> {
        self.work += work;
        WORK.check(self.work)
    }

    /// The DFA state for ε-closure(`states`), which is added if it is new.
    fn state_of(&mut self, states: &mut Vec<StateId>) -> Result<StateId, Diagnostic> {
        if let Some(closer) = &mut self.closer {
            let closure = closer.close(states.drain(..));
            states.extend(closure.iter().filter(|state| self.in_kernels[state.index()]));
            self.work += std::mem::take(&mut closer.work);
        }
        // Sorting and keeping a state costs about as much as two visits.
        self.spend(2 * states.len())?;
        states.sort_unstable();
        states.dedup();
        let mut key = FxBuildHasher.hash_one(&*states);
        while let Some(&known) = self.by_hash.get(&key) {
            if self.kernels.get(known.index()) == states.as_slice() {
                return Ok(known);
            }
            key = key.wrapping_add(1);
        }
        let state = StateId::new(self.kernels.len());
        STATES.check(state.index() + 1)?;
        self.by_hash.insert(key, state);
        self.kernels.push(states.iter().copied());
        Ok(state)
    }
}
