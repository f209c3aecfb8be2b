//! Makes a fresh problem from a seed. The same link always gives the same problem, on every machine.

mod automata;
mod grammars;
mod languages;

use super::Context;
use super::catalogue::{self, CLASS, CLASSES, Kind, SEED, SIZE, SIZES, TASK};
use crate::base::Diagnostic;
use crate::link::Work;

/// Gives `work` a source, and for a hidden language its description.
pub fn problem(work: &mut Work, kind: Kind) -> Result<(), Diagnostic> {
    let seed = Context { work, test_string: None }.number(SEED)?.unwrap_or(1);
    let size = choice(work, SIZE, &SIZES)?.unwrap_or(1);
    let class = choice(work, CLASS, &CLASSES)?.map(|class| CLASSES[class].0);
    let (lab, rng) = (work.lab.id, &mut PortableRng(fastrand::Rng::with_seed(seed as u64)));
    let (source, description) = match (catalogue::is_regular(lab), kind.hides_the_source()) {
        (true, true) => {
            let (regex, description) = languages::regular(size, rng);
            (automata::from_regex(lab, &regex)?, description)
        }
        (false, true) => languages::context_free(size, rng),
        (true, false) => (automata::random(lab, kind, size, rng)?, String::new()),
        (false, false) => {
            let class = class.filter(|_| kind.has_classes(lab)).unwrap_or_else(|| usual_class(work, kind));
            (grammars::of_class(class, size, rng)?, String::new())
        }
    };
    work.set("source", &source);
    // These say how to read a source, and a generated one is written in the usual way.
    ["syntax", "notation", "epsilon", "labels", "start"].into_iter().for_each(|option| work.remove(option));
    if !work.has(TASK) {
        work.set(TASK, &description);
    }
    Ok(())
}

fn choice(work: &Work, name: &str, choices: &[(&str, &str)]) -> Result<Option<usize>, Diagnostic> {
    let (value, known) = (work.get(name), choices.iter().map(|&(known, _)| known).collect::<Vec<_>>());
    let found = known.iter().position(|&known| known == value);
    if found.is_none() && !value.is_empty() {
        return Err(Diagnostic::error(format!("`{name}` cannot be `{value}`. It takes one of {}.", known.join(", "))));
    }
    Ok(found)
}

/// The class for which the exercise's own method just works.
fn usual_class(work: &Work, kind: Kind) -> &'static str {
    match (kind, work.lab.id, work.option("method")) {
        (_, "precedence", _) => "operator",
        (Kind::FirstFollow, ..) => "any",
        (Kind::LlTable, ..) | (_, "ll1" | "descent", _) => "ll1",
        (_, _, "lr0") => "lr0",
        _ => "slr",
    }
}

/// Draws only 32-bit numbers, so that wasm and 64 bits agree.
struct PortableRng(fastrand::Rng);

impl PortableRng {
    fn below(&mut self, bound: usize) -> usize {
        self.0.u32(..bound as u32) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn shuffle<T>(&mut self, values: &mut [T]) {
        (1..values.len()).for_each(|last| values.swap(last, self.below(last + 1)));
    }
}
