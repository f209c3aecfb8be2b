use dragonlab::Severity::{Error, Warning};
use serde_json::json;

use super::{assert_reports, common, facts, outcome};

/// The rows of the table of entries: name, type, scope, width, offset and value.
fn entries(source: &str) -> Vec<String> {
    let outcome = outcome("symbols", source);
    let frame = outcome.open(Some("entries")).unwrap().view.frame(0);
    let dragonlab::internal::Body::Table(table) = &frame.panels().next().unwrap().body else { panic!("no table") };
    let row = |index| (table.row)(index).cells.iter().map(|cell| cell.text.to_string()).collect::<Vec<_>>().join("|");
    (0..table.rows).map(row).collect()
}

#[test]
fn an_inner_name_hides_an_outer_one_until_its_scope_ends() {
    let inside = "insert x int 1\ninsert y int\nenter\ninsert x float 2.5\nassign x 3.5\nassign y 7\n";
    assert_eq!(
        facts("symbols", inside),
        json!({ "buckets": { "20": ["x", "x"], "21": ["y"] }, "values": { "x": "3.5", "y": "7" } })
    );
    for end in ["exit", "delete x", "delete x\nexit"] {
        let wanted = json!({ "buckets": { "20": ["x"], "21": ["y"] }, "values": { "x": "1", "y": "7" } });
        assert_eq!(facts("symbols", &format!("{inside}{end}\nlookup x")), wanted);
    }
}

#[test]
fn chains_grow_at_the_tail_and_close_over_a_deletion() {
    let source = "insert a int\ninsert b int\ninsert c int\ndelete b\ninsert b int";
    let facts = common::facts(json!({ "lab": "symbols", "source": source, "options": { "size": "1" } }));
    assert_eq!(facts["buckets"], json!({ "0": ["a", "c", "b"] }));
}

#[test]
fn commands_are_read_as_people_write_them() {
    let source = "# names\nINSERT a, char, 'x';\ninsert unsigned long b = 5\ninsert m[2][3] int\n\
                  insert s : string “a # b” // text\nenter scope f\ninsert p char *\ninsert real real";
    let wanted = [
        "a|char|global|1|0|x",
        "b|unsigned long|global|8|1|5",
        "m|int[2][3]|global|24|9|",
        "s|string|global|8|33|a # b",
        "p|char *|f|8|0|",
        "real|real|f|8|8|",
    ];
    assert_eq!(entries(source), wanted);
}

#[test]
fn a_c_program_fills_the_table() {
    let source = "#include <stdio.h>\n#define N 3\nstruct p { char c; double d; } q;\nchar s[] = \"hi\";\nint f(int);\n\
                  int f(int n) { float a[N]; { char *n = s; } printf(\"%d\", n); return n; }";
    let wanted = [
        "q|struct p|global|16|0|",
        "s|char[3]|global|3|16|hi",
        "f|int (int)|global|–|–|",
        "n|int|f|4|0|",
        "a|float[3]|f|12|4|",
        "n|char *|block 1|8|0|s",
    ];
    assert_eq!(entries(source), wanted);
    assert!(common::run(json!({ "lab": "symbols", "source": source })).diagnostics.is_empty());
}

#[test]
fn redefinitions_and_unknown_names_are_reported() {
    assert_reports("symbols", "enter\ninsert a int\nexit\nassign a 1", Warning, (4, 1), "`a` is not declared");
    assert_reports("symbols", "insert a int\nexit", Warning, (2, 1), "No scope");
    assert_reports("symbols", "insert a int 2.5", Warning, (1, 1), "whole number");
    assert_reports("symbols", "insert a flot", Warning, (1, 8), "`flot`");
    assert_reports("symbols", "int a;\nfloat a;", Warning, (2, 7), "already defined");
    assert_reports("symbols", "int main() {\n int a, a; }", Warning, (2, 9), "already defined");
    assert_reports("symbols", "int main() { { int a; }\n a = 1; }", Warning, (2, 2), "`a` is not declared");
}

#[test]
fn a_faulty_line_is_named_and_the_rest_is_kept() {
    assert_reports("symbols", "insert a int\ninsrt b int", Error, (2, 1), "not a command");
    assert_reports("symbols", "insert 2x int", Error, (1, 8), "not a name");
    assert_reports("symbols", "insert s string \"open", Error, (1, 17), "never closed");
    assert_reports("symbols", "insert s string two words", Error, (1, 21), "quotes");
    let report = common::run(json!({ "lab": "symbols", "source": "lookup\ninsert a int" }));
    assert_eq!(report.facts["buckets"], json!({ "47": ["a"] }));
}

#[test]
fn the_name_is_found_in_either_order() {
    for (command, entry) in [
        ("insert char *p", "p|char *|global|8|0|"),
        ("insert int **p[2] 0", "p|int **[2]|global|16|0|0"),
        ("insert *p int", "p|int *|global|8|0|"),
        ("insert int _x", "_x|int|global|4|0|"),
        ("insert int label", "label|int|global|4|0|"),
        ("insert float real 2.5", "real|float|global|4|0|2.5"),
        ("insert label string hello", "label|string|global|8|0|hello"),
        ("insert int keyword", "int|keyword|global|–|–|"),
        ("insert x int 5; // five", "x|int|global|4|0|5"),
        ("insert x：int＝–5；", "x|int|global|4|0|-5"),
        ("insert\u{a0}s string “a\u{a0}–;”\u{200b};", "s|string|global|8|0|a\u{a0}–;"),
    ] {
        assert_eq!(entries(command), [entry], "{command}");
    }
    assert_reports("symbols", "insert s string \"a”", Error, (1, 17), "U+201D");
}

#[test]
fn a_title_is_skipped() {
    for source in ["insert a int", "int a;"] {
        assert_eq!(facts("symbols", &format!("Symbol table\n{source}")), facts("symbols", source));
    }
}
