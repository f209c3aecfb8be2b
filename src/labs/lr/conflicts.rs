//! The conflicts of an LR table. Only the chosen one is explained, and only when the tab is opened.

use std::rc::Rc;

use super::machine::{ItemSet, cell_id};
use super::{Machine, cells};
use crate::base::{Offer, count};
use crate::grammar::analysis::TerminalSet;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::{Choice, ConflictOptions, ConflictReport, declarations, listed, notice, rule_id};
use crate::parsing::conflict::{self, Cause};
use crate::parsing::lr::{Action, Item, Table, Tables};
use crate::report::{Frame, Id, Style, View, Why, text};

/// The maximum number of entries of a cell, and items of a shift, that are named.
const NAMED: usize = 4;

pub struct ConflictsView {
    machine: Rc<Machine>,
    report: Option<ConflictReport>,
}

impl ConflictsView {
    /// Explains the conflict with this `number`, from 1, or the last if there are fewer.
    pub fn new(machine: Rc<Machine>, number: usize) -> Self {
        Self::with_options(machine, ConflictOptions::quick(number))
    }

    pub(super) fn with_options(machine: Rc<Machine>, options: ConflictOptions) -> Self {
        let (grammar, table) = (&machine.grammar, &*machine.table);
        let index = options.index(table.conflicts.cells.len());
        let report = table.conflicts.cells.get(index).map(|&(state, terminal)| {
            let (set, actions) = (machine.item_set(state), table.cell(grammar, state, terminal).actions);
            let choices = actions.into_iter().take(NAMED).map(|action| choice(&machine, &set, terminal, action));
            let tables = Tables::new(grammar);
            ConflictReport {
                index,
                cell: machine.cell_name(state, terminal),
                terminal,
                choices: choices.collect(),
                explanation: conflict::explain_lr(grammar, &tables, table, (state, terminal), options.budget),
                method: Some(table.method),
                fix: None,
                budget: options.budget,
                interactive: false,
                highlights: vec![cell_id(state, terminal)],
            }
        });
        Self { machine, report }
    }

    /// Adds the buttons to parse an example, search further, or write declarations above `source`.
    pub(super) fn with_buttons(mut self, source: &str) -> Self {
        if let Some(report) = &mut self.report {
            report.interactive = true;
            if matches!(report.explanation.cause, Some(Cause::Operator(_) | Cause::Dangling(_))) {
                report.fix = usual_precedence(&self.machine.grammar, &self.machine.table, source);
            }
        }
        self
    }
}

/// A button that declares the operators and the dangling tails of all the conflicts, if that leaves fewer.
fn usual_precedence(grammar: &Grammar, table: &Table, source: &str) -> Option<Offer> {
    let (mut operators, mut dangling) = (TerminalSet::new(grammar), TerminalSet::new(grammar));
    for &(state, terminal) in &table.conflicts.cells {
        let [Action::Shift(to), Action::Reduce(rule)] = table.cell(grammar, state, terminal).actions[..] else {
            continue;
        };
        let declared = match Cause::of_shift(grammar, rule, table.automaton.kernel(to)) {
            Some(Cause::Operator(_)) => &mut operators,
            Some(_) => &mut dangling,
            None => continue,
        };
        let last = grammar.rule(rule).body.iter().copied().rfind(|&symbol| grammar.is_terminal(symbol));
        last.into_iter().chain([terminal]).for_each(|it| declared.insert(it));
    }
    let (offer, new) = declarations::usual(grammar, source, &operators, &dangling)?;
    let is_better = Table::build(&new, table.method).ok()?.conflicts.cells.len() < table.conflicts.cells.len();
    is_better.then(|| offer.set("conflict", ""))
}

fn choice(machine: &Machine, set: &ItemSet, terminal: Symbol, action: Action) -> Choice {
    let grammar = &machine.grammar;
    let completed = |rule| Vec::from_iter(set.place(Item::completed(grammar, rule)));
    let (name, items) = match action {
        Action::Shift(_) => {
            (text![Style::Strong.of("Shift "), machine.symbol(terminal)], set.expecting(grammar, terminal).collect())
        }
        Action::Reduce(rule) => (Style::Strong.of(format!("Reduce by rule {rule}")).id(rule_id(rule)), completed(rule)),
        Action::Accept => (Style::Strong.of("Accept"), completed(RuleId::AUGMENTED)),
    };
    let quoted = items
        .iter()
        .take(NAMED)
        .map(|&index| text!["[", machine.item(set.items[index]).with_reason(set.id(index)), "]"]);
    let more = (items.len() > NAMED).then(|| count(items.len() - NAMED, "more item").into());
    Choice { name, reason: text![", for ", listed(quoted.chain(more), "and", |item| item)] }
}

impl View for ConflictsView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let (machine, table) = (&*self.machine, &*self.machine.table);
        let Some(report) = &self.report else {
            let settled = match table.conflicts.settled.len() {
                0 => String::new(),
                cells => format!(" Precedence settled {}.", count(cells, "cell")),
            };
            let hint =
                if settled.is_empty() { "" } else { "Click such a cell in the table to see how it was settled." };
            return notice(format!("The {} table has no conflicts.{settled}", table.method.name())).hint(hint);
        };
        report.frame(&machine.grammar, table.conflicts.cells.len(), move |index| {
            let (state, terminal) = table.conflicts.cells[index];
            let actions = table.cell(&machine.grammar, state, terminal).actions;
            let entries = cfg::abridged(actions.len(), NAMED, "/", &|at| machine.action(actions[at]));
            [text!["State ", machine.state(state), " on ", machine.symbol(terminal)], entries]
        })
    }

    fn why(&self, id: Id) -> Option<Why> {
        cells::explain(&self.machine, id)
    }
}
