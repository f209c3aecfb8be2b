//! Chooses what to show of a tree: all of it, or the part around its focus.

use std::collections::VecDeque;

use crate::report::Tree;

/// A node to draw. Entries are listed in preorder.
pub struct TreeEntry {
    /// None for a `…`, which stands for nodes left out.
    pub node: Option<usize>,
    /// Positions in the list of entries.
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub hidden: bool,
}

pub struct Pruned {
    pub entries: Vec<TreeEntry>,
    /// How many nodes the whole tree has.
    pub all: usize,
}

/// At most `max` nodes of the tree.
pub fn prune(tree: &Tree, max: usize) -> Pruned {
    let index = TreeIndex::of(tree);
    let all = index.preorder.len();
    let is_placed = |&node: &usize| index.preorder.contains(&node);
    let focus = (tree.focus.filter(is_placed))
        .or_else(|| index.preorder.iter().copied().find(|&node| !tree.nodes[node].hidden))
        .or(index.preorder.first().copied());
    let kept = match focus {
        Some(focus) if all > max => index.near(focus, max / 4),
        _ => vec![true; tree.nodes.len()],
    };
    Pruned { entries: index.entries(tree, &kept), all }
}

/// A tree's links in every direction. A node that is named twice counts where it is first met.
struct TreeIndex {
    preorder: Vec<usize>,
    links: Vec<Links>,
}

#[derive(Clone, Copy, Default)]
struct Links {
    parent: Option<usize>,
    first_child: Option<usize>,
    last_child: Option<usize>,
    previous: Option<usize>,
    next: Option<usize>,
}

impl TreeIndex {
    fn of(tree: &Tree) -> Self {
        let mut index = TreeIndex { preorder: Vec::new(), links: vec![Links::default(); tree.nodes.len()] };
        let mut seen = vec![false; tree.nodes.len()];
        let mut last_root = None;
        let mut pending: Vec<(usize, Option<usize>)> = tree.roots.iter().rev().map(|&root| (root, None)).collect();
        while let Some((node, parent)) = pending.pop() {
            if seen.get_mut(node).is_none_or(|seen| std::mem::replace(seen, true)) {
                continue;
            }
            let previous = match parent {
                Some(parent) => {
                    index.links[parent].first_child.get_or_insert(node);
                    index.links[parent].last_child.replace(node)
                }
                None => last_root.replace(node),
            };
            if let Some(previous) = previous {
                index.links[previous].next = Some(node);
            }
            index.links[node] = Links { parent, previous, ..Links::default() };
            index.preorder.push(node);
            pending.extend(tree.nodes[node].children.iter().rev().map(|&child| (child, Some(node))));
        }
        index
    }

    /// Marks the `max` nodes that are fewest steps from `focus`.
    fn near(&self, focus: usize, max: usize) -> Vec<bool> {
        let mut kept = vec![false; self.links.len()];
        let mut queue = VecDeque::from([focus]);
        let mut count = 0;
        while let Some(node) = queue.pop_front().filter(|_| count < max) {
            if !std::mem::replace(&mut kept[node], true) {
                let Links { parent, first_child, last_child, previous, next } = self.links[node];
                queue.extend([parent, first_child, last_child, previous, next].into_iter().flatten());
                count += 1;
            }
        }
        kept
    }

    /// The kept nodes, with a `…` for each run of siblings left out and for what is above.
    fn entries(&self, tree: &Tree, kept: &[bool]) -> Vec<TreeEntry> {
        let mut entries: Vec<TreeEntry> = Vec::new();
        let add = |entries: &mut Vec<TreeEntry>, node: usize, parent: Option<usize>| {
            let position = entries.len();
            parent.into_iter().for_each(|parent| entries[parent].children.push(position));
            let hidden = tree.nodes[node].hidden;
            entries.push(TreeEntry { node: kept[node].then_some(node), parent, children: Vec::new(), hidden });
            position
        };
        let mut positions: Vec<Option<usize>> = vec![None; kept.len()];
        let top = self.preorder.iter().find(|&&node| kept[node]).and_then(|&top| self.links[top].parent);
        if let Some(above) = top {
            positions[above] = Some(add(&mut entries, above, None));
        }
        for &node in &self.preorder {
            let Links { parent, previous, .. } = self.links[node];
            let under = parent.and_then(|parent| positions[parent]);
            let visible = under.is_some() || (parent.is_none() && top.is_none());
            if kept[node] {
                positions[node] = Some(add(&mut entries, node, under));
            } else if visible && previous.is_none_or(|previous| kept[previous]) {
                add(&mut entries, node, under);
            }
        }
        entries
    }
}
