//! The LR parse, move by move: stack and input, the cell in use, and the forest growing upwards.

use std::rc::Rc;

use super::machine::{cell_id, state_id};
use super::{Machine, cells};
use crate::base::count;
use crate::grammar::model::{RuleId, Symbol};
use crate::grammar::notation::Input;
use crate::labs::cfg;
use crate::labs::traces::{self, node_id, rule_id};
use crate::parsing::lr::{self, Entry, Move, Run, StateId};
use crate::parsing::run::{Ending, MOVES, Stack, Step, lookahead};
use crate::parsing::tree::NodeId;
use crate::report::{Body, Frame, Id, Kind, Panel, Style, Table, Text, Tree, View, Why, text};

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
        let (grammar, now) = (&self.machine.grammar, self.run().after(done));
        let mut table = cells::grid(&self.machine, |_, _| true);
        let mut frame = Frame::new("The parser starts in state 0, with the whole input to read.");
        if let Some(last) = done.checked_sub(1) {
            let step = self.run().after(last);
            frame = self.animated(Frame::new(self.sentence(step, now)), step, now).highlight([Kind::Step.id(last)]);
            table = table.focus(self.state(step.stack).index(), self.column(step).map_or(0, |it| it.index() + 1));
            frame.spans.extend(self.traced.0.spans.get(step.position));
            frame.spans.extend(reduced(step.taken).map(|rule| grammar.rule(rule).span));
        }
        let entries = || self.run().stacks.top_down(now.stack);
        let strips = vec![
            traces::stack_strip("States", entries().map(|entry| self.machine.state(entry.state))),
            traces::stack_strip("Symbols", entries().map(|entry| self.symbol(entry))),
            traces::input_strip(grammar, &self.traced.0, now.position),
        ];
        frame.row([Panel::new("stack", "", Body::Strips(strips))]).row([
            Panel::new("trace", "Moves", self.moves(done)).weight(13).log(),
            Panel::new("table", "Table", table).weight(10),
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

    /// The state, the token and their cell cause a move. Then the stack changes, and last a cell gives the new state.
    fn animated<'a>(&self, frame: Frame<'a>, step: &Step<Move>, now: &Step<Move>) -> Frame<'a> {
        let (stacks, state, token) = (&self.run().stacks, self.state(step.stack), Kind::Token.id(step.position));
        let action = self.column(step).map(|column| cell_id(state, column));
        let made = (step.nodes..now.nodes).map(|node| node_id(NodeId::new(node)));
        let frame = frame.causes([state_id(state), token]).causes(action).highlight(made);
        let top = stacks.top(now.stack);
        let Some(symbol) = top.node.map(|node| node_id(node).within("stack")) else { return frame };
        let new_state = |cell: Id| cell.within("table").to(state_id(top.state).within("stack"));
        match (step.taken, reduced(step.taken)) {
            (Move::Shift(_), _) => frame.animate([token.within("stack").to(symbol)]).animate(action.map(new_state)),
            (Move::ShiftError(_), _) => frame.animate(action.map(new_state)),
            (_, Some(id)) => {
                let rule = self.machine.grammar.rule(id);
                let handle = stacks.top_down(step.stack).take(rule.body.len()).filter_map(|entry| entry.node);
                let goto = cell_id(self.state(stacks.pop(now.stack, 1)), rule.head);
                let frame = frame.causes([rule_id(id)]).highlight([goto]);
                frame.animate(handle.map(|node| node_id(node).within("stack").to(symbol))).animate([new_state(goto)])
            }
            _ => frame,
        }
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

    fn action(&self, step: &Step<Move>) -> Text {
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

    fn sentence(&self, step: &Step<Move>, now: &Step<Move>) -> Text {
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
    fn choice(&self, step: &Step<Move>) -> Text {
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

fn reduced(taken: Move) -> Option<RuleId> {
    match taken {
        Move::Reduce(rule) | Move::ReduceOnError(rule) => Some(rule),
        _ => None,
    }
}
