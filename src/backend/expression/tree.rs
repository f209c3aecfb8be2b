//! The syntax tree, kept in postfix order: a node comes straight after its last operand.

use super::{Operator, Role, Token};
use crate::backend::dag::Dag;
use crate::base::Diagnostic;

pub struct Node {
    pub token: Token,
    /// The token's place in the text as it was written.
    pub written_at: usize,
    /// The first node of its subtree.
    first: usize,
}

/// It has at least one node, and the root is the last.
pub struct Tree {
    pub nodes: Vec<Node>,
}

impl Tree {
    /// `order` must list the operands and operators of `tokens` as well-formed postfix.
    pub(super) fn new(tokens: &[Token], order: Vec<usize>) -> Result<Tree, Diagnostic> {
        let mut tree = Tree { nodes: Vec::with_capacity(order.len()) };
        for (index, written_at) in order.into_iter().enumerate() {
            let token = tokens[written_at].clone();
            tree.nodes.push(Node { token, written_at, first: index });
            if let Some(&leftmost) = tree.children(index).first() {
                tree.nodes[index].first = tree.nodes[leftmost].first;
            }
        }
        tree.check_assignments().map(|()| tree)
    }

    /// `=` may stand only at the top, as in `x = y = a + b`, so that no name changes while it is in use.
    fn check_assignments(&self) -> Result<(), Diagnostic> {
        let assigns = |node: usize| self.nodes[node].token.operator() == Some(Operator::Assign);
        let mut top = self.root();
        while assigns(top) && self.nodes[self.children(top)[0]].token.role == Role::Name {
            top -= 1;
        }
        let message = "`=` can only give the whole expression to a name, as in `x = a + b`. To compare, write `==`.";
        (0..=top)
            .find(|&node| assigns(node))
            .map_or(Ok(()), |node| Err(Diagnostic::error(message).at(self.nodes[node].token.span)))
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// What a stack machine holds once it has read so many nodes, from the top down.
    pub fn stack(&self, read: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(read.checked_sub(1), |&node| self.nodes[node].first.checked_sub(1))
    }

    /// From left to right.
    pub fn children(&self, node: usize) -> Vec<usize> {
        let mut children: Vec<_> = self.stack(node).take(self.nodes[node].token.arity()).collect();
        children.reverse();
        children
    }

    pub fn postfix(&self) -> impl Iterator<Item = &Token> {
        self.nodes.iter().map(|node| &node.token)
    }

    pub fn prefix(&self) -> impl Iterator<Item = &Token> {
        let mut pending = vec![self.root()];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.children(node).into_iter().rev());
            Some(&self.nodes[node].token)
        })
    }

    /// The DAG, and the value number of each node of the tree.
    pub fn dag(&self) -> (Dag<String>, Vec<usize>) {
        let (mut dag, mut numbers) = (Dag::empty(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let children = self.children(index).into_iter().map(|child| numbers[child]).collect();
            numbers.push(dag.find_or_make(node.token.text.clone(), children, index));
        }
        (dag, numbers)
    }

    /// Whether `child` must be put in brackets to stay an operand of `parent`.
    pub fn needs_brackets(&self, parent: usize, child: usize) -> bool {
        let (Some(outer), Some(inner)) = (self.nodes[parent].token.operator(), self.nodes[child].token.operator())
        else {
            return false;
        };
        let on_grouping_side = !outer.is_unary() && (child == parent - 1) == outer.groups_right();
        inner.precedence() < outer.precedence() || inner.precedence() == outer.precedence() && !on_grouping_side
    }

    /// A subtree in infix, with just the brackets that it needs. Of one with more than `room` nodes only the last
    /// are written, with `…` for the rest.
    pub fn infix(&self, root: usize, room: usize) -> String {
        let (mut text, mut pending) = (String::new(), vec![Part::Node(root)]);
        while let Some(part) = pending.pop() {
            match part {
                Part::Text(finished) => text.push_str(finished),
                Part::Node(node) if root - node >= room => text.push('…'),
                Part::Node(node) => pending.extend(self.infix_parts(node).into_iter().rev()),
            }
        }
        text
    }

    fn infix_parts(&self, node: usize) -> Vec<Part<'_>> {
        let token = &self.nodes[node].token;
        let operand = |child| match self.needs_brackets(node, child) {
            true => vec![Part::Text("("), Part::Node(child), Part::Text(")")],
            false => vec![Part::Node(child)],
        };
        let own = Part::Text(if token.operator() == Some(Operator::Negate) { "-" } else { &token.text });
        match self.children(node)[..] {
            [left, right] => [operand(left), vec![Part::Text(" "), own, Part::Text(" ")], operand(right)].concat(),
            [only] => [vec![own], operand(only)].concat(),
            _ => vec![own],
        }
    }
}

/// What is still to be written of an infix text.
#[derive(Clone, Copy)]
enum Part<'a> {
    Node(usize),
    Text(&'a str),
}
