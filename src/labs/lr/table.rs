//! The ACTION and GOTO table, filled entry by entry.

use std::rc::Rc;

use super::Machine;
use super::cells::{self, Entry};
use super::machine::{ItemSet, state_id};
use crate::base::count;
use crate::grammar::model::{RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::listed;
use crate::parsing::lr::{self, Action, StateId, Transition};
use crate::report::{Frame, Id, Panel, Row, Table, Text, View, Why, text};

pub struct TableView {
    machine: Rc<Machine>,
    /// For each state: the number of entries in the rows above it. One more holds the number of them all.
    before: Vec<usize>,
}

impl TableView {
    pub fn new(machine: Rc<Machine>) -> Self {
        let automaton = machine.automaton();
        let mut before = vec![0];
        for state in automaton.states() {
            before.push(before[state.index()] + automaton.transitions(state).len() + automaton.completed(state).len());
        }
        Self { machine, before }
    }

    /// A row's entries in the order in which they are made: shifts, reductions, then GOTO.
    fn entries(&self, state: StateId) -> Vec<Entry> {
        let (shifts, gotos) = self.machine.automaton().shifts_and_gotos(&self.machine.grammar, state);
        let transition = |transition: &Transition| Entry::Transition(transition.symbol);
        let completed = self.machine.automaton().completed(state).iter().map(|&rule| Entry::Completed(rule));
        shifts.iter().map(transition).chain(completed).chain(gotos.iter().map(transition)).collect()
    }

    /// The frame for one entry, which is the last of `made` in the row of `state`.
    fn entry_frame(&self, state: StateId, made: Vec<Entry>) -> (Why, Table<'_>, Panel<'_>) {
        let machine = &*self.machine;
        let set = machine.item_set(state);
        let (why, column) = match made.last().copied().unwrap_or(Entry::Completed(RuleId::AUGMENTED)) {
            Entry::Transition(symbol) => (cells::transition(machine, &set, symbol), symbol),
            Entry::Completed(rule) => {
                let mut why = cells::completed(machine, &set, rule, None);
                why.text.push(self.conflict_text(state, rule));
                let own = machine.table.reductions(state).find(|&(reduced, _)| reduced == rule);
                (why, own.and_then(|(_, lookaheads)| lookaheads.iter().next()).unwrap_or(machine.grammar.end()))
            }
        };
        let first_lit = (0..set.items.len()).find(|&index| why.highlights.first() == Some(&set.id(index))).unwrap_or(0);
        let items = Panel::new("side", machine.set_name(state), items(machine, set).focus(first_lit, 0));
        let grid = cells::grid(machine, move |row, entry| row < state || row == state && made.contains(&entry));
        (why, grid.focus(state.index(), column.index() + 1), items)
    }

    /// What happens where the reduction by `rule` meets the entries made before it.
    fn conflict_text(&self, state: StateId, rule: RuleId) -> Text {
        let (machine, grammar) = (&self.machine, &self.machine.grammar);
        let (mut conflicts, mut decisions) = (Vec::new(), Vec::new());
        for terminal in grammar.lookaheads() {
            let all = machine.table.candidates(grammar, state, terminal);
            let cell =
                lr::Cell::settle(grammar, terminal, all.filter(|it| !matches!(*it, Action::Reduce(by) if by > rule)));
            decisions.extend(cell.decisions.last().filter(|it| it.rule == rule).map(|&decision| (terminal, decision)));
            conflicts
                .extend((cell.is_conflict() && cell.actions.last() == Some(&Action::Reduce(rule))).then_some(terminal));
        }
        let columns = |terminals: Vec<Symbol>| listed(terminals, "and", |terminal| machine.symbol(terminal));
        let mut text = match decisions[..] {
            [] => Text::default(),
            [(terminal, decision)] => text![" ", cells::decision(machine, terminal, decision)],
            _ => {
                let settled = columns(decisions.iter().map(|&(terminal, _)| terminal).collect());
                text![" Under ", settled, " it meets a shift, and precedence chooses."]
            }
        };
        if !conflicts.is_empty() {
            text.push(text![" Under ", columns(conflicts), " there is an entry already: a conflict."]);
        }
        text
    }

    fn summary(&self, step: usize) -> String {
        let table = &self.machine.table;
        if step == 0 {
            return "Each item set gives one row: its transitions give the shifts and GOTO, and its completed items \
                    give the reductions."
                .to_owned();
        }
        let settled = match table.conflicts.settled.len() {
            0 => String::new(),
            cells => format!(" Precedence decided {}, where the rejected action is struck out.", count(cells, "cell")),
        };
        let conflicts = table.conflicts.to_string();
        format!("The table has {conflicts}.{settled} An empty cell is a syntax error.")
    }
}

fn items(machine: &Machine, set: ItemSet) -> Table<'_> {
    Table::new([""], set.items.len(), move |index| Row::new([machine.line(&set, index)]))
}

impl View for TableView {
    fn steps(&self) -> usize {
        self.before[self.before.len() - 1] + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let machine = &*self.machine;
        let (why, grid, side) = if step == 0 || step >= self.steps() {
            let why = Why { text: self.summary(step).into(), ..Why::default() };
            let rules = Panel::new("side", "Rules", cfg::rule_table(&machine.grammar, 0));
            (why, cells::grid(machine, move |_, _| step > 0), rules)
        } else {
            let state = StateId::new(self.before.partition_point(|&before| before < step) - 1);
            let mut made = self.entries(state);
            made.truncate(step - self.before[state.index()]);
            let (mut why, grid, items) = self.entry_frame(state, made);
            why.highlights.push(state_id(state));
            (why, grid, items)
        };
        let table = Panel::new("table", format!("{} table", machine.table.method.name()), grid);
        let hint = if step >= self.steps() { "Click any cell to see why." } else { "" };
        Frame::new(why.text).hint(hint).highlight(why.highlights).row([table.weight(5), side])
    }

    fn why(&self, id: Id) -> Option<Why> {
        let machine = &*self.machine;
        let step = cells::cell_at(machine, id).and_then(|(state, symbol)| {
            let last = machine.table.candidates(&machine.grammar, state, symbol).last();
            let entry = cells::entry_of(last?, symbol);
            Some(self.before[state.index()] + self.entries(state).iter().position(|&made| made == entry)? + 1)
        });
        Some(Why { step, ..cells::explain(machine, id)? })
    }
}
