//! A title above code, such as `Example 3` or `=== Three-address code ===`.

use std::ops::Range;

use crate::base::{Diagnostic, Source, chars};

/// Words that name a text. A line without one is less surely a title.
const NAMING: &str = "code convert example exercise experiment expression infix input postfix prefix problem program \
    quadruple quadruples question statements table tac";
const ORNAMENTS: [char; 4] = ['=', '-', '*', '_'];
const CODE_MARKS: [char; 12] = [';', '=', '{', '}', '[', ']', '<', '>', '+', '*', '/', '"'];
const LONGEST: usize = 200;

/// A first line that reads as prose. Whether it is a title depends on whether the text can be read with it.
pub struct Title {
    /// The text with blanks in its place, so that every other byte keeps its offset.
    pub rest: String,
    /// Tells the user that it is skipped.
    pub remark: Diagnostic,
    /// A word alone does nothing, but may well be read as part of what follows.
    pub is_one_word: bool,
    end: usize,
}

impl Title {
    /// `is_keyword` knows the words, in lower case, that a line of code starts with.
    pub fn of(source: Source, is_keyword: fn(&str) -> bool) -> Option<Title> {
        let mut lines = source.lines().filter(|(_, line)| !line.chars().all(is_unseen));
        let (start, line) = lines.find(|(_, line)| !is_rule(&plain(line))).filter(|(_, line)| line.len() <= LONGEST)?;
        let (end, _) = lines.find(|(_, line)| !is_rule(&plain(line)))?;
        let whole = plain(line);
        let is_framed = whole.starts_with(ORNAMENTS) && whole.ends_with(ORNAMENTS);
        let text = if is_framed { whole.trim_matches(ORNAMENTS).trim() } else { &whole };
        let lower = text.to_lowercase();
        let words: Vec<_> =
            lower.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|it| !it.is_empty()).collect();
        let is_named = words.iter().any(|word| NAMING.split(' ').any(|naming| naming == *word));
        // A title may quote code after a few words: `Code for a = b * c`.
        let prose =
            text.find(CODE_MARKS).map(|mark| text[..mark].split_whitespace().filter(|it| !it.ends_with(':')).count());
        let is_prose = text.starts_with(|c: char| c.is_uppercase() || is_named && c.is_alphabetic())
            && prose.is_none_or(|words| is_named && words >= 3);
        let after_label = lower.split_once(':').filter(|(label, _)| !label.contains(' ')).and(words.get(1));
        let is_code = words.contains(&"goto") || words.first().into_iter().chain(after_label).any(|it| is_keyword(it));
        // The heading of a table of quadruples is for its reader to check.
        let is_heading = words.len() > 3 && words.iter().any(|word| matches!(*word, "result" | "res"));
        if !is_prose || is_code || is_heading {
            return None;
        }
        let message = format!("`{}` is taken as a title, and skipped.", line.trim_matches(is_unseen));
        let remark = if is_named { Diagnostic::note(message) } else { Diagnostic::warning(message) };
        Some(Title {
            rest: " ".repeat(end) + &source.text[end..],
            remark: remark.at(source.span(seen(start, line))),
            is_one_word: text.len() > 2 && text.chars().all(|c| c.is_alphabetic() || c == '-'),
            end,
        })
    }

    /// Whether `error` lies in the title.
    pub fn covers(&self, error: &Diagnostic) -> bool {
        error.span.is_some_and(|span| span.range().start < self.end)
    }
}

fn is_unseen(c: char) -> bool {
    c.is_whitespace() || chars::is_invisible(c)
}

/// The part of a line that can be seen.
fn seen(start: usize, line: &str) -> Range<usize> {
    start + line.len() - line.trim_start_matches(is_unseen).len()..start + line.trim_end_matches(is_unseen).len()
}

fn plain(line: &str) -> String {
    let visible = line.trim_matches(is_unseen).chars().filter(|&c| !chars::is_invisible(c));
    visible.map(|c| chars::ascii_look_alike(c).unwrap_or(if c.is_whitespace() { ' ' } else { c })).collect()
}

/// A line such as `======`, over or under a title.
fn is_rule(line: &str) -> bool {
    line.len() > 2 && line.chars().all(|c| ORNAMENTS.contains(&c))
}
