//! What the tabs show.

use dragonlab::Request;
use dragonlab::internal::{Body, Frame, Kind, Motion, Outcome, View, dispatch, run};

use crate::native::Native;
use crate::programs::{examples, written};
use crate::tabs::{body, cells, table_rows, view};

fn outcome(request: &Request) -> Outcome {
    run(dispatch::all, request).outcome.unwrap()
}

fn example(title: &str, input: &str) -> Request {
    let (_, mut request) = examples().find(|(name, _)| name == title).unwrap();
    request.input = Some(input.to_owned());
    request
}

/// A table's rows, with ` | ` between the cells.
fn rows(frame: &Frame, key: &str) -> Vec<String> {
    table_rows(frame, key).iter().map(|row| cells(row).join(" | ")).collect()
}

fn step_saying(view: &dyn View, words: &str) -> usize {
    let all: Vec<_> =
        (0..=view.steps()).map(|step| view.frame(step).sentence.to_string().replace('\u{a0}', " ")).collect();
    all.iter().position(|sentence| sentence.contains(words)).unwrap_or_else(|| panic!("no {words:?} in {all:#?}"))
}

#[test]
fn every_step_of_every_program_can_be_shown() {
    for (name, request) in examples().chain(written()) {
        for tab in &outcome(&request).tabs {
            let keys = |frame: &Frame| frame.panels().map(|panel| panel.key).collect::<Vec<_>>();
            let (steps, first) = (tab.view.steps(), keys(&tab.view.frame(0)));
            for step in (0..steps).step_by(1 + steps / 60).chain([steps]) {
                let frame = tab.view.frame(step);
                assert!(
                    !frame.sentence_on_screen().is_empty() && keys(&frame) == first,
                    "{name}, {}, step {step}",
                    tab.key
                );
                for panel in frame.panels() {
                    match &panel.body {
                        Body::Table(table) => (0..table.rows).for_each(|row| drop((table.row)(row))),
                        Body::Graph(graph) => {
                            (0..graph.nodes).for_each(|node| drop(((graph.node)(node), (graph.edges)(node))))
                        }
                        _ => {}
                    }
                }
                frame.highlights.iter().for_each(|&id| drop(tab.view.why(id)));
            }
            for kind in [Kind::Output, Kind::Step, Kind::State] {
                assert!(tab.view.why(kind.id(usize::MAX)).is_none());
            }
        }
    }
}

#[test]
fn a_match_names_its_rivals_and_why_it_won() {
    let mut request = Request::new("lex", "%%\nif puts(\"IF\");\n[a-z]+ ;\nifs! ;\n");
    request.input = Some("if ifs".to_owned());
    let outcome = outcome(&request);
    let matches = view(&outcome, "matches");
    assert_eq!((step_saying(matches, "earlier rule wins"), step_saying(matches, "default rule")), (1, 2));
    assert_eq!(step_saying(matches, "longest match wins"), 3);
    let expected = [
        "1 | if | “if” | 2 | shorter",
        "2 | [a-z]+ | “ifs” | 3 | wins",
        "3 | ifs! |  |  | starts with “ifs”, but fails at the end of the input",
    ];
    assert_eq!(rows(&matches.frame(3), "rivals"), expected);
    let highlights: Vec<_> = matches.frame(1).spans.iter().map(|span| span.range()).collect();
    assert_eq!(highlights, [3..5, 6..17, 0..2]);
}

#[test]
fn the_dfa_backs_up_to_the_last_accepting_state() {
    let mut request = Request::new("lex", "%%\na ;\nabc ;\n");
    request.input = Some("abx".to_owned());
    assert_eq!(step_saying(view(&outcome(&request), "dfa"), "backs up"), 3);
}

#[test]
fn after_backing_up_only_the_lexeme_leaves_the_input() {
    let mut request = Request::new("lex", "%%\na ;\nabc ;\n");
    request.input = Some("abx".to_owned());
    let outcome = outcome(&request);
    let frame = view(&outcome, "dfa").frame(3);
    let Body::Strips(strips) = body(&frame, "path") else { panic!("no strips") };
    let text = |strip: usize| strips[strip].cells.iter().map(|cell| cell.text.to_string()).collect::<String>();
    assert_eq!([text(0), text(1)], ["a", "bx"]);
    let lexeme = strips[0].cells[0].id.unwrap().within("path");
    assert_eq!(frame.motions[1], [Kind::Token.id(0).within("path").to(lexeme)]);
    let [Motion::Travel(_, back)] = frame.motions[0][..] else { panic!("no backing up") };
    let Body::Graph(graph) = body(&frame, "dfa") else { panic!("no graph") };
    assert!((graph.node)(back.id.at[0]).accepting);
}

#[test]
fn a_handle_gathers_into_its_head_and_its_values_into_the_result() {
    let outcome = outcome(&example("Calculator", "2+3*4\n"));
    let parse = view(&outcome, "parse");
    let frame = parse.frame(step_saying(parse, "$$ = 12"));
    let cells = table_rows(&frame, "stack").into_iter().flat_map(|row| row.cells);
    let pieces: Vec<_> = cells.flat_map(|cell| cell.text.pieces).collect();
    let told = |motion: &Motion| {
        let Motion::Travel(from, to) = motion else { panic!("{motion:?}") };
        [from, to].map(|end| &*pieces.iter().find(|piece| piece.id == Some(end.id)).unwrap().text).join(" to ")
    };
    let beats: Vec<_> = frame.motions.iter().map(|beat| beat.iter().map(told).collect::<Vec<_>>().join("; ")).collect();
    assert_eq!(beats, ["expr to expr; * to expr; expr to expr", "4 to 12; 3 to 12"]);
}

#[test]
fn a_reduction_shows_its_values_and_lights_its_action() {
    let request = example("Calculator", "2+3*4\n");
    let outcome = outcome(&request);
    let parse = view(&outcome, "parse");
    assert!(step_saying(parse, "Precedence prefers the shift") < step_saying(parse, "$$ = 12"));
    let frame = parse.frame(step_saying(parse, "$$ = 12"));
    let without_state = |row: &String| {
        row.split(" | ")
            .enumerate()
            .filter(|&(column, _)| column != 1)
            .map(|(_, cell)| cell)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let stack: Vec<_> = rows(&frame, "stack").iter().map(without_state).collect();
    assert_eq!(stack, ["$$ expr 12", "$3 expr 4", "$2 * ", "$1 expr 3", " + ", " expr 2", " lines ", ""]);
    assert_eq!(&request.source[frame.spans[0].range()], "expr '*' expr  { $$ = $1 * $3; }");
}

#[test]
fn output_leads_to_the_step_that_printed_it() {
    // The long input is recorded only when a view is opened.
    for blanks in [0, 5_000] {
        let outcome = outcome(&example("Calculator", &format!("1\n{}6*7\n", " ".repeat(blanks))));
        let parse = view(&outcome, "parse");
        let step = parse.why(Kind::Output.id(1)).unwrap().step.unwrap();
        assert_eq!(step, step_saying(parse, "prints “= 42\\n”"));
        assert_eq!(rows(&parse.frame(step - 1), "output"), ["= 1"]);
        assert_eq!(rows(&parse.frame(step), "output"), ["= 1", "= 42"]);
    }
}

#[test]
fn recovery_is_told_in_order() {
    let outcome = outcome(&example("Calculator", "1 + * 2\n"));
    let told = ["a syntax error", "is popped", "can shift the token error", "thrown away", "accept"];
    assert!(told.map(|words| step_saying(view(&outcome, "parse"), words)).is_sorted());
}

#[test]
fn written_files_can_be_seen_and_saved() {
    let outcome = outcome(&example("Count, replace and longest word", ""));
    let text = "The dragon sat by the catalogue.\nNobody asked the dragon to move.\n";
    assert_eq!(rows(&view(&outcome, "files").frame(0), "files")[1..], text.lines().collect::<Vec<_>>());
    assert_eq!((&*outcome.downloads[0].file_name, &**outcome.downloads[0].bytes), ("out.txt", text.as_bytes()));
}

/// The moves of each state, without the numbers of states, which differ.
fn moves(report: &str) -> Vec<Vec<String>> {
    let line = |line: &str| line.split("state").next().unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    let is_move = |line: &&str| {
        ["go to", "reduce using", "nonassoc"].iter().any(|words| line.contains(words)) && !line.contains("Conflict")
    };
    let state = |state: &str| {
        let mut lines: Vec<_> =
            state.lines().filter(is_move).map(line).filter(|line| !line.starts_with("$end shift")).collect();
        lines.sort();
        lines
    };
    let mut states: Vec<_> = report.split("\nState ").skip(1).map(state).filter(|moves| !moves.is_empty()).collect();
    states.sort();
    states
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs flex, Bison and gcc")]
fn the_report_lists_the_moves_that_bison_lists() {
    let titles = ["Three-address code", "The dangling else, with a hand-written yylex", "precedence and token numbers"];
    for (name, request) in examples().chain(written()).filter(|(name, _)| titles.contains(&name.as_str())) {
        let ours = String::from_utf8(outcome(&request).downloads[0].bytes.clone()).unwrap();
        assert_eq!(moves(&ours), moves(&Native::build(&request).unwrap().read("y.output")), "{name}");
    }
}
