//! Why a set grew, in words.

use super::history::{History, Member};
use crate::base::Span;
use crate::grammar::analysis::passes::{Because, Phase};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::{named_set, rule_id};
use crate::report::{Id, Text, Why, text};

/// The maximum number of links of a chain of reasons that one answer gives.
const LINKS: usize = 6;

/// `FIRST(A)` or `FOLLOW(A)`.
pub fn set_name(grammar: &Grammar, phase: Phase, of: Symbol) -> Text {
    named_set(grammar, if phase == Phase::Follow { "FOLLOW" } else { "FIRST" }, &[of])
}

pub fn rule_of(because: Because) -> Option<RuleId> {
    match because {
        Because::Start => None,
        Because::BodyNullable(rule)
        | Because::Begins { rule, .. }
        | Because::Precedes { rule, .. }
        | Because::Ends { rule, .. } => Some(rule),
    }
}

/// The symbols in the source on which a reason rests.
pub fn spans(grammar: &Grammar, because: Because) -> Vec<Span> {
    let at = |rule, place: usize| grammar.rule(rule).body_spans[place];
    match because {
        Because::Start => vec![grammar.span(grammar.start())],
        Because::BodyNullable(rule) => vec![grammar.rule(rule).span],
        Because::Begins { rule, place } | Because::Ends { rule, place } => vec![at(rule, place)],
        Because::Precedes { rule, place, next } => vec![at(rule, place), at(rule, next)],
    }
}

/// The set from which the members came; none where a terminal of the rule is itself the member.
pub fn source(grammar: &Grammar, because: Because) -> Option<(Phase, Symbol)> {
    let source = match because {
        Because::Begins { rule, place } | Because::Precedes { rule, next: place, .. } => {
            (Phase::First, grammar.rule(rule).body[place])
        }
        Because::Ends { rule, .. } => (Phase::Follow, grammar.rule(rule).head),
        Because::Start | Because::BodyNullable(_) => return None,
    };
    grammar.is_nonterminal(source.1).then_some(source)
}

/// What the rule shows: "E → T E' begins with T".
pub fn observation(grammar: &Grammar, because: Because) -> Text {
    let Some(id) = rule_of(because) else {
        return text![cfg::symbol(grammar, grammar.start()), " is the start symbol"];
    };
    let (rule, body) = (cfg::rule(grammar, id), &grammar.rule(id).body);
    let at = |place: usize| cfg::symbol(grammar, body[place]);
    let nullable_part = |symbols: &[Symbol]| match symbols {
        [] => Text::default(),
        _ => text![" once ", cfg::symbols(grammar, symbols), " has become ε"],
    };
    match because {
        Because::Begins { place, .. } => text![rule, " begins with ", at(place), nullable_part(&body[..place])],
        Because::Precedes { place, next, .. } => {
            text![rule, " has ", at(next), " after ", at(place), nullable_part(&body[place + 1..next])]
        }
        Because::Ends { place, .. } => text![rule, " ends with ", at(place), nullable_part(&body[place + 1..])],
        _ if body.is_empty() => text![rule, " is a rule"],
        _ => text!["every symbol in the body of ", rule, " is nullable"],
    }
}

/// The chain of rules that brought a member into its set, back to the rule in which the terminal stands.
pub fn explain(grammar: &Grammar, history: &History, id: Id) -> Option<Why> {
    let asked = Member::at(grammar, id)?;
    let Some((index, _)) = history.origin(asked) else {
        let text = "The passes over this grammar are too many to keep, and this member came after the last one kept.";
        return (!history.complete).then(|| Why { text: text.into(), ..Why::default() });
    };
    let (mut lines, mut highlights, mut next) = (Vec::new(), Vec::new(), Some(asked));
    while let Some((member, (_, because))) = next.and_then(|member| Some((member, history.origin(member)?))) {
        let claim = claim(grammar, member);
        if lines.len() == LINKS {
            lines.push(text![claim, " in the same way: click it to go on."]);
            break;
        }
        next = source(grammar, because).map(|(phase, of)| Member { phase, of, ..member });
        let passed_on = next.map(|it| text![", and it is in ", set_name(grammar, it.phase, it.of)]).unwrap_or_default();
        lines.push(text![claim, " because ", observation(grammar, because), passed_on, "."]);
        highlights.extend([member.id()].into_iter().chain(rule_of(because).map(rule_id)));
    }
    Some(Why { text: Text::join(lines, "\n"), highlights, step: Some(index + 1) })
}

fn claim(grammar: &Grammar, member: Member) -> Text {
    match member.phase {
        Phase::Nullable => text![cfg::symbol(grammar, member.of), " can derive ε"],
        phase => text![
            cfg::symbol(grammar, member.terminal).with_reason(member.id()),
            " is in ",
            set_name(grammar, phase, member.of)
        ],
    }
}
