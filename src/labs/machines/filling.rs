//! A DFA whose table is filled cell by cell, and whose states are found on the way. The subset construction, the
//! direct construction and the product construction all go like this, and differ in what a state stands for.

use super::{NamedDfa, with_edges, with_nodes, with_rows};
use crate::regular::StateId;
use crate::report::{Frame, Id, Kind, Panel, Text, View, Why, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Before,
    Start,
    /// The first half of a cell, where it takes two steps.
    Move(StateId, usize),
    Cell(StateId, usize),
    Done,
}

#[derive(Default)]
pub struct Telling {
    pub text: Text,
    pub lit: Vec<Id>,
}

impl Telling {
    pub fn unlit(text: impl Into<Text>) -> Self {
        Self { text: text.into(), lit: Vec::new() }
    }
}

/// What a DFA's states are made from.
pub trait Origin {
    /// The title of the column that holds `content`.
    const CONTENT: &'static str;
    const TITLE: &'static str;

    fn dfa(&self) -> &NamedDfa;

    fn content(&self, state: StateId) -> Text;

    /// The ids of what a state stands for.
    fn related(&self, state: StateId) -> Vec<Id>;

    /// Whether a cell that is not empty takes two steps.
    fn has_halves(&self) -> bool {
        false
    }

    /// For `Start` and `Cell`, this ends with the content found, and the sentence goes on to name its state.
    fn tell(&self, moment: Moment) -> Telling;

    /// The panels above the table and the diagram.
    fn panels(&self, moment: Moment) -> Vec<Panel<'_>>;
}

pub struct Filling<O> {
    origin: O,
    /// The step before each row's first, and then the step before the last.
    row_starts: Vec<usize>,
    /// The step that finds each state.
    found_at: Vec<usize>,
}

impl<O: Origin> Filling<O> {
    pub fn new(origin: O) -> Self {
        let mut filling = Self { origin, row_starts: vec![1], found_at: vec![1] };
        for state in (0..filling.origin.dfa().own_states()).map(StateId::new) {
            let mut step = filling.row_starts[state.index()];
            for column in filling.origin.dfa().dfa.columns() {
                step += filling.length(state, column);
                if filling.target(state, column).is_some_and(|to| to.index() == filling.found_at.len()) {
                    filling.found_at.push(step);
                }
            }
            filling.row_starts.push(step);
        }
        filling
    }

    fn target(&self, state: StateId, column: usize) -> Option<StateId> {
        let named = self.origin.dfa();
        named.dfa.next(state, column).filter(|&to| Some(to) != named.dead())
    }

    /// The number of steps that a cell takes.
    fn length(&self, state: StateId, column: usize) -> usize {
        1 + usize::from(self.origin.has_halves() && self.target(state, column).is_some())
    }

    fn step_of(&self, state: StateId, column: usize) -> usize {
        self.row_starts[state.index()] + (0..=column).map(|column| self.length(state, column)).sum::<usize>()
    }

    fn moment(&self, step: usize) -> Moment {
        if step < 2 || step >= self.steps() {
            return [Moment::Before, Moment::Start].get(step).copied().unwrap_or(Moment::Done);
        }
        let state = StateId::new(self.row_starts.partition_point(|&start| start < step) - 1);
        let mut end = self.row_starts[state.index()];
        for column in self.origin.dfa().dfa.columns() {
            end += self.length(state, column);
            if step <= end {
                return if step == end { Moment::Cell(state, column) } else { Moment::Move(state, column) };
            }
        }
        Moment::Done
    }

    fn tell(&self, moment: Moment, step: usize) -> Telling {
        let named = self.origin.dfa();
        let mut telling = self.origin.tell(moment);
        let target = match moment {
            Moment::Before | Moment::Done => return telling,
            Moment::Start => Some(StateId(0)),
            Moment::Move(state, column) | Moment::Cell(state, column) => {
                telling.lit.extend([named.layer.state(state), named.layer.cell(state, column)]);
                self.target(state, column)
            }
        };
        telling.text.push(match target {
            _ if matches!(moment, Moment::Move(..)) => return telling,
            None if named.dead().is_some() => text![", the dead state."],
            None => text![", so there is no transition."],
            Some(to) if self.found_at[to.index()] < step => text![", which is ", named.state(to), "."],
            Some(to) if named.dfa.is_accepting(to) => {
                text![". This is a new state, ", named.state(to), ", and it accepts."]
            }
            Some(to) => text![". This is a new state, ", named.state(to), "."],
        });
        telling.lit.extend(target.map(|to| named.layer.state(to)));
        telling
    }
}

impl<O: Origin> View for Filling<O> {
    fn steps(&self) -> usize {
        self.row_starts.last().map_or(0, |last| last + 1)
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (named, moment) = (self.origin.dfa(), self.moment(step));
        let found =
            if moment == Moment::Done { named.dfa.len() } else { self.found_at.partition_point(|&at| at <= step) };
        // The first cell that is still empty.
        let next = match moment {
            Moment::Before | Moment::Start => (StateId(0), 0),
            Moment::Move(state, column) => (state, column),
            Moment::Cell(state, column) => (state, column + 1),
            Moment::Done => (StateId::new(found), 0),
        };
        let mut table =
            with_rows(named.table_with(O::CONTENT, |state| self.origin.content(state)), move |state, row| {
                row.related = self.origin.related(state);
                for (column, cell) in row.cells.iter_mut().skip(2).enumerate() {
                    cell.asks = (state, column) < next && Some(state) != named.dead();
                    cell.text = if (state, column) < next { std::mem::take(&mut cell.text) } else { Text::default() };
                }
            });
        table.rows = found;
        let graph = with_nodes(named.graph(), move |state, node| {
            (node.hidden, node.related) = (state.index() >= found, self.origin.related(state));
            node.asks = Some(state) != named.dead();
        });
        let mut graph =
            with_edges(graph, move |from, edge| edge.hidden = edge.id.is_some_and(|id| (from, id.at[1]) >= next));
        if let Moment::Move(state, column) | Moment::Cell(state, column) = moment {
            (table.focus, graph.focus) = (Some((state.index(), column + 2)), Some(state.index()));
        }
        let Telling { text, lit } = self.tell(moment, step);
        let result = [Panel::new("table", "Transitions", table), Panel::new("diagram", O::TITLE, graph)];
        Frame::new(text).row(self.origin.panels(moment)).row(result).lit(lit)
    }

    fn why(&self, id: Id) -> Option<Why> {
        let named = self.origin.dfa();
        let (state, column) = (StateId::new(Some(id.at[0]).filter(|&at| at < named.own_states())?), id.at[1]);
        let step = match id.kind {
            Kind::State if id == named.layer.state(state) => self.found_at[state.index()],
            Kind::Cell if id == named.layer.cell(state, column) && named.dfa.columns().contains(&column) => {
                self.step_of(state, column)
            }
            _ => return None,
        };
        let Telling { text, lit } = self.tell(self.moment(step), step);
        Some(Why { text, lit, step: Some(step) })
    }
}
