//! The optimiser lab: the rewrites, and the analyses that they rest on.
//!
//! Beside the ids of `programs` it uses `Step(rewrite)`, `Node(DAG node)` and `Member(block, variable, in or out)`.

mod about;
mod comparison;
mod dag;
mod leaders;
mod liveness;
mod rewriting;
mod stage;
mod wording;

use std::rc::Rc;

pub use about::ABOUT;
use about::PASSES;
use stage::Stage;

use super::Job;
use super::programs::{self, Execution, Loaded, Prefer, RunView};
use crate::backend::optimize::{Caution, Declined, Law, Optimized, Pass, Reason, Rewrite, Settings, optimize};
use crate::backend::tac::{self, End, Op, Program};
use crate::base::{Diagnostic, Offer, Recorder, Severity, count, thousands};
use crate::report::{Outcome, Text, text};

struct Work {
    original: Program,
    /// Of the optimised program.
    execution: Execution,
    rewrites: Vec<Rewrite>,
    declined: Vec<Declined>,
    settled: bool,
    /// Whether the analyses are shown for the optimised code.
    analyse_result: bool,
    /// The block whose DAG is shown, from 1; 0 leaves the choice to the view.
    block: usize,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let Loaded { program: original, form, obstacle, .. } = programs::load(job, Prefer::Code)?;
    let off = Pass::ALL.into_iter().filter(|&pass| !job.is_on(PASSES[pass as usize].name)).collect();
    let settings = Settings { off, non_negative: job.option("assume") == "non-negative" };
    let mut steps = Recorder::up_to(usize::MAX);
    let result = optimize(&original, settings, &mut steps);
    let warning = result.warning();
    let Optimized { program, settled, declined } = result;
    let work = Rc::new(Work {
        execution: Execution::new(job, program, obstacle),
        rewrites: steps.into_events(),
        analyse_result: job.option("stage") == "optimized",
        block: job.number("block"),
        original,
        declined,
        settled,
    });
    job.diagnostics.extend(work.execution.fault());
    job.diagnostics.extend(warning);
    job.diagnostics.extend(kept_division(&work).into_iter().chain(lost_result(&work)));
    let steps_before = compare_runs(job, &work);

    let mut outcome = Outcome::new(work.execution.status(), verdict(&work, steps_before))
        .facts(&work, |work| work.execution.facts())
        .onward(&work, onward)
        .tab("result", "Result", &work, comparison::Comparison::new)
        .tab("rewrites", "Rewrites", &work, rewriting::Rewriting)
        .tab("blocks", "Basic blocks", &work, |work| leaders::Leaders(Stage::of(work)))
        .tab("dag", "DAG", &work, |work| dag::Building::new(Stage::of(work)))
        .tab("liveness", "Liveness", &work, |work| liveness::Solving::new(Stage::of(work)))
        .tab("run", "Run", &work, |work| RunView(work, |work| &work.execution));
    outcome.first_tab = work.execution.stdin.echo.then_some("run");
    outcome.reading = Some(programs::reading(&work.original, form));
    Ok(outcome)
}

/// Lab manuals turn `x / 4` into a shift, so the first division that is kept says why.
fn kept_division(work: &Work) -> Option<Diagnostic> {
    let program = &work.execution.program;
    let Declined { instruction, caution } =
        *work.declined.iter().find(|it| matches!(it.caution, Caution::MayBeNegative(_)))?;
    let instruction = program.instructions().find(|found| found.origin == instruction)?;
    let message = format!(
        "`{}` is kept. {}",
        program.join(&program.right_side(&instruction.op)),
        wording::caution(program, caution)
    );
    Some(Diagnostic::note(message).at(instruction.span).offer(wording::assume_non_negative()))
}

/// Exercises often end in a temporary, whose value the convention throws away.
fn lost_result(work: &Work) -> Option<Diagnostic> {
    let last = work.original.functions.iter().find(|function| function.name.is_empty())?.code.last()?;
    let target = &work.original[last.op.target()?];
    let message = format!(
        "`{0}` is a temporary, so its value is dead at the end. To keep it, give it to another name, as in `x = {0}`.",
        target.name
    );
    (target.temporary && work.execution.listing.row_of(last.origin).is_none())
        .then(|| Diagnostic::note(message).at(last.span))
}

/// Runs the original too, for what only it can tell. Gives its steps, if both runs finish.
fn compare_runs(job: &mut Job, work: &Work) -> Option<usize> {
    let after = work.execution.run.as_ref().ok()?;
    let assumes = |it: &Rewrite| matches!(it.reason, Reason::Cheaper(Law::ShiftRight(_) | Law::Mask(_)));
    let drops_fetch = |it: &Rewrite| matches!((&it.reason, &it.old), (Reason::Dead(_), Op::Load { .. }));
    // No other rewrite can change how a run ends, and an endless loop is not worth running twice.
    if matches!(after.end, End::Fault(_)) && !work.rewrites.iter().any(|it| assumes(it) || drops_fetch(it)) {
        return None;
    }
    let before = tac::run(&work.original, work.execution.stdin.input());
    job.diagnostics.extend(programs::unset_reads(&work.original, &before));
    match (&before.end, &after.end) {
        (End::Fault(first), End::Fault(second)) if first.message == second.message && before.output == after.output => {
        }
        (End::Fault(fault), _) if before.strayed => job.diagnostics.push(Diagnostic {
            message: format!("{} The optimised code does not need that element, and so runs on.", fault.message),
            severity: Severity::Warning,
            ..fault.clone()
        }),
        (End::Finished, end)
            if work.rewrites.iter().any(assumes)
                && !(*end == End::Finished && before.agrees_with(after, &work.original)) =>
        {
            let message =
                "The optimised code gives another result than the original, because a dividend is negative after all.";
            job.diagnostics.push(Diagnostic::warning(message).offer(Offer::here("Assume nothing").set("assume", "")));
        }
        _ => {}
    }
    (before.end == End::Finished && after.end == End::Finished).then_some(before.steps)
}

fn verdict(work: &Work, steps_before: Option<usize>) -> Text {
    let (before, after) = (work.original.size(), work.execution.program.size());
    let change = match work.rewrites.len() {
        0 => text!["No pass can improve this code, which has ", count(before, "instruction"), ". "],
        rewrites if before == after => {
            text!["After ", count(rewrites, "rewrite"), " the code still has ", count(after, "instruction"), ". "]
        }
        rewrites => {
let after = format!("{}, not {}", count(after, "instruction"), thousands(before));
text!["After ", count(rewrites, "rewrite"), " the code has ", after, ". "]
}
    };
    match (&work.execution.run, steps_before) {
        (Ok(run), Some(steps)) if steps != run.steps => {
            text![
                change,
                work.execution.result(run, &format!("{}, not {}", count(run.steps, "step"), thousands(steps)))
            ]
        }
        _ => text![change, work.execution.sentence()],
    }
}

fn onward(work: &Work) -> Vec<Offer> {
    let code = work.execution.program.lines().join("\n") + "\n";
    let with_result = |label, lab| Offer::carry(label, lab).set("source", &code);
    vec![
        with_result("8086 code for the result", "x86"),
        with_result("Quadruples of the result", "tac").set("view", "quadruples"),
    ]
}
