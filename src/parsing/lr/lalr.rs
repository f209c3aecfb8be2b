//! LALR(1) lookaheads straight from the LR(0) automaton, with no LR(1) states to merge.
//!
//! DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982). Follow(p, A) is what can come
//! after the nonterminal A when it is begun in state p. An item A → α • β of state q has as its lookaheads the union of
//! Follow(p, A) over each p from which α leads to q.

use super::limits::{STEPS, cost_of_sets, cost_of_unions};
use super::{Automaton, Item, StateId, Transition};
use crate::base::{Budget, Diagnostic, Lists};
use crate::grammar::analysis::{Sets, TerminalSet, digraph};
use crate::grammar::model::{Grammar, RuleId};

pub struct Follows {
    /// The transitions on nonterminals, by state.
    gotos: Lists<Transition>,
    /// For each of them.
    sets: Vec<TerminalSet>,
}

/// The lookaheads of each completed item, in the automaton's order, and the sets that they were made from.
pub fn lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &Automaton,
) -> Result<(Vec<TerminalSet>, Follows), Diagnostic> {
    let mut gotos = Lists::default();
    automaton.states().for_each(|state| gotos.push(automaton.shifts_and_gotos(grammar, state).1.iter().copied()));
    check_cost(grammar, automaton, &gotos)?;
    let read = read_sets(grammar, sets, automaton, &gotos);
    let mut follows = Follows { sets: gotos.all().iter().map(|goto| read[goto.to.index()].clone()).collect(), gotos };

    let (mut includes, mut lookback) = (Vec::new(), Vec::new());
    follows.walk_rules(grammar, automaton, |goto, rule, path| {
        // (q, B) includes (p, A) when A → β B γ, β leads from p to q, and γ is nullable.
        for (&symbol, &state) in grammar.rule(rule).body.iter().zip(path).rev() {
            if grammar.is_nonterminal(symbol)
                && let Ok(place) = follows.gotos.get(state.index()).binary_search_by_key(&symbol, |it| it.symbol)
            {
                includes.push(((follows.gotos.range(state.index()).start + place) as u32, goto as u32));
            }
            if !sets.nullable(symbol) {
                break;
            }
        }
        // The item A → ω • at the end of the path looks back to (p, A). The same walk finds both relations.
        let end = path[path.len() - 1];
        if let Ok(place) = automaton.completed(end).binary_search(&rule) {
            lookback.push(((automaton.completed.range(end.index()).start + place) as u32, goto as u32));
        }
    });
    digraph(&includes, &mut follows.sets);

    let mut completed = initial_lookaheads(grammar, automaton.completed.all().iter().copied());
    for (item, goto) in lookback {
        completed[item as usize].union_with(&follows.sets[goto as usize]);
    }
    Ok((completed, follows))
}

/// The cost is known from the automaton, so a grammar past the limit is refused before any memory is taken.
fn check_cost(grammar: &Grammar, automaton: &Automaton, gotos: &Lists<Transition>) -> Result<(), Diagnostic> {
    let budget = Budget::new(&STEPS);
    budget.spend(cost_of_sets(grammar, gotos.all().len() + automaton.len() + automaton.completed.all().len()))?;
    let mut walk = vec![0; grammar.symbol_count()];
    grammar.rules().for_each(|(_, rule)| walk[rule.head.index()] += rule.body.len().max(1));
    Ok(gotos.all().iter().try_for_each(|goto| budget.spend(cost_of_unions(grammar, walk[goto.symbol.index()])))?)
}

/// For each state: the terminals that it can shift, at once or after some nullable nonterminals.
///
/// The paper has a set Read(p, A) for each transition. It depends only on the target state, so one for each state is
/// enough.
fn read_sets(grammar: &Grammar, sets: &Sets, automaton: &Automaton, gotos: &Lists<Transition>) -> Vec<TerminalSet> {
    let mut reads = Vec::new();
    let mut read = Vec::with_capacity(automaton.len());
    for state in automaton.states() {
        let shifts = automaton.shifts_and_gotos(grammar, state).0.iter().map(|shift| shift.symbol);
        let accepts = automaton.completed(state).first() == Some(&RuleId::AUGMENTED);
        read.push(TerminalSet::of(grammar, shifts.chain(accepts.then_some(grammar.end()))));
        let nullable = gotos.get(state.index()).iter().filter(|goto| sets.nullable(goto.symbol));
        reads.extend(nullable.map(|goto| (state.0, goto.to.0)));
    }
    digraph(&reads, &mut read);
    read
}

/// What items of these rules start with: `$` for rule 0, to which no transition looks back, and else nothing.
fn initial_lookaheads(grammar: &Grammar, rules: impl Iterator<Item = RuleId>) -> Vec<TerminalSet> {
    rules.map(|rule| TerminalSet::of(grammar, (rule == RuleId::AUGMENTED).then_some(grammar.end()))).collect()
}

impl Follows {
    /// For each transition (p, A) and each rule A → ω, calls `visit` with the states along ω from p on.
    fn walk_rules(&self, grammar: &Grammar, automaton: &Automaton, mut visit: impl FnMut(usize, RuleId, &[StateId])) {
        // Most rules are short, so most steps are first steps. A table of those saves a binary search for each rule.
        let mut first_step = vec![StateId::START; grammar.symbol_count()];
        let mut path = Vec::new();
        for state in automaton.states().filter(|state| !self.gotos.get(state.index()).is_empty()) {
            automaton.transitions(state).iter().for_each(|it| first_step[it.symbol.index()] = it.to);
            for goto in self.gotos.range(state.index()) {
                for &rule in grammar.rules_of(self.gotos.all()[goto].symbol) {
                    path.clear();
                    path.push(state);
                    if let Some((first, rest)) = grammar.rule(rule).body.split_first() {
                        let mut at = first_step[first.index()];
                        path.push(at);
                        for &symbol in rest {
                            at = automaton.goto(at, symbol).unwrap_or(at);
                            path.push(at);
                        }
                    }
                    visit(goto, rule, &path);
                }
            }
        }
    }

    /// The lookaheads of each kernel item, in the automaton's order. Only the views ask for them.
    pub fn of_kernels(&self, grammar: &Grammar, automaton: &Automaton) -> Vec<TerminalSet> {
        let mut sets = initial_lookaheads(grammar, automaton.kernels.all().iter().map(|item| item.rule));
        // Kernels are in display order. A sorted copy allows a binary search.
        let mut sorted: Vec<(Item, u32)> = automaton.kernels.all().iter().copied().zip(0..).collect();
        automaton.states().for_each(|state| sorted[automaton.kernels.range(state.index())].sort_unstable());
        self.walk_rules(grammar, automaton, |goto, rule, path| {
            for (state, dot) in path.iter().zip(0..).skip(1) {
                let kernel = &sorted[automaton.kernels.range(state.index())];
                if let Ok(place) = kernel.binary_search_by_key(&Item { rule, dot }, |&(item, _)| item) {
                    sets[kernel[place].1 as usize].union_with(&self.sets[goto]);
                }
            }
        });
        sets
    }
}
