//! Names: a trie for longest match, and a source of new ones.

use rustc_hash::FxHashMap;

use crate::grammar::NameCounts;

pub struct Names<T> {
    /// Node 0 is the root.
    next: FxHashMap<(u32, char), u32>,
    values: Vec<Option<T>>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { next: FxHashMap::default(), values: vec![None] }
    }
}

impl<T: Copy> Names<T> {
    /// Adds a name, unless it is there already.
    pub fn insert(&mut self, name: &str, value: T) {
        let mut node = 0;
        for c in name.chars() {
            node = *self.next.entry((node, c)).or_insert_with(|| {
                self.values.push(None);
                self.values.len() as u32 - 1
            });
        }
        self.values[node as usize].get_or_insert(value);
    }

    /// Each name with which `text` begins, shortest first, as its length in characters and its value.
    pub fn prefixes(&self, text: impl IntoIterator<Item = char>) -> impl Iterator<Item = (usize, T)> {
        let nodes = text.into_iter().scan(0, |node, c| {
            *node = *self.next.get(&(*node, c))?;
            Some(*node)
        });
        nodes.enumerate().filter_map(|(index, node)| Some((index + 1, self.values[node as usize]?)))
    }
}

/// Makes names for new nonterminals.
pub struct Fresh {
    taken: NameCounts,
    /// For each stem: the last number that was given.
    numbers: FxHashMap<String, usize>,
}

impl Fresh {
    pub fn avoiding(taken: NameCounts) -> Self {
        Self { taken, numbers: FxHashMap::default() }
    }

    /// `A'`, `A''` or `A'''`, whichever is free; then `A4`, `A5` and so on, since more primes cannot be told apart.
    pub fn after(&mut self, name: &str) -> String {
        let stem = name.trim_end_matches('\'');
        let primed = (name.len() - stem.len() + 1..=3).map(|primes| format!("{stem}{}", "'".repeat(primes)));
        primed.into_iter().find(|name| self.taken.add(name)).unwrap_or_else(|| self.numbered(stem, 4))
    }

    /// `name` itself if it is free, or else the same with primes.
    pub fn like(&mut self, name: &str) -> String {
        if self.taken.add(name) { name.to_owned() } else { self.after(name) }
    }

    /// `stem` with the next free number from `first` on.
    pub fn numbered(&mut self, stem: &str, first: usize) -> String {
        let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let number = self.numbers.entry(stem.to_owned()).or_insert(first - 1);
        loop {
            *number += 1;
            let name = format!("{stem}{joint}{number}");
            if self.taken.add(&name) {
                return name;
            }
        }
    }
}

/// A symbol's name in ASCII letters, digits and underscores: `E_prime` for `E'`, and `less_equals` for `<=`.
pub fn identifier(name: &str) -> String {
    const MARKS: &str = "+-*/()[]{}<>=,;:.!?'\"&|^%#$@~\\";
    const WORDS: &str = "plus minus star slash lparen rparen lbracket rbracket lbrace rbrace less greater equals comma \
                         semicolon colon dot bang question prime quote and bar caret percent hash dollar at tilde backslash";
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let characters: Vec<char> = name.chars().collect();
    let words = characters.chunk_by(|&a, &b| is_plain(a) && is_plain(b)).filter_map(|run| match run[0] {
        c if is_plain(c) => Some(run.iter().collect()),
        ' ' | '-' if name.len() > 2 && name.starts_with(is_plain) => None,
        c => Some(
            MARKS.find(c).and_then(|at| WORDS.split(' ').nth(at)).map_or(format!("u{:04x}", c as u32), str::to_owned),
        ),
    });
    words.collect::<Vec<String>>().join("_")
}
