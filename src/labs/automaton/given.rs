//! The machine as it was given: its picture, its table, and what kind of machine it is.

use std::rc::Rc;

use crate::labs::machines::{Chain, NamedNfa, words};
use crate::regular::automaton::{Description, Form, Label, Transition};
use crate::regular::{Point, StateId};
use crate::base::{count, thousands, Lists};
use crate::report::{Edge, Frame, Graph, Node, Panel, Reading, Row, Style, Text, text};

pub struct Given {
    pub description: Description,
    nfa: Rc<NamedNfa>,
    /// A partial DFA with its dead state, where that is to be shown.
    completed: Option<NamedNfa>,
}

fn label(label: &Label) -> Text {
    if *label == Label::Epsilon { "ε".into() } else { Style::Terminal.of(label.shown()) }
}

impl Given {
    pub fn new(description: Description, nfa: Rc<NamedNfa>, shows_dead: bool) -> Self {
        let completed = (shows_dead && nfa.machine.nfa.len() == description.states.len()).then(|| nfa.completed());
        Self { description, nfa, completed: completed.flatten() }
    }

    fn shown(&self) -> &NamedNfa {
        self.completed.as_ref().unwrap_or(&self.nfa)
    }

    /// As a fact, and in a sentence.
    pub fn kind(&self) -> (&'static str, &'static str) {
        match &self.nfa {
            nfa if nfa.has_epsilons => ("epsilon-nfa", "an ε-NFA"),
            nfa if nfa.is_deterministic() => ("dfa", "a DFA"),
            _ => ("nfa", "an NFA"),
        }
    }

    pub fn summary(&self, chain: &Chain) -> String {
        let states = self.description.states.len();
        let lead = format!("This is {} with {}", self.kind().1, count(states, "state"));
        match chain.built.as_ref().ok().filter(|built| self.nfa.is_deterministic() && !built.minimal.is_empty()) {
            None => format!("{lead}. {}.", chain.sizes()),
            Some(built) if built.minimal.dfa.len() == states && !self.has_strings() => {
                format!("{lead}, and it is minimal.")
            }
            Some(built) if built.minimal.dfa.is_partial() => {
                format!(
                    "{lead}. The minimal DFA has {}, not counting the dead state.",
                    thousands(built.minimal.dfa.len())
                )
            }
            Some(built) => format!("{lead}. The minimal DFA has {}.", thousands(built.minimal.dfa.len())),
        }
    }

    fn has_strings(&self) -> bool {
        self.nfa.machine.nfa.len() > self.description.states.len()
    }

    /// Why the machine is of its kind.
    fn reason(&self) -> Text {
        let (named, nfa) = (&self.nfa, &self.nfa.machine.nfa);
        if let Some(from) = nfa.states().find(|&state| !nfa.epsilons(state).is_empty()) {
            return text![
                "It is an ε-NFA: ",
                named.state(from),
                " can move to ",
                named.state(nfa.epsilons(from)[0]),
                " without reading a symbol."
            ];
        }
        if let Some((from, column)) = named.choice {
            let targets = nfa.moved(&[from], named.alphabet.class(column).least());
            return text![
                "It is an NFA: on ",
                named.column(column),
                ", ",
                named.state(from),
                " can move to any of ",
                named.set(&targets),
                "."
            ];
        }
        if nfa.starts.len() > 1 {
            return text!["It is an NFA: it can begin in any of ", named.set(&nfa.starts), "."];
        }
        let is_missing =
            |&(state, column): &(StateId, usize)| nfa.moved(&[state], named.alphabet.class(column).least()).is_empty();
        match nfa
            .states()
            .flat_map(|state| (0..named.alphabet.len()).map(move |column| (state, column)))
            .find(is_missing)
        {
            Some((state, column)) => text![
                text![
                    "It is a partial DFA: no state has a choice, but ",
                    named.state(state),
                    " has no move on ",
                    named.column(column)
                ],
                ". A missing move goes to the dead state.",
            ],
            None => "It is a complete DFA: each state has exactly one move on each symbol.".into(),
        }
    }

    /// The states that cannot be reached, and those from which acceptance cannot.
    fn useless(&self) -> Text {
        let nfa = &self.nfa.machine.nfa;
        let (reachable, live) = (nfa.reachable(), nfa.live());
        let own = || nfa.states().take(self.description.states.len());
        let lost: Vec<_> = own().filter(|state| !reachable[state.index()] && !nfa.starts.is_empty()).collect();
        let has_finals = live.contains(&true);
        let dead: Vec<_> =
            own().filter(|state| reachable[state.index()] && !live[state.index()] && has_finals).collect();
        let said = |lead: &str, states: &[StateId]| {
            if states.is_empty() { Text::default() } else { text![lead, self.nfa.list(states), "."] }
        };
        text![said(" Nothing leads to ", &lost), said(" No final state can be reached from ", &dead)]
    }

    pub fn frame(&self) -> Frame<'_> {
        let mut frame = self.picture();
        frame.rows.iter_mut().for_each(|row| row.push(Panel::new("table", "Transitions", self.shown().table())));
        frame
    }

    pub fn picture(&self) -> Frame<'_> {
        let strings = if self.has_strings() {
            " An edge that reads a string is taken as a path through extra states."
        } else {
            ""
        };
        let sentence = match self.description.states.len() {
            0 => "Add a state to the drawing, or type a transition such as q0 a q1.".into(),
            _ => text![self.reason(), self.useless(), strings],
        };
        let graph = if self.has_strings() { self.graph() } else { self.shown().graph() };
        Frame::new(sentence).row([Panel::new("machine", "Diagram", graph).weight(4)])
    }

    /// With each string on one edge.
    fn graph(&self) -> Graph<'_> {
        let Description { states, transitions, .. } = &self.description;
        let places: Vec<Point> = self.description.places();
        let leaving = Lists::grouped(states.len(), transitions.iter().map(|it| (it.from.index(), it)));
        let make = self.nfa.graph().node;
        let edge = |it: &&Transition| Edge { to: it.to.index(), label: label(&it.label), ..Edge::default() };
        let node = move |index| Node { at: places.get(index).copied(), ..make(index) };
        Graph::new(states.len(), node, move |index| leaving.get(index).iter().map(edge).collect())
    }

    pub fn reading(self: &Rc<Self>) -> Reading {
        let (Description { form, states, transitions, .. }, nfa) = (&self.description, &self.nfa);
        let form = match form {
            Form::List => "a list",
            Form::Table => "a table",
            Form::Jflap => "a JFLAP file",
        };
        let finals: Vec<_> = nfa.machine.nfa.states().filter(|&state| nfa.machine.nfa.is_accepting(state)).collect();
        let listed = |states: &[StateId]| if states.is_empty() { "none".into() } else { nfa.list(states) };
        let summary = text![
            format!("{} and {}, from {form}", count(states.len(), "state"), count(transitions.len(), "transition")),
            text!["\nStart: ", listed(&nfa.machine.nfa.starts), "; final: ", listed(&finals)],
            text!["\nAlphabet: ", words::set((0..nfa.alphabet.len()).map(|column| nfa.column(column)))],
        ];
        let given = Rc::clone(self);
        let row = move |index: usize| {
            let Transition { from, label: reads, to, .. } = &given.description.transitions[index];
            Row::new([given.nfa.state(*from), label(reads), text!["→ ", given.nfa.state(*to)]])
        };
        Reading { summary, rows: transitions.len(), row: Box::new(row) }
    }
}
