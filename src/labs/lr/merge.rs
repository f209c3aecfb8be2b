//! How the LALR(1) states come from merging the canonical LR(1) states that have the same core.

use std::rc::Rc;

use super::machine::{ItemSet, edge_id, state_id};
use super::{LrAnalysis, Machine};
use crate::base::count;
use crate::labs::traces::listed;
use crate::labs::traces::verdicts::BoxedView;
use crate::parsing::lr::{self, Method, StateId};
use crate::report::{Cell, Edge, Frame, Graph, Id, Kind, Node, Panel, Row, Style, Table, Text, View, text};

/// The most LR(1) states whose lookaheads are set side by side.
const COMPARED: usize = 6;
const LOOKAHEADS_SHOWN: usize = 10;

struct MergeView {
    lalr: Rc<Machine>,
    clr: Machine,
    /// For each LALR state.
    parts: Vec<Vec<StateId>>,
    /// The LALR states with several parts, one for each step.
    merges: Vec<StateId>,
    /// For each LR(1) state: its LALR state.
    whole: Vec<StateId>,
}

/// An LR(1) state, as distinct from the LALR state of the same number.
fn part_id(part: StateId) -> Id {
    Kind::State.id2(part.index(), 1)
}

pub(super) fn view(analysis: Rc<LrAnalysis>) -> BoxedView {
    let grammar = &analysis.cfg.grammar;
    let table = match analysis.tables.get(grammar, Method::Clr) {
        Ok(table) => Rc::clone(table),
        Err(refusal) => {
            return BoxedView::notice(format!(
                "The canonical LR(1) collection is too large to show. {}\nThe LALR(1) table is not affected: its \
                 lookaheads are found from the LR(0) sets, with no merging.",
                refusal.message
            ));
        }
    };
    let (lalr, clr) = (analysis.machine(), Machine::new(grammar.clone(), table));
    let parts = lr::merged(lalr.automaton(), clr.automaton());
    let mut whole = vec![StateId::START; clr.automaton().len()];
    for (state, parts) in lalr.automaton().states().zip(&parts) {
        parts.iter().for_each(|part| whole[part.index()] = state);
    }
    let merges = lalr.automaton().states().filter(|state| parts[state.index()].len() > 1).collect();
    BoxedView::of(MergeView { lalr, clr, parts, merges, whole })
}

impl MergeView {
    fn part(&self, part: StateId) -> Text {
        self.clr.set_name(part).id(part_id(part))
    }

    /// The tint of a state that the first `done` merges have made.
    fn tint(&self, state: StateId, done: usize) -> Style {
        let merge = self.merges.binary_search(&state).ok().filter(|&merge| merge < done);
        merge.map_or(Style::Plain, |merge| Style::Tint((merge % 8) as u8))
    }

    fn map(&self, done: usize) -> Table<'_> {
        let row = move |index| {
            let (state, parts) = (StateId::new(index), &self.parts[index]);
            let kernel = self.lalr.automaton().kernel(state);
            let more = if kernel.len() > 1 { ", …" } else { "" };
            let name = Cell::from(self.lalr.set_name(state)).style(self.tint(state, done));
            let (sets, kernel) = (listed(parts, "and", |&it| self.part(it)), text![self.lalr.item(kernel[0]), more]);
            let row = Row::new([name, sets.into(), kernel.into()]);
            let row = row.id(state_id(state)).related(parts.iter().take(100).map(|&part| part_id(part)));
            Row { step: self.merges.binary_search(&state).ok().map(|merge| merge + 1), ..row }
        };
        Table::new(["LALR(1)", "LR(1) sets", "Kernel"], self.parts.len(), row)
    }

    /// The items of one LALR state, with the lookaheads that each part gives them.
    fn lookaheads(&self, state: StateId) -> Table<'_> {
        let all = &self.parts[state.index()];
        let parts: Vec<_> = all.iter().take(COMPARED).map(|&part| self.clr.item_set(part)).collect();
        let more = (all.len() > COMPARED).then(|| Text::from("…"));
        let names = parts.iter().map(|set| self.part(set.state)).chain(more.clone());
        let columns: Vec<Text> =
            ["Item".into()].into_iter().chain(names).chain([text!["Merged: ", self.lalr.set_name(state)]]).collect();
        let whole = self.lalr.item_set(state);
        Table::new(columns, whole.items.len(), move |index| {
            let item = whole.items[index];
            let of = |set: &ItemSet| {
                let lookaheads = set.lookaheads.as_ref().zip(set.place(item));
                lookaheads.map(|(all, place)| self.lalr.lookaheads(all.of(place), LOOKAHEADS_SHOWN)).unwrap_or_default()
            };
            Row::new(
                [self.lalr.item(item)].into_iter().chain(parts.iter().map(of)).chain(more.clone()).chain([of(&whole)]),
            )
        })
    }

    /// One of the two automata, with its states as circles, tinted by what they merge into.
    fn picture(&self, canonical: bool, done: usize) -> Graph<'_> {
        let machine = if canonical { &self.clr } else { &*self.lalr };
        let node = move |index| {
            let state = StateId::new(index);
            let whole = if canonical { self.whole[index] } else { state };
            Node {
                label: machine.name(state).into(),
                style: self.tint(whole, done),
                id: Some(if canonical { part_id(state) } else { state_id(state) }),
                related: Vec::from_iter(canonical.then(|| state_id(whole))),
                start: state == StateId::START,
                accepting: machine.table.accepts(state),
                ..Node::default()
            }
        };
        let edges = move |index| {
            let from = StateId::new(index);
            let whole = if canonical { self.whole[index] } else { from };
            let edge = |it: &lr::Transition| Edge {
                to: it.to.index(),
                label: machine.symbol(it.symbol),
                id: Some(edge_id(whole, it.symbol)),
                ..Edge::default()
            };
            machine.automaton().transitions(from).iter().map(edge).collect()
        };
        let sources = |index| machine.automaton().sources(StateId::new(index)).iter().map(|it| it.index()).collect();
        Graph::new(machine.automaton().len(), node, edges).sources(sources)
    }

    fn sentence(&self, step: usize) -> Text {
        let (before, after) = (count(self.whole.len(), "LR(1) set"), count(self.parts.len(), "LALR(1) set"));
        let Some(&state) = step.checked_sub(1).and_then(|step| self.merges.get(step)) else {
            return match self.merges.len() {
                0 => format!("No two of the {before} have the same core, so there is nothing to merge.").into(),
                _ => format!("There are {before}. Those with the same core, the items without lookaheads, are merged.")
                    .into(),
            };
        };
        let parts = &self.parts[state.index()];
        let mut text = listed(parts, "and", |&part| self.part(part));
        let merged = self.lalr.set_name(state);
        text.push(text![" have the same core, and merge into ", merged, " with all their lookaheads."]);
        let cells = &self.lalr.table.conflicts.cells;
        let own = cells[cells.partition_point(|cell| cell.0 < state)..].iter().take_while(|cell| cell.0 == state);
        let new = own.filter(|&&(_, terminal)| !parts.iter().any(|&part| self.clr.table.is_conflict(part, terminal)));
        let new = listed(new, "and", |&(_, terminal)| self.lalr.symbol(terminal));
        if !new.is_empty() {
            text.push(text![" This makes a conflict on ", new, " that none of them had."]);
        }
        if step == self.merges.len() {
            text.push(format!(" In all, {before} become {after}."));
        }
        text
    }
}

impl View for MergeView {
    fn steps(&self) -> usize {
        self.merges.len()
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let merged = step.checked_sub(1).and_then(|step| self.merges.get(step)).copied();
        let state = merged.unwrap_or(StateId::START);
        let parts = &self.parts[state.index()];
        let highlights =
            merged.into_iter().flat_map(|state| parts.iter().map(|&part| part_id(part)).chain([state_id(state)]));
        let canonical = self.picture(true, step).focus(parts.first().map_or(0, |part| part.index()));
        Frame::new(self.sentence(step))
            .highlight(highlights)
            .row([
                Panel::new("merge-map", "Merge map", self.map(step).focus(state.index(), 0)),
                Panel::new("lookaheads", "Lookaheads", self.lookaheads(state)),
            ])
            .row([
                Panel::new("canonical", "Before: LR(1)", canonical),
                Panel::new("merged", "After: LALR(1)", self.picture(false, step).focus(state.index())),
            ])
    }
}
