//! The assembly program as rows of a table, and the view that sets it beside the three-address code.

use std::rc::Rc;

use super::BuiltProgram;
use crate::backend::tac::VariableId;
use crate::backend::x86::{Compiled, Memory, Origin, Scheme, Statement};
use crate::base::{Offer, count};
use crate::labs::programs::{Listing, instruction_id};
use crate::report::{Frame, Id, Kind, Panel, Row, Style, Table, Text, View, text};

/// One line of the assembly program.
pub fn line_id(line: usize) -> Id {
    Kind::Line.id2(line, 1)
}

/// The words of that line, without the rest of its row.
pub fn text_id(line: usize) -> Id {
    Kind::Line.id2(line, 2)
}

/// A line with its keyword and its comment set apart.
pub fn line_text(compiled: &Compiled, line: usize) -> Text {
    let listing = &compiled.assembly.listing;
    let parts = listing.parts(&listing.lines[line]);
    text![parts.lead, Style::Keyword.of(parts.keyword), parts.operands, Style::Dim.of(parts.comment)]
}

/// As [`line_text`], but narrow: for a panel that shares its row.
pub fn short_text(compiled: &Compiled, line: usize) -> Text {
    let listing = &compiled.assembly.listing;
    let parts = listing.parts(&listing.lines[line]);
    let lead = match parts.lead.trim() {
        "" if parts.lead.is_empty() => String::new(),
        "" => "  ".to_owned(),
        name => format!("{name} "),
    };
    let gap = if lead.is_empty() || parts.comment.is_empty() { "" } else { "  " };
    let comment = Style::Dim.of(format!("{gap}{}", parts.comment.trim_start()));
    text![lead, Style::Keyword.of(parts.keyword), parts.operands, comment]
}

/// As [`short_text`], but with no comment longer than a name.
pub fn brief_text(compiled: &Compiled, line: usize) -> Text {
    let mut text = short_text(compiled, line);
    text.pieces.pop_if(|_| compiled.assembly.listing.lines[line].comment.contains(' '));
    text
}

/// An instruction as it is quoted in a sentence.
pub fn quoted(compiled: &Compiled, line: usize) -> Text {
    let listing = &compiled.assembly.listing;
    match &listing.lines[line].statement {
        Statement::Instruction(instruction) => Style::Code.of(listing.instruction(instruction)).id(line_id(line)),
        _ => Text::default(),
    }
}

/// The offset of a line that takes room, or nothing.
pub fn offset_text(compiled: &Compiled, line: usize) -> Text {
    let place = compiled.assembly.places[line];
    Style::Dim.of(if place.length == 0 { String::new() } else { format!("{:04X}", place.offset) })
}

/// Where a variable lives: `DS:0004`, `[BP-2]`.
pub fn place_text(compiled: &Compiled, variable: VariableId) -> String {
    match compiled.layout.home(variable) {
        Some(Memory { symbol: Some(symbol), .. }) => format!("DS:{:04X}", compiled.assembly.address(symbol)),
        Some(home) => compiled.assembly.listing.operand(home.into()),
        None => String::new(),
    }
}

/// `8B 46 FE`.
pub fn hex_bytes(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

pub struct AssemblyView {
    built: Rc<BuiltProgram>,
    code: Listing,
}

impl AssemblyView {
    pub fn new(built: Rc<BuiltProgram>) -> Self {
        AssemblyView { code: Listing::of(&built.compiled.program), built }
    }

    fn sentence(&self) -> Text {
        let compiled = &self.built.compiled;
        let (how, other) = match compiled.scheme {
            Scheme::Simple => (
                "Each instruction loads its operands, operates, and stores its result. ",
                Offer::here("Keep values in registers").set("scheme", "descriptors"),
            ),
            Scheme::Descriptors => (
                "Values stay in registers until their basic block ends. ",
                Offer::here("Store every result").set("scheme", "simple"),
            ),
        };
        let long = match compiled.assembly.long_branches {
            0 => String::new(),
            long => format!("A JMP is added for {} with a distant target. ", count(long, "conditional jump")),
        };
        text![how, long, Text::button(other)]
    }
}

impl View for AssemblyView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let compiled = &self.built.compiled;
        let lines = &compiled.assembly.listing.lines;
        let code = self.code.table(&compiled.program);
        let assembly = Table::new([""], lines.len(), |line| {
            let source = if let Origin::Code(origin) = lines[line].origin { Some(origin) } else { None };
            let row = Row::new([line_text(compiled, line)]).id(line_id(line));
            row.related(source.map(instruction_id))
        });
        Frame::new(self.sentence()).row([
            Panel::new("code", "Three-address code", code),
            Panel::new("assembly", "Assembly, for MASM and TASM", assembly.listing()).weight(4),
        ])
    }
}
