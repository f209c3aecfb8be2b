//! The stage, which holds the open tab's panels, and one panel with its title, tools and body.

pub mod camera;
mod canvas;
mod console;
pub mod keyboard;
mod scroll;

use dragonlab::internal::protocol::{PanelKind, RenderedPanel};
use leptos::prelude::*;

pub use scroll::{Scroller, reveal};

use crate::state::App;
use crate::widgets::{ENLARGE, TABLE, ToggleButton};
use canvas::Canvas;
use console::Prompt;

#[component]
pub fn Stage() -> impl IntoView {
    let stage = App::get().stage;
    // A row keeps its elements, with their scroll and zoom, for as long as it has the same panels.
    let rows = Memo::new(move |_| {
        let stage = stage.read();
        let keys = |row: &Vec<RenderedPanel>| row.iter().map(|pane| pane.key.clone()).collect::<Vec<_>>();
        stage.rows.iter().enumerate().map(|(index, row)| (stage.view.clone(), index, keys(row))).collect::<Vec<_>>()
    });
    let row = move |(_, row, keys): (String, usize, Vec<String>)| {
        let pane = |column: usize| {
            Memo::new(move |_| stage.read().rows.get(row).and_then(|row| row.get(column)).cloned().unwrap_or_default())
        };
        let is_brief =
            move || stage.read().rows.get(row).is_some_and(|row| row.iter().all(|pane| pane.kind == PanelKind::Brief));
        view! {
            <div class="row" class:brief=is_brief>
                {(0..keys.len()).map(|column| view! { <Panel pane=pane(column) /> }).collect_view()}
            </div>
        }
    };
    view! { <div class="stage"><For each=move || rows.get() key=Clone::clone children=row /></div> }
}

#[component]
fn Panel(pane: Memo<RenderedPanel>) -> impl IntoView {
    let app = App::get();
    let key = StoredValue::new(pane.read_untracked().key.clone());
    let (enlarged, as_table) = (RwSignal::new(false), RwSignal::new(app.panel_state(&key.read_value()).as_table));
    Effect::new(move || {
        let as_table = as_table.get();
        app.update_panel(&key.read_value(), |state| std::mem::replace(&mut state.as_table, as_table) != as_table);
    });
    let is_brief = Memo::new(move |_| pane.read().kind == PanelKind::Brief);
    let title = Memo::new(move |_| pane.read().title.clone());
    let part = move || pane.read().part.clone();
    view! {
        <section class="panel" class:enlarged=enlarged data-panel=key.get_value() style:flex-grow=move || pane.read().weight.to_string()>
            <header hidden=move || title.read().is_empty() && is_brief.get()>
                <h2 inner_html=title hidden=move || title.read().is_empty() />
                <span class="part" title=part>{part}</span>
                <Search pane />
                <Show when=move || pane.read().is_drawing><ToggleButton label="Show as a table" icon=TABLE on=as_table /></Show>
                <Show when=move || !is_brief.get()><ToggleButton label="Enlarge" icon=ENLARGE on=enlarged /></Show>
            </header>
            <Show when=move || matches!(pane.read().kind, PanelKind::Drawing(_)) fallback=move || view! { <Scroller pane /> }>
                <Canvas pane />
            </Show>
            <Show when=move || matches!(pane.read().kind, PanelKind::Console { .. })><Prompt pane /></Show>
        </section>
    }
}

/// The search box of a panel that is too large to show whole.
#[component]
pub fn Search(pane: Memo<RenderedPanel>) -> impl IntoView {
    let app = App::get();
    let on_input = move |event| {
        app.update_panel(&pane.read_untracked().key, |state| {
            state.viewport.search = event_target_value(&event);
            state.centre = None;
            true
        });
    };
    view! {
        <Show when=move || pane.read().searchable>
            <input type="search" aria-label="Search" placeholder="Search" on:input=on_input
                value=app.panel_state(&pane.read_untracked().key).viewport.search />
        </Show>
    }
}
