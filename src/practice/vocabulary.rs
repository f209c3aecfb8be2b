//! Reads what a student types into a field: a list of values from a known few, written in any usual way.

use super::exercise::Read;
use crate::base::chars;
use crate::regular::signs;

/// Ways to say that a field is empty, where they are not the name of something.
const NOTHING: [&str; 9] = ["", "phi", "none", "empty", "blank", "error", "err", "synch", "n/a"];

/// A part of a spelling. Blanks may stand between two parts.
#[derive(Clone)]
pub enum Part {
    /// Symbols or a state, as the exercise names them. A blank in it may be left out, or be many.
    Name(String),
    /// Any one of these. One that is longer than a letter may be in any case.
    Word(Vec<&'static str>),
}

pub fn name(name: impl ToString) -> Part {
    Part::Name(name.to_string())
}

/// Bars separate the choices. An empty one lets the word be left out.
pub fn word(choices: &'static str) -> Part {
    Part::Word(choices.split('|').collect())
}

pub fn arrow() -> Part {
    word("→|->|-->|- >|=>|::=|:=|=|:")
}

/// Spellings, each with the value that it names. The longest that fits counts, then the one that is
/// typed most exactly, and then the first.
#[derive(Clone)]
pub struct Vocabulary<T = usize>(Vec<(Vec<Part>, T)>);

/// What may stand between two values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    Comma,
    Anything,
}

/// A typed character, and its plain form.
type TypedChar = (char, char);

/// Where a spelling ends, and the number of places where it was not typed exactly.
type Match = (usize, usize);

impl<T: Copy + PartialEq> Vocabulary<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Vocabulary<U> {
        Vocabulary(self.0.into_iter().map(|(spelling, value)| (spelling, convert(value))).collect())
    }

    pub fn add(&mut self, spelling: impl Into<Vec<Part>>, value: T) {
        self.0.push((spelling.into(), value));
    }

    /// Reads `a, b`, `{a, b}`, `a b`, `ab` or `a/b`, with or without `FIRST(S) =` before it.
    pub fn read(&self, typed: &str) -> Read<T> {
        self.list(typed).or_else(|word| without_label(typed).map_or(Err(word), |rest| self.list(rest)))
    }

    /// Where commas and braces are values too, a list with one comma between each two values is looked for first.
    fn list(&self, typed: &str) -> Read<T> {
        let whole: Vec<TypedChar> = visible(typed).chars().map(|c| (c, plain(c))).collect();
        let inner = match &whole[..] {
            [(_, '{'), inner @ .., (_, '}')] => Some(inner),
            // These may be values themselves, as in `( id )`.
            [open @ (_, '['), inner @ .., (_, ']')] | [open @ (_, '('), inner @ .., (_, ')')]
                if self.values(&[*open], Separator::Comma).is_none() =>
            {
                Some(inner)
            }
            _ => None,
        };
        let (whole, text) = (Some(&whole[..]), inner.unwrap_or(&whole));
        [
            (whole, Separator::Comma),
            (inner, Separator::Comma),
            (inner, Separator::Anything),
            (whole, Separator::Anything),
        ]
        .into_iter()
        .find_map(|(text, separator)| self.values(text?, separator))
        .or_else(|| says_nothing(text).then(Vec::new))
        .ok_or_else(|| self.unknown_word(text))
    }

    fn values(&self, text: &[TypedChar], separator: Separator) -> Option<Vec<T>> {
        // From each place: the first value, if any, and where to go on, on a path that reads all the rest.
        let mut paths: Vec<Option<(Option<T>, usize)>> = vec![None; text.len() + 1];
        for at in (0..text.len()).rev().filter(|&at| text[at].1 != ' ') {
            let goes_on = |next: usize| next == text.len() || paths[next].is_some();
            let next_labs = |end: usize| match (separator, skip_blanks(text, end)) {
                (Separator::Comma, next) if text.get(next).is_some_and(|typed| typed.1 == ',') => {
                    Some(skip_blanks(text, next + 1)).filter(|&next| next < text.len())
                }
                (Separator::Comma, next) => Some(next).filter(|&next| next == text.len()),
                (Separator::Anything, next) => Some(next),
            };
            let found = self.matches(text, at).into_iter();
            let found = found.filter_map(|((end, inexact), value)| Some((next_labs(end)?, inexact, value)));
            let best =
                found.filter(|path| goes_on(path.0)).min_by_key(|&(next, inexact, _)| (usize::MAX - next, inexact));
            let after_gap = skip_blanks(text, at + 1);
            let is_gap = separator == Separator::Anything && ",;/|".contains(text[at].1) && goes_on(after_gap);
            paths[at] = best.map(|(next, _, value)| (Some(value), next)).or(is_gap.then_some((None, after_gap)));
        }
        let (mut values, mut at) = (Vec::new(), skip_blanks(text, 0));
        while at < text.len() {
            let (value, next) = paths[at]?;
            values.extend(value.filter(|value| !values.contains(value)));
            at = next;
        }
        Some(values)
    }

    /// Each value that is spelled from `at`.
    fn matches(&self, text: &[TypedChar], at: usize) -> Vec<(Match, T)> {
        let mut found = Vec::new();
        for (spelling, value) in &self.0 {
            follow(spelling, text, (at, 0), &mut |it| found.extend((it.0 > at).then_some((it, *value))));
        }
        found
    }

    /// The first part between commas that is not the name of one value.
    fn unknown_word(&self, text: &[TypedChar]) -> String {
        let mut parts = text.split(|typed| typed.1 == ',');
        let unknown = parts.find(|part| self.values(part, Separator::Comma).is_none()).unwrap_or(text);
        unknown.iter().map(|typed| typed.0).collect::<String>().trim().chars().take(60).collect()
    }
}

/// Reports each way in which `parts` can be read on from `so_far`.
fn follow(parts: &[Part], text: &[TypedChar], so_far: Match, report: &mut dyn FnMut(Match)) {
    let Some((part, rest)) = parts.split_first() else { return report(so_far) };
    let mut go_on = |spelling: &str, any_case: bool| {
        let step = |(at, inexact): Match, c: char| match text.get(at) {
            _ if c == ' ' => Some((skip_blanks(text, at), inexact + usize::from(skip_blanks(text, at) == at))),
            Some(&(typed, _)) if typed == c => Some((at + 1, inexact)),
            Some(&(_, form)) => {
                let is_plain_form = form.is_ascii() && signs::plain(c) == form;
                let is_alike = form == c || is_plain_form || (any_case && form.eq_ignore_ascii_case(&c));
                is_alike.then_some((at + 1, inexact + 1))
            }
            None => None,
        };
        if let Some(so_far) = spelling.chars().try_fold((skip_blanks(text, so_far.0), so_far.1), step) {
            follow(rest, text, so_far, report);
        }
    };
    match part {
        Part::Name(name) => go_on(name, false),
        Part::Word(choices) => choices.iter().for_each(|choice| go_on(choice, choice.len() > 1)),
    }
}

fn skip_blanks(text: &[TypedChar], at: usize) -> usize {
    at + usize::from(text.get(at).is_some_and(|typed| typed.1 == ' '))
}

fn says_nothing(text: &[TypedChar]) -> bool {
    let text: String = text.iter().map(|typed| typed.1.to_ascii_lowercase()).collect();
    NOTHING.contains(&text.trim()) || text.trim().chars().all(|c| signs::is_empty_set(c) || "-_".contains(c))
}

/// What follows `=`, `FOLLOW(A) =` or `Π1 =`.
pub fn without_label(typed: &str) -> Option<&str> {
    let (label, rest) = typed.split_once('=')?;
    let label = label.trim().to_lowercase();
    let is_call =
        label.ends_with(')') && ["first", "follow", "leading", "trailing"].iter().any(|it| label.starts_with(it));
    (is_call || matches!(label.trim_end_matches(char::is_numeric), "" | "π" | "p")).then_some(rest)
}

/// Without what cannot be seen, and with one space for each run of blanks.
fn visible(typed: &str) -> String {
    let text: String = typed.chars().filter(|&c| !chars::is_invisible(c)).collect();
    text.replace('″', "''").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// One form for each arrow, dot, digit and ε, whether typed or pasted.
fn plain(c: char) -> char {
    match signs::plain(c) {
        '·' | '●' | '⋅' | '∘' | '◦' | '▪' => '•',
        c if signs::is_arrow(c) => '→',
        c if chars::is_epsilon(c) => 'ε',
        c => c,
    }
}

/// A name that the student has chosen, in plain characters and without the `→` and `*` that mark states.
pub fn chosen_name(typed: &str) -> String {
    let text: String = visible(typed).chars().map(signs::plain).collect();
    let is_mark = |c: char| signs::is_arrow(c) || "->* ".contains(c);
    text.trim_matches(is_mark).chars().filter(|&c| c != ' ').take(40).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(names: &[&str], typed: &str) -> Result<String, String> {
        let mut vocabulary = Vocabulary::new();
        names.iter().enumerate().for_each(|(value, it)| vocabulary.add([name(it)], value));
        Ok(vocabulary.read(typed)?.into_iter().map(|value| names[value]).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn the_name_that_is_typed_exactly_wins() {
        let names = ["a b", "ab", "€", "ε", "-", "−"];
        names.iter().for_each(|typed| assert_eq!(read(&names, typed).as_deref(), Ok(*typed)));
    }

    #[test]
    fn a_set_can_be_written_in_any_usual_way() {
        for typed in [
            "{ (, id }",
            "(,id",
            "( id",
            "(id",
            "（, id\u{200b}",
            "[(, id]",
            "(/id",
            "(, id, (",
            "(, id,",
            "First(E) = {(, id}",
        ] {
            assert_eq!(read(&["(", ")", "id", "i"], typed).as_deref(), Ok("( id"), "{typed}");
        }
        for typed in ["", "{}", "{ }", "∅", "{∅}", "–", "--", "Φ", "Error"] {
            assert_eq!(read(&["a"], typed).as_deref(), Ok(""), "{typed}");
        }
    }

    #[test]
    fn punctuation_can_be_a_member() {
        let names = [",", "{", "}", "(", ")", "a", "-"];
        let cases = [
            ("a, )", "a )"),
            ("a, ,, )", "a , )"),
            ("{ ,, a }", ", a"),
            ("{, }", "{ }"),
            ("{ {, a }", "{ a"),
            (",", ","),
            ("( a )", "( a )"),
            ("-", "-"),
        ];
        for (typed, wanted) in cases {
            assert_eq!(read(&names, typed).as_deref(), Ok(wanted), "{typed}");
        }
    }

    #[test]
    fn a_blank_separates_numbers() {
        assert_eq!(read(&["1", "2", "12"], "1 2").as_deref(), Ok("1 2"));
        assert_eq!(read(&["1", "2", "12"], "12").as_deref(), Ok("12"));
    }

    #[test]
    fn what_cannot_be_read_is_named() {
        assert_eq!(read(&["a", "b"], "{a, x, b}"), Err("x".to_owned()));
    }
}
