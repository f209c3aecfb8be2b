//! The menus that make an exercise: from a lab's result, from a seed, and for a class.

use dragonlab::internal::Work;
use dragonlab::practice::catalogue::{self, CLASS, CLASSES, Kind, LENGTH, SIZE, SIZES, STATE, TASK};
use leptos::prelude::*;

use crate::address;
use crate::share::Copyable;
use crate::state::App;
use crate::widgets::{Button, Menu};

/// Stands beside a lab's tabs, and offers the exercises that its result can become.
#[component]
pub fn PracticeMenu() -> impl IntoView {
    let app = App::get();
    let has_kinds = move || app.work.with(|work| !work.is_on("readonly") && !Kind::all_in(work.lab.id).is_empty());
    let usual = move || Kind::of(&catalogue::lab_work(&app.work.read_untracked())).ok();
    view! {
        <Show when=has_kinds>
            <Menu class="exercises right" label="Practise">
                <h2>"On this example"</h2>
                <Kinds />
                <h2>"On another"</h2>
                {usual().map(|kind| view! { <Button class="item" label="A fresh problem" on_click=move || app.go(fresh(app, kind)) /> })}
            </Menu>
        </Show>
    }
}

#[component]
fn Kinds() -> impl IntoView {
    let app = App::get();
    let work = &app.work.get_untracked();
    let item = |&kind: &Kind| {
        let exercise = catalogue::exercise(work, kind);
        view! { <Button class="item" label=kind.title() on_click=move || app.go(exercise.clone()) /> }
    };
    Kind::all_in(work.lab.id).iter().map(item).collect_view()
}

fn fresh(app: App, kind: Kind) -> Work {
    catalogue::fresh(&app.work.read_untracked(), kind, (js_sys::Math::random() * 1e6) as u32)
}

/// What stands beside an exercise's title. A read-only page has the one exercise and no way out of it.
#[component]
pub fn Toolbar() -> impl IntoView {
    let app = App::get();
    let is_free = Memo::new(move |_| !app.work.read().is_on("readonly"));
    let leave = move || {
        let work = catalogue::lab_work(&app.work.read_untracked());
        app.go(if work.has("source") { work } else { app.resume(work.lab) });
    };
    view! {
        <Show when=move || is_free.get()>
            <div class="inline">
                <Show when=move || !Kind::all_in(app.work.read().lab.id).is_empty()>
                    <Menu class="plain right" label="Other exercises"><Kinds /></Menu>
                    <Menu class="plain right settings" label="New problem"><NewProblem /></Menu>
                    <Menu class="plain right settings" label="Set for a class"><ForAClass /></Menu>
                </Show>
                <Button label="See it worked" on_click=leave />
            </div>
        </Show>
    }
}

fn kind(app: App) -> Option<Kind> {
    let work = app.work.read_untracked();
    Kind::of(&work).ok().or(Kind::all_in(work.lab.id).first().copied())
}

#[component]
fn NewProblem() -> impl IntoView {
    let app = App::get();
    let Some(kind) = kind(app) else { return ().into_any() };
    let work = app.work.get_untracked();
    let (size, class) = (RwSignal::new(work.get(SIZE).to_owned()), RwSignal::new(work.get(CLASS).to_owned()));
    if size.read().is_empty() {
        size.set(SIZES[1].0.to_owned());
    }
    let generate = move || {
        let mut work = fresh(app, kind);
        work.set(SIZE, &size.read_untracked());
        work.set(CLASS, &class.read_untracked());
        app.go(work);
    };
    let classes: Vec<_> = [("", "One that suits the method")].into_iter().chain(CLASSES).collect();
    view! {
        {select("Size", &SIZES, size)}
        {kind.has_classes(work.lab.id).then(|| select("Class", &classes, class))}
        <Button class="plain item" label="Generate" on_click=generate />
    }
    .into_any()
}

fn select(label: &'static str, choices: &[(&'static str, &'static str)], chosen: RwSignal<String>) -> AnyView {
    let option = |&(value, name): &(&'static str, &'static str)| {
        view! { <option value=value selected=*chosen.read_untracked() == value>{name}</option> }
    };
    view! {
        <label class="option">
            <span>{label}</span>
            <select on:change=move |event| chosen.set(event_target_value(&event))>{choices.iter().map(option).collect_view()}</select>
        </label>
    }
    .into_any()
}

#[component]
fn ForAClass() -> impl IntoView {
    let app = App::get();
    let field = move |label: &'static str, name: &'static str, kind: &'static str| {
        view! {
            <label class="stacked">
                {label}
                <input type=kind min="0" prop:value=app.parameter(name) on:input=move |event| app.set(name, &event_target_value(&event)) />
            </label>
        }
    };
    let detail = match kind(app) {
        Some(Kind::Closure) => Some(field("The item set's number", STATE, "number")),
        Some(Kind::Grammar) => Some(field("Compare strings up to the length", LENGTH, "number")),
        Some(Kind::Moves) if app.work.read_untracked().lab.field("input").is_some() => {
            Some(field("The input to parse", "input", "text"))
        }
        _ => None,
    };
    let link = Signal::derive(move || address::link_to(&catalogue::unanswered(&app.work.read()).unframed()));
    view! {
        {field("Your own words for the task", TASK, "text")}
        {detail}
        <Copyable label="Link to the exercise, without answers" text=link />
        <p class="aside">
            "A link cannot keep an answer secret. It holds the whole problem, a hidden language included, and anyone can open "
            "it in the lab. To mark saved answers, run " <code>"dragonlab grade FOLDER --exercise LINK"</code> "."
        </p>
    }
}
