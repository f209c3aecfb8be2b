//! Where the items that closure and goto add come from.

use super::reasons;
use crate::grammar::model::Symbol;
use crate::labs::lr::Machine;
use crate::labs::lr::machine::{ItemSet, edge_id, item_id, state_id};
use crate::labs::traces::motions::explained;
use crate::parsing::lr::StateId;
use crate::report::{Frame, Id, Motion};

pub const PANEL: &str = "item-sets";

fn travel(from: Id, to: Id) -> Motion {
    from.within(PANEL).to(to.within(PANEL))
}

pub fn start<'a>(machine: &Machine) -> Frame<'a> {
    explained(reasons::start(machine), |_| true)
}

/// The rules of `head` come from the first item that expects it.
pub fn close<'a>(machine: &Machine, set: &ItemSet, head: Symbol) -> Frame<'a> {
    let grammar = &machine.grammar;
    let source = set.expecting(grammar, head).next().map(|index| set.id(index));
    let added = || set.added_for(grammar, head).map(|index| set.id(index));
    Frame::new(reasons::close(machine, set, head).text)
        .causes(source)
        .highlight(added())
        .animate(added().filter_map(|item| Some(travel(source?, item))))
}

/// A new set is drawn out of the old one, and its kernel follows. Otherwise the items meet a kernel that is there.
pub fn goto<'a>(machine: &Machine, from: StateId, symbol: Symbol, to: StateId, is_new: bool) -> Frame<'a> {
    let (set, edge) = (machine.item_set(from), edge_id(from, symbol));
    let moved = || set.expecting(&machine.grammar, symbol).map(|index| set.items[index]);
    let frame = Frame::new(reasons::goto(machine, from, symbol, to))
        .causes(moved().map(|item| item_id(from, item)))
        .highlight(moved().map(|item| item_id(to, item.advanced())))
        .highlight([edge, state_id(to)]);
    let items = moved().map(|item| travel(item_id(from, item), item_id(to, item.advanced())));
    let along = Motion::Along(edge.within(PANEL));
    match is_new {
        true => frame.animate([travel(state_id(from), state_id(to)), along]).animate(items),
        false => frame.animate(items).animate([along]),
    }
}
