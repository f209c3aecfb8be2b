//! Whether one word is a keyword, an identifier or a constant, and why or why not.

use super::{Class, Scan};
use crate::base::chars;
use crate::c::ast::ExprKind;
use crate::c::{is_keyword, literal};

/// A yes or a no, with its reason as a clause. Text from the word stands between backticks.
pub struct Answer {
    pub holds: bool,
    pub reason: String,
}

pub struct WordClassification {
    pub word: String,
    pub keyword: Answer,
    pub identifier: Answer,
    pub constant: Answer,
}

impl WordClassification {
    /// Judges a text that is one token, or that has no white space in it.
    pub fn of(text: &str, scan: &Scan) -> Option<WordClassification> {
        let word = match &scan.tokens[..] {
            [only] if only.class == Class::Preprocessor && only.text.contains([' ', '<', '"']) => return None,
            [only] => only.text.to_string(),
            [_, ..] if text.split_whitespace().nth(1).is_none() && !text.contains(';') => {
                scan.tokens.iter().map(|token| &*token.text).collect()
            }
            _ => return None,
        };
        let (keyword, identifier) = (keyword(&word), identifier(&word));
        Some(WordClassification { keyword, identifier, constant: constant(&word, scan), word })
    }

    /// The answer that matters most: the yes, or else the no to what the word looks like.
    pub fn main(&self) -> (&'static str, &Answer) {
        let all = self.answers();
        let digits = self.word.chars().filter(char::is_ascii_digit).count();
        let is_numeric = digits * 2 >= self.word.len() && !self.word.starts_with(char::is_alphabetic);
        let likeliest = all[if is_numeric || self.word.starts_with(['\'', '"']) { 2 } else { 1 }];
        all.into_iter().find(|(_, answer)| answer.holds).unwrap_or(likeliest)
    }

    pub fn answers(&self) -> [(&'static str, &Answer); 3] {
        [("a keyword", &self.keyword), ("an identifier", &self.identifier), ("a constant", &self.constant)]
    }
}

fn yes(reason: impl Into<String>) -> Answer {
    Answer { holds: true, reason: reason.into() }
}

fn no(reason: impl Into<String>) -> Answer {
    Answer { holds: false, reason: reason.into() }
}

fn keyword(word: &str) -> Answer {
    let lower = word.to_ascii_lowercase();
    match word {
        _ if is_keyword(word) => yes("it is one of the words that C reserves"),
        _ if is_keyword(&lower) => no(format!("case matters in C, and the keyword is `{lower}`")),
        "main" | "printf" | "scanf" => no("it is only the name of a function"),
        "include" | "define" => no("it means something only after `#`, to the preprocessor"),
        "bool" | "true" | "false" => no("in C17 it is a macro from `stdbool.h`"),
        _ => no("it is not one of the words that C reserves"),
    }
}

fn identifier(word: &str) -> Answer {
    let invalid = word.chars().find(|&c| !c.is_alphanumeric() && c != '_');
    match invalid {
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
            no("it starts with a digit, and not with a letter or `_`")
        }
        Some(c) => no(format!("it has {}, and a name has only letters, digits and `_`", chars::describe(c))),
        None if is_keyword(word) => no("a keyword cannot be used as a name"),
        None if word.is_ascii() => yes("it starts with a letter or `_`, and has only letters, digits and `_`"),
        None => yes("it has only letters, digits and `_`, though older compilers take only English letters"),
    }
}

fn constant(word: &str, scan: &Scan) -> Answer {
    let starts_number = word.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit());
    match &scan.tokens[..] {
        [sign, number] if matches!(&*sign.text, "+" | "-") && number.class == Class::Constant => {
            no(format!("it is two tokens, the operator `{}` and the constant `{}`", sign.text, number.text))
        }
        [only] if only.class == Class::String => no("it is a string, which is a class of its own"),
        [only] if only.class == Class::Constant && !starts_number => match literal::bytes(word).as_deref() {
            Ok([byte]) => yes(format!("it is a character constant, with the code {byte}")),
            _ => yes("it is a character constant of several bytes, whose value depends on the compiler"),
        },
        [_] if starts_number => number(word),
        [_] if word.starts_with('\'') => no("a character constant is one character or escape between two `'`"),
        [first, next, ..] if first.class == Class::Constant => {
            no(format!("the constant `{}` ends before `{}`", first.text, next.text))
        }
        _ => no("it starts with neither a digit nor `'`"),
    }
}

fn number(word: &str) -> Answer {
    match literal::number(word) {
        Ok(ExprKind::Integer(value, _)) => yes(match word.as_bytes() {
            [b'0', b'x' | b'X', ..] => format!("it is a hexadecimal integer, with the value {value}"),
            [b'0', b'b' | b'B', ..] => format!("it is a binary integer, with the value {value}"),
            [b'0', b'0'..=b'7', ..] => format!("it is an octal integer, with the value {value}"),
            _ => "it is a decimal integer".to_owned(),
        }),
        Ok(_) => yes("it is a floating constant"),
        Err(sentence) => no(sentence.split_once(": ").map_or("", |(_, reason)| reason).trim_end_matches('.')),
    }
}
