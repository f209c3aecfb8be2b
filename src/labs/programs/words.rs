//! Words and buttons that several of these labs use.

use crate::base::Offer;
use crate::report::{Style, Text};

/// The most characters of a token that are shown.
const MAX_SHOWN: usize = 60;

/// The first `max` characters, with `…` for any more.
pub fn clipped(mut characters: impl Iterator<Item = char>, max: usize) -> String {
    let mut shown: String = characters.by_ref().take(max).collect();
    shown.extend(characters.next().map(|_| '…'));
    shown
}

/// The same for source code, with one blank in place of each run of blanks and line ends.
pub fn clipped_code(code: &str, max: usize) -> String {
    clipped(code.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1), max)
}

/// The first `max` items, with `…` for any more.
pub fn clipped_list(items: impl IntoIterator<Item = impl Into<Text>>, max: usize) -> Vec<Text> {
    let mut items = items.into_iter();
    let mut shown: Vec<Text> = items.by_ref().take(max).map(Into::into).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown
}

/// The user's text on one line, cut short if it is long.
pub fn code(text: &str) -> Text {
    Style::Code.of(clipped(text.chars().map(|c| if c.is_control() { ' ' } else { c }), MAX_SHOWN))
}

/// Adds `samples`, such as `a=2`, to what the option `given` holds.
pub fn give_samples(given: &str, mut samples: Vec<String>) -> Offer {
    let earlier = given.trim().trim_end_matches([',', ';']);
    if !earlier.is_empty() {
        samples.insert(0, earlier.to_owned());
    }
    Offer::here("Give sample values").set("given", samples.join(", "))
}
