//! A state's row of the table as Bison's parsers use it, with a default reduction.
//!
//! The commonest reduction of a row stands for all its empty cells too. A state that has nothing else reduces without
//! reading a token, so a program can print its answer before it waits for the next line, or before a syntax error.

use super::Parser;
use super::settings::Defaults;
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::{Action, StateId};

#[derive(Debug)]
pub struct Row {
    /// By terminal, without the cells that the default covers. `None` is an error made by `%nonassoc`.
    pub cells: Vec<(Symbol, Option<Action>)>,
    pub default: Option<RuleId>,
}

impl Row {
    pub(super) fn new(parser: &Parser, state: StateId) -> Self {
        let row = parser.table.row(&parser.grammar, state);
        let mut cells: Vec<_> = row.iter().map(|(terminal, cell)| (*terminal, cell.taken())).collect();
        let default = parser.table.default_reduction(&parser.grammar, state, parser.grammar.error_token());
        let default = default.filter(|&rule| match parser.settings.defaults() {
            Defaults::Most => true,
            Defaults::Consistent => cells.iter().all(|&(_, action)| action == Some(Action::Reduce(rule))),
            Defaults::None => false,
        });
        cells.retain(|&(_, action)| action != default.map(Action::Reduce));
        Self { cells, default }
    }

    /// What the parser does on `terminal`, or on a token that is not a terminal. `None` is a syntax error.
    #[inline]
    pub fn action(&self, terminal: Option<Symbol>) -> Option<Action> {
        let index = terminal.and_then(|terminal| self.cells.binary_search_by_key(&terminal, |cell| cell.0).ok());
        index.map_or(self.default.map(Action::Reduce), |index| self.cells[index].1)
    }
}

impl Parser {
    /// The tokens on which `state` has a move of its own, in Bison's order, which starts with the end of the input.
    pub fn expected(&self, state: StateId) -> Vec<Symbol> {
        let cells = self.row(state).cells.iter().filter(|&&(_, action)| action.is_some());
        let mut expected: Vec<_> =
            cells.map(|&(terminal, _)| terminal).filter(|&it| Some(it) != self.grammar.error_token()).collect();
        expected.sort_by_key(|&terminal| terminal != self.grammar.end());
        expected
    }
}
