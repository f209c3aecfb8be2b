//! From an automaton to an expression, by state elimination (Sipser, Lemma 1.60).

use std::collections::{BTreeMap, BTreeSet};

use super::regex::Syntax;
use super::term::{TermId, Terms};
use super::{Nfa, StateId, Words};
use crate::base::{Diagnostic, Limit, Recorder};

const STATES: Limit = Limit { max: 2_000, unit: "states in state elimination", help: "Try a smaller automaton." };

#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// The path `from` → `state` → `to` becomes one edge: `old | enter repeat* leave` simplifies to `new`.
    Bypassed {
        state: StateId,
        from: StateId,
        to: StateId,
        parts: Parts,
        new: TermId,
    },
    Removed(StateId),
}

#[derive(Clone, Copy, Debug)]
pub struct Parts {
    pub old: Option<TermId>,
    pub enter: TermId,
    pub repeat: Option<TermId>,
    pub leave: TermId,
}

pub struct Elimination {
    pub terms: Terms,
    /// The new start and final states, numbered after the NFA's own.
    pub start: StateId,
    pub end: StateId,
    /// For each of the NFA's states, whether it lies on a path from the start to acceptance. The others are dropped.
    pub useful: Vec<bool>,
    /// The edges at the beginning.
    pub edges: Vec<(StateId, StateId, TermId)>,
    /// None for the empty language.
    pub result: Option<TermId>,
}

impl Elimination {
    /// The expression for the language.
    pub fn write(&self, words: &Words, syntax: Syntax) -> String {
        self.result.map_or_else(|| "∅".to_owned(), |term| self.terms.write(term, words, syntax))
    }
}

pub fn eliminate(nfa: &Nfa, recorder: &mut Recorder<Event>) -> Result<Elimination, Diagnostic> {
    let useful: Vec<_> =
        nfa.reachable().into_iter().zip(nfa.live()).map(|(reachable, live)| reachable && live).collect();
    let mut remaining: Vec<_> = nfa.states().filter(|state| useful[state.index()]).collect();
    STATES.check(remaining.len())?;
    // Add a new start state with ε-edges to the old ones, and a new final state with ε-edges from the old ones.
    let (start, end) = (StateId::new(nfa.len()), StateId::new(nfa.len() + 1));
    let mut graph = Gnfa::new(nfa.len() + 2);
    for &state in &remaining {
        for (class, to) in nfa.moves(state).filter(|(_, to)| useful[to.index()]) {
            let term = class.map_or(Terms::EPSILON, |class| graph.terms.symbol(class));
            graph.add(state, term, to)?;
        }
        if nfa.starts.contains(&state) {
            graph.add(start, Terms::EPSILON, state)?;
        }
        if nfa.is_accepting(state) {
            graph.add(state, Terms::EPSILON, end)?;
        }
    }
    let edges = graph.edges();
    // Remove the old states one at a time. The label on the one edge that is left is the expression.
    let mut costs: Vec<_> = remaining.iter().map(|&state| graph.cost(state)).collect();
    while let Some(cheapest) = (0..remaining.len()).min_by_key(|&index| costs[index]) {
        costs.remove(cheapest);
        for neighbour in graph.remove(remaining.remove(cheapest), recorder)? {
            remaining.binary_search(&neighbour).into_iter().for_each(|index| costs[index] = graph.cost(neighbour));
        }
    }
    let result = graph.outgoing[start.index()].get(&end).copied();
    Ok(Elimination { terms: graph.terms, start, end, useful, edges, result })
}

/// A generalised NFA: its edges carry expressions, with at most one edge from any state to any other.
struct Gnfa {
    terms: Terms,
    outgoing: Vec<BTreeMap<StateId, TermId>>,
    sources: Vec<BTreeSet<StateId>>,
}

impl Gnfa {
    fn new(states: usize) -> Self {
        Self { terms: Terms::new(), outgoing: vec![BTreeMap::new(); states], sources: vec![BTreeSet::new(); states] }
    }

    fn edges(&self) -> Vec<(StateId, StateId, TermId)> {
        let rows = self.outgoing.iter().zip(0..);
        rows.flat_map(|(row, from)| row.iter().map(move |(&to, &term)| (StateId(from), to, term))).collect()
    }

    fn label(&self, from: StateId, to: StateId) -> Option<TermId> {
        self.outgoing[from.index()].get(&to).copied()
    }

    fn add(&mut self, from: StateId, term: TermId, to: StateId) -> Result<TermId, Diagnostic> {
        let new = self.label(from, to).map_or(term, |old| self.terms.union(&[old, term]));
        self.terms.check()?;
        self.outgoing[from.index()].insert(to, new);
        self.sources[to.index()].insert(from);
        Ok(new)
    }

    /// How many symbols removing `state` would add (Delgado and Morais, 2004). Taking the least keeps the result short.
    fn cost(&self, state: StateId) -> i64 {
        let size = |from, to| self.label(from, to).map_or(0, |term| self.terms.size(term) as i64);
        let totals = |(count, sum), size| (count + 1, sum + size);
        let sources = self.sources[state.index()].iter().filter(|&&from| from != state);
        let targets = self.outgoing[state.index()].keys().filter(|&&to| to != state);
        let (ins, entering) = sources.map(|&from| size(from, state)).fold((0, 0), totals);
        let (outs, leaving) = targets.map(|&to| size(state, to)).fold((0, 0), totals);
        entering * (outs - 1) + leaving * (ins - 1) + size(state, state) * (ins * outs - 1)
    }

    /// For each p → state → q, the label of p → q becomes `old | enter repeat* leave`. Returns those p and q.
    fn remove(&mut self, state: StateId, recorder: &mut Recorder<Event>) -> Result<Vec<StateId>, Diagnostic> {
        let mut leaving = std::mem::take(&mut self.outgoing[state.index()]);
        let repeat = leaving.remove(&state);
        let star = repeat.map_or(Terms::EPSILON, |term| self.terms.star(term));
        let sources = std::mem::take(&mut self.sources[state.index()]);
        for &from in &sources {
            let Some(enter) = self.outgoing[from.index()].remove(&state) else { continue };
            for (&to, &leave) in &leaving {
                let parts = Parts { old: self.label(from, to), enter, repeat, leave };
                let path = self.terms.concat(&[enter, star, leave]);
                let new = self.add(from, path, to)?;
                recorder.record(|| Event::Bypassed { state, from, to, parts, new });
            }
        }
        leaving.keys().for_each(|to| _ = self.sources[to.index()].remove(&state));
        recorder.record(|| Event::Removed(state));
        Ok(sources.into_iter().chain(leaving.into_keys()).collect())
    }
}
