//! The DOS `.EXE` file: an MZ header, a relocation table, and the image that DOS copies into memory.

use super::assembler::{Assembly, PARAGRAPH};

const PAGE: usize = 512;
/// The bytes of one entry in the relocation table: an offset and a segment.
pub const RELOCATION: usize = 4;

/// The words of the header, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    Signature,
    LastPageBytes,
    Pages,
    Relocations,
    SizeInParagraphs,
    MinAlloc,
    MaxAlloc,
    StackSegment,
    StackPointer,
    Checksum,
    EntryOffset,
    EntrySegment,
    RelocationTable,
    Overlay,
}

impl Header {
    #[rustfmt::skip]
    pub const ALL: [Header; 14] = {
        use Header::*;
        [
            Signature, LastPageBytes, Pages, Relocations, SizeInParagraphs, MinAlloc, MaxAlloc,
            StackSegment, StackPointer, Checksum, EntryOffset, EntrySegment, RelocationTable, Overlay,
        ]
    };

    pub const SIZE: usize = 2 * Self::ALL.len();

    pub fn offset(self) -> usize {
        2 * self as usize
    }
}

/// The bytes of a file that [`Exe::link`] wrote.
pub struct Exe {
    bytes: Vec<u8>,
}

impl Exe {
    pub fn link(assembly: &Assembly) -> Exe {
        let header_size = (Header::SIZE + RELOCATION * assembly.relocations.len()).next_multiple_of(PARAGRAPH);
        let data_start = header_size + usize::from(assembly.data_segment()) * PARAGRAPH;
        let file_size = header_size + usize::from(assembly.stack_segment()) * PARAGRAPH;
        let value = |field| match field {
            Header::Signature => u16::from_le_bytes(*b"MZ"),
            Header::LastPageBytes => (file_size % PAGE) as u16,
            Header::Pages => file_size.div_ceil(PAGE) as u16,
            Header::Relocations => assembly.relocations.len() as u16,
            Header::SizeInParagraphs => (header_size / PARAGRAPH) as u16,
            // The stack takes no room in the file: DOS provides it past the end of the image.
            Header::MinAlloc => assembly.stack_size.div_ceil(PARAGRAPH as u16),
            Header::MaxAlloc => u16::MAX,
            Header::StackSegment => assembly.stack_segment(),
            Header::StackPointer => assembly.stack_size,
            Header::EntryOffset => assembly.entry,
            Header::RelocationTable => Header::SIZE as u16,
            Header::Checksum | Header::EntrySegment | Header::Overlay => 0,
        };
        let relocations = assembly.relocations.iter().flat_map(|&offset| [offset, 0]);
        let words = Header::ALL.into_iter().map(value).chain(relocations);
        let mut bytes: Vec<u8> = words.flat_map(u16::to_le_bytes).collect();
        bytes.resize(header_size, 0);
        bytes.extend(&assembly.code);
        bytes.resize(data_start, 0);
        bytes.extend(&assembly.data);
        bytes.resize(file_size, 0);
        Exe { bytes }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn header(&self, field: Header) -> u16 {
        self.word(field.offset())
    }

    /// Where the image starts in the file.
    pub fn image_start(&self) -> usize {
        usize::from(self.header(Header::SizeInParagraphs)) * PARAGRAPH
    }

    /// The places in the image that hold a segment, to which the loader adds the segment that it chose.
    pub fn relocations(&self) -> impl Iterator<Item = usize> {
        let table = usize::from(self.header(Header::RelocationTable));
        let entries = (0..usize::from(self.header(Header::Relocations))).map(move |index| table + RELOCATION * index);
        entries.map(|entry| usize::from(self.word(entry)) + usize::from(self.word(entry + 2)) * PARAGRAPH)
    }

    fn word(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.bytes[at], self.bytes[at + 1]])
    }
}
