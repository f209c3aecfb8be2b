//! The hash table after each operation, with the hash worked out.

use std::rc::Rc;

use super::chains::{Picture, picture};
use super::tables::{entries, name, names, scope_name};
use super::{Analysis, bucket_id, entry_id, scope_id};
use crate::backend::symbols::{Action, Effect, EntryId, Form, Operation, ScopeId, Table, byte_sum};
use crate::base::count;
use crate::labs::programs::{clipped_list, code};
use crate::report::{Frame, Id, Kind, Motion, Panel, Style, Text, View, Why, text};

/// How many bytes of a name are written out in its sum.
const TERMS: usize = 12;

pub struct OperationsView(pub Rc<Analysis>);

/// The name that a step hashes.
fn key_id(step: usize) -> Id {
    Kind::Token.id(step)
}

/// `hash(ab) = (97 + 98) mod 50 = 195 mod 50 = 45`
fn hash_text(table: &Table, name: &str, step: usize) -> Text {
    let terms = clipped_list(name.bytes().map(usize::from), TERMS);
    let (modulus, bucket) = (format!(" mod {} = ", table.size), table.bucket(name));
    let sum = if name.len() > 1 { text!["(", Text::join(terms, " + "), ")", &modulus] } else { Text::default() };
    text![
        "hash(",
        code(name).id(key_id(step)),
        ") = ",
        sum,
        byte_sum(name),
        modulus,
        Style::State.of(bucket).id(bucket_id(bucket))
    ]
}

fn entry_of(effect: Effect) -> Option<EntryId> {
    use Effect::*;
    match effect {
        Inserted { entry, .. } | Repeated(entry) | Found(entry) | Assigned(entry) | Deleted(entry) => Some(entry),
        Unknown | Entered(_) | Left(_) | NothingToLeave => None,
    }
}

fn sentence(table: &Table, step: usize, operation: &Operation, effect: Effect) -> Text {
    let bucket = table.bucket(&operation.name);
    let chain: Vec<_> = table.chained(step - 1).filter(|(_, entry)| entry.bucket == bucket).map(|(id, _)| id).collect();
    let place = |entry: EntryId| {
        let position = chain.iter().position(|&other| other == entry).unwrap_or(0) + 1;
        let link = if chain.len() > 1 { text![", link ", position, " of ", chain.len()] } else { Text::default() };
        text!["in bucket ", bucket, link, ", from the scope ", scope_name(table, table.entry(entry).scope)]
    };
    let asked = code(&operation.name);
    match effect {
        Effect::Inserted { entry, hides } => insertion(table, entry, hides, chain.last().copied()),
        Effect::Repeated(old) => {
            text![asked, " is already ", place(old), ". A scope holds a name once, so this is a redefinition."]
        }
        Effect::Found(entry) => {
            let found = table.entry(entry);
            let value = found.value(step).filter(|_| table.form == Form::Commands);
            let value = value.map(|value| text![" and the value ", code(value)]).unwrap_or_default();
            text!["Look up ", asked, ": it is ", place(entry), ", with the type ", code(&found.ty), value, "."]
        }
        Effect::Assigned(entry) => {
            let value = code(table.entry(entry).value(step).unwrap_or(""));
            text![asked, " is ", place(entry), ". Its value becomes ", value, "."]
        }
        Effect::Deleted(entry) => {
            text!["Delete ", asked, ", which is ", place(entry), ". It is unlinked from the chain."]
        }
        Effect::Unknown if chain.is_empty() => {
            text!["Bucket ", bucket, " is empty, so ", asked, " is an unknown name."]
        }
        Effect::Unknown => {
            text!["The chain of bucket ", bucket, " has no ", asked, " that is in scope, so the name is unknown."]
        }
        Effect::Entered(scope) => text![
            "Enter the scope ",
            scope_name(table, scope),
            ". Its offsets start at 0, and its names may hide outer ones."
        ],
        Effect::Left(scope) => scope_exit(table, scope, step),
        Effect::NothingToLeave => "Only the global scope is open, and it cannot be left.".into(),
    }
}

fn insertion(table: &Table, id: EntryId, hides: Option<EntryId>, tail: Option<EntryId>) -> Text {
    let entry = table.entry(id);
    let link = match tail {
        None => text![" in bucket ", entry.bucket, ", which was empty."],
        Some(tail) => {
            text![". Bucket ", entry.bucket, " is taken, so it joins the chain after ", name(table, tail), "."]
        }
    };
    let bytes =
        |width: u64| usize::try_from(width).map_or_else(|_| format!("{width} bytes"), |width| count(width, "byte"));
    let room = entry.width.map(|width| format!(" It takes {} at offset {}.", bytes(width), entry.offset));
    let hidden = hides
        .map(|old| text![" It hides the ", name(table, old), " of ", scope_name(table, table.entry(old).scope), "."]);
    text!["Insert ", name(table, id), link, room.unwrap_or_default(), hidden.unwrap_or_default()]
}

fn scope_exit(table: &Table, scope: ScopeId, step: usize) -> Text {
    let mut own = table.scope(scope).entries.clone();
    own.retain(|&entry| table.entry(entry).is_chained(step - 1));
    let effect = match table.form {
        _ if own.is_empty() => " It has no names.".into(),
        Form::Commands => text![" Its names leave their chains: ", names(table, &own, ", "), "."],
        Form::Program => {
            text![" Its names stay for later phases, but no lookup finds them now: ", names(table, &own, ", "), "."]
        }
    };
    text!["Leave the scope ", scope_name(table, scope), ".", effect]
}

/// The scopes that are open after `step` steps, from the outside in.
fn open_scopes(table: &Table, step: usize) -> Text {
    let is_open =
        |id: &ScopeId| table.scope(*id).opened <= step && table.scope(*id).closed.is_none_or(|end| end > step);
    let open: Vec<_> = (0..table.scopes.len()).map(ScopeId::new).filter(is_open).collect();
    let first = open.len().saturating_sub(TERMS);
    let names = open[first..].iter().map(|&id| scope_name(table, id));
    Text::join((first > 0).then(|| "…".into()).into_iter().chain(names), " › ")
}

/// The name turns into its hash, which picks a bucket, and the search follows that bucket's chain.
fn animated<'a>(frame: Frame<'a>, step: usize, bucket: usize, path: &[Id], effect: Effect) -> Frame<'a> {
    let (key, hash) = (key_id(step).within("hash"), bucket_id(bucket).within("hash"));
    let frame = frame.causes([key.id]).animate([key.to(hash)]).animate([hash.to(bucket_id(bucket).within("chains"))]);
    let arrival = match effect {
        Effect::Inserted { entry, .. } => Some(key.to(entry_id(entry).within("chains"))),
        _ => None,
    };
    let along = |link: &Id| Motion::Along(link.within("chains"));
    let Some((last, earlier)) = path.split_last() else { return frame };
    let frame = earlier.iter().fold(frame, |frame, link| frame.animate([along(link)]));
    frame.animate([along(last)].into_iter().chain(arrival))
}

impl View for OperationsView {
    /// One for each operation, and one for the finished table.
    fn steps(&self) -> usize {
        self.0.table.steps.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let table = &self.0.table;
        let current = step.checked_sub(1).and_then(|index| table.steps.get(index));
        let named =
            current.map(|(operation, _)| operation).filter(|it| !matches!(it.action, Action::Enter | Action::Exit));
        let (bucket, entry) =
            (named.map(|it| table.bucket(&it.name)), current.and_then(|(_, effect)| entry_of(*effect)));
        let frame = match current {
            Some((operation, effect)) => Frame::new(sentence(table, step, operation, *effect)).span(operation.span),
            None if step == 0 => Frame::new(text!["The table starts empty, with ", count(table.size, "bucket"), "."]),
            None => Frame::new(text!["The table after ", count(table.steps.len(), "operation"), "."])
                .hint("Click a name to see its hash."),
        };
        let scope = current
            .and_then(|(_, effect)| if let Effect::Entered(it) | Effect::Left(it) = effect { Some(*it) } else { None });
        let rule = || text!["hash(name) = (sum of its bytes) mod ", table.size];
        let Picture { title, graph, path } = picture(table, step, bucket, entry);
        let frame = match current.zip(bucket) {
            Some(((_, effect), bucket)) => animated(frame, step, bucket, &path, *effect),
            None => frame,
        };
        let listed: Vec<_> = table.chained(step).map(|(id, _)| id).collect();
        let row = entry.and_then(|entry| listed.binary_search(&entry).ok());
        let mut list = entries(table, listed, step);
        list.focus = row.map(|row| (row, 0));
        frame
            .highlight(bucket.map(bucket_id).into_iter().chain(entry.map(entry_id)).chain(scope.map(scope_id)))
            .row([
                Panel::new(
                    "hash",
                    "Hash",
                    named.map_or_else(rule, |operation| hash_text(table, &operation.name, step)),
                )
                .weight(3),
                Panel::new("open-scopes", "Open scopes", open_scopes(table, step)),
            ])
            .row([Panel::new("chains", title, graph), Panel::new("entries", "Entries", list)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        why(&self.0.table, id)
    }
}

/// An entry's hash and offset.
pub fn why(table: &Table, id: Id) -> Option<Why> {
    let entry = table.entries.get(id.at[0]).filter(|_| id.kind == Kind::Name)?;
    let earlier: Vec<_> =
        table.scope(entry.scope).entries.iter().copied().take_while(|it| it.index() < id.at[0]).collect();
    let offset = match (entry.width, &earlier[..]) {
        (None, _) => Text::default(),
        (_, []) => " It is the first in its scope, so its offset is 0.".into(),
        _ => text![format!(" Its offset, {}, is the total width of ", entry.offset), names(table, &earlier, ", "), "."],
    };
    let text = text![hash_text(table, &entry.name, entry.inserted), ".", offset];
    Some(Why { text, highlights: vec![id, bucket_id(entry.bucket)], step: Some(entry.inserted) })
}
