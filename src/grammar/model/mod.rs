//! A grammar with interned symbols and numbered rules.
//!
//! Symbols are numbered in the order of a parsing table's columns: the terminals, then `$`, then the nonterminals in
//! the order of their first rules, and last the augmented start symbol S′. Rule 0 is S′ → S, and the rules that were
//! written count from 1. A [`Builder`] is the only way to make a grammar.

mod builder;
#[cfg(test)]
mod tests;

pub use builder::{Builder, Draft};

use crate::base::{Span, index_type};

index_type! {
    /// A terminal or a nonterminal. A terminal's number is also its place in a bit set of terminals.
    Symbol
}

index_type! {
    /// A rule's number.
    RuleId
}

impl RuleId {
    /// S′ → S.
    pub const AUGMENTED: RuleId = RuleId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `%left`
    Left,
    /// `%right`
    Right,
    /// `%nonassoc`: two such operators in a row are an error.
    Nonassoc,
    /// `%precedence`: a level alone, which settles nothing between equals.
    Unspecified,
}

impl Associativity {
    pub fn directive(self) -> &'static str {
        match self {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// The declaration's number, from 1. A later one binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

/// head → body.
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Symbol,
    /// Empty for ε.
    pub body: Vec<Symbol>,
    /// The alternative, as it stands in the source.
    pub span: Span,
    /// Where each symbol of the body stands.
    pub body_spans: Vec<Span>,
    /// That of the `%prec` token, or else of the body's last terminal.
    pub precedence: Option<Precedence>,
    /// The name after `%prec`, which need not be a symbol of the grammar.
    pub prec_name: Option<String>,
}

#[derive(Clone, Debug)]
struct SymbolInfo {
    name: String,
    spellings: Vec<String>,
    span: Span,
    precedence: Option<Precedence>,
    rules: Vec<RuleId>,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    symbols: Vec<SymbolInfo>,
    terminal_count: usize,
    rules: Vec<Rule>,
    start: Symbol,
    error: Option<Symbol>,
    came_augmented: bool,
    drafts: Vec<Option<Symbol>>,
}

impl Grammar {
    /// The number of symbols, with `$` and S′: the length of a table indexed by [`Symbol`].
    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// The number of terminals, with `$`: the size of a bit set of terminals.
    pub fn terminal_count(&self) -> usize {
        self.terminal_count
    }

    /// The number of rules, with rule 0: the length of a table indexed by [`RuleId`].
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// The terminals, without `$`.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Symbol> + DoubleEndedIterator + Clone + use<> {
        (0..self.end().0).map(Symbol)
    }

    /// The terminals and then `$`: all that a parser can see next.
    pub fn lookaheads(&self) -> impl ExactSizeIterator<Item = Symbol> + DoubleEndedIterator + Clone + use<> {
        (0..self.end().0 + 1).map(Symbol)
    }

    /// The nonterminals, without S′.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = Symbol> + DoubleEndedIterator + Clone + use<> {
        (self.end().0 + 1..self.augmented_start().0).map(Symbol)
    }

    /// Whether `symbol` is a terminal or `$`.
    #[inline]
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        symbol.index() < self.terminal_count
    }

    #[inline]
    pub fn is_nonterminal(&self, symbol: Symbol) -> bool {
        !self.is_terminal(symbol)
    }

    /// The end marker `$`, which stands in no rule.
    pub fn end(&self) -> Symbol {
        Symbol::new(self.terminal_count - 1)
    }

    pub fn start(&self) -> Symbol {
        self.start
    }

    /// S′, the head of rule 0.
    pub fn augmented_start(&self) -> Symbol {
        Symbol::new(self.symbols.len() - 1)
    }

    /// Whether rule 0 was written in the source, as a first rule like `E' -> E`.
    pub fn came_augmented(&self) -> bool {
        self.came_augmented
    }

    /// Yacc's `error` token, if the grammar has it.
    pub fn error_token(&self) -> Option<Symbol> {
        self.error
    }

    /// The name that is shown, which no other symbol has.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.index()].name
    }

    /// The ways to write a terminal in an input string: its text without quotes, then its aliases. `$` has none.
    pub fn spellings(&self, terminal: Symbol) -> &[String] {
        &self.symbols[terminal.index()].spellings
    }

    /// The symbol with this [`name`](Self::name), by a linear search.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.symbols.iter().position(|symbol| symbol.name == name).map(Symbol::new)
    }

    /// What a builder's draft became; nothing, for a terminal that was dropped as unused.
    pub fn symbol_of(&self, draft: Draft) -> Option<Symbol> {
        self.drafts.get(draft.index()).copied().flatten()
    }

    /// Where a nonterminal is first defined, or a terminal first named.
    pub fn span(&self, symbol: Symbol) -> Span {
        self.symbols[symbol.index()].span
    }

    pub fn precedence(&self, terminal: Symbol) -> Option<Precedence> {
        self.symbols[terminal.index()].precedence
    }

    #[inline]
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The rules from 1 on.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (RuleId, &Rule)> + Clone {
        self.augmented_rules().skip(1)
    }

    /// The rules from 0 on.
    pub fn augmented_rules(&self) -> impl ExactSizeIterator<Item = (RuleId, &Rule)> + Clone {
        self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule))
    }

    /// The rules with this head, in source order. A terminal has none.
    #[inline]
    pub fn rules_of(&self, head: Symbol) -> &[RuleId] {
        &self.symbols[head.index()].rules
    }

    /// `E + T`, or `ε`.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// `E -> E + T`, as facts write it.
    pub fn production(&self, id: RuleId) -> String {
        let rule = self.rule(id);
        format!("{} -> {}", self.name(rule.head), self.spell(&rule.body))
    }
}

#[cfg(test)]
impl Grammar {
    /// A grammar for a test: lines (or `;`-separated parts) like `E -> E + T | ε` with blanks between all symbols,
    /// after any like `%left + -`. An alternative may end in `%prec name`.
    pub fn of(text: &str) -> Grammar {
        tests::from_text(text)
    }

    /// A small random grammar over `S A B C` and `a b c`, with ε-rules, cycles and useless symbols now and then.
    pub fn random(rng: &mut fastrand::Rng) -> Grammar {
        tests::random(rng)
    }

    /// An endless series of such grammars.
    pub fn samples(seed: u64) -> impl Iterator<Item = Grammar> {
        let mut rng = fastrand::Rng::with_seed(seed);
        std::iter::repeat_with(move || Grammar::random(&mut rng))
    }
}
