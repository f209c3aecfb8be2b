//! All the sentences of a grammar, one length after another.

use crate::base::{Budget, Limit};
use crate::grammar::model::{Grammar, Rule};

/// The longest sentence that fits a [`Word`].
pub const LONGEST: usize = 16;
pub const MAX_TERMINALS: usize = 256;
const WORK: Limit = Limit { max: 4_000_000, unit: "strings made in comparing grammars", help: "Try a simpler one." };

/// A string of terminals, a byte for each, the first most significant. Words of one length sort as strings do.
pub type Word = u128;

pub fn letters(word: Word, length: usize) -> Vec<usize> {
    (0..length).rev().map(|at| usize::from((word >> (8 * at)) as u8)).collect()
}

/// Sorted words, by their length.
type Words = Vec<Vec<Word>>;

pub struct SentenceGenerator<'a> {
    grammar: &'a Grammar,
    /// Each terminal's byte.
    letters: Vec<u8>,
    /// What each symbol derives.
    of_symbol: Vec<Words>,
    /// What the first n symbols of each rule's body derive, for each n from 0.
    of_prefix: Vec<Vec<Words>>,
    budget: Budget,
}

impl<'a> SentenceGenerator<'a> {
    pub fn new(grammar: &'a Grammar, letters: Vec<u8>) -> Self {
        let of_prefix = grammar.rules().map(|(_, rule)| vec![Words::new(); rule.body.len() + 1]).collect();
        Self {
            grammar,
            letters,
            of_symbol: vec![Words::new(); grammar.symbol_count()],
            of_prefix,
            budget: Budget::new(&WORK),
        }
    }

    /// The sentences of the next length, beginning with 0. None once that is too much work.
    pub fn next_length(&mut self) -> Option<&[Word]> {
        let length = Some(self.of_symbol[0].len()).filter(|&length| length <= LONGEST)?;
        self.of_symbol.iter_mut().chain(self.of_prefix.iter_mut().flatten()).for_each(|words| words.push(Vec::new()));
        match length {
            0 => self.of_prefix.iter_mut().for_each(|prefixes| prefixes[0][0].push(0)),
            1 => self.of_symbol.iter_mut().zip(&self.letters).for_each(|(words, &letter)| words[1].push(letter.into())),
            _ => {}
        }
        // A rule can use words of the very length that it makes, through ε-rules and unit rules.
        let (grammar, mut is_growing) = (self.grammar, true);
        while std::mem::take(&mut is_growing) {
            for (index, (_, rule)) in grammar.rules().enumerate().collect::<Vec<_>>().into_iter().rev() {
                is_growing |= self.apply(index, rule, length)?;
            }
        }
        Some(&self.of_symbol[grammar.start().index()][length])
    }

    /// Says whether the rule's head gained a word.
    fn apply(&mut self, index: usize, rule: &Rule, length: usize) -> Option<bool> {
        for (place, symbol) in rule.body.iter().enumerate() {
            let mut words = Vec::new();
            for (last, ends) in self.of_symbol[symbol.index()].iter().enumerate() {
                let beginnings = &self.of_prefix[index][place][length - last];
                self.budget.spend(beginnings.len().saturating_mul(ends.len()).saturating_add(1)).ok()?;
                let joined =
                    |&beginning: &Word| ends.iter().map(move |end| beginning.unbounded_shl(8 * last as u32) | end);
                words.extend(beginnings.iter().flat_map(joined));
            }
            self.of_prefix[index][place + 1][length] = distinct(words);
        }
        let known = &mut self.of_symbol[rule.head.index()][length];
        let before = known.len();
        self.budget.spend(1 + before / 4).ok()?;
        *known = distinct([&known[..], &self.of_prefix[index][rule.body.len()][length]].concat());
        Some(known.len() > before)
    }
}

fn distinct(mut words: Vec<Word>) -> Vec<Word> {
    // A stable sort merges runs that are in order already.
    words.sort();
    words.dedup();
    words
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parsing::earley::tests::language;

    #[test]
    fn the_sentences_are_those_that_brute_force_finds() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..150 {
            let grammar = Grammar::random(&mut random);
            let mut lengths =
                SentenceGenerator::new(&grammar, grammar.terminals().map(|it| it.index() as u8).collect());
            let all = language(&grammar, 4);
            for length in 0..=4 {
                let of_length = all.iter().filter(|sentence| sentence.len() == length);
                let mut wanted: Vec<Vec<usize>> =
                    of_length.map(|it| it.iter().map(|it| it.index()).collect()).collect();
                wanted.sort();
                assert_eq!(
                    lengths.next_length().unwrap().iter().map(|&word| letters(word, length)).collect::<Vec<_>>(),
                    wanted
                );
            }
        }
    }
}
