//! The direct construction: nullable, firstpos, lastpos and followpos on the tree of `(r)#`, and then the DFA.

use std::rc::Rc;

use super::{RegexAnalysis, tree};
use crate::base::{Diagnostic, count};
use crate::labs::machines::{Construction, ConstructionView, Explanation, IdScope, NamedDfa, Stage, letters, words};
use crate::regular::direct::{self, Direct, Follow, augmented_op};
use crate::regular::regex::{NodeId, Op, Regex};
use crate::regular::{StateId, Words};
use crate::report::{Frame, Id, Kind, Panel, Row, Style, Table, Text, Tree, TreeNode, View, Why, text};

/// In a tree with more nodes, only those near the step get their sets.
const NOTES_SHOWN: usize = 600;

pub struct Positions {
    direct: Direct,
    /// The symbol at each position.
    symbols: Vec<Text>,
    pub dfa: Rc<NamedDfa>,
}

fn position(position: StateId) -> Text {
    Text::from(position.index() + 1).id(IdScope::Positions.state(position))
}

fn set(positions: &[StateId]) -> Text {
    words::set(positions.iter().copied().map(position))
}

fn ids(positions: &[StateId]) -> Vec<Id> {
    positions.iter().take(200).map(|&position| IdScope::Positions.state(position)).collect()
}

impl Positions {
    pub fn new(regex: &Regex, shows_dead: bool) -> Result<Self, Diagnostic> {
        let direct = direct::construct(regex)?;
        let symbol = |&leaf: &NodeId| if leaf.index() < regex.len() { tree::sign(regex, leaf) } else { "#".into() };
        let names = (0..direct.subsets.dfa.len()).map(letters).collect();
        let dfa = Rc::new(NamedDfa::new(&direct.subsets.dfa, IdScope::Direct, names, &Words::default(), shows_dead));
        Ok(Self { symbols: direct.leaves.iter().map(symbol).collect(), dfa, direct })
    }

    fn table<'a>(&'a self, followpos: impl Fn(StateId) -> Text + 'a) -> Table<'a> {
        let row = move |index: usize| {
            let at = StateId::new(index);
            let leaf = tree::id(self.direct.leaves[index]);
            Row::new([position(at), self.symbols[index].clone(), followpos(at)]).related([leaf])
        };
        Table::new(["Position", "Symbol", "followpos"], self.symbols.len(), row)
    }

    fn followpos(&self, at: StateId) -> Vec<StateId> {
        self.direct.positions.edges(at).iter().map(|&(_, to)| to).collect()
    }

    fn members(&self, state: StateId) -> Vec<StateId> {
        let is_own = state.index() < self.dfa.own_states();
        if is_own { self.direct.subsets.members(&self.direct.positions, state) } else { Vec::new() }
    }
}

pub struct FollowposView {
    analysis: Rc<RegexAnalysis>,
    positions: Rc<Positions>,
}

pub fn followpos_view(analysis: Rc<RegexAnalysis>) -> Result<FollowposView, Diagnostic> {
    Ok(FollowposView { positions: analysis.positions()?, analysis })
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

    fn explain_follow(&self, follow: &Follow) -> Why {
        let functions = &self.direct().functions;
        let (last, first) = (&functions[follow.before.index()].lastpos, &functions[follow.after.index()].firstpos);
        let reason = match follow.before == follow.after {
            true => text![self.name(follow.node), " can start again after it ends"],
            false => text![self.name(follow.after), " comes after ", self.name(follow.before)],
        };
        let effect = text!["firstpos ", set(first), " goes into followpos of each position in lastpos ", set(last)];
        let text = text![reason, ", so ", effect, "."];
        Why { text, highlights: [ids(last), ids(first), vec![tree::id(follow.node)]].concat(), step: None }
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
        words::set(
            members.into_iter().map(|&next| position(next).with_reason(Kind::Member.id2(at.index(), next.index()))),
        )
    }

    fn tree(&self, known: usize, focus: usize) -> Tree {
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
        for index in (0..self.nodes()).filter(|index| index.abs_diff(focus) <= NOTES_SHOWN) {
            let (node, found) = (&mut tree.nodes[index], &self.direct().functions[index]);
            let note = format!("{} {}", short(&found.firstpos), short(&found.lastpos));
            // Blanks keep the room of a note that is yet to come.
            node.note = if index < known { note.into() } else { "\u{a0}".repeat(note.chars().count()).into() };
            node.style = if index < known && found.nullable { Style::Tint(0) } else { node.style };
            node.has_reason = index < known;
        }
        Tree { roots: vec![marker + 1], focus: Some(focus), ..tree }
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
        let root = self.nodes() - 1;
        let introduction = "Put the end marker # after the expression, and number the symbols from left to right.";
        let conclusion = "followpos(p) holds the positions that can come straight after p. Only concatenation and \
                          repetition add to it.";
        let (frame, focus) = match step {
            0 => (Frame::new(introduction), root),
            _ if step >= self.steps() => (Frame::new(conclusion), root),
            _ if rules == 0 => (
                Frame::new(self.explain_node(NodeId::new(step - 1))).highlight([tree::id(NodeId::new(step - 1))]),
                step - 1,
            ),
            _ => {
                let (follow, Why { text, highlights, .. }) =
                    (follows[rules - 1], self.explain_follow(&follows[rules - 1]));
                table.focus = self.direct().functions[follow.before.index()].lastpos.first().map(|at| (at.index(), 2));
                (Frame::new(text).highlight(highlights), follow.node.index())
            }
        };
        let title = "(r)# with firstpos and lastpos; nullable nodes are shaded";
        frame.row([
            Panel::new("tree", title, self.tree(known, focus)).weight(5),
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
                Some(Why { step: Some(self.nodes() + rule + 1), ..self.explain_follow(&self.direct().follows[rule]) })
            }
            _ => None,
        }
    }
}

pub struct DirectConstruction(Rc<Positions>);

pub fn construction_view(analysis: &RegexAnalysis) -> Result<ConstructionView<DirectConstruction>, Diagnostic> {
    Ok(ConstructionView::new(DirectConstruction(analysis.positions()?)))
}

impl Construction for DirectConstruction {
    const CONTENT: &'static str = "Positions";
    const TITLE: &'static str = "Direct DFA";

    fn dfa(&self) -> &NamedDfa {
        &self.0.dfa
    }

    fn content(&self, state: StateId) -> Text {
        set(&self.0.members(state))
    }

    fn related(&self, state: StateId) -> Vec<Id> {
        ids(&self.0.members(state))
    }

    fn explain(&self, stage: Stage) -> Explanation {
        let (dfa, positions) = (self.dfa(), &self.0.direct.positions);
        match stage {
            Stage::Before => {
                Explanation::plain("Each state of the DFA is the set of positions that could be read next.")
            }
            Stage::Start => Explanation {
                text: text!["Begin with firstpos of the root, ", set(&positions.starts)],
                highlights: ids(&positions.starts),
            },
            Stage::Move(state, column) | Stage::Cell(state, column) => {
                let (members, symbol) = (self.0.members(state), dfa.dfa.alphabet.class(column).least());
                let mut reading: Vec<_> = positions.edges_on(&members, symbol).map(|(from, _)| from).collect();
                reading.dedup();
                let each = words::list(reading.iter().map(|&at| text!["followpos(", position(at), ")"]), " ∪ ");
                let text = match reading[..] {
                    [] => text!["No position in ", dfa.state(state), " reads ", dfa.column(column)],
                    _ => text![
                        text![
                            "In ",
                            dfa.state(state),
                            ", ",
                            dfa.column(column),
                            " is the symbol at ",
                            set(&reading),
                            ": "
                        ],
                        text![each, " = ", set(&positions.move_on(&members, symbol))],
                    ],
                };
                Explanation { text, highlights: ids(&reading) }
            }
            Stage::Done => Explanation::plain(text![
                format!("No new set appears, so the DFA has {}. Those that hold ", count(dfa.own_states(), "state")),
                position(StateId::new(positions.len() - 1)),
                ", the position of #, accept.",
            ]),
        }
    }

    fn panels(&self, stage: Stage) -> Vec<Panel<'_>> {
        let mut table = self.0.table(|at| set(&self.0.followpos(at)));
        if let Stage::Cell(state, _) = stage {
            table.focus = self.0.members(state).first().map(|at| (at.index(), 0));
        }
        vec![Panel::new("followpos", "followpos", table)]
    }
}
