//! The rules of a grammar while a pass edits them, with every earlier state.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::base::{Budget, Diagnostic, Limit, Span};
use crate::grammar::model::{Builder, Draft, Grammar, Symbol};
use crate::grammar::notation::Fresh;

const HELP: &str = "This transform makes the grammar grow very fast. Try it on a part of the grammar.";
pub(super) const SIZE: Limit = Limit { max: 150_000, unit: "symbols in a transformed grammar", help: HELP };
const TEXT: Limit = Limit { max: 900_000, unit: "bytes in a transformed grammar", help: HELP };
const WORK: Limit = Limit { max: 4_000_000, unit: "symbols written in one pass of a transform", help: HELP };

pub type Body = Vec<Symbol>;
pub type Alternatives = Rc<[Body]>;

/// Why a step was made. Its first nonterminal is the one that it is about.
#[derive(Clone, Debug)]
pub enum Reason {
    /// It derives no string of terminals.
    Unproductive,
    Unreachable,
    /// It has no alternative left, so those that use it go too.
    Emptied,
    /// It has some alternative twice.
    Repeated,
    /// A → A derives nothing new.
    Trivial,
    /// Its alternatives are written with and without each of these nullable symbols, and never as ε.
    Nullable(Vec<Symbol>),
    /// It is the new start symbol, which keeps ε in the language.
    KeepsEpsilon,
    /// It is the new start symbol, which no body has.
    NewStart,
    /// It takes over the alternatives of these, which it derives by unit rules.
    Units(Vec<Symbol>),
    /// This nonterminal is replaced by its alternatives where it comes first.
    Substituted(Symbol),
    /// Its left recursion becomes the right recursion of the second nonterminal.
    Immediate,
    /// What follows this common prefix moves to the second nonterminal.
    Factored(Body),
    /// Nonterminals stand in for these terminals.
    Wrapped(Vec<Symbol>),
    Paired,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub reason: Reason,
    /// The nonterminals whose alternatives it changed.
    pub heads: Vec<Symbol>,
}

/// Symbols keep the numbers that they have in the grammar, and new ones follow them.
pub struct RuleEditor {
    pub steps: Vec<Step>,
    base: Grammar,
    new_names: Vec<String>,
    fresh: Fresh,
    /// For each symbol: its alternatives, each time with the number of steps after which it has them.
    history: Vec<Vec<(usize, Alternatives)>>,
    /// For each symbol: the new nonterminals whose rules follow its own.
    derived: Vec<Vec<Symbol>>,
    /// The nonterminals that follow no other, the start symbol first.
    roots: Vec<Symbol>,
    pub(super) budget: Budget,
}

pub(super) fn size(bodies: &[Body]) -> usize {
    bodies.iter().map(|body| body.len() + 1).sum()
}

pub(super) fn epsilon_last(bodies: &mut [Body]) {
    bodies.sort_by_key(|body| body.is_empty());
}

/// Without repeats, in the order of first occurrence.
pub(super) fn distinct<T: Clone + Eq + std::hash::Hash>(all: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    all.into_iter().filter(|it| seen.insert(it.clone())).collect()
}

impl RuleEditor {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let symbols = (0..grammar.symbol_count()).map(Symbol::new);
        let bodies = |head| grammar.rules_of(head).iter().map(|&rule| grammar.rule(rule).body.clone()).collect();
        let names = grammar.terminals().chain(grammar.nonterminals()).map(|it| grammar.name(it));
        Self {
            steps: Vec::new(),
            base: grammar.clone(),
            new_names: Vec::new(),
            fresh: Fresh::avoiding(names.collect()),
            history: symbols.map(|symbol| vec![(0, bodies(symbol))]).collect(),
            derived: vec![Vec::new(); grammar.symbol_count()],
            roots: distinct([grammar.start()].into_iter().chain(grammar.nonterminals())),
            budget: Budget::new(&WORK),
        }
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        let new = symbol.index().checked_sub(self.base.symbol_count());
        new.map_or_else(|| self.base.name(symbol), |index| &self.new_names[index])
    }

    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        self.base.is_terminal(symbol)
    }

    /// Every nonterminal that there has been, in the order in which their rules are written.
    pub fn nonterminals(&self) -> Vec<Symbol> {
        let (mut order, mut worklist) = (Vec::new(), Vec::from_iter(self.roots.iter().rev()));
        while let Some(&symbol) = worklist.pop() {
            order.push(symbol);
            worklist.extend(self.derived[symbol.index()].iter().rev());
        }
        order
    }

    /// The alternatives of `head` after `steps` steps.
    pub fn alternatives_after(&self, steps: usize, head: Symbol) -> &Alternatives {
        let history = &self.history[head.index()];
        &history[history.partition_point(|&(since, _)| since <= steps) - 1].1
    }

    pub(super) fn alternatives(&self, head: Symbol) -> Alternatives {
        Rc::clone(self.alternatives_after(self.steps.len(), head))
    }

    fn add(&mut self, name: String) -> Symbol {
        self.new_names.push(name);
        self.history.push(vec![(0, Rc::default())]);
        self.derived.push(Vec::new());
        Symbol::new(self.history.len() - 1)
    }

    /// A′, whose rules follow A's.
    pub(super) fn add_primed(&mut self, origin: Symbol) -> Symbol {
        let name = self.fresh.after(self.name(origin).to_owned().as_str());
        let symbol = self.add(name);
        self.derived[origin.index()].push(symbol);
        symbol
    }

    /// A nonterminal whose rules come last.
    pub(super) fn add_named(&mut self, name: &str) -> Symbol {
        let name = self.fresh.like(name);
        let symbol = self.add(name);
        self.roots.push(symbol);
        symbol
    }

    pub(super) fn new_start(&mut self) -> Symbol {
        let name = self.fresh.after(self.base.name(self.base.start()));
        let symbol = self.add(name);
        self.roots.insert(0, symbol);
        symbol
    }

    /// Makes a step that gives these nonterminals these alternatives, each only once, unless it would change nothing.
    pub(super) fn set(&mut self, reason: Reason, changes: Vec<(Symbol, Vec<Body>)>) -> Result<(), Diagnostic> {
        let is_same = |(head, bodies): &(Symbol, Vec<Body>)| *self.alternatives(*head) == bodies[..];
        if changes.iter().all(is_same) {
            return Ok(());
        }
        self.steps.push(Step { reason, heads: changes.iter().map(|&(head, _)| head).collect() });
        for (head, bodies) in changes {
            self.budget.spend(size(&bodies))?;
            self.history[head.index()].push((self.steps.len(), distinct(bodies).into()));
        }
        Ok(())
    }

    pub(super) fn grammar(&self) -> Result<Grammar, Diagnostic> {
        let heads = self.nonterminals();
        SIZE.check(heads.iter().map(|&head| size(&self.alternatives(head))).sum())?;
        let mut builder = Builder::with_symbols_of(&self.base);
        for name in &self.new_names {
            builder.nonterminal(name, Span::GENERATED);
        }
        let mut bytes = 0;
        for &head in &heads {
            for body in self.alternatives(head).iter() {
                bytes += body.iter().chain([&head]).map(|&symbol| self.name(symbol).len() + 3).sum::<usize>();
                TEXT.check(bytes)?;
                builder.generated_rule(Draft(head.0), body.iter().map(|symbol| Draft(symbol.0)));
            }
        }
        builder.start(Draft(self.roots[0].0));
        builder.finish()
    }
}
