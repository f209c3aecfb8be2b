//! The motions that the parsers share. Their strips are the panel `stack`, and their tree is `parse-tree`.

use super::{node_id, rule_id};
use crate::grammar::model::RuleId;
use crate::parsing::tree::NodeId;
use crate::report::{Anchor, Frame, Id, Kind, Why};

pub fn on_stack(node: NodeId) -> Anchor {
    node_id(node).within("stack")
}

pub fn in_input(position: usize) -> Anchor {
    Kind::Token.id(position).within("stack")
}

pub fn in_tree(id: Id) -> Anchor {
    id.within("parse-tree")
}

/// The token at `position` moves from the input to the stack, where it is `leaf`.
pub fn shift(frame: Frame<'_>, position: usize, leaf: NodeId) -> Frame<'_> {
    frame.highlight([node_id(leaf)]).animate([in_input(position).to(on_stack(leaf))])
}

/// The handle leaves the stack and becomes `head`. If the handle is empty, the head comes from the rule.
pub fn reduce<'a>(frame: Frame<'a>, rule: Option<RuleId>, handle: &[NodeId], head: NodeId) -> Frame<'a> {
    let empty_rule = rule.filter(|_| handle.is_empty()).map(|rule| rule_id(rule).within("reading"));
    let sources = handle.iter().map(|&node| on_stack(node)).chain(empty_rule);
    frame.causes(rule.map(rule_id)).highlight([node_id(head)]).animate(sources.map(|it| it.to(on_stack(head))))
}

/// The frame for a step that `why` explains. What the reason rests on is a cause, unless it `is_effect`.
pub fn explained<'a>(why: Why, is_effect: impl Fn(&Id) -> bool) -> Frame<'a> {
    let (effects, causes): (Vec<_>, Vec<_>) = why.highlights.into_iter().partition(is_effect);
    Frame::new(why.text).causes(causes).highlight(effects)
}
