//! The course map: the usual experiments in syllabus order, and a place to paste anything.

use dragonlab::internal::{COURSE, Experiment, Unit};
use leptos::prelude::*;

use crate::dom;
use crate::files::{self, OpenButton};
use crate::state::App;

#[component]
pub fn CourseMap() -> impl IntoView {
    let app = App::get();
    let query = RwSignal::new(String::new());
    let open = move |text: String| files::open(app, vec![(String::new(), text)]);
    let on_paste = move |event: web_sys::ClipboardEvent| {
        let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok());
        if let Some(text) = text.filter(|text| !text.trim().is_empty() && dom::closest(&event, "input").is_none()) {
            event.prevent_default();
            open(text);
        }
    };
    let pasting = window_event_listener(leptos::ev::paste, on_paste);
    on_cleanup(|| pasting.remove());
    let typed = RwSignal::new(String::new());
    let units = move || {
        let units: Vec<_> = COURSE.iter().filter_map(|unit| unit_view(unit, &query.read())).collect();
        if units.is_empty() { view! { <p>"No experiment has those words."</p> }.into_any() } else { units.into_any() }
    };
    view! {
        <main class="course">
            <div class="welcome">
                <div>
                    <h1>"The compiler-design lab, step by step"</h1>
                    <p>"Every experiment opens on a live example. Change it, and watch the textbook algorithm work on your own."</p>
                    <input type="search" aria-label="Find an experiment" placeholder="Find an experiment: FIRST and FOLLOW, NFA to DFA…"
                        on:input=move |event| query.set(event_target_value(&event)) />
                </div>
                <div class="paste">
                    <textarea aria-label="Paste anything" spellcheck="false" rows="3"
                        placeholder="Paste or drop a regex, an automaton, a grammar, a Lex or Yacc file or a C program"
                        on:input=move |event| typed.set(event_target_value(&event)) />
                    <div class="formats">
                        <button class="plain" disabled=move || typed.read().trim().is_empty() on:click=move |_| open(typed.get())>
                            "Open in the lab that fits"
                        </button>
                        <OpenButton label="Open files…" on_open=files::open />
                    </div>
                </div>
            </div>
            <div class="units">{units}</div>
        </main>
    }
}

fn unit_view(unit: &'static Unit, query: &str) -> Option<AnyView> {
    let query = query.to_ascii_lowercase();
    let fits = |experiment: &&Experiment| {
        let words = format!("{} {} {}", unit.title, experiment.title, experiment.also).to_ascii_lowercase();
        query.split_whitespace().all(|word| words.contains(word))
    };
    let entry =
        |experiment: &Experiment| Some(view! { <li><a href=experiment.work()?.fragment()>{experiment.title}</a></li> });
    let entries: Vec<_> = unit.experiments.iter().filter(fits).filter_map(entry).collect();
    (!entries.is_empty()).then(|| view! { <section><h2>{unit.title}</h2><ol>{entries}</ol></section> }.into_any())
}
