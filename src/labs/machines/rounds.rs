//! Minimisation by rounds of splitting, with the string that tells the parts of each split apart.

use std::rc::Rc;

use super::{NamedDfa, Pipeline, with_nodes, words};
use crate::base::{Diagnostic, count};
use crate::regular::StateId;
use crate::regular::rounds::Rounds;
use crate::report::{Frame, Id, Panel, Row, Style, Table, Text, View, text};

/// What both ways of minimising work from, and what they come to.
pub(super) struct Minimisation {
    pub rounds: Rounds,
    /// With its dead state.
    pub dfa: NamedDfa,
    pub minimal: Rc<NamedDfa>,
    /// For each state of the minimal DFA, the states that it merges.
    groups: Vec<Vec<StateId>>,
    unreachable: Text,
}

impl Minimisation {
    pub fn new(pipeline: &Pipeline) -> Result<Self, Diagnostic> {
        let dfas = pipeline.dfas()?;
        let (rounds, minimal) = (Rounds::new(&dfas.subsets.dfa)?, pipeline.minimal()?);
        let dead = if dfas.minimal.is_empty() { Some(StateId(0)) } else { minimal.dead() };
        let mut groups = vec![Vec::new(); minimal.dfa.len()];
        for state in rounds.dfa.states() {
            let merged = dfas.minimal.merged_into.get(state.index()).copied().flatten().or(dead);
            merged.into_iter().for_each(|merged| groups[merged.index()].push(state));
        }
        let (nfa, reachable) = (&pipeline.nfa, pipeline.nfa.machine.nfa.reachable());
        let dropped: Vec<_> =
            nfa.machine.nfa.states().filter(|it| nfa.is_deterministic() && !reachable[it.index()]).collect();
        let unreachable = if dropped.is_empty() {
            Text::default()
        } else {
            text![" First drop what cannot be reached from the start: ", nfa.list(&dropped), "."]
        };
        Ok(Self { rounds, dfa: pipeline.dfa()?.completed(), minimal, groups, unreachable })
    }

    pub fn introduction(&self) -> Text {
        let lead = "Two states can merge unless some string is accepted from one and not from the other.";
        let dead = " Missing transitions go to the dead state ∅, which is treated like any other state.";
        text![lead, &self.unreachable, if self.dfa.dead().is_some() { dead } else { "" }]
    }

    /// "ab is accepted from A but not from D"
    pub fn witness(&self, p: StateId, q: StateId) -> Text {
        let (columns, accepting) = self.rounds.witness(p, q);
        let [accepting, other] = [accepting, if accepting == p { q } else { p }].map(|state| self.dfa.state(state));
        text![self.dfa.string(&columns), " is accepted from ", accepting, " but not from ", other]
    }

    pub fn conclusion(&self) -> Text {
        let partition = self.rounds.partition(self.rounds.last());
        let is_kept = |group: &&Vec<StateId>| self.groups.contains(group);
        let merged: Vec<_> = partition.iter().filter(is_kept).filter(|group| group.len() > 1).collect();
        let sets = words::list(merged.iter().map(|group| self.dfa.set(group)), ", ");
        let mut text = match merged.len() {
            0 => text!["No two states merge"],
            1 => text![sets, " becomes one state"],
            _ => text!["Each of ", sets, " becomes one state"],
        };
        if let Some(dead) = partition.iter().find(|group| !is_kept(group)) {
            text.push(text![", and ", self.dfa.set(dead), " is left out, since it never leads to acceptance"]);
        }
        let with_dead = if self.minimal.dead().is_some() { " and the dead state" } else { "" };
        text![text, format!(". The minimal DFA has {}{with_dead}.", count(self.minimal.own_states(), "state"))]
    }

    pub fn minimal_panel(&self, is_shown: bool) -> Panel<'_> {
        let graph = with_nodes(self.minimal.graph(), move |state, node| {
            (node.hidden, node.related) = (!is_shown, self.ids(&self.groups[state.index()]));
        });
        Panel::new("diagram", "Minimal DFA", graph)
    }

    pub fn ids(&self, states: &[StateId]) -> Vec<Id> {
        states.iter().map(|&state| self.dfa.scope.state(state)).collect()
    }
}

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

    fn explain_check(&self, round: usize, group: &[StateId]) -> (Text, Vec<Id>) {
        let (dfa, parts) = (&self.min.dfa, self.parts(round, group));
        let mut highlights = self.min.ids(group);
        let (pair, before) = (parts.get(1).map(|second| (parts[0][0], second[0])), pi(round - 1));
        let split = pair.and_then(|(p, q)| self.min.rounds.separating_move(p, q));
        let Some(((p, q), (column, to_p, to_q))) = pair.zip(split) else {
            let lead = text!["Each symbol takes all of ", dfa.set(group), " into one group of ", before];
            return (text![lead, ", so they stay together."], highlights);
        };
        highlights.extend([dfa.scope.cell(p, column), dfa.scope.cell(q, column)]);
        let moves = text![dfa.state(p), " goes to ", dfa.state(to_p), " and ", dfa.state(q), " to ", dfa.state(to_q)];
        let reason = text!["On ", dfa.column(column), ", ", moves, ", which are in different groups of ", before];
        (text![reason, ": ", self.min.witness(p, q), ". Split the group into ", self.sets(&parts), "."], highlights)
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
            Row::new([pi(round), self.sets(&self.groups(round, done)), splits]).step(step)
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
        let (sentence, highlights) = match step {
            0 => (min.introduction(), Vec::new()),
            1 => {
                let groups = text![pi(0), " is ", self.sets(&self.groups(0, usize::MAX))];
                (text!["The empty string separates accepting states from the others, so ", groups, "."], Vec::new())
            }
            _ if is_done => (text!["No group splits any further. ", min.conclusion()], Vec::new()),
            _ => self.explain_check(round, &group),
        };
        let tinted = if is_done { round } else { round.saturating_sub(1) };
        let graph = with_nodes(min.dfa.graph().focus(group[0].index()), move |state, node| {
            node.style = if step == 0 { node.style } else { Style::Tint(min.rounds.group(tinted, state) as u8) };
        });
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
        Frame::new(sentence).row(pictures).row([partitions, table]).highlight(highlights)
    }
}
