//! A derivation as a table of sentential forms.

use super::motions::in_tree;
use super::{TreeProgress, epsilon_id, node_id, rule_id, top_down_tree};
use crate::grammar::model::Grammar;
use crate::labs::cfg;
use crate::parsing::tree::{Derivation, NodeId, Order, ParseTree};
use crate::report::{Cell, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, text};

/// The symbols that are shown on each side of the one that is replaced next.
const REACH: usize = 24;

/// The nonterminal that has been replaced in a form. Its node may stand in many forms, but this stands in one.
fn replaced_id(form: usize) -> Id {
    Kind::Step.id(form)
}

/// The start symbol and the forms after each of the first `done` steps. The nonterminal to be replaced is bold.
fn derivation_table<'a>(
    grammar: &'a Grammar,
    tree: &'a ParseTree,
    derivation: &'a Derivation,
    done: usize,
) -> Table<'a> {
    let row = move |index: usize| {
        let rule = index.checked_sub(1).and_then(|step| tree.node(derivation.steps[step]).rule);
        let arrow = if index == 0 { "" } else { "⇒" };
        let by = rule.map(|rule| cfg::rule(grammar, rule)).unwrap_or_default();
        Row::new([Cell::from(arrow), form(grammar, tree, derivation, index, index < done).into(), by.into()])
    };
    let rows = done.min(derivation.steps.len()) + 1;
    Table::new([Text::default(), "Sentential form".into(), "By".into()], rows, row).focus(rows - 1, 0)
}

fn form(grammar: &Grammar, tree: &ParseTree, derivation: &Derivation, done: usize, is_past: bool) -> Text {
    let form = derivation.form(done, REACH);
    let symbols = form.nodes.iter().map(|&id| {
        let symbol = cfg::symbol(grammar, tree.node(id).symbol).id(node_id(id));
        match derivation.steps.get(done) == Some(&id) {
            true if is_past => symbol.styled(Style::Strong).id(replaced_id(done)),
            true => symbol.styled(Style::Strong),
            false => symbol,
        }
    });
    let dots = |cut: bool| cut.then(|| Text::from("…"));
    let all = Text::join(dots(form.cut_left).into_iter().chain(symbols).chain(dots(form.cut_right)), " ");
    if all.is_empty() { "ε".into() } else { all }
}

/// A view that plays one derivation of a finished tree, with the tree growing beside it.
/// `parts` finds the grammar and the tree in the lab's `owner`.
pub fn derivation_view<W>(owner: W, parts: fn(&W) -> (&Grammar, &ParseTree), order: Order) -> impl View {
    let tree = parts(&owner).1;
    let derivation = tree.derivation(order);
    let mut made = vec![(0, None); tree.nodes.len()];
    let mut expanded = vec![usize::MAX; tree.nodes.len()];
    for (&node, step) in derivation.steps.iter().zip(1..) {
        expanded[node.index()] = step;
        tree.node(node).children.iter().for_each(|child| made[child.index()] = (step, Some(node)));
    }
    DerivationView { owner, parts, derivation, made, expanded }
}

struct DerivationView<W> {
    owner: W,
    parts: fn(&W) -> (&Grammar, &ParseTree),
    derivation: Derivation,
    /// For each node: the step that brings it in, and its parent.
    made: Vec<(usize, Option<NodeId>)>,
    /// For each node: the step that replaces it.
    expanded: Vec<usize>,
}

impl<W> View for DerivationView<W> {
    fn steps(&self) -> usize {
        self.derivation.steps.len()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (grammar, tree) = (self.parts)(&self.owner);
        let (side, title) = match self.derivation.order {
            Order::Leftmost => ("leftmost", "Leftmost derivation"),
            Order::Rightmost => ("rightmost", "Rightmost derivation"),
        };
        let focus = step.checked_sub(1).and_then(|step| self.derivation.steps.get(step)).copied();
        let rule = focus.and_then(|node| tree.node(node).rule);
        let mut sentence = match rule {
            Some(rule) => {
                let head = cfg::symbol(grammar, grammar.rule(rule).head);
                text!["Replace the ", side, " nonterminal, ", head, ", by the rule ", cfg::rule(grammar, rule), "."]
            }
            None => text!["Begin with the start symbol. Each step replaces the ", side, " nonterminal, set in bold."],
        };
        if step == self.steps() {
            sentence.push(" Only terminals are left, and they spell the input.");
        }
        let above = std::iter::successors(focus.or(tree.roots.first().copied()), |node| self.made[node.index()].1);
        let growth = TreeProgress {
            present: &|node| self.made[node.index()].0 <= step,
            expanded: &|node| self.expanded[node.index()] <= step,
            focus,
            near: &Vec::from_iter(above.take(3).last()),
        };
        let table = derivation_table(grammar, tree, &self.derivation, step);
        let mut frame = Frame::new(sentence).causes(rule.map(rule_id));
        if let Some(node) = focus {
            frame = replacement(frame, tree, node, step - 1);
        }
        frame.row([
            Panel::new("derivation", title, table),
            Panel::new("parse-tree", "Parse tree", top_down_tree(grammar, tree, &growth)),
        ])
    }
}

/// The nonterminal in one form becomes the rule's body in the next, and that joins the tree.
fn replacement<'a>(frame: Frame<'a>, tree: &ParseTree, node: NodeId, form: usize) -> Frame<'a> {
    let (replaced, children) = (replaced_id(form).within("derivation"), &tree.node(node).children);
    let frame = frame.causes([replaced.id]);
    if children.is_empty() {
        return frame.highlight([epsilon_id(node)]).animate([replaced.to(in_tree(epsilon_id(node)))]);
    }
    let body = || children.iter().take(REACH).map(|&child| node_id(child));
    frame
        .highlight(body())
        .animate(body().map(|id| replaced.to(id.within("derivation"))))
        .animate(body().map(|id| id.within("derivation").to(in_tree(id))))
}
