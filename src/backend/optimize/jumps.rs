//! Flow-of-control improvements (Dragon Book, 8.7.2 and 8.7.3).

use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::Change;
use super::{Editor, Pass, Reason};
use crate::backend::tac::{Condition, Instruction, Label, Op, Program};

pub fn run(editor: &mut Editor) {
    if editor.settings.is_on(Pass::Jumps) {
        for sweep in [remove_redundant, remove_unused_labels, thread_jumps, remove_unused_labels] {
            sweep(editor);
            editor.commit();
        }
    }
}

/// For each label, the indices of the first label in its row and of the instruction after the row.
fn rows(code: &[Instruction]) -> FxHashMap<Label, (usize, usize)> {
    let mut rows = FxHashMap::default();
    let mut start = 0;
    for row in code.chunk_by(|first, second| first.op.label().and(second.op.label()).is_some()) {
        rows.extend(row.iter().filter_map(|instruction| Some((instruction.op.label()?, (start, start + row.len())))));
        start += row.len();
    }
    rows
}

/// Removes a jump to the next instruction, and turns a jump over a jump into one.
fn remove_redundant(editor: &mut Editor) {
    let rows = rows(editor.code());
    let mut at = 0;
    while at < editor.code().len() {
        let lands = editor.op(at).jump_target().and_then(|label| rows.get(&label)).map(|&(start, _)| start);
        match (editor.op(at), editor.code().get(at + 1).map(|next| &next.op)) {
            _ if lands == Some(at + 1) => editor.remove(at, Reason::JumpToNext),
            (&Op::If { condition, .. }, Some(&Op::Goto(target))) if lands == Some(at + 2) => {
                let jump = Op::If { condition: opposite(&editor.program, condition), target };
                editor.rewrite(Reason::JumpOverJump, [Change::Replace(at, jump), Change::Remove(at + 1)]);
                at += 1;
            }
            _ => {}
        }
        at += 1;
    }
}

/// With a NaN, neither `a < b` nor `a >= b` holds, so floats take `ifFalse`.
fn opposite(program: &Program, condition: Condition) -> Condition {
    match condition.comparison {
        Some((relation, right)) if condition.when && !program.is_floating(condition.left, right) => {
            Condition { comparison: Some((relation.negated(), right)), ..condition }
        }
        _ => Condition { when: !condition.when, ..condition },
    }
}

/// Sends each jump straight to where it ends up.
fn thread_jumps(editor: &mut Editor) {
    let rows = rows(editor.code());
    let mut ends = FxHashMap::default();
    for at in 0..editor.code().len() {
        let Some(through) = editor.op(at).jump_target() else { continue };
        if let Some(end) = destination(editor.code(), &rows, &mut ends, through).filter(|&end| end != through) {
            editor.replace(at, editor.op(at).with_jump_target(end), Reason::JumpToJump { through });
        }
    }
}

/// The first label of the row that a chain of `goto`s leads to; none if it goes round for ever.
fn destination(
    code: &[Instruction],
    rows: &FxHashMap<Label, (usize, usize)>,
    ends: &mut FxHashMap<Label, Option<Label>>,
    mut label: Label,
) -> Option<Label> {
    let mut path = Vec::new();
    let end = loop {
        if let Some(&end) = ends.get(&label) {
            break end;
        }
        ends.insert(label, None);
        path.push(label);
        let &(start, after) = rows.get(&label)?;
        match code.get(after).map(|instruction| &instruction.op) {
            Some(&Op::Goto(next)) => label = next,
            _ => break code[start].op.label(),
        }
    };
    ends.extend(path.into_iter().map(|label| (label, end)));
    end
}

fn remove_unused_labels(editor: &mut Editor) {
    let used: FxHashSet<_> = editor.code().iter().filter_map(|instruction| instruction.op.jump_target()).collect();
    let unused = |&at: &usize| editor.op(at).label().is_some_and(|label| !used.contains(&label));
    let unused: Vec<_> = (0..editor.code().len()).filter(unused).collect();
    if !unused.is_empty() {
        editor.rewrite(Reason::UnusedLabel, unused.into_iter().map(Change::Remove));
    }
}
