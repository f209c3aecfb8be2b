//! The Stack, Input and Action table, with the forest growing beside it.

use std::rc::Rc;

use super::ShiftReduceAnalysis;
use crate::grammar::model::{Grammar, RuleId};
use crate::grammar::notation::Input;
use crate::labs::cfg;
use crate::labs::traces::{self, motions, node_id};
use crate::parsing::earley;
use crate::parsing::run::{Ending, Step};
use crate::parsing::shift_reduce::{self, Move, Run, Viability};
use crate::parsing::tree::NodeId;
use crate::report::{Body, Frame, Kind, Panel, Style, Text, View, text};

/// In a run of more moves than this, the moves that were not made are not looked into.
const MAX_MOVES_EXPLAINED: usize = 2_000;

/// The panels that the parser's run and the student's share.
#[derive(Clone, Copy)]
pub struct RunDisplay<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a Input,
    pub run: &'a Run,
}

impl<'a> RunDisplay<'a> {
    /// The stack from the top down, with the top `handle` symbols set apart.
    fn stack(self, step: &Step<Option<Move>>, handle: usize) -> impl Iterator<Item = Text> + use<'a> {
        self.run.stacks.top_down(step.stack).enumerate().map(move |(depth, node)| {
            let Some(node) = node else { return "$".into() };
            let symbol = cfg::symbol(self.grammar, self.run.tree.node(node).symbol).id(node_id(node));
            if depth < handle { symbol.styled(Style::Strong) } else { symbol }
        })
    }

    pub fn strips(self, done: usize) -> Panel<'a> {
        let now = self.run.after(done);
        let strips = vec![
            traces::stack_strip("Stack", self.stack(now, 0)),
            traces::input_strip(self.grammar, self.input, now.position),
        ];
        Panel::new("stack", "", Body::Strips(strips))
    }

    /// The table of the first `done` moves and the forest. `action` words the move of a row.
    pub fn panels(self, done: usize, action: impl Fn(usize) -> Text + 'a) -> [Panel<'a>; 2] {
        let row = move |index: usize| {
            let step = self.run.after(index);
            let handle = match step.taken {
                Some(Move::Reduce(rule)) if index < done => self.grammar.rule(rule).body.len(),
                _ => 0,
            };
            let action = if index < done { action(index) } else { Text::default() };
            let input = traces::remaining(self.grammar, self.input, step.position);
            vec![traces::stack_text(self.stack(step, handle)), input, action]
        };
        let table = traces::moves_table(&["Stack", "Input", "Action"], self.run.steps.len(), done, Box::new(row));
        let now = self.run.after(done);
        let forest =
            traces::forest(self.grammar, &self.run.tree, self.run.stacks.top_down(now.stack).flatten(), now.nodes);
        [Panel::new("trace", "Moves", table).weight(3).log(), Panel::new("parse-tree", "Parse tree", forest)]
    }

    pub fn action(self, taken: Move) -> Text {
        match taken {
            Move::Shift => Style::Shift.of("shift"),
            Move::Reduce(rule) => text![Style::Reduce.of("reduce "), cfg::rule(self.grammar, rule)],
        }
    }

    /// Marks and animates the move at `index`.
    pub fn animated(self, frame: Frame<'a>, index: usize) -> Frame<'a> {
        let (step, frame) = (self.run.after(index), frame.highlight([Kind::Step.id(index)]));
        let made = NodeId::new(step.nodes);
        match step.taken {
            Some(Move::Shift) => motions::shift(frame.causes([Kind::Token.id(step.position)]), step.position, made),
            Some(Move::Reduce(rule)) => motions::reduce(frame, Some(rule), &self.run.tree.node(made).children, made),
            None => frame,
        }
    }
}

pub struct ParseView {
    analysis: Rc<ShiftReduceAnalysis>,
    run: Run,
}

impl ParseView {
    pub(super) fn new(analysis: Rc<ShiftReduceAnalysis>) -> Self {
        Self { run: shift_reduce::parse(&analysis.cfg.grammar, &analysis.chart, &analysis.input.symbols), analysis }
    }

    fn trace(&self) -> RunDisplay<'_> {
        RunDisplay { grammar: &self.analysis.cfg.grammar, input: &self.analysis.input, run: &self.run }
    }

    fn action(&self, index: usize) -> Text {
        match (self.run.after(index).taken, self.run.ending) {
            (Some(taken), _) => self.trace().action(taken),
            (None, Ending::Finished) => Style::Good.of("accept"),
            (None, Ending::Failed) => Style::Bad.of("error"),
            (None, _) => Style::Notice.of("stop: past the limit"),
        }
    }

    fn sentence(&self, index: usize) -> Text {
        let (RunDisplay { grammar, input, .. }, step) = (self.trace(), self.run.after(index));
        let message = match (step.taken, self.run.errors.first()) {
            (Some(Move::Shift), _) => text!["Shift ", traces::token(grammar, input, step.position), " onto the stack."],
            (Some(Move::Reduce(id)), _) => {
                let rule = grammar.rule(id);
                let (head, body) = (cfg::symbol(grammar, rule.head), cfg::symbols(grammar, &rule.body));
                match rule.body[..] {
                    [] => text!["The handle is empty: push ", head, " by ", cfg::rule(grammar, id), "."],
                    _ => text!["The handle ", body, " is on top of the stack: reduce it to ", head, "."],
                }
            }
            (None, _) if self.run.ending == Ending::OutOfMoves => {
                return "The search for the moves has reached its limit.".into();
            }
            (None, Some(error)) => {
                let error = traces::error_text(grammar, input, error);
                return text!["No choice of moves gets past this point, ", error, "."];
            }
            (None, None) => return "The stack holds just the start symbol, and the input is read: accept.".into(),
        };
        text![message, self.other_reduction(index).unwrap_or_default()]
    }

    /// What would have come of a reduction that was possible and was not made.
    fn other_reduction(&self, index: usize) -> Option<Text> {
        let (RunDisplay { grammar, input, run }, step) = (self.trace(), self.run.after(index));
        let is_other_reduction =
            |rule: &RuleId| step.taken != Some(Move::Reduce(*rule)) && !grammar.rule(*rule).body.is_empty();
        let rule = shift_reduce::reductions(grammar, run, step.stack).into_iter().find(is_other_reduction)?;
        if !run.accepted() || run.steps.len() > MAX_MOVES_EXPLAINED {
            return None;
        }
        let moves: Vec<_> =
            run.steps[..index].iter().filter_map(|step| step.taken).chain([Move::Reduce(rule)]).collect();
        let other = shift_reduce::replay(grammar, &input.symbols, &moves);
        let (parser, budget) = (&self.analysis.parser, earley::budget());
        let result = match shift_reduce::viability(grammar, parser, &input.symbols, &other, moves.len(), &budget) {
            Viability::DeadEnd => "would be a dead end.",
            Viability::Undecided => return None,
            _ => "would work too, and give another tree: the grammar is ambiguous.",
        };
        Some(text![" Reducing by ", cfg::rule(grammar, rule), " here ", result])
    }
}

impl View for ParseView {
    fn steps(&self) -> usize {
        self.run.steps.len()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let trace = self.trace();
        let mut frame = Frame::new("The stack is empty, and the whole input is still to be read.");
        if let Some(last) = step.checked_sub(1) {
            frame = trace.animated(Frame::new(self.sentence(last)), last);
            frame.spans.extend(match self.run.after(last).taken {
                Some(Move::Reduce(rule)) => Some(trace.grammar.rule(rule).span),
                _ => trace.input.spans.get(self.run.after(last).position).copied(),
            });
        }
        frame.row([trace.strips(step)]).row(trace.panels(step, |index| self.action(index)))
    }
}
