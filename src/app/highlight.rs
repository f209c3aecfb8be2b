//! Highlighting and clicking, written once for every lab. It all hangs on the `data-` attributes that `render` writes.

use dragonlab::internal::Offer;
use dragonlab::internal::protocol::WhyQuery;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::html::Main;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

use crate::panel::keyboard;
use crate::state::App;
use crate::{dom, engine};

/// Things that answer a click.
pub const CLICKABLE: &str = "[data-go], [data-travel], [data-asks], [data-step]";
/// Ids in one selector.
const BATCH: usize = 200;

pub fn watch(app: App, root: NodeRef<Main>) {
    let listeners = StoredValue::new_local(Vec::new());
    root.on_load(move |main| {
        let listen = |name, act: fn(App, &Element, &Event)| {
            let root = Element::from(main.clone());
            let options = EventListenerOptions::enable_prevent_default();
            EventListener::new_with_options(&main, name, options, move |event| act(app, &root, event))
        };
        listeners.set_value(vec![
            listen("pointerover", |_, root, event| point(root, event)),
            listen("focusin", |_, root, event| point(root, event)),
            listen("pointerleave", |_, root, _| mark(root, "pointed", &[])),
            listen("click", |app, _, event| {
                dom::closest(event, CLICKABLE).iter().for_each(|target| activate(app, target))
            }),
            listen("keydown", |app, _, event| keyboard::on_key(event.unchecked_ref(), |target| activate(app, target))),
        ]);
    });
}

/// Lights what is under the pointer wherever it stands, with what it came from and what it became.
fn point(root: &Element, event: &Event) {
    let mut selectors = Vec::new();
    let innermost = dom::closest(event, "[data-id]");
    let linked = dom::closest(event, "[data-related]");
    for target in innermost.iter().chain(&linked) {
        if let Some(id) = target.get_attribute("data-id") {
            selectors.push(format!("[data-id='{id}'], [data-related~='{id}']"));
        }
        let related = target.get_attribute("data-related").unwrap_or_default();
        selectors.extend(related.split_whitespace().map(|id| format!("[data-id='{id}']")));
    }
    mark(root, "pointed", &selectors);
    if event.type_() == "pointerover" {
        reveal_related(root, linked.as_ref());
    }
}

/// Scrolls the other panels to what a line came from and became.
fn reveal_related(root: &Element, linked: Option<&Element>) {
    let Some(linked) = linked else { return };
    for body in dom::find_all(root, ".stage .scroll").iter().filter(|body| !body.contains(Some(linked))) {
        if let Some(row) = dom::find(body, "tr.pointed") {
            crate::panel::reveal(body, &row);
        }
    }
}

pub fn mark_ids(root: &Element, class: &str, ids: &[String]) {
    mark(root, class, &ids.iter().map(|id| format!("[data-id='{id}']")).collect::<Vec<_>>());
}

/// Gives `class` to exactly the elements that `selectors` match.
fn mark(root: &Element, class: &str, selectors: &[String]) {
    dom::find_all(root, &format!(".{class}")).iter().for_each(|element| dom::set_class(element, class, false));
    for batch in selectors.chunks(BATCH) {
        dom::find_all(root, &batch.join(",")).iter().for_each(|element| dom::set_class(element, class, true));
    }
}

fn activate(app: App, target: &Element) {
    let number = |name| target.get_attribute(name)?.parse::<usize>().ok();
    if let Some(offer) = target.get_attribute("data-go").and_then(|offer| Offer::decode(&offer)) {
        app.apply(&offer);
    } else if let Some(node) = number("data-travel") {
        let key = target.closest("[data-panel]").ok().flatten().and_then(|panel| panel.get_attribute("data-panel"));
        app.update_panel(&key.unwrap_or_default(), |state| state.centre.replace(node) != Some(node));
    } else if let Some(id) = target.get_attribute("data-id").filter(|_| target.has_attribute("data-asks")) {
        spawn_local(ask_why(app, id));
    } else if let Some(step) = number("data-step") {
        app.seek(step);
    }
}

async fn ask_why(app: App, id: String) {
    let work = app.work.get_untracked();
    let ask = WhyQuery { request: work.request(), view: work.view().map(str::to_owned), id };
    if let Ok(reason) = engine::ask(work.lab.id, &ask).await
        && *app.work.read_untracked() == work
    {
        app.reason.set(reason);
    }
}
