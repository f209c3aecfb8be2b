//! One cell of the ACTION table, and how precedence settles it. The rules are those of Yacc and Bison.

use std::cmp::Ordering;
use std::fmt;

use super::StateId;
use crate::grammar::model::{Associativity, Grammar, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
}

/// `s5`, `r2`, `acc`.
impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Action::Shift(state) => write!(f, "s{state}"),
            Action::Reduce(rule) => write!(f, "r{rule}"),
            Action::Accept => f.write_str("acc"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Shift,
    Reduce,
    /// `%nonassoc`: the cell is an error.
    Neither,
}

/// A shift/reduce conflict that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decision {
    pub rule: RuleId,
    pub winner: Winner,
    /// The rule and the token have the same level, so associativity decided.
    pub by_associativity: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// What is left after precedence: the shift or accept first, then reductions by rule number.
    pub actions: Vec<Action>,
    pub decisions: Vec<Decision>,
    /// `%nonassoc` made this an error, whatever else is left.
    pub forbidden: bool,
}

impl Cell {
    /// Settles `candidates`, which come in the order of [`actions`](Self::actions).
    pub fn settle(grammar: &Grammar, terminal: Symbol, candidates: impl Iterator<Item = Action>) -> Self {
        let mut cell = Cell::default();
        for action in candidates {
            let decision = match (cell.actions.first(), action) {
                (Some(Action::Shift(_)), Action::Reduce(rule)) => decide(grammar, rule, terminal),
                _ => None,
            };
            cell.decisions.extend(decision);
            match decision.map(|decision| decision.winner) {
                None => cell.actions.push(action),
                Some(Winner::Shift) => {}
                Some(Winner::Reduce) => {
                    cell.actions.remove(0);
                    cell.actions.push(action);
                }
                Some(Winner::Neither) => {
                    cell.actions.remove(0);
                    cell.forbidden = true;
                }
            }
        }
        cell
    }

    /// What a parser does here.
    pub fn taken(&self) -> Option<Action> {
        self.actions.first().copied().filter(|_| !self.forbidden)
    }

    pub fn is_conflict(&self) -> bool {
        self.actions.len() > 1
    }

    /// The shift/reduce and the reduce/reduce conflicts here, as Bison counts them.
    pub fn conflicts(&self) -> (usize, usize) {
        let reductions = self.actions.iter().filter(|action| matches!(action, Action::Reduce(_))).count();
        (usize::from(reductions > 0 && reductions < self.actions.len()), reductions.saturating_sub(1))
    }
}

fn decide(grammar: &Grammar, rule: RuleId, terminal: Symbol) -> Option<Decision> {
    let (of_rule, of_token) = (grammar.rule(rule).precedence?, grammar.precedence(terminal)?);
    let winner = match (of_rule.level.cmp(&of_token.level), of_token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Winner::Reduce,
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Winner::Shift,
        (Ordering::Equal, Associativity::Nonassoc) => Winner::Neither,
        (Ordering::Equal, Associativity::Unspecified) => return None,
    };
    Some(Decision { rule, winner, by_associativity: of_rule.level == of_token.level })
}
