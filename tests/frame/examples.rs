//! The examples, and the course map that leads to them.

use std::collections::BTreeSet;

use dragonlab::internal::protocol::{RenderedFrame, Screen};
use dragonlab::internal::{self as engine, COURSE, Offer, Work};

use crate::every_example;
use crate::tour::tour;

fn stages(screens: &[Screen]) -> impl Iterator<Item = &RenderedFrame> {
    screens.iter().filter_map(|screen| Some(&screen.shown.as_ref()?.stage))
}

fn keys(stage: &RenderedFrame) -> Vec<&str> {
    stage.rows.iter().flatten().map(|pane| pane.key.as_str()).collect()
}

#[test]
fn every_lab_explains_itself_and_has_several_examples() {
    for lab in engine::all() {
        assert!(lab.examples.len() >= 3 && !lab.how_it_works.is_empty() && lab.field("source").is_some(), "{}", lab.id);
    }
}

#[test]
fn every_example_is_a_sound_link() {
    for (name, work) in every_example() {
        let opened = Work::open(&work.fragment());
        assert!(opened.problems.is_empty() && opened.work == Some(work), "{name}: {:?}", opened.problems);
    }
}

#[test]
fn every_step_has_a_sentence_and_keeps_its_tabs_panels() {
    for (name, work) in every_example() {
        let screens = tour(&work, 3);
        assert!(screens[0].shown.is_some() || !screens[0].diagnostics.is_empty(), "{name}");
        for stage in stages(&screens) {
            let place = format!("{name}, {}, step {}", stage.view, stage.step);
            let first = stages(&screens).find(|first| first.view == stage.view).unwrap();
            assert_eq!(keys(stage), keys(first), "{place}");
            assert_eq!(keys(stage).len(), keys(stage).into_iter().collect::<BTreeSet<_>>().len(), "{place}");
            assert!(stage.steps == 0 || !stage.sentence.is_empty(), "{place}");
        }
    }
}

#[test]
fn every_button_leads_to_a_sound_link() {
    for lab in engine::all() {
        let work = Work::first_example(lab);
        let screens = tour(&work, 0);
        let panes = stages(&screens).flat_map(|stage| stage.rows.iter().flatten());
        let buttons = panes.flat_map(|pane| pane.html.split("data-go=\"").skip(1));
        let offers = buttons.filter_map(|rest| Offer::decode(&rest.split_once('"')?.0.replace("&amp;", "&")));
        for offer in offers.chain(screens[0].shown.as_ref().unwrap().summary.next_labs.clone()) {
            let problems = Work::open(&work.after(&offer).fragment()).problems;
            assert!(problems.is_empty(), "{}, {offer:?}: {problems:?}", lab.id);
        }
    }
}

#[test]
fn a_file_never_asks_its_reader_to_click() {
    for lab in engine::all() {
        let request = Work::first_example(lab).request();
        let outcome = engine::run(engine::dispatch::all, &request).outcome.unwrap();
        for format in ["text", "html"] {
            let file = engine::file(lab.title, &request, &outcome, format, &Default::default()).unwrap();
            let text = String::from_utf8(file.bytes).unwrap();
            assert!(!text.contains("Click ") && !text.contains("Point at "), "{} as {format}", lab.id);
        }
    }
}

#[test]
fn the_course_map_opens_every_lab_on_the_tab_that_it_names() {
    let mut labs = BTreeSet::new();
    for experiment in COURSE.iter().flat_map(|unit| unit.experiments) {
        let work = experiment.work().unwrap_or_else(|| panic!("{} has no example", experiment.title));
        let finished = engine::run(engine::dispatch::all, &work.request());
        assert!(!finished.has_error(), "{}: {:?}", experiment.title, finished.diagnostics);
        let tabs = &finished.outcome.as_ref().unwrap().tabs;
        assert!(work.view().is_none_or(|view| tabs.iter().any(|tab| tab.key == view)), "{}", experiment.title);
        labs.insert(work.lab.id);
    }
    assert_eq!(labs.len(), engine::all().count());
}
