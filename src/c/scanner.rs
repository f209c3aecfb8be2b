//! The state machine that cuts C text into tokens. It moves as long as it can, so the longest match wins.

use crate::base::chars;

/// A state of the scanner. The one in which it stops tells what it has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    Start,
    Word,
    Integer,
    Fraction,
    /// After the `e` of `1e-3`, where a sign may follow.
    Exponent,
    Power,
    /// A number with letters in it: `0x1F`, `10L`, or the faulty `9lives`.
    Suffix,
    Dot,
    Slash,
    Operator,
    InString,
    StringEscape,
    String,
    InCharacter,
    CharacterEscape,
    Character,
    LineComment,
    InComment,
    CommentStar,
    Comment,
    /// A character that no token starts with.
    Stray,
}

/// The operators and punctuators of more than one character. Each begins with a shorter one, but for `...`.
const COMPOUNDS: [&str; 22] = [
    "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=",
    "<<=", ">>=", "##",
];

impl State {
    /// The move on `c`, after `lexeme` and before `rest`.
    fn next(self, c: char, lexeme: &str, rest: &str) -> Option<State> {
        use State::*;
        let in_word = c.is_alphanumeric() || c == '_';
        Some(match (self, c) {
            (Start | Integer, '0'..='9') => Integer,
            (Start | Word, _) if in_word => Word,
            (Start, '"') => InString,
            (Start, '\'') => InCharacter,
            (Word, '"') if matches!(lexeme, "L" | "u" | "U" | "u8") => InString,
            (Word, '\'') if matches!(lexeme, "L" | "u" | "U") => InCharacter,
            (Start, '.') => Dot,
            (Start, '/') => Slash,
            (Start, _) if "+-*%=<>!&|^~?:;,()[]{}#".contains(c) => Operator,
            (Start, _) => Stray,

            (Integer, '.') | (Dot | Fraction, '0'..='9') => Fraction,
            (Exponent, '+' | '-' | '0'..='9') | (Power, '0'..='9') => Power,
            (Integer | Fraction | Exponent | Power | Suffix, 'e' | 'E' | 'p' | 'P') => Exponent,
            (Integer | Fraction | Exponent | Power | Suffix, _) if in_word || c == '.' => Suffix,

            (Dot, '.') if rest.starts_with('.') => Operator,
            (Operator, '.') if lexeme == ".." => Operator,
            (Slash, '/') => LineComment,
            (Slash, '*') => InComment,
            (Slash | Operator, _) if continues(lexeme, c) => Operator,

            (InComment | CommentStar, '*') => CommentStar,
            (CommentStar, '/') => Comment,
            (InComment | CommentStar, _) => InComment,
            (_, '\n' | '\r') => return None,
            (LineComment, _) if !chars::is_line_end(c) => LineComment,
            (InString, '\\') => StringEscape,
            (InString, '"') => String,
            (InString | StringEscape, _) => InString,
            (InCharacter, '\\') => CharacterEscape,
            (InCharacter, '\'') => Character,
            (InCharacter | CharacterEscape, _) => InCharacter,
            _ => return None,
        })
    }

    /// Whether characters stand for themselves here, and are never read as the ASCII that they look like.
    fn is_verbatim(self) -> bool {
        use State::*;
        matches!(self, InString | StringEscape | InCharacter | CharacterEscape | LineComment | InComment | CommentStar)
    }
}

fn continues(lexeme: &str, c: char) -> bool {
    COMPOUNDS.iter().any(|compound| compound.strip_suffix(c) == Some(lexeme))
}

/// One run of the machine, over one token or comment. Each item is a character's offset and the state that it led to.
pub struct TokenRun<'a> {
    text: &'a str,
    pub state: State,
    /// What has been read, without spliced line ends and invisible characters.
    pub lexeme: String,
    /// Just after the last character that was read.
    pub end: usize,
    /// The first typeset character that was read as its ASCII look-alike, with its offset.
    pub typeset: Option<(usize, char)>,
}

impl<'a> TokenRun<'a> {
    pub fn new(text: &'a str, start: usize) -> Self {
        Self { text, state: State::Start, lexeme: String::new(), end: start, typeset: None }
    }

    /// What `c` is read as. A literal that opens with a curly quote may close with one.
    fn plain(&self, c: char) -> char {
        match (self.state, chars::ascii_look_alike(c)) {
            (State::InString, Some(quote @ '"')) | (State::InCharacter, Some(quote @ '\'')) => {
                self.typeset.map_or(c, |_| quote)
            }
            (state, Some(ascii)) if !state.is_verbatim() => ascii,
            _ => c,
        }
    }
}

impl Iterator for TokenRun<'_> {
    type Item = (usize, State);

    fn next(&mut self) -> Option<Self::Item> {
        let at = skip_splices(self.text, self.end, !self.state.is_verbatim());
        let c = self.text[at..].chars().next()?;
        let (plain, end) = (self.plain(c), at + c.len_utf8());
        self.state = self.state.next(plain, &self.lexeme, &self.text[end..])?;
        if plain != c {
            self.typeset.get_or_insert((at, c));
        }
        self.lexeme.push(plain);
        self.end = end;
        Some((at, self.state))
    }
}

/// Passes over each backslash that ends a line, with that line end, and if asked over invisible characters.
pub fn skip_splices(text: &str, mut at: usize, invisible_too: bool) -> usize {
    loop {
        let rest = &text[at..];
        let after = match rest.chars().next() {
            Some('\\') => {
                let tail = rest[1..].trim_start_matches([' ', '\t']);
                tail.strip_prefix("\r\n").or_else(|| tail.strip_prefix(['\n', '\r']))
            }
            Some(c) if invisible_too && chars::is_invisible(c) => Some(&rest[c.len_utf8()..]),
            _ => None,
        };
        match after {
            Some(after) => at = text.len() - after.len(),
            None => return at,
        }
    }
}
