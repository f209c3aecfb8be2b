//! The buttons above the board. A phone shows each as an icon over one word, so that they fit in one row.

use leptos::prelude::*;

use super::Sketch;
use super::actions::Action;
use crate::widgets::Icon;

fn icon(action: Action) -> &'static str {
    match action {
        Action::New => "M5 2.5h6.5l4 4v11H5zM11.5 2.5v4h4",
        Action::Add => "M10 3a7 7 0 100 14 7 7 0 000-14M10 7v6M7 10h6",
        Action::Connect => "M2 14q7-12 15.5-.5M13 12.5l4.5 1 .5-4.5",
        Action::Start => "M14 5.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9M1 10h8M6 7l3 3-3 3",
        Action::Final => "M10 3a7 7 0 100 14 7 7 0 000-14M10 6a4 4 0 100 8 4 4 0 000-8",
        Action::Rename => "M3.5 16.5l1-4 9-9 3 3-9 9zM11.5 5.5l3 3",
        Action::Delete => "M3.5 5.5h13M8 5.5V3h4v2.5M5 5.5L6 17h8l1-11.5",
        Action::Arrange => "M2 8h4v4H2zM14 3h4v4h-4zM14 13h4v4h-4zM6 9l8-4M6 11l8 4",
        Action::Undo => "M7 4L3 8l4 4M3 8h9a4.5 4.5 0 010 9H8",
        Action::Redo => "M13 4l4 4-4 4M17 8H8a4.5 4.5 0 000 9h4",
    }
}

#[component]
pub fn Toolbar() -> impl IntoView {
    let sketch: Sketch = expect_context();
    let button = move |action: Action| {
        let (label, key) = action.label_and_key();
        let (word, rest) = label.split_at(label.find(' ').unwrap_or(label.len()));
        view! {
            <button class=if matches!(action, Action::Undo | Action::Redo) { "tool" } else { "action" } aria-label=label
                title=key.map(|key| format!("{label} ({key})")) disabled=move || !sketch.can(action)
                aria-pressed=move || sketch.is_on(action).map(|on| on.to_string()) on:click=move |_| sketch.act(action)>
                <Icon path=icon(action) />
                <span class="words">{word}<span class="rest">{rest}</span></span>
            </button>
        }
    };
    view! { <div class="drawing-tools" role="group" aria-label="Drawing tools">{Action::ALL.map(button)}</div> }
}
