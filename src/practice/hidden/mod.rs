//! Build a DFA, an expression or a grammar for a language whose source is not shown.

mod context_free;
mod lengths;
mod regular;

pub(super) use context_free::right_linear;

use super::Context;
use super::catalogue::{self, Kind};
use super::exercise::{Exercise, Field, Line, Mark, Section, Visibility, code};
use super::trace::Trial;
use crate::base::{Diagnostic, Severity, Source};
use crate::labs::Job;
use crate::render::html;
use crate::report::{Body, Status, Text, text};

const KEY: &str = "answer";
const EXAMPLES: usize = 8;

/// What a kind of exercise knows of the hidden language and of the student's answer.
#[derive(Default)]
struct HiddenLanguage {
    task: Text,
    help: &'static str,
    alphabet: Vec<String>,
    /// The first strings that are in the language, and the first that are not.
    examples: [Vec<String>; 2],
    hints: [Text; 2],
    solution: String,
    /// None until something is typed.
    judgement: Option<Judgement>,
    /// Whether the language has the string that is tried, and whether the answer has, if it can be read.
    membership: Option<(bool, Option<bool>)>,
}

#[derive(Default)]
struct Judgement {
    is_right: bool,
    verdict: Text,
    reading: Vec<Section>,
}

impl Judgement {
    fn wrong(verdict: impl Into<Text>) -> Self {
        Self { verdict: verdict.into(), ..Self::default() }
    }

    fn unreadable(answer: &str, error: &Diagnostic) -> Self {
        let place = error.span.map(|span| Source::new(answer).position(span.start as usize));
        let place = place.map(|(line, column)| format!("Line {line}, column {column}: ")).unwrap_or_default();
        Self::wrong(text![place, html::message(&error.message)])
    }

    /// Adds the guesses that were made in reading the answer.
    fn with_notes(mut self, remarks: &[Diagnostic]) -> Self {
        let notes: Vec<Text> = remarks.iter().take(6).map(|remark| html::message(&remark.message)).collect();
        self.reading.extend((!notes.is_empty()).then(|| Section::new("Notes on the reading", Body::Prose(notes))));
        self
    }
}

/// Reads an answer, taking an error among the remarks as the failure that it is.
fn read_strictly<T>(
    answer: &str,
    read: impl FnOnce(Source, &mut Vec<Diagnostic>) -> Result<T, Diagnostic>,
) -> Result<(T, Vec<Diagnostic>), Diagnostic> {
    let mut remarks = Vec::new();
    let read = read(Source::new(answer), &mut remarks)?;
    match remarks.iter().find(|remark| remark.severity == Severity::Error) {
        Some(error) => Err(error.clone()),
        None => Ok((read, remarks)),
    }
}

/// "`ab` is in the language, but your DFA rejects it."
fn counterexample(string: &str, is_in_language: bool, [has, lacks]: [&str; 2]) -> Text {
    let (fact, fault) = if is_in_language { (" is in the language", lacks) } else { (" is not in the language", has) };
    text![code(string), fact, ", but ", fault, ". No shorter string goes wrong."]
}

pub fn build(job: &mut Job, kind: Kind, context: &Context) -> Result<Exercise, Diagnostic> {
    let language = match kind {
        Kind::Grammar => context_free::analyse(job, catalogue::is_regular(context.work.lab.id), context)?,
        _ => regular::analyse(job, kind, context)?,
    };
    let HiddenLanguage { task, help, alphabet, examples, hints: [rule, place], solution, judgement, membership } =
        language;
    let mark = judgement.as_ref().map_or(Mark::Missing, |it| if it.is_right { Mark::Right } else { Mark::Wrong });
    let Judgement { verdict, reading, .. } = judgement.unwrap_or_else(|| Judgement::wrong("There is no answer yet."));
    let field = Field::new(KEY.to_owned(), "Answer", if kind == Kind::Regex { 2 } else { 9 });
    let list = |strings: &[String]| {
        if strings.is_empty() { "No short string.".into() } else { Text::join(strings.iter().map(code), ",  ") }
    };
    Ok(Exercise {
        task,
        help,
        given: vec![
            Section::new("Symbols", list(&alphabet)),
            Section::new("The first strings in the language", list(&examples[0])),
            Section::new("The first strings not in it", list(&examples[1])),
        ],
        lines: vec![Line::of_fields([Field { mark, solution, ..field }.hints(rule, place)], Visibility::Always)],
        summary: verdict,
        reading,
        can_try: true,
        trial: context.test_string.zip(membership).map(|(string, membership)| trial(string, membership)),
        ..Exercise::default()
    })
}

fn trial(string: &str, (is_in_language, is_in_answer): (bool, Option<bool>)) -> Trial {
    let student = match is_in_answer {
        None => ".",
        Some(true) if is_in_language => ", and your answer has it.",
        Some(false) if !is_in_language => ", and your answer leaves it out.",
        Some(true) => ", but your answer has it.",
        Some(false) => ", but your answer leaves it out.",
    };
    let string = code(if string.is_empty() { "ε" } else { string });
    Trial {
        status: is_in_answer
            .map_or(Status::Neutral, |has| if has == is_in_language { Status::Success } else { Status::Failure }),
        verdict: text![string, if is_in_language { " is in the language" } else { " is not in the language" }, student],
        moves: None,
        first_wrong_cell: None,
    }
}

/// The strings over an alphabet of this size, shortest first, as far as examples are looked for.
fn short_strings(symbols: usize) -> impl Iterator<Item = Vec<usize>> {
    let next = move |string: &Vec<usize>| {
        let mut next = string.clone();
        match next.iter().rposition(|&symbol| symbol + 1 < symbols) {
            Some(at) => {
                next[at] += 1;
                next[at + 1..].fill(0);
            }
            None => next = vec![0; string.len() + 1],
        }
        Some(next).filter(|next| symbols > 0 && next.len() <= 30)
    };
    std::iter::successors(Some(Vec::new()), next).take(5000)
}
