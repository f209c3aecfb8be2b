//! What is in sight: where the camera stands, and where a new state and the box for typing find room.

use dragonlab::sketch::{Point, free_places};
use leptos::prelude::*;

use super::area::Area;
use super::{Sketch, Target};
use crate::panel::camera::Camera;
use crate::{display, dom};

/// The room that a fit leaves on the board, enough for a handle, and the least that is kept between two things.
const MARGIN: f64 = 52.0;
const GAP: f64 = 4.0;
/// On the paper: how far a start arrow reaches from its state, and what a new state takes with the picture's margin.
const START_ARROW: f64 = 30.0;
const NEW_STATE: Point = (60.0, 60.0);
/// In rem, as in `style/sketch.css`: how far the handle reaches from its state, and the size of the box for typing.
const HANDLE: f64 = 2.15;
const PROMPT: Point = (8.5, 2.5);

impl Sketch {
    pub(super) fn size(self) -> Point {
        self.board
            .get_untracked()
            .map_or((0.0, 0.0), |board| (board.client_width().into(), board.client_height().into()))
    }

    fn room(self) -> Area {
        Area::around((0.0, 0.0), self.size()).grown(-GAP)
    }

    /// Where the zoom buttons lie on the board.
    fn zoom_buttons(self) -> Option<Area> {
        let board = self.board.get_untracked()?;
        let (frame, buttons) =
            (board.get_bounding_client_rect(), dom::find(&board, ".zoom")?.get_bounding_client_rect());
        let middle = (frame.x() + frame.width() / 2.0, frame.y() + frame.height() / 2.0);
        let area = Area::between((buttons.left(), buttons.top()), (buttons.right(), buttons.bottom()));
        Some(area.moved((-middle.0, -middle.1)).grown(GAP))
    }

    /// All of the picture, on the paper.
    fn whole(self) -> Area {
        Area::between((0.0, 0.0), self.picture.read_untracked().size).moved(self.corner.get_untracked())
    }

    fn seen(self, area: Area) -> Area {
        Area::between(self.on_board((area.left, area.top)), self.on_board((area.right, area.bottom)))
    }

    /// What an edge's label takes on the board, or a state with its start arrow and its handle.
    fn extent(self, target: &Target) -> Option<Area> {
        let outline = self.outline(target)?;
        let Target::State(name) = target else { return Some(self.seen(outline)) };
        let is_start = self.picture.read().states.iter().any(|state| state.start && state.name == *name);
        let (state, handle) = (self.seen(outline), HANDLE * dom::rem());
        let handle = Area::around((state.right + handle / 2.0, state.centre().1), (handle, handle));
        Some(self.seen(outline.grown(if is_start { START_ARROW } else { 0.0 })).joined(handle))
    }

    /// The smallest scale at which the text can be read.
    fn readable(self) -> f64 {
        display::min_text(self.app) / self.picture.read_untracked().smallest_text.max(1.0)
    }

    /// The scale at which an area of the paper fills the board.
    fn fitting(self, area: Area) -> f64 {
        let (width, height) = self.size();
        Camera::fitting(area.size(), (width - MARGIN, height - MARGIN), dom::rem() / 16.0).scale
    }

    fn centre_picture(self, scale: f64) {
        let (x, y) = self.whole().centre();
        self.camera.set(Camera { x: -x * scale, y: -y * scale, scale });
    }

    fn pan(self, by: Point) {
        self.camera.update(|camera| *camera = camera.panned(by));
    }

    pub(super) fn zoom(self, factor: f64, about: Point) {
        self.camera.update(|camera| *camera = camera.zoomed(factor, about));
    }

    /// Shows all of the picture, however small that makes it.
    pub(super) fn fit(self) {
        self.centre_picture(self.fitting(self.whole()));
    }

    /// Shows as much of the picture as can be read, with the selection or else the start state.
    pub(super) fn fit_readably(self) {
        if self.centres.read().is_empty() {
            return self.centre_picture(self.fitting(Area::around((0.0, 0.0), NEW_STATE)));
        }
        self.centre_picture(self.fitting(self.whole()).max(self.readable()));
        self.pan(self.seen(self.whole()).way_into(self.room()));
        let first = self.picture.with(|picture| {
            let start = picture.states.iter().find(|state| state.start).or(picture.states.first());
            start.map(|state| Target::State(state.name.clone()))
        });
        self.selected.get().or(first).iter().for_each(|target| self.reveal(target));
    }

    /// Moves the picture no further than it must to show all of `target`.
    pub(super) fn reveal(self, target: &Target) {
        let Some(area) = self.extent(target) else { return };
        let (x, y) = area.way_into(self.room());
        let covering = self.zoom_buttons().filter(|buttons| buttons.overlaps(area.moved((x, y))));
        self.pan((x, covering.map_or(y, |buttons| buttons.top - area.bottom)));
    }

    /// Shows a new state, and with it the whole picture if that can be read.
    pub(super) fn reveal_new(self, state: &Target) {
        let (scale, fitting) = (self.camera.get().scale, self.fitting(self.whole()));
        let is_cut = self.extent(state).is_some_and(|area| area.way_into(self.room()) != (0.0, 0.0));
        if is_cut && fitting >= self.readable().min(scale) {
            self.centre_picture(fitting.min(scale));
        }
        self.reveal(state);
    }

    /// Whether there are states, and all of them are off the board.
    pub(super) fn is_out_of_sight(self) -> bool {
        let room = self.room();
        let is_off = |&centre: &Point| !room.overlaps(Area::around(self.on_board(centre), (0.0, 0.0)));
        self.centres.with(|centres| !centres.is_empty() && centres.iter().all(is_off))
    }

    /// Fits the picture again when the board gets another width, or presenting begins or ends.
    pub(super) fn follow_size(self) {
        let before = StoredValue::new(None);
        dom::on_resize(self.board, move |board| {
            let now = Some((board.client_width(), self.app.presenting.get_untracked()));
            if std::mem::replace(&mut *before.write_value(), now) != now {
                self.fit_readably();
            } else if let Some(target) = self.selected.get_untracked().filter(|_| !self.is_pressed()) {
                self.reveal(&target);
            }
        });
    }

    /// Beside the selected state or the last one, and if possible where the whole picture can still be read.
    pub(super) fn place_for_new_state(self) -> Point {
        let selected = self.selected_state().and_then(|name| self.centre(&name));
        let Some(beside) = selected.or(self.centres.read().last().copied()) else { return self.on_paper((0.0, 0.0)) };
        let taken: Vec<_> = self.centres.read().iter().copied().map(Some).collect();
        let (whole, scale) = (self.whole(), self.readable().min(self.camera.get().scale));
        let fits = |&place: &Point| self.fitting(whole.joined(Area::around(place, NEW_STATE))) >= scale;
        free_places(beside, &taken).take(16).find(fits).unwrap_or(beside)
    }

    /// The place on the board that is nearest to what is typed about and leaves its states uncovered, and the other
    /// states too if it can.
    pub(super) fn place_for_prompt(self, about: &Target) -> Option<Point> {
        const STEP: f64 = 10.0;
        const STEPS: i32 = 16;
        let (from, to) = match about {
            Target::State(name) => (name, name),
            Target::Edge(from, to) => (from, to),
        };
        let circle = |name: &String| Some(self.seen(self.outline(&Target::State(name.clone()))?).grown(GAP));
        let ends = [circle(from)?, circle(to)?];
        let (room, size) = (self.room(), (PROMPT.0 * dom::rem(), PROMPT.1 * dom::rem()));
        let picture = self.picture.read();
        let states = picture.states.iter().filter_map(|state| circle(&state.name));
        let others: Vec<_> = states.chain(self.zoom_buttons()).filter(|area| area.overlaps(room)).collect();
        // A little above, so that it is there rather than below, where a phone's keyboard comes.
        let (x, y) = ends[0].joined(ends[1]).moved((0.0, -STEP)).centre();
        let offsets = || (-STEPS..=STEPS).map(|step| f64::from(step) * STEP);
        let boxes = offsets().flat_map(|down| offsets().map(move |across| Area::around((x + across, y + down), size)));
        let cost = |area: &Area| {
            let covered = |all: &[Area]| all.iter().filter(|other| other.overlaps(*area)).count();
            (covered(&ends), covered(&others), (area.centre().0 - x).hypot(area.centre().1 - y) as u32)
        };
        boxes.map(|area| area.moved(area.way_into(room))).min_by_key(cost).map(Area::centre)
    }
}
