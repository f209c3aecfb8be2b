//! A DFA whose table is filled cell by cell, and whose states are found on the way. The subset construction, the
//! direct construction and the product construction all go like this, and differ in what a state stands for.

use super::motions::reason;
use super::{NamedDfa, with_edges, with_nodes, with_rows};
use crate::regular::StateId;
use crate::report::{Anchor, Frame, Id, Kind, Panel, Text, View, Why, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Before,
    Start,
    /// The first half of a cell, where it takes two steps.
    Move(StateId, usize),
    Cell(StateId, usize),
    Done,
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

    /// The sentence, marks and motions. For `Start` and `Cell`, the sentence ends with the content found, and the view
    /// goes on to name its state.
    fn explain(&self, stage: Stage) -> Frame<'_>;

    /// Where the content found at `Start` or `Cell` comes from. `target` is the state that stands for it.
    fn sources(&self, stage: Stage, target: StateId) -> Vec<Anchor>;

    /// Where the sources gather.
    fn destination(&self, target: StateId) -> Anchor {
        self.dfa().scope.state(target).within("diagram")
    }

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

    fn explain(&self, stage: Stage, step: usize) -> Frame<'_> {
        let named = self.construction.dfa();
        let mut frame = self.construction.explain(stage);
        let target = match stage {
            Stage::Done if named.dfa.columns().is_empty() => {
                let accepts = if named.dfa.is_accepting(StateId(0)) { "accepts" } else { "does not accept" };
                let lead = "The alphabet is empty, so there are no transitions. The only state is ";
                return Frame::new(text![lead, named.state(StateId(0)), ", and it ", accepts, "."]);
            }
            Stage::Before | Stage::Done => return frame,
            Stage::Start => Some(StateId(0)),
            Stage::Move(state, column) | Stage::Cell(state, column) => {
                let target = self.target(state, column).filter(|_| matches!(stage, Stage::Cell(..)));
                let source = [named.scope.state(state), named.scope.set(state)];
                frame = frame.causes(source.into_iter().filter(|_| target != Some(state)));
                frame = frame.highlight([named.scope.cell(state, column)]);
                target
            }
        };
        frame.sentence.push(match target {
            _ if matches!(stage, Stage::Move(..)) => return frame,
            None if named.dead().is_some() => text![", the dead state."],
            None => text![", so there is no transition."],
            Some(to) if self.found_at[to.index()] < step => text![", which is ", named.state(to), "."],
            Some(to) if named.dfa.is_accepting(to) => {
                text![". This is a new state, ", named.state(to), ", and it accepts."]
            }
            Some(to) => text![". This is a new state, ", named.state(to), "."],
        });
        let Some(target) = target else { return frame };
        let destination = self.construction.destination(target);
        let gathering = self.construction.sources(stage, target).into_iter().map(|source| source.to(destination));
        frame.highlight([named.scope.state(target), named.scope.set(target)]).animate(gathering)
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
        let content = |state| self.construction.content(state).id(named.scope.set(state));
        let mut table = with_rows(named.table_with(C::CONTENT, content), move |state, row| {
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
            let target = self.target(state, column).filter(|_| matches!(stage, Stage::Cell(..)));
            (table.focus, graph.focus) = (Some((state.index(), column + 2)), Some(target.unwrap_or(state).index()));
        }
        let result = [Panel::new("table", "Transitions", table), Panel::new("diagram", C::TITLE, graph)];
        self.explain(stage, step).row(self.construction.panels(stage)).row(result)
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
        Some(reason(self.explain(self.stage(step), step), step))
    }
}
