//! The file of saved answers: a line that names the format, and the link with the answers in it.

use crate::link::{Opened, Work};

const HEADING: &str = "Dragonlab answers, format ";
const FORMAT: &str = "1";

pub fn write_answers(work: &Work) -> String {
    format!("{HEADING}{FORMAT}\n{}\n", work.content().fragment())
}

pub fn is_answers(text: &str) -> bool {
    text.trim_start().starts_with(HEADING)
}

/// The error is a sentence for the user.
pub fn read_answers(text: &str) -> Result<Work, String> {
    let rest = text.trim_start().strip_prefix(HEADING).ok_or("This is not a file of Dragonlab answers.")?;
    let (format, link) = rest.split_once(['\n', '\r']).unwrap_or((rest, ""));
    if format.trim() != FORMAT {
        let format: String = format.trim().chars().take(20).collect();
        return Err(format!("These answers are in format `{format}`, and this version reads format {FORMAT}."));
    }
    // Mail programs break long lines, and a link has no blanks of its own.
    read_link(&link.split_whitespace().collect::<String>())
}

/// Reads a link that must be whole, since marks depend on it.
pub fn read_link(link: &str) -> Result<Work, String> {
    match Work::open(link.trim()) {
        Opened { problems, .. } if !problems.is_empty() => Err(format!("The link is damaged. {}", problems.join(" "))),
        Opened { work, .. } => work.ok_or_else(|| "The link names no lab.".to_owned()),
    }
}
