//! The token table, the counts, and the answers about a single word.

use rustc_hash::FxHashSet;

use super::{ScannedText, code, with_code};
use crate::backend::scan::{Class, Counts, Lexeme, longest_word, word_frequencies};
use crate::base::{count, thousands};
use crate::labs::programs::clipped_list;
use crate::report::{Cell, Column, Frame, Id, Kind, Panel, Row, Style, Table, Text, text};

/// How many different tokens of a class are listed.
const LISTED: usize = 24;

pub fn class_style(class: Class) -> Style {
    match class {
        Class::Invalid => Style::Bad,
        Class::Comment => Style::Dim,
        _ => Style::Tint(class as u8),
    }
}

fn number(value: u32) -> Text {
    Style::Dim.of(value)
}

/// The text of a token, in its row of the table.
pub fn lexeme_id(index: usize) -> Id {
    Kind::Token.id2(index, 1)
}

/// Each token with its class and place. Its row has the id `Token(index)`.
pub fn token_table(tokens: &[Lexeme]) -> Table<'_> {
    let columns = [Column::from("Line").right(), Column::from("Column").right(), "Class".into(), "Token".into()];
    Table::new(columns, tokens.len(), move |index| {
        let Lexeme { class, text, line, column, .. } = &tokens[index];
        // A saved table must hold all of a long string.
        let lexeme = if *class == Class::Invalid { code(text) } else { Style::Code.of(text) };
        let cells = [number(*line), number(*column), class_style(*class).of(class.name()), lexeme.id(lexeme_id(index))];
        Row::new(cells).id(Kind::Token.id(index))
    })
}

pub fn tokens(scanned: &ScannedText) -> Frame<'_> {
    let tokens = &scanned.scan.tokens;
    let rows = Class::OF_TOKENS.into_iter().filter_map(|class| {
        let members = || tokens.iter().filter(|token| token.class == class);
        let mut seen = FxHashSet::default();
        let different = members().filter(|token| seen.insert(&token.text)).map(|token| code(&token.text));
        let listed = Text::join(clipped_list(different, LISTED), "  ");
        (!listed.is_empty())
            .then(|| Row::new([class_style(class).of(class.name()), thousands(members().count()).into(), listed]))
    });
    let classes =
        Table::of([Column::from("Class"), Column::from("Count").right(), "Different tokens".into()], rows.collect());
    let comments = match scanned.scan.comments.len() {
        0 => "Blanks only separate tokens.".to_owned(),
        comments => format!("Blanks and {} only separate them.", count(comments, "comment")),
    };
    Frame::new(text!["The text has ", count(tokens.len(), "token"), ". ", comments])
        .row([Panel::new("tokens", "Tokens", token_table(tokens)), Panel::new("classes", "By class", classes)])
}

pub fn counts(scanned: &ScannedText) -> Frame<'_> {
    let counts = Counts::of(&scanned.text);
    let lines = [
        ("Lines", counts.lines, ""),
        ("Words", counts.words, "between blanks and line ends"),
        ("Characters", counts.characters, "all of those below"),
        ("Vowels", counts.vowels, "a, e, i, o, u"),
        ("Consonants", counts.consonants, "the other English letters"),
        ("Digits", counts.digits, ""),
        ("Blanks", counts.blanks, "spaces and tabs"),
        ("Line ends", counts.line_ends, ""),
        ("Others", counts.others, "punctuation and all else"),
    ];
    let rows =
        lines.map(|(what, count, which)| Row::new([Text::from(what), thousands(count).into(), Style::Dim.of(which)]));
    let totals = Table::of([Column::from("What"), Column::from("Count").right(), "".into()], rows.into());
    let words = word_frequencies(&scanned.text);
    let frequencies = Table::new([Column::from("Count").right(), "Word".into()], words.len(), move |index| {
        Row::new([thousands(words[index].1).into(), code(words[index].0)])
    });
    let sentence = match longest_word(&scanned.text) {
        "" => "The text has no words.".into(),
        word => text!["The longest word is ", code(word), ", with ", count(word.chars().count(), "character"), "."],
    };
    Frame::new(sentence).row([
        Panel::new("counts", "Counts", totals).weight(3),
        Panel::new("frequencies", "Words, without their punctuation", frequencies),
    ])
}

pub fn word(scanned: &ScannedText) -> Frame<'_> {
    let Some(word) = &scanned.word else { return Frame::default() };
    let rows = word.answers().map(|(class, answer)| {
        let reply = if answer.holds { Style::Good.of("yes") } else { Style::Bad.of("no") };
        Row::new([Cell::from(text![class, "?"]), reply.into(), with_code(&answer.reason).into()])
    });
    let sentence = match scanned.scan.tokens.len() {
        1 => text!["The scanner reads ", code(&word.word), " as one token."],
        tokens => text!["The scanner cuts ", code(&word.word), " into ", count(tokens, "token"), "."],
    };
    Frame::new(sentence)
        .row([Panel::new("word", code(&word.word), Table::of(["Is it", "Answer", "Because"], rows.into()))])
        .row([Panel::new("tokens", "Tokens", token_table(&scanned.scan.tokens))])
}
