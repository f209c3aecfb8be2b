//! The record of one run of a table-driven parser, from which any step can be shown at once.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::tree::ParseTree;
use crate::base::{Budget, Limit, index_type};
use crate::grammar::model::{Grammar, Symbol};

pub const MOVES: Limit = Limit { max: 1_500_000, unit: "parser moves", help: "Try shorter or fewer strings." };

/// The terminal at `position`: `$` past the end, and nothing where the text is no terminal.
pub fn lookahead(grammar: &Grammar, tokens: &[Option<Symbol>], position: usize) -> Option<Symbol> {
    tokens.get(position).copied().unwrap_or(Some(grammar.end()))
}

/// The [`MOVES`] that some runs share. The last one is kept for the move that stops the parser.
pub fn move_budget() -> Budget {
    Budget::up_to(MOVES.max - 1, &MOVES)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The parser came to the end, perhaps by recovering from errors.
    Finished,
    /// It stopped at a syntax error.
    Failed,
    /// It would have gone on for ever without reading a token.
    Looped,
    OutOfMoves,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub token: usize,
    /// The terminals with which the parser could have gone on.
    pub expected: Vec<Symbol>,
}

/// A configuration, and the move that was made from it.
#[derive(Clone, Copy, Debug)]
pub struct Step<M> {
    pub stack: Stack,
    pub position: usize,
    /// How many of the tree's nodes there were.
    pub nodes: usize,
    pub taken: M,
}

/// A run whose stack holds `T`s and whose moves are `M`s. Its last move changes nothing.
pub struct Run<T, M> {
    pub stacks: Stacks<T>,
    pub steps: Vec<Step<M>>,
    pub tree: ParseTree,
    pub ending: Ending,
    pub errors: Vec<SyntaxError>,
    /// The first step that had to choose within a conflict.
    pub first_conflict: Option<usize>,
}

impl<T, M> Run<T, M> {
    /// A run with `bottom` as its stack [`Stack::BOTTOM`].
    pub(super) fn new(bottom: T) -> Self {
        let stacks = Stacks { entries: vec![Entry { value: bottom, below: Stack::BOTTOM, depth: 1 }] };
        let tree = ParseTree::default();
        Self { stacks, steps: Vec::new(), tree, ending: Ending::Finished, errors: Vec::new(), first_conflict: None }
    }

    /// Records the move that is about to be made from this configuration.
    pub(super) fn record(&mut self, stack: Stack, position: usize, taken: M) {
        self.steps.push(Step { stack, position, nodes: self.tree.nodes.len(), taken });
    }

    pub fn accepted(&self) -> bool {
        self.ending == Ending::Finished && self.errors.is_empty()
    }

    /// The step whose configuration is that after `done` moves.
    pub fn after(&self, done: usize) -> &Step<M> {
        &self.steps[done.min(self.steps.len() - 1)]
    }

    /// The token of the first error, or at which the parser began to loop.
    pub fn error_at(&self) -> Option<usize> {
        let looped = self.steps.last().filter(|_| self.ending == Ending::Looped).map(|step| step.position);
        self.errors.first().map(|error| error.token).or(looped)
    }
}

index_type! {
    /// A stack as it was at some moment, named by its top entry.
    Stack
}

impl Stack {
    pub const BOTTOM: Stack = Stack(0);
}

struct Entry<T> {
    value: T,
    below: Stack,
    depth: u32,
}

/// Every stack that a run has had. They share their lower parts, so keeping them all costs one entry for each push.
pub struct Stacks<T> {
    entries: Vec<Entry<T>>,
}

impl<T: Copy> Stacks<T> {
    pub(super) fn push(&mut self, below: Stack, value: T) -> Stack {
        self.entries.push(Entry { value, below, depth: self.entries[below.index()].depth + 1 });
        Stack::new(self.entries.len() - 1)
    }

    /// The bottom entry is never popped.
    pub fn pop(&self, stack: Stack, count: usize) -> Stack {
        (0..count).fold(stack, |stack, _| self.entries[stack.index()].below)
    }

    pub fn top(&self, stack: Stack) -> T {
        self.entries[stack.index()].value
    }

    pub fn depth(&self, stack: Stack) -> usize {
        self.entries[stack.index()].depth as usize
    }

    pub fn top_down(&self, stack: Stack) -> impl Iterator<Item = T> {
        let below = |&stack: &Stack| (stack != Stack::BOTTOM).then(|| self.pop(stack, 1));
        std::iter::successors(Some(stack), below).map(|stack| self.top(stack))
    }
}

/// Tells exactly when a deterministic parser has begun to loop.
///
/// While no token is read, the moves depend only on the stack. If the parser meets the same situation again, and has
/// not in between popped the stack below where it first met it, it will do so for ever.
pub(super) struct LoopGuard<K> {
    met: Vec<(usize, K)>,
    keys: FxHashSet<K>,
}

impl<K: Copy + Eq + Hash> LoopGuard<K> {
    pub fn new() -> Self {
        Self { met: Vec::new(), keys: FxHashSet::default() }
    }

    /// Notes the situation `key` at this depth of the stack, and says whether it closes a loop.
    pub fn repeats(&mut self, depth: usize, key: K) -> bool {
        self.forget_above(depth);
        self.met.push((depth, key));
        !self.keys.insert(key)
    }

    /// To be called when the lookahead changes.
    pub fn reset(&mut self) {
        self.forget_above(0);
    }

    fn forget_above(&mut self, depth: usize) {
        while let Some((_, key)) = self.met.pop_if(|(at, _)| *at > depth) {
            self.keys.remove(&key);
        }
    }
}
