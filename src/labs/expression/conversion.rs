//! Infix to postfix or prefix, move by move, with the operator stack.

use std::rc::Rc;

use super::Analysis;
use super::parts::{Place, REACH, sequence, spaced, token};
use crate::backend::expression::{Conversion, Direction, Move, Operator, Reason};
use crate::labs::traces::{stack_strip, stack_text};
use crate::report::{Body, Frame, Kind, Panel, Row, Style, Table, Text, View, text};

pub struct ConversionView {
    analysis: Rc<Analysis>,
    forwards: bool,
    conversion: Conversion,
    /// For each token that is output, its place there.
    output_at: Vec<usize>,
}

impl ConversionView {
    pub fn new(analysis: Rc<Analysis>, direction: Direction) -> Self {
        let conversion = Conversion::of(&analysis.expression.tokens, direction);
        let mut output_at = vec![usize::MAX; analysis.expression.tokens.len()];
        conversion.output.iter().enumerate().for_each(|(place, &token)| output_at[token] = place);
        Self { analysis, forwards: direction == Direction::Forwards, conversion, output_at }
    }

    fn sentence(&self, index: usize) -> Text {
        let (analysis, step) = (&self.analysis, self.conversion.steps[index]);
        let shown = step.token.map(|token| analysis.token(token)).unwrap_or_default();
        let op = step.token.and_then(|token| analysis.expression.tokens[token].operator());
        match (step.made, op) {
            (Move::Output, None) => text![shown, " is an operand, so it goes straight to the output."],
            (Move::Output, _) => {
                text![shown, " is unary, and its operand has just been output, so it follows at once."]
            }
            (Move::Push, None) => {
                text!["Push ", shown, ". Nothing below it is popped until the matching bracket is read."]
            }
            (Move::Push, Some(op)) => {
                text!["Push ", shown, ": ", self.why_pushed(op, self.conversion.stack(step.top).nth(1)), "."]
            }
            (Move::Match(partner), _) => {
                text![shown, " matches ", analysis.token(partner), ". Both are dropped."]
            }
            (Move::Pop(top, reason), _) => {
                let why = match reason {
                    Reason::BindsTighter => text!["it binds tighter than ", shown],
                    Reason::Associativity => {
                        text!["it has the same precedence as ", shown, ", which groups to the ", side(op)]
                    }
                    Reason::Bracket => text![shown, " ends the part in brackets"],
                    Reason::End => "the input has ended".into(),
                };
                text!["Pop ", analysis.token(top), " to the output: ", why, "."]
            }
        }
    }

    fn why_pushed(&self, op: Operator, below: Option<usize>) -> Text {
        match below.map(|below| (self.analysis.token(below), self.analysis.expression.tokens[below].operator())) {
            _ if op.is_unary() => "an operand is expected here, so it is unary, and waits for its operand".into(),
            None => "the stack is empty".into(),
            Some((bracket, None)) => text!["the top of the stack is ", bracket],
            Some((top, Some(other))) if other.precedence() < op.precedence() => text!["it binds tighter than ", top],
            Some((top, _)) => {
                text![
                    "it has the same precedence as ",
                    top,
                    ", but groups to the ",
                    side(Some(op)),
                    ", so it goes first"
                ]
            }
        }
    }

    /// A token goes from the input to the stack or the output, or leaves the stack.
    fn animated<'a>(&self, frame: Frame<'a>, index: usize) -> Frame<'a> {
        let step = self.conversion.steps[index];
        let read = step.token.map(|token| Place::Input.id(token));
        let (from, to) = match step.made {
            Move::Output => (read, step.token.map(|token| Place::Output.id(token))),
            Move::Push => (read, step.token.map(|token| Place::Stack.id(token))),
            Move::Pop(top, _) => (Some(Place::Stack.id(top)), Some(Place::Output.id(top))),
            Move::Match(partner) => (Some(Place::Stack.id(partner)), read),
        };
        let motion = from.zip(to).map(|(from, to)| from.within("stack").to(to.within("stack")));
        frame.causes(read).highlight(to).highlight([Kind::Step.id(index)]).animate(motion)
    }

    fn closing(&self) -> Text {
        let tree = &self.analysis.expression.tree;
        match self.forwards {
            true => text!["The stack is empty, and the output is the postfix form: ", sequence(tree.postfix()), "."],
            false => text!["Reverse the output to get the prefix form: ", sequence(tree.prefix()), "."],
        }
    }

    fn row(&self, index: usize) -> Row {
        let (step, shown) =
            (self.conversion.steps[index], |index: usize| token(&self.analysis.expression.tokens[index]));
        let action = match step.made {
            Move::Output => Style::Plain.of("output"),
            Move::Push => Style::Shift.of("push"),
            Move::Pop(top, _) => text![Style::Reduce.of("pop "), shown(top)],
            Move::Match(_) => Style::Dim.of("drop both"),
        };
        let first = step.output.saturating_sub(REACH);
        let output = self.conversion.output[first..step.output].iter().map(|&index| shown(index));
        let output = spaced((first > 0).then(|| "…".into()).into_iter().chain(output));
        let stack = stack_text(self.conversion.stack(step.top).map(shown));
        let symbol = step.token.map_or(Style::Dim.of("end"), shown);
        Row::new([symbol, action, stack, output]).id(Kind::Step.id(index)).step(index + 1)
    }
}

fn side(op: Option<Operator>) -> &'static str {
    if op.is_some_and(Operator::groups_right) { "right" } else { "left" }
}

impl View for ConversionView {
    /// One for each move, and one for the result.
    fn steps(&self) -> usize {
        self.conversion.steps.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (analysis, moves) = (&self.analysis, step.min(self.conversion.steps.len()));
        let last = moves.checked_sub(1).map(|index| self.conversion.steps[index]);
        let current = last.filter(|_| step == moves);
        let (top, written) = last.map_or((None, 0), |last| (last.top, last.output));
        let moved = current.and_then(|it| if let Move::Pop(top, _) = it.made { Some(top) } else { it.token });
        let mut frame = Frame::new(match current {
            Some(_) => self.sentence(step - 1),
            None if step > 0 => self.closing(),
            None if self.forwards => {
                "Read the expression from left to right, with an empty stack for operators.".into()
            }
            None => "Read the expression from right to left, so a closing bracket acts as an opening one.".into(),
        });
        if current.is_some() {
            frame = self.animated(frame, step - 1);
        }
        frame.spans.extend(moved.map(|token| analysis.expression.tokens[token].span));

        let (length, head) = (analysis.expression.tokens.len(), current.and_then(|it| it.token));
        let passed = |place| head.map_or(step > 0, |head| if self.forwards { place < head } else { place > head });
        let is_reversed = !self.forwards && step > moves;
        let output = |place| self.conversion.output[if is_reversed { written - 1 - place } else { place }];
        let start = (step == 0).then_some(if self.forwards { 0 } else { length - 1 });
        let strips = vec![
            analysis.strip((Place::Input, "Infix"), length, head.or(start), |place| place, passed),
            stack_strip("Stack", self.conversion.stack(top).map(|token| analysis.cell(Place::Stack, token))),
            analysis.strip(
                (Place::Output, if is_reversed { "Prefix" } else { "Output" }),
                written,
                None,
                output,
                |_| false,
            ),
        ];
        let trace = Table::new(["Symbol", "Action", "Stack", "Output"], moves, |index| self.row(index));
        let nodes = &analysis.expression.tree.nodes;
        let focus = nodes.iter().position(|node| Some(node.written_at) == moved);
        let tree = analysis.tree(|node| self.output_at[nodes[node].written_at] < written, |_| Text::default(), focus);
        frame.row([Panel::new("stack", "", Body::Strips(strips))]).row([
            Panel::new("trace", "Moves", trace.focus(moves.saturating_sub(1), 0)).weight(3).log(),
            Panel::new("syntax-tree", "The output, as a tree", tree),
        ])
    }
}
