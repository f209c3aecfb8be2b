//! Symbols and rules as text, with the ids that light them in every view.

use rustc_hash::FxHashMap;

use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::report::{Kind, Style, Text, text};

/// A longer string of symbols is cut short with `…`.
const SYMBOLS_SHOWN: usize = 80;

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Text {
    let style = if grammar.is_terminal(symbol) { Style::Terminal } else { Style::Nonterminal };
    style.of(grammar.name(symbol)).id(Kind::Symbol.id(symbol.index()))
}

/// `E + T`, or `ε`.
pub fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> Text {
    string(symbols, |it| symbol(grammar, it))
}

/// The same, with each symbol as `show` has it.
pub fn string(string: &[Symbol], show: impl Fn(Symbol) -> Text) -> Text {
    if string.is_empty() { "ε".into() } else { abridged(string.len(), SYMBOLS_SHOWN, " ", &|at| show(string[at])) }
}

/// The first `max` of `length` parts, and then `…` if there are more.
#[inline(never)]
pub fn abridged(length: usize, max: usize, separator: &str, part: &dyn Fn(usize) -> Text) -> Text {
    Text::join((0..length.min(max + 1)).map(|at| if at < max { part(at) } else { "…".into() }), separator)
}

/// ` → `, which stands for the rule when it is pointed at.
fn arrow(id: RuleId) -> Text {
    text![" ", Text::from("→").id(Kind::Rule.id(id.index())), " "]
}

/// `E → E + T`.
pub fn rule(grammar: &Grammar, id: RuleId) -> Text {
    let rule = grammar.rule(id);
    text![symbol(grammar, rule.head), arrow(id), symbols(grammar, &rule.body)]
}

/// `E → E • + T`.
pub fn dotted(grammar: &Grammar, id: RuleId, dot: usize) -> Text {
    let rule = grammar.rule(id);
    let (seen, rest) = rule.body.split_at(dot);
    let part = |string: &[Symbol]| (!string.is_empty()).then(|| symbols(grammar, string));
    text![
        symbol(grammar, rule.head),
        arrow(id),
        Text::join(part(seen).into_iter().chain(["•".into()]).chain(part(rest)), " ")
    ]
}

/// Ids for the symbols of grammars that were made from the one that was read. A name has the same id in them all.
pub struct SymbolIds {
    numbers: FxHashMap<String, usize>,
}

impl SymbolIds {
    pub fn new<'a>(read: &'a Grammar, further: impl Iterator<Item = &'a str>) -> Self {
        let mut numbers = FxHashMap::default();
        let own = read.lookaheads().chain(read.nonterminals()).map(|symbol| read.name(symbol));
        for name in own.chain(further) {
            let next = numbers.len();
            numbers.entry(name.to_owned()).or_insert(next);
        }
        Self { numbers }
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub fn symbol(&self, name: &str, is_terminal: bool) -> Text {
        let text = if is_terminal { Style::Terminal } else { Style::Nonterminal }.of(name);
        self.number(name).into_iter().fold(text, |text, number| text.id(Kind::Symbol.id(number)))
    }

    pub fn of(&self, grammar: &Grammar, symbol: Symbol) -> Text {
        self.symbol(grammar.name(symbol), grammar.is_terminal(symbol))
    }

    pub fn rule(&self, grammar: &Grammar, id: RuleId) -> Text {
        let rule = grammar.rule(id);
        text![self.of(grammar, rule.head), " → ", string(&rule.body, |it| self.of(grammar, it))]
    }
}
