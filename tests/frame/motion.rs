//! What labs say came from what. The page passes over a motion whose ends it cannot find, so they are checked here.

use dragonlab::internal::protocol::{RenderedResult, ScreenQuery};
use dragonlab::internal::{self as engine, Session, Work, dispatch};

/// Of a longer view, only the first steps are checked.
const STEPS: usize = 40;

fn holds(result: &RenderedResult, (panel, id): &(String, String)) -> bool {
    let mut panels = result.stage.rows.iter().flatten().chain(&result.summary.reading);
    panels.any(|it| it.key == *panel && it.html.contains(&format!("data-id=\"{id}\"")))
}

#[test]
fn every_stepped_view_has_motions_and_both_ends_of_each_are_on_screen() {
    let mut faults = Vec::new();
    for lab in engine::all() {
        let (mut session, request) = (Session::new(dispatch::all), Work::first_example(lab).request());
        let mut show = |view: Option<&String>, step| {
            let query =
                ScreenQuery { request: request.clone(), view: view.cloned(), step, follow: true, ..Default::default() };
            session.show(query).shown.unwrap()
        };
        let summary = show(None, None).summary;
        for (view, _) in summary.tabs.iter().filter(|(view, _)| !summary.selecting_tabs.contains(view)) {
            let steps = show(Some(view), None).stage.steps.min(STEPS);
            let results: Vec<_> = (0..=steps).map(|step| show(Some(view), Some(step))).collect();
            if steps > 0 && results.iter().all(|result| result.stage.motions.is_empty()) {
                faults.push(format!("{} {view}: nothing moves", lab.id));
            }
            for [before, after] in results.array_windows() {
                let is_sound = |from, to: Option<_>| {
                    (holds(before, from) || holds(after, from)) && to.is_none_or(|to| holds(after, to))
                };
                let lost =
                    after.stage.motions.iter().flatten().find(|motion| !is_sound(&motion.from, motion.to.as_ref()));
                faults.extend(lost.map(|motion| format!("{} {view}, step {}: {motion:?}", lab.id, after.stage.step)));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
