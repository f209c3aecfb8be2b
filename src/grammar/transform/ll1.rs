//! Tries to make a grammar LL(1). No method always can: some languages have no LL(1) grammar, and whether one has is
//! undecidable.

use super::editor::{RuleEditor, distinct};
use super::{Pass, Transformed, factor, left_recursion, simplify};
use crate::base::Diagnostic;
use crate::grammar::analysis::{Sets, TerminalSet};
use crate::grammar::model::{Grammar, Symbol};

/// Substituting and factoring can go on for ever, so it gets this many rounds, on grammars of up to this many rules.
const ROUNDS: usize = 6;
const RULES: usize = 500;

/// Removes left recursion and factors. If alternatives still begin alike, it substitutes their leading nonterminals and
/// factors again, but keeps that only if it succeeds.
pub fn attempt(state: &mut Transformed) -> Result<(), Diagnostic> {
    if is_ll1(&state.result) {
        return Ok(());
    }
    state.pass(Pass::Useless, simplify::remove_useless)?;
    left_recursion::remove(state)?;
    state.pass(Pass::LeftFactor, factor::left_factor)?;
    let mut trial = state.clone();
    for _ in 0..ROUNDS {
        if is_ll1(&trial.result) || trial.result.rule_count() > RULES || round(&mut trial).is_err() {
            break;
        }
    }
    if is_ll1(&trial.result) {
        *state = trial;
    }
    Ok(())
}

fn round(state: &mut Transformed) -> Result<(), Diagnostic> {
    state.pass(Pass::SubstituteLeading, substitute_leading)?;
    state.pass(Pass::LeftFactor, factor::left_factor)?;
    state.pass(Pass::Useless, simplify::remove_useless)
}

fn is_ll1(grammar: &Grammar) -> bool {
    let sets = Sets::of(grammar);
    grammar.nonterminals().all(|head| conflicting(grammar, &sets, head).is_empty())
}

/// The alternatives of `head` that one token of lookahead cannot tell from some other.
fn conflicting<'a>(grammar: &'a Grammar, sets: &Sets, head: Symbol) -> Vec<&'a [Symbol]> {
    let (mut seen, mut twice) = (TerminalSet::new(grammar), TerminalSet::new(grammar));
    let rules = grammar.rules_of(head).iter().map(|&rule| grammar.rule(rule));
    for lookaheads in rules.clone().map(|rule| sets.predict(rule)) {
        twice.union_with_common(&seen, &lookaheads);
        seen.union_with(&lookaheads);
    }
    rules.filter(|rule| !twice.is_empty() && sets.predict(rule).intersects(&twice)).map(|rule| &rule.body[..]).collect()
}

fn substitute_leading(grammar: &Grammar, editor: &mut RuleEditor) -> Result<(), Diagnostic> {
    let sets = Sets::of(grammar);
    for head in grammar.nonterminals() {
        let firsts = conflicting(grammar, &sets, head).into_iter().filter_map(|body| body.first().copied());
        let firsts = distinct(firsts.filter(|&first| grammar.is_nonterminal(first)));
        // In `A → B | C` with `B → C x`, substituting B alone shows the common prefix C.
        let is_inner = |&inner: &Symbol| firsts.iter().any(|&outer| begins_with(grammar, outer, inner));
        for leading in firsts.iter().copied().filter(|it| !is_inner(it)) {
            left_recursion::substitute(editor, head, leading)?;
        }
    }
    Ok(())
}

fn begins_with(grammar: &Grammar, outer: Symbol, inner: Symbol) -> bool {
    let (mut seen, mut worklist) = (vec![false; grammar.symbol_count()], vec![outer]);
    while let Some(symbol) = worklist.pop() {
        let firsts = grammar.rules_of(symbol).iter().filter_map(|&rule| grammar.rule(rule).body.first());
        worklist.extend(firsts.filter(|first| !std::mem::replace(&mut seen[first.index()], true)));
    }
    seen[inner.index()]
}
