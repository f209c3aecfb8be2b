//! Earley against brute force. The other general parsers' tests use the same brute force.

use std::collections::BTreeSet;

use super::*;
use crate::grammar::model::{Grammar, Symbol};
use crate::parsing::tree::{Order, ParseTree};

pub type Tokens = Vec<Option<Symbol>>;

/// The sentences of up to `longest` tokens, by applying every rule to what is known until nothing new comes.
pub fn language(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<Symbol>> {
    let mut known = vec![BTreeSet::new(); grammar.symbol_count()];
    grammar.terminals().for_each(|terminal| known[terminal.index()] = BTreeSet::from([vec![terminal]]));
    loop {
        let before: usize = known.iter().map(BTreeSet::len).sum();
        for (_, rule) in grammar.rules() {
            let strings = rule.body.iter().fold(BTreeSet::from([vec![]]), |strings, symbol| {
                let pairs =
                    strings.iter().flat_map(|left| known[symbol.index()].iter().map(move |right| (left, right)));
                pairs.filter(|(a, b)| a.len() + b.len() <= longest).map(|(a, b)| [&a[..], b].concat()).collect()
            });
            known[rule.head.index()].extend(strings);
        }
        if before == known.iter().map(BTreeSet::len).sum::<usize>() {
            return known.swap_remove(grammar.start().index());
        }
    }
}

/// Every string of up to `longest` terminals, and whether it is a sentence.
pub fn labelled_strings(grammar: &Grammar, longest: usize) -> Vec<(Tokens, bool)> {
    let (language, mut strings, mut done) = (language(grammar, longest), vec![vec![]], 0);
    while let Some(string) = strings.get(done).filter(|string: &&Vec<Symbol>| string.len() < longest).cloned() {
        strings.extend(grammar.terminals().map(|terminal| [&string[..], &[terminal]].concat()));
        done += 1;
    }
    strings.into_iter().map(|string| (string.iter().copied().map(Some).collect(), language.contains(&string))).collect()
}

pub fn tokens(grammar: &Grammar, text: &str) -> Tokens {
    text.split_whitespace().map(|name| grammar.find(name)).collect()
}

/// Each node follows its rule, and the leaves spell `tokens`.
#[track_caller]
pub fn assert_parses(grammar: &Grammar, tree: &ParseTree, tokens: &[Option<Symbol>]) {
    for node in tree.preorder(Order::Leftmost).map(|id| tree.node(id)) {
        let Some(rule) = node.rule.map(|rule| grammar.rule(rule)) else { continue };
        let children: Vec<_> = node.children.iter().map(|&child| tree.node(child).symbol).collect();
        assert_eq!((node.symbol, &children), (rule.head, &rule.body));
    }
    assert_eq!(tree.frontier().into_iter().map(Some).collect::<Tokens>(), tokens);
}

fn chart(grammar: &Grammar, tokens: &[Option<Symbol>]) -> Chart {
    Earley::new(grammar).parse(grammar, tokens, &budget())
}

/// The trees of `symbols` over `tokens` that are at most `height` high, by trying every split.
fn brute_count(grammar: &Grammar, symbols: &[Symbol], tokens: &[Option<Symbol>], height: usize) -> u64 {
    match *symbols {
        [] => u64::from(tokens.is_empty()),
        [only] if grammar.is_terminal(only) => u64::from(tokens == [Some(only)]),
        [_] if height == 0 => 0,
        [only] => grammar
            .rules_of(only)
            .iter()
            .map(|&it| brute_count(grammar, &grammar.rule(it).body, tokens, height - 1))
            .sum(),
        _ => (1..tokens.len())
            .map(|at| match brute_count(grammar, &symbols[..1], &tokens[..at], height) {
                0 => 0,
                left => left * brute_count(grammar, &symbols[1..], &tokens[at..], height),
            })
            .sum(),
    }
}

#[test]
fn it_agrees_with_brute_force_and_its_trees_are_right_and_differ() {
    for grammar in Grammar::samples(1).take(250) {
        let parser = Earley::new(&grammar);
        for (tokens, is_sentence) in labelled_strings(&grammar, 4) {
            let chart = parser.parse(&grammar, &tokens, &budget());
            let full = parser.parse_in_full(&grammar, &tokens, &budget());
            assert_eq!(chart.verdict.accepted(), Some(is_sentence), "{grammar:?} {tokens:?}");
            assert_eq!((&chart.verdict, chart.count()), (&full.verdict, full.count()));
            let trees: Vec<_> = chart.trees(&grammar).take(12).collect();
            trees.iter().for_each(|tree| assert_parses(&grammar, tree, &tokens));
            let rules =
                |tree: &ParseTree| tree.preorder(Order::Leftmost).map(|id| tree.node(id).rule).collect::<Vec<_>>();
            assert_eq!(trees.iter().map(rules).collect::<BTreeSet<_>>().len(), trees.len());
            assert!(trees.len() == 12 || chart.count() == Some(Count::Exactly(trees.len().into())));
        }
    }
}

#[test]
fn counts_agree_with_trying_every_split() {
    let grammars = Grammar::samples(2);
    let is_simple = |it: &Grammar| {
        it.rules().all(|(_, rule)| !rule.body.is_empty()) && !crate::grammar::analysis::cyclic(it).contains(&true)
    };
    for grammar in grammars.filter(is_simple).take(150) {
        for (tokens, _) in labelled_strings(&grammar, 5).into_iter().filter(|&(_, is_sentence)| is_sentence) {
            let wanted = brute_count(&grammar, &[grammar.start()], &tokens, 30);
            assert_eq!(chart(&grammar, &tokens).count(), Some(Count::Exactly(wanted.into())));
        }
    }
}

#[test]
fn counts_are_catalan_numbers_and_cycles_count_only_where_they_are_used() {
    let count = |grammar: &str, text: &str| {
        let grammar = Grammar::of(grammar);
        chart(&grammar, &tokens(&grammar, text)).count().unwrap()
    };
    assert_eq!(count("S -> S S | a", &"a ".repeat(41)), Count::Exactly("2622127042276492108820".parse().unwrap()));
    assert_eq!(count("S -> A A A; A -> a | ε", "a"), Count::Exactly(3u8.into()));
    assert_eq!(count("S -> a | B; B -> B | b", "a"), Count::Exactly(1u8.into()));
    assert_eq!(count("S -> a | B; B -> B | b", "b"), Count::Infinite);
    assert_eq!(count("S -> S S | ε", ""), Count::Infinite);
}

#[test]
fn an_error_is_at_the_first_token_that_no_sentence_has_there() {
    let grammar = Grammar::of("E -> E + T | T | + U; T -> ( E ) | id; U -> U id");
    for (text, token, expected) in
        [("id + + id", 2, "( id"), ("( id", 2, "+ )"), ("id id", 1, "+ $"), ("+ id", 0, "( id")]
    {
        let Verdict::Rejected(error) = chart(&grammar, &tokens(&grammar, text)).verdict else { panic!("{text}") };
        assert_eq!((error.token, grammar.spell(&error.expected).as_str()), (token, expected));
    }
}

#[test]
fn right_recursion_takes_linear_space_and_a_spent_budget_is_undecided() {
    let grammar = Grammar::of("S -> a S | ε");
    let tokens = tokens(&grammar, &"a ".repeat(5000));
    assert!(chart(&grammar, &tokens).items.len() < 5 * 5000);
    assert_eq!(Earley::new(&grammar).parse(&grammar, &tokens, &Budget::up_to(1000, &WORK)).verdict, Verdict::Undecided);
}
