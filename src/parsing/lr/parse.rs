//! The LR parser (Algorithm 4.44), with recovery by Yacc's `error` token (section 4.9.4).

use super::{Action, StateId, Table};
use crate::base::Budget;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::run::{self, Ending, LoopGuard, Stack, SyntaxError, lookahead};
use crate::parsing::tree::NodeId;

/// After an error, Yacc reports no other until it has shifted this many tokens.
pub const QUIET_SHIFTS: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(StateId),
    Reduce(RuleId),
    /// Recovery begins. An error that comes too soon after another is not `reported`.
    Error {
        reported: bool,
    },
    /// Recovery: Yacc's default reduction, which keeps a finished phrase from being popped.
    ReduceOnError(RuleId),
    /// Recovery: the state on top cannot shift `error`.
    Pop,
    ShiftError(StateId),
    /// Recovery: pass over the next token.
    Discard,
    Stop(Ending),
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub state: StateId,
    /// The tree of the symbol that led to the state; none at the bottom.
    pub node: Option<NodeId>,
}

/// What recovery popped hangs in the tree under the `error` that took its place.
pub type Run = run::Run<Entry, Move>;

/// The token on which the parser can recover: Yacc's, or in any other notation a terminal of that name.
pub fn error_token(grammar: &Grammar) -> Option<Symbol> {
    grammar.error_token().or_else(|| grammar.find("error").filter(|&symbol| grammar.is_terminal(symbol)))
}

/// Parses `tokens`, taking the first entry of a cell that has several, and recovering on `error` if it is given.
pub fn parse(
    grammar: &Grammar,
    table: &Table,
    tokens: &[Option<Symbol>],
    error: Option<Symbol>,
    budget: &Budget,
) -> Run {
    let mut parser = Parser {
        grammar,
        table,
        tokens,
        error,
        budget,
        run: Run::new(Entry { state: StateId::START, node: None }),
        stack: Stack::BOTTOM,
        shifted: Stack::BOTTOM,
        position: 0,
        quiet_shifts: 0,
        seeks_error_state: false,
        popped: Vec::new(),
        guard: LoopGuard::new(),
        looping: false,
    };
    loop {
        let taken = parser.choose();
        parser.run.record(parser.stack, parser.position, taken);
        if let Move::Stop(ending) = taken {
            parser.run.tree.roots = parser.nodes_on_top(usize::MAX);
            parser.run.tree.roots.extend(parser.popped.iter().rev());
            return Run { ending, ..parser.run };
        }
        parser.make(taken);
    }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    tokens: &'a [Option<Symbol>],
    error: Option<Symbol>,
    budget: &'a Budget,
    run: Run,
    stack: Stack,
    /// The stack just after the last shift.
    shifted: Stack,
    position: usize,
    /// The shifts that are left until errors are reported again.
    quiet_shifts: u8,
    /// Whether recovery is looking for a state that shifts `error`.
    seeks_error_state: bool,
    /// What recovery has popped so far, from the top down.
    popped: Vec<NodeId>,
    guard: LoopGuard<(StateId, Symbol)>,
    looping: bool,
}

impl Parser<'_> {
    fn state(&self) -> StateId {
        self.run.stacks.top(self.stack).state
    }

    fn choose(&mut self) -> Move {
        if self.looping {
            return Move::Stop(Ending::Looped);
        }
        if self.budget.spend(1 + self.table.automaton.completed(self.state()).len() / 64).is_err() {
            return Move::Stop(Ending::OutOfMoves);
        }
        let last = self.run.steps.last().map(|step| step.taken);
        let next = lookahead(self.grammar, self.tokens, self.position);
        if let Some(error) = self.error.filter(|_| self.seeks_error_state) {
            let reduces = matches!(last, Some(Move::Error { .. } | Move::ReduceOnError(_)));
            return reduces
                .then(|| self.default_reduction(next))
                .flatten()
                .unwrap_or_else(|| self.pop_or_shift_error(error));
        }
        if next.is_some_and(|next| self.table.is_conflict(self.state(), next)) {
            self.run.first_conflict.get_or_insert(self.run.steps.len());
        }
        match next.and_then(|next| self.table.action(self.grammar, self.state(), next)) {
            Some(Action::Shift(state)) => Move::Shift(state),
            Some(Action::Reduce(rule)) => Move::Reduce(rule),
            Some(Action::Accept) => Move::Stop(Ending::Finished),
            None => self.fail(next),
        }
    }

    fn fail(&mut self, next: Option<Symbol>) -> Move {
        if self.quiet_shifts == 0 {
            let wanted = |terminal: &Symbol| Some(*terminal) != self.error.or(self.grammar.error_token());
            let candidates: Vec<_> = self.grammar.lookaheads().filter(wanted).collect();
            _ = self.budget.spend(candidates.len() / 16);
            let expected = candidates.into_iter().filter(|&terminal| self.would_shift(terminal)).collect();
            self.run.errors.push(SyntaxError { token: self.position, expected });
        }
        match self.quiet_shifts {
            _ if self.error.is_none() => Move::Stop(Ending::Failed),
            QUIET_SHIFTS => self.default_reduction(next).unwrap_or(match next == Some(self.grammar.end()) {
                true => Move::Stop(Ending::Failed),
                false => Move::Discard,
            }),
            quiet_shifts => Move::Error { reported: quiet_shifts == 0 },
        }
    }

    /// What Yacc's parser would do before it noticed that `next` is wrong.
    fn default_reduction(&mut self, next: Option<Symbol>) -> Option<Move> {
        let (grammar, state) = (self.grammar, self.state());
        _ = self.budget.spend(self.table.automaton.completed(state).len() * grammar.terminal_count() / 16);
        let cell = next.map(|next| self.table.cell(grammar, state, next)).unwrap_or_default();
        match cell.taken() {
            Some(Action::Reduce(rule)) => Some(rule),
            _ => self.table.default_reduction(grammar, state, self.error).filter(|_| !cell.forbidden),
        }
        .map(Move::ReduceOnError)
    }

    /// The next move towards a state that shifts `error`.
    fn pop_or_shift_error(&self, error: Symbol) -> Move {
        match self.table.action(self.grammar, self.state(), error) {
            Some(Action::Shift(state)) => Move::ShiftError(state),
            _ if self.stack == Stack::BOTTOM => Move::Stop(Ending::Failed),
            _ => Move::Pop,
        }
    }

    /// Whether `terminal`, had it come after the last shift, would have been shifted or accepted in its turn.
    /// One row of the table cannot tell, since all but CLR(1) may reduce on a terminal that then fails.
    fn would_shift(&mut self, terminal: Symbol) -> bool {
        let stacks = &self.run.stacks;
        let (mut base, mut above) = (self.shifted, Vec::new());
        let top = |base, above: &[StateId]| above.last().copied().unwrap_or(stacks.top(base).state);
        let mut guard = LoopGuard::new();
        loop {
            let rule = match self.table.action(self.grammar, top(base, &above), terminal) {
                Some(Action::Reduce(rule)) if self.budget.spend(1).is_ok() => self.grammar.rule(rule),
                action => return action.is_some(),
            };
            base = stacks.pop(base, rule.body.len().saturating_sub(above.len()));
            above.truncate(above.len().saturating_sub(rule.body.len()));
            let exposed = top(base, &above);
            if guard.repeats(stacks.depth(base) + above.len(), (exposed, rule.head)) {
                return false;
            }
            above.extend(self.table.automaton.goto(exposed, rule.head));
        }
    }

    fn make(&mut self, taken: Move) {
        match taken {
            Move::Reduce(rule) | Move::ReduceOnError(rule) => return self.reduce(rule),
            Move::Shift(state) => {
                self.shift(state, Some(self.position));
                self.position += 1;
                self.quiet_shifts = self.quiet_shifts.saturating_sub(1);
            }
            Move::ShiftError(state) => {
                let node = self.shift(state, None);
                self.run.tree.nodes[node.index()].children = self.popped.drain(..).rev().collect();
                (self.quiet_shifts, self.seeks_error_state) = (QUIET_SHIFTS, false);
            }
            Move::Pop => {
                self.popped.extend(self.run.stacks.top(self.stack).node);
                self.stack = self.run.stacks.pop(self.stack, 1);
            }
            Move::Discard => {
                self.position += 1;
                // If it has reduced since it shifted `error`, the parser goes back to shift that again.
                self.seeks_error_state = self.stack != self.shifted;
            }
            Move::Error { .. } => self.seeks_error_state = true,
            Move::Stop(_) => {}
        }
        self.guard.reset();
    }

    fn shift(&mut self, state: StateId, token: Option<usize>) -> NodeId {
        let node = self.run.tree.leaf(self.table.automaton.symbol_into(self.grammar, state).unwrap_or_default(), token);
        self.stack = self.run.stacks.push(self.stack, Entry { state, node: Some(node) });
        self.shifted = self.stack;
        node
    }

    fn reduce(&mut self, id: RuleId) {
        let rule = self.grammar.rule(id);
        let children = self.nodes_on_top(rule.body.len());
        let node = Some(self.run.tree.branch(self.grammar, id, children));
        self.stack = self.run.stacks.pop(self.stack, rule.body.len());
        self.looping = self.guard.repeats(self.run.stacks.depth(self.stack), (self.state(), rule.head));
        // A state under a handle always has a transition on the handle's head.
        let state = self.table.automaton.goto(self.state(), rule.head).unwrap_or_default();
        self.stack = self.run.stacks.push(self.stack, Entry { state, node });
    }

    /// The trees of the topmost `count` entries, left to right.
    fn nodes_on_top(&self, count: usize) -> Vec<NodeId> {
        let mut nodes: Vec<_> = self.run.stacks.top_down(self.stack).take(count).filter_map(|it| it.node).collect();
        nodes.reverse();
        nodes
    }
}
