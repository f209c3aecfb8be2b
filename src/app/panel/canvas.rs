//! A drawing that pans, zooms and fits, by mouse, touch or keyboard.

use dragonlab::internal::protocol::{Bounds, PanelKind, RenderedPanel};
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, ResizeObserver, WheelEvent};

use super::camera::{Camera, Pair, ZOOM_STEP};
use crate::dom;
use crate::widgets::ZoomButtons;

/// A press that moves less than this is a click.
const DRAG: f64 = 4.0;
const PAN_STEP: f64 = 60.0;

#[derive(Clone, Copy)]
struct CanvasState {
    frame: NodeRef<Div>,
    bounds: Memo<Bounds>,
    size: RwSignal<Pair>,
    /// How much the whole page is enlarged. It is read with the size, when that forces no layout.
    page_zoom: StoredValue<f64>,
    /// Where the reader put the camera.
    manual: RwSignal<Option<Camera>>,
    /// The pointers that are down, by id, and where each last was.
    pointers: StoredValue<Vec<(i32, Pair)>>,
    dragging: RwSignal<bool>,
}

#[component]
pub fn Canvas(pane: Memo<RenderedPanel>) -> impl IntoView {
    let bounds =
        Memo::new(move |_| if let PanelKind::Drawing(bounds) = pane.read().kind { bounds } else { Bounds::default() });
    let canvas = CanvasState {
        frame: NodeRef::new(),
        bounds,
        size: RwSignal::default(),
        page_zoom: StoredValue::new(1.0),
        manual: RwSignal::default(),
        pointers: StoredValue::default(),
        dragging: RwSignal::default(),
    };
    canvas.watch_size();
    Effect::new(move |last: Option<Bounds>| {
        let bounds = bounds.get();
        let is_same_drawing = last.is_some_and(|last| (last.width, last.height) == (bounds.width, bounds.height));
        let size = canvas.size.get_untracked();
        canvas
            .manual
            .update(|manual| *manual = manual.filter(|_| is_same_drawing).map(|camera| camera.following(bounds, size)));
        bounds
    });
    let paper = NodeRef::<Div>::new();
    let html = Memo::new(move |_| pane.read().html.clone());
    Effect::new(move || paper.get().iter().for_each(|paper| dom::fill(paper, &html.read())));
    let style = move || {
        let (Camera { x, y, scale }, Bounds { width, height, .. }) = (canvas.camera(), bounds.get());
        // Whole numbers, because formatting a float costs the page ten kilobytes.
        let [x, y, width, height] = [x, y, width * scale, height * scale].map(|pixels| pixels.round() as i64);
        format!("left:{x}px;top:{y}px;width:{width}px;height:{height}px")
    };
    view! {
        <div class="body canvas" tabindex="0" node_ref=canvas.frame
            class:moved=move || canvas.manual.read().is_some() class:dragging=canvas.dragging
            on:pointerdown=move |event| canvas.press(&event)
            on:pointermove=move |event| canvas.drag(&event)
            on:pointerup=move |event| canvas.release(&event)
            on:pointercancel=move |event| canvas.release(&event)
            on:wheel=move |event| canvas.wheel(&event)
            on:keydown=move |event| canvas.key(&event)>
            <div class="paper" node_ref=paper style=style />
            <ZoomButtons zoom=move |factor| canvas.zoom(factor) fit=move || canvas.fit() />
        </div>
    }
}

impl CanvasState {
    fn camera(self) -> Camera {
        self.manual
            .get()
            .unwrap_or_else(|| Camera::automatic(self.bounds.get(), self.size.get(), self.page_zoom.get_value()))
    }

    fn change(self, change: impl FnOnce(Camera) -> Camera) {
        self.manual.set(Some(change(self.camera())));
    }

    fn zoom(self, factor: f64) {
        let (width, height) = self.size.get();
        self.change(|camera| camera.zoomed(factor, (width / 2.0, height / 2.0)));
    }

    fn fit(self) {
        self.change(|_| Camera::fitting(self.bounds.get(), self.size.get(), self.page_zoom.get_value()));
    }

    fn watch_size(self) {
        let measure = Closure::<dyn Fn()>::new(move || {
            if let Some(frame) = self.frame.try_get_untracked().flatten() {
                self.page_zoom.set_value(dom::rem() / 16.0);
                self.size.set((frame.client_width().into(), frame.client_height().into()));
                self.manual.set(None);
            }
        });
        let Ok(observer) = ResizeObserver::new(measure.as_ref().unchecked_ref()) else { return };
        let watch = StoredValue::new_local(SizeWatch { observer, _measure: measure });
        self.frame.on_load(move |frame| watch.read_value().observer.observe(&frame));
    }

    fn point(self, event: &MouseEvent) -> Pair {
        let corner = self.frame.get().map(|frame| frame.get_bounding_client_rect());
        let (left, top) = corner.map_or((0.0, 0.0), |rect| (rect.x(), rect.y()));
        (f64::from(event.client_x()) - left, f64::from(event.client_y()) - top)
    }

    fn press(self, event: &PointerEvent) {
        if event.button() == 0 && dom::closest(event, "button").is_none() {
            let mut pointers = self.pointers.write_value();
            pointers.retain(|_| !event.is_primary());
            pointers.push((event.pointer_id(), self.point(event)));
        }
    }

    /// One pointer pans; two pinch.
    fn drag(self, event: &PointerEvent) {
        let mut pointers = self.pointers.write_value();
        let Some(index) = pointers.iter().position(|(id, _)| *id == event.pointer_id() && event.buttons() != 0) else {
            return;
        };
        let (from, to) = (pointers[index].1, self.point(event));
        let distance = |a: Pair, b: Pair| (a.0 - b.0).hypot(a.1 - b.1);
        if !self.dragging.get() {
            if distance(from, to) < DRAG {
                return;
            }
            self.dragging.set(true);
            // Captured, the release is no click on the node under it.
            let _ = self.frame.get().map(|frame| frame.set_pointer_capture(event.pointer_id()));
        }
        pointers[index].1 = to;
        match pointers.iter().find(|(id, _)| *id != event.pointer_id()) {
            Some(&(_, other)) => {
                self.change(|camera| camera.zoomed(distance(to, other) / distance(from, other).max(1.0), other))
            }
            None => self.change(|camera| camera.panned((to.0 - from.0, to.1 - from.1))),
        }
    }

    fn release(self, event: &PointerEvent) {
        self.pointers.write_value().retain(|(id, _)| *id != event.pointer_id());
        self.dragging.set(false);
    }

    /// Where the page itself scrolls, the plain wheel is left to it.
    fn wheel(self, event: &WheelEvent) {
        let root = document().document_element();
        let page_scrolls = root
            .is_some_and(|root| root.scroll_height() > root.client_height() || root.class_list().contains("embedded"));
        if event.ctrl_key() || event.meta_key() || !page_scrolls {
            event.prevent_default();
            let lines = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
            let factor = 1.0 - (event.delta_y() * lines / 400.0).clamp(-0.25, 0.2);
            self.change(|camera| camera.zoomed(factor, self.point(event)));
        }
    }

    fn key(self, event: &KeyboardEvent) {
        let pan = |by| self.change(|camera| camera.panned(by));
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "+" | "=" => self.zoom(ZOOM_STEP),
            "-" => self.zoom(1.0 / ZOOM_STEP),
            "0" => self.fit(),
            "ArrowLeft" if event.shift_key() => pan((PAN_STEP, 0.0)),
            "ArrowRight" if event.shift_key() => pan((-PAN_STEP, 0.0)),
            "ArrowUp" if event.shift_key() => pan((0.0, PAN_STEP)),
            "ArrowDown" if event.shift_key() => pan((0.0, -PAN_STEP)),
            _ => return,
        }
        event.prevent_default();
        event.stop_propagation();
    }
}

/// Stops observing before its closure is freed.
struct SizeWatch {
    observer: ResizeObserver,
    _measure: Closure<dyn Fn()>,
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
