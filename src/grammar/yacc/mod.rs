//! Reads whole Yacc and Bison files, for the grammar labs and for running as programs.

pub mod code;
mod declarations;
mod file;
mod lower;
mod reader;
mod references;
mod rules;
#[cfg(test)]
mod tests;
mod tokens;

pub use file::{Argument, Class, Directive, EntryId, File, Production, Reference, Spelling};
use reader::Reader;

use super::model::Builder;
use crate::base::{Diagnostic, Source};

/// How much of what Bison refuses is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    /// Only the grammar matters, so tokens need no declaration and the first `%%` may be missing.
    Grammar,
    Program,
}

/// The grammar in a Yacc file, ready to be finished. A name without rules is a terminal, declared or not.
pub fn read_grammar(source: Source, diagnostics: &mut Vec<Diagnostic>) -> Result<Builder, Diagnostic> {
    Ok(read(source, Mode::Grammar, diagnostics)?.lower(|_| true).0)
}

/// A Yacc file that is to be run.
pub fn read_program(source: Source, diagnostics: &mut Vec<Diagnostic>) -> Result<File, Diagnostic> {
    read(source, Mode::Program, diagnostics)
}

fn read(source: Source, mode: Mode, diagnostics: &mut Vec<Diagnostic>) -> Result<File, Diagnostic> {
    let (tokens, epilogue) = tokens::split(source)?;
    let mut reader = Reader::new(source, mode, tokens, diagnostics);
    reader.declarations()?;
    reader.rules()?;
    reader.resolve_undeclared()?;
    reader.resolve_start()?;
    Ok(File { epilogue, ..reader.file })
}

impl Reader<'_, '_> {
    /// Deals with the names that stand in a rule, yet are neither tokens nor have rules.
    fn resolve_undeclared(&mut self) -> Result<(), Diagnostic> {
        const MAX_LISTED: usize = 8;
        let mut undeclared = Vec::new();
        for &(id, span) in self.file.productions.iter().flat_map(|production| &production.right) {
            let entry = &mut self.file.entries[id.index()];
            if entry.class == Class::Unknown {
                entry.class = Class::Token;
                undeclared.push((format!("`{}`", entry.name), span));
            }
        }
        let Some((first, span)) = undeclared.first() else { return Ok(()) };
        if self.mode == Mode::Program {
            let message = format!(
                "{first} has no rules and is not declared as a token. Check its spelling, give it a rule, or add `%token {}`.",
                first.trim_matches('`')
            );
            return Err(Diagnostic::error(message).at(*span));
        }
        let names: Vec<_> = undeclared.iter().take(MAX_LISTED).map(|(name, _)| name.as_str()).collect();
        let more = if undeclared.len() > MAX_LISTED { " and more" } else { "" };
        let message = format!("Read as terminals, having no rules and no `%token`: {}{more}.", names.join(", "));
        self.diagnostics.push(Diagnostic::note(message).at(*span));
        Ok(())
    }

    fn resolve_start(&mut self) -> Result<(), Diagnostic> {
        let (start, span) = self.start.unwrap_or_default();
        self.file.start = start;
        let entry = self.file.entry(start);
        if entry.class == Class::Nonterminal {
            return Ok(());
        }
        let message = format!("The start symbol `{}` has no rules. Name a nonterminal after `%start`.", entry.name);
        Err(Diagnostic::error(message).at(span))
    }
}
