//! Small things that the browser's API makes long.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, HtmlElement, ResizeObserver, SvgElement};

/// The element that an event happened in, or its nearest ancestor, that matches `selector`.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

pub fn find(root: &Element, selector: &str) -> Option<Element> {
    root.query_selector(selector).ok()?
}

pub fn find_all(root: &Element, selector: &str) -> Vec<Element> {
    let Ok(nodes) = root.query_selector_all(selector) else { return Vec::new() };
    (0..nodes.length()).filter_map(|index| nodes.item(index)).map(JsCast::unchecked_into).collect()
}

pub fn set_class(element: &Element, class: &str, on: bool) {
    let _ = element.class_list().toggle_with_force(class, on);
}

pub fn focus(element: &Element) {
    let _ = match element.dyn_ref::<SvgElement>() {
        Some(drawn) => drawn.focus(),
        None => element.unchecked_ref::<HtmlElement>().focus(),
    };
}

/// Calls `listener` once the element is laid out, and again whenever its size changes.
pub fn on_resize(node: NodeRef<Div>, listener: impl Fn(&Element) + 'static) {
    /// Stops observing before its closure is freed.
    struct Watch(ResizeObserver, #[expect(dead_code)] Closure<dyn Fn()>);
    impl Drop for Watch {
        fn drop(&mut self) {
            self.0.disconnect();
        }
    }
    let resized = Closure::<dyn Fn()>::new(move || {
        node.try_get_untracked().flatten().iter().for_each(|element| listener(element))
    });
    let Ok(observer) = ResizeObserver::new(resized.as_ref().unchecked_ref()) else { return };
    let watch = StoredValue::new_local(Watch(observer, resized));
    node.on_load(move |element| watch.read_value().0.observe(&element));
}

/// The size of `1rem` in pixels, which presenting and the reader's own settings change.
pub fn rem() -> f64 {
    let style = document().document_element().and_then(|root| window().get_computed_style(&root).ok()?);
    let size = style.and_then(|style| style.get_property_value("font-size").ok());
    size.map(|size| js_sys::parse_float(&size)).filter(|size| size.is_finite()).unwrap_or(16.0)
}
