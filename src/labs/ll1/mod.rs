//! The LL(1) lab: the predictive parsing table and the parse.
//!
//! Beside the ids of `traces` it uses `Cell(nonterminal, terminal)`.

mod about;
mod conflicts;
mod filling;
mod grid;
mod parsing;

use std::rc::Rc;

pub use about::ABOUT;
use serde_json::{Value, json};

use super::Job;
use super::cfg::{self, Cfg};
use super::grammar::Growing;
use super::traces::{self, Question};
use crate::base::{Diagnostic, Limit, Offer, count};
use crate::grammar::analysis::Sets;
use crate::grammar::model::Symbol;
use crate::grammar::notation::Input;
use crate::parsing::ll::{self, Move, Run};
use crate::parsing::run::Fuel;
use crate::parsing::tree::Order;
use crate::report::{Status, Outcome, Text, text};

const ENTRIES: Limit = Limit { max: 1_000_000, unit: "entries in an LL(1) table", help: "Try a part of the grammar." };

struct Work {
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
        let run = ll::parse(grammar, &sets, &table, &input.symbols, recovering, &mut Fuel::full());
        job.diagnostics.extend(traces::run_remark(&input, &run));
        Rc::new((input, run))
    });
    let mut fuel = Fuel::full();
    let tests = cfg.tests(job, |input| {
        traces::test_result(grammar, input, &ll::parse(grammar, &sets, &table, &input.symbols, false, &mut fuel))
    })?;
    let work = Rc::new(Work { cfg, sets, table, traced, recovering });
    Ok(Outcome { tests, reading: Some(work.cfg.reading()), ..outcome(&work, Question::of(job)) })
}

fn outcome(work: &Rc<Work>, question: Question) -> Outcome {
    let (status, verdict) = verdict(work);
    let mut outcome = Outcome::new(status, verdict)
        .facts(work, facts)
        .onward(work, onward)
        .tab("sets", "FIRST and FOLLOW", work, |work| Growing::new(Rc::clone(&work.cfg), Rc::clone(&work.sets)))
        .tab("table", "Table", work, filling::Filling::new)
        .tab("conflicts", "Conflicts", work, move |work| conflicts::Conflicts::new(work, question));
    outcome.first_tab = Some(if work.traced.is_some() { "parse" } else { "table" });
    let Some(traced) = work.traced.clone() else { return traces::without_input(outcome, work) };
    let parsed = Rc::clone(&traced);
    outcome = outcome.tab("parse", "Parse", work, |work| parsing::Parsing::new(work, parsed));
    traces::with_derivation(outcome, &work.cfg, traced, Order::Leftmost)
}

fn verdict(work: &Work) -> (Status, Text) {
    let (status, parse) = match work.traced.as_deref() {
        Some((input, run)) => traces::run_verdict(&work.cfg.grammar, input, run),
        None => (Status::Success, Text::default()),
    };
    let gap = if parse.is_empty() { "" } else { " " };
    match work.table.conflict_count() {
        0 => (status, text!["LL(1): the table has no conflicts.", gap, parse]),
        cells => (Status::Failure, text!["Not LL(1): the table has ", count(cells, "conflict"), ".", gap, parse]),
    }
}

fn onward(work: &Work) -> Vec<Offer> {
    let fix = || Offer::carry("Transform, to make it LL(1)", "transform").set("apply", "ll1");
    (work.table.conflict_count() > 0).then(fix).into_iter().chain(cfg::onward("ll1")).collect()
}

fn facts(work: &Work) -> Value {
    let grammar = &work.cfg.grammar;
    let row = |nonterminal: Symbol| {
        let cells = work.table.row(nonterminal);
        let rules = |terminal: Symbol| Some(&cells[terminal.index()]).filter(|rules| !rules.is_empty());
        Some(cfg::by_terminal(grammar, &|terminal| Some(rules(terminal)?.iter().map(|rule| rule.0).collect())))
    };
    let mut facts = json!({ "conflicts": work.table.conflict_count() });
    facts["table"] = cfg::by_nonterminal(grammar, &row);
    if let Some((_, run)) = work.traced.as_deref() {
        traces::error_facts(&mut facts, run, work.recovering);
        let rules =
            run.steps.iter().filter_map(|step| if let Move::Expand(rule) = step.taken { Some(rule.0) } else { None });
        facts["rules"] = rules.collect();
    }
    facts
}
