//! What the views say, and where their buttons lead.

use dragonlab::internal::protocol::ScreenQuery;
use dragonlab::internal::{Body, Frame, Session, dispatch};
use serde_json::{Value, json};

use crate::{EXPRESSIONS, finished};

/// Looks at a step of a view; at its end, if none is given.
fn look<T>(request: Value, view: &str, step: Option<usize>, at: impl FnOnce(&Frame) -> T) -> T {
    let outcome = finished(request).outcome.unwrap();
    let view = &outcome.tabs.iter().find(|tab| tab.key == view).unwrap().view;
    at(&view.frame(step.unwrap_or(view.steps())))
}

fn rows(frame: &Frame, panel: &str) -> Vec<String> {
    let Body::Table(table) = &frame.panels().find(|it| it.key == panel).unwrap().body else { panic!("no table") };
    let row = |index| (table.row)(index).cells.iter().map(|cell| cell.text.to_string()).collect::<Vec<_>>().join(" ¦ ");
    (0..table.rows).map(row).collect()
}

#[test]
fn the_precedence_parse_marks_each_handle() {
    let request = json!({"lab": "precedence", "source": "%left +\n%left *\nE -> E+E | E*E | id", "input": "id+id*id"});
    let rows = look(request, "parse", None, |frame| rows(frame, "trace"));
    assert_eq!(rows[8], "$ ⋖ E + ⋖ E * E ¦ ⋗ ¦ $ ¦ reduce E → E * E");
    assert_eq!(rows[10], "$ E ¦  ¦ $ ¦ accept");
}

#[test]
fn a_shift_says_why_the_greedy_reduction_is_wrong() {
    let request = json!({"lab": "shift-reduce", "source": EXPRESSIONS, "input": "id*id"});
    let sentence = look(request, "parse", Some(4), |frame| frame.sentence.to_string());
    assert_eq!(sentence, "Shift * onto the stack. Reducing by E → T here would be a dead end.");
}

#[test]
fn the_call_stack_shows_where_each_call_stands() {
    let request = json!({"lab": "descent", "source": "S -> c A d\nA -> a b | a", "input": "cad"});
    assert_eq!(look(request, "parse", Some(5), |frame| rows(frame, "calls")), ["A → a • b ¦ 2", "S → c • A d ¦ 1"]);
}

#[test]
fn the_shortest_sentences_show_an_ambiguity() {
    let request = json!({"lab": "derive", "source": "S -> S S | a"});
    let rows = look(request, "sentences", None, |frame| rows(frame, "sentences"));
    assert_eq!(
        rows[..4],
        ["1 ¦ a ¦ 1 ¦ parse", "2 ¦ a a ¦ 1 ¦ parse", "3 ¦ a a a ¦ 2 ¦ parse", "4 ¦ a a a a ¦ 5 ¦ parse"]
    );
}

#[test]
fn trees_are_shown_two_at_a_time() {
    let titles = |tree: &str| {
        let request = json!({"lab": "derive", "source": "S -> S S | a", "input": "aaaa", "options": {"tree": tree}});
        look(request, "trees", None, |frame| {
            frame.rows[0].iter().map(|panel| panel.title.to_string()).collect::<Vec<_>>().join(", ")
        })
    };
    assert_eq!(
        ["1", "3", "4", "5", "99"].map(titles),
        ["Tree 1, Tree 2", "Tree 3, Tree 4", "Tree 4, Tree 5", "Tree 5", "Tree 5"]
    );
}

#[test]
fn a_transform_step_has_its_before_and_after() {
    let request = json!({"lab": "transform", "source": "A -> A a | b"});
    let (before, after) = look(request, "steps", Some(1), |frame| (rows(frame, "before"), rows(frame, "after")));
    assert_eq!((before.len(), after[0].as_str(), after.len()), (1, "A ¦ → ¦ b A'", 2));
}

#[test]
fn refusals_come_with_their_fixes() {
    let cases = [
        ("descent", EXPRESSIONS, "Remove it"),
        ("precedence", "E -> E A E | id\nA -> + | *", "Write the operators out"),
        ("precedence", "E -> E + E | E * E | id", "Declare the usual precedence"),
    ];
    for (lab, source, button) in cases {
        let screen = Session::new(dispatch::all)
            .show(ScreenQuery { request: dragonlab::Request::new(lab, source), ..ScreenQuery::default() });
        assert!(screen.diagnostics[0].html.contains(button), "{}", screen.diagnostics[0].html);
    }
}
