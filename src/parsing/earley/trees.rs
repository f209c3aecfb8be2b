//! Takes parse trees out of a chart.
//!
//! A tree is a list of choices: which rule derives a phrase, and which back pointer of an item to follow. The first
//! choice always leads to older items, so it gives a finite tree even in a cyclic grammar. Trees are listed by counting
//! through the choices like an odometer.

use super::chart::{Chart, Child, ItemId, PhraseId};
use crate::grammar::model::{Grammar, RuleId};
use crate::parsing::tree::{NodeId, ParseTree};

/// A few ε-rules can make even the smallest tree huge.
const MAX_NODES: usize = 1_000_000;

/// For each place with several options: the one taken, and how many there are.
#[derive(Default)]
struct Choices {
    made: Vec<(usize, usize)>,
    read: usize,
}

impl Choices {
    fn among(&mut self, options: usize) -> usize {
        if options < 2 {
            return 0;
        }
        if self.read == self.made.len() {
            self.made.push((0, options));
        }
        self.read += 1;
        self.made[self.read - 1].0
    }

    /// Moves on to the next tree; false if there is none.
    fn advance(&mut self) -> bool {
        while self.made.pop_if(|(taken, options)| *taken + 1 == *options).is_some() {}
        self.read = 0;
        self.made.last_mut().map(|(taken, _)| *taken += 1).is_some()
    }
}

impl Chart {
    /// The trees, all different. The list stops early at one that is too large.
    pub fn trees(&self, grammar: &Grammar) -> impl Iterator<Item = ParseTree> {
        let (mut choices, mut has_more) = (Choices::default(), true);
        std::iter::from_fn(move || {
            let root = self.root.filter(|_| has_more)?;
            let tree = self.build_forest(grammar, &[root], &mut choices)?;
            has_more = choices.advance();
            Some(tree)
        })
    }

    /// Of a rejected input: the trees that a bottom-up parser has on its stack when it comes to the error.
    pub fn forest_at_error(&self, grammar: &Grammar) -> Option<ParseTree> {
        let is_open = |&id: &ItemId| {
            let item = self.item(id);
            item.rule == RuleId::AUGMENTED || (1..grammar.rule(item.rule).body.len()).contains(&(item.dot as usize))
        };
        let last_set = self.set(self.sets() - 1).map(ItemId::new);
        let top = last_set.filter(is_open).min_by_key(|&id| self.item(id).origin)?;
        let mut items: Vec<_> = std::iter::successors(Some(top), |&id| self.predictor(grammar, id)).collect();
        items.reverse();
        self.build_forest(grammar, &items, &mut Choices::default())
    }

    /// The forest whose roots are the symbols before the dots of `items`.
    fn build_forest(&self, grammar: &Grammar, items: &[ItemId], choices: &mut Choices) -> Option<ParseTree> {
        let (mut tree, mut unexpanded) = (ParseTree::default(), Vec::new());
        for &item in items {
            let roots = self.children(grammar, item, choices, &mut tree, &mut unexpanded);
            tree.roots.extend(roots);
        }
        while let Some((node, phrase)) = unexpanded.pop() {
            let options = &self.phrases[phrase.index()];
            let item = options[choices.among(options.len())];
            let children = self.children(grammar, item, choices, &mut tree, &mut unexpanded);
            let node = &mut tree.nodes[node.index()];
            (node.rule, node.children) = (Some(self.item(item).rule), children);
            if tree.nodes.len() > MAX_NODES {
                return None;
            }
        }
        Some(tree)
    }

    /// Makes a node for each symbol before the item's dot.
    fn children(
        &self,
        grammar: &Grammar,
        mut id: ItemId,
        choices: &mut Choices,
        tree: &mut ParseTree,
        unexpanded: &mut Vec<(NodeId, PhraseId)>,
    ) -> Vec<NodeId> {
        let mut children = Vec::new();
        loop {
            let item = self.item(id);
            let Some(pointer) = item.back_pointers().nth(choices.among(1 + item.more_pointers.len())) else { break };
            let symbol = grammar.rule(item.rule).body[item.dot as usize - 1];
            children.push(match pointer.over {
                Child::Token(token) => tree.leaf(symbol, Some(token as usize)),
                Child::Phrase(phrase) => unexpanded.push_mut((tree.leaf(symbol, None), phrase)).0,
            });
            id = pointer.from;
        }
        children.reverse();
        children
    }
}
