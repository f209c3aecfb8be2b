//! What a program is run with: its input, its arguments and the files that it can open.

use dragonlab::internal::{About, FILE_PREFIX, FieldSpec, Offer};
use leptos::prelude::*;

use super::editor::{Editor, PlainEditor};
use crate::files::{self, OpenButton};
use crate::state::App;
use crate::widgets::{Button, CLOSE, IconButton};

#[component]
pub fn ProgramInputs(lab: &'static About, read_only: bool) -> impl IntoView {
    let app = App::get();
    let fields = move || lab.fields.iter().filter(|field| matches!(field.name, "input" | "args" | "files"));
    let open = RwSignal::new("input");
    let tab = move |field: &'static FieldSpec| {
        let filled = move || {
            app.work
                .with(|work| if field.name == "files" { work.files().next().is_some() } else { work.has(field.name) })
        };
        view! {
            <button role="tab" id=format!("run-{}", field.name) aria-controls="run-with" class:changed=move || filled() && open.get() != field.name
                aria-selected=move || (open.get() == field.name).to_string() on:click=move |_| open.set(field.name)>
                {field.caption}
            </button>
        }
    };
    let is_open = move |field: &FieldSpec| open.get() == field.name;
    let body = move |field: &'static FieldSpec| match field.name {
        "files" => view! { <FileList read_only /> }.into_any(),
        "args" => view! { <PlainEditor field read_only /> }.into_any(),
        _ => view! { <Editor name="input" hint=field.hint read_only /> }.into_any(),
    };
    view! {
        <div class="program">
            <div class="tabs" role="tablist" aria-label="Run with">{fields().map(tab).collect_view()}</div>
            <div id="run-with" role="tabpanel" aria-labelledby=move || format!("run-{}", open.get())>
                {fields().map(|field| view! { <Show when=move || is_open(field)>{body(field)}</Show> }).collect_view()}
            </div>
        </div>
    }
}

#[component]
fn FileList(read_only: bool) -> impl IntoView {
    let app = App::get();
    let names = Memo::new(move |_| app.work.read().files().map(|(name, _)| name.to_owned()).collect::<Vec<_>>());
    let file = move |name: String| {
        let parameter = format!("{FILE_PREFIX}{name}");
        let editor = view! { <Editor name=parameter.clone() hint="The file's text" read_only /> };
        let remove = move || {
            let mut work = app.work.get();
            work.remove(&parameter);
            app.go(work);
        };
        view! {
            <div class="file-name"><code>{name}</code>{(!read_only).then(|| view! { <IconButton label="Remove the file" icon=CLOSE on_click=remove /> })}</div>
            {editor}
        }
    };
    view! { <For each=move || names.get() key=String::clone children=file /> {(!read_only).then(NewFile)} }
}

#[component]
fn NewFile() -> impl IntoView {
    let app = App::get();
    let name = RwSignal::new(String::new());
    let add = move || {
        let parameter = format!("{FILE_PREFIX}{}", name.read().trim());
        if parameter != FILE_PREFIX && !app.work.read().has(&parameter) {
            app.edit(|work| work.set(&parameter, ""));
            name.set(String::new());
        }
    };
    let upload = |app: App, texts: Vec<files::Text>| {
        app.apply(
            &texts.iter().fold(Offer::here(""), |offer, (name, text)| offer.set(&format!("{FILE_PREFIX}{name}"), text)),
        );
    };
    view! {
        <div class="new-file">
            <input aria-label="New file's name" placeholder="in.txt" prop:value=name
                on:input=move |event| name.set(event_target_value(&event))
                on:keydown=move |event| if event.key() == "Enter" { add() } />
            <Button label="Add" on_click=add />
            <OpenButton label="From disk…" on_open=upload />
        </div>
    }
}
