//! The search for a pair of states that disagree.

use std::rc::Rc;

use super::{Comparison, SIDES, membership};
use crate::base::{Diagnostic, count};
use crate::labs::machines::motions::mark;
use crate::labs::machines::{NamedDfa, words};
use crate::regular::product::{self, Pair, Product};
use crate::regular::{Dfa, StateId};
use crate::report::{Anchor, Frame, Id, Kind, Motion, Panel, Row, Style, Table, Text, View, text};

pub const DIAGRAMS: [&str; 2] = ["first", "second"];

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

/// Each member of a pair that is drawn, with its DFA and that DFA's panel.
fn drawn(comparison: &Comparison, pair: Pair) -> impl Iterator<Item = (StateId, &NamedDfa, &'static str)> {
    let sides = comparison.named().into_iter().zip(pair).zip(DIAGRAMS);
    sides.filter_map(|((dfa, state), panel)| Some((state.or(dfa.dead())?, dfa, panel)))
}

pub fn states(comparison: &Comparison, pair: Pair) -> impl Iterator<Item = Anchor> {
    drawn(comparison, pair).map(|(state, dfa, panel)| dfa.scope.state(state).within(panel))
}

/// The edges that leave the members of a pair on the symbols of `column`.
pub fn edges(comparison: &Comparison, pair: Pair, column: usize) -> impl Iterator<Item = Anchor> {
    let leaving = drawn(comparison, pair).filter(move |(state, dfa, _)| dfa.dfa.next(*state, column).is_some());
    leaving.map(move |(state, dfa, panel)| dfa.scope.cell(state, column).within(panel))
}

pub fn ids(comparison: &Comparison, pair: Pair) -> Vec<Id> {
    states(comparison, pair).map(|state| state.id).collect()
}

/// A member of the pair in a row of the table.
fn member_id(row: usize, panel: &str) -> Id {
    Kind::Member.id2(row, usize::from(panel != DIAGRAMS[0]))
}

/// The two DFAs, each with its member of `pair` in view.
pub fn diagrams(comparison: &Comparison, pair: Pair) -> Vec<Panel<'_>> {
    let picture = |side: usize| {
        let mut graph = comparison.named()[side].graph();
        graph.focus = pair[side].map(StateId::index);
        Panel::new(DIAGRAMS[side], format!("{}, from {}", SIDES[side], comparison.languages[side].form), graph)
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
        let proof = match self.product.dfa.columns().len() {
            0 => " The alphabet is empty, so there is no other string: the languages are equal.".to_owned(),
            _ => format!(
                " No symbol leads to a new pair, and the two DFAs agree on {}: the languages are equal.",
                count(self.steps(), "pair")
            ),
        };
        text![lead, finding, if is_proof { proof } else { String::new() }]
    }

    /// The pair before the last symbol of a pair's string, and that symbol's column.
    fn last_move(&self, index: usize) -> Option<(Pair, usize)> {
        let string = self.product.path_to(StateId::new(index));
        let mut columns: Vec<_> = string.into_iter().filter_map(|it| self.product.dfa.alphabet.column_of(it)).collect();
        let last = columns.pop()?;
        let run = |dfa: &Dfa| columns.iter().try_fold(StateId(0), |state, &column| dfa.next(state, column));
        Some((self.comparison.dfas().map(run), last))
    }

    /// Both DFAs read the string's last symbol, and the states that they reach go into the new row.
    fn explain(&self, index: usize) -> Frame<'_> {
        let (comparison, pair, last_move) = (&*self.comparison, self.product.pairs[index], self.last_move(index));
        let taken: Vec<_> = last_move.into_iter().flat_map(|(from, column)| edges(comparison, from, column)).collect();
        let before = last_move.into_iter().flat_map(|(from, _)| ids(comparison, from));
        let causes = before.chain(taken.iter().map(|edge| edge.id));
        let frame = mark(Frame::new(self.sentence(index)), causes, ids(comparison, pair));
        let members = states(comparison, pair).map(|state| state.to(member_id(index, state.panel).within("pairs")));
        frame.highlight([Kind::Step.id(index)]).animate(taken.into_iter().map(Motion::Along)).animate(members)
    }

    fn table(&self, rows: usize) -> Table<'_> {
        let row = |index: usize| {
            let ([first, second], accepted) = (self.members(index), self.accepted(index));
            let style = if accepted[0] == accepted[1] { Style::Plain } else { Style::Bad };
            let [first_id, second_id] = DIAGRAMS.map(|panel| member_id(index, panel));
            let cells = [self.string(index), first.id(first_id), second.id(second_id), style.of(membership(accepted))];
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
            Some(index) => (self.explain(index), self.product.pairs[index]),
        };
        frame.row(diagrams(&self.comparison, pair)).row([Panel::new(
            "pairs",
            "Pairs that can be reached",
            self.table(step),
        )])
    }
}
