//! What moves in a step: a statement becomes its code, and names go to registers and back to memory.

use super::GenerationView;
use crate::backend::tac::VariableId;
use crate::backend::x86::{Event, Reason, Register};
use crate::labs::programs::instruction_id;
use crate::labs::x86::listing::line_id;
use crate::labs::x86::reasons::variable_id;
use crate::report::{Anchor, Frame, Id, Kind};

/// Where the address descriptor says that a name's value is.
pub fn places_id(name: VariableId) -> Id {
    Kind::Cell.id(name.index())
}

/// A register's box in the register descriptor.
pub fn contents_id(register: Register) -> Id {
    Kind::Set.id(register as usize)
}

impl GenerationView {
    pub(super) fn animated<'a>(&self, frame: Frame<'a>, index: usize) -> Frame<'a> {
        let step = &self.steps[index];
        let statement = instruction_id(self.instruction(step).origin).within("table");
        let lines = step.lines.iter().map(|&line| line_id(line).within("table"));
        let frame = frame.causes([statement.id]);
        let beats = [lines.map(|line| (statement, line)).collect()].into_iter().chain(self.transfers(index, statement));
        beats.fold(frame, |frame, beat| {
            frame.highlight(beat.iter().map(|(_, to)| to.id)).animate(beat.iter().map(|&(from, to)| from.to(to)))
        })
    }

    /// The names that the step leaves in registers, and those that it stores. A spill comes first.
    fn transfers(&self, index: usize, statement: Anchor) -> [Vec<(Anchor, Anchor)>; 2] {
        if !self.has_descriptors() {
            return Default::default();
        }
        let step = &self.steps[index];
        let previous = self.steps[..index].last().filter(|previous| previous.block_start == step.block_start);
        let before = previous.map(|previous| self.descriptors(previous).contents()).unwrap_or_default();
        let (after, result) = (self.descriptors(step).contents(), self.instruction(step).op.target());
        let held = |register| contents_id(register).within("registers");
        let load = |&(register, name): &(Register, VariableId)| match result == Some(name) {
            true => Some((statement, held(register))),
            false => {
                (!before.contains(&(register, name))).then(|| (variable_id(name).within("addresses"), held(register)))
            }
        };
        let (mut stores, mut spills) = (Vec::new(), false);
        for event in &self.events[step.events.clone()] {
            if let Event::Reason(Reason::Stored(name, register, _)) = *event {
                spills |= !after.contains(&(register, name));
                stores.push((held(register), places_id(name).within("addresses")));
            }
        }
        let loads = after.iter().filter_map(load).collect();
        if spills { [stores, loads] } else { [loads, stores] }
    }
}
