//! The tree of a backtracking parse. Each alternative that a call has tried is a node of its own, and the abandoned
//! ones stay, struck through, to the left of the one that stands.

use crate::grammar::model::Grammar;
use crate::labs::cfg;
use crate::parsing::descent::{Attempt, AttemptId, Descent, Event, GoalId};
use crate::report::{Id, Kind, Style, Tree, TreeNode};

/// With more goals than this, a call shows only its latest two attempts.
const GOALS_DRAWN: usize = 70;
const NODES_IN_PART: usize = 100;
/// With more goals than this, only the tree under the innermost few calls is drawn.
const GOALS_FROM_ROOT: usize = 300;
pub const CALLS_DRAWN: usize = 4;

pub fn attempt_id(id: AttemptId) -> Id {
    Kind::Node.id2(id.index(), 1)
}

pub fn goal_id(id: GoalId) -> Id {
    Kind::Node.id2(id.index(), 2)
}

/// An attempt's rule on the call stack.
pub fn call_id(id: AttemptId) -> Id {
    Kind::Item.id(id.index())
}

/// The ε under an empty alternative.
fn epsilon_id(id: AttemptId) -> Id {
    Kind::Node.id2(id.index(), 3)
}

/// The nodes under an attempt that has just been made.
pub fn child_ids<'a>(grammar: &'a Grammar, descent: &'a Descent, id: AttemptId) -> impl Iterator<Item = Id> + 'a {
    let children = &descent.attempt(id).children;
    let child_id = |child: GoalId| {
        let goal = descent.goal(child);
        let stands_for_goal = descent.goals.len() <= GOALS_DRAWN && grammar.is_nonterminal(goal.symbol);
        goal.attempts.first().filter(|_| stands_for_goal).map_or(goal_id(child), |&first| attempt_id(first))
    };
    children.clone().map(GoalId::new).map(child_id).chain(children.is_empty().then_some(epsilon_id(id)))
}

/// A node that is yet to be drawn.
#[derive(Clone, Copy)]
struct PendingNode {
    /// None for the ε under an empty alternative.
    goal: Option<GoalId>,
    /// For an ε, the attempt that it stands under.
    attempt: Option<AttemptId>,
    is_present: bool,
    is_struck: bool,
}

struct TreeBuilder<'a> {
    descent: &'a Descent,
    done: usize,
    is_whole: bool,
    queue: Vec<PendingNode>,
}

/// The tree after `done` steps. `near` is the goal to draw from if there is too much to draw.
pub fn tree(grammar: &Grammar, descent: &Descent, done: usize, near: Option<GoalId>) -> Tree {
    let mut builder = TreeBuilder { descent, done, is_whole: descent.goals.len() <= GOALS_DRAWN, queue: Vec::new() };
    let root = near.filter(|_| descent.goals.len() > GOALS_FROM_ROOT).unwrap_or(GoalId(0));
    builder.add_goal(grammar, root, true, false);
    let mut tree = Tree { roots: (0..builder.queue.len()).collect(), ..Tree::default() };
    let event = done.checked_sub(1).map(|last| descent.steps[last].event);
    while let Some(&pending) = builder.queue.get(tree.nodes.len()) {
        let node = builder.draw(grammar, pending, event);
        let is_current = match event {
            Some(Event::Call(id) | Event::Retry(id)) => pending.attempt == Some(id),
            Some(Event::Match(id)) => pending.goal == Some(descent.attempt(id).goal),
            Some(Event::Mismatch(goal)) => pending.goal == Some(goal),
            _ => false,
        };
        tree.focus = tree.focus.or(is_current.then_some(tree.nodes.len()));
        tree.nodes.push(node);
    }
    tree
}

impl TreeBuilder<'_> {
    fn is_made(&self, attempt: &Attempt) -> bool {
        attempt.made < self.done
    }

    fn is_abandoned(&self, attempt: &Attempt) -> bool {
        attempt.abandoned.is_some_and(|step| step < self.done)
    }

    /// Adds a node for each attempt at a goal, or one leaf if it has none.
    fn add_goal(&mut self, grammar: &Grammar, id: GoalId, is_present: bool, is_struck: bool) {
        let goal = self.descent.goal(id);
        let made = goal.attempts.partition_point(|&it| self.is_made(self.descent.attempt(it)));
        let attempts = match grammar.is_terminal(goal.symbol) {
            true => &[],
            false if self.is_whole => &goal.attempts[..],
            false => &goal.attempts[made.saturating_sub(2)..made],
        };
        let leaf = PendingNode { goal: Some(id), attempt: None, is_present, is_struck };
        for (index, &id) in attempts.iter().enumerate() {
            let attempt = self.descent.attempt(id);
            // The first attempt's node stands for the goal until the call is made.
            let is_present = is_present && (index == 0 || self.is_made(attempt));
            let is_struck = is_struck || self.is_abandoned(attempt);
            self.queue.push(PendingNode { attempt: Some(id), is_present, is_struck, ..leaf });
        }
        self.queue.extend(attempts.is_empty().then_some(leaf));
    }

    fn draw(&mut self, grammar: &Grammar, pending: PendingNode, event: Option<Event>) -> TreeNode {
        let mut node = TreeNode { label: "ε".into(), hidden: !pending.is_present, ..TreeNode::default() };
        if let Some(goal) = pending.goal {
            node.label = cfg::symbol(grammar, self.descent.goal(goal).symbol);
            node.id = Some(pending.attempt.map_or(goal_id(goal), attempt_id));
            node.style = if event == Some(Event::Mismatch(goal)) { Style::Bad } else { Style::Plain };
        }
        if pending.is_struck {
            (node.label, node.style) = (node.label.styled(Style::Struck), Style::Struck);
        }
        if pending.goal.is_none() {
            return TreeNode { id: pending.attempt.map(epsilon_id), ..node };
        }
        let Some(attempt) = pending.attempt.map(|id| self.descent.attempt(id)) else { return node };
        let (first, is_present) = (self.queue.len(), pending.is_present && self.is_made(attempt));
        if !self.is_whole && first + attempt.children.len() > NODES_IN_PART {
            node.note = "…".into();
            return node;
        }
        attempt
            .children
            .clone()
            .for_each(|child| self.add_goal(grammar, GoalId::new(child), is_present, pending.is_struck));
        let epsilon = PendingNode { goal: None, is_present, ..pending };
        self.queue.extend(attempt.children.is_empty().then_some(epsilon));
        node.children = (first..self.queue.len()).collect();
        node
    }
}
