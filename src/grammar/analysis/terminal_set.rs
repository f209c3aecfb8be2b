//! A set of terminals, as bits.

use fixedbitset::FixedBitSet;

use crate::grammar::model::{Grammar, Symbol};

/// It may hold `$`, and never holds ε. Members come out in the order of a table's columns.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TerminalSet(FixedBitSet);

impl TerminalSet {
    pub fn new(grammar: &Grammar) -> Self {
        Self(FixedBitSet::with_capacity(grammar.terminal_count()))
    }

    pub fn of(grammar: &Grammar, terminals: impl IntoIterator<Item = Symbol>) -> Self {
        let mut set = Self::new(grammar);
        terminals.into_iter().for_each(|terminal| set.insert(terminal));
        set
    }

    #[inline]
    pub fn insert(&mut self, terminal: Symbol) {
        self.0.insert(terminal.index());
    }

    /// False for any nonterminal.
    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.0.contains(symbol.index())
    }

    #[inline]
    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    /// Adds the members that `a` and `b` share.
    pub fn union_with_common(&mut self, a: &Self, b: &Self) {
        if a.intersects(b) {
            self.0.extend(a.0.intersection(&b.0));
        }
    }

    /// The members that `other` lacks.
    pub fn difference<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Symbol> + 'a {
        self.0.difference(&other.0).map(Symbol::new)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    pub fn intersects(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    pub fn iter(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.0.ones().map(Symbol::new)
    }
}
