//! The conflicts of an LL(1) table. Only the chosen one is explained, and only when the tab is opened.

use std::rc::Rc;

use super::Work;
use super::grid::{cell_name, reason};
use crate::grammar::model::Symbol;
use crate::labs::cfg;
use crate::labs::traces::{Choice, Contest, Question, listed, notice, rule_id};
use crate::parsing::conflict;
use crate::parsing::lr::Tables;
use crate::report::{Frame, Text, View, text};

/// The most rules of a cell that are named.
const NAMED: usize = 4;

pub struct Conflicts {
    work: Rc<Work>,
    cells: Vec<(Symbol, Symbol)>,
    contest: Option<Contest>,
}

impl Conflicts {
    pub(super) fn new(work: Rc<Work>, question: Question) -> Self {
        let (grammar, cells) = (&work.cfg.grammar, work.table.conflicts().collect::<Vec<_>>());
        let index = question.index(cells.len());
        let contest = cells.get(index).map(|&(head, terminal)| {
            let rules = work.table.cell(head, terminal);
            let choice = |&rule| Choice {
                name: cfg::rule(grammar, rule),
                grounds: text![", because ", reason(&work, rule, terminal)],
            };
            Contest {
                index,
                cell: cell_name(grammar, head, terminal),
                terminal,
                choices: rules.iter().take(NAMED).map(choice).collect(),
                explanation: conflict::explain_ll(grammar, &Tables::new(grammar), &rules, terminal, question.budget),
                method: None,
                fix: None,
                budget: question.budget,
                interactive: true,
                lit: rules.into_iter().map(rule_id).collect(),
            }
        });
        Self { work, cells, contest }
    }
}

impl View for Conflicts {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let Some(contest) = &self.contest else { return notice("The LL(1) table has no conflicts.") };
        let grammar = &self.work.cfg.grammar;
        contest.frame(grammar, self.cells.len(), |index| {
            let (head, terminal) = self.cells[index];
            let rules =
                listed(self.work.table.cell(head, terminal), "and", |rule| Text::from(rule.index()).id(rule_id(rule)));
            [cell_name(grammar, head, terminal), text!["rules ", rules]]
        })
    }
}
