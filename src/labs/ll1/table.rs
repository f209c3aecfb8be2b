//! The LL(1) table, filled rule by rule.

use std::rc::Rc;

use super::Ll1Analysis;
use super::grid::{self, Detail, cell_id};
use crate::base::count;
use crate::grammar::analysis::TerminalSet;
use crate::grammar::model::{RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::{first_set, listed, named_set, rule_id, terminal_set};
use crate::report::{Cell, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, Why, text};

/// The set by which a step places a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum By {
    First,
    Follow,
}

/// The set that places a rule.
fn set_id((rule, by): (RuleId, By)) -> Id {
    Kind::Set.id2(rule.index(), by as usize)
}

/// A rule without the rest of its row.
fn rule_text_id(rule: RuleId) -> Id {
    Kind::Line.id(rule.index())
}

pub struct TableView {
    analysis: Rc<Ll1Analysis>,
    /// Every rule by FIRST, and then a nullable one by FOLLOW. An ε-rule has only the second.
    stages: Vec<(RuleId, By)>,
}

impl TableView {
    pub(super) fn new(analysis: Rc<Ll1Analysis>) -> Self {
        let mut stages = Vec::new();
        for (id, rule) in analysis.cfg.grammar.rules() {
            stages.extend((!rule.body.is_empty()).then_some((id, By::First)));
            stages.extend(analysis.sets.all_nullable(&rule.body).then_some((id, By::Follow)));
        }
        Self { analysis, stages }
    }

    fn stage_of(&self, rule: RuleId, terminal: Symbol) -> (RuleId, By) {
        let begins = self.analysis.sets.can_begin(&self.analysis.cfg.grammar.rule(rule).body, terminal);
        (rule, if begins { By::First } else { By::Follow })
    }

    fn columns(&self, (id, by): (RuleId, By)) -> TerminalSet {
        let rule = self.analysis.cfg.grammar.rule(id);
        match by {
            By::First => self.analysis.sets.first_of(&rule.body).0,
            By::Follow => self.analysis.sets.follow(rule.head).clone(),
        }
    }

    /// FIRST of a rule's body, with its ε.
    fn first(&self, id: RuleId) -> Text {
        let grammar = &self.analysis.cfg.grammar;
        let (first, nullable) = self.analysis.sets.first_of(&grammar.rule(id).body);
        first_set(grammar, first.iter(), nullable)
    }

    fn sentence(&self, (id, by): (RuleId, By)) -> Text {
        let grammar = &self.analysis.cfg.grammar;
        let (rule, columns) = (grammar.rule(id), self.columns((id, by)));
        let mut text = text!["Rule ", id.index(), ", ", cfg::rule(grammar, id), ": "];
        text.push(match by {
            By::First => text![named_set(grammar, "FIRST", &rule.body), " = ", self.first(id)],
            By::Follow => {
                let nullable_body = if rule.body.is_empty() { "the body is ε" } else { "the body can derive ε" };
                let follow = named_set(grammar, "FOLLOW", &[rule.head]);
                text![nullable_body, ", and ", follow, " = ", terminal_set(grammar, columns.iter())]
            }
        });
        let names = |terminals: Vec<Symbol>| listed(terminals, "and", |terminal| cfg::symbol(grammar, terminal));
        text.push(match columns.is_empty() {
            true => ", which gives it no column.".into(),
            false => text![", so it goes under ", names(columns.iter().collect()), "."],
        });
        let row = self.analysis.table.row(rule.head);
        let conflicting: Vec<_> = columns.iter().filter(|terminal| row[terminal.index()][0] != id).collect();
        if !conflicting.is_empty() {
            text.push(text![" Under ", names(conflicting), " there is a rule already: a conflict."]);
        }
        text
    }

    fn summary(&self, step: usize) -> String {
        if step == 0 {
            return "A rule A → α goes under each terminal of FIRST(α), and, if α can derive ε, of FOLLOW(A)."
                .to_owned();
        }
        let synch =
            if self.analysis.recovering { " An empty cell under FOLLOW of its row is marked synch." } else { "" };
        let conflicts = count(self.analysis.table.conflict_count(), "conflict");
        format!("The table has {conflicts}. An empty cell is a syntax error.{synch}")
    }

    /// Each rule with the sets that place it.
    fn rules(&self) -> Table<'_> {
        let grammar = &self.analysis.cfg.grammar;
        let row = move |index| {
            let id = RuleId::new(index + 1);
            let rule = grammar.rule(id);
            let follow = self.analysis.sets.all_nullable(&rule.body).then(|| self.analysis.sets.follow(rule.head));
            let follow = follow.map(|follow| terminal_set(grammar, follow.iter())).unwrap_or_default();
            let row = Row::new([
                Cell::from(Style::Dim.of(id)),
                Cell::from(cfg::rule(grammar, id)).id(rule_text_id(id)),
                Cell::from(self.first(id)).id(set_id((id, By::First))),
                Cell::from(follow).id(set_id((id, By::Follow))),
            ]);
            row.id(rule_id(id)).step(self.stages.partition_point(|&(rule, _)| rule <= id))
        };
        Table::new(["", "Rule", "FIRST of its body", "FOLLOW, if nullable"], grammar.rules().len(), row)
    }
}

impl View for TableView {
    fn steps(&self) -> usize {
        self.stages.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (analysis, grammar) = (&*self.analysis, &self.analysis.cfg.grammar);
        let stage = step.checked_sub(1).and_then(|step| self.stages.get(step)).copied();
        let made = move |rule, terminal| stage.map_or(step > 0, |stage| self.stage_of(rule, terminal) <= stage);
        let mut table = grid::grid(analysis, Detail::Whole, analysis.recovering && step == self.steps(), made);
        let hint = if step == 0 { "" } else { "Click any cell to see why." };
        let (mut frame, mut rules) = (Frame::new(self.summary(step)).hint(hint), self.rules());
        if let Some(stage @ (id, _)) = stage {
            let (rule, columns) = (grammar.rule(id), self.columns(stage));
            let cells = || columns.iter().map(|terminal| cell_id(rule.head, terminal));
            frame = Frame::new(self.sentence(stage))
                .causes([rule_text_id(id), set_id(stage)])
                .highlight(cells())
                .animate(cells().map(|cell| rule_text_id(id).within("rules").to(cell.within("table"))))
                .span(rule.span);
            table.focus = Some(grid::place(grammar, rule.head, columns.iter().next().unwrap_or_default()));
            rules = rules.focus(id.index() - 1, 0);
        }
        frame.row([Panel::new("table", "LL(1) table", table)]).row([Panel::new("rules", "Rules", rules)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        let (head, terminal) = grid::cell_at(&self.analysis.cfg.grammar, id)?;
        let stage = self.analysis.table.cell(head, terminal).last().map(|&rule| self.stage_of(rule, terminal));
        let step = stage.and_then(|stage| self.stages.binary_search(&stage).ok()).map(|index| index + 1);
        Some(Why { step, ..grid::explain(&self.analysis, id)? })
    }
}
