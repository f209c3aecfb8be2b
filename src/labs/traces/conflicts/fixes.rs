//! The usual fix for each usual cause of a conflict.

use super::ConflictReport;
use crate::base::Offer;
use crate::grammar::analysis::Recursion;
use crate::grammar::model::{Grammar, RuleId};
use crate::labs::cfg;
use crate::labs::traces::{cycle_text, named_set};
use crate::parsing::conflict::Cause;
use crate::report::{Style, Text, text};

pub fn fix(grammar: &Grammar, report: &ConflictReport) -> Option<Text> {
    let cause = report.explanation.cause?;
    let transform = match cause {
        Cause::Cycle(_) => Some(("Remove ε-rules and unit rules", "epsilon,unit")),
        Cause::EarlyEmpty(_) => Some(("Remove ε-rules", "epsilon")),
        Cause::LeftRecursion(_) => Some(("Remove left recursion", "left-recursion")),
        Cause::CommonPrefix(..) => Some(("Left-factor", "left-factor")),
        _ => None,
    };
    let transform = transform.map(|(label, apply)| Offer::carry(label, "transform").set("apply", apply));
    let buttons = transform.into_iter().chain(report.fix.clone()).map(Text::button);
    Some(text![Style::Strong.of("The usual fix."), " ", advice(grammar, report, cause), " ", Text::join(buttons, " ")])
}

fn advice(grammar: &Grammar, report: &ConflictReport, cause: Cause) -> Text {
    let token = cfg::symbol(grammar, report.terminal);
    let (rule, head) = (|id| cfg::rule(grammar, id), |id: RuleId| cfg::symbol(grammar, grammar.rule(id).head));
    let declare = text!["Declare it with ", Style::Code.of("%left"), " or ", Style::Code.of("%right")];
    match cause {
        Cause::Duplicate(a, b) => format!("Rules {a} and {b} are the same. Delete one of them.").into(),
        Cause::Cycle(symbol) => {
            let way = cycle_text(grammar, &Recursion::cycles(grammar), symbol);
            text![cfg::symbol(grammar, symbol), " derives itself, by ", way, ". Break that cycle."]
        }
        Cause::Operator(id) if grammar.rule(id).body.contains(&report.terminal) => {
            let problem = text!["Nothing says whether ", token, " groups to the left or to the right. "];
            text![problem, declare, ", or make the rule recursive on one side only."]
        }
        Cause::Operator(id) => {
            let help = " lines, the loosest first, or give each level a nonterminal of its own, as E, T and F do.";
            text!["Nothing says whether ", rule(id), " or ", token, " binds tighter. ", declare, help]
        }
        Cause::Dangling(_) => {
            let first = if report.method.is_some() { "Shifting" } else { "Taking the rule that reads it" };
            let problem = text![token, " can belong to the inner construct or to an outer one. "];
            let help = " gives it to the nearest, as most languages do. To remove the ambiguity, close the construct \
                        with a keyword, or divide the statements into matched and unmatched ones.";
            text!["This is the dangling else: ", problem, first, help]
        }
        Cause::Juxtaposition(id) => {
            let list = text![head(id), " → ", head(id), " X | X."];
            text![rule(id), " can group a sequence in many ways. Give one element a nonterminal X, and write ", list]
        }
        Cause::SameBody(a, b) => {
            let help = "Use one nonterminal for both, or put their body in their place.";
            text![head(a), " and ", head(b), " look the same here. ", help]
        }
        Cause::EarlyEmpty(id) => {
            let help = text!["Write the rules that use ", head(id), " once with it and once without."];
            text![rule(id), " forces the choice before anything has been read. ", help]
        }
        Cause::LeftRecursion(symbol) => {
            let (name, cycle) = (cfg::symbol(grammar, symbol), cycle_text(grammar, &Recursion::left(grammar), symbol));
            text![name, " is left-recursive, by ", cycle, ". A top-down parser needs that removed."]
        }
        Cause::CommonPrefix(a, b, length) => {
            let prefix = cfg::symbols(grammar, &grammar.rule(a).body[..length]);
            let help = "Left-factor them, to delay the choice until they differ.";
            text![format!("Rules {a} and {b} both begin with "), prefix, ". ", help]
        }
        Cause::CommonFirst => {
            let help =
                "Replace their leading nonterminals by their rules until the common prefix shows, then left-factor.";
            text!["Both bodies can begin with ", token, ", a FIRST/FIRST conflict. ", help]
        }
        Cause::BothEmpty => "Both bodies can derive ε. Leave the nonterminal just one way to do so.".into(),
        Cause::FirstFollow(symbol) => {
            let (name, follow) = (cfg::symbol(grammar, symbol), named_set(grammar, "FOLLOW", &[symbol]));
            let cause = text![&token, " can begin ", &name, " and is in ", follow, ", a FIRST/FOLLOW conflict."];
            text![cause, " Replace ", name, " by its rules where ", token, " follows it, then left-factor."]
        }
    }
}
