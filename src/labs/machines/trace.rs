//! The states that one machine passes through on a string.

use std::rc::Rc;

use super::motions::{follow_epsilons, mark, with_unmarked_targets};
use super::{NamedDfa, NamedNfa, with_nodes, words};
use crate::base::{Diagnostic, Limit, Lists};
use crate::regular::run::{Ending, Simulator, on_dfa};
use crate::regular::{StateId, Words};
use crate::report::{Frame, Graph, Id, Style, Table, Text, text};

const TRACE: Limit =
    Limit { max: 4_000_000, unit: "active states in a run that is shown", help: "Try a shorter string." };
/// The states that one step marks.
const MAX_MARKED: usize = 500;

pub enum Automaton {
    Nfa(Rc<NamedNfa>),
    Dfa(Rc<NamedDfa>),
}

pub struct Trace {
    pub title: &'static str,
    pub automaton: Automaton,
    /// The active states at the start, and after each symbol that could be read.
    pub sets: Lists<StateId>,
    ending: Ending,
}

impl Automaton {
    pub fn words(&self) -> &Words {
        match self {
            Automaton::Nfa(nfa) => &nfa.machine.words,
            Automaton::Dfa(dfa) => &dfa.words,
        }
    }

    fn is_accepting(&self, state: StateId) -> bool {
        match self {
            Automaton::Nfa(nfa) => nfa.machine.nfa.is_accepting(state),
            Automaton::Dfa(dfa) => dfa.dfa.is_accepting(state),
        }
    }

    fn state(&self, state: StateId) -> Text {
        match self {
            Automaton::Nfa(nfa) => nfa.state(state),
            Automaton::Dfa(dfa) => dfa.state(state),
        }
    }
}

impl Trace {
    pub fn new(title: &'static str, automaton: Automaton, symbols: &[u32]) -> Result<Self, Diagnostic> {
        let mut sets = Lists::default();
        let mut keep = |states: &[StateId]| {
            if sets.all().len() <= TRACE.max {
                sets.push(states.iter().copied());
            }
        };
        let ending = match &automaton {
            Automaton::Nfa(nfa) => Simulator::new(&nfa.machine.nfa).run(symbols, keep)?,
            Automaton::Dfa(dfa) => on_dfa(&dfa.dfa, symbols, |state| keep(&[state])),
        };
        TRACE.check(sets.all().len())?;
        Ok(Self { title, automaton, sets, ending })
    }

    /// The active states after `read` symbols, in order.
    fn states(&self, read: usize) -> Vec<StateId> {
        let mut states = if read < self.sets.len() { self.sets.get(read).to_vec() } else { Vec::new() };
        states.sort_unstable();
        states
    }

    pub fn active(&self, read: usize) -> Text {
        let is_nondeterministic = matches!(&self.automaton, Automaton::Nfa(nfa) if !nfa.is_deterministic());
        match &self.states(read)[..] {
            &[only] if !is_nondeterministic => self.automaton.state(only),
            states => words::set(states.iter().map(|&state| self.automaton.state(state))),
        }
    }

    /// Why these states are active after `read` symbols.
    pub fn reason(&self, read: usize, symbols: &[u32]) -> Text {
        let closing =
            if let Automaton::Nfa(nfa) = &self.automaton { Some(nfa).filter(|nfa| nfa.has_epsilons) } else { None };
        let Some(before) = read.checked_sub(1) else {
            return closing
                .map_or_else(|| "the start".into(), |nfa| text!["ε-closure(", nfa.set(&nfa.machine.nfa.starts), ")"]);
        };
        let symbol = words::symbol(self.automaton.words(), symbols[before]);
        match closing.map(|nfa| (nfa, nfa.machine.nfa.move_on(&self.states(before), symbols[before]))) {
            Some((nfa, moved)) if !moved.is_empty() => text![symbol, " leads to ", nfa.set(&moved), ", then ε-closure"],
            _ => text!["δ(", self.active(before), ", ", symbol, ") = ", self.active(read)],
        }
    }

    pub fn verdict(&self, symbols: &[u32]) -> Text {
        let end = text!["The input ends in ", self.active(symbols.len())];
        let accepting = self.states(symbols.len()).into_iter().find(|&state| self.automaton.is_accepting(state));
        match (self.ending, accepting) {
            (Ending::Stuck(index), _) => {
                let symbol = words::symbol(self.automaton.words(), symbols[index]);
                let stuck = text!["There is no move from ", self.active(index), " on ", symbol];
                text![stuck, ": ", Style::Bad.of("rejected"), "."]
            }
            (_, Some(state)) => {
                text![end, ", and ", self.automaton.state(state), " is final: ", Style::Good.of("accepted"), "."]
            }
            (_, None) => text![end, ", and in no final state: ", Style::Bad.of("rejected"), "."],
        }
    }

    /// At the end, the last states that were active are coloured by how the run ended.
    pub fn graph(&self, read: Option<usize>, is_done: bool) -> Graph<'_> {
        let mut graph = match &self.automaton {
            Automaton::Nfa(nfa) => nfa.graph(),
            Automaton::Dfa(dfa) => dfa.graph(),
        };
        let last = read.map_or_else(Vec::new, |read| self.states(read.min(self.sets.len() - 1)));
        graph.focus = last.last().map(|state| state.index()).or(graph.focus);
        with_nodes(graph, move |state, node| {
            if is_done && last.binary_search(&state).is_ok() {
                node.style = match self.ending {
                    Ending::Accepted if node.accepting => Style::Good,
                    Ending::Accepted => Style::Tint(0),
                    _ => Style::Bad,
                };
            }
        })
    }

    pub fn table(&self, read: usize) -> Table<'_> {
        let mut table = match &self.automaton {
            Automaton::Nfa(nfa) => nfa.table(),
            Automaton::Dfa(dfa) => dfa.table(),
        };
        table.focus = self.states(read.saturating_sub(1)).first().map(|state| (state.index(), 0));
        with_unmarked_targets(table)
    }

    /// The states before the last of `read` symbols, and that symbol.
    fn last_move(&self, read: usize, symbols: &[u32]) -> Option<(Vec<StateId>, u32)> {
        read.checked_sub(1).map(|index| (self.states(index), symbols[index]))
    }

    /// The edges that read the last of `read` symbols.
    pub fn edges_taken(&self, read: usize, symbols: &[u32]) -> Vec<Id> {
        let Some((before, symbol)) = self.last_move(read, symbols) else { return Vec::new() };
        match &self.automaton {
            Automaton::Nfa(nfa) => nfa.edge_ids(&before, Some(symbol)),
            Automaton::Dfa(named) => {
                let taken = before.first().copied().zip(named.dfa.alphabet.column_of(symbol));
                let taken = taken.filter(|&(state, column)| named.dfa.next(state, column).is_some());
                Vec::from_iter(taken.map(|(state, column)| named.scope.cell(state, column)))
            }
        }
    }

    pub fn follow_epsilons<'a>(
        &self,
        frame: Frame<'a>,
        read: usize,
        symbols: &[u32],
        panel: &'static str,
    ) -> Frame<'a> {
        let Automaton::Nfa(named) = &self.automaton else { return frame };
        let nfa = &named.machine.nfa;
        let moved = self.last_move(read, symbols).map(|(before, symbol)| nfa.move_on(&before, symbol));
        follow_epsilons(frame, named, moved.as_ref().unwrap_or(&nfa.starts), panel)
    }

    /// The states that read the symbol are the cause, with their edges and cells. The active states are the effect.
    pub fn mark<'a>(&self, frame: Frame<'a>, read: usize, symbols: &[u32]) -> Frame<'a> {
        let (states, (before, symbol)) = (self.states(read), self.last_move(read, symbols).unwrap_or_default());
        let (scope, alphabet, readers, epsilons) = match &self.automaton {
            Automaton::Nfa(nfa) => {
                let readers = if states.is_empty() { before } else { nfa.readers(&before, symbol) };
                (nfa.scope, &nfa.alphabet, readers, nfa.edge_ids(&states, None))
            }
            Automaton::Dfa(dfa) => (dfa.scope, &dfa.dfa.alphabet, before, Vec::new()),
        };
        let column = alphabet.column_of(symbol);
        let with_cell = |&state| [scope.state(state)].into_iter().chain(column.map(|it| scope.cell(state, it)));
        let mut causes: Vec<_> = readers.iter().take(MAX_MARKED).flat_map(with_cell).collect();
        if matches!(self.automaton, Automaton::Nfa(_)) {
            causes.extend(self.edges_taken(read, symbols));
        }
        mark(frame, causes, states.iter().take(MAX_MARKED).map(|&state| scope.state(state)).chain(epsilons).collect())
    }
}
