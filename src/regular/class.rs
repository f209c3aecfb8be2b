//! Sets of symbols, and how they are written.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::{chars, index_type};

const LAST_CHARACTER: u32 = char::MAX as u32;
const FIRST_WORD: u32 = LAST_CHARACTER + 1;
const LONGEST_WORD: usize = 32;

/// A set of symbols, as ascending ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Class(Vec<(u32, u32)>);

impl Class {
    pub fn single(symbol: u32) -> Self {
        Self(vec![(symbol, symbol)])
    }

    /// The union of inclusive ranges, given in any order.
    pub fn of(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn all_bytes() -> Self {
        Self(vec![(0, 0xff)])
    }

    /// Surrogates are not characters.
    pub fn all_characters() -> Self {
        Self(vec![(0, 0xd7ff), (0xe000, LAST_CHARACTER)])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn size(&self) -> usize {
        self.0.iter().map(|&(first, last)| (last - first + 1) as usize).sum()
    }

    pub fn symbols(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|&(first, last)| first..=last)
    }

    /// The least symbol; 0 for the empty class.
    pub fn least(&self) -> u32 {
        self.0.first().map_or(0, |range| range.0)
    }

    /// A symbol to show for the class: a letter or a digit if it has one.
    pub fn example(&self) -> u32 {
        let mut readable = [b'a'..=b'z', b'0'..=b'9', b'!'..=b'~'].into_iter().flatten().map(u32::from);
        self.only().or_else(|| readable.find(|&symbol| self.contains(symbol))).unwrap_or(self.least())
    }

    pub fn only(&self) -> Option<u32> {
        (self.size() == 1).then(|| self.least())
    }

    pub fn contains(&self, symbol: u32) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < symbol)).is_some_and(|range| range.0 <= symbol)
    }

    pub fn union(&self, other: &Class) -> Class {
        Class::of(self.0.iter().chain(&other.0).copied())
    }

    pub fn minus(&self, other: &Class) -> Class {
        let mut kept = Vec::new();
        for &(mut first, last) in &self.0 {
            let cuts = &other.0[other.0.partition_point(|cut| cut.1 < first)..];
            for &(cut_first, cut_last) in cuts.iter().take_while(|cut| cut.0 <= last) {
                if first < cut_first {
                    kept.push((first, cut_first - 1));
                }
                first = cut_last + 1;
            }
            if first <= last {
                kept.push((first, last));
            }
        }
        Class(kept)
    }

    pub fn within(&self, other: &Class) -> Class {
        self.minus(&self.minus(other))
    }

    /// The characters from `first` to `last`.
    pub fn between(first: char, last: char) -> Class {
        Class(vec![(first.into(), last.into())]).within(&Class::all_characters())
    }

    /// With both cases of each ASCII letter.
    pub fn case_folded(&self) -> Class {
        let letters = (u32::from(b'A')..=u32::from(b'Z')).filter(|&c| self.contains(c) || self.contains(c + 32));
        self.union(&Class::of(letters.flat_map(|c| [(c, c), (c + 32, c + 32)])))
    }

    /// A set of characters as an edge shows it: `a`, `\n`, `[0-9]`, `[^"]`.
    pub fn label(&self) -> String {
        self.label_within(&Class::all_characters())
    }

    /// Likewise, for a set of bytes.
    pub fn byte_label(&self) -> String {
        self.label_within(&Class::all_bytes())
    }

    fn label_within(&self, all: &Class) -> String {
        match self.only() {
            Some(0x20) => "␣".to_owned(),
            Some(symbol) if char::from_u32(symbol).is_some_and(|c| matches!(c, 'ε' | '∅' | '␣')) => {
                format!("\\{}", spelled(symbol, all))
            }
            Some(symbol) => spelled(symbol, all),
            None => self.bracketed(all),
        }
    }

    /// In Lex's square brackets, negated where that is shorter.
    pub(super) fn bracketed(&self, all: &Class) -> String {
        let others = all.minus(self);
        let negated = !others.is_empty() && others.size() < self.size();
        let member = |symbol: u32| match char::from_u32(symbol) {
            Some(c @ ('\\' | '[' | ']' | '^' | '-')) => format!("\\{c}"),
            Some(c) if chars::ascii_look_alike(c) == Some('-') && all.contains(0x100) => format!("\\{c}"),
            _ => spelled(symbol, all),
        };
        let ranges = if negated { &others } else { self }.0.iter().map(|&(first, last)| match last - first {
            0 => member(first),
            1 => member(first) + &member(last),
            _ => format!("{}-{}", member(first), member(last)),
        });
        format!("[{}{}]", if negated { "^" } else { "" }, ranges.collect::<String>())
    }
}

/// A symbol as itself, or as an escape where it cannot be seen.
pub(super) fn spelled(symbol: u32, all: &Class) -> String {
    let is_unprintable = |c: char| {
        let is_unassigned = matches!(symbol, 0xd7ff..=0xf8ff | 0xfffe | 0xffff | 0xe0000..);
        c.is_control() || chars::is_padding(c) || is_unassigned
    };
    match char::from_u32(symbol) {
        Some(' ') => " ".to_owned(),
        Some('\n') => "\\n".to_owned(),
        Some('\t') => "\\t".to_owned(),
        Some('\r') => "\\r".to_owned(),
        Some(c) if !is_unprintable(c) && (c.is_ascii() || all.contains(0x100)) => c.to_string(),
        _ if symbol < 0x100 => format!("\\x{symbol:02x}"),
        _ => format!("\\u{{{symbol:x}}}"),
    }
}

index_type! {
    /// A class, in the [`Classes`] of one expression or automaton.
    ClassId
}

/// Classes, each kept once.
#[derive(Clone, Debug, Default)]
pub struct Classes(IndexSet<Class, FxBuildHasher>);

impl Classes {
    pub fn intern(&mut self, class: &Class) -> ClassId {
        ClassId::new(self.0.get_index_of(class).unwrap_or_else(|| self.0.insert_full(class.clone()).0))
    }

    pub fn get(&self, id: ClassId) -> &Class {
        &self.0[id.index()]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Class> + Clone {
        self.0.iter()
    }
}

/// The symbols that are words, such as `digit` or `coin`. They are numbered after the last character.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words {
    sorted: Vec<String>,
    lengths: Vec<usize>,
}

impl Words {
    /// Keeps those of `names` that are longer than one character.
    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut words: Vec<_> = names.into_iter().filter(|name| name.chars().nth(1).is_some()).collect();
        words.sort_unstable();
        words.dedup();
        let lengths = (2..=LONGEST_WORD).rev().filter(|&length| words.iter().any(|word| word.len() == length));
        Self { lengths: lengths.collect(), sorted: words.into_iter().map(str::to_owned).collect() }
    }

    /// The lengths in bytes of the words that need no blanks around them, longest first.
    pub(super) fn lengths(&self) -> &[usize] {
        &self.lengths
    }

    pub fn is_empty(&self) -> bool {
        self.sorted.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.sorted.iter().map(String::as_str)
    }

    /// The symbol that is spelled `name`: a word, or a single character.
    pub fn symbol(&self, name: &str) -> Option<u32> {
        let mut characters = name.chars();
        match (characters.next(), characters.next()) {
            (Some(c), None) => Some(c.into()),
            _ => {
                self.sorted.binary_search_by(|word| word.as_str().cmp(name)).ok().map(|index| FIRST_WORD + index as u32)
            }
        }
    }

    pub fn word(&self, symbol: u32) -> Option<&str> {
        self.sorted.get(symbol.checked_sub(FIRST_WORD)? as usize).map(String::as_str)
    }

    pub fn label(&self, class: &Class) -> String {
        class.only().and_then(|symbol| self.word(symbol)).map_or_else(|| class.label(), str::to_owned)
    }

    /// A string as it is typed: `ε` if it is empty, and with blanks between its symbols where some are words.
    pub fn spell(&self, symbols: &[u32]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        let character = |symbol| char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER).to_string();
        let spell = |&symbol: &u32| self.word(symbol).map_or_else(|| character(symbol), str::to_owned);
        symbols.iter().map(spell).collect::<Vec<_>>().join(if self.is_empty() { "" } else { " " })
    }
}
