//! Buttons that edit a program.

use crate::base::{Offer, Source, Span};

/// A button that adds `function` to the end of a file, after a second `%%` if it has no `epilogue` yet.
pub fn add_function(label: &str, source: Source, epilogue: Option<Span>, function: &str) -> Offer {
    let divider = if epilogue.is_some() { "\n" } else { "%%\n" };
    Offer::here(label).set(source.field.name(), format!("{}\n{divider}{function}\n", source.text.trim_end()))
}
