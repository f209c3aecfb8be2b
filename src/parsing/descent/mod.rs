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
const GOALS: usize = 2_000_000;

index_type! {
    /// A symbol that the parser has set out to find.
    GoalId
}

index_type! {
    /// One try at a goal: an alternative of a nonterminal, or the match of a terminal.
    TryId
}

pub struct Goal {
    pub symbol: Symbol,
    /// The try whose body this is in; none for the start symbol.
    pub parent: Option<TryId>,
    /// In the order in which they were made.
    pub tries: Vec<TryId>,
    /// The goal that follows when this one is reached.
    next: Option<GoalId>,
}

pub struct Try {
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
    Call(TryId),
    /// The parser has backed up, and tries the next alternative.
    Retry(TryId),
    Match(TryId),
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
    pub tries: Vec<Try>,
    pub steps: Vec<Step>,
    /// The tries that stand, oldest first.
    trail: Vec<TryId>,
    position: usize,
}

impl Descent {
    /// On a left-recursive grammar this runs out of steps.
    pub fn parse(grammar: &Grammar, tokens: &[Option<Symbol>]) -> Self {
        let mut this = Self::default();
        this.goals.push(Goal { symbol: grammar.start(), parent: None, tries: Vec::new(), next: None });
        let mut goal = Some(GoalId(0));
        while this.steps.len() < STEPS.max && this.goals.len() < GOALS {
            let failure = match goal.map(|id| (id, this.goal(id).symbol)) {
                None if this.position == tokens.len() => return this.end(Event::Accept),
                None => Event::Leftover,
                Some((id, symbol)) if tokens.get(this.position) == Some(&Some(symbol)) => {
                    goal = this.attempt(grammar, id, None, Event::Match);
                    continue;
                }
                Some((id, symbol)) if let Some(&first) = grammar.rules_of(symbol).first() => {
                    goal = this.attempt(grammar, id, Some(first), Event::Call);
                    continue;
                }
                Some((id, _)) => Event::Mismatch(id),
            };
            this.record(failure);
            let Some((id, rule)) = this.back_up(grammar) else { return this.end(Event::Reject) };
            goal = this.attempt(grammar, id, Some(rule), Event::Retry);
        }
        this.end(Event::OutOfSteps)
    }

    pub fn goal(&self, id: GoalId) -> &Goal {
        &self.goals[id.index()]
    }

    pub fn tried(&self, id: TryId) -> &Try {
        &self.tries[id.index()]
    }

    /// The tree of the tries that stand at the end.
    pub fn tree(&self, grammar: &Grammar) -> ParseTree {
        let mut tree = ParseTree::default();
        let mut waiting = vec![tree.leaf(grammar.start(), None)];
        tree.roots.clone_from(&waiting);
        for tried in self.trail.iter().map(|&id| self.tried(id)) {
            match (waiting.pop(), tried.rule) {
                (Some(node), Some(rule)) => waiting.extend(tree.expand(grammar, node, rule).iter().rev()),
                (Some(node), None) => tree.nodes[node.index()].token = Some(tried.position),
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

    /// Makes a try at `goal`, and returns the goal to go on with.
    fn attempt(
        &mut self,
        grammar: &Grammar,
        goal: GoalId,
        rule: Option<RuleId>,
        event: fn(TryId) -> Event,
    ) -> Option<GoalId> {
        let (id, first, after) = (TryId::new(self.tries.len()), self.goals.len(), self.goal(goal).next);
        let body = rule.map_or(&[][..], |rule| &grammar.rule(rule).body);
        let children = first..first + body.len();
        let goal_at = |index: usize| Some(GoalId::new(index)).filter(|_| children.contains(&index)).or(after);
        let child = |(&symbol, index)| Goal { symbol, parent: Some(id), tries: Vec::new(), next: goal_at(index + 1) };
        self.goals.extend(body.iter().zip(first..).map(child));
        let next = goal_at(first);
        self.tries.push(Try { goal, rule, position: self.position, children, made: self.steps.len(), abandoned: None });
        self.goals[goal.index()].tries.push(id);
        self.trail.push(id);
        self.position += usize::from(rule.is_none());
        self.record(event(id));
        next
    }

    /// Abandons tries, latest first, until one has a next alternative.
    fn back_up(&mut self, grammar: &Grammar) -> Option<(GoalId, RuleId)> {
        while let Some(id) = self.trail.pop() {
            let tried = &mut self.tries[id.index()];
            (tried.abandoned, self.position) = (Some(self.steps.len()), tried.position);
            let Some(rule) = tried.rule else { continue };
            let alternatives = grammar.rules_of(grammar.rule(rule).head);
            if let Some(&next) = alternatives.get(alternatives.partition_point(|&it| it <= rule)) {
                return Some((tried.goal, next));
            }
        }
        None
    }
}
