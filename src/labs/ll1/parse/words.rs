//! The moves of a predictive parse, in words.

use super::ParseView;
use crate::base::count;
use crate::grammar::model::RuleId;
use crate::labs::cfg;
use crate::labs::ll1::grid::cell_name;
use crate::labs::traces::{self, named_set};
use crate::parsing::ll::Move;
use crate::parsing::run::{Ending, MOVES, Step, lookahead};
use crate::report::{Style, Text, text};

impl ParseView {
    fn chose_in_conflict(&self, step: &Step<Move>) -> bool {
        self.cell(step).is_some_and(|(top, next)| self.analysis.table.is_conflict(top, next))
    }

    pub(super) fn action(&self, step: &Step<Move>) -> Text {
        let (grammar, input, run) = self.parts();
        let token = traces::token(grammar, input, step.position);
        match step.taken {
            Move::Expand(rule) if self.chose_in_conflict(step) => {
                text![cfg::rule(grammar, rule), Style::Bad.of(" (conflict)")]
            }
            Move::Expand(rule) => cfg::rule(grammar, rule),
            Move::Match => text![Style::Shift.of("match "), token],
            Move::Skip => text![Style::Bad.of("error: skip "), token],
            Move::Pop => text![Style::Bad.of("error: pop "), cfg::symbol(grammar, self.top(step))],
            Move::Stop(Ending::Finished) if run.accepted() => Style::Good.of("accept"),
            Move::Stop(Ending::Finished) => Style::Notice.of("end, after errors"),
            Move::Stop(Ending::Failed) => Style::Bad.of("error"),
            Move::Stop(Ending::Looped) => Style::Bad.of("stop: a loop"),
            Move::Stop(Ending::OutOfMoves) => Style::Bad.of("stop: too many moves"),
        }
    }

    pub(super) fn sentence(&self, step: &Step<Move>) -> Text {
        let (grammar, input, run) = self.parts();
        let (top, token) = (cfg::symbol(grammar, self.top(step)), traces::token(grammar, input, step.position));
        match step.taken {
            Move::Expand(rule) => self.expansion(step, rule),
            Move::Match => text![top, " is on top and comes next in the input. Pop it, and read on."],
            Move::Stop(Ending::Finished) if run.accepted() => "The stack and the input are both at $: accept.".into(),
            Move::Stop(Ending::Finished) => {
                text!["The parser reached the end, but the input had ", count(run.errors.len(), "error"), "."]
            }
            Move::Stop(Ending::Looped) => text![
                top,
                " is on top again with no token read, because of left recursion. The parser would expand it for ever, \
                 so it is stopped."
            ],
            Move::Stop(Ending::OutOfMoves) => MOVES.refusal().message.into(),
            Move::Stop(Ending::Failed) => self.mismatch(step),
            Move::Skip => {
                let synchronises =
                    self.cell(step).is_some_and(|(top, next)| self.analysis.sets.follow(top).contains(next));
                let remark =
                    if synchronises { text![", since popping ", top, " would empty the stack."] } else { ".".into() };
                text![self.mismatch(step), " Skip ", token, remark]
            }
            Move::Pop => text![self.mismatch(step), " ", self.pop_reason(step), ", so pop ", top, "."],
        }
    }

    fn expansion(&self, step: &Step<Move>, id: RuleId) -> Text {
        let grammar = &self.analysis.cfg.grammar;
        let rule = grammar.rule(id);
        let name = self.cell(step).map(|(top, next)| cell_name(grammar, top, next)).unwrap_or_default();
        let holds = if self.chose_in_conflict(step) { " has a conflict, and its first rule is " } else { " is " };
        let body = cfg::symbols(grammar, &rule.body);
        let push = match rule.body[..] {
            [] => " and push nothing.".into(),
            [_] => text![" and push ", body, "."],
            [first, ..] => text![" and push ", body, ", with ", cfg::symbol(grammar, first), " on top."],
        };
        text![name, holds, cfg::rule(grammar, id), ". Pop ", cfg::symbol(grammar, rule.head), push]
    }

    fn mismatch(&self, step: &Step<Move>) -> Text {
        let (grammar, input, run) = self.parts();
        let (top, token) = (self.top(step), traces::token(grammar, input, step.position));
        let cause = match (lookahead(grammar, &input.symbols, step.position), self.cell(step)) {
            (None, _) => text![token, " is not a terminal of this grammar."],
            (_, Some((top, next))) => text![cell_name(grammar, top, next), " is empty."],
            _ if top == grammar.end() => text!["The stack is empty, but ", token, " is still to be read."],
            _ => text![cfg::symbol(grammar, top), " is on top, but ", token, " comes next."],
        };
        text![cause, traces::error_sentence(grammar, run, step.position)]
    }

    /// Why recovery pops the symbol on top.
    fn pop_reason(&self, step: &Step<Move>) -> Text {
        let grammar = &self.analysis.cfg.grammar;
        match self.cell(step) {
            None => "The parser assumes that it is missing from the input".into(),
            Some((top, next)) if self.analysis.sets.follow(top).contains(next) => {
                text!["The token is in the synchronising set ", named_set(grammar, "FOLLOW", &[top])]
            }
            Some(_) => "Nothing is left to skip".into(),
        }
    }
}
