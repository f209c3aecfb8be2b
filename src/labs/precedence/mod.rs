//! The operator-precedence lab: LEADING and TRAILING, the relations, the functions f and g, and the parse.
//!
//! Beside the ids of `traces` it uses `Member(end, nonterminal, terminal)`, `Set(end, nonterminal)`,
//! `Cell(left, right)` and, for a node of the functions' graph, `State(group)`.

mod about;
mod functions;
mod parse;
mod sets;
mod table;

use std::rc::Rc;

pub use about::ABOUT;
use serde_json::{Value, json};

use super::cfg::{self, Cfg};
use super::traces::declarations;
use super::{Job, traces};
use crate::base::{Diagnostic, Offer, count};
use crate::grammar::analysis::TerminalSet;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::grammar::notation::{self, Input};
use crate::parsing::precedence::{self, End, Ends, Functions, Parser, Relation, Relations, Run, Side, Violation};
use crate::parsing::run::move_budget;
use crate::report::{Outcome, Status, Text, text};

/// The maximum number of rules that are named as not being operator rules.
const VIOLATIONS_NAMED: usize = 10;

struct PrecedenceAnalysis {
    cfg: Rc<Cfg>,
    leading: Ends,
    trailing: Ends,
    relations: Relations,
    conflicts: Vec<(Symbol, Symbol)>,
    traced: Option<(Input, Run)>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    let grammar = &cfg.grammar;
    refuse_other_grammars(job, grammar)?;
    precedence::check_size(grammar)?;
    job.diagnostics.extend(traces::useless_symbols(grammar));
    let (leading, trailing) = (Ends::of(grammar, End::Leading), Ends::of(grammar, End::Trailing));
    let relations = Relations::of(grammar, &leading, &trailing);
    let conflicts = relations.conflicts(grammar);
    job.diagnostics.extend(conflict_warning(job, grammar, &relations, &conflicts));
    job.diagnostics.extend(prec_note(grammar));

    let parser = Parser::new(grammar);
    let traced = cfg.input(job)?.map(|input| {
        let run = parser.parse(grammar, &relations, &input.symbols, &move_budget());
        job.diagnostics.extend(traces::run_warning(&input, &run));
        (input, run)
    });
    let budget = move_budget();
    let tests = cfg.tests(job, |input| {
        parse::test_result(grammar, input, &parser.parse(grammar, &relations, &input.symbols, &budget))
    })?;

    let analysis = Rc::new(PrecedenceAnalysis { cfg, leading, trailing, relations, conflicts, traced });
    let (status, verdict) = analysis.verdict();
    let outcome = Outcome::new(status, verdict)
        .facts(&analysis, PrecedenceAnalysis::facts)
        .next_labs(&analysis, |_| cfg::next_labs("precedence"))
        .tab("sets", "LEADING and TRAILING", &analysis, sets::SetsView)
        .tab("table", "Relations", &analysis, table::TableView)
        .tab("functions", "Functions", &analysis, functions::FunctionsView::new)
        .tab("parse", "Parse", &analysis, parse::ParseView);
    let first_tab = Some(if analysis.traced.is_some() { "parse" } else { "table" });
    Ok(Outcome { tests, first_tab, reading: Some(analysis.cfg.reading()), ..outcome })
}

fn refuse_other_grammars(job: &mut Job, grammar: &Grammar) -> Result<(), Diagnostic> {
    let mut errors: Vec<_> = precedence::violations(grammar)
        .take(VIOLATIONS_NAMED)
        .map(|(rule, violation)| refusal(grammar, rule, violation))
        .collect();
    let Some(first) = errors.first_mut() else { return Ok(()) };
    if let Some(fixed) = precedence::with_operators_substituted(grammar) {
        *first =
            first.clone().offer(cfg::with_grammar(Offer::here("Write the operators out"), &notation::write(&fixed)));
    }
    let last = errors.pop();
    job.diagnostics.extend(errors);
    last.map_or(Ok(()), Err)
}

fn refusal(grammar: &Grammar, id: RuleId, violation: Violation) -> Diagnostic {
    let (rule, opening) = (grammar.rule(id), format!("This is not an operator grammar: `{}`", cfg::rule(grammar, id)));
    let error = match violation {
        Violation::Empty => Diagnostic::error(format!("{opening} is an ε-rule. Remove the ε-rules first."))
            .offer(Offer::carry("Remove ε-rules", "transform").set("apply", "epsilon")),
        Violation::Adjacent(at) => Diagnostic::error(format!(
            "{opening} has the nonterminals `{}` and `{}` side by side. Replace one by its alternatives, so that a \
             terminal stands between.",
            grammar.name(rule.body[at]),
            grammar.name(rule.body[at + 1]),
        )),
    };
    error.at(rule.span)
}

fn conflict_warning(
    job: &Job,
    grammar: &Grammar,
    relations: &Relations,
    conflicts: &[(Symbol, Symbol)],
) -> Option<Diagnostic> {
    let &(left, right) = conflicts.first()?;
    let is_settleable = |&(a, b): &(Symbol, Symbol)| relations.between(a, b).all(|it| it != Relation::Equal);
    let signs: Vec<_> = relations.between(left, right).map(table::sign).collect();
    let message = format!(
        "Between `{}` and `{}` there is {}.",
        grammar.name(left),
        grammar.name(right),
        signs.join(" and also ")
    );
    if !conflicts.iter().all(is_settleable) {
        return Some(
            Diagnostic::warning(message + " No declaration can settle a conflict with ≐.").at(grammar.span(left)),
        );
    }
    let warning = Diagnostic::warning(
        message + " Lines such as `%left +` above the rules settle that; a later line binds tighter.",
    );
    let operators = TerminalSet::of(grammar, conflicts.iter().flat_map(|&(a, b)| [a, b]));
    let all_known = operators.iter().all(|operator| declarations::is_known_operator(grammar, operator));
    let none = TerminalSet::new(grammar);
    let fix = all_known.then(|| declarations::usual(grammar, &job.request.source, &operators, &none));
    let offer = fix.flatten().map(|(offer, _)| offer);
    Some(offer.into_iter().fold(warning.at(grammar.span(left)), Diagnostic::offer))
}

fn prec_note(grammar: &Grammar) -> Option<Diagnostic> {
    let (_, rule) = grammar.rules().find(|(_, rule)| rule.prec_name.is_some())?;
    let message = "`%prec` has no effect here, since relations hold between terminals and not rules. \
                   Give a unary operator a terminal of its own.";
    Some(Diagnostic::warning(message).at(rule.span))
}

impl PrecedenceAnalysis {
    fn grammar(&self) -> &Grammar {
        &self.cfg.grammar
    }

    fn ends(&self, end: End) -> &Ends {
        match end {
            End::Leading => &self.leading,
            End::Trailing => &self.trailing,
        }
    }

    fn verdict(&self) -> (Status, Text) {
        let table = match (self.conflicts.len(), self.relations.settled.len()) {
            (0, 0) => "An operator-precedence grammar: no conflicts.".to_owned(),
            (0, settled) => {
                format!("An operator grammar, with {} settled by declarations.", count(settled, "conflict"))
            }
            (conflicts, _) => format!("Not an operator-precedence grammar: {}.", count(conflicts, "conflict")),
        };
        let parse = self.traced.as_ref().map(|(input, run)| parse::verdict(self.grammar(), input, run));
        let is_good = self.conflicts.is_empty() && self.traced.as_ref().is_none_or(|(_, run)| run.accepted());
        let parse = parse.map(|it| text![" ", it]).unwrap_or_default();
        (if is_good { Status::Success } else { Status::Failure }, text![table, parse])
    }

    fn facts(&self) -> Value {
        let grammar = self.grammar();
        let sets = |ends: &Ends| {
            let set = |head| cfg::name_set(ends.set(head).map(|(_, terminal)| grammar.name(terminal)).collect());
            cfg::by_nonterminal(grammar, &|head| Some(set(head)))
        };
        let relations = cfg::by_terminal(grammar, &|left| {
            let row = cfg::by_terminal(grammar, &|right| {
                let signs: Vec<_> =
                    self.relations.between(left, right).map(|it| ["<", "=", ">"][it as usize]).collect();
                (!signs.is_empty()).then(|| signs.into())
            });
            Some(row).filter(|row| row.as_object().is_some_and(|cells| !cells.is_empty()))
        });
        let functions = Functions::of(grammar, &self.relations);
        let values = |side| cfg::by_terminal(grammar, &|terminal| functions.value(side, terminal).map(Value::from));
        let mut facts = json!({
            "leading": sets(&self.leading),
            "trailing": sets(&self.trailing),
            "relations": relations,
            "conflicts": self.conflicts.len(),
            "functions": functions.exist().then(|| json!({ "f": values(Side::F), "g": values(Side::G) })),
        });
        if let Some((_, run)) = &self.traced {
            traces::error_facts(&mut facts, run, false);
        }
        facts
    }
}
