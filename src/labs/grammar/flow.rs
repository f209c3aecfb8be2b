//! The ways by which members came into the FIRST and the FOLLOW sets, as two graphs.

use super::history::{History, set_id};
use super::reasons::{self, set_name};
use crate::grammar::analysis::passes::{Change, Phase};
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::report::{Edge, Frame, Graph, Kind, Motion, Node, Panel};

/// A larger grammar's table needs the room.
const NONTERMINALS_DRAWN: usize = 9;
const STEPS_DRAWN: usize = 80;

fn is_drawn(grammar: &Grammar, history: &History) -> bool {
    grammar.nonterminals().len() <= NONTERMINALS_DRAWN && history.events.len() <= STEPS_DRAWN
}

/// A marker on the edge by which the last of `done` steps added to a set.
pub fn marker(grammar: &Grammar, history: &History, phase: Phase, done: usize) -> Option<Motion> {
    let panel = match phase {
        Phase::Nullable => return None,
        Phase::First => "first-flow",
        Phase::Follow => "follow-flow",
    };
    let edge = Kind::Step.id(done.checked_sub(1)?);
    is_drawn(grammar, history).then_some(Motion::Along(edge.within(panel)))
}

/// Adds both graphs as they are after `done` steps, if the grammar is small.
pub fn add<'a>(frame: Frame<'a>, grammar: &Grammar, history: &History, done: usize) -> Frame<'a> {
    if !is_drawn(grammar, history) {
        return frame;
    }
    frame.highlight(done.checked_sub(1).map(|last| Kind::Step.id(last))).row([
        Panel::new("first-flow", "What flows into FIRST", graph(grammar, history, Phase::First, done)),
        Panel::new("follow-flow", "What flows into FOLLOW", graph(grammar, history, Phase::Follow, done)),
    ])
}

/// An edge leads from a terminal or a set to each set that gained something from it.
fn graph(grammar: &Grammar, history: &History, phase: Phase, done: usize) -> Graph<'static> {
    let node = |(own, symbol): (Phase, Symbol)| match grammar.is_terminal(symbol) {
        true => Node { label: cfg::symbol(grammar, symbol), ..Node::default() },
        false => {
            let label = if own == phase { cfg::symbol(grammar, symbol) } else { set_name(grammar, own, symbol) };
            Node { label, id: Some(set_id(own, symbol)), ..Node::default() }
        }
    };
    let mut sets: Vec<_> = grammar.nonterminals().map(|symbol| (phase, symbol)).collect();
    let mut nodes: Vec<_> = sets.iter().map(|&set| (node(set), Vec::<Edge>::new())).collect();
    let mut focus = None;
    for (index, event) in history.events.iter().enumerate().filter(|(_, event)| event.phase == phase) {
        let Change::Added { of, terminals, because } = &event.change else { continue };
        let Some(from) = reasons::source(grammar, *because).or(terminals.first().map(|&it| (phase, it))) else {
            continue;
        };
        let (to, hidden) = (of.index() - grammar.terminal_count(), index >= done);
        focus = focus.or((index + 1 == done).then_some(to));
        let place = sets.iter().position(|&set| set == from).unwrap_or(sets.len());
        if place == sets.len() {
            sets.push(from);
            nodes.push((node(from), Vec::new()));
        }
        let edges = &mut nodes[place].1;
        let id = Some(Kind::Step.id(index));
        match edges.iter_mut().find(|edge| edge.to == to) {
            // An edge that carries something again is lit again.
            Some(edge) if !hidden => edge.id = id,
            Some(_) => {}
            None => edges.push(Edge { to, id, hidden, ..Edge::default() }),
        }
    }
    Graph { focus, ..Graph::of(nodes) }
}
