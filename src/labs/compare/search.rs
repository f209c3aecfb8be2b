//! The search for a pair of states that disagree.

use std::rc::Rc;

use super::{Comparison, SIDES, membership};
use crate::base::{Diagnostic, count};
use crate::labs::machines::{NamedDfa, words};
use crate::regular::StateId;
use crate::regular::product::{self, Pair, Product};
use crate::report::{Frame, Id, Kind, Panel, Row, Style, Table, Text, View, text};

pub struct SearchView {
    comparison: Rc<Comparison>,
    product: Product,
    disagrees: bool,
}

pub fn view(comparison: Rc<Comparison>) -> Result<SearchView, Diagnostic> {
    let (product, found) = product::first_disagreement(comparison.dfas())?;
    Ok(SearchView { comparison, product, disagrees: found.is_some() })
}

/// A member of a pair, which may be the dead state.
pub fn member(dfa: &NamedDfa, state: Option<StateId>) -> Text {
    state.or(dfa.dead()).map_or_else(|| Style::Dim.of("∅"), |state| dfa.state(state))
}

pub fn ids(comparison: &Comparison, pair: Pair) -> Vec<Id> {
    comparison
        .named()
        .into_iter()
        .zip(pair)
        .filter_map(|(dfa, state)| Some(dfa.scope.state(state.or(dfa.dead())?)))
        .collect()
}

/// The two DFAs, each with its member of `pair` in view.
pub fn diagrams(comparison: &Comparison, pair: Pair) -> Vec<Panel<'_>> {
    let picture = |side: usize| {
        let graph = comparison.named()[side].graph().focus(pair[side].map_or(0, StateId::index));
        Panel::new(
            ["first", "second"][side],
            format!("{}, from {}", SIDES[side], comparison.languages[side].form),
            graph,
        )
    };
    vec![picture(0), picture(1)]
}

impl SearchView {
    fn string(&self, index: usize) -> Text {
        words::string(self.comparison.words(), &self.product.path_to(StateId::new(index)))
    }

    fn accepted(&self, index: usize) -> [bool; 2] {
        product::acceptance(self.comparison.dfas(), self.product.pairs[index])
    }

    fn members(&self, index: usize) -> [Text; 2] {
        [0, 1].map(|side| member(self.comparison.named()[side], self.product.pairs[index][side]))
    }

    fn sentence(&self, index: usize) -> Text {
        let ([first, second], accepted) = (self.members(index), self.accepted(index));
        let lead = text![self.string(index), " leads to ", first, " and ", second];
        let side = Style::Bad.of(membership(accepted));
        let finding = match accepted {
            [true, true] => ", which both accept.".into(),
            [false, false] => ", and neither accepts.".into(),
            _ => text![", and just one accepts: the string is ", side, ". The languages differ."],
        };
        let is_proof = index + 1 == self.steps() && !self.disagrees;
        let proof = format!(
            " No symbol leads to a new pair, and the two DFAs agree on {}: the languages are equal.",
            count(self.steps(), "pair")
        );
        text![lead, finding, if is_proof { proof } else { String::new() }]
    }

    fn table(&self, rows: usize) -> Table<'_> {
        let row = |index: usize| {
            let ([first, second], accepted) = (self.members(index), self.accepted(index));
            let style = if accepted[0] == accepted[1] { Style::Plain } else { Style::Bad };
            let cells = [self.string(index), first, second, style.of(membership(accepted))];
            Row::new(cells)
                .id(Kind::Step.id(index))
                .related(ids(&self.comparison, self.product.pairs[index]))
                .step(index + 1)
        };
        Table::new(["Shortest string", "First", "Second", "The string is"], rows, row).focus(rows.saturating_sub(1), 0)
    }
}

impl View for SearchView {
    fn steps(&self) -> usize {
        self.product.dfa.len()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let step = step.min(self.steps());
        let (frame, pair) = match step.checked_sub(1) {
            None => (
                Frame::new("Run both DFAs on the same strings, shortest first, and look at each pair of states once."),
                [None; 2],
            ),
            Some(index) => {
                let pair = self.product.pairs[index];
                (
                    Frame::new(self.sentence(index))
                        .highlight(ids(&self.comparison, pair))
                        .highlight([Kind::Step.id(index)]),
                    pair,
                )
            }
        };
        frame.row(diagrams(&self.comparison, pair)).row([Panel::new(
            "pairs",
            "Pairs that can be reached",
            self.table(step),
        )])
    }
}
