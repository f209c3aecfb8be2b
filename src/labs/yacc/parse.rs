//! The parser, move by move: its two stacks, the action that runs, and the growing tree.

use std::rc::Rc;

use super::sentences::{MoveContext, state, token};
use super::tree;
use crate::labs::cfg;
use crate::labs::lex::{Process, output};
use crate::labs::traces::{node_id, rule_id};
use crate::lexyacc::trace::{Move, MoveKind};
use crate::lexyacc::{Parser, Trace};
use crate::parsing::lr::StateId;
use crate::parsing::tree::NodeId;
use crate::report::{Body, Cell, Frame, Id, Kind, Panel, Row, Strip, Style, Table, Text, View, Why};

/// The entries of a deep stack that are listed.
const DEPTH: usize = 60;
/// The tokens that are shown behind and ahead of the last one read.
const REACH: usize = 9;

pub struct ParseView {
    process: Rc<Process>,
    parser: Rc<Parser>,
    /// For each number of moves, the tokens read by then.
    read: Vec<usize>,
}

impl ParseView {
    pub fn new(process: Rc<Process>, parser: Rc<Parser>) -> Self {
        let mut read = vec![0];
        for made in &process.recorded().trace.moves {
            read.push(read[read.len() - 1] + usize::from(matches!(made.kind, MoveKind::Read)));
        }
        Self { process, parser, read }
    }

    fn trace(&self) -> &Trace {
        &self.process.recorded().trace
    }

    /// The tokens round the last one read. Those that the scanner has yet to make are dim.
    fn tokens(&self, step: usize, made: Option<&Move>) -> Strip {
        let (trace, read) = (self.trace(), self.read[step]);
        let (from, to) = (read.saturating_sub(REACH), trace.tokens.len().min(read + REACH));
        let mut cells = Vec::from_iter((from > 0).then(|| Cell::from("…")));
        let pointer = made.and_then(|made| made.lookahead?.checked_sub(from)).map(|place| place + cells.len());
        cells.extend((from..to).map(|index| {
            let text = token(&self.parser, trace, index);
            Cell::from(if index < read { text } else { text.styled(Style::Dim) }).id(Kind::Token.id(index))
        }));
        cells.extend((to < trace.tokens.len()).then(|| Cell::from("…")));
        Strip { label: "Tokens".into(), cells, pointer, pointer_name: "current token" }
    }

    /// The stacks from the top down. A reduction shows `$$` over the `$n` that it replaces.
    fn stacks(&self, made: Option<&Move>) -> Table<'_> {
        let trace = self.trace();
        let mut stack = trace.stack(made.and_then(|made| made.top));
        let mut rows = Vec::new();
        match made.map(|made| &made.kind) {
            Some(MoveKind::Reduce(reduction)) => {
                let head = reduction.is_finished.then(|| stack.next()).flatten();
                rows.extend(head.map(|head| self.entry("$$", head, None).style(Style::Reduce)));
                let body: Vec<_> = match head {
                    Some(head) => trace.tree.node(head).children.iter().rev().copied().collect(),
                    None => stack.by_ref().take(reduction.values.len()).collect(),
                };
                for (node, (index, value)) in
                    body.into_iter().zip(reduction.values.iter().enumerate().rev()).take(DEPTH)
                {
                    rows.push(self.entry(&format!("${}", index + 1), node, value.as_ref()).style(Style::Notice));
                }
            }
            Some(MoveKind::Shift | MoveKind::ShiftError) => {
                rows.extend(stack.next().map(|top| self.entry("", top, None).style(Style::Shift)))
            }
            Some(MoveKind::Pop(node)) => rows.push(self.entry("", *node, None).style(Style::Struck)),
            _ => {}
        }
        rows.extend(stack.by_ref().take(DEPTH).map(|node| self.entry("", node, None)));
        match stack.next() {
            Some(_) => rows.push(Row::new(["", "…"])),
            None => rows.extend(made.map(|_| Row::new([Text::default(), state(StateId::START)]))),
        }
        Table::of(["", "State", "Symbol", "Value"], rows).focus(0, 0)
    }

    /// `value` is the value now, where it may differ from that which was pushed.
    fn entry(&self, name: &str, node: NodeId, value: Option<&String>) -> Row {
        let trace = self.trace();
        let slot = &trace.slots[node.index()];
        let symbol = cfg::symbol(&self.parser.grammar, trace.tree.node(node).symbol);
        let value = value.or(slot.value.as_ref()).map(|value| Style::Code.of(value)).unwrap_or_default();
        Row::new([Style::Code.of(name), state(slot.state), symbol, value]).related([node_id(node)])
    }

    fn move_frame(&self, index: usize) -> Frame<'_> {
        let (trace, parser) = (self.trace(), &*self.parser);
        let made = &trace.moves[index];
        let (printed, pieces) = output::of_step(&self.process, made.step);
        let mut frame = Frame::new(MoveContext { parser, trace, index, made }.sentence(printed)).highlight(pieces);
        frame.highlights.extend(made.lookahead.map(|token| Kind::Token.id(token)));
        match &made.kind {
            MoveKind::Reduce(reduction) => {
                frame.highlights.extend(
                    made.top
                        .filter(|_| reduction.is_finished)
                        .map(node_id)
                        .into_iter()
                        .chain([rule_id(reduction.rule)]),
                );
                let production = parser.production(reduction.rule);
                frame.spans.extend(
                    production.map(|rule| rule.action.as_ref().map_or(rule.span, |action| rule.span.to(action.span))),
                );
            }
            MoveKind::Shift | MoveKind::ShiftError => frame.highlights.extend(made.top.map(node_id)),
            MoveKind::Read => {
                let found =
                    made.lookahead.and_then(|token| trace.tokens[token].matched).map(|index| &trace.matches[index]);
                frame
                    .spans
                    .extend(found.and_then(|found| self.process.program.scanner.as_ref()?.file.action(found.rule()?)));
            }
            _ => {}
        }
        frame
    }
}

impl View for ParseView {
    fn steps(&self) -> usize {
        self.trace().moves.len()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (trace, step) = (self.trace(), step.min(self.steps()));
        let mut frame = match step.checked_sub(1) {
            Some(index) => self.move_frame(index),
            None if trace.moves.is_empty() => Frame::new("The program has not called yyparse."),
            None => Frame::new(
                "The parser keeps a stack of states, and beside it a stack of the values that actions call $1, $2 and so on.",
            ),
        };
        if step == self.steps() {
            frame.sentence.push(self.process.closing());
        }
        let made = trace.moves[..step].last();
        frame.row([Panel::new("tokens", "", Body::Strips(vec![self.tokens(step, made)]))]).row([
            Panel::new("stack", "Stacks, top first", self.stacks(made)).weight(3),
            tree::panel(&self.parser, trace, step).weight(5),
            output::so_far(&self.process, trace.moves.get(step).map(|next| next.step)),
        ])
    }

    fn why(&self, id: Id) -> Option<Why> {
        output::why(&self.process, id, "parse")
    }
}
