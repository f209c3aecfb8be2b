//! Which old alternative each new one was made from.

use crate::grammar::model::Symbol;
use crate::grammar::transform::{Reason, RuleEditor};

/// Only so many new alternatives are traced back, each among so many old ones.
const TRACED: usize = 12;
const SEARCHED: usize = 60;

/// A nonterminal, and the place of one of its alternatives.
pub type Alternative = (Symbol, usize);

/// For the step at `index`: pairs of an alternative before it, and a new one after it that was made from that.
pub fn origins(editor: &RuleEditor, index: usize) -> Vec<(Alternative, Alternative)> {
    let step = &editor.steps[index];
    let alternatives = |steps, head| {
        let bodies = editor.alternatives_after(steps, head).iter().take(SEARCHED);
        bodies.enumerate().map(move |(place, body)| ((head, place), &body[..]))
    };
    let givers = match &step.reason {
        Reason::Units(via) => &via[..],
        Reason::Substituted(leading) => std::slice::from_ref(leading),
        _ => &step.heads[..1],
    };
    let old: Vec<_> = givers.iter().flat_map(|&head| alternatives(index, head)).take(SEARCHED).collect();
    let new = step.heads.iter().take(TRACED).flat_map(|&head| alternatives(index + 1, head));
    let new = new.filter(|&((head, _), body)| alternatives(index, head).all(|(_, old)| old != body));
    let subject = step.heads[0];
    let mut pairs = Vec::new();
    for (target @ (head, _), body) in new.take(TRACED) {
        let is_source = |old: &[Symbol]| match &step.reason {
            // A → β A' comes from A → β, and A' → α A' from A → A α.
            Reason::Immediate => body.split_last().is_some_and(|(_, part)| match head == subject {
                true => old == part,
                false => old.split_first() == Some((&subject, part)),
            }),
            Reason::Factored(prefix) => {
                old.strip_prefix(&prefix[..]).is_some_and(|rest| head == subject || rest == body)
            }
            Reason::Substituted(leading) => body.strip_prefix(old).is_some_and(|rest| {
                alternatives(index, subject).any(|(_, replaced)| replaced.split_first() == Some((leading, rest)))
            }),
            Reason::Units(_) => old == body,
            Reason::Nullable(optional) => is_shortened(old, body, optional),
            Reason::Wrapped(terminals) if head == subject => {
                old.len() == body.len() && old.iter().zip(body).all(|(old, new)| old == new || terminals.contains(old))
            }
            Reason::Wrapped(_) => old.len() > 1 && body.iter().all(|terminal| old.contains(terminal)),
            Reason::Paired if head == subject => old.len() > 2 && old.first() == body.first(),
            Reason::Paired => old.len() > 2 && body.first().is_some_and(|first| old[1..].contains(first)),
            _ => false,
        };
        // A common prefix comes from all the alternatives that have it.
        let is_prefix = matches!(step.reason, Reason::Factored(_)) && head == subject;
        let sources = old.iter().filter(|(_, old)| is_source(old)).take(if is_prefix { TRACED } else { 1 });
        pairs.extend(sources.map(|&(source, _)| (source, target)));
    }
    pairs
}

/// Whether `new` is `old` with some `optional` symbols left out.
fn is_shortened(old: &[Symbol], new: &[Symbol], optional: &[Symbol]) -> bool {
    let mut rest = new.iter().peekable();
    old.iter().all(|symbol| rest.next_if_eq(&symbol).is_some() || optional.contains(symbol)) && rest.next().is_none()
}
