//! Earley's answer as words and facts, for every lab that decides strings by it.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::base::Diagnostic;
use crate::grammar::model::Grammar;
use crate::grammar::notation::Input;
use crate::labs::cfg::Cfg;
use crate::labs::{Job, traces};
use crate::parsing::earley::{self, Chart, Earley, Verdict, WORK};
use crate::parsing::tree::{Order, ParseTree};
use crate::report::{Frame, Id, StaticView, Status, TestResult, Text, View, Why, text};

pub fn verdict(grammar: &Grammar, input: &Input, verdict: &Verdict) -> (Status, Text) {
    let name = traces::input_name(grammar, input);
    match verdict {
        Verdict::Accepted => (Status::Success, text![name, " is accepted."]),
        Verdict::Rejected(error) => {
            (Status::Failure, text![name, " is rejected ", traces::error_text(grammar, input, error), "."])
        }
        Verdict::Undecided => (Status::Neutral, text![name, " is undecided: the search reached its limit."]),
    }
}

/// Parses the job's input string, if it has one.
pub fn input(job: &mut Job, cfg: &Cfg, parser: &Earley) -> Result<Option<(Input, Chart)>, Diagnostic> {
    let Some(input) = cfg.input(job)? else { return Ok(None) };
    let chart = parser.parse(&cfg.grammar, &input.symbols, &earley::budget());
    job.diagnostics.extend(remark(&chart.verdict));
    Ok(Some((input, chart)))
}

fn remark(verdict: &Verdict) -> Option<Diagnostic> {
    (*verdict == Verdict::Undecided).then(|| Diagnostic::warning(WORK.refusal().message))
}

/// `accepted`, and `error_at` if there is one.
pub fn facts(verdict: &Verdict) -> Value {
    match verdict {
        Verdict::Rejected(error) => json!({ "accepted": false, "error_at": error.token }),
        _ => json!({ "accepted": verdict.accepted() }),
    }
}

/// Decides the job's test strings, which share one budget.
pub fn tests(job: &mut Job, cfg: &Cfg, parser: &Earley) -> Result<Vec<TestResult>, Diagnostic> {
    let (grammar, budget) = (&cfg.grammar, earley::budget());
    let results = cfg.tests(job, |input| {
        let verdict = parser.parse(grammar, &input.symbols, &budget).verdict;
        let remark = match &verdict {
            Verdict::Accepted => Text::default(),
            Verdict::Rejected(error) => traces::error_text(grammar, input, error),
            Verdict::Undecided => "undecided: the search reached its limit".into(),
        };
        TestResult { accepted: verdict.accepted(), remark }
    })?;
    if results.iter().any(|result| result.accepted.is_none()) {
        job.diagnostics.extend(remark(&Verdict::Undecided));
    }
    Ok(results)
}

/// A view whose type is known only when its tab is opened.
pub struct BoxedView(Box<dyn View>);

impl BoxedView {
    pub fn of(view: impl View + 'static) -> Self {
        Self(Box::new(view))
    }

    /// Says why there is nothing to show.
    pub fn notice(text: impl Into<Text>) -> Self {
        Self::of(StaticView(text.into(), |text| traces::notice(text)))
    }
}

impl View for BoxedView {
    fn steps(&self) -> usize {
        self.0.steps()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        self.0.frame(step)
    }

    fn why(&self, id: Id) -> Option<Why> {
        self.0.why(id)
    }
}

/// Plays the derivation of a tree, if there is a tree.
pub fn derivation(cfg: Rc<Cfg>, tree: Option<ParseTree>, order: Order) -> BoxedView {
    match tree {
        Some(tree) => BoxedView::of(traces::derivation_view((cfg, tree), |(cfg, tree)| (&cfg.grammar, tree), order)),
        None => BoxedView::notice("No parse tree was found for the input, so there is no derivation to show."),
    }
}
