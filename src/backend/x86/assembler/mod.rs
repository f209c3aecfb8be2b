//! The assembler. It settles the length of every jump, gives each name its address, and then writes the bytes.

mod branches;
mod encode;

pub use encode::{Encoding, Field, Role};

use self::encode::{Context, encode};
use super::instruction::{Instruction, Operand};
use super::listing::{Listing, Statement};
use super::names::Symbol;
use crate::base::{Diagnostic, Limit};

/// A segment starts at a multiple of 16 bytes.
pub const PARAGRAPH: usize = 16;

pub const CODE_SIZE: Limit = Limit {
    max: 65_520,
    unit: "bytes of machine code",
    help: "A small-model 8086 program keeps its code in one segment; shorten the program.",
};

/// A little under a segment, since a linker may start the data and the stack part of the way into a paragraph.
pub const DATA_SIZE: Limit = Limit {
    max: 65_472,
    unit: "bytes of data and stack",
    help: "A small-model 8086 program keeps both in one segment; use smaller arrays.",
};

/// An assembled program: the code, then the data, then the stack, each starting at a paragraph.
#[derive(Default)]
pub struct Assembly {
    /// The program with its long branches rewritten.
    pub listing: Listing,
    /// Where each line's bytes lie in its segment.
    pub places: Vec<Place>,
    /// Each symbol's offset in its segment.
    addresses: Vec<u16>,
    pub code: Vec<u8>,
    pub data: Vec<u8>,
    pub stack_size: u16,
    pub entry: u16,
    /// The offsets of the words in the code that hold a segment's address.
    pub relocations: Vec<u16>,
    /// How many conditional jumps could not reach their targets.
    pub long_branches: usize,
    /// The lines that hold instructions, in order.
    instruction_lines: Vec<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub offset: usize,
    pub length: usize,
}

pub fn assemble(mut listing: Listing) -> Result<Assembly, Diagnostic> {
    let mut lengths = lengths(&listing)?;
    let long_branches = branches::lengthen(&mut listing, &mut lengths)?;
    let addresses = vec![0; listing.names.count()];
    let mut assembly = Assembly { listing, addresses, long_branches, ..Assembly::default() };
    assembly.place(&lengths)?;
    assembly.write_code();
    Ok(assembly)
}

/// The bytes of code that each line takes.
fn lengths(listing: &Listing) -> Result<Vec<usize>, Diagnostic> {
    let context = Context { addresses: &vec![0; listing.names.count()], data_segment: 0, at: 0 };
    let length = |instruction: &Instruction| match encode(instruction, context) {
        Some(encoding) => Ok(encoding.length()),
        None => Err(Diagnostic::error(format!("The 8086 has no instruction `{}`.", listing.instruction(instruction)))),
    };
    let lengths = listing.lines.iter().map(|line| match &line.statement {
        Statement::Instruction(instruction) => length(instruction),
        _ => Ok(0),
    });
    lengths.collect()
}

impl Assembly {
    /// The first pass: an offset for each line and each name.
    fn place(&mut self, lengths: &[usize]) -> Result<(), Diagnostic> {
        let mut offset = 0;
        for (index, (line, &length)) in self.listing.lines.iter().zip(lengths).enumerate() {
            let mut place = Place { offset, length };
            match &line.statement {
                Statement::Label(name) | Statement::Procedure(name) => self.addresses[name.index()] = offset as u16,
                Statement::Data(name, data) => {
                    let bytes = data.bytes();
                    place = Place { offset: self.data.len(), length: bytes.len() };
                    name.iter().for_each(|name| self.addresses[name.index()] = place.offset as u16);
                    self.data.extend(bytes);
                    DATA_SIZE.check(self.data.len())?;
                }
                Statement::Instruction(_) => self.instruction_lines.push(index),
                Statement::Stack(size) => self.stack_size = *size,
                Statement::End(entry) => self.entry = self.addresses[entry.index()],
                _ => {}
            }
            self.places.push(place);
            offset += length;
        }
        self.code = vec![0; offset];
        DATA_SIZE.check(self.data.len() + usize::from(self.stack_size))
    }

    /// The second pass: the bytes, now that every address is known.
    fn write_code(&mut self) {
        for &line in &self.instruction_lines {
            let Some(encoding) = self.encoding(line) else { continue };
            let Place { offset, length } = self.places[line];
            self.code[offset..offset + length].copy_from_slice(&encoding.bytes());
            if encoding.fields.last().is_some_and(|field| field.role == Role::Immediate(Operand::DataSegment)) {
                self.relocations.push((offset + length - 2) as u16);
            }
        }
    }

    /// The fields of a line, if it is an instruction.
    pub fn encoding(&self, line: usize) -> Option<Encoding> {
        let Statement::Instruction(instruction) = &self.listing.lines.get(line)?.statement else { return None };
        let at = self.places[line].offset as u16;
        encode(instruction, Context { addresses: &self.addresses, data_segment: self.data_segment(), at })
    }

    /// The bytes that a line became.
    pub fn bytes(&self, line: usize) -> &[u8] {
        let Place { offset, length } = self.places[line];
        let is_data = matches!(self.listing.lines[line].statement, Statement::Data(..));
        &(if is_data { &self.data } else { &self.code })[offset..offset + length]
    }

    pub fn address(&self, symbol: Symbol) -> u16 {
        self.addresses[symbol.index()]
    }

    pub fn instruction_lines(&self) -> &[usize] {
        &self.instruction_lines
    }

    /// The line of the instruction that holds the byte at `offset` in the code.
    pub fn line_at(&self, offset: u16) -> usize {
        let after = self.instruction_lines.partition_point(|&line| self.places[line].offset <= usize::from(offset));
        self.instruction_lines.get(after.saturating_sub(1)).copied().unwrap_or(0)
    }

    /// In paragraphs from the start of the program.
    pub fn data_segment(&self) -> u16 {
        self.code.len().div_ceil(PARAGRAPH) as u16
    }

    /// In paragraphs from the start of the program.
    pub fn stack_segment(&self) -> u16 {
        self.data_segment() + self.data.len().div_ceil(PARAGRAPH) as u16
    }
}
