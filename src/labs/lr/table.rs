//! The ACTION and GOTO table, filled entry by entry.

use std::rc::Rc;

use super::cells::{self, Entry};
use super::machine::{ItemSet, cell_id, state_id};
use super::{Machine, follow};
use crate::base::count;
use crate::grammar::analysis::Sets;
use crate::grammar::model::{RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::listed;
use crate::labs::traces::motions::explained;
use crate::parsing::lr::{self, Action, Item, Method, StateId, Transition};
use crate::report::{Frame, Id, Kind, Panel, Row, Table, Text, View, Why, text};

pub struct TableView {
    machine: Rc<Machine>,
    /// For each state: the number of entries in the rows above it. One more holds the number of them all.
    before: Vec<usize>,
    /// For an SLR table, which relies on FOLLOW.
    sets: Option<Sets>,
}

impl TableView {
    pub fn new(machine: Rc<Machine>) -> Self {
        let automaton = machine.automaton();
        let mut before = vec![0];
        for state in automaton.states() {
            before.push(before[state.index()] + automaton.transitions(state).len() + automaton.completed(state).len());
        }
        let sets = (machine.table.method == Method::Slr).then(|| Sets::of(&machine.grammar));
        Self { machine, before, sets }
    }

    /// A row's entries in the order in which they are made: shifts, reductions, then GOTO.
    fn entries(&self, state: StateId) -> Vec<Entry> {
        let (shifts, gotos) = self.machine.automaton().shifts_and_gotos(&self.machine.grammar, state);
        let transition = |transition: &Transition| Entry::Transition(transition.symbol);
        let completed = self.machine.automaton().completed(state).iter().map(|&rule| Entry::Completed(rule));
        shifts.iter().map(transition).chain(completed).chain(gotos.iter().map(transition)).collect()
    }

    /// The columns that an entry goes in.
    fn columns(&self, state: StateId, entry: Entry) -> Vec<Symbol> {
        match entry {
            Entry::Transition(symbol) => vec![symbol],
            Entry::Completed(rule) => match self.machine.table.reductions(state).find(|&(it, _)| it == rule) {
                Some((_, lookaheads)) => lookaheads.iter().collect(),
                None => vec![self.machine.grammar.end()],
            },
        }
    }

    /// The frame for one entry, which is the last of `made` in the row of `state`. It comes from an item, or for an
    /// SLR reduction from the members of a FOLLOW set.
    fn entry_frame(&self, state: StateId, made: Vec<Entry>) -> Frame<'_> {
        let (machine, grammar) = (&*self.machine, &self.machine.grammar);
        let (set, entry) =
            (machine.item_set(state), made.last().copied().unwrap_or(Entry::Completed(RuleId::AUGMENTED)));
        let (why, place, head) = match entry {
            Entry::Transition(symbol) => {
                (cells::transition(machine, &set, symbol), set.expecting(grammar, symbol).next(), None)
            }
            Entry::Completed(rule) => {
                let mut why = cells::completed(machine, &set, rule, None);
                why.text.push(self.conflict_text(state, rule));
                let head = (self.sets.is_some() && rule != RuleId::AUGMENTED).then(|| grammar.rule(rule).head);
                (why, set.place(Item::completed(grammar, rule)), head)
            }
        };
        let (place, columns) = (place.unwrap_or(0), self.columns(state, entry));
        let source = |column| match head {
            Some(head) => follow::member_id(head, column).within("follow"),
            None => set.id(place).within("side"),
        };
        let frame = explained(why, |id| id.kind == Kind::Cell)
            .causes([state_id(state)])
            .animate(columns.iter().map(|&column| source(column).to(cell_id(state, column).within("table"))));
        let items = Panel::new("side", machine.set_name(state), items(machine, set).focus(place, 0));
        let grid = cells::grid(machine, move |row, entry| row < state || row == state && made.contains(&entry));
        frame.row(self.panels(grid.focus(state.index(), columns.first().map_or(0, |it| it.index() + 1)), items, head))
    }

    /// `head` is the nonterminal whose FOLLOW set is in use.
    fn panels<'a>(&'a self, grid: Table<'a>, side: Panel<'a>, head: Option<Symbol>) -> impl Iterator<Item = Panel<'a>> {
        let table = Panel::new("table", format!("{} table", self.machine.table.method.name()), grid).weight(10);
        let follow = self.sets.as_ref().map(|sets| follow::panel(&self.machine.grammar, sets, head).weight(5));
        [table, side.weight(4)].into_iter().chain(follow)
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
        if step == 0 || step >= self.steps() {
            let rules = Panel::new("side", "Rules", cfg::rule_table(&machine.grammar, 0));
            let hint = if step > 0 { "Click any cell to see why." } else { "" };
            let grid = cells::grid(machine, move |_, _| step > 0);
            return Frame::new(self.summary(step)).hint(hint).row(self.panels(grid, rules, None));
        }
        let state = StateId::new(self.before.partition_point(|&before| before < step) - 1);
        let mut made = self.entries(state);
        made.truncate(step - self.before[state.index()]);
        self.entry_frame(state, made)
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
