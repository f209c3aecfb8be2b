//! Deterministic finite automata, as a table with a row for each state.

use super::{Alphabet, Nfa, StateId, Tag};
use crate::base::Lists;

const DEAD: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// A scanner has one for each start condition. Any other DFA has just state 0.
    pub starts: Vec<StateId>,
    table: Vec<u32>,
    tags: Lists<Tag>,
}

impl Dfa {
    pub(super) fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, starts: Vec::new(), table: Vec::new(), tags: Lists::default() }
    }

    /// Adds a state's row: what it accepts, and its target in each column.
    pub(super) fn push(&mut self, tags: &[Tag], targets: impl IntoIterator<Item = Option<StateId>>) {
        self.tags.push(tags.iter().copied());
        self.table.extend(targets.into_iter().map(|target| target.map_or(DEAD, |state| state.0)));
    }

    pub fn len(&self) -> usize {
        self.tags.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.alphabet.len()
    }

    /// None is the dead state.
    #[inline]
    pub fn next(&self, state: StateId, column: usize) -> Option<StateId> {
        let target = self.table[state.index() * self.alphabet.len() + column];
        (target != DEAD).then_some(StateId(target))
    }

    /// The `(column, target)` of each transition that leaves `state`.
    pub fn edges(&self, state: StateId) -> impl Iterator<Item = (usize, StateId)> + Clone {
        self.columns().filter_map(move |column| Some((column, self.next(state, column)?)))
    }

    /// Everything that `state` accepts, in ascending order.
    #[inline]
    pub fn tags(&self, state: StateId) -> &[Tag] {
        self.tags.get(state.index())
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        !self.tags(state).is_empty()
    }

    /// Whether some transition goes to the dead state.
    pub fn is_partial(&self) -> bool {
        self.table.contains(&DEAD)
    }

    /// With the dead state as its last state, if it has one.
    pub fn completed(&self) -> Dfa {
        let mut complete = self.clone();
        if self.is_partial() {
            complete.push(&[], self.columns().map(|_| None));
            complete.table.iter_mut().filter(|target| **target == DEAD).for_each(|target| *target = self.len() as u32);
        }
        complete
    }

    pub fn to_nfa(&self) -> Nfa {
        let mut nfa = Nfa::default();
        nfa.add_states(self.len());
        nfa.starts.clone_from(&self.starts);
        let classes: Vec<_> = self.columns().map(|column| nfa.classes.intern(self.alphabet.class(column))).collect();
        for from in self.states() {
            self.edges(from).for_each(|(column, to)| nfa.add_interned_edge(from, classes[column], to));
            self.tags(from).iter().take(1).for_each(|&tag| nfa.accept(from, tag));
        }
        nfa
    }

    /// For each state, the `(column, source)` of each transition that enters it.
    pub fn incoming(&self) -> Lists<(u32, StateId)> {
        let reversed = |from| self.edges(from).map(move |(column, to)| (to.index(), (column as u32, from)));
        Lists::grouped(self.len(), self.states().flat_map(reversed))
    }

    /// For each state, whether some string leads from it to acceptance.
    pub fn live(&self, incoming: &Lists<(u32, StateId)>) -> Vec<bool> {
        let mut live: Vec<bool> = self.states().map(|state| self.is_accepting(state)).collect();
        let mut pending: Vec<_> = self.states().filter(|state| live[state.index()]).collect();
        while let Some(state) = pending.pop() {
            for &(_, source) in incoming.get(state.index()) {
                if !std::mem::replace(&mut live[source.index()], true) {
                    pending.push(source);
                }
            }
        }
        live
    }
}
