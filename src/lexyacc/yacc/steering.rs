//! A state's row of the table as Bison's parsers use it, with a default reduction.
//!
//! The commonest reduction of a row stands for all its empty cells too. A state that has nothing else reduces without
//! reading a token, so a program can print its answer before it waits for the next line, or before a syntax error.

use super::Parser;
use super::settings::Defaults;
use crate::grammar::model::{RuleId, Symbol};
use crate::parsing::lr::{Action, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steer {
    Act(Action),
    /// `%nonassoc` made the cell an error, which the default must not cover.
    Refuse,
}

#[derive(Debug)]
pub struct Steering {
    /// By terminal, without the cells that the default covers.
    pub cells: Vec<(Symbol, Steer)>,
    pub default: Option<RuleId>,
}

impl Steering {
    pub(super) fn new(parser: &Parser, state: StateId) -> Self {
        let row = parser.table.row(&parser.grammar, state);
        let mut cells: Vec<_> =
            row.iter().map(|(terminal, cell)| (*terminal, cell.taken().map_or(Steer::Refuse, Steer::Act))).collect();
        let default = parser.table.default_reduction(&parser.grammar, state, parser.grammar.error_token());
        let reduces = |rule| Steer::Act(Action::Reduce(rule));
        let default = default.filter(|&rule| match parser.settings.defaults() {
            Defaults::Most => true,
            Defaults::Consistent => cells.iter().all(|&(_, steer)| steer == reduces(rule)),
            Defaults::None => false,
        });
        cells.retain(|&(_, steer)| steer != default.map_or(Steer::Refuse, reduces));
        Self { cells, default }
    }

    #[inline]
    pub fn cell(&self, terminal: Symbol) -> Option<Steer> {
        self.cells.binary_search_by_key(&terminal, |&(known, _)| known).ok().map(|place| self.cells[place].1)
    }

    pub fn shift(&self, terminal: Symbol) -> Option<StateId> {
        match self.cell(terminal)? {
            Steer::Act(Action::Shift(to)) => Some(to),
            _ => None,
        }
    }
}

impl Parser {
    /// The tokens on which `state` has a move of its own, in Bison's order, which starts with the end of the input.
    pub fn expected(&self, state: StateId) -> Vec<Symbol> {
        let cells = self.steering(state).cells.iter().filter(|&&(_, steer)| steer != Steer::Refuse);
        let mut expected: Vec<_> =
            cells.map(|&(terminal, _)| terminal).filter(|&it| Some(it) != self.grammar.error_token()).collect();
        expected.sort_by_key(|&terminal| terminal != self.grammar.end());
        expected
    }
}
