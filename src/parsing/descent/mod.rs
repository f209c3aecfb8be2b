//! Recursive descent with full backtracking (Dragon Book, section 4.4.1).
//!
//! On a mismatch the parser goes back to the latest call that has an alternative left, even one that has returned.
//! Calls are nodes in a list and not frames on the machine's stack, so no input is too deep.

mod c_program;
#[cfg(test)]
mod tests;

pub use c_program::c_program;

use super::tree::ParseTree;
use crate::base::{Limit, index_type};
use crate::grammar::model::{Grammar, RuleId, Symbol};

pub const STEPS: Limit = Limit { max: 300_000, unit: "steps of backtracking", help: "Try a shorter string." };
const MAX_GOALS: usize = 2_000_000;

index_type! {
    /// A symbol that the parser has set out to find.
    GoalId
}

index_type! {
    /// One attempt at a goal: an alternative of a nonterminal, or the match of a terminal.
    AttemptId
}

pub struct Goal {
    pub symbol: Symbol,
    /// The attempt whose body this is in; none for the start symbol.
    pub parent: Option<AttemptId>,
    /// In the order in which they were made.
    pub attempts: Vec<AttemptId>,
    /// The goal that follows when this one is reached.
    next: Option<GoalId>,
}

pub struct Attempt {
    pub goal: GoalId,
    /// None for a terminal.
    pub rule: Option<RuleId>,
    /// Where the input pointer stood.
    pub position: usize,
    /// The goals for the rule's body.
    pub children: std::ops::Range<usize>,
    /// The step that made it, and the one that abandoned it.
    pub made: usize,
    pub abandoned: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A nonterminal is called, and tries its first alternative.
    Call(AttemptId),
    /// The parser has backed up, and tries the next alternative.
    Retry(AttemptId),
    Match(AttemptId),
    Mismatch(GoalId),
    /// The start symbol is reached, but input is left.
    Leftover,
    Accept,
    /// No call has an alternative left.
    Reject,
    OutOfSteps,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub event: Event,
    /// The input pointer after the step.
    pub position: usize,
}

#[derive(Default)]
pub struct Descent {
    /// Goal 0 is the start symbol.
    pub goals: Vec<Goal>,
    pub attempts: Vec<Attempt>,
    pub steps: Vec<Step>,
    /// The attempts not abandoned, oldest first.
    trail: Vec<AttemptId>,
    position: usize,
}

impl Descent {
    /// On a left-recursive grammar this runs out of steps.
    pub fn parse(grammar: &Grammar, tokens: &[Option<Symbol>]) -> Self {
        let mut this = Self::default();
        this.goals.push(Goal { symbol: grammar.start(), parent: None, attempts: Vec::new(), next: None });
        let mut goal = Some(GoalId(0));
        while this.steps.len() < STEPS.max && this.goals.len() < MAX_GOALS {
            let failure = match goal.map(|id| (id, this.goal(id).symbol)) {
                None if this.position == tokens.len() => return this.end(Event::Accept),
                None => Event::Leftover,
                Some((id, symbol)) if tokens.get(this.position) == Some(&Some(symbol)) => {
                    goal = this.begin_attempt(grammar, id, None, Event::Match);
                    continue;
                }
                Some((id, symbol)) if let Some(&first) = grammar.rules_of(symbol).first() => {
                    goal = this.begin_attempt(grammar, id, Some(first), Event::Call);
                    continue;
                }
                Some((id, _)) => Event::Mismatch(id),
            };
            this.record(failure);
            let Some((id, rule)) = this.backtrack(grammar) else { return this.end(Event::Reject) };
            goal = this.begin_attempt(grammar, id, Some(rule), Event::Retry);
        }
        this.end(Event::OutOfSteps)
    }

    pub fn goal(&self, id: GoalId) -> &Goal {
        &self.goals[id.index()]
    }

    pub fn attempt(&self, id: AttemptId) -> &Attempt {
        &self.attempts[id.index()]
    }

    /// The tree of the attempts not abandoned at the end.
    pub fn tree(&self, grammar: &Grammar) -> ParseTree {
        let mut tree = ParseTree::default();
        let mut worklist = vec![tree.leaf(grammar.start(), None)];
        tree.roots.clone_from(&worklist);
        for attempt in self.trail.iter().map(|&id| self.attempt(id)) {
            match (worklist.pop(), attempt.rule) {
                (Some(node), Some(rule)) => worklist.extend(tree.expand(grammar, node, rule).iter().rev()),
                (Some(node), None) => tree.nodes[node.index()].token = Some(attempt.position),
                (None, _) => {}
            }
        }
        tree
    }

    fn record(&mut self, event: Event) {
        self.steps.push(Step { event, position: self.position });
    }

    fn end(mut self, event: Event) -> Self {
        self.record(event);
        self
    }

    /// Makes an attempt at `goal`, and returns the goal to go on with.
    fn begin_attempt(
        &mut self,
        grammar: &Grammar,
        goal: GoalId,
        rule: Option<RuleId>,
        event: fn(AttemptId) -> Event,
    ) -> Option<GoalId> {
        let (id, first, after) = (AttemptId::new(self.attempts.len()), self.goals.len(), self.goal(goal).next);
        let body = rule.map_or(&[][..], |rule| &grammar.rule(rule).body);
        let children = first..first + body.len();
        let goal_at = |index: usize| Some(GoalId::new(index)).filter(|_| children.contains(&index)).or(after);
        let child =
            |(&symbol, index)| Goal { symbol, parent: Some(id), attempts: Vec::new(), next: goal_at(index + 1) };
        self.goals.extend(body.iter().zip(first..).map(child));
        let next = goal_at(first);
        let (position, made) = (self.position, self.steps.len());
        self.attempts.push(Attempt { goal, rule, position, children, made, abandoned: None });
        self.goals[goal.index()].attempts.push(id);
        self.trail.push(id);
        self.position += usize::from(rule.is_none());
        self.record(event(id));
        next
    }

    /// Abandons attempts, latest first, until one has a next alternative.
    fn backtrack(&mut self, grammar: &Grammar) -> Option<(GoalId, RuleId)> {
        while let Some(id) = self.trail.pop() {
            let attempt = &mut self.attempts[id.index()];
            (attempt.abandoned, self.position) = (Some(self.steps.len()), attempt.position);
            let Some(rule) = attempt.rule else { continue };
            let alternatives = grammar.rules_of(grammar.rule(rule).head);
            if let Some(&next) = alternatives.get(alternatives.partition_point(|&it| it <= rule)) {
                return Some((attempt.goal, next));
            }
        }
        None
    }
}
