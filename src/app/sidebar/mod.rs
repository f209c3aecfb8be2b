//! The sidebar: what the student types and chooses, with how it was read.

mod editor;
mod options;
mod program;

use dragonlab::Severity;
use dragonlab::internal::protocol::{RenderedDiagnostic, RenderedPanel, Summary};
use dragonlab::internal::{About, Example, FieldSpec, Place, Work};
use leptos::prelude::*;

use crate::display::Layout;
use crate::dom;
use crate::files::{self, OpenButton};
use crate::panel::{Scroller, Search};
use crate::state::App;
use crate::widgets::{Button, ENLARGE, Menu, Message, ToggleButton};
use editor::{Editor, PlainEditor};
use options::{MoreOptions, Options};
use program::ProgramInputs;

#[component]
pub fn Sidebar(lab: &'static About, read_only: bool, layout: Memo<Layout>, unfolded: RwSignal<bool>) -> impl IntoView {
    let app = App::get();
    let texts = lab.fields.iter().filter(|field| matches!(field.name, "source" | "lexer" | "other"));
    let text = |field: &'static FieldSpec| {
        view! {
            <div class="caption">
                <h2>{field.caption}</h2>
                <ToggleButton label="Enlarge the editor" icon=ENLARGE on=RwSignal::new(false) />
            </div>
            <Editor name=field.name hint=field.hint read_only />
        }
    };
    let input = lab.field("input").map(|field| match field.multiline {
        true => view! { <ProgramInputs lab read_only /> }.into_any(),
        false => view! { <InputLine field read_only /> }.into_any(),
    });
    // A folded editor is too small to type in on a phone.
    let on_click = move |event: web_sys::MouseEvent| {
        if layout.get() == Layout::Phone && !read_only && dom::closest(&event, ".editor").is_some() {
            unfolded.set(true);
        }
    };
    // An empty drawing board is a beginning, though the engine calls its empty text an error.
    let is_blank_board =
        move || app.work.with(|work| work.view() == Some("draw") && work.get("source").trim().is_empty());
    let fold_label = move || if unfolded.get() { "Less" } else { "More" };
    view! {
        <div class="sidebar" on:click=on_click>
            <div class="title">
                <h1>{lab.title}</h1>
                <HowItWorks lab />
                <Show when=move || layout.get() != Layout::Wide>
                    <button class="plain fold" aria-expanded=move || unfolded.get().to_string()
                        on:click=move |_| unfolded.update(|unfolded| *unfolded = !*unfolded)>{fold_label}</button>
                </Show>
            </div>
            <div class="toolbar">
                {(!read_only).then(|| view! { <Examples lab /> <OpenButton label="Open…" on_open=files::open /> })}
                <MoreOptions lab read_only />
            </div>
            <div class="options"><Options lab place=Place::Bar read_only /></div>
            {texts.map(text).collect_view()}
            <ul class="notices" aria-live="polite" hidden=is_blank_board>{move || app.diagnostics.get().into_iter().map(|notice| view! { <Diagnostic lab notice /> }).collect_view()}</ul>
            {input}
            <Reading />
            {lab.field("tests").map(|field| view! { <Tests field read_only /> })}
        </div>
    }
}

#[component]
fn HowItWorks(lab: &'static About) -> impl IntoView {
    view! {
        <Menu class="how" label="How it works">
            {lab.how_it_works.iter().map(|paragraph| view! { <p><Message text=*paragraph /></p> }).collect_view()}
            <p class="aside" tabindex="0">
                "← and → step, and Space plays. A step marks its cause in blue and its effect in yellow. "
                "Point at a thing to highlight it everywhere, and click it to ask why it is there. "
                "By keyboard, Enter goes into a panel, the arrows move, and Enter asks."
            </p>
        </Menu>
    }
}

#[component]
fn Examples(lab: &'static About) -> impl IntoView {
    let app = App::get();
    let item = move |example: &'static Example| {
        view! { <Button class="item" label=example.title on_click=move || app.go(Work::example(lab, example)) /> }
    };
    view! { <Menu class="examples plain" label="Examples">{lab.examples.iter().map(item).collect_view()}</Menu> }
}

#[component]
fn Diagnostic(lab: &'static About, notice: RenderedDiagnostic) -> impl IntoView {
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
    view! { <li class=class><strong>{word}{place}": "</strong><span inner_html=notice.html /></li> }
}

#[component]
fn InputLine(field: &'static FieldSpec, read_only: bool) -> impl IntoView {
    let app = App::get();
    view! {
        <h2 class="caption">{field.caption}</h2>
        <input class="line" aria-label="Input" placeholder=field.hint readonly=read_only
            spellcheck="false" autocapitalize="off" autocomplete="off"
            prop:value=app.parameter("input") on:input=move |event| app.retype("input", &event_target_value(&event)) />
    }
}

/// One of the summary's panes, and whether it is there.
fn summary_pane(app: App, pick: fn(&Summary) -> &Option<RenderedPanel>) -> (Memo<RenderedPanel>, Memo<bool>) {
    let pane =
        Memo::new(move |_| app.summary.read().as_ref().and_then(|summary| pick(summary).clone()).unwrap_or_default());
    (pane, Memo::new(move |_| !pane.read().key.is_empty()))
}

#[component]
fn Reading() -> impl IntoView {
    let app = App::get();
    let (pane, is_there) = summary_pane(app, |summary| &summary.reading);
    view! {
        <Show when=move || is_there.get()>
            <details class="reading" data-panel="reading" class:stale=app.stale open>
                <summary>"Read as"</summary>
                <p tabindex="0" inner_html=move || pane.read().title.clone() />
                <Search pane />
                <Scroller pane />
            </details>
        </Show>
    }
}

#[component]
fn Tests(field: &'static FieldSpec, read_only: bool) -> impl IntoView {
    let app = App::get();
    let (pane, is_there) = summary_pane(app, |summary| &summary.tests);
    view! {
        <details class="tests" class:stale=app.stale open>
            <summary>{field.caption} <small inner_html=move || pane.read().title.clone() /></summary>
            <PlainEditor field read_only />
            <Show when=move || is_there.get()><Search pane /><Scroller pane /></Show>
        </details>
    }
}
