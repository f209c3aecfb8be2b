//! Nullable, FIRST and FOLLOW as the textbook finds them: go over the rules until a whole pass adds nothing.

use super::{Sets, TerminalSet};
use crate::base::{Budget, Limit, Recorder};
use crate::grammar::model::{Grammar, RuleId, Symbol};

/// A step looks at one symbol or adds one member.
const STEPS: Limit = Limit { max: 3_000_000, unit: "steps in the passes", help: "Try a part of the grammar." };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Phase {
    Nullable,
    First,
    Follow,
}

/// Why a set grew. A place counts the symbols of the rule's body from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Because {
    /// The whole body is nullable, so the head is.
    BodyNullable(RuleId),
    /// All before `place` is nullable, so FIRST of the symbol there is in FIRST(head).
    Begins { rule: RuleId, place: usize },
    /// `$` follows the start symbol.
    Start,
    /// All between `place` and `next` is nullable, so FIRST of the symbol at `next` follows the one at `place`.
    Precedes { rule: RuleId, place: usize, next: usize },
    /// All after `place` is nullable, so FOLLOW(head) follows the symbol there.
    Ends { rule: RuleId, place: usize },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// The set of `of` gained `terminals`, or ε in the nullable phase.
    Added { of: Symbol, terminals: Vec<Symbol>, because: Because },
    /// A whole pass added nothing.
    Settled,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    pub phase: Phase,
    /// From 1 in each phase.
    pub pass: usize,
    pub change: Change,
}

/// The same sets as [`Sets::of`] for every symbol but S′, or nothing if the passes would take too long.
pub fn by_passes(grammar: &Grammar, recorder: &mut Recorder<Event>) -> Option<Sets> {
    let (sets, budget) = (Sets::initial(grammar), Budget::new(&STEPS));
    let mut passes = Passes { grammar, sets, recorder, phase: Phase::Nullable, pass: 0, changed: false, budget };
    passes.repeat(Phase::Nullable, Passes::nullable)?;
    passes.repeat(Phase::First, Passes::first)?;
    (passes.phase, passes.pass) = (Phase::Follow, 1);
    passes.add(grammar.start(), &TerminalSet::of(grammar, [grammar.end()]), Because::Start)?;
    passes.repeat(Phase::Follow, Passes::follow)?;
    Some(passes.sets)
}

struct Passes<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    recorder: &'a mut Recorder<Event>,
    phase: Phase,
    pass: usize,
    changed: bool,
    budget: Budget,
}

impl Passes<'_> {
    fn repeat(&mut self, phase: Phase, visit: fn(&mut Self, RuleId) -> Option<()>) -> Option<()> {
        (self.phase, self.pass) = (phase, 1);
        loop {
            for (id, rule) in self.grammar.rules() {
                self.budget.spend(1 + rule.body.len()).ok()?;
                visit(self, id)?;
            }
            if !std::mem::take(&mut self.changed) {
                self.recorder.record(|| Event { phase, pass: self.pass, change: Change::Settled });
                return Some(());
            }
            self.pass += 1;
        }
    }

    /// A → Y₁ … Yₖ with every Yᵢ nullable makes A nullable.
    fn nullable(&mut self, id: RuleId) -> Option<()> {
        let rule = self.grammar.rule(id);
        if !self.sets.nullable(rule.head) && self.sets.all_nullable(&rule.body) {
            self.sets.nullable[rule.head.index()] = true;
            self.report(rule.head, Vec::new(), Because::BodyNullable(id));
        }
        Some(())
    }

    /// A → Y₁ … Yₖ puts FIRST(Yᵢ) into FIRST(A) if Y₁ … Yᵢ₋₁ are all nullable.
    fn first(&mut self, id: RuleId) -> Option<()> {
        let rule = self.grammar.rule(id);
        for (place, &symbol) in self.sets.leading(&rule.body).iter().enumerate() {
            self.add(rule.head, &self.sets.first(symbol).clone(), Because::Begins { rule: id, place })?;
        }
        Some(())
    }

    /// A → α B β puts FIRST(β) into FOLLOW(B), and FOLLOW(A) too if β is nullable.
    fn follow(&mut self, id: RuleId) -> Option<()> {
        let grammar = self.grammar;
        let rule = grammar.rule(id);
        for (place, &symbol) in rule.body.iter().enumerate().filter(|&(_, &symbol)| grammar.is_nonterminal(symbol)) {
            let rest = &rule.body[place + 1..];
            for (next, &after) in (place + 1..).zip(self.sets.leading(rest)) {
                self.add(symbol, &self.sets.first(after).clone(), Because::Precedes { rule: id, place, next })?;
            }
            if self.sets.all_nullable(rest) {
                self.add(symbol, &self.sets.follow(rule.head).clone(), Because::Ends { rule: id, place })?;
            }
        }
        Some(())
    }

    fn add(&mut self, of: Symbol, members: &TerminalSet, because: Because) -> Option<()> {
        let sets = if self.phase == Phase::First { &mut self.sets.first } else { &mut self.sets.follow };
        let set = &mut sets[of.index()];
        if !members.is_subset(set) {
            let new: Vec<Symbol> = members.difference(set).collect();
            set.union_with(members);
            self.budget.spend(new.len()).ok()?;
            self.report(of, new, because);
        }
        self.budget.spend(1 + self.grammar.terminal_count() / 1024).ok()
    }

    fn report(&mut self, of: Symbol, terminals: Vec<Symbol>, because: Because) {
        self.changed = true;
        let change = Change::Added { of, terminals, because };
        self.recorder.record(|| Event { phase: self.phase, pass: self.pass, change });
    }
}
