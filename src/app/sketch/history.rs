//! The texts that undo and redo go back and forth between. They outlast a visit to another tab.

use std::cell::RefCell;

const MAX_STEPS: usize = 200;

#[derive(Default)]
pub struct History {
    past: Vec<String>,
    present: Option<String>,
    future: Vec<String>,
    /// The last change was typed, so more typing is a part of it.
    is_typing: bool,
}

thread_local! {
    static HISTORY: RefCell<History> = RefCell::default();
}

pub fn with<T>(act: impl FnOnce(&mut History) -> T) -> T {
    HISTORY.with_borrow_mut(act)
}

impl History {
    pub fn is_at(&self, text: &str) -> bool {
        self.present.as_deref() == Some(text)
    }

    /// Takes note of the text as it is now.
    pub fn record(&mut self, text: &str, is_typed: bool) {
        if self.is_at(text) {
            return;
        }
        let continues = is_typed && self.is_typing;
        self.past.extend(self.present.replace(text.to_owned()).filter(|_| !continues));
        self.past.drain(..self.past.len().saturating_sub(MAX_STEPS));
        self.future.clear();
        self.is_typing = is_typed;
    }

    /// Gives the text one step back, or one step forward.
    pub fn step_history(&mut self, back: bool) -> Option<String> {
        let (from, to) = if back { (&mut self.past, &mut self.future) } else { (&mut self.future, &mut self.past) };
        let text = from.pop()?;
        to.extend(self.present.replace(text.clone()));
        self.is_typing = false;
        Some(text)
    }

    pub fn can_undo_redo(&self) -> (bool, bool) {
        (!self.past.is_empty(), !self.future.is_empty())
    }
}
