//! The draft that this tab is typing into.
//!
//! A tab overwrites a draft only if it still holds what this tab last saw there. Edits to an example, to a link, or
//! to a draft that another tab has since changed start a new one, so none of these destroys earlier work.

use dragonlab::internal::{About, Work};

use super::store::{Entry, Store};

const DRAFTS_PER_LAB: usize = 30;

#[derive(Default)]
pub struct Draft {
    /// The stored draft's name, and the link that it held.
    stored: Option<(String, String)>,
    has_failed: bool,
}

impl Draft {
    /// The stored draft that holds exactly this work, or else one yet to be started.
    pub fn of(work: &Work) -> Self {
        let entries = Store::drafts(work.lab.id).entries();
        let link = if entries.is_empty() { String::new() } else { work.content().fragment() };
        let stored = entries.into_iter().find(|entry| entry.link == link).map(|entry| (entry.name, entry.link));
        Self { stored, has_failed: false }
    }

    pub fn keep(&mut self, work: &Work) -> Result<(), &'static str> {
        let store = Store::drafts(work.lab.id);
        let is_untouched = |(name, link): &(String, String)| store.get(name).is_some_and(|entry| entry.link == *link);
        let own = self.stored.clone().filter(is_untouched).map(|(name, _)| name);
        let is_new = own.is_none();
        if is_new && is_example(work) {
            return Ok(());
        }
        let name = own.unwrap_or_else(|| format!("{:x}", (js_sys::Math::random() * 1e15) as u64));
        let link = work.content().fragment();
        store.put(&name, &link)?;
        self.stored = Some((name, link));
        if is_new {
            store.entries().iter().skip(DRAFTS_PER_LAB).for_each(|oldest| store.remove(&oldest.name));
        }
        Ok(())
    }

    /// True the first time only, so that the notice does not come back on each keystroke.
    pub fn first_failure(&mut self) -> bool {
        !std::mem::replace(&mut self.has_failed, true)
    }
}

/// Whether at most an example's options were changed, which is not worth pushing an older draft out for.
fn is_example(work: &Work) -> bool {
    let typed = |work: &Work| {
        let texts = work.content();
        let texts = texts.parameters().filter(|(name, _)| work.lab.option(name).is_none());
        texts.map(|(name, text)| (name.to_owned(), text.to_owned())).collect::<Vec<_>>()
    };
    let own = typed(work);
    work.lab.examples.iter().any(|example| typed(&Work::example(work.lab, example)) == own)
}

/// The newest draft of the lab itself, as against one of its exercises.
pub fn newest_draft(lab: &About) -> Option<Work> {
    Store::drafts(lab.id).entries().iter().filter_map(Entry::work).find(|work| !work.is_on("practice"))
}
