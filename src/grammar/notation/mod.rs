//! Reads a grammar as people write it, and writes one that reads back the same.
//!
//! A Yacc or JFLAP file goes to its own reader. Any other text goes through these passes, in `plain`:
//!
//! 1. `glyphs` and `latex` take out markup and look-alikes; `scan` and `angles` make tokens.
//! 2. `layout` makes rules of lines, with `heads`, `header`, `surroundings` and `run_on`.
//! 3. `arrows`, `endings`, `bars` and `epsilon` decide what is punctuation, by looking at the whole grammar.
//! 4. `symbols` cuts alternatives into symbols, and `ebnf` expands them.
//! 5. `lints` looks for signs of a misreading.
//!
//! No pass guesses in silence: it adds to the `remarks`, with a button for the other reading.

mod angles;
mod arrows;
mod bars;
mod ebnf;
mod endings;
mod epsilon;
mod formats;
mod glyphs;
mod header;
mod heads;
mod input;
mod latex;
mod layout;
mod lints;
mod names;
mod plain;
mod remarks;
mod run_on;
mod scan;
mod surroundings;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;
mod write;

pub use input::{Input, Lexicon};
pub use names::{Fresh, identifier};
use remarks::Remarks;
pub use write::write;

use super::model::{Builder, Grammar, RuleId};
use super::yacc;
use crate::base::chars::Policy;
use crate::base::{Diagnostic, Limit, Offer, Source, Span, jflap};

const SYMBOLS: Limit = Limit { max: 400_000, unit: "symbols and bars in a grammar's text", help: "Try a part of it." };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `E->TE'`: a symbol is one character, unless it is a known name.
    Compact,
    /// `stmt -> if expr then stmt`: words stay whole.
    Spaced,
    Yacc,
    Ebnf,
    Jflap,
}

/// What the user has settled. The rest is worked out from the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings<'a> {
    pub notation: Option<Notation>,
    /// How ε is spelled; `none` if only as itself.
    pub epsilon: Option<&'a str>,
    pub start: Option<&'a str>,
}

/// Reads a grammar. Each note and warning is added to `remarks`.
pub fn read(
    source: Source,
    settings: Settings,
    remarks: &mut Vec<Diagnostic>,
) -> Result<(Grammar, Notation), Diagnostic> {
    let (builder, notation) = if jflap::is_jflap(source.text) {
        (formats::read_jflap(source, remarks)?, Notation::Jflap)
    } else if settings.notation.map_or_else(|| formats::is_yacc(source), |chosen| chosen == Notation::Yacc) {
        (yacc::read_grammar(source, remarks)?, Notation::Yacc)
    } else {
        let mut gathered = Remarks::new(source);
        let read = plain::read(settings, &mut gathered)?;
        remarks.extend(gathered.finish());
        read
    };
    if settings.epsilon.is_some() && matches!(notation, Notation::Yacc | Notation::Jflap) {
        let warning = Diagnostic::warning(
            "The option `epsilon` has no effect on a Yacc or JFLAP file. Leave the alternative empty.",
        );
        remarks.push(warning.offer(Offer::here("Clear the option").set("epsilon", "")));
    }
    let grammar = finish(builder, settings.start)?;
    if grammar.came_augmented() {
        let message = format!("`{}` is taken as rule 0, the augmented rule.", grammar.production(RuleId::AUGMENTED));
        remarks.push(Diagnostic::note(message).at(grammar.rule(RuleId::AUGMENTED).span));
    }
    Ok((grammar, notation))
}

fn finish(mut builder: Builder, start: Option<&str>) -> Result<Grammar, Diagnostic> {
    let Some(typed) = start else { return builder.finish() };
    let name = Policy::Grammar.normalize(typed);
    let name = name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(&name);
    let draft = builder.nonterminal(name, Span::GENERATED);
    builder.start(draft);
    let grammar = builder.finish()?;
    if !grammar.rules_of(grammar.start()).is_empty() {
        return Ok(grammar);
    }
    let heads = grammar.nonterminals().filter(|&it| it != grammar.start()).take(12);
    let known: Vec<_> = heads.map(|it| format!("`{}`", grammar.name(it))).collect();
    let message =
        format!("The start symbol `{typed}` has no rules. Choose one that has, such as {}.", known.join(", "));
    Err(Diagnostic::error(message).offer(Offer::here("Start at the first rule").set("start", "")))
}
