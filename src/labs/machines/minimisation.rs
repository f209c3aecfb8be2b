//! What both ways of minimising work from, and what they come to.

use std::rc::Rc;

use super::motions::{along, gather};
use super::{NamedDfa, Pipeline, with_nodes, words};
use crate::base::{Diagnostic, count};
use crate::regular::StateId;
use crate::regular::rounds::Rounds;
use crate::report::{Frame, Id, Panel, Text, text};

pub(super) struct Minimisation {
    pub rounds: Rounds,
    /// With its dead state.
    pub dfa: NamedDfa,
    pub minimal: Rc<NamedDfa>,
    /// For each state of the minimal DFA, the states that it merges.
    pub groups: Vec<Vec<StateId>>,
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

    /// The states of each group slide together into their state of the minimal DFA, and then its edges are drawn.
    pub fn merge<'a>(&self, frame: Frame<'a>) -> Frame<'a> {
        let (dfa, scope) = (&self.minimal.dfa, self.minimal.scope);
        let groups = |merges| dfa.states().zip(&self.groups).filter(move |(_, group)| (group.len() > 1) == merges);
        // A beat has room for only a few motions, so the groups that merge go first.
        let sliding = (groups(true).chain(groups(false)))
            .flat_map(|(state, group)| gather(self.ids(group), "dfa", scope.state(state).within("diagram")));
        let edges = dfa.states().flat_map(|from| dfa.edges(from).map(move |(column, _)| scope.cell(from, column)));
        frame.animate(sliding).animate(along(edges, "diagram"))
    }

    pub fn ids(&self, states: &[StateId]) -> Vec<Id> {
        states.iter().map(|&state| self.dfa.scope.state(state)).collect()
    }
}
