//! Facts that are keyed by a grammar's symbols.

use serde_json::{Map, Value};

use crate::grammar::model::{Grammar, Symbol};

type Fact<'a> = &'a dyn Fn(Symbol) -> Option<Value>;

/// An object with a member for each terminal that has a `fact`, `$` among them.
pub fn by_terminal(grammar: &Grammar, fact: Fact) -> Value {
    by_name(grammar, &mut grammar.lookaheads(), fact)
}

pub fn by_nonterminal(grammar: &Grammar, fact: Fact) -> Value {
    by_name(grammar, &mut grammar.nonterminals(), fact)
}

fn by_name(grammar: &Grammar, symbols: &mut dyn Iterator<Item = Symbol>, fact: Fact) -> Value {
    let mut object = Map::new();
    for symbol in symbols {
        if let Some(value) = fact(symbol) {
            object.insert(grammar.name(symbol).to_owned(), value);
        }
    }
    object.into()
}

/// A set, which facts write as a sorted array.
pub fn name_set(mut names: Vec<&str>) -> Value {
    names.sort();
    names.into()
}
