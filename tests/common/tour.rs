//! Looks at a piece of work as a reader of the page could: every tab, some steps of each, reasons and exports.
//! Whatever invites a click must have a reason, and an export may fail only at a stated limit. The fuzz targets use it too.

use dragonlab::internal::protocol::{ExportQuery, Screen, ScreenQuery, WhyQuery};
use dragonlab::internal::{Session, Work, dispatch};

/// Every screen seen, with at most `steps` spread over each tab besides its first and last.
pub fn tour(work: &Work, steps: usize) -> Vec<Screen> {
    let mut session = Session::new(dispatch::all);
    let request = work.request();
    let show = |session: &mut Session, view: Option<&str>, step| {
        let view = view.map(str::to_owned);
        session.show(ScreenQuery { request: request.clone(), view, step, follow: true, ..ScreenQuery::default() })
    };
    let mut screens = vec![show(&mut session, work.view(), None)];
    let tabs = screens[0].shown.as_ref().map(|shown| shown.summary.tabs.clone()).unwrap_or_default();
    for (view, _) in &tabs {
        let last = show(&mut session, Some(view), None);
        let Some(stage) = last.shown.as_ref().map(|shown| &shown.stage) else { continue };
        for step in (0..stage.steps).step_by(stage.steps.div_ceil(steps + 1).max(1)) {
            screens.push(show(&mut session, Some(view), Some(step)));
        }
        for pane in stage.rows.iter().flatten() {
            for id in asking_ids(&pane.html).take(steps * 4) {
                let reason =
                    session.why(WhyQuery { request: request.clone(), view: Some(view.clone()), id: id.to_owned() });
                assert!(
                    reason.is_some_and(|reason| !reason.html.is_empty()),
                    "{id} in {view} has no reason: {request:?}"
                );
            }
            // One format for each panel, taken in turn.
            if let Some(format) = pane.formats.get(pane.html.len() % pane.formats.len().max(1)) {
                let (view, panel) = (Some(view.clone()), Some(pane.key.clone()));
                match session.export(ExportQuery {
                    request: request.clone(),
                    format: format.clone(),
                    view,
                    panel,
                    step: None,
                }) {
                    Ok(file) => assert!(file.name.contains(&pane.key), "{}", file.name),
                    Err(why) => assert!(why.contains("passes the limit"), "{} as {format}: {why}", pane.key),
                }
            }
        }
        screens.push(last);
    }
    screens
}

/// The ids of the things in `html` that answer "why?".
pub fn asking_ids(html: &str) -> impl Iterator<Item = &str> {
    html.split("data-id=\"").skip(1).filter_map(|rest| {
        let (id, rest) = rest.split_once('"')?;
        rest.starts_with(" data-asks").then_some(id)
    })
}
