//! What moves in each step. The states and sets are those of the Dragon Book's figures for (a|b)*abb.

use dragonlab::internal::{Body, Frame, Id, Motion, Work};

use crate::{outcome, work};

/// The name of a state, an edge as `from→to`, or the text that has an id in a table.
fn name(frame: &Frame, panel: &str, id: Id) -> String {
    match &frame.panels().find(|it| it.key == panel).unwrap().body {
        Body::Graph(graph) => {
            let label = |node| (graph.node)(node).label.to_string();
            let state = (0..graph.nodes).find(|&node| (graph.node)(node).id == Some(id)).map(label);
            let edge = |from| {
                let edge = (graph.edges)(from).into_iter().find(|edge| edge.id == Some(id))?;
                Some(format!("{}→{}", label(from), label(edge.to)))
            };
            state.or_else(|| (0..graph.nodes).find_map(edge)).unwrap()
        }
        Body::Table(table) => {
            let pieces = (0..table.rows).flat_map(|row| (table.row)(row).cells).flat_map(|cell| cell.text.pieces);
            pieces.filter(|piece| piece.id == Some(id)).map(|piece| piece.text).collect()
        }
        _ => panic!("{panel} is neither a graph nor a table"),
    }
}

/// The beats of the first step whose sentence has `words`, each with its motions in alphabetical order.
fn beats(work: &Work, view: &str, words: &str) -> Vec<String> {
    let outcome = outcome(work);
    let view = &outcome.open(Some(view)).unwrap().view;
    let frame = (0..=view.steps()).map(|step| view.frame(step)).find(|it| it.sentence.to_string().contains(words));
    let frame = frame.expect(words);
    let motion = |motion: &Motion| match *motion {
        Motion::Along(edge) => name(&frame, edge.panel, edge.id),
        Motion::Travel(from, to) => [from, to].map(|end| name(&frame, end.panel, end.id)).join(" to "),
    };
    let beat = |motions: &Vec<Motion>| {
        let mut motions: Vec<_> = motions.iter().map(motion).collect();
        motions.sort();
        motions.join("; ")
    };
    frame.motions.iter().map(beat).collect()
}

fn dragon() -> Work {
    work("regex", &[("source", "(a|b)*abb"), ("input", "ab")])
}

#[test]
fn a_fragment_comes_from_its_subexpression_and_is_joined_to_its_operands() {
    assert_eq!(beats(&dragon(), "nfa", "For a|b,"), ["a|b to 1; a|b to 6", "1→2; 1→4; 3→6; 5→6"]);
}

#[test]
fn a_closure_spreads_along_epsilon_edges_and_gathers_into_its_state() {
    assert_eq!(beats(&dragon(), "dfa", "move(A, a) = {3, 8}"), ["2→3; 7→8"]);
    let gathering = [1, 2, 3, 4, 6, 7, 8].map(|state| format!("{state} to B")).join("; ");
    assert_eq!(beats(&dragon(), "dfa", "a new state, B"), ["3→6", "6→1; 6→7", "1→2; 1→4", &gathering]);
    assert_eq!(beats(&dragon(), "run", "Read a."), ["2→3; 7→8", "3→6", "6→1; 6→7", "1→2; 1→4"]);
}

#[test]
fn a_direct_state_comes_from_the_followpos_sets_that_make_it() {
    assert_eq!(beats(&dragon(), "direct", "a new state, B"), ["{1, 2, 3} to {1, 2, 3, 4}; {4} to {1, 2, 3, 4}"]);
}

#[test]
fn groups_split_and_equivalent_states_merge() {
    let split = ["A→C; D→E", "{A, B, C, D} to {A, B, C}; {A, B, C, D} to {D}"];
    assert_eq!(beats(&dragon(), "minimal", "Split the group"), split);
    for view in ["minimal", "pairs"] {
        assert_eq!(beats(&dragon(), view, "becomes one state")[0], "A to A; B to B; C to A; D to D; E to E");
    }
}

#[test]
fn the_labels_of_a_path_gather_into_the_edge_that_replaces_it() {
    let machine = work("automaton", &[("source", "start: p\nfinal: p\np a p")]);
    assert_eq!(beats(&machine, "regex", "The path"), ["in→p to in→out; p→out to in→out; p→p to in→out"]);
}
