//! A drawing that pans, zooms and fits, by mouse, touch or keyboard.

use dragonlab::internal::protocol::{Bounds, PanelKind, RenderedPanel};
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{Element, Event, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::camera::{Camera, MARGIN, Pair, Viewport, ZOOM_STEP};
use super::card::{BoxCard, Card};
use crate::state::App;
use crate::widgets::ZoomButtons;
use crate::{display, dom, host};

/// A press that moves less than this is a click.
const DRAG: f64 = 4.0;
const PAN_STEP: f64 = 60.0;

/// Zoomed out until text must be enlarged by more than these, only the names of boxes stay, and then not even those.
const MAX_BOOST: [f64; 2] = [1.7, 4.5];

#[derive(Clone, Copy)]
struct CanvasState {
    frame: NodeRef<Div>,
    bounds: Memo<Bounds>,
    viewport: RwSignal<Viewport>,
    camera: Memo<Camera>,
    /// Where the reader put the camera.
    manual: RwSignal<Option<Camera>>,
    /// The pointers that are down, by id, and where each last was.
    pointers: StoredValue<Vec<(i32, Pair)>>,
    dragging: RwSignal<bool>,
    card: RwSignal<Option<Card>>,
}

#[component]
pub fn Canvas(pane: Memo<RenderedPanel>) -> impl IntoView {
    let app = App::get();
    let bounds =
        Memo::new(move |_| if let PanelKind::Drawing(bounds) = pane.read().kind { bounds } else { Bounds::default() });
    let (viewport, manual) = (RwSignal::default(), RwSignal::new(None));
    let camera = Memo::new(move |before: Option<&Camera>| {
        manual.get().unwrap_or_else(|| Camera::automatic(bounds.get(), viewport.get(), before.copied()))
    });
    let canvas = CanvasState {
        frame: NodeRef::new(),
        bounds,
        viewport,
        camera,
        manual,
        pointers: StoredValue::default(),
        dragging: RwSignal::default(),
        card: RwSignal::default(),
    };
    dom::on_resize(canvas.frame, move |frame| canvas.resize(app, frame, &pane.read_untracked().key));
    Effect::new(move |last: Option<Bounds>| {
        let bounds = bounds.get();
        let is_same_drawing = last.is_some_and(|last| (last.width, last.height) == (bounds.width, bounds.height));
        let size = viewport.get_untracked().size;
        manual
            .update(|manual| *manual = manual.filter(|_| is_same_drawing).map(|camera| camera.following(bounds, size)));
        canvas.card.set(None);
        bounds
    });
    let paper = NodeRef::<Div>::new();
    let html = Memo::new(move |_| pane.read().html.clone());
    Effect::new(move || {
        paper.get().iter().for_each(|paper| host::fill(paper, &html.read(), app.is_same_result.get_value()))
    });
    // How much names must be enlarged to stay readable.
    let boost = move || (viewport.get().readable(bounds.get()) / camera.get().scale).max(1.0);
    let area = move || {
        let (Camera { x, y, scale }, Bounds { width, height, .. }) = (camera.get(), bounds.get());
        // Whole numbers, because formatting a float costs the page ten kilobytes.
        [x, y, width * scale, height * scale].map(|pixels| pixels.round() as i32)
    };
    let style = move || {
        let ([x, y, width, height], boost) = (area(), (boost() * 100.0).ceil() as i32);
        format!("left:{x}px;top:{y}px;width:{width}px;height:{height}px;--boost:{boost}%")
    };
    let more = move || {
        let ([x, y, width, height], size) = (area(), viewport.get().size);
        // A drawing has an empty margin of its own.
        super::sides([-x, -y, x + width - size.0 as i32, y + height - size.1 as i32].map(|hidden| hidden > 12))
    };
    let open_card = move |event: &Event| canvas.card.set(canvas.frame.get().and_then(|frame| Card::of(event, &frame)));
    view! {
        <div class="viewport" data-more=more>
            <div class="body canvas" tabindex="0" node_ref=canvas.frame
                class:moved=move || manual.read().is_some() class:dragging=canvas.dragging
                on:pointerover=move |event| open_card(&event)
                on:focusin=move |event| open_card(&event)
                on:mouseleave=move |_| canvas.card.set(None)
                on:pointerdown=move |event| canvas.press(&event)
                on:pointermove=move |event| canvas.drag(&event)
                on:pointerup=move |event| canvas.release(&event)
                on:pointercancel=move |event| canvas.release(&event)
                on:wheel=move |event| canvas.wheel(&event)
                on:keydown=move |event| canvas.key(&event)>
                <div class="paper" node_ref=paper style=style class:overview=move || { boost() > 1.0 }
                    class:distant=move || { boost() > MAX_BOOST[0] } class:nameless=move || { boost() > MAX_BOOST[1] } />
                {move || canvas.card.get().map(|card| view! { <BoxCard card /> })}
                <ZoomButtons zoom=move |factor| canvas.zoom(factor) fit=move || canvas.fit() />
            </div>
        </div>
    }
}

impl CanvasState {
    fn change(self, change: impl FnOnce(Camera) -> Camera) {
        self.manual.set(Some(change(self.camera.get())));
        self.card.set(None);
    }

    fn zoom(self, factor: f64) {
        let (width, height) = self.viewport.get().size;
        self.change(|camera| camera.zoomed(factor, (width / 2.0, height / 2.0)));
    }

    fn fit(self) {
        let (Bounds { width, height, .. }, Viewport { size, zoom, .. }) = (self.bounds.get(), self.viewport.get());
        self.change(|_| Camera::fitting((width, height), size, zoom));
    }

    /// The worker lays a graph out for the shape of its panel, so it is told too.
    fn resize(self, app: App, frame: &Element, key: &str) {
        let size = (f64::from(frame.client_width()), f64::from(frame.client_height()));
        if size.1 == 0.0 {
            return;
        }
        let (viewport, before) =
            (Viewport { size, zoom: dom::rem() / 16.0, min_text: display::min_text(app) }, self.viewport.get());
        self.viewport.set(viewport);
        // A panel above may grow by a line from one step to the next, which should not undo the reader's zoom.
        if size.0 != before.size.0 || (size.1 - before.size.1).abs() > size.1 / 5.0 {
            self.manual.set(None);
        }
        let room = Some(((size.0 - 2.0 * MARGIN) as u32, (size.1 - 2.0 * MARGIN) as u32));
        app.update_panel(key, |state| std::mem::replace(&mut state.size, room) != room);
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
