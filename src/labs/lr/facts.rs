//! The LR lab's facts.

use serde_json::{Value, json};

use super::LrAnalysis;
use crate::grammar::model::Grammar;
use crate::labs::{cfg, traces};
use crate::parsing::lr::{self, Action, Method, Move, Run, StateId, Table};
use crate::parsing::run::Ending;

/// The table of a larger automaton is left out.
const STATES_LISTED: usize = 1_000;

pub fn facts(analysis: &LrAnalysis) -> Value {
    let (grammar, table) = (&analysis.cfg.grammar, &*analysis.table);
    let automaton = &table.automaton;
    let mut facts = json!({
        "states": automaton.len(),
        "shift_reduce": table.conflicts.shift_reduce,
        "reduce_reduce": table.conflicts.reduce_reduce,
    });
    if automaton.len() <= STATES_LISTED {
        facts["action"] = automaton.states().map(|state| actions(grammar, table, state)).collect();
        facts["goto"] = automaton.states().map(|state| gotos(grammar, table, state)).collect();
        if table.method == Method::Lalr
            && let Some(canonical) = analysis.tables.small_canonical(grammar, STATES_LISTED)
        {
            let numbers = |states: Vec<StateId>| states.iter().map(|state| state.0).collect::<Value>();
            facts["merged"] = lr::merged(automaton, &canonical).into_iter().map(numbers).collect();
        }
    }
    if let Some((_, run)) = analysis.traced.as_deref() {
        traces::error_facts(&mut facts, run, analysis.recovering);
        facts["moves"] = moves(run).map(|action| action.to_string()).collect();
    }
    facts
}

fn actions(grammar: &Grammar, table: &Table, state: StateId) -> Value {
    cfg::by_terminal(grammar, &|terminal| {
        let actions = table.cell(grammar, state, terminal).actions;
        (!actions.is_empty()).then(|| actions.iter().map(Action::to_string).collect())
    })
}

fn gotos(grammar: &Grammar, table: &Table, state: StateId) -> Value {
    cfg::by_nonterminal(grammar, &|symbol| Some(table.automaton.goto(state, symbol)?.0.into()))
}

fn moves(run: &Run) -> impl Iterator<Item = Action> {
    run.steps.iter().filter_map(|step| match step.taken {
        Move::Shift(state) | Move::ShiftError(state) => Some(Action::Shift(state)),
        Move::Reduce(rule) | Move::ReduceOnError(rule) => Some(Action::Reduce(rule)),
        Move::Stop(Ending::Finished) => Some(Action::Accept),
        Move::Error { .. } | Move::Pop | Move::Discard | Move::Stop(_) => None,
    })
}
