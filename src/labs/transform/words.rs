//! The sentences of the transform lab.

use crate::grammar::model::Symbol;
use crate::grammar::transform::{Pass, Reason, RuleEditor, Transform};
use crate::labs::cfg::{self, SymbolIds};
use crate::labs::traces::listed;
use crate::report::{Text, text};

/// What a grammar is like after the transform, to follow "the grammar".
pub fn property(transform: Transform) -> &'static str {
    match transform {
        Transform::LeftRecursion => "has no left recursion",
        Transform::LeftFactor => "has no alternatives with a common prefix",
        Transform::Epsilon => "has no ε-rule that can be removed",
        Transform::Unit => "has no unit rules",
        Transform::Useless => "has no useless symbols",
        Transform::Cnf => "is in Chomsky normal form",
        Transform::Ll1 => "is LL(1)",
    }
}

pub fn title(pass: Pass) -> &'static str {
    match pass {
        Pass::LeftRecursion => "Left recursion",
        Pass::LeftFactor => "Left factoring",
        Pass::Epsilon => "ε-rules",
        Pass::Unit => "Unit rules",
        Pass::Useless => "Useless symbols",
        Pass::NewStart => "New start symbol",
        Pass::Terminals => "Terminals",
        Pass::Pairs => "Long bodies",
        Pass::SubstituteLeading => "Hidden prefixes",
    }
}

pub fn symbol(ids: &SymbolIds, editor: &RuleEditor, symbol: Symbol) -> Text {
    ids.symbol(editor.name(symbol), editor.is_terminal(symbol))
}

pub fn sentence(ids: &SymbolIds, pass: Pass, editor: &RuleEditor, index: usize) -> Text {
    let step = &editor.steps[index];
    let show = |it: Symbol| symbol(ids, editor, it);
    let all = |symbols: &[Symbol]| listed(symbols, "and", |&it| show(it));
    let (a, others) = (show(step.heads[0]), &step.heads[1..]);
    let (a, b) = (&a, &all(others));
    let with_users = if others.is_empty() { "." } else { ", with every alternative that has it." };
    match &step.reason {
        Reason::Unproductive => text![a, " derives no string of terminals, so it is removed", with_users],
        Reason::Unreachable => text![a, " cannot be reached from the start symbol, so its rules are removed."],
        Reason::Emptied => text![a, " has no alternative left, so it is removed", with_users],
        Reason::Repeated => text![a, " has the same alternative twice. One is enough."],
        Reason::Trivial => text![a, " → ", a, " derives nothing new, so it is removed."],
        Reason::Nullable(optional) if optional.is_empty() => {
            text![a, " → ε is removed. Each rule that has ", a, " gets a version without it instead."]
        }
        Reason::Nullable(optional) => {
            let which = if optional.len() == 1 { "it" } else { "each of them" };
            let result = text!["the alternatives of ", a, " are written with and without ", which];
            text![all(optional), " can derive ε, so ", result, "."]
        }
        Reason::KeepsEpsilon => {
            let reason = "The language has ε, and the start symbol appears in a body.";
            text![reason, " A new start symbol ", a, " keeps the only ε-rule."]
        }
        Reason::NewStart => text!["The start symbol must not appear in any body, so ", a, " becomes the new one."],
        Reason::Units(via) => {
            let whose = if via.len() == 1 { "its" } else { "their" };
            text![a, " derives ", all(via), " by unit rules alone, so it takes over ", whose, " other alternatives."]
        }
        Reason::Substituted(leading) => {
            let why = match pass {
                Pass::SubstituteLeading => {
                    text!["An alternative of ", a, " shares a prefix with another, hidden in ", show(*leading)]
                }
                _ => text![a, " can begin with the earlier ", show(*leading), ", which leads back to ", a],
            };
            text![why, ". So that ", show(*leading), " is replaced by each of its alternatives."]
        }
        Reason::Immediate => {
            let old = text![a, " → ", a, " α | β"];
            let new = text![a, " → β ", b, " with ", b, " → α ", b, " | ε"];
            // Each new alternative but ε is an α or a β, and then the new nonterminal.
            let parts = |head: &Symbol| {
                let parts =
                    editor.alternatives_after(index + 1, *head).iter().filter_map(|body| Some(body.split_last()?.1));
                listed(parts, "or", |part| cfg::string(part, show))
            };
            let (beta, alpha) = (parts(&step.heads[0]), others.first().map(parts).unwrap_or_default());
            let parts = text!["Here α is ", alpha, ", and β is ", beta, "."];
            text![old, " derives a β and then any number of α, and so does ", new, ". ", parts]
        }
        Reason::Factored(prefix) => {
            let prefix = cfg::string(prefix, show);
            text![
                "The longest common prefix in the rules of ",
                a,
                " is ",
                prefix,
                ". What follows it moves to ",
                b,
                "."
            ]
        }
        Reason::Wrapped(terminals) => {
            let replaced = text!["in the longer bodies of ", a, " a nonterminal replaces ", all(terminals)];
            text!["A terminal must be alone in its body, so ", replaced, "."]
        }
        Reason::Paired if others.is_empty() => {
            text!["A long body of ", a, " ends as an earlier one does, and shares its nonterminal."]
        }
        Reason::Paired => {
            text!["A body may have only two symbols, so the long ones of ", a, " are split, using ", b, "."]
        }
    }
}
