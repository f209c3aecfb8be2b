//! The header: the menus of labs, the actions on the work, and the display settings.

use dragonlab::internal::{About, GROUPS, Group};
use leptos::prelude::*;

use crate::address::COURSE;
use crate::export::Exports;
use crate::saved::SavedWork;
use crate::share::Share;
use crate::state::App;
use crate::widgets::{Button, IconButton, Menu, ToggleButton};
use crate::{display, player};

const THEME: &str = "M10 3a7 7 0 100 14 7 7 0 000-14zM10 3v14M10 6.5h5.8M10 10h7M10 13.5h5.8";
const PROJECTOR: &str = "M2.5 4h15M4 4v9h12V4M10 13v2M7 17.5l3-2.5 3 2.5";

#[component]
pub fn Header() -> impl IntoView {
    let app = App::get();
    let menus = || GROUPS.chunk_by(|a, b| a.title == b.title);
    let labs = |menu: &'static [Group]| menu.iter().flat_map(|group| group.labs);
    let links = move |menu| labs(menu).map(|lab| view! { <LabLink lab /> }).collect_view();
    let lab_menu = move |menu: &'static [Group]| {
        let holds_lab = move || !app.on_course.get() && labs(menu).any(|lab| lab.id == app.work.read().lab.id);
        view! { <div class="group" class:current=holds_lab><Menu label=menu[0].title>{links(menu)}</Menu></div> }
    };
    view! {
        <header class="site">
            <Show when=move || { app.stage.read().steps > 0 && !app.on_course.get() && !app.work.read().is_on("practice") }>
                <Button class="skip plain" label="Skip to the player" on_click=player::focus />
            </Show>
            <a class="brand" href=COURSE title="Course map">
                <span class="mark" aria-hidden="true" inner_html=include_str!("../../public/icon.svg") />
                "Dragonlab"
            </a>
            <nav aria-label="Labs">
                <a href=COURSE aria-current=move || app.on_course.get().then_some("page")>"Course map"</a>
                {menus().map(lab_menu).collect_view()}
                // On a narrow screen, this menu takes the place of the others.
                <Menu class="all-labs" label="Labs">
                    <a class="item" href=COURSE><strong>"Course map"</strong></a>
                    {menus().map(|menu| view! { <h2>{menu[0].title}</h2> {links(menu)} }).collect_view()}
                </Menu>
            </nav>
            <div class="actions">
                <Menu class="saved right" label="Saved"><SavedWork /></Menu>
                <Show when=move || !app.on_course.get()>
                    <Menu class="export right" label="Export"><Exports /></Menu>
                    <Menu class="share right primary" label="Share"><Share /></Menu>
                </Show>
                <ToggleButton label="Presentation mode" icon=PROJECTOR on=app.presenting />
                <IconButton label="Switch between light and dark" icon=THEME on_click=display::switch_theme />
            </div>
        </header>
    }
}

#[component]
fn LabLink(lab: &'static About) -> impl IntoView {
    let app = App::get();
    let is_open = !app.on_course.get_untracked() && app.work.read_untracked().lab.id == lab.id;
    let click = move |event: web_sys::MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            if !is_open {
                app.go(app.resume(lab));
            }
        }
    };
    view! {
        <a class="item" href=format!("#/{}", lab.id) aria-current=is_open.then_some("page") on:click=click>
            <strong>{lab.title}</strong>
            <small>{lab.summary}</small>
        </a>
    }
}
