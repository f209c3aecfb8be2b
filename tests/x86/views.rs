//! What the tabs show.

use dragonlab::internal::{self, Body, Frame, Id, Outcome, Row};
use serde_json::{Value, json};

use crate::flights::flights;
use crate::outcome;
use crate::tabs::{body, cells, table_rows as rows, view};

fn frame<'a>(outcome: &'a Outcome, tab: &str, step: usize) -> Frame<'a> {
    let view = view(outcome, tab);
    view.frame(step.min(view.steps()))
}

fn words(row: &Row) -> String {
    cells(row).join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn lines(frame: &Frame, panel: &str) -> Vec<String> {
    rows(frame, panel).iter().map(words).collect()
}

#[test]
fn every_example_shows_the_same_panels_at_every_step() {
    for about in ["x86", "compile"].map(|lab| internal::find(lab).unwrap()) {
        for example in about.examples {
            let mut request = json!({"lab": about.id, "source": example.source, "options": {}});
            for &(name, value) in example.with {
                match name {
                    "view" => {}
                    "input" => request[name] = value.into(),
                    _ => request["options"][name] = value.into(),
                }
            }
            let outcome = outcome(request);
            assert!(outcome.facts["stdout"].is_string(), "{} does not run", example.title);
            for tab in &outcome.tabs {
                let keys = |frame: &Frame| frame.panels().map(|panel| panel.key).collect::<Vec<_>>();
                let (steps, first) = (tab.view.steps(), keys(&tab.view.frame(0)));
                for frame in (0..steps).step_by(steps / 25 + 1).chain([steps]).map(|step| tab.view.frame(step)) {
                    assert_eq!(keys(&frame), first);
                    assert!(!frame.sentence_on_screen().is_empty(), "{}: {}", example.title, tab.key);
                    for panel in frame.panels().filter(|panel| matches!(panel.body, Body::Table(_))) {
                        assert!(rows(&frame, panel.key).iter().all(|row| !row.cells.is_empty()));
                    }
                }
            }
        }
    }
}

#[test]
fn a_seventh_value_spills_the_one_that_is_read_last() {
    let source = internal::find("x86").unwrap().examples.iter().find(|it| it.title.starts_with("Running out")).unwrap();
    let outcome = outcome(json!({"lab": "x86", "source": source.source, "options": {"scheme": "descriptors"}}));
    let frame = frame(&outcome, "generation", 7);
    assert!(frame.sentence.to_string().contains("store t1 from AX"), "{}", frame.sentence);
    let addresses = lines(&frame, "addresses");
    assert!(addresses.contains(&"t1 memory x = t12 * t1".to_owned()), "{addresses:?}");
    assert!(addresses.contains(&"t7 AX t8 = t7 - t6".to_owned()), "{addresses:?}");
}

#[test]
fn an_instruction_is_taken_apart_as_in_intels_table() {
    let outcome = outcome(json!({"lab": "x86", "source": "a = 1\nb = 2\na = a - b"}));
    let frame = frame(&outcome, "bytes", 6);
    assert!(frame.sentence.to_string().starts_with("SUB AX, b at 0014h takes 4 bytes: 2B 06 02 00"));
    let fields: Vec<_> =
        rows(&frame, "fields").iter().map(|row| format!("{}={}", row.cells[0].text, row.cells[1].text)).collect();
    assert_eq!(fields, ["opcode=001010", "d=1", "w=1", "mod=00", "reg=000", "r/m=110", "address=02 00"]);
}

#[test]
fn the_stack_names_the_words_of_each_frame() {
    let source = "int f(int p, int q) { int r = 9; return r; }\nint main() { int v = 5; f(v, 6); return 0; }";
    let outcome = outcome(json!({"lab": "x86", "source": source}));
    let step = (1..40).find(|&step| frame(&outcome, "run", step).sentence.to_string().contains("puts 9")).unwrap();
    let stack = lines(&frame(&outcome, "run", step), "stack");
    let held: Vec<_> = stack.iter().map(|line| line.split_once(' ').unwrap().1).collect();
    assert_eq!([held[0], held[3], held[4], held[5]], ["9 r ← SP", "5 p", "6 q", "5 v"]);
    assert!(held[1].ends_with("← BP") && held[2].ends_with("return address") && held.len() == 8, "{held:?}");
}

#[test]
fn a_late_step_of_a_long_run_has_the_right_values() {
    // Three instructions come before the loop, and six make each round.
    let outcome = outcome(json!({"lab": "x86", "source": "i = 0\nL: i = i + 1\nif i < 20000 goto L"}));
    assert_eq!(lines(&frame(&outcome, "run", 3 + 6 * 17_000), "variables"), ["i DS:0000 17000"]);
}

#[test]
fn the_console_shows_typed_lines_where_they_were_read() {
    let source =
        "int main() { int n; printf(\"n?\\n\"); scanf(\"%d\", &n); printf(\"%d\\n\", -n); scanf(\"%d\", &n); }";
    let outcome = outcome(json!({"lab": "x86", "source": source, "input": "4\n", "options": {"stdin": "terminal"}}));
    let frame = frame(&outcome, "run", usize::MAX);
    let Body::Console { text, waiting } = body(&frame, "console") else { panic!("no console") };
    assert_eq!((text.to_string().as_str(), *waiting), ("n?\n4\n-4\n", true));
}

/// The rows of `panel` that light up when the pointer is on `row`, by the page's rule.
fn lit_by(frame: &Frame, row: &Row, panel: &str) -> Vec<String> {
    let is_in = |id: Option<Id>, related: &[Id]| id.is_some_and(|id| related.contains(&id));
    let highlights =
        rows(frame, panel).into_iter().filter(|other| is_in(other.id, &row.related) || is_in(row.id, &other.related));
    highlights.map(|row| words(&row)).collect()
}

#[test]
fn the_optimised_code_moves_on_to_the_x86_lab_unchanged() {
    for example in internal::find("compile").unwrap().examples {
        let given = example.with.iter().find(|(name, _)| *name == "given").map_or("", |(_, value)| value);
        let request = |lab, source: &str| json!({"lab": lab, "source": source, "input": "3 1 4 1 42\n", "options": {"given": given}});
        let compiled = outcome(request("compile", example.source));
        let (_, code) = &compiled.next_labs.last().unwrap().changes[0];
        let moved_on = outcome(request("x86", code));
        assert!(compiled.facts["stdout"].is_string(), "{}", example.title);
        assert_eq!(moved_on.facts["stdout"], compiled.facts["stdout"], "{}", example.title);
    }
}

#[test]
fn pointing_at_one_stage_lights_the_others() {
    let source = "int g;\nint main() {\n  int n = getchar();\n  g = n * 8;\n  putchar(g);\n}";
    let options: Value = json!({"scheme": "simple"});
    let outcome = outcome(json!({"lab": "compile", "source": source, "input": "\t", "options": options}));
    let frame = frame(&outcome, "stages", usize::MAX);
    let row = |panel, text: &str| rows(&frame, panel).into_iter().find(|row| words(row).contains(text)).unwrap();

    let line = row("source", "g = n * 8");
    assert_eq!(lit_by(&frame, &line, "tokens").len(), 6);
    assert_eq!(lit_by(&frame, &line, "code"), ["t2 = n * 8", "g = t2"]);
    assert_eq!(lit_by(&frame, &line, "optimised"), ["g = n << 3"]);
    assert!(lit_by(&frame, &line, "assembly").contains(&"SHL AX, CL".to_owned()));
    assert_eq!(lit_by(&frame, &line, "symbols").len(), 2);

    assert_eq!(lit_by(&frame, &row("source", "int g;"), "assembly"), ["g DW 0"]);

    let shift = row("assembly", "SHL AX, CL");
    assert_eq!(lit_by(&frame, &shift, "source"), ["4 g = n * 8;"]);
    assert_eq!(lit_by(&frame, &shift, "optimised"), ["g = n << 3"]);

    let Body::Console { text, .. } = body(&frame, "output") else { panic!("no console") };
    let printed = Row { id: text.pieces.iter().find(|piece| piece.text == "H").unwrap().id, ..Row::default() };
    assert_eq!(lit_by(&frame, &printed, "source"), ["5 putchar(g);"]);
    assert!(lit_by(&frame, &printed, "assembly").contains(&"CALL put_char".to_owned()));
}

#[test]
fn a_value_goes_from_memory_to_a_register_and_back() {
    // Two instructions set DS, and one sets a.
    let outcome = outcome(json!({"lab": "x86", "source": "a = 26\nb = a"}));
    assert_eq!(flights(view(&outcome, "run"), 4), ["a 26 → AX 001A 26"]);
    assert_eq!(flights(view(&outcome, "run"), 5), ["AX 001A 26 → b 26"]);
}

#[test]
fn a_place_in_the_source_selects_its_line_in_each_view_of_the_stages() {
    let source = "int g;\n\nint main() {\n  g = 8;\n}";
    let outcome = outcome(json!({"lab": "compile", "source": source}));
    assert_eq!(outcome.selecting_tabs, ["stages", "front", "back"]);
    for &tab in outcome.selecting_tabs {
        let step_at = |text| view(&outcome, tab).step_at(source.find(text).unwrap());
        let frame = frame(&outcome, tab, step_at("8").unwrap());
        assert!(frame.sentence.to_string().starts_with("Line 4 "));
        assert!(frame.panels().any(|panel| panel.key == "source" && panel.is_export_only));
        assert_eq!(step_at("\nint main"), None);
    }
}
