//! The order of work in building the collection: each goto, and then the closure of the state if it is new.
//!
//! The automaton's numbering tells all of this, so no step is stored, though there can be half a million.

use rustc_hash::FxHashSet;

use crate::grammar::model::{Grammar, Symbol};
use crate::labs::lr::Machine;
use crate::parsing::lr::{Item, StateId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Start,
    /// Adds the rules of the `round`th nonterminal, from 0, to the closure.
    Close {
        state: StateId,
        round: usize,
    },
    Goto {
        from: StateId,
        symbol: Symbol,
        to: StateId,
    },
}

pub struct Stages {
    /// For each state: how many nonterminals its closure takes in.
    rounds: Vec<usize>,
    /// For each state: the step that makes its kernel.
    pub created_at: Vec<usize>,
    /// For each state: the step of its first goto. One more entry holds the step after the last.
    pub first_goto: Vec<usize>,
}

/// The items of a closure, in runs that each have one head.
pub fn rounds<'a>(grammar: &'a Grammar, closure: &'a [Item]) -> impl Iterator<Item = &'a [Item]> {
    closure.chunk_by(|a, b| grammar.rule(a.rule).head == grammar.rule(b.rule).head)
}

impl Stages {
    pub fn new(machine: &Machine) -> Self {
        let (grammar, automaton) = (&machine.grammar, machine.automaton());
        let count = |state| rounds(grammar, &automaton.items(grammar, state)[automaton.kernel(state).len()..]).count();
        let rounds: Vec<usize> = automaton.states().map(count).collect();
        let mut this = Self { created_at: vec![0; rounds.len()], first_goto: vec![1 + rounds[0]], rounds };
        for state in automaton.states() {
            let (first_goto, stages) = (this.first_goto[state.index()], this.from(machine, state));
            for (step, stage) in (first_goto..).zip(&stages) {
                if let Stage::Goto { to, .. } = *stage
                    && automaton.parent(to) == Some(state)
                {
                    this.created_at[to.index()] = step;
                }
            }
            this.first_goto.push(first_goto + stages.len());
        }
        this
    }

    pub fn len(&self) -> usize {
        self.first_goto[self.first_goto.len() - 1] - 1
    }

    /// The stages that begin with the gotos of `from`, in the order in which their symbols stand after a dot.
    pub fn from(&self, machine: &Machine, from: StateId) -> Vec<Stage> {
        let (grammar, automaton) = (&machine.grammar, machine.automaton());
        let mut seen = FxHashSet::default();
        let mut stages = Vec::new();
        for symbol in automaton.items(grammar, from).into_iter().filter_map(|item| item.next(grammar)) {
            if let Some(to) = automaton.goto(from, symbol).filter(|_| seen.insert(symbol)) {
                stages.push(Stage::Goto { from, symbol, to });
                if automaton.parent(to) == Some(from) {
                    stages.extend((0..self.rounds[to.index()]).map(|round| Stage::Close { state: to, round }));
                }
            }
        }
        stages
    }

    /// The state whose gotos are being made at `step`, and its stages up to and with that step.
    pub fn up_to_step(&self, machine: &Machine, step: usize) -> (StateId, Vec<Stage>) {
        let Some(index) = self.first_goto.partition_point(|&first_goto| first_goto <= step).checked_sub(1) else {
            let close = |round| Stage::Close { state: StateId::START, round };
            return (StateId::START, vec![step.checked_sub(1).map_or(Stage::Start, close)]);
        };
        let mut stages = self.from(machine, StateId::new(index));
        stages.truncate(step - self.first_goto[index] + 1);
        (StateId::new(index), stages)
    }
}
