//! The `.EXE` file: its header explained, and all of its bytes.

use std::ops::Range;
use std::rc::Rc;

use super::BuiltProgram;
use super::listing::hex_bytes;
use crate::backend::x86::{Compiled, Header, LOAD_SEGMENT, PARAGRAPH, RELOCATION};
use crate::base::count;
use crate::report::{Body, Cell, Frame, Id, Kind, Panel, Row, Strip, Style, Table, Text, text};

const BYTES_IN_A_ROW: usize = 8;

/// A stretch of the file.
struct Part {
    name: &'static str,
    bytes: Range<usize>,
}

pub fn frame(built: &Rc<BuiltProgram>) -> Frame<'_> {
    let compiled = &built.compiled;
    let parts = parts(compiled);
    let boxes = parts.iter().enumerate().filter(|(_, part)| !part.bytes.is_empty()).map(|(index, part)| {
        let label = format!("{}: {}", part.name, count(part.bytes.len(), "byte"));
        Cell::from(label).style(Style::Tint(index as u8)).id(Kind::Block.id(index))
    });
    let stack = format!("stack, not in the file: {}", count(compiled.assembly.stack_size.into(), "byte"));
    let strip = Strip { cells: boxes.chain([Cell::from(stack).style(Style::Dim)]).collect(), ..Strip::default() };
    let sentence = format!(
        "The file has {}. DOS reads the header, copies the rest into memory, adds the segment that it chose \
         (here {LOAD_SEGMENT:04X}h) to each relocated word, sets SS:SP, and jumps to CS:IP.",
        count(compiled.exe.bytes().len(), "byte")
    );
    Frame::new(sentence).row([Panel::new("parts", "Parts", Body::Strips(vec![strip]))]).row([
        Panel::new("header", "MZ header", header(compiled)).weight(3),
        Panel::new("bytes", "The file", dump(compiled, parts)),
    ])
}

fn parts(compiled: &Compiled) -> [Part; 4] {
    let (assembly, image) = (&compiled.assembly, compiled.exe.image_start());
    let data = image + usize::from(assembly.data_segment()) * PARAGRAPH;
    [
        Part { name: "header", bytes: 0..Header::SIZE },
        Part { name: "relocations", bytes: Header::SIZE..Header::SIZE + RELOCATION * assembly.relocations.len() },
        Part { name: "code", bytes: image..image + assembly.code.len() },
        Part { name: "data", bytes: data..data + assembly.data.len() },
    ]
}

/// The header field or relocation that starts at `offset`.
fn field_id(offset: usize) -> Id {
    Kind::Cell.id(offset)
}

fn header(compiled: &Compiled) -> Table<'_> {
    let row = |offset: usize, name: &str, value: String, meaning: String| {
        let cells = [Style::Dim.of(format!("{offset:02X}")), name.into(), Style::Code.of(value), meaning.into()];
        Row::new(cells).id(field_id(offset))
    };
    let fields = Header::ALL.into_iter().map(|field| {
        let value = compiled.exe.header(field);
        let (name, meaning) = explain(field, value.into());
        row(field.offset(), name, format!("{value:04X}"), meaning)
    });
    let relocations = compiled.exe.relocations().enumerate().map(|(index, at)| {
        let meaning = "The word here, in MOV AX, @DATA, is a segment.".to_owned();
        row(Header::SIZE + RELOCATION * index, "Relocation", format!("0000:{at:04X}"), meaning)
    });
    Table::of(["At", "Field", "Value", "Meaning"], fields.chain(relocations).collect())
}

fn explain(field: Header, value: usize) -> (&'static str, String) {
    let paragraphs = || format!("{} of 16 bytes", count(value, "paragraph"));
    match field {
        Header::Signature => ("Signature", "The letters MZ mark an .EXE file.".to_owned()),
        Header::LastPageBytes if value == 0 => ("Last page", "The last page is full.".to_owned()),
        Header::LastPageBytes => ("Last page", format!("The last page holds {}.", count(value, "byte"))),
        Header::Pages => ("Pages", format!("The file takes {} of 512 bytes.", count(value, "page"))),
        Header::Relocations => ("Relocations", format!("The loader must adjust {}.", count(value, "word"))),
        Header::SizeInParagraphs => ("Header size", format!("The code starts after {}.", paragraphs())),
        Header::MinAlloc => ("Least memory", format!("The stack needs a further {}.", paragraphs())),
        Header::MaxAlloc => ("Most memory", "The program takes all that is free.".to_owned()),
        Header::StackSegment => ("SS", format!("The stack starts {} into the program.", count(value, "paragraph"))),
        Header::StackPointer => ("SP", format!("It holds {}, and grows downwards.", count(value, "byte"))),
        Header::Checksum => ("Checksum", "DOS does not check it.".to_owned()),
        Header::EntryOffset => ("IP", "The offset of the first instruction.".to_owned()),
        Header::EntrySegment => ("CS", "The code comes first in the program.".to_owned()),
        Header::RelocationTable => ("Table", "Where the relocations are listed.".to_owned()),
        Header::Overlay => ("Overlay", "This is the main program.".to_owned()),
    }
}

fn dump(compiled: &Compiled, parts: [Part; 4]) -> Table<'_> {
    let bytes = compiled.exe.bytes();
    // Every part starts at an even offset, so each pair of bytes belongs to one.
    let pair = move |at: usize| {
        let digits = hex_bytes(&bytes[at..at + 2]);
        match parts.iter().position(|part| part.bytes.contains(&at)) {
            Some(0) => Style::Tint(0).of(digits).id(field_id(at)),
            Some(1) => Style::Tint(1).of(digits).id(field_id(at - (at - Header::SIZE) % RELOCATION)),
            Some(part) => Style::Tint(part as u8).of(digits).id(Kind::Block.id(part)),
            None => Style::Dim.of(digits),
        }
    };
    let table = Table::new(["", "", ""], bytes.len() / BYTES_IN_A_ROW, move |row| {
        let range = row * BYTES_IN_A_ROW..(row + 1) * BYTES_IN_A_ROW;
        let letter = |&byte: &u8| if byte == b' ' || byte.is_ascii_graphic() { char::from(byte) } else { '·' };
        let letters: String = bytes[range.clone()].iter().map(letter).collect();
        Row::new([
            Style::Dim.of(format!("{:04X}", range.start)),
            Text::join(range.step_by(2).map(&pair), " "),
            text![letters],
        ])
    });
    table.listing()
}
