//! Nullable, FIRST and FOLLOW, over all the rules as written.

use super::{TerminalSet, digraph, nullable};
use crate::grammar::model::{Grammar, Rule, Symbol};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sets {
    pub(super) nullable: Vec<bool>,
    pub(super) first: Vec<TerminalSet>,
    pub(super) follow: Vec<TerminalSet>,
    none: TerminalSet,
}

impl Sets {
    pub fn of(grammar: &Grammar) -> Self {
        let mut sets = Self { nullable: nullable(grammar), ..Self::initial(grammar) };
        sets.find_first(grammar);
        sets.find_follow(grammar);
        sets
    }

    /// Nothing is nullable, FIRST(a) = {a} for each terminal, and every other set is empty.
    pub(super) fn initial(grammar: &Grammar) -> Self {
        let none = TerminalSet::new(grammar);
        let follow = vec![none.clone(); grammar.symbol_count()];
        let mut first = follow.clone();
        grammar.lookaheads().for_each(|terminal| first[terminal.index()].insert(terminal));
        Self { nullable: vec![false; grammar.symbol_count()], first, follow, none }
    }

    /// For A → α X β with α nullable, FIRST(A) includes FIRST(X).
    fn find_first(&mut self, grammar: &Grammar) {
        let mut includes = Vec::new();
        for (_, rule) in grammar.augmented_rules() {
            includes.extend(self.leading(&rule.body).iter().map(|symbol| (rule.head.0, symbol.0)));
        }
        digraph(&includes, &mut self.first);
    }

    /// For A → α B β, FOLLOW(B) includes FIRST(β), and FOLLOW(A) too if β is nullable.
    fn find_follow(&mut self, grammar: &Grammar) {
        self.follow[grammar.augmented_start().index()].insert(grammar.end());
        let mut includes = Vec::new();
        let mut first_of_rest = self.none.clone();
        for (_, rule) in grammar.augmented_rules() {
            first_of_rest.clear();
            let mut rest_is_nullable = true;
            for &symbol in rule.body.iter().rev() {
                if grammar.is_nonterminal(symbol) {
                    self.follow[symbol.index()].union_with(&first_of_rest);
                    includes.extend(rest_is_nullable.then_some((symbol.0, rule.head.0)));
                }
                if !self.nullable(symbol) {
                    first_of_rest.clear();
                    rest_is_nullable = false;
                }
                first_of_rest.union_with(self.first(symbol));
            }
        }
        digraph(&includes, &mut self.follow);
    }

    #[inline]
    pub fn nullable(&self, symbol: Symbol) -> bool {
        self.nullable[symbol.index()]
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.nullable(symbol))
    }

    /// FIRST(symbol) without ε. That of a terminal is the terminal itself.
    pub fn first(&self, symbol: Symbol) -> &TerminalSet {
        &self.first[symbol.index()]
    }

    pub fn follow(&self, nonterminal: Symbol) -> &TerminalSet {
        &self.follow[nonterminal.index()]
    }

    /// The symbols that can come first: all up to and including the first one that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.nullable(symbol)).map_or(symbols, |last| &symbols[..=last])
    }

    /// FIRST(symbols) without ε, and whether ε belongs to it.
    pub fn first_of(&self, symbols: &[Symbol]) -> (TerminalSet, bool) {
        let mut first = self.none.clone();
        self.leading(symbols).iter().for_each(|&symbol| first.union_with(self.first(symbol)));
        (first, self.all_nullable(symbols))
    }

    /// The lookaheads on which an LL(1) parser chooses A → α: FIRST(α), and FOLLOW(A) too if α is nullable.
    pub fn predict(&self, rule: &Rule) -> TerminalSet {
        let (mut lookaheads, is_nullable) = self.first_of(&rule.body);
        if is_nullable {
            lookaheads.union_with(self.follow(rule.head));
        }
        lookaheads
    }

    /// Whether `terminal` is in FIRST(symbols).
    pub fn can_begin(&self, symbols: &[Symbol], terminal: Symbol) -> bool {
        self.leading(symbols).iter().any(|&symbol| self.first(symbol).contains(terminal))
    }
}
