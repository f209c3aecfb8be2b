use super::*;

const PREDICTIVE: &str = "E->TE'\nE'->+TE'|ε\nT->FT'\nT'->*FT'|ε\nF->(E)|id";
const CC: &str = "S -> C C\nC -> c C | d";

/// Example 4.30.
fn first_and_follow() -> Exercise {
    let sets =
        "E | {(, id} | ), $ \n E' | +, eps | $ ) \n T | id ( | { +, ), $ } \n T' | ε, * | +)$ \n F | (,id | *, +, ), $";
    Exercise::new("grammar", "first-follow", PREDICTIVE).table(&["/first", "/follow"], sets)
}

#[test]
fn sets_are_marked_member_by_member() {
    first_and_follow().assert_solved(10);
    let marks = first_and_follow()
        .answers(&[("T/follow", "+"), ("E'/follow", "$, ), eps"), ("F/first", "x"), ("E/first", "")])
        .check();
    let remarks: Vec<_> = marks.remarks.iter().map(|(_, remark)| remark.as_str()).collect();
    let wanted = [
        "FIRST(E): Something belongs here.",
        "FOLLOW(E'): ε does not belong here.",
        "FOLLOW(T): + is right so far, but 2 are missing.",
        "FIRST(F): x cannot be read here.",
    ];
    assert_eq!((remarks, marks.score, marks.solved), (wanted.to_vec(), 6, false));
}

#[test]
fn hints_go_from_the_rule_to_the_answer() {
    let hints = first_and_follow().answer("T/follow", "+").hints(None).unwrap();
    assert_eq!(hints.key, "T/follow");
    assert!(hints.steps[0].contains("FOLLOW(B) takes in FIRST(β)"));
    assert_eq!(
        hints.steps[1..],
        ["Look at E → T E'. T can come last in it, so it passes on FOLLOW(E).", "It is +, ), $."]
    );
    assert_eq!(first_and_follow().hints(None), None);
}

/// Figure 4.17, with rules written in full, by body and by number.
fn predictive_table() -> Exercise {
    let cells = "E | E->TE' | | | 1 \n E' | | E' → + T E' | | | eps | E'->ε \n T | FT' | | | r4 \n T' | - | ε | *FT' | | 6 | 6 \n F | id | | | (E)";
    Exercise::new("ll1", "ll1-table", PREDICTIVE).table(&[":id", ":+", ":*", ":(", ":)", ":$"], cells)
}

#[test]
fn an_entry_in_an_error_cell_costs_a_mark() {
    predictive_table().assert_solved(13);
    let marks = predictive_table().answer("F:+", "id").check();
    assert_eq!((marks.score, marks.out_of, marks.remarks[0].0.as_str()), (12, 13, "F:+"));
}

#[test]
fn a_row_that_is_not_begun_gives_nothing_away() {
    assert_eq!(Exercise::new("ll1", "ll1-table", PREDICTIVE).answer("F:id", "id").faults(), ["F:("]);
}

#[test]
fn a_run_on_the_students_table_finds_the_cell_to_blame() {
    assert!(
        predictive_table()
            .run("id+id")
            .html
            .contains("accepts id+id, as it should. Every cell that it reads is right.")
    );
    let trial = predictive_table().answer("T':+", "").run("id+id");
    assert!(trial.html.contains("rejects id+id, but the right one accepts it. Move 5 is the first"), "{}", trial.html);
    assert_eq!(trial.first_wrong_cell.as_deref(), Some("T':+"));
    assert!(predictive_table().answer("F:id", "E->TE'").run("id").html.contains("loops forever"));
}

const COLUMNS: [&str; 9] = [":id", ":+", ":*", ":(", ":)", ":$", ":E", ":T", ":F"];
/// Figure 4.37.
const SLR: [[&str; 9]; 12] = [
    ["s5", "", "", "s4", "", "", "1", "2", "3"],
    ["", "s6", "", "", "", "acc", "", "", ""],
    ["", "r2", "s7", "", "r2", "r2", "", "", ""],
    ["", "r4", "r4", "", "r4", "r4", "", "", ""],
    ["s5", "", "", "s4", "", "", "8", "2", "3"],
    ["", "r6", "r6", "", "r6", "r6", "", "", ""],
    ["s5", "", "", "s4", "", "", "", "9", "3"],
    ["s5", "", "", "s4", "", "", "", "", "10"],
    ["", "s6", "", "", "s11", "", "", "", ""],
    ["", "r1", "s7", "", "r1", "r1", "", "", ""],
    ["", "r3", "r3", "", "r3", "r3", "", "", ""],
    ["", "r5", "r5", "", "r5", "r5", "", "", ""],
];

/// The book's table with state n in row `rows[n]`, under the name `name(n)`.
fn slr_table(rows: &[usize], name: impl Fn(usize) -> String) -> Exercise {
    let mut exercise = Exercise::new("lr", "lr-table", EXPRESSIONS).with("method", "slr");
    for (state, cells) in SLR.iter().enumerate() {
        exercise = exercise.answer(&format!("{}/name", rows[state]), &name(state));
        for (column, cell) in COLUMNS.iter().zip(cells) {
            let target = cell.trim_start_matches('s').parse().ok();
            let renamed = target
                .map_or(cell.to_string(), |to| format!("{}{}", if cell.starts_with('s') { "s" } else { "" }, name(to)));
            exercise = exercise.answer(&format!("{}{column}", rows[state]), &renamed);
        }
    }
    exercise
}

#[test]
fn any_names_and_order_of_states_are_right_and_one_mistake_is_one_fault() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..24 {
        let (mut rows, mut numbers): (Vec<usize>, Vec<usize>) = ((0..12).collect(), (0..12).collect());
        if round > 0 {
            random.shuffle(&mut rows);
            random.shuffle(&mut numbers);
        }
        let name = |state: usize| {
            if round % 2 == 0 {
                numbers[state].to_string()
            } else {
                char::from(b'A' + numbers[state] as u8).to_string()
            }
        };
        let table = slr_table(&rows, name);
        table.assert_solved(45);
        let (state, column, mistake) =
            [(0, ":id", format!("s{}", name(4))), (0, ":E", name(8)), (9, ":+", "r2".into()), (7, ":F", name(3))]
                [round / 2 % 4]
                .clone();
        let key = format!("{}{column}", rows[state]);
        let mistaken = table.answer(&key, &mistake);
        assert_eq!(mistaken.faults(), [key.as_str()], "round {round}");
        assert_eq!(mistaken.run("id+id*id+id").first_wrong_cell, Some(key));
    }
}

#[test]
fn the_first_row_of_a_table_that_is_barely_begun_is_the_start_state() {
    let table = || Exercise::new("lr", "lr-table", EXPRESSIONS).with("method", "slr");
    for (key, entry) in [("0:+", "s6"), ("0:$", "acc"), ("0:+", "r2"), ("0:)", "s11"), ("0:id", "s0")] {
        let marks = table().answer(key, entry).check();
        assert!(marks.score == 0 && marks.remarks.iter().any(|(it, _)| it == key), "{key}: {marks:?}");
    }
    assert!(table().answers(&[("0:+", "s6"), ("6:id", "s5"), ("6:(", "s4")]).faults().contains(&"0:+".to_owned()));
    assert_eq!(table().answer("0:id", "s9").check().score, 1);
    assert_eq!(table().answers(&[("0/name", "I3"), ("3/name", "I₀"), ("3:id", "S I5")]).check().score, 1);
}

#[test]
fn a_rule_that_stands_twice_is_written_once() {
    let twice = "S -> a A\nA -> b | b c | b";
    let closure =
        Exercise::new("lr", "closure", twice).table(&["/item", "/lookaheads"], "0 | A -> .b | $ \n 1 | A -> .bc | $");
    closure.assert_solved(4);
    closure.with("method", "slr").assert_solved(2);
    let table = Exercise::new("ll1", "ll1-table", twice).answer("S:a", "aA");
    assert_eq!(table.hints(Some("A:b")).unwrap().solution, "A → b, A → b c");
}

#[test]
fn answers_may_be_pasted_or_typed_in_any_case() {
    let sets = [
        ("E/first", "FIRST(E) = ｛‘(’，𝑖𝑑｝"),
        ("E'/first", "+, Epsilon"),
        ("T'/first", "∗,\u{a0}\u{f065}"),
        ("E/follow", "), ⊣"),
    ];
    first_and_follow().answers(&sets).assert_solved(10);
    let rules =
        [("E:id", "E –> T E’"), ("E:(", "E ⇒ TE′"), ("E':+", "E' --> +TE'"), ("T':+", "T’ 🡪 Є"), ("T':$", "Rule 6")];
    predictive_table().answers(&rules).assert_solved(13);
    let actions = [("0:id", "SHIFT 5"), ("2:+", "Reduce by E ➔ T"), ("1:$", "ACCEPT"), ("0:E", "I₁"), ("0:+", "––")];
    slr_table(&(0..12).collect::<Vec<_>>(), |state| state.to_string()).answers(&actions).assert_solved(45);
    let closure = Exercise::new("lr", "closure", "S -> a A\nA -> b | ε").with("method", "slr");
    closure.table(&["/item"], "0 | [A => ∙ b] \n 1 | A -> . eps").assert_solved(2);
    let moves = Exercise::new("ll1", "moves", "S -> a").with("input", "a");
    moves.table(&["/move"], "1 | Output S → a \n 2 | MATCH a \n 3 | Accepted").assert_solved(3);
    // A nonterminal is not the terminal of the same letter.
    assert_eq!(Exercise::new("grammar", "first-follow", "A -> a").answer("A/first", "A").check().score, 0);
}

#[test]
fn symbols_that_look_alike_can_each_be_typed() {
    Exercise::new("grammar", "first-follow", "S -> '€' S | ε")
        .table(&["/first", "/follow"], "S | €, ε | $")
        .assert_solved(2);
    let closure = Exercise::new("lr", "closure", "S -> a b | ab | x y").with("method", "slr");
    closure.table(&["/item"], "0 | S -> . a b \n 1 | S -> . ab \n 2 | S->.xy").assert_solved(3);
}

/// Figure 4.43.
#[test]
fn merged_states_may_be_named_after_their_parts() {
    let cells =
        "0 | 0 | s36 | s47 | | 1 | 2 \n 1 | 1 | | | accept \n 2 | 2 | s36 | s47 | | | 5 \n 3 | 36 | s36 | s47 | | | 89
                 4 | 47 | r3 | r3 | r3 \n 5 | 5 | | | reduce S -> C C \n 6 | 89 | r2 | r2 | r2";
    Exercise::new("lr", "lr-table", CC).table(&["/name", ":c", ":d", ":$", ":S", ":C"], cells).assert_solved(18);
}

#[test]
fn a_conflict_needs_all_its_actions() {
    let cells = "0 | | s2 | | 1 \n 1 | s3 | | acc \n 2 | r2 | | r2 \n 3 | | s2 | | 4 \n 4 | s3 | | r1";
    let table = Exercise::new("lr", "lr-table", "E -> E + E | a").table(&[":+", ":a", ":$", ":E"], cells);
    assert_eq!(
        table.check().remarks,
        [("4:+".to_owned(), "ACTION[4, +]: s3 is right so far, but 1 is missing.".to_owned())]
    );
    table.answer("4:+", "r1 / s3").assert_solved(10);
}

#[test]
fn a_closure_may_come_in_any_order_and_a_lookahead_to_a_row() {
    let closure = Exercise::new("lr", "closure", CC).with("method", "clr").with("practice.state", "0");
    let items = "0 | C -> .d | c/d \n 1 | C→·cC | c \n 2 | S' -> .S | $ \n 3 | S->.CC | $ \n 4 | C -> . c C | d";
    let closure = closure.table(&["/item", "/lookaheads"], items);
    closure.assert_solved(6);
    assert_eq!(closure.clone().answer("4/lookaheads", "$").faults(), ["1/lookaheads"]);
    assert_eq!(closure.answer("5/item", "C -> c.C").faults(), ["5/item"]);
}

#[test]
fn the_next_configuration_is_shown_only_after_the_right_move() {
    let moves = Exercise::new("lr", "moves", EXPRESSIONS).with("method", "slr").with("input", "id");
    let rows = |moves: &Exercise| moves.paper(Action::Check).form.matches("data-key").count();
    assert_eq!(
        (rows(&moves), rows(&moves.clone().answer("1/move", "s4")), rows(&moves.clone().answer("1/move", "shift"))),
        (1, 1, 2)
    );
    moves.table(&["/move"], "1 | s5 \n 2 | F -> id \n 3 | r4 \n 4 | reduce 2 \n 5 | accept").assert_solved(5);
    let moves = Exercise::new("ll1", "moves", "S -> a S | ε").with("input", "a");
    moves.table(&["/move"], "1 | S -> aS \n 2 | match a \n 3 | eps \n 4 | accept").assert_solved(4);
    let moves = Exercise::new("precedence", "moves", EXPRESSIONS).with("input", "id id");
    moves.table(&["/move"], "1 | shift \n 2 | error").assert_solved(2);
}

#[test]
fn operator_precedence_is_marked() {
    let ends = "E | + * ( id | + * ) id \n T | *, (, id | *, ), id \n F | (, id | ), id";
    Exercise::new("precedence", "leading-trailing", EXPRESSIONS)
        .table(&["/leading", "/trailing"], ends)
        .assert_solved(6);
    let cells =
        "+ | > | < | < | > | < | > \n * | .> | ⋗ | <. | > | ⋖ | > \n ( | < | < | < | = | < \n ) | > | > | | > | | >
                 id | > | > | | > | | > \n $ | < | < | < | | < | accept";
    let table = Exercise::new("precedence", "precedence-table", EXPRESSIONS)
        .table(&[":+", ":*", ":(", ":)", ":id", ":$"], cells);
    table.assert_solved(29);
    assert!(table.run("(id+id)*id").html.contains("accepts (id+id)*id, as it should"));
    assert_eq!(table.answer("+:*", ">").run("id+id*id").first_wrong_cell.as_deref(), Some("+:*"));
}

#[test]
fn what_cannot_be_an_exercise_says_why() {
    let refusal = |exercise: Exercise| exercise.ask(Action::Show).unwrap_err();
    assert!(refusal(Exercise::new("precedence", "leading-trailing", PREDICTIVE)).contains("needs an operator grammar"));
    assert!(refusal(Exercise::new("lr", "subsets", CC)).contains("Its exercises are lr-table, closure"));
    assert!(refusal(Exercise::new("lex", "", "%%")).contains("has no exercises"));
    assert!(refusal(Exercise::new("lr", "closure", CC).with("practice.state", "1")).contains("Choose one of 0, 2, 3"));
    assert!(refusal(first_and_follow().answer("E/first", &"(".repeat(100_000))).contains("25,000 bytes of answers"));
    let large: String = (0..200).map(|rule| format!("S -> a{rule} S\n")).collect();
    assert!(refusal(Exercise::new("lr", "lr-table", &large)).contains("limit of 100 rules"));
}

#[test]
fn markup_in_symbols_tasks_and_answers_stays_text() {
    let exercise =
        Exercise::new("lr", "lr-table", "S -> '<img>' S | '\"><img>'").with("practice.task", "<img> `<img>`");
    let paper = exercise.answers(&[("0/name", "<img>"), ("0:$", "<img>")]).paper(Action::Check);
    let all = format!("{paper:?}");
    assert!(
        all.contains("&lt;img&gt;")
            && ![&paper.task, &paper.given, &paper.form].iter().any(|html| html.contains("<img"))
    );
    assert!(paper.result.unwrap().remarks.iter().all(|(_, html)| !html.contains("<img")));
}
