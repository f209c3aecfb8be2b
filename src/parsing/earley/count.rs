//! Counts parse trees without listing them: an item has, for each back pointer, the trees of the item
//! before it times those of what the dot moved over.

use num_bigint::BigUint;

use super::chart::{Chart, Child, ItemId};

/// The maximum number of products of machine words, and of words in all the numbers.
const MAX_PRODUCTS: u64 = 200_000_000;
const MAX_WORDS_IN_ALL: u64 = 8_000_000;
const MAX_WORDS: u64 = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Exactly(BigUint),
    /// Some tree has a nonterminal that derives itself, which it can do any number of times.
    Infinite,
    /// More than one, but too many to count within the limits.
    Uncounted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    New,
    Open,
    Done,
}

impl Chart {
    /// None where the parse is undecided.
    pub fn count(&self) -> Option<Count> {
        self.verdict.accepted()?;
        let Some(root) = self.root else { return Some(Count::Exactly(BigUint::ZERO)) };
        Some(match self.topological_order(root) {
            None => Count::Infinite,
            Some(order) if order.iter().filter_map(|&node| self.items.get(node)).any(|item| item.has_lost_pointers) => {
                Count::Uncounted
            }
            Some(order) => self.add_up(&order).map_or(Count::Uncounted, Count::Exactly),
        })
    }

    /// Items and then phrases are the nodes of one graph.
    fn node_of(&self, child: Child) -> Option<usize> {
        match child {
            Child::Token(_) => None,
            Child::Phrase(phrase) => Some(self.items.len() + phrase.index()),
        }
    }

    fn parts(&self, node: usize) -> Vec<usize> {
        match self.items.get(node) {
            Some(item) => item
                .back_pointers()
                .flat_map(|pointer| self.node_of(pointer.over).into_iter().chain([pointer.from.index()]))
                .collect(),
            None => self.phrases[node - self.items.len()].iter().map(|item| item.index()).collect(),
        }
    }

    /// All that `root` is made of, each after its parts; none if something is a part of itself.
    fn topological_order(&self, root: ItemId) -> Option<Vec<usize>> {
        let mut marks = vec![Mark::New; self.items.len() + self.phrases.len()];
        let (mut order, mut path) = (Vec::new(), vec![(root.index(), self.parts(root.index()))]);
        while let Some((node, parts)) = path.last_mut() {
            marks[*node] = Mark::Open;
            match parts.pop().map(|part| (part, marks[part])) {
                Some((part, Mark::New)) => path.push((part, self.parts(part))),
                Some((_, Mark::Open)) => return None,
                Some((_, Mark::Done)) => {}
                None => {
                    marks[*node] = Mark::Done;
                    order.push(*node);
                    path.pop();
                }
            }
        }
        Some(order)
    }

    fn add_up(&self, order: &[usize]) -> Option<BigUint> {
        let one = BigUint::from(1u8);
        let words = |number: &BigUint| number.bits() / 64 + 1;
        let mut counts = vec![BigUint::ZERO; self.items.len() + self.phrases.len()];
        let (mut products, mut kept) = (0, 0);
        for &node in order {
            counts[node] = match self.items.get(node) {
                Some(item) if item.dot == 0 => one.clone(),
                Some(item) => item.back_pointers().fold(BigUint::ZERO, |sum, pointer| {
                    let (left, right) =
                        (&counts[pointer.from.index()], self.node_of(pointer.over).map_or(&one, |it| &counts[it]));
                    products += words(left) * words(right);
                    sum + left * right
                }),
                None => self.parts(node).iter().map(|&item| &counts[item]).sum(),
            };
            kept += words(&counts[node]);
            if products > MAX_PRODUCTS || kept > MAX_WORDS_IN_ALL || words(&counts[node]) > MAX_WORDS {
                return None;
            }
        }
        Some(counts.swap_remove(*order.last()?))
    }
}
