//! Shift-reduce parsing with no table (Dragon Book, section 4.5).
//!
//! The right moves are those of a parse tree, read bottom-up. Earley's parser finds such a tree whenever there is one,
//! from the beginning or from any stack that a student's own moves have made.

#[cfg(test)]
mod tests;

use super::earley::{Chart, Earley, Verdict};
use super::run::{Ending, Stack, Step};
use super::tree::{NodeId, Order, ParseTree};
use crate::base::Budget;
use crate::grammar::model::{Grammar, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift,
    Reduce(RuleId),
}

/// The stack holds tree nodes, over a `None` for `$`. The last step has no move.
pub type Run = super::run::Run<Option<NodeId>, Option<Move>>;

/// Whether a configuration can still lead to acceptance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Viability {
    /// The stack holds just the start symbol, and the input is read.
    Accept,
    /// It can, by this move first.
    Viable(Move),
    DeadEnd,
    Undecided,
}

/// The moves that accept the input, or else those that come to its first error.
pub fn parse(grammar: &Grammar, chart: &Chart, tokens: &[Option<Symbol>]) -> Run {
    let (forest, ending, error) = match &chart.verdict {
        Verdict::Accepted => (chart.trees(grammar).next(), Ending::Finished, None),
        Verdict::Rejected(error) => (chart.forest_at_error(grammar), Ending::Failed, Some(error.clone())),
        Verdict::Undecided => (None, Ending::OutOfMoves, None),
    };
    let mut run = replay(grammar, tokens, &forest.as_ref().map(moves_of).unwrap_or_default());
    run.ending = if forest.is_some() { ending } else { Ending::OutOfMoves };
    run.errors.extend(error);
    run
}

/// Each leaf is shifted, and each other node reduced after its children.
fn moves_of(forest: &ParseTree) -> Vec<Move> {
    let backwards = forest.preorder(Order::Rightmost).map(|id| forest.node(id).rule.map_or(Move::Shift, Move::Reduce));
    let mut moves: Vec<_> = backwards.collect();
    moves.reverse();
    moves
}

/// Makes `moves`, as far as they are possible.
pub fn replay(grammar: &Grammar, tokens: &[Option<Symbol>], moves: &[Move]) -> Run {
    let mut run = Run::new(None);
    let (mut stack, mut position) = (Stack::BOTTOM, 0);
    for &taken in moves {
        let step = Step { stack, position, nodes: run.tree.nodes.len(), taken: Some(taken) };
        let node = match (taken, tokens.get(position)) {
            (Move::Shift, Some(&Some(terminal))) => {
                position += 1;
                run.tree.leaf(terminal, Some(step.position))
            }
            (Move::Reduce(rule), _)
                if rule.index() < grammar.rule_count() && can_reduce(grammar, &run, stack, rule) =>
            {
                let length = grammar.rule(rule).body.len();
                let handle = nodes(&run, stack, length);
                stack = run.stacks.pop(stack, length);
                run.tree.branch(grammar, rule, handle)
            }
            _ => break,
        };
        stack = run.stacks.push(stack, Some(node));
        run.steps.push(step);
    }
    run.record(stack, position, None);
    run.tree.roots = nodes(&run, stack, usize::MAX);
    run
}

/// The top `count` nodes of a stack, from left to right.
fn nodes(run: &Run, stack: Stack, count: usize) -> Vec<NodeId> {
    let mut nodes: Vec<_> = run.stacks.top_down(stack).flatten().take(count).collect();
    nodes.reverse();
    nodes
}

fn can_reduce(grammar: &Grammar, run: &Run, stack: Stack, rule: RuleId) -> bool {
    let body = &grammar.rule(rule).body;
    let top = run.stacks.top_down(stack).flatten().map(|node| run.tree.node(node).symbol);
    rule != RuleId::AUGMENTED && top.take(body.len()).eq(body.iter().rev().copied())
}

/// The rules whose bodies stand on top of the stack.
pub fn reductions(grammar: &Grammar, run: &Run, stack: Stack) -> Vec<RuleId> {
    grammar.rules().map(|(id, _)| id).filter(|&id| can_reduce(grammar, run, stack, id)).collect()
}

/// Whether the input can still be accepted after the run's first `done` moves.
pub fn viability(
    grammar: &Grammar,
    parser: &Earley,
    tokens: &[Option<Symbol>],
    run: &Run,
    done: usize,
    budget: &Budget,
) -> Viability {
    let now = run.after(done);
    let stack = nodes(run, now.stack, usize::MAX);
    let mut form: Vec<_> = stack.iter().map(|&node| Some(run.tree.node(node).symbol)).collect();
    if form == [Some(grammar.start())] && now.position == tokens.len() {
        return Viability::Accept;
    }
    form.extend(&tokens[now.position..]);
    let chart = parser.resume(grammar, &form, stack.len(), budget);
    let next = chart.trees(grammar).next().and_then(|tree| moves_of(&tree).get(stack.len()).copied());
    match (&chart.verdict, next) {
        (Verdict::Rejected(_), _) => Viability::DeadEnd,
        (_, Some(next)) => Viability::Viable(next),
        (_, None) => Viability::Undecided,
    }
}
