//! The conflicts of an LL(1) table. Only the chosen one is explained, and only when the tab is opened.

use std::rc::Rc;

use super::Ll1Analysis;
use super::grid::{cell_name, reason};
use crate::grammar::model::Symbol;
use crate::labs::cfg;
use crate::labs::traces::{Choice, ConflictOptions, ConflictReport, listed, notice, rule_id};
use crate::parsing::conflict;
use crate::parsing::lr::Tables;
use crate::report::{Frame, Text, View, text};

/// The maximum number of rules of a cell that are named.
const NAMED: usize = 4;

pub struct ConflictsView {
    analysis: Rc<Ll1Analysis>,
    cells: Vec<(Symbol, Symbol)>,
    report: Option<ConflictReport>,
}

impl ConflictsView {
    pub(super) fn new(analysis: Rc<Ll1Analysis>, options: ConflictOptions) -> Self {
        let (grammar, cells) = (&analysis.cfg.grammar, analysis.table.conflicts().collect::<Vec<_>>());
        let index = options.index(cells.len());
        let report = cells.get(index).map(|&(head, terminal)| {
            let rules = analysis.table.cell(head, terminal);
            let choice = |&rule| Choice {
                name: cfg::rule(grammar, rule),
                reason: text![", because ", reason(&analysis, rule, terminal)],
            };
            ConflictReport {
                index,
                cell: cell_name(grammar, head, terminal),
                terminal,
                choices: rules.iter().take(NAMED).map(choice).collect(),
                explanation: conflict::explain_ll(grammar, &Tables::new(grammar), &rules, terminal, options.budget),
                method: None,
                fix: None,
                budget: options.budget,
                interactive: true,
                highlights: rules.into_iter().map(rule_id).collect(),
            }
        });
        Self { analysis, cells, report }
    }
}

impl View for ConflictsView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let Some(report) = &self.report else { return notice("The LL(1) table has no conflicts.") };
        let grammar = &self.analysis.cfg.grammar;
        report.frame(grammar, self.cells.len(), |index| {
            let (head, terminal) = self.cells[index];
            let rules = listed(self.analysis.table.cell(head, terminal), "and", |rule| {
                Text::from(rule.index()).id(rule_id(rule))
            });
            [cell_name(grammar, head, terminal), text!["rules ", rules]]
        })
    }
}
