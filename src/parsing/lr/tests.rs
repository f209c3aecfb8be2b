use std::collections::{BTreeMap, BTreeSet};

use super::textbook::{lr0, lr1, symbols};
use super::*;
use crate::grammar::analysis::{Sets, TerminalSet, productive};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::earley::tests::language;
use crate::parsing::ll;
use crate::parsing::run::{Ending, move_budget};

const EXPRESSIONS: &str = "E -> E + T | T; T -> T * F | F; F -> ( E ) | id";

fn run(grammar: &Grammar, method: Method, input: &str) -> Run {
    let tokens: Vec<_> = input.split_whitespace().map(|name| grammar.find(name)).collect();
    parse(grammar, &Table::build(grammar, method).unwrap(), &tokens, error_token(grammar), &move_budget())
}

fn moves(run: &Run) -> String {
    let words = run.steps.iter().map(|step| match step.taken {
        Move::Shift(state) => format!("s{state}"),
        Move::Reduce(rule) | Move::ReduceOnError(rule) => format!("r{rule}"),
        Move::Error { .. } => "!".to_owned(),
        Move::ShiftError(_) => "error".to_owned(),
        Move::Stop(ending) => format!("{ending:?}"),
        other => format!("{other:?}"),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Random grammars in which every symbol derives some string.
fn productive_grammars(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    Grammar::samples(seed).filter(|grammar| !productive(grammar).contains(&false)).take(count)
}

fn lr1_items(grammar: &Grammar, table: &Table, state: StateId) -> lr1::Items {
    let items = table.automaton.items(grammar, state);
    let lookaheads = table.item_lookaheads(grammar, state, &items).unwrap();
    items.iter().enumerate().flat_map(|(index, &item)| lookaheads.of(index).iter().map(move |it| (item, it))).collect()
}

/// The automaton has each set of the `collection` once, and the transitions of `goto`.
fn assert_same_collection<S: Ord + Default + std::fmt::Debug>(
    grammar: &Grammar,
    automaton: &Automaton,
    items_of: impl Fn(StateId) -> S,
    collection: BTreeSet<S>,
    goto: impl Fn(&S, Symbol) -> S,
) {
    assert_eq!((automaton.len(), automaton.kernel(StateId::START)), (collection.len(), &[Item::START][..]));
    assert_eq!(automaton.states().map(&items_of).collect::<BTreeSet<_>>(), collection, "{grammar:?}");
    for (state, x) in automaton.states().flat_map(|state| symbols(grammar).map(move |x| (state, x))) {
        let found = automaton.goto(state, x).map(&items_of).unwrap_or_default();
        assert_eq!(found, goto(&items_of(state), x), "{grammar:?}");
    }
}

#[test]
fn the_moves_of_the_dragon_books_figure_4_38() {
    let run = run(&Grammar::of(EXPRESSIONS), Method::Slr, "id * id + id");
    assert_eq!(moves(&run), "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 Finished");
}

#[test]
fn the_fast_collections_are_those_of_the_book() {
    for grammar in Grammar::samples(3).take(150) {
        let (grammar, sets) = (&grammar, &Sets::of(&grammar));
        let [slr, clr] = [Method::Slr, Method::Clr].map(|method| Table::build(grammar, method).unwrap());
        let items_of = |state| slr.automaton.items(grammar, state).into_iter().collect();
        let goto = |items: &lr0::Items, x| lr0::goto(grammar, items, x);
        assert_same_collection(grammar, &slr.automaton, items_of, lr0::canonical_collection(grammar), goto);
        let items_of = |state| lr1_items(grammar, &clr, state);
        let goto = |items: &lr1::Items, x| lr1::goto(grammar, sets, items, x);
        assert_same_collection(grammar, &clr.automaton, items_of, lr1::canonical_collection(grammar, sets), goto);
    }
}

#[test]
fn lalr_equals_merged_clr() {
    for grammar in productive_grammars(4, 400) {
        let [lalr, clr] = [Method::Lalr, Method::Clr].map(|method| Table::build(&grammar, method).unwrap());
        let merged = merged(&lalr.automaton, &clr.automaton);
        assert_eq!(merged.iter().map(Vec::len).sum::<usize>(), clr.automaton.len());
        for (state, parts) in lalr.automaton.states().zip(&merged) {
            let items: lr1::Items = parts.iter().flat_map(|&part| lr1_items(&grammar, &clr, part)).collect();
            assert_eq!(lr1_items(&grammar, &lalr, state), items, "{grammar:?}");
            let mut reductions: BTreeMap<RuleId, TerminalSet> = BTreeMap::new();
            for (rule, lookaheads) in parts.iter().flat_map(|&part| clr.reductions(part)) {
                reductions.entry(rule).or_insert(TerminalSet::new(&grammar)).union_with(lookaheads);
            }
            assert!(lalr.reductions(state).eq(reductions.iter().map(|(&rule, set)| (rule, set))), "{grammar:?}");
        }
    }
}

#[test]
fn without_conflicts_every_parser_accepts_the_language_and_fails_at_the_same_token() {
    let mut compared = 0;
    for grammar in productive_grammars(5, 250) {
        let tables = Tables::new(&grammar);
        let all = Method::ALL.map(|method| tables.get(&grammar, method).unwrap());
        let sound: Vec<_> = all.into_iter().filter(|table| table.conflicts.cells.is_empty()).collect();
        let Some(strongest) = sound.last() else { continue };
        let (predictive, language) = (ll::Table::new(&grammar, &tables.sets), language(&grammar, 4));
        let mut strings = vec![Vec::new()];
        while let Some(string) = strings.pop() {
            let tokens: Vec<_> = string.iter().copied().map(Some).collect();
            let wanted = parse(&grammar, strongest, &tokens, None, &move_budget());
            assert_eq!(wanted.accepted(), language.contains(&string), "{string:?} {grammar:?}");
            for table in &sound {
                let run = parse(&grammar, table, &tokens, None, &move_budget());
                assert_eq!((run.ending, &run.errors), (wanted.ending, &wanted.errors), "{string:?} {grammar:?}");
                assert!(!run.accepted() || run.tree.frontier() == string);
            }
            if predictive.conflict_count() == 0 {
                let run = ll::parse(&grammar, &tables.sets, &predictive, &tokens, false, &move_budget());
                assert_eq!((run.ending, &run.errors), (wanted.ending, &wanted.errors), "{string:?} {grammar:?}");
                compared += 1;
            }
            strings.extend(grammar.terminals().filter(|_| string.len() < 4).map(|it| [&string[..], &[it]].concat()));
        }
    }
    assert!(compared > 1000);
}

#[test]
fn precedence_and_associativity_shape_the_tree() {
    let grammar = Grammar::of("%nonassoc <; %left -; %right ^; E -> E < E | E - E | E ^ E | a");
    let reductions = |input| {
        let moves = moves(&run(&grammar, Method::Lalr, input));
        moves.split(' ').filter(|word| !word.starts_with('s')).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(reductions("a - a - a"), "r4 r4 r2 r4 r2 Finished");
    assert_eq!(reductions("a ^ a ^ a"), "r4 r4 r4 r3 r3 Finished");
    assert_eq!(reductions("a - a ^ a < a"), "r4 r4 r4 r3 r2 r4 r1 Finished");
    assert_eq!(reductions("a < a < a"), "r4 r4 Failed");
}

#[test]
fn a_parser_that_would_loop_stops() {
    assert_eq!(run(&Grammar::of("S -> A x; B -> A; A -> B | a"), Method::Lr0, "a a").ending, Ending::Looped);
    assert_eq!(run(&Grammar::of("S -> N S x | a; N -> ε"), Method::Lr0, "x").ending, Ending::Looped);
    assert!(run(&Grammar::of("S -> M M a; M -> N N; N -> ε"), Method::Lr0, "a").accepted());
}

#[test]
fn recovery_pops_to_error_and_discards_up_to_the_next_line() {
    let grammar = Grammar::of("L -> L S | ε; S -> a b n | error n");
    let errors = |input| run(&grammar, Method::Lalr, input).errors.iter().map(|it| it.token).collect::<Vec<_>>();
    assert_eq!(moves(&run(&grammar, Method::Lalr, "a a b n")), "r2 s3 ! Pop error Discard Discard s6 r4 r1 Finished");
    assert_eq!(moves(&run(&grammar, Method::Lalr, "b")), "! r2 error Discard Failed");
    assert_eq!(errors("b n a b n b n"), [0, 5]);
    assert_eq!(errors("b n b n"), [0], "the second error comes within three tokens of the first");
}

#[test]
fn every_run_comes_to_an_end() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..400 {
        let grammar = Grammar::random(&mut rng);
        let table = Table::build(&grammar, Method::ALL[rng.usize(..4)]).unwrap();
        let tokens: Vec<_> = (0..rng.usize(..8)).map(|_| grammar.find(["a", "b", "?"][rng.usize(..3)])).collect();
        let run = parse(&grammar, &table, &tokens, grammar.find("c"), &move_budget());
        assert_ne!(run.ending, Ending::OutOfMoves, "{tokens:?} {grammar:?}");
    }
}
