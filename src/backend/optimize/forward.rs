//! The passes that use what is known before an instruction: propagation, folding, algebra and common subexpressions.
//!
//! They share one sweep, so that what one finds helps the others at the very next instruction.

use super::available::{Expression, FactSet, Facts, meet};
use super::{Editor, Loops, Pass, Reason, algebra};
use crate::backend::tac::{Argument, BlockId, Callee, FlowGraph, Op, Operand};

pub fn run(editor: &mut Editor) {
    let graph = editor.graph();
    let order = graph.reverse_postorder();
    let mut sweep =
        ForwardPass { editor, graph: &graph, facts: Facts::default(), outs: vec![None; graph.blocks.len()] };
    if !sweep.analyse(&order) {
        return;
    }
    let loops = Loops::of(&graph);
    // For each block, the successor that a decided jump no longer leads to.
    let mut cut_off = vec![None; graph.blocks.len()];
    for block in order {
        let remaining = graph[block].predecessors.iter().copied().filter(|from| cut_off[from.index()] != Some(block));
        let Some(mut known) = sweep.known_at(block, remaining) else {
            sweep.outs[block.index()] = None;
            continue;
        };
        if let Some(invariant) = sweep.loop_invariant_facts(&loops, block) {
            known.union_with(&invariant);
        }
        sweep.facts.start_block();
        graph[block].range.clone().for_each(|at| sweep.improve(at, &mut known));
        sweep.outs[block.index()] = Some(known);
        let (jump, next) = (graph[block].jump, graph[block].next);
        let taken = decide(sweep.editor, graph[block].range.end - 1).filter(|_| jump != next);
        cut_off[block.index()] = taken.and_then(|taken| if taken { next } else { jump });
    }
    editor.commit();
}

struct ForwardPass<'a, 'b> {
    editor: &'a mut Editor<'b>,
    graph: &'a FlowGraph,
    facts: Facts,
    /// What holds at the end of each block. A rewrite keeps every variable's value, so it leaves these true.
    outs: Vec<Option<FactSet>>,
}

impl ForwardPass<'_, '_> {
    fn known_at(&self, block: BlockId, predecessors: impl Iterator<Item = BlockId>) -> Option<FactSet> {
        if block == BlockId(0) { Some(FactSet::default()) } else { meet(&self.outs, predecessors) }
    }

    /// What holds on the way into the loop that `header` heads, and nothing in the loop kills. The analysis cannot know
    /// the facts that this sweep has just made, and without them each loop in a row would need a round of its own.
    fn loop_invariant_facts(&mut self, loops: &Loops, header: BlockId) -> Option<FactSet> {
        let predecessors = self.graph[header].predecessors.iter().copied();
        let (back, entering): (Vec<_>, Vec<_>) = predecessors.partition(|&from| loops.is_back_edge(from, header));
        back.first()?;
        let mut known = self.known_at(header, entering.into_iter())?;
        for block in loops.body(self.graph, header) {
            let range = self.graph[block].range.clone();
            self.editor.budget.spend(range.len().div_ceil(4)).ok()?;
            range.for_each(|at| self.facts.kill(&self.editor.program, self.editor.op(at), &mut known));
        }
        Some(known)
    }

    /// Finds the facts at the end of each block, by iteration. False if that takes too much effort.
    fn analyse(&mut self, order: &[BlockId]) -> bool {
        let mut stale = vec![true; self.graph.blocks.len()];
        while order.iter().any(|block| stale[block.index()]) {
            for &block in order {
                let found = &self.graph[block];
                if !std::mem::take(&mut stale[block.index()]) {
                    continue;
                }
                if self.editor.budget.spend(found.range.len().div_ceil(4)).is_err() {
                    return false;
                }
                let mut known = self.known_at(block, found.predecessors.iter().copied()).unwrap_or_default();
                for instruction in &self.editor.code()[found.range.clone()] {
                    self.facts.step(&self.editor.program, instruction, &mut known);
                }
                if self.outs[block.index()].as_ref() != Some(&known) {
                    self.outs[block.index()] = Some(known);
                    found.successors.iter().for_each(|successor| stale[successor.index()] = true);
                }
            }
        }
        true
    }

    fn improve(&mut self, at: usize, known: &mut FactSet) {
        self.propagate(at, known);
        algebra::simplify(self.editor, at);
        let computed = self.reuse(at, known);
        let (program, instruction) = (&self.editor.program, &self.editor.code()[at]);
        self.facts.step(program, instruction, known);
        computed.into_iter().for_each(|op| self.facts.add(program, &op, instruction.origin, known));
    }

    /// Puts a constant, or the original of a copy, in place of each variable that is known to equal one.
    fn propagate(&mut self, at: usize, known: &FactSet) {
        let read: Vec<_> = self.editor.op(at).operands().filter_map(Operand::variable).collect();
        for variable in read {
            let Some((value, source)) = self.facts.value_of(Expression::Variable(variable), known) else { continue };
            let reason = match value {
                Operand::Constant(value) => Reason::Constant { variable, value, source },
                Operand::Variable(original) => Reason::Copied { variable, original, source },
            };
            if self.editor.budget.spend(copy_cost(self.editor.op(at))).is_err() {
                return;
            }
            let op = self.editor.op(at).with_operand(variable, value);
            if self.editor.settings.is_on(reason.pass()) && op != *self.editor.op(at) {
                self.editor.replace(at, op, reason);
            }
        }
    }

    /// Copies a value that is already computed. Gives the computation that it replaced, whose fact still holds.
    fn reuse(&mut self, at: usize, known: &FactSet) -> Option<Op> {
        let op = Some(self.editor.op(at)).filter(|_| self.editor.settings.is_on(Pass::Subexpressions))?;
        let (holder, source) = self.facts.value_of(Expression::of(&self.editor.program, op)?, known)?;
        let (computed, to) = (op.clone(), op.target()?);
        self.editor.replace(at, Op::Copy { to, from: holder }, Reason::Common { holder, source });
        Some(computed)
    }
}

/// What it costs to copy a call, in instructions.
fn copy_cost(op: &Op) -> usize {
    let Op::Call(call) = op else { return 0 };
    let format = if let Callee::Printf(format) | Callee::Scanf(format) = &call.callee { format.text.len() } else { 0 };
    let texts =
        call.arguments.iter().map(|argument| if let Argument::Text(bytes) = argument { bytes.len() } else { 0 });
    call.arguments.len() + (format + texts.sum::<usize>()) / 32
}

/// Settles a jump whose condition is constant, and says whether it is taken.
fn decide(editor: &mut Editor, at: usize) -> Option<bool> {
    let (&Op::If { condition, target }, true) = (editor.op(at), editor.settings.is_on(Pass::Fold)) else { return None };
    let (left, relation, right) = condition.test();
    let taken = relation.holds(left.constant()?, right.constant()?) == condition.when;
    if taken {
        editor.replace(at, Op::Goto(target), Reason::Decided(true));
    } else {
        editor.remove(at, Reason::Decided(false));
    }
    Some(taken)
}
