//! Exercises on a context-free grammar.

mod closure;
mod ll_table;
mod lr_table;
mod matching;
mod moves;
mod precedence;
mod sets;
mod spelling;
mod table;

use super::Context;
use super::catalogue::Kind;
use super::exercise::{Exercise, Section};
use super::trace;
use crate::base::{Diagnostic, Limit, Source};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::grammar::notation::Lexicon;
use crate::labs::{Job, cfg};
use crate::parsing::lr::{self, Method};
use crate::report::{Table, Text};

const HELP: &str = "Practise on a smaller grammar.";
const RULES: Limit = Limit { max: 100, unit: "rules in an exercise", help: HELP };
const SYMBOLS: Limit = Limit { max: 500, unit: "symbols in an exercise's rules", help: HELP };

pub fn build(job: &mut Job, kind: Kind, context: &Context) -> Result<Exercise, Diagnostic> {
    let cfg = cfg::read(job)?;
    let grammar = &cfg.grammar;
    RULES.check(grammar.rules().len())?;
    SYMBOLS.check(grammar.rules().map(|(_, rule)| rule.body.len()).sum())?;
    let method = Method::ALL.into_iter().find(|method| method.key() == job.option("method")).unwrap_or(Method::Slr);
    let lr_table = || lr::Table::build(grammar, method);
    let mut exercise = match kind {
        Kind::LlTable => ll_table::build(grammar, context)?,
        Kind::LeadingTrailing => precedence::ends_exercise(grammar, context)?,
        Kind::PrecedenceTable => precedence::table_exercise(grammar, context)?,
        Kind::Closure => closure::build(grammar, &lr_table()?, context)?,
        Kind::LrTable => lr_table::build(grammar, &lr_table()?, context)?,
        Kind::Moves => match context.work.lab.id {
            "ll1" | "descent" => moves::predictive(grammar, context)?,
            "precedence" => moves::by_precedence(grammar, context)?,
            _ => moves::shift_reduce(grammar, &lr_table()?, context)?,
        },
        _ => sets::build(grammar, context)?,
    };
    let augmented = matches!(kind, Kind::Closure | Kind::LrTable);
    exercise.given.insert(0, Section::new("Grammar", rules(grammar, augmented)));
    exercise.given.splice(1..1, precedences(grammar).filter(|_| !matches!(kind, Kind::FirstFollow | Kind::LlTable)));
    Ok(exercise)
}

/// The numbered rules.
pub fn rules(grammar: &Grammar, augmented: bool) -> Table<'static> {
    let ids = grammar.augmented_rules().skip(usize::from(!augmented));
    Table::of(["", ""], ids.map(|(id, _)| cfg::rule_row(grammar, id)).collect())
}

/// The `%left` lines and their like, if there are any.
fn precedences(grammar: &Grammar) -> Option<Section> {
    let mut declared: Vec<_> = grammar.terminals().filter_map(|it| Some((grammar.precedence(it)?, it))).collect();
    declared.sort_by_key(|(precedence, _)| precedence.level);
    let line = |level: &[(crate::grammar::model::Precedence, Symbol)]| {
        let names: Vec<_> = level.iter().map(|&(_, terminal)| grammar.name(terminal)).collect();
        format!("{} {}", level[0].0.associativity.directive(), names.join(" "))
    };
    let special =
        grammar.rules().filter_map(|(id, rule)| Some(format!("rule {id}: %prec {}", rule.prec_name.as_ref()?)));
    let lines: Vec<_> = declared.chunk_by(|a, b| a.0.level == b.0.level).map(line).chain(special).collect();
    (!lines.is_empty()).then(|| Section::new("Precedence, lowest first", super::exercise::code(lines.join("\n"))))
}

fn production(grammar: &Grammar, rule: RuleId) -> String {
    format!("{} → {}", grammar.name(grammar.rule(rule).head), grammar.spell(&grammar.rule(rule).body))
}

fn call(function: &str, grammar: &Grammar, of: &[Symbol]) -> Text {
    crate::report::text![function, "(", cfg::symbols(grammar, of), ")"]
}

fn names(grammar: &Grammar, symbols: &[Symbol]) -> Vec<String> {
    symbols.iter().map(|&symbol| grammar.name(symbol).to_owned()).collect()
}

/// A string's tokens, and then `$`.
fn tokens(grammar: &Grammar, string: &str) -> Result<Vec<Symbol>, Diagnostic> {
    let input = Lexicon::of(grammar).split(Source::new(string))?;
    trace::TOKENS.check(input.symbols.len())?;
    match input.first_unknown() {
        Some(token) => Err(Diagnostic::error(format!("`{}` is not a terminal of this grammar.", input.text(token)))),
        None => Ok(input.symbols.into_iter().flatten().chain([grammar.end()]).collect()),
    }
}
