//! Large inputs, and grammars whose automata explode.

use dragonlab::Severity;
use dragonlab::internal::{Body, Frame};
use serde_json::json;

use crate::common::run;
use crate::{EXPRESSIONS, PREDICTIVE, assert_says, last_frame, outcome, prose, view};

/// Each of `levels` brackets may be followed by its own token or not, so LR(1) has a state for each subset of them,
/// while LR(0) has a few for each level.
fn lookaheads_explode(levels: usize) -> String {
    let level = |i: usize| format!("N{i} -> a N{next} O{i} | b N{next}\nO{i} -> t{i} | ε\n", next = i + 1);
    (0..levels).map(level).collect::<String>() + &format!("N{levels} -> x")
}

#[test]
fn a_canonical_collection_that_explodes_leaves_the_other_results() {
    let source = lookaheads_explode(24);
    let refused = run(json!({"lab": "lr", "source": source, "options": {"method": "clr"}}));
    assert_eq!(refused.diagnostics[0].severity, Severity::Error);
    assert_says(&refused.diagnostics[0].message, "limit of 100,000 LR states");

    let lalr = run(json!({"lab": "lr", "source": source}));
    assert_eq!((&lalr.facts["shift_reduce"], lalr.facts.get("merged")), (&json!(0), None));
    let classes = json!({"ll1": true, "lr0": false, "slr": true, "lalr": true, "clr": true});
    assert_eq!(run(json!({"lab": "grammar", "source": source})).facts["classes"], classes);
    assert_says(
        prose(&last_frame(&outcome(json!({"lab": "lr", "source": source})), "merge"), "notice").0,
        "too large to show",
    );
}

/// The things in a frame, counting only the last row of a table.
fn size(frame: &Frame) -> usize {
    let of = |body: &Body| match body {
        Body::Tree(tree) => tree.nodes.len(),
        Body::Strips(strips) => strips.iter().map(|strip| strip.cells.len()).sum(),
        Body::Table(table) => (table.row)(table.rows - 1).cells.iter().map(|cell| cell.text.pieces.len()).sum(),
        _ => 0,
    };
    assert!(!frame.sentence.is_empty());
    frame.highlights.len() + frame.panels().map(|panel| of(&panel.body)).sum::<usize>()
}

#[test]
fn any_step_of_a_long_deep_parse_makes_a_small_frame() {
    let input = "(".repeat(25_000) + "id" + &")".repeat(25_000);
    for (lab, source) in [("lr", EXPRESSIONS), ("ll1", PREDICTIVE)] {
        let found = outcome(json!({"lab": lab, "source": source, "input": input}));
        assert_says(&found.verdict, "The input is accepted");
        assert!(view(&found, "parse").steps() > 100_000);
        for tab in [view(&found, "parse"), view(&found, "derivation")] {
            assert!([1, tab.steps() / 2, tab.steps()].iter().all(|&step| size(&tab.frame(step)) < 1_000));
        }
    }
}

#[test]
fn a_parse_that_is_too_long_is_undecided_and_not_rejected() {
    let doubling = (0..40).map(|i| format!("N{i} -> N{0} N{0}\n", i + 1)).collect::<String>() + "N40 -> ε";
    let report = run(json!({"lab": "ll1", "source": doubling, "tests": [""]}));
    assert_eq!(report.facts["results"], json!([null]));
}
