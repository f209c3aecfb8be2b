//! The product construction, which runs two DFAs over one alphabet side by side.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::subset::{CELLS, STATES};
use super::{Dfa, StateId, Tag};
use crate::base::Diagnostic;

/// A state of each DFA. None is its dead state.
pub type Pair = [Option<StateId>; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Intersection,
    /// In the first and not in the second.
    Difference,
    /// Not in the first, whatever the second does.
    Complement,
    /// In just one of the two.
    Disagreement,
}

impl Operation {
    pub fn accepts(self, [first, second]: [bool; 2]) -> bool {
        match self {
            Operation::Union => first || second,
            Operation::Intersection => first && second,
            Operation::Difference => first && !second,
            Operation::Complement => !first,
            Operation::Disagreement => first != second,
        }
    }
}

/// The pairs that can be reached, in breadth-first order. The pair of dead states is there only if it accepts.
pub struct Product {
    pub pairs: IndexSet<Pair, FxBuildHasher>,
    /// For each pair, the pair and the column that first led to it.
    found_from: Vec<Option<(StateId, usize)>>,
    /// A row for each pair that has been worked on.
    pub dfa: Dfa,
}

pub fn construct(dfas: [&Dfa; 2], operation: Operation) -> Result<Product, Diagnostic> {
    let mut product = Product::begin(dfas, operation);
    while product.add_row(dfas, operation)?.is_some() {}
    Ok(product)
}

/// The product as far as the first pair in which just one state accepts, and that pair. Breadth-first order with
/// ascending columns makes the path to it the shortest such string, and the least of those.
pub fn first_disagreement(dfas: [&Dfa; 2]) -> Result<(Product, Option<StateId>), Diagnostic> {
    let mut product = Product::begin(dfas, Operation::Disagreement);
    while let Some(state) = product.add_row(dfas, Operation::Disagreement)? {
        if product.dfa.is_accepting(state) {
            return Ok((product, Some(state)));
        }
    }
    Ok((product, None))
}

pub fn acceptance(dfas: [&Dfa; 2], pair: Pair) -> [bool; 2] {
    [0, 1].map(|side| pair[side].is_some_and(|state| dfas[side].is_accepting(state)))
}

impl Product {
    fn begin(dfas: [&Dfa; 2], operation: Operation) -> Self {
        let start = [Some(StateId(0)), Some(StateId(0)).filter(|_| operation != Operation::Complement)];
        let mut dfa = Dfa::new(dfas[0].alphabet.clone());
        dfa.starts.push(StateId(0));
        Self { pairs: IndexSet::from_iter([start]), found_from: vec![None], dfa }
    }

    /// Works on the next pair, if one is waiting.
    fn add_row(&mut self, dfas: [&Dfa; 2], operation: Operation) -> Result<Option<StateId>, Diagnostic> {
        let state = StateId::new(self.dfa.len());
        let Some(&pair) = self.pairs.get_index(state.index()) else { return Ok(None) };
        let targets = self.dfa.columns().map(|column| {
            let next = [0, 1].map(|side| dfas[side].next(pair[side]?, column));
            if next == [None, None] && !operation.accepts([false, false]) {
                return None;
            }
            let (index, is_new) = self.pairs.insert_full(next);
            self.found_from.extend(is_new.then_some(Some((state, column))));
            Some(StateId::new(index))
        });
        self.dfa.push(if operation.accepts(acceptance(dfas, pair)) { &[Tag(0)] } else { &[] }, targets);
        STATES.check(self.pairs.len())?;
        CELLS.check(self.dfa.len() * self.dfa.alphabet.len())?;
        Ok(Some(state))
    }

    /// The first string that leads to a pair.
    pub fn path_to(&self, state: StateId) -> Vec<u32> {
        let moves = std::iter::successors(self.found_from[state.index()], |(from, _)| self.found_from[from.index()]);
        let mut symbols: Vec<_> = moves.map(|(_, column)| self.dfa.alphabet.class(column).least()).collect();
        symbols.reverse();
        symbols
    }
}
