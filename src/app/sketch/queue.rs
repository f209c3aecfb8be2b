//! Asks the worker for one target at a time, so that each edit is made on the text that the one before it gave.

use std::collections::VecDeque;

use dragonlab::sketch::{Edit, Picture, Point, SketchQuery};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::actions::Action;
use super::{Sketch, Target, history};
use crate::engine;

pub enum Task {
    /// Draw the text as it is, and fit it to the board if it was typed.
    Show {
        is_typed: bool,
    },
    /// Draw the edit without making it: a state is being dragged.
    Preview(Edit),
    Commit(Edit),
    /// These depend on what is selected and where it is, so they wait for the edits before them.
    Act(Action),
    Nudge(Point),
}

#[derive(Default)]
pub struct Queue {
    waiting: VecDeque<Task>,
    is_under_way: bool,
    /// The text that the board shows, and where its states are, leaving previews aside.
    source: Option<String>,
    shown: Vec<Point>,
}

impl Sketch {
    pub(super) fn follow_text(self) {
        let [source, epsilon, labels] = ["source", "epsilon", "labels"].map(|name| self.app.parameter(name));
        Effect::new(move |last: Option<_>| {
            let (source, options) = (source.get(), (epsilon.get(), labels.get()));
            if self.queue.read_value().source.as_ref() != Some(&source) || last.as_ref() != Some(&options) {
                let is_typed = !history::with(|history| history.is_at(&source));
                self.remember(&source, true);
                self.send(Task::Show { is_typed: is_typed || last.is_none() });
            }
            options
        });
    }

    fn remember(self, source: &str, is_typed: bool) {
        self.can_undo_redo.set(history::with(|history| {
            history.record(source, is_typed);
            history.can_undo_redo()
        }));
    }

    /// Undoes or redoes.
    pub(super) fn step_history(self, back: bool) {
        if let Some(source) = history::with(|history| history.step_history(back)) {
            self.app.set("source", &source);
        }
    }

    /// Empties the text, as a step that can be undone.
    pub(super) fn clear(self) {
        self.remember("", false);
        self.app.set("source", "");
    }

    pub(super) fn send(self, task: Task) {
        let mut queue = self.queue.write_value();
        queue.waiting.retain(|waiting| !matches!(waiting, Task::Preview(_)));
        queue.waiting.push_back(task);
        if !std::mem::replace(&mut queue.is_under_way, true) {
            spawn_local(self.run_queue());
        }
    }

    /// Stops if the board is closed meanwhile.
    async fn run_queue(self) {
        while let Some(task) = self.queue.try_update_value(|queue| queue.waiting.pop_front()).flatten() {
            let task = match task {
                Task::Act(action) => self.perform(action).map(Task::Commit),
                Task::Nudge(by) => self.nudged(by).map(Task::Commit),
                task => Some(task),
            };
            let Some(task) = task else { continue };
            let edit = if let Task::Preview(edit) | Task::Commit(edit) = &task { Some(edit.clone()) } else { None };
            let request = self.app.work.read_untracked().request();
            let is_current = self.queue.read_value().source.as_ref() == Some(&request.source);
            let shown = if is_current { self.queue.read_value().shown.clone() } else { Vec::new() };
            let ask = SketchQuery { request, edit, shown };
            let answer = engine::ask("automaton", &ask).await.and_then(|answer| answer);
            if !self.queue.is_disposed() && self.app.work.read_untracked().get("source") == ask.request.source {
                self.receive(task, answer);
            }
        }
        self.queue.try_update_value(|queue| queue.is_under_way = false);
    }

    fn receive(self, task: Task, answer: Result<Picture, String>) {
        let picture = match (answer, &task) {
            (Ok(picture), _) => picture,
            (Err(why), Task::Show { .. }) => {
                self.queue.write_value().source = None;
                return self.error.set(Some(why));
            }
            (Err(why), _) => return self.refusal.set(Some(why)),
        };
        let source = picture.source.clone();
        let is_new = |name: &&String| self.picture.read_untracked().states.iter().all(|state| state.name != **name);
        let new_state = picture.states.iter().map(|state| &state.name).find(is_new).cloned().map(Target::State);
        let is_fresh = picture.states.is_empty() || self.centres.read_untracked().is_empty();
        self.draw(picture);
        if matches!(task, Task::Preview(_)) {
            return;
        }
        self.queue.update_value(|it| (it.source, it.shown) = (Some(source.clone()), self.centres.get_untracked()));
        if let Task::Commit(edit) = &task {
            self.remember(&source, false);
            self.app.set("source", &source);
            self.after(edit, new_state);
        }
        self.selected.update(|selected| *selected = selected.take().filter(|target| self.element(target).is_some()));
        match task {
            Task::Show { is_typed } if is_typed || is_fresh => self.fit_readably(),
            Task::Commit(Edit::Arrange) => self.fit_readably(),
            Task::Commit(Edit::Add { .. }) => self.selected.get().iter().for_each(|state| self.reveal_new(state)),
            Task::Commit(Edit::Connect { from, to, .. } | Edit::Relabel { from, to, .. }) => {
                self.reveal(&Target::Edge(from, to))
            }
            _ => self.selected.get().iter().for_each(|target| self.reveal(target)),
        }
        if self.is_out_of_sight() {
            self.fit_readably();
        }
    }

    /// Selects what an edit made, and ends the typing that led to it.
    fn after(self, edit: &Edit, new_state: Option<Target>) {
        self.refusal.set(None);
        if let Edit::Connect { .. } | Edit::Relabel { .. } | Edit::Rename { .. } = edit {
            self.cancel();
        }
        if new_state.is_some() {
            self.selected.set(new_state);
            self.take_focus();
        }
    }
}
