//! What is declared around the rules: `G = (V, T, P, S)` with its sets, and `%left` lines.

use super::heads::numbering;
use super::tokens::{Kind, Token};
use crate::grammar::model::Associativity;

#[derive(Default)]
pub struct Header {
    pub start: Option<Token>,
    /// The `S` of `G = (V, T, P, S)`, which may be a mere placeholder.
    pub tuple_start: Option<Token>,
    /// Words that were declared as terminals.
    pub terminals: Vec<Token>,
    /// Loosest first.
    pub levels: Vec<(Associativity, Vec<Token>)>,
}

enum Key {
    Start,
    Terminals,
    Tuple,
    /// The nonterminals or the rules, which the rules themselves tell.
    Other,
}

fn key(words: &[Token]) -> Option<Key> {
    let words: Vec<_> =
        words.iter().filter(|it| it.is_word()).map(|it| it.text.to_lowercase().replace('_', "")).collect();
    let has = |stems: &[&str]| words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)));
    Some(match words.last()?.as_str() {
        _ if has(&["start", "initial", "axiom"]) => Key::Start,
        _ if has(&["non", "variable"]) => Key::Other,
        _ if has(&["terminal", "token", "alphabet"]) => Key::Terminals,
        "t" | "σ" | "vt" | "sigma" => Key::Terminals,
        "v" | "n" | "vn" | "nt" | "p" | "r" => Key::Other,
        "s" => Key::Start,
        word if word.trim_end_matches(|c: char| !c.is_alphabetic()) == "g" => Key::Tuple,
        _ => return None,
    })
}

/// Whether a line such as `T = {a, b}` declares something even in a grammar whose arrow is `=`.
pub fn is_set_or_tuple(line: &[Token]) -> bool {
    match line {
        _ if line.iter().any(|token| token.is_bar() || token.kind == Kind::Arrow) => false,
        [name, equals, open, inside @ .., close] if equals.is("=") => {
            let commas = inside.iter().filter(|token| token.is(",")).count();
            let is_list = commas > 0 && commas * 2 + 1 == inside.len();
            match key(std::slice::from_ref(name)) {
                Some(Key::Tuple) => open.is("(") && close.is(")") && commas >= 3,
                Some(_) => open.is("{") && close.is("}") && is_list,
                None => false,
            }
        }
        _ => false,
    }
}

impl Header {
    pub fn directive(&mut self, name: &str, mut rest: &[Token]) {
        if let [before @ .., last] = rest
            && last.is(";")
            && (last.touches() || before.iter().any(|token| token.kind == Kind::Quoted))
        {
            rest = before;
        }
        if let [open, _, close, after @ ..] = rest
            && open.is("<")
            && close.is(">")
            && close.touches()
        {
            rest = after;
        }
        let kinds = [Associativity::Left, Associativity::Right, Associativity::Nonassoc, Associativity::Unspecified];
        match kinds.into_iter().find(|kind| kind.directive()[1..] == *name) {
            Some(kind) => {
                self.levels.push((kind, rest.iter().filter(|it| !(it.is(",") && it.touches())).cloned().collect()))
            }
            None if name == "start" && !rest.is_empty() => self.start = Some(Token::joined(Kind::Word, rest)),
            None if name == "type" => {}
            None => self.terminals.extend(rest.iter().filter(|token| token.is_word()).cloned()),
        }
    }

    /// Takes in each `key = value` of a line, and says whether it had any.
    pub fn declare(&mut self, line: &[Token]) -> bool {
        if let [g, open, start, close, ..] = line
            && g.text.starts_with('G')
            && open.is("[")
            && close.is("]")
        {
            self.start = Some(start.clone());
            return true;
        }
        let (mut rest, mut found) = (&line[numbering(line)..], false);
        while let Some(sign) = rest.iter().position(|token| token.is_any(&["=", ":"]) || token.text == "is") {
            let (words, after) = (&rest[..sign], &rest[sign + 1..]);
            let (value, next) = after.split_at(value_length(after));
            found |= key(words).is_some_and(|key| self.take(key, value, rest[sign].text != "is"));
            rest = next;
        }
        found || self.start_in_prose(line)
    }

    fn take(&mut self, key: Key, value: &[Token], has_sign: bool) -> bool {
        let names: Vec<_> = value.iter().filter(|it| matches!(it.kind, Kind::Word | Kind::Angled)).collect();
        match (key, &names[..]) {
            (Key::Start, [name]) => self.start = Some((*name).clone()),
            (Key::Terminals, _) if has_sign => self.terminals.extend(names.into_iter().cloned()),
            (Key::Tuple, _) if value.first().is_some_and(|open| open.is_any(&["(", "<", "{", "⟨"])) => {
                self.close_tuple(value)
            }
            (Key::Tuple | Key::Other, _) if has_sign => {}
            _ => return false,
        }
        true
    }

    /// Notes the `S` at the end of `…, P, S)`.
    pub fn close_tuple(&mut self, tokens: &[Token]) {
        let end = tokens.iter().rposition(|token| token.is(")")).unwrap_or(0);
        if let [.., comma, name] = &tokens[..end]
            && comma.is(",")
        {
            self.tuple_start = Some(name.clone());
        }
    }

    /// "… where E is the start symbol".
    fn start_in_prose(&mut self, line: &[Token]) -> bool {
        let says_so = |it: &&[Token]| matches!(it[1].text.as_str(), "is" | "as") && it[3].text.starts_with("start");
        let name = line.windows(4).find(says_so).map(|words| words[0].clone());
        self.start = name.clone().or(self.start.take());
        name.is_some()
    }
}

/// A value is one bracketed group, or one token if another `=` follows, or else the rest of the line.
fn value_length(tokens: &[Token]) -> usize {
    if !tokens.first().is_some_and(|first| first.is_any(&["{", "("])) || tokens.get(1).is_some_and(|it| it.is(")")) {
        let has_more =
            tokens.iter().skip(1).take(4).any(|token| token.is("=")) && tokens.get(1).is_some_and(|it| it.is(","));
        return if has_more { 1 } else { tokens.len() };
    }
    let (open, close) = if tokens[0].is("{") { ("{", "}") } else { ("(", ")") };
    let mut depth = 0;
    let closes = |token: &Token| {
        depth += i32::from(token.is(open)) - i32::from(token.is(close));
        depth == 0
    };
    tokens.iter().position(closes).map_or(tokens.len(), |end| end + 1)
}
