use dragonlab::internal::all;
use dragonlab::practice::catalogue::{self, Kind, SIZES};
use serde_json::json;

use super::*;

fn generated(lab: &str, kind: &str, size: &str, seed: u32) -> Exercise {
    Exercise::new(lab, kind, "").with("practice.size", size).with("practice.seed", &seed.to_string())
}

#[test]
fn a_generated_grammar_is_in_its_class() {
    let classes = [
        ("ll1", "ll1", ""),
        ("not-ll1", "", "ll1"),
        ("lr0", "lr0", ""),
        ("slr", "slr", "lr0"),
        ("lalr", "lalr", "slr"),
        ("clr", "clr", "lalr"),
    ];
    for (class, is, is_not) in classes {
        let mut sources = Vec::new();
        for (seed, (size, _)) in (0..6).zip(SIZES.iter().cycle()) {
            let exercise =
                generated("lr", "lr-table", size, seed).with("practice.class", class).with("method", "clr").settled();
            let facts = common::facts(json!({"lab": "grammar", "source": exercise.0.get("source")}));
            for (name, wanted) in [(is, true), (is_not, false)] {
                assert!(name.is_empty() || facts["classes"][name] == wanted, "{class}: {facts}");
            }
            sources.push(exercise.0.get("source").to_owned());
        }
        assert!(sources[0].len() < sources[2].len(), "{sources:?}");
        sources.sort();
        sources.dedup();
        assert_eq!(sources.len(), 6, "{sources:?}");
    }
}

/// Links that hold only a seed rest on these.
#[test]
fn a_seed_always_gives_the_same_problem() {
    let source = |lab, kind| generated(lab, kind, "small", 7).settled().0.get("source").to_owned();
    assert_eq!(
        [source("lr", "lr-table"), source("regex", "subsets"), source("regex", "dfa")],
        ["S -> c c | a A b\nA -> a S | ε", "(ab)*aa", "(b|ab)*"]
    );
}

/// Fills in what the last hint says, until there is no hint left.
fn follow_hints(mut exercise: Exercise) -> Exercise {
    for _ in 0..400 {
        let Some(hints) = exercise.hints(None) else { break };
        assert!(hints.steps.len() >= 2, "{hints:?}");
        exercise = exercise.answer(&hints.key, &hints.solution);
    }
    exercise
}

#[test]
fn following_the_hints_solves_every_kind_in_every_lab() {
    for (seed, (lab, kind)) in (0..).zip(all().flat_map(|lab| Kind::all_in(lab.id).iter().map(move |kind| (lab, kind))))
    {
        let exercise = generated(lab.id, kind.key(), SIZES[seed as usize % 2].0, seed).settled();
        assert_eq!(exercise.check().score, 0, "{}", exercise.0.fragment());
        let solved = follow_hints(exercise);
        assert!(solved.check().solved, "{:?} for {}", solved.check(), solved.0.fragment());
    }
}

#[test]
fn every_labs_first_example_can_become_each_of_its_exercises() {
    for lab in all() {
        for &kind in Kind::all_in(lab.id) {
            let exercise = Exercise(catalogue::exercise(&Work::first_example(lab), kind));
            assert!(exercise.paper(Action::Show).form.contains("data-key") && exercise.hints(None).is_some());
        }
    }
}

#[test]
fn practice_alone_opens_the_exercise_nearest_to_the_view() {
    let kind = |lab, view| Exercise::new(lab, "", "").with("view", view).settled().0.get("practice.kind").to_owned();
    assert_eq!(
        [kind("lr", ""), kind("lr", "items"), kind("ll1", "sets"), kind("regex", "minimal")],
        ["lr-table", "closure", "first-follow", "partition"]
    );
}

/// Each description, as a test on strings that is written from its words alone.
fn fits(description: &str, string: &str) -> bool {
    let quoted: Vec<_> = description.split('`').skip(5).step_by(2).collect();
    let numbers: Vec<usize> = description.split([' ', '.']).filter_map(|word| word.parse().ok()).collect();
    let count = string.matches(quoted[0]).count();
    match description {
        _ if description.contains("do not contain") => count == 0,
        _ if description.contains("contain") => count > 0,
        _ if description.contains("end in") => string.ends_with(quoted[0]),
        _ if description.contains("start with") => {
            string.strip_prefix(quoted[0]).is_some_and(|rest| rest.ends_with(quoted[1]))
        }
        _ if description.contains("remainder") => count % numbers[1] == numbers[0],
        _ if description.contains("exactly") => count == numbers[0],
        _ if description.contains("right after") => {
            string.match_indices(quoted[1]).all(|(at, _)| string[at + 1..].starts_with(quoted[0]))
        }
        _ => {
            let back = 1 + usize::from(description.contains("second")) + 2 * usize::from(description.contains("third"));
            string.len() >= back && string[string.len() - back..].starts_with(quoted[0])
        }
    }
}

#[test]
fn a_generated_language_is_what_its_description_says() {
    let spell = |number: u32| format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
    let strings: Vec<String> = (1..256).map(spell).collect();
    for seed in 0..60 {
        let Exercise(work) = generated("regex", "dfa", SIZES[seed as usize % 3].0, seed).settled();
        let pattern = regex::Regex::new(&format!("^(?:{})$", work.get("source"))).unwrap();
        let odd = strings.iter().find(|string| pattern.is_match(string) != fits(work.get("practice.task"), string));
        assert_eq!(odd, None, "{} is not {}", work.get("source"), work.get("practice.task"));
    }
}
