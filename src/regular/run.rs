//! Runs a string on a DFA (Dragon Book, Algorithm 3.18) or an NFA (Algorithm 3.22).

use super::{ClosureBuilder, Dfa, Nfa, StateId, Words};
use crate::base::{Budget, Diagnostic, Limit};

const WORK: Limit = Limit { max: 60_000_000, unit: "visits to NFA states in a run", help: "Try shorter strings." };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Accepted,
    /// The whole string was read, and no state reached is accepting.
    NotFinal,
    /// There was no move on the symbol with this index.
    Stuck(usize),
}

/// Calls `visit` with the start state, and with the state after each symbol.
pub fn on_dfa(dfa: &Dfa, symbols: &[u32], mut visit: impl FnMut(StateId)) -> Ending {
    let mut state = StateId(0);
    visit(state);
    for (index, &symbol) in symbols.iter().enumerate() {
        let Some(next) = dfa.alphabet.column_of(symbol).and_then(|column| dfa.next(state, column)) else {
            return Ending::Stuck(index);
        };
        state = next;
        visit(state);
    }
    if dfa.is_accepting(state) { Ending::Accepted } else { Ending::NotFinal }
}

/// Runs strings on an NFA. They share one limit on the work done.
pub struct Simulator<'a> {
    nfa: &'a Nfa,
    closures: ClosureBuilder<'a>,
    budget: Budget,
}

impl<'a> Simulator<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, closures: ClosureBuilder::new(nfa), budget: Budget::new(&WORK) }
    }

    /// Calls `visit` with the states that are active at the start, and after each symbol.
    pub fn run(&mut self, symbols: &[u32], mut visit: impl FnMut(&[StateId])) -> Result<Ending, Diagnostic> {
        self.budget.spend(self.closures.take_visits())?;
        let mut active = self.closures.close(self.nfa.starts.iter().copied()).to_vec();
        visit(&active);
        for (index, &symbol) in symbols.iter().enumerate() {
            let edges: usize = active.iter().map(|&state| self.nfa.edges(state).len()).sum();
            self.budget.spend(edges + self.closures.take_visits())?;
            let next = self.closures.close(self.nfa.edges_on(&active, symbol).map(|(_, to)| to));
            if next.is_empty() {
                return Ok(Ending::Stuck(index));
            }
            next.clone_into(&mut active);
            visit(&active);
        }
        Ok(if active.iter().any(|&state| self.nfa.is_accepting(state)) { Ending::Accepted } else { Ending::NotFinal })
    }
}

/// Cuts a text into words and characters: the longest first, of those after which the rest can be cut too.
pub fn split(text: &str, words: &Words, is_gap: impl Fn(char) -> bool, is_symbol: impl Fn(char) -> bool) -> Vec<u32> {
    let mut symbols = Vec::new();
    for piece in text.split(is_gap).filter(|piece| !piece.is_empty()) {
        match words.symbol(piece) {
            Some(symbol) => symbols.push(symbol),
            None => symbols.extend(split_piece(piece, words, &is_symbol)),
        }
    }
    symbols
}

fn split_piece(text: &str, words: &Words, is_symbol: impl Fn(char) -> bool) -> Vec<u32> {
    let words_at = |at: usize| {
        words.lengths().iter().filter_map(move |&length| {
            let word = words.symbol(text.get(at..at + length)?).filter(|&symbol| words.word(symbol).is_some())?;
            Some((word, at + length))
        })
    };
    let mut can_finish = vec![true; text.len() + 1];
    for (at, c) in text.char_indices().rev() {
        can_finish[at] =
            (is_symbol(c) && can_finish[at + c.len_utf8()]) || words_at(at).any(|(_, end)| can_finish[end]);
    }
    let (mut symbols, mut at) = (Vec::new(), 0);
    while let Some(c) = text[at..].chars().next() {
        let word = words_at(at).find(|&(_, end)| can_finish[end] || !can_finish[at]);
        let (symbol, end) = word.unwrap_or((c.into(), at + c.len_utf8()));
        symbols.push(symbol);
        at = end;
    }
    symbols
}
