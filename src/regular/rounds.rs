//! Minimisation as it is taught (Dragon Book, Algorithm 3.39): after round k, two states are in one group if no string
//! of up to k symbols tells them apart. Pass k over the table of pairs marks exactly the pairs that round k splits.

use rustc_hash::FxHashMap;

use super::{Dfa, StateId};
use crate::base::{Diagnostic, Limit};

const HELP: &str = "The minimal DFA is still exact: it comes from Hopcroft's algorithm.";
const STATES: Limit = Limit { max: 500, unit: "states in a minimisation that is shown round by round", help: HELP };
const CELLS: Limit =
    Limit { max: 50_000, unit: "transitions in a minimisation that is shown round by round", help: HELP };

pub struct Rounds {
    /// With the dead state: without it, a missing transition could not be compared with one that is there.
    pub dfa: Dfa,
    /// For each round, each state's group. Groups are numbered in the order of their first states.
    groups: Vec<Vec<u32>>,
}

impl Rounds {
    pub fn new(dfa: &Dfa) -> Result<Self, Diagnostic> {
        STATES.check(dfa.len())?;
        CELLS.check(dfa.len() * dfa.alphabet.len())?;
        let dfa = dfa.completed();
        let mut groups = Vec::new();
        // Start with two groups: the accepting states and the others.
        let mut next = numbered(dfa.states().map(|state| vec![u32::from(dfa.is_accepting(state))]));
        // Repeat until a round splits no group.
        while groups.last() != Some(&next) {
            // Two states of a group stay together only if each symbol takes them into the same group.
            let signature = |state| {
                let targets = dfa.edges(state).map(|(_, to)| to);
                targets.chain([state]).map(|state| next[state.index()]).collect()
            };
            let refined = numbered(dfa.states().map(signature));
            groups.push(std::mem::replace(&mut next, refined));
        }
        Ok(Self { dfa, groups })
    }

    /// The last round that split a group.
    pub fn last(&self) -> usize {
        self.groups.len() - 1
    }

    /// Rounds after the last change nothing.
    pub fn group(&self, round: usize, state: StateId) -> usize {
        self.groups[round.min(self.last())][state.index()] as usize
    }

    pub fn partition(&self, round: usize) -> Vec<Vec<StateId>> {
        let mut partition: Vec<Vec<StateId>> = Vec::new();
        for state in self.dfa.states() {
            match partition.get_mut(self.group(round, state)) {
                Some(group) => group.push(state),
                None => partition.push(vec![state]),
            }
        }
        partition
    }

    /// The round that separates two states; none if they are equivalent.
    pub fn separated_in(&self, p: StateId, q: StateId) -> Option<usize> {
        let round = self.groups.partition_point(|groups| groups[p.index()] == groups[q.index()]);
        (round < self.groups.len()).then_some(round)
    }

    /// The first column that leads two states to a pair that was separated earlier, and that pair.
    pub fn separating_move(&self, p: StateId, q: StateId) -> Option<(usize, StateId, StateId)> {
        let earlier = self.separated_in(p, q)?.checked_sub(1)?;
        let mut moves = self.dfa.edges(p).zip(self.dfa.edges(q)).map(|((column, p), (_, q))| (column, p, q));
        moves.find(|&(_, p, q)| self.group(earlier, p) != self.group(earlier, q))
    }

    /// The columns of the shortest string that just one of two separated states accepts, and that state.
    pub fn witness(&self, p: StateId, q: StateId) -> (Vec<usize>, StateId) {
        let (mut columns, mut pair) = (Vec::new(), (p, q));
        while let Some((column, p, q)) = self.separating_move(pair.0, pair.1) {
            columns.push(column);
            pair = (p, q);
        }
        (columns, if self.dfa.is_accepting(pair.0) { p } else { q })
    }
}

/// Gives equal signatures the same number.
fn numbered(signatures: impl Iterator<Item = Vec<u32>>) -> Vec<u32> {
    let mut numbers = FxHashMap::default();
    let number = |signature| {
        let new = numbers.len() as u32;
        *numbers.entry(signature).or_insert(new)
    };
    signatures.map(number).collect()
}
