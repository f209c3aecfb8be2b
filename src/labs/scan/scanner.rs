//! The scanner at work: a step for each character that it reads, and one for each token that it gives.

use std::rc::Rc;

use super::diagram::{diagram, edge_id, name, state_id};
use super::tables::{class_style, lexeme_id, token_table};
use super::{ScannedText, code};
use crate::backend::scan::{Class, Lexeme};
use crate::base::{Span, chars, count};
use crate::c::scanner::{State, TokenRun};
use crate::report::{Body, Cell, Frame, Id, Kind, Motion, Panel, Row, Strip, Style, Table, Text, View, text};

/// How many characters the tape shows behind the read head, and in all.
const BEHIND: usize = 14;
const TAPE: usize = 26;

pub struct ScannerView {
    scanned: Rc<ScannedText>,
    /// Tokens and comments, in the order of the text.
    pieces: Vec<Piece>,
    /// For each token, the step that gives it.
    given_at: Vec<usize>,
}

struct Piece {
    /// How many tokens come before it, and for a comment its index among the comments.
    tokens_before: usize,
    comment: Option<usize>,
    /// The number of its last step.
    end: usize,
}

impl ScannerView {
    pub fn new(scanned: Rc<ScannedText>) -> Self {
        let (mut pieces, mut given_at, mut end) = (Vec::new(), Vec::new(), 0);
        let mut comments = scanned.scan.comments.iter().enumerate().peekable();
        for (tokens_before, token) in scanned.scan.tokens.iter().map(Some).chain([None]).enumerate() {
            let comes_first = |(_, comment): &(usize, &Lexeme)| token.is_none_or(|token| comment.span < token.span);
            while let Some((index, comment)) = comments.next_if(comes_first) {
                end += moves(&scanned, comment).count() + 1;
                pieces.push(Piece { tokens_before, comment: Some(index), end });
            }
            if let Some(token) = token {
                end += moves(&scanned, token).count() + 1;
                pieces.push(Piece { tokens_before, comment: None, end });
                given_at.push(end);
            }
        }
        Self { scanned, pieces, given_at }
    }

    /// The characters round the read head, which is at byte `head`, with the lexeme so far marked.
    fn tape(&self, lexeme: Span, head: usize, style: Style) -> Strip {
        let text = &self.scanned.text;
        let from = text[..head].char_indices().rev().take(BEHIND).last().map_or(head, |(at, _)| at);
        let cell = |at: usize, c: char| match at {
            _ if lexeme.range().contains(&at) => Cell::from(Style::Code.of(glyph(c))).style(style),
            _ if at < head => Style::Dim.of(glyph(c)).into(),
            _ => Style::Code.of(glyph(c)).into(),
        };
        let shown = text[from..].char_indices().take(TAPE).map(|(offset, c)| (from + offset, c));
        let cells: Vec<_> = shown.map(|(at, c)| cell(at, c).id(character_id(at))).collect();
        let pointer = Some(text[from..head].chars().count()).filter(|&pointer| pointer < cells.len());
        Strip { label: "Text".into(), cells, pointer, pointer_name: "current character" }
    }

    fn panels<'a>(
        &'a self,
        frame: Frame<'a>,
        tape: Strip,
        token: &str,
        state: Option<State>,
        given: usize,
    ) -> Frame<'a> {
        let Table { columns, row, .. } = token_table(&self.scanned.scan.tokens);
        let table = Table::new(columns, given, move |index| Row::step(row(index), self.given_at[index]));
        let table = if token.is_empty() { table } else { table.focus(given.saturating_sub(1), 0) };
        frame.row([Panel::new("tape", "", Body::Strips(vec![tape]))]).row([
            Panel::new("machine", "State machine", diagram(token, state)).weight(3),
            Panel::new("tokens", "Tokens", table),
        ])
    }

    /// Those characters of a lexeme that are on the tape come together as a token.
    fn gather<'a>(&self, frame: Frame<'a>, lexeme: Span, token: usize) -> Frame<'a> {
        let characters = self.scanned.text[lexeme.range()].char_indices().rev().take(BEHIND);
        let boxes = characters.map(|(offset, _)| character_id(lexeme.range().start + offset).within("tape"));
        frame.highlight([Kind::Token.id(token)]).animate(boxes.map(|it| it.to(lexeme_id(token).within("tokens"))))
    }

    /// The first step or the last, which show the scanner's main branches.
    fn idle_frame(&self, is_done: bool) -> Frame<'_> {
        let tokens = self.scanned.scan.tokens.len();
        let (sentence, head, given) = match is_done {
            true => (format!("The text has ended, after {}.", count(tokens, "token")), self.scanned.text.len(), tokens),
            false => ("The scanner is in its start state. It passes over blanks and line ends there.".to_owned(), 0, 0),
        };
        self.panels(Frame::new(sentence), self.tape(Span::default(), head, Style::Plain), "", None, given)
    }

    /// The character at `offset`, as a sentence names it.
    fn character(&self, offset: usize) -> Text {
        match self.scanned.text[offset..].chars().next() {
            None => "the end of the text".into(),
            Some(c) if chars::is_line_end(c) => "the end of the line".into(),
            Some(c) if c.is_whitespace() => "a blank".into(),
            Some(c) => code(&c.to_string()),
        }
    }

    fn verdict(&self, lexeme: &Lexeme, state: State) -> Text {
        let (shown, class) = (code(&lexeme.text), class_style(lexeme.class).of(lexeme.class.name()));
        let stuck = text!["There is no move on ", self.character(lexeme.span.range().end), ", so "];
        match lexeme.class {
            Class::Preprocessor => text!["The whole line, ", shown, ", is left to the ", class, "."],
            Class::Comment => "The comment has ended. It gives no token, and the scanner starts again.".into(),
            Class::Keyword => {
                text![stuck, "the word is ", shown, ". It is in the table of reserved words: a ", class, "."]
            }
            Class::Identifier => text![stuck, "the word is ", shown, ". It is not a reserved word: an ", class, "."],
            Class::Invalid if state == State::Stray => text!["No token starts with ", shown, ", so it is ", class, "."],
            Class::Invalid => text![stuck, "the scanner stops. ", shown, " is not well formed, and is ", class, "."],
            _ if matches!(state, State::String | State::Character) => {
                text!["The quote closes the ", class, " ", shown, "."]
            }
            _ => text![stuck, "the longest match is the ", class, " ", shown, "."],
        }
    }
}

/// Each character that the scanner reads of a lexeme, with the state that it leads to.
fn moves<'a>(scanned: &'a ScannedText, lexeme: &Lexeme) -> TokenRun<'a> {
    TokenRun::new(&scanned.text, lexeme.span.range().start)
}

/// The character at byte `offset`, on the tape.
fn character_id(offset: usize) -> Id {
    Kind::Cell.id(offset)
}

fn glyph(c: char) -> char {
    match c {
        '\t' => '⇥',
        _ if chars::is_line_end(c) => '↵',
        _ if c.is_whitespace() => '␣',
        _ if c.is_control() || chars::is_invisible(c) => '·',
        _ => c,
    }
}

impl View for ScannerView {
    fn steps(&self) -> usize {
        self.pieces.last().map_or(0, |last| last.end + 1)
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let index = self.pieces.partition_point(|piece| piece.end < step);
        let Some(piece) = self.pieces.get(index).filter(|_| step > 0) else { return self.idle_frame(step > 0) };
        let scan = &self.scanned.scan;
        let lexeme = piece.comment.map_or_else(|| &scan.tokens[piece.tokens_before], |comment| &scan.comments[comment]);
        let read = step - index.checked_sub(1).map_or(0, |previous| self.pieces[previous].end);
        let mut walk = moves(&self.scanned, lexeme);
        let last_move = |(_, _, from), (at, to)| (from, at, to);
        let (from, at, to) = walk.by_ref().take(read).fold((State::Start, 0, State::Start), last_move);
        if step == piece.end {
            let given = piece.tokens_before + usize::from(piece.comment.is_none());
            let mut frame = Frame::new(self.verdict(lexeme, to)).causes([state_id(to)]).span(lexeme.span);
            if piece.comment.is_none() {
                frame = self.gather(frame, lexeme.span, piece.tokens_before);
            }
            let tape = self.tape(lexeme.span, lexeme.span.range().end, class_style(lexeme.class));
            return self.panels(frame, tape, &lexeme.text, Some(to), given);
        }
        let state = |state| Style::State.of(name(state)).id(state_id(state));
        let outcome = if from == to { "stay there".into() } else { text!["go to ", state(to)] };
        let sentence = text!["In the state ", state(from), ", read ", self.character(at), " and ", outcome, "."];
        let so_far = Span { end: walk.end as u32, ..lexeme.span };
        let frame = Frame::new(sentence)
            .causes([character_id(at)])
            .causes((from != to).then(|| state_id(from)))
            .highlight([state_id(to), edge_id(from, to)])
            .animate([Motion::Along(edge_id(from, to).within("machine"))])
            .span(so_far);
        self.panels(frame, self.tape(so_far, at, Style::Notice), &lexeme.text, Some(to), piece.tokens_before)
    }
}
