//! A DFA as a diagram and as a table, with or without its dead state.

use std::cell::OnceCell;

use super::{IdScope, MAX_OFFERED_STATES, automaton_offer, words};
use crate::base::{Lists, Offer};
use crate::regular::minimize::Minimal;
use crate::regular::{Dfa, Machine, Point, StateId, Words};
use crate::report::{Cell, Edge, Graph, Node, Panel, Row, Style, Table, Text};

pub struct NamedDfa {
    /// With the dead state, if that is shown.
    pub dfa: Dfa,
    pub scope: IdScope,
    pub words: Words,
    /// For each state but the dead one, which comes last.
    names: Vec<String>,
    places: Vec<Point>,
    incoming: OnceCell<Lists<(u32, StateId)>>,
}

/// A, B, … Z, AA, AB, …
pub fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.to_string() } else { format!("{}{last}", letters(index / 26 - 1)) }
}

/// Letters, as in the Dragon Book, unless the NFA's states have those.
pub(super) fn names_besides(taken: &[String], count: usize) -> Vec<String> {
    if !taken.iter().any(|name| name.bytes().all(|byte| byte.is_ascii_uppercase())) {
        return (0..count).map(letters).collect();
    }
    let stem = ["D", "T", "U"].into_iter().find(|stem| !taken.contains(&format!("{stem}1"))).unwrap_or("DFA");
    (0..count).map(|index| format!("{stem}{index}")).collect()
}

/// A place under the middle of the others, if they have places.
pub(super) fn below(places: &[Point]) -> Option<Point> {
    let lowest = places.iter().map(|place| place.1).reduce(f64::max)?;
    Some(((places.iter().map(|place| place.0).sum::<f64>() / places.len() as f64).round(), lowest + 120.0))
}

impl NamedDfa {
    pub fn new(dfa: &Dfa, scope: IdScope, names: Vec<String>, words: &Words, shows_dead: bool) -> Self {
        let dfa = if shows_dead { dfa.completed() } else { dfa.clone() };
        Self { dfa, scope, words: words.clone(), names, places: Vec::new(), incoming: OnceCell::new() }
    }

    /// The dead state, if it is shown, goes below the others.
    pub fn placed(self, mut places: Vec<Point>) -> Self {
        places.extend(self.dead().and_then(|_| below(&places)));
        Self { places, ..self }
    }

    /// The same, with its dead state.
    pub fn completed(&self) -> Self {
        let places = self.places.iter().copied().take(self.names.len()).collect();
        Self::new(&self.dfa, self.scope, self.names.clone(), &self.words, true).placed(places)
    }

    /// Each state of the minimal DFA is named after the first state of its group.
    pub fn minimized(&self, minimal: &Minimal, shows_dead: bool) -> Self {
        let mut names = vec![self.name(StateId(0)).to_owned(); minimal.dfa.len()];
        for (name, merged) in self.names.iter().zip(&minimal.merged_into).rev() {
            merged.iter().for_each(|state| names[state.index()].clone_from(name));
        }
        let dfa = if shows_dead { &minimal.completed() } else { &minimal.dfa };
        Self::new(dfa, IdScope::Minimal, names, &self.words, false)
    }

    /// The number of states without the dead one.
    pub fn own_states(&self) -> usize {
        self.names.len()
    }

    pub fn dead(&self) -> Option<StateId> {
        (self.dfa.len() > self.names.len()).then(|| StateId::new(self.names.len()))
    }

    pub fn name(&self, state: StateId) -> &str {
        self.names.get(state.index()).map_or("∅", String::as_str)
    }

    pub fn state(&self, state: StateId) -> Text {
        Style::State.of(self.name(state)).id(self.scope.state(state))
    }

    pub fn set(&self, states: &[StateId]) -> Text {
        words::set(states.iter().map(|&state| self.state(state)))
    }

    pub fn column(&self, column: usize) -> Text {
        words::class(&self.words, self.dfa.alphabet.class(column))
    }

    /// A string that reads these columns.
    pub fn string(&self, columns: &[usize]) -> Text {
        let symbols: Vec<_> = columns.iter().map(|&column| self.dfa.alphabet.class(column).example()).collect();
        words::string(&self.words, &symbols)
    }

    pub fn graph(&self) -> Graph<'_> {
        let style = |state| if Some(state) == self.dead() { Style::Dim } else { Style::Plain };
        let node = move |index: usize| {
            let state = StateId::new(index);
            Node {
                label: self.name(state).into(),
                id: Some(self.scope.state(state)),
                style: style(state),
                start: index == 0,
                accepting: self.dfa.is_accepting(state),
                at: self.places.get(index).copied(),
                ..Node::default()
            }
        };
        let edges = move |index: usize| {
            let from = StateId::new(index);
            let edge = |(column, to): (usize, StateId)| Edge {
                to: to.index(),
                label: self.column(column),
                style: style(to),
                id: Some(self.scope.cell(from, column)),
                ..Edge::default()
            };
            self.dfa.edges(from).map(edge).collect()
        };
        let sources = |index| {
            self.incoming.get_or_init(|| self.dfa.incoming()).get(index).iter().map(|it| it.1.index()).collect()
        };
        Graph::new(self.dfa.len(), node, edges).sources(sources)
    }

    pub fn row(&self, state: StateId) -> Row {
        let cell = |column| {
            let target = self.dfa.next(state, column).map_or_else(|| Style::Dim.of("–"), |to| self.state(to));
            Cell::from(target).id(self.scope.cell(state, column))
        };
        let name = words::marked(self.state(state), state.index() == 0, self.dfa.is_accepting(state));
        Row::new([Cell::from(name)].into_iter().chain(self.dfa.columns().map(cell)))
    }

    pub fn table(&self) -> Table<'_> {
        let titles = ["State".into()].into_iter().chain(self.dfa.columns().map(|column| self.column(column)));
        Table::new(titles, self.dfa.len(), |index| self.row(StateId::new(index))).grid()
    }

    /// The table with one more column after the names, for what each state stands for.
    pub fn table_with<'a>(&'a self, title: &str, content: impl Fn(StateId) -> Text + 'a) -> Table<'a> {
        let mut table = super::with_rows(self.table(), move |state, row| row.cells.insert(1, content(state).into()));
        table.columns.insert(1, title.into());
        table
    }

    pub fn panels(&self, title: &str) -> [Panel<'_>; 2] {
        [Panel::new("diagram", title, self.graph()).weight(3), Panel::new("table", "Transitions", self.table())]
    }

    pub fn to_machine(&self) -> Machine {
        let mut names: Vec<_> = self.dfa.states().map(|state| self.name(state).to_owned()).collect();
        let mut free =
            (0..).map(|primes| format!("dead{}", "'".repeat(primes))).filter(|name| !self.names.contains(name));
        names.splice(self.names.len().., self.dead().and_then(|_| free.next()));
        Machine { nfa: self.dfa.to_nfa(), names, words: self.words.clone(), places: self.places.clone() }
    }

    /// An offer to open this DFA in the `automaton` lab.
    pub fn offer(&self, label: &str) -> Option<Offer> {
        let is_small = self.dfa.len() * self.dfa.alphabet.len() <= 10 * MAX_OFFERED_STATES;
        is_small.then(|| automaton_offer(label, &self.to_machine()))?
    }
}
