//! State elimination: each path through a state becomes an edge, until one edge holds the expression.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::rc::Rc;

use crate::base::{Diagnostic, Limit, Recorder};
use crate::labs::machines::{Chain, NamedNfa};
use crate::regular::eliminate::{Elimination, Event, Parts, eliminate};
use crate::regular::regex::Syntax;
use crate::regular::term::TermId;
use crate::regular::{Nfa, Point, StateId};
use crate::report::{Edge, Frame, Graph, Id, Kind, Node, Panel, Row, Style, Table, Text, View, text};

const STEPS: Limit = Limit { max: 100_000, unit: "steps in state elimination", help: "Try a smaller automaton." };
/// The characters of an expression that an edge shows, and that a sentence or a table shows.
const ON_AN_EDGE: usize = 24;
const IN_A_LINE: usize = 120;
/// Up to this many states stand on an arch, where their places do not depend on the growing labels.
const MOST_ON_AN_ARCH: usize = 16;

fn expression(chain: &Chain, nfa: &Nfa) -> Option<String> {
    Some(eliminate(nfa, &mut Recorder::off()).ok()?.write(&chain.nfa.machine.words, Syntax::Lex))
}

fn from_minimal(chain: &Chain, most_states: usize) -> Option<String> {
    let minimal = &chain.built.as_ref().ok()?.minimal.dfa;
    let is_small = minimal.len() <= most_states && minimal.len() * minimal.alphabet.len() <= STEPS.max;
    is_small.then(|| expression(chain, &minimal.to_nfa()))?
}

/// The shorter of the expressions for the machine as given and for its minimal DFA, in Lex syntax.
pub fn shortest(chain: &Chain, most_states: usize) -> Option<String> {
    [expression(chain, &chain.nfa.machine.nfa), from_minimal(chain, most_states)]
        .into_iter()
        .flatten()
        .min_by_key(String::len)
}

pub struct Eliminating {
    nfa: Rc<NamedNfa>,
    elimination: Elimination,
    events: Vec<Event>,
    /// The new start state, the useful states, and the new final state.
    nodes: Vec<StateId>,
    /// The expression, in each way that is worth writing.
    results: Vec<Text>,
}

pub fn view(chain: &Chain) -> Result<Eliminating, Diagnostic> {
    let (nfa, mut recorder) = (Rc::clone(&chain.nfa), Recorder::up_to(STEPS.max + 1));
    let elimination = eliminate(&nfa.machine.nfa, &mut recorder)?;
    STEPS.check(recorder.events().len())?;
    let useful = nfa.machine.nfa.states().filter(|state| elimination.useful[state.index()]);
    let nodes = [elimination.start].into_iter().chain(useful).chain([elimination.end]).collect();
    let [lex, textbook] = [Syntax::Lex, Syntax::Textbook].map(|syntax| elimination.write(&nfa.machine.words, syntax));
    let shorter = from_minimal(chain, usize::MAX).filter(|other| other.len() < lex.len());
    let line = |lead: &str, regex: &String| text![Style::Dim.of(lead), Style::Code.of(regex)];
    let mut results = vec![line("Textbook syntax: ", &textbook), line("Lex syntax: ", &lex)];
    results.extend(shorter.map(|regex| line("Shorter, from the minimal DFA: ", &regex)));
    Ok(Eliminating { nfa, elimination, events: recorder.into_events(), nodes, results })
}

fn abridged(text: String, most: usize) -> Text {
    Style::Code.of(match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    })
}

fn edge_id(from: StateId, to: StateId) -> Id {
    // Apart from the ids of the machine's own edges, whose last number is a layer.
    Kind::Edge.id3(from.index(), to.index(), usize::from(u8::MAX))
}

impl Eliminating {
    fn name(&self, state: StateId) -> Text {
        match state {
            _ if state == self.elimination.start => Style::State.of("in").id(self.nfa.layer.state(state)),
            _ if state == self.elimination.end => Style::State.of("out").id(self.nfa.layer.state(state)),
            _ => self.nfa.state(state),
        }
    }

    fn term(&self, term: TermId, most: usize) -> Text {
        abridged(self.elimination.terms.write(term, &self.nfa.machine.words, Syntax::Textbook), most)
    }

    /// The edges after some of the events, and the states that are gone.
    fn replay(&self, events: usize) -> (BTreeMap<(StateId, StateId), TermId>, Vec<bool>) {
        let mut edges: BTreeMap<_, _> =
            self.elimination.edges.iter().map(|&(from, to, term)| ((from, to), term)).collect();
        let mut is_gone = vec![false; self.elimination.end.index() + 1];
        for event in &self.events[..events] {
            match *event {
                Event::Bypassed { from, to, new, .. } => _ = edges.insert((from, to), new),
                Event::Removed(state) => is_gone[state.index()] = true,
            }
        }
        edges.retain(|(from, to), _| !is_gone[from.index()] && !is_gone[to.index()]);
        (edges, is_gone)
    }

    /// `old + enter repeat* leave`, before it is simplified.
    fn unsimplified(&self, Parts { old, enter, repeat, leave }: Parts) -> String {
        let (terms, words) = (&self.elimination.terms, &self.nfa.machine.words);
        let factor = |term, starred| terms.write_factor(term, words, Syntax::Textbook, starred);
        let path = [factor(enter, false), repeat.map_or_else(String::new, |it| factor(it, true)), factor(leave, false)]
            .concat();
        old.map_or_else(|| path.clone(), |old| format!("{} + {path}", terms.write(old, words, Syntax::Textbook)))
    }

    fn tell(&self, event: &Event) -> Frame<'_> {
        match *event {
            Event::Removed(state) => Frame::new(text![
                "Every path through ",
                self.name(state),
                " now has an edge of its own, so the state can go."
            ]),
            Event::Bypassed { state, from, to, parts, new } => {
                let (raw, simple) = (abridged(self.unsimplified(parts), IN_A_LINE), self.term(new, IN_A_LINE));
                let label = if raw == simple { raw } else { text![raw, " = ", simple] };
                let path = text![self.name(from), " → ", self.name(state), " → ", self.name(to)];
                let joins = if parts.old.is_some() { " joins the edge " } else { " becomes an edge " };
                let sentence = text!["The path ", path, joins, self.name(from), " → ", self.name(to), ": ", label, "."];
                let edges =
                    [(from, state), (state, state), (state, to), (from, to)].map(|(from, to)| edge_id(from, to));
                Frame::new(sentence).lit(edges).lit([self.nfa.layer.state(state)])
            }
        }
    }

    fn place(&self, index: usize) -> Option<Point> {
        let last = self.nodes.len() - 1;
        let (angle, radius) = (PI * index as f64 / last as f64, 110.0 + 42.0 * last as f64);
        (last <= MOST_ON_AN_ARCH + 1).then(|| (-radius * angle.cos(), -0.55 * radius * angle.sin()))
    }

    fn graph(
        &self,
        edges: BTreeMap<(StateId, StateId), TermId>,
        is_gone: Vec<bool>,
        going: Option<StateId>,
    ) -> Graph<'_> {
        let last = self.nodes.len() - 1;
        let index_of = move |state| {
            if state == self.elimination.start { 0 } else { 1 + self.nodes[1..].partition_point(|&it| it < state) }
        };
        let node = move |index: usize| {
            let state = self.nodes[index];
            Node {
                label: self.name(state).to_string().into(),
                id: Some(self.nfa.layer.state(state)),
                style: if Some(state) == going { Style::Notice } else { Style::Plain },
                start: index == 0,
                accepting: index == last,
                hidden: is_gone[state.index()],
                at: self.place(index),
                ..Node::default()
            }
        };
        let leaving = move |index: usize| {
            let from = self.nodes[index];
            let edge = |(&(_, to), &term)| Edge {
                to: index_of(to),
                label: self.term(term, ON_AN_EDGE),
                id: Some(edge_id(from, to)),
                ..Edge::default()
            };
            edges.range((from, StateId(0))..=(from, self.elimination.end)).map(edge).collect()
        };
        Graph::new(self.nodes.len(), node, leaving).focus(going.map_or(0, index_of))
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
            let cells = [self.name(state), text![self.name(from), " → ", self.name(to)], self.term(new, IN_A_LINE)];
            Row::new(cells).id(Kind::Step.id(event)).related([edge_id(from, to)]).step(event + 1)
        };
        Table::new(["Remove", "Edge", "New label"], count, row).focus(count.saturating_sub(1), 0)
    }
}

impl View for Eliminating {
    fn steps(&self) -> usize {
        self.events.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (events, is_done) = (step.min(self.events.len()), step >= self.steps());
        let event = step.checked_sub(1).and_then(|index| self.events.get(index));
        let frame = match event {
            Some(event) => self.tell(event).lit([Kind::Step.id(step - 1)]),
            None if is_done && self.elimination.result.is_none() => {
                Frame::new("No path leads from the start to a final state, so the expression is ∅.")
            }
            None if is_done => {
                Frame::new("One edge is left, and its label is an expression for the language. Here + is union.")
            }
            None => Frame::new(
                "Add a start state, in, and a final state, out, joined to the old ones by ε. Drop what lies on no path between \
                 them. Then remove the other states, each time the one that adds least.",
            ),
        };
        let going = event.and_then(|event| if let Event::Bypassed { state, .. } = event { Some(*state) } else { None });
        let (edges, is_gone) = self.replay(events);
        let mut results = self.results.clone();
        if !is_done {
            results.iter_mut().for_each(|line| line.pieces[1].text = "…".to_owned());
        }
        let graph = Panel::new("diagram", "Edges carry expressions", self.graph(edges, is_gone, going)).weight(3);
        let frame = frame.row([Panel::new("regex", "Regular expression", crate::report::Body::Prose(results))]);
        frame.row([graph, Panel::new("steps", "Paths replaced", self.table(events))])
    }
}
