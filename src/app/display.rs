//! How the page as a whole is set: its layout, theme and title.

use leptos::prelude::*;

use crate::state::App;
use crate::{dom, saved};

/// The smallest text in a drawing, in pixels, and the same when presenting.
const MIN_TEXT: (f64, f64) = (11.0, 18.0);

/// Where the sidebar stands. `style/layout.css` has a part for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Beside the result.
    Wide,
    /// Folded into a corner above the result: on a projector, in an embed, on a tablet.
    Banner,
    /// Folded above the result, whose panels stand one under another.
    Phone,
}

impl Layout {
    pub fn name(self) -> &'static str {
        match self {
            Layout::Wide => "wide",
            Layout::Banner => "banner",
            Layout::Phone => "phone",
        }
    }
}

pub fn layout(app: App) -> Memo<Layout> {
    let measure = || window().inner_width().ok().and_then(|width| width.as_f64()).unwrap_or(f64::MAX);
    let width = RwSignal::new(measure());
    let listener = window_event_listener(leptos::ev::resize, move |_| width.set(measure()));
    on_cleanup(|| listener.remove());
    let (read_only, single) = (app.flag("readonly"), app.flag("single"));
    Memo::new(move |_| match width.get() {
        ..576.0 => Layout::Phone,
        ..832.0 => Layout::Banner,
        _ if app.presenting.get() || read_only.get() && single.get() => Layout::Banner,
        _ => Layout::Wide,
    })
}

/// With a little to spare, since a drawing's size is rounded to whole pixels.
pub fn min_text(app: App) -> f64 {
    0.1 + if app.presenting.get() { MIN_TEXT.1 } else { MIN_TEXT.0 }
}

/// Keeps the document's title, theme and size in step with the page.
pub fn apply(app: App) {
    let Some(root) = document().document_element() else { return };
    let linked_theme = app.parameter("theme");
    Effect::new(move || {
        dom::set_class(&root, "presenting", app.presenting.get());
        dom::set_class(&root, "embedded", app.embedded.get());
        let theme = Some(linked_theme.get()).filter(|theme| !theme.is_empty()).or_else(saved::theme);
        if let Some(theme) = theme {
            let _ = root.set_attribute("data-theme", &theme);
        }
    });
    let title = Memo::new(move |_| if app.on_course.get() { "Course map" } else { app.work.read().lab.title });
    Effect::new(move || document().set_title(&format!("{} · Dragonlab", title.get())));
}

pub fn switch_theme() {
    let Some(root) = document().document_element() else { return };
    let system_is_dark =
        || window().match_media("(prefers-color-scheme: dark)").ok().flatten().is_some_and(|query| query.matches());
    let is_dark = root.get_attribute("data-theme").map_or_else(system_is_dark, |theme| theme == "dark");
    let theme = if is_dark { "light" } else { "dark" };
    let _ = root.set_attribute("data-theme", theme);
    saved::keep_theme(theme);
}
