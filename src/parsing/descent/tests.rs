use super::*;
use crate::grammar::analysis::left_recursive;
use crate::parsing::earley::tests::{assert_parses, labelled_strings, tokens};

/// Dragon Book, example 4.29.
#[test]
fn the_textbook_backs_up_once() {
    let grammar = Grammar::of("S -> c A d; A -> a b | a");
    let descent = Descent::parse(&grammar, &tokens(&grammar, "c a d"));
    let kind = |step: &Step| format!("{:?}", step.event).chars().take_while(|c| c.is_alphabetic()).collect::<String>();
    let steps: Vec<_> = descent.steps.iter().map(|step| format!("{} {}", kind(step), step.position)).collect();
    let wanted = "Call 0, Match 1, Call 1, Match 2, Mismatch 2, Retry 1, Match 2, Match 3, Accept 3";
    assert_eq!(steps.join(", "), wanted);
}

#[test]
fn it_agrees_with_brute_force() {
    let grammars = Grammar::samples(8);
    for grammar in grammars.filter(|grammar| !left_recursive(grammar).contains(&true)).take(200) {
        for (tokens, is_sentence) in labelled_strings(&grammar, 4) {
            let descent = Descent::parse(&grammar, &tokens);
            assert_eq!(descent.steps.last().unwrap().event, if is_sentence { Event::Accept } else { Event::Reject });
            if is_sentence {
                assert_parses(&grammar, &descent.tree(&grammar), &tokens);
            }
        }
    }
}

#[test]
fn exponential_backtracking_runs_out_of_steps() {
    let grammar = Grammar::of("S -> a S b | a S c | ε");
    let descent = Descent::parse(&grammar, &tokens(&grammar, &"a ".repeat(40)));
    assert_eq!(descent.steps.last().unwrap().event, Event::OutOfSteps);
}
