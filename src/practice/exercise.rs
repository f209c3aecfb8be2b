//! An exercise as data: the task, what is given, and the fields with their marks.

use super::Context;
use super::trace::Trial;
use crate::base::{Diagnostic, Limit, count};
use crate::report::{Body, Column, Row, Style, Table, Text, text};

const FIELDS: Limit = Limit { max: 1500, unit: "cells in an exercise", help: "Practise on a smaller example." };

/// Refuses a form that nobody would fill in.
pub fn check_size(rows: usize, columns: usize) -> Result<(), Diagnostic> {
    FIELDS.check(rows.saturating_mul(columns))
}

#[derive(Default)]
pub struct Exercise {
    pub task: Text,
    pub description: String,
    /// How answers are written. Examples stand between backticks.
    pub help: &'static str,
    pub given: Vec<Section>,
    /// None where the answer is one text.
    pub columns: Vec<Column>,
    pub lines: Vec<Line>,
    /// The marks to be had, where the fields alone do not tell: the student chooses how many rows to write.
    pub out_of: Option<usize>,
    /// Said after a check, beside the score.
    pub summary: Text,
    /// Shown after a check.
    pub reading: Vec<Section>,
    pub can_try: bool,
    pub trial: Option<Trial>,
}

pub struct Section {
    pub title: &'static str,
    pub body: Body<'static>,
    /// Starts closed, because the student may not need it.
    pub folded: bool,
}

impl Section {
    pub fn new(title: &'static str, body: impl Into<Body<'static>>) -> Self {
        Self { title, body: body.into(), folded: false }
    }

    pub fn folded(self) -> Self {
        Self { folded: true, ..self }
    }
}

#[derive(Default)]
pub struct Line {
    pub slots: Vec<Slot>,
    pub visibility: Visibility,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Visibility {
    #[default]
    Always,
    /// Shown once the line before it has been written in.
    Spare,
    /// Marked, but not shown yet, since it would give an earlier answer away.
    Hidden,
}

impl Line {
    pub fn new(head: impl Into<Text>, fields: impl IntoIterator<Item = Field>) -> Self {
        let slots = [Slot::Fixed(head.into())].into_iter().chain(fields.into_iter().map(Slot::Field));
        Self { slots: slots.collect(), visibility: Visibility::Always }
    }

    pub fn of_fields(fields: impl IntoIterator<Item = Field>, visibility: Visibility) -> Self {
        Self { slots: fields.into_iter().map(Slot::Field).collect(), visibility }
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.slots.iter().filter_map(|slot| if let Slot::Field(field) = slot { Some(field) } else { None })
    }
}

pub enum Slot {
    Fixed(Text),
    Field(Field),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    /// Earns a mark.
    Right,
    /// Nothing is wrong and nothing earned: rightly empty, or a name of the student's choice.
    #[default]
    Fine,
    /// Empty where it should be filled.
    Missing,
    Wrong,
    /// Filled where it should be empty, which costs a mark.
    Surplus,
}

impl Mark {
    pub fn is_fault(self) -> bool {
        !matches!(self, Mark::Right | Mark::Fine)
    }
}

#[derive(Clone, Default)]
pub struct Field {
    /// Names the answer in links, for ever.
    pub key: String,
    /// `FIRST(E)`, `M[E, id]`.
    pub name: Text,
    /// In characters. It must not give the answer away.
    pub width: usize,
    /// What an empty field stands for.
    pub default: String,
    pub mark: Mark,
    pub remark: Text,
    /// The rule, and then where to look. The last hint is the solution.
    pub hints: Vec<Text>,
    pub solution: String,
}

impl Field {
    pub fn new(key: String, name: impl Into<Text>, width: usize) -> Self {
        Self { key, name: name.into(), width, ..Self::default() }
    }

    /// Marks a field that holds a set of values, which `spell` can write.
    pub fn compared<T: Copy + Eq>(
        mut self,
        read: &Read<T>,
        wanted: &[T],
        spell: &dyn Fn(T) -> String,
        sep: &str,
    ) -> Self {
        let list = |values: &mut dyn Iterator<Item = T>| values.map(spell).collect::<Vec<_>>().join(sep);
        self.solution = list(&mut wanted.iter().copied());
        let fault = if wanted.is_empty() { Mark::Surplus } else { Mark::Wrong };
        let values = match read {
            Ok(values) => values,
            Err(word) => return Self { mark: fault, remark: text![code(word), " cannot be read here."], ..self },
        };
        let extra = list(&mut values.iter().copied().filter(|value| !wanted.contains(value)));
        let missing = wanted.iter().filter(|value| !values.contains(value)).count();
        let lacks = format!("{missing} {} missing", if missing == 1 { "is" } else { "are" });
        let shown = list(&mut values.iter().copied());
        (self.mark, self.remark) = match (extra.is_empty(), missing) {
            (true, 0) => (if wanted.is_empty() { Mark::Fine } else { Mark::Right }, Text::default()),
            (true, _) if values.is_empty() => (Mark::Missing, "Something belongs here.".into()),
            (true, _) => (fault, text![code(shown), " is right so far, but ", lacks, "."]),
            (false, 0) => (fault, text![code(extra), " does not belong here."]),
            (false, _) if values.len() == 1 => (fault, text![code(extra), " is not what belongs here."]),
            (false, _) => {
                (fault, text!["Read as ", code(shown), ". ", code(extra), " does not belong, and ", lacks, "."])
            }
        };
        self
    }

    pub fn hints(self, rule: impl Into<Text>, place: impl Into<Text>) -> Self {
        let hints = [rule.into(), place.into()].into_iter().filter(|hint| !hint.is_empty());
        Self { hints: hints.collect(), ..self }
    }

    /// Right, but in a row that earns nothing.
    pub fn unscored(self) -> Self {
        Self { mark: if self.mark == Mark::Right { Mark::Fine } else { self.mark }, ..self }
    }
}

/// The values that a field names, each once; or the word that could not be read.
pub type Read<T = usize> = Result<Vec<T>, String>;

/// What a hint should be about: a value that is missing, or else one that does not belong, or else any.
pub enum HintTopic<T = usize> {
    Extra(T),
    Wanted(T),
    Nothing,
}

pub fn hint_topic<T: Copy + Eq>(read: &Read<T>, wanted: &[T]) -> HintTopic<T> {
    let values = read.as_deref().unwrap_or_default();
    let missing = wanted.iter().find(|value| !values.contains(value));
    match (missing, values.iter().find(|value| !wanted.contains(value)), wanted.first()) {
        (Some(&value), ..) | (None, None, Some(&value)) => HintTopic::Wanted(value),
        (None, Some(&value), _) => HintTopic::Extra(value),
        (None, None, None) => HintTopic::Nothing,
    }
}

/// "2 more states are missing."
pub fn still_missing(number: usize, noun: &str) -> Text {
    match number {
        0 => Text::default(),
        1 => text!["1 more ", noun, " is missing."],
        _ => text![number, " more ", noun, "s are missing."],
    }
}

pub fn code(text: impl ToString) -> Text {
    Style::Code.of(text)
}

pub struct Score {
    pub score: usize,
    pub out_of: usize,
    pub solved: bool,
}

impl Exercise {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.lines.iter().flat_map(Line::fields)
    }

    fn marked(&self, mark: Mark) -> usize {
        self.fields().filter(|field| field.mark == mark).count()
    }

    /// Only an answer with no fault gets full marks.
    pub fn score(&self) -> Score {
        let right = self.marked(Mark::Right);
        let out_of = self.out_of.unwrap_or(right + self.marked(Mark::Wrong) + self.marked(Mark::Missing));
        let solved = right == out_of && !self.fields().any(|field| field.mark.is_fault());
        let max = if solved { out_of } else { out_of.saturating_sub(1) };
        Score { score: right.saturating_sub(self.marked(Mark::Surplus)).min(max), out_of, solved }
    }

    /// "5 of 8 right. 2 cells to fix."
    pub fn verdict(&self) -> Text {
        let Score { score, out_of, solved } = self.score();
        let shown = self.lines.iter().filter(|line| line.visibility != Visibility::Hidden).flat_map(Line::fields);
        let wrong = shown.filter(|field| matches!(field.mark, Mark::Wrong | Mark::Surplus)).count();
        let marks = match (solved, wrong) {
            _ if self.columns.is_empty() => String::new(),
            (true, _) => format!("All right: {score} of {out_of}. "),
            (false, 0) => format!("{score} of {out_of}, and nothing wrong so far. "),
            (false, _) => format!("{score} of {out_of}, with {} to fix. ", count(wrong, "cell")),
        };
        text![marks, &self.summary]
    }

    /// The form with every solution filled in, to be given in another exercise.
    pub fn solved_table(&self) -> Table<'static> {
        let cell = |slot: &Slot| match slot {
            Slot::Fixed(text) => text.clone(),
            Slot::Field(field) => code(&field.solution),
        };
        let rows = self.lines.iter().map(|line| Row::new(line.slots.iter().map(cell)));
        Table::of(self.columns.clone(), rows.collect()).grid()
    }
}

/// What an exercise looks like before anything is typed.
pub fn without_answers<T>(context: &Context, make: impl FnOnce(&Context) -> T) -> T {
    make(&Context { work: &super::catalogue::unanswered(context.work), test_string: None })
}
