//! The Share menu: the link, and the two ways to embed it.

use dragonlab::internal::{Work, embed_snippet, iframe_snippet};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use crate::state::App;
use crate::widgets::Button;
use crate::{address, host};

#[component]
pub fn Share() -> impl IntoView {
    let work = App::get().work.read_untracked().unframed();
    let link = address::link_to(&work);
    if link.len() > address::LONGEST {
        return view! { <p>"This work is too large for a link. Under Saved, name it and export it as a file."</p> }
            .into_any();
    }
    let site = link.split('#').next().unwrap_or("").to_owned();
    let (read_only, single) = (RwSignal::new(false), RwSignal::new(false));
    let framed = Memo::new(move |_| {
        let mut work = work.clone();
        work.set("readonly", if read_only.get() { "1" } else { "" });
        work.set("single", if single.get() { "1" } else { "" });
        work
    });
    let snippet = |write: fn(&str, &Work) -> String| {
        let site = site.clone();
        Signal::derive(move || write(&site, &framed.read()))
    };
    let from_disk = site.starts_with("file:").then(|| {
        view! { <p class="aside">"This page runs from a file, so its links work only where that file has the same path."</p> }
    });
    view! {
        <Copyable label="Link to this work, view and step" text=Signal::stored(link.clone()) at_once=true />
        {from_disk}
        <h2>"Embed in a course page"</h2>
        <div class="checks"><Checkbox label="Read-only" on=read_only /> <Checkbox label="Only this view" on=single /></div>
        <Copyable label="With a script, sizing itself" text=snippet(embed_snippet) />
        <Copyable label="As a plain iframe, where scripts are stripped" text=snippet(iframe_snippet) />
    }
    .into_any()
}

#[component]
fn Checkbox(label: &'static str, on: RwSignal<bool>) -> impl IntoView {
    view! { <label><input type="checkbox" on:change=move |event| on.set(event_target_checked(&event)) />{label}</label> }
}

/// A text with a button that copies it.
#[component]
pub fn Copyable(label: &'static str, text: Signal<String>, #[prop(optional)] at_once: bool) -> impl IntoView {
    let status = RwSignal::new("");
    let copy = move || {
        let copying = JsFuture::from(host::copy(&text.get_untracked()));
        spawn_local(async move {
            let copied = copying.await.is_ok_and(|copied| copied.is_truthy());
            status.try_set(if copied { "✓ Copied" } else { "Select the text and copy it" });
        });
    };
    if at_once {
        copy();
    }
    let select = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlTextAreaElement>(&event).select();
    view! {
        <div class="copyable">
            <label>{label} <textarea readonly rows=if at_once { 2 } else { 3 } prop:value=text on:focus=select /></label>
            <Button label="Copy" on_click=copy />
            <span role="status">{status}</span>
        </div>
    }
}
