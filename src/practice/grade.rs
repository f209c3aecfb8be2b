//! Marks saved answers against the setter's own exercise. Nothing but the answers is taken from a student's file.

use super::catalogue::{self, ANSWER, CHECKS, HINTS, KIND, NAME, STATE};
use super::{Context, build, read_answers, resolve};
use crate::link::Work;
use crate::render::export;
use crate::report::{Row, Table};

const COLUMNS: [&str; 8] = ["file", "name", "score", "out_of", "percent", "checks", "hints", "remark"];

pub struct Grader {
    exercise: Work,
    rows: Vec<Row>,
}

impl Grader {
    /// The error says why the link is no exercise.
    pub fn new(exercise: &Work) -> Result<Self, String> {
        let exercise = resolve(&catalogue::unanswered(exercise))?;
        build(&Context { work: &exercise, test_string: None })?;
        Ok(Self { exercise, rows: Vec::new() })
    }

    /// Adds a row for a file, from its text or from why it has none.
    pub fn add(&mut self, file: &str, text: Result<String, String>) {
        let cells = text.and_then(|text| self.mark(&read_answers(&text)?));
        let cells =
            cells.unwrap_or_else(|why| std::iter::repeat_n(String::new(), COLUMNS.len() - 2).chain([why]).collect());
        self.rows.push(Row::new([file.to_owned()].into_iter().chain(cells)));
    }

    fn mark(&self, handed_in: &Work) -> Result<Vec<String>, String> {
        let mut work = self.exercise.clone();
        handed_in
            .parameters()
            .filter(|(name, _)| name.starts_with(ANSWER))
            .for_each(|(name, value)| work.set(name, value));
        let marked = build(&Context { work: &work, test_string: None })?;
        let score = marked.score();
        let percent = if score.solved { 100 } else { score.score * 100 / score.out_of.max(1) };
        let warning =
            if self.is_same_exercise(handed_in) { "" } else { "These answers were saved from a different exercise. " };
        let name_counts = |name| handed_in.get(name).parse::<u32>().unwrap_or(0).to_string();
        Ok(vec![
            handed_in.get(NAME).to_owned(),
            score.score.to_string(),
            score.out_of.to_string(),
            percent.to_string(),
            name_counts(CHECKS),
            name_counts(HINTS),
            format!("{warning}{}", marked.verdict()).trim().to_owned(),
        ])
    }

    fn is_same_exercise(&self, handed_in: &Work) -> bool {
        let identity = |work: &Work| {
            let words = |name| work.option(name).split_whitespace().collect::<Vec<_>>().join(" ");
            (work.lab.id, ["source", "input", "method", "syntax", KIND, STATE].map(words))
        };
        resolve(handed_in).is_ok_and(|theirs| identity(&theirs) == identity(&self.exercise))
    }

    pub fn csv(self) -> Result<String, String> {
        export::csv(&Table::of(COLUMNS, self.rows)).map_err(|error| error.message)
    }
}
