use super::*;
use crate::grammar::analysis::Sets;
use crate::grammar::model::Grammar;
use crate::parsing::run::{Ending, move_budget};

const EXPRESSIONS: &str = "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id";

fn run(grammar: &Grammar, input: &str, recover: bool) -> Run {
    let sets = Sets::of(grammar);
    let tokens: Vec<_> = input.split_whitespace().map(|name| grammar.find(name)).collect();
    parse(grammar, &sets, &Table::new(grammar, &sets), &tokens, recover, &move_budget())
}

fn moves(run: &Run) -> String {
    let words = run.steps.iter().map(|step| match step.taken {
        Move::Expand(rule) => rule.to_string(),
        other => format!("{other:?}"),
    });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_moves_of_the_dragon_books_figure_4_21() {
    let run = run(&Grammar::of(EXPRESSIONS), "id + id * id", false);
    assert_eq!(moves(&run), "1 4 8 Match 6 2 Match 4 8 Match 5 Match 8 Match 6 3 Stop(Finished)");
    assert!(run.accepted());
}

#[test]
fn the_recovery_of_the_dragon_books_figure_4_23() {
    let run = run(&Grammar::of(EXPRESSIONS), ") id * + id", true);
    assert_eq!(moves(&run), "Skip 1 4 8 Match 5 Match Pop 6 2 Match 4 8 Match 6 3 Stop(Finished)");
    assert_eq!(run.errors.iter().map(|error| error.token).collect::<Vec<_>>(), [0, 3]);
    assert!(!run.accepted());
}

#[test]
fn what_was_expected_is_not_lost_to_empty_rules() {
    let grammar = Grammar::of(EXPRESSIONS);
    assert_eq!(grammar.spell(&run(&grammar, "( id", false).errors[0].expected), "+ * )");
    assert_eq!(grammar.spell(&run(&grammar, "id )", false).errors[0].expected), "+ * $");
}

#[test]
fn left_recursion_stops_the_parser_and_repeated_empty_rules_do_not() {
    assert_eq!(run(&Grammar::of("E -> E + a | a"), "a", false).ending, Ending::Looped);
    assert_eq!(run(&Grammar::of("S -> N S x | a; N -> ε"), "a x", false).ending, Ending::Looped);
    assert!(run(&Grammar::of("S -> M M a; M -> N N; N -> ε"), "a", false).accepted());
}

#[test]
fn recovery_always_comes_to_an_end() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let grammar = Grammar::random(&mut rng);
        let input: Vec<_> = (0..rng.usize(..8)).map(|_| ["a", "b", "c", "?"][rng.usize(..4)]).collect();
        let (plain, recovering) = (run(&grammar, &input.join(" "), false), run(&grammar, &input.join(" "), true));
        assert!(matches!(recovering.ending, Ending::Finished | Ending::Looped), "{input:?} {grammar:?}");
        assert_eq!(plain.errors.first(), recovering.errors.first());
    }
}
