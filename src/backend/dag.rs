//! A DAG built by value numbering (Dragon Book, 6.1.2): a node is made only if no equal one exists.

use std::hash::Hash;

use rustc_hash::FxHashMap;

pub struct Node<L> {
    pub label: L,
    /// The value numbers of its operands.
    pub children: Vec<usize>,
    /// The index of the token or the instruction that made it.
    pub made_by: usize,
}

pub struct Dag<L> {
    /// A node's index is its value number. It comes after its children.
    pub nodes: Vec<Node<L>>,
    numbers: FxHashMap<(L, Vec<usize>), usize>,
}

impl<L: Clone + Eq + Hash> Dag<L> {
    pub fn empty() -> Self {
        Dag { nodes: Vec::new(), numbers: FxHashMap::default() }
    }

    /// The latest node with this label and these children.
    pub fn find(&self, label: L, children: &[usize]) -> Option<usize> {
        self.numbers.get(&(label, children.to_vec())).copied()
    }

    /// A new node, which takes the place of any equal one in later searches.
    pub fn make(&mut self, label: L, children: Vec<usize>, made_by: usize) -> usize {
        self.numbers.insert((label.clone(), children.clone()), self.nodes.len());
        self.nodes.push(Node { label, children, made_by });
        self.nodes.len() - 1
    }

    pub fn find_or_make(&mut self, label: L, children: Vec<usize>, made_by: usize) -> usize {
        self.find(label.clone(), &children).unwrap_or_else(|| self.make(label, children, made_by))
    }

    /// How many nodes there are before the token or the instruction at `index` is read.
    pub fn made_before(&self, index: usize) -> usize {
        self.nodes.partition_point(|node| node.made_by < index)
    }
}
