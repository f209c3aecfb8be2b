//! Puts the tokens of an infix expression together. Postfix operators bind tightest, then concatenation, then union.
//!
//! ```text
//! union    → sequence ( '|' sequence )*
//! sequence → factor+
//! factor   → ( symbol | '(' union ')' ) ( '*' | '+' | '?' | '{m,n}' )*
//! ```

use super::{NodeId, Op, Regex};
use crate::base::{Diagnostic, Limit, Span};
use crate::regular::{Class, Classes};

pub(super) const NODES: Limit = Limit {
    max: 200_000,
    unit: "symbols and operators in an expression, with its counts and names written out",
    help: "Use smaller repeat counts.",
};
const NESTING: Limit = Limit { max: 10_000, unit: "nested brackets", help: "Remove those that change nothing." };

/// What has been read inside one pair of brackets.
#[derive(Default)]
struct Group {
    opening: Span,
    /// The first node of the group.
    first: usize,
    alternatives: Option<NodeId>,
    sequence: Option<NodeId>,
    /// The first node of the factor that a postfix operator would apply to. It runs to the last node so far.
    factor: Option<usize>,
}

#[derive(Default)]
pub(super) struct Builder {
    nodes: Vec<(Op, Span)>,
    classes: Classes,
    group: Group,
    outer: Vec<Group>,
}

impl Builder {
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Whether the current alternative has nothing in it yet.
    pub fn wants_operand(&self) -> bool {
        self.group.factor.is_none()
    }

    pub fn has_alternatives(&self) -> bool {
        self.group.alternatives.is_some()
    }

    pub fn symbol(&mut self, class: &Class, span: Span) -> Result<(), Diagnostic> {
        let op = if class.is_empty() { Op::Nothing } else { Op::Symbol(self.classes.intern(class)) };
        self.leaf(op, span)
    }

    pub fn leaf(&mut self, op: Op, span: Span) -> Result<(), Diagnostic> {
        self.end_factor()?;
        self.group.factor = Some(self.nodes.len());
        self.push(op, span).map(drop)
    }

    pub fn postfix(&mut self, op: fn(NodeId) -> Op, span: Span) -> Result<(), Diagnostic> {
        self.factor(span)?;
        self.push(op(self.last()), span).map(drop)
    }

    /// `r{2,4}` is `r r r? r?`, and `r{2,}` is `r r r*`.
    pub fn repeat(&mut self, min: usize, max: Option<usize>, span: Span) -> Result<(), Diagnostic> {
        let first = self.factor(span)?;
        let factor = self.nodes.split_off(first);
        let mut sequence = None;
        for copy in 0..max.unwrap_or(min.saturating_add(1)) {
            let shift = self.nodes.len() - first;
            NODES.check(self.nodes.len() + factor.len()).map_err(|refusal| refusal.at(span))?;
            self.nodes.extend(factor.iter().map(|&(op, span)| (shifted(op, shift), span)));
            if copy >= min {
                self.push(if max.is_some() { Op::Optional(self.last()) } else { Op::Star(self.last()) }, span)?;
            }
            sequence = Some(self.join(Op::Concat, sequence)?);
        }
        if sequence.is_none() {
            self.push(Op::Epsilon, span)?;
        }
        self.widen_last(span);
        Ok(())
    }

    /// Ends an alternative at the union sign or bracket `span`.
    pub fn union(&mut self, span: Span) -> Result<(), Diagnostic> {
        if self.wants_operand() {
            return Err(
                Diagnostic::error("An expression is missing here. Write one, or `\"\"` for the empty string.").at(span)
            );
        }
        self.end_factor()?;
        self.group.sequence = None;
        self.group.alternatives = Some(self.join(Op::Union, self.group.alternatives)?);
        Ok(())
    }

    pub fn open(&mut self, opening: Span) -> Result<(), Diagnostic> {
        NESTING.check(self.depth() + 1).map_err(|refusal| refusal.at(opening))?;
        self.end_factor()?;
        let inner = Group { opening, first: self.nodes.len(), ..Group::default() };
        self.outer.push(std::mem::replace(&mut self.group, inner));
        Ok(())
    }

    pub fn close(&mut self, closing: Span) -> Result<(), Diagnostic> {
        let unopened =
            || Diagnostic::error("This bracket closes nothing. Add an opening one, or remove it.").at(closing);
        let outer = self.outer.pop().ok_or_else(unopened)?;
        self.union(closing)?;
        let inner = std::mem::replace(&mut self.group, outer);
        self.widen_last(inner.opening.to(closing));
        self.group.factor = Some(inner.first);
        Ok(())
    }

    pub fn finish(mut self, end: Span) -> Result<Regex, Diagnostic> {
        if self.depth() > 0 {
            return Err(Diagnostic::error("This bracket is never closed. Add a closing one, or remove it.")
                .at(self.group.opening));
        }
        self.union(end)?;
        Ok(Regex { nodes: self.nodes, classes: self.classes })
    }

    fn factor(&self, operator: Span) -> Result<usize, Diagnostic> {
        let message = "This operator has nothing to repeat. Put it after a symbol or a bracket, or write `\\` before \
                       it for the character itself.";
        self.group.factor.ok_or_else(|| Diagnostic::error(message).at(operator))
    }

    fn end_factor(&mut self) -> Result<(), Diagnostic> {
        if self.group.factor.take().is_some() {
            self.group.sequence = Some(self.join(Op::Concat, self.group.sequence)?);
        }
        Ok(())
    }

    /// Joins the last node to `left`, if there is one.
    fn join(&mut self, op: fn(NodeId, NodeId) -> Op, left: Option<NodeId>) -> Result<NodeId, Diagnostic> {
        let right = self.last();
        left.map_or(Ok(right), |left| self.push(op(left, right), self.nodes[right.index()].1))
    }

    fn last(&self) -> NodeId {
        NodeId::new(self.nodes.len() - 1)
    }

    fn widen_last(&mut self, span: Span) {
        if let Some((_, last)) = self.nodes.last_mut() {
            *last = last.to(span);
        }
    }

    fn push(&mut self, op: Op, span: Span) -> Result<NodeId, Diagnostic> {
        NODES.check(self.nodes.len() + 1).map_err(|refusal| refusal.at(span))?;
        let span = op.operands().fold(span, |span, operand| span.to(self.nodes[operand.index()].1));
        self.nodes.push((op, span));
        Ok(self.last())
    }
}

fn shifted(op: Op, by: usize) -> Op {
    let shift = |node: NodeId| NodeId::new(node.index() + by);
    match op {
        Op::Nothing | Op::Epsilon | Op::Symbol(_) => op,
        Op::Concat(r, s) => Op::Concat(shift(r), shift(s)),
        Op::Union(r, s) => Op::Union(shift(r), shift(s)),
        Op::Star(r) => Op::Star(shift(r)),
        Op::Plus(r) => Op::Plus(shift(r)),
        Op::Optional(r) => Op::Optional(shift(r)),
    }
}
