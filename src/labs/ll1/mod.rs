//! The LL(1) lab: the predictive parsing table and the parse.
//!
//! Beside the ids of `traces` it uses `Cell(nonterminal, terminal)`.

mod about;
mod conflicts;
mod grid;
mod parse;
mod table;

use std::rc::Rc;

pub use about::ABOUT;
use serde_json::{Value, json};

use super::Job;
use super::cfg::{self, Cfg};
use super::grammar::SetsView;
use super::traces::{self, ConflictOptions};
use crate::base::{Diagnostic, Limit, Offer, count};
use crate::grammar::analysis::Sets;
use crate::grammar::model::Symbol;
use crate::grammar::notation::Input;
use crate::parsing::ll::{self, Move, Run};
use crate::parsing::run::move_budget;
use crate::parsing::tree::Order;
use crate::report::{Outcome, Status, Text};

const ENTRIES: Limit = Limit { max: 1_000_000, unit: "entries in an LL(1) table", help: "Try a part of the grammar." };

struct Ll1Analysis {
    cfg: Rc<Cfg>,
    sets: Rc<Sets>,
    table: ll::Table,
    traced: Option<Rc<(Input, Run)>>,
    recovering: bool,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    let grammar = &cfg.grammar;
    job.diagnostics.extend(traces::useless_symbols(grammar));
    let sets = Rc::new(Sets::of(grammar));
    let table = ll::Table::new(grammar, &sets);
    ENTRIES.check(grammar.rules().map(|(rule, _)| table.columns(rule).len()).sum())?;

    let recovering = job.is_on("recover");
    let traced = cfg.input(job)?.map(|input| {
        let run = ll::parse(grammar, &sets, &table, &input.symbols, recovering, &move_budget());
        job.diagnostics.extend(traces::run_warning(&input, &run));
        Rc::new((input, run))
    });
    let budget = move_budget();
    let tests = cfg.tests(job, |input| {
        traces::test_result(grammar, input, &ll::parse(grammar, &sets, &table, &input.symbols, false, &budget))
    })?;
    let analysis = Rc::new(Ll1Analysis { cfg, sets, table, traced, recovering });
    Ok(Outcome { tests, reading: Some(analysis.cfg.reading()), ..outcome(&analysis, ConflictOptions::of(job)) })
}

fn outcome(analysis: &Rc<Ll1Analysis>, options: ConflictOptions) -> Outcome {
    let (status, verdict) = verdict(analysis);
    let mut outcome = Outcome::new(status, verdict)
        .facts(analysis, facts)
        .next_labs(analysis, next_labs)
        .tab("sets", "FIRST and FOLLOW", analysis, |analysis| {
            SetsView::new(Rc::clone(&analysis.cfg), Rc::clone(&analysis.sets))
        })
        .tab("table", "Table", analysis, table::TableView::new)
        .tab("conflicts", "Conflicts", analysis, move |analysis| conflicts::ConflictsView::new(analysis, options));
    outcome.first_tab = Some(if analysis.traced.is_some() { "parse" } else { "table" });
    let Some(traced) = analysis.traced.clone() else { return traces::without_input(outcome, analysis) };
    let parsed = Rc::clone(&traced);
    outcome = outcome.tab("parse", "Parse", analysis, |analysis| parse::ParseView::new(analysis, parsed));
    traces::with_derivation(outcome, &analysis.cfg, traced, Order::Leftmost)
}

fn verdict(analysis: &Ll1Analysis) -> (Status, Text) {
    let conflicts = analysis.table.conflict_count();
    let table =
        format!("{}LL(1): the table has {}.", if conflicts > 0 { "Not " } else { "" }, count(conflicts, "conflict"));
    traces::table_verdict(&analysis.cfg.grammar, table, conflicts > 0, analysis.traced.as_deref())
}

fn next_labs(analysis: &Ll1Analysis) -> Vec<Offer> {
    let fix = || Offer::carry("Transform, to make it LL(1)", "transform").set("apply", "ll1");
    (analysis.table.conflict_count() > 0).then(fix).into_iter().chain(cfg::next_labs("ll1")).collect()
}

fn facts(analysis: &Ll1Analysis) -> Value {
    let grammar = &analysis.cfg.grammar;
    let row = |nonterminal: Symbol| {
        let cells = analysis.table.row(nonterminal);
        let rules = |terminal: Symbol| Some(&cells[terminal.index()]).filter(|rules| !rules.is_empty());
        Some(cfg::by_terminal(grammar, &|terminal| Some(rules(terminal)?.iter().map(|rule| rule.0).collect())))
    };
    let mut facts = json!({ "conflicts": analysis.table.conflict_count() });
    facts["table"] = cfg::by_nonterminal(grammar, &row);
    if let Some((_, run)) = analysis.traced.as_deref() {
        traces::error_facts(&mut facts, run, analysis.recovering);
        let rules =
            run.steps.iter().filter_map(|step| if let Move::Expand(rule) = step.taken { Some(rule.0) } else { None });
        facts["rules"] = rules.collect();
    }
    facts
}
