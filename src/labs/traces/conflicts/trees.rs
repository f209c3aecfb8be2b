//! The trees of a conflict's examples.

use super::ConflictReport;
use crate::grammar::model::Grammar;
use crate::labs::traces::whole_tree;
use crate::parsing::conflict::{Diagnosis, Example};
use crate::parsing::tree::{NodeId, ParseTree};
use crate::report::{Id, Kind, Panel, Tree, text};

/// Of two larger trees for one sentence, only the part in which they differ is drawn.
const DRAWN_WHOLE: usize = 30;

/// The two trees of an ambiguity, or else those of the first two choices that have an example.
pub fn panels<'a>(grammar: &Grammar, report: &ConflictReport, highlights: &mut Vec<Id>) -> Vec<Panel<'a>> {
    let mut shown: Vec<(usize, Example)> = Vec::new();
    let mut remark = "";
    if let Diagnosis::Ambiguous { entries, trees } = &report.explanation.diagnosis {
        let mut trees = trees.clone();
        if trees[0].tree.nodes.len() > DRAWN_WHOLE && narrow(&mut trees) {
            remark = " (the part that differs)";
        }
        shown.extend(entries.iter().copied().zip(*trees));
    } else {
        let examples = report.explanation.examples.iter().enumerate();
        shown.extend(examples.filter_map(|(index, example)| Some((index, example.clone().ok()?))).take(2));
    }
    let panels =
        shown.iter().zip(["first-tree", "second-tree"]).enumerate().map(|(number, ((choice, example), key))| {
            let conflict_node =
                example.conflict_node.map(|conflict_node| Kind::Node.id2(conflict_node.index(), number));
            highlights.extend(conflict_node);
            let tree = whole_tree(grammar, &example.tree, number);
            let focus = tree.nodes.iter().position(|node| conflict_node.is_some() && node.id == conflict_node);
            Panel::new(key, text![&report.choices[*choice].name, remark], Tree { focus, ..tree })
        });
    panels.collect()
}

/// Moves both roots down as long as the trees differ under one child alone. Says whether they moved.
fn narrow([left, right]: &mut [Example; 2]) -> bool {
    let (left, right) = (&mut left.tree, &mut right.tree);
    let mut moved = false;
    while let (&[a], &[b]) = (&left.roots[..], &right.roots[..])
        && left.node(a).rule == right.node(b).rule
    {
        let children = left.node(a).children.iter().copied().zip(right.node(b).children.iter().copied());
        let differing: Vec<_> = children.filter(|&(a, b)| !same(left, a, right, b)).collect();
        let &[(a, b)] = &differing[..] else { break };
        (left.roots, right.roots, moved) = (vec![a], vec![b], true);
    }
    moved
}

fn same(left: &ParseTree, a: NodeId, right: &ParseTree, b: NodeId) -> bool {
    let mut worklist = vec![(a, b)];
    while let Some((a, b)) = worklist.pop() {
        let (a, b) = (left.node(a), right.node(b));
        if (a.rule, a.token) != (b.rule, b.token) {
            return false;
        }
        worklist.extend(a.children.iter().copied().zip(b.children.iter().copied()));
    }
    true
}
