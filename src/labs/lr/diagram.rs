//! What the drawings of an LR automaton share.

use std::ops::Range;

use super::Machine;
use super::machine::{edge_id, state_id};
use crate::base::thousands;
use crate::grammar::model::Symbol;
use crate::parsing::lr::{StateId, Transition};
use crate::report::{Edge, Graph, Node, Style, Text};

/// The maximum number of lines of a kernel, and of a closure, that a box holds.
const LINES: usize = 24;

/// The states and transitions. `node` and `edge` are given each in its plain form, and finish it.
pub fn graph<'a>(
    machine: &'a Machine,
    node: impl Fn(StateId, Node) -> Node + 'a,
    edge: impl Fn(StateId, Symbol, Edge) -> Edge + 'a,
) -> Graph<'a> {
    let automaton = machine.automaton();
    let nodes = move |index| {
        let state = StateId::new(index);
        let (start, accepting) = (state == StateId::START, machine.table.accepts(state));
        node(
            state,
            Node { label: machine.set_name(state), id: Some(state_id(state)), start, accepting, ..Node::default() },
        )
    };
    let edges = move |index| {
        let from = StateId::new(index);
        let edge = |&Transition { symbol, to }: &Transition| {
            let (label, id) = (machine.symbol(symbol), Some(edge_id(from, symbol)));
            edge(from, symbol, Edge { to: to.index(), label, id, ..Edge::default() })
        };
        automaton.transitions(from).iter().map(edge).collect()
    };
    let sources = |index| automaton.sources(StateId::new(index)).iter().map(|it| it.index()).collect();
    Graph::new(automaton.len(), nodes, edges).sources(sources)
}

/// A box's lines for the items at `places`. Those that do not fit are counted.
pub fn lines(places: Range<usize>, line: impl Fn(usize) -> Text) -> Vec<Text> {
    let more = places.len().checked_sub(LINES).filter(|&more| more > 0);
    places.take(LINES).map(line).chain(more.map(|more| Style::Dim.of(format!("… {} more", thousands(more))))).collect()
}
