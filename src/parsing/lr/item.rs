//! Items, the closure of a set of them, and the lookaheads that closure passes on.

use rustc_hash::FxHashMap;

use crate::grammar::analysis::{Sets, TerminalSet, digraph};
use crate::grammar::model::{Grammar, RuleId, Symbol};

/// A → α • β.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub rule: RuleId,
    /// The length of α.
    pub dot: u32,
}

impl Item {
    /// S′ → • S.
    pub const START: Item = Item { rule: RuleId::AUGMENTED, dot: 0 };

    /// A → α •.
    pub fn completed(grammar: &Grammar, rule: RuleId) -> Item {
        Item { rule, dot: grammar.rule(rule).body.len() as u32 }
    }

    /// α.
    pub fn before(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rule(self.rule).body[..self.dot as usize]
    }

    /// β.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rule(self.rule).body[self.dot as usize..]
    }

    /// The symbol after the dot.
    #[inline]
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.rule(self.rule).body.get(self.dot as usize).copied()
    }

    /// The item with its dot one symbol further on.
    pub fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }
}

/// Computes closures. It is kept from one state to the next, so that a state costs no allocation.
pub struct Closure {
    /// For each nonterminal: whether its rules are in the set. They are added together, so one flag replaces a search.
    added: Vec<bool>,
}

impl Closure {
    pub fn new(grammar: &Grammar) -> Self {
        Self { added: vec![false; grammar.symbol_count()] }
    }

    /// For each A → α • B β in `items`, adds B → • γ for each rule of B. Each item is visited once, in
    /// the order of the list, in place of the book's repeated rounds.
    ///
    /// With `lr1`, those need a lookahead from FIRST(β a). There is none if β derives no string and begins with no
    /// terminal, and then nothing is added.
    pub fn close(&mut self, grammar: &Grammar, items: &mut Vec<Item>, lr1: Option<&Sets>) {
        let kernel = items.len();
        let mut done = 0;
        while let Some(&item) = items.get(done) {
            done += 1;
            if let Some(next) = item.next(grammar)
                && grammar.is_nonterminal(next)
                && !self.added[next.index()]
                && lr1.is_none_or(|sets| gives_lookahead(sets, item.advanced().rest(grammar)))
            {
                self.added[next.index()] = true;
                items.extend(grammar.rules_of(next).iter().map(|&rule| Item { rule, dot: 0 }));
            }
        }
        // Clear only the flags that were set: a closure is small, and a grammar may have thousands of symbols.
        items[kernel..].iter().for_each(|item| self.added[grammar.rule(item.rule).head.index()] = false);
    }
}

fn gives_lookahead(sets: &Sets, rest: &[Symbol]) -> bool {
    sets.all_nullable(rest) || sets.leading(rest).iter().any(|&symbol| !sets.first(symbol).is_empty())
}

/// The lookaheads of a closed set of items.
///
/// The book has one item for each lookahead. Here an item has a set of them, and the items that closure added for one
/// nonterminal share a set, because they always get the same lookaheads.
pub struct ItemLookaheads {
    pub sets: Vec<TerminalSet>,
    /// For each item, its place in `sets`.
    pub of_item: Vec<u32>,
}

impl ItemLookaheads {
    /// From the lookaheads of the kernel, which comes first in `items`: [A → α • B β, a] gives B's items FIRST(β a).
    pub fn new(grammar: &Grammar, first: &Sets, items: &[Item], kernel: Vec<TerminalSet>) -> Self {
        let mut of_item: Vec<u32> = (0..kernel.len() as u32).collect();
        let mut sets = kernel;
        let mut of_head = FxHashMap::default();
        let head = |item: &Item| grammar.rule(item.rule).head;
        for group in items[sets.len()..].chunk_by(|a, b| head(a) == head(b)) {
            of_head.insert(head(&group[0]), sets.len() as u32);
            of_item.extend(std::iter::repeat_n(sets.len() as u32, group.len()));
            sets.push(TerminalSet::new(grammar));
        }
        let mut inherits = Vec::new();
        for (item, &own) in items.iter().zip(&of_item) {
            let Some((next, rest)) = item.rest(grammar).split_first() else { continue };
            if grammar.is_nonterminal(*next)
                && let Some(&added) = of_head.get(next)
            {
                first.leading(rest).iter().for_each(|&symbol| sets[added as usize].union_with(first.first(symbol)));
                inherits.extend(first.all_nullable(rest).then_some((added, own)));
            }
        }
        // Where β is nullable, B inherits the lookaheads a. That can be circular, and `digraph` solves it in one sweep.
        if !inherits.is_empty() {
            digraph(&inherits, &mut sets);
        }
        Self { sets, of_item }
    }

    pub fn of(&self, item: usize) -> &TerminalSet {
        &self.sets[self.of_item[item] as usize]
    }
}
