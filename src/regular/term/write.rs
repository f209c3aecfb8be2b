//! Writes a term so that the `regex` lab reads it back.

use super::{Term, TermId, Terms};
use crate::regular::regex::{Syntax, lex_symbol, textbook_symbols};
use crate::regular::{Class, Words};

/// With this many single characters among its alternatives, a union is written as a class.
const CLASS_FROM: usize = 4;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Union,
    Concat,
    Postfix,
    Atom,
}

type Written = (String, Precedence);

impl Terms {
    /// In Lex syntax, with `+` and `?`; or else in textbook syntax, with `+` for union. A word is spelled out.
    pub fn write(&self, id: TermId, words: &Words, syntax: Syntax) -> String {
        Writer { terms: self, words, is_lex: syntax == Syntax::Lex }.term(id).0
    }

    /// As it stands in a concatenation, or under a star if `starred`.
    pub fn write_factor(&self, id: TermId, words: &Words, syntax: Syntax, starred: bool) -> String {
        let written = Writer { terms: self, words, is_lex: syntax == Syntax::Lex }.term(id);
        if starred { postfix(written, '*').0 } else { bracketed(written, Precedence::Concat) }
    }
}

struct Writer<'a> {
    terms: &'a Terms,
    words: &'a Words,
    is_lex: bool,
}

impl Writer<'_> {
    fn term(&self, id: TermId) -> Written {
        match self.terms.get(id) {
            Term::Epsilon => ("ε".to_owned(), Precedence::Atom),
            Term::Symbol(class) => match self.word(class) {
                Some(word) => {
                    let letters: String = word.chars().map(|c| lex_symbol(&Class::single(c.into()))).collect();
                    (format!("({letters})"), Precedence::Atom)
                }
                None if self.is_lex => (lex_symbol(class), Precedence::Atom),
                None => {
                    let symbols = textbook_symbols(class).into_iter().map(|symbol| (symbol, Precedence::Atom));
                    joined(symbols.collect(), " + ", Precedence::Union)
                }
            },
            Term::Star(body) => postfix(self.term(*body), '*'),
            Term::Concat(factors) => self.sequence(factors),
            Term::Union(alternatives) => match &alternatives[..] {
                [Terms::EPSILON, others @ ..] if self.is_lex => postfix(self.union(others), '?'),
                all => self.union(all),
            },
        }
    }

    fn word(&self, class: &Class) -> Option<&str> {
        self.words.word(class.only()?)
    }

    fn union(&self, alternatives: &[TermId]) -> Written {
        let characters = |id: &TermId| match self.terms.get(*id) {
            Term::Symbol(class) if self.is_lex && self.word(class).is_none() => Some(class),
            _ => None,
        };
        let class = Class::of(alternatives.iter().filter_map(characters).flat_map(Class::ranges).copied());
        let as_class = class.size() >= CLASS_FROM;
        let others = alternatives.iter().filter(|id| !as_class || characters(id).is_none()).map(|&id| self.term(id));
        let mut parts: Vec<_> =
            as_class.then(|| (lex_symbol(&class), Precedence::Atom)).into_iter().chain(others).collect();
        parts.sort_by_cached_key(|(text, _)| (text.chars().count(), text != "ε", text.clone()));
        joined(parts, if self.is_lex { "|" } else { " + " }, Precedence::Union)
    }

    /// In Lex syntax, `rr*` and `r*r` become `r+`.
    fn sequence(&self, factors: &[TermId]) -> Written {
        let mut parts = Vec::new();
        // How many of the last parts are each one factor, written as it stands.
        let (mut index, mut plain) = (0, 0);
        while let Some(&factor) = factors.get(index) {
            let body = self.terms.starred(factor).filter(|_| self.is_lex);
            let once = body.map_or_else(Vec::new, |body| self.terms.factors(body));
            let (before, after) = (&factors[index - plain..index], &factors[index + 1..]);
            index += 1;
            let Some(body) = body.filter(|_| before.ends_with(&once) || after.starts_with(&once)) else {
                parts.push(self.term(factor));
                plain += 1;
                continue;
            };
            if before.ends_with(&once) {
                parts.truncate(parts.len() - once.len());
            } else {
                index += once.len();
            }
            parts.push(postfix(self.term(body), '+'));
            plain = 0;
        }
        joined(parts, "", Precedence::Concat)
    }
}

fn joined(mut parts: Vec<Written>, separator: &str, precedence: Precedence) -> Written {
    match parts.len() {
        1 => parts.remove(0),
        _ => {
            (parts.into_iter().map(|part| bracketed(part, precedence)).collect::<Vec<_>>().join(separator), precedence)
        }
    }
}

fn postfix(operand: Written, operator: char) -> Written {
    (format!("{}{operator}", bracketed(operand, Precedence::Atom)), Precedence::Postfix)
}

fn bracketed((text, precedence): Written, needed: Precedence) -> String {
    if precedence < needed { format!("({text})") } else { text }
}
