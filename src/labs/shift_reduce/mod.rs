//! The shift-reduce lab: the moves that parse a string, and a board on which the student makes them.

mod about;
mod play;
mod trace;

use std::rc::Rc;

pub use about::ABOUT;
use serde_json::{Value, json};

use super::cfg::{self, Cfg};
use super::traces::verdicts;
use super::{Job, traces};
use crate::base::Diagnostic;
use crate::grammar::notation::Input;
use crate::parsing::earley::{Chart, Earley};
use crate::parsing::shift_reduce::{self, Move};
use crate::parsing::tree::Order;
use crate::report::{Status, Outcome};

struct Work {
    cfg: Rc<Cfg>,
    parser: Earley,
    input: Input,
    chart: Chart,
    /// The student's own moves.
    chosen: Vec<Move>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    job.diagnostics.extend(traces::useless_symbols(&cfg.grammar));
    let (parser, chosen) = (Earley::new(&cfg.grammar), play::read_moves(job.option("moves"))?);
    let tests = verdicts::tests(job, &cfg, &parser)?;
    let outcome = match verdicts::input(job, &cfg, &parser)? {
        Some((input, chart)) => with_input(&Rc::new(Work { cfg: Rc::clone(&cfg), parser, input, chart, chosen })),
        None => traces::without_input(Outcome::new(Status::Neutral, "Type an input string to see its moves."), &cfg),
    };
    Ok(Outcome { tests, reading: Some(cfg.reading()), ..outcome.onward(&cfg, |_| cfg::onward("shift-reduce")) })
}

fn with_input(work: &Rc<Work>) -> Outcome {
    let (status, verdict) = verdicts::verdict(&work.cfg.grammar, &work.input, &work.chart.verdict);
    let outcome = Outcome::new(status, verdict)
        .facts(work, facts)
        .tab("parse", "Parse", work, trace::Parsing::new)
        .tab("play", "Your moves", work, play::view)
        .tab("derivation", "Derivation", work, |work| {
            let run = shift_reduce::parse(&work.cfg.grammar, &work.chart, &work.input.symbols);
            verdicts::derivation(Rc::clone(&work.cfg), run.accepted().then_some(run.tree), Order::Rightmost)
        });
    Outcome { first_tab: (!work.chosen.is_empty()).then_some("play"), ..outcome }
}

fn facts(work: &Work) -> Value {
    let mut facts = verdicts::facts(&work.chart.verdict);
    if !work.chosen.is_empty() {
        facts["dead_end"] = json!(play::Game::new(work).dead_after);
    }
    facts
}
