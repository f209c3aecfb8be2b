//! The browser's storage. Each piece of work has a key of its own, so two tabs never write the same one unawares.

use dragonlab::internal::Work;
use leptos::prelude::window;
use web_sys::Storage;

const PREFIX: &str = "dragonlab.1.";
const UNAVAILABLE: &str = "The browser's storage is full or blocked, so this work is not being saved. You can go on: \
                           the address bar still holds it, and Share gives a link to keep.";

/// Stored as its time in milliseconds, a line end, and its link.
#[derive(Clone, PartialEq)]
pub struct Entry {
    /// The key, after the store's name.
    pub name: String,
    pub time: f64,
    pub link: String,
}

impl Entry {
    pub fn work(&self) -> Option<Work> {
        Work::open(&self.link).work
    }
}

/// The entries whose keys start alike: `saved.`, or `draft.LAB.`.
pub struct Store(String);

impl Store {
    pub fn named() -> Self {
        Self(format!("{PREFIX}saved."))
    }

    pub fn drafts(lab: &str) -> Self {
        Self(format!("{PREFIX}draft.{lab}."))
    }

    pub fn get(&self, name: &str) -> Option<Entry> {
        let value = storage()?.get_item(&self.key(name)).ok()??;
        let (time, link) = value.split_once('\n')?;
        Some(Entry { name: name.to_owned(), time: js_sys::parse_float(time), link: link.to_owned() })
    }

    /// Newest first.
    pub fn entries(&self) -> Vec<Entry> {
        let Some(storage) = storage() else { return Vec::new() };
        let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
        let mut entries: Vec<_> = keys.filter_map(|key| self.get(key.strip_prefix(&self.0)?)).collect();
        entries.sort_by(|a, b| b.time.total_cmp(&a.time));
        entries
    }

    pub fn put(&self, name: &str, link: &str) -> Result<(), &'static str> {
        let value = format!("{}\n{link}", js_sys::Date::now() as u64);
        storage().and_then(|storage| storage.set_item(&self.key(name), &value).ok()).ok_or(UNAVAILABLE)
    }

    pub fn remove(&self, name: &str) {
        let _ = storage().map(|storage| storage.remove_item(&self.key(name)));
    }

    fn key(&self, name: &str) -> String {
        format!("{}{name}", self.0)
    }
}

pub fn theme() -> Option<String> {
    storage()?.get_item(&format!("{PREFIX}theme")).ok()?
}

/// Where it cannot be kept, the theme lasts until the page closes.
pub fn keep_theme(theme: &str) {
    let _ = storage().map(|storage| storage.set_item(&format!("{PREFIX}theme"), theme));
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}
