//! Operator-precedence parsing (Floyd, "Syntactic analysis and operator precedence", 1963; Aho and Ullman, Principles
//! of Compiler Design, section 5.3).

mod ends;
mod functions;
mod parse;
mod relations;
#[cfg(test)]
mod tests;

pub use ends::{End, Ends, Member};
pub use functions::{Functions, Side};
pub use parse::{Entry, Move, Parser, Run};
pub use relations::{Because, Relation, RelationEntry, Relations};

use crate::base::{Diagnostic, Limit};
use crate::grammar::model::{Builder, Draft, Grammar, RuleId, Symbol};

const TERMINALS: Limit =
    Limit { max: 300, unit: "terminals in an operator grammar", help: "Try a part of the grammar." };
const NONTERMINALS: Limit =
    Limit { max: 1_000, unit: "nonterminals in an operator grammar", help: "Try a part of the grammar." };

/// Why a rule cannot be in an operator grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    Empty,
    /// The symbols at this place and the next are both nonterminals.
    Adjacent(usize),
}

/// The rules that keep the grammar from being an operator grammar.
pub fn violations(grammar: &Grammar) -> impl Iterator<Item = (RuleId, Violation)> {
    grammar.rules().filter_map(|(id, rule)| {
        let adjacent = rule.body.windows(2).position(|pair| pair.iter().all(|&it| grammar.is_nonterminal(it)));
        Some((id, rule.body.is_empty().then_some(Violation::Empty).or(adjacent.map(Violation::Adjacent))?))
    })
}

/// The textbook's fix for `E → E A E` with `A → + | *`: `E → E + E | E * E`. None unless it gives an operator grammar.
pub fn with_operators_substituted(grammar: &Grammar) -> Option<Grammar> {
    const RULES: usize = 500;
    let bodies = |head: Symbol| grammar.rules_of(head).iter().map(|&rule| &grammar.rule(rule).body);
    let is_terminal = |body: &Vec<Symbol>| matches!(body[..], [only] if grammar.is_terminal(only));
    let is_operator: Vec<bool> =
        (0..grammar.symbol_count()).map(|it| bodies(Symbol::new(it)).all(is_terminal)).collect();
    let mut rules = Vec::new();
    for (_, rule) in grammar.rules() {
        let mut variants = vec![rule.body.clone()];
        for (at, &symbol) in rule.body.iter().enumerate().filter(|&(_, &it)| grammar.is_nonterminal(it)) {
            let near = rule.body.iter().take(at + 2).skip(at.saturating_sub(1));
            if is_operator[symbol.index()] && near.filter(|&&it| grammar.is_nonterminal(it)).count() > 1 {
                let with = |old: &Vec<Symbol>, operator: &[Symbol]| [&old[..at], operator, &old[at + 1..]].concat();
                let all = variants.iter().flat_map(|old| bodies(symbol).map(move |it| with(old, it)));
                variants = all.take(RULES + 1).collect();
            }
        }
        rules.extend(variants.into_iter().map(|body| (rule.head, body)));
        if rules.len() > RULES || rule.body.len() > RULES {
            return None;
        }
    }
    let is_needed = |head: Symbol| head == grammar.start() || rules.iter().any(|(_, body)| body.contains(&head));
    let mut builder = Builder::with_symbols_of(grammar);
    for (head, body) in rules.iter().filter(|&&(head, _)| !is_operator[head.index()] || is_needed(head)) {
        builder.generated_rule(Draft(head.0), body.iter().map(|symbol| Draft(symbol.0)));
    }
    builder.finish().ok().filter(|fixed| violations(fixed).next().is_none())
}

pub fn check_size(grammar: &Grammar) -> Result<(), Diagnostic> {
    TERMINALS.check(grammar.terminals().len())?;
    NONTERMINALS.check(grammar.nonterminals().len())
}
