//! What a document puts in and under a table: its header again on each page, a caption, a key, a page number.

use super::find::CORNER_WORDS;
use crate::base::prose;
use crate::regular::automaton::tokens::Token;

/// A caption has no more lines than this, and a header is among as many first lines.
const MAX_LINES: usize = 8;

/// The lines without a repeated header and without the caption below, and that caption.
pub(in crate::regular::automaton) fn without_surroundings<'t>(lines: &[&'t [Token]]) -> [Vec<&'t [Token]>; 2] {
    let caption = (0..lines.len()).rev().take(MAX_LINES).take_while(|&at| is_caption(lines[at], &lines[..at])).count();
    let (lines, caption) = lines.split_at(lines.len() - caption);
    let is_repeated = |at: usize| {
        let is_same = |other: &&[Token]| other.iter().map(|it| &it.text).eq(lines[at].iter().map(|it| &it.text));
        let has_corner = lines[at].iter().take(3).any(|token| token.is_word(CORNER_WORDS));
        has_corner && lines[..at.min(MAX_LINES)].iter().any(is_same)
    };
    [(0..lines.len()).filter(|&at| !is_repeated(at)).map(|at| lines[at]).collect(), caption.to_vec()]
}

/// It begins as captions do, with a word that no row leads to; or it is prose, with three words that are new.
fn is_caption(line: &[Token], above: &[&[Token]]) -> bool {
    let Some(first) = line.iter().find(|token| token.is_name()) else { return false };
    let is_new = |word: &Token| !above.iter().copied().flatten().any(|other| other.text == word.text);
    let others = line.iter().filter(|word| word.is_long_word() && word.text != first.text).take(8);
    let has_cells = line.iter().any(|token| token.tabs > 0 || token.is('|'));
    let is_target = || above.iter().any(|line| line[1..].iter().any(|other| other.text == first.text));
    match first.is_in(prose::CAPTION) {
        true => first.text.starts_with(char::is_uppercase) && !is_target(),
        false => !has_cells && others.filter(|word| is_new(word)).count() > 1 && is_new(first),
    }
}
