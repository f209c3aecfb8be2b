//! The ACTION and GOTO table of each method.
//!
//! No cell is stored: a large table has millions, nearly all empty. A cell is computed from the transitions and the
//! lookaheads of the completed items when it is asked for.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::fmt;
use std::rc::Rc;

use super::item::ItemLookaheads;
use super::lalr::{self, Follows};
use super::limits::{STATES, STEPS};
use super::{Action, Automaton, Cell, Item, StateId, collection};
use crate::base::{Budget, Diagnostic, Limit, count};
use crate::grammar::analysis::{Sets, TerminalSet, productive};
use crate::grammar::model::{Grammar, RuleId, Symbol};

/// From the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces A → α on FOLLOW(A).
    Slr,
    /// Reduces on the lookaheads of all the LR(1) states with the same core.
    Lalr,
    /// Reduces on the lookaheads of the LR(1) item.
    Clr,
}

impl Method {
    pub const ALL: [Method; 4] = [Method::Lr0, Method::Slr, Method::Lalr, Method::Clr];

    pub fn name(self) -> &'static str {
        ["LR(0)", "SLR(1)", "LALR(1)", "CLR(1)"][self as usize]
    }

    /// Its name in options and facts.
    pub fn key(self) -> &'static str {
        ["lr0", "slr", "lalr", "clr"][self as usize]
    }
}

/// What is left after precedence, counted as Bison counts.
#[derive(Clone, Debug, Default)]
pub struct Conflicts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// The cells with more than one action, in order.
    pub cells: Vec<(StateId, Symbol)>,
    /// The cells in which precedence decided something, in order.
    pub settled: Vec<(StateId, Symbol)>,
}

/// "2 shift/reduce conflicts and 1 reduce/reduce conflict", or "no conflicts".
impl fmt::Display for Conflicts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shifts = count(self.shift_reduce, "shift/reduce conflict");
        let reductions = count(self.reduce_reduce, "reduce/reduce conflict");
        match (self.shift_reduce, self.reduce_reduce) {
            (0, 0) => f.write_str("no conflicts"),
            (_, 0) => f.write_str(&shifts),
            (0, _) => f.write_str(&reductions),
            _ => write!(f, "{shifts} and {reductions}"),
        }
    }
}

enum KernelLookaheads {
    None,
    Lalr(Follows, OnceCell<Vec<TerminalSet>>),
    /// Places in the table's `sets`.
    Canonical(Vec<u32>),
}

pub struct Table {
    pub method: Method,
    pub automaton: Rc<Automaton>,
    pub conflicts: Conflicts,
    sets: Vec<TerminalSet>,
    /// For each completed item of the automaton: the index of its lookaheads in `sets`. Items share sets: LR(0) needs
    /// only one, and SLR(1) one for each nonterminal.
    of_completed: Vec<u32>,
    kernels: KernelLookaheads,
    first: Rc<Sets>,
}

impl Table {
    pub fn build(grammar: &Grammar, method: Method) -> Result<Table, Diagnostic> {
        Tables::new(grammar).build(grammar, method)
    }

    /// The rules by which `state` can reduce, each with its lookaheads before precedence. Rule 0 is not among them.
    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, &TerminalSet)> {
        let sets = &self.of_completed[self.automaton.completed.range(state.index())];
        let all =
            self.automaton.completed(state).iter().zip(sets).map(|(&rule, &set)| (rule, &self.sets[set as usize]));
        all.filter(|&(rule, _)| rule != RuleId::AUGMENTED)
    }

    /// Whether `state` holds S′ → S •.
    pub fn accepts(&self, state: StateId) -> bool {
        self.automaton.completed(state).first() == Some(&RuleId::AUGMENTED)
    }

    /// The actions that the items call for, before precedence.
    pub fn candidates(
        &self,
        grammar: &Grammar,
        state: StateId,
        terminal: Symbol,
    ) -> impl Iterator<Item = Action> + use<'_> {
        let accept = (terminal == grammar.end() && self.accepts(state)).then_some(Action::Accept);
        let reductions = self.reductions(state).filter(move |(_, lookaheads)| lookaheads.contains(terminal));
        let shift = self.automaton.goto(state, terminal).map(Action::Shift);
        shift.or(accept).into_iter().chain(reductions.map(|(rule, _)| Action::Reduce(rule)))
    }

    pub fn cell(&self, grammar: &Grammar, state: StateId, terminal: Symbol) -> Cell {
        Cell::settle(grammar, terminal, self.candidates(grammar, state, terminal))
    }

    /// What a parser does: the cell's first entry.
    pub fn action(&self, grammar: &Grammar, state: StateId, terminal: Symbol) -> Option<Action> {
        let mut candidates = self.candidates(grammar, state, terminal);
        let first = candidates.next();
        // Most cells have one candidate, and then no `Cell` is allocated to apply precedence.
        if candidates.next().is_none() { first } else { self.cell(grammar, state, terminal).taken() }
    }

    /// What Yacc puts into a row's empty cells: its commonest reduction, unless the state can shift `error`.
    pub fn default_reduction(&self, grammar: &Grammar, state: StateId, error: Option<Symbol>) -> Option<RuleId> {
        let takes = |terminal, action| self.action(grammar, state, terminal) == Some(action);
        if error.is_some_and(|error| matches!(self.action(grammar, state, error), Some(Action::Shift(_)))) {
            return None;
        }
        let cells = |(rule, on): (RuleId, &TerminalSet)| {
            (on.iter().filter(|&it| takes(it, Action::Reduce(rule))).count(), Reverse(rule))
        };
        self.reductions(state).map(cells).max().filter(|&(cells, _)| cells > 0).map(|(_, Reverse(rule))| rule)
    }

    pub fn is_conflict(&self, state: StateId, terminal: Symbol) -> bool {
        self.conflicts.cells.binary_search(&(state, terminal)).is_ok()
    }

    /// The cells of a state for which some item calls.
    pub fn row(&self, grammar: &Grammar, state: StateId) -> Vec<(Symbol, Cell)> {
        let mut filled = self.shifted(grammar, state);
        self.reductions(state).for_each(|(_, lookaheads)| filled.union_with(lookaheads));
        filled.iter().map(|terminal| (terminal, self.cell(grammar, state, terminal))).collect()
    }

    /// The lookaheads of `items`, which are the automaton's for `state`. LR(0) and SLR(1) items have none.
    pub fn item_lookaheads(&self, grammar: &Grammar, state: StateId, items: &[Item]) -> Option<ItemLookaheads> {
        let range = self.automaton.kernels.range(state.index());
        let kernel = match &self.kernels {
            KernelLookaheads::None => return None,
            KernelLookaheads::Lalr(follows, sets) => {
                sets.get_or_init(|| follows.of_kernels(grammar, &self.automaton))[range].to_vec()
            }
            KernelLookaheads::Canonical(ids) => ids[range].iter().map(|&id| self.sets[id as usize].clone()).collect(),
        };
        Some(ItemLookaheads::new(grammar, &self.first, items, kernel))
    }

    fn shifted(&self, grammar: &Grammar, state: StateId) -> TerminalSet {
        let shifts = self.automaton.shifts_and_gotos(grammar, state).0.iter().map(|shift| shift.symbol);
        TerminalSet::of(grammar, shifts.chain(self.accepts(state).then_some(grammar.end())))
    }

    fn find_conflicts(&self, grammar: &Grammar) -> Result<Conflicts, Diagnostic> {
        let (mut found, budget) = (Conflicts::default(), Budget::new(&STEPS));
        for state in self.automaton.states() {
            let reductions = self.automaton.completed(state).len();
            // A conflict needs a reduction and a second entry.
            if reductions == 0 || reductions + self.automaton.transitions(state).len() == 1 {
                continue;
            }
            // Bit sets find the columns that two entries share, so that only those cells are computed.
            let (mut filled, mut shared) = (self.shifted(grammar, state), TerminalSet::new(grammar));
            for (_, lookaheads) in self.reductions(state) {
                shared.union_with_common(&filled, lookaheads);
                filled.union_with(lookaheads);
            }
            budget.spend(shared.len().saturating_mul(8 + reductions))?;
            for terminal in shared.iter() {
                let cell = self.cell(grammar, state, terminal);
                let (shift_reduce, reduce_reduce) = cell.conflicts();
                found.shift_reduce += shift_reduce;
                found.reduce_reduce += reduce_reduce;
                found.cells.extend(cell.is_conflict().then_some((state, terminal)));
                found.settled.extend((!cell.decisions.is_empty()).then_some((state, terminal)));
            }
        }
        Ok(found)
    }
}

/// The tables of one grammar, each built when it is first wanted. One that passes a limit leaves the others alone.
pub struct Tables {
    pub sets: Rc<Sets>,
    lr0: OnceCell<Result<Rc<Automaton>, Diagnostic>>,
    tables: [OnceCell<Result<Rc<Table>, Diagnostic>>; 4],
}

impl Tables {
    pub fn new(grammar: &Grammar) -> Self {
        Self { sets: Rc::new(Sets::of(grammar)), lr0: OnceCell::new(), tables: Default::default() }
    }

    pub fn get(&self, grammar: &Grammar, method: Method) -> Result<&Rc<Table>, &Diagnostic> {
        self.tables[method as usize].get_or_init(|| self.build(grammar, method).map(Rc::new)).as_ref()
    }

    /// Whether the method's table is free of conflicts; nothing if it is too large to tell.
    /// The canonical table is built only where the LALR(1) one leaves the question open.
    pub fn works(&self, grammar: &Grammar, method: Method) -> Option<bool> {
        if method == Method::Clr
            && let Ok(lalr) = self.get(grammar, Method::Lalr)
        {
            // Merging makes no shift/reduce conflict and hides none, unless closure dropped items
            // or `%nonassoc` a shift.
            let hides = |&(state, terminal): &(StateId, Symbol)| {
                let cell = lalr.cell(grammar, state, terminal);
                cell.forbidden && !cell.actions.is_empty()
            };
            if lalr.conflicts.shift_reduce > 0 && !productive(grammar).contains(&false) {
                return Some(false);
            } else if lalr.conflicts.cells.is_empty() && !lalr.conflicts.settled.iter().any(hides) {
                return Some(true);
            }
        }
        self.get(grammar, method).ok().map(|table| table.conflicts.cells.is_empty())
    }

    /// The canonical LR(1) collection, if it has no more than `max` states. A larger one is given up early.
    pub fn small_canonical(&self, grammar: &Grammar, max: usize) -> Option<Automaton> {
        collection::lr1(grammar, &self.sets, Limit { max, ..STATES }).ok().map(|(automaton, _)| automaton)
    }

    fn build(&self, grammar: &Grammar, method: Method) -> Result<Table, Diagnostic> {
        let lr0 = || self.lr0.get_or_init(|| collection::lr0(grammar).map(Rc::new)).clone();
        let (automaton, sets, of_completed, kernels) = match method {
            Method::Lr0 => {
                let automaton = lr0()?;
                let of_completed = vec![0; automaton.completed.all().len()];
                (automaton, vec![TerminalSet::of(grammar, grammar.lookaheads())], of_completed, KernelLookaheads::None)
            }
            Method::Slr => {
                let automaton = lr0()?;
                let sets = (0..grammar.symbol_count()).map(|it| self.sets.follow(Symbol::new(it)).clone()).collect();
                let of_completed = automaton.completed.all().iter().map(|&rule| grammar.rule(rule).head.0).collect();
                (automaton, sets, of_completed, KernelLookaheads::None)
            }
            Method::Lalr => {
                let automaton = lr0()?;
                let (sets, follows) = lalr::lookaheads(grammar, &self.sets, &automaton)?;
                let of_completed = (0..sets.len() as u32).collect();
                (automaton, sets, of_completed, KernelLookaheads::Lalr(follows, OnceCell::new()))
            }
            Method::Clr => {
                // It is at least as large as the LR(0) collection, so if that was refused, refuse at once.
                self.lr0.get().cloned().transpose()?;
                let (automaton, found) = collection::lr1(grammar, &self.sets, STATES)?;
                (Rc::new(automaton), found.sets, found.of_completed, KernelLookaheads::Canonical(found.of_kernels))
            }
        };
        let (conflicts, first) = (Conflicts::default(), Rc::clone(&self.sets));
        let table = Table { method, automaton, conflicts, sets, of_completed, kernels, first };
        Ok(Table { conflicts: table.find_conflicts(grammar)?, ..table })
    }
}
