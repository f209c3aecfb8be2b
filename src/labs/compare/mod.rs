//! The `compare` lab: whether two languages are equal, and their union, intersection, difference and complement.

mod about;
mod combined;
mod language;
mod search;

use std::cell::OnceCell;
use std::rc::Rc;

use serde_json::{Value, json};

pub use about::ABOUT;

use super::Job;
use super::machines::{self, Attempt, NamedDfa, Run, Runner, Strings, words};
use crate::base::{Diagnostic, Offer};
use crate::regular::product::{self, Operation};
use crate::regular::run::{Ending, on_dfa};
use crate::regular::{Dfa, Words};
use crate::report::{Status, Outcome, Reading, Row, Style, TestResult, Text, text};
use language::Language;

const SIDES: [&str; 2] = ["First", "Second"];
/// The result is offered to another lab only for DFAs of up to this many states, since offers follow each keystroke.
const MOST_COMBINED: usize = 100;

struct Work {
    languages: [Language; 2],
    /// The first string that is in just one of them.
    witness: Option<Vec<u32>>,
    operation: Operation,
    shows_dead: bool,
    input: Option<Vec<u32>>,
    combined: OnceCell<Result<Rc<combined::Combined>, Diagnostic>>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let languages = language::read_both(job)?;
    let (search, found) = product::first_disagreement([&languages[0].minimal, &languages[1].minimal])?;
    let Strings { input, tests } = Strings::read(job, &languages[0].minimal.alphabet, &languages[0].dfa.words);
    let operation = match job.option("operation") {
        "intersection" => Operation::Intersection,
        "difference" => Operation::Difference,
        "complement" => Operation::Complement,
        _ => Operation::Union,
    };
    let witness = found.map(|state| search.way_to(state));
    let work = Rc::new(Work {
        languages,
        witness,
        operation,
        shows_dead: job.is_on("dead"),
        input,
        combined: OnceCell::new(),
    });

    let outcome = Outcome::new(if work.witness.is_none() { Status::Success } else { Status::Failure }, work.verdict())
        .tab("equality", "Equal?", &work, |work| Attempt::of(search::view(work)))
        .tab("run", "Run on both", &work, |work| Attempt::of(work.run_on_both()))
        .tab("product", "Product", &work, |work| Attempt::of(combined::filling(work)))
        .tab("result", "Result", &work, |work| Attempt::of(combined::result(&work)))
        .download("jff", "Result for JFLAP", "result.jff", &work, |work| {
            work.combined().map_or_else(|_| Vec::new(), |it| machines::jff_file(&it.minimal.to_machine()))
        })
        .onward(&work, Work::onward)
        .facts(&work, Work::facts);
    Ok(Outcome {
        tests: tests.iter().map(|symbols| work.test(symbols)).collect(),
        reading: Some(work.reading()),
        ..outcome
    })
}

/// Where a string lies, given whether each language has it.
fn membership(accepted: [bool; 2]) -> &'static str {
    match accepted {
        [true, true] => "in both",
        [true, false] => "only in the first",
        [false, true] => "only in the second",
        [false, false] => "in neither",
    }
}

impl Work {
    fn named(&self) -> [&NamedDfa; 2] {
        [&self.languages[0].dfa, &self.languages[1].dfa]
    }

    /// The DFAs that are shown, without any dead state that was added to them.
    fn dfas(&self) -> [&Dfa; 2] {
        self.languages.each_ref().map(Language::partial)
    }

    fn words(&self) -> &Words {
        &self.languages[0].dfa.words
    }

    fn combined(&self) -> Result<Rc<combined::Combined>, Diagnostic> {
        self.combined.get_or_init(|| combined::Combined::new(self).map(Rc::new)).clone()
    }

    fn accepted(&self, symbols: &[u32]) -> [bool; 2] {
        self.languages.each_ref().map(|language| on_dfa(&language.minimal, symbols, drop) == Ending::Accepted)
    }

    /// Whether a string is in the result of the operation. A complement holds only strings over the alphabet.
    fn test(&self, symbols: &[u32]) -> TestResult {
        let (accepted, alphabet) = (self.accepted(symbols), &self.languages[0].minimal.alphabet);
        match symbols.iter().find(|&&symbol| alphabet.column_of(symbol).is_none()) {
            Some(&symbol) => TestResult {
                accepted: Some(false),
                remark: text![words::symbol(self.words(), symbol), " is in neither alphabet"],
            },
            None => {
                TestResult { accepted: Some(self.operation.accepts(accepted)), remark: membership(accepted).into() }
            }
        }
    }

    fn verdict(&self) -> Text {
        let place =
            |symbols: &[u32]| text![words::string(self.words(), symbols), " is ", membership(self.accepted(symbols))];
        let input = self.input.as_ref().map_or_else(Text::default, |symbols| text![" The input ", place(symbols), "."]);
        match &self.witness {
            None => text!["The languages are equal.", input],
            Some(witness) => {
                text!["The languages differ: ", place(witness), ", and no shorter string tells them apart.", input]
            }
        }
    }

    fn run_on_both(&self) -> Result<Run, Diagnostic> {
        let runners = SIDES
            .into_iter()
            .zip(&self.languages)
            .map(|(title, language)| (title, Runner::Dfa(Rc::clone(&language.dfa))));
        Run::new(runners.collect(), self.input.as_deref().or(self.witness.as_deref()))
    }

    fn onward(&self) -> Vec<Offer> {
        let is_small = self.dfas().iter().all(|dfa| dfa.len() <= MOST_COMBINED);
        let result = is_small.then(|| self.combined().ok()?.minimal.offer("Automaton: the result")).flatten();
        let swap = Offer::here("This lab, with the two swapped")
            .set("source", &self.languages[1].text)
            .set("other", &self.languages[0].text);
        result.into_iter().chain([swap]).collect()
    }

    fn facts(&self) -> Value {
        let spell = |symbols: &Vec<u32>| self.words().spell(symbols);
        let mut facts = json!({ "equivalent": self.witness.is_none(), "witness": self.witness.as_ref().map(spell) });
        if let Some(symbols) = &self.input {
            facts["accepted"] = self.test(symbols).accepted.into();
        }
        facts
    }

    fn reading(self: &Rc<Self>) -> Reading {
        let first = self.named()[0];
        let summary = text![
            format!("First {}, second {}", self.languages[0].form, self.languages[1].form),
            text!["\nAlphabet: ", words::set(first.dfa.columns().map(|column| first.column(column)))],
        ];
        let work = Rc::clone(self);
        let row = move |side: usize| {
            let states = crate::base::count(work.languages[side].minimal.len(), "state");
            Row::new([Style::Dim.of(SIDES[side]), format!("Its minimal DFA has {states}.").into()])
        };
        Reading { summary, rows: 2, row: Box::new(row) }
    }
}
