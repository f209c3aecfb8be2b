//! nullable, firstpos and lastpos on the tree of `(r)#`, node by node, and then followpos.

use std::rc::Rc;

use super::direct::{Positions, ids, position, set};
use super::{RegexAnalysis, tree};
use crate::base::Diagnostic;
use crate::labs::machines::motions::{gather, reason};
use crate::labs::machines::{IdScope, words};
use crate::regular::StateId;
use crate::regular::direct::{Direct, Follow, augmented_op};
use crate::regular::regex::{NodeId, Op};
use crate::report::{Frame, Id, Kind, Panel, Style, Text, Tree, TreeNode, View, Why, text};

/// In a tree with more nodes, only those near the step get their sets.
const NOTES_SHOWN: usize = 600;
/// The members of followpos that one step marks.
const MAX_MARKED: usize = 200;

pub struct FollowposView {
    analysis: Rc<RegexAnalysis>,
    positions: Rc<Positions>,
}

pub fn view(analysis: Rc<RegexAnalysis>) -> Result<FollowposView, Diagnostic> {
    Ok(FollowposView { positions: analysis.positions()?, analysis })
}

fn firstpos_id(node: NodeId) -> Id {
    Kind::Item.id2(node.index(), 0)
}

fn lastpos_id(node: NodeId) -> Id {
    Kind::Item.id2(node.index(), 1)
}

/// `next` in followpos(`at`).
fn member_id(at: StateId, next: StateId) -> Id {
    Kind::Member.id2(at.index(), next.index())
}

impl FollowposView {
    fn direct(&self) -> &Direct {
        &self.positions.direct
    }

    fn nodes(&self) -> usize {
        self.direct().functions.len()
    }

    fn name(&self, node: NodeId) -> Text {
        match node.index().checked_sub(self.analysis.regex.len()) {
            None => tree::subexpression(&self.analysis.regex, node),
            Some(0) => "#".into(),
            Some(_) => "(r)#".into(),
        }
    }

    fn explain_node(&self, node: NodeId) -> Text {
        let found = &self.direct().functions[node.index()];
        let nullable = |node: NodeId| self.direct().functions[node.index()].nullable;
        let rule = match augmented_op(&self.analysis.regex, node) {
            None | Some(Op::Symbol(_)) => "is a leaf, so its own position is both first and last",
            Some(Op::Nothing | Op::Epsilon) => "has no position",
            Some(Op::Union(..)) => "is a union, so it takes the sets of both operands",
            Some(Op::Star(_) | Op::Plus(_) | Op::Optional(_)) => "takes the sets of its operand",
            Some(Op::Concat(s, t)) => match (nullable(s), nullable(t)) {
                (false, false) => "begins as its left operand does, and ends as its right one does",
                (true, false) => "has a nullable left operand, so either operand can begin it",
                (false, true) => "has a nullable right operand, so either operand can end it",
                (true, true) => "has two nullable operands, so either can begin it or end it",
            },
        };
        let sets = text!["firstpos = ", set(&found.firstpos), ", lastpos = ", set(&found.lastpos)];
        let nullable = if found.nullable { ". It is nullable." } else { ". It is not nullable." };
        text![self.name(node), " ", rule, ": ", sets, nullable]
    }

    /// The sets that make up a node's firstpos, and those that make up its lastpos.
    fn sources(&self, node: NodeId) -> [Vec<Id>; 2] {
        let op = augmented_op(&self.analysis.regex, node);
        let nullable = |node: NodeId| self.direct().functions[node.index()].nullable;
        let [first, last]: [Vec<_>; 2] = match op {
            Some(Op::Concat(s, t)) => {
                [(s, t), (t, s)].map(|(near, far)| [near].into_iter().chain(nullable(near).then_some(far)).collect())
            }
            _ => [(); 2].map(|()| op.into_iter().flat_map(|op| op.operands()).collect()),
        };
        [first.into_iter().map(firstpos_id).collect(), last.into_iter().map(lastpos_id).collect()]
    }

    /// A leaf's sets come from its position in the table, and another node's from those of its operands.
    fn node_frame(&self, node: NodeId) -> Frame<'_> {
        let (panel, sources) = match self.sources(node) {
            [first, _] if first.is_empty() => {
                ("followpos", [(); 2].map(|()| ids(&self.direct().functions[node.index()].firstpos)))
            }
            sources => ("tree", sources),
        };
        let operands = augmented_op(&self.analysis.regex, node).into_iter().flat_map(|op| op.operands()).map(tree::id);
        let frame =
            Frame::new(self.explain_node(node)).causes(operands).causes(sources.concat()).highlight([tree::id(node)]);
        let sets = sources.into_iter().zip([firstpos_id(node), lastpos_id(node)]);
        sets.fold(frame, |frame, (sources, set)| frame.animate(gather(sources, panel, set.within("tree"))))
    }

    fn explain_follow(&self, follow: &Follow) -> Frame<'_> {
        let functions = &self.direct().functions;
        let (last, first) = (&functions[follow.before.index()].lastpos, &functions[follow.after.index()].firstpos);
        let reason = match follow.before == follow.after {
            true => text![self.name(follow.node), " can start again after it ends"],
            false => text![self.name(follow.after), " comes after ", self.name(follow.before)],
        };
        let effect = text!["firstpos ", set(first), " goes into followpos of each position in lastpos ", set(last)];
        let members = last.iter().flat_map(|&at| first.iter().map(move |&next| member_id(at, next))).take(MAX_MARKED);
        let source = firstpos_id(follow.after);
        Frame::new(text![reason, ", so ", effect, "."])
            .causes([tree::id(follow.node), lastpos_id(follow.before), source])
            .highlight(members.clone())
            .animate(members.map(|member| source.within("tree").to(member.within("followpos"))))
    }

    /// The index of the first rule that puts `next` in followpos(`at`).
    fn rule_for(&self, at: StateId, next: StateId) -> Option<usize> {
        let functions = &self.direct().functions;
        self.direct().follows.iter().position(|follow| {
            functions[follow.before.index()].lastpos.binary_search(&at).is_ok()
                && functions[follow.after.index()].firstpos.binary_search(&next).is_ok()
        })
    }

    /// followpos(`at`) after some of the rules, with members that can be asked about.
    fn followpos(&self, at: StateId, rules: usize) -> Text {
        let functions = &self.direct().functions;
        let used = self.direct().follows[..rules]
            .iter()
            .filter(|it| functions[it.before.index()].lastpos.binary_search(&at).is_ok());
        let mut members: Vec<_> = used.flat_map(|follow| &functions[follow.after.index()].firstpos).collect();
        members.sort_unstable();
        members.dedup();
        words::set(members.into_iter().map(|&next| position(next).with_reason(member_id(at, next))))
    }

    fn tree(&self, known: usize, focus: Option<usize>) -> Tree {
        let (mut tree, marker) = (tree::tree(&self.analysis.regex), self.analysis.regex.len());
        let added = [("#", vec![]), ("•", vec![marker - 1, marker])].into_iter().zip(marker..);
        tree.nodes.extend(added.map(|((label, children), index)| TreeNode {
            label: label.into(),
            children,
            id: Some(tree::id(NodeId::new(index))),
            ..TreeNode::default()
        }));
        for (index, leaf) in self.direct().leaves.iter().enumerate() {
            tree.nodes[leaf.index()].label.push(Style::Subscript.of(index + 1));
            tree.nodes[leaf.index()].related.push(IdScope::Positions.state(StateId::new(index)));
        }
        let short = |positions: &[StateId]| {
            let numbers: Vec<_> = positions.iter().take(6).map(|at| (at.index() + 1).to_string()).collect();
            format!("{{{}{}}}", numbers.join(","), if positions.len() > 6 { ",…" } else { "" })
        };
        for index in (0..self.nodes()).filter(|index| index.abs_diff(focus.unwrap_or(marker + 1)) <= NOTES_SHOWN) {
            let (node, found) = (&mut tree.nodes[index], &self.direct().functions[index]);
            let first = Text::from(short(&found.firstpos)).id(firstpos_id(NodeId::new(index)));
            let note = text![first, " ", Text::from(short(&found.lastpos)).id(lastpos_id(NodeId::new(index)))];
            // Blanks keep the room of a note that is yet to come.
            node.note = if index < known { note } else { "\u{a0}".repeat(note.to_string().chars().count()).into() };
            node.style = if index < known && found.nullable { Style::Tint(0) } else { node.style };
            node.has_reason = index < known;
        }
        Tree { roots: vec![marker + 1], focus, ..tree }
    }
}

impl View for FollowposView {
    fn steps(&self) -> usize {
        self.nodes() + self.direct().follows.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let follows = &self.direct().follows;
        let (known, rules) = (step.min(self.nodes()), step.saturating_sub(self.nodes()).min(follows.len()));
        let mut table = self.positions.table(move |at| self.followpos(at, rules));
        let introduction = "Put the end marker # after the expression, and number the symbols from left to right.";
        let conclusion = "followpos(p) holds the positions that can come straight after p. Only concatenation and \
                          repetition add to it.";
        let (frame, focus) = match step {
            0 => (Frame::new(introduction), None),
            _ if step >= self.steps() => (Frame::new(conclusion), None),
            _ if rules == 0 => {
                let is_leaf = |at: &&StateId| self.direct().leaves[at.index()].index() == step - 1;
                table.focus =
                    self.direct().functions[step - 1].firstpos.first().filter(is_leaf).map(|at| (at.index(), 0));
                (self.node_frame(NodeId::new(step - 1)), Some(step - 1))
            }
            _ => {
                let follow = &follows[rules - 1];
                table.focus = self.direct().functions[follow.before.index()].lastpos.first().map(|at| (at.index(), 2));
                (self.explain_follow(follow), Some(follow.node.index()))
            }
        };
        let title = "(r)# with firstpos and lastpos; nullable nodes are shaded";
        frame.row([
            Panel::new("tree", title, self.tree(known, focus)).weight(3),
            Panel::new("followpos", "followpos", table),
        ])
    }

    fn why(&self, id: Id) -> Option<Why> {
        let [a, b, _] = id.at;
        match id.kind {
            Kind::Node if a < self.nodes() => {
                Some(Why { text: self.explain_node(NodeId::new(a)), highlights: vec![id], step: Some(a + 1) })
            }
            Kind::Member if a.max(b) < self.direct().leaves.len() => {
                let rule = self.rule_for(StateId::new(a), StateId::new(b))?;
                Some(reason(self.explain_follow(&self.direct().follows[rule]), self.nodes() + rule + 1))
            }
            _ => None,
        }
    }
}
