//! Left recursion (A ⇒⁺ A α) and cycles (A ⇒⁺ A), also behind nullable symbols.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::nullable;
use super::relation::components;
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
pub struct Link {
    pub rule: RuleId,
    pub place: usize,
    pub to: Symbol,
}

/// The nonterminals that lead back to themselves, and by which rules.
pub struct Recursion {
    links: Lists<Link>,
    recursive: Vec<bool>,
}

impl Recursion {
    pub fn left(grammar: &Grammar) -> Self {
        Self::new(grammar, false)
    }

    pub fn cycles(grammar: &Grammar) -> Self {
        Self::new(grammar, true)
    }

    fn new(grammar: &Grammar, rest_must_vanish: bool) -> Self {
        let nullable = nullable(grammar);
        let solid = |symbol: &Symbol| !nullable[symbol.index()];
        let mut links = Vec::new();
        for (id, rule) in grammar.rules() {
            let to = rule.body.iter().position(solid).map_or(rule.body.len(), |place| place + 1);
            let from = rule.body.iter().rposition(solid).filter(|_| rest_must_vanish).unwrap_or(0);
            links.extend((from..to).map(|place| (rule.head.0, Link { rule: id, place, to: rule.body[place] })));
        }
        let edges: Vec<_> = links.iter().map(|&(head, link)| (head, link.to.0)).collect();
        let mut component = vec![0; grammar.symbol_count()];
        components(
            &Lists::grouped(grammar.symbol_count(), edges.iter().map(|&(list, item)| (list as usize, item))),
            |members| {
                members.iter().for_each(|&member| component[member as usize] = members[0]);
            },
        );
        links.retain(|&(head, link)| component[head as usize] == component[link.to.index()]);
        let links = Lists::grouped(grammar.symbol_count(), links.iter().map(|&(list, item)| (list as usize, item)));
        let recursive = (0..links.len()).map(|symbol| !links.get(symbol).is_empty()).collect();
        Self { links, recursive }
    }

    pub fn holds_for(&self, symbol: Symbol) -> bool {
        self.recursive[symbol.index()]
    }

    /// Whether this rule can be the first step of a way back to its head.
    pub fn passes_through(&self, grammar: &Grammar, rule: RuleId) -> bool {
        self.links.get(grammar.rule(rule).head.index()).iter().any(|link| link.rule == rule)
    }

    /// A shortest way from `symbol` back to itself; empty if there is none.
    pub fn way_round(&self, symbol: Symbol) -> Vec<Link> {
        let mut reached_by: FxHashMap<Symbol, (Symbol, Link)> = FxHashMap::default();
        let mut waiting = VecDeque::from([symbol]);
        while let Some(from) = waiting.pop_front().filter(|_| !reached_by.contains_key(&symbol)) {
            for &link in self.links.get(from.index()) {
                reached_by.entry(link.to).or_insert_with(|| {
                    waiting.push_back(link.to);
                    (from, link)
                });
            }
        }
        let back = |&&(from, _): &&(Symbol, Link)| reached_by.get(&from).filter(|_| from != symbol);
        let mut way: Vec<_> = std::iter::successors(reached_by.get(&symbol), back).map(|&(_, link)| link).collect();
        way.reverse();
        way
    }
}
