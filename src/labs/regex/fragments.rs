//! Thompson's NFA, growing one fragment at a time.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::RegexAnalysis;
use super::tree::{self, subexpression};
use crate::labs::machines::motions::{along, mark, with_unmarked_targets};
use crate::labs::machines::{with_edges, with_nodes};
use crate::regular::StateId;
use crate::regular::regex::{NodeId, Op};
use crate::regular::thompson::{Fragment, epsilon_edges};
use crate::report::{Frame, Id, Kind, Panel, Row, Style, Table, Text, View, text};

pub struct ThompsonView {
    analysis: Rc<RegexAnalysis>,
    /// The node that adds each state, and each edge.
    states: Vec<NodeId>,
    edges: FxHashMap<(StateId, StateId), NodeId>,
}

/// A subexpression in its row of the table of fragments.
fn subexpression_id(node: NodeId) -> Id {
    Kind::Item.id(node.index())
}

/// The start and the end in the same row.
fn end_ids(node: NodeId) -> [Id; 2] {
    [0, 1].map(|side| Kind::Member.id2(node.index(), side))
}

impl ThompsonView {
    pub fn new(analysis: Rc<RegexAnalysis>) -> Self {
        let mut states = vec![NodeId(0); analysis.pipeline.nfa.machine.nfa.len()];
        let mut edges = FxHashMap::default();
        for node in analysis.regex.ids().rev() {
            let Fragment { start, end } = analysis.fragments[node.index()];
            (states[start.index()], states[end.index()]) = (node, node);
            edges.extend(Self::edges_of(&analysis, node).into_iter().map(|edge| (edge, node)));
        }
        Self { analysis, states, edges }
    }

    fn edges_of(analysis: &RegexAnalysis, node: NodeId) -> Vec<(StateId, StateId)> {
        let Fragment { start, end } = analysis.fragments[node.index()];
        match analysis.regex.op(node) {
            Op::Symbol(_) => vec![(start, end)],
            _ => epsilon_edges(&analysis.regex, &analysis.fragments, node),
        }
    }

    fn sentence(&self, node: NodeId) -> Text {
        let (regex, nfa) = (&self.analysis.regex, &self.analysis.pipeline.nfa);
        let start = |node: NodeId| nfa.state(self.analysis.fragments[node.index()].start);
        let end = |node: NodeId| nfa.state(self.analysis.fragments[node.index()].end);
        let around = |s| text!["new states ", start(node), " and ", end(node), " go around ", subexpression(regex, s)];
        let again = |s| text![end(s), " → ", start(s), " repeats it"];
        let skip = || text![start(node), " → ", end(node), " skips it"];
        let how = match regex.op(node) {
            Op::Nothing => text!["no edge leads from ", start(node), " to ", end(node)],
            Op::Epsilon | Op::Symbol(_) => text!["one edge leads from ", start(node), " to ", end(node)],
            Op::Concat(s, t) if Self::edges_of(&self.analysis, node).is_empty() => {
                let (first, second) = (subexpression(regex, s), subexpression(regex, t));
                text![end(s), " is both the end of ", first, " and the start of ", second]
            }
            Op::Concat(s, t) => {
                let from = text![end(s), ", the end of the first part"];
                text!["an ε-edge leads from ", from, ", to ", start(t), ", the start of the second"]
            }
            Op::Union(s, t) => text![
                text!["a new start ", start(node), " has ε-edges to ", start(s), " and ", start(t)],
                text![", and a new end ", end(node), " has them from ", end(s), " and ", end(t)],
            ],
            Op::Star(s) => text![around(s), "; the ε-edge ", again(s), ", and ", skip()],
            Op::Plus(s) => text![around(s), ", and the ε-edge ", again(s)],
            Op::Optional(s) => text![around(s), ", and the ε-edge ", skip()],
        };
        text!["For ", subexpression(regex, node), ", ", how, "."]
    }

    fn edge_ids(&self, node: NodeId) -> Vec<Id> {
        let nfa = &self.analysis.pipeline.nfa;
        let edge = |(from, to)| Some(nfa.scope.edge(from, nfa.machine.nfa.moves(from).position(|(_, it)| it == to)?));
        Self::edges_of(&self.analysis, node).into_iter().filter_map(edge).collect()
    }

    fn ends(&self, node: NodeId) -> Vec<Id> {
        let Fragment { start, end } = self.analysis.fragments[node.index()];
        self.analysis.pipeline.nfa.ids(&[start, end])
    }

    /// The subexpression and the ends of its operands' fragments are the cause of the new fragment.
    fn marked<'a>(&self, frame: Frame<'a>, node: NodeId) -> Frame<'a> {
        let operands = self.analysis.regex.op(node).operands().flat_map(|operand| self.ends(operand));
        mark(frame, operands.chain([tree::id(node)]), [self.edge_ids(node), self.ends(node)].concat())
    }

    /// A leaf becomes its edge's label. An operator becomes two new states, which are then joined to its operands.
    /// A concatenation has no new states, and takes its start and end from its operands.
    fn animated<'a>(&self, frame: Frame<'a>, node: NodeId) -> Frame<'a> {
        let (edges, ends) = (self.edge_ids(node), self.ends(node));
        let becomes = |id: &Id| subexpression_id(node).within("fragments").to(id.within("diagram"));
        match self.analysis.regex.op(node) {
            Op::Epsilon | Op::Symbol(_) => frame.animate(edges.iter().map(becomes)),
            Op::Concat(..) => {
                let taken = ends.iter().zip(end_ids(node));
                let taken = taken.map(|(state, cell)| state.within("diagram").to(cell.within("fragments")));
                frame.animate(along(edges, "diagram")).animate(taken)
            }
            _ => frame.animate(ends.iter().map(becomes)).animate(along(edges, "diagram")),
        }
    }

    /// Every subexpression, with the start and end of the first `built`.
    fn table(&self, built: usize) -> Table<'_> {
        let row = move |index: usize| {
            let (nfa, node, Fragment { start, end }) =
                (&self.analysis.pipeline.nfa, NodeId::new(index), self.analysis.fragments[index]);
            let written = subexpression(&self.analysis.regex, node).id(subexpression_id(node));
            let row = if index < built {
                let states = (start.0..=end.0).take(100).map(|state| nfa.scope.state(StateId(state)));
                let [start_id, end_id] = end_ids(node);
                Row::new([nfa.state(start).id(start_id), nfa.state(end).id(end_id), written]).related(states)
            } else {
                Row::new([Text::default(), Text::default(), written]).style(Style::Dim)
            };
            row.id(tree::id(node)).step(index + 1)
        };
        Table::new(["Start", "End", "Subexpression"], self.steps(), row).focus(built.saturating_sub(1), 0)
    }
}

impl View for ThompsonView {
    fn steps(&self) -> usize {
        self.analysis.regex.len()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (nfa, step) = (&self.analysis.pipeline.nfa, step.min(self.steps()));
        let current = step.checked_sub(1).map(NodeId::new);
        let fragment = current.map(|node| self.analysis.fragments[node.index()]);
        let is_there = move |from, to| self.edges.get(&(from, to)).is_some_and(|node| node.index() < step);
        let graph = with_nodes(nfa.graph(), move |state, node| {
            node.hidden = self.states[state.index()].index() >= step;
            node.accepting = fragment.is_some_and(|fragment| fragment.end == state);
        });
        let mut graph = with_edges(graph, move |from, edge| edge.hidden = !is_there(from, StateId::new(edge.to)));
        let mut table = with_unmarked_targets(nfa.table_of(is_there));
        let frame = match current.zip(fragment) {
            None => Frame::new(
                "Each subexpression gets a fragment with one start and one end, built from those of its operands.",
            ),
            Some((node, _)) if step == self.steps() => {
                self.animated(Frame::new(text![self.sentence(node), " That is the whole NFA."]), node)
            }
            Some((node, Fragment { start, end })) => {
                (graph.focus, table.focus) = (Some(end.index()), Some((start.index(), 0)));
                let frame = Frame::new(self.sentence(node)).span(self.analysis.regex.span(node));
                self.animated(self.marked(frame, node), node)
            }
        };
        let tables =
            [Panel::new("fragments", "Fragments", self.table(step)), Panel::new("table", "Transitions", table)];
        frame.row([Panel::new("diagram", "Thompson's NFA", graph)]).row(tables)
    }
}
