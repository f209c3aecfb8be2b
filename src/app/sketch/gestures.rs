//! The mouse, the pen and the finger, which all record as pointer events.

use dragonlab::sketch::{Edit, Point};
use leptos::prelude::*;
use web_sys::{PointerEvent, WheelEvent};

use super::actions::Action;
use super::queue::Task;
use super::{Sketch, Target};
use crate::dom;

/// A press that moves less than this is a click, and a second click this soon and this near is a double one.
const DRAG: f64 = 5.0;
const DOUBLE_MS: f64 = 450.0;
const DOUBLE_REACH: f64 = 24.0;
/// Dragged states snap to a grid, so that rows come out straight.
const GRID: f64 = 10.0;

#[derive(Default)]
pub struct Gesture {
    /// The pointers that are down, by id, and where each last was.
    pointers: Vec<(i32, Point)>,
    grab: Grab,
    has_moved: bool,
    last_click: Option<(f64, Point)>,
}

#[derive(Clone, Default)]
enum Grab {
    #[default]
    Nothing,
    Paper,
    Edge,
    /// With the offset of its centre from the pointer.
    State(String, Point),
    /// What a new edge is pulled out by.
    Handle,
    /// The loose end of an edge that was begun earlier.
    Arrow,
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn snapped((x, y): Point) -> Point {
    ((x / GRID).round() * GRID, (y / GRID).round() * GRID)
}

impl Sketch {
    pub(super) fn press(self, event: &PointerEvent) {
        if event.button() != 0 || dom::closest(event, "button, input").is_some() {
            return;
        }
        // The focus is given by hand, since the element under the pointer may be replaced before the browser gives it.
        event.prevent_default();
        if self.prompt.read().is_some() {
            return self.leave_prompt();
        }
        let _ = self.board.get().map(|board| board.set_pointer_capture(event.pointer_id()));
        if !event.is_primary() {
            let pointers = self.gesture.read_value().pointers.clone();
            self.abandon();
            let pointers = pointers.into_iter().chain([(event.pointer_id(), self.pointer(event))]).collect();
            return self.gesture.set_value(Gesture { pointers, grab: Grab::Paper, has_moved: true, last_click: None });
        }
        let (pointers, grab) = (vec![(event.pointer_id(), self.pointer(event))], self.grab(event));
        self.gesture.update_value(|it| (it.pointers, it.grab, it.has_moved) = (pointers, grab, false));
    }

    pub(super) fn is_pressed(self) -> bool {
        !self.gesture.read_value().pointers.is_empty()
    }

    fn grab(self, event: &PointerEvent) -> Grab {
        if !self.is_editable() {
            return Grab::Paper;
        }
        if self.connecting.read().is_some() {
            return Grab::Arrow;
        }
        let is_handle = dom::closest(event, ".handle").is_some();
        if !is_handle {
            self.refusal.set(None);
            self.select(self.target_at(event));
        }
        match self.selected.get() {
            Some(Target::State(name)) if is_handle || event.shift_key() => {
                self.connecting.set(Some((name, None)));
                Grab::Handle
            }
            Some(Target::State(name)) => {
                let (centre, (x, y)) = (self.centre(&name).unwrap_or_default(), self.on_paper(self.pointer(event)));
                Grab::State(name, (centre.0 - x, centre.1 - y))
            }
            Some(Target::Edge(..)) => Grab::Edge,
            None => Grab::Paper,
        }
    }

    pub(super) fn drag(self, event: &PointerEvent) {
        let to = self.pointer(event);
        if let Some((from, _)) = self.connecting.get().filter(|_| self.prompt.read().is_none()) {
            self.connecting.set(Some((from, Some(self.on_paper(to)))));
        }
        let mut gesture = self.gesture.write_value();
        let Some(index) = gesture.pointers.iter().position(|(id, _)| *id == event.pointer_id()) else { return };
        let from = gesture.pointers[index].1;
        gesture.has_moved |= distance(from, to) >= DRAG;
        if !gesture.has_moved {
            return;
        }
        gesture.pointers[index].1 = to;
        let other = gesture.pointers.iter().find(|(id, _)| *id != event.pointer_id()).map(|&(_, other)| other);
        match (gesture.grab.clone(), other) {
            (_, Some(other)) => self.zoom(distance(to, other) / distance(from, other).max(1.0), other),
            (Grab::State(state, offset), _) => self.send(Task::Preview(self.moved(state, offset, to))),
            (Grab::Paper | Grab::Edge, _) => {
                self.camera.update(|camera| *camera = camera.panned((to.0 - from.0, to.1 - from.1)))
            }
            (Grab::Handle | Grab::Arrow | Grab::Nothing, _) => {}
        }
    }

    fn moved(self, state: String, offset: Point, pointer: Point) -> Edit {
        let (x, y) = self.on_paper(pointer);
        Edit::Move { state, to: snapped((x + offset.0, y + offset.1)) }
    }

    pub(super) fn release(self, event: &PointerEvent) {
        let at = self.pointer(event);
        let Gesture { grab, has_moved, last_click, .. } = std::mem::take(&mut *self.gesture.write_value());
        let is_double = last_click
            .is_some_and(|(time, place)| event.time_stamp() - time < DOUBLE_MS && distance(place, at) < DOUBLE_REACH);
        match grab {
            // A click on the handle leaves the edge waiting for a click on its target.
            Grab::Handle if !has_moved => {}
            Grab::Handle | Grab::Arrow => match self.state_near(self.on_paper(at)) {
                Some(target) => self.connect_to(target),
                None => self.cancel(),
            },
            Grab::State(state, offset) if has_moved => self.send(Task::Commit(self.moved(state, offset, at))),
            _ if has_moved || !self.is_editable() => {}
            Grab::Nothing => {}
            Grab::Paper if is_double => self.send(Task::Commit(Edit::Add { at: snapped(self.on_paper(at)) })),
            _ if is_double => self.act(Action::Rename),
            _ => self.gesture.write_value().last_click = Some((event.time_stamp(), at)),
        }
    }

    /// Puts back a state that was being dragged.
    pub(super) fn abandon(self) {
        if let Grab::State(..) = std::mem::take(&mut *self.gesture.write_value()).grab {
            self.send(Task::Show { is_typed: false });
        }
    }

    /// The plain wheel is left to the page.
    pub(super) fn wheel(self, event: &WheelEvent) {
        if event.ctrl_key() || event.meta_key() {
            event.prevent_default();
            self.zoom(1.0 - (event.delta_y() / 200.0).clamp(-0.25, 0.2), self.pointer(event));
        }
    }
}
