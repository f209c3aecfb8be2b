use super::passes::{Change, Phase, by_passes};
use super::*;
use crate::base::Recorder;
use crate::grammar::model::{Grammar, Symbol};

const EXPRESSIONS: &str = "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id";

fn marked(grammar: &Grammar, marks: &[bool], wanted: bool) -> String {
    grammar.spell(&grammar.nonterminals().filter(|symbol| marks[symbol.index()] == wanted).collect::<Vec<_>>())
}

#[test]
fn the_sets_of_the_dragon_books_example_4_30() {
    let grammar = Grammar::of(EXPRESSIONS);
    let sets = Sets::of(&grammar);
    let spell = |set: &TerminalSet| grammar.spell(&set.iter().collect::<Vec<_>>());
    let first: Vec<_> = grammar.nonterminals().map(|symbol| spell(sets.first(symbol))).collect();
    let follow: Vec<_> = grammar.nonterminals().map(|symbol| spell(sets.follow(symbol))).collect();
    assert_eq!(first, ["( id", "+", "( id", "*", "( id"]);
    assert_eq!(follow, [") $", ") $", "+ ) $", "+ ) $", "+ * ) $"]);
    assert_eq!(marked(&grammar, &nullable(&grammar), true), "E' T'");
}

#[test]
fn one_sweep_and_repeated_passes_agree() {
    for grammar in Grammar::samples(1).take(500) {
        let (swept, passed) = (Sets::of(&grammar), by_passes(&grammar, &mut Recorder::off()).unwrap());
        for symbol in grammar.nonterminals() {
            assert_eq!(swept.nullable(symbol), passed.nullable(symbol), "{grammar:?}");
            assert_eq!(swept.first(symbol), passed.first(symbol), "{grammar:?}");
            assert_eq!(swept.follow(symbol), passed.follow(symbol), "{grammar:?}");
        }
    }
}

#[test]
fn first_moves_up_one_level_in_each_pass() {
    let grammar = Grammar::of(EXPRESSIONS);
    let mut recorder = Recorder::up_to(100);
    by_passes(&grammar, &mut recorder);
    let events = recorder.events().iter().filter(|event| event.phase == Phase::First);
    let passes: Vec<_> = events
        .map(|event| match event.change {
            Change::Added { of, .. } => format!("{}{}", event.pass, grammar.name(of)),
            Change::Settled => format!("{}.", event.pass),
        })
        .collect();
    assert_eq!(passes, ["1E'", "1T'", "1F", "1F", "2T", "3E", "4."]);
}

#[test]
fn useless_symbols() {
    let grammar = Grammar::of("S -> a | B; B -> b B; C -> c");
    assert_eq!(marked(&grammar, &productive(&grammar), false), "B");
    assert_eq!(marked(&grammar, &reachable(&grammar), false), "C");
}

#[test]
fn recursion_is_found_behind_nullable_symbols() {
    let grammar = Grammar::of("S -> N A x | R; A -> S y | a; N -> ε | n; R -> r R | C; C -> N C N | c");
    assert_eq!(marked(&grammar, &left_recursive(&grammar), true), "S A C");
    assert_eq!(marked(&grammar, &cyclic(&grammar), true), "C");
    let path = Recursion::left(&grammar).shortest_cycle(grammar.start());
    assert_eq!(path.iter().map(|edge| (edge.rule.0, edge.place)).collect::<Vec<_>>(), [(1, 1), (3, 0)]);
}

#[test]
fn shortest_strings() {
    let grammar = Grammar::of("S -> S S | A A b | a a a a; A -> A | a a | c; U -> U u; N -> N | ε");
    let shortest = ShortestStrings::of(&grammar);
    let lengths: Vec<_> = grammar.nonterminals().map(|symbol| shortest.length(symbol)).collect();
    assert_eq!(lengths, [Some(3), Some(1), None, Some(0)]);
}

#[test]
fn a_long_cycle_needs_no_deep_recursion() {
    let grammar = Grammar::of("S -> a");
    let count = 200_000;
    let edges: Vec<_> = (0..count).map(|node| (node, (node + 1) % count)).collect();
    let mut sets = vec![TerminalSet::new(&grammar); count as usize];
    sets[777].insert(Symbol(0));
    digraph(&edges, &mut sets);
    assert!(sets.iter().all(|set| set.contains(Symbol(0))));
}
