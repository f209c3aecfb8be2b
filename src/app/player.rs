//! The one player for constructions and runs, with the step's sentence, or the reason that was asked for.

use gloo::timers::callback::Interval;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::dom;
use crate::state::App;
use crate::widgets::{Button, CLOSE, Icon, IconButton};

const FIRST: &str = "M5 4v12M15 4.5L8 10l7 5.5z";
const PREVIOUS: &str = "M12.5 4.5L7 10l5.5 5.5";
const PLAY: &str = "M6.5 4v12l10-6z";
const PAUSE: &str = "M6 4.5h2v11H6zM12 4.5h2v11h-2z";
const NEXT: &str = "M7.5 4.5L13 10l-5.5 5.5";
const LAST: &str = "M15 4v12M5 4.5l7 5.5-7 5.5z";
/// Labels, with the milliseconds that a step stays.
const SPEEDS: [(&str, u32); 4] = [("1×", 1200), ("2×", 600), ("5×", 240), ("½×", 2400)];

#[derive(Clone, Copy)]
struct Playback {
    app: App,
    steps: Memo<usize>,
    playing: RwSignal<bool>,
}

impl Playback {
    /// The step asked for, which the stage may not have reached yet.
    fn step(self) -> usize {
        self.app.work.read().step().unwrap_or(usize::MAX).min(self.steps.get())
    }

    fn go(self, step: usize) {
        self.playing.set(false);
        self.app.seek(step.min(self.steps.get()));
    }

    fn back(self) {
        self.go(self.step().saturating_sub(1));
    }

    /// From the finished result that a tab opens on, the next step is the first.
    fn forward(self) {
        let step = self.app.work.read().step().map_or(0, |_| self.step());
        self.go(step + 1);
    }

    fn toggle(self) {
        if !self.playing.get() && self.step() == self.steps.get() {
            self.app.seek(0);
        }
        self.playing.update(|playing| *playing = !*playing);
    }

    fn tick(self) {
        // An edit or another tab takes the step away, and ends the playing.
        match self.app.work.with_untracked(|work| work.step()) {
            Some(step) if step < self.steps.get_untracked() => self.app.seek(step + 1),
            _ => self.playing.set(false),
        }
    }

    fn on_key(self, event: &KeyboardEvent) {
        let typing = dom::closest(event, "input, textarea, select, [contenteditable], .dropdown").is_some();
        let modified = event.ctrl_key() || event.meta_key() || event.alt_key() || event.shift_key();
        if typing || modified || event.default_prevented() {
            return;
        }
        match event.key().as_str() {
            "Escape" => self.app.reason.set(None),
            _ if self.steps.get() == 0 => return,
            "ArrowLeft" => self.back(),
            "ArrowRight" => self.forward(),
            " " if dom::closest(event, "button:not([aria-selected=true]), summary").is_none() => self.toggle(),
            _ => return,
        }
        event.prevent_default();
    }
}

#[component]
pub fn Player() -> impl IntoView {
    let app = App::get();
    let playback = Playback { app, steps: Memo::new(move |_| app.stage.read().steps), playing: RwSignal::new(false) };
    let keys = window_event_listener(leptos::ev::keydown, move |event| playback.on_key(&event));
    on_cleanup(|| keys.remove());
    let has_steps = Memo::new(move |_| playback.steps.get() > 0);
    let sentence =
        Memo::new(move |_| app.reason.get().map_or_else(|| app.stage.read().sentence.clone(), |reason| reason.html));
    let reason_tools = move || {
        let step = app.reason.read().as_ref()?.step;
        Some(view! {
            {step.map(|step| view! { <Button class="offer" label=format!("Go to step {step}") on_click=move || playback.go(step) /> })}
            <IconButton label="Close the reason" icon=CLOSE on_click=move || app.reason.set(None) />
        })
    };
    view! {
        <div class="player" class:reason=move || app.reason.read().is_some() hidden=move || !has_steps.get() && sentence.read().is_empty()>
            <Show when=move || has_steps.get()><Controls playback /></Show>
            <p class="sentence" aria-live="polite" tabindex="0" inner_html=sentence />
            {reason_tools}
        </div>
    }
}

#[component]
fn Controls(playback: Playback) -> impl IntoView {
    let speed = RwSignal::new(0);
    let timer = StoredValue::new_local(None);
    Effect::new(move || {
        timer.set_value(playback.playing.get().then(|| Interval::new(SPEEDS[speed.get()].1, move || playback.tick())))
    });
    let play_name = move || if playback.playing.get() { "Pause" } else { "Play" };
    let slide = move |event| playback.go(event_target_value(&event).parse().unwrap_or(0));
    view! {
        <div class="controls">
            <div class="buttons">
                <IconButton label="To the beginning" icon=FIRST on_click=move || playback.go(0) />
                <IconButton label="Previous step" icon=PREVIOUS on_click=move || playback.back() />
                <button class="tool play" aria-label=play_name title=play_name on:click=move |_| playback.toggle()>
                    {move || view! { <Icon path={if playback.playing.get() { PAUSE } else { PLAY }} /> }}
                </button>
                <IconButton label="Next step" icon=NEXT on_click=move || playback.forward() />
                <IconButton label="To the end" icon=LAST on_click=move || playback.go(usize::MAX) />
                <button class="tool speed" title="Speed" on:click=move |_| speed.update(|speed| *speed = (*speed + 1) % SPEEDS.len())>
                    {move || SPEEDS[speed.get()].0}
                </button>
            </div>
            <div class="track">
                <input type="range" aria-label="Position" min="0" max=playback.steps
                    prop:value=move || playback.step().to_string() on:input=slide />
                <span class="count">{move || playback.app.stage.with(|stage| format!("{}/{}", stage.step, stage.steps))}</span>
            </div>
        </div>
    }
}
