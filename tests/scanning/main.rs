//! The labs `scan`, `symbols` and `expression`, through the public API.

#[path = "../common/mod.rs"]
mod common;
mod expression;
#[path = "../programs/flights.rs"]
mod flights;
mod motion;
mod scan;
mod symbols;

use dragonlab::internal::{Outcome, dispatch, run};
use dragonlab::{Request, Severity};
use serde_json::{Value, json};

fn outcome(lab: &str, source: &str) -> Outcome {
    run(dispatch::all, &Request::new(lab, source)).outcome.expect("an outcome")
}

fn facts(lab: &str, source: &str) -> Value {
    common::facts(json!({ "lab": lab, "source": source }))
}

/// Asserts that `source` gets a diagnostic of this severity at this line and column, which mentions `text`.
#[track_caller]
fn assert_reports(lab: &str, source: &str, severity: Severity, place: (u32, u32), text: &str) {
    let diagnostics = common::run(json!({ "lab": lab, "source": source })).diagnostics;
    let found = diagnostics
        .iter()
        .any(|it| (it.severity, (it.line, it.column)) == (severity, place) && it.message.contains(text));
    assert!(found, "{source:?} gave {diagnostics:?}");
}

#[test]
fn the_reference_cases_pass() {
    common::check_cases(include_str!("cases.json"));
}
