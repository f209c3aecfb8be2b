//! The diagram of item sets, growing by closure and goto.

pub(super) mod reasons;
mod stages;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use stages::{Stage, Stages, rounds};

use super::Machine;
use super::machine::{ItemSet, edge_id, state_id};
use crate::base::{count, thousands};
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::{Item, StateId};
use crate::report::{Edge, Frame, Graph, Id, Kind, Node, Panel, Shape, Style, Text, View, Why};

/// The maximum number of lines of a kernel, and of a closure, that a box holds.
const LINES: usize = 24;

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

impl ItemSetsView {
    pub fn new(machine: Rc<Machine>) -> Self {
        Self { stages: Stages::new(&machine), machine }
    }

    fn node(&self, state: StateId, progress: &Progress) -> Node {
        let machine = &self.machine;
        let set = machine.item_set(state);
        let lines = |from: usize, to: usize| {
            let shown = (from..to.min(from + LINES)).map(|index| machine.line(&set, index));
            let more = (to - from).checked_sub(LINES).filter(|&more| more > 0);
            shown.chain(more.map(|more| Style::Dim.of(format!("… {} more", thousands(more))))).collect::<Vec<Text>>()
        };
        let (lines, lower_lines) = (lines(0, set.kernel), lines(set.kernel, set.items.len()));
        let closed = progress.closing.filter(|&(closing, _)| closing == state).map(|(_, done)| {
            rounds(&machine.grammar, &set.items[set.kernel..]).take(done).map(<[Item]>::len).sum::<usize>()
        });
        Node {
            label: machine.set_name(state),
            lines_shown: closed.map(|closed| lines.len() + closed.min(lower_lines.len())),
            lines,
            lower_lines,
            shape: Shape::Box,
            style: if machine.has_conflict(state) && closed.is_none() { Style::Bad } else { Style::Plain },
            id: Some(state_id(state)),
            has_reason: true,
            start: state == StateId::START,
            accepting: machine.table.accepts(state),
            hidden: self.stages.created_at[state.index()] > progress.step,
            ..Node::default()
        }
    }

    fn edges(&self, from: StateId, progress: &Progress) -> Vec<Edge> {
        let made =
            |symbol| from < progress.current || from == progress.current && progress.done_gotos.contains(&symbol);
        let edges = self.machine.automaton().transitions(from).iter().map(|transition| Edge {
            to: transition.to.index(),
            label: self.machine.symbol(transition.symbol),
            id: Some(edge_id(from, transition.symbol)),
            hidden: !made(transition.symbol),
            ..Edge::default()
        });
        edges.collect()
    }

    /// What `step` does, the state that it works on, and how far it brings the picture.
    fn stage(&self, step: usize) -> (Why, StateId, Progress) {
        let machine = &self.machine;
        if step > self.stages.len() {
            let current = StateId::new(machine.automaton().len());
            let progress = Progress { step, current, done_gotos: FxHashSet::default(), closing: None };
            return (self.finished(), StateId::START, progress);
        }
        let (current, stages) = self.stages.up_to_step(machine, step);
        let (why, focus, closing) = match stages.last().copied().unwrap_or(Stage::Start) {
            Stage::Start => (reasons::start(machine), current, Some(0)),
            Stage::Close { state, round } => (self.close(&machine.item_set(state), round), state, Some(round + 1)),
            Stage::Goto { from, symbol, to } => {
                let is_new = self.stages.created_at[to.index()] == step;
                (reasons::goto(machine, from, symbol, to), to, is_new.then_some(0))
            }
        };
        let done_gotos = stages.iter().filter_map(|stage| match *stage {
            Stage::Goto { symbol, .. } => Some(symbol),
            Stage::Start | Stage::Close { .. } => None,
        });
        let closing = closing.map(|done| (focus, done));
        (why, focus, Progress { step, current, done_gotos: done_gotos.collect(), closing })
    }

    fn close(&self, set: &ItemSet, round: usize) -> Why {
        let grammar = &self.machine.grammar;
        let run = rounds(grammar, &set.items[set.kernel..]).nth(round);
        run.map(|run| reasons::close(&self.machine, set, grammar.rule(run[0].rule).head)).unwrap_or_default()
    }

    fn finished(&self) -> Why {
        let states = count(self.machine.automaton().len(), "item set");
        let conflicts =
            if self.machine.table.conflicts.cells.is_empty() { "" } else { " Those with a conflict are marked." };
        let text = format!(
            "No goto gives a new set, so there are {states}. Each has its kernel on top and its closure \
             shaded.{conflicts}"
        );
        Why { text: text.into(), ..Why::default() }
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
        let (why, focus, progress) = self.stage(step);
        let (for_nodes, automaton) = (Rc::new(progress), self.machine.automaton());
        let for_edges = Rc::clone(&for_nodes);
        let graph = Graph::new(
            automaton.len(),
            move |state| self.node(StateId::new(state), &for_nodes),
            move |state| self.edges(StateId::new(state), &for_edges),
        );
        let graph = graph.sources(|state| automaton.sources(StateId::new(state)).iter().map(|it| it.index()).collect());
        let graph = if step < self.steps() { graph.focus(focus.index()) } else { graph };
        let title = format!("{} item sets", self.machine.items_name());
        Frame::new(why.text).highlight(why.highlights).row([Panel::new("item-sets", title, graph)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        explain(&self.machine, id, Some(&self.stages.created_at))
    }
}
