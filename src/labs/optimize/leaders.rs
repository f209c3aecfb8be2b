//! Basic blocks found by their leaders, and then the edges between them.

use super::stage::Stage;
use crate::backend::tac::{BlockId, Instruction, Leader, Op};
use crate::base::count;
use crate::labs::programs::{block_id, block_name, clipped_list, instruction_id, one_line};
use crate::report::{Frame, Id, Panel, Table, Text, View, text};

const LOOP_BLOCKS_SHOWN: usize = 12;

/// A step for each leader, a step for the edges of each block, and one for the whole.
pub struct BlocksView(pub Stage);

impl BlocksView {
    fn leader(&self, number: usize) -> (Text, Vec<&Instruction>) {
        let (program, blocks) = (self.0.program(), &self.0.blocks);
        let (function, block) = blocks.all[number];
        let code = blocks.code(program, number);
        let leader = code.iter().find(|instruction| instruction.op.label().is_none()).or(code.first());
        let block = &blocks.graphs[function.index()][block];
        let (why, cause) = match block.leader {
            Leader::First if program[function].name.is_empty() => (text!["it is the first instruction"], None),
            Leader::First => (text!["it is the first instruction of ", &program[function].name], None),
            Leader::Target(jump) => {
                let jump = &program[function].code[jump];
                (text![one_line(program, &jump.op), " jumps to it"], Some(jump))
            }
            Leader::AfterJump => {
                let jump = &program[function].code[block.range.start - 1];
                (text!["it comes straight after ", one_line(program, &jump.op)], Some(jump))
            }
        };
        let subject = leader.map(|leader| one_line(program, &leader.op)).unwrap_or_default();
        let extent = text![block_name(number), " runs from there to the next leader."];
        (text![subject, " is a leader, since ", why, ". ", extent], leader.into_iter().chain(cause).collect())
    }

    fn edges(&self, number: usize) -> (Text, Vec<&Instruction>) {
        let (program, blocks) = (self.0.program(), &self.0.blocks);
        let (function, id) = blocks.all[number];
        let (block, last) = (&blocks.graphs[function.index()][id], blocks.code(program, number).last());
        let name = |to: BlockId| block_name(blocks.number(function, to));
        let next_labs = block.next.map_or_else(|| "the exit".into(), name);
        let leads = match (last.map(|last| &last.op), block.jump) {
            (Some(Op::If { .. }), Some(jump)) => {
                text![" ends in a conditional jump, so it leads both to ", name(jump), " and to ", next_labs]
            }
            (_, Some(jump)) => text![" ends in a goto, so it leads only to ", name(jump)],
            (Some(op), None) if !op.falls_through() => text![" ends the function, so it leads to the exit"],
            (_, None) => text![" does not end in a jump, so it falls through to ", next_labs],
        };
        let header = block.successors.iter().find(|&&to| blocks.is_back_edge(function, id, to));
        let closes = header.map(|&header| {
            let body = blocks.loop_of(function, header);
            let members = Text::set(clipped_list(body.into_iter().map(block_name), LOOP_BLOCKS_SHOWN));
            text![" Every path to here goes through ", name(header), ", so that edge closes the loop ", members, "."]
        });
        (text![block_name(number), leads, ".", closes.unwrap_or_default()], last.into_iter().collect())
    }

    fn summary(&self) -> Text {
        let (blocks, loops) = (self.0.blocks.all.len(), self.0.blocks.loop_count());
        text!["The flow graph has ", count(blocks, "basic block"), " and ", count(loops, "loop"), "."]
    }
}

impl View for BlocksView {
    fn steps(&self) -> usize {
        2 * self.0.blocks.all.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (stage, blocks) = (&self.0, self.0.blocks.all.len());
        let current = (1..=2 * blocks).contains(&step).then(|| (step - 1) % blocks);
        let (sentence, touched) = match current {
            Some(number) if step <= blocks => self.leader(number),
            Some(number) => self.edges(number),
            None if step == 0 => (
                "A leader is the first instruction, the target of a jump, or the instruction after a jump.".into(),
                Vec::new(),
            ),
            None => (self.summary(), Vec::new()),
        };
        let row = touched.first().and_then(|first| stage.listing.row_of(first.origin)).unwrap_or(0);
        let code = Table::new(["", ""], stage.listing.len(), move |row| stage.row(row, step)).listing().focus(row, 0);
        let mut graph = stage.blocks.partial_drawing(stage.program(), step, step.saturating_sub(blocks));
        graph.focus = current;
        let highlights: Vec<Id> =
            touched.iter().map(|instruction| instruction_id(instruction.origin)).chain(current.map(block_id)).collect();
        let mut frame = Frame::new(sentence)
            .row([Panel::new("code", stage.title(), code), Panel::new("flow-graph", "Flow graph", graph).weight(3)]);
        frame.spans.extend(touched.first().map(|instruction| instruction.span));
        frame.highlight(highlights)
    }
}
