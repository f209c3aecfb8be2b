//! What every other module stands on: the request, places in its text, diagnostics and limits.

pub mod chars;
mod decode;
mod diagnostic;
mod index;
pub mod jflap;
mod limit;
mod offer;
mod recorder;
mod request;
mod sort;
mod span;

pub use decode::{Decoded, decode, guessed_encoding};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use index::index_type;
pub use limit::{Limit, count, thousands};
pub use offer::{Destination, Offer};
pub use recorder::Recorder;
pub use request::Request;
pub use sort::{sort_by, sort_short};
pub use span::{Field, Source, Span};
