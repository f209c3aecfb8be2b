//! A body that scrolls. Of a large table it holds only a window, and asks for another as the reader nears its edge.

use std::ops::Range;

use dragonlab::internal::protocol::{PanelKind, RenderedPanel};
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::Element;

use crate::state::App;
use crate::{dom, host};

/// `--row` and `--column` in `style/panels.css`, in rem.
const ROW: f64 = 1.75;
const COLUMN: f64 = 6.5;
const CLEARANCE: f64 = 28.0;

#[component]
pub fn Scroller(pane: Memo<RenderedPanel>) -> impl IntoView {
    let app = App::get();
    let node = NodeRef::<Div>::new();
    let html = Memo::new(move |_| pane.read().html.clone());
    Effect::new(move || {
        node.get().iter().for_each(|body| host::fill(body, &html.read(), app.is_same_result.get_value()))
    });
    dom::on_resize(node, move |body| follow(app, body, pane));
    Effect::new(move || {
        app.followed.track();
        node.track();
        request_animation_frame(move || {
            node.try_get_untracked().flatten().iter().for_each(|body| follow(app, body, pane))
        });
    });
    Effect::new(move || {
        html.track();
        request_animation_frame(move || node.try_get_untracked().flatten().iter().for_each(|body| show_overflow(body)));
    });
    view! {
        <div class="viewport">
            <div class="body scroll" tabindex="0" node_ref=node on:scroll=move |event| update_viewport(app, &event_target(&event), pane) />
        </div>
    }
}

/// Scrolls to what the step touches.
fn follow(app: App, body: &Element, pane: Memo<RenderedPanel>) {
    let focuses = dom::find_all(body, "[data-focus]");
    // Where strips cannot all be followed, the first one is.
    focuses.iter().rev().for_each(|focus| reveal(body, focus));
    if focuses.is_empty() && pane.read_untracked().kind == (PanelKind::Console { waiting: true }) {
        body.set_scroll_top(body.scroll_height());
    }
    update_viewport(app, body, pane);
}

/// Tells the `.viewport` around a scrolling element on which sides there is more to see.
pub fn show_overflow(body: &Element) {
    let (left, top) = (body.scroll_left(), body.scroll_top());
    let hidden = [
        left,
        top,
        body.scroll_width() - body.client_width() - left,
        body.scroll_height() - body.client_height() - top,
    ];
    let _ = body
        .parent_element()
        .map(|viewport| viewport.set_attribute("data-more", &super::sides(hidden.map(|pixels| pixels > 4))));
}

/// Notes which part of a large table is in sight, and asks for it if the window does not hold it.
fn update_viewport(app: App, body: &Element, pane: Memo<RenderedPanel>) {
    show_overflow(body);
    let pane = pane.read_untracked();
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
    let shift = |start: f64, size: f64, min: f64, max: f64| {
        // No further than it must, with a little clear room beyond, so that the reader keeps their place.
        let clearance = ((max - min - size) / 2.0).clamp(0.0, CLEARANCE);
        (start + size + clearance - max).max(0.0).min(start - clearance - min) as i32
    };
    let (right, bottom) = (frame.x() + f64::from(body.client_width()), frame.y() + f64::from(body.client_height()));
    body.set_scroll_top(body.scroll_top() + shift(rect.y(), rect.height(), frame.y() + heading, bottom));
    if !matches!(target.tag_name().as_str(), "TR" | "TH") {
        body.set_scroll_left(body.scroll_left() + shift(rect.x(), rect.width(), frame.x() + names, right));
    }
}
