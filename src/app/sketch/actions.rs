//! What the toolbar's buttons and the keys do.

use dragonlab::sketch::{Edit, Point};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::queue::Task;
use super::{Prompt, Sketch, Target};
use crate::dom;
use crate::panel::camera::ZOOM_STEP;

/// How far an arrow key moves a state, and the whole picture.
const NUDGE: f64 = 20.0;
const PAN: f64 = 60.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    New,
    Add,
    Connect,
    Start,
    Final,
    Rename,
    Delete,
    Arrange,
    Undo,
    Redo,
}

impl Action {
    pub const ALL: [Action; 10] = [
        Self::New,
        Self::Add,
        Self::Connect,
        Self::Start,
        Self::Final,
        Self::Rename,
        Self::Delete,
        Self::Arrange,
        Self::Undo,
        Self::Redo,
    ];

    pub fn label_and_key(self) -> (&'static str, Option<&'static str>) {
        match self {
            Action::New => ("New", None),
            Action::Add => ("Add state", Some("N")),
            Action::Connect => ("Connect", Some("C")),
            Action::Start => ("Start", Some("S")),
            Action::Final => ("Final", Some("F")),
            Action::Rename => ("Rename", Some("Enter")),
            Action::Delete => ("Delete", Some("Delete")),
            Action::Arrange => ("Arrange", Some("A")),
            Action::Undo => ("Undo", Some("Ctrl+Z")),
            Action::Redo => ("Redo", Some("Ctrl+Y")),
        }
    }
}

impl Sketch {
    pub(super) fn is_editable(self) -> bool {
        self.error.read().is_none() && !self.app.work.read().is_on("readonly")
    }

    pub(super) fn selected_state(self) -> Option<String> {
        if let Some(Target::State(name)) = self.selected.get() { Some(name) } else { None }
    }

    pub(super) fn can(self, action: Action) -> bool {
        match action {
            Action::Undo => self.can_undo_redo.get().0 && !self.app.work.read().is_on("readonly"),
            Action::Redo => self.can_undo_redo.get().1 && !self.app.work.read().is_on("readonly"),
            Action::New => self.app.work.with(|work| !work.is_on("readonly") && !work.get("source").is_empty()),
            _ if !self.is_editable() => false,
            Action::Add | Action::Arrange => true,
            Action::Connect | Action::Start | Action::Final => self.selected_state().is_some(),
            Action::Rename | Action::Delete => self.selected.read().is_some(),
        }
    }

    /// For a button that stays pressed.
    pub(super) fn is_on(self, action: Action) -> Option<bool> {
        let (picture, name) = (self.picture.read(), self.selected_state());
        let state = picture.states.iter().find(|state| Some(&state.name) == name.as_ref());
        match action {
            Action::Connect => Some(self.connecting.read().is_some()),
            Action::Start => Some(state.is_some_and(|state| state.start)),
            Action::Final => Some(state.is_some_and(|state| state.accepting)),
            _ => None,
        }
    }

    pub(super) fn act(self, action: Action) {
        self.send(Task::Act(action));
    }

    /// Does what the page can do by itself, and gives the edit that is left for the worker.
    pub(super) fn perform(self, action: Action) -> Option<Edit> {
        if !self.can(action) {
            return None;
        }
        let was_connecting = self.connecting.read().is_some();
        self.cancel();
        match (action, self.selected.get()) {
            (Action::New, _) => self.clear(),
            (Action::Add, _) => return Some(Edit::Add { at: self.place_for_new_state() }),
            (Action::Arrange, _) => return Some(Edit::Arrange),
            (Action::Start, Some(Target::State(state))) => return Some(Edit::ToggleStart { state }),
            (Action::Final, Some(Target::State(state))) => return Some(Edit::ToggleFinal { state }),
            (Action::Delete, Some(Target::State(state))) => return Some(Edit::Delete { state }),
            (Action::Delete, Some(Target::Edge(from, to))) => return Some(Edit::Disconnect { from, to }),
            (Action::Connect, Some(Target::State(state))) => {
                self.connecting.set((!was_connecting).then_some((state, None)))
            }
            (Action::Rename, Some(about)) => {
                self.prompt.set(Some(Prompt { text: self.text_of(&about), about, adds: false }))
            }
            (Action::Undo | Action::Redo, _) => self.step_history(action == Action::Undo),
            _ => {}
        }
        None
    }

    pub(super) fn nudged(self, by: Point) -> Option<Edit> {
        let state = self.selected_state()?;
        let (x, y) = self.centre(&state)?;
        Some(Edit::Move { state, to: (x + by.0, y + by.1) })
    }

    fn text_of(self, target: &Target) -> String {
        match target {
            Target::State(name) => name.clone(),
            Target::Edge(from, to) => {
                let picture = self.picture.read();
                let edge = picture.edges.iter().find(|edge| edge.from == *from && edge.to == *to);
                edge.map(|edge| edge.labels.clone()).unwrap_or_default()
            }
        }
    }

    /// Ends the edge that is being drawn at `to`, and asks for its label.
    pub(super) fn connect_to(self, to: String) {
        if let Some((from, _)) = self.connecting.get() {
            self.connecting.set(Some((from.clone(), self.centre(&to))));
            self.prompt.set(Some(Prompt { about: Target::Edge(from, to), adds: true, text: String::new() }));
        }
    }

    /// The field stays open until the worker has taken what is in it.
    pub(super) fn confirm(self) {
        let (Some(Prompt { about, adds, .. }), Some(field)) = (self.prompt.get(), self.field.get()) else { return };
        self.send(Task::Commit(match about {
            Target::State(state) => Edit::Rename { state, name: field.value() },
            Target::Edge(from, to) if adds => Edit::Connect { from, to, labels: field.value() },
            Target::Edge(from, to) => Edit::Relabel { from, to, labels: field.value() },
        }));
    }

    /// A click elsewhere keeps what was typed.
    pub(super) fn leave_prompt(self) {
        let typed = self.field.get().map(|field| field.value()).unwrap_or_default();
        match self.prompt.get() {
            Some(prompt) if !typed.is_empty() && typed != prompt.text && self.refusal.read().is_none() => {
                self.confirm()
            }
            _ => self.cancel(),
        }
    }

    pub(super) fn cancel(self) {
        self.connecting.set(None);
        self.refusal.set(None);
        self.take_focus();
        if self.prompt.read().is_some() {
            self.prompt.set(None);
        }
    }

    pub(super) fn key(self, event: &KeyboardEvent) {
        let (key, is_command) = (event.key(), event.ctrl_key() || event.meta_key());
        let is_on_button = dom::closest(event, "button").is_some();
        let directions = [
            ("ArrowLeft", (-1.0, 0.0)),
            ("ArrowRight", (1.0, 0.0)),
            ("ArrowUp", (0.0, -1.0)),
            ("ArrowDown", (0.0, 1.0)),
        ];
        let direction = directions.into_iter().find(|(name, _)| *name == key).map(|(_, direction)| direction);
        match (key.to_ascii_lowercase().as_str(), direction) {
            ("z", _) if is_command => self.act(if event.shift_key() { Action::Redo } else { Action::Undo }),
            ("y", _) if is_command => self.act(Action::Redo),
            ("enter" | " ", _) if is_on_button => return,
            _ if is_command || event.alt_key() => return,
            (_, Some((x, y))) if self.can(Action::Connect) && !event.shift_key() => {
                self.send(Task::Nudge((x * NUDGE, y * NUDGE)))
            }
            (_, Some((x, y))) => self.camera.update(|camera| *camera = camera.panned((-x * PAN, -y * PAN))),
            ("enter" | " ", _) if self.connecting.read().is_some() => {
                self.selected_state().into_iter().for_each(|to| self.connect_to(to))
            }
            ("enter" | " " | "f2", _) => self.act(Action::Rename),
            ("delete" | "backspace", _) => self.act(Action::Delete),
            ("escape", _) if self.connecting.read().is_some() => self.cancel(),
            ("escape", _) => self.select(None),
            ("+" | "=", _) => self.zoom(ZOOM_STEP, (0.0, 0.0)),
            ("-", _) => self.zoom(1.0 / ZOOM_STEP, (0.0, 0.0)),
            ("0", _) => self.fit(),
            (letter, _) => {
                let has_key =
                    |action: &Action| action.label_and_key().1.is_some_and(|key| key.eq_ignore_ascii_case(letter));
                match Action::ALL.into_iter().find(has_key) {
                    Some(action) => self.act(action),
                    None => return,
                }
            }
        }
        event.prevent_default();
    }
}
