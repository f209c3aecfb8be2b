//! A control for each of a lab's options.

use dragonlab::internal::{About, OptionSpec, Place, Values, list_items};
use leptos::prelude::*;

use crate::state::App;
use crate::widgets::Menu;

type Choices = &'static [(&'static str, &'static str)];

/// Choices whose labels are together no longer than this stand side by side.
const SEGMENTED_CHARACTERS: usize = 32;

#[component]
pub fn Options(lab: &'static About, place: Place, read_only: bool) -> impl IntoView {
    let app = App::get();
    let specs = lab.options().filter(|spec| spec.place == place);
    view! { <fieldset disabled=read_only>{specs.map(|spec| control(app, spec)).collect_view()}</fieldset> }
}

/// The menu of the options that are seldom changed. It shows a dot while one is.
#[component]
pub fn MoreOptions(lab: &'static About, read_only: bool) -> impl IntoView {
    let app = App::get();
    let specs = move || lab.options().filter(|spec| spec.place == Place::More);
    let changed = move || specs().any(|spec| app.work.read().option(spec.name) != spec.default);
    let menu =
        || view! { <Menu class="options plain" label="Options"><Options lab place=Place::More read_only /></Menu> };
    specs().next().map(|_| view! { <div class:changed=changed>{menu()}</div> })
}

fn control(app: App, spec: &'static OptionSpec) -> AnyView {
    let value = app.parameter(spec.name);
    let set = move |value: &str| app.set(spec.name, value);
    let labelled =
        |control: AnyView| view! { <label class="option"><span>{spec.label}</span>{control}</label> }.into_any();
    match spec.values {
        Values::Choice(choices) if spec.place == Place::Bar && is_short(choices) => segmented(app, spec, choices),
        Values::Choice(choices) => {
            let option = |&(name, label): &(&'static str, &'static str)| {
                view! { <option value=name prop:selected=move || *value.read() == name>{label}</option> }
            };
            let options = choices.iter().map(option).collect_view();
            labelled(view! { <select on:change=move |event| set(&event_target_value(&event))>{options}</select> }.into_any())
        }
        Values::List(choices) => checklist(app, spec, choices),
        Values::Switch => checkbox(spec.label, Signal::derive(move || *value.read() == "on"), move |on| set(if on { "on" } else { "off" })),
        Values::Number(least, most) => {
            let on_input = move |event| Some(event_target_value(&event)).filter(|typed| spec.check(typed).is_ok()).iter().for_each(|typed| set(typed));
            labelled(view! { <input type="number" min=least max=most prop:value=value on:input=on_input /> }.into_any())
        }
        Values::Text => labelled(
            view! { <input spellcheck="false" autocapitalize="off" prop:value=value on:input=move |event| set(&event_target_value(&event)) /> }.into_any(),
        ),
    }
}

fn is_short(choices: Choices) -> bool {
    choices.iter().map(|(_, label)| label.chars().count()).sum::<usize>() <= SEGMENTED_CHARACTERS
}

fn segmented(app: App, spec: &'static OptionSpec, choices: Choices) -> AnyView {
    let value = app.parameter(spec.name);
    let segment = |&(name, label): &(&'static str, &'static str)| {
        view! {
            <label>
                <input type="radio" name=spec.name prop:checked=move || *value.read() == name on:change=move |_| app.set(spec.name, name) />
                {label}
            </label>
        }
    };
    view! { <div class="segmented" role="radiogroup" aria-label=spec.label title=spec.label>{choices.iter().map(segment).collect_view()}</div> }
        .into_any()
}

fn checklist(app: App, spec: &'static OptionSpec, choices: Choices) -> AnyView {
    let value = app.parameter(spec.name);
    let item = |&(name, label): &(&'static str, &'static str)| {
        let toggle = move |on: bool| {
            let list = value.get();
            let items: Vec<_> = list_items(&list).filter(|item| *item != name).chain(on.then_some(name)).collect();
            // An empty value would mean the default, so a lone comma stands for the empty list.
            app.set(spec.name, &if items.is_empty() { ",".to_owned() } else { items.join(",") });
        };
        checkbox(label, Signal::derive(move || list_items(&value.read()).any(|item| item == name)), toggle)
    };
    view! { <div class="checks" role="group" aria-label=spec.label>{choices.iter().map(item).collect_view()}</div> }
        .into_any()
}

fn checkbox(label: &'static str, on: Signal<bool>, set: impl Fn(bool) + 'static) -> AnyView {
    view! { <label class="check"><input type="checkbox" prop:checked=on on:change=move |event| set(event_target_checked(&event)) />{label}</label> }
        .into_any()
}
