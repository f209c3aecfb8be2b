//! The shortest string of terminals that each symbol derives.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::occurrences;
use crate::grammar::model::{Grammar, RuleId, Symbol};

/// The terminals in a string, and then the nodes in its tree. Both stop growing at `u32::MAX`.
type Size = (u32, u32);

pub struct ShortestStrings {
    best: Vec<Option<(Size, Option<RuleId>)>>,
}

impl ShortestStrings {
    /// Knuth, "A generalization of Dijkstra's algorithm" (1977): settle the symbols in order of size.
    pub fn of(grammar: &Grammar) -> Self {
        let occurrences = occurrences(grammar);
        let mut best = vec![None; grammar.symbol_count()];
        let mut rules: Vec<(usize, Size)> = grammar.augmented_rules().map(|(_, it)| (it.body.len(), (0, 1))).collect();
        let mut queue: BinaryHeap<_> = grammar.lookaheads().map(|terminal| Reverse(((1, 1), None, terminal))).collect();
        let empty_rules = grammar.rules().filter(|(_, rule)| rule.body.is_empty());
        queue.extend(empty_rules.map(|(id, rule)| Reverse(((0, 1), Some(id), rule.head))));
        while let Some(Reverse((size, by, symbol))) = queue.pop() {
            if best[symbol.index()].is_some() {
                continue;
            }
            best[symbol.index()] = Some((size, by));
            for &(rule, _) in occurrences.get(symbol.index()) {
                let (unsettled, sum) = &mut rules[rule.index()];
                *sum = (sum.0.saturating_add(size.0), sum.1.saturating_add(size.1));
                *unsettled -= 1;
                if *unsettled == 0 {
                    queue.push(Reverse((*sum, Some(rule), grammar.rule(rule).head)));
                }
            }
        }
        Self { best }
    }

    /// The length of the shortest string; none for an unproductive symbol.
    pub fn length(&self, symbol: Symbol) -> Option<usize> {
        self.best[symbol.index()].map(|((length, _), _)| length as usize)
    }

    /// The number of nodes in that string's tree, which can be huge even for ε.
    pub fn nodes(&self, symbol: Symbol) -> Option<usize> {
        self.best[symbol.index()].map(|((_, nodes), _)| nodes as usize)
    }

    /// The rule at the top of that tree. Following these rules always comes to an end.
    pub fn rule(&self, nonterminal: Symbol) -> Option<RuleId> {
        self.best[nonterminal.index()]?.1
    }
}
