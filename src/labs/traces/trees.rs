//! Parse trees as pictures, whole or part-grown.

use super::{rule_id, symbol_id};
use crate::grammar::model::Grammar;
use crate::parsing::tree::{NodeId, ParseTree};
use crate::report::{Id, Kind, Style, Tree, TreeNode};

/// A larger tree is drawn only near where the parser is working, so that a frame costs the same at any size.
const DRAWN_WHOLE: usize = 1_500;
const DRAWN_IN_PART: usize = 120;
/// Of such a forest, the trees of this many entries on top of the stack are drawn.
const TREES_NEAR: usize = 5;

pub fn node_id(node: NodeId) -> Id {
    Kind::Node.id(node.index())
}

/// The ε under a node whose rule is empty.
pub fn epsilon_id(parent: NodeId) -> Id {
    Kind::Node.id3(parent.index(), 0, 1)
}

/// How much of a tree is there at some step.
pub struct TreeProgress<'a> {
    pub present: &'a dyn Fn(NodeId) -> bool,
    /// Whether a node's rule has been applied yet, which decides whether its ε is drawn.
    pub expanded: &'a dyn Fn(NodeId) -> bool,
    pub focus: Option<NodeId>,
    /// The subtrees to draw if the tree is too large to draw whole.
    pub near: &'a [NodeId],
}

/// A finished tree. Where several stand side by side, each has its own `number`, so that their nodes' ids differ.
pub fn whole_tree(grammar: &Grammar, tree: &ParseTree, number: usize) -> Tree {
    let growth = TreeProgress { present: &|_| true, expanded: &|_| true, focus: None, near: &tree.roots };
    let mut picture = partial_tree(grammar, tree, &growth);
    picture.nodes.iter_mut().filter_map(|node| node.id.as_mut()).for_each(|id| id.at[1] = number);
    picture
}

/// The forest of a bottom-up parse that has `made` so many nodes, given the nodes on its stack from the top down.
pub fn forest(grammar: &Grammar, tree: &ParseTree, top_down: impl Iterator<Item = NodeId>, made: usize) -> Tree {
    let mut near: Vec<_> = top_down.take(TREES_NEAR).collect();
    near.reverse();
    let present = |node: NodeId| node.index() < made;
    let growth = TreeProgress { present: &present, expanded: &present, focus: near.last().copied(), near: &near };
    Tree { level_leaves: true, ..partial_tree(grammar, tree, &growth) }
}

/// A tree that grows downwards. Each ε has an id, since a step makes it.
pub fn top_down_tree(grammar: &Grammar, tree: &ParseTree, growth: &TreeProgress) -> Tree {
    let mut picture = partial_tree(grammar, tree, growth);
    for index in 0..picture.nodes.len() {
        if let (Some(parent), &[child]) = (picture.nodes[index].id, &picture.nodes[index].children[..]) {
            picture.nodes[child].id.get_or_insert(epsilon_id(NodeId::new(parent.at[0])));
        }
    }
    picture
}

/// The finished tree, with what is yet to come hidden.
pub fn partial_tree(grammar: &Grammar, tree: &ParseTree, growth: &TreeProgress) -> Tree {
    let whole = tree.nodes.len() <= DRAWN_WHOLE;
    let (roots, room) = if whole { (&tree.roots[..], usize::MAX) } else { (growth.near, DRAWN_IN_PART) };
    // Breadth first, so that a part is the top of its subtrees. `None` is the ε under an empty rule.
    let mut order: Vec<(Option<NodeId>, bool)> = roots.iter().map(|&id| (Some(id), (growth.present)(id))).collect();
    let mut picture = Tree { roots: (0..order.len()).collect(), ..Tree::default() };
    while let Some(&(id, present)) = order.get(picture.nodes.len()) {
        let mut drawn = TreeNode { label: "ε".into(), hidden: !present, ..TreeNode::default() };
        if let Some(id) = id {
            let (node, first_child) = (tree.node(id), order.len());
            if node.children.is_empty() {
                order.extend(node.rule.map(|_| (None, (growth.expanded)(id))));
            } else if order.len() + node.children.len() <= room {
                order.extend(node.children.iter().map(|&child| (Some(child), (growth.present)(child))));
            } else if (growth.expanded)(id) {
                drawn.note = "…".into();
            }
            let style = if grammar.is_terminal(node.symbol) { Style::Terminal } else { Style::Nonterminal };
            let token = node.token.map(|token| Kind::Token.id(token));
            drawn.label = style.of(grammar.name(node.symbol)).id(symbol_id(node.symbol));
            drawn.children = (first_child..order.len()).collect();
            (drawn.id, drawn.related) = (Some(node_id(id)), token.into_iter().chain(node.rule.map(rule_id)).collect());
            if growth.focus == Some(id) {
                picture.focus = Some(picture.nodes.len());
            }
        }
        picture.nodes.push(drawn);
    }
    picture
}
