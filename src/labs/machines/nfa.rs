//! An NFA as a diagram and as a table.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::dfa::below;
use super::{IdScope, words};
use crate::base::{Diagnostic, Lists};
use crate::regular::{Alphabet, Class, Machine, StateId};
use crate::report::{Cell, Edge, Graph, Id, Node, Row, Style, Table, Text};

/// No drawing shows more.
const MAX_DRAWN: usize = 2_000;

pub struct NamedNfa {
    pub machine: Machine,
    pub alphabet: Alphabet,
    pub scope: IdScope,
    /// How the edges from one state to another bow, in a machine with places.
    pub bends: FxHashMap<(StateId, StateId), f64>,
    pub has_epsilons: bool,
    /// The first state and column with a choice of moves.
    pub choice: Option<(StateId, usize)>,
    is_start: Vec<bool>,
    sources: OnceCell<Lists<StateId>>,
}

impl NamedNfa {
    pub fn new(machine: Machine, scope: IdScope) -> Result<Self, Diagnostic> {
        let alphabet = Alphabet::new(&machine.nfa.classes)?;
        let mut is_start = vec![false; machine.nfa.len()];
        machine.nfa.starts.iter().for_each(|start| is_start[start.index()] = true);
        let (has_epsilons, choice) = (machine.nfa.has_epsilons(), machine.nfa.first_choice(&alphabet)?);
        let (bends, sources) = (FxHashMap::default(), OnceCell::new());
        Ok(Self { machine, alphabet, scope, bends, has_epsilons, choice, is_start, sources })
    }

    pub fn is_deterministic(&self) -> bool {
        !self.has_epsilons && self.choice.is_none() && self.machine.nfa.starts.len() <= 1
    }

    /// With the dead state added, if this is a partial DFA that is small enough to draw.
    pub fn completed(&self) -> Option<Self> {
        let nfa = &self.machine.nfa;
        if !self.is_deterministic() || nfa.len().saturating_mul(self.alphabet.len()) > MAX_DRAWN {
            return None;
        }
        let mut machine = self.machine.clone();
        let dead = machine.add_state("∅".to_owned());
        machine.places.extend(below(&machine.places));
        for (state, column) in self.missing_moves().chain((0..self.alphabet.len()).map(|column| (dead, column))) {
            machine.nfa.add_edge(state, self.alphabet.class(column), dead);
        }
        machine.nfa.reachable()[dead.index()].then(|| Self::new(machine, self.scope).ok())?
    }

    pub fn state(&self, state: StateId) -> Text {
        Style::State.of(self.machine.name(state)).id(self.scope.state(state))
    }

    pub fn list(&self, states: &[StateId]) -> Text {
        words::list(states.iter().map(|&state| self.state(state)), ", ")
    }

    pub fn set(&self, states: &[StateId]) -> Text {
        words::set(states.iter().map(|&state| self.state(state)))
    }

    pub fn column(&self, column: usize) -> Text {
        words::class(&self.machine.words, self.alphabet.class(column))
    }

    /// The set of input symbols.
    pub fn symbols(&self) -> Text {
        words::set((0..self.alphabet.len()).map(|column| self.column(column)))
    }

    /// move(T, a) for the symbols of a column.
    pub fn move_on(&self, states: &[StateId], column: usize) -> Vec<StateId> {
        self.machine.nfa.move_on(states, self.alphabet.class(column).least())
    }

    /// The state and column of each empty cell in the table.
    pub fn missing_moves(&self) -> impl Iterator<Item = (StateId, usize)> {
        let cells = self.machine.nfa.states().flat_map(|state| (0..self.alphabet.len()).map(move |it| (state, it)));
        cells.filter(|&(state, column)| self.move_on(&[state], column).is_empty())
    }

    pub fn ids(&self, states: &[StateId]) -> Vec<Id> {
        states.iter().take(MAX_DRAWN).map(|&state| self.scope.state(state)).collect()
    }

    /// The edges that leave `states` on `symbol`, or on ε if there is none.
    pub fn edge_ids(&self, states: &[StateId], symbol: Option<u32>) -> Vec<Id> {
        let fits = |class: Option<&Class>| {
            symbol.zip(class).map_or(symbol.is_none() && class.is_none(), |(it, class)| class.contains(it))
        };
        let leaving = |&from: &StateId| {
            let moves = self.machine.nfa.moves(from).enumerate();
            moves.filter(move |(_, (class, _))| fits(*class)).map(move |(nth, _)| self.scope.edge(from, nth))
        };
        states.iter().flat_map(leaving).take(MAX_DRAWN).collect()
    }

    /// Those of `states` that have an edge on `symbol`.
    pub fn readers(&self, states: &[StateId], symbol: u32) -> Vec<StateId> {
        let mut readers: Vec<_> = self.machine.nfa.edges_on(states, symbol).map(|(from, _)| from).collect();
        readers.dedup();
        readers
    }

    pub fn graph(&self) -> Graph<'_> {
        let Machine { nfa, words, places, .. } = &self.machine;
        let node = |index: usize| Node {
            label: self.machine.name(StateId::new(index)).into(),
            id: Some(self.scope.state(StateId::new(index))),
            start: self.is_start[index],
            accepting: nfa.is_accepting(StateId::new(index)),
            at: places.get(index).copied(),
            ..Node::default()
        };
        let edges = move |index: usize| {
            let from = StateId::new(index);
            let edge = |(nth, (class, to)): (usize, (Option<&Class>, StateId))| Edge {
                to: to.index(),
                label: class.map_or_else(|| "ε".into(), |class| words::class(words, class)),
                id: Some(self.scope.edge(from, nth)),
                bend: self.bends.get(&(from, to)).copied(),
                ..Edge::default()
            };
            nfa.moves(from).enumerate().map(edge).collect()
        };
        let sources =
            |index| self.sources.get_or_init(|| nfa.sources()).get(index).iter().map(|it| it.index()).collect();
        let mut graph = Graph::new(nfa.len(), node, edges).sources(sources);
        graph.focus = nfa.starts.first().map(|start| start.index());
        graph
    }

    pub fn table(&self) -> Table<'_> {
        self.table_of(|_, _| true)
    }

    /// The table with only the moves `(from, to)` that are `shown`. The cells of a DFA have no braces.
    pub fn table_of<'a>(&'a self, shown: impl Fn(StateId, StateId) -> bool + 'a) -> Table<'a> {
        let nfa = &self.machine.nfa;
        let symbols = (0..self.alphabet.len()).map(|column| self.column(column));
        let titles = ["State".into()].into_iter().chain(symbols).chain(self.has_epsilons.then(|| "ε".into()));
        let row = move |index: usize| {
            let state = StateId::new(index);
            let moved = (0..self.alphabet.len()).map(|column| self.move_on(&[state], column));
            let targets = moved.chain(self.has_epsilons.then(|| nfa.epsilons(state).to_vec()));
            let cell = |(column, mut targets): (usize, Vec<StateId>)| {
                targets.retain(|&to| shown(state, to));
                targets.sort_unstable();
                let text = match targets[..] {
                    [] => Style::Dim.of(if self.is_deterministic() { "–" } else { "∅" }),
                    [only] if self.is_deterministic() => self.state(only),
                    _ => self.set(&targets),
                };
                Cell::from(text).id(self.scope.cell(state, column))
            };
            let name = words::marked(self.state(state), self.is_start[index], nfa.is_accepting(state));
            Row::new([Cell::from(name)].into_iter().chain(targets.enumerate().map(cell)))
        };
        Table::new(titles, nfa.len(), row).grid()
    }
}
