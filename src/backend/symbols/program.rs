//! The operations that the C compiler makes on its symbol table as it reads a program.

use rustc_hash::FxHashSet;

use super::{Action, OPERATIONS, Operation};
use crate::base::{Diagnostic, Field, Recorder, Severity, Source};
use crate::c::{self, NameEvent};

pub fn read(source: Source, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<Operation>, Diagnostic> {
    let (mut names, mut found) = (Recorder::up_to(OPERATIONS.max), Vec::new());
    let result = c::check_names(source, &mut found, &mut names);
    if names.is_cut_short() {
        return Err(OPERATIONS.refusal());
    }
    let mut operations = Vec::new();
    names.into_events().into_iter().for_each(|event| add(event, source, &mut operations));
    operations.retain(|operation| operation.span.field != Field::Generated);
    // The table reports unknown and repeated names itself.
    let places: FxHashSet<_> = operations.iter().map(|operation| Some(operation.span)).collect();
    diagnostics.extend(found.into_iter().filter(|it| it.severity != Severity::Error || !places.contains(&it.span)));
    match result {
        Err(error) if operations.is_empty() => return Err(error),
        _ => diagnostics.extend(result.err()),
    }
    Ok(operations)
}

fn add(event: NameEvent, source: Source, operations: &mut Vec<Operation>) {
    let (action, name, span) = match event {
        NameEvent::Enter(name, span) => (Action::Enter, name, span),
        NameEvent::Exit(span) => (Action::Exit, None, span),
        NameEvent::Declare { name, ty, width } => {
            (Action::Insert { ty, width, value: None }, Some(name.text), name.span)
        }
        NameEvent::Use(name) => (Action::Lookup, Some(name.text), name.span),
        NameEvent::Initialize { name, value, ty, width } => {
            let is_insertion =
                |it: &&mut Operation| matches!(it.action, Action::Insert { .. }) && *it.name == *name.text;
            if let Some(insertion) = operations.iter_mut().rev().find(is_insertion) {
                insertion.action = Action::Insert { ty, width, value: Some(value_text(source.slice(value))) };
            }
            return;
        }
    };
    operations.push(Operation { action, name: name.as_deref().unwrap_or("").to_owned(), span });
}

/// An initialiser on one line. A string or a character loses its quotes, as it does in a command.
fn value_text(written: &str) -> String {
    let lines: Vec<_> = Source::new(written).lines().map(|(_, line)| line.trim()).collect();
    match &c::lex(Source::new(written))[..] {
        [only] if only.text.starts_with(['"', '\'']) => only.text.get(1..only.text.len() - 1).unwrap_or("").to_owned(),
        _ => lines.join(" "),
    }
}
