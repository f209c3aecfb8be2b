//! The predictive parse, move by move: stack and input, the cell in use, and the tree growing downwards.

use std::rc::Rc;

use super::Ll1Analysis;
use super::grid::{self, Detail, cell_id, cell_name};
use crate::base::count;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::grammar::notation::Input;
use crate::labs::cfg;
use crate::labs::traces::{self, TreeProgress, named_set, node_id, rule_id};
use crate::parsing::ll::{Move, Run};
use crate::parsing::run::{Ending, MOVES, Step, lookahead};
use crate::parsing::tree::NodeId;
use crate::report::{Body, Frame, Id, Kind, Panel, Style, Table, Text, Tree, View, Why, text};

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
        traces::partial_tree(grammar, &run.tree, &growth)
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

    fn chose_in_conflict(&self, step: &Step<Move>) -> bool {
        self.cell(step).is_some_and(|(top, next)| self.analysis.table.is_conflict(top, next))
    }

    fn action(&self, step: &Step<Move>) -> Text {
        let (grammar, input, run) = self.parts();
        let token = traces::token(grammar, input, step.position);
        match step.taken {
            Move::Expand(rule) if self.chose_in_conflict(step) => {
                text![cfg::rule(grammar, rule), Style::Bad.of(" (conflict)")]
            }
            Move::Expand(rule) => cfg::rule(grammar, rule),
            Move::Match => text![Style::Shift.of("match "), token],
            Move::Skip => text![Style::Bad.of("error: skip "), token],
            Move::Pop => text![Style::Bad.of("error: pop "), cfg::symbol(grammar, self.top(step))],
            Move::Stop(Ending::Finished) if run.accepted() => Style::Good.of("accept"),
            Move::Stop(Ending::Finished) => Style::Notice.of("end, after errors"),
            Move::Stop(Ending::Failed) => Style::Bad.of("error"),
            Move::Stop(Ending::Looped) => Style::Bad.of("stop: a loop"),
            Move::Stop(Ending::OutOfMoves) => Style::Bad.of("stop: too many moves"),
        }
    }

    fn sentence(&self, step: &Step<Move>) -> Text {
        let (grammar, input, run) = self.parts();
        let (top, token) = (cfg::symbol(grammar, self.top(step)), traces::token(grammar, input, step.position));
        match step.taken {
            Move::Expand(rule) => self.expansion(step, rule),
            Move::Match => text![top, " is on top and comes next in the input. Pop it, and read on."],
            Move::Stop(Ending::Finished) if run.accepted() => "The stack and the input are both at $: accept.".into(),
            Move::Stop(Ending::Finished) => {
                text!["The parser reached the end, but the input had ", count(run.errors.len(), "error"), "."]
            }
            Move::Stop(Ending::Looped) => text![
                top,
                " is on top again with no token read, because of left recursion. The parser would expand it for ever, \
                 so it is stopped."
            ],
            Move::Stop(Ending::OutOfMoves) => MOVES.refusal().message.into(),
            Move::Stop(Ending::Failed) => self.mismatch(step),
            Move::Skip => {
                let synchronises =
                    self.cell(step).is_some_and(|(top, next)| self.analysis.sets.follow(top).contains(next));
                let remark =
                    if synchronises { text![", since popping ", top, " would empty the stack."] } else { ".".into() };
                text![self.mismatch(step), " Skip ", token, remark]
            }
            Move::Pop => text![self.mismatch(step), " ", self.pop_reason(step), ", so pop ", top, "."],
        }
    }

    fn expansion(&self, step: &Step<Move>, id: RuleId) -> Text {
        let grammar = &self.analysis.cfg.grammar;
        let rule = grammar.rule(id);
        let name = self.cell(step).map(|(top, next)| cell_name(grammar, top, next)).unwrap_or_default();
        let holds = if self.chose_in_conflict(step) { " has a conflict, and its first rule is " } else { " is " };
        let body = cfg::symbols(grammar, &rule.body);
        let push = match rule.body[..] {
            [] => " and push nothing.".into(),
            [_] => text![" and push ", body, "."],
            [first, ..] => text![" and push ", body, ", with ", cfg::symbol(grammar, first), " on top."],
        };
        text![name, holds, cfg::rule(grammar, id), ". Pop ", cfg::symbol(grammar, rule.head), push]
    }

    fn mismatch(&self, step: &Step<Move>) -> Text {
        let (grammar, input, run) = self.parts();
        let (top, token) = (self.top(step), traces::token(grammar, input, step.position));
        let cause = match (lookahead(grammar, &input.symbols, step.position), self.cell(step)) {
            (None, _) => text![token, " is not a terminal of this grammar."],
            (_, Some((top, next))) => text![cell_name(grammar, top, next), " is empty."],
            _ if top == grammar.end() => text!["The stack is empty, but ", token, " is still to be read."],
            _ => text![cfg::symbol(grammar, top), " is on top, but ", token, " comes next."],
        };
        text![cause, traces::error_sentence(grammar, run, step.position)]
    }

    /// Why recovery pops the symbol on top.
    fn pop_reason(&self, step: &Step<Move>) -> Text {
        let grammar = &self.analysis.cfg.grammar;
        match self.cell(step) {
            None => "The parser assumes that it is missing from the input".into(),
            Some((top, next)) if self.analysis.sets.follow(top).contains(next) => {
                text!["The token is in the synchronising set ", named_set(grammar, "FOLLOW", &[top])]
            }
            Some(_) => "Nothing is left to skip".into(),
        }
    }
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
            frame = Frame::new(self.sentence(step))
                .highlight([Kind::Step.id(last), Kind::Token.id(step.position)])
                .highlight(run.stacks.top(step.stack).map(node_id))
                .highlight(self.cell(step).map(|(top, next)| cell_id(top, next)));
            frame.spans.extend(input.spans.get(step.position));
            if let Move::Expand(rule) = step.taken {
                frame = frame.highlight([rule_id(rule)]).span(grammar.rule(rule).span);
            }
            table.focus = self.cell(step).map(|(top, next)| grid::place(grammar, top, next));
        }
        let strips =
            vec![traces::stack_strip("Stack", self.stack(now)), traces::input_strip(grammar, input, now.position)];
        frame.row([Panel::new("stack", "", Body::Strips(strips))]).row([
            Panel::new("trace", "Moves", self.moves(done)).weight(7),
            Panel::new("table", "Table", table).weight(7),
            Panel::new("parse-tree", "Parse tree", self.tree(done)).weight(6),
        ])
    }

    fn why(&self, id: Id) -> Option<Why> {
        grid::explain(&self.analysis, id)
    }
}
