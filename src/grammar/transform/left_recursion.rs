//! Removes left recursion (Dragon Book, algorithm 4.19).

use super::sheet::{Body, Reason, SIZE, Sheet, size};
use super::{Pass, Transformed, simplify};
use crate::base::{Diagnostic, Lists};
use crate::grammar::analysis::{components, cyclic, left_recursive, productive};
use crate::grammar::model::{Grammar, Symbol};

/// The algorithm is sure to work only with no ε-rule and no cycle, but mostly works with them. So they are removed
/// first only if it fails.
pub fn remove(work: &mut Transformed) -> Result<(), Diagnostic> {
    let mut direct = work.clone();
    direct.pass(Pass::LeftRecursion, substitute_and_turn)?;
    if !left_recursive(&direct.result).contains(&true) {
        *work = direct;
        return Ok(());
    }
    work.pass(Pass::Epsilon, simplify::remove_epsilon)?;
    // What derived only ε now derives nothing.
    let productive = productive(&work.result);
    if work.result.nonterminals().any(|it| !productive[it.index()]) {
        work.pass(Pass::Useless, simplify::remove_useless)?;
    }
    if cyclic(&work.result).contains(&true) {
        work.pass(Pass::Unit, simplify::remove_units)?;
    }
    work.pass(Pass::LeftRecursion, substitute_and_turn)
}

/// Within each group of nonterminals that can begin with one another, in their order: first no alternative is left
/// beginning with an earlier one, and then none with its own head.
fn substitute_and_turn(grammar: &Grammar, sheet: &mut Sheet) -> Result<(), Diagnostic> {
    let edges: Vec<_> = grammar.rules().filter_map(|(_, rule)| Some((rule.head.0, rule.body.first()?.0))).collect();
    let mut group = vec![0; grammar.symbol_count()];
    components(
        &Lists::grouped(grammar.symbol_count(), edges.iter().map(|&(list, item)| (list as usize, item))),
        |members| {
            members.iter().for_each(|&member| group[member as usize] = members[0]);
        },
    );
    for head in grammar.nonterminals() {
        let mut done = None;
        loop {
            let is_due =
                |first: &Symbol| Some(*first) > done && *first < head && group[first.index()] == group[head.index()];
            let Some(earlier) = sheet.now(head).iter().filter_map(|body| body.first().copied()).filter(is_due).min()
            else {
                break;
            };
            substitute(sheet, head, earlier)?;
            done = Some(earlier);
        }
        turn(grammar, sheet, head)?;
    }
    Ok(())
}

/// A → B γ becomes A → δ₁ γ | δ₂ γ | …, where B → δ₁ | δ₂ | …
pub fn substitute(sheet: &mut Sheet, head: Symbol, leading: Symbol) -> Result<(), Diagnostic> {
    let (old, deltas) = (sheet.now(head), sheet.now(leading));
    let (mut bodies, mut total, width) = (Vec::new(), 0usize, size(&deltas));
    for body in old.iter() {
        match body.split_first() {
            Some((&first, gamma)) if first == leading => {
                total = total.saturating_add(deltas.len().saturating_mul(gamma.len())).saturating_add(width);
                SIZE.check(total)?;
                bodies.extend(deltas.iter().map(|delta| [delta, gamma].concat()));
            }
            _ => bodies.push(body.clone()),
        }
    }
    sheet.set(Reason::Substituted(leading), vec![(head, bodies)])
}

/// A → A α | β becomes A → β A′ and A′ → α A′ | ε.
fn turn(grammar: &Grammar, sheet: &mut Sheet, head: Symbol) -> Result<(), Diagnostic> {
    let old = sheet.now(head);
    let (recursive, betas): (Vec<&Body>, Vec<&Body>) = old.iter().partition(|body| body.first() == Some(&head));
    if recursive.is_empty() {
        return Ok(());
    }
    if betas.is_empty() {
        let name = grammar.name(head);
        let message = format!(
            "Every alternative of `{name}` comes to begin with `{name}`, so its left recursion has no way out and it \
             derives nothing. Give it an alternative that begins otherwise."
        );
        return Err(Diagnostic::error(message).at(grammar.span(head)));
    }
    if recursive.iter().any(|body| body.len() == 1) {
        sheet.set(Reason::Trivial, vec![(head, old.iter().filter(|body| **body != [head]).cloned().collect())])?;
    }
    let alphas: Vec<_> = recursive.iter().map(|body| &body[1..]).filter(|alpha| !alpha.is_empty()).collect();
    if alphas.is_empty() {
        return Ok(());
    }
    let tail = sheet.primed(head);
    let heads = betas.iter().map(|beta| [&beta[..], &[tail]].concat()).collect();
    let tails = alphas.iter().map(|alpha| [alpha, &[tail][..]].concat()).chain([Vec::new()]).collect();
    sheet.set(Reason::Immediate, vec![(head, heads), (tail, tails)])
}
