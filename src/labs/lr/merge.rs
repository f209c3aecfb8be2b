//! How the LALR(1) states come from merging the canonical LR(1) states that have the same core.

use std::rc::Rc;

use super::machine::{ItemSet, edge_id, state_id};
use super::{LrAnalysis, Machine, diagram};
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

/// The lookaheads of the item at `place` in an LALR state: those that one `part` gives it, or else all of them.
fn lookaheads_id(state: StateId, place: usize, part: Option<StateId>) -> Id {
    Kind::Set.id3(state.index(), place, part.map_or(0, |part| part.index() + 1))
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
            let of = |set: &ItemSet, part| {
                let lookaheads = set.lookaheads.as_ref().zip(set.place(item));
                let text = lookaheads.map(|(all, place)| self.lalr.lookaheads(all.of(place), LOOKAHEADS_SHOWN));
                text.unwrap_or_default().id(lookaheads_id(state, index, part))
            };
            let parts = parts.iter().map(|set| of(set, Some(set.state)));
            Row::new([self.lalr.item(item)].into_iter().chain(parts).chain(more.clone()).chain([of(&whole, None)]))
        })
    }

    /// One of the two automata, with its states as circles, tinted by what they merge into.
    fn picture(&self, canonical: bool, done: usize) -> Graph<'_> {
        let machine = if canonical { &self.clr } else { &*self.lalr };
        let whole = move |state: StateId| if canonical { self.whole[state.index()] } else { state };
        let node = move |state, node| Node {
            label: machine.name(state).into(),
            style: self.tint(whole(state), done),
            id: Some(if canonical { part_id(state) } else { state_id(state) }),
            related: Vec::from_iter(canonical.then(|| state_id(whole(state)))),
            hidden: !canonical && self.merges.binary_search(&state).is_ok_and(|merge| merge >= done),
            ..node
        };
        diagram::graph(machine, node, move |from, symbol, edge| Edge { id: Some(edge_id(whole(from), symbol)), ..edge })
    }

    /// The parts slide together into `state`, and then so do the lookaheads of their kernels.
    fn merge<'a>(&self, frame: Frame<'a>, state: StateId) -> Frame<'a> {
        let parts = &self.parts[state.index()];
        let lookaheads = |place, part| lookaheads_id(state, place, part).within("lookaheads");
        let unite =
            |place| parts.iter().take(COMPARED).map(move |&it| lookaheads(place, Some(it)).to(lookaheads(place, None)));
        frame
            .causes(parts.iter().map(|&part| part_id(part)))
            .highlight([state_id(state)])
            .animate(parts.iter().map(|&part| part_id(part).within("canonical").to(state_id(state).within("merged"))))
            .animate((0..self.lalr.automaton().kernel(state).len()).flat_map(unite))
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
        let canonical = self.picture(true, step).focus(parts.first().map_or(0, |part| part.index()));
        let mut frame = Frame::new(self.sentence(step));
        if merged.is_some() {
            frame = self.merge(frame, state);
        }
        frame
            .row([
                Panel::new("merge-map", "Merge map", self.map(step).focus(state.index(), 0)).log(),
                Panel::new("lookaheads", "Lookaheads", self.lookaheads(state)),
            ])
            .row([
                Panel::new("canonical", "Before: LR(1)", canonical),
                Panel::new("merged", "After: LALR(1)", self.picture(false, step).focus(state.index())),
            ])
    }
}
