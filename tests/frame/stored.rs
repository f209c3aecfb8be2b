//! What users have stored opens whole. The samples in `tests/frozen` are never edited; a new format adds its own.

use dragonlab::internal::Work;
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct Sample {
    link: String,
    request: Value,
    view: Option<String>,
    step: Option<usize>,
}

#[test]
fn links_of_format_1_open_whole() {
    let samples: Vec<Sample> = serde_json::from_str(include_str!("../frozen/links-1.json")).unwrap();
    assert!(!samples.is_empty());
    for Sample { link, request, view, step } in samples {
        let opened = Work::open(&link);
        assert_eq!(opened.problems, [""; 0], "{link}");
        let work = opened.work.unwrap();
        assert_eq!(work.request(), serde_json::from_value(request).unwrap(), "{link}");
        assert_eq!((work.view(), work.step()), (view.as_deref(), step), "{link}");
    }
}
