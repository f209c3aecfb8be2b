//! Icons, buttons and menus that several parts of the page use.

use gloo::events::EventListener;
use leptos::either::Either;
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{KeyboardEvent, MouseEvent, Node};

use crate::dom;
use crate::panel::camera::ZOOM_STEP;

// Paths on a grid of 20 by 20.
pub const CLOSE: &str = "M5 5l10 10M15 5L5 15";
const CHEVRON: &str = "M6 8l4 4 4-4";
const PLUS: &str = "M10 4v12M4 10h12";
const MINUS: &str = "M4 10h12";
const FIT: &str = "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M7.5 7.5h5v5h-5z";
pub const ENLARGE: &str = "M12 3h5v5M17 3l-5.5 5.5M8 17H3v-5M3 17l5.5-5.5";
pub const TABLE: &str = "M3 4h14v12H3zM3 8h14M3 12h14M8 4v12";

pub fn icon(path: &'static str) -> AnyView {
    view! {
        <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
            <path d=path />
        </svg>
    }
    .into_any()
}

pub fn icon_button(name: &'static str, path: &'static str, click: impl FnMut(MouseEvent) + 'static) -> AnyView {
    let click: Box<dyn FnMut(MouseEvent)> = Box::new(click);
    view! { <button class="tool" aria-label=name title=name on:click=click>{icon(path)}</button> }.into_any()
}

/// An icon button that stays pressed while `on` is set.
pub fn toggle_button(name: &'static str, path: &'static str, on: RwSignal<bool>) -> AnyView {
    let pressed = move || on.get().to_string();
    let toggle = move |_| on.update(|on| *on = !*on);
    view! { <button class="tool" aria-label=name title=name aria-pressed=pressed on:click=toggle>{icon(path)}</button> }
        .into_any()
}

pub fn button(class: &'static str, label: impl Into<String>, mut click: impl FnMut() + 'static) -> AnyView {
    let click: Box<dyn FnMut(MouseEvent)> = Box::new(move |_| click());
    view! { <button class=class on:click=click>{label.into()}</button> }.into_any()
}

/// The buttons in a drawing's corner. `zoom` is given the factor to zoom by.
pub fn zoom_buttons(zoom: impl Fn(f64) + Copy + 'static, fit: impl Fn() + 'static) -> AnyView {
    view! {
        <div class="zoom">
            {icon_button("Zoom out", MINUS, move |_| zoom(1.0 / ZOOM_STEP))}
            {icon_button("Zoom in", PLUS, move |_| zoom(ZOOM_STEP))}
            {icon_button("Fit", FIT, move |_| fit())}
        </div>
    }
    .into_any()
}

/// A sentence whose quoted text stands between backticks.
pub fn message(text: &str) -> AnyView {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned().into_any(),
        _ => view! { <code>{part.to_owned()}</code> }.into_any(),
    };
    text.split('`').enumerate().map(part).collect_view().into_any()
}

/// A button with a sheet that drops from it. The sheet is made anew each time, and a click on an `.item` closes it.
pub fn menu(class: &'static str, label: &'static str, sheet: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    boxed_menu(class, label, Box::new(sheet))
}

fn boxed_menu(class: &'static str, label: &'static str, sheet: Box<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
    let open = RwSignal::new(false);
    let root = NodeRef::<Div>::new();
    let close_if_outside = move |event: &web_sys::Event| {
        let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
        if open.get_untracked() && root.get_untracked().is_some_and(|root| !root.contains(target.as_ref())) {
            open.set(false);
        }
    };
    StoredValue::new_local(
        ["pointerdown", "focusin"].map(|name| EventListener::new(&document(), name, close_if_outside)),
    );
    let close = move || {
        open.try_set(false);
        if let Some(button) = root.try_get_untracked().flatten().and_then(|root| dom::find(&root, "button")) {
            dom::focus(&button);
        }
    };
    // On the document, because the focus leaves the menu when the button that had it is removed.
    StoredValue::new_local(EventListener::new(&document(), "keydown", move |event| {
        if open.get_untracked() && event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape") {
            close();
        }
    }));
    let on_click = move |event: MouseEvent| {
        if dom::closest(&event, ".item").is_some() {
            close();
        }
    };
    view! {
        <div class=format!("menu {class}") node_ref=root on:click=on_click>
            <button aria-expanded=move || open.get().to_string() on:click=move |_| open.update(|open| *open = !*open)>
                {label}
                {icon(CHEVRON)}
            </button>
            {move || open.get().then(|| view! { <div class="sheet">{untrack(&sheet)}</div> })}
        </div>
    }
    .into_any()
}

/// Builds `view` afresh whenever `key` changes. Leptos would otherwise patch the old elements into the new view, with
/// whatever the page had put in them by hand: an editor, a worker's HTML, a scroll position.
pub fn keyed<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    view: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let key = Memo::new(move |_| key());
    swapping(Box::new(move || {
        let key = key.get();
        untrack(|| view(key))
    }))
}

/// An `Either` that changes sides is never patched.
fn swapping(view: Box<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
    let mut left = false;
    let swap = move || {
        left = !left;
        if left { Either::Left(view()) } else { Either::Right(view()) }
    };
    swap.into_any()
}
