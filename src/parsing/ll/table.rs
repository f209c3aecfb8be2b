//! The table M[A, a], kept as the set of columns in which each rule stands.

use crate::grammar::analysis::{Sets, TerminalSet};
use crate::grammar::model::{Grammar, RuleId, Symbol};

pub struct Table {
    width: usize,
    /// For each rule.
    columns: Vec<TerminalSet>,
    /// For each nonterminal: its rules.
    rows: Vec<Vec<RuleId>>,
    /// For each nonterminal: the columns that hold more than one rule.
    conflicting: Vec<TerminalSet>,
}

impl Table {
    /// A → α goes into M[A, a] for each a in FIRST(α), and, if α is nullable, for each a in FOLLOW(A).
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let mut filled = vec![TerminalSet::new(grammar); grammar.symbol_count()];
        let mut table = Self {
            width: grammar.terminal_count(),
            columns: Vec::new(),
            rows: vec![Vec::new(); filled.len()],
            conflicting: filled.clone(),
        };
        for (id, rule) in grammar.augmented_rules() {
            let (row, columns) = (rule.head.index(), sets.predict(rule));
            table.conflicting[row].union_with_common(&filled[row], &columns);
            filled[row].union_with(&columns);
            table.rows[row].push(id);
            table.columns.push(columns);
        }
        table
    }

    /// The lookaheads on which the parser chooses `rule`.
    pub fn columns(&self, rule: RuleId) -> &TerminalSet {
        &self.columns[rule.index()]
    }

    /// The rules in M[nonterminal, terminal], by number.
    pub fn cell(&self, nonterminal: Symbol, terminal: Symbol) -> Vec<RuleId> {
        self.entries(nonterminal, terminal).collect()
    }

    /// The cells of a row, one for each terminal and for `$`.
    pub fn row(&self, nonterminal: Symbol) -> Vec<Vec<RuleId>> {
        let mut cells = vec![Vec::new(); self.width];
        for &rule in &self.rows[nonterminal.index()] {
            self.columns(rule).iter().for_each(|terminal| cells[terminal.index()].push(rule));
        }
        cells
    }

    pub(super) fn entries(&self, nonterminal: Symbol, terminal: Symbol) -> impl Iterator<Item = RuleId> {
        self.rows[nonterminal.index()].iter().copied().filter(move |&rule| self.columns(rule).contains(terminal))
    }

    pub fn is_conflict(&self, nonterminal: Symbol, terminal: Symbol) -> bool {
        self.conflicting[nonterminal.index()].contains(terminal)
    }

    /// The number of cells that hold more than one rule.
    pub fn conflict_count(&self) -> usize {
        self.conflicting.iter().map(TerminalSet::len).sum()
    }

    /// Those cells, row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = (Symbol, Symbol)> {
        let rows = self.conflicting.iter().enumerate();
        rows.flat_map(|(row, columns)| columns.iter().map(move |column| (Symbol::new(row), column)))
    }
}
