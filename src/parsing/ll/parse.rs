//! The predictive parser (Algorithm 4.34), with panic-mode recovery (section 4.4.5).

use super::Table;
use crate::base::Budget;
use crate::grammar::analysis::{Sets, TerminalSet};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::run::{self, Ending, LoopGuard, Stack, SyntaxError, lookahead};
use crate::parsing::tree::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Replace the nonterminal on top by the rule's body.
    Expand(RuleId),
    Match,
    /// Recovery: pass over the next token.
    Skip,
    /// Recovery: give up on the symbol on top.
    Pop,
    Stop(Ending),
}

/// The stack holds nodes of the tree, over `None` for `$`.
pub type Run = run::Run<Option<NodeId>, Move>;

/// Parses `tokens`, taking the first rule of a cell that has several.
pub fn parse(
    grammar: &Grammar,
    sets: &Sets,
    table: &Table,
    tokens: &[Option<Symbol>],
    recover: bool,
    budget: &Budget,
) -> Run {
    let mut run = Run::new(None);
    let root = run.tree.leaf(grammar.start(), None);
    run.tree.roots.push(root);
    let stack = run.stacks.push(Stack::BOTTOM, Some(root));
    let guard = LoopGuard::new();
    let mut parser =
        Parser { grammar, sets, table, tokens, recover, budget, run, stack, position: 0, matched: Some(stack), guard };
    loop {
        let taken = parser.choose();
        parser.run.record(parser.stack, parser.position, taken);
        if let Move::Stop(ending) = taken {
            return Run { ending, ..parser.run };
        }
        parser.make(taken);
    }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    table: &'a Table,
    tokens: &'a [Option<Symbol>],
    recover: bool,
    budget: &'a Budget,
    run: Run,
    stack: Stack,
    position: usize,
    /// The stack just after the last match; nothing from an error until the next match.
    matched: Option<Stack>,
    guard: LoopGuard<Symbol>,
}

impl Parser<'_> {
    fn symbol(&self, entry: Option<NodeId>) -> Symbol {
        entry.map_or(self.grammar.end(), |node| self.run.tree.node(node).symbol)
    }

    fn choose(&mut self) -> Move {
        let top = self.symbol(self.run.stacks.top(self.stack));
        let next = lookahead(self.grammar, self.tokens, self.position);
        if self.budget.spend(1 + self.grammar.rules_of(top).len() / 64).is_err() {
            return Move::Stop(Ending::OutOfMoves);
        }
        let Some(next) = next else { return self.error(top, None) };
        if top == next {
            return if top == self.grammar.end() { Move::Stop(Ending::Finished) } else { Move::Match };
        }
        let Some(rule) = self.table.entries(top, next).next() else { return self.error(top, Some(next)) };
        if self.table.is_conflict(top, next) {
            self.run.first_conflict.get_or_insert(self.run.steps.len());
        }
        if self.guard.repeats(self.run.stacks.depth(self.stack), top) {
            return Move::Stop(Ending::Looped);
        }
        Move::Expand(rule)
    }

    fn error(&mut self, top: Symbol, next: Option<Symbol>) -> Move {
        if let Some(stack) = self.matched.take() {
            let expected = self.expected(stack).iter().filter(|&terminal| Some(terminal) != next).collect();
            self.run.errors.push(SyntaxError { token: self.position, expected });
        }
        let end = self.grammar.end();
        // Popping the last symbol would leave the rest of the input unread, so then tokens are skipped instead.
        let is_last = self.run.stacks.depth(self.stack) <= 2;
        match next {
            _ if !self.recover => Move::Stop(Ending::Failed),
            Some(next) if next == end => Move::Pop,
            Some(_) if self.grammar.is_terminal(top) && top != end => Move::Pop,
            Some(next) if self.sets.follow(top).contains(next) && !is_last => Move::Pop,
            _ => Move::Skip,
        }
    }

    /// FIRST of a stack, read from the top.
    fn expected(&mut self, stack: Stack) -> TerminalSet {
        let mut expected = TerminalSet::new(self.grammar);
        for entry in self.run.stacks.top_down(stack) {
            let symbol = self.symbol(entry);
            expected.union_with(self.sets.first(symbol));
            if !self.sets.nullable(symbol) {
                break;
            }
            _ = self.budget.spend(1);
        }
        _ = self.budget.spend(expected.len() / 8);
        expected
    }

    fn make(&mut self, taken: Move) {
        let top = self.run.stacks.top(self.stack);
        if taken != Move::Skip {
            self.stack = self.run.stacks.pop(self.stack, 1);
        }
        match (taken, top) {
            (Move::Expand(rule), Some(node)) => {
                let children = self.run.tree.expand(self.grammar, node, rule);
                _ = self.budget.spend(children.len() / 2);
                self.stack =
                    children.iter().rfold(self.stack, |stack, &child| self.run.stacks.push(stack, Some(child)));
            }
            (Move::Match, Some(node)) => {
                self.run.tree.nodes[node.index()].token = Some(self.position);
                self.matched = Some(self.stack);
            }
            _ => {}
        }
        if matches!(taken, Move::Match | Move::Skip) {
            self.position += 1;
            self.guard.reset();
        }
    }
}
