//! The scanner lab: C text as a table of tokens, the state machine that finds them, and counts of the text.
//!
//! Its ids are `Token(index)`, `State(state)` and `Edge(from, to)`.

mod about;
mod diagram;
mod scanner;
mod tables;

use std::rc::Rc;

pub use about::ABOUT;
use serde_json::{Value, json};

use super::Job;
use super::programs::code;
use crate::backend::scan::{Class, Counts, Lexeme, Scan, WordClassification, line_count, longest_word};
use crate::base::{Diagnostic, Offer, count, thousands};
use crate::report::{Outcome, StaticView, Status, Text, text};

struct ScannedText {
    text: String,
    scan: Scan,
    word: Option<WordClassification>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let source = job.source();
    let mut scan = Scan::of(source)?;
    job.diagnostics.append(&mut scan.diagnostics);
    let word = WordClassification::of(source.text, &scan);
    let scanned = Rc::new(ScannedText { text: source.text.to_owned(), scan, word });
    let (status, verdict) = verdict(&scanned);
    let mut outcome = Outcome::new(status, verdict).facts(&scanned, facts).next_labs(&scanned, next_labs);
    if scanned.word.is_some() {
        outcome = outcome.tab("word", "Word", &scanned, |scanned| StaticView(scanned, |scanned| tables::word(scanned)));
    }
    Ok(outcome
        .tab("scanner", "Scanner", &scanned, scanner::ScannerView::new)
        .tab("tokens", "Tokens", &scanned, |scanned| StaticView(scanned, |scanned| tables::tokens(scanned)))
        .tab("counts", "Counts", &scanned, |scanned| StaticView(scanned, |scanned| tables::counts(scanned))))
}

fn verdict(scanned: &ScannedText) -> (Status, Text) {
    if let Some(word) = &scanned.word {
        let ((class, answer), shown) = (word.main(), code(&word.word));
        return match answer.holds {
            true => (Status::Success, text![shown, " is ", class, ": ", with_code(&answer.reason), "."]),
            false => (Status::Failure, text![shown, " is not ", class, ": ", with_code(&answer.reason), "."]),
        };
    }
    let tokens = &scanned.scan.tokens;
    let (total, lines) = (count(tokens.len(), "token"), count(line_count(&scanned.text), "line"));
    match tokens.iter().filter(|token| token.class == Class::Invalid).count() {
        _ if tokens.is_empty() => (Status::Neutral, "There are no tokens yet. Type some C, or a single word.".into()),
        0 => (Status::Success, text![total, " on ", lines, ": ", class_counts(tokens), "."]),
        invalid => {
            (Status::Failure, text![total, " on ", lines, ", and ", thousands(invalid), " of them not valid in C."])
        }
    }
}

/// "5 keywords, 7 identifiers, …"
fn class_counts(tokens: &[Lexeme]) -> Text {
    let counts = Class::OF_TOKENS.into_iter().filter_map(|class| {
        let noun = if class == Class::Preprocessor { "directive" } else { class.name() };
        let members = tokens.iter().filter(|token| token.class == class).count();
        (members > 0).then(|| count(members, noun))
    });
    Text::join(counts, ", ")
}

fn facts(scanned: &ScannedText) -> Value {
    let Counts { lines, words, characters, vowels, consonants, digits, blanks, .. } = Counts::of(&scanned.text);
    let mut facts = json!({
        "counts": {
            "lines": lines, "words": words, "characters": characters,
            "vowels": vowels, "consonants": consonants, "digits": digits, "spaces": blanks,
        },
        "longest_word": longest_word(&scanned.text),
    });
    facts["tokens"] = scanned.scan.tokens.iter().map(|token| json!([token.class.name(), &*token.text])).collect();
    facts
}

fn next_labs(scanned: &ScannedText) -> Vec<Offer> {
    let labs = [("Symbol table", "symbols"), ("Three-address code", "tac"), ("Whole compiler", "compile")];
    let is_program = scanned.scan.tokens.iter().any(|token| &*token.text == ";");
    labs.iter()
        .filter(|_| is_program)
        .map(|(label, lab)| Offer::fresh(*label, lab).set("source", &scanned.text))
        .collect()
}

/// A sentence in which what stands between backticks is set as code.
fn with_code(sentence: &str) -> Text {
    let sentence = sentence.replace("```", "`\u{2018}`");
    let part =
        |(index, part): (usize, &str)| if index % 2 == 1 { code(&part.replace('\u{2018}', "`")) } else { part.into() };
    Text::join(sentence.split('`').enumerate().map(part), "")
}
