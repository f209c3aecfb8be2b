//! Basic blocks found by their leaders, and then the edges between them.

use super::stage::Stage;
use crate::backend::tac::{BlockId, Instruction, Leader, Op};
use crate::base::count;
use crate::labs::programs::{block_id, block_name, clipped_list, edge_id, instruction_id, one_line};
use crate::report::{Frame, Motion, Panel, Table, Text, View, text};

const LOOP_BLOCKS_SHOWN: usize = 12;

/// A step for each leader, a step for the edges of each block, and one for the whole.
pub struct BlocksView(pub Stage);

impl BlocksView {
    /// A jump makes a leader, and the instructions from there on go into a box. Also gives the leader.
    fn leader(&self, number: usize) -> (Frame<'_>, Option<&Instruction>) {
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
        let jump = cause.map(|jump| instruction_id(jump.origin));
        let lines = blocks.first_lines(program, number).map(|line| instruction_id(line.origin));
        let frame = Frame::new(text![subject, " is a leader, since ", why, ". ", extent])
            .causes(jump)
            .highlight(leader.map(|leader| instruction_id(leader.origin)))
            .highlight([block_id(number)])
            .animate(jump.map(|jump| jump.within("code").to(block_id(number).within("code"))))
            .animate(lines.map(|line| line.within("code").to(line.within("flow-graph"))));
        (frame, leader)
    }

    /// The edges grow out of a block. Also gives its last instruction, which decides them.
    fn edges(&self, number: usize) -> (Frame<'_>, Option<&Instruction>) {
        let (program, blocks) = (self.0.program(), &self.0.blocks);
        let (function, id) = blocks.all[number];
        let (block, last) = (&blocks.graphs[function.index()][id], blocks.code(program, number).last());
        let name = |to: BlockId| block_name(blocks.number(function, to));
        let next = block.next.map_or_else(|| "the exit".into(), name);
        let leads = match (last.map(|last| &last.op), block.jump) {
            (Some(Op::If { .. }), Some(jump)) => {
                text![" ends in a conditional jump, so it leads both to ", name(jump), " and to ", next]
            }
            (_, Some(jump)) => text![" ends in a goto, so it leads only to ", name(jump)],
            (Some(op), None) if !op.falls_through() => text![" ends the function, so it leads to the exit"],
            (_, None) => text![" does not end in a jump, so it falls through to ", next],
        };
        let header = block.successors.iter().find(|&&to| blocks.is_back_edge(function, id, to));
        let closes = header.map(|&header| {
            let body = blocks.loop_of(function, header);
            let members = Text::set(clipped_list(body.into_iter().map(block_name), LOOP_BLOCKS_SHOWN));
            text![" Every path to here goes through ", name(header), ", so that edge closes the loop ", members, "."]
        });
        let falls_through = (block.next.is_some() || block.exits).then(|| edge_id(number, false));
        let edges = falls_through.into_iter().chain(block.jump.map(|_| edge_id(number, true)));
        let frame = Frame::new(text![block_name(number), leads, ".", closes.unwrap_or_default()])
            .causes(last.map(|last| instruction_id(last.origin)))
            .highlight(edges.clone())
            .animate(edges.map(|edge| Motion::Along(edge.within("flow-graph"))));
        (frame, last)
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
        let (mut frame, subject) = match current {
            Some(number) if step <= blocks => self.leader(number),
            Some(number) => self.edges(number),
            None if step == 0 => (
                Frame::new("A leader is the first instruction, the target of a jump, or the instruction after a jump."),
                None,
            ),
            None => (Frame::new(self.summary()), None),
        };
        let mut code = Table::new(["", ""], stage.listing.len(), move |row| stage.row(row, step)).listing();
        code.focus = subject.and_then(|subject| stage.listing.row_of(subject.origin)).map(|row| (row, 0));
        let mut graph = stage.blocks.partial_drawing(stage.program(), step, step.saturating_sub(blocks));
        graph.focus = current;
        frame.spans.extend(subject.map(|instruction| instruction.span));
        frame.row([Panel::new("code", stage.title(), code), Panel::new("flow-graph", "Flow graph", graph).weight(3)])
    }
}
