//! The diagram of item sets, growing by closure and goto.

mod motions;
pub(super) mod reasons;
mod stages;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use stages::{Stage, Stages, rounds};

use super::machine::ItemSet;
use super::{Machine, diagram};
use crate::base::count;
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::{Item, StateId};
use crate::report::{Edge, Frame, Id, Kind, Node, Panel, Shape, Style, View, Why};

pub struct ItemSetsView {
    machine: Rc<Machine>,
    stages: Stages,
}

/// How far the construction has come.
struct Progress {
    step: usize,
    /// The state whose gotos are being made, and the symbols of those that have been.
    current: StateId,
    done_gotos: FxHashSet<Symbol>,
    /// The state whose closure is being made, and the rounds that have been.
    closing: Option<(StateId, usize)>,
}

impl Progress {
    fn has_goto(&self, from: StateId, symbol: Symbol) -> bool {
        from < self.current || from == self.current && self.done_gotos.contains(&symbol)
    }
}

impl ItemSetsView {
    pub fn new(machine: Rc<Machine>) -> Self {
        Self { stages: Stages::new(&machine), machine }
    }

    fn node(&self, state: StateId, plain: Node, progress: &Progress) -> Node {
        let machine = &self.machine;
        let set = machine.item_set(state);
        let lines = |places| diagram::lines(places, |index| machine.line(&set, index));
        let (lines, lower_lines) = (lines(0..set.kernel), lines(set.kernel..set.items.len()));
        let closed = progress.closing.filter(|&(closing, _)| closing == state).map(|(_, done)| {
            rounds(&machine.grammar, &set.items[set.kernel..]).take(done).map(<[Item]>::len).sum::<usize>()
        });
        Node {
            lines_shown: closed.map(|closed| lines.len() + closed.min(lower_lines.len())),
            lines,
            lower_lines,
            shape: Shape::Box,
            style: if machine.has_conflict(state) && closed.is_none() { Style::Bad } else { Style::Plain },
            has_reason: true,
            hidden: self.stages.created_at[state.index()] > progress.step,
            ..plain
        }
    }

    /// What `step` does, the state that it works on, and how far it brings the picture.
    fn stage(&self, step: usize) -> (Frame<'_>, StateId, Progress) {
        let machine = &self.machine;
        if step > self.stages.len() {
            let current = StateId::new(machine.automaton().len());
            let progress = Progress { step, current, done_gotos: FxHashSet::default(), closing: None };
            return (self.finished(), StateId::START, progress);
        }
        let (current, stages) = self.stages.up_to_step(machine, step);
        let (frame, focus, closing) = match stages.last().copied().unwrap_or(Stage::Start) {
            Stage::Start => (motions::start(machine), current, Some(0)),
            Stage::Close { state, round } => (self.close(&machine.item_set(state), round), state, Some(round + 1)),
            Stage::Goto { from, symbol, to } => {
                let is_new = self.stages.created_at[to.index()] == step;
                (motions::goto(machine, from, symbol, to, is_new), to, is_new.then_some(0))
            }
        };
        let done_gotos = stages.iter().filter_map(|stage| match *stage {
            Stage::Goto { symbol, .. } => Some(symbol),
            Stage::Start | Stage::Close { .. } => None,
        });
        let closing = closing.map(|done| (focus, done));
        (frame, focus, Progress { step, current, done_gotos: done_gotos.collect(), closing })
    }

    fn close(&self, set: &ItemSet, round: usize) -> Frame<'_> {
        let grammar = &self.machine.grammar;
        let run = rounds(grammar, &set.items[set.kernel..]).nth(round);
        run.map(|run| motions::close(&self.machine, set, grammar.rule(run[0].rule).head)).unwrap_or_default()
    }

    fn finished(&self) -> Frame<'_> {
        let states = count(self.machine.automaton().len(), "item set");
        let conflicts =
            if self.machine.table.conflicts.cells.is_empty() { "" } else { " Those with a conflict are marked." };
        Frame::new(format!(
            "No goto gives a new set, so there are {states}. Each is the closure of its kernel, which comes first in \
             its box.{conflicts}"
        ))
    }
}

/// Why a state or an item is there. With `created_at`, the steps at which states are made, it also says when.
pub(super) fn explain(machine: &Machine, id: Id, created_at: Option<&[usize]>) -> Option<Why> {
    let state = machine.state_at(id.at[0])?;
    let (why, later) = match id.kind {
        Kind::State => (reasons::state(machine, state), 0),
        Kind::Item => {
            let set = machine.item_set(state);
            let item = Item { rule: RuleId(id.at[1].try_into().ok()?), dot: id.at[2].try_into().ok()? };
            let index = set.place(item)?;
            let head = machine.grammar.rule(item.rule).head;
            if index < set.kernel {
                (reasons::kernel_item(machine, &set, index), 0)
            } else {
                (reasons::close(machine, &set, head), reasons::round_of(machine, &set, head)? + 1)
            }
        }
        _ => return None,
    };
    Some(Why { step: created_at.map(|created_at| created_at[state.index()] + later), ..why })
}

impl View for ItemSetsView {
    fn steps(&self) -> usize {
        self.stages.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (frame, focus, progress) = self.stage(step);
        let for_nodes = Rc::new(progress);
        let for_edges = Rc::clone(&for_nodes);
        let graph = diagram::graph(
            &self.machine,
            move |state, node| self.node(state, node, &for_nodes),
            move |from, symbol, edge| Edge { hidden: !for_edges.has_goto(from, symbol), ..edge },
        );
        let graph = if step < self.steps() { graph.focus(focus.index()) } else { graph };
        let title = format!("{} item sets", self.machine.items_name());
        frame.row([Panel::new(motions::PANEL, title, graph)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        explain(&self.machine, id, Some(&self.stages.created_at))
    }
}
