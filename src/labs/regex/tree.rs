//! The syntax tree, growing in the order of the postfix form.

use std::rc::Rc;

use super::RegexAnalysis;
use crate::regular::regex::{NodeId, Op, Regex};
use crate::report::{Frame, Id, Kind, Panel, Style, Text, Tree, TreeNode, View, text};

/// How many symbols of the postfix form are shown.
const SIGNS_SHOWN: usize = 200;

pub fn id(node: NodeId) -> Id {
    Kind::Node.id(node.index())
}

pub fn sign(regex: &Regex, node: NodeId) -> Text {
    let style = if matches!(regex.op(node), Op::Symbol(_)) { Style::Terminal } else { Style::Code };
    style.of(regex.sign(node))
}

pub fn subexpression(regex: &Regex, node: NodeId) -> Text {
    Style::Code.of(regex.write(node, 48)).id(id(node))
}

/// The first `nodes` signs, of which only the last are shown where they are very many.
pub fn postfix(regex: &Regex, nodes: usize) -> Text {
    let first = nodes.saturating_sub(SIGNS_SHOWN);
    let signs = (first..nodes).map(NodeId::new).map(|node| sign(regex, node).id(id(node)));
    Text::join((first > 0).then(|| "…".into()).into_iter().chain(signs), " ")
}

pub fn tree(regex: &Regex) -> Tree {
    let node = |node: NodeId| TreeNode {
        // A bar or a small dot would be lost among the branches.
        label: match regex.op(node) {
            Op::Concat(..) => Style::Strong.of("•"),
            Op::Union(..) => Style::Strong.of("∪"),
            _ => sign(regex, node),
        },
        children: regex.op(node).operands().map(NodeId::index).collect(),
        id: Some(id(node)),
        ..TreeNode::default()
    };
    Tree { nodes: regex.ids().map(node).collect(), roots: vec![regex.root().index()], ..Tree::default() }
}

pub struct TreeView(pub Rc<RegexAnalysis>);

impl View for TreeView {
    fn steps(&self) -> usize {
        self.0.regex.len()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (regex, step) = (&self.0.regex, step.min(self.steps()));
        let mut tree = tree(regex);
        tree.nodes[step..].iter_mut().for_each(|node| node.hidden = true);
        let current = step.checked_sub(1).map(NodeId::new);
        tree.focus = current.filter(|&node| node != regex.root()).map(NodeId::index);
        let frame = match current {
            None => Frame::new(
                "Star has the highest precedence, then concatenation, then union. In postfix, each operator follows its operands.",
            ),
            Some(node) if node == regex.root() => {
                Frame::new(text![sentence(regex, node), " That is the whole expression."])
            }
            Some(node) => Frame::new(sentence(regex, node))
                .causes(regex.op(node).operands().map(id))
                .highlight([id(node)])
                .span(regex.span(node)),
        };
        let frame = frame.animate(current.map(|node| id(node).within("postfix").to(id(node).within("tree"))));
        let frame = frame.row([Panel::new("postfix", "Postfix", postfix(regex, step))]);
        frame.row([Panel::new("tree", "Syntax tree", tree)])
    }
}

fn sentence(regex: &Regex, node: NodeId) -> Text {
    let part = |node| subexpression(regex, node);
    match regex.op(node) {
        Op::Nothing => "∅ is a leaf, which matches no string.".into(),
        Op::Epsilon => "ε is a leaf, which matches the empty string.".into(),
        Op::Symbol(_) => text![part(node), " is a leaf, which matches one symbol."],
        Op::Concat(s, t) => text!["Concatenation: ", part(s), " and then ", part(t), "."],
        Op::Union(s, t) => text!["Union: either ", part(s), " or ", part(t), "."],
        Op::Star(s) => text!["Star: ", part(s), " any number of times, or not at all."],
        Op::Plus(s) => text!["Plus: ", part(s), " one or more times."],
        Op::Optional(s) => text!["Option: ", part(s), " once, or not at all."],
    }
}
