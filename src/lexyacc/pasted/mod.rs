//! What a program brings along when it is copied out of a lab manual: a title, typeset characters, and what follows it.

mod surroundings;
mod typeset;

pub use surroundings::{explain_trailer, skip_title};
pub use typeset::report_typeset;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Lex,
    Yacc,
}
