//! How a run of a table-driven parser ended, in words and in facts.

use serde_json::{Value, json};

use super::{listed, token};
use crate::base::{count, thousands};
use crate::grammar::model::Grammar;
use crate::grammar::notation::Input;
use crate::labs::cfg;
use crate::parsing::run::{Ending, MOVES, Run, SyntaxError};
use crate::report::{Status, TestResult, Text, text};

/// A longer input is called "the input".
const QUOTED_TOKENS: usize = 16;

/// What a sentence that begins with the input calls it: `id + id`, "The empty string" or "The input".
pub fn input_name(grammar: &Grammar, input: &Input) -> Text {
    name(grammar, input, "The")
}

fn name(grammar: &Grammar, input: &Input, the: &str) -> Text {
    match input.symbols.len() {
        0 => text![the, " empty string"],
        length @ 1..=QUOTED_TOKENS => Text::join((0..length).map(|index| token(grammar, input, index)), " "),
        _ => text![the, " input"],
    }
}

/// The verdict of a lab with a parsing table: the sentence about the `table`, and then the one about the input.
pub fn table_verdict<T, M>(
    grammar: &Grammar,
    table: String,
    has_conflicts: bool,
    traced: Option<&(Input, Run<T, M>)>,
) -> (Status, Text) {
    let (status, verdict) = match traced.map(|(input, run)| run_verdict(grammar, input, run)) {
        Some((status, parse)) => (status, text![table, " ", parse]),
        None => (Status::Success, table.into()),
    };
    (if has_conflicts { Status::Failure } else { status }, verdict)
}

/// The verdict's sentence about the input.
pub fn run_verdict<T, M>(grammar: &Grammar, input: &Input, run: &Run<T, M>) -> (Status, Text) {
    let (choosing, the) = match run.first_conflict {
        Some(_) => ("Taking the first entry of each conflict, ", "the"),
        None => ("", "The"),
    };
    let name = name(grammar, input, the);
    let end = run.after(usize::MAX).position;
    let message = match (run.ending, &run.errors[..]) {
        (Ending::Finished, []) => return (Status::Success, text![choosing, name, " is accepted."]),
        (Ending::OutOfMoves, []) => {
            return (Status::Neutral, format!("The parse is undecided after {} moves.", thousands(MOVES.max)).into());
        }
        (_, []) => {
            text![the, " parser would loop for ever ", place(grammar, input, end), ", so it was stopped."]
        }
        (_, [only]) => text![name, " is rejected ", error_text(grammar, input, only), "."],
        (_, all @ [first, ..]) => {
            text![name, " has ", count(all.len(), "error"), ", the first ", error_text(grammar, input, first), "."]
        }
    };
    (Status::Failure, text![choosing, message])
}

/// "at token 3 (*): expected ( or id".
pub fn error_text(grammar: &Grammar, input: &Input, error: &SyntaxError) -> Text {
    text![place(grammar, input, error.token), ": ", expectation(grammar, error)]
}

fn place(grammar: &Grammar, input: &Input, position: usize) -> Text {
    if position >= input.symbols.len() {
        return "at the end of the input".into();
    }
    text!["at token ", position + 1, " (", token(grammar, input, position), ")"]
}

fn expectation(grammar: &Grammar, error: &SyntaxError) -> Text {
    if error.expected.is_empty() {
        return "no token can come there".into();
    }
    text!["expected ", listed(&error.expected, "or", |&terminal| cfg::symbol(grammar, terminal))]
}

/// What to add to the sentence of a step that meets an error at `position`: what was expected, if it is reported.
pub fn error_sentence<T, M>(grammar: &Grammar, run: &Run<T, M>, position: usize) -> Text {
    let Ok(index) = run.errors.binary_search_by_key(&position, |error| error.token) else { return Text::default() };
    text![" Syntax error: ", expectation(grammar, &run.errors[index]), "."]
}

pub fn test_result<T, M>(grammar: &Grammar, input: &Input, run: &Run<T, M>) -> TestResult {
    let mut remark = match (run.ending, run.errors.first()) {
        (_, Some(error)) => error_text(grammar, input, error),
        (Ending::OutOfMoves, _) => {
            let remark = format!("undecided after {} moves", thousands(MOVES.max)).into();
            return TestResult { accepted: None, remark };
        }
        (Ending::Looped, _) => "the parser would loop for ever".into(),
        _ => Text::default(),
    };
    if run.first_conflict.is_some() && !run.accepted() {
        remark.push(", after a choice in a conflict");
    }
    TestResult { accepted: Some(run.accepted()), remark }
}

/// Adds `accepted` and `error_at` to `facts`, and with recovery `errors`.
pub fn error_facts<T, M>(facts: &mut Value, run: &Run<T, M>, recovering: bool) {
    let undecided = run.ending == Ending::OutOfMoves && run.errors.is_empty();
    facts["accepted"] = json!((!undecided).then(|| run.accepted()));
    if let Some(token) = run.error_at() {
        facts["error_at"] = json!(token);
    }
    if recovering {
        facts["errors"] = run.errors.iter().map(|error| error.token).collect();
    }
}
