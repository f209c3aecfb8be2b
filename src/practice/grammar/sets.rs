//! FIRST and FOLLOW.

use super::call;
use super::spelling::{member_name, members};
use crate::base::{Diagnostic, Recorder};
use crate::grammar::analysis::Sets;
use crate::grammar::analysis::passes::{Because, Change, Event, Phase, by_passes};
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, HintTopic, Line, hint_topic};
use crate::report::{Text, text};

const FIRST_RULE: &str = "For each rule A → X₁ X₂ …, FIRST(A) takes in FIRST(X₁) without ε, then FIRST(X₂) if X₁ can \
                          derive ε, and so on. It holds ε only if a whole body can derive ε.";
const FOLLOW_RULE: &str = "For each place where B stands in a rule A → α B β, FOLLOW(B) takes in FIRST(β) without ε, \
                           and also FOLLOW(A) if β can derive ε. $ follows the start symbol.";

pub fn build(grammar: &Grammar, context: &Context) -> Result<Exercise, Diagnostic> {
    let (sets, vocabulary, epsilon) = (Sets::of(grammar), members(grammar), grammar.terminal_count());
    let mut recorder = Recorder::up_to(usize::MAX);
    by_passes(grammar, &mut recorder);
    let field = |of: Symbol, phase: Phase| {
        let (function, set, rule) = match phase {
            Phase::Follow => ("FOLLOW", sets.follow(of), FOLLOW_RULE),
            _ => ("FIRST", sets.first(of), FIRST_RULE),
        };
        let empty = (phase == Phase::First && sets.nullable(of)).then_some(epsilon);
        let wanted: Vec<usize> = set.iter().map(Symbol::index).chain(empty).collect();
        let key = format!("{}/{}", grammar.name(of), function.to_lowercase());
        let read = vocabulary.read(context.typed(&key));
        let place = match hint_topic(&read, &wanted) {
            HintTopic::Wanted(member) if member == epsilon => {
                source_hint(grammar, recorder.events(), Phase::Nullable, of, None)
            }
            HintTopic::Wanted(member) => source_hint(grammar, recorder.events(), phase, of, Some(Symbol::new(member))),
            HintTopic::Extra(member) => extra_member_hint(grammar, phase, of, member),
            HintTopic::Nothing => Text::default(),
        };
        let field = Field::new(key, call(function, grammar, &[of]), 22);
        field.compared(&read, &wanted, &|member| member_name(grammar, member), ", ").hints(rule, place)
    };
    let line = |of| Line::new(cfg::symbol(grammar, of), [field(of, Phase::First), field(of, Phase::Follow)]);
    let start = cfg::symbol(grammar, grammar.start());
    Ok(Exercise {
        task: text!["Give FIRST and FOLLOW of each nonterminal. The start symbol is ", start, "."],
        help: "Write members in any order: `(, id` or `{ (, id }`. Type `eps` for ε, `$` for the end, and `','` for a comma.",
        columns: vec!["".into(), "FIRST".into(), "FOLLOW".into()],
        lines: grammar.nonterminals().map(line).collect(),
        ..Exercise::default()
    })
}

/// Points at the rule that first brought a member in, without naming the member.
fn source_hint(grammar: &Grammar, events: &[Event], phase: Phase, set: Symbol, member: Option<Symbol>) -> Text {
    let because = events.iter().filter(|event| event.phase == phase).find_map(|event| match &event.change {
        Change::Added { of, terminals, because } if *of == set && member.is_none_or(|it| terminals.contains(&it)) => {
            Some(*because)
        }
        _ => None,
    });
    let (rule, question) = match because {
        None => return Text::default(),
        Some(Because::Start) => return text![cfg::symbol(grammar, set), " is the start symbol."],
        Some(Because::BodyNullable(rule)) => (rule, "Can its whole body derive ε?".into()),
        Some(Because::Begins { rule, place: 0 }) => (rule, "What can its body begin with?".into()),
        Some(Because::Begins { rule, place }) => (
            rule,
            text![cfg::symbols(grammar, &grammar.rule(rule).body[..place]), " can derive ε. What comes first then?"],
        ),
        Some(Because::Precedes { rule, place, .. }) => {
            (rule, text!["It passes on ", call("FIRST", grammar, &grammar.rule(rule).body[place + 1..]), "."])
        }
        Some(Because::Ends { rule, .. }) => {
            let passed = call("FOLLOW", grammar, &[grammar.rule(rule).head]);
            (rule, text![cfg::symbol(grammar, set), " can come last in it, so it passes on ", passed, "."])
        }
    };
    text!["Look at ", cfg::rule(grammar, rule), ". ", question]
}

fn extra_member_hint(grammar: &Grammar, phase: Phase, of: Symbol, member: usize) -> Text {
    let name = cfg::symbol(grammar, of);
    match (phase, member == grammar.terminal_count()) {
        (Phase::Follow, true) => "A FOLLOW set never holds ε.".into(),
        (_, true) => text!["No body of ", name, " can derive ε as a whole."],
        (Phase::Follow, _) => {
            text!["Nothing that is derived has ", cfg::symbol(grammar, Symbol::new(member)), " right after ", name, "."]
        }
        _ => text!["Nothing that ", name, " derives begins with ", cfg::symbol(grammar, Symbol::new(member)), "."],
    }
}
