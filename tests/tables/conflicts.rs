//! What the Conflicts tab says, and where its buttons lead.

use dragonlab::internal::Offer;
use serde_json::{Value, json};

use crate::common::facts;
use crate::{assert_says, last_frame, outcome, prose};

fn explained(lab: &str, source: &str, options: Value) -> (String, Vec<Offer>) {
    prose(&last_frame(&outcome(json!({"lab": lab, "source": source, "options": options})), "conflicts"), "explanation")
}

fn change<'a>(offers: &'a [Offer], name: &str) -> &'a str {
    &offers.iter().flat_map(|offer| &offer.changes).find(|(changed, _)| changed == name).unwrap().1
}

#[test]
fn an_ambiguity_has_one_sentence_two_trees_and_the_competing_items() {
    let source = "E -> E + E | E * E | id";
    let found = outcome(json!({"lab": "lr", "source": source, "options": {"conflict": "2"}}));
    let frame = last_frame(&found, "conflicts");
    let (words, offers) = prose(&frame, "explanation");
    for part in ["is ambiguous. id + id • * id has two", "[E → E • * E]", "[E → E + E •]", "%left"] {
        assert_says(&words, part);
    }
    assert_eq!(frame.rows[1].iter().map(|panel| panel.key).collect::<Vec<_>>(), ["first-tree", "second-tree"]);
    assert_eq!(facts(json!({"lab": "lr", "source": source, "input": change(&offers, "input")}))["accepted"], true);
}

#[test]
fn the_offered_declarations_give_the_usual_reading() {
    let reductions = |source: &str, input: &str| {
        let fixed = change(&explained("lr", source, json!({})).1, "source").to_owned();
        let found = facts(json!({"lab": "lr", "source": fixed, "input": input}));
        assert_eq!(found["shift_reduce"], 0, "{fixed}");
        let moves = found["moves"].as_array().unwrap().iter().filter_map(|it| it.as_str()?.strip_prefix('r'));
        moves.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(reductions("E->E*E|E-E|E^E|a", "a-a-a*a^a^a"), "4 4 2 4 4 4 4 3 3 1 2");
    assert_eq!(reductions("%token N\n%%\ne : e '*' e | e '+' e | N ;", "N*N+N"), "3 3 1 3 2");
    assert_eq!(reductions("S -> if c then S | if c then S else S | x", "if c then if c then x else x"), "3 3 2 1");
}

#[test]
fn a_weak_method_offers_the_one_that_works() {
    let (words, offers) = explained("lr", "S -> L = R | R\nL -> * R | id\nR -> L", json!({"method": "slr"}));
    for part in ["SLR(1) is too weak", "It is right in id • = id", "It is right in no sentence that has = next"] {
        assert_says(&words, part);
    }
    assert_eq!(change(&offers, "method"), "lalr");
}

#[test]
fn an_ll_conflict_names_its_cause_and_offers_the_transform() {
    let cases = [
        ("E -> E + a | a", "E is left-recursive", "left-recursion"),
        ("S -> a b c | a b d", "both begin with a b", "left-factor"),
    ];
    for (source, cause, transform) in cases {
        let (words, offers) = explained("ll1", source, json!({}));
        assert_says(&words, "LL(1) is too weak. The grammar is not ambiguous");
        assert_says(&words, cause);
        assert_eq!(change(&offers, "apply"), transform);
    }
    assert_says(explained("ll1", "S -> A a b\nA -> a | ε", json!({})).0, "FIRST/FOLLOW");
    assert_says(explained("ll1", "S -> A x | B y\nA -> a\nB -> a", json!({})).0, "FIRST/FIRST");
}

#[test]
fn a_search_that_runs_out_says_undecided_and_offers_a_longer_one() {
    let (words, offers) = explained("lr", "S -> a S a | b S b | ε", json!({}));
    assert_says(words, "Undecided. No sentence with two trees was found");
    assert_eq!(change(&offers, "search"), "long");
}

#[test]
fn a_conflict_among_useless_rules_is_not_blamed_on_the_method() {
    let (words, offers) = explained("ll1", "S -> a\nU -> b | b c", json!({}));
    assert_says(words, "No input reaches this cell");
    assert_eq!(change(&offers, "apply"), "useless");
}
