//! Tokens, as the scanner cuts them from the text.

use std::ops::Range;
use std::rc::Rc;

use super::Code;
use super::scanner::{State, TokenRun, skip_splices};
use crate::base::{Diagnostic, Span, chars};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A keyword or an identifier.
    Word,
    /// Whatever starts like a number, well formed or not.
    Number,
    Character,
    String,
    /// An operator or a punctuator.
    Mark,
    Comment,
    /// A string, a character constant or a comment that lacks its end.
    Unclosed,
    /// A character that is no part of C.
    Stray,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub text: Rc<str>,
    pub span: Span,
    pub starts_line: bool,
    /// A blank or a comment stands before it.
    pub spaced: bool,
    /// The preprocessor must leave it as it is.
    pub(super) frozen: bool,
}

impl Token {
    pub(super) fn new(kind: TokenKind, text: &str, span: Span) -> Self {
        Self { kind, text: text.into(), span, starts_line: false, spaced: false, frozen: false }
    }

    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    /// What is wrong with an unclosed or a stray token.
    pub fn fault(&self) -> Option<Diagnostic> {
        let curly = self.text.chars().skip(1).find(|&c| matches!(chars::ascii_look_alike(c), Some('"' | '\'')));
        let message = match (self.kind, self.text.trim_start_matches(['L', 'u', 'U', '8']).chars().next()?, curly) {
            (TokenKind::Unclosed, '/', _) => "This comment is never closed. End it with `*/`.".to_owned(),
            (TokenKind::Unclosed, quote, Some(curly)) => format!(
                "This `{quote}` is never closed: {} is a typeset quote. Type `{quote}` in its place.",
                chars::describe(curly)
            ),
            (TokenKind::Unclosed, '"', _) => {
                "This string is not closed on its line. End it with `\"`; write a line break in it as `\\n`.".to_owned()
            }
            (TokenKind::Unclosed, ..) => "This character constant is not closed. End it with `'`.".to_owned(),
            (TokenKind::Stray, c, _) => {
                format!("C has no use for {} outside a string or a comment. Remove it.", chars::describe(c))
            }
            _ => return None,
        };
        Some(Diagnostic::error(message).at(self.span))
    }
}

pub fn is_keyword(word: &str) -> bool {
    #[rustfmt::skip]
    const KEYWORDS: [&str; 44] = [
        "_Alignas", "_Alignof", "_Atomic", "_Bool", "_Complex", "_Generic", "_Imaginary", "_Noreturn",
        "_Static_assert", "_Thread_local", "auto", "break", "case", "char", "const", "continue", "default", "do",
        "double", "else", "enum", "extern", "float", "for", "goto", "if", "inline", "int", "long", "register",
        "restrict", "return", "short", "signed", "sizeof", "static", "struct", "switch", "typedef", "union",
        "unsigned", "void", "volatile", "while",
    ];
    KEYWORDS.binary_search(&word).is_ok()
}

/// The tokens and comments of some code, in order.
pub struct Tokens<'a> {
    code: &'a Code,
    at: usize,
    starts_line: bool,
    spaced: bool,
    /// The first typeset character that was read as its ASCII look-alike.
    typeset: Option<(Range<usize>, char)>,
}

impl<'a> Tokens<'a> {
    pub fn new(code: &'a Code) -> Self {
        Self { code, at: 0, starts_line: true, spaced: false, typeset: None }
    }

    /// Says so, if a typeset character has been read as plain.
    pub fn warning(&self) -> Option<Diagnostic> {
        let (range, c) = self.typeset.clone()?;
        let (typeset, plain) = (chars::describe(c), chars::ascii_look_alike(c)?);
        let message = format!(
            "The typeset character {typeset} is read as `{plain}`, and others like it in the same way. \
             A C compiler would refuse it: type `{plain}` in its place."
        );
        Some(Diagnostic::warning(message).at(self.code.span(range)))
    }

    fn skip_blanks(&mut self) -> Option<()> {
        let text = self.code.text();
        loop {
            self.at = skip_splices(text, self.at, true);
            let c = text[self.at..].chars().next()?;
            if !c.is_whitespace() {
                return Some(());
            }
            self.starts_line |= chars::is_line_end(c);
            self.spaced = true;
            self.at += c.len_utf8();
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_blanks()?;
        let mut walk = TokenRun::new(self.code.text(), self.at);
        walk.by_ref().for_each(drop);
        if let Some((at, c)) = walk.typeset {
            self.typeset.get_or_insert((at..at + c.len_utf8(), c));
        }
        let token = Token::new(kind(walk.state), &walk.lexeme, self.code.span(self.at..walk.end));
        let token = Token { starts_line: self.starts_line, spaced: self.spaced, ..token };
        self.at = walk.end;
        self.spaced = token.kind == TokenKind::Comment;
        self.starts_line &= token.kind == TokenKind::Comment;
        Some(token)
    }
}

fn kind(last: State) -> TokenKind {
    use State::*;
    match last {
        Word => TokenKind::Word,
        Integer | Fraction | Exponent | Power | Suffix => TokenKind::Number,
        Dot | Slash | Operator => TokenKind::Mark,
        String => TokenKind::String,
        Character => TokenKind::Character,
        LineComment | Comment => TokenKind::Comment,
        InString | StringEscape | InCharacter | CharacterEscape | InComment | CommentStar => TokenKind::Unclosed,
        Start | Stray => TokenKind::Stray,
    }
}
