//! The DAG, built node by node, beside its table of value numbers.

use std::rc::Rc;

use super::Analysis;
use super::parts::{Place, infix, token};
use crate::backend::dag::Dag;
use crate::base::count;
use crate::labs::programs::{dag_drawing, value_id};
use crate::report::{Body, Column, Frame, Graph, Id, Kind, Node, Panel, Row, Style, Table, Text, View, text};

pub struct DagView {
    analysis: Rc<Analysis>,
    dag: Dag<String>,
    /// For each node of the syntax tree, its value number.
    numbers: Vec<usize>,
}

/// Value numbers are shown from 1.
fn numeral(number: usize) -> Text {
    Style::State.of(number + 1).id(value_id(number))
}

/// A node's label in the table.
fn label_id(number: usize) -> Id {
    Kind::Cell.id(number)
}

impl DagView {
    pub fn new(analysis: Rc<Analysis>) -> Self {
        let (dag, numbers) = analysis.expression.tree.dag();
        Self { analysis, dag, numbers }
    }

    fn label(&self, number: usize) -> Text {
        token(&self.analysis.expression.tree.nodes[self.dag.nodes[number].made_by].token)
    }

    fn sentence(&self, node: usize) -> Text {
        let number = self.numbers[node];
        let (made, children) = (self.dag.nodes[number].made_by == node, &self.dag.nodes[number].children);
        let wanted = match children.len() {
            0 => text!["leaf for ", self.label(number)],
            _ => text![self.label(number), " over ", Text::join(children.iter().map(|&child| numeral(child)), " and ")],
        };
        let found = text!["The ", &wanted, " already exists, as node ", numeral(number)];
        match (made, children.len()) {
            (true, _) => text!["There is no ", wanted, " yet. Make it, as node ", numeral(number), "."],
            (_, 0) => text![found, ". Use it again."],
            _ => text![found, ", so ", infix(&self.analysis.expression.tree, node), " is a common subexpression."],
        }
    }

    /// The token is looked up in the table, and its row leads to its node.
    fn animated<'a>(&self, frame: Frame<'a>, node: usize) -> Frame<'a> {
        let (number, read) =
            (self.numbers[node], Place::Input.id(self.analysis.expression.tree.nodes[node].written_at));
        let label = label_id(number).within("value-numbers");
        frame
            .causes([read])
            .causes(self.dag.nodes[number].children.iter().map(|&child| value_id(child)))
            .highlight([value_id(number)])
            .animate([read.within("postfix").to(label)])
            .animate([label.to(value_id(number).within("dag"))])
    }

    fn closing(&self) -> Text {
        let (tree, dag) = (self.numbers.len(), self.dag.nodes.len());
        if tree == dag {
            return "Nothing is repeated, so the DAG is the syntax tree itself.".into();
        }
        let sizes = format!("The DAG has {} where the syntax tree has {tree}", count(dag, "node"));
        text![sizes, ", because a repeated subexpression is stored only once."]
    }

    fn row(&self, number: usize) -> Row {
        let node = &self.dag.nodes[number];
        let child = |index: usize| node.children.get(index).map(|child| Text::from(child + 1)).unwrap_or_default();
        let cells = [
            Style::State.of(number + 1),
            self.label(number).id(label_id(number)),
            child(0),
            child(1),
            infix(&self.analysis.expression.tree, node.made_by),
        ];
        Row::new(cells).id(value_id(number)).step(node.made_by + 1)
    }
}

impl View for DagView {
    /// One for each token, and one for the result.
    fn steps(&self) -> usize {
        self.numbers.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let nodes = &self.analysis.expression.tree.nodes;
        let current = step.checked_sub(1).filter(|&node| node < nodes.len());
        let frame = match current {
            Some(node) => self.animated(Frame::new(self.sentence(node)), node).span(nodes[node].token.span),
            None if step == 0 => {
                Frame::new("Read the postfix form, and look for each node in the table before making it.")
            }
            None => Frame::new(self.closing()),
        };
        let made = self.dag.made_before(step);
        let focus = current.map(|node| self.numbers[node]);
        let pointer = current.or((step == 0).then_some(0));
        let strip = self.analysis.strip(
            (Place::Input, "Postfix"),
            nodes.len(),
            pointer,
            |node| nodes[node].written_at,
            |node| node + 1 < step,
        );
        let columns =
            [Column::from("Number").right(), "Label".into(), "Left".into(), "Right".into(), "Stands for".into()];
        let table = Table { focus: focus.map(|row| (row, 0)), ..Table::new(columns, made, |number| self.row(number)) };
        let node = |number| Node { label: self.label(number), ..Node::default() };
        frame.row([Panel::new("postfix", "", Body::Strips(vec![strip]))]).row([
            Panel::new("dag", "DAG", Graph { focus, ..dag_drawing(&self.dag, made, |_| false, node) }),
            Panel::new("value-numbers", "Value numbers", table),
        ])
    }
}
