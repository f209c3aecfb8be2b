//! Thompson's NFA, growing one fragment at a time.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::RegexAnalysis;
use super::tree::{self, subexpression};
use crate::labs::machines::{with_edges, with_nodes};
use crate::regular::StateId;
use crate::regular::regex::{NodeId, Op};
use crate::regular::thompson::{Fragment, epsilon_edges};
use crate::report::{Frame, Id, Panel, Row, Table, Text, View, text};

pub struct ThompsonView {
    analysis: Rc<RegexAnalysis>,
    /// The node that adds each state, and each edge.
    states: Vec<NodeId>,
    edges: FxHashMap<(StateId, StateId), NodeId>,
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

    fn highlight(&self, node: NodeId) -> Vec<Id> {
        let (nfa, Fragment { start, end }) = (&self.analysis.pipeline.nfa, self.analysis.fragments[node.index()]);
        let edge = |(from, to)| Some(nfa.scope.edge(from, nfa.machine.nfa.moves(from).position(|(_, it)| it == to)?));
        let edges = Self::edges_of(&self.analysis, node).into_iter().filter_map(edge);
        edges.chain(nfa.ids(&[start, end])).chain([tree::id(node)]).collect()
    }

    fn table(&self, rows: usize) -> Table<'_> {
        let row = |index: usize| {
            let (nfa, node, Fragment { start, end }) =
                (&self.analysis.pipeline.nfa, NodeId::new(index), self.analysis.fragments[index]);
            let states = (start.0..=end.0).take(100).map(|state| nfa.scope.state(StateId(state)));
            let cells = [nfa.state(start), nfa.state(end), subexpression(&self.analysis.regex, node)];
            Row::new(cells).id(tree::id(node)).related(states).step(index + 1)
        };
        Table::new(["Start", "End", "Subexpression"], rows, row).focus(rows.saturating_sub(1), 0)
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
        let mut table = nfa.table_of(is_there);
        let frame = match current.zip(fragment) {
            None => Frame::new(
                "Each subexpression gets a fragment with one start and one end, built from those of its operands.",
            ),
            Some((node, _)) if step == self.steps() => {
                Frame::new(text![self.sentence(node), " That is the whole NFA."])
            }
            Some((node, Fragment { start, end })) => {
                (graph.focus, table.focus) = (Some(end.index()), Some((start.index(), 0)));
                Frame::new(self.sentence(node)).highlight(self.highlight(node)).span(self.analysis.regex.span(node))
            }
        };
        let tables =
            [Panel::new("fragments", "Fragments", self.table(step)), Panel::new("table", "Transitions", table)];
        frame.row([Panel::new("diagram", "Thompson's NFA", graph)]).row(tables)
    }
}
