//! The Saved menu, and the file that carries named work between browsers.

use dragonlab::internal::{Work, count};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::store::{Entry, Store};
use crate::files::{self, OpenButton};
use crate::host;
use crate::state::App;
use crate::widgets::{Button, CLOSE, IconButton};

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct WorkFile {
    /// The format's number.
    dragonlab: u32,
    work: Vec<NamedLink>,
}

#[derive(Serialize, Deserialize)]
struct NamedLink {
    name: String,
    link: String,
}

#[component]
pub fn SavedWork() -> impl IntoView {
    let app = App::get();
    let named = RwSignal::new(Store::named().entries());
    let removed = RwSignal::new(None::<Entry>);
    let row = move |entry: Entry| {
        let open = view! { <EntryButton entry=entry.clone() title=entry.name.clone() /> };
        let remove = move || {
            Store::named().remove(&entry.name);
            removed.set(Some(entry.clone()));
            named.set(Store::named().entries());
        };
        view! { <div class="entry">{open} <IconButton label="Delete" icon=CLOSE on_click=remove /></div> }
    };
    let undo = move |entry: Entry| {
        let label = format!("Bring back “{}”", entry.name);
        let on_click = move || {
            save(app, &entry.name, &entry.link);
            named.set(Store::named().entries());
            removed.set(None);
        };
        view! { <Button label on_click /> }
    };
    view! {
        <Show when=move || !app.on_course.get()><NameForm named /></Show>
        {move || named.get().into_iter().map(row).collect_view()}
        {move || removed.get().map(undo)}
        <Drafts />
        <p class="aside">"Kept in this browser only. To keep it for good or move it, export it."</p>
        <div class="formats">
            <Button label="Export to a file" on_click=move || export(app) />
            <OpenButton label="Import a file…" on_open=files::open />
        </div>
    }
}

#[component]
fn NameForm(named: RwSignal<Vec<Entry>>) -> impl IntoView {
    let app = App::get();
    let name = RwSignal::new(String::new());
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let work = app.work.read_untracked().unframed();
        let typed = name.get_untracked();
        save(app, if typed.trim().is_empty() { work.lab.title } else { typed.trim() }, &work.fragment());
        name.set(String::new());
        named.set(Store::named().entries());
    };
    view! {
        <form on:submit=submit>
            <input aria-label="Name" placeholder="A name for this work" maxlength="80" prop:value=name
                on:input=move |event| name.set(event_target_value(&event)) />
            <button class="plain">"Save"</button>
        </form>
    }
}

#[component]
fn Drafts() -> impl IntoView {
    let app = App::get();
    let lab = app.work.read().lab;
    let entries = Store::drafts(lab.id).entries();
    let opening = |work: Work| {
        work.get("source").split_whitespace().flat_map(|word| word.chars().chain([' '])).take(60).collect()
    };
    let rows = entries
        .iter()
        .map(|entry| view! { <EntryButton entry=entry.clone() title=entry.work().map(opening).unwrap_or_default() /> })
        .collect_view();
    (!entries.is_empty()).then(|| view! { <h2>"Drafts in this lab"</h2> {rows} }.into_any())
}

#[component]
fn EntryButton(entry: Entry, title: String) -> impl IntoView {
    let app = App::get();
    let work = entry.work();
    let when = js_sys::Date::new(&entry.time.into()).to_locale_string("default", &JsValue::UNDEFINED);
    let detail = format!("{} · {}", work.as_ref().map_or("Unknown lab", |work| work.lab.title), String::from(when));
    let open = move |_| work.iter().for_each(|work| app.go(work.clone()));
    view! { <button class="item" on:click=open><strong>{title}</strong><small>{detail}</small></button> }
}

/// Never overwrites: other work under the same name makes this one "name (2)". Says whether it was stored.
fn save(app: App, name: &str, link: &str) -> bool {
    let store = Store::named();
    let mut names = (1..).map(|number| if number == 1 { name.to_owned() } else { format!("{name} ({number})") });
    let free = names.find(|name| store.get(name).is_none_or(|entry| entry.link == link)).unwrap_or_default();
    store.put(&free, link).map_err(|why| app.alert(why)).is_ok()
}

/// Writes all named work and the work on screen, which is then safe even where storage is blocked.
fn export(app: App) {
    let mut work: Vec<_> =
        Store::named().entries().into_iter().map(|Entry { name, link, .. }| NamedLink { name, link }).collect();
    let open = app.work.read_untracked().unframed();
    if open.has("source") && work.iter().all(|named| named.link != open.fragment()) {
        work.insert(0, NamedLink { name: open.lab.title.to_owned(), link: open.fragment() });
    }
    let file = serde_wasm_bindgen::to_value(&WorkFile { dragonlab: FORMAT, work }).unwrap_or_default();
    let json = js_sys::JSON::stringify_with_replacer_and_space(&file, &JsValue::NULL, &2.into());
    host::save("dragonlab-work.json", json.map(String::from).unwrap_or_default().as_bytes());
}

/// Takes in an exported file and opens its first work. False if `text` is something else.
pub fn import(app: App, text: &str) -> bool {
    if !text.trim_start().starts_with('{') || !text.contains("\"dragonlab\"") {
        return false;
    }
    match js_sys::JSON::parse(text).ok().and_then(|json| serde_wasm_bindgen::from_value(json).ok()) {
        Some(WorkFile { dragonlab: FORMAT, work }) => {
            if let Some(first) = work.first().and_then(|named| Work::open(&named.link).work) {
                app.go(first);
            }
            let stored = work.iter().rev().filter(|named| save(app, &named.name, &named.link)).count();
            app.alert(format!("Imported {} of work, now under Saved.", count(stored, "piece")));
        }
        Some(WorkFile { dragonlab, .. }) => {
            app.alert(format!("This file is in format {dragonlab}. Open it on a newer Dragonlab."))
        }
        None => app.alert("This is not a whole file of saved work. Export it again."),
    }
    true
}
