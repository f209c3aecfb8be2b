//! What each step is seen to come from.

use dragonlab::internal::{Kind, Motion};
use serde_json::{Value, json};

use crate::finished;
use crate::travels::travels;

fn travels_at(request: Value, view: &str, step: usize) -> Vec<String> {
    travels(&finished(request).outcome.unwrap().open(Some(view)).unwrap().view.frame(step))
}

fn first_step(source: &str, apply: &str) -> Vec<String> {
    travels_at(json!({"lab": "transform", "source": source, "options": {"apply": apply}}), "steps", 1)
}

#[test]
fn a_new_alternative_comes_from_the_one_that_it_rewrites() {
    assert_eq!(
        first_step("E -> E + T | T\nT -> id", "left-recursion"),
        ["before: T ⇒ after: T E'", "before: E + T ⇒ after: + T E'"]
    );
    assert_eq!(
        first_step("S -> a b | a c | d", "left-factor"),
        ["before: a b ⇒ after: a S'", "before: a c ⇒ after: a S'", "before: a b ⇒ after: b", "before: a c ⇒ after: c"]
    );
}

#[test]
fn the_parts_of_a_cyk_split_meet_in_the_cell() {
    let request = json!({"lab": "derive", "source": "S -> A B\nA -> a\nB -> b", "input": "a b"});
    assert_eq!(travels_at(request, "cyk", 3), ["table: A ⇒ table: S", "table: B ⇒ table: S"]);
}

/// Example 4.29: after `A → a b` fails on `cad`, the pointer goes back to the `a`.
#[test]
fn backtracking_gives_back_the_tokens_that_it_had_matched() {
    let outcome =
        finished(json!({"lab": "descent", "source": "S -> c A d\nA -> a b | a", "input": "cad"})).outcome.unwrap();
    let parse = &outcome.open(Some("parse")).unwrap().view;
    let retry =
        (0..parse.steps()).map(|step| parse.frame(step)).find(|it| it.sentence.to_string().starts_with("Back up"));
    assert!(matches!(retry.unwrap().motions[0][..], [Motion::Travel(_, to)] if to.id == Kind::Token.id(1)));
}
