//! What each step is seen to come from.

use dragonlab::internal::{Body, Frame, Motion, Style};
use serde_json::json;

use crate::travels::travels;
use crate::{EXPRESSIONS, PREDICTIVE, body, last_frame, outcome, rows, view};

/// The first frame of a view whose sentence has `words`.
fn saying<'a>(view: &'a dyn dragonlab::internal::View, words: &str) -> Frame<'a> {
    (0..=view.steps()).map(|step| view.frame(step)).find(|it| it.sentence.to_string().contains(words)).unwrap()
}

/// The states, and the edges, that are marked as the path of the stack.
fn path(frame: &Frame) -> (Vec<usize>, Vec<(usize, usize)>) {
    let Body::Graph(graph) = body(frame, "automaton") else { panic!("no graph") };
    let marked =
        |from| (graph.edges)(from).into_iter().filter(|it| it.style == Style::Shift).map(move |it| (from, it.to));
    let states = (0..graph.nodes).filter(|&state| (graph.node)(state).style == Style::Shift);
    (states.collect(), (0..graph.nodes).flat_map(marked).collect())
}

#[test]
fn the_stack_of_figure_4_38_is_a_path_through_the_automaton() {
    let found =
        outcome(json!({"lab": "lr", "source": EXPRESSIONS, "input": "id * id + id", "options": {"method": "slr"}}));
    let parse = view(&found, "parse-automaton");
    assert_eq!(path(&parse.frame(5)), (vec![0, 2, 5, 7], vec![(0, 2), (2, 7), (7, 5)]));
    let reduction = parse.frame(7);
    assert_eq!(path(&reduction), (vec![0, 2], vec![(0, 2)]));
    assert_eq!(
        reduction.sentence.to_string(),
        "On +, reduce by [T → T * F •]: go back 3 edges to I0, then follow T to I2."
    );
    assert!(matches!(reduction.motions[1][..], [Motion::Along(edge)] if edge.id.at[0] == 0));
}

#[test]
fn an_slr_reduction_comes_from_follow() {
    let found = outcome(json!({"lab": "lr", "source": EXPRESSIONS, "options": {"method": "slr"}}));
    assert_eq!(rows(&last_frame(&found, "table"), "follow"), ["E|{ +, ), $ }", "T|{ +, *, ), $ }", "F|{ +, *, ), $ }"]);
    let frame = saying(view(&found, "table"), "[E → T •] is complete");
    assert_eq!(travels(&frame), ["follow: + ⇒ table: r2", "follow: ) ⇒ table: r2", "follow: $ ⇒ table: r2"]);
    let lalr = outcome(json!({"lab": "lr", "source": EXPRESSIONS}));
    assert!(last_frame(&lalr, "table").panels().all(|panel| panel.key != "follow"));
}

#[test]
fn a_member_comes_from_the_set_or_the_rule_that_gave_it() {
    let found = outcome(json!({"lab": "grammar", "source": PREDICTIVE}));
    let sets = view(&found, "sets");
    assert_eq!(travels(&saying(sets, "FOLLOW(E) gains )")), ["rules: 7 F → ( E ) ⇒ sets: )"]);
    let frame = saying(sets, "FOLLOW(T) gains + from FIRST(E')");
    let [_, Motion::Travel(from, _)] = frame.motions[0][..] else { panic!("{:?}", frame.motions) };
    let Body::Table(table) = body(&frame, "sets") else { panic!("no table") };
    let first_of_e_prime = &(table.row)(1).cells[2].text;
    assert!(first_of_e_prime.pieces.iter().any(|piece| piece.id == Some(from.id) && piece.text == "+"));
    assert!(frame.causes.contains(&from.id));
}

#[test]
fn recovery_strikes_out_the_tokens_that_it_discards() {
    let source = "%token id\n%%\nstmt : id '=' id ';' | error ';' ;";
    let found = outcome(json!({"lab": "lr", "source": source, "input": "id = = id ;", "options": {"recover": "on"}}));
    let frame = last_frame(&found, "parse");
    let Body::Strips(strips) = body(&frame, "stack") else { panic!("no strips") };
    let struck = strips[2].cells.iter().map(|cell| cell.text.pieces[0].style == Style::Struck);
    assert_eq!(Vec::from_iter(struck), [false, false, true, true, false, false]);
}
