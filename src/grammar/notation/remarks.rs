//! The reader's notes and warnings. Each kind is given once, with one button that changes every place of that kind.

use std::ops::Range;

use crate::base::{Diagnostic, Offer, Source, count};

/// Bytes of the source as it was typed.
pub type Place = Range<usize>;

/// Text to put in a place.
pub type Edit = (Place, String);

pub struct Remarks<'a> {
    pub source: Source<'a>,
    list: Vec<Remark>,
}

pub struct Remark {
    kind: &'static str,
    diagnostic: Diagnostic,
    others: usize,
    /// Where it was last made.
    place: Place,
    fix: Option<(String, Vec<Edit>)>,
    option: Option<Offer>,
}

impl<'a> Remarks<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { source, list: Vec::new() }
    }

    /// A guess that is most likely right.
    pub fn note(&mut self, kind: &'static str, place: &Place, message: impl Into<String>) -> &mut Remark {
        self.add(kind, place, Diagnostic::note(message))
    }

    /// A reading that may well not be what was meant.
    pub fn warn(&mut self, kind: &'static str, place: &Place, message: impl Into<String>) -> &mut Remark {
        self.add(kind, place, Diagnostic::warning(message))
    }

    fn add(&mut self, kind: &'static str, place: &Place, diagnostic: Diagnostic) -> &mut Remark {
        if let Some(known) = self.list.iter().position(|remark| remark.kind == kind) {
            let remark = &mut self.list[known];
            (remark.others, remark.place) = (remark.others + 1, place.clone());
            return remark;
        }
        let diagnostic = diagnostic.at(self.source.span(place.clone()));
        self.list.push_mut(Remark { kind, diagnostic, others: 0, place: place.clone(), fix: None, option: None })
    }

    pub fn error(&self, place: &Place, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.source.span(place.clone()))
    }

    /// The text in `place`, cut short if it is long.
    pub fn quote(&self, place: &Place) -> String {
        let mut text = self.source.text.get(place.clone()).unwrap_or("").chars();
        let shown: String = text.by_ref().take(40).collect();
        format!("`{shown}{}`", if text.next().is_some() { "…" } else { "" })
    }

    /// A button that edits the source. Of two edits that overlap, the first is made.
    pub fn rewrite(&self, label: impl Into<String>, mut edits: Vec<Edit>) -> Offer {
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut text, mut done) = (String::new(), 0);
        for (place, replacement) in edits {
            if let Some(kept) = self.source.text.get(done..place.start) {
                text.extend([kept, &replacement]);
                done = place.end;
            }
        }
        text.push_str(self.source.text.get(done..).unwrap_or(""));
        Offer::here(label).set(self.source.field.name(), text)
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        let list = std::mem::take(&mut self.list);
        let finish = |Remark { mut diagnostic, others, fix, option, .. }| {
            if others > 0 {
                diagnostic.message += &format!(" Likewise in {}.", count(others, "other place"));
            }
            let fix = fix.map(|(label, edits)| self.rewrite(label, edits));
            fix.into_iter().chain(option).fold(diagnostic, Diagnostic::offer)
        };
        list.into_iter().map(finish).collect()
    }
}

impl Remark {
    /// Makes the remark's button write `text` in the place that the remark is about.
    pub fn fix(&mut self, label: impl Into<String>, text: impl Into<String>) -> &mut Self {
        self.fix_at(label, &self.place.clone(), text)
    }

    pub fn fix_at(&mut self, label: impl Into<String>, place: &Place, text: impl Into<String>) -> &mut Self {
        self.fix.get_or_insert_with(|| (label.into(), Vec::new())).1.push((place.clone(), text.into()));
        self
    }

    /// Adds a button that sets an option.
    pub fn option(&mut self, label: impl Into<String>, name: &str, value: &str) -> &mut Self {
        self.option.get_or_insert_with(|| Offer::here(label).set(name, value));
        self
    }
}

/// The empty place at an offset, for an edit that inserts.
pub fn at(offset: usize) -> Place {
    offset..offset
}
