//! Tells which row of a student's table is which state, whatever the rows are called and however they are ordered.

use std::collections::VecDeque;

use super::lr_table::{Entries, Entry};

/// For each row and column, the row that its transition leads to.
type Moves = Vec<Vec<Option<usize>>>;

/// Each state's row, chosen so that as many cells as can be are right.
///
/// The start state is the row called 0, or else the first. A few entries fit some state or other, so another row is
/// taken for it only if that row looks like it and more than half of the table is then right.
pub fn rows_of_states(student: &Entries, names: &[String], right: &Entries) -> Vec<usize> {
    let alike = |a: Entry, b: Entry| a == b || matches!((a, b), (Entry::Target(_), Entry::Target(_)));
    let like = |row: &Vec<Vec<Entry>>| right.iter().map(|state| agreeing(row, state, &alike)).collect();
    let likeness: Vec<Vec<usize>> = student.iter().map(like).collect();
    let has_number = |state: usize| names.iter().position(|it| it.trim_start_matches(['I', 'i']) == state.to_string());
    let named: Vec<_> = (0..right.len()).map(has_number).collect();
    let (usual_start, entries) = (named[0].unwrap_or(0), right.iter().flatten().filter(|it| !it.is_empty()).count());
    let scored = |rows: Vec<usize>| {
        let same = |student: Entry, wanted: Entry| student == wanted.renumbered(&rows);
        let score: usize = rows.iter().zip(right).map(|(&row, wanted)| agreeing(&student[row], wanted, &same)).sum();
        (rows[0] == usual_start || (likeness[rows[0]][0] > 0 && 2 * score > entries)).then_some((score, rows))
    };
    let candidates = candidates(&moves(student), &moves(right), &likeness, &named).into_iter().filter_map(scored);
    let best = candidates.min_by_key(|(score, rows)| (usize::MAX - score, rows[0] != usual_start));
    best.map(|(_, rows)| rows).unwrap_or_default()
}

fn moves(table: &Entries) -> Moves {
    let target = |cell: &Vec<Entry>| cell.first()?.target();
    table.iter().map(|row| row.iter().map(target).collect()).collect()
}

/// The number of cells, not empty, in which two rows have entries that are the `same`.
fn agreeing(a: &[Vec<Entry>], b: &[Vec<Entry>], same: &dyn Fn(Entry, Entry) -> bool) -> usize {
    let agree = |(a, b): &(&Vec<Entry>, &Vec<Entry>)| a.len() == b.len() && a.iter().zip(*b).all(|(&a, &b)| same(a, b));
    a.iter().zip(b).filter(|(a, _)| !a.is_empty()).filter(agree).count()
}

/// Ways to give each state a row of its own, the plainest first. If the student's table is right, one of them shows it.
///
/// `likeness[row][state]` counts the cells that agree but for their targets, and `named[state]` is the row that has
/// the state's own number.
fn candidates(student: &Moves, right: &Moves, likeness: &[Vec<usize>], named: &[Option<usize>]) -> Vec<Vec<usize>> {
    let matcher =
        || Matcher { student, right, likeness, rows: vec![None; right.len()], taken: vec![false; right.len()] };
    let mut by_name = matcher();
    named.iter().enumerate().for_each(|(state, row)| row.iter().for_each(|&row| _ = by_name.pair(row, state)));
    let may_start = |&row: &usize| row == named[0].unwrap_or(0) || (likeness[row][0] > 0 && matcher().fits(row, 0));
    let from_start = (0..student.len()).filter(may_start).map(|row| {
        let mut walked = matcher();
        walked.walk(row, 0);
        walked
    });
    [by_name].into_iter().chain(from_start).map(|matcher| matcher.completed(named)).collect()
}

struct Matcher<'a> {
    student: &'a Moves,
    right: &'a Moves,
    likeness: &'a [Vec<usize>],
    /// By state.
    rows: Vec<Option<usize>>,
    /// By row.
    taken: Vec<bool>,
}

impl Matcher<'_> {
    fn pair(&mut self, row: usize, state: usize) -> bool {
        let is_free = self.rows[state].is_none() && !self.taken[row];
        if is_free {
            (self.rows[state], self.taken[row]) = (Some(row), true);
        }
        is_free
    }

    /// The row is like no other state more than this one. So one wrong target does not mislead the rest.
    fn fits(&self, row: usize, state: usize) -> bool {
        self.likeness[row].iter().all(|&other| other <= self.likeness[row][state])
    }

    /// Follows both tables' transitions side by side.
    fn walk(&mut self, row: usize, state: usize) {
        let mut queue = VecDeque::from([(row, state)]);
        while let Some((row, state)) = queue.pop_front() {
            if self.pair(row, state) {
                let targets =
                    self.student[row].iter().zip(&self.right[state]).filter_map(|(&row, &state)| row.zip(state));
                queue.extend(targets.filter(|&(row, state)| self.fits(row, state)));
            }
        }
    }

    /// Pairs what is left: the most alike first, and among equals by name and then in order.
    fn completed(mut self, named: &[Option<usize>]) -> Vec<usize> {
        let all = 0..self.rows.len();
        loop {
            let states = all.clone().filter(|&state| self.rows[state].is_none());
            let pairs =
                states.flat_map(|state| all.clone().filter(|&row| !self.taken[row]).map(move |row| (row, state)));
            let worth =
                |&(row, state): &(usize, usize)| (usize::MAX - self.likeness[row][state], named[state] != Some(row));
            let Some((row, state)) = pairs.min_by_key(worth) else { return self.rows.into_iter().flatten().collect() };
            self.walk(row, state);
        }
    }
}
