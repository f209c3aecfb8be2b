//! The derive lab: any context-free grammar, by Earley's parser and by CYK.
//!
//! Beside the ids of `traces` it uses `Item(index)` in the chart and `Cell(start, length)` in the CYK table.

mod about;
mod chart;
mod cyk;
mod sentences;
mod trees;

use std::cell::OnceCell;
use std::rc::Rc;

pub use about::ABOUT;
use serde_json::{Value, json};

use super::cfg::{self, Cfg};
use super::traces::verdicts;
use super::{Job, traces};
use crate::base::Diagnostic;
use crate::grammar::model::Grammar;
use crate::grammar::notation::Input;
use crate::parsing::earley::{Chart, Count, Earley, Verdict};
use crate::parsing::tree::{Order, ParseTree};
use crate::report::{Status, Outcome, StaticView, Text, text};

struct Work {
    cfg: Rc<Cfg>,
    parser: Earley,
}

/// The input, parsed.
struct Parsed {
    work: Rc<Work>,
    input: Input,
    chart: Chart,
    count: Option<Count>,
    /// The tree that the user has turned to, from 1.
    wanted: usize,
    shown: OnceCell<trees::Shown>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    job.diagnostics.extend(traces::useless_symbols(&cfg.grammar));
    let work = Rc::new(Work { parser: Earley::new(&cfg.grammar), cfg });

    let tests = verdicts::tests(job, &work.cfg, &work.parser)?;
    let outcome = match verdicts::input(job, &work.cfg, &work.parser)? {
        Some((input, chart)) => {
            let (work, count, wanted) = (Rc::clone(&work), chart.count(), job.number("tree"));
            if count == Some(Count::Uncounted) {
                job.diagnostics.push(Diagnostic::note(
                    "There are too many trees to count within the limits. Try a shorter string.",
                ));
            }
            with_input(&Rc::new(Parsed { work, input, chart, count, wanted, shown: OnceCell::new() }))
        }
        None => Outcome::new(Status::Neutral, "Type an input string to see its parse trees, or choose a sentence below."),
    };
    let outcome =
        outcome.tab("sentences", "Sentences", &work, sentences::view).onward(&work, |_| cfg::onward("derive"));
    Ok(Outcome { tests, reading: Some(work.cfg.reading()), ..outcome })
}

fn with_input(parsed: &Rc<Parsed>) -> Outcome {
    let (status, verdict) = parsed.verdict();
    let mut outcome =
        Outcome::new(status, verdict)
            .facts(parsed, Parsed::facts)
            .tab("trees", "Parse trees", parsed, |parsed| StaticView(parsed, |parsed| trees::frame(parsed)));
    for (key, title, order) in [("leftmost", "Leftmost", Order::Leftmost), ("rightmost", "Rightmost", Order::Rightmost)]
    {
        outcome = outcome.tab(key, title, parsed, move |parsed| {
            let tree = parsed.shown().trees.first().cloned();
            verdicts::derivation(Rc::clone(&parsed.work.cfg), tree, order)
        });
    }
    outcome.tab("chart", "Earley chart", parsed, chart::Filling::new).tab("cyk", "CYK", parsed, cyk::view)
}

impl Parsed {
    fn grammar(&self) -> &Grammar {
        &self.work.cfg.grammar
    }

    fn shown(&self) -> &trees::Shown {
        self.shown.get_or_init(|| trees::Shown::of(self))
    }

    fn trees(&self) -> impl Iterator<Item = ParseTree> {
        self.chart.trees(self.grammar())
    }

    fn verdict(&self) -> (Status, Text) {
        let (status, said) = verdicts::verdict(self.grammar(), &self.input, &self.chart.verdict);
        let trees = match self.count.as_ref().filter(|_| self.chart.verdict == Verdict::Accepted) {
            None => return (status, said),
            Some(Count::Exactly(number)) if number.bits() == 1 => " It has one parse tree.".to_owned(),
            Some(count) => format!(" It has {} parse trees, so the grammar is ambiguous.", trees::how_many(count)),
        };
        (status, text![said, trees])
    }

    fn facts(&self) -> Value {
        let mut facts = verdicts::facts(&self.chart.verdict);
        facts["trees"] = match &self.count {
            Some(Count::Exactly(number)) => {
                u64::try_from(number).map_or_else(|_| json!(number.to_string()), Value::from)
            }
            Some(Count::Infinite) => json!("infinite"),
            Some(Count::Uncounted) | None => Value::Null,
        };
        facts
    }
}
