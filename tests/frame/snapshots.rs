//! Pins what each lab shows for its first example: every view as text, at a middle step and at the end.
//!
//! After a change that is meant, run `INSTA_UPDATE=always cargo test --test frame snapshots` and read the diff.

use dragonlab::internal::{self as engine, Selection, Work};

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
                let highlights: Vec<_> = frame.highlights.iter().map(ToString::to_string).collect();
                let spans: Vec<_> = frame.spans.iter().map(|span| span.range()).collect();
                snapshot += &format!(
                    "\nOn screen: {}\nLit: [{}]\nMarked: {spans:?}\n\n",
                    frame.sentence_on_screen(),
                    highlights.join(" ")
                );
            }
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(format!("{}.{}", lab.id, tab.key), snapshot);
            });
        }
    }
}
