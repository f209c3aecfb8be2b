//! Drafts and named work, kept in the browser. `docs/links.md` gives the formats.

mod draft;
mod menu;
mod store;

pub use draft::{Draft, newest_draft};
pub use menu::{SavedWork, import};
pub use store::{keep_theme, theme};
