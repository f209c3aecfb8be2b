//! The worker's side of drawing an automaton by hand: an edit goes in, and the new text and its picture come out.

use serde::{Deserialize, Serialize};

use crate::base::{Diagnostic, Field, Limit, Request, Source};
pub use crate::regular::Point;
pub use crate::regular::automaton::edit::{Edit, free_places};
use crate::regular::automaton::{self, Description, Label, Settings, edit};
use crate::render::drawing;
use crate::render::markup::Markup;
use crate::report::{self, Graph, Kind, Node, Style};
use crate::session::Session;
use crate::session::protocol::Query;

const STATES: Limit = Limit { max: 300, unit: "states on the drawing board", help: "Edit the text instead." };

#[derive(Serialize, Deserialize)]
pub struct SketchQuery {
    pub request: Request,
    /// None asks for the picture as it is.
    pub edit: Option<Edit>,
    /// Where the states are on the board now.
    pub shown: Vec<Point>,
}

impl Query for SketchQuery {
    const KIND: &str = "sketch";
    /// The error is a sentence for the user.
    type Answer = Result<Picture, String>;
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    pub source: String,
    /// A state's `data-node` is its index in `states`, and an edge's `data-id` is its `id`.
    pub svg: String,
    pub size: Point,
    /// In pixels, at that size.
    pub smallest_text: f64,
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub name: String,
    pub start: bool,
    pub accepting: bool,
}

/// All the transitions from one state to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub id: String,
    pub from: String,
    pub to: String,
    /// As they are typed.
    pub labels: String,
}

pub fn answer(_session: &mut Session, ask: SketchQuery) -> Result<Picture, String> {
    picture(&ask).map_err(|diagnostic| diagnostic.message)
}

fn picture(SketchQuery { request, edit, shown }: &SketchQuery) -> Result<Picture, Diagnostic> {
    let option = |name| request.options.get(name).map_or("", String::as_str);
    let settings = Settings::of(option("epsilon"), option("labels"));
    let source = match edit {
        Some(edit) => edit::apply(request.text(Field::Source), settings, shown, edit)?,
        None => request.source.clone(),
    };
    let description = automaton::read(Source::new(&source), settings, &mut Vec::new())?;
    STATES.check(description.states.len())?;

    let mut markup = Markup::default();
    let drawn = drawing::graph(&mut markup, &graph(&description));
    let state = |it: &automaton::State| State { name: it.name.clone(), start: it.start, accepting: it.accepting };
    let edges = description.edges().into_iter().map(|((from, to), labels)| Edge {
        id: Kind::Edge.id2(from.index(), to.index()).to_string(),
        from: description.state(from).name.clone(),
        to: description.state(to).name.clone(),
        labels: Label::write_all(&labels),
    });
    let (states, edges) = (description.states.iter().map(state).collect(), edges.collect());
    let drawing::Bounds { width, height, smallest_text, .. } = drawn.bounds;
    Ok(Picture { source, svg: markup.finish(), size: (width, height), smallest_text, states, edges })
}

/// Parallel edges share an id, so that a click anywhere on their arrow or its label finds them.
fn graph(description: &Description) -> Graph<'static> {
    let places = description.places();
    let node = |(index, state): (usize, &automaton::State)| Node {
        label: (&state.name).into(),
        start: state.start,
        accepting: state.accepting,
        at: places.get(index).copied(),
        ..Node::default()
    };
    let mut nodes: Vec<_> = description.states.iter().enumerate().map(|state| (node(state), Vec::new())).collect();
    for automaton::Transition { from, label, to, .. } in &description.transitions {
        let style = if *label == Label::Epsilon { Style::Plain } else { Style::Terminal };
        let id = Some(Kind::Edge.id2(from.index(), to.index()));
        let edge = report::Edge { to: to.index(), label: style.of(label.shown()), id, ..report::Edge::default() };
        nodes[from.index()].1.push(edge);
    }
    Graph::of(nodes)
}
