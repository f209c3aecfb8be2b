//! The entries as a table, the chains as a list, and the scopes as a tree.

use std::rc::Rc;

use super::{Analysis, bucket_id, chains, entry_id, operations, scope_id};
use crate::backend::symbols::{EntryId, Form, ScopeId, Table};
use crate::base::count;
use crate::labs::programs::code;
use crate::report::{self, Cell, Column, Frame, Id, Panel, Row, Style, Text, Tree, TreeNode, View, Why, text};

/// How many names of a chain or a scope are listed.
const LISTED: usize = 12;

pub fn name(table: &Table, entry: EntryId) -> Text {
    code(&table.entry(entry).name).id(entry_id(entry))
}

pub fn scope_name(table: &Table, scope: ScopeId) -> Text {
    code(&table.scope(scope).name).styled(Style::Nonterminal).id(scope_id(scope))
}

pub fn names(table: &Table, entries: &[EntryId], separator: &str) -> Text {
    let more = entries.get(LISTED..).filter(|rest| !rest.is_empty()).map(|rest| text![rest.len(), " more"]);
    Text::join(entries.iter().take(LISTED).map(|&entry| name(table, entry)).chain(more), separator)
}

/// These entries, as they are after `step` steps.
pub fn entries(table: &Table, listed: Vec<EntryId>, step: usize) -> report::Table<'_> {
    let right = |title| Column::from(title).right();
    let columns = ["Name".into(), "Type".into(), "Scope".into(), right("Width"), right("Offset"), "Value".into()];
    report::Table::new(columns, listed.len(), move |index| {
        let (id, entry) = (listed[index], table.entry(listed[index]));
        let sized = |number: u64| Cell::from(entry.width.map_or(Style::Dim.of("–"), |_| number.to_string().into()));
        let cells = [
            Cell::from(code(&entry.name)).with_reason(entry_id(id)),
            code(&entry.ty).into(),
            scope_name(table, entry.scope).into(),
            sized(entry.width.unwrap_or(0)),
            sized(entry.offset),
            code(entry.value(step).unwrap_or("")).into(),
        ];
        let has_gone = !entry.is_chained(step) || step < table.steps.len() && !table.is_in_scope(entry, step);
        Row::new(cells).id(entry_id(id)).style(if has_gone { Style::Dim } else { Style::Plain })
    })
}

/// The finished table, entry by entry and bucket by bucket.
pub struct EntriesView(pub Rc<Analysis>);

impl View for EntriesView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        listing(&self.0.table)
    }

    fn why(&self, id: Id) -> Option<Why> {
        operations::why(&self.0.table, id).map(|why| Why { step: None, ..why })
    }
}

fn listing(table: &Table) -> Frame<'_> {
    let (end, all) = (table.steps.len(), (0..table.entries.len()).map(EntryId::new).collect());
    let chains: Vec<_> = chains(table, end).into_iter().collect();
    let (chained, longest) = chains.iter().fold((0, 0), |(sum, max), (_, it)| (sum + it.len(), it.len().max(max)));
    let buckets = report::Table::new([Column::from("Bucket").right(), "Chain".into()], chains.len(), move |index| {
        let (bucket, chain) = &chains[index];
        Row::new([Cell::from(*bucket).id(bucket_id(*bucket)), names(table, chain, " → ").into()])
    });
    let load =
        format!("The load factor is {chained}/{}, and the longest chain has {}.", table.size, count(longest, "name"));
    let gone = if chained < table.entries.len() { " Dimmed entries have left the table." } else { "" };
    Frame::new(text![load, gone]).row([
        Panel::new("entries", "Every entry", entries(table, all, end)).weight(4),
        Panel::new("buckets", "Chains", buckets),
    ])
}

/// The names that a scope had when it ended, which leaves out those deleted before.
fn own_names(table: &Table, id: ScopeId) -> Text {
    let scope = table.scope(id);
    let last_step = scope.closed.map_or(table.steps.len(), |closed| closed - 1);
    let kept = scope.entries.iter().copied().filter(|&entry| table.entry(entry).is_chained(last_step));
    names(table, &kept.collect::<Vec<_>>(), ", ")
}

pub fn scopes(table: &Table) -> Frame<'_> {
    let ids = || (0..table.scopes.len()).map(ScopeId::new);
    let node = |id: ScopeId| TreeNode {
        label: scope_name(table, id),
        note: own_names(table, id),
        id: Some(scope_id(id)),
        ..TreeNode::default()
    };
    let mut nodes: Vec<_> = ids().map(node).collect();
    for (child, parent) in ids().filter_map(|id| Some((id, table.scope(id).parent?))) {
        nodes[parent.index()].children.push(child.index());
    }
    let columns = [Column::from("Scope"), "Within".into(), Column::from("Bytes").right(), "Names".into()];
    let list = report::Table::new(columns, nodes.len(), |index| {
        let (id, scope) = (ScopeId::new(index), &table.scopes[index]);
        let within = scope.parent.map(|parent| scope_name(table, parent)).unwrap_or_default();
        Row::new([scope_name(table, id), within, scope.width.to_string().into(), own_names(table, id)]).id(scope_id(id))
    });
    let how = match (nodes.len(), table.form) {
        (1, Form::Commands) => text!["There is only the global scope. Open another with ", code("enter"), "."],
        _ => "A name is looked for in its own scope first, and then in each scope above it.".into(),
    };
    let tree = Tree { nodes, roots: vec![0], ..Tree::default() };
    Frame::new(how).row([Panel::new("scope-tree", "Nesting", tree), Panel::new("scopes", "Scopes", list)])
}
