//! The kinds of exercise and their link parameters, as data. The page links this, and no algorithm.

use crate::link::Work;

pub const KIND: &str = "practice.kind";
pub const SEED: &str = "practice.seed";
pub const SIZE: &str = "practice.size";
pub const CLASS: &str = "practice.class";
/// The setter's own words, shown with the task.
pub const TASK: &str = "practice.task";
/// For `closure`: the item set's number.
pub const STATE: &str = "practice.state";
/// For `grammar`: the length up to which strings are compared.
pub const LENGTH: &str = "practice.length";
pub const NAME: &str = "practice.name";
pub const CHECKS: &str = "practice.checks";
pub const HINTS: &str = "practice.hints";
/// `practice.a.KEY` is what was typed into the field `KEY`.
pub const ANSWER: &str = "practice.a.";

pub const SIZES: [(&str, &str); 3] = [("small", "Small"), ("medium", "Medium"), ("large", "Large")];

pub const CLASSES: [(&str, &str); 8] = [
    ("any", "Any grammar"),
    ("ll1", "LL(1)"),
    ("not-ll1", "Not LL(1)"),
    ("operator", "Operator precedence"),
    ("lr0", "LR(0)"),
    ("slr", "SLR but not LR(0)"),
    ("lalr", "LALR but not SLR"),
    ("clr", "CLR but not LALR"),
];

const GRAMMAR_LABS: [&str; 8] =
    ["grammar", "transform", "derive", "descent", "ll1", "shift-reduce", "precedence", "lr"];
const REGULAR_LABS: [&str; 4] = ["regex", "automaton", "regular-grammar", "compare"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    FirstFollow,
    LlTable,
    LeadingTrailing,
    PrecedenceTable,
    Closure,
    LrTable,
    Moves,
    Subsets,
    Partition,
    Dfa,
    Regex,
    Grammar,
}

use Kind::*;

impl Kind {
    fn details(self) -> (&'static str, &'static str) {
        match self {
            FirstFollow => ("first-follow", "Fill in FIRST and FOLLOW"),
            LlTable => ("ll1-table", "Fill in the LL(1) table"),
            LeadingTrailing => ("leading-trailing", "Fill in LEADING and TRAILING"),
            PrecedenceTable => ("precedence-table", "Fill in the precedence table"),
            Closure => ("closure", "Work out a closure"),
            LrTable => ("lr-table", "Fill in ACTION and GOTO"),
            Moves => ("moves", "Predict the next move"),
            Subsets => ("subsets", "Fill in the subset table"),
            Partition => ("partition", "Refine the partition"),
            Dfa => ("dfa", "Build a DFA"),
            Regex => ("regex", "Write a regular expression"),
            Grammar => ("grammar", "Write a grammar"),
        }
    }

    /// The value of [`KIND`].
    pub fn key(self) -> &'static str {
        self.details().0
    }

    pub fn title(self) -> &'static str {
        self.details().1
    }

    /// Whether the source is the answer, and so is not shown.
    pub fn hides_the_source(self) -> bool {
        matches!(self, Dfa | Regex | Grammar)
    }

    /// The exercises that a lab's result can become. The first is its default.
    pub fn all_in(lab: &str) -> &'static [Kind] {
        match lab {
            "grammar" => &[FirstFollow, LlTable, LrTable, Grammar],
            "transform" | "derive" => &[Grammar, FirstFollow],
            "descent" | "ll1" => &[LlTable, FirstFollow, Moves, Grammar],
            "precedence" => &[PrecedenceTable, LeadingTrailing, Moves, Grammar],
            "lr" => &[LrTable, Closure, Moves, FirstFollow, Grammar],
            "shift-reduce" => &[Moves, LrTable, Grammar],
            "compare" => &[Dfa, Regex, Grammar],
            "regex" | "automaton" | "regular-grammar" => &[Subsets, Partition, Dfa, Regex, Grammar],
            _ => &[],
        }
    }

    /// The exercise that a link names, or else the one nearest to its view.
    pub fn of(work: &Work) -> Result<Kind, String> {
        let known = Kind::all_in(work.lab.id);
        let Some(&first) = known.first() else {
            return Err("This lab has no exercises. The labs on automata and on parsing do.".to_owned());
        };
        if work.has(KIND) {
            let keys = || known.iter().map(|kind| kind.key()).collect::<Vec<_>>().join(", ");
            let unknown = || format!("This lab has no exercise `{}`. Its exercises are {}.", work.get(KIND), keys());
            return known.iter().copied().find(|kind| kind.key() == work.get(KIND)).ok_or_else(unknown);
        }
        let nearest: &[Kind] = match work.get("view") {
            "sets" | "passes" => &[LeadingTrailing, FirstFollow],
            "items" | "states" => &[Closure],
            "parse" | "parse-automaton" | "play" | "derivation" => &[Moves],
            "minimal" | "pairs" => &[Partition],
            "regex" => &[Regex],
            "grammar" => &[Grammar],
            _ => &[],
        };
        Ok(nearest.iter().copied().find(|kind| known.contains(kind)).unwrap_or(first))
    }

    /// Whether a fresh problem of this kind in this lab is a grammar, whose class can be chosen.
    pub fn has_classes(self, lab: &str) -> bool {
        GRAMMAR_LABS.contains(&lab)
            && !matches!(self, Grammar | LeadingTrailing | PrecedenceTable)
            && lab != "precedence"
    }
}

pub fn is_regular(lab: &str) -> bool {
    REGULAR_LABS.contains(&lab)
}

/// The exercise alone: without the student's name, answers and counts.
pub fn unanswered(work: &Work) -> Work {
    let mut bare = work.clone();
    let is_students = |name: &&str| name.starts_with(ANSWER) || [NAME, CHECKS, HINTS].contains(name);
    work.parameters().map(|(name, _)| name).filter(is_students).for_each(|name| bare.remove(name));
    bare
}

/// The lab's own screen for the same source.
pub fn lab_work(work: &Work) -> Work {
    let mut lab = work.clone();
    work.parameters()
        .filter(|(name, _)| name.split('.').next() == Some("practice"))
        .for_each(|(name, _)| lab.remove(name));
    lab
}

/// The work's own result as an exercise.
pub fn exercise(work: &Work, kind: Kind) -> Work {
    let mut exercise = lab_work(work);
    ["view", "step", "tests"].into_iter().for_each(|name| exercise.remove(name));
    exercise.set("practice", "1");
    exercise.set(KIND, kind.key());
    // A hidden language's description serves each way of building it.
    if kind.hides_the_source() && Kind::of(work).is_ok_and(Kind::hides_the_source) {
        exercise.set(TASK, work.get(TASK));
    }
    exercise
}

/// An exercise with no source, which is therefore generated from `seed`.
pub fn fresh(work: &Work, kind: Kind, seed: u32) -> Work {
    let mut fresh = exercise(&Work::blank(work.lab), kind);
    ["method", SIZE, CLASS].into_iter().for_each(|name| fresh.set(name, work.get(name)));
    fresh.set(SEED, &seed.to_string());
    fresh
}
