//! The assembler's listing, with one instruction at a time taken apart into its fields.

use std::rc::Rc;

use super::BuiltProgram;
use super::listing::{hex_bytes, line_id, offset_text, quoted, short_text, text_id};
use crate::backend::x86::{Compiled, Field, Memory, Operand, Origin, Role, Statement};
use crate::base::count;
use crate::report::{Body, Cell, Frame, Id, Kind, Panel, Row, Strip, Style, Table, Text, View, text};

/// The bytes of a line of data that are shown.
const BYTES_SHOWN: usize = 6;

pub struct MachineCodeView {
    built: Rc<BuiltProgram>,
    /// The lines that are more than a comment.
    lines: Vec<usize>,
    /// The instruction to show before the first step and after the last: one of the program's own, rich in fields.
    sample: usize,
}

impl MachineCodeView {
    pub fn new(built: Rc<BuiltProgram>) -> Self {
        let assembly = &built.compiled.assembly;
        let all = &assembly.listing.lines;
        let lines = (0..all.len()).filter(|&line| all[line].statement != Statement::Empty).collect();
        let score = |&line: &usize| {
            (matches!(all[line].origin, Origin::Code(_)), assembly.encoding(line).map_or(0, |it| it.fields.len()))
        };
        let sample = assembly.instruction_lines().iter().copied().rev().max_by_key(score).unwrap_or(0);
        MachineCodeView { built, lines, sample }
    }

    fn listing(&self, shown: usize) -> Table<'_> {
        let compiled = &self.built.compiled;
        let table = Table::new(["Offset", "Bytes", "Assembly"], self.lines.len(), |row| {
            let line = self.lines[row];
            let bytes = compiled.assembly.bytes(line);
            let more = if bytes.len() > BYTES_SHOWN { "…" } else { "" };
            let bytes = text![hex_bytes(&bytes[..bytes.len().min(BYTES_SHOWN)]), more].id(bytes_id(line));
            let words = short_text(compiled, line).id(text_id(line));
            let row = Row::new([offset_text(compiled, line), bytes, words]).id(line_id(line));
            Row { step: compiled.assembly.instruction_lines().binary_search(&line).ok().map(|at| at + 1), ..row }
        });
        table.listing().focus(self.lines.binary_search(&shown).unwrap_or(0), 0)
    }

    fn sentence(&self, step: usize, line: usize) -> Text {
        let (compiled, assembly) = (&self.built.compiled, &self.built.compiled.assembly);
        let (bytes, quoted) = (assembly.bytes(line), quoted(compiled, line));
        let bytes = text![count(bytes.len(), "byte"), ": ", Style::Code.of(hex_bytes(bytes)), "."];
        if step == 0 {
            let passes = "The first pass gives every name its offset, and the second writes the bytes. For instance, ";
            text![passes, quoted, " takes ", bytes]
        } else if step == self.steps() {
            let (instructions, size) = (assembly.instruction_lines().len(), assembly.code.len());
            let summary = format!("{} take {}. ", count(instructions, "instruction"), count(size, "byte"));
            text![summary, "The fields shown are those of ", quoted, "."]
        } else {
            text![quoted, format!(" at {:04X}h takes ", assembly.places[line].offset), bytes]
        }
    }
}

impl View for MachineCodeView {
    /// One for each instruction, and one to sum up.
    fn steps(&self) -> usize {
        self.built.compiled.assembly.instruction_lines().len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let compiled = &self.built.compiled;
        let stepped = step.checked_sub(1).and_then(|index| compiled.assembly.instruction_lines().get(index));
        let line = stepped.copied().unwrap_or(self.sample);
        let fields = compiled.assembly.encoding(line).map_or(Vec::new(), |encoding| encoding.fields);
        let boxes = fields
            .iter()
            .enumerate()
            .map(|(index, field)| Cell::from(bits(field)).style(Style::Tint(index as u8)).id(field_id(line, index)));
        let strip = Strip { label: quoted(compiled, line), cells: boxes.collect(), ..Strip::default() };
        let rows = fields.iter().enumerate().map(|(index, field)| {
            let (name, meaning) = explain(compiled, field);
            let value = if field.bits > 8 { hex_bytes(&field.value.to_le_bytes()) } else { bits(field) };
            let name = Cell::from(name).style(Style::Tint(index as u8));
            Row::new([name, Style::Code.of(value).into(), meaning.into()]).related([field_id(line, index)])
        });
        let hint = if step >= self.steps() { "Click another instruction to see its fields." } else { "" };
        let frame = Frame::new(self.sentence(step.min(self.steps()), line)).hint(hint);
        let mut frame = match stepped {
            Some(_) => animated(frame, line, fields.len()),
            None => frame.highlight([line_id(line)]),
        };
        if let Origin::Code(origin) = compiled.assembly.listing.lines[line].origin {
            frame = frame.span(compiled.span(origin));
        }
        frame.row([Panel::new("bits", "Bits", Body::Strips(vec![strip]))]).row([
            Panel::new("listing", "Machine code", self.listing(line)).weight(4),
            Panel::new("fields", "Fields", Table::of(["Field", "Value", "Meaning"], rows.collect())).weight(3),
        ])
    }
}

fn field_id(line: usize, index: usize) -> Id {
    Kind::Cell.id2(line, index)
}

fn bytes_id(line: usize) -> Id {
    Kind::Line.id2(line, 3)
}

/// The instruction is taken apart into its fields, and their bits are packed into its bytes.
fn animated(frame: Frame<'_>, line: usize, fields: usize) -> Frame<'_> {
    let (words, bytes) = (text_id(line).within("listing"), bytes_id(line).within("listing"));
    let boxes = (0..fields).map(|index| field_id(line, index).within("bits"));
    frame
        .causes([words.id])
        .highlight([bytes.id])
        .animate(boxes.clone().map(|field| words.to(field)))
        .animate(boxes.map(|field| field.to(bytes)))
}

/// In the order in which they are stored, so a word's low byte comes first.
fn bits(field: &Field) -> String {
    match (field.bits, field.value.to_le_bytes()) {
        (16, [low, high]) => format!("{low:08b} {high:08b}"),
        (width, _) => format!("{:0width$b}", field.value, width = usize::from(width)),
    }
}

/// A field's name in Intel's tables, and what its value says.
fn explain(compiled: &Compiled, field: &Field) -> (&'static str, String) {
    let listing = &compiled.assembly.listing;
    let either = |zero: &str, one: &str| (if field.value == 0 { zero } else { one }).to_owned();
    let order = if field.bits == 16 { ", low byte first" } else { "" };
    let signed = if field.bits == 16 { field.value as i16 } else { (field.value as i8).into() };
    match field.role {
        Role::Opcode => ("opcode", "the operation, and the form of its operands".to_owned()),
        Role::Direction => ("d", either("reg is the source", "reg is the destination")),
        Role::Width => ("w", either("the operands are bytes", "the operands are words")),
        Role::SignExtend => ("s", either("the data has its full width", "one byte of data, sign-extended")),
        Role::Count => ("v", either("shift by 1", "shift by CL")),
        Role::Condition => ("condition", "which flags to test; the last bit negates it".to_owned()),
        Role::Mode => ("mod", MODES[usize::from(field.value & 3)].to_owned()),
        Role::Register(register) => ("reg", register.name().to_owned()),
        Role::Extension => ("reg", "no register: three more bits of the opcode".to_owned()),
        Role::RegisterOrMemory(Operand::Memory(Memory { pointer: None, .. })) => {
            ("r/m", "with mod 00, a direct address".to_owned())
        }
        Role::RegisterOrMemory(Operand::Memory(memory)) => {
            ("r/m", listing.operand(Memory { symbol: None, displacement: 0, ..memory }.into()))
        }
        Role::RegisterOrMemory(register) => ("r/m", listing.operand(register)),
        Role::Displacement(memory @ Memory { symbol: Some(_), .. }) => {
            let name = listing.operand(Memory { pointer: None, ..memory }.into());
            ("address", format!("{name} lies at {:04X}h in the data{order}", field.value))
        }
        Role::Displacement(_) => ("disp", format!("{signed:+}{order}").replace('-', "−")),
        Role::Immediate(Operand::DataSegment) => {
            ("data", "the data segment, counted from the program's start; DOS adds the rest".to_owned())
        }
        Role::Immediate(operand) => ("data", format!("{}{order}", listing.operand(operand))),
        Role::Distance(target) => {
            let name = listing.names.text(target);
            ("disp", format!("{name} lies {signed:+} bytes from the next instruction{order}").replace('-', "−"))
        }
    }
}

const MODES: [&str; 4] = [
    "r/m is memory, with no displacement",
    "r/m is memory, with a displacement of one byte",
    "r/m is memory, with a displacement of two bytes",
    "r/m is a register",
];
