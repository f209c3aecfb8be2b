//! Nondeterministic finite automata (Dragon Book, §3.6). `subset::plain` has ε-closure and move.

use super::{Alphabet, Class, ClassId, Classes};
use crate::base::{Budget, Diagnostic, Limit, Lists, index_type};

const MOVES: Limit = Limit { max: 20_000_000, unit: "moves in an NFA's table", help: "Use fewer different symbols." };

index_type! {
    /// A state of an NFA or a DFA.
    StateId
}

index_type! {
    /// What an accepting state accepts: in a scanner, a rule. A plain automaton has only tag 0.
    Tag
}

#[derive(Clone, Debug, Default)]
struct State {
    epsilons: Vec<StateId>,
    edges: Vec<(ClassId, StateId)>,
    tag: Option<Tag>,
}

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    states: Vec<State>,
    /// A run begins in all of these.
    pub starts: Vec<StateId>,
    /// The labels of the edges, and any other symbols that belong to the alphabet.
    pub classes: Classes,
}

impl Nfa {
    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    pub fn add_state(&mut self) -> StateId {
        self.add_states(1)
    }

    /// Adds `count` states, and gives the first.
    pub fn add_states(&mut self, count: usize) -> StateId {
        let first = StateId::new(self.len());
        self.states.resize_with(self.len() + count, State::default);
        first
    }

    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.states[from.index()].epsilons.push(to);
    }

    pub fn add_edge(&mut self, from: StateId, class: &Class, to: StateId) {
        if !class.is_empty() {
            let class = self.classes.intern(class);
            self.add_interned_edge(from, class, to);
        }
    }

    pub fn add_interned_edge(&mut self, from: StateId, class: ClassId, to: StateId) {
        self.states[from.index()].edges.push((class, to));
    }

    pub fn accept(&mut self, state: StateId, tag: Tag) {
        self.states[state.index()].tag = Some(tag);
    }

    #[inline]
    pub fn epsilons(&self, state: StateId) -> &[StateId] {
        &self.states[state.index()].epsilons
    }

    /// The edges that read a symbol.
    #[inline]
    pub fn edges(&self, state: StateId) -> &[(ClassId, StateId)] {
        &self.states[state.index()].edges
    }

    #[inline]
    pub fn tag(&self, state: StateId) -> Option<Tag> {
        self.states[state.index()].tag
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        self.tag(state).is_some()
    }

    pub fn accepting_states(&self) -> Vec<StateId> {
        self.states().filter(|&state| self.is_accepting(state)).collect()
    }

    /// Every edge that leaves `state`, as its class (none for ε) and its target.
    pub fn moves(&self, state: StateId) -> impl Iterator<Item = (Option<&Class>, StateId)> + Clone {
        let epsilons = self.epsilons(state).iter().map(|&to| (None, to));
        epsilons.chain(self.edges(state).iter().map(|&(class, to)| (Some(self.classes.get(class)), to)))
    }

    /// For each state, the states with an edge into it.
    pub fn sources(&self) -> Lists<StateId> {
        let reversed = |from| self.moves(from).map(move |(_, to)| (to.index(), from));
        Lists::grouped(self.len(), self.states().flat_map(reversed))
    }

    /// For each state, whether some string leads to it from a start state.
    pub fn reachable(&self) -> Vec<bool> {
        self.search(self.starts.clone(), |state| self.moves(state).map(|(_, to)| to))
    }

    /// For each state, whether some string leads from it to acceptance.
    pub fn live(&self) -> Vec<bool> {
        let sources = self.sources();
        self.search(self.accepting_states(), |state| sources.get(state.index()).iter().copied())
    }

    fn search<I: Iterator<Item = StateId>>(&self, mut pending: Vec<StateId>, next: impl Fn(StateId) -> I) -> Vec<bool> {
        let mut found = vec![false; self.len()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut found[state.index()], true) {
                pending.extend(next(state));
            }
        }
        found
    }

    pub fn has_epsilons(&self) -> bool {
        self.states.iter().any(|state| !state.epsilons.is_empty())
    }

    /// The first state and column from which there is more than one move.
    pub fn first_choice(&self, alphabet: &Alphabet) -> Result<Option<(StateId, usize)>, Diagnostic> {
        let columns_of = alphabet.columns_of(&self.classes);
        let (mut last_move, budget) = (vec![None; alphabet.len()], Budget::new(&MOVES));
        for state in self.states() {
            for &(class, to) in self.edges(state) {
                budget.spend(columns_of.get(class).len())?;
                for column in columns_of.get(class).iter().map(|&column| column as usize) {
                    if last_move[column].replace((state, to)).is_some_and(|(from, other)| from == state && other != to)
                    {
                        return Ok(Some((state, column)));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The edges `(from, to)` that leave `states` on `symbol`.
    pub fn edges_on<'a>(&'a self, states: &'a [StateId], symbol: u32) -> impl Iterator<Item = (StateId, StateId)> + 'a {
        states.iter().flat_map(move |&from| {
            let edges = self.edges(from).iter().filter(move |&&(class, _)| self.classes.get(class).contains(symbol));
            edges.map(move |&(_, to)| (from, to))
        })
    }
}

/// Takes many ε-closures, each in time proportional to its own size and not to the size of the NFA.
pub struct ClosureBuilder<'a> {
    nfa: &'a Nfa,
    /// The number of the last closure that held each state. Unlike a flag, it needs no clearing between closures.
    seen_in: Vec<u32>,
    number: u32,
    closure: Vec<StateId>,
    visits: usize,
}

impl<'a> ClosureBuilder<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, seen_in: vec![0; nfa.len()], number: 0, closure: Vec::new(), visits: 0 }
    }

    /// ε-closure(T), in the order in which its states are found.
    pub fn close(&mut self, states: impl IntoIterator<Item = StateId>) -> &[StateId] {
        self.number += 1;
        self.closure.clear();
        states.into_iter().for_each(|state| self.add(state));
        let mut done = 0;
        while let Some(&state) = self.closure.get(done) {
            self.nfa.epsilons(state).iter().for_each(|&next| self.add(next));
            done += 1;
        }
        &self.closure
    }

    /// The number of states and edges visited since the last call, for the caller's budget.
    pub fn take_visits(&mut self) -> usize {
        std::mem::take(&mut self.visits)
    }

    #[inline]
    fn add(&mut self, state: StateId) {
        self.visits += 1;
        if std::mem::replace(&mut self.seen_in[state.index()], self.number) != self.number {
            self.closure.push(state);
        }
    }
}
