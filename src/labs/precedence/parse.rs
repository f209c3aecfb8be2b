//! The operator-precedence parse, with the relations written into the stack and each handle marked.

use std::rc::Rc;

use super::PrecedenceAnalysis;
use super::table::{self, cell_id, styled_sign};
use crate::grammar::model::{Grammar, Symbol};
use crate::grammar::notation::Input;
use crate::labs::cfg;
use crate::labs::traces::{self, motions, node_id};
use crate::parsing::precedence::{Entry, Move, Parser, Relation, Run};
use crate::parsing::run::{MOVES, Step, lookahead};
use crate::parsing::tree::NodeId;
use crate::report::{Body, Cell, Frame, Id, Kind, Panel, Style, TestResult, Text, View, Why, text};

pub(super) struct ParseView(pub Rc<PrecedenceAnalysis>);

#[derive(Clone, Copy)]
struct RunDisplay<'a> {
    grammar: &'a Grammar,
    input: &'a Input,
    run: &'a Run,
}

pub fn verdict(grammar: &Grammar, input: &Input, run: &Run) -> Text {
    match (RunDisplay { grammar, input, run }).bad_handle() {
        Some(fault) => {
            let choosing = if run.first_conflict.is_some() { ", after a choice in a conflict" } else { "" };
            text![traces::input_name(grammar, input), " is rejected", choosing, ": ", fault, "."]
        }
        None => traces::run_verdict(grammar, input, run).1,
    }
}

pub fn test_result(grammar: &Grammar, input: &Input, run: &Run) -> TestResult {
    let result = traces::test_result(grammar, input, run);
    let bad_handle = RunDisplay { grammar, input, run }.bad_handle().filter(|_| run.first_conflict.is_none());
    TestResult { remark: bad_handle.map_or(result.remark, |fault| text!["since ", fault]), ..result }
}

impl<'a> RunDisplay<'a> {
    fn symbol(self, entry: Entry) -> Text {
        entry
            .node
            .map_or("$".into(), |node| cfg::symbol(self.grammar, self.run.tree.node(node).symbol).id(node_id(node)))
    }

    /// The top `length` entries of a step's stack.
    fn handle(self, step: &Step<Move>, length: usize) -> Text {
        traces::stack_text(self.run.stacks.top_down(step.stack).take(length).map(|entry| self.symbol(entry)))
    }

    /// What was wrong, if the run failed although the relations let it go on.
    fn bad_handle(self) -> Option<Text> {
        let last = self.run.after(usize::MAX);
        match last.taken {
            Move::NoRule(length) => Some(text!["the handle ", self.handle(last, length), " matches no rule"]),
            Move::NotStart => {
                let start = cfg::symbol(self.grammar, self.grammar.start());
                Some(text!["it reduces to ", self.handle(last, 1), ", and not to ", start])
            }
            _ => None,
        }
    }

    /// The cell that a step looks at.
    fn cell(self, step: &Step<Move>) -> (Symbol, Option<Symbol>) {
        let top = Parser::top_terminal(self.grammar, self.run, step.stack);
        (top, lookahead(self.grammar, &self.input.symbols, step.position))
    }

    /// The stack from the top down. A ⋖ stands where each handle begins, and the top `handle` entries are bold.
    fn marked(self, step: &Step<Move>, handle: usize) -> impl Iterator<Item = Text> + use<'a> {
        let mut entries = self.run.stacks.top_down(step.stack).enumerate().peekable();
        let mut is_open = false;
        std::iter::from_fn(move || {
            let is_under = entries.peek().is_some_and(|(_, entry)| entry.relation.is_some() || entry.node.is_none());
            if is_under && std::mem::take(&mut is_open) {
                return Some(Style::Dim.of(table::sign(Relation::Yields)));
            }
            let (depth, entry) = entries.next()?;
            is_open |= entry.relation == Some(Relation::Yields);
            Some(if depth < handle { self.symbol(entry).styled(Style::Strong) } else { self.symbol(entry) })
        })
    }

    fn row(self, index: usize, is_made: bool) -> Vec<Text> {
        let step = self.run.after(index);
        let (handle, relation, action) = match step.taken {
            _ if !is_made => (0, None, Text::default()),
            Move::Shift(relation) => (0, Some(relation), Style::Shift.of("shift")),
            Move::Reduce(length, node) => {
                (length, Some(Relation::Takes), text![Style::Reduce.of("reduce "), self.rule(node)])
            }
            Move::Accept => (0, None, Style::Good.of("accept")),
            Move::NoRule(length) => (length, Some(Relation::Takes), Style::Bad.of("error: no rule")),
            Move::NoRelation => (0, None, Style::Bad.of("error: no relation")),
            Move::NotStart => (0, None, Style::Bad.of("error: not the start symbol")),
            Move::OutOfMoves => (0, None, Style::Notice.of("stop: too many moves")),
        };
        let (stack, input) =
            (traces::stack_text(self.marked(step, handle)), traces::remaining(self.grammar, self.input, step.position));
        vec![stack, relation.map(styled_sign).unwrap_or_default(), input, action]
    }

    fn rule(self, node: NodeId) -> Text {
        self.run.tree.node(node).rule.map(|rule| cfg::rule(self.grammar, rule)).unwrap_or_default()
    }

    fn sentence(self, analysis: &PrecedenceAnalysis, step: &Step<Move>) -> Text {
        let ((top, next), token) = (self.cell(step), traces::token(self.grammar, self.input, step.position));
        let related = |relation| table::related(analysis, top, relation, next.unwrap_or(top));
        let problem = || self.bad_handle().unwrap_or_default();
        let message = match step.taken {
            Move::Shift(Relation::Equal) => {
                text![related(Relation::Equal), ", so ", token, " belongs to the same handle: shift it."]
            }
            Move::Shift(relation) => text![related(relation), ", so a handle begins: shift ", token, "."],
            Move::Reduce(length, node) => {
                let handle =
                    text![related(Relation::Takes), ", so the handle ", self.handle(step, length), " ends here"];
                text![handle, ": reduce by ", self.rule(node), ".", self.through_units(node)]
            }
            Move::Accept => {
                "Only the end marker is left, and the stack holds what the start symbol derives: accept.".into()
            }
            Move::NoRelation => {
                let top = cfg::symbol(self.grammar, top);
                text!["No relation holds between ", top, " and ", token, ", so the input is rejected."]
            }
            Move::NoRule(_) => text![related(Relation::Takes), ", but ", problem(), ", so the input is rejected."],
            Move::NotStart => text!["The input is read, but ", problem(), ", so it is rejected."],
            Move::OutOfMoves => MOVES.refusal().message.into(),
        };
        let is_conflict = next.is_some_and(|next| analysis.relations.between(top, next).count() > 1);
        text![message, if is_conflict { " The cell is a conflict, and its first relation is taken." } else { "" }]
    }

    /// The parser never reduces by a unit rule, so a handle may have F where the rule has T.
    fn through_units(self, node: NodeId) -> Text {
        let node = self.run.tree.node(node);
        let body = node.rule.map_or(&[][..], |rule| &self.grammar.rule(rule).body);
        let mut pairs = node.children.iter().map(|&child| self.run.tree.node(child).symbol).zip(body);
        let Some((found, &wanted)) = pairs.find(|(found, wanted)| found != *wanted) else { return Text::default() };
        let [found, wanted] = [found, wanted].map(|it| cfg::symbol(self.grammar, it));
        text![" ", found, " counts as ", wanted, ", by unit rules."]
    }

    fn frame(self, analysis: &'a PrecedenceAnalysis, done: usize) -> Frame<'a> {
        let (now, mut grid) = (self.run.after(done), table::grid(analysis, usize::MAX));
        let mut frame =
            Frame::new("The parser compares the topmost terminal on its stack, at first $, with the next token.");
        if let Some(last) = done.checked_sub(1) {
            let step = self.run.after(last);
            let (top, next) = self.cell(step);
            frame = Frame::new(self.sentence(analysis, step))
                .causes(next.map(|next| cell_id(top, next)))
                .causes([Kind::Token.id(step.position)])
                .highlight([Kind::Step.id(last)]);
            frame.spans.extend(self.input.spans.get(step.position));
            frame = match (step.taken, self.run.stacks.top(now.stack).node) {
                (Move::Shift(_), Some(leaf)) => motions::shift(frame, step.position, leaf),
                (Move::Reduce(_, head), _) => {
                    let node = self.run.tree.node(head);
                    motions::reduce(frame, node.rule, &node.children, head)
                }
                _ => frame,
            };
            grid = grid.focus(top.index(), next.map_or(0, |next| next.index() + 1));
        }
        let entries = || self.run.stacks.top_down(now.stack);
        let stack = traces::stack_strip("Stack", entries().map(|entry| Cell::from(self.symbol(entry))));
        let strips = vec![stack, traces::input_strip(self.grammar, self.input, now.position)];
        let row = Box::new(move |index| self.row(index, index < done));
        let moves = traces::moves_table(&["Stack", "", "Input", "Action"], self.run.steps.len(), done, row);
        let forest = traces::forest(self.grammar, &self.run.tree, entries().filter_map(|entry| entry.node), now.nodes);
        frame.row([Panel::new("stack", "", Body::Strips(strips))]).row([
            Panel::new("trace", "Moves", moves).weight(5).log(),
            Panel::new("table", "Relations", grid).weight(3),
            Panel::new("parse-tree", "Tree, without unit rules", forest).weight(3),
        ])
    }
}

impl View for ParseView {
    fn steps(&self) -> usize {
        self.0.traced.as_ref().map_or(0, |(_, run)| run.steps.len())
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        match &self.0.traced {
            Some((input, run)) => RunDisplay { grammar: self.0.grammar(), input, run }.frame(&self.0, step),
            None => traces::notice("Type an input string to see it parsed."),
        }
    }

    fn why(&self, id: Id) -> Option<Why> {
        table::why(&self.0, id).map(|why| Why { step: None, ..why })
    }
}
