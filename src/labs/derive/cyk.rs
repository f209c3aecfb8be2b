//! The CYK table, filled cell by cell.

use std::rc::Rc;

use super::ParsedInput;
use crate::base::{Diagnostic, Offer};
use crate::grammar::model::{Grammar, RuleId};
use crate::grammar::transform::{self, Transform};
use crate::labs::cfg::{self, SymbolIds};
use crate::labs::traces;
use crate::labs::traces::motions::explained;
use crate::labs::traces::verdicts::BoxedView;
use crate::parsing::cyk::{self, Entry};
use crate::report::{Cell, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, Why, text};

/// The maximum number of entries of a cell that are shown, and of those that a sentence explains.
const SHOWN: usize = 12;
const EXPLAINED: usize = 3;

struct CykView {
    parsed: Rc<ParsedInput>,
    /// The grammar in Chomsky normal form.
    grammar: Grammar,
    ids: SymbolIds,
    is_converted: bool,
    table: cyk::Table,
    /// The start and length of each cell, in the order in which they are filled.
    order: Vec<(usize, usize)>,
}

pub(super) fn view(parsed: Rc<ParsedInput>) -> BoxedView {
    CykView::new(parsed).map_or_else(|refusal| BoxedView::notice(refusal.message.replace('`', "")), BoxedView::of)
}

fn cell_id(start: usize, length: usize) -> Id {
    Kind::Cell.id2(start, length)
}

/// Rules of the normal form are not the rules that were read, so their ids differ.
fn rule_id(rule: RuleId) -> Id {
    Kind::Rule.id2(rule.index(), 1)
}

impl CykView {
    fn new(parsed: Rc<ParsedInput>) -> Result<Self, Diagnostic> {
        let (read, is_converted) = (parsed.grammar(), !cyk::is_normal(parsed.grammar()));
        let grammar = if is_converted { transform::apply(read, &[Transform::Cnf])?.result } else { read.clone() };
        let tokens = parsed.input.carried(read, &grammar);
        let table = cyk::Table::fill(&grammar, &tokens)?;
        let ids = SymbolIds::new(read, grammar.nonterminals().map(|it| grammar.name(it)));
        let count = tokens.len();
        let order = (1..=count).flat_map(|length| (0..=count - length).map(move |start| (start, length))).collect();
        Ok(Self { parsed, grammar, ids, is_converted, table, order })
    }

    fn head(&self, entry: &Entry) -> Text {
        self.ids.of(&self.grammar, self.grammar.rule(entry.rule).head)
    }

    /// "tokens 2 to 4", counted from 1.
    fn substring(start: usize, length: usize) -> String {
        if length == 1 { format!("token {}", start + 1) } else { format!("tokens {} to {}", start + 1, start + length) }
    }

    fn explain(&self, start: usize, length: usize) -> Option<Why> {
        let entries = self.table.cell(start, length)?;
        let mut highlights = vec![cell_id(start, length)];
        let reasons = entries.iter().take(EXPLAINED).map(|entry| {
            let (split, rule) = (entry.split as usize, self.ids.rule(&self.grammar, entry.rule));
            highlights.push(rule_id(entry.rule));
            if split == 0 {
                return rule;
            }
            highlights.extend([cell_id(start, split), cell_id(start + split, length - split)]);
            text![rule, ", split after token ", start + split]
        });
        let (reasons, substring) = (Text::join(reasons, "; "), Self::substring(start, length));
        let text = match entries.len() {
            0 if length == 1 => text!["No rule derives ", substring, "."],
            0 => text!["No split of ", substring, " has a rule A → B C with B for the left part and C for the right."],
            1..=EXPLAINED => text!["For ", substring, ": ", reasons, "."],
            all => text!["For ", substring, ": ", reasons, "; and ", all - EXPLAINED, " more."],
        };
        Some(Why {
            text,
            highlights,
            step: self.order.iter().position(|&cell| cell == (start, length)).map(|at| at + 1),
        })
    }

    /// The token, or the two parts of a split, go to the cell and become the head of their rule.
    fn filling(&self, start: usize, length: usize) -> Option<Frame<'_>> {
        let (entries, cell) = (self.table.cell(start, length)?, cell_id(start, length));
        let parts = |entry: &Entry| match entry.split as usize {
            0 => vec![Kind::Token.id(start)],
            split => vec![cell_id(start, split), cell_id(start + split, length - split)],
        };
        let mut sources: Vec<_> = entries.iter().take(EXPLAINED).flat_map(parts).collect();
        sources.sort_unstable();
        sources.dedup();
        let frame = explained(self.explain(start, length)?, |&id| id == cell);
        let has_no_split = length == 1 || entries.is_empty();
        let frame = frame.causes((start..start + length).filter(|_| has_no_split).map(|at| Kind::Token.id(at)));
        Some(frame.animate(sources.into_iter().map(|part| part.within("table").to(cell.within("table")))))
    }

    fn ending(&self) -> Text {
        let start = self.ids.of(&self.grammar, self.grammar.start());
        match (self.order.is_empty(), self.table.accepts(&self.grammar)) {
            (true, true) => text!["The empty string needs no table. It is accepted, by the rule ", start, " → ε."],
            (true, false) => {
                text!["The empty string needs no table. It is rejected, as there is no rule ", start, " → ε."]
            }
            (false, true) => text!["The top cell holds the start symbol ", start, ", so the input is accepted."],
            (false, false) => text!["The top cell lacks the start symbol ", start, ", so the input is rejected."],
        }
    }

    /// The longest substring is at the top, and the input under the lowest row.
    fn grid(&self, done: usize) -> Table<'_> {
        let count = self.parsed.input.symbols.len();
        let cell = move |start: usize, length: usize| {
            let is_filled = self.order.get(done).is_none_or(|&(next, row)| (length, start) < (row, next));
            let entries = match self.table.cell(start, length) {
                Some(entries) if is_filled => entries,
                Some(_) => return Style::Dim.of("·").into(),
                None => return Cell::default(),
            };
            let heads = cfg::abridged(entries.len(), SHOWN, ", ", &|at| self.head(&entries[at]));
            Cell::from(if entries.is_empty() { Style::Dim.of("∅") } else { heads }).with_reason(cell_id(start, length))
        };
        let row = move |index: usize| match count - index {
            0 => {
                let token = |at| {
                    Cell::from(traces::token(self.parsed.grammar(), &self.parsed.input, at)).id(Kind::Token.id(at))
                };
                Row::new([Cell::from("Input")].into_iter().chain((0..count).map(token)))
            }
            length => Row::new([Cell::from(length)].into_iter().chain((0..count).map(|start| cell(start, length)))),
        };
        let (start, length) =
            done.checked_sub(1).and_then(|last| self.order.get(last).or(self.order.last())).map_or((0, 0), |&it| it);
        Table::new(["Length".into()].into_iter().chain((1..=count).map(Text::from)), count + 1, row)
            .grid()
            .focus(count - length, start + 1)
    }
}

impl View for CykView {
    fn steps(&self) -> usize {
        self.order.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let cell = step.checked_sub(1).and_then(|last| self.order.get(last));
        let mut frame = match cell.and_then(|&(start, length)| self.filling(start, length)) {
            Some(frame) => frame,
            None if step > 0 => Frame::new(self.ending()).highlight([cell_id(0, self.parsed.input.symbols.len())]),
            None => Frame::new(
                "The cell in column i and row n will hold the nonterminals that derive n tokens from token i on.",
            ),
        };
        if self.is_converted && !(1..self.steps()).contains(&step) {
            frame
                .sentence
                .push(text![" ", Text::button(Offer::carry("See the conversion", "transform").set("apply", "cnf"))]);
        }
        let row = |index: usize| {
            let rule = RuleId::new(index + 1);
            Row::new([self.ids.rule(&self.grammar, rule)]).id(rule_id(rule))
        };
        let used = cell.and_then(|&(start, length)| self.table.cell(start, length)?.first());
        let focus = used.map(|entry| (entry.rule.index() - 1, 0));
        let rules = Table { focus, ..Table::new([""], self.grammar.rules().len(), row) };
        let title = if self.is_converted { "In Chomsky normal form" } else { "Rules" };
        frame.row([Panel::new("table", "CYK table", self.grid(step)).weight(6), Panel::new("rules", title, rules)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        self.explain(id.at[0], id.at[1]).filter(|_| id.kind == Kind::Cell)
    }
}
