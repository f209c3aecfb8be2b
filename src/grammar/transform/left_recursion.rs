//! Removes left recursion (Dragon Book, algorithm 4.19).

use super::editor::{Body, Reason, RuleEditor, SIZE, size};
use super::{Pass, Transformed, simplify};
use crate::base::Diagnostic;
use crate::grammar::analysis::{component_ids, cyclic, left_recursive, productive};
use crate::grammar::model::{Grammar, Symbol};

/// The algorithm is sure to work only with no ε-rule and no cycle, but mostly works with them. So they are removed
/// first only if it fails.
pub fn remove(state: &mut Transformed) -> Result<(), Diagnostic> {
    let mut direct = state.clone();
    direct.pass(Pass::LeftRecursion, remove_in_order)?;
    if !left_recursive(&direct.result).contains(&true) {
        *state = direct;
        return Ok(());
    }
    state.pass(Pass::Epsilon, simplify::remove_epsilon)?;
    // What derived only ε now derives nothing.
    let productive = productive(&state.result);
    if state.result.nonterminals().any(|it| !productive[it.index()]) {
        state.pass(Pass::Useless, simplify::remove_useless)?;
    }
    if cyclic(&state.result).contains(&true) {
        state.pass(Pass::Unit, simplify::remove_units)?;
    }
    state.pass(Pass::LeftRecursion, remove_in_order)
}

/// Within each group of nonterminals that can begin with one another, in their order: substitute each earlier
/// nonterminal that begins an alternative, and then remove the immediate left recursion.
fn remove_in_order(grammar: &Grammar, editor: &mut RuleEditor) -> Result<(), Diagnostic> {
    let edges = grammar.rules().filter_map(|(_, rule)| Some((rule.head.index(), rule.body.first()?.0)));
    let group = component_ids(grammar.symbol_count(), edges);
    for head in grammar.nonterminals() {
        let mut done = None;
        loop {
            let is_pending =
                |first: &Symbol| Some(*first) > done && *first < head && group[first.index()] == group[head.index()];
            let Some(earlier) =
                editor.alternatives(head).iter().filter_map(|body| body.first().copied()).filter(is_pending).min()
            else {
                break;
            };
            substitute(editor, head, earlier)?;
            done = Some(earlier);
        }
        remove_immediate(grammar, editor, head)?;
    }
    Ok(())
}

/// A → B γ becomes A → δ₁ γ | δ₂ γ | …, where B → δ₁ | δ₂ | …
pub fn substitute(editor: &mut RuleEditor, head: Symbol, leading: Symbol) -> Result<(), Diagnostic> {
    let (old, deltas) = (editor.alternatives(head), editor.alternatives(leading));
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
    editor.set(Reason::Substituted(leading), vec![(head, bodies)])
}

/// A → A α | β becomes A → β A′ and A′ → α A′ | ε.
fn remove_immediate(grammar: &Grammar, editor: &mut RuleEditor, head: Symbol) -> Result<(), Diagnostic> {
    let old = editor.alternatives(head);
    let (recursive, betas): (Vec<&Body>, Vec<&Body>) = old.iter().partition(|body| body.first() == Some(&head));
    if recursive.is_empty() {
        return Ok(());
    }
    if betas.is_empty() {
        let name = grammar.name(head);
        let message = format!(
            "Every alternative of `{name}` begins with `{name}`, directly or through other rules, so it derives \
             nothing. Give it an alternative that begins with something else."
        );
        return Err(Diagnostic::error(message).at(grammar.span(head)));
    }
    if recursive.iter().any(|body| body.len() == 1) {
        editor.set(Reason::Trivial, vec![(head, old.iter().filter(|body| **body != [head]).cloned().collect())])?;
    }
    let alphas: Vec<_> = recursive.iter().map(|body| &body[1..]).filter(|alpha| !alpha.is_empty()).collect();
    if alphas.is_empty() {
        return Ok(());
    }
    let tail = editor.add_primed(head);
    let heads = betas.iter().map(|beta| [&beta[..], &[tail]].concat()).collect();
    let tails = alphas.iter().map(|alpha| [alpha, &[tail][..]].concat()).chain([Vec::new()]).collect();
    editor.set(Reason::Immediate, vec![(head, heads), (tail, tails)])
}
