//! Text in which symbols, states and moves are told apart.

use std::fmt;

use super::Id;
use crate::base::Offer;

/// How a piece of text, a cell, a node or an edge is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    #[default]
    Plain,
    Terminal,
    Nonterminal,
    /// The name of a state.
    State,
    Shift,
    Reduce,
    /// Accepted, right, kept.
    Good,
    /// A conflict, an error, a rejection.
    Bad,
    /// Settled by precedence, doubtful, changed.
    Notice,
    /// Of lesser weight: consumed input, comments, dead states.
    Dim,
    /// Removed, overruled or abandoned.
    Struck,
    Strong,
    /// Program text, in a fixed-width face.
    Code,
    /// A keyword or mnemonic in program text.
    Keyword,
    Subscript,
    Superscript,
    /// The nth of a set of tints that tell groups apart. They repeat after eight.
    Tint(u8),
}

/// A run of text in one style.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Piece {
    pub text: String,
    pub style: Style,
    /// Pointing at the piece lights everything with this id.
    pub id: Option<Id>,
    /// Clicking the piece asks the view why `id` is there.
    pub has_reason: bool,
    /// Clicking the piece applies this.
    pub offer: Option<Box<Offer>>,
}

/// Pieces in a row. Its `Display` is the bare text. A `\n` breaks the line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    pub pieces: Vec<Piece>,
}

/// Joins anything that converts to [`Text`]: `text!["Add ", terminal, " to ", set, "."]`.
macro_rules! text {
    ($($part:expr),* $(,)?) => {{
        let mut text = $crate::report::Text::default();
        $(text.push($part);)*
        text
    }};
}

pub(crate) use text;

impl Style {
    /// `text` in this style.
    pub fn of(self, text: impl ToString) -> Text {
        Text { pieces: vec![Piece { text: text.to_string(), style: self, ..Piece::default() }] }
    }
}

impl Text {
    /// A button that shows the offer's label. Exports leave it out.
    pub fn button(offer: Offer) -> Text {
        Text::from("").offer(offer)
    }

    /// `parts` with `separator` between them.
    pub fn join<T: Into<Text>>(parts: impl IntoIterator<Item = T>, separator: &str) -> Text {
        let mut text = Text::default();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                text.push(separator);
            }
            text.push(part);
        }
        text
    }

    /// `{ a, b }`, or `∅`.
    pub fn set<T: Into<Text>>(members: impl IntoIterator<Item = T>) -> Text {
        let members = Text::join(members, ", ");
        if members.is_empty() { "∅".into() } else { text!["{ ", members, " }"] }
    }

    pub fn push(&mut self, part: impl Into<Text>) {
        self.append(part.into());
    }

    // Not generic, so that the many uses of `text!` share one copy.
    #[inline(never)]
    fn append(&mut self, mut other: Text) {
        match self.pieces.capacity() {
            0 => *self = other,
            _ => self.pieces.append(&mut other.pieces),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.iter().all(|piece| piece.text.is_empty() && piece.offer.is_none())
    }

    /// Gives every piece this id.
    pub fn id(self, id: Id) -> Text {
        self.each(|piece| piece.id = Some(id))
    }

    /// Gives every piece this id, and lets a click ask why it is there.
    pub fn with_reason(self, id: Id) -> Text {
        self.each(|piece| (piece.id, piece.has_reason) = (Some(id), true))
    }

    /// Makes the text a link that applies `offer`, whose label becomes its tooltip.
    pub fn offer(self, offer: Offer) -> Text {
        self.each(|piece| piece.offer = Some(Box::new(offer.clone())))
    }

    /// Sets every piece in `style`.
    pub fn styled(self, style: Style) -> Text {
        self.each(|piece| piece.style = style)
    }

    fn each(mut self, change: impl FnMut(&mut Piece)) -> Text {
        self.pieces.iter_mut().for_each(change);
        self
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|piece| f.write_str(&piece.text))
    }
}

impl From<String> for Text {
    #[inline(never)]
    fn from(text: String) -> Text {
        Text { pieces: vec![Piece { text, ..Piece::default() }] }
    }
}

impl From<&str> for Text {
    #[inline(never)]
    fn from(text: &str) -> Text {
        text.to_owned().into()
    }
}

impl From<&String> for Text {
    fn from(text: &String) -> Text {
        text.as_str().into()
    }
}

impl From<usize> for Text {
    fn from(number: usize) -> Text {
        number.to_string().into()
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Text {
        text.clone()
    }
}
