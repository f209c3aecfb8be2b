//! A DFA whose table is filled cell by cell, and whose states are found on the way. The subset construction, the
//! direct construction and the product construction all go like this, and differ in what a state stands for.

use super::{NamedDfa, with_edges, with_nodes, with_rows};
use crate::regular::StateId;
use crate::report::{Frame, Id, Kind, Panel, Text, View, Why, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Before,
    Start,
    /// The first half of a cell, where it takes two steps.
    Move(StateId, usize),
    Cell(StateId, usize),
    Done,
}

#[derive(Default)]
pub struct Explanation {
    pub text: Text,
    pub highlights: Vec<Id>,
}

impl Explanation {
    pub fn plain(text: impl Into<Text>) -> Self {
        Self { text: text.into(), highlights: Vec::new() }
    }
}

/// One of the three constructions.
pub trait Construction {
    /// The title of the column that holds `content`.
    const CONTENT: &'static str;
    const TITLE: &'static str;

    fn dfa(&self) -> &NamedDfa;

    fn content(&self, state: StateId) -> Text;

    /// The ids of what a state stands for.
    fn related(&self, state: StateId) -> Vec<Id>;

    /// Whether a cell that is not empty takes two steps.
    fn has_move_steps(&self) -> bool {
        false
    }

    /// For `Start` and `Cell`, this ends with the content found, and the sentence goes on to name its state.
    fn explain(&self, stage: Stage) -> Explanation;

    /// The panels above the table and the diagram.
    fn panels(&self, stage: Stage) -> Vec<Panel<'_>>;
}

pub struct ConstructionView<C> {
    construction: C,
    /// The step before each row's first, and then the step before the last.
    row_starts: Vec<usize>,
    /// The step that finds each state.
    found_at: Vec<usize>,
}

impl<C: Construction> ConstructionView<C> {
    pub fn new(construction: C) -> Self {
        let mut view = Self { construction, row_starts: vec![1], found_at: vec![1] };
        for state in (0..view.construction.dfa().own_states()).map(StateId::new) {
            let mut step = view.row_starts[state.index()];
            for column in view.construction.dfa().dfa.columns() {
                step += view.length(state, column);
                if view.target(state, column).is_some_and(|to| to.index() == view.found_at.len()) {
                    view.found_at.push(step);
                }
            }
            view.row_starts.push(step);
        }
        view
    }

    fn target(&self, state: StateId, column: usize) -> Option<StateId> {
        let named = self.construction.dfa();
        named.dfa.next(state, column).filter(|&to| Some(to) != named.dead())
    }

    /// The number of steps that a cell takes.
    fn length(&self, state: StateId, column: usize) -> usize {
        1 + usize::from(self.construction.has_move_steps() && self.target(state, column).is_some())
    }

    fn step_of(&self, state: StateId, column: usize) -> usize {
        self.row_starts[state.index()] + (0..=column).map(|column| self.length(state, column)).sum::<usize>()
    }

    fn stage(&self, step: usize) -> Stage {
        if step < 2 || step >= self.steps() {
            return [Stage::Before, Stage::Start].get(step).copied().unwrap_or(Stage::Done);
        }
        let state = StateId::new(self.row_starts.partition_point(|&start| start < step) - 1);
        let mut end = self.row_starts[state.index()];
        for column in self.construction.dfa().dfa.columns() {
            end += self.length(state, column);
            if step <= end {
                return if step == end { Stage::Cell(state, column) } else { Stage::Move(state, column) };
            }
        }
        Stage::Done
    }

    fn explain(&self, stage: Stage, step: usize) -> Explanation {
        let named = self.construction.dfa();
        let mut explanation = self.construction.explain(stage);
        let target = match stage {
            Stage::Before | Stage::Done => return explanation,
            Stage::Start => Some(StateId(0)),
            Stage::Move(state, column) | Stage::Cell(state, column) => {
                explanation.highlights.extend([named.scope.state(state), named.scope.cell(state, column)]);
                self.target(state, column)
            }
        };
        explanation.text.push(match target {
            _ if matches!(stage, Stage::Move(..)) => return explanation,
            None if named.dead().is_some() => text![", the dead state."],
            None => text![", so there is no transition."],
            Some(to) if self.found_at[to.index()] < step => text![", which is ", named.state(to), "."],
            Some(to) if named.dfa.is_accepting(to) => {
                text![". This is a new state, ", named.state(to), ", and it accepts."]
            }
            Some(to) => text![". This is a new state, ", named.state(to), "."],
        });
        explanation.highlights.extend(target.map(|to| named.scope.state(to)));
        explanation
    }
}

impl<C: Construction> View for ConstructionView<C> {
    fn steps(&self) -> usize {
        self.row_starts.last().map_or(0, |last| last + 1)
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (named, stage) = (self.construction.dfa(), self.stage(step));
        let found =
            if stage == Stage::Done { named.dfa.len() } else { self.found_at.partition_point(|&at| at <= step) };
        // The first cell that is still empty.
        let next = match stage {
            Stage::Before | Stage::Start => (StateId(0), 0),
            Stage::Move(state, column) => (state, column),
            Stage::Cell(state, column) => (state, column + 1),
            Stage::Done => (StateId::new(found), 0),
        };
        let mut table =
            with_rows(named.table_with(C::CONTENT, |state| self.construction.content(state)), move |state, row| {
                row.related = self.construction.related(state);
                for (column, cell) in row.cells.iter_mut().skip(2).enumerate() {
                    cell.has_reason = (state, column) < next && Some(state) != named.dead();
                    cell.text = if (state, column) < next { std::mem::take(&mut cell.text) } else { Text::default() };
                }
            });
        table.rows = found;
        let graph = with_nodes(named.graph(), move |state, node| {
            (node.hidden, node.related) = (state.index() >= found, self.construction.related(state));
            node.has_reason = Some(state) != named.dead();
        });
        let mut graph =
            with_edges(graph, move |from, edge| edge.hidden = edge.id.is_some_and(|id| (from, id.at[1]) >= next));
        if let Stage::Move(state, column) | Stage::Cell(state, column) = stage {
            (table.focus, graph.focus) = (Some((state.index(), column + 2)), Some(state.index()));
        }
        let Explanation { text, highlights } = self.explain(stage, step);
        let result = [Panel::new("table", "Transitions", table), Panel::new("diagram", C::TITLE, graph)];
        Frame::new(text).row(self.construction.panels(stage)).row(result).highlight(highlights)
    }

    fn why(&self, id: Id) -> Option<Why> {
        let named = self.construction.dfa();
        let (state, column) = (StateId::new(Some(id.at[0]).filter(|&at| at < named.own_states())?), id.at[1]);
        let step = match id.kind {
            Kind::State if id == named.scope.state(state) => self.found_at[state.index()],
            Kind::Cell if id == named.scope.cell(state, column) && named.dfa.columns().contains(&column) => {
                self.step_of(state, column)
            }
            _ => return None,
        };
        let Explanation { text, highlights } = self.explain(self.stage(step), step);
        Some(Why { text, highlights, step: Some(step) })
    }
}
