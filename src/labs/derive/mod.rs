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
use crate::report::{Outcome, StaticView, Status, Text, text};

struct EarleyAnalysis {
    cfg: Rc<Cfg>,
    parser: Earley,
}

/// The input, parsed.
struct ParsedInput {
    analysis: Rc<EarleyAnalysis>,
    input: Input,
    chart: Chart,
    count: Option<Count>,
    /// The tree that the user has chosen, from 1.
    wanted: usize,
    page: OnceCell<trees::TreePage>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    job.diagnostics.extend(traces::useless_symbols(&cfg.grammar));
    let analysis = Rc::new(EarleyAnalysis { parser: Earley::new(&cfg.grammar), cfg });

    let tests = verdicts::tests(job, &analysis.cfg, &analysis.parser)?;
    let outcome = match verdicts::input(job, &analysis.cfg, &analysis.parser)? {
        Some((input, chart)) => {
            let (analysis, count, wanted) = (Rc::clone(&analysis), chart.count(), job.number("tree"));
            if count == Some(Count::Uncounted) {
                job.diagnostics.push(Diagnostic::note(
                    "There are too many trees to count within the limits. Try a shorter string.",
                ));
            }
            with_input(&Rc::new(ParsedInput { analysis, input, chart, count, wanted, page: OnceCell::new() }))
        }
        None => {
            Outcome::new(Status::Neutral, "Type an input string to see its parse trees, or choose a sentence below.")
        }
    };
    let outcome = outcome
        .tab("sentences", "Sentences", &analysis, sentences::view)
        .next_labs(&analysis, |_| cfg::next_labs("derive"));
    Ok(Outcome { tests, reading: Some(analysis.cfg.reading()), ..outcome })
}

fn with_input(parsed: &Rc<ParsedInput>) -> Outcome {
    let (status, verdict) = parsed.verdict();
    let mut outcome =
        Outcome::new(status, verdict)
            .facts(parsed, ParsedInput::facts)
            .tab("trees", "Parse trees", parsed, |parsed| StaticView(parsed, |parsed| trees::frame(parsed)));
    for (key, title, order) in [("leftmost", "Leftmost", Order::Leftmost), ("rightmost", "Rightmost", Order::Rightmost)]
    {
        outcome = outcome.tab(key, title, parsed, move |parsed| {
            let tree = parsed.page().trees.first().cloned();
            verdicts::derivation(Rc::clone(&parsed.analysis.cfg), tree, order)
        });
    }
    outcome.tab("chart", "Earley chart", parsed, chart::ChartView::new).tab("cyk", "CYK", parsed, cyk::view)
}

impl ParsedInput {
    fn grammar(&self) -> &Grammar {
        &self.analysis.cfg.grammar
    }

    fn page(&self) -> &trees::TreePage {
        self.page.get_or_init(|| trees::TreePage::of(self))
    }

    fn trees(&self) -> impl Iterator<Item = ParseTree> {
        self.chart.trees(self.grammar())
    }

    fn verdict(&self) -> (Status, Text) {
        let (status, message) = verdicts::verdict(self.grammar(), &self.input, &self.chart.verdict);
        let trees = match self.count.as_ref().filter(|_| self.chart.verdict == Verdict::Accepted) {
            None => return (status, message),
            Some(Count::Exactly(number)) if number.bits() == 1 => " It has one parse tree.".to_owned(),
            Some(count) => format!(" It has {} parse trees, so the grammar is ambiguous.", trees::how_many(count)),
        };
        (status, text![message, trees])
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
