//! A body that scrolls. Of a large table it holds only a window, and asks for another as the reader nears its edge.

use std::ops::Range;

use dragonlab::internal::protocol::{PanelKind, RenderedPanel};
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::Element;

use crate::dom;
use crate::state::App;

/// `--row` and `--column` in `style/panels.css`, in rem.
const ROW: f64 = 1.75;
const COLUMN: f64 = 6.5;

#[component]
pub fn Scroller(pane: Memo<RenderedPanel>) -> impl IntoView {
    let app = App::get();
    let node = NodeRef::<Div>::new();
    let html = Memo::new(move |_| pane.read().html.clone());
    Effect::new(move || node.get().iter().for_each(|body| dom::fill(body, &html.read())));
    Effect::new(move || {
        app.followed.track();
        node.track();
        request_animation_frame(move || {
            let Some(body) = node.try_get_untracked().flatten() else { return };
            match dom::find(&body, "[data-focus]") {
                Some(focus) => reveal(&body, &focus),
                None if pane.read_untracked().kind == PanelKind::Console { waiting: true } => {
                    body.set_scroll_top(body.scroll_height())
                }
                None => {}
            }
            update_viewport(app, node, pane);
        });
    });
    view! { <div class="body scroll" tabindex="0" node_ref=node on:scroll=move |_| update_viewport(app, node, pane) /> }
}

/// Notes which part of a large table is in sight, and asks for it if the window does not hold it.
fn update_viewport(app: App, node: NodeRef<Div>, pane: Memo<RenderedPanel>) {
    let (Some(body), pane) = (node.get_untracked(), pane.read_untracked()) else { return };
    let PanelKind::Window(extent) = &pane.kind else { return };
    let rem = dom::rem();
    let rows = visible_range(body.scroll_top(), body.client_height(), ROW * rem, extent.rows);
    let columns = visible_range(body.scroll_left(), body.client_width(), COLUMN * rem, extent.columns);
    app.update_panel(&pane.key, |state| {
        state.viewport.middle = (rows.start.midpoint(rows.end), columns.start.midpoint(columns.end));
        state.viewport.room = (rows.len(), columns.len());
        !covers(&extent.rows_written, &rows) || !covers(&extent.columns_written, &columns)
    });
}

/// The rows or columns in sight, and two on each side.
fn visible_range(scrolled: i32, length: i32, each: f64, all: usize) -> Range<usize> {
    let index = |pixels: i32| (f64::from(pixels) / each) as usize;
    index(scrolled).saturating_sub(2).min(all)..(index(scrolled + length) + 2).min(all)
}

fn covers(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Scrolls `body`, and nothing around it, until `target` is in sight and clear of the headings that stick.
pub fn reveal(body: &Element, target: &Element) {
    let (frame, rect) = (body.get_bounding_client_rect(), target.get_bounding_client_rect());
    let heading = dom::find(body, "thead").map_or(0.0, |head| head.get_bounding_client_rect().height());
    let names = dom::find(body, "tbody th").map_or(0.0, |name| name.get_bounding_client_rect().width());
    let shift = |start: f64, size: f64, least: f64, most: f64| {
        let hidden = start < least - 1.0 || start + size > most + 1.0;
        if hidden { (start + size / 2.0 - least.midpoint(most)).min(start - least) as i32 } else { 0 }
    };
    let (right, bottom) = (frame.x() + f64::from(body.client_width()), frame.y() + f64::from(body.client_height()));
    body.set_scroll_top(body.scroll_top() + shift(rect.y(), rect.height(), frame.y() + heading, bottom));
    if !matches!(target.tag_name().as_str(), "TR" | "TH") {
        body.set_scroll_left(body.scroll_left() + shift(rect.x(), rect.width(), frame.x() + names, right));
    }
}
