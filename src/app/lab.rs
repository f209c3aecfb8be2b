//! A lab's screen: the bench on one side and, on the other, the verdict, the tabs, the stage and the player.

use dragonlab::internal::protocol::PaneKind;
use dragonlab::internal::{self as engine, Offer, Status};
use leptos::html::Main;
use leptos::prelude::*;

use crate::state::App;
use crate::{address, bench, panel, player, pointing, practice, sketch, widgets};

pub fn lab(app: App) -> AnyView {
    let root = NodeRef::<Main>::new();
    pointing::watch(app, root);
    let setting = Memo::new(move |_| app.work.with(|work| (work.lab.id, work.is_on("readonly"), work.is_on("single"))));
    let drawing = Memo::new(move |_| app.work.with(|work| work.lab.id == "automaton" && work.view() == Some("draw")));
    let group = move || engine::group_of(setting.get().0).map(|group| group.id);
    let bench = move |(lab, read_only, single)| {
        engine::find(lab).filter(|_| !(read_only && single)).map(|lab| bench::bench(app, lab, read_only)).into_any()
    };
    view! {
        <main class="lab" data-group=group node_ref=root>
            {widgets::keyed(move || setting.get(), bench)}
            <div class="result" class:stale=app.stale class:busy=app.busy class:slow=app.slow>
                {verdict(app)}
                {move || (!setting.get().2).then(|| tabs(app))}
                {widgets::keyed(move || drawing.get(), move |drawing| if drawing { sketch::sketch(app) } else { stage(app) })}
                {player::player(app)}
            </div>
        </main>
    }
    .into_any()
}

fn verdict(app: App) -> AnyView {
    let said = Memo::new(move |_| app.summary.read().as_ref().map(|summary| (summary.status, summary.verdict.clone())));
    let sentence = move || {
        if let Some(failure) = app.failure.get() {
            let retry = widgets::button("offer", "Try again", move || app.look_again.notify());
            return view! { <p class="bad">{failure} " " {retry}</p> }.into_any();
        }
        match said.get() {
            _ if app.stale.get() => {
                let rest = if said.read().is_some() { " This is the last good result." } else { "" };
                let error = app.notices.read().first().map(|notice| notice.message.clone());
                let error = error.filter(|_| app.work.with(|work| work.is_on("readonly") && work.is_on("single")));
                view! { <p class="waiting">{error.unwrap_or_else(|| format!("The text has an error to fix.{rest}"))}</p> }.into_any()
            }
            Some((Status::Success, html)) => view! { <p class="good" inner_html=html /> }.into_any(),
            Some((Status::Failure, html)) => view! { <p class="bad" inner_html=html /> }.into_any(),
            Some((Status::Neutral, html)) => view! { <p inner_html=html /> }.into_any(),
            None => view! { <p class="waiting">"Working…"</p> }.into_any(),
        }
    };
    let full_page = move || {
        let link = move || address::link_to(&app.work.read().unframed());
        app.embedded
            .get()
            .then(|| view! { <a class="full-page" href=link target="_blank" rel="noopener">"Dragonlab ↗"</a> })
    };
    view! { <div class="headline"><div class="verdict" role="status">{sentence}</div>{full_page}</div> }.into_any()
}

fn tabs(app: App) -> AnyView {
    let tabs = Memo::new(move |_| app.summary.read().as_ref().map(|summary| summary.tabs.clone()).unwrap_or_default());
    let tab = move |(key, title): (String, String)| {
        let offer = Offer::here("").set("view", &key);
        let is_open = Memo::new(move |_| app.stage.read().view == key);
        let open = move |_| {
            if !is_open.get() {
                app.apply(&offer);
            }
        };
        view! { <button role="tab" aria-selected=move || is_open.get().to_string() on:click=open>{title}</button> }
    };
    let has_onward = Memo::new(move |_| {
        app.summary.read().as_ref().is_some_and(|summary| !summary.onward.is_empty())
            && !app.work.read().is_on("readonly")
    });
    let onward = move || {
        let offers = app.summary.get().map(|summary| summary.onward).unwrap_or_default();
        let item = |offer: Offer| widgets::button("item", offer.label.clone(), move || app.apply(&offer));
        offers.into_iter().map(item).collect_view().into_any()
    };
    view! {
        <div class="tab-row">
            {move || (!tabs.read().is_empty()).then(|| view! {
                <div class="tabs" role="tablist" aria-label="Views">{tabs.get().into_iter().map(tab).collect_view()}</div>
            })}
            {practice::menu(app)}
            {move || has_onward.get().then(|| widgets::menu("onward right", "Continue in", onward))}
        </div>
    }
    .into_any()
}

fn stage(app: App) -> AnyView {
    // Panels keep their elements, with their scroll and zoom, for as long as the stage has the same plan.
    let plan = move || {
        let stage = app.stage.read();
        let keys = |row: &Vec<_>| row.iter().map(|pane: &engine::protocol::Pane| pane.key.clone()).collect::<Vec<_>>();
        (stage.view.clone(), stage.rows.iter().map(keys).collect::<Vec<_>>())
    };
    let row = move |(row, keys): (usize, Vec<String>)| {
        let panel = |column: usize| {
            panel::panel(
                app,
                Memo::new(move |_| {
                    app.stage.read().rows.get(row).and_then(|row| row.get(column)).cloned().unwrap_or_default()
                }),
            )
        };
        let all = move |test: fn(&PaneKind) -> bool| {
            app.stage.read().rows.get(row).is_some_and(|row| row.iter().all(|pane| test(&pane.kind)))
        };
        view! {
            <div class="row" class:brief=move || all(|kind| *kind == PaneKind::Brief)
                class:pictured=move || !all(|kind| !matches!(kind, PaneKind::Drawing(_)))>
                {(0..keys.len()).map(panel).collect_view()}
            </div>
        }
    };
    let rows = move |(_, rows): (String, Vec<_>)| rows.into_iter().enumerate().map(row).collect_view().into_any();
    view! { <div class="stage">{widgets::keyed(plan, rows)}</div> }.into_any()
}
