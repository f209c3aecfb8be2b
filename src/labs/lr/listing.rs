//! The item sets written out one under another, as in a lab record.

use std::cell::RefCell;
use std::rc::Rc;

use super::machine::{ItemSet, edge_id, state_id};
use super::{Machine, item_sets};
use crate::grammar::model::RuleId;
use crate::parsing::lr::{Method, StateId};
use crate::report::{Cell, Frame, Id, Panel, Row, Style, Table, Text, View, Why, text};

/// With more items than this in all, only kernels are listed.
const ITEMS_LISTED: usize = 20_000;
const LOOKAHEADS_LISTED: usize = 40;

pub struct ItemListView {
    machine: Rc<Machine>,
    /// The first row of each state, and last the number of rows.
    starts: Vec<usize>,
    kernels_only: bool,
    /// Rows are asked for in runs, so the last state's items are kept.
    last: RefCell<Option<ItemSet>>,
}

impl ItemListView {
    pub fn new(machine: Rc<Machine>) -> Self {
        let automaton = machine.automaton();
        let starts_for = |size: &dyn Fn(StateId) -> usize, max: usize| {
            automaton.states().try_fold(vec![0], |mut starts, state| {
                starts.push(starts[state.index()] + size(state));
                (starts[state.index() + 1] <= max).then_some(starts)
            })
        };
        let whole = starts_for(&|state| automaton.items(&machine.grammar, state).len(), ITEMS_LISTED);
        let kernels_only = whole.is_none();
        let starts =
            whole.or_else(|| starts_for(&|state| automaton.kernel(state).len(), usize::MAX)).unwrap_or_default();
        Self { machine, starts, kernels_only, last: RefCell::new(None) }
    }

    fn row(&self, row: usize) -> Row {
        let machine = &self.machine;
        let state = StateId::new(self.starts.partition_point(|&start| start <= row) - 1);
        let index = row - self.starts[state.index()];
        let mut last = self.last.borrow_mut();
        last.take_if(|set| set.state != state);
        let set = last.get_or_insert_with(|| machine.item_set(state));
        let item = set.items[index];
        // In a long list every row names its state, so that a row found by a search does too.
        let name = if index == 0 || self.kernels_only {
            machine.set_name(state).with_reason(state_id(state))
        } else {
            Text::default()
        };
        let origin = machine.automaton().parent(state).zip(item.before(&machine.grammar).last()).filter(|_| index == 0);
        let origin = origin.map(|(from, &symbol)| machine.goto(from, symbol)).unwrap_or_default();
        let part = if index < set.kernel { "kernel" } else { "closure" };
        let mut cells =
            vec![name.into(), Cell::from(machine.item(item)).with_reason(set.id(index)), self.outcome(set, index)];
        cells.extend(set.lookaheads.as_ref().map(|all| machine.lookaheads(all.of(index), LOOKAHEADS_LISTED).into()));
        cells.extend([origin.into(), Style::Dim.of(part).into()]);
        Row::new(cells)
    }

    /// Where an item leads.
    fn outcome(&self, set: &ItemSet, index: usize) -> Cell {
        let (machine, item) = (&self.machine, set.items[index]);
        let next = item.next(&machine.grammar);
        match next.and_then(|symbol| Some((symbol, machine.automaton().goto(set.state, symbol)?))) {
            Some((symbol, to)) => Cell::from(text!["on ", machine.symbol(symbol), " to ", machine.set_name(to)])
                .id(edge_id(set.state, symbol)),
            None if item.rule == RuleId::AUGMENTED => Style::Good.of("accept").into(),
            None => text!["reduce by rule ", Style::Reduce.of(item.rule)].into(),
        }
    }
}

impl View for ItemListView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let lookaheads = (self.machine.table.method >= Method::Lalr).then_some("Lookaheads");
        let columns = ["Set", "Item", "Leads"].into_iter().chain(lookaheads).chain(["First reached as", "Part"]);
        let table = Table::new(columns, self.starts.last().copied().unwrap_or(0), |row| self.row(row));
        let sentence = match self.kernels_only {
            true => "The collection is large, so only kernel items are listed.",
            false => "The whole collection, set by set.",
        };
        let panel = Panel::new("items", format!("{} items", self.machine.items_name()), table);
        Frame::new(sentence).hint("Click an item to see why it is there.").row([panel])
    }

    fn why(&self, id: Id) -> Option<Why> {
        item_sets::explain(&self.machine, id, None)
    }
}
