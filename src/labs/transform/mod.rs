//! The transform lab: a grammar rewritten step by step into one with the same language.

mod about;
mod origins;
mod steps;
mod words;

use std::cell::OnceCell;
use std::rc::Rc;

pub use about::ABOUT;
use serde_json::{Value, json};

use super::cfg::{self, Cfg, SymbolIds};
use super::traces::verdicts;
use super::{Job, list_items, traces};
use crate::base::{Diagnostic, Offer, count};
use crate::grammar::analysis::Sets;
use crate::grammar::model::{RuleId, Symbol};
use crate::grammar::notation::{self, Input};
use crate::grammar::transform::{self, Transform, Transformed};
use crate::parsing::earley::{Earley, Verdict};
use crate::parsing::ll;
use crate::report::{Body, Frame, Outcome, Panel, StaticView, Status, Text, text};

struct TransformAnalysis {
    cfg: Rc<Cfg>,
    transforms: Vec<Transform>,
    done: Transformed,
    ids: SymbolIds,
    /// A lookahead on which the result has several rules to choose from, and those rules.
    conflict: Option<(Symbol, Vec<RuleId>)>,
    traced: Option<(Input, Verdict)>,
    written: OnceCell<String>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    let grammar = &cfg.grammar;
    let mut transforms: Vec<_> = list_items(job.option("apply")).filter_map(named).collect();
    transforms.dedup();
    about::TRANSFORMS.check(transforms.len())?;
    let done = transform::apply(grammar, &transforms)?;
    if grammar.terminals().any(|terminal| grammar.precedence(terminal).is_some()) {
        job.diagnostics
            .push(Diagnostic::note("Precedence declarations belong to the old rules, and are not carried over."));
    }

    // The result has the same language, so strings are decided by the grammar as it was read.
    let parser = Earley::new(grammar);
    let tests = verdicts::tests(job, &cfg, &parser)?;
    let traced = verdicts::input(job, &cfg, &parser)?.map(|(input, chart)| (input, chart.verdict));
    let table = ll::Table::new(&done.result, &Sets::of(&done.result));
    let conflict = table.conflicts().next().map(|(head, terminal)| (terminal, table.cell(head, terminal)));
    let names = done.passes.iter().flat_map(|(_, editor)| editor.nonterminals().into_iter().map(|it| editor.name(it)));
    let ids = SymbolIds::new(grammar, names);
    let analysis =
        Rc::new(TransformAnalysis { cfg, transforms, done, ids, conflict, traced, written: OnceCell::new() });
    let (status, verdict) = analysis.verdict();
    let outcome = Outcome::new(status, verdict)
        .facts(&analysis, TransformAnalysis::facts)
        .tab("steps", "Steps", &analysis, steps::StepsView::new)
        .tab("result", "As text", &analysis, |analysis| StaticView(analysis, |analysis| analysis.as_text()))
        .download("grammar", "The new grammar", "grammar.txt", &analysis, |analysis| {
            format!("{}\n", analysis.written()).into_bytes()
        })
        .next_labs(&analysis, |analysis| {
            cfg::next_labs("transform").into_iter().map(|it| cfg::with_grammar(it, analysis.written())).collect()
        });
    Ok(Outcome { tests, reading: Some(analysis.cfg.reading()), ..outcome })
}

fn named(name: &str) -> Option<Transform> {
    Some(match name {
        "left-recursion" => Transform::LeftRecursion,
        "left-factor" => Transform::LeftFactor,
        "epsilon" => Transform::Epsilon,
        "unit" => Transform::Unit,
        "useless" => Transform::Useless,
        "cnf" => Transform::Cnf,
        "ll1" => Transform::Ll1,
        _ => return None,
    })
}

impl TransformAnalysis {
    fn written(&self) -> &str {
        self.written.get_or_init(|| notation::write(&self.done.result))
    }

    fn wants_ll1(&self) -> bool {
        self.transforms.last() == Some(&Transform::Ll1)
    }

    fn verdict(&self) -> (Status, Text) {
        let (before, after) = (self.cfg.grammar.rules().len(), self.done.result.rules().len());
        let is_top_down = matches!(self.transforms.last(), Some(Transform::LeftRecursion | Transform::LeftFactor));
        let message = match (&self.transforms[..], self.done.passes.is_empty()) {
            _ if self.wants_ll1() && self.conflict.is_some() => {
                return (Status::Failure, text!["These methods cannot make the grammar LL(1). ", self.conflict_text()]);
            }
            ([], _) => return (Status::Neutral, "Choose a transform.".into()),
            (all, true) => {
                text!["Nothing to do: the grammar ", traces::listed(all, "and", |&it| words::property(it).into()), "."]
            }
            (all, false) => text![
                "The new grammar ",
                all.last().map_or("", |&it| words::property(it)),
                format!(": {} in place of {before}.", count(after, "rule")),
            ],
        };
        let class = match self.conflict {
            None if is_top_down => " It is LL(1).",
            Some(_) if is_top_down => " It is not LL(1).",
            _ => "",
        };
        let input = self
            .traced
            .as_ref()
            .map(|(input, verdict)| text![" ", verdicts::verdict(&self.cfg.grammar, input, verdict).1]);
        (Status::Success, text![message, class, input.unwrap_or_default()])
    }

    /// Why the result is not LL(1).
    fn conflict_text(&self) -> Text {
        let (Some((terminal, rules)), result) = (&self.conflict, &self.done.result) else { return Text::default() };
        let rules = traces::listed(rules, "and", |&rule| self.ids.rule(result, rule));
        text!["On ", self.ids.of(result, *terminal), " a parser still cannot choose between ", rules, "."]
    }

    /// What can be done next with the result.
    fn buttons(&self) -> Panel<'_> {
        let carried = |label: &str, lab: &str| cfg::with_grammar(Offer::carry(label, lab), self.written());
        let next = match self.conflict {
            Some(_) if self.wants_ll1() => carried("Explain the conflict", "ll1").set("view", "conflicts"),
            Some(_) => Offer::here("Make it LL(1)").set("apply", "ll1"),
            None => carried("Build its LL(1) table", "ll1"),
        };
        let adopt = (!self.done.passes.is_empty())
            .then(|| cfg::with_grammar(Offer::here("Edit the new grammar"), self.written()));
        Panel::new("next", "", Text::join([next].into_iter().chain(adopt).map(Text::button), " "))
    }

    fn as_text(&self) -> Frame<'_> {
        let grammar = Panel::new("grammar", "The new grammar", Body::Verbatim(self.written().into()));
        Frame::new("You can paste this text into any grammar lab.").row([grammar]).row([self.buttons()])
    }

    fn facts(&self) -> Value {
        let result = &self.done.result;
        let mut facts = self.traced.as_ref().map_or(json!({}), |(_, verdict)| verdicts::facts(verdict));
        facts["productions"] = result.rules().map(|(id, _)| result.production(id)).collect();
        facts["ll1"] = json!(self.conflict.is_none());
        facts
    }
}
