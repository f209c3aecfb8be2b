use std::collections::BTreeSet;

use super::Transform::*;
use super::*;
use crate::base::Source;
use crate::grammar::analysis::{Sets, left_recursive, productive, reachable};
use crate::grammar::notation::{Settings, read, write};
use crate::parsing::earley::tests::language;
use crate::parsing::{cyk, ll};

fn after(grammar: &str, transform: Transform) -> String {
    write(&apply(&Grammar::of(grammar), &[transform]).unwrap().result).replace('\n', "; ")
}

fn is_ll1(grammar: &Grammar) -> bool {
    ll::Table::new(grammar, &Sets::of(grammar)).conflict_count() == 0
}

/// Dragon Book, examples 4.20 and 4.22; Hopcroft, Motwani and Ullman, examples 7.1, 7.8 and 7.12 (shortened).
#[test]
fn the_textbooks_results() {
    assert_eq!(
        after("S -> A a | b; A -> A c | S d | ε", LeftRecursion),
        "S -> A a | b; A -> b d A' | A'; A' -> c A' | a d A' | ε"
    );
    assert_eq!(
        after("S -> i E t S | i E t S e S | a; E -> b", LeftFactor),
        "S -> i E t S S' | a; S' -> e S | ε; E -> b"
    );
    assert_eq!(after("S -> A B | a; A -> b; B -> B", Useless), "S -> a");
    assert_eq!(
        after("S -> A B; A -> a A A | ε; B -> b B B | ε", Epsilon),
        "S -> A B | A | B | ε; A -> a A A | a A | a; B -> b B B | b B | b"
    );
    assert_eq!(
        after("E -> T | E + T; T -> F | T * F; F -> a | ( E )", Unit),
        "E -> a | ( E ) | T * F | E + T; T -> a | ( E ) | T * F; F -> a | ( E )"
    );
}

#[test]
fn only_what_is_left_recursive_is_touched() {
    assert_eq!(after("S -> a A; A -> S b | A c", LeftRecursion), "S -> a A; A -> S b A'; A' -> c A' | ε");
}

#[test]
fn a_hidden_prefix_is_found_and_a_failure_leaves_the_simple_result() {
    assert!(is_ll1(&apply(&Grammar::of("S -> A | B; A -> id = id; B -> id ( )"), &[Ll1]).unwrap().result));
    let hopeless = "S -> A | B; A -> a A b | c; B -> a B b b | d";
    assert_eq!(after(hopeless, Ll1), hopeless);
}

#[test]
fn an_explosion_is_refused_and_the_normal_form_avoids_it() {
    let names: Vec<_> = (0..30).map(|number| format!("A{number}")).collect();
    let rules: String = names.iter().map(|name| format!("; {name} -> a | ε")).collect();
    let grammar = Grammar::of(&format!("S -> {}{rules}", names.join(" ")));
    assert!(apply(&grammar, &[Epsilon]).is_err_and(|error| error.message.contains("limit")));
    assert!(cyk::is_normal(&apply(&grammar, &[Cnf]).unwrap().result));
}

fn has_its_property(transform: Transform, grammar: &Grammar) -> bool {
    let mut rules = grammar.rules().map(|(_, rule)| rule);
    let start_recurs = rules.clone().any(|rule| rule.body.contains(&grammar.start()));
    match transform {
        LeftRecursion => !left_recursive(grammar).contains(&true),
        LeftFactor => rules.clone().map(|it| (it.head, it.body.first())).collect::<BTreeSet<_>>().len() == rules.len(),
        Epsilon => rules.all(|rule| !rule.body.is_empty() || (rule.head == grammar.start() && !start_recurs)),
        Unit => rules.all(|rule| !matches!(rule.body[..], [only] if grammar.is_nonterminal(only))),
        Useless => grammar.nonterminals().all(|it| productive(grammar)[it.index()] && reachable(grammar)[it.index()]),
        Cnf => cyk::is_normal(grammar) && !start_recurs,
        Ll1 => is_ll1(grammar) || !left_recursive(grammar).contains(&true),
    }
}

#[test]
fn every_transform_keeps_the_language_does_its_job_and_reads_back() {
    let sentences =
        |grammar: &Grammar| language(grammar, 4).iter().map(|it| grammar.spell(it)).collect::<BTreeSet<_>>();
    let productions = |grammar: &Grammar| grammar.rules().map(|(id, _)| grammar.production(id)).collect::<Vec<_>>();
    for grammar in Grammar::samples(12).take(300) {
        let wanted = sentences(&grammar);
        for transform in [LeftRecursion, LeftFactor, Epsilon, Unit, Useless, Cnf, Ll1] {
            let context = format!("{transform:?} of\n{}", write(&grammar));
            let result = match apply(&grammar, &[transform]) {
                Ok(done) => done.result,
                Err(error) => {
                    let has_unproductive = grammar.nonterminals().any(|it| !productive(&grammar)[it.index()]);
                    assert!(has_unproductive || error.message.contains("limit"), "{context}: {error}");
                    continue;
                }
            };
            assert!(has_its_property(transform, &result), "{context}");
            assert_eq!(result.rules().next().map(|(_, rule)| rule.head), Some(result.start()), "{context}");
            if result.rule_count() < 100 {
                assert_eq!(sentences(&result), wanted, "{context}");
                let (copy, _) = read(Source::new(&write(&result)), Settings::default(), &mut Vec::new()).unwrap();
                assert_eq!(productions(&copy), productions(&result), "{context}");
            }
        }
    }
}
