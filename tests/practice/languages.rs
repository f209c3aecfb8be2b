use super::*;

const ABB: &str = "(a|b)*abb";

/// Figure 3.35, in another order and under other names, with transitions as names and as sets.
fn subset_table() -> Exercise {
    let rows = "0 | *Z | 1,2,4,5,6,7,10 | Q | R \n 1 | ->P | {0,1,2,4,7} | Q | 1 2 4 5 6 7 \n 2 | Q | 8,7,6,4,3,2,1 | Q | S | no
                3 | R | 1,2,4,5,6,7 | Q | R \n 4 | S | 1,2,4,5,6,7,9 | Q | Z";
    Exercise::new("regex", "subsets", ABB).table(&["/name", "/set", ":a", ":b", "/final"], rows)
}

#[test]
fn subsets_are_known_by_their_members() {
    subset_table().assert_solved(16);
    subset_table().answers(&[("1/name", "→"), ("5/name", "*")]).assert_solved(16);
    let mistaken = subset_table().answer("4:b", "R");
    assert_eq!(
        (mistaken.faults(), mistaken.run("abb").first_wrong_cell),
        (vec!["4:b".to_owned()], Some("4:b".to_owned()))
    );
    assert!(subset_table().run("babb").html.contains("accepts babb, as it should"));
    let unclosed = subset_table().answer("5/set", "0").check();
    assert!(unclosed.remarks[0].1.contains("not an ε-closure") && unclosed.score == 15);
}

#[test]
fn each_way_to_write_not_final_is_read() {
    for words in ["nonfinal", "Not final", "non-final", "–"] {
        subset_table().answer("2/final", words).assert_solved(16);
        assert_eq!(subset_table().answer("0/final", words).faults(), ["0/final"]);
    }
}

#[test]
fn a_hint_for_a_set_is_not_read_as_the_row_of_that_name() {
    let table = Exercise::new("regex", "subsets", "ab").table(&["/name", "/set"], "0 | 1 | 0 \n 1 | 2 | 1");
    let solution = table.hints(Some("0:a")).unwrap().solution;
    assert!(!table.answer("0:a", &solution).faults().contains(&"0:a".to_owned()), "{solution}");
}

#[test]
fn epsilon_can_be_typed_and_a_symbol_is_never_taken_for_it() {
    assert_verdict(verdict("regex", "regex", "a?b", "(a + eps)b"), true, "Right");
    assert_verdict(verdict("regex", "regex", "eps|e", "e|eps"), true, "Right");
    assert_verdict(verdict("regex", "dfa", "ae", "start: p\nfinal: r\np a q\nq e r"), true, "Right");
    assert_verdict(verdict("regex", "grammar", "a*e", "S -> a S | e"), true, "Right");
    assert_verdict(verdict("regex", "grammar", "e?", "S -> e | eps"), true, "Right");
}

/// Example 3.40.
#[test]
fn partitions_are_marked_round_by_round() {
    let rounds = [("0/groups", "Π₀ = {E} ｛A,B,C,D｝"), ("1/groups", "(ABC)(D)(E)"), ("2/groups", "E | D | B | C A")];
    let partition = Exercise::new("regex", "partition", ABB).answers(&rounds);
    partition.assert_solved(3);
    let mistaken = partition.clone().answer("2/groups", "{A, B, C} {D} {E}");
    assert_eq!(mistaken.check().remarks[0].1, "Π2: A and B do not belong in one group.");
    assert_eq!(
        mistaken.hints(None).unwrap().steps[1],
        "On b, A and B go to C and D, which are in different groups already."
    );
    assert_eq!(partition.answer("0/groups", "{A, B, C} {E}").check().remarks[0].1, "Π0: D is in no group.");
}

fn verdict(lab: &str, kind: &str, source: &str, answer: &str) -> (bool, String) {
    let marks = Exercise::new(lab, kind, source).answer("answer", answer).check();
    (marks.solved, marks.verdict)
}

#[track_caller]
fn assert_verdict((solved, verdict): (bool, String), wanted: bool, says: &str) {
    assert!(solved == wanted && verdict.contains(says), "{verdict}");
}

#[test]
fn a_wrong_machine_gets_its_shortest_counterexample() {
    let common = "start: w\nfinal: z\nw a x\nw b w\nx a x\nx b y\ny a x\ny b z\nz a x";
    let dfa = |last: &str| verdict("regex", "dfa", ABB, &format!("{common}\n{last}"));
    assert_verdict(dfa("z b w"), true, "the languages are equal");
    assert_verdict(dfa("z b z"), false, "abbb is not in the language, but your automaton accepts it");
    assert_verdict(dfa(""), false, "abbbabb is in the language, but your automaton rejects it");
    let nfa = "start: 0\nfinal: 3\n0 a 0\n0 b 0\n0 a 1\n1 b 2\n2 b 3";
    assert_verdict(verdict("regex", "dfa", ABB, nfa), false, "not a DFA: 0 has two moves on a. Its language is right");
    assert_verdict(verdict("regex", "dfa", ABB, "p a q"), false, "no start state");
}

#[test]
fn an_expression_may_use_plus_either_way() {
    assert_verdict(verdict("regex", "regex", ABB, "(a+b)*abb"), true, "+ was read as union");
    assert_verdict(verdict("regex", "regex", ABB, "(b*a)+bb"), true, "one or more");
    assert_verdict(verdict("regex", "regex", ABB, "(a+b)*bb"), false, "bb is not in the language");
    assert_verdict(verdict("regex", "regex", ABB, "(a|b"), false, "Line 1, column");
}

#[test]
fn a_grammar_is_compared_up_to_the_stated_length() {
    let balanced = "S -> a S b S | ε";
    assert_verdict(verdict("derive", "grammar", balanced, "X->XX|aXb|eps"), true, "up to 12 symbols");
    assert_verdict(
        verdict("derive", "grammar", balanced, "S -> a S b | eps"),
        false,
        "abab is in the language, but your grammar does not",
    );
    assert_verdict(verdict("derive", "grammar", balanced, "S -> a T b"), false, "T has no rules");
    let short =
        Exercise::new("derive", "grammar", balanced).with("practice.length", "3").answer("answer", "S -> a S b | eps");
    assert!(short.check().solved && short.paper(Action::Show).task.contains("up to 3 symbols"));
    assert_verdict(verdict("regex", "grammar", ABB, "S -> A a b b\nA -> A a | A b | eps"), true, "Right");
    assert_verdict(verdict("lr", "grammar", EXPRESSIONS, "E -> E + E | E * E | ( E ) | id"), true, "Right");
}

#[test]
fn a_hidden_source_is_not_shown_but_can_be_probed() {
    let exercise = Exercise::new("regex", "dfa", ABB);
    let paper = exercise.paper(Action::Show);
    let shown = words(&[paper.task, paper.given, paper.form].concat());
    assert!(!shown.contains(ABB) && shown.contains("abb,  aabb,  babb") && shown.contains("ε,  a,  b,  aa"), "{shown}");
    assert_eq!(exercise.run("babb").html, "babb is in the language.");
    assert_eq!(
        exercise.answer("answer", "start: p\nfinal: p\np a p").run("").html,
        "ε is not in the language, but your answer has it."
    );
}
