//! What a conflict means: an input that reaches it, and whether the grammar or the method is to blame.
//!
//! An example is found by searching from the conflict up to the start symbol ([`context`]). An ambiguity is found by
//! running two parsers, which choose differently at the conflict, over one string until they agree.
//! The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015). Ambiguity is
//! undecidable, so those searches have a budget.

mod cause;
mod context;
mod example;
mod ll_ambiguity;
mod lr_ambiguity;
mod search;
#[cfg(test)]
mod tests;

pub use cause::Cause;
use context::ContextSearch;
pub use example::{Example, NoExample};
use example::{Op, Yields};

use super::lr::{self, Action, Method, StateId, Table, Tables};
use crate::base::Budget;
use crate::grammar::model::{Grammar, RuleId, Symbol};

/// Of a cell with more entries than this, only the first are examined.
const MAX_ENTRIES: usize = 4;

#[derive(Debug)]
pub enum Diagnosis {
    /// One sentence with two trees, which differ in taking these two of the cell's entries.
    Ambiguous { entries: [usize; 2], trees: Box<[Example; 2]> },
    /// The method `resolved_by` has no such conflict, and `works` has none at all.
    TooWeak { resolved_by: Method, works: Option<Method> },
    /// Only one of the entries can ever lead to a whole parse, but one token does not tell which.
    Lookahead,
    /// The budget ran out.
    Undecided,
}

#[derive(Debug)]
pub struct Explanation {
    /// For each of the cell's first entries: a sentence in which it is the right choice.
    pub examples: Vec<Result<Example, NoExample>>,
    /// Where no entry is ever right: the beginning of an input that still leads to the cell.
    pub prefix: Option<Example>,
    pub diagnosis: Diagnosis,
    /// The usual pattern that the conflict fits, if any.
    pub cause: Option<Cause>,
}

/// Explains the conflict in ACTION[state, terminal]. `tables` are those of the same grammar, and `budget` is the number
/// of configurations that the search for an ambiguity may look at.
pub fn explain_lr(
    grammar: &Grammar,
    tables: &Tables,
    table: &Table,
    (state, terminal): (StateId, Symbol),
    budget: usize,
) -> Explanation {
    let yields = Yields::new(grammar, &tables.sets, terminal);
    let contexts = ContextSearch::new(&yields, table);
    let actions = table.cell(grammar, state, terminal).actions;
    let examples: Vec<_> = actions.iter().take(MAX_ENTRIES).map(|&action| contexts.example(state, action)).collect();
    let prefix = examples.iter().all(Result::is_err).then(|| contexts.prefix(state)).flatten();
    let diagnosis = match stronger(grammar, tables, table, state, terminal) {
        Some(resolved_by) => {
            Diagnosis::TooWeak { resolved_by, works: weakest_without_conflicts(grammar, tables, resolved_by) }
        }
        None => diagnose(&examples, actions.len(), budget, |[a, b], budget| {
            lr_ambiguity::find(&contexts, state, [actions[a], actions[b]], budget)
        }),
    };
    let shifted = table.automaton.goto(state, terminal).map_or(&[][..], |to| table.automaton.kernel(to));
    let cause = Cause::of_lr(grammar, &actions, shifted, &diagnosis);
    Explanation { examples, prefix, diagnosis, cause }
}

/// Explains the conflict between `rules`, which have one head, under `terminal` in the LL(1) table.
pub fn explain_ll(
    grammar: &Grammar,
    tables: &Tables,
    rules: &[RuleId],
    terminal: Symbol,
    budget: usize,
) -> Explanation {
    let yields = Yields::new(grammar, &tables.sets, terminal);
    let examples: Vec<_> =
        rules.iter().take(MAX_ENTRIES).map(|&rule| context::example_of_rule(&yields, rule)).collect();
    // A grammar that is LR(1) with no help from precedence is not ambiguous.
    let needs_no_precedence =
        |method: &Method| tables.get(grammar, *method).is_ok_and(|table| table.conflicts.settled.is_empty());
    let diagnosis = match weakest_without_conflicts(grammar, tables, Method::Lr0).filter(needs_no_precedence) {
        Some(method) => Diagnosis::TooWeak { resolved_by: method, works: Some(method) },
        None => diagnose(&examples, rules.len(), budget, |[a, b], budget| {
            ll_ambiguity::find(&yields, [rules[a], rules[b]], budget)
        }),
    };
    let cause = Cause::of_ll(grammar, &tables.sets, rules, terminal, &diagnosis);
    Explanation { examples, prefix: None, diagnosis, cause }
}

/// The weakest method, from `least` on, whose table has no conflict.
fn weakest_without_conflicts(grammar: &Grammar, tables: &Tables, least: Method) -> Option<Method> {
    Method::ALL.into_iter().find(|&method| method >= least && tables.works(grammar, method) == Some(true))
}

/// The weakest stronger method in which this cell is no conflict.
fn stronger(grammar: &Grammar, tables: &Tables, table: &Table, state: StateId, terminal: Symbol) -> Option<Method> {
    Method::ALL.into_iter().filter(|&method| method > table.method).find(|&method| {
        if method != Method::Clr {
            return tables.get(grammar, method).is_ok_and(|other| !other.is_conflict(state, terminal));
        }
        // Splitting states never separates a shift from a reduction.
        let shifts = |lalr: &Table| !matches!(lalr.action(grammar, state, terminal), Some(Action::Reduce(_)));
        !tables.get(grammar, Method::Lalr).is_ok_and(|lalr| shifts(lalr))
            && tables.get(grammar, method).is_ok_and(|clr| {
                let parts = &lr::merged(&table.automaton, &clr.automaton)[state.index()];
                !parts.iter().any(|&part| clr.is_conflict(part, terminal))
            })
    })
}

/// Looks for an ambiguity between each two entries that can both be right.
fn diagnose(
    examples: &[Result<Example, NoExample>],
    entries: usize,
    budget: usize,
    find: impl Fn([usize; 2], &Budget) -> Result<[Example; 2], NoExample>,
) -> Diagnosis {
    let possible = |&entry: &usize| !matches!(examples[entry], Err(NoExample::Impossible));
    let pairs = (0..examples.len()).filter(possible).flat_map(|b| (0..b).filter(possible).map(move |a| [a, b]));
    let pairs: Vec<_> = pairs.collect();
    let mut exhausted = entries == examples.len();
    for &pair in &pairs {
        match find(pair, &search::budget(budget / pairs.len())) {
            Ok(trees) => return Diagnosis::Ambiguous { entries: pair, trees: Box::new(trees) },
            Err(missing) => exhausted &= missing == NoExample::Impossible,
        }
    }
    if exhausted { Diagnosis::Lookahead } else { Diagnosis::Undecided }
}

/// What surrounds a piece of a sentence: the symbols before it, and the moves that finish the tree after it.
struct Context {
    before: Vec<Symbol>,
    after: Vec<Op>,
}
