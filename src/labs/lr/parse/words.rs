//! The moves of an LR parse, in words.

use super::{ParseView, reduced};
use crate::base::count;
use crate::grammar::model::RuleId;
use crate::labs::lr::cells;
use crate::labs::{cfg, traces};
use crate::parsing::lr::Move;
use crate::parsing::run::{Ending, MOVES, Step};
use crate::report::{Style, Text, text};

impl ParseView {
    pub(super) fn action(&self, step: &Step<Move>) -> Text {
        let reduce = |rule| text![Style::Reduce.of("reduce "), cfg::rule(&self.machine.grammar, rule)];
        let action = match step.taken {
            Move::Shift(state) => Style::Shift.of(format!("shift {}", self.machine.name(state))),
            Move::ShiftError(state) => Style::Shift.of(format!("shift error, {}", self.machine.name(state))),
            Move::Reduce(rule) | Move::ReduceOnError(rule) => reduce(rule),
            Move::Error { .. } | Move::Stop(Ending::Failed) => Style::Bad.of("error"),
            Move::Pop => Style::Notice.of("pop"),
            Move::Discard => Style::Notice.of("discard"),
            Move::Stop(Ending::Finished) if self.run().accepted() => Style::Good.of("accept"),
            Move::Stop(Ending::Finished) => Style::Notice.of("accept, after errors"),
            Move::Stop(Ending::Looped) => Style::Bad.of("stop: a loop"),
            Move::Stop(Ending::OutOfMoves) => Style::Bad.of("stop: too many moves"),
        };
        if self.chose_in_conflict(step) { text![action, Style::Bad.of(" (conflict)")] } else { action }
    }

    /// Whether the step took the first entry of a conflict.
    fn chose_in_conflict(&self, step: &Step<Move>) -> bool {
        matches!(step.taken, Move::Shift(_) | Move::Reduce(_) | Move::Stop(Ending::Finished))
            && self.column(step).is_some_and(|column| self.machine.table.is_conflict(self.state(step.stack), column))
    }

    pub(super) fn sentence(&self, step: &Step<Move>, now: &Step<Move>) -> Text {
        let (machine, grammar) = (&self.machine, &self.machine.grammar);
        let (state, token) =
            (machine.state(self.state(step.stack)), traces::token(grammar, &self.traced.0, step.position));
        let place = text!["State ", &state, " on ", &token, ": "];
        let message = match step.taken {
            Move::Shift(to) => text![place, "shift, and go to state ", machine.state(to), "."],
            Move::Reduce(rule) => text![place, self.reduction(rule, now)],
            Move::Stop(Ending::Finished) if self.run().accepted() => text![place, "accept. The tree is complete."],
            Move::Stop(Ending::Finished) => {
                let errors = count(self.run().errors.len(), "error");
                text![place, "accept. The parser reached the end, but the input had ", errors, "."]
            }
            Move::Stop(Ending::Failed) => self.failure(step, place),
            Move::Stop(Ending::Looped) => {
                "With no token read, the parser is back where it was. It would loop, so it is stopped.".into()
            }
            Move::Stop(Ending::OutOfMoves) => MOVES.refusal().message.into(),
            Move::Error { reported: true } => text![place, self.no_entry(step), " Recovery begins."],
            Move::Error { reported: false } => {
                "Another error within three tokens. As in Yacc it is not reported; recovery begins again.".into()
            }
            Move::ReduceOnError(rule) => {
                text!["Recovery first makes the default reduction of state ", state, ": ", self.reduction(rule, now)]
            }
            Move::Pop => text!["State ", state, " cannot shift error, so it is popped."],
            Move::ShiftError(to) => {
                let to = machine.state(to);
                text!["State ", state, " can shift error, which stands for all that was popped. Go to state ", to, "."]
            }
            Move::Discard => {
                text![place, "no entry, so ", token, " is discarded. Recovery looks for a token that can follow error."]
            }
        };
        text![message, self.choice(step)]
    }

    fn reduction(&self, id: RuleId, now: &Step<Move>) -> Text {
        let (machine, rule) = (&self.machine, self.machine.grammar.rule(id));
        let exposed = self.state(self.run().stacks.pop(now.stack, 1));
        let pop = if rule.body.is_empty() { "nothing".to_owned() } else { count(rule.body.len(), "symbol") };
        let goto = text![machine.cell_name(exposed, rule.head), " = ", machine.state(self.state(now.stack))];
        let (by, head) = (cfg::rule(&machine.grammar, id), machine.symbol(rule.head));
        text!["reduce by ", by, ". Pop ", pop, ", push ", head, ", and go to ", goto, "."]
    }

    fn no_entry(&self, step: &Step<Move>) -> Text {
        let (grammar, state) = (&self.machine.grammar, self.state(step.stack));
        let cause = match self.column(step).map(|column| self.machine.table.cell(grammar, state, column)) {
            None => "it is not a terminal of this grammar.",
            Some(cell) if cell.forbidden => "%nonassoc forbids it here.",
            Some(_) => "the cell is empty.",
        };
        text![cause, traces::error_sentence(grammar, self.run(), step.position)]
    }

    fn failure(&self, step: &Step<Move>, place: Text) -> Text {
        let mut earlier = self.run().steps.iter().rev().skip(1).map(|step| step.taken);
        match earlier.find(|&taken| reduced(taken).is_none()) {
            None | Some(Move::Shift(_)) => text![place, self.no_entry(step)],
            Some(Move::ShiftError(_) | Move::Discard) => {
                "The input ends before any token that can follow error, so recovery fails.".into()
            }
            Some(_) => "No state on the stack can shift error, so recovery fails.".into(),
        }
    }

    /// What to say if the step's cell held a conflict, or one that precedence settled.
    pub(super) fn choice(&self, step: &Step<Move>) -> Text {
        let acted = matches!(step.taken, Move::Shift(_) | Move::Reduce(_) | Move::Stop(Ending::Finished));
        let Some(column) = self.column(step).filter(|_| acted) else { return Text::default() };
        let cell = self.machine.table.cell(&self.machine.grammar, self.state(step.stack), column);
        if cell.is_conflict() {
            let actions = traces::listed(cell.actions, "and", |action| self.machine.action(action));
            return text![" The cell has a conflict between ", actions, ", and the first is taken."];
        }
        cell.decisions.last().map(|&it| text![" ", cells::decision(&self.machine, column, it)]).unwrap_or_default()
    }
}
