//! The card that opens a box of a drawing, where the box itself shows only a part of its lines.

use leptos::prelude::*;
use web_sys::{Element, Event};

use crate::dom;

#[derive(Clone, PartialEq)]
pub struct Card {
    /// The box's heading and lines, each with its class and its HTML.
    lines: Vec<(String, String)>,
    style: String,
}

impl Card {
    /// For the box that `event` happened in, if the box hides something.
    pub fn of(event: &Event, panel: &Element) -> Option<Self> {
        let node = dom::closest(event, ".boxed")?;
        dom::find(&node, ".folded").or_else(|| dom::find(&node, ".overview .item"))?;
        // A drawing's text has the classes that the same text has in HTML, and was escaped by the same writer.
        let line = |text: &Element| {
            let html = text.inner_html().replace("<tspan", "<span").replace("</tspan", "</span");
            (text.get_attribute("class").unwrap_or_default().replace("item", ""), html)
        };
        let (rect, frame) = (node.get_bounding_client_rect(), panel.get_bounding_client_rect());
        let pixels = |length: f64| length.max(4.0) as i64;
        // Beside the box, on the side that has more room.
        let across = match rect.x() + rect.width() / 2.0 < frame.x() + frame.width() / 2.0 {
            true => format!("--from-left:{}px", pixels(rect.right() - frame.x() + 6.0)),
            false => format!("--from-right:{}px", pixels(frame.right() - rect.x() + 6.0)),
        };
        let style = format!("{across};--from-top:{}px", pixels(rect.y() - frame.y()));
        Some(Self { lines: dom::find_all(&node, "text").iter().map(line).collect(), style })
    }
}

#[component]
pub fn BoxCard(card: Card) -> impl IntoView {
    let line = |(class, html): (String, String)| view! { <div class=class inner_html=html /> };
    let from_right = card.style.starts_with("--from-right");
    view! {
        <div class="card-place" class:from-right=from_right style=card.style aria-hidden="true">
            <div class="card">{card.lines.into_iter().map(line).collect_view()}</div>
        </div>
    }
}
