//! The hash table. It keeps when each entry came and went, so that it can be shown as it was after any step.

use rustc_hash::FxHashMap;

use super::{Action, Form, Operation, types};
use crate::base::{Diagnostic, index_type};

index_type!(EntryId);
index_type!(ScopeId);

/// The hash of a name is this, modulo the number of buckets.
pub fn byte_sum(name: &str) -> usize {
    name.bytes().fold(0, |sum, byte| sum.wrapping_add(byte.into()))
}

/// Steps count from 1.
#[derive(Debug)]
pub struct Entry {
    pub name: String,
    pub ty: String,
    pub width: Option<u64>,
    /// From the start of its scope's storage, with no padding.
    pub offset: u64,
    pub scope: ScopeId,
    pub bucket: usize,
    pub inserted: usize,
    /// The step at which it left its chain.
    pub removed: Option<usize>,
    /// Each value, with the step that gave it.
    values: Vec<(usize, String)>,
}

impl Entry {
    pub fn is_chained(&self, step: usize) -> bool {
        self.inserted <= step && self.removed.is_none_or(|removed| removed > step)
    }

    pub fn value(&self, step: usize) -> Option<&str> {
        self.values[..self.values.partition_point(|&(given, _)| given <= step)].last().map(|(_, value)| &**value)
    }
}

#[derive(Debug, Default)]
pub struct Scope {
    pub name: String,
    pub parent: Option<ScopeId>,
    pub entries: Vec<EntryId>,
    /// The bytes that its entries take.
    pub width: u64,
    pub opened: usize,
    pub closed: Option<usize>,
}

/// What came of one operation.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Inserted {
        entry: EntryId,
        hides: Option<EntryId>,
    },
    /// The name is in this scope already.
    Repeated(EntryId),
    Found(EntryId),
    Assigned(EntryId),
    Deleted(EntryId),
    Unknown,
    Entered(ScopeId),
    Left(ScopeId),
    /// An `exit` in the global scope.
    NothingToLeave,
}

pub struct Table {
    pub size: usize,
    pub form: Form,
    /// In order of insertion, which is their order in each chain.
    pub entries: Vec<Entry>,
    pub scopes: Vec<Scope>,
    pub steps: Vec<(Operation, Effect)>,
    current: ScopeId,
    /// How many scopes have had no name of their own.
    blocks: usize,
    /// For each name, the entries in open scopes, the innermost last: what a walk along its chain would find.
    visible: FxHashMap<String, Vec<EntryId>>,
}

impl Table {
    pub(super) fn after(
        operations: Vec<Operation>,
        size: usize,
        form: Form,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Table {
        let global = Scope { name: "global".to_owned(), ..Scope::default() };
        let (entries, steps, current, blocks, visible) = Default::default();
        let mut table =
            Table { size: size.max(1), form, entries, scopes: vec![global], steps, current, blocks, visible };
        for operation in operations {
            let effect = table.apply(&operation);
            diagnostics
                .extend(table.remark(&operation, effect).map(|remark| Diagnostic::warning(remark).at(operation.span)));
            table.steps.push((operation, effect));
        }
        table
    }

    pub fn entry(&self, id: EntryId) -> &Entry {
        &self.entries[id.index()]
    }

    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.index()]
    }

    pub fn bucket(&self, name: &str) -> usize {
        byte_sum(name) % self.size
    }

    /// The entries that are in the chains after `step` steps, oldest first.
    pub fn chained(&self, step: usize) -> impl Iterator<Item = (EntryId, &Entry)> {
        let entries = self.entries.iter().enumerate().map(|(index, entry)| (EntryId::new(index), entry));
        entries.filter(move |(_, entry)| entry.is_chained(step))
    }

    /// Whether a lookup can still find the entry.
    pub fn is_in_scope(&self, entry: &Entry, step: usize) -> bool {
        entry.is_chained(step) && self.scope(entry.scope).closed.is_none_or(|closed| closed > step)
    }

    fn apply(&mut self, Operation { action, name, .. }: &Operation) -> Effect {
        let step = self.steps.len() + 1;
        match (action, self.visible.get(name).and_then(|entries| entries.last().copied())) {
            (Action::Enter, _) => self.enter(name, step),
            (Action::Exit, _) => self.exit(step),
            (Action::Insert { .. }, Some(old)) if self.entry(old).scope == self.current => Effect::Repeated(old),
            (Action::Insert { ty, width, value }, hides) => {
                let entry = self.insert(name, ty, *width, step);
                self.entries[entry.index()].values.extend(value.clone().map(|value| (step, value)));
                Effect::Inserted { entry, hides }
            }
            (_, None) => Effect::Unknown,
            (Action::Lookup, Some(entry)) => Effect::Found(entry),
            (Action::Assign(value), Some(entry)) => {
                self.entries[entry.index()].values.push((step, value.clone()));
                Effect::Assigned(entry)
            }
            (Action::Delete, Some(entry)) => {
                self.hide(entry, Some(step));
                Effect::Deleted(entry)
            }
        }
    }

    fn insert(&mut self, name: &str, ty: &str, width: Option<u64>, step: usize) -> EntryId {
        let (id, bucket) = (EntryId::new(self.entries.len()), self.bucket(name));
        let scope = &mut self.scopes[self.current.index()];
        let offset = scope.width;
        scope.width = offset.saturating_add(width.unwrap_or(0));
        scope.entries.push(id);
        self.visible.entry(name.to_owned()).or_default().push(id);
        let (name, ty, scope) = (name.to_owned(), ty.to_owned(), self.current);
        self.entries.push(Entry {
            name,
            ty,
            width,
            offset,
            scope,
            bucket,
            inserted: step,
            removed: None,
            values: Vec::new(),
        });
        id
    }

    /// Takes the innermost entry of its name out of sight, and if a step is given, out of its chain.
    fn hide(&mut self, id: EntryId, removed: Option<usize>) {
        let entry = &mut self.entries[id.index()];
        if entry.removed.is_none() {
            entry.removed = removed;
            self.visible.get_mut(&entry.name).and_then(Vec::pop);
        }
    }

    fn enter(&mut self, name: &str, step: usize) -> Effect {
        let id = ScopeId::new(self.scopes.len());
        self.blocks += usize::from(name.is_empty());
        let name = if name.is_empty() { format!("block {}", self.blocks) } else { name.to_owned() };
        self.scopes.push(Scope { name, parent: Some(self.current), opened: step, ..Scope::default() });
        self.current = id;
        Effect::Entered(id)
    }

    fn exit(&mut self, step: usize) -> Effect {
        let left = self.current;
        let Some(parent) = self.scope(left).parent else { return Effect::NothingToLeave };
        for entry in self.scope(left).entries.clone() {
            self.hide(entry, (self.form == Form::Commands).then_some(step));
        }
        (self.scopes[left.index()].closed, self.current) = (Some(step), parent);
        Effect::Left(left)
    }

    fn remark(&self, Operation { action, name, .. }: &Operation, effect: Effect) -> Option<String> {
        let help = if self.form == Form::Commands { "insert it first" } else { "declare it above" };
        match (effect, action) {
            (Effect::Unknown, _) => {
                Some(format!("`{name}` is not declared in any open scope. Check its spelling, or {help}."))
            }
            (Effect::Repeated(_), _) => Some(format!(
                "`{name}` is already defined in this scope, and its first entry stays. Rename one of them."
            )),
            (Effect::NothingToLeave, _) => {
                Some("No scope is open to be left. Add an `enter` above, or remove this.".into())
            }
            (
                Effect::Inserted { entry, .. } | Effect::Assigned(entry),
                Action::Insert { value: Some(value), .. } | Action::Assign(value),
            ) if self.form == Form::Commands => {
                let ty = &self.entry(entry).ty;
                let holds = types::expected_value(ty, value)?;
                Some(format!(
                    "`{name}` has the type `{ty}`, which holds {holds}, but is given `{value}`. Change one of them."
                ))
            }
            _ => None,
        }
    }
}
