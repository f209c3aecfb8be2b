//! The first pass: lines of plain characters, freed of markup, font damage and look-alikes.

use super::latex;
use super::remarks::{Place, Remarks};
use crate::base::chars;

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

/// What web pages, Markdown and a wrong decoding of UTF-8 or GBK leave behind.
#[rustfmt::skip]
const RESIDUE: &[(&str, &str)] = &[
    ("&rarr;", "→"), ("&#8594;", "→"), ("&rArr;", "⇒"), ("&epsilon;", "ε"), ("&#949;", "ε"), ("&lambda;", "λ"),
    ("&gt;", ">"), ("&lt;", "<"), ("&amp;", "&"), ("&nbsp;", " "), ("&#124;", "|"), ("&#39;", "'"), ("&prime;", "'"),
    ("â†’", "→"), ("Îµ", "ε"), ("Ïµ", "ε"), ("Î»", "λ"), ("â€™", "'"), ("â€²", "'"), ("âˆˆ", "∈"),
    ("¡ú", "→"), ("¦Å", "ε"), ("¡¯", "'"), ("¡ä", "'"),
    ("″", "''"), ("‴", "'''"), ("…", "..."), ("⋯", "..."), ("⩴", "::="), ("∷", "::"), ("≔", ":="), ("。", "."),
    ("ﬁ", "fi"), ("ﬂ", "fl"), ("ﬀ", "ff"),
];

/// Cyrillic and Greek letters that look like Latin ones.
#[rustfmt::skip]
const TWINS: [(&str, &str); 2] = [
    ("АВСЕНКМОРТХЅІасеорхуіѕ", "ABCEHKMOPTXSIaceopxyis"),
    ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo"),
];

/// The source's lines. Blanks are all `' '` or `'\t'`, and invisible characters are gone.
pub fn lines(remarks: &mut Remarks) -> Vec<Vec<Glyph>> {
    let source = remarks.source;
    let mut lines: Vec<_> = source.lines().map(|(start, line)| plain_line(start, line)).collect();
    if latex::is_latex(source.text) {
        lines = latex::strip(&lines);
    }
    let mut lines: Vec<_> =
        lines.iter().flat_map(|line| line.split(|glyph| glyph.c == '\n')).map(<[_]>::to_vec).collect();
    unmask_twins(&mut lines, remarks);
    if source.text.contains('®') {
        restore_symbol_font(&mut lines, remarks);
    }
    doubt_soft_hyphens(remarks);
    lines
}

fn plain_line(offset: usize, line: &str) -> Vec<Glyph> {
    let mut glyphs = Vec::with_capacity(line.len());
    let (mut at, has_guillemets) = (0, line.contains('‹'));
    while let Some(c) = line[at..].chars().next() {
        let may_be_residue = c == '&' || !c.is_ascii();
        let residue = RESIDUE.iter().take_while(|_| may_be_residue).find(|(text, _)| line[at..].starts_with(text));
        let end = at + residue.map_or(c.len_utf8(), |(text, _)| text.len());
        let glyph = |c| Glyph { c, start: (offset + at) as u32, end: (offset + end) as u32 };
        match residue {
            Some((_, plain)) => glyphs.extend(plain.chars().map(glyph)),
            None if chars::is_invisible(c) => {}
            None if c == '›' && has_guillemets => glyphs.push(glyph('⟩')),
            // An accent with no letter under it is a prime.
            None if c == '\u{301}' && line[..at].ends_with(' ') => glyphs.push(glyph('\'')),
            None => glyphs.push(glyph(plain(c))),
        }
        at = end;
    }
    glyphs
}

fn plain(c: char) -> char {
    match c {
        '\t' | ' '..='~' => c,
        // Word's and PowerPoint's manual line break.
        '\u{b}' => '\n',
        _ if chars::is_blank(c) => ' ',
        '\u{f020}'..='\u{f0ff}' => chars::symbol_font(c),
        '𝜆' | '𝛌' | '𝝀' => 'λ',
        '𝛬' | '𝚲' => 'Λ',
        '‛' | '‵' | 'ʻ' | 'ʽ' | 'ˈ' | 'ˊ' | 'ꞌ' | '΄' | '׳' => '\'',
        // These have other meanings too, so their place in a rule decides.
        'λ' | 'Λ' | '∈' | '∊' | '€' => c,
        '𝜖' | '𝝴' | '𝞊' | 'ℰ' | 'Ԑ' | 'ꜫ' | 'Ꜫ' | '϶' => 'ε',
        _ if chars::is_epsilon(c) => 'ε',
        '〈' | '‹' | '\u{2329}' => '⟨',
        '〉' | '\u{232a}' => '⟩',
        '┃' | '丨' | '❘' | '⎮' | '⎪' | '⎢' | '⎥' | '⏽' | '⎜' | '⎟' | '❙' | '▏' | '┆' | '￨' | 'ㅣ' | '।' | '׀' => {
            '|'
        }
        '─' | '⎯' => '-',
        '①'..='⑳' | '⑴'..='⒛' => '•',
        _ => chars::ascii_look_alike(c).unwrap_or(c),
    }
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
                remarks.warn("font", &place, message).fix("Write what they stand for", &place, meant);
                glyph.c = meant;
            }
        }
    }
}

/// A soft hyphen belongs inside a word. Anywhere else it is likely to be what a PDF has made of a minus.
fn doubt_soft_hyphens(remarks: &mut Remarks) {
    let text = remarks.source.text;
    for (at, hyphen) in text.match_indices('\u{ad}') {
        let place = at..at + hyphen.len();
        if !text[..at].ends_with(char::is_lowercase) && !text[place.end..].starts_with(char::is_lowercase) {
            let message = "The soft hyphen U+00AD cannot be seen, and is skipped. Is it a minus?";
            remarks.warn("soft hyphen", &place, message).fix("Write -", &place, "-");
        }
    }
}

fn latin_twin(c: char) -> Option<char> {
    let twin = |(foreign, latin): &(&str, &str)| latin.chars().nth(foreign.chars().position(|it| it == c)?);
    if c.is_ascii() { None } else { TWINS.iter().find_map(twin) }
}

/// Reads a Cyrillic `А` as `A` where the text has the Latin letter too, and the word around it is not plainly foreign.
fn unmask_twins(lines: &mut [Vec<Glyph>], remarks: &mut Remarks) {
    let latin: u128 = remarks.source.text.bytes().filter(u8::is_ascii).fold(0, |set, byte| set | 1 << byte);
    let words = lines.iter_mut().flat_map(|line| line.split_mut(|glyph| !glyph.c.is_alphabetic()));
    for word in words.filter(|word| word.iter().all(|glyph| glyph.c.is_ascii() || latin_twin(glyph.c).is_some())) {
        for glyph in word {
            if let Some(twin) = latin_twin(glyph.c).filter(|&twin| latin >> twin as u32 & 1 == 1) {
                let message = format!("{} is read as the Latin letter `{twin}`.", chars::describe(glyph.c));
                remarks.note("twin", &glyph.place(), message).fix("Write Latin letters", &glyph.place(), twin);
                glyph.c = twin;
            }
        }
    }
}
