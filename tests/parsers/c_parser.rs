//! The generated C parsers, compiled and run against the `derive` lab.

use std::process::Command;

use serde_json::json;

use crate::common::facts;
use crate::finished;

/// The program's answer to each string.
fn answers(source: &str, strings: &[String]) -> Vec<String> {
    let outcome = finished(json!({"lab": "descent", "source": source})).outcome.unwrap();
    let folder = tempfile::tempdir().unwrap();
    let [program, binary, input] = ["parser.c", "parser", "input"].map(|name| folder.path().join(name));
    std::fs::write(&program, &*outcome.downloads[0].bytes).unwrap();
    std::fs::write(&input, strings.join("\n") + "\n").unwrap();
    let mut gcc = Command::new("gcc");
    let built = gcc
        .args(["-std=c89", "-pedantic", "-Wall", "-Wextra", "-Werror", "-o"])
        .args([&binary, &program])
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let ran = Command::new(binary).stdin(std::fs::File::open(input).unwrap()).output().unwrap();
    String::from_utf8(ran.stdout).unwrap().lines().map(str::to_owned).collect()
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs gcc")]
fn it_accepts_what_earley_accepts() {
    let grammars: [(&str, &[&str]); 4] = [
        ("E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id", &["id", "+", "*", "(", ")"]),
        ("S -> A a A b | B b B a\nA -> ε\nB -> ε\nU -> u | u", &["a", "b", "u"]),
        (
            "main -> '*/' int | '\"' '\\\\' main | '??/' | '/*' | ε\nint -> a | A | 'é' | END",
            &["*/", "\"", "\\", "??/", "/*", "a", "A", "é"],
        ),
        ("S -> ε", &["x"]),
    ];
    for (source, terminals) in grammars {
        let mut strings = vec![String::new()];
        for done in 0..terminals.len().pow(2) * 4 {
            let longer: Vec<_> = terminals.iter().map(|terminal| format!("{} {terminal}", strings[done])).collect();
            strings.extend(longer);
        }
        let accepted: Vec<_> = answers(source, &strings).iter().map(|answer| answer == "accepted").collect();
        assert!(accepted.contains(&true) && accepted.contains(&false));
        assert_eq!(
            facts(json!({"lab": "derive", "source": source, "tests": strings}))["results"],
            json!(accepted),
            "{source}"
        );
    }
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs gcc")]
fn it_names_the_token_and_takes_an_end_marker() {
    let strings = ["(a)$", "((a)", "(b)"].map(str::to_owned);
    assert_eq!(answers("S -> ( S ) | a", &strings), ["accepted", "rejected at token 5", "rejected at token 2"]);
}

#[test]
fn there_is_none_for_a_grammar_that_is_not_ll1() {
    assert!(finished(json!({"lab": "descent", "source": "S -> a | a b"})).outcome.unwrap().downloads.is_empty());
}
