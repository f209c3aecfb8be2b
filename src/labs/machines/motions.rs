//! The marks and motions that the views of automata share.

use rustc_hash::FxHashSet;

use super::{NamedNfa, with_edges, with_rows};
use crate::regular::StateId;
use crate::report::{Anchor, Frame, Graph, Id, Motion, Table, Why};

/// The markers follow a path of ε-edges this far. The rest of the closure is only marked.
const EPSILON_BEATS: usize = 4;

/// Marks a step's causes and effects. What is both, such as a state with a loop, counts as an effect.
pub fn mark<'a>(frame: Frame<'a>, causes: impl IntoIterator<Item = Id>, effects: Vec<Id>) -> Frame<'a> {
    let is_effect: FxHashSet<_> = effects.iter().copied().collect();
    frame.causes(causes.into_iter().filter(|id| !is_effect.contains(id))).highlight(effects)
}

/// A marker on each of `edges`.
pub fn along(edges: impl IntoIterator<Item = Id>, panel: &'static str) -> impl Iterator<Item = Motion> {
    edges.into_iter().map(move |edge| Motion::Along(edge.within(panel)))
}

/// Each of `members` travels from `panel` to `target`.
pub fn gather(
    members: impl IntoIterator<Item = Id>,
    panel: &'static str,
    target: Anchor,
) -> impl Iterator<Item = Motion> {
    members.into_iter().map(move |member| member.within(panel).to(target))
}

/// Markers spread from `states` along the ε-edges, breadth first, and reach each state of the closure once.
pub fn follow_epsilons<'a>(mut frame: Frame<'a>, nfa: &NamedNfa, states: &[StateId], panel: &'static str) -> Frame<'a> {
    let mut reached: FxHashSet<_> = states.iter().copied().collect();
    let mut frontier = states.to_vec();
    for _ in 0..EPSILON_BEATS {
        let mut edges = Vec::new();
        for from in std::mem::take(&mut frontier) {
            for (nth, &to) in nfa.machine.nfa.epsilons(from).iter().enumerate() {
                if reached.insert(to) {
                    edges.push(nfa.scope.edge(from, nth));
                    frontier.push(to);
                }
            }
        }
        frame = frame.animate(along(edges, panel));
    }
    frame
}

/// Gives each label its edge's id, so that it can travel even where parallel edges are drawn as one.
pub fn with_label_ids(graph: Graph<'_>) -> Graph<'_> {
    with_edges(graph, |_, edge| edge.label.pieces.iter_mut().for_each(|piece| piece.id = edge.id))
}

/// A transition table in which a marked state shows only as the name of its row, and not in each cell that leads to it.
pub fn with_unmarked_targets(table: Table<'_>) -> Table<'_> {
    with_rows(table, |_, row| {
        row.cells.iter_mut().skip(1).flat_map(|cell| &mut cell.text.pieces).for_each(|piece| piece.id = None);
    })
}

/// The sentence and the marks of `step`, as the answer to a click.
pub fn reason(frame: Frame, step: usize) -> Why {
    Why { text: frame.sentence, highlights: frame.highlights, step: Some(step) }
}
