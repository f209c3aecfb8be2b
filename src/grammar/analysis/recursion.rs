//! Left recursion (A ⇒⁺ A α) and cycles (A ⇒⁺ A), also behind nullable symbols.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::component_ids;
use super::nullable;
use crate::base::Lists;
use crate::grammar::model::{Grammar, RuleId, Symbol};

/// For each symbol A, whether A ⇒⁺ A α.
pub fn left_recursive(grammar: &Grammar) -> Vec<bool> {
    Recursion::left(grammar).recursive
}

/// For each symbol A, whether A ⇒⁺ A.
pub fn cyclic(grammar: &Grammar) -> Vec<bool> {
    Recursion::cycles(grammar).recursive
}

/// One step from a rule's head to the symbol at `place` in its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub rule: RuleId,
    pub place: usize,
    pub to: Symbol,
}

/// The nonterminals that lead back to themselves, and by which rules.
pub struct Recursion {
    edges: Lists<Edge>,
    recursive: Vec<bool>,
}

impl Recursion {
    pub fn left(grammar: &Grammar) -> Self {
        Self::new(grammar, false)
    }

    pub fn cycles(grammar: &Grammar) -> Self {
        Self::new(grammar, true)
    }

    fn new(grammar: &Grammar, rest_must_be_nullable: bool) -> Self {
        let nullable = nullable(grammar);
        let is_not_nullable = |symbol: &Symbol| !nullable[symbol.index()];
        let mut edges = Vec::new();
        for (id, rule) in grammar.rules() {
            let to = rule.body.iter().position(is_not_nullable).map_or(rule.body.len(), |place| place + 1);
            let from = rule.body.iter().rposition(is_not_nullable).filter(|_| rest_must_be_nullable).unwrap_or(0);
            edges.extend((from..to).map(|place| (rule.head.index(), Edge { rule: id, place, to: rule.body[place] })));
        }
        let component = component_ids(grammar.symbol_count(), edges.iter().map(|&(head, edge)| (head, edge.to.0)));
        edges.retain(|&(head, edge)| component[head] == component[edge.to.index()]);
        let edges = Lists::grouped(grammar.symbol_count(), edges.iter().copied());
        let recursive = (0..edges.len()).map(|symbol| !edges.get(symbol).is_empty()).collect();
        Self { edges, recursive }
    }

    pub fn is_recursive(&self, symbol: Symbol) -> bool {
        self.recursive[symbol.index()]
    }

    /// Whether this rule can be the first step of a cycle back to its head.
    pub fn is_recursive_rule(&self, grammar: &Grammar, rule: RuleId) -> bool {
        self.edges.get(grammar.rule(rule).head.index()).iter().any(|edge| edge.rule == rule)
    }

    /// A shortest path from `symbol` back to itself; empty if there is none.
    pub fn shortest_cycle(&self, symbol: Symbol) -> Vec<Edge> {
        let mut reached_by: FxHashMap<Symbol, (Symbol, Edge)> = FxHashMap::default();
        let mut worklist = VecDeque::from([symbol]);
        while let Some(from) = worklist.pop_front().filter(|_| !reached_by.contains_key(&symbol)) {
            for &edge in self.edges.get(from.index()) {
                reached_by.entry(edge.to).or_insert_with(|| {
                    worklist.push_back(edge.to);
                    (from, edge)
                });
            }
        }
        let back = |&&(from, _): &&(Symbol, Edge)| reached_by.get(&from).filter(|_| from != symbol);
        let mut path: Vec<_> = std::iter::successors(reached_by.get(&symbol), back).map(|&(_, edge)| edge).collect();
        path.reverse();
        path
    }
}
