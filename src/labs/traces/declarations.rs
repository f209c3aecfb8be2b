//! Precedence declarations that settle operator and dangling-else conflicts in the usual way.

use crate::base::{Offer, Source};
use crate::grammar::analysis::TerminalSet;
use crate::grammar::model::{Associativity, Grammar, Symbol};
use crate::grammar::notation::{self, Notation, Settings};

/// The levels of the familiar operators, from the loosest. Any other operator binds tighter than these.
const LEVELS: [(Associativity, &[&str]); 13] = [
    (Associativity::Right, &["=", ":="]),
    (Associativity::Right, &["?", ":"]),
    (Associativity::Left, &["||", "or", "∨"]),
    (Associativity::Left, &["&&", "and", "∧"]),
    (Associativity::Right, &["not", "¬"]),
    (Associativity::Left, &["|"]),
    (Associativity::Left, &["&"]),
    (Associativity::Left, &["==", "!=", "<>", "eq", "ne"]),
    (Associativity::Left, &["<", ">", "<=", ">=", "lt", "gt", "le", "ge"]),
    (Associativity::Left, &["<<", ">>"]),
    (Associativity::Left, &["+", "-", "plus", "minus", "add", "sub"]),
    (Associativity::Left, &["*", "/", "%", "×", "÷", "times", "mul", "mult", "div", "divide", "mod"]),
    (Associativity::Right, &["^", "**", "↑", "pow", "power"]),
];

fn level(grammar: &Grammar, operator: Symbol) -> usize {
    let name = grammar.name(operator).to_lowercase();
    LEVELS.iter().position(|(_, names)| names.contains(&name.as_str())).unwrap_or(LEVELS.len())
}

pub fn is_known_operator(grammar: &Grammar, operator: Symbol) -> bool {
    level(grammar, operator) < LEVELS.len()
}

/// A button that puts the declarations above `source`, and the grammar that it gives. There is none for a grammar that
/// has some already, or if the new text would not read as the same rules.
pub fn usual(
    grammar: &Grammar,
    source: &str,
    operators: &TerminalSet,
    dangling: &TerminalSet,
) -> Option<(Offer, Grammar)> {
    if grammar.terminals().any(|terminal| grammar.precedence(terminal).is_some()) {
        return None;
    }
    let read = |text: &str| notation::read(Source::new(text), Settings::default(), &mut Vec::new()).ok();
    let is_yacc = read(source)?.1 == Notation::Yacc;
    // The first line groups to the right, so that an `else` is shifted.
    let mut lines = vec![(Associativity::Right, String::new())];
    lines.extend(LEVELS.iter().map(|level| level.0).chain([Associativity::Left]).map(|it| (it, String::new())));
    for terminal in dangling.iter().chain(operators.difference(dangling)) {
        let line = &mut lines[if dangling.contains(terminal) { 0 } else { 1 + level(grammar, terminal) }].1;
        *line += &match grammar.name(terminal) {
            _ if is_yacc => format!(" {}", Source::new(source).slice(grammar.span(terminal))),
            name @ ("|" | "%") => format!(" '{name}'"),
            name => format!(" {name}"),
        };
    }
    let lines = lines.iter().filter(|(_, names)| !names.is_empty());
    let fixed = lines.map(|(kind, names)| format!("{}{names}\n", kind.directive())).collect::<String>() + source;
    let (new, _) = read(&fixed)?;
    let is_same = new.rule_count() == grammar.rule_count()
        && new.rules().all(|(id, _)| new.production(id) == grammar.production(id));
    is_same.then(|| (Offer::here("Declare the usual precedence").set("source", fixed), new))
}
