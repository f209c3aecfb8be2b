//! The usual fix for each usual cause of a conflict.

use super::Contest;
use crate::base::Offer;
use crate::grammar::analysis::Recursion;
use crate::grammar::model::{Grammar, RuleId};
use crate::labs::cfg;
use crate::labs::traces::{named_set, way_round};
use crate::parsing::conflict::Cause;
use crate::report::{Style, Text, text};

pub fn fix(grammar: &Grammar, contest: &Contest) -> Option<Text> {
    let cause = contest.explanation.cause?;
    let transform = match cause {
        Cause::Cycle(_) => Some(("Remove ε-rules and unit rules", "epsilon,unit")),
        Cause::EarlyEmpty(_) => Some(("Remove ε-rules", "epsilon")),
        Cause::LeftRecursion(_) => Some(("Remove left recursion", "left-recursion")),
        Cause::CommonPrefix(..) => Some(("Left-factor", "left-factor")),
        _ => None,
    };
    let transform = transform.map(|(label, apply)| Offer::carry(label, "transform").set("apply", apply));
    let buttons = transform.into_iter().chain(contest.fix.clone()).map(Text::button);
    Some(text![Style::Strong.of("The usual fix."), " ", advice(grammar, contest, cause), " ", Text::join(buttons, " ")])
}

fn advice(grammar: &Grammar, contest: &Contest, cause: Cause) -> Text {
    let token = cfg::symbol(grammar, contest.terminal);
    let (rule, head) = (|id| cfg::rule(grammar, id), |id: RuleId| cfg::symbol(grammar, grammar.rule(id).head));
    match cause {
        Cause::Duplicate(a, b) => format!("Rules {a} and {b} are the same. Delete one of them.").into(),
        Cause::Cycle(symbol) => {
            let way = way_round(grammar, &Recursion::cycles(grammar), symbol);
            text![cfg::symbol(grammar, symbol), " derives itself, by ", way, ". Break that cycle."]
        }
        Cause::Operator(id) if grammar.rule(id).body.contains(&contest.terminal) => text![
            "Nothing says whether ",
            token,
            " groups to the left or to the right. Declare it with ",
            Style::Code.of("%left"),
            " or ",
            Style::Code.of("%right"),
            ", or make the rule recursive on one side only."
        ],
        Cause::Operator(id) => text![
            "Nothing says whether ",
            rule(id),
            " or ",
            token,
            " binds tighter. Declare it with ",
            Style::Code.of("%left"),
            " or ",
            Style::Code.of("%right"),
            " lines, the loosest first, or give each level a nonterminal of its own, \
             as E, T and F do."
        ],
        Cause::Dangling(_) => {
            let first = if contest.method.is_some() { "Shifting" } else { "Taking the rule that reads it" };
            text![
                "This is the dangling else: ",
                token,
                " can belong to the inner construct or to an outer one. ",
                first,
                " gives it to the nearest, as languages do. To be rid of the ambiguity, close the construct with a \
                 keyword, or part the statements into matched and unmatched ones."
            ]
        }
        Cause::Juxtaposition(id) => {
            text![
                rule(id),
                " can group a sequence in many ways. Give one element a nonterminal X, and write ",
                head(id),
                " → ",
                head(id),
                " X | X."
            ]
        }
        Cause::SameBody(a, b) => {
            text![
                head(a),
                " and ",
                head(b),
                " look the same here. Use one nonterminal for both, or put their body in their place."
            ]
        }
        Cause::EarlyEmpty(id) => text![
            rule(id),
            " forces the choice before anything has been read. Write the rules that use ",
            head(id),
            " once with it and once without."
        ],
        Cause::LeftRecursion(symbol) => {
            let way = way_round(grammar, &Recursion::left(grammar), symbol);
            text![
                cfg::symbol(grammar, symbol),
                " is left-recursive, by ",
                way,
                ". A top-down parser needs that removed."
            ]
        }
        Cause::CommonPrefix(a, b, length) => {
            let prefix = cfg::symbols(grammar, &grammar.rule(a).body[..length]);
            text![
                format!("Rules {a} and {b} both begin with "),
                prefix,
                ". Left-factor them, to put the choice off until they differ."
            ]
        }
        Cause::CommonFirst => text![
            "Both bodies can begin with ",
            token,
            ", a FIRST/FIRST conflict. Replace their leading nonterminals by those \
             nonterminals' rules until the common part shows, then left-factor."
        ],
        Cause::BothEmpty => "Both bodies can derive ε. Leave the nonterminal just one way to do so.".into(),
        Cause::FirstFollow(symbol) => {
            let (name, follow) = (cfg::symbol(grammar, symbol), named_set(grammar, "FOLLOW", &[symbol]));
            let cause = text![&token, " can begin ", &name, " and is in ", follow, ", a FIRST/FOLLOW conflict."];
            text![cause, " Replace ", name, " by its rules where ", token, " follows it, then left-factor."]
        }
    }
}
