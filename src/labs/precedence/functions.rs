//! The precedence functions: their graph grows edge by edge, and then each node gets its longest path.

use std::rc::Rc;

use super::PrecedenceAnalysis;
use super::table::{self, cell_id};
use crate::base::count;
use crate::grammar::model::Symbol;
use crate::labs::cfg;
use crate::labs::traces::motions::explained;
use crate::parsing::precedence::{Functions, Side};
use crate::report::{
    Cell, Edge, Frame, Graph, Id, Kind, Motion, Node, Panel, Row, Style, Table, Text, View, Why, text,
};

/// The maximum number of members of a group that its label names, and of nodes of a path in a sentence.
const NAMED: usize = 4;
const PATH_SHOWN: usize = 10;
/// The maximum number of edges of a path that a marker runs along.
const PATH_RUN: usize = 6;

pub struct FunctionsView {
    analysis: Rc<PrecedenceAnalysis>,
    functions: Functions,
    /// For each group: the step that gives it its value.
    measured_at: Vec<usize>,
    cycle: Vec<usize>,
}

fn group_id(group: usize) -> Id {
    Kind::State.id(group)
}

impl FunctionsView {
    pub(super) fn new(analysis: Rc<PrecedenceAnalysis>) -> Self {
        let functions = Functions::of(analysis.grammar(), &analysis.relations);
        let mut measured_at = vec![usize::MAX; functions.groups.len()];
        for (&group, step) in functions.order.iter().zip(functions.edges.len() + 1..).filter(|_| functions.exist()) {
            measured_at[group] = step;
        }
        Self { cycle: functions.cycle(), analysis, functions, measured_at }
    }

    /// `f₊`, or all the members of a group with `=` between them.
    fn name(&self, group: usize) -> Text {
        let members = &self.functions.groups[group];
        let member = |&(side, terminal): &(Side, Symbol)| {
            text![if side == Side::F { "f" } else { "g" }, Style::Subscript.of(self.analysis.grammar().name(terminal))]
        };
        cfg::abridged(members.len(), NAMED, " = ", &|at| member(&members[at]))
    }

    /// An edge has the id of the cell that it stands for.
    fn edge_id(&self, edge: usize) -> Id {
        cell_id(self.functions.edges[edge].left, self.functions.edges[edge].right)
    }

    fn path(&self, from: usize, edges: &[usize]) -> Text {
        let group = |at: usize| at.checked_sub(1).map_or(from, |edge| self.functions.edges[edges[edge]].to);
        cfg::abridged(edges.len() + 1, PATH_SHOWN + 1, " → ", &|at| self.name(group(at)))
    }

    fn value(&self, group: usize) -> Why {
        let path = self.functions.path(group);
        let text = match path.len() {
            0 => text!["No edge leaves ", self.name(group), ", so its value is 0."],
            edges => {
                let (name, path) = (self.name(group), self.path(group, &path));
                text!["The longest path from ", name, " is ", path, ", so its value is ", edges, "."]
            }
        };
        let highlights = path.iter().map(|&edge| self.edge_id(edge)).chain([group_id(group)]).collect();
        Why { text, highlights, step: Some(self.measured_at[group]) }
    }

    /// A marker runs along the edges, one after another.
    fn run_along<'a>(&self, frame: Frame<'a>, edges: &[usize]) -> Frame<'a> {
        let along = |&edge: &usize| Motion::Along(self.edge_id(edge).within("graph"));
        edges.iter().take(PATH_RUN).fold(frame, |frame, edge| frame.animate([along(edge)]))
    }

    fn describe(&self, step: usize) -> (Frame<'_>, Option<usize>) {
        let Functions { edges, order, .. } = &self.functions;
        let Some(last) = step.checked_sub(1) else {
            let sentence =
                "Each terminal a has a node for f(a) and one for g(a). Where a ≐ b, f(a) and g(b) are one node.";
            return (Frame::new(sentence), None);
        };
        if let Some(edge) = edges.get(last) {
            let relation = table::related(&self.analysis, edge.left, edge.relation, edge.right);
            let (from, to) = (self.name(edge.from), self.name(edge.to));
            let edge_text = text!["an edge leads from ", &from, " to ", &to];
            let sentence = text![relation, ", so ", from, " must be greater than ", to, ": ", edge_text, "."];
            let (cell, from) = (self.edge_id(last), group_id(edge.from));
            let frame = Frame::new(sentence).causes([cell]).highlight([from, group_id(edge.to)]);
            let frame = frame.animate([cell.within("table").to(from.within("graph"))]);
            return (self.run_along(frame, &[last]), Some(edge.from));
        }
        if let Some(first) = self.cycle.first().map(|&edge| edges[edge].from) {
            let cycle = self.path(first, &self.cycle);
            let sentence = text!["The graph has a cycle, ", cycle, ", so there are no precedence functions."];
            let frame = Frame::new(sentence).highlight(self.cycle.iter().map(|&edge| self.edge_id(edge)));
            return (self.run_along(frame, &self.cycle), Some(first));
        }
        let Some(&group) = order.get(last - edges.len()) else {
            let numbers = count(2 * self.analysis.grammar().terminal_count(), "number");
            let sentence = format!(
                "f(a) compares with g(b) as a is related to b. These {numbers} can replace the table, but they have no empty cells to show errors."
            );
            return (Frame::new(sentence), None);
        };
        let node = group_id(group);
        let frame = self.run_along(explained(self.value(group), |&id| id == node), &self.functions.path(group));
        (frame.animate([node.within("graph").to(node.within("functions"))]), Some(group))
    }

    fn graph(&self, step: usize) -> Graph<'_> {
        let node = |group: usize| Node {
            label: self.name(group),
            id: Some(group_id(group)),
            has_reason: self.functions.exist(),
            ..Node::default()
        };
        let edges = move |group: usize| {
            let edge = |&index: &usize| Edge {
                to: self.functions.edges[index].to,
                id: Some(self.edge_id(index)),
                hidden: index >= step,
                style: if step == self.steps() && self.cycle.contains(&index) { Style::Bad } else { Style::Plain },
                ..Edge::default()
            };
            self.functions.leaving[group].iter().map(edge).collect()
        };
        Graph::new(self.functions.groups.len(), node, edges)
    }

    fn values(&self, step: usize) -> Table<'_> {
        let grammar = self.analysis.grammar();
        let row = move |index: usize| {
            let terminal = Symbol::new(index);
            let value = |side| {
                let group = self.functions.group(side, terminal);
                let value = self.functions.value(side, terminal).filter(|_| self.measured_at[group] <= step);
                value.map_or_else(Cell::default, |value| Cell::from(value).with_reason(group_id(group)))
            };
            Row::new([cfg::symbol(grammar, terminal).into(), value(Side::F), value(Side::G)])
        };
        Table::new(["", "f", "g"], grammar.terminal_count(), row).grid()
    }
}

impl View for FunctionsView {
    fn steps(&self) -> usize {
        self.functions.edges.len() + if self.functions.exist() { self.functions.order.len() } else { 0 } + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (frame, focus) = self.describe(step);
        let edge = step.checked_sub(1).and_then(|last| self.functions.edges.get(last));
        let cell = edge.map(|edge| (edge.left.index(), edge.right.index() + 1));
        let measured = focus.filter(|&group| self.measured_at[group] == step);
        let value = measured.and_then(|group| self.functions.groups[group].first()).map(|it| (it.1.index(), 0));
        frame.row([
            Panel::new("table", "Relations", Table { focus: cell, ..table::grid(&self.analysis, usize::MAX) })
                .weight(4),
            Panel::new("graph", "Graph", Graph { focus, ..self.graph(step) }).weight(8),
            Panel::new("functions", "Functions", Table { focus: value, ..self.values(step) }),
        ])
    }

    fn why(&self, id: Id) -> Option<Why> {
        match id.kind {
            Kind::State => {
                (id.at[0] < self.functions.groups.len() && self.functions.exist()).then(|| self.value(id.at[0]))
            }
            _ => table::why(&self.analysis, id).map(|why| Why { step: None, ..why }),
        }
    }
}
