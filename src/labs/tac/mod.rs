//! The three-address code lab: the translation of C, its tables, and its run.

mod about;
mod backpatching;
mod code;
mod tables;

use std::rc::Rc;

pub use about::ABOUT;

use super::Job;
use super::programs::{self, Execution, Form, Loaded, Prefer, RunView};
use crate::backend::tac::Event;
use crate::base::{Diagnostic, Offer, count};
use crate::c::ast::Unit;
use crate::report::{Outcome, text};

struct Work {
    execution: Execution,
    form: Form,
    source: String,
    unit: Option<Unit>,
    events: Vec<Event>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let Loaded { program, form, unit, events, obstacle } = programs::load(job, Prefer::Statements)?;
    let execution = Execution::new(job, program, obstacle);
    job.diagnostics.extend(execution.fault().into_iter().chain(execution.unset_reads()));
    let work = Rc::new(Work { execution, form, source: job.source().text.to_owned(), unit, events });
    let Execution { program, .. } = &work.execution;

    let verdict = text!["The code has ", count(program.size(), "instruction"), ". ", work.execution.sentence()];
    let mut outcome = Outcome::new(work.execution.status(), verdict)
        .facts(&work, |work| work.execution.facts())
        .onward(&work, onward)
        .tab("code", "Code", &work, code::Code::new);
    if form != Form::Code {
        outcome = outcome.tab("backpatching", "Backpatching", &work, backpatching::Backpatching::new);
    }
    outcome = outcome
        .tab("quadruples", "Quadruples", &work, tables::quadruples)
        .tab("triples", "Triples", &work, tables::triples)
        .tab("indirect", "Indirect triples", &work, tables::indirect_triples)
        .tab("run", "Run", &work, |work| RunView(work, |work| &work.execution));
    outcome.first_tab = work.execution.stdin.echo.then_some("run");
    outcome.reading = Some(programs::reading(program, form));
    Ok(outcome)
}

fn onward(work: &Work) -> Vec<Offer> {
    let whole = (work.form != Form::Code).then(|| Offer::carry("The whole compiler", "compile"));
    [Offer::carry("Optimiser", "optimize"), Offer::carry("8086 code", "x86")].into_iter().chain(whole).collect()
}
