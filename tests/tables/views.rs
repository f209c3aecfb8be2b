//! The constructions, step by step, and their reasons.

use dragonlab::internal::{Body, Frame, Id, Kind};
use serde_json::json;

use crate::{EXPRESSIONS, PREDICTIVE, assert_says, body, last_frame, outcome, rows, view};

const PAIRS: &str = "S -> C C\nC -> c C | d";

/// The lines that are there in each box that is there, and the number of edges.
fn diagram(frame: &Frame) -> (Vec<Vec<String>>, usize) {
    let Body::Graph(graph) = body(frame, "item-sets") else { panic!("no graph") };
    let boxes = (0..graph.nodes).map(&graph.node).filter(|node| !node.hidden).map(|node| {
        let lines = node.lines.iter().chain(&node.lower_lines);
        lines.take(node.lines_shown.unwrap_or(usize::MAX)).map(ToString::to_string).collect()
    });
    (boxes.collect(), (0..graph.nodes).flat_map(&graph.edges).filter(|edge| !edge.hidden).count())
}

/// The id of the thing that asks why and reads `words`, in one cell of a table.
fn asking(frame: &Frame, key: &str, (row, column): (usize, usize), words: &str) -> Id {
    let Body::Table(table) = body(frame, key) else { panic!("no table") };
    let cell = &(table.row)(row).cells[column];
    let piece = cell.text.pieces.iter().find(|piece| piece.has_reason && piece.text == words);
    piece.map_or(cell.id, |piece| piece.id).unwrap()
}

#[test]
fn closure_and_goto_grow_the_dragon_books_figure_4_41() {
    let found = outcome(json!({"lab": "lr", "source": PAIRS, "options": {"method": "clr"}}));
    let items = view(&found, "items");
    assert_eq!(diagram(&items.frame(0)), (vec![vec!["S' → • S, $".to_owned()]], 0));
    assert_eq!(diagram(&items.frame(2)).0[0], ["S' → • S, $", "S → • C C, $", "C → • c C, c/d", "C → • d, c/d"]);
    assert_says(items.frame(2).sentence, "FIRST(C $): c/d");
    assert_says(items.frame(4).sentence, "goto(I0, C)");
    assert_eq!(diagram(&items.frame(4)).0[2], ["S → C • C, $"]);
    let (boxes, edges) = diagram(&last_frame(&found, "items"));
    assert_eq!((boxes.len(), edges), (10, 13));
    assert_eq!(boxes[6], ["C → c • C, $", "C → • c C, $", "C → • d, $"]);
}

#[test]
fn each_step_of_the_diagram_adds_items_or_one_edge() {
    for method in ["lr0", "lalr", "clr"] {
        let found = outcome(json!({"lab": "lr", "source": PREDICTIVE, "options": {"method": method}}));
        let items = view(&found, "items");
        let size = |step| {
            let (boxes, edges) = diagram(&items.frame(step));
            (boxes.iter().map(Vec::len).sum::<usize>(), edges)
        };
        let sizes: Vec<_> = (0..=items.steps()).map(size).collect();
        let [growing @ .., last] = &sizes[..] else { unreachable!() };
        assert!(
            growing.windows(2).all(|it| it[0] < it[1] && it[0].0 <= it[1].0 && it[1].1 - it[0].1 <= 1),
            "{sizes:?}"
        );
        assert_eq!(growing.last(), Some(last));
    }
}

#[test]
fn merged_states_take_the_names_of_figure_4_43() {
    let found = outcome(json!({"lab": "lr", "source": PAIRS, "options": {"names": "merged"}}));
    let wanted = [
        "0|s36|s47||1|2",
        "1|||acc||",
        "2|s36|s47|||5",
        "36|s36|s47|||89",
        "47|r3|r3|r3||",
        "5|||r1||",
        "89|r2|r2|r2||",
    ];
    assert_eq!(rows(&last_frame(&found, "table"), "table"), wanted);
    assert_eq!(rows(&view(&found, "merge").frame(2), "lookaheads"), ["C → d •|c/d|$|c/d/$"]);
}

#[test]
fn the_merge_that_makes_a_conflict_says_so() {
    let found = outcome(json!({"lab": "lr", "source": "S -> a A d | b B d | a B f | b A f\nA -> c\nB -> c"}));
    assert_says(last_frame(&found, "merge").sentence, "makes a conflict on d and f");
}

#[test]
fn an_lr_cell_says_why_and_when_it_was_filled() {
    let found = outcome(json!({"lab": "lr", "source": EXPRESSIONS, "options": {"method": "slr"}}));
    let (table, frame) = (view(&found, "table"), last_frame(&found, "table"));
    for (place, entry, words) in
        [((2, 1), "r2", "+ is in FOLLOW(E)"), ((2, 2), "s7", "goto(I2, *) = I7"), ((4, 7), "8", "GOTO[4, E]")]
    {
        let why = table.why(asking(&frame, "table", place, "")).unwrap();
        assert_says(&why.text, words);
        let cell = |step| rows(&table.frame(step), "table")[place.0].split('|').nth(place.1).unwrap().to_owned();
        assert_eq!([cell(why.step.unwrap() - 1), cell(why.step.unwrap())], ["", entry]);
    }
    assert_says(table.why(asking(&frame, "table", (2, 5), "")).unwrap().text, "syntax error");
}

#[test]
fn precedence_decisions_are_marked_and_explained() {
    let found = outcome(json!({"lab": "lr", "source": "%nonassoc <\n%left +\nE -> E < E | E + E | a"}));
    let frame = last_frame(&found, "table");
    assert_eq!(rows(&frame, "table")[5..], ["5|error s3 r1|s4 r1||r1|", "6|r2 s3|r2 s4||r2|"]);
    let why = |place| view(&found, "table").why(asking(&frame, "table", place, "")).unwrap().text;
    assert_says(why((5, 1)), "%nonassoc, so neither");
    assert_says(why((5, 2)), "+ binds tighter than rule 1 (<), so shift");
    assert_says(why((6, 2)), "%left, so reduce");
}

#[test]
fn the_ll1_table_fills_rule_by_rule() {
    let found = outcome(json!({"lab": "ll1", "source": PREDICTIVE}));
    let table = view(&found, "table");
    assert_eq!(rows(&table.frame(2), "table")[1], "E'|E' → + T E'|||||");
    assert_eq!(rows(&table.frame(3), "table")[1], "E'|E' → + T E'|||E' → ε||E' → ε");
    assert_says(table.frame(3).sentence, "FOLLOW(E') = { ), $ }");
    let why = table.why(asking(&table.frame(3), "table", (1, 4), "")).unwrap();
    assert_says(&why.text, ") is in FOLLOW(E')");
    assert_eq!(why.step, Some(3));
}

#[test]
fn a_member_gives_the_whole_chain_of_its_reasons() {
    let found = outcome(json!({"lab": "grammar", "source": PREDICTIVE}));
    let frame = last_frame(&found, "sets");
    assert_eq!(rows(&frame, "sets")[3], "T'|yes|{ *, ε }|{ +, ), $ }");
    let why = view(&found, "sets").why(asking(&frame, "sets", (4, 3), "+")).unwrap();
    let wanted = [
        "+ is in FOLLOW(F) because T → F T' ends with F once T' has become ε, and it is in FOLLOW(T).",
        "+ is in FOLLOW(T) because E → T E' has E' after T, and it is in FIRST(E').",
        "+ is in FIRST(E') because E' → + T E' begins with +.",
    ];
    assert_eq!(why.text.to_string(), wanted.join("\n"));
    assert_eq!(rows(&last_frame(&found, "passes"), "first")[0], "E|∅|same|{ (, id }|same");
}

#[test]
fn problems_and_classes_are_named() {
    let found =
        outcome(json!({"lab": "grammar", "source": "S -> N S x | U V | y\nN -> N | ε\nU -> u U\nV -> v\nW -> w"}));
    let kinds: Vec<_> = rows(&last_frame(&found, "symbols"), "symbols");
    assert_eq!(kinds[0], "S|left-recursive|S → N S x (N can derive ε)");
    let kinds: Vec<_> = kinds[1..].iter().map(|row| row.rsplit_once('|').unwrap().0).collect();
    assert_eq!(
        kinds,
        ["N|derives itself", "N|left-recursive", "U|useless: unproductive", "V|useless", "W|useless: unreachable"]
    );

    let found = outcome(json!({"lab": "grammar", "source": "S -> L = R | R\nL -> * R | id\nR -> L"}));
    assert_eq!(found.verdict.to_string(), "The grammar is LALR(1) and CLR(1), but not LL(1), LR(0) or SLR(1).");
    let classes = rows(&last_frame(&found, "classes"), "classes");
    assert_eq!(
        classes[2..],
        ["SLR(1)|✗ no|10|1 shift/reduce conflict|", "LALR(1)|✓ yes|10|no conflicts|", "CLR(1)|✓ yes|14|no conflicts|"]
    );
}

#[test]
fn every_view_of_odd_grammars_can_be_shown_and_asked_about() {
    let mut rng = fastrand::Rng::with_seed(11);
    let mut answers = 0;
    for round in 0..60 {
        let mut word = |max| {
            (0..rng.usize(..=max)).map(|_| ["a", "b", "error", "S", "A"][rng.usize(..5)]).collect::<Vec<_>>().join(" ")
        };
        let source = format!("%token a b\n%%\nS : {} | {} ;\nA : {} | {} ;", word(3), word(2), word(3), word(1));
        let (lab, options) = match round % 6 {
            0 => ("grammar", json!({})),
            1 => ("ll1", json!({"recover": "on"})),
            method => (
                "lr",
                json!({"method": (["lr0", "slr", "lalr", "clr"][method - 2]), "names": "merged", "recover": "on"}),
            ),
        };
        let found = outcome(json!({"lab": lab, "source": source, "input": word(4), "options": options}));
        // The search for an ambiguity has tests of its own.
        for tab in found.tabs.iter().filter(|tab| tab.key != "conflicts") {
            for frame in (0..=tab.view.steps()).map(|step| tab.view.frame(step)) {
                for panel in frame.panels() {
                    match &panel.body {
                        Body::Table(table) => {
                            assert!((0..table.rows).all(|row| (table.row)(row).cells.len() <= table.columns.len()))
                        }
                        Body::Graph(graph) => {
                            assert!((0..graph.nodes).flat_map(&graph.edges).all(|edge| edge.to < graph.nodes))
                        }
                        _ => {}
                    }
                }
            }
            let places = [0, 1, 2, 3, 4, 5, usize::MAX];
            for kind in [Kind::Cell, Kind::Item, Kind::State, Kind::Member] {
                let ids = places
                    .into_iter()
                    .flat_map(|a| places.into_iter().flat_map(move |b| [0, 1, usize::MAX].map(|c| kind.id3(a, b, c))));
                answers += ids
                    .filter_map(|id| tab.view.why(id))
                    .inspect(|why| assert!(!why.text.is_empty(), "{source}"))
                    .count();
            }
        }
    }
    assert!(answers > 1000);
}
