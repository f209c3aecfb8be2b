//! The picture on the board: finding things in it, and placing what lies over it.
//!
//! A point *on the paper* is in the coordinates of the text's `at:` line. A point *on the board* is in pixels from the
//! board's middle.

use dragonlab::sketch::{Picture, Point};
use leptos::prelude::*;
use web_sys::{Element, Event, MouseEvent};

use super::area::Area;
use super::{Sketch, Target};
use crate::dom;

const TOO_LARGE: &str = "This automaton is too large to draw whole. Edit the text instead.";

fn number(element: &Element, attribute: &str) -> f64 {
    element.get_attribute(attribute).map_or(0.0, |value| js_sys::parse_float(&value))
}

/// The rectangle that a state or a label is drawn on.
fn outline(element: &Element) -> Option<Area> {
    let ground = dom::find(element, ".ground, .plate")?;
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| number(&ground, name));
    Some(Area::between((x, y), (x + width, y + height)))
}

/// A position for CSS, in whole numbers because formatting a float costs the page ten kilobytes.
fn placed((x, y): Point) -> String {
    format!("left:calc(50% + {}px);top:calc(50% + {}px);", x.round() as i64, y.round() as i64)
}

impl Sketch {
    /// Puts a new picture on the board, and makes its states and edges stops for the keyboard.
    pub(super) fn draw(self, picture: Picture) {
        let Some(paper) = self.paper.get_untracked() else { return };
        let has_focus = document().active_element().is_some_and(|focused| paper.contains(Some(&focused)));
        paper.set_inner_html(&picture.svg);
        let make_stop = |selector: String, label: String| {
            let element = dom::find(&paper, &selector)?;
            for (name, value) in [("tabindex", "0"), ("role", "button"), ("aria-label", &label)] {
                element.set_attribute(name, value).ok()?;
            }
            Some(element)
        };
        let centres = picture.states.iter().enumerate().filter_map(|(index, state)| {
            let marks =
                [(state.start, ", start"), (state.accepting, ", final")].map(|(is, mark)| if is { mark } else { "" });
            let node = make_stop(format!("[data-node='{index}']"), format!("State {}{}", state.name, marks.concat()))?;
            outline(&node).map(Area::centre)
        });
        let centres: Vec<_> = centres.collect();
        for edge in &picture.edges {
            make_stop(
                format!(".edge-label[data-id='{}']", edge.id),
                format!("Edge from {} to {} on {}", edge.from, edge.to, edge.labels),
            );
        }
        let _ = dom::find(&paper, "svg").map(|svg| svg.set_attribute("role", "group"));
        let shift = dom::find(&paper, ".scene").and_then(|scene| scene.get_attribute("transform")).unwrap_or_default();
        let mut shift = shift.split(['(', ',', ' ']).map(js_sys::parse_float).filter(|number| number.is_finite());
        self.corner.set((-shift.next().unwrap_or(0.0), -shift.next().unwrap_or(0.0)));
        let is_whole = centres.len() == picture.states.len() && dom::find(&paper, "[data-travel]").is_none();
        self.error.set((!is_whole).then(|| TOO_LARGE.to_owned()));
        self.centres.set(centres);
        self.picture.set(picture);
        if has_focus {
            self.take_focus();
        }
    }

    fn index_of(self, name: &str) -> Option<usize> {
        self.picture.read().states.iter().position(|state| state.name == name)
    }

    pub(super) fn centre(self, name: &str) -> Option<Point> {
        self.centres.read().get(self.index_of(name)?).copied()
    }

    /// A state's circle, or an edge's label.
    pub(super) fn element(self, target: &Target) -> Option<Element> {
        let selector = match target {
            Target::State(name) => format!("[data-node='{}']", self.index_of(name)?),
            Target::Edge(from, to) => {
                let picture = self.picture.read();
                format!(
                    ".edge-label[data-id='{}']",
                    picture.edges.iter().find(|it| it.from == *from && it.to == *to)?.id
                )
            }
        };
        dom::find(&self.paper.get()?.into(), &selector)
    }

    /// On the paper.
    pub(super) fn outline(self, target: &Target) -> Option<Area> {
        outline(&self.element(target)?)
    }

    pub(super) fn target_at(self, event: &Event) -> Option<Target> {
        let picture = self.picture.read();
        if let Some(node) = dom::closest(event, "[data-node]") {
            return Some(Target::State(picture.states.get(number(&node, "data-node") as usize)?.name.clone()));
        }
        let id = dom::closest(event, "[data-id]")?.get_attribute("data-id")?;
        picture.edges.iter().find(|edge| edge.id == id).map(|edge| Target::Edge(edge.from.clone(), edge.to.clone()))
    }

    /// The state that a point on the paper is on, or within a finger's width of.
    pub(super) fn state_near(self, (x, y): Point) -> Option<String> {
        let picture = self.picture.read();
        let is_near = |(state, centre): &(&dragonlab::sketch::State, &Point)| {
            (centre.0 - x).abs() < 24.0 + 4.0 * state.name.chars().count() as f64 && (centre.1 - y).abs() < 32.0
        };
        picture.states.iter().zip(self.centres.read().iter()).find(is_near).map(|(state, _)| state.name.clone())
    }

    pub(super) fn select(self, target: Option<Target>) {
        self.selected.set(target);
        self.take_focus();
    }

    pub(super) fn focused(self, event: &Event) {
        if let Some(target) = self.target_at(event).filter(|target| self.selected.read().as_ref() != Some(target)) {
            self.selected.set(Some(target.clone()));
            // A browser scrolls to what gets the focus, but the camera does that here.
            self.board.get().iter().for_each(|board| board.scroll_to_with_x_and_y(0.0, 0.0));
            self.reveal(&target);
        }
    }

    /// Gives the keyboard to what is selected, or else to the board.
    pub(super) fn take_focus(self) {
        let selected = self.selected.get_untracked().and_then(|target| self.element(&target));
        selected.or(self.board.get_untracked().map(Element::from)).iter().for_each(dom::focus);
    }

    pub(super) fn mark_selection(self) {
        Effect::new(move || {
            let (Some(paper), selected) = (self.paper.get(), self.selected.get()) else { return };
            dom::find_all(&paper, ".selected").iter().for_each(|element| dom::set_class(element, "selected", false));
            let Some(element) = selected.and_then(|target| self.element(&target)) else { return };
            let line =
                element.get_attribute("data-id").and_then(|id| dom::find(&paper, &format!(".edge[data-id='{id}']")));
            line.iter().chain([&element]).for_each(|element| dom::set_class(element, "selected", true));
        });
    }

    pub(super) fn pointer(self, event: &MouseEvent) -> Point {
        let frame = self.board.get_untracked().map(|board| board.get_bounding_client_rect());
        let (x, y) = frame.map_or((0.0, 0.0), |it| (it.x() + it.width() / 2.0, it.y() + it.height() / 2.0));
        (f64::from(event.client_x()) - x, f64::from(event.client_y()) - y)
    }

    pub(super) fn on_paper(self, (x, y): Point) -> Point {
        let camera = self.camera.get();
        ((x - camera.x) / camera.scale, (y - camera.y) / camera.scale)
    }

    pub(super) fn on_board(self, (u, v): Point) -> Point {
        let camera = self.camera.get();
        (camera.x + u * camera.scale, camera.y + v * camera.scale)
    }

    pub(super) fn paper_style(self) -> String {
        let ((width, height), scale) = (self.picture.read().size, self.camera.get().scale);
        let [width, height] = [width, height].map(|length| (length * scale).round() as i64);
        format!("{}width:{width}px;height:{height}px", placed(self.on_board(self.corner.get())))
    }

    /// The handle stands to the right of the selected state.
    pub(super) fn handle_style(self) -> Option<String> {
        let is_idle = self.is_editable() && self.connecting.read().is_none() && self.prompt.read().is_none();
        let name = self.selected_state().filter(|_| is_idle)?;
        let state = self.outline(&Target::State(name))?;
        Some(placed(self.on_board((state.right, state.centre().1))))
    }

    /// The line from a state to the pointer, while an edge is being drawn.
    pub(super) fn band_style(self) -> Option<String> {
        let (from, to) = self.connecting.get()?;
        let (from, to) = (self.on_board(self.centre(&from)?), self.on_board(to?));
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        let (length, degrees) = (across.hypot(down) as i64, down.atan2(across).to_degrees().round() as i64);
        Some(format!("{}width:{length}px;rotate:{degrees}deg", placed(from)))
    }

    pub(super) fn prompt_style(self, about: &Target) -> Option<String> {
        self.place_for_prompt(about).map(placed)
    }
}
