//! The bench: what the student types and chooses, with how it was read.

pub mod editor;
mod options;
mod program;

use dragonlab::Severity;
use dragonlab::internal::protocol::{Notice, Pane, Summary};
use dragonlab::internal::{About, Example, FieldSpec, Place, Work};
use leptos::prelude::*;

use crate::state::App;
use crate::{files, panel, widgets};

pub fn bench(app: App, lab: &'static About, read_only: bool) -> AnyView {
    let texts = lab.fields.iter().filter(|field| matches!(field.name, "source" | "lexer" | "other"));
    let text = |field: &FieldSpec| {
        view! {
            <div class="caption">
                <h2>{field.caption}</h2>
                {widgets::toggle_button("Enlarge the editor", widgets::ENLARGE, RwSignal::new(false))}
            </div>
            {editor::editor(app, field.name, field.hint, read_only)}
        }
    };
    let input = lab.field("input").map(|field| match field.multiline {
        true => program::inputs(app, lab, read_only),
        false => input_line(app, field, read_only),
    });
    view! {
        <div class="bench">
            <div class="title">
                <h1>{lab.title}</h1>
                {how_it_works(lab)}
            </div>
            <div class="toolbar">
                {(!read_only).then(|| view! { {examples(app, lab)} {files::open_button(app, "Open…", files::open)} })}
                {options::more(app, lab, read_only)}
            </div>
            <div class="options">{options::controls(app, lab, Place::Bar, read_only)}</div>
            {texts.map(text).collect_view()}
            <ul class="notices" aria-live="polite">{move || app.notices.get().into_iter().map(|notice| notice_item(lab, notice)).collect_view()}</ul>
            {input}
            {reading(app)}
            {lab.field("tests").map(|field| tests(app, field, read_only))}
        </div>
    }
    .into_any()
}

fn how_it_works(lab: &'static About) -> AnyView {
    widgets::menu("how", "How it works", move || {
        view! {
            {lab.how_it_works.iter().map(|paragraph| view! { <p>{widgets::message(paragraph)}</p> }).collect_view()}
            <p class="aside" tabindex="0">
                "← and → step, and Space plays. Point at a thing to light it everywhere, and click it to ask why it is there. "
                "By keyboard, Enter goes into a panel, the arrows move, and Enter asks."
            </p>
        }
        .into_any()
    })
}

fn examples(app: App, lab: &'static About) -> AnyView {
    let item = move |example: &'static Example| {
        widgets::button("item", example.title, move || app.go(Work::example(lab, example)))
    };
    widgets::menu("examples plain", "Examples", move || lab.examples.iter().map(item).collect_view().into_any())
}

fn notice_item(lab: &About, notice: Notice) -> AnyView {
    let (class, word) = match notice.severity {
        Severity::Error => ("error", "Error"),
        Severity::Warning => ("warning", "Warning"),
        Severity::Note => ("note", "Note"),
    };
    let place = notice.mark.map(|mark| {
        let only_text = mark.field == "source" && lab.field("lexer").or(lab.field("other")).is_none();
        let caption = lab.field(&mark.field).map_or(mark.field.as_str(), |field| field.caption);
        let field = if only_text { String::new() } else { format!("{caption}, ") };
        format!(" ({field}line {}, column {})", notice.line, notice.column)
    });
    view! { <li class=class><strong>{word}{place}": "</strong><span inner_html=notice.html /></li> }.into_any()
}

fn input_line(app: App, field: &FieldSpec, read_only: bool) -> AnyView {
    view! {
        <h2 class="caption">{field.caption}</h2>
        <input class="line" aria-label="Input" placeholder=field.hint readonly=read_only
            spellcheck="false" autocapitalize="off" autocomplete="off"
            prop:value=app.parameter("input") on:input=move |event| app.retype("input", &event_target_value(&event)) />
    }
    .into_any()
}

/// One of the summary's panes, and whether it is there.
fn summary_pane(app: App, pick: fn(&Summary) -> &Option<Pane>) -> (Memo<Pane>, Memo<bool>) {
    let pane =
        Memo::new(move |_| app.summary.read().as_ref().and_then(|summary| pick(summary).clone()).unwrap_or_default());
    (pane, Memo::new(move |_| !pane.read().key.is_empty()))
}

fn listing(app: App, pane: Memo<Pane>) -> AnyView {
    let searchable = Memo::new(move |_| pane.read().searchable);
    view! {
        {move || searchable.get().then(|| panel::search(app, pane.read_untracked().key.clone()))}
        {panel::scroller(app, pane)}
    }
    .into_any()
}

fn reading(app: App) -> impl IntoView {
    let (pane, is_there) = summary_pane(app, |summary| &summary.reading);
    move || {
        is_there.get().then(|| {
            view! {
                <details class="reading" class:stale=app.stale open>
                    <summary>"Read as"</summary>
                    <p tabindex="0" inner_html=move || pane.read().title.clone() />
                    {listing(app, pane)}
                </details>
            }
        })
    }
}

fn tests(app: App, field: &FieldSpec, read_only: bool) -> AnyView {
    let (pane, is_there) = summary_pane(app, |summary| &summary.tests);
    view! {
        <details class="tests" class:stale=app.stale open>
            <summary>{field.caption} <small inner_html=move || pane.read().title.clone() /></summary>
            {editor::plain(app, "tests", field.caption, field.hint, read_only)}
            {move || is_there.get().then(|| listing(app, pane))}
        </details>
    }
    .into_any()
}
