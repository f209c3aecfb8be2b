//! Writes a parse's moves, values and tree into the trace.

use std::cell::OnceCell;

use super::SAMPLE;
use super::moves::{EMPTY, ParseState};
use crate::c::{self, Machine, Type};
use crate::grammar::model::{RuleId, Symbol};
use crate::grammar::yacc::EntryId;
use crate::lexyacc::trace::{Move, MoveKind, Reduction, StackEntry, Token, Trace};
use crate::lexyacc::yacc::Parser;
use crate::parsing::tree::NodeId;

/// Where each symbol's value lies within a `YYSTYPE`, and its type.
pub struct ValueLayouts<'p> {
    parser: &'p Parser,
    code: &'p c::Program,
    of_entry: OnceCell<Vec<Option<(usize, Type)>>>,
}

impl<'p> ValueLayouts<'p> {
    pub fn new(parser: &'p Parser, code: &'p c::Program) -> Self {
        Self { parser, code, of_entry: OnceCell::new() }
    }

    fn layout(&self, member: &str) -> Option<(usize, Type)> {
        let mut names = member.split('.').filter(|name| !name.is_empty());
        names.try_fold((0, self.code.type_of(SAMPLE)?), |(offset, whole), name| {
            self.code.member(&whole, name).map(|(more, part)| (offset + more, part))
        })
    }

    /// The value of `entry` at `address`, if the grammar gives it one.
    fn show(&self, entry: Option<EntryId>, address: u64, machine: &Machine) -> Option<String> {
        let layouts = self
            .of_entry
            .get_or_init(|| self.parser.members.iter().map(|member| self.layout(member.as_ref()?)).collect());
        let (offset, layout) = layouts[entry?.index()].as_ref()?;
        Some(machine.show(layout, address + *offset as u64))
    }
}

pub struct Tracer<'a, 'p> {
    pub trace: &'a mut Trace,
    pub layouts: &'a ValueLayouts<'p>,
}

/// Where a parse stands in the trace.
#[derive(Default)]
pub struct TraceCursor {
    top: Option<NodeId>,
    /// The index of its latest move. A call of `yyparse` from an action adds moves after that.
    last_move: usize,
    last_token: Option<usize>,
    /// The matches that there were when `yylex` was called.
    matches: usize,
    /// What recovery has popped, top first.
    dropped: Vec<NodeId>,
}

impl ParseState<'_> {
    /// Records a move that is about to be made.
    #[inline]
    pub(super) fn record(&mut self, machine: &mut Machine, trace: &mut Trace, kind: impl FnOnce() -> MoveKind) {
        let Some(step) = trace.begin_step(machine) else { return };
        let lookahead =
            self.cursor.last_token.filter(|_| machine.int(self.variables.lookahead).is_ok_and(|it| it != EMPTY));
        self.cursor.last_move = trace.moves.len();
        trace.moves.push(Move { step, kind: kind(), state: self.state(), top: self.cursor.top, lookahead });
    }

    pub(super) fn record_read(&mut self, machine: &mut Machine, trace: &mut Trace) {
        self.record(machine, trace, || MoveKind::Read);
        if trace.is_on() {
            (self.cursor.last_token, self.cursor.matches) = (Some(trace.tokens.len()), trace.matches.len());
            trace.moves[self.cursor.last_move].lookahead = self.cursor.last_token;
            trace.tokens.push(Token { code: None, entry: None, symbol: None, matched: None, value: None });
        }
    }

    pub(super) fn record_token(&mut self, number: i32, machine: &Machine, tracer: &mut Tracer) {
        let trace = &mut *tracer.trace;
        let Some(index) = self.cursor.last_token.filter(|_| trace.is_on()) else { return };
        let entry = self.parser.tokens.entry(number).filter(|_| number > 0);
        let matched = (self.cursor.matches..trace.matches.len()).last();
        matched.into_iter().for_each(|matched| trace.matches[matched].token = Some(index));
        let value = tracer.layouts.show(entry, self.values.lookahead, machine);
        trace.tokens[index] = Token { code: Some(number), entry, symbol: self.terminal(number), matched, value };
    }

    fn show(&self, symbol: Symbol, slot: usize, machine: &Machine, layouts: &ValueLayouts) -> Option<String> {
        layouts.show(self.parser.entries[symbol.index()], self.values.slot(slot), machine)
    }

    pub(super) fn record_shifted(&mut self, machine: &Machine, tracer: &mut Tracer) {
        if !tracer.trace.is_on() {
            return;
        }
        let symbol = self.parser.table.automaton.symbol_into(&self.parser.grammar, self.state()).unwrap_or_default();
        let node = tracer.trace.tree.leaf(symbol, self.cursor.last_token);
        self.record_pushed(node, self.show(symbol, self.top(), machine, tracer.layouts), tracer.trace);
    }

    /// The `error` token stands over what was popped for it.
    pub(super) fn record_shifted_error(&mut self, trace: &mut Trace) {
        let Some(error) = self.parser.grammar.error_token().filter(|_| trace.is_on()) else { return };
        let node = trace.tree.leaf(error, None);
        trace.tree.nodes[node.index()].children = self.cursor.dropped.drain(..).rev().collect();
        self.record_pushed(node, None, trace);
    }

    fn record_pushed(&mut self, node: NodeId, value: Option<String>, trace: &mut Trace) {
        trace.slots.push(StackEntry {
            state: self.state(),
            below: self.cursor.top,
            value,
            made: self.cursor.last_move,
        });
        self.set_top(Some(node), trace);
    }

    fn set_top(&mut self, top: Option<NodeId>, trace: &mut Trace) {
        self.cursor.top = top;
        trace.moves[self.cursor.last_move].top = top;
    }

    pub(super) fn record_reduction(&mut self, rule: RuleId, machine: &mut Machine, tracer: &mut Tracer) {
        if !tracer.trace.is_on() {
            return;
        }
        let body = &self.parser.grammar.rule(rule).body;
        let slots = body.iter().zip(self.states.len().saturating_sub(body.len())..);
        let values = slots.map(|(&symbol, slot)| self.show(symbol, slot, machine, tracer.layouts)).collect();
        self.record(machine, tracer.trace, || MoveKind::Reduce(Reduction { rule, values, is_finished: false }));
    }

    pub(super) fn record_reduced(&mut self, rule: RuleId, machine: &Machine, tracer: &mut Tracer) {
        let (grammar, trace) = (&self.parser.grammar, &mut *tracer.trace);
        if !trace.is_on() {
            return;
        }
        if let MoveKind::Reduce(reduction) = &mut trace.moves[self.cursor.last_move].kind {
            reduction.is_finished = true;
        }
        let mut children = self.take_top(grammar.rule(rule).body.len(), trace);
        children.reverse();
        let node = trace.tree.branch(grammar, rule, children);
        self.record_pushed(node, self.show(grammar.rule(rule).head, self.top(), machine, tracer.layouts), trace);
    }

    /// The top `count` entries, top first.
    fn take_top(&mut self, count: usize, trace: &mut Trace) -> Vec<NodeId> {
        let taken: Vec<_> = trace.stack(self.cursor.top).take(count).collect();
        let below = trace.stack(self.cursor.top).nth(count);
        self.set_top(below, trace);
        taken
    }

    pub(super) fn record_pop(&mut self, machine: &mut Machine, trace: &mut Trace) {
        if let Some(top) = self.cursor.top {
            self.record(machine, trace, || MoveKind::Pop(top));
            self.record_dropped(1, trace);
        }
    }

    pub(super) fn record_dropped(&mut self, count: usize, trace: &mut Trace) {
        if trace.is_on() {
            let taken = self.take_top(count, trace);
            self.cursor.dropped.extend(taken);
        }
    }
}
