//! One panel of the stage: its title, its tools and its body.

pub mod camera;
mod canvas;
mod console;
mod window;

use dragonlab::internal::protocol::{Pane, PaneKind};
use leptos::prelude::*;

pub use window::{reveal, scroller};

use crate::state::App;
use crate::widgets;

pub fn panel(app: App, pane: Memo<Pane>) -> AnyView {
    let key = StoredValue::new(pane.read_untracked().key.clone());
    let panel_state = app.panel_state(&key.read_value());
    let (enlarged, as_table) = (RwSignal::new(false), RwSignal::new(panel_state.as_table));
    Effect::new(move || {
        let as_table = as_table.get();
        app.adjust(&key.read_value(), |panel_state| std::mem::replace(&mut panel_state.as_table, as_table) != as_table);
    });
    let flag = move |test: fn(&Pane) -> bool| Memo::new(move |_| test(&pane.read()));
    let is_drawing = flag(|pane| pane.is_drawing);
    let is_drawn = flag(|pane| matches!(pane.kind, PaneKind::Drawing(_)));
    let is_console = flag(|pane| matches!(pane.kind, PaneKind::Console { .. }));
    let is_brief = flag(|pane| pane.kind == PaneKind::Brief);
    let searchable = flag(|pane| pane.searchable);
    let title = Memo::new(move |_| pane.read().title.clone());
    view! {
        <section class="panel" class:enlarged=enlarged data-panel=key.get_value() style:flex-grow=move || pane.read().weight.to_string()>
            <header hidden=move || title.read().is_empty() && is_brief.get()>
                <h2 inner_html=title hidden=move || title.read().is_empty() />
                <span class="part" title=move || pane.read().part.clone()>{move || pane.read().part.clone()}</span>
                {move || searchable.get().then(|| search(app, key.get_value()))}
                {move || is_drawing.get().then(|| widgets::toggle_button("Show as a table", widgets::TABLE, as_table))}
                {move || (!is_brief.get()).then(|| widgets::toggle_button("Enlarge", widgets::ENLARGE, enlarged))}
            </header>
            {widgets::keyed(move || is_drawn.get(), move |drawn| if drawn { canvas::canvas(pane) } else { scroller(app, pane) })}
            {move || is_console.get().then(|| console::prompt(app, pane))}
        </section>
    }
    .into_any()
}

pub fn search(app: App, key: String) -> AnyView {
    let typed = app.panel_state(&key).viewport.search;
    let on_input = move |event| {
        app.adjust(&key, |panel_state| {
            panel_state.viewport.search = event_target_value(&event);
            panel_state.centre = None;
            true
        });
    };
    view! { <input type="search" aria-label="Search" placeholder="Search" value=typed on:input=on_input /> }.into_any()
}
