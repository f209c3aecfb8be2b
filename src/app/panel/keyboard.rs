//! The keyboard inside a panel. A panel is one stop for Tab; Enter goes in, the arrows move among the things that
//! answer a click, Enter clicks, and Escape comes out.

use web_sys::{Element, KeyboardEvent};

use crate::dom;
use crate::highlight::CLICKABLE;

pub fn on_key(event: &KeyboardEvent, activate: impl Fn(&Element)) {
    let Some(body) = dom::closest(event, ".body").filter(|_| dom::closest(event, "input, button").is_none()) else {
        return;
    };
    let key = event.key();
    let next = match (dom::closest(event, CLICKABLE), key.as_str()) {
        (None, "Enter") => dom::find(&body, CLICKABLE),
        (Some(_), "Escape") => Some(body),
        (Some(target), "Enter" | " ") => {
            activate(&target);
            None
        }
        (Some(target), "ArrowLeft") => nearest(&body, &target, (-1.0, 0.0)),
        (Some(target), "ArrowRight") => nearest(&body, &target, (1.0, 0.0)),
        (Some(target), "ArrowUp") => nearest(&body, &target, (0.0, -1.0)),
        (Some(target), "ArrowDown") => nearest(&body, &target, (0.0, 1.0)),
        _ => return,
    };
    event.prevent_default();
    if let Some(next) = next {
        if !next.has_attribute("tabindex") && next.tag_name() != "BUTTON" {
            let _ = next.set_attribute("tabindex", "-1");
        }
        dom::focus(&next);
    }
}

/// The closest target in a direction, where straying from the line counts for more than distance along it.
fn nearest(body: &Element, from: &Element, (dx, dy): (f64, f64)) -> Option<Element> {
    let centre = |target: &Element| {
        let rect = target.get_bounding_client_rect();
        (rect.x() + rect.width() / 2.0, rect.y() + rect.height() / 2.0)
    };
    let origin = centre(from);
    let scored = dom::find_all(body, CLICKABLE).into_iter().filter_map(|target| {
        let (x, y) = centre(&target);
        let (x, y) = (x - origin.0, y - origin.1);
        let (along, across) = (x * dx + y * dy, (x * dy - y * dx).abs());
        (along > 2.0).then_some((along + 8.0 * across, target))
    });
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, target)| target)
}
