//! The first sentences of a language: the shortest, and among equals in alphabetical order.
//!
//! The first k strings of X Y are made of the first k of X and the first k of Y. So each nonterminal keeps only its
//! first k, and the rules are applied until no list changes.

use std::collections::VecDeque;

use crate::base::{Budget, Limit};
use crate::grammar::analysis::occurrences;
use crate::grammar::model::{Grammar, RuleId, Symbol};

/// Longer sentences are not looked for.
pub const LONGEST: usize = 200;
const COPIES: Limit = Limit { max: 30_000_000, unit: "symbols copied in one search", help: "Try a smaller grammar." };

pub struct Sentences {
    pub first: Vec<Vec<Symbol>>,
    /// The language has no others.
    pub is_all: bool,
}

/// A string of terminals, each as its place in alphabetical order.
type Word = Vec<u32>;

/// Up to `wanted` sentences; fewer for a grammar so large that finding them would take too long.
pub fn shortest(grammar: &Grammar, wanted: usize) -> Sentences {
    let mut alphabet: Vec<_> = grammar.terminals().collect();
    alphabet.sort_by(|&a, &b| grammar.name(a).cmp(grammar.name(b)));
    let found = [wanted, wanted / 4, 1].into_iter().find_map(|max| {
        let lists = vec![Vec::new(); grammar.symbol_count()];
        let mut search = Search { max, lists, budget: Budget::new(&COPIES), skipped_long: false };
        let words = search.run(grammar, &alphabet)?;
        Some((words.len() < max && !search.skipped_long, words))
    });
    let (is_all, words) = found.unwrap_or_default();
    let first = words.iter().map(|word| word.iter().map(|&at| alphabet[at as usize]).collect()).collect();
    Sentences { first, is_all }
}

struct Search {
    max: usize,
    lists: Vec<Vec<Word>>,
    budget: Budget,
    skipped_long: bool,
}

impl Search {
    fn run(&mut self, grammar: &Grammar, alphabet: &[Symbol]) -> Option<Vec<Word>> {
        alphabet.iter().zip(0..).for_each(|(terminal, at)| self.lists[terminal.index()] = vec![vec![at]]);
        let occurrences = occurrences(grammar);
        let mut worklist: VecDeque<RuleId> = (1..grammar.rule_count()).rev().map(RuleId::new).collect();
        let mut is_queued = vec![true; grammar.rule_count()];
        while let Some(id) = worklist.pop_front() {
            is_queued[id.index()] = false;
            let rule = grammar.rule(id);
            if self.apply(rule.head, &rule.body)? {
                let users = occurrences.get(rule.head.index()).iter().map(|&(user, _)| user);
                worklist.extend(users.filter(|user| !std::mem::replace(&mut is_queued[user.index()], true)));
            }
        }
        Some(self.lists.swap_remove(grammar.start().index()))
    }

    /// Adds the body's strings to the head's list, and says whether that changed it.
    fn apply(&mut self, head: Symbol, body: &[Symbol]) -> Option<bool> {
        let old = &self.lists[head.index()];
        let bound = old.get(self.max - 1).map_or(LONGEST, Vec::len);
        let mut words = vec![Word::new()];
        for symbol in body {
            let mut longer = Vec::new();
            for (rank, left) in words.iter().enumerate() {
                for right in self.lists[symbol.index()].iter().take(self.max - rank) {
                    self.skipped_long |= left.len() + right.len() > LONGEST;
                    if left.len() + right.len() > bound {
                        break;
                    }
                    self.budget.spend(8 + left.len() + right.len()).ok()?;
                    longer.push([&left[..], right].concat());
                }
            }
            words = first_of(longer, self.max);
            self.budget.spend(1).ok()?;
        }
        _ = self.budget.spend(old.iter().map(|word| 8 + word.len()).sum());
        words.extend_from_slice(old);
        let new = first_of(words, self.max);
        let has_changed = new != *old;
        self.lists[head.index()] = new;
        Some(has_changed)
    }
}

fn first_of(mut words: Vec<Word>, max: usize) -> Vec<Word> {
    words.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    words.dedup();
    words.truncate(max);
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parsing::earley::tests::language;

    #[test]
    fn they_are_the_first_that_brute_force_finds() {
        for grammar in Grammar::samples(3).take(200) {
            let mut wanted = Vec::from_iter(language(&grammar, 5));
            wanted.sort_by_key(|sentence| (sentence.len(), grammar.spell(sentence)));
            wanted.truncate(10);
            let Sentences { mut first, is_all } = shortest(&grammar, 10);
            assert_eq!(is_all, first.len() < 10);
            first.retain(|sentence| sentence.len() <= 5);
            assert_eq!(first, wanted);
        }
    }
}
