//! The rewrites, one at a time.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::comparison::struck;
use super::{OptimizerRun, sentences};
use crate::backend::optimize::{Edit, Reason, Replay, Rewrite};
use crate::backend::tac::{Op, Origin, Program};
use crate::base::count;
use crate::labs::programs::{Listing, instruction_id, one_line};
use crate::report::{Column, Frame, Kind, Panel, Row, Style, Table, Text, View, text};

/// The last step shows the fixed point.
pub struct RewritesView(pub Rc<OptimizerRun>);

impl View for RewritesView {
    fn steps(&self) -> usize {
        self.0.rewrites.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let optimizer = &*self.0;
        let index = step.checked_sub(1).filter(|&index| index < optimizer.rewrites.len());
        let mut before = Replay::new(&optimizer.original, optimizer.execution.program.origins);
        optimizer.rewrites.iter().take(index.unwrap_or(step)).for_each(|rewrite| before.apply(rewrite));
        let program = before.program(&optimizer.execution.program);
        let rewrite = index.map(|index| &optimizer.rewrites[index]);
        let mut frame = Frame::new(match index {
            Some(index) => sentences::sentence(&program, &optimizer.rewrites[index]),
            None if step == 0 => "The passes take turns over the code, until none finds anything to change.".into(),
            None if optimizer.converged => text![
                "After ",
                count(optimizer.rewrites.len(), "rewrite"),
                " no pass finds anything more: this is the fixed point."
            ],
            None => "The optimiser stops here, at its limit.".into(),
        });
        let touched: FxHashSet<_> =
            rewrite.iter().flat_map(|rewrite| &rewrite.edits).take(4).map(Edit::origin).collect();
        frame
            .spans
            .extend(program.instructions().filter(|found| touched.contains(&found.origin)).map(|found| found.span));
        let source = rewrite.and_then(|rewrite| match rewrite.reason {
            Reason::Constant { source, .. } | Reason::Copied { source, .. } | Reason::Common { source, .. } => source,
            _ => None,
        });
        let edits = rewrite.map_or(&[][..], |rewrite| &rewrite.edits);
        frame
            .row([
                Panel::new("code", "Code", with_edits(program, edits)),
                Panel::new("rewrites", "Rewrites", self.history(step.min(optimizer.rewrites.len()))).weight(3),
            ])
            .highlight(source.map(instruction_id))
            .highlight(index.map(|index| Kind::Step.id(index)))
    }
}

impl RewritesView {
    fn history(&self, done: usize) -> Table<'_> {
        let program = &self.0.execution.program;
        let row = move |index: usize| {
            let Rewrite { round, reason, old, edits, .. } = &self.0.rewrites[index];
            let mut change = match (edits.first(), edits.last()) {
                (_, Some(Edit::Insert { instruction, .. })) => {
                    text![one_line(program, &instruction.op), Style::Dim.of(" moves up")]
                }
                (Some(Edit::Replace(_, op)), _) => one_line(program, op),
                (Some(Edit::Remove(_)), _) => one_line(program, old).styled(Style::Struck),
                _ => Text::default(),
            };
            if matches!(reason, Reason::Unreachable | Reason::UnusedLabel) && edits.len() > 1 {
                change.push(Style::Dim.of(format!(" and {} more", edits.len() - 1)));
            }
            Row::new([Text::from(*round), sentences::pass_name(reason.pass()).into(), change])
                .id(Kind::Step.id(index))
                .step(index + 1)
        };
        Table::new([Column::from("Round").right(), "Pass".into(), "Gives".into()], done, row)
            .focus(done.saturating_sub(1), 0)
    }
}

/// One row of the code while a rewrite is shown.
enum DiffRow {
    Unchanged(usize),
    Removed(usize),
    New(Origin, Op),
}

/// The listing with the old lines of a rewrite struck out, and the new ones beside them.
fn with_edits(program: Program, edits: &[Edit]) -> Table<'static> {
    let listing = Listing::of(&program);
    let (mut removed, mut before, mut after) =
        (FxHashSet::default(), FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
    for edit in edits {
        match edit {
            Edit::Insert { before: anchor, instruction } => {
                before.entry(*anchor).or_default().push(DiffRow::New(instruction.origin, instruction.op.clone()))
            }
            Edit::Replace(origin, op) => {
                _ = (removed.insert(*origin), after.insert(listing.row_of(*origin), DiffRow::New(*origin, op.clone())))
            }
            Edit::Remove(origin) => _ = removed.insert(*origin),
        }
    }
    let mut rows = Vec::new();
    for (row, &line) in listing.lines.iter().enumerate() {
        let origin = program.instruction_on(line).map(|instruction| instruction.origin);
        rows.extend(origin.and_then(|origin| before.remove(&origin)).unwrap_or_default());
        rows.push(if origin.is_some_and(|origin| removed.contains(&origin)) {
            DiffRow::Removed(row)
        } else {
            DiffRow::Unchanged(row)
        });
        rows.extend(after.remove(&Some(row)));
    }
    let focus = rows
        .iter()
        .position(|row| matches!(row, DiffRow::New(..)))
        .or_else(|| rows.iter().position(|row| matches!(row, DiffRow::Removed(_))));
    let length = rows.len();
    let row = move |index: usize| match &rows[index] {
        &DiffRow::Unchanged(row) => {
            Row { id: listing.row(&program, row).id, ..Row::new([Text::default(), listing.text(&program, row)]) }
        }
        &DiffRow::Removed(row) => Row::new([Style::Bad.of("−"), struck(listing.text(&program, row))]),
        DiffRow::New(origin, op) => {
            let indent = if op.label().is_some() { "" } else { "    " };
            Row::new([Style::Good.of("+"), text![indent, one_line(&program, op)]])
                .id(instruction_id(*origin))
                .style(Style::Good)
        }
    };
    Table::new(["", ""], length, row).listing().focus(focus.unwrap_or(0), 0)
}
