//! Exercises and their marking. Right answers are the Dragon Book's, typed in as a student would.

#[path = "../common/mod.rs"]
mod common;
mod generated;
mod grade;
mod grammars;
mod languages;

use dragonlab::internal::{Work, find};
use dragonlab::practice::answer;
use dragonlab::practice::protocol::{Action, ExerciseView, Hints, Marks, PracticeQuery, Reply, TestRun};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

#[derive(Clone)]
struct Exercise(Work);

impl Exercise {
    fn new(lab: &str, kind: &str, source: &str) -> Self {
        Self(Work::blank(find(lab).unwrap())).with("practice", "1").with("practice.kind", kind).with("source", source)
    }

    fn with(mut self, name: &str, value: &str) -> Self {
        self.0.set(name, value);
        self
    }

    fn answer(self, key: &str, text: &str) -> Self {
        self.with(&format!("practice.a.{key}"), text)
    }

    fn answers(self, answers: &[(&str, &str)]) -> Self {
        answers.iter().fold(self, |exercise, (key, text)| exercise.answer(key, text))
    }

    /// Fills in a table whose lines are `row | cell | cell`. A cell's key is its row followed by one of `columns`.
    fn table(self, columns: &[&str], lines: &str) -> Self {
        lines.trim().lines().fold(self, |exercise, line| {
            let cells: Vec<_> = line.split('|').map(str::trim).collect();
            columns
                .iter()
                .zip(&cells[1..])
                .fold(exercise, |exercise, (column, text)| exercise.answer(&format!("{}{column}", cells[0]), text))
        })
    }

    fn ask(&self, action: Action) -> Result<Reply, String> {
        answer(PracticeQuery { link: self.0.fragment(), action })
    }

    fn paper(&self, action: Action) -> ExerciseView {
        match self.ask(action) {
            Ok(Reply::ExerciseView(paper)) => paper,
            other => panic!("{other:?} for {}", self.0.fragment()),
        }
    }

    /// With its generated source written in.
    fn settled(self) -> Self {
        self.paper(Action::Show).settled.iter().fold(self, |exercise, (name, value)| exercise.with(name, value))
    }

    fn check(&self) -> Marks {
        let marks = self.paper(Action::Check).result.unwrap();
        Marks {
            verdict: words(&marks.verdict),
            remarks: marks.remarks.iter().map(|(key, html)| (key.clone(), words(html))).collect(),
            ..marks
        }
    }

    /// The keys of the fields that are not right.
    fn faults(&self) -> Vec<String> {
        self.check().remarks.into_iter().map(|(key, _)| key).collect()
    }

    fn hints(&self, key: Option<&str>) -> Option<Hints> {
        let Ok(Reply::Hints(hints)) = self.ask(Action::Hint(key.map(String::from))) else { panic!("no hints") };
        hints.map(|hints| Hints { steps: hints.steps.iter().map(|html| words(html)).collect(), ..hints })
    }

    fn run(&self, string: &str) -> TestRun {
        let Ok(Reply::TestRun(trial)) = self.ask(Action::Try(string.to_owned())) else { panic!("no trial") };
        TestRun { html: words(&trial.html), ..trial }
    }

    #[track_caller]
    fn assert_solved(&self, out_of: usize) {
        let marks = self.check();
        assert!(marks.solved && (marks.score, marks.out_of) == (out_of, out_of), "{marks:?}");
    }
}

/// The text of some HTML.
fn words(html: &str) -> String {
    let text: String = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}
