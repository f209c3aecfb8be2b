//! The LR parse, move by move: stack and input, the cell in use, and the forest growing upwards.

mod automaton;
mod words;

use std::rc::Rc;

pub use automaton::AutomatonView;

use super::machine::{cell_id, state_id};
use super::{Machine, cells};
use crate::grammar::model::{RuleId, Symbol};
use crate::grammar::notation::Input;
use crate::labs::traces::motions::{self, in_tree, on_stack};
use crate::labs::traces::{self, node_id, symbol_id};
use crate::parsing::lr::{self, Entry, Move, Run, StateId};
use crate::parsing::run::{Stack, Step, lookahead};
use crate::report::{Body, Frame, Id, Kind, Panel, Table, Text, Tree, View, Why, text};

pub struct ParseView {
    pub machine: Rc<Machine>,
    pub traced: Rc<(Input, Run)>,
}

impl View for ParseView {
    fn steps(&self) -> usize {
        self.traced.1.steps.len()
    }

    fn why(&self, id: Id) -> Option<Why> {
        cells::explain(&self.machine, id)
    }

    fn frame(&self, done: usize) -> Frame<'_> {
        let now = self.run().after(done);
        let mut frame = Frame::new("The parser starts in state 0, with the whole input to read.");
        if let Some(last) = done.checked_sub(1) {
            let step = self.run().after(last);
            frame = self.change_symbols(Frame::new(self.sentence(step, now)), step, now);
            let (new_state, cell) = (state_id(self.state(now.stack)).within("stack"), self.transition(step, now));
            let cell = cell.map(|(state, symbol)| cell_id(state, symbol));
            frame = frame.highlight([Kind::Step.id(last)]).highlight(cell.filter(|_| reduced(step.taken).is_some()));
            frame = frame.animate(cell.map(|cell| cell.within("table").to(new_state)));
            // A popped symbol stays in the forest, where it will be a child of `error`.
            let popped = self.run().stacks.top(step.stack).node.filter(|_| matches!(step.taken, Move::Pop));
            frame = frame.animate(popped.map(|node| on_stack(node).to(in_tree(node_id(node)))));
        }
        frame.row([self.strips(now)]).row([
            Panel::new("trace", "Moves", self.moves(done)).weight(13).log(),
            self.table(done).weight(10),
            Panel::new("parse-tree", "Parse tree", self.forest(now)).weight(6),
        ])
    }
}

impl ParseView {
    fn run(&self) -> &Run {
        &self.traced.1
    }

    fn state(&self, stack: Stack) -> StateId {
        self.run().stacks.top(stack).state
    }

    /// The symbol under an entry's state, or `$` at the bottom.
    fn symbol(&self, entry: Entry) -> Text {
        match entry.node {
            Some(node) => self.machine.symbol(self.run().tree.node(node).symbol).id(node_id(node)),
            None => "$".into(),
        }
    }

    /// The column that a step looks in.
    fn column(&self, step: &Step<Move>) -> Option<Symbol> {
        match step.taken {
            Move::ReduceOnError(_) => None,
            Move::Pop | Move::ShiftError(_) => lr::error_token(&self.machine.grammar),
            _ => lookahead(&self.machine.grammar, &self.traced.0.symbols, step.position),
        }
    }

    /// The transition by which a step pushes a state, if it does.
    fn transition(&self, step: &Step<Move>, now: &Step<Move>) -> Option<(StateId, Symbol)> {
        let pushes = matches!(step.taken, Move::Shift(_) | Move::ShiftError(_)) || reduced(step.taken).is_some();
        let node = self.run().stacks.top(now.stack).node.filter(|_| pushes)?;
        Some((self.state(self.run().stacks.pop(now.stack, 1)), self.run().tree.node(node).symbol))
    }

    /// The state, the token and their cell cause a move, which first changes the symbols on the stack.
    fn change_symbols<'a>(&self, mut frame: Frame<'a>, step: &Step<Move>, now: &Step<Move>) -> Frame<'a> {
        let (run, state, rule) = (self.run(), self.state(step.stack), reduced(step.taken));
        frame.spans.extend(self.traced.0.spans.get(step.position));
        frame.spans.extend(rule.map(|rule| self.machine.grammar.rule(rule).span));
        let reads_token = !matches!(step.taken, Move::Pop | Move::ShiftError(_) | Move::ReduceOnError(_));
        let token = reads_token.then_some(Kind::Token.id(step.position));
        let frame = frame.causes([state_id(state)]).causes(self.column(step).map(|column| cell_id(state, column)));
        match (step.taken, run.stacks.top(now.stack).node) {
            (Move::Discard, _) => frame.highlight(token),
            (Move::Pop, _) => frame.highlight(run.stacks.top(step.stack).node.map(node_id)),
            (Move::Shift(_), Some(leaf)) => motions::shift(frame.causes(token), step.position, leaf),
            (Move::ShiftError(_), Some(error)) => {
                let heading = symbol_id(run.tree.node(error).symbol).within("table");
                frame.highlight([node_id(error)]).animate([heading.to(on_stack(error))])
            }
            (_, Some(head)) if rule.is_some() => {
                motions::reduce(frame.causes(token), rule, &run.tree.node(head).children, head)
            }
            _ => frame.causes(token),
        }
    }

    fn strips(&self, now: &Step<Move>) -> Panel<'_> {
        let entries = || self.run().stacks.top_down(now.stack);
        let input = traces::input_strip(&self.machine.grammar, &self.traced.0, now.position);
        let strips = vec![
            traces::stack_strip("States", entries().map(|entry| self.machine.state(entry.state))),
            traces::stack_strip("Symbols", entries().map(|entry| self.symbol(entry))),
            traces::strike_out(input, self.run(), |taken| matches!(taken, Move::Discard)),
        ];
        Panel::new("stack", "", Body::Strips(strips))
    }

    /// The table, with the cell that the last of `done` moves looked in kept in sight.
    fn table(&self, done: usize) -> Panel<'_> {
        let step = done.checked_sub(1).map(|last| self.run().after(last));
        let focus = step.map(|it| (self.state(it.stack).index(), self.column(it).map_or(0, |it| it.index() + 1)));
        Panel::new("table", "Table", Table { focus, ..cells::grid(&self.machine, |_, _| true) })
    }

    fn forest(&self, now: &Step<Move>) -> Tree {
        let stacked = self.run().stacks.top_down(now.stack).filter_map(|entry| entry.node);
        traces::forest(&self.machine.grammar, &self.run().tree, stacked, now.nodes)
    }

    /// The moves made so far, and under them the configuration that they led to.
    fn moves(&self, done: usize) -> Table<'_> {
        let row = move |index: usize| {
            let step = self.run().after(index);
            let stack = self.run().stacks.top_down(step.stack).map(|entry| match entry.node {
                Some(_) => text![self.symbol(entry), " ", self.machine.name(entry.state)],
                None => self.machine.name(entry.state).into(),
            });
            let input = traces::remaining(&self.machine.grammar, &self.traced.0, step.position);
            let action = if index < done { self.action(step) } else { Text::default() };
            vec![traces::stack_text(stack), input, action]
        };
        traces::moves_table(&["Stack", "Input", "Action"], self.run().steps.len(), done, Box::new(row))
    }
}

fn reduced(taken: Move) -> Option<RuleId> {
    match taken {
        Move::Reduce(rule) | Move::ReduceOnError(rule) => Some(rule),
        _ => None,
    }
}
