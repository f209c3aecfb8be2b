//! The ways in which a student may write a grammar's terminals, bodies, rules and items.

use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::lr::Item;
use crate::practice::vocabulary::{Part, Vocabulary, arrow, name, word};

const EPSILON: [&str; 10] = ["ε", "epsilon", "eps", "lambda", "null", "nil", "e", "#", "^", "@"];

/// The spellings of ε that are not symbols of the grammar.
fn epsilon(grammar: &Grammar) -> Vec<&'static str> {
    EPSILON.into_iter().filter(|it| grammar.find(it).is_none()).collect()
}

/// The terminals and `$` by their numbers, and ε as the number after them.
pub fn members(grammar: &Grammar) -> Vocabulary {
    let mut vocabulary = Vocabulary::new();
    grammar.lookaheads().for_each(|terminal| vocabulary.add([name(grammar.name(terminal))], terminal.index()));
    for terminal in grammar.lookaheads() {
        let quoted = ['\'', '"'].map(|quote| format!("{quote}{}{quote}", grammar.name(terminal)));
        quoted.iter().chain(grammar.spellings(terminal)).for_each(|it| vocabulary.add([name(it)], terminal.index()));
    }
    vocabulary.add([word("⊣|eof")], grammar.end().index());
    vocabulary.add([Part::Word(epsilon(grammar))], grammar.terminal_count());
    vocabulary
}

pub fn member_name(grammar: &Grammar, member: usize) -> String {
    if member == grammar.terminal_count() { "ε" } else { grammar.name(Symbol::new(member)) }.to_owned()
}

/// A rule that is written twice can only be typed as one.
pub fn first_alike(grammar: &Grammar, id: RuleId) -> RuleId {
    let rule = grammar.rule(id);
    grammar.rules_of(rule.head).iter().copied().find(|&other| grammar.rule(other).body == rule.body).unwrap_or(id)
}

fn head(grammar: &Grammar, rule: RuleId) -> Part {
    name(grammar.name(grammar.rule(rule).head))
}

pub fn body(grammar: &Grammar, rule: RuleId) -> Part {
    match &grammar.rule(rule).body[..] {
        [] => Part::Word(epsilon(grammar)),
        body => name(grammar.spell(body)),
    }
}

/// A whole rule, after one of the words in `lead`.
pub fn rule(lead: &'static str, grammar: &Grammar, rule: RuleId) -> [Part; 4] {
    [word(lead), head(grammar, rule), arrow(), body(grammar, rule)]
}

/// The item of an empty rule may have its ε on either side of the dot.
pub fn item(grammar: &Grammar, item: Item) -> [Part; 5] {
    let side = |symbols: &[Symbol]| match symbols {
        _ if grammar.rule(item.rule).body.is_empty() => Part::Word([vec![""], epsilon(grammar)].concat()),
        [] => word(""),
        _ => name(grammar.spell(symbols)),
    };
    [head(grammar, item.rule), arrow(), side(item.before(grammar)), word("•|."), side(item.rest(grammar))]
}
