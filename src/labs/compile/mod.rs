//! The `compile` lab: a C program through every stage, side by side.

mod examples;
mod links;
mod panels;
mod stages;

use std::rc::Rc;

use self::stages::{Arrangement, Stages, StagesView};
use super::programs::{GIVEN, Loaded, Prefer, load, reading};
use super::x86::{Built, Emulation, SCHEME, with_downloads};
use super::{About, FieldSpec, Job, OptionSpec, Place, Values};
use crate::backend::optimize::{Optimized, Settings, optimize};
use crate::backend::tac::Program;
use crate::backend::x86::refuse_floats;
use crate::base::{Diagnostic, Offer, Recorder, count};
use crate::c::ast::Unit;
use crate::report::{Status, Outcome, Text, text};

const OPTIMIZE: OptionSpec =
    OptionSpec { name: "optimize", label: "Optimise", default: "on", values: Values::Switch, place: Place::Bar };

pub static ABOUT: About = About {
    id: "compile",
    title: "The whole compiler",
    summary: "A C program through every stage, from its tokens to its output, side by side",
    how_it_works: &[
        "The scanner cuts the source into tokens, and the parser builds a syntax tree from them. Each declaration \
         enters a name in the symbol table, with its type and its place in memory.",
        "A walk over the tree writes three-address code, one operator to an instruction. The optimiser rewrites it \
         into code that does the same in fewer or cheaper steps.",
        "The code generator turns that into 8086 assembly, and the assembler into a DOS program. The output comes \
         from an emulator that runs the program's bytes.",
        "Point at anything to light what it came from and what it became, or step through the source line by line. \
         Each stage also has a lab of its own, under “Continue in”.",
    ],
    fields: &[FieldSpec::lines("source", "C program", "int main() { … }, or bare statements"), FieldSpec::STDIN],
    options: &[&[OPTIMIZE, SCHEME, OptionSpec { place: Place::More, ..GIVEN }, OptionSpec::STDIN]],
    examples: examples::EXAMPLES,
};

/// What the compiler made of the source.
struct Work {
    source: String,
    /// None if the source is three-address code.
    unit: Option<Unit>,
    program: Program,
    /// None if the optimiser is off.
    optimised: Option<Program>,
    /// None if the 8086 cannot take the program.
    built: Option<Rc<Built>>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let Loaded { program, form, unit, obstacle, .. } = load(job, Prefer::Statements)?;
    let result = job.is_on(OPTIMIZE.name).then(|| optimize(&program, Settings::default(), &mut Recorder::off()));
    job.diagnostics.extend(result.as_ref().and_then(Optimized::warning));
    let optimised = result.map(|result| result.program);
    let last = optimised.as_ref().unwrap_or(&program);
    let built = refuse_floats(&program).and_then(|()| Built::new(job, last.clone(), obstacle));
    let built = built.map_err(|refusal| job.diagnostics.push(refusal)).ok().map(Rc::new);
    built.iter().for_each(|built| built.check(job, &program));

    let work = Rc::new(Work { source: job.request.source.clone(), unit, program, optimised, built });
    let status = work.built.as_ref().map_or(Status::Failure, |built| built.status());
    let stages = Rc::new(Stages::later(&work));
    let view = |arrangement| move |stages| StagesView { stages, arrangement };
    let mut outcome = Outcome::new(status, verdict(&work))
        .tab("stages", "All stages", &stages, view(Arrangement::All))
        .tab("front", "Front end", &stages, view(Arrangement::Front))
        .tab("back", "Back end", &stages, view(Arrangement::Back))
        .onward(&work, onward);
    outcome.reading = Some(reading(&work.program, form));
    Ok(match &work.built {
        Some(built) => {
            with_downloads(outcome.facts(built, Built::facts).tab("run", "Run", built, Emulation::new), built)
        }
        None => outcome,
    })
}

fn verdict(work: &Work) -> Text {
    let mut code = count(work.program.size(), "three-address instruction");
    if let Some(optimised) = work.optimised.as_ref().filter(|&optimised| optimised.size() != work.program.size()) {
        code += &format!(" ({} optimised)", optimised.size());
    }
    match &work.built {
        Some(built) => {
            let bytes = count(built.compiled.assembly.code.len(), "byte");
            text!["From ", code, " come ", bytes, " of 8086 code. ", built.ending()]
        }
        None => text!["From ", code, " the compiler cannot make 8086 code."],
    }
}

fn onward(work: &Work) -> Vec<Offer> {
    let mut offers = Vec::new();
    if work.unit.is_some() {
        offers.extend([Offer::carry("Scanner", "scan"), Offer::carry("Symbol table", "symbols")]);
    }
    offers.extend([Offer::carry("Three-address code", "tac"), Offer::carry("Optimiser", "optimize")]);
    let generator = Offer::carry("8086 code", "x86");
    offers.push(match &work.optimised {
        Some(optimised) => generator.set("source", optimised.lines().join("\n")),
        None => generator,
    });
    offers
}
