//! The grammar, LL(1) and LR labs, through the public API.

#[path = "../common/mod.rs"]
mod common;

mod bison;
mod conflicts;
mod limits;
mod motions;
mod parses;
#[path = "../parsers/travels.rs"]
mod travels;
mod views;

use dragonlab::Request;
use dragonlab::internal::{Body, Frame, Offer, Outcome, Text, View, dispatch};
use serde_json::Value;

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const PREDICTIVE: &str = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";

fn outcome(request: Value) -> Outcome {
    let finished = dragonlab::internal::run(dispatch::all, &serde_json::from_value::<Request>(request).unwrap());
    finished.outcome.unwrap_or_else(|| panic!("{:?}", finished.diagnostics))
}

fn view<'a>(outcome: &'a Outcome, key: &str) -> &'a dyn View {
    &**outcome.tabs.iter().find(|tab| tab.key == key).unwrap().view
}

fn last_frame<'a>(outcome: &'a Outcome, key: &str) -> Frame<'a> {
    view(outcome, key).frame(view(outcome, key).steps())
}

fn body<'a, 'b>(frame: &'b Frame<'a>, key: &str) -> &'b Body<'a> {
    &frame.panels().find(|panel| panel.key == key).unwrap().body
}

/// A table's rows, each with `|` between its cells.
fn rows(frame: &Frame, key: &str) -> Vec<String> {
    let Body::Table(table) = body(frame, key) else { panic!("{key} is no table") };
    let line = |index| (table.row)(index).cells.iter().map(|cell| cell.text.to_string()).collect::<Vec<_>>().join("|");
    (0..table.rows).map(line).collect()
}

/// The words of a prose panel, and its buttons.
fn prose(frame: &Frame, key: &str) -> (String, Vec<Offer>) {
    let Body::Prose(paragraphs) = body(frame, key) else { panic!("{key} is no prose") };
    let text = Text::join(paragraphs, "\n");
    (text.to_string(), text.pieces.into_iter().filter_map(|piece| piece.offer.map(|offer| *offer)).collect())
}

#[track_caller]
fn assert_says(text: impl ToString, words: &str) {
    assert!(text.to_string().contains(words), "{:?} lacks {words:?}", text.to_string());
}

#[test]
fn worked_examples() {
    common::check_cases(include_str!("cases.json"));
}
