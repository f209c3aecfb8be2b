use super::*;
use crate::parsing::earley;
use crate::parsing::earley::tests::{assert_parses, labelled_strings, tokens};

fn run(grammar: &Grammar, tokens: &[Option<Symbol>]) -> Run {
    parse(grammar, &Earley::new(grammar).parse(grammar, tokens, &earley::budget()), tokens)
}

/// Dragon Book, figure 4.28.
#[test]
fn the_textbook_moves() {
    let grammar = Grammar::of("E -> E + T | T; T -> T * F | F; F -> ( E ) | id");
    let moves: Vec<_> =
        run(&grammar, &tokens(&grammar, "id * id")).steps.iter().filter_map(|step| step.taken).collect();
    let (s, r) = (Move::Shift, |rule| Move::Reduce(RuleId(rule)));
    assert_eq!(moves, [s, r(6), r(4), s, s, r(6), r(3), r(2)]);
}

#[test]
fn it_accepts_just_the_sentences_and_otherwise_comes_to_the_error() {
    for grammar in Grammar::samples(5).take(150) {
        for (tokens, is_sentence) in labelled_strings(&grammar, 4) {
            let run = run(&grammar, &tokens);
            assert_eq!(run.accepted(), is_sentence);
            assert_parses(&grammar, &run.tree, &tokens[..run.error_at().unwrap_or(tokens.len())]);
            assert!(!is_sentence || run.tree.roots.iter().map(|&it| run.tree.node(it).symbol).eq([grammar.start()]));
        }
    }
}

/// Tries every sequence of moves. With no ε-rule and no cycle there are finitely many.
fn can_accept(grammar: &Grammar, tokens: &[Option<Symbol>], moves: &mut Vec<Move>, parser: &Earley) -> bool {
    let run = replay(grammar, tokens, moves);
    let now = run.after(moves.len());
    let mut accepts =
        now.position == tokens.len() && run.tree.roots.iter().map(|&it| run.tree.node(it).symbol).eq([grammar.start()]);
    let found = viability(grammar, parser, tokens, &run, moves.len(), &earley::budget());
    assert_eq!(found == Viability::Accept, accepts);
    let shift = (now.position < tokens.len()).then_some(Move::Shift);
    for next in reductions(grammar, &run, now.stack).into_iter().map(Move::Reduce).chain(shift) {
        moves.push(next);
        let leads_on = can_accept(grammar, tokens, moves, parser);
        assert!(leads_on || found != Viability::Viable(next));
        accepts |= leads_on;
        moves.pop();
    }
    assert_eq!(found == Viability::DeadEnd, !accepts, "{moves:?}");
    accepts
}

#[test]
fn a_dead_end_is_one_from_which_no_moves_accept() {
    let is_finite = |it: &Grammar| {
        it.rules().all(|(_, rule)| !rule.body.is_empty()) && !crate::grammar::analysis::cyclic(it).contains(&true)
    };
    for grammar in Grammar::samples(6).filter(is_finite).take(100) {
        for (tokens, _) in labelled_strings(&grammar, 4).into_iter().filter(|it| it.1).take(4) {
            assert!(can_accept(&grammar, &tokens, &mut Vec::new(), &Earley::new(&grammar)));
        }
    }
}
