//! The form of answers: keeps its fields in step with the link, and lets the keyboard move among them.

use dragonlab::practice::catalogue::ANSWER;
use dragonlab::practice::protocol::Action;
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlInputElement, KeyboardEvent};

use super::state::Exercise;
use crate::dom;

const FIELD: &str = "[data-key]";

#[component]
pub fn Form() -> impl IntoView {
    let exercise: Exercise = expect_context();
    let root = NodeRef::<Div>::new();
    Effect::new(move || {
        exercise.arrived.track();
        if let Some((root, paper)) = root.get().zip(exercise.paper.get_untracked()) {
            redraw(exercise, &root, &paper.form);
        }
    });
    Effect::new(move || {
        exercise.app.work.track();
        root.get_untracked().iter().for_each(|root| copy_answers(exercise, root, true));
    });
    Effect::new(move || {
        let selected = exercise.selected.get();
        exercise.arrived.track();
        for field in root.get().iter().flat_map(|root| dom::find_all(root, FIELD)) {
            dom::set_class(&field, "selected", Some(key(&field)) == selected);
        }
    });
    Effect::new(move || {
        let wanted = exercise.wanted.get().zip(root.get_untracked());
        wanted.and_then(|(key, root)| field(&root, &key)).iter().for_each(dom::focus);
    });
    let on_input = move |event: Event| {
        if let Some(field) = dom::closest(&event, FIELD) {
            unmark(exercise, &field);
            exercise.answer(&key(&field), &input(&field).value());
        }
    };
    let on_focus = move |event: web_sys::FocusEvent| {
        if let Some(field) = dom::closest(&event, FIELD) {
            exercise.selected.set(Some(key(&field)));
        }
    };
    let on_key = move |event: KeyboardEvent| on_key(exercise, &event);
    view! { <div class="form" node_ref=root on:input=on_input on:focusin=on_focus on:keydown=on_key /> }
}

fn key(field: &Element) -> String {
    field.get_attribute("data-key").unwrap_or_default()
}

/// A `<textarea>` has all of `<input>` that is used here.
fn input(field: &Element) -> &HtmlInputElement {
    field.unchecked_ref()
}

fn field(root: &Element, wanted: &str) -> Option<Element> {
    dom::find_all(root, FIELD).into_iter().find(|field| key(field) == wanted)
}

/// Puts a newly marked form in place. The keyboard stays where it was, unless that is right and another field is not.
fn redraw(exercise: Exercise, root: &Element, html: &str) {
    let focused = document().active_element().filter(|focused| root.contains(Some(focused)));
    let caret = focused.as_ref().and_then(|field| input(field).selection_start().ok()?);
    root.set_inner_html(html);
    copy_answers(exercise, root, false);
    let selected = exercise.selected.get_untracked().and_then(|key| field(root, &key));
    let stays = selected.clone().filter(|field| field.has_attribute("aria-invalid"));
    let fault = || dom::find(root, ".is-wrong [data-key]").or_else(|| dom::find(root, "[aria-invalid]"));
    let Some(next) = stays.or_else(fault).or(selected) else { return };
    exercise.selected.set(Some(key(&next)));
    if let Some(focused) = focused {
        dom::focus(&next);
        if let Some(caret) = caret.filter(|_| key(&focused) == key(&next)) {
            let _ = input(&next).set_selection_range(caret, caret);
        }
    }
}

/// Makes the fields show the link's answers. Where that `changes` one, its mark no longer holds.
fn copy_answers(exercise: Exercise, root: &Element, changes: bool) {
    let work = exercise.app.work.get_untracked();
    for field in dom::find_all(root, FIELD) {
        let answer = work.get(&format!("{ANSWER}{}", key(&field)));
        if input(&field).value() != answer {
            input(&field).set_value(answer);
            if changes {
                unmark(exercise, &field);
            }
        }
    }
}

fn unmark(exercise: Exercise, field: &Element) {
    let _ = field.remove_attribute("aria-invalid");
    for mark in ["is-right", "is-wrong", "is-missing"] {
        field.parent_element().iter().for_each(|cell| dom::set_class(cell, mark, false));
    }
    exercise.remarks.update(|remarks| remarks.retain(|(known, _)| *known != key(field)));
    exercise.changed.set(true);
}

/// Enter checks; in a text of several lines, with Ctrl. The arrows move as in a spreadsheet.
fn on_key(exercise: Exercise, event: &KeyboardEvent) {
    let Some(field) = dom::closest(event, FIELD).filter(|_| !event.is_composing()) else { return };
    let is_line = field.tag_name() == "INPUT";
    if event.key() == "Enter" && (is_line || event.ctrl_key() || event.meta_key()) {
        event.prevent_default();
        return exercise.ask(Action::Check);
    }
    let text = input(&field);
    let caret_is_at =
        |place: usize| [text.selection_start(), text.selection_end()].iter().all(|end| *end == Ok(Some(place as u32)));
    let (rows, columns) = match event.key().as_str() {
        _ if !is_line || event.shift_key() || event.alt_key() => return,
        "ArrowUp" => (-1, 0),
        "ArrowDown" => (1, 0),
        "ArrowLeft" if caret_is_at(0) => (0, -1),
        "ArrowRight" if caret_is_at(text.value().encode_utf16().count()) => (0, 1),
        _ => return,
    };
    if let Some(next) = neighbour(&field, rows, columns) {
        event.prevent_default();
        dom::focus(&next);
    }
}

fn neighbour(field: &Element, rows: isize, columns: isize) -> Option<Element> {
    let row = field.closest("tr").ok()??;
    let column = dom::find_all(&row, FIELD).iter().position(|other| other == field)?;
    let row = match rows {
        0 => row,
        1.. => row.next_element_sibling()?,
        _ => row.previous_element_sibling()?,
    };
    dom::find_all(&row, FIELD).into_iter().nth(column.checked_add_signed(columns)?)
}
