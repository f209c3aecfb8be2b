//! Minimisation by rounds of splitting, with the string that tells the parts of each split apart.

use super::minimisation::Minimisation;
use super::motions::along;
use super::{Pipeline, with_nodes, words};
use crate::base::Diagnostic;
use crate::regular::StateId;
use crate::report::{Frame, Id, Kind, Panel, Row, Style, Table, Text, View, text};

pub struct RoundsView {
    min: Minimisation,
    /// Each check of a group: the round, and the group's number in the round before.
    checks: Vec<(usize, usize)>,
}

pub fn view(pipeline: &Pipeline) -> Result<RoundsView, Diagnostic> {
    let min = Minimisation::new(pipeline)?;
    let checks = (0..=min.rounds.last()).flat_map(|before| {
        let groups = min.rounds.partition(before).into_iter().enumerate();
        groups.filter(|(_, group)| group.len() > 1).map(move |(number, _)| (before + 1, number))
    });
    Ok(RoundsView { checks: checks.collect(), min })
}

fn pi(round: usize) -> Text {
    text!["Π", Style::Subscript.of(round)]
}

/// A group in the row of `round`, known by its first state.
fn group_id(round: usize, group: &[StateId]) -> Id {
    Kind::Block.id2(round, group.first().map_or(0, |state| state.index()))
}

impl RoundsView {
    /// The parts that `round` cuts a group into.
    fn parts(&self, round: usize, group: &[StateId]) -> Vec<Vec<StateId>> {
        let number = |state: &StateId| self.min.rounds.group(round, *state);
        let mut states = group.to_vec();
        states.sort_by_key(number);
        states.chunk_by(|a, b| number(a) == number(b)).map(<[_]>::to_vec).collect()
    }

    /// The groups during `round`, once those up to the number `done` have been looked at.
    fn groups(&self, round: usize, done: usize) -> Vec<Vec<StateId>> {
        let before = self.min.rounds.partition(round.saturating_sub(1)).into_iter().enumerate();
        before
            .flat_map(|(number, group)| if number <= done { self.parts(round, &group) } else { vec![group] })
            .collect()
    }

    fn sets(&self, groups: &[Vec<StateId>]) -> Text {
        words::list(groups.iter().map(|group| self.min.dfa.set(group)), " ")
    }

    fn explain_first_partition(&self) -> Frame<'_> {
        let (dfa, groups) = (&self.min.dfa, self.groups(0, usize::MAX));
        let lead = match (groups.len(), dfa.dfa.is_accepting(StateId(0))) {
            (1, true) => "Every state accepts",
            (1, false) => "No state accepts",
            _ => "The empty string separates accepting states from the others",
        };
        let sorting = groups.iter().flat_map(|group| {
            let target = group_id(0, group).within("partitions");
            group.iter().map(move |&state| dfa.scope.state(state).within("dfa").to(target))
        });
        let frame = Frame::new(text![lead, ", so ", pi(0), " is ", self.sets(&groups), "."]);
        frame.highlight(groups.iter().map(|group| group_id(0, group))).animate(sorting)
    }

    /// The group comes down from the row above, whole or in parts.
    fn explain_check(&self, round: usize, group: &[StateId]) -> Frame<'_> {
        let (dfa, parts) = (&self.min.dfa, self.parts(round, group));
        let (pair, before) = (parts.get(1).map(|second| (parts[0][0], second[0])), pi(round - 1));
        let frame = match pair.zip(pair.and_then(|(p, q)| self.min.rounds.separating_move(p, q))) {
            None => {
                let lead = text!["Each symbol takes all of ", dfa.set(group), " into one group of ", before];
                Frame::new(text![lead, ", so they stay together."]).causes(self.min.ids(group))
            }
            Some(((p, q), (column, to_p, to_q))) => {
                let moves =
                    text![dfa.state(p), " goes to ", dfa.state(to_p), " and ", dfa.state(q), " to ", dfa.state(to_q)];
                let reason =
                    text!["On ", dfa.column(column), ", ", moves, ", which are in different groups of ", before];
                let sentence =
                    text![reason, ": ", self.min.witness(p, q), ". Split the group into ", self.sets(&parts), "."];
                let edges = [p, q].map(|state| dfa.scope.cell(state, column));
                Frame::new(sentence).causes(self.min.ids(&[p, q])).causes(edges).animate(along(edges, "dfa"))
            }
        };
        let (whole, parts) = (group_id(round - 1, group), parts.iter().map(|part| group_id(round, part)));
        let splitting = parts.clone().map(|part| whole.within("partitions").to(part.within("partitions")));
        frame.causes([whole]).highlight(parts).animate(splitting)
    }

    /// One row for each round so far, the last of them as far as the group `done`.
    fn partitions(&self, rounds: usize, done: usize) -> Table<'_> {
        let row = move |round: usize| {
            let done = if round + 1 == rounds { done } else { usize::MAX };
            let before = if round == 0 {
                vec![self.min.dfa.dfa.states().collect()]
            } else {
                self.min.rounds.partition(round - 1)
            };
            let mut splits = Vec::new();
            for parts in before.iter().take(done.saturating_add(1)).map(|group| self.parts(round, group)) {
                splits.extend(parts.windows(2).map(|pair| (pair[0][0], pair[1][0])));
            }
            let told = |&(p, q): &(StateId, StateId)| {
                let string = self.min.dfa.string(&self.min.rounds.witness(p, q).0);
                text![self.min.dfa.state(p), " from ", self.min.dfa.state(q), " by ", string]
            };
            let step = 1 + self.checks.partition_point(|check| check.0 <= round);
            let splits =
                if splits.is_empty() { Style::Dim.of("no change") } else { words::list(splits.iter().map(told), "; ") };
            let groups = self.groups(round, done);
            let groups = groups.iter().map(|group| self.min.dfa.set(group).id(group_id(round, group)));
            Row::new([pi(round), words::list(groups, " "), splits]).step(step)
        };
        Table::new(["", "Groups", "Told apart"], rounds, row).focus(rounds.saturating_sub(1), 0)
    }

    /// The rows of the group being looked at, each target tinted by its group in the round before.
    fn moves(&self, round: usize, group: Vec<StateId>) -> Table<'_> {
        let (Table { columns, .. }, rows) = (self.min.dfa.table(), group.len());
        let row = move |index: usize| {
            let mut row = self.min.dfa.row(group[index]);
            for ((_, to), cell) in self.min.dfa.dfa.edges(group[index]).zip(&mut row.cells[1..]) {
                cell.style = Style::Tint(self.min.rounds.group(round.saturating_sub(1), to) as u8);
            }
            row
        };
        Table { columns, ..Table::new([""], rows, row).grid() }
    }
}

impl View for RoundsView {
    fn steps(&self) -> usize {
        self.checks.len() + 2
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (min, is_done) = (&self.min, step >= self.steps());
        let check = step.checked_sub(2).and_then(|index| self.checks.get(index).copied());
        let (round, number) =
            check.unwrap_or((if is_done { self.checks.last().map_or(0, |check| check.0) } else { 0 }, usize::MAX));
        let group = check
            .map_or_else(|| min.dfa.dfa.states().collect(), |_| min.rounds.partition(round - 1).swap_remove(number));
        let frame = match step {
            0 => Frame::new(min.introduction()),
            1 => self.explain_first_partition(),
            _ if is_done => min.merge(Frame::new(text!["No group splits any further. ", min.conclusion()])),
            _ => self.explain_check(round, &group),
        };
        let tinted = if is_done { round } else { round.saturating_sub(1) };
        let mut graph = with_nodes(min.dfa.graph(), move |state, node| {
            node.style = if step == 0 { node.style } else { Style::Tint(min.rounds.group(tinted, state) as u8) };
        });
        graph.focus = check.map(|_| group[0].index());
        let merges = |state: StateId| min.dfa.set(&min.groups[state.index()]);
        let table = match is_done {
            true => Panel::new("table", "Its transitions", min.minimal.table_with("Merges", merges)),
            false => {
                Panel::new("table", "Transitions, coloured by the group that they enter", self.moves(round, group))
            }
        };
        let partitions =
            Panel::new("partitions", "Partitions", self.partitions(if step == 0 { 0 } else { round + 1 }, number));
        let pictures = [Panel::new("dfa", "DFA", graph), min.minimal_panel(is_done)];
        frame.row(pictures).row([partitions, table])
    }
}
