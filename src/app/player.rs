//! The one player for constructions and runs, with the step's sentence, or the reason that was asked for.

use gloo::timers::callback::Timeout;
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
/// Labels, each with how much it stretches time.
const SPEEDS: [(&str, f64); 4] = [("1×", 1.0), ("2×", 0.5), ("5×", 0.2), ("½×", 2.0)];
/// Once a step has arrived, Play waits this long, and a little more for each word of its sentence.
const PAUSE_MS: f64 = 500.0;
const WORD_MS: f64 = 200.0;

#[derive(Clone, Copy)]
struct Playback {
    app: App,
    steps: Memo<usize>,
    playing: RwSignal<bool>,
    /// An index into `SPEEDS`.
    speed: RwSignal<usize>,
}

impl Playback {
    /// The step asked for, which the stage may not have reached yet.
    fn step(self) -> usize {
        self.app.work.read().step().unwrap_or(usize::MAX).min(self.steps.get())
    }

    fn pace(self) -> f64 {
        SPEEDS[self.speed.get_untracked()].1
    }

    fn go(self, step: usize, animated: bool) {
        self.playing.set(false);
        self.app.step_to(step.min(self.steps.get()), animated.then(|| self.pace()));
    }

    fn back(self, animated: bool) {
        self.go(self.step().saturating_sub(1), animated);
    }

    /// From the finished result that a tab opens on, the next step is the first.
    fn forward(self, animated: bool) {
        let step = self.app.work.read().step().map_or(0, |_| self.step());
        self.go(step + 1, animated);
    }

    fn toggle(self) {
        let starts = !self.playing.get();
        self.playing.set(starts);
        match self.step() == self.steps.get() {
            true if starts => self.app.seek(0),
            false if starts => self.advance(),
            _ => {}
        }
    }

    fn advance(self) {
        // An edit or another tab takes the step away, and ends the playing.
        match self.app.work.with_untracked(|work| work.step()) {
            Some(step) if step < self.steps.get_untracked() => self.app.step_to(step + 1, Some(self.pace())),
            _ => self.playing.set(false),
        }
    }

    /// While it plays, gives each step the time to read its sentence, and then goes on.
    fn keep_playing(self) {
        let timer = StoredValue::new_local(None);
        Effect::new(move || {
            self.app.arrived.track();
            self.speed.track();
            let (step, words) = self.app.stage.with_untracked(|stage| (stage.step, stage.words));
            if step == self.steps.get_untracked() && untrack(|| self.step()) == step {
                self.playing.set(false);
            }
            let wait = ((PAUSE_MS + WORD_MS * words as f64) * self.pace()) as u32;
            timer.set_value(self.playing.get_untracked().then(|| Timeout::new(wait, move || self.advance())));
        });
        Effect::new(move || {
            if !self.playing.get() {
                timer.set_value(None);
            }
        });
    }

    fn on_key(self, event: &KeyboardEvent) {
        let is_page_key = event.key().starts_with("Page");
        let typing = dom::closest(event, "input, textarea, select, [contenteditable], .dropdown").is_some();
        let modified = event.ctrl_key() || event.meta_key() || event.alt_key() || event.shift_key();
        // A clicker sends PageUp and PageDown, which must work wherever the lecturer last clicked.
        let is_clicker = is_page_key && self.app.presenting.get();
        if modified || (typing || event.default_prevented()) && !is_clicker {
            return;
        }
        match event.key().as_str() {
            "Escape" if self.app.reason.read().is_some() => self.app.reason.set(None),
            "Escape" => self.app.presenting.set(false),
            _ if self.steps.get() == 0 => return,
            _ if is_page_key && !is_clicker && dom::closest(event, ".scroll").is_some() => return,
            "ArrowLeft" | "PageUp" => self.back(!event.repeat()),
            "ArrowRight" | "PageDown" => self.forward(!event.repeat()),
            " " if dom::closest(event, "button:not([aria-selected=true]), summary").is_none() => self.toggle(),
            _ => return,
        }
        event.prevent_default();
    }
}

#[component]
pub fn Player() -> impl IntoView {
    let app = App::get();
    let playback = Playback {
        app,
        steps: Memo::new(move |_| app.stage.read().steps),
        playing: RwSignal::new(false),
        speed: RwSignal::new(0),
    };
    let keys = window_event_listener(leptos::ev::keydown, move |event| playback.on_key(&event));
    on_cleanup(|| keys.remove());
    let has_steps = Memo::new(move |_| playback.steps.get() > 0);
    let sentence =
        Memo::new(move |_| app.reason.get().map_or_else(|| app.stage.read().sentence.clone(), |reason| reason.html));
    let reason_tools = move || {
        let step = app.reason.read().as_ref()?.step;
        Some(view! {
            {step.map(|step| view! { <Button class="offer" label=format!("Go to step {step}") on_click=move || playback.go(step, false) /> })}
            <IconButton label="Close the reason" icon=CLOSE on_click=move || app.reason.set(None) />
        })
    };
    view! {
        <div class="player" class:reason=move || app.reason.read().is_some() hidden=move || !has_steps.get() && sentence.read().is_empty()>
            <Show when=move || has_steps.get()><Controls playback /></Show>
            <p class="sentence" aria-live="polite" tabindex="0" inner_html=sentence />
            <div class="reason-tools">{reason_tools}</div>
        </div>
    }
}

#[component]
fn Controls(playback: Playback) -> impl IntoView {
    playback.keep_playing();
    let speed = playback.speed;
    let play_name = move || if playback.playing.get() { "Pause" } else { "Play" };
    let slide = move |event| playback.go(event_target_value(&event).parse().unwrap_or(0), false);
    view! {
        <div class="controls">
            <div class="buttons">
                <IconButton label="To the beginning" icon=FIRST on_click=move || playback.go(0, false) />
                <IconButton label="Previous step" icon=PREVIOUS on_click=move || playback.back(true) />
                <button class="tool play" aria-label=play_name title=play_name on:click=move |_| playback.toggle()>
                    {move || view! { <Icon path={if playback.playing.get() { PAUSE } else { PLAY }} /> }}
                </button>
                <IconButton label="Next step" icon=NEXT on_click=move || playback.forward(true) />
                <IconButton label="To the end" icon=LAST on_click=move || playback.go(usize::MAX, false) />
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

/// Gives the keyboard to the button for the next step.
pub fn focus() {
    document()
        .query_selector(".player [aria-label='Next step']")
        .into_iter()
        .flatten()
        .for_each(|next| dom::focus(&next));
}
