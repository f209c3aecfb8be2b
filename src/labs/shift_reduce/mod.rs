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
use crate::report::{Outcome, Status};

struct ShiftReduceAnalysis {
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
        Some((input, chart)) => {
            with_input(&Rc::new(ShiftReduceAnalysis { cfg: Rc::clone(&cfg), parser, input, chart, chosen }))
        }
        None => traces::without_input(Outcome::new(Status::Neutral, "Type an input string to see its moves."), &cfg),
    };
    Ok(Outcome { tests, reading: Some(cfg.reading()), ..outcome.next_labs(&cfg, |_| cfg::next_labs("shift-reduce")) })
}

fn with_input(analysis: &Rc<ShiftReduceAnalysis>) -> Outcome {
    let (status, verdict) = verdicts::verdict(&analysis.cfg.grammar, &analysis.input, &analysis.chart.verdict);
    let outcome = Outcome::new(status, verdict)
        .facts(analysis, facts)
        .tab("parse", "Parse", analysis, trace::ParseView::new)
        .tab("play", "Your moves", analysis, play::view)
        .tab("derivation", "Derivation", analysis, |analysis| {
            let run = shift_reduce::parse(&analysis.cfg.grammar, &analysis.chart, &analysis.input.symbols);
            verdicts::derivation(Rc::clone(&analysis.cfg), run.accepted().then_some(run.tree), Order::Rightmost)
        });
    Outcome { first_tab: (!analysis.chosen.is_empty()).then_some("play"), ..outcome }
}

fn facts(analysis: &ShiftReduceAnalysis) -> Value {
    let mut facts = verdicts::facts(&analysis.chart.verdict);
    if !analysis.chosen.is_empty() {
        facts["dead_end"] = json!(play::ManualRun::new(analysis).dead_after);
    }
    facts
}
