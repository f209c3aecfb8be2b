//! The state of the machine at one step: registers, flags, variables and the stack.

use std::rc::Rc;

use super::number;
use crate::backend::tac::{Shape, VariableId};
use crate::backend::x86::{Compiled, Debugger, Machine, REGISTERS, Register, Size, Slot};
use crate::labs::programs::clipped_list;
use crate::labs::x86::listing::place_text;
use crate::labs::x86::reasons::{name, register, register_id};
use crate::report::{Body, Cell, Column, Row, Strip, Style, Table, Text, text};

/// The elements of an array that are shown.
const ELEMENTS_SHOWN: usize = 40;

/// The machine after a step and before it, so that what changed can be marked.
pub struct Snapshot<'a> {
    pub compiled: &'a Compiled,
    pub debugger: Debugger<'a>,
    pub before: Machine,
    pub now: Machine,
    pub has_finished: bool,
}

fn marked(has_changed: bool) -> Style {
    if has_changed { Style::Notice } else { Style::Plain }
}

impl<'a> Snapshot<'a> {
    pub fn registers(&self) -> Body<'static> {
        let cell = |which: Register, rest: Text| {
            let value = self.now.get(which);
            let text = text![register(which), format!(" {value:04X}"), rest];
            Cell::from(text).style(marked(value != self.before.get(which))).id(register_id(which))
        };
        let decimal = |which| Style::Dim.of(format!(" {:>6}", number(self.now.get(which) as i16)));
        let general = REGISTERS.iter().map(|&which| cell(which, decimal(which)));
        let ip = Cell::from(text![Style::State.of("IP"), format!(" {:04X}", self.now.ip)]);
        let pointers = [Register::Sp, Register::Bp, Register::Cs, Register::Ds, Register::Ss];
        let flags = self.now.flags.named().into_iter().zip(self.before.flags.named()).map(|((flag, is), (_, was))| {
            Cell::from(text![Style::State.of(flag), format!(" {}", u8::from(is))]).style(marked(is != was))
        });
        let control = [ip].into_iter().chain(pointers.map(|which| cell(which, Text::default()))).chain(flags);
        let strip = |cells| Strip { cells, ..Strip::default() };
        Body::Strips(vec![strip(general.collect()), strip(control.collect())])
    }

    /// The running function's variables, and then those in the data segment.
    pub fn variables(self: Rc<Self>) -> Table<'a> {
        let frame = self.debugger.frame(&self.now, self.has_finished);
        let locals = frame.into_iter().flat_map(|frame| self.debugger.locals(frame));
        let variables: Vec<_> = locals.chain(self.debugger.statics()).collect();
        let changed = variables.iter().position(|&variable| self.has_changed(variable));
        let table = Table::new(["Name", "Place", "Value"], variables.len(), move |row| {
            let (id, _) = variables[row];
            let value = Cell::from(self.value(variables[row])).style(marked(self.has_changed(variables[row])));
            Row::new([
                name(&self.compiled.program, id).into(),
                Style::Dim.of(place_text(self.compiled, id)).into(),
                value,
            ])
        });
        Table { focus: changed.map(|row| (row, 0)), ..table }
    }

    fn has_changed(&self, variable: (VariableId, usize)) -> bool {
        !self.debugger.values(&self.now, variable).eq(self.debugger.values(&self.before, variable))
    }

    fn value(&self, variable: (VariableId, usize)) -> Text {
        let values = |machine| self.debugger.values(machine, variable);
        let shape = self.compiled.program[variable.0].shape;
        let elements = values(&self.now).zip(values(&self.before));
        let element =
            |(now, before): (i16, i16)| (if now == before { Style::Plain } else { Style::Strong }).of(number(now));
        let shown: Vec<Text> = match shape {
            Shape::Reference => values(&self.now).map(|address| format!("→ {address:04X}h").into()).collect(),
            // Most cells of an undeclared array are never used.
            Shape::Cells(_) => {
                let used = elements.enumerate().filter(|(_, values)| *values != (0, 0));
                clipped_list(used.map(|(index, values)| text![format!("[{index}] "), element(values)]), ELEMENTS_SHOWN)
            }
            Shape::Scalar | Shape::Array(_) => clipped_list(elements.map(element), ELEMENTS_SHOWN),
        };
        if shown.is_empty() { "all 0".into() } else { Text::join(shown, ", ") }
    }

    /// From the top of the stack, where SP points, down to the first word that was pushed.
    pub fn stack(self: Rc<Self>) -> Table<'a> {
        let pointer = self.now.get(Register::Sp);
        // Just after SS is set, SP has yet to be made to match it.
        let is_moving = self.now.get(Register::Ss) != self.before.get(Register::Ss);
        let used = self.now.stack_top().saturating_sub(self.now.address((Register::Ss, pointer)));
        let columns = [Column::from("At"), Column::from("Word").right(), Column::from("Holds")];
        let table = Table::new(columns, if is_moving { 0 } else { used / 2 }, move |row| {
            self.stack_row(pointer.wrapping_add((2 * row) as u16))
        });
        table.listing().focus(0, 0)
    }

    fn stack_row(&self, offset: u16) -> Row {
        let (program, address) = (&self.compiled.program, self.now.address((Register::Ss, offset)));
        let word = self.now.peek(Size::Word, address);
        let (decimal, hex) = word.map(|word| (number(word as i16), format!("{word:04X}h"))).unwrap_or_default();
        let (value, role) = match self.debugger.slot(&self.now, offset) {
            Slot::ReturnAddress => (hex, Style::Dim.of("return address")),
            Slot::SavedFramePointer(function) => (hex, Style::Dim.of(format!("BP before {}", program[function].name))),
            Slot::Variable(id, index) => match program[id].shape {
                Shape::Scalar => (decimal, name(program, id)),
                Shape::Reference => (hex, name(program, id)),
                _ if program[id].ty.width() == 1 => {
                    (hex, text![name(program, id), format!("[{index}], [{}]", index + 1)])
                }
                _ => (decimal, text![name(program, id), format!("[{index}]")]),
            },
            Slot::Pushed => (decimal, Style::Dim.of("pushed")),
        };
        let pointers = [Register::Sp, Register::Bp].into_iter().filter(|&pointer| self.now.get(pointer) == offset);
        let pointers = Text::join(pointers.map(|pointer| text![" ← ", register(pointer)]), "");
        let is_new = offset < self.before.get(Register::Sp) || word != self.before.peek(Size::Word, address);
        let value = Cell::from(value).style(marked(is_new));
        Row::new([Style::Dim.of(format!("{offset:04X}")).into(), value, text![role, pointers].into()])
    }
}
