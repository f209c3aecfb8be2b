//! Pins what each lab shows for its first example: every view as text, at a middle step and at the end.
//!
//! After a change that is meant, run `INSTA_UPDATE=always cargo test --test frame snapshots` and read the diff.

use dragonlab::internal::{self as engine, Id, Motion, Selection, Work};

#[test]
fn every_view_of_every_first_example_is_as_pinned() {
    for lab in engine::all() {
        let request = Work::first_example(lab).request();
        let outcome = engine::run(engine::dispatch::all, &request).outcome.unwrap();
        for tab in &outcome.tabs {
            let steps = tab.view.steps();
            let mut snapshot = String::new();
            for step in std::collections::BTreeSet::from([steps / 2, steps]) {
                let selection = Selection { view: Some(tab.key.to_owned()), panel: None, step: Some(step) };
                let file = engine::file(lab.title, &request, &outcome, "text", &selection).unwrap();
                snapshot += &String::from_utf8(file.bytes).unwrap();
                // The text format leaves out what only the screen has.
                let frame = tab.view.frame(step);
                let names = |ids: &[Id]| ids.iter().map(Id::to_string).collect::<Vec<_>>().join(" ");
                let spans: Vec<_> = frame.spans.iter().map(|span| span.range()).collect();
                snapshot += &format!(
                    "\nOn screen: {}\nLit: [{}]\nMarked: {spans:?}\n",
                    frame.sentence_on_screen(),
                    names(&frame.highlights)
                );
                if !frame.causes.is_empty() {
                    snapshot += &format!("Causes: [{}]\n", names(&frame.causes));
                }
                for beat in &frame.motions {
                    snapshot += &format!("Motion: {}\n", beat.iter().map(describe).collect::<Vec<_>>().join(", "));
                }
                snapshot += "\n";
            }
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(format!("{}.{}", lab.id, tab.key), snapshot);
            });
        }
    }
}

fn describe(motion: &Motion) -> String {
    match motion {
        Motion::Travel(from, to) => format!("{}/{} to {}/{}", from.panel, from.id, to.panel, to.id),
        Motion::Along(edge) => format!("along {}/{}", edge.panel, edge.id),
    }
}
