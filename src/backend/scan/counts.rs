//! Counts of a text's lines, words and characters, exactly as it was typed.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::{Source, chars};

#[derive(Debug, Default)]
pub struct Counts {
    pub lines: usize,
    /// Runs of characters between white space, as `wc` counts them.
    pub words: usize,
    pub characters: usize,
    pub vowels: usize,
    pub consonants: usize,
    pub digits: usize,
    /// Spaces and tabs.
    pub blanks: usize,
    /// The characters that end lines: two for each CRLF.
    pub line_ends: usize,
    pub others: usize,
}

impl Counts {
    pub fn of(text: &str) -> Counts {
        let mut counts =
            Counts { lines: line_count(text), words: text.split_whitespace().count(), ..Counts::default() };
        for c in text.chars() {
            counts.characters += 1;
            *match c.to_ascii_lowercase() {
                'a' | 'e' | 'i' | 'o' | 'u' => &mut counts.vowels,
                'a'..='z' => &mut counts.consonants,
                '0'..='9' => &mut counts.digits,
                _ if chars::is_line_end(c) => &mut counts.line_ends,
                _ if chars::is_blank(c) => &mut counts.blanks,
                _ => &mut counts.others,
            } += 1;
        }
        counts
    }
}

/// A last line counts even without its line end.
pub fn line_count(text: &str) -> usize {
    Source::new(text).lines().filter(|&(start, _)| start < text.len()).count()
}

/// The words without their punctuation: runs of letters, digits and `_`, with any apostrophes inside them.
fn bare_words(text: &str) -> impl Iterator<Item = &str> {
    const APOSTROPHES: [char; 2] = ['\'', '’'];
    // Accents, and the vowel signs of Indian scripts, belong to the letter before them.
    let is_mark = |c: char| matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{963}' | '\u{980}'..='\u{dff}');
    let runs = text.split(move |c: char| !(c.is_alphanumeric() || c == '_' || is_mark(c) || APOSTROPHES.contains(&c)));
    runs.map(|run| run.trim_matches(APOSTROPHES)).filter(|word| !word.is_empty())
}

/// The first of the longest words; empty if there are none.
pub fn longest_word(text: &str) -> &str {
    bare_words(text).min_by_key(|word| Reverse(word.chars().count())).unwrap_or("")
}

/// Each word with its count, the commonest first, and otherwise in order of first use. Case matters, as in C.
pub fn word_frequencies(text: &str) -> Vec<(&str, usize)> {
    let mut counts = IndexMap::<_, usize, FxBuildHasher>::default();
    bare_words(text).for_each(|word| *counts.entry(word).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
}
