//! The scanner's transition diagrams, one for each kind of token.
//!
//! A diagram is drawn from the moves that the real scanner makes on some samples, so it cannot disagree with it.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::c::scanner::{State, TokenRun};
use crate::report::{Edge, Graph, Id, Kind, Node, Style};

pub fn state_id(state: State) -> Id {
    Kind::State.id(state as usize)
}

pub fn edge_id(from: State, to: State) -> Id {
    Kind::Edge.id2(from as usize, to as usize)
}

pub fn name(state: State) -> &'static str {
    match state {
        State::Start => "start",
        State::Word => "word",
        State::Integer => "integer",
        State::Fraction => "fraction",
        State::Exponent => "after e",
        State::Power => "exponent",
        State::Suffix => "suffix",
        State::Dot => "point",
        State::Slash => "slash",
        State::Operator => "symbol",
        State::InString => "in string",
        State::StringEscape | State::CharacterEscape => "escape",
        State::String => "string",
        State::InCharacter => "in char",
        State::Character => "char",
        State::LineComment => "line comment",
        State::InComment => "in comment",
        State::CommentStar => "star",
        State::Comment => "comment",
        State::Stray => "error",
    }
}

fn is_accepting(state: State) -> bool {
    use State::*;
    let is_number = matches!(state, Integer | Fraction | Power | Suffix);
    is_number || matches!(state, Word | Dot | Slash | Operator | String | Character | LineComment | Comment)
}

/// Texts that take every usual move of the diagram in which `state` lies.
fn samples(state: State) -> &'static [&'static str] {
    use State::*;
    match state {
        Word => &["a_1"],
        Integer | Fraction | Exponent | Power | Suffix => &["12.50e+10", "1e5"],
        InString | StringEscape | String => &[r#""a\n""#],
        InCharacter | CharacterEscape | Character => &[r"'a\n'"],
        LineComment | InComment | CommentStar | Comment => &["//a", "/*a*a**/"],
        Dot | Slash | Operator => &["<=", "/="],
        Start | Stray => &["a_1", "12.50", "<=", "\"a\""],
    }
}

/// The class of characters that a move is made on.
fn label(from: State, c: char, to: State) -> String {
    use State::*;
    let class = match (from, to) {
        (Start, Word) => "letter, _",
        (Word, Word) => "letter, digit, _",
        (Start, Operator) => "+ < ; …",
        (Operator, Operator) => "more",
        (StringEscape | CharacterEscape, _) => "any",
        (InString, InString) | (InCharacter, InCharacter) | (LineComment, _) | (_, Stray) => "other",
        (InComment | CommentStar, InComment) => "other",
        (_, Exponent) => "e",
        _ if c.is_ascii_digit() => "digit",
        _ if c.is_alphabetic() => "letter",
        (_, Power) => "+ -",
        _ => return c.to_string(),
    };
    class.to_owned()
}

/// The diagram for a token, with any unusual moves that it makes; for no token, the main branches of the scanner.
pub fn diagram(token: &str, current: Option<State>) -> Graph<'static> {
    const MOVES_DRAWN: usize = 1000;
    let last = TokenRun::new(token, 0).take(MOVES_DRAWN).last().map_or(State::Start, |(_, state)| state);
    let mut moves = IndexSet::<_, FxBuildHasher>::default();
    let mut states = IndexSet::<_, FxBuildHasher>::from_iter([State::Start]);
    for text in samples(last).iter().chain([&token]) {
        let mut from = State::Start;
        for (at, to) in TokenRun::new(text, 0).take(MOVES_DRAWN) {
            moves.insert((from, states.insert_full(to).0, label(from, text[at..].chars().next().unwrap_or(' '), to)));
            from = to;
        }
    }
    let node = |&state: &State| {
        let edges = moves.iter().filter(|(from, ..)| *from == state).map(|(_, to, label)| Edge {
            to: *to,
            label: Style::Terminal.of(label),
            id: Some(edge_id(state, states[*to])),
            ..Edge::default()
        });
        let (start, accepting) = (state == State::Start, is_accepting(state));
        let style = if state == State::Stray { Style::Bad } else { Style::Plain };
        (
            Node { label: name(state).into(), id: Some(state_id(state)), start, accepting, style, ..Node::default() },
            edges.collect(),
        )
    };
    let focus = current.and_then(|state| states.get_index_of(&state));
    Graph { focus, ..Graph::of(states.iter().map(node).collect()) }
}
