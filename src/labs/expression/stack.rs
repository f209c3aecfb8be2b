//! Postfix read with a stack, which holds values, infix texts or trees.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Analysis;
use super::parts::{Place, about, infix, number, spaced, token, token_id};
use crate::backend::expression::{Operator, Role, Value};
use crate::base::Offer;
use crate::labs::programs::{clipped_list, give_samples};
use crate::labs::traces::stack_strip;
use crate::report::{Body, Cell, Frame, Kind, Panel, Row, Style, Table, Text, View, text};

/// How many entries of the stack a row of the trace shows.
const STACK_SHOWN: usize = 6;
/// How many names the button gives values to.
const NAMES_GIVEN: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Values,
    Infix,
    Trees,
}

pub struct StackView {
    pub analysis: Rc<Analysis>,
    pub contents: Contents,
}

impl StackView {
    /// What the stack holds for a node.
    fn entry(&self, node: usize) -> Text {
        let tree = &self.analysis.expression.tree;
        match (self.contents, &self.analysis.values[node]) {
            (Contents::Values, Value::Known(value, _)) => number(value),
            (Contents::Values, Value::Failed(..)) => Style::Bad.of("no value"),
            (Contents::Trees, _) => text![Style::Code.of("p"), Style::Subscript.of(node + 1)],
            _ => infix(tree, node),
        }
    }

    fn operands(&self, node: usize, separator: &str) -> Text {
        Text::join(self.analysis.expression.tree.children(node).into_iter().map(|child| self.entry(child)), separator)
    }

    /// The step in a few words, for the trace.
    fn action(&self, node: usize) -> Text {
        let own = &self.analysis.expression.tree.nodes[node].token;
        match (self.contents, own.arity()) {
            (Contents::Trees, 0) => text![self.entry(node), " = Leaf(", token(own), ")"],
            (Contents::Trees, _) => {
                text![self.entry(node), " = Node(", token(own), ", ", self.operands(node, ", "), ")"]
            }
            (_, 0) => Style::Shift.of("push"),
            (Contents::Values, arity) if self.analysis.values[node].number().is_some() => {
                let mut parts: Vec<_> =
                    self.analysis.expression.tree.children(node).into_iter().map(|it| self.entry(it)).collect();
                parts.insert(arity - 1, token(own));
                text![spaced(parts), " gives ", self.entry(node)]
            }
            (_, 1) => Style::Reduce.of("pop one, push"),
            _ => Style::Reduce.of("pop two, push"),
        }
    }

    fn sentence(&self, node: usize) -> Text {
        let (tree, result) = (&self.analysis.expression.tree, self.entry(node));
        let own = &tree.nodes[node].token;
        let (shown, value) = (token(own), &self.analysis.values[node]);
        let popped = text!["For ", &shown, ", pop ", self.operands(node, " and "), ". "];
        match (self.contents, own.role, value) {
            (Contents::Trees, Role::Operator(_), _) => {
                text![popped, "Make a node with them as its children, and push it as ", result, "."]
            }
            (Contents::Trees, ..) => text!["Make a leaf for ", shown, ", and push it as ", result, "."],
            (Contents::Values, Role::Name, Value::Known(..)) => text![shown, " has the value ", result, ". Push that."],
            (Contents::Values, Role::Name, _) => text![shown, " has no value, so the name itself is pushed."],
            (_, Role::Name | Role::Number, _) => text![shown, " is an operand. Push it."],
            (Contents::Infix, ..) => {
                let bracketed = tree.children(node).into_iter().any(|child| tree.needs_brackets(node, child));
                let why =
                    if bracketed { ", with brackets so that each operand is still worked out first." } else { "." };
                text![popped, "Push ", result, why]
            }
            (.., Value::Known(..)) if own.operator() == Some(Operator::Assign) => {
                text![popped, "The name takes the value. Push ", result, "."]
            }
            (.., Value::Known(..)) => text![popped, "Push the result, ", result, "."],
            (.., Value::Unknown) => text![popped, "A name has no value, so the result stays ", result, "."],
            (.., Value::Failed(..)) => text![popped, "There is no result."],
        }
    }

    /// An operand goes to the stack. An operator and the entries that it pops become one entry.
    fn animated<'a>(&self, frame: Frame<'a>, node: usize) -> Frame<'a> {
        let tree = &self.analysis.expression.tree;
        let stacked = |node: usize| Place::Stack.id(tree.nodes[node].written_at).within("stack");
        let written_at = tree.nodes[node].written_at;
        let (read, drawn) = (Place::Input.id(written_at).within("stack"), token_id(written_at).within("syntax-tree"));
        let frame = frame.causes([read.id]).highlight([drawn.id, stacked(node).id, Kind::Step.id(node)]);
        let (frame, source) = match self.contents {
            Contents::Trees => (frame.animate([read.to(drawn)]), drawn),
            _ => (frame, read),
        };
        let popped = tree.children(node).into_iter().map(stacked);
        frame.animate(popped.chain([source]).map(|from| from.to(stacked(node))))
    }

    fn closing(&self) -> Text {
        let root = self.analysis.expression.tree.root();
        match (self.contents, &self.analysis.values[root]) {
            (Contents::Trees, _) => {
                text!["One node is left on the stack: ", self.entry(root), ", the root of the tree."]
            }
            (Contents::Infix, _) => text!["One text is left on the stack, the infix form: ", self.entry(root), "."],
            (_, Value::Known(value, _)) => {
                text!["One number is left on the stack, the value: ", number(value), about(value), "."]
            }
            (_, Value::Failed(..)) => "An operation had no result, so the expression has no value.".into(),
            (_, Value::Unknown) => {
                text!["There is no value until each name has one. ", Text::button(self.sample_values())]
            }
        }
    }

    /// Small different numbers for the names that lack values, for the user to change.
    fn sample_values(&self) -> Offer {
        let (analysis, mut seen) = (&self.analysis, FxHashSet::default());
        let tree = &analysis.expression.tree;
        let assignments = tree.postfix().filter(|token| token.operator() == Some(Operator::Assign)).count();
        // The names that are assigned to come first in postfix.
        let nodes = tree.postfix().zip(&analysis.values).skip(assignments);
        let names = nodes
            .filter(|(token, value)| token.role == Role::Name && value.number().is_none() && seen.insert(&token.text));
        let samples =
            names.take(NAMES_GIVEN).enumerate().map(|(index, (token, _))| format!("{}={}", token.text, index + 2));
        give_samples(&analysis.given, samples.collect())
    }

    fn row(&self, node: usize) -> Row {
        let tree = &self.analysis.expression.tree;
        let stack = clipped_list(tree.stack(node + 1).map(|entry| self.entry(entry)), STACK_SHOWN);
        let stack = Text::join(stack.into_iter().rev(), ",  ");
        Row::new([token(&tree.nodes[node].token), self.action(node), stack]).id(Kind::Step.id(node)).step(node + 1)
    }

    /// What stands under a node of the tree. It is there from the start, so that the nodes keep their places.
    fn note(&self, node: usize) -> Text {
        let analysis = &self.analysis;
        let is_numeral = analysis.expression.tree.nodes[node].token.role == Role::Number;
        match (self.contents, analysis.values[node].number()) {
            (Contents::Trees, _) => self.entry(node),
            (Contents::Values, Some(value)) if !is_numeral && value.bits() < 200 => number(value),
            _ => Text::default(),
        }
    }
}

impl View for StackView {
    /// One for each token, and one for the result.
    fn steps(&self) -> usize {
        self.analysis.values.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (analysis, tree) = (&self.analysis, &self.analysis.expression.tree);
        let read = step.min(tree.nodes.len());
        let current = step.checked_sub(1).filter(|&node| node < read);
        let written_at = |node: usize| tree.nodes[node].written_at;
        let frame = match current {
            Some(node) => self.animated(Frame::new(self.sentence(node)), node).span(tree.nodes[node].token.span),
            None if step == 0 => Frame::new("Read the postfix form from left to right, with an empty stack."),
            None => Frame::new(self.closing()),
        };
        let entry =
            |node| Cell::from(self.entry(node).id(token_id(written_at(node)))).id(Place::Stack.id(written_at(node)));
        let pointer = current.or((step == 0).then_some(0));
        let strips = vec![
            analysis.strip((Place::Input, "Postfix"), tree.nodes.len(), pointer, written_at, |node| node + 1 < step),
            stack_strip("Stack", tree.stack(read).map(entry)),
        ];
        let trace = Table::new(["Symbol", "Action", "Stack"], read, |node| self.row(node));
        let picture = analysis.tree(|node| node < read, |node| self.note(node), current);
        let weight = if self.contents == Contents::Infix { 2 } else { 3 };
        frame.row([Panel::new("stack", "", Body::Strips(strips))]).row([
            Panel::new("trace", "Moves", trace.focus(read.saturating_sub(1), 0)).weight(3).log(),
            Panel::new("syntax-tree", "Syntax tree", picture).weight(weight),
        ])
    }
}
