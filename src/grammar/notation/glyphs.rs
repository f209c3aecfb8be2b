//! The first pass: lines of plain characters, freed of markup, font damage and look-alikes.

use super::latex;
use super::remarks::{Place, Remarks};
use crate::base::chars::{self, PlainChars, Policy, latin_homoglyph};

/// A character as the reader sees it, and the bytes that it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    pub c: char,
    pub start: u32,
    pub end: u32,
}

impl Glyph {
    pub fn place(self) -> Place {
        self.start as usize..self.end as usize
    }
}

/// The source's lines. Blanks are all `' '` or `'\t'`, and invisible characters are gone.
pub fn lines(remarks: &mut Remarks) -> Vec<Vec<Glyph>> {
    let source = remarks.source;
    let mut lines: Vec<_> = source.lines().map(|(start, line)| plain_line(start, line)).collect();
    if latex::is_latex(source.text) {
        lines = latex::strip(&lines);
    }
    let mut lines: Vec<_> =
        lines.iter().flat_map(|line| line.split(|glyph| glyph.c == '\n')).map(<[_]>::to_vec).collect();
    replace_homoglyphs(&mut lines, remarks);
    if source.text.contains('®') {
        restore_symbol_font(&mut lines, remarks);
    }
    warn_of_soft_hyphens(remarks);
    lines
}

fn plain_line(offset: usize, line: &str) -> Vec<Glyph> {
    let (mut glyphs, has_guillemets) = (Vec::with_capacity(line.len()), line.contains('‹'));
    let mut plain = PlainChars::new(Policy::Grammar, line, 0);
    while let Some(c) = plain.next() {
        let typed = plain.last_range();
        let c = match c {
            // Word's and PowerPoint's manual line break.
            ' ' if line.as_bytes()[typed.start] == 0x0b => '\n',
            '›' if has_guillemets => '⟩',
            // An accent with no letter under it is a prime.
            '\u{301}' if line[..typed.start].ends_with(' ') => '\'',
            _ => c,
        };
        glyphs.push(Glyph { c, start: (offset + typed.start) as u32, end: (offset + typed.end) as u32 });
    }
    glyphs
}

/// Where arrows have become `®`, the Symbol font is lost: a prime is `¢`, a bar `½` or `ç`, an arrow's shaft `¾`.
fn restore_symbol_font(lines: &mut [Vec<Glyph>], remarks: &mut Remarks) {
    for line in lines {
        for at in 1..line.len() {
            let is_in_word = line[at - 1].c.is_lowercase() && line.get(at + 1).is_some_and(|it| it.c.is_lowercase());
            let glyph = &mut line[at];
            if "¢½¾".contains(glyph.c) || ("çïô".contains(glyph.c) && !is_in_word) {
                let (place, meant) = (glyph.place(), chars::symbol_font(glyph.c));
                let message =
                    format!("{} is read as `{meant}`, which it is in the Symbol font.", chars::describe(glyph.c));
                remarks.warn("font", &place, message).fix("Write what they stand for", meant);
                glyph.c = meant;
            }
        }
    }
}

/// A soft hyphen belongs inside a word. Anywhere else it is likely to be what a PDF has made of a minus.
fn warn_of_soft_hyphens(remarks: &mut Remarks) {
    let text = remarks.source.text;
    for (at, hyphen) in text.match_indices('\u{ad}') {
        let place = at..at + hyphen.len();
        if !text[..at].ends_with(char::is_lowercase) && !text[place.end..].starts_with(char::is_lowercase) {
            let message = "The soft hyphen U+00AD cannot be seen, and is skipped. Is it a minus?";
            remarks.warn("soft hyphen", &place, message).fix("Write -", "-");
        }
    }
}

/// Reads a Cyrillic `А` as `A` where the text has the Latin letter too, and the word around it is not plainly foreign.
fn replace_homoglyphs(lines: &mut [Vec<Glyph>], remarks: &mut Remarks) {
    let latin: u128 = remarks.source.text.bytes().filter(u8::is_ascii).fold(0, |set, byte| set | 1 << byte);
    let words = lines.iter_mut().flat_map(|line| line.split_mut(|glyph| !glyph.c.is_alphabetic()));
    for word in words.filter(|word| word.iter().all(|glyph| glyph.c.is_ascii() || latin_homoglyph(glyph.c).is_some())) {
        for glyph in word {
            if let Some(letter) = latin_homoglyph(glyph.c).filter(|&letter| latin >> letter as u32 & 1 == 1) {
                let message = format!("{} is read as the Latin letter `{letter}`.", chars::describe(glyph.c));
                remarks.note("homoglyph", &glyph.place(), message).fix("Write Latin letters", letter);
                glyph.c = letter;
            }
        }
    }
}
