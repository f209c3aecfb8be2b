//! The operator-precedence lab: LEADING and TRAILING, the relations, the functions f and g, and the parse.
//!
//! Beside the ids of `traces` it uses `Member(end, nonterminal, terminal)`, `Set(end, nonterminal)`,
//! `Cell(left, right)` and, for a node of the functions' graph, `State(group)`.

mod about;
mod functions;
mod parsing;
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
use crate::parsing::precedence::{self, End, Ends, Fault, Functions, Parser, Relation, Relations, Run, Side};
use crate::parsing::run::Fuel;
use crate::report::{Status, Outcome, Text, text};

/// The most rules that are named as not being operator rules.
const FAULTS_NAMED: usize = 10;

struct Work {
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
        let run = parser.parse(grammar, &relations, &input.symbols, &mut Fuel::full());
        job.diagnostics.extend(traces::run_remark(&input, &run));
        (input, run)
    });
    let mut fuel = Fuel::full();
    let tests = cfg.tests(job, |input| {
        parsing::test_result(grammar, input, &parser.parse(grammar, &relations, &input.symbols, &mut fuel))
    })?;

    let work = Rc::new(Work { cfg, leading, trailing, relations, conflicts, traced });
    let (status, verdict) = work.verdict();
    let outcome = Outcome::new(status, verdict)
        .facts(&work, Work::facts)
        .onward(&work, |_| cfg::onward("precedence"))
        .tab("sets", "LEADING and TRAILING", &work, sets::Growing)
        .tab("table", "Relations", &work, table::Filling)
        .tab("functions", "Functions", &work, functions::Measuring::new)
        .tab("parse", "Parse", &work, parsing::Parsing);
    let first_tab = Some(if work.traced.is_some() { "parse" } else { "table" });
    Ok(Outcome { tests, first_tab, reading: Some(work.cfg.reading()), ..outcome })
}

fn refuse_other_grammars(job: &mut Job, grammar: &Grammar) -> Result<(), Diagnostic> {
    let mut errors: Vec<_> =
        precedence::faults(grammar).take(FAULTS_NAMED).map(|(rule, fault)| refusal(grammar, rule, fault)).collect();
    let Some(first) = errors.first_mut() else { return Ok(()) };
    if let Some(fixed) = precedence::with_operators_written_out(grammar) {
        *first =
            first.clone().offer(cfg::with_grammar(Offer::here("Write the operators out"), &notation::write(&fixed)));
    }
    let last = errors.pop();
    job.diagnostics.extend(errors);
    last.map_or(Ok(()), Err)
}

fn refusal(grammar: &Grammar, id: RuleId, fault: Fault) -> Diagnostic {
    let (rule, opening) = (grammar.rule(id), format!("This is not an operator grammar: `{}`", cfg::rule(grammar, id)));
    let error = match fault {
        Fault::Empty => Diagnostic::error(format!("{opening} is an ε-rule. Remove the ε-rules first."))
            .offer(Offer::carry("Remove ε-rules", "transform").set("apply", "epsilon")),
        Fault::Adjacent(at) => Diagnostic::error(format!(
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
    let is_familiar = operators.iter().all(|operator| declarations::is_familiar(grammar, operator));
    let none = TerminalSet::new(grammar);
    let fix = is_familiar.then(|| declarations::usual(grammar, &job.request.source, &operators, &none));
    let offer = fix.flatten().map(|(offer, _)| offer);
    Some(offer.into_iter().fold(warning.at(grammar.span(left)), Diagnostic::offer))
}

fn prec_note(grammar: &Grammar) -> Option<Diagnostic> {
    let (_, rule) = grammar.rules().find(|(_, rule)| rule.prec_name.is_some())?;
    let message = "`%prec` has no effect here, since relations hold between terminals and not rules. \
                   Give a unary operator a terminal of its own.";
    Some(Diagnostic::warning(message).at(rule.span))
}

impl Work {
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
        let parse = self.traced.as_ref().map(|(input, run)| parsing::verdict(self.grammar(), input, run));
        let is_good = self.conflicts.is_empty() && self.traced.as_ref().is_none_or(|(_, run)| run.accepted());
        (if is_good { Status::Success } else { Status::Failure }, text![table, parse.map(|it| text![" ", it]).unwrap_or_default()])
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
