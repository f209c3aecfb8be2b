//! Drawing an automaton by hand. The text is the only state: each gesture becomes an edit, the worker turns that into
//! new text and a new picture, and undo brings back the text before.

mod actions;
mod area;
mod board;
mod gestures;
mod history;
mod queue;
mod sight;
mod toolbar;

use dragonlab::sketch::{Picture, Point};
use leptos::html::{Div, Input};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

use crate::panel::camera::Camera;
use crate::state::App;
use crate::widgets::{Icon, Message, ZoomButtons};
use toolbar::Toolbar;

/// Something on the board, by the names of its states.
#[derive(Clone, PartialEq)]
enum Target {
    State(String),
    Edge(String, String),
}

/// A name or a label that is being typed on the board.
#[derive(Clone, PartialEq)]
struct Prompt {
    about: Target,
    /// The edge is being drawn, so its labels join any that it has.
    adds: bool,
    text: String,
}

#[derive(Clone, Copy)]
struct Sketch {
    app: App,
    board: NodeRef<Div>,
    paper: NodeRef<Div>,
    field: NodeRef<Input>,
    picture: RwSignal<Picture>,
    /// Each state's centre, and the picture's top left corner, in the coordinates of the text's `at:` line.
    centres: RwSignal<Vec<Point>>,
    corner: RwSignal<Point>,
    /// Counts from the middle of the board, so that the picture stays there when the window is resized.
    camera: RwSignal<Camera>,
    selected: RwSignal<Option<Target>>,
    /// The state that a new edge leaves, and where the pointer has pulled it to.
    connecting: RwSignal<Option<(String, Option<Point>)>>,
    prompt: RwSignal<Option<Prompt>>,
    /// Why the text cannot be drawn on, and why the last edit was refused.
    error: RwSignal<Option<String>>,
    refusal: RwSignal<Option<String>>,
    /// Whether there is something to undo, and to redo.
    can_undo_redo: RwSignal<(bool, bool)>,
    queue: StoredValue<queue::Queue>,
    gesture: StoredValue<gestures::Gesture>,
}

/// Takes the stage's place while the `automaton` lab's `draw` tab is open.
#[component]
pub fn DrawingBoard() -> impl IntoView {
    let app = App::get();
    let sketch = Sketch {
        app,
        board: NodeRef::new(),
        paper: NodeRef::new(),
        field: NodeRef::new(),
        picture: RwSignal::default(),
        centres: RwSignal::default(),
        corner: RwSignal::default(),
        camera: RwSignal::new(Camera { x: 0.0, y: 0.0, scale: 1.0 }),
        selected: RwSignal::default(),
        connecting: RwSignal::default(),
        prompt: RwSignal::default(),
        error: RwSignal::default(),
        refusal: RwSignal::default(),
        can_undo_redo: RwSignal::default(),
        queue: StoredValue::default(),
        gesture: StoredValue::default(),
    };
    provide_context(sketch);
    sketch.follow_text();
    sketch.follow_size();
    sketch.mark_selection();
    let read_only = app.flag("readonly");
    view! {
        <div class="stage sketch" on:keydown=move |event| sketch.key(&event)>
            <Show when=move || !read_only.get()><Toolbar /></Show>
            <Board />
            <p class="hint" class:refused=move || sketch.refusal.read().is_some() aria-live="polite" hidden=read_only>
                {move || view! { <Message text=sketch.hint() /> }}
            </p>
        </div>
    }
}

#[component]
fn Board() -> impl IntoView {
    let sketch: Sketch = expect_context();
    view! {
        <div class="board" role="application" aria-label="Drawing board" tabindex="0" node_ref=sketch.board
            class:faulty=move || sketch.error.read().is_some() class:connecting=move || sketch.connecting.read().is_some()
            on:pointerdown=move |event| sketch.press(&event)
            on:pointermove=move |event| sketch.drag(&event)
            on:pointerup=move |event| sketch.release(&event)
            on:pointercancel=move |_| sketch.abandon()
            on:focusin=move |event| sketch.focused(&event)
            on:wheel=move |event| sketch.wheel(&event)>
            <div class="paper" node_ref=sketch.paper style=move || sketch.paper_style() />
            {move || sketch.band_style().map(|style| view! { <div class="band" style=style /> })}
            <div class="handle" title="Drag to a state to connect" hidden=move || sketch.handle_style().is_none()
                style=move || sketch.handle_style()><Icon path="M4 10h11M11 5.5l4.5 4.5-4.5 4.5" /></div>
            {move || sketch.prompt.get().map(|prompt| view! { <PromptField prompt /> })}
            <ZoomButtons zoom=move |factor| sketch.zoom(factor, (0.0, 0.0)) fit=move || sketch.fit() />
        </div>
    }
}

#[component]
fn PromptField(prompt: Prompt) -> impl IntoView {
    let sketch: Sketch = expect_context();
    let (name, placeholder) = if matches!(prompt.about, Target::State(_)) { ("Name", "") } else { ("Label", "ε") };
    let on_key = move |event: KeyboardEvent| {
        event.stop_propagation();
        match event.key().as_str() {
            "Enter" if !event.is_composing() => sketch.confirm(),
            "Escape" => sketch.cancel(),
            _ => {}
        }
    };
    request_animation_frame(move || {
        if let Some(field) = sketch.field.try_get_untracked().flatten() {
            let _ = field.focus();
            field.select();
        }
    });
    // Not on a click: the tap that opens the box ends in one, on whatever is under the finger by then.
    let on_press = move |event: PointerEvent| {
        event.prevent_default();
        sketch.confirm();
    };
    view! {
        <div class="prompt-box" style=move || sketch.prompt_style(&prompt.about)>
            <input type="text" aria-label=name placeholder=placeholder value=prompt.text autocapitalize="off"
                autocomplete="off" spellcheck="false" enterkeyhint="done" node_ref=sketch.field on:keydown=on_key />
            <button tabindex="-1" on:pointerdown=on_press>"OK"</button>
        </div>
    }
}

fn is_touch_screen() -> bool {
    window().match_media("(pointer: coarse)").ok().flatten().is_some_and(|query| query.matches())
}

impl Sketch {
    /// What went wrong, or else what can be done next.
    fn hint(self) -> String {
        let (by_mouse, by_touch) = match (self.prompt.get(), self.connecting.get(), self.selected.get()) {
            (Some(Prompt { about: Target::State(_), .. }), ..) => {
                ("Type the name, and press Enter.", "Type the name, and tap OK.")
            }
            (Some(_), ..) => (
                "Type `a`, `a, b` or `[0-9]`, or nothing for ε, and press Enter.",
                "Type `a` or `a, b`, or nothing for ε, and tap OK.",
            ),
            (_, Some(_), _) => (
                "Choose the state that the edge leads to: click it, or Tab to it and press Enter.",
                "Tap the state that the edge leads to.",
            ),
            (_, _, Some(Target::State(_))) => (
                "Drag the state or press the arrow keys to move it. Drag its handle to a state to connect them.",
                "Drag the state to move it, or its handle to draw an edge.",
            ),
            (_, _, Some(Target::Edge(..))) => (
                "Double-click the edge, or press Enter, to change its label.",
                "Double-tap the edge to change its label.",
            ),
            _ if self.centres.read().is_empty() && self.can_undo_redo.get().0 => (
                "Double-click to add a state. Undo brings back what was here.",
                "Double-tap to add a state. Undo brings back what was here.",
            ),
            _ => (
                "Double-click to add a state. Click a state or an edge, or Tab to it, to change it.",
                "Double-tap to add a state. Tap a state or an edge to change it.",
            ),
        };
        let advice = if is_touch_screen() { by_touch } else { by_mouse };
        self.error.get().or_else(|| self.refusal.get()).unwrap_or_else(|| advice.to_owned())
    }
}
