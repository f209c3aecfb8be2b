//! The Cocke–Younger–Kasami table, for a grammar in Chomsky normal form.

use fixedbitset::FixedBitSet;

use crate::base::{Diagnostic, Limit};
use crate::grammar::model::{Grammar, RuleId, Symbol};

const TOKENS: Limit = Limit { max: 100, unit: "tokens in a CYK table", help: "Try a shorter string." };
const WORK: Limit = Limit { max: 100_000_000, unit: "rule trials in a CYK table", help: "Try a shorter string." };
const ENTRIES: Limit = Limit { max: 2_000_000, unit: "entries in a CYK table", help: "Try a shorter string." };

/// A nonterminal in a cell, and the first reason for it.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub rule: RuleId,
    /// For A → B C: how many tokens B derives.
    pub split: u32,
}

pub struct Table {
    /// `cells[length - 1][start]` has the nonterminals that derive `length` tokens from `start`, in the rules' order.
    cells: Vec<Vec<Vec<Entry>>>,
}

/// Whether each rule is A → B C or A → a, or else is S → ε with S in no body.
pub fn is_normal(grammar: &Grammar) -> bool {
    let start = grammar.start();
    let start_recurs = grammar.rules().any(|(_, rule)| rule.body.contains(&start));
    grammar.rules().all(|(_, rule)| match rule.body[..] {
        [] => rule.head == start && !start_recurs,
        [only] => grammar.is_terminal(only),
        [left, right] => grammar.is_nonterminal(left) && grammar.is_nonterminal(right),
        _ => false,
    })
}

impl Table {
    pub fn fill(grammar: &Grammar, tokens: &[Option<Symbol>]) -> Result<Self, Diagnostic> {
        TOKENS.check(tokens.len())?;
        WORK.check((tokens.len().pow(3) / 6).saturating_mul(grammar.rule_count()))?;
        let (mut cells, mut sets, mut entries) = (Vec::new(), Vec::<Vec<FixedBitSet>>::new(), 0);
        for length in 1..=tokens.len() {
            let row = (0..=tokens.len() - length).map(|start| {
                let derives =
                    |symbol: Symbol, start: usize, length: usize| sets[length - 1][start].contains(symbol.index());
                let (mut cell, mut set) = (Vec::new(), FixedBitSet::with_capacity(grammar.symbol_count()));
                for (id, rule) in grammar.rules() {
                    let split = match rule.body[..] {
                        [terminal] => (length == 1 && tokens[start] == Some(terminal)).then_some(0),
                        [b, c] => (1..length).find(|&at| derives(b, start, at) && derives(c, start + at, length - at)),
                        _ => None,
                    };
                    let split = split.filter(|_| !set.put(rule.head.index()));
                    cell.extend(split.map(|split| Entry { rule: id, split: split as u32 }));
                }
                (cell, set)
            });
            let (cell_row, set_row): (Vec<Vec<Entry>>, Vec<_>) = row.unzip();
            entries += cell_row.iter().map(Vec::len).sum::<usize>();
            ENTRIES.check(entries)?;
            cells.push(cell_row);
            sets.push(set_row);
        }
        Ok(Self { cells })
    }

    pub fn cell(&self, start: usize, length: usize) -> Option<&[Entry]> {
        Some(self.cells.get(length.checked_sub(1)?)?.get(start)?)
    }

    pub fn accepts(&self, grammar: &Grammar) -> bool {
        match self.cell(0, self.cells.len()) {
            Some(top) => top.iter().any(|entry| grammar.rule(entry.rule).head == grammar.start()),
            None => grammar.rules_of(grammar.start()).iter().any(|&rule| grammar.rule(rule).body.is_empty()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::transform::{Transform, apply};
    use crate::parsing::earley::tests::{labelled_strings, tokens};

    /// Hopcroft, Motwani and Ullman, example 7.34.
    #[test]
    fn the_textbook_table() {
        let grammar = Grammar::of("S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a");
        let table = Table::fill(&grammar, &tokens(&grammar, "b a a b a")).unwrap();
        let cell =
            |cell: &Vec<Entry>| cell.iter().map(|it| grammar.name(grammar.rule(it.rule).head)).collect::<String>();
        let rows: Vec<_> = table.cells.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(",")).collect();
        assert_eq!(rows, ["B,AC,AC,B,AC", "SA,B,SC,SA", ",B,B", ",SAC", "SAC"]);
    }

    #[test]
    fn it_agrees_with_brute_force() {
        for grammar in Grammar::samples(4).take(150) {
            let Ok(done) = apply(&grammar, &[Transform::Cnf]) else { continue };
            assert!(is_normal(&done.result));
            for (tokens, is_sentence) in labelled_strings(&grammar, 4) {
                let tokens: Vec<_> = tokens.iter().map(|it| done.result.find(grammar.name(it.unwrap()))).collect();
                assert_eq!(Table::fill(&done.result, &tokens).unwrap().accepts(&done.result), is_sentence);
            }
        }
    }
}
