//! One DFA for all the patterns, on bytes (Dragon Book, section 3.8).
//!
//! An accepting state is tagged with every rule that it accepts, so the least tag is the rule that wins there.

use super::file::{Action, File};
use crate::base::{Diagnostic, Source};
use crate::regular::minimize::minimize;
use crate::regular::regex::scanner::Pattern;
use crate::regular::subset::{Subsets, determinize_from};
use crate::regular::{Class, Dfa, Nfa, StateId, Tag, thompson};

/// Where a match begins.
#[derive(Clone, Copy, Debug, Default)]
pub struct Start {
    pub condition: usize,
    pub at_line_start: bool,
}

impl Start {
    /// Its place among a DFA's starts.
    pub fn index(self) -> usize {
        2 * self.condition + usize::from(self.at_line_start)
    }
}

/// How much of a match of `r/s` is the `r`.
#[derive(Clone, Copy)]
enum HeadLength {
    All,
    First(usize),
    AllBut(usize),
    /// Up to the last state in which `r` could have ended.
    ToMark,
}

#[derive(Clone, Copy)]
struct StateInfo {
    winner: Option<u32>,
    /// No edge leaves it, so the scanner need not wait for another byte.
    is_last: bool,
}

pub struct Automaton {
    nfa: Nfa,
    subsets: Subsets,
    columns: [u8; 256],
    states: Vec<StateInfo>,
    /// For each rule, the default one included.
    heads: Vec<HeadLength>,
    /// For each rule: the NFA states before it belong to earlier rules.
    first_states: Vec<usize>,
}

/// A match under way. It can stop at the end of the buffer and go on when there is more.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scan {
    state: StateId,
    /// The bytes that the DFA has taken.
    pub taken: usize,
    /// The longest match so far, and the earliest rule for it.
    pub length: usize,
    pub rule: usize,
}

/// How far one rule got in a match.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub rule: usize,
    /// Its longest match.
    pub length: Option<usize>,
    /// The bytes that it took before it could go no further.
    pub reach: usize,
}

impl Automaton {
    pub(super) fn new(file: &File) -> Result<Self, Diagnostic> {
        let mut nfa = Nfa::default();
        let (mut heads, mut first_states) = (Vec::new(), Vec::new());
        let mut starts = vec![Vec::new(); 2 * file.conditions.len()];
        let mut shares_action = false;
        for (index, rule) in file.rules.iter().enumerate() {
            first_states.push(nfa.len());
            heads.push(rule.pattern.as_ref().map_or(HeadLength::All, |pattern| head_of(pattern, shares_action)));
            shares_action = rule.action == Action::Next;
            let Some(pattern) = &rule.pattern else { continue };
            let mark = mark(file.default_rule() + 1, index);
            let start = add_pattern(&mut nfa, pattern, Tag(index as u32), mark).map_err(|error| error.at(rule.span))?;
            for condition in (0..file.conditions.len()).filter(|&condition| file.is_active(rule, condition)) {
                starts[Start { condition, at_line_start: true }.index()].push(start);
                if !pattern.line_start {
                    starts[Start { condition, at_line_start: false }.index()].push(start);
                }
            }
        }
        first_states.push(nfa.len());
        heads.push(HeadLength::All);
        let (start, end) = (nfa.add_state(), nfa.add_state());
        nfa.add_edge(start, &Class::all_bytes(), end);
        nfa.accept(end, Tag(file.default_rule() as u32));
        starts.iter_mut().for_each(|set| set.push(start));

        let first_rule = file.rules.first().map(|rule| rule.span).unwrap_or_default();
        let subsets = determinize_from(&nfa, &starts).map_err(|refusal| refusal.at(first_rule))?;
        let dfa = &subsets.dfa;
        let columns = std::array::from_fn(|byte| dfa.alphabet.column_of(byte as u32).unwrap_or(0) as u8);
        let info = |state| StateInfo {
            winner: dfa.tags(state).first().map(|tag| tag.0).filter(|&rule| (rule as usize) < heads.len()),
            is_last: dfa.edges(state).next().is_none(),
        };
        let states = dfa.states().map(info).collect();
        Ok(Self { nfa, subsets, columns, states, heads, first_states })
    }

    /// The smallest DFA that picks the same winners. Each state is tagged with its winner, if it has one.
    pub fn minimal(&self) -> Dfa {
        let mut winners = Nfa::default();
        winners.add_states(self.states.len());
        for (state, info) in self.dfa().states().zip(&self.states) {
            self.dfa()
                .edges(state)
                .for_each(|(column, to)| winners.add_edge(state, self.dfa().alphabet.class(column), to));
            info.winner.into_iter().for_each(|rule| winners.accept(state, Tag(rule)));
        }
        let starts: Vec<_> = self.dfa().starts.iter().map(|&start| vec![start]).collect();
        minimize(determinize_from(&winners, &starts).as_ref().map_or(self.dfa(), |subsets| &subsets.dfa)).dfa
    }

    fn dfa(&self) -> &Dfa {
        &self.subsets.dfa
    }

    #[inline]
    pub(super) fn begin(&self, start: Start) -> Scan {
        Scan { state: self.dfa().starts[start.index()], ..Scan::default() }
    }

    /// Runs on through `text`, which starts where the match does. Tells whether the match is settled.
    #[inline]
    pub(super) fn advance(&self, scan: &mut Scan, text: &[u8]) -> bool {
        for &byte in text.get(scan.taken..).unwrap_or_default() {
            let Some(next) = self.next(scan.state, byte) else { return true };
            let info = self.states[next.index()];
            scan.state = next;
            scan.taken += 1;
            if let Some(rule) = info.winner {
                (scan.length, scan.rule) = (scan.taken, rule as usize);
            }
            if info.is_last {
                return true;
            }
        }
        false
    }

    /// Whether the scan stopped because its state has no edges, and so without a look at the next byte.
    pub(super) fn is_last(&self, scan: Scan) -> bool {
        self.states[scan.state.index()].is_last
    }

    #[inline]
    fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        self.dfa().next(state, usize::from(self.columns[usize::from(byte)]))
    }

    /// The state after each byte of `text`, as far as the DFA goes.
    pub(super) fn path<'a>(&'a self, start: Start, text: &'a [u8]) -> impl Iterator<Item = StateId> + 'a {
        text.iter().scan(self.begin(start).state, |state, &byte| {
            *state = self.next(*state, byte)?;
            Some(*state)
        })
    }

    /// The rules that match on reaching `state`, earliest first.
    pub(super) fn accepted(&self, state: StateId) -> impl Iterator<Item = usize> + '_ {
        self.dfa().tags(state).iter().map(|tag| tag.0 as usize).take_while(|&rule| rule < self.heads.len())
    }

    #[inline]
    pub(super) fn has_trailing_context(&self, rule: usize) -> bool {
        !matches!(self.heads[rule], HeadLength::All)
    }

    /// The length of `matched` without the rule's trailing context.
    pub(super) fn head_length(&self, rule: usize, start: Start, matched: &[u8]) -> usize {
        match self.heads[rule] {
            HeadLength::All => matched.len(),
            HeadLength::First(length) => length.min(matched.len()),
            HeadLength::AllBut(length) => matched.len().saturating_sub(length),
            HeadLength::ToMark => {
                let mark = mark(self.heads.len(), rule);
                let marked =
                    self.path(start, matched).zip(1..).filter(|&(state, _)| self.dfa().tags(state).contains(&mark));
                marked.last().map_or(0, |(_, length)| length)
            }
        }
    }

    /// The rules that took at least the first byte of `text`, in order.
    pub fn candidates(&self, start: Start, text: &[u8]) -> Vec<Candidate> {
        let mut last_visits = std::collections::BTreeMap::new();
        last_visits.extend(self.path(start, text).zip(1..));
        let mut candidates: Vec<_> =
            (0..self.heads.len()).map(|rule| Candidate { rule, length: None, reach: 0 }).collect();
        for (state, length) in last_visits {
            for member in self.subsets.members(&self.nfa, state) {
                let candidate =
                    &mut candidates[self.first_states.partition_point(|&first| first <= member.index()) - 1];
                candidate.reach = candidate.reach.max(length);
            }
            for rule in self.accepted(state) {
                candidates[rule].length = candidates[rule].length.max(Some(length));
            }
        }
        candidates.retain(|candidate| candidate.reach > 0);
        candidates
    }

    /// A warning for each rule that wins in no state, which names a rule that beats it.
    pub(super) fn warn_of_unused_rules(&self, file: &File, source: Source) -> Vec<Diagnostic> {
        const MAX_WARNINGS: usize = 50;
        let mut wins = vec![false; self.heads.len()];
        let mut beaten_by = vec![None; self.heads.len()];
        let mut is_entered = vec![false; self.dfa().len()];
        self.dfa().states().flat_map(|state| self.dfa().edges(state)).for_each(|(_, to)| is_entered[to.index()] = true);
        for state in self.dfa().states().filter(|state| is_entered[state.index()]) {
            let mut rules = self.accepted(state);
            let Some(winner) = rules.next() else { continue };
            wins[winner] = true;
            rules.for_each(|loser| beaten_by[loser] = Some(winner));
        }
        let unused = file.rules.iter().enumerate().filter(|&(index, rule)| rule.pattern.is_some() && !wins[index]);
        let warning = |(index, rule): (usize, &super::Rule)| {
            let cause = match beaten_by[index].map(|winner| source.slice(file.rules[winner].span)) {
                Some(winner) => format!(
                    "whatever it matches, an earlier rule such as `{winner}` matches too, and the earlier rule wins a tie. Move it above that rule."
                ),
                None => "its pattern fits no text. Change it or remove it.".to_owned(),
            };
            Diagnostic::warning(format!("The rule `{}` can never match: {cause}", source.slice(rule.span)))
                .at(rule.span)
        };
        unused.take(MAX_WARNINGS).map(warning).collect()
    }
}

/// The tag of the state between the `r` and the `s` of `r/s`. It is greater than that of any rule.
fn mark(rules: usize, rule: usize) -> Tag {
    Tag((rules + rule) as u32)
}

/// Flex uses a fixed length where it can, except in a rule whose action is shared with the rule before.
fn head_of(pattern: &Pattern, shares_action: bool) -> HeadLength {
    let Some(trailing) = &pattern.trailing else { return HeadLength::All };
    match (pattern.regex.fixed_length(), trailing.fixed_length()) {
        _ if shares_action => HeadLength::ToMark,
        (Some(length), _) => HeadLength::First(length),
        (_, Some(length)) => HeadLength::AllBut(length),
        (None, None) => HeadLength::ToMark,
    }
}

fn add_pattern(nfa: &mut Nfa, pattern: &Pattern, tag: Tag, mark: Tag) -> Result<StateId, Diagnostic> {
    let head = thompson::add(nfa, &pattern.regex)?;
    let Some(trailing) = &pattern.trailing else {
        nfa.accept(head.end, tag);
        return Ok(head.start);
    };
    let tail = thompson::add(nfa, trailing)?;
    nfa.add_epsilon(head.end, tail.start);
    nfa.accept(head.end, mark);
    nfa.accept(tail.end, tag);
    Ok(head.start)
}
