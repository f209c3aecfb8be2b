//! Exercises on an automaton's constructions.

mod partition;
mod subsets;

use super::Context;
use super::catalogue::Kind;
use super::exercise::{Exercise, Section};
use super::trace;
use crate::base::{Diagnostic, Limit};
use crate::labs::Job;
use crate::labs::machines::{self, NamedNfa};
use crate::regular::subset::determinize;
use crate::regular::{Dfa, Words};
use crate::report::{Graph, Table};

const HELP: &str = "Practise on a smaller automaton.";
const NFA_STATES: Limit = Limit { max: 60, unit: "NFA states in an exercise", help: HELP };
const DFA_STATES: Limit = Limit { max: 40, unit: "DFA states in an exercise", help: HELP };

pub fn build(job: &mut Job, kind: Kind, context: &Context) -> Result<Exercise, Diagnostic> {
    let nfa = machines::given(job)?;
    NFA_STATES.check(nfa.machine.nfa.len())?;
    let subsets = determinize(&nfa.machine.nfa)?;
    DFA_STATES.check(subsets.dfa.len())?;
    super::exercise::check_size(subsets.dfa.len(), subsets.dfa.alphabet.len())?;
    if kind == Kind::Subsets {
        subsets::build(&nfa, &subsets, context)
    } else {
        partition::build(&nfa, &subsets, context)
    }
}

/// A small machine as a diagram, and as a table for those who prefer one.
pub fn shown(nfa: &NamedNfa, [diagram_title, table_title]: [&'static str; 2]) -> Vec<Section> {
    let (graph, table) = (nfa.graph(), nfa.table());
    let diagram = Graph::of((0..graph.nodes).map(|node| ((graph.node)(node), (graph.edges)(node))).collect());
    let rows = Table::of(table.columns.clone(), (0..table.rows).map(&table.row).collect()).grid();
    vec![Section::new(diagram_title, diagram), Section::new(table_title, rows).folded()]
}

pub fn symbols(string: &str, dfa: &Dfa, words: &Words) -> Result<Vec<u32>, Diagnostic> {
    let symbols = machines::read_string(string, &dfa.alphabet, words);
    trace::TOKENS.check(symbols.len())?;
    Ok(symbols)
}
