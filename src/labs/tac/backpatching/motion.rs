//! What moves in a step: a jump's number on to a list, from list to list, and its target into its blank.

use super::{BackpatchingView, MEMBERS_SHOWN, Open};
use crate::backend::tac::{Event, List, Origin};
use crate::base::Span;
use crate::labs::programs::instruction_id;
use crate::report::{Anchor, Frame, Id, Kind};

/// The number in front of an instruction, counted from 0.
pub fn number_id(number: usize) -> Id {
    Kind::Line.id(number)
}

/// Where a jump's target is written, or left blank.
pub fn target_id(jump: Origin) -> Id {
    Kind::Cell.id(jump.index())
}

/// A jump on an open list. The phrases that own it in turn lie inside each other, so their lengths tell them apart.
pub fn member_id(jump: Origin, (owner, list): (Span, List)) -> Id {
    Kind::Member.id3(jump.index(), list as usize, owner.range().len())
}

/// The two arguments of the backpatch that is event number `event`.
pub fn argument_ids(event: usize) -> [Id; 2] {
    [Kind::Set.id(event), Kind::Step.id(event)]
}

fn member(open: &Open, jump: Origin) -> Option<Anchor> {
    open.get(&jump).map(|&owner| member_id(jump, owner).within("lists"))
}

impl BackpatchingView {
    /// Event number `index` turns the lists `before` into the lists `after`.
    pub(super) fn animated<'a>(&self, frame: Frame<'a>, index: usize, before: &Open, after: &Open) -> Frame<'a> {
        match &self.tac.events[index] {
            &Event::Emit { instruction, .. } => {
                let frame = frame.highlight([instruction_id(instruction)]);
                let label = self.instruction(instruction).and_then(|found| found.op.jump_target());
                let (number, place) = match (member(after, instruction), label) {
                    (Some(member), _) => (self.number(instruction), member),
                    (None, Some(label)) => {
                        (self.numbering.labels[label.index()], target_id(instruction).within("code"))
                    }
                    (None, None) => return frame,
                };
                let number = number_id(number);
                frame.causes([number]).highlight([place.id]).animate([number.within("code").to(place)])
            }
            Event::Merge { lists, .. } => {
                let jumps = lists.iter().flat_map(|(_, jumps)| jumps.iter().copied().take(MEMBERS_SHOWN));
                let ends = jumps.clone().filter_map(|jump| member(before, jump).zip(member(after, jump)));
                frame
                    .causes(jumps.map(target_id))
                    .highlight(ends.clone().map(|(_, to)| to.id))
                    .animate(ends.filter(|(from, to)| from != to).map(|(from, to)| from.to(to)))
            }
            Event::Backpatch { jumps, .. } => {
                let [list, target] = argument_ids(index).map(|id| id.within("backpatches"));
                let members = jumps.iter().take(MEMBERS_SHOWN).filter_map(|&jump| member(before, jump));
                frame
                    .causes([list.id, target.id])
                    .highlight(jumps.iter().map(|&jump| instruction_id(jump)))
                    .animate(members.map(|member| member.to(list)))
                    .animate(jumps.iter().map(|&jump| target.to(target_id(jump).within("code"))))
            }
        }
    }
}
