//! Keeps the address bar, the history and the draft in step with the work.

use std::collections::VecDeque;

use dragonlab::internal::{Opened, Work};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::saved::Draft;
use crate::state::{App, first_lab};

pub const COURSE: &str = "#/course";
/// Safari refuses more than 100 changes of address in ten seconds, so past this many they wait for a pause.
const WRITES_IN_TEN_SECONDS: usize = 60;
const PAUSE_MS: u32 = 300;
/// Packing more text than this would be felt, so it waits until its result has had time to be painted.
const PROMPT_BYTES: usize = 20_000;
const LONG_PAUSE_MS: u32 = 1_000;
/// Firefox refuses a longer address. Longer work is kept in the history entry's state.
pub const LONGEST: usize = 1_000_000;

#[derive(Default)]
pub struct Address {
    /// When the latest writes were made.
    writes: VecDeque<f64>,
    waiting: Option<Timeout>,
    /// The work has edits that the draft lacks.
    edited: bool,
    draft: Draft,
}

/// Opens what the address holds, now and whenever Back, Forward or a typed link changes it.
pub fn follow(app: App) {
    read(app);
    EventListener::new(&window(), "popstate", move |_| {
        keep_draft(app);
        app.address.write_value().waiting = None;
        read(app);
    })
    .forget();
    for leaving in ["beforeunload", "pagehide", "blur"] {
        EventListener::new(&window(), leaving, move |_| flush(app)).forget();
    }
}

fn read(app: App) {
    let too_long = window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
    let fragment = too_long.unwrap_or_else(|| window().location().hash().unwrap_or_default());
    app.alerts.set(Vec::new());
    if fragment == COURSE {
        return app.on_course.set(true);
    }
    let Opened { work, problems } = Work::open(&fragment);
    let mut work = work.unwrap_or_else(|| Work::blank(first_lab()));
    if !problems.is_empty() {
        let shown =
            if work.has("source") { "What could be read is shown" } else { "It has no text, so other work is shown" };
        app.alert(format!("This link is damaged. {} {shown}.", problems.join(" ")));
    }
    if !work.has("source") && !work.is_on("practice") {
        let names_only_the_lab = work.parameters().next().is_none();
        let mut start = if names_only_the_lab { app.resume(work.lab) } else { Work::first_example(work.lab) };
        work.parameters().for_each(|(name, value)| start.set(name, value));
        work = start;
    }
    app.show(work);
    // A damaged link stays in the address bar until the work changes, so that it can be fixed by hand.
    if problems.is_empty() {
        write(app, History::Replace);
    }
    start_afresh(app);
}

pub fn edited(app: App) {
    app.address.write_value().edited = true;
    moved(app);
}

/// For a keystroke. A browser repaints its address bar for each write, which would delay the result.
pub fn typed(app: App) {
    app.address.write_value().edited = true;
    write_after_pause(app);
}

pub fn moved(app: App) {
    if is_large(app) || app.address.read_value().writes.len() >= WRITES_IN_TEN_SECONDS {
        write_after_pause(app);
    } else {
        write(app, History::Replace);
    }
}

fn is_large(app: App) -> bool {
    app.work.read_untracked().parameters().map(|(_, value)| value.len()).sum::<usize>() > PROMPT_BYTES
}

fn write_after_pause(app: App) {
    let pause = if is_large(app) { LONG_PAUSE_MS } else { PAUSE_MS };
    app.address.write_value().waiting = Some(Timeout::new(pause, move || flush(app)));
}

/// Makes a write that is waiting for a pause.
pub fn flush(app: App) {
    if app.address.read_value().waiting.is_some() {
        write(app, History::Replace);
    }
}

pub fn push(app: App) {
    // An embedded lab shares its host's history, and must leave it alone.
    write(app, if app.embedded.get_untracked() { History::Replace } else { History::Push });
}

/// Says that the work on screen is other work, whose edits must not go into the draft of the last.
pub fn start_afresh(app: App) {
    app.address.write_value().draft = Draft::of(&app.work.read_untracked());
}

enum History {
    Push,
    Replace,
}

fn write(app: App, how: History) {
    let work = app.work.get_untracked();
    let mut fragment = work.fragment();
    let mut state = JsValue::NULL;
    if fragment.len() > LONGEST {
        state = std::mem::replace(&mut fragment, Work::blank(work.lab).fragment()).into();
        app.alert("This work is too large for a link. This tab keeps it; to pass it on, save it as a file.");
    }
    // A sandboxed frame may refuse. The work is still on screen and in the draft.
    let _ = window().history().and_then(|history| match how {
        History::Push => history.push_state_with_url(&state, "", Some(&fragment)),
        History::Replace => history.replace_state_with_url(&state, "", Some(&fragment)),
    });
    app.address.update_value(|address| {
        let now = js_sys::Date::now();
        address.writes.retain(|&time| now - time < 10_000.0);
        address.writes.push_back(now);
        address.waiting = None;
    });
    keep_draft(app);
}

fn keep_draft(app: App) {
    let mut address = app.address.write_value();
    if std::mem::take(&mut address.edited)
        && !app.embedded.get_untracked()
        && let Err(why) = address.draft.keep(&app.work.read_untracked())
        && address.draft.first_failure()
    {
        app.alert(why);
    }
}

/// The whole address of `work` on this site.
pub fn link_to(work: &Work) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{}", address.split('#').next().unwrap_or(""), work.fragment())
}
