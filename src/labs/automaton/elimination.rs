//! State elimination: each path through a state becomes an edge, until one edge holds the expression.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::rc::Rc;

use crate::base::{Diagnostic, Limit, Recorder};
use crate::labs::machines::motions::gather;
use crate::labs::machines::{NamedNfa, Pipeline};
use crate::regular::eliminate::{Elimination, Event, Parts, eliminate};
use crate::regular::regex::Syntax;
use crate::regular::term::TermId;
use crate::regular::{Nfa, Point, StateId};
use crate::report::{Edge, Frame, Graph, Id, Kind, Node, Panel, Row, Style, Table, Text, View, text};

const STEPS: Limit = Limit { max: 100_000, unit: "steps in state elimination", help: "Try a smaller automaton." };
/// The characters of an expression that an edge shows, and that a sentence or a table shows.
const MAX_EDGE_LABEL: usize = 24;
const MAX_INLINE_LABEL: usize = 120;
/// Up to this many states stand on an arch, where their places do not depend on the growing labels.
const MAX_ON_AN_ARCH: usize = 16;
/// The expression in textbook syntax, which is the label of the last edge.
const RESULT: Id = Kind::Output.id(0);

type Edges = BTreeMap<(StateId, StateId), TermId>;

fn expression(pipeline: &Pipeline, nfa: &Nfa) -> Option<String> {
    Some(eliminate(nfa, &mut Recorder::off()).ok()?.write(&pipeline.nfa.machine.words, Syntax::Lex))
}

fn from_minimal(pipeline: &Pipeline, max_states: usize) -> Option<String> {
    let minimal = &pipeline.dfas.as_ref().ok()?.minimal.dfa;
    let is_small = minimal.len() <= max_states && minimal.len() * minimal.alphabet.len() <= STEPS.max;
    is_small.then(|| expression(pipeline, &minimal.to_nfa()))?
}

/// The shorter of the expressions for the machine as given and for its minimal DFA, in Lex syntax.
pub fn shortest(pipeline: &Pipeline, max_states: usize) -> Option<String> {
    let expressions = [expression(pipeline, &pipeline.nfa.machine.nfa), from_minimal(pipeline, max_states)];
    expressions.into_iter().flatten().min_by_key(String::len)
}

pub struct EliminationView {
    nfa: Rc<NamedNfa>,
    elimination: Elimination,
    events: Vec<Event>,
    /// The new start state, the useful states, and the new final state.
    nodes: Vec<StateId>,
    /// The expression, in each way that is worth writing.
    results: Vec<Text>,
}

pub fn view(pipeline: &Pipeline) -> Result<EliminationView, Diagnostic> {
    let (nfa, mut recorder) = (Rc::clone(&pipeline.nfa), Recorder::up_to(STEPS.max + 1));
    let elimination = eliminate(&nfa.machine.nfa, &mut recorder)?;
    STEPS.check(recorder.events().len())?;
    let useful = nfa.machine.nfa.states().filter(|state| elimination.useful[state.index()]);
    let nodes = [elimination.start].into_iter().chain(useful).chain([elimination.end]).collect();
    let [lex, textbook] = [Syntax::Lex, Syntax::Textbook].map(|syntax| elimination.write(&nfa.machine.words, syntax));
    let shorter = from_minimal(pipeline, usize::MAX).filter(|other| other.len() < lex.len());
    let line = |lead: &str, regex: &String| text![Style::Dim.of(lead), Style::Code.of(regex)];
    let mut results = vec![line("Textbook syntax: ", &textbook), line("Lex syntax: ", &lex)];
    results[0].pieces[1].id = Some(RESULT);
    results.extend(shorter.map(|regex| line("Shorter, from the minimal DFA: ", &regex)));
    Ok(EliminationView { nfa, elimination, events: recorder.into_events(), nodes, results })
}

fn abridged(text: String, max: usize) -> Text {
    Style::Code.of(match text.char_indices().nth(max) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    })
}

fn edge_id(from: StateId, to: StateId) -> Id {
    // Different from the ids of the machine's own edges, whose last number is a scope.
    Kind::Edge.id3(from.index(), to.index(), usize::from(u8::MAX))
}

impl EliminationView {
    fn name(&self, state: StateId) -> Text {
        match state {
            _ if state == self.elimination.start => Style::State.of("in").id(self.nfa.scope.state(state)),
            _ if state == self.elimination.end => Style::State.of("out").id(self.nfa.scope.state(state)),
            _ => self.nfa.state(state),
        }
    }

    fn term(&self, term: TermId, max: usize) -> Text {
        abridged(self.elimination.terms.write(term, &self.nfa.machine.words, Syntax::Textbook), max)
    }

    /// The edges after some of the events, and the states that are gone.
    fn replay(&self, events: usize) -> (Edges, Vec<bool>) {
        let mut edges: Edges = self.elimination.edges.iter().map(|&(from, to, term)| ((from, to), term)).collect();
        let mut is_removed = vec![false; self.elimination.end.index() + 1];
        for event in &self.events[..events] {
            match *event {
                Event::Bypassed { from, to, new, .. } => _ = edges.insert((from, to), new),
                Event::Removed(state) => is_removed[state.index()] = true,
            }
        }
        edges.retain(|(from, to), _| !is_removed[from.index()] && !is_removed[to.index()]);
        (edges, is_removed)
    }

    /// `old + enter repeat* leave`, before it is simplified.
    fn unsimplified(&self, Parts { old, enter, repeat, leave }: Parts) -> String {
        let (terms, words) = (&self.elimination.terms, &self.nfa.machine.words);
        let factor = |term, starred| terms.write_factor(term, words, Syntax::Textbook, starred);
        let path = [factor(enter, false), repeat.map_or_else(String::new, |it| factor(it, true)), factor(leave, false)]
            .concat();
        old.map_or_else(|| path.clone(), |old| format!("{} + {path}", terms.write(old, words, Syntax::Textbook)))
    }

    fn explain(&self, event: &Event) -> Frame<'_> {
        match *event {
            Event::Removed(state) => {
                Frame::new(text!["Every path through ", self.name(state), " has its own edge, so remove the state."])
                    .causes([self.nfa.scope.state(state)])
            }
            Event::Bypassed { state, from, to, parts, new } => {
                let (raw, simple) =
                    (abridged(self.unsimplified(parts), MAX_INLINE_LABEL), self.term(new, MAX_INLINE_LABEL));
                let label = if raw == simple { raw } else { text![raw, " = ", simple] };
                let path = text![self.name(from), " → ", self.name(state), " → ", self.name(to)];
                let joins = if parts.old.is_some() { " joins the edge " } else { " becomes an edge " };
                let sentence = text!["The path ", path, joins, self.name(from), " → ", self.name(to), ": ", label, "."];
                let path = [Some((from, state)), parts.repeat.map(|_| (state, state)), Some((state, to))];
                let path = path.into_iter().flatten().map(|(from, to)| edge_id(from, to));
                let edge = edge_id(from, to);
                let frame = Frame::new(sentence).causes(path.clone()).causes([self.nfa.scope.state(state)]);
                let labels = path.chain(parts.old.map(|_| edge));
                frame.highlight([edge]).animate(gather(labels, "diagram", edge.within("diagram")))
            }
        }
    }

    fn place(&self, index: usize) -> Option<Point> {
        let last = self.nodes.len() - 1;
        let (angle, radius) = (PI * index as f64 / last as f64, 110.0 + 42.0 * last as f64);
        (last <= MAX_ON_AN_ARCH + 1).then(|| (-radius * angle.cos(), -0.55 * radius * angle.sin()))
    }

    fn graph(&self, edges: Edges, is_removed: Vec<bool>, removing: Option<StateId>) -> Graph<'_> {
        let last = self.nodes.len() - 1;
        let index_of = move |state| {
            if state == self.elimination.start { 0 } else { 1 + self.nodes[1..].partition_point(|&it| it < state) }
        };
        let node = move |index: usize| {
            let state = self.nodes[index];
            Node {
                label: self.name(state).to_string().into(),
                id: Some(self.nfa.scope.state(state)),
                style: if Some(state) == removing { Style::Notice } else { Style::Plain },
                start: index == 0,
                accepting: index == last,
                hidden: is_removed[state.index()],
                at: self.place(index),
                ..Node::default()
            }
        };
        let leaving = move |index: usize| {
            let from = self.nodes[index];
            let edge = |(&(_, to), &term)| Edge {
                to: index_of(to),
                label: self.term(term, MAX_EDGE_LABEL),
                id: Some(edge_id(from, to)),
                ..Edge::default()
            };
            edges.range((from, StateId(0))..=(from, self.elimination.end)).map(edge).collect()
        };
        Graph { focus: removing.map(index_of), ..Graph::new(self.nodes.len(), node, leaving) }
    }

    /// A row for each path that has been bypassed.
    fn table(&self, events: usize) -> Table<'_> {
        let bypass = |(index, event): (usize, &Event)| match *event {
            Event::Bypassed { state, from, to, new, .. } => Some((index, state, from, to, new)),
            Event::Removed(_) => None,
        };
        let rows: Vec<_> = self.events[..events].iter().enumerate().filter_map(bypass).collect();
        let count = rows.len();
        let row = move |index: usize| {
            let (event, state, from, to, new) = rows[index];
            let cells =
                [self.name(state), text![self.name(from), " → ", self.name(to)], self.term(new, MAX_INLINE_LABEL)];
            Row::new(cells).id(Kind::Step.id(event)).related([edge_id(from, to)]).step(event + 1)
        };
        Table::new(["Remove", "Edge", "New label"], count, row).focus(count.saturating_sub(1), 0)
    }
}

impl View for EliminationView {
    fn steps(&self) -> usize {
        self.events.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (events, is_done) = (step.min(self.events.len()), step >= self.steps());
        let event = step.checked_sub(1).and_then(|index| self.events.get(index));
        let frame = match event {
            Some(event) => self.explain(event).highlight([Kind::Step.id(step - 1)]),
            None if is_done && self.elimination.result.is_none() => {
                Frame::new("No path leads from the start to a final state, so the expression is ∅.")
            }
            None if is_done => {
                let last = edge_id(self.elimination.start, self.elimination.end);
                Frame::new("One edge is left, and its label is an expression for the language. Here + is union.")
                    .animate([last.within("diagram").to(RESULT.within("regex"))])
            }
            None => Frame::new(
                "Join a new start, in, and a new final state, out, to the old ones by ε. Drop states on no path between \
                 them. Remove the rest in the order that keeps labels short.",
            ),
        };
        let removing = event.map(|&(Event::Bypassed { state, .. } | Event::Removed(state))| state);
        let (edges, is_removed) = self.replay(events);
        let mut results = self.results.clone();
        if !is_done {
            results.iter_mut().for_each(|line| line.pieces[1].text = "…".to_owned());
        }
        let graph = Panel::new("diagram", "Edges carry expressions", self.graph(edges, is_removed, removing)).weight(5);
        let frame = frame.row([Panel::new("regex", "Regular expression", crate::report::Body::Prose(results))]);
        frame.row([Panel::new("steps", "Paths replaced", self.table(events)).log(), graph])
    }
}
