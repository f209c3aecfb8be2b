//! What the page asks about an exercise. All HTML in a reply was written by `render::markup`.

use serde::{Deserialize, Serialize};

use crate::session::protocol::Query;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PracticeQuery {
    /// The exercise with the answers so far, as a link's fragment.
    pub link: String,
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    Show,
    Check,
    /// For the field with this key, or else for the first that is not right.
    Hint(Option<String>),
    /// Runs a string on the student's own answer.
    Try(String),
}

impl Query for PracticeQuery {
    const KIND: &str = "practice";
    /// The error is a sentence, with quoted text between backticks.
    type Answer = Result<Reply, String>;
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    ExerciseView(ExerciseView),
    /// None if there is nothing left to hint at.
    Hints(Option<Hints>),
    TestRun(TestRun),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ExerciseView {
    /// Link parameters that were left open and have now been chosen, such as a generated source.
    pub settled: Vec<(String, String)>,
    pub task: String,
    pub given: String,
    /// Its inputs have `data-key`, and no values.
    pub form: String,
    /// How answers are written.
    pub help: String,
    pub can_try: bool,
    /// Only after a check.
    pub result: Option<Marks>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    pub score: usize,
    pub out_of: usize,
    pub solved: bool,
    pub verdict: String,
    /// The key of each field that is not right, with what is wrong there.
    pub remarks: Vec<(String, String)>,
    /// How the answer was read, where that is more than a cell.
    pub reading: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hints {
    pub key: String,
    /// The field's name.
    pub name: String,
    /// From the rule to the answer.
    pub steps: Vec<String>,
    /// What to type.
    pub solution: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TestRun {
    pub html: String,
    /// The key of the first wrong field that the run used.
    pub first_wrong_cell: Option<String>,
}
