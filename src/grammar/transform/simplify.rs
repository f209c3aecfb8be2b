//! Removes useless symbols, ε-rules and unit rules (Hopcroft, Motwani and Ullman, section 7.1).

use rustc_hash::FxHashSet;

use super::editor::{Body, Reason, RuleEditor, SIZE, distinct, epsilon_last, size};
use crate::base::Diagnostic;
use crate::grammar::analysis::{nullable, productive};
use crate::grammar::model::{Grammar, Symbol};

/// First what derives no string of terminals, and only then what cannot be reached: the other order can leave some.
pub fn remove_useless(grammar: &Grammar, editor: &mut RuleEditor) -> Result<(), Diagnostic> {
    let productive = productive(grammar);
    if !productive[grammar.start().index()] {
        return Err(empty_language(grammar));
    }
    let users = users(grammar, editor);
    for symbol in grammar.nonterminals().filter(|it| !productive[it.index()]) {
        remove(editor, symbol, &users[symbol.index()], Reason::Unproductive)?;
    }
    let (mut reached, mut worklist) = (FxHashSet::default(), vec![grammar.start()]);
    while let Some(symbol) = worklist.pop() {
        if reached.insert(symbol) {
            worklist.extend(editor.alternatives(symbol).iter().flatten());
        }
    }
    let mut unreached = grammar.nonterminals().filter(|it| !reached.contains(it));
    unreached.try_for_each(|symbol| editor.set(Reason::Unreachable, vec![(symbol, Vec::new())]))
}

fn empty_language(grammar: &Grammar) -> Diagnostic {
    let message = format!(
        "`{}` derives no string of terminals, so the language is empty and no rule would be left. \
         Give it an alternative that ends the recursion.",
        grammar.name(grammar.start())
    );
    Diagnostic::error(message).at(grammar.span(grammar.start()))
}

/// For each of the grammar's symbols: the nonterminals that now have it in a body.
fn users(grammar: &Grammar, editor: &RuleEditor) -> Vec<Vec<Symbol>> {
    let mut users = vec![Vec::new(); grammar.symbol_count()];
    for head in editor.nonterminals() {
        distinct(editor.alternatives(head).iter().flatten().copied())
            .into_iter()
            .for_each(|symbol| users[symbol.index()].push(head));
    }
    users
}

/// Takes out a nonterminal's rules, and every alternative that has it.
fn remove(editor: &mut RuleEditor, symbol: Symbol, users: &[Symbol], reason: Reason) -> Result<(), Diagnostic> {
    let mut changes = vec![(symbol, Vec::new())];
    for &user in users.iter().filter(|&&user| user != symbol) {
        let old = editor.alternatives(user);
        editor.budget.spend(size(&old))?;
        let kept: Vec<Body> = old.iter().filter(|body| !body.contains(&symbol)).cloned().collect();
        changes.extend((kept.len() < old.len()).then_some((user, kept)));
    }
    editor.set(reason, changes)
}

/// A nonterminal with no rules would read back as a terminal, so the alternatives that use it must go.
fn remove_emptied(grammar: &Grammar, editor: &mut RuleEditor) -> Result<(), Diagnostic> {
    let users = users(grammar, editor);
    let mut worklist: Vec<_> = grammar.nonterminals().rev().collect();
    let mut removed = FxHashSet::default();
    while let Some(symbol) = worklist.pop() {
        if symbol.index() < users.len() && editor.alternatives(symbol).is_empty() && removed.insert(symbol) {
            remove(editor, symbol, &users[symbol.index()], Reason::Emptied)?;
            worklist.extend(&users[symbol.index()]);
        }
    }
    if editor.alternatives(editor.nonterminals()[0]).is_empty() { Err(empty_language(grammar)) } else { Ok(()) }
}

/// Only the start symbol keeps an ε-rule, and it then stands in no body.
pub fn remove_epsilon(grammar: &Grammar, editor: &mut RuleEditor) -> Result<(), Diagnostic> {
    let (nullable, start) = (nullable(grammar), grammar.start());
    let start_recurs = grammar.rules().any(|(_, rule)| rule.body.contains(&start));
    if nullable[start.index()] && start_recurs {
        let new = editor.new_start();
        editor.set(Reason::KeepsEpsilon, vec![(new, vec![vec![start], Vec::new()])])?;
    }
    for head in grammar.nonterminals() {
        let old = editor.alternatives(head);
        let optional = distinct(old.iter().flatten().copied().filter(|it| nullable[it.index()]));
        let mut bodies = Vec::new();
        for body in old.iter() {
            let is_kept = |variant: &Body| !variant.is_empty() && (*variant != [head] || body.len() == 1);
            bodies.extend(variants(body, &nullable, editor)?.into_iter().filter(is_kept));
        }
        bodies.extend((head == start && nullable[head.index()] && !start_recurs).then(Vec::new));
        if !optional.is_empty() || (nullable[head.index()] && (head != start || start_recurs)) {
            editor.set(Reason::Nullable(optional), vec![(head, bodies)])?;
        }
    }
    remove_emptied(grammar, editor)
}

/// The body with and without each nullable symbol, the longest first.
fn variants(body: &[Symbol], nullable: &[bool], editor: &mut RuleEditor) -> Result<Vec<Body>, Diagnostic> {
    let mut variants = vec![Body::new()];
    for &symbol in body {
        if nullable[symbol.index()] {
            variants = distinct(variants.into_iter().flat_map(|variant| [[&variant[..], &[symbol]].concat(), variant]));
            SIZE.check(size(&variants))?;
            editor.budget.spend(size(&variants))?;
        } else {
            variants.iter_mut().for_each(|variant| variant.push(symbol));
            editor.budget.spend(variants.len())?;
        }
    }
    variants.sort_by_key(|variant| std::cmp::Reverse(variant.len()));
    Ok(variants)
}

/// Each A → B is replaced by the alternatives of B, and so on along B's own unit rules.
pub fn remove_units(grammar: &Grammar, editor: &mut RuleEditor) -> Result<(), Diagnostic> {
    let bodies_of = |head: Symbol| grammar.rules_of(head).iter().rev().map(|&rule| &grammar.rule(rule).body);
    for head in grammar.nonterminals() {
        let (mut bodies, mut via, mut seen) = (Vec::new(), Vec::new(), FxHashSet::from_iter([head]));
        let mut worklist: Vec<_> = bodies_of(head).collect();
        while let Some(body) = worklist.pop() {
            editor.budget.spend(1 + body.len())?;
            match body[..] {
                [unit] if grammar.is_nonterminal(unit) && seen.insert(unit) => {
                    via.push(unit);
                    worklist.extend(bodies_of(unit));
                }
                [unit] if grammar.is_nonterminal(unit) => {}
                _ => bodies.push(body.clone()),
            }
        }
        if !via.is_empty() {
            epsilon_last(&mut bodies);
        }
        editor.set(if via.is_empty() { Reason::Trivial } else { Reason::Units(via) }, vec![(head, bodies)])?;
    }
    remove_emptied(grammar, editor)
}
