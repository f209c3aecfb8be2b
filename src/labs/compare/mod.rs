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
use super::machines::{self, Automaton, FallibleView, NamedDfa, RunView, Strings, words};
use crate::base::{Diagnostic, Offer};
use crate::regular::product::{self, Operation};
use crate::regular::run::{Ending, on_dfa};
use crate::regular::{Dfa, Words};
use crate::report::{Outcome, Reading, Row, Status, Style, TestResult, Text, text};
use language::Language;

const SIDES: [&str; 2] = ["First", "Second"];
/// The result is offered to another lab only for DFAs of up to this many states, since offers follow each keystroke.
const MAX_COMBINED: usize = 100;

struct Comparison {
    languages: [Language; 2],
    /// The first string that is in just one of them.
    witness: Option<Vec<u32>>,
    operation: Operation,
    shows_dead: bool,
    input: Option<Vec<u32>>,
    combined: OnceCell<Result<Rc<combined::ProductDfas>, Diagnostic>>,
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
    let witness = found.map(|state| search.path_to(state));
    let shows_dead = job.is_on("dead");
    let comparison =
        Rc::new(Comparison { languages, witness, operation, shows_dead, input, combined: OnceCell::new() });

    let outcome = Outcome::new(
        if comparison.witness.is_none() { Status::Success } else { Status::Failure },
        comparison.verdict(),
    )
    .tab("equality", "Equal?", &comparison, |comparison| FallibleView::of(search::view(comparison)))
    .tab("run", "Run on both", &comparison, |comparison| FallibleView::of(comparison.run_on_both()))
    .tab("product", "Product", &comparison, |comparison| FallibleView::of(combined::view(comparison)))
    .tab("result", "Result", &comparison, |comparison| FallibleView::of(combined::result(&comparison)))
    .download("jff", "Result for JFLAP", "result.jff", &comparison, |comparison| {
        comparison.combined().map_or_else(|_| Vec::new(), |it| machines::jff_file(&it.minimal.to_machine()))
    })
    .next_labs(&comparison, Comparison::next_labs)
    .facts(&comparison, Comparison::facts);
    let tests = tests.iter().map(|symbols| comparison.test(symbols)).collect();
    Ok(Outcome { tests, reading: Some(comparison.reading()), ..outcome })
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

impl Comparison {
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

    fn combined(&self) -> Result<Rc<combined::ProductDfas>, Diagnostic> {
        self.combined.get_or_init(|| combined::ProductDfas::new(self).map(Rc::new)).clone()
    }

    fn accepted(&self, symbols: &[u32]) -> [bool; 2] {
        self.languages.each_ref().map(|language| on_dfa(&language.minimal, symbols, drop) == Ending::Accepted)
    }

    /// Whether a string is in the result of the operation. A complement holds only strings over the alphabet.
    fn test(&self, symbols: &[u32]) -> TestResult {
        let (accepted, alphabet) = (self.accepted(symbols), &self.languages[0].minimal.alphabet);
        let (accepted, remark) = match symbols.iter().find(|&&symbol| alphabet.column_of(symbol).is_none()) {
            Some(&symbol) => (false, text![words::symbol(self.words(), symbol), " is in neither alphabet"]),
            None => (self.operation.accepts(accepted), membership(accepted).into()),
        };
        TestResult { accepted: Some(accepted), remark }
    }

    fn verdict(&self) -> Text {
        let place =
            |symbols: &[u32]| text![words::string(self.words(), symbols), " is ", membership(self.accepted(symbols))];
        let input = self.input.as_ref().map_or_else(Text::default, |symbols| text![" The input ", place(symbols), "."]);
        match &self.witness {
            None => text!["The languages are equal.", input],
            Some(witness) if witness.is_empty() => text!["The languages differ: ", place(witness), ".", input],
            Some(witness) => {
                text!["The languages differ: ", place(witness), ", and no shorter string tells them apart.", input]
            }
        }
    }

    fn run_on_both(&self) -> Result<RunView, Diagnostic> {
        let automata = self.languages.iter().map(|language| Automaton::Dfa(Rc::clone(&language.dfa)));
        RunView::new(SIDES.into_iter().zip(automata).collect(), self.input.as_deref().or(self.witness.as_deref()))
    }

    fn next_labs(&self) -> Vec<Offer> {
        let is_small = self.dfas().iter().all(|dfa| dfa.len() <= MAX_COMBINED);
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
        let comparison = Rc::clone(self);
        let row = move |side: usize| {
            let states = crate::base::count(comparison.languages[side].minimal.len(), "state");
            Row::new([Style::Dim.of(SIDES[side]), format!("Its minimal DFA has {states}.").into()])
        };
        Reading { summary, rows: 2, row: Box::new(row) }
    }
}
