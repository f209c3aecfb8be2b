//! Measures, breaks and abridges text. Drawings are set in a fixed-width face, so no font is needed to do so.

use unicode_width::UnicodeWidthChar;

use super::geometry::{Outline, Point, point};
use crate::report::{Piece, Style, Text};

/// A character's width, in ems. The site's face has 0.602, and others that an exported file may meet are no wider.
const ADVANCE: f64 = 0.605;

/// What a line of text is for. The sizes agree with `style/drawing.css`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A state's or a tree node's label.
    Name,
    /// A box's label.
    Heading,
    /// A line in a box; the only role that is set flush left.
    Item,
    /// An edge's label.
    Label,
    /// Under a tree node's label.
    Note,
}

impl Role {
    pub fn font_size(self) -> f64 {
        match self {
            Role::Heading => 16.0,
            Role::Name | Role::Label => 14.0,
            Role::Item => 13.0,
            Role::Note => 12.0,
        }
    }

    pub fn line_height(self) -> f64 {
        match self {
            Role::Name | Role::Label => 16.0,
            Role::Heading => 20.0,
            Role::Item => 18.0,
            Role::Note => 14.0,
        }
    }

    pub fn width(self, line: &Text) -> f64 {
        line.pieces.iter().map(|piece| self.piece_width(piece)).sum()
    }

    pub fn piece_width(self, piece: &Piece) -> f64 {
        columns(&piece.text) as f64 * ADVANCE * self.piece_size(piece)
    }

    /// Subscripts are only a little smaller than their line, since the smallest text limits how far a drawing shrinks.
    pub fn piece_size(self, piece: &Piece) -> f64 {
        match (piece.style, self) {
            (Style::Subscript | Style::Superscript, Role::Heading) => 13.0,
            (Style::Subscript | Style::Superscript, _) => 12.0,
            _ => self.font_size(),
        }
    }

    /// The size of `lines`, one under another.
    pub fn size(self, lines: &[Text]) -> Point {
        let width = lines.iter().map(|line| self.width(line)).fold(0.0, f64::max);
        point(width, lines.len() as f64 * self.line_height())
    }

    /// Sets `lines` one under another, from `top`.
    pub fn set(self, lines: Vec<Text>, top: Point) -> Vec<Line> {
        let middle = |row: usize| top + point(0.0, (row as f64 + 0.5) * self.line_height());
        lines.into_iter().enumerate().map(|(row, text)| Line { text, at: middle(row), role: self }).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Line {
    pub text: Text,
    /// The middle of the line; for an item, of its left end.
    pub at: Point,
    pub role: Role,
}

impl Line {
    /// The rectangle that its letters fill.
    pub fn extent(&self) -> Outline {
        let size = point(self.role.width(&self.text), self.role.font_size());
        Outline::rectangle(self.at + point(if self.role == Role::Item { size.x / 2.0 } else { 0.0 }, 0.0), size)
    }
}

fn char_columns(c: char) -> usize {
    // A control character is drawn as its picture.
    c.width().unwrap_or(1)
}

fn columns(words: &str) -> usize {
    words.chars().map(char_columns).sum()
}

fn text_columns(text: &Text) -> usize {
    text.pieces.iter().map(|piece| columns(&piece.text)).sum()
}

/// Cuts text down to size, and remembers whether it had to.
#[derive(Default)]
pub struct Truncator {
    pub truncated: bool,
}

impl Truncator {
    /// `text` on one line of at most `max` columns.
    pub fn line(&mut self, text: &Text, max: usize) -> Text {
        let mut line = Text::default();
        let mut left = max;
        for piece in text.pieces.iter().filter(|piece| !piece.text.is_empty()) {
            let mut kept = Piece { style: piece.style, id: piece.id, has_reason: piece.has_reason, ..Piece::default() };
            for c in piece.text.chars() {
                let Some(rest) = left.checked_sub(char_columns(c)) else {
                    line.pieces.push(kept);
                    line.push("…");
                    self.truncated = true;
                    return line;
                };
                left = rest;
                kept.text.push(match c {
                    '\n' => '␊',
                    '\t' => ' ',
                    _ => c,
                });
            }
            line.pieces.push(kept);
        }
        line
    }

    /// `text` broken at its line ends, into at most `max_lines`.
    pub fn lines(&mut self, text: &Text, max_lines: usize, max_columns: usize) -> Vec<Text> {
        let mut lines = Vec::new();
        let mut line = Text::default();
        for piece in &text.pieces {
            for (index, part) in piece.text.split('\n').enumerate().take(max_lines + 1) {
                if index > 0 {
                    lines.push(self.line(&std::mem::take(&mut line), max_columns));
                }
                let (style, id, has_reason) = (piece.style, piece.id, piece.has_reason);
                line.pieces.push(Piece { text: part.to_owned(), style, id, has_reason, offer: None });
            }
        }
        if !line.is_empty() {
            lines.push(self.line(&line, max_columns));
        }
        self.keep(lines, max_lines)
    }

    /// `members` with commas between them, broken into lines.
    pub fn list(&mut self, members: &[Text], max_lines: usize) -> Vec<Text> {
        const LINE: usize = 14;
        const MEMBER: usize = 48;
        if let [only] = members {
            return self.lines(only, max_lines, MEMBER);
        }
        let mut lines: Vec<Text> = Vec::new();
        for member in members {
            let member = self.line(member, MEMBER);
            match lines.last_mut() {
                Some(line) if text_columns(line) + text_columns(&member) + 2 <= LINE => {
                    line.push(", ");
                    line.push(member);
                }
                Some(line) => {
                    line.push(",");
                    lines.push(member);
                }
                None => lines.push(member),
            }
        }
        self.keep(lines, max_lines)
    }

    fn keep(&mut self, mut lines: Vec<Text>, max: usize) -> Vec<Text> {
        if lines.len() > max {
            lines.truncate(max);
            lines.last_mut().into_iter().for_each(|line| line.push(" …"));
            self.truncated = true;
        }
        lines
    }
}
