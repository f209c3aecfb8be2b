//! The questions that the page puts to a worker, and their answers. Every `String` of HTML was written by
//! `render::markup`, which escapes users' text.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::base::{Offer, Request, Severity};
pub use crate::render::html::{Extent, Viewport};
use crate::report::Status;

pub trait Question: Serialize + DeserializeOwned {
    /// Names the question in a message.
    const KIND: &str;
    type Answer: Serialize + DeserializeOwned;
}

/// Asks for everything on screen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Show {
    pub request: Request,
    pub view: Option<String>,
    pub step: Option<usize>,
    /// By panel key.
    pub panel_states: Vec<(String, PanelState)>,
    /// Bring what the step touches into sight, wherever the reader had scrolled to.
    pub follow: bool,
}

impl Question for Show {
    const KIND: &str = "show";
    type Answer = Screen;
}

/// How the reader is looking at one panel.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PanelState {
    pub viewport: Viewport,
    /// The node of a large graph that the reader travelled to.
    pub centre: Option<usize>,
    /// Show a drawing as a table.
    pub as_table: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Screen {
    pub notices: Vec<Notice>,
    /// The request had no outcome, so `shown` is the last one that did.
    pub stale: bool,
    pub shown: Option<Shown>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shown {
    pub summary: Summary,
    pub stage: Stage,
}

/// A diagnostic, ready for the page.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    pub severity: Severity,
    pub message: String,
    /// The message with its buttons, as HTML.
    pub html: String,
    pub line: u32,
    pub column: u32,
    pub mark: Option<Mark>,
}

/// A stretch of an editor's text, in UTF-16 units with each line end counted once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mark {
    /// The link parameter that holds the text.
    pub field: String,
    pub from: usize,
    pub to: usize,
}

/// What stays the same from tab to tab.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub status: Status,
    pub verdict: String,
    pub reading: Option<Pane>,
    pub tests: Option<Pane>,
    /// Keys with titles.
    pub tabs: Vec<(String, String)>,
    pub onward: Vec<Offer>,
    /// Formats with labels.
    pub downloads: Vec<(String, String)>,
}

/// The open tab at one step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    pub view: String,
    pub steps: usize,
    pub step: usize,
    pub sentence: String,
    pub lit: Vec<String>,
    pub marks: Vec<Mark>,
    pub rows: Vec<Vec<Pane>>,
}

/// A panel, painted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pane {
    pub key: String,
    pub title: String,
    pub weight: u8,
    pub html: String,
    pub kind: PaneKind,
    /// Whether the panel is a graph or a tree, even while it is shown as a table.
    pub is_drawing: bool,
    /// Says which part is shown, where it is not the whole.
    pub part: Option<String>,
    pub searchable: bool,
    /// The export formats that fit it.
    pub formats: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum PaneKind {
    /// Prose or strips, which need no more than their own height.
    #[default]
    Brief,
    /// A small table, or fixed-width text.
    Whole,
    Window(Extent),
    Drawing(Bounds),
    Console {
        waiting: bool,
    },
}

/// A drawing's size, and the x, y, width and height of what the step touches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub width: f64,
    pub height: f64,
    pub focus: Option<[f64; 4]>,
}

/// Asks why a thing is there.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Ask {
    pub request: Request,
    pub view: Option<String>,
    pub id: String,
}

impl Question for Ask {
    const KIND: &str = "why";
    type Answer = Option<Reason>;
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub html: String,
    pub lit: Vec<String>,
    pub step: Option<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Export {
    pub request: Request,
    pub format: String,
    pub view: Option<String>,
    pub panel: Option<String>,
    pub step: Option<usize>,
}

impl Question for Export {
    const KIND: &str = "export";
    type Answer = Result<File, String>;
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

/// The JavaScript API's question. It travels as JSON, in which any name can be a key, `__proto__` included.
impl Question for String {
    const KIND: &str = "report";
    type Answer = Result<String, String>;
}
