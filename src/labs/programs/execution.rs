//! A program with its run, if it can have one.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::run::shown;
use super::{Listing, NotRunnable, Stdin, stdin};
use crate::backend::tac::{self, End, Program, Run, VariableId};
use crate::base::{Diagnostic, Span, count};
use crate::labs::Job;
use crate::report::{Status, Style, Text, text};

/// The longest output that a verdict quotes.
const QUOTED_OUTPUT: usize = 40;
const QUOTED_VALUES: usize = 4;

pub struct Execution {
    pub program: Program,
    pub listing: Listing,
    pub stdin: Stdin,
    pub run: Result<Run, NotRunnable>,
}

impl Execution {
    pub fn new(job: &Job, program: Program, not_runnable: Option<NotRunnable>) -> Execution {
        let stdin = stdin(job);
        let run = not_runnable.map_or_else(|| Ok(tac::run(&program, stdin.input())), Err);
        Execution { listing: Listing::of(&program), program, stdin, run }
    }

    /// The fault that stopped the run, if one did.
    pub fn fault(&self) -> Option<Diagnostic> {
        match &self.run.as_ref().ok()?.end {
            End::Fault(fault) => Some(fault.clone()),
            _ => None,
        }
    }

    pub fn unset_reads(&self) -> impl Iterator<Item = Diagnostic> {
        self.run.iter().flat_map(|run| unset_reads(&self.program, run))
    }

    pub fn status(&self) -> Status {
        match self.run.as_ref().map(|run| &run.end) {
            Ok(End::Finished) => Status::Success,
            Ok(End::Fault(_)) => Status::Failure,
            _ => Status::Neutral,
        }
    }

    /// How the run went, as a sentence about "it".
    pub fn sentence(&self) -> Text {
        let run = match &self.run {
            Ok(run) => run,
            Err(not_runnable) => return not_runnable.sentence(),
        };
        let steps = count(run.steps, "step");
        match run.end {
            End::Waiting => "It is waiting for input at the console.".into(),
            End::Fault(_) => text!["It stops with an error after ", steps, "."],
            _ => self.result(run, &steps),
        }
    }

    /// What a finished run printed or, if it printed nothing, what it left in the few variables that it sets.
    pub fn result(&self, run: &Run, steps: &str) -> Text {
        let program = &self.program;
        let set = program.instructions().filter_map(|instruction| instruction.op.target());
        let set: BTreeSet<_> = set.filter(|&id| program.is_result(id)).collect();
        let outermost = run.memory.activations().next().copied().unwrap_or_default();
        let equation = |&id: &VariableId| {
            let value = run.memory.contents(program, &outermost, id).next()??;
            Some(Style::Code.of(format!("{} = {}", program[id].name, shown(program[id].ty, value))))
        };
        let equations: Vec<_> = set.iter().take(QUOTED_VALUES).filter_map(equation).collect();
        if !run.output.is_empty() || equations.is_empty() || set.len() > QUOTED_VALUES {
            return finished(&run.output, steps);
        }
        text!["It leaves ", Text::join(equations, ", "), " after ", steps, "."]
    }

    /// `code`, and `stdout` if it ran.
    pub fn facts(&self) -> Value {
        let mut facts = json!({ "code": self.program.lines() });
        if let Ok(run) = &self.run {
            facts["stdout"] = String::from_utf8_lossy(&run.output).into();
        }
        facts
    }
}

/// The sentence for a run that ended well. `steps` reads like "12 steps".
pub fn finished(output: &[u8], steps: &str) -> Text {
    let output = String::from_utf8_lossy(output);
    match output.trim() {
        "" => text!["It runs in ", steps, "."],
        line if line.len() <= QUOTED_OUTPUT && !line.contains(char::is_control) => {
            text!["It prints ", Style::Code.of(line), " in ", steps, "."]
        }
        _ => text!["It prints ", count(output.lines().count(), "line"), " in ", steps, "."],
    }
}

/// A warning for each variable that a run read before setting it.
pub fn unset_reads(program: &Program, run: &Run) -> Vec<Diagnostic> {
    let warning = |&(id, span): &(VariableId, Span)| {
        let (name, what) = (&program[id].name, if program[id].is_scalar() { "" } else { "An element of " });
        Diagnostic::warning(format!(
            "{what}`{name}` is read here before it is set, and is taken as 0. Give it a value first."
        ))
        .at(span)
    };
    run.unset.iter().map(warning).collect()
}
