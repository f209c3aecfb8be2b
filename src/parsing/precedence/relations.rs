//! The relations ⋖, ≐ and ⋗ between terminals.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::Ends;
use crate::grammar::model::{Associativity, Grammar, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// ⋖: a handle begins at the right-hand terminal.
    Yields,
    /// ≐: both are in one handle.
    Equal,
    /// ⋗: a handle ends at the left-hand terminal.
    Takes,
}

impl Relation {
    pub const ALL: [Relation; 3] = [Relation::Yields, Relation::Equal, Relation::Takes];
}

/// Rule 0 stands for `$ S $`.
#[derive(Clone, Copy, Debug)]
pub enum Because {
    /// The two stand side by side in the rule, or with one nonterminal between them.
    Together(RuleId),
    /// One stands next to this nonterminal in the rule, and the other is in its LEADING or TRAILING.
    Beside(RuleId, Symbol),
}

/// One relation, with the first reason for it.
#[derive(Clone, Copy, Debug)]
pub struct RelationEntry {
    pub left: Symbol,
    pub relation: Relation,
    pub right: Symbol,
    pub because: Because,
}

/// A cell with both ⋖ and ⋗, decided by `%left` and its like. `%nonassoc` keeps neither.
#[derive(Clone, Copy, Debug)]
pub struct Settled {
    pub left: Symbol,
    pub right: Symbol,
    pub kept: Option<Relation>,
}

#[derive(Clone, Copy, Default)]
pub struct Cell {
    /// For each of [`Relation::ALL`]: its index in `found`.
    pub found: [Option<u32>; 3],
    /// An index in `settled`.
    pub settled: Option<u32>,
}

pub struct Relations {
    /// In the order of the rules.
    pub found: Vec<RelationEntry>,
    pub settled: Vec<Settled>,
    width: usize,
    cells: Vec<Cell>,
}

impl Relations {
    pub fn of(grammar: &Grammar, leading: &Ends, trailing: &Ends) -> Self {
        let width = grammar.terminal_count();
        let mut this =
            Self { found: Vec::new(), settled: Vec::new(), width, cells: vec![Cell::default(); width * width] };
        let whole = [grammar.end(), grammar.start(), grammar.end()];
        let bodies = grammar.rules().map(|(id, rule)| (id, &rule.body[..])).chain([(RuleId::AUGMENTED, &whole[..])]);
        let mut seen = FxHashSet::default();
        for (rule, body) in bodies {
            for (at, pair) in body.windows(2).enumerate() {
                let (x, y) = (pair[0], pair[1]);
                let partner = body[at + 1..].iter().take(2).find(|&&it| grammar.is_terminal(it));
                if let Some(&partner) = partner.filter(|_| grammar.is_terminal(x) && rule != RuleId::AUGMENTED) {
                    this.add(x, Relation::Equal, partner, Because::Together(rule));
                }
                if seen.insert((x, y)) {
                    // A terminal's LEADING and TRAILING are empty here.
                    leading.set(y).for_each(|(_, b)| this.add(x, Relation::Yields, b, Because::Beside(rule, y)));
                    trailing.set(x).for_each(|(_, a)| this.add(a, Relation::Takes, y, Because::Beside(rule, x)));
                }
            }
        }
        pairs(grammar).for_each(|(left, right)| this.settle(grammar, left, right));
        this
    }

    pub fn cell(&self, left: Symbol, right: Symbol) -> Cell {
        self.cells[left.index() * self.width + right.index()]
    }

    fn add(&mut self, left: Symbol, relation: Relation, right: Symbol, because: Because) {
        self.cells[left.index() * self.width + right.index()].found[relation as usize].get_or_insert_with(|| {
            self.found.push(RelationEntry { left, relation, right, because });
            self.found.len() as u32 - 1
        });
    }

    fn settle(&mut self, grammar: &Grammar, left: Symbol, right: Symbol) {
        let [Some(_), None, Some(_)] = self.cell(left, right).found else { return };
        let Some((a, b)) = grammar.precedence(left).zip(grammar.precedence(right)) else { return };
        let kept = match (a.level.cmp(&b.level), a.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Relation::Takes),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Relation::Yields),
            (Ordering::Equal, Associativity::Nonassoc) => None,
            (Ordering::Equal, Associativity::Unspecified) => return,
        };
        self.cells[left.index() * self.width + right.index()].settled = Some(self.settled.len() as u32);
        self.settled.push(Settled { left, right, kept });
    }

    /// The relations that hold in the end. More than one is a conflict.
    pub fn between(&self, left: Symbol, right: Symbol) -> impl Iterator<Item = Relation> + Clone + use<> {
        let cell = self.cell(left, right);
        let kept = cell.settled.map(|index| self.settled[index as usize].kept);
        let holds = move |&it: &Relation| cell.found[it as usize].is_some() && kept.is_none_or(|kept| kept == Some(it));
        Relation::ALL.into_iter().filter(holds)
    }

    pub fn conflicts(&self, grammar: &Grammar) -> Vec<(Symbol, Symbol)> {
        pairs(grammar).filter(|&(left, right)| self.between(left, right).count() > 1).collect()
    }
}

/// Every cell, row by row.
pub(super) fn pairs(grammar: &Grammar) -> impl Iterator<Item = (Symbol, Symbol)> {
    grammar.lookaheads().flat_map(|left| grammar.lookaheads().map(move |right| (left, right)))
}
