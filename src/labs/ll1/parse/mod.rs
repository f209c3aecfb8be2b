//! The predictive parse, move by move: stack and input, the cell in use, and the tree growing downwards.

mod words;

use std::rc::Rc;

use super::Ll1Analysis;
use super::grid::{self, Detail, cell_id};
use crate::grammar::model::{Grammar, Symbol};
use crate::grammar::notation::Input;
use crate::labs::cfg;
use crate::labs::traces::motions::{in_input, in_tree, on_stack};
use crate::labs::traces::{self, TreeProgress, epsilon_id, node_id, rule_id};
use crate::parsing::ll::{Move, Run};
use crate::parsing::run::{Step, lookahead};
use crate::parsing::tree::NodeId;
use crate::report::{Anchor, Body, Frame, Id, Kind, Panel, Table, Text, Tree, View, Why};

pub struct ParseView {
    analysis: Rc<Ll1Analysis>,
    traced: Rc<(Input, Run)>,
    /// For each node: its parent, and the number of moves after which it has been expanded.
    nodes: Vec<(Option<NodeId>, usize)>,
}

impl ParseView {
    pub(super) fn new(analysis: Rc<Ll1Analysis>, traced: Rc<(Input, Run)>) -> Self {
        let run = &traced.1;
        let mut nodes = vec![(None, usize::MAX); run.tree.nodes.len()];
        for (step, done) in run.steps.iter().zip(1..) {
            if let (Move::Expand(_), Some(node)) = (step.taken, run.stacks.top(step.stack)) {
                nodes[node.index()].1 = done;
                run.tree.node(node).children.iter().for_each(|child| nodes[child.index()].0 = Some(node));
            }
        }
        Self { analysis, traced, nodes }
    }

    fn parts(&self) -> (&Grammar, &Input, &Run) {
        (&self.analysis.cfg.grammar, &self.traced.0, &self.traced.1)
    }

    fn top(&self, step: &Step<Move>) -> Symbol {
        let (grammar, _, run) = self.parts();
        run.stacks.top(step.stack).map_or(grammar.end(), |node| run.tree.node(node).symbol)
    }

    /// The cell that a step looks at, if a nonterminal is on top and a terminal comes next.
    fn cell(&self, step: &Step<Move>) -> Option<(Symbol, Symbol)> {
        let (grammar, input, _) = self.parts();
        let next = lookahead(grammar, &input.symbols, step.position)?;
        Some((self.top(step), next)).filter(|&(top, _)| grammar.is_nonterminal(top))
    }

    fn stack(&self, step: &Step<Move>) -> impl Iterator<Item = Text> {
        let (grammar, _, run) = self.parts();
        run.stacks.top_down(step.stack).map(|entry| match entry {
            Some(node) => cfg::symbol(grammar, run.tree.node(node).symbol).id(node_id(node)),
            None => cfg::symbol(grammar, grammar.end()),
        })
    }

    fn tree(&self, done: usize) -> Tree {
        let (grammar, _, run) = self.parts();
        let focus = run.stacks.top(run.after(done.saturating_sub(1)).stack);
        let above = std::iter::successors(focus.or(run.tree.roots.first().copied()), |node| self.nodes[node.index()].0);
        let growth = TreeProgress {
            present: &|node| node.index() < run.after(done).nodes,
            expanded: &|node| self.nodes[node.index()].1 <= done,
            focus,
            near: &Vec::from_iter(above.take(4).last()),
        };
        traces::top_down_tree(grammar, &run.tree, &growth)
    }

    /// The moves made so far, and under them the configuration that they led to.
    fn moves(&self, done: usize) -> Table<'_> {
        let (grammar, input, run) = self.parts();
        let row = move |index: usize| {
            let step = run.after(index);
            let action = if index < done { self.action(step) } else { Text::default() };
            vec![traces::stack_text(self.stack(step)), traces::remaining(grammar, input, step.position), action]
        };
        traces::moves_table(&["Stack", "Input", "Action"], run.steps.len(), done, Box::new(row))
    }

    /// The symbol on top, the token and their cell cause a move.
    fn animated<'a>(&self, frame: Frame<'a>, step: &Step<Move>) -> Frame<'a> {
        let (grammar, _, run) = self.parts();
        let (token, cell) = (in_input(step.position), self.cell(step).map(|(top, next)| cell_id(top, next)));
        let (frame, top) = (frame.causes(cell), run.stacks.top(step.stack));
        match (step.taken, top, cell) {
            (Move::Expand(rule), Some(node), Some(cell)) => {
                let frame = frame.causes([node_id(node), token.id, rule_id(rule)]).span(grammar.rule(rule).span);
                expand(frame, cell.within("table"), node, &run.tree.node(node).children)
            }
            (Move::Match, Some(leaf), _) => {
                frame.causes([token.id]).highlight([node_id(leaf)]).animate([on_stack(leaf).to(token)])
            }
            (Move::Pop, Some(node), _) => {
                let left_unfinished = on_stack(node).to(in_tree(node_id(node)));
                frame.causes([token.id]).highlight([node_id(node)]).animate([left_unfinished])
            }
            (Move::Skip, ..) => frame.causes(top.map(node_id)).highlight([token.id]),
            _ => frame.causes(top.map(node_id)).causes([token.id]),
        }
    }
}

/// The body moves from the `cell` to the stack, and joins the tree under `node`. An ε goes only to the tree.
fn expand<'a>(frame: Frame<'a>, cell: Anchor, node: NodeId, body: &[NodeId]) -> Frame<'a> {
    if body.is_empty() {
        return frame.highlight([epsilon_id(node)]).animate([cell.to(in_tree(epsilon_id(node)))]);
    }
    frame
        .highlight(body.iter().map(|&child| node_id(child)))
        .animate(body.iter().map(|&child| cell.to(on_stack(child))))
        .animate(body.iter().map(|&child| on_stack(child).to(in_tree(node_id(child)))))
}

impl View for ParseView {
    fn steps(&self) -> usize {
        self.traced.1.steps.len()
    }

    fn frame(&self, done: usize) -> Frame<'_> {
        let (grammar, input, run) = self.parts();
        let now = run.after(done);
        let mut table = grid::grid(&self.analysis, Detail::Body, self.analysis.recovering, |_, _| true);
        let mut frame = Frame::new("The stack starts with the start symbol over $, and the whole input is to be read.");
        if let Some(last) = done.checked_sub(1) {
            let step = run.after(last);
            frame = self.animated(Frame::new(self.sentence(step)), step).highlight([Kind::Step.id(last)]);
            frame.spans.extend(input.spans.get(step.position));
            table.focus = self.cell(step).map(|(top, next)| grid::place(grammar, top, next));
        }
        let input = traces::input_strip(grammar, input, now.position);
        let input = traces::strike_out(input, run, |taken| matches!(taken, Move::Skip));
        let strips = vec![traces::stack_strip("Stack", self.stack(now)), input];
        frame.row([Panel::new("stack", "", Body::Strips(strips))]).row([
            Panel::new("trace", "Moves", self.moves(done)).weight(8).log(),
            Panel::new("table", "Table", table).weight(7),
            Panel::new("parse-tree", "Parse tree", self.tree(done)).weight(6),
        ])
    }

    fn why(&self, id: Id) -> Option<Why> {
        grid::explain(&self.analysis, id)
    }
}
