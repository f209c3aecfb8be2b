//! A change to the current work that the page offers as a button.

use serde::{Deserialize, Serialize};

use super::{Source, Span};

/// Where an offer leads.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Destination {
    /// The same lab, with everything else kept.
    Here,
    /// Another lab, taking along every field and option that it knows too.
    Carry(String),
    /// Another lab, with only what the offer sets.
    Fresh(String),
}

/// A button's label, and the link parameters that it sets: fields, options, `view` and `step`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Offer {
    pub label: String,
    pub destination: Destination,
    pub changes: Vec<(String, String)>,
}

impl Offer {
    pub fn here(label: impl Into<String>) -> Self {
        Self { label: label.into(), destination: Destination::Here, changes: Vec::new() }
    }

    pub fn carry(label: impl Into<String>, lab: &str) -> Self {
        Self { destination: Destination::Carry(lab.to_owned()), ..Self::here(label) }
    }

    pub fn fresh(label: impl Into<String>, lab: &str) -> Self {
        Self { destination: Destination::Fresh(lab.to_owned()), ..Self::here(label) }
    }

    /// A button that writes `text` in place of `span`.
    pub(crate) fn replacing(label: impl Into<String>, source: Source, span: Span, text: &str) -> Self {
        let (before, after) = (source.text.get(..span.range().start), source.text.get(span.range().end..));
        Self::here(label).set(source.field.name(), [before.unwrap_or(""), text, after.unwrap_or("")].concat())
    }

    /// Sets one parameter. An empty value removes it, so an option returns to its default.
    pub fn set(mut self, name: &str, value: impl ToString) -> Self {
        self.changes.push((name.to_owned(), value.to_string()));
        self
    }
}
