//! Our tables and our error recovery, held against the real Bison's.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::common::facts;

/// For each state: each symbol's entries, as `s5`, `r2`, `acc` and `g3`.
type Rows = Vec<BTreeMap<String, Vec<String>>>;

/// A grammar with no useless symbol, which Bison would drop, and with precedence for some of its tokens.
fn generated(rng: &mut fastrand::Rng) -> String {
    loop {
        let mut text = "%token a b c d\n".to_owned();
        for token in ["a", "b", "c"].into_iter().take(rng.usize(..=3)) {
            text += &format!("%{} {token}\n", ["left", "right", "nonassoc", "precedence"][rng.usize(..4)]);
        }
        text += "%%\n";
        for head in ["S", "A", "B"] {
            for _ in 0..rng.usize(2..=3) {
                let body: Vec<_> =
                    (0..rng.usize(..=3)).map(|_| ["a", "b", "c", "d", "S", "A", "B"][rng.usize(..7)]).collect();
                text +=
                    &format!("{head} : {}{} ;\n", body.join(" "), if rng.usize(..6) == 0 { " %prec b" } else { "" });
            }
        }
        let found = facts(json!({"lab": "grammar", "source": text}));
        if found["unreachable"] == json!([]) && found["unproductive"] == json!([]) {
            return text;
        }
    }
}

fn run_in(directory: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(directory).env("LC_ALL", "C").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The rows of Bison's report, and its shift/reduce and reduce/reduce conflicts.
fn bison_table(source: &str, kind: &str) -> (Rows, [u64; 2]) {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("g.y"), source).unwrap();
    let kind = format!("-Dlr.type={kind}");
    let whole = ["-Dlr.default-reduction=accepting", "-Dlr.keep-unreachable-state=true"];
    run_in(directory.path(), "bison", &["-Wnone", "-v", &kind, whole[0], whole[1], "g.y"]);
    let (mut rows, mut conflicts): (Rows, _) = (Vec::new(), [0; 2]);
    for line in fs::read_to_string(directory.path().join("g.output")).unwrap().lines() {
        let words: Vec<_> = line.split([' ', ',', '[']).filter(|word| !word.is_empty()).collect();
        let (symbol, entry) = match words[..] {
            ["State", _] => {
                rows.push(BTreeMap::new());
                continue;
            }
            ["State", _, "conflicts:", ref counts @ ..] => {
                counts
                    .chunks(2)
                    .for_each(|it| conflicts[usize::from(it[1] == "reduce/reduce")] += it[0].parse::<u64>().unwrap());
                continue;
            }
            ["$end", "shift", ..] => ("$", "acc".to_owned()),
            [symbol, "shift", .., state] => (symbol, format!("s{state}")),
            [symbol, "reduce", "using", "rule", rule, _] => (symbol, format!("r{rule}")),
            [symbol, "go", "to", "state", state] => (symbol, format!("g{state}")),
            _ => continue,
        };
        rows.last_mut().unwrap().entry(symbol.replace("$end", "$")).or_default().push(entry);
    }
    (rows, conflicts)
}

fn ours(found: &Value) -> Rows {
    let mut rows: Rows = serde_json::from_value(found["action"].clone()).unwrap();
    for (row, gotos) in rows.iter_mut().zip(found["goto"].as_array().unwrap()) {
        row.extend(
            gotos.as_object().unwrap().iter().map(|(symbol, state)| (symbol.clone(), vec![format!("g{state}")])),
        );
    }
    rows
}

/// Walks both tables side by side, since they number their states differently.
fn assert_alike(ours: &Rows, theirs: &Rows, source: &str) {
    let (mut matching, mut worklist) = (BTreeMap::new(), vec![(0, 0)]);
    while let Some((our, their)) = worklist.pop() {
        if let Some(known) = matching.insert(our, their) {
            assert_eq!(known, their, "{source}");
            continue;
        }
        assert!(ours[our].keys().eq(theirs[their].keys()), "{source}\n{:?}\n{:?}", ours[our], theirs[their]);
        for (left, right) in ours[our].values().zip(theirs[their].values()) {
            assert_eq!(left.len(), right.len(), "{source}");
            for (left, right) in left.iter().zip(right) {
                match (left.strip_prefix(['s', 'g']), right.strip_prefix(['s', 'g'])) {
                    (Some(left), Some(right)) => worklist.push((left.parse().unwrap(), right.parse().unwrap())),
                    _ => assert_eq!(left, right, "{source}"),
                }
            }
        }
    }
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs Bison")]
fn every_cell_is_as_bison_has_it() {
    let mut rng = fastrand::Rng::with_seed(9);
    for round in 0..50 {
        let source = generated(&mut rng);
        let (method, kind) = if round % 3 == 0 { ("clr", "canonical-lr") } else { ("lalr", "lalr") };
        let found = facts(json!({"lab": "lr", "source": source, "options": {"method": method}}));
        let (rows, conflicts) = bison_table(&source, kind);
        assert_eq!(found["states"], rows.len() - 1, "{source}");
        assert_eq!(json!([found["shift_reduce"], found["reduce_reduce"]]), json!(conflicts), "{source}");
        assert_alike(&ours(&found), &rows, &source);
    }
}

const STATEMENTS: &str = r#"%{
#include <stdio.h>
static const char *text; static int read;
int yylex(void) { return text[read++]; }
void yyerror(const char *message) { printf("%d ", read - 1); }
%}
%%
list : list stmt | ;
stmt : 'x' '=' expr ';' | '{' list '}' | '{' error '}' | 'x' '+' error | error ';' ;
expr : expr '+' term | term ;
term : 'x' | '(' expr ')' | '(' error ')' ;
%%
int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) { text = argv[i]; read = 0; yyparse(); puts(""); }
}
"#;

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs Bison")]
fn recovery_reports_the_errors_that_bisons_parser_does() {
    let mut rng = fastrand::Rng::with_seed(10);
    let damaged = |_| {
        let mut tokens = b"x=x+x;{x=(x+x);x=x;}x=(x);x=x;".to_vec();
        for _ in 0..rng.usize(1..=4) {
            let at = rng.usize(..tokens.len());
            tokens.splice(at..at + rng.usize(..2), rng.bool().then(|| b"x=+;(){}"[rng.usize(..8)]));
        }
        String::from_utf8(tokens).unwrap()
    };
    let inputs: Vec<String> = (0..200).map(damaged).collect();
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("g.y"), STATEMENTS).unwrap();
    run_in(directory.path(), "bison", &["g.y"]);
    run_in(directory.path(), "gcc", &["-w", "-o", "parser", "g.tab.c"]);
    let parser = directory.path().join("parser");
    let printed =
        run_in(directory.path(), parser.to_str().unwrap(), &inputs.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(printed.lines().count(), inputs.len());
    for (input, line) in inputs.iter().zip(printed.lines()) {
        let wanted: Vec<usize> = line.split_whitespace().map(|token| token.parse().unwrap()).collect();
        let found = facts(json!({"lab": "lr", "source": STATEMENTS, "input": input, "options": {"recover": "on"}}));
        assert_eq!(found["errors"], json!(wanted), "{input}");
    }
}
