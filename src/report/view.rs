//! One tab of a lab, and what it shows at one step.

use super::{Cell, Graph, Id, Motion, Table, Text, Tree, text};
use crate::base::Span;

const BEATS: usize = 8;
const MOTIONS_IN_A_BEAT: usize = 16;

/// A construction or a run that the player can step through, or a picture that stands still.
pub trait View {
    /// The number of steps. With none there is no player.
    fn steps(&self) -> usize {
        0
    }

    /// The picture after `step` steps: 0 is the beginning and `steps()` the finished result, on which a tab opens.
    /// Any step must be quick to reach, and every step has the same panels.
    fn frame(&self, step: usize) -> Frame<'_>;

    /// Why a thing that `has_reason` is there. `id` comes from the page and may be out of range.
    fn why(&self, _id: Id) -> Option<Why> {
        None
    }

    /// Where a step is the choice of a place in the source: the step for the byte at `offset`.
    fn step_at(&self, _offset: usize) -> Option<usize> {
        None
    }
}

/// A view with no steps, from a function that makes its frame.
pub struct StaticView<T>(pub T, pub for<'a> fn(&'a T) -> Frame<'a>);

impl<T> View for StaticView<T> {
    fn frame(&self, _step: usize) -> Frame<'_> {
        (self.1)(&self.0)
    }
}

/// The answer to a click.
#[derive(Clone, Debug, Default)]
pub struct Why {
    pub text: Text,
    /// What the reason rests on.
    pub highlights: Vec<Id>,
    /// The step that put the thing there, which the page offers to go to.
    pub step: Option<usize>,
}

#[derive(Default)]
pub struct Frame<'a> {
    /// What this step did and why, in a sentence or two.
    pub sentence: Text,
    /// An invitation to click or point, which follows the sentence on screen. Exports leave it out.
    pub hint: &'static str,
    /// Rows share the screen's height, and a row's panels its width. Two rows of two fit a laptop.
    pub rows: Vec<Vec<Panel<'a>>>,
    /// What the step touches.
    pub highlights: Vec<Id>,
    /// Those of `highlights` that the step acts because of. The rest are its effects, and have another mark.
    pub causes: Vec<Id>,
    /// How the frame before turns into this one: beats that follow each other, each of motions that run together.
    pub motions: Vec<Vec<Motion>>,
    /// What the step touches in the editors.
    pub spans: Vec<Span>,
}

impl<'a> Frame<'a> {
    pub fn new(sentence: impl Into<Text>) -> Self {
        Self { sentence: sentence.into(), ..Self::default() }
    }

    pub fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub fn row(mut self, panels: impl IntoIterator<Item = Panel<'a>>) -> Self {
        self.rows.push(panels.into_iter().collect());
        self
    }

    pub fn highlight(mut self, ids: impl IntoIterator<Item = Id>) -> Self {
        self.highlights.extend(ids);
        self
    }

    pub fn causes(mut self, ids: impl IntoIterator<Item = Id>) -> Self {
        self.causes.extend(ids);
        let unlit: Vec<_> = self.causes.iter().filter(|id| !self.highlights.contains(id)).copied().collect();
        self.highlight(unlit)
    }

    /// Adds one beat, unless it has no motions. No one can follow more than a few at once, so the rest are dropped.
    pub fn animate(mut self, motions: impl IntoIterator<Item = Motion>) -> Self {
        let beat: Vec<_> = motions.into_iter().take(MOTIONS_IN_A_BEAT).collect();
        self.motions.extend((!beat.is_empty() && self.motions.len() < BEATS).then_some(beat));
        self
    }

    pub fn span(mut self, span: Span) -> Self {
        self.spans.push(span);
        self
    }

    /// The sentence, followed by the hint.
    pub fn sentence_on_screen(&self) -> Text {
        let gap = if self.sentence.is_empty() || self.hint.is_empty() { "" } else { " " };
        text![&self.sentence, gap, self.hint]
    }

    pub fn panels(&self) -> impl Iterator<Item = &Panel<'a>> {
        self.rows.iter().flatten()
    }
}

pub struct Panel<'a> {
    /// Names the panel within its view, in exports and on the command line: `table`, `parse-tree`.
    pub key: &'static str,
    pub title: Text,
    /// Its share of the row's width, against its neighbours'. The default is 2.
    pub weight: u8,
    /// A record of the steps so far, such as a parser's moves. Where room is short it shrinks to its latest rows.
    pub is_log: bool,
    /// The page leaves it out, because it shows the same thing elsewhere. Exports have it.
    pub is_export_only: bool,
    pub body: Body<'a>,
}

impl<'a> Panel<'a> {
    pub fn new(key: &'static str, title: impl Into<Text>, body: impl Into<Body<'a>>) -> Self {
        Self { key, title: title.into(), weight: 2, is_log: false, is_export_only: false, body: body.into() }
    }

    pub fn log(self) -> Self {
        Self { is_log: true, ..self }
    }

    pub fn export_only(self) -> Self {
        Self { is_export_only: true, ..self }
    }

    pub fn weight(self, weight: u8) -> Self {
        Self { weight, ..self }
    }
}

pub enum Body<'a> {
    Table(Table<'a>),
    Graph(Graph<'a>),
    Tree(Tree),
    /// Paragraphs, which wrap.
    Prose(Vec<Text>),
    /// Rows of boxes: a stack, an input tape. A row of nothing but strips and prose takes only the height it needs.
    Strips(Vec<Strip>),
    /// Fixed-width text with its blanks and line ends kept. Keep it to some thousands of pieces.
    Verbatim(Text),
    /// A program's terminal. While it is `waiting`, a typed line is added to the request's `input`.
    Console {
        text: Text,
        waiting: bool,
    },
}

/// A labelled row of boxes. Keep it to the few dozen that matter, with `…` for the rest.
#[derive(Clone, Debug, Default)]
pub struct Strip {
    pub label: Text,
    pub cells: Vec<Cell>,
    /// The box under the read head, or the top of the stack.
    pub pointer: Option<usize>,
    /// Says which of those it is, for a screen reader.
    pub pointer_name: &'static str,
}

impl<'a> From<Table<'a>> for Body<'a> {
    fn from(table: Table<'a>) -> Self {
        Body::Table(table)
    }
}

impl<'a> From<Graph<'a>> for Body<'a> {
    fn from(graph: Graph<'a>) -> Self {
        Body::Graph(graph)
    }
}

impl From<Tree> for Body<'_> {
    fn from(tree: Tree) -> Self {
        Body::Tree(tree)
    }
}

impl From<Text> for Body<'_> {
    fn from(paragraph: Text) -> Self {
        Body::Prose(vec![paragraph])
    }
}
