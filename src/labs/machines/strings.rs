//! The input and the test strings, as symbols.

use crate::base::{Diagnostic, Offer, Source, chars};
use crate::labs::Job;
use crate::regular::run::split;
use crate::regular::{Alphabet, Words};

pub struct Strings {
    pub input: Option<Vec<u32>>,
    pub tests: Vec<Vec<u32>>,
}

impl Strings {
    /// With a warning where the input holds what the alphabet does not.
    pub fn read(job: &mut Job, alphabet: &Alphabet, words: &Words) -> Self {
        let input = job.input().map(|source| read_string(source.text, alphabet, words));
        let unknown = input.iter().flatten().find(|&&symbol| alphabet.column_of(symbol).is_none());
        if let Some((source, c)) = job.input().zip(unknown.and_then(|&symbol| char::from_u32(symbol))) {
            job.diagnostics.push(unknown_symbol_warning(source, c));
        }
        Self { input, tests: job.tests().map(|source| read_string(source.text, alphabet, words)).collect() }
    }
}

/// Each character is a symbol, unless the alphabet has words; then blanks and commas may stand between symbols.
pub fn read_string(text: &str, alphabet: &Alphabet, words: &Words) -> Vec<u32> {
    let is_known = |c: char| alphabet.column_of(c.into()).is_some();
    if let Ok(c) = text.parse::<char>()
        && (c == 'ε' || (matches!(c, 'ϵ' | 'λ' | 'Λ') && !is_known(c)))
    {
        return Vec::new();
    }
    if words.is_empty() {
        return text.chars().map(u32::from).collect();
    }
    split(text, words, |c| (c.is_whitespace() || c == ',') && !is_known(c), is_known)
}

fn unknown_symbol_warning(source: Source, c: char) -> Diagnostic {
    let at = source.text.find(c).unwrap_or(0);
    let message = format!("The input holds {}, which is not in the alphabet.", chars::describe(c));
    let warning = Diagnostic::warning(message).at(source.span(at..at + c.len_utf8()));
    match chars::ascii_look_alike(c) {
        Some(plain) => warning
            .offer(Offer::here(format!("Write {plain}")).set("input", source.text.replace(c, &plain.to_string()))),
        None if c == ',' || chars::is_padding(c) => {
            warning.offer(Offer::here("Remove it").set("input", source.text.replace(c, "")))
        }
        None => warning,
    }
}
