//! Exercises: setting one, and working it. The worker writes the form; what is typed into it lives in the link.

mod form;
mod menus;
mod state;

use dragonlab::practice::catalogue::{self, Kind, NAME};
use dragonlab::practice::protocol::{Action, ExerciseView};
use dragonlab::practice::{is_answers, read_answers, write_answers};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

pub use menus::PracticeMenu;

use crate::files::{self, OpenButton};
use crate::host;
use crate::lab::Download;
use crate::state::App;
use crate::widgets::{Button, Message};
use form::Form;
use menus::Toolbar;
use state::Exercise;

/// The whole screen under the header, while the link has `practice=1`.
#[component]
pub fn Practice() -> impl IntoView {
    let app = App::get();
    let exercise = Exercise::open(app);
    provide_context(exercise);
    let title = Memo::new(move |_| Kind::of(&app.work.read()).map_or("Practice", Kind::title));
    let status = move || match exercise.failure.get() {
        None if app.download.get() < 1.0 => Download().into_any(),
        failure => view! { <Message text=failure.unwrap_or_else(|| "Setting the exercise…".to_owned()) /> }.into_any(),
    };
    view! {
        <main class="practice" class:busy=exercise.busy>
            <div class="heading"><h1>{title}</h1><Toolbar /></div>
            <Show when=move || exercise.paper.read().is_some() fallback=move || view! { <p class="refusal" role="status">{status}</p> }>
                <Workspace />
            </Show>
        </main>
    }
}

/// An element that shows one of the paper's pieces of HTML, and is left alone while that stays the same.
#[component]
fn Part(class: &'static str, pick: fn(&ExerciseView) -> Option<&String>) -> impl IntoView {
    let exercise: Exercise = expect_context();
    let html = Memo::new(move |_| exercise.paper.read().as_ref().and_then(pick).cloned().unwrap_or_default());
    view! { <div class=class inner_html=html /> }
}

#[component]
fn Workspace() -> impl IntoView {
    let exercise: Exercise = expect_context();
    let can_try = Memo::new(move |_| exercise.paper.read().as_ref().is_some_and(|paper| paper.can_try));
    view! {
        <Part class="task" pick=|paper| Some(&paper.task) />
        <div class="workspace">
            <Part class="given" pick=|paper| Some(&paper.given) />
            <div class="work">
                <Form />
                <Part class="aside" pick=|paper| Some(&paper.help) />
                <Part class="given" pick=|paper| Some(&paper.result.as_ref()?.reading) />
                <Show when=move || can_try.get()><TryString /></Show>
                <HandIn />
            </div>
        </div>
        <Feedback />
    }
}

#[component]
fn TryString() -> impl IntoView {
    let exercise: Exercise = expect_context();
    let string = RwSignal::new(String::new());
    let run = move || exercise.ask(Action::Try(string.get_untracked()));
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            run();
        }
    };
    view! {
        <section class="trial">
            <h2>"Try a string on your answer"</h2>
            <div class="inline">
                <input class="line" aria-label="String to try" placeholder="ε if left empty" spellcheck="false"
                    autocapitalize="off" autocomplete="off" on:keydown=on_key
                    on:input=move |event| string.set(event_target_value(&event)) />
                <Button label="Run" on_click=run />
            </div>
            <div role="status" inner_html=move || exercise.trial.read().html.clone() />
        </section>
    }
}

#[component]
fn HandIn() -> impl IntoView {
    let app = App::get();
    let save = move || {
        let work = app.work.read_untracked();
        let name: String =
            work.get(NAME).trim().chars().take(60).map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
        let stem = [name.as_str(), work.get(catalogue::KIND), "answers"].into_iter().filter(|part| !part.is_empty());
        host::save(&format!("{}.txt", stem.collect::<Vec<_>>().join("-")), write_answers(&work).as_bytes());
    };
    let open = |app: App, texts: Vec<files::Text>| {
        if texts.first().is_some_and(|(_, text)| !open_answers(app, text)) {
            app.alert("This is not a file of Dragonlab answers.");
        }
    };
    let clear = move || {
        let mut cleared = app.work.get_untracked();
        let is_answer = |name: &&str| name.starts_with(catalogue::ANSWER);
        app.work
            .read_untracked()
            .parameters()
            .map(|(name, _)| name)
            .filter(is_answer)
            .for_each(|name| cleared.remove(name));
        app.go(cleared);
    };
    view! {
        <section>
            <h2>"Keep or hand in your answers"</h2>
            <div class="inline">
                <input aria-label="Your name" placeholder="Your name" prop:value=app.parameter(NAME)
                    on:input=move |event| app.set(NAME, &event_target_value(&event)) />
                <Button label="Save answers" on_click=save />
                <OpenButton label="Open answers…" on_open=open />
                <Button label="Clear" on_click=clear />
            </div>
        </section>
    }
}

/// The buttons, the score, and what there is to say of the selected field. It stays in sight.
#[component]
fn Feedback() -> impl IntoView {
    let exercise: Exercise = expect_context();
    let marks = Memo::new(move |_| exercise.paper.read().as_ref().and_then(|paper| paper.result.clone()));
    let verdict = move || match (exercise.failure.get(), marks.get()) {
        (Some(why), _) => view! { <p class="bad"><Message text=why /></p> }.into_any(),
        (_, Some(marks)) => {
            let class = if exercise.changed.get() {
                "waiting"
            } else if marks.solved {
                "good"
            } else {
                ""
            };
            view! { <p class=class inner_html=marks.verdict /> }.into_any()
        }
        _ => view! { <p class="waiting">"Check marks your work. Hint helps where you are typing."</p> }.into_any(),
    };
    let remark = move || {
        let key = exercise.selected.get()?;
        let (_, remark) = exercise.remarks.read().iter().find(|(known, _)| *known == key)?.clone();
        Some(view! { <p class="remark" inner_html=remark /> })
    };
    let hints = move || {
        let (hints, shown) =
            exercise.hints.get().filter(|(hints, _)| exercise.selected.read().as_ref() == Some(&hints.key))?;
        let fill = (shown >= hints.steps.len()).then(|| {
            let (key, solution) = (hints.key.clone(), hints.solution.clone());
            view! { <Button class="offer" label="Fill it in" on_click=move || exercise.fill_in(&key, &solution) /> }
        });
        let step = |html: &String| view! { <li inner_html=html.clone() /> };
        Some(view! {
            <div class="hints" tabindex="0">
                <strong inner_html=hints.name.clone() />
                <ol>{hints.steps.iter().take(shown).map(step).collect_view()}</ol>
                {fill}
            </div>
        })
    };
    view! {
        <div class="feedback">
            <div class="inline">
                <Button class="plain check-answers" label="Check" on_click=move || exercise.ask(Action::Check) />
                <Button label="Hint" on_click=move || exercise.ask(Action::Hint(exercise.selected.get_untracked())) />
            </div>
            <div class="messages" role="status"><div class="verdict">{verdict}</div>{remark}{hints}</div>
        </div>
    }
}

/// Opens a file of saved answers. False if `text` is something else.
pub fn open_answers(app: App, text: &str) -> bool {
    if is_answers(text) {
        read_answers(text).map_or_else(|why| app.alert(why), |work| app.go(work));
    }
    is_answers(text)
}
