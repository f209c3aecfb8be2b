//! What moves in a step of recursive descent: calls, matches and backtracking.

use super::attempts::{attempt_id, call_id, child_ids, goal_id};
use crate::grammar::model::Grammar;
use crate::labs::traces::motions::in_tree;
use crate::labs::traces::rule_id;
use crate::parsing::descent::{AttemptId, Descent, Event};
use crate::report::{Anchor, Frame, Kind, Motion};

/// How many steps are searched for the matches that backtracking undoes.
const STEPS_SEARCHED: usize = 200;

fn token(position: usize) -> Anchor {
    Kind::Token.id(position).within("input")
}

/// Marks and animates the step at `index`.
pub fn animated<'a>(frame: Frame<'a>, grammar: &Grammar, descent: &Descent, index: usize) -> Frame<'a> {
    let (step, frame) = (descent.steps[index], frame.highlight([Kind::Step.id(index)]));
    match step.event {
        Event::Call(id) => {
            let call = in_tree(attempt_id(id)).to(call_id(id).within("calls"));
            expand(frame.animate([call]), grammar, descent, id)
        }
        Event::Retry(id) => {
            let attempts = &descent.goal(descent.attempt(id).goal).attempts;
            let abandoned = attempts[..attempts.partition_point(|it| it.index() < id.index())].last();
            let call = [in_tree(attempt_id(id)), call_id(id).within("calls")];
            let again = abandoned.into_iter().flat_map(|&it| call.map(|to| in_tree(attempt_id(it)).to(to)));
            expand(frame.animate(given_back(descent, index)).animate(again), grammar, descent, id)
        }
        Event::Match(id) => {
            let (token, leaf) = (token(descent.attempt(id).position), goal_id(descent.attempt(id).goal));
            frame.causes([token.id]).highlight([leaf]).animate([token.to(in_tree(leaf))])
        }
        Event::Mismatch(goal) => frame.causes([token(step.position).id]).highlight([goal_id(goal)]),
        Event::Leftover => frame.causes([token(step.position).id]),
        Event::Accept | Event::Reject | Event::OutOfSteps => frame,
    }
}

/// The body of the alternative moves from its call to the tree.
fn expand<'a>(frame: Frame<'a>, grammar: &Grammar, descent: &Descent, id: AttemptId) -> Frame<'a> {
    let body = || child_ids(grammar, descent, id);
    frame
        .causes(descent.attempt(id).rule.map(rule_id).into_iter().chain([attempt_id(id)]))
        .highlight(body())
        .animate(body().map(|child| call_id(id).within("calls").to(in_tree(child))))
}

/// The tokens whose matches the step at `index` abandons go back to the input.
fn given_back(descent: &Descent, index: usize) -> impl Iterator<Item = Motion> {
    descent.steps[..index].iter().rev().take(STEPS_SEARCHED).filter_map(move |step| {
        let Event::Match(id) = step.event else { return None };
        let matched = descent.attempt(id);
        (matched.abandoned == Some(index)).then(|| in_tree(goal_id(matched.goal)).to(token(matched.position)))
    })
}
