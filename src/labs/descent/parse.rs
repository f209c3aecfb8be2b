//! The parse, step by step: the input pointer, the call stack, and the tree with its abandoned attempts.

use std::rc::Rc;

use super::attempts::{self, attempt_id, call_id};
use super::{DescentAnalysis, motions};
use crate::base::{count, thousands};
use crate::grammar::model::Grammar;
use crate::labs::cfg;
use crate::labs::traces;
use crate::parsing::descent::{AttemptId, Descent, Event, GoalId, STEPS};
use crate::parsing::earley::Verdict;
use crate::report::{Body, Cell, Column, Frame, Panel, Row, Style, Table, Text, View, text};

/// The maximum number of calls of the stack that are shown.
const CALLS: usize = 40;

pub(super) struct ParseView(pub Rc<DescentAnalysis>);

impl ParseView {
    fn grammar(&self) -> &Grammar {
        &self.0.cfg.grammar
    }

    fn descent(&self) -> &Descent {
        self.0.descent()
    }

    fn symbol(&self, goal: GoalId) -> Text {
        cfg::symbol(self.grammar(), self.descent().goal(goal).symbol)
    }

    /// An attempt's rule, or its terminal.
    fn attempt(&self, id: AttemptId) -> Text {
        let attempt = self.descent().attempt(id);
        attempt.rule.map_or_else(|| self.symbol(attempt.goal), |rule| cfg::rule(self.grammar(), rule))
    }

    fn token(&self, position: usize) -> Text {
        traces::token(self.grammar(), &self.0.input, position)
    }

    fn action(&self, event: Event) -> Text {
        match event {
            Event::Call(id) => text!["try ", self.attempt(id)],
            Event::Retry(id) => text![Style::Notice.of("back up, "), "try ", self.attempt(id)],
            Event::Match(id) => text![Style::Shift.of("match "), self.attempt(id)],
            Event::Mismatch(goal) => text![Style::Bad.of("fail: no "), self.symbol(goal)],
            Event::Leftover => Style::Bad.of("fail: input is left"),
            Event::Accept => Style::Good.of("accept"),
            Event::Reject => Style::Bad.of("reject"),
            Event::OutOfSteps => Style::Notice.of("stop: too many steps"),
        }
    }

    fn sentence(&self, index: usize) -> Text {
        let descent = self.descent();
        let (step, start) = (descent.steps[index], self.symbol(GoalId(0)));
        match step.event {
            Event::Call(id) => {
                let goal = descent.attempt(id).goal;
                let is_only = self.grammar().rules_of(descent.goal(goal).symbol).len() == 1;
                let which = if is_only { "only" } else { "first" };
                text!["Call ", self.symbol(goal), ", and try its ", which, " alternative, ", self.attempt(id), "."]
            }
            Event::Retry(id) => {
                let pointer = match descent.steps[index - 1].position - step.position {
                    0 => "The input pointer stays".to_owned(),
                    back => format!("The input pointer moves back {}", count(back, "token")),
                };
                let call = self.symbol(descent.attempt(id).goal);
                let retry = text![call, ", and try ", self.attempt(id)];
                text!["Back up to the latest call with an alternative left, ", retry, ". ", pointer, "."]
            }
            Event::Match(id) => text![self.attempt(id), " is the next token, so the input pointer moves on."],
            Event::Mismatch(goal) => {
                text!["The rule needs ", self.symbol(goal), ", but the input has ", self.token(step.position), "."]
            }
            Event::Leftover => {
                let token = self.token(step.position);
                text![start, " is complete, but ", token, " is still to be read, so this attempt fails."]
            }
            Event::Accept => {
                let retries = descent.steps.iter().filter(|step| matches!(step.event, Event::Retry(_))).count();
                let retries = count(retries, "backtrack");
                text![start, " is complete and the input is read: accept. The parser made ", retries, "."]
            }
            Event::Reject => "No call has an alternative left, so the input is rejected.".into(),
            Event::OutOfSteps => {
                let known = if self.0.verdict == Verdict::Undecided {
                    ""
                } else {
                    " The verdict comes from Earley's parser, which does not backtrack."
                };
                format!("The trace stops at its limit of {} steps.{known}", thousands(STEPS.max)).into()
            }
        }
    }

    /// The calls that are under way at a step, the innermost first, each with the place of its dot.
    fn calls(&self, event: Event) -> impl Iterator<Item = (AttemptId, usize)> {
        let descent = self.descent();
        let caller = |goal: GoalId, past: usize| {
            let parent = descent.goal(goal).parent?;
            Some((parent, goal.index() - descent.attempt(parent).children.start + past))
        };
        let innermost = match event {
            Event::Call(id) | Event::Retry(id) => Some((id, 0)),
            Event::Match(id) => caller(descent.attempt(id).goal, 1),
            Event::Mismatch(goal) => caller(goal, 0),
            _ => None,
        };
        std::iter::successors(innermost, move |&(id, _)| caller(descent.attempt(id).goal, 0))
    }

    fn call_stack(&self, event: Option<Event>) -> Table<'_> {
        let mut calls = event.into_iter().flat_map(|event| self.calls(event));
        let row = |(id, dot): (AttemptId, usize)| {
            let attempt = self.descent().attempt(id);
            let item = attempt.rule.map(|rule| cfg::dotted(self.grammar(), rule, dot));
            Row::new([Cell::from(item.unwrap_or_default()).id(call_id(id)), (attempt.position + 1).into()])
                .id(attempt_id(id))
        };
        let mut rows: Vec<_> = calls.by_ref().take(CALLS).map(row).collect();
        rows.extend(calls.next().map(|_| Row::new(["…"])));
        rows.extend(rows.is_empty().then(|| Row::new([Style::Dim.of("none")])));
        Table::of([Column::from("Call"), Column::from("At token")], rows).focus(0, 0)
    }
}

impl View for ParseView {
    fn steps(&self) -> usize {
        self.descent().steps.len()
    }

    fn frame(&self, done: usize) -> Frame<'_> {
        let (grammar, descent) = (self.grammar(), self.descent());
        let done = done.min(descent.steps.len());
        let last = done.checked_sub(1).map(|index| (index, descent.steps[index]));
        let mut frame = match last {
            Some((index, _)) => motions::animated(Frame::new(self.sentence(index)), grammar, descent, index),
            None => Frame::new(
                "Each nonterminal is a procedure, which tries its alternatives in order. The start symbol is called first.",
            ),
        };
        let (event, position) = (last.map(|(_, step)| step.event), last.map_or(0, |(_, step)| step.position));
        let innermost = event.and_then(|event| self.calls(event).next());
        frame.spans.extend(innermost.and_then(|(id, _)| descent.attempt(id).rule).map(|rule| grammar.rule(rule).span));
        let row = move |index: usize| {
            let step = descent.steps[index];
            let before = step.position - usize::from(matches!(step.event, Event::Match(_)));
            vec![traces::remaining(grammar, &self.0.input, before), self.action(step.event)]
        };
        let trace = traces::moves_table(&["Input", "Action"], done, done, Box::new(row));
        let near = event
            .and_then(|event| self.calls(event).take(attempts::CALLS_DRAWN).last())
            .map(|(id, _)| descent.attempt(id).goal);
        let strip = traces::input_strip(grammar, &self.0.input, position);
        frame.row([Panel::new("input", "", Body::Strips(vec![strip]))]).row([
            Panel::new("trace", "Steps", trace).weight(4).log(),
            Panel::new("calls", "Call stack", self.call_stack(event)).weight(3),
            Panel::new("parse-tree", "Tree, with abandoned attempts", attempts::tree(grammar, descent, done, near))
                .weight(6),
        ])
    }
}
