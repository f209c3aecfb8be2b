//! The Earley chart, filled item by item.

use std::rc::Rc;

use super::ParsedInput;
use crate::labs::{cfg, traces};
use crate::parsing::earley::{self, Chart, Child, ItemId, Verdict};
use crate::report::{Body, Cell, Column, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, Why, text};

/// A larger chart is shown as it was parsed, without the items that the next token rules out.
const TEXTBOOK_ITEMS: usize = 20_000;
const TEXTBOOK_TOKENS: usize = 200;

pub struct ChartView {
    parsed: Rc<ParsedInput>,
    in_full: Option<Chart>,
}

fn item_id(id: ItemId) -> Id {
    Kind::Item.id(id.index())
}

/// An item's whole row.
fn row_id(id: ItemId) -> Id {
    Kind::Line.id(id.index())
}

/// Where an item is named by its number.
fn number_id(id: ItemId) -> Id {
    Kind::Name.id(id.index())
}

/// Items count from 1 on the page.
fn number(id: ItemId) -> Text {
    Text::from(format!("({})", id.0 + 1)).id(number_id(id))
}

fn set_name(set: usize) -> Text {
    text!["S", Style::Subscript.of(set)]
}

impl ChartView {
    pub(super) fn new(parsed: Rc<ParsedInput>) -> Self {
        let tokens = &parsed.input.symbols;
        let is_small = tokens.len() <= TEXTBOOK_TOKENS && parsed.chart.items.len() <= TEXTBOOK_ITEMS;
        let in_full =
            is_small.then(|| parsed.analysis.parser.parse_in_full(parsed.grammar(), tokens, &earley::budget()));
        Self { in_full: in_full.filter(|chart| chart.verdict != Verdict::Undecided), parsed }
    }

    fn chart(&self) -> &Chart {
        self.in_full.as_ref().unwrap_or(&self.parsed.chart)
    }

    fn dotted(&self, id: ItemId) -> Text {
        let item = self.chart().item(id);
        cfg::dotted(self.parsed.grammar(), item.rule, item.dot as usize)
    }

    /// The items that this one was made from.
    fn sources(&self, id: ItemId) -> Vec<ItemId> {
        match self.chart().item(id).first_pointer.map(|pointer| (pointer.from, pointer.over)) {
            None => Vec::from_iter(self.chart().predictor(self.parsed.grammar(), id)),
            Some((from, Child::Token(_))) => vec![from],
            Some((from, Child::Phrase(phrase))) => vec![from, self.chart().completed_item(phrase)],
        }
    }

    fn row(&self, id: ItemId) -> Row {
        let (item, set, sources) = (self.chart().item(id), self.chart().set_of(id), self.sources(id));
        let operation = match item.first_pointer.map(|pointer| pointer.over) {
            None if sources.is_empty() => Style::Dim.of("start"),
            None => Style::Dim.of("predict "),
            Some(Child::Token(_)) => Style::Shift.of("scan "),
            Some(Child::Phrase(_)) => Style::Reduce.of("complete "),
        };
        let name = if self.chart().set(set).start == id.index() { set_name(set) } else { Text::default() };
        let cells = [
            Cell::from(name),
            number(id).styled(Style::Dim).into(),
            Cell::from(self.dotted(id)).with_reason(item_id(id)),
            (item.origin as usize).into(),
            text![operation, Text::join(sources.into_iter().map(number), " ")].into(),
        ];
        Row::new(cells).id(row_id(id)).related([number_id(id)])
    }

    fn reason(&self, id: ItemId) -> Text {
        let (grammar, item, set) = (self.parsed.grammar(), self.chart().item(id), self.chart().set_of(id));
        let added = text![set_name(set), " gets ", self.dotted(id), "."];
        let head = |id| cfg::symbol(grammar, grammar.rule(self.chart().item(id).rule).head);
        match (&self.sources(id)[..], item.first_pointer) {
            (&[from], None) => text!["Predict: item ", number(from), " waits for ", head(id), ", so ", added],
            (&[from], Some(_)) => {
                let token = traces::token(grammar, &self.parsed.input, set - 1);
                text!["Scan: item ", number(from), " waits for ", token, ", which is token ", set, ", so ", added]
            }
            (&[from, finished], _) => {
                let origin = set_name(self.chart().item(finished).origin as usize);
                let found = text!["Complete: item ", number(finished), " has found ", head(finished)];
                text![found, ", for which item ", number(from), " waits in ", origin, ", so ", added]
            }
            _ => text!["The parse begins with the augmented rule: ", added],
        }
    }

    /// The token or the finished item goes to the item that waits for it, and from that comes the new one.
    fn addition(&self, id: ItemId) -> Frame<'_> {
        let (sources, in_chart) = (self.sources(id), |id| item_id(id).within("chart"));
        let is_scan = self.chart().item(id).first_pointer.is_some_and(|it| matches!(it.over, Child::Token(_)));
        let token = is_scan.then(|| Kind::Token.id(self.chart().set_of(id) - 1));
        let found = token.map(|token| token.within("input")).or(sources.get(1).copied().map(in_chart));
        let waiting = sources.first().copied().map(in_chart);
        Frame::new(self.reason(id))
            .causes(sources.iter().copied().map(row_id).chain(token))
            .highlight([row_id(id)])
            .animate(found.zip(waiting).map(|(found, waiting)| found.to(waiting)))
            .animate(waiting.map(|waiting| waiting.to(in_chart(id))))
    }

    fn ending(&self) -> Text {
        let (grammar, chart) = (self.parsed.grammar(), self.chart());
        let goal = cfg::dotted(grammar, crate::grammar::model::RuleId::AUGMENTED, 1);
        let message = match &chart.verdict {
            Verdict::Accepted => text!["The last set holds ", goal, " with origin 0, so the input is accepted."],
            Verdict::Rejected(error) if error.token == self.parsed.input.symbols.len() => {
                text!["The last set does not hold ", goal, " with origin 0, so the input is rejected."]
            }
            Verdict::Rejected(error) => {
                let token = traces::token(grammar, &self.parsed.input, error.token);
                text!["No item of ", set_name(error.token), " waits for ", token, ", so the input is rejected there."]
            }
            Verdict::Undecided => "The chart has reached its limit, and the input is undecided.".into(),
        };
        text![message, if self.in_full.is_none() { " Items that the next token rules out are left out." } else { "" }]
    }
}

impl View for ChartView {
    fn steps(&self) -> usize {
        self.chart().items.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let rows = step.min(self.chart().items.len());
        let last = rows.checked_sub(1).map(ItemId::new);
        let frame = match last {
            None => Frame::new(
                "An item is a rule with a dot, and the set in which the rule began. Set k is what is known after k tokens.",
            ),
            Some(_) if step > rows => Frame::new(self.ending()),
            Some(id) => self.addition(id),
        };
        let position = last.map_or(0, |id| self.chart().set_of(id));
        let strip = traces::input_strip(self.parsed.grammar(), &self.parsed.input, position);
        let columns =
            [Column::from("Set"), Column::from("").right(), "Item".into(), Column::from("Origin"), "Made by".into()];
        let table = Table::new(columns, rows, |index| self.row(ItemId::new(index))).focus(rows.saturating_sub(1), 0);
        frame.row([Panel::new("input", "", Body::Strips(vec![strip]))]).row([Panel::new("chart", "Chart", table)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        let item = ItemId::new(Some(id.at[0]).filter(|&at| id.kind == Kind::Item && at < self.chart().items.len())?);
        let highlights = self.sources(item).into_iter().map(row_id).collect();
        Some(Why { text: self.reason(item), highlights, step: Some(item.index() + 1) })
    }
}
