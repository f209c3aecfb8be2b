//! The listing, beside its flow graph or, where that would be one box, the syntax tree that it came from.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::TacRun;
use crate::base::Span;
use crate::labs::programs::{Blocks, Execution, instruction_id, syntax_tree};
use crate::report::{Frame, Panel, Tree, View};

pub struct CodeView {
    tac: Rc<TacRun>,
    blocks: Blocks,
}

impl CodeView {
    pub fn new(tac: Rc<TacRun>) -> CodeView {
        CodeView { blocks: Blocks::of(&tac.execution.program), tac }
    }

    /// Each operator is linked to its instructions, with the temporary that holds its value under it.
    fn tree(&self) -> Option<Tree> {
        let program = &self.tac.execution.program;
        let (mut tree, spans) = syntax_tree(self.tac.unit.as_ref()?);
        let innermost: FxHashMap<Span, usize> = spans.into_iter().zip(0..).collect();
        for instruction in program.instructions() {
            let Some(node) = innermost.get(&instruction.span).and_then(|&index| tree.nodes.get_mut(index)) else {
                continue;
            };
            node.related.push(instruction_id(instruction.origin));
            if let Some(id) = instruction.op.target().filter(|&id| program[id].temporary && !node.children.is_empty()) {
                node.note = (&program[id].name).into();
            }
        }
        Some(tree)
    }
}

impl View for CodeView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let Execution { program, listing, .. } = &self.tac.execution;
        let picture = match self.blocks.all.len() {
            0 | 1 => self.tree().map(|tree| Panel::new("syntax-tree", "Syntax tree", tree)),
            _ => Some(Panel::new("flow-graph", "Flow graph", self.blocks.drawing(program))),
        };
        let code = Panel::new("code", "Three-address code", listing.table(program));
        Frame::new(
            "Each instruction has one operator at most. A temporary holds the value of each part of an expression.",
        )
        .row([code].into_iter().chain(picture.map(|picture| picture.weight(3))))
    }
}
