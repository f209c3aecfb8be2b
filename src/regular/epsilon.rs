//! Removes ε-moves and keeps the states (Hopcroft and Ullman, Theorem 2.2):
//! δ′(q, a) = ε-closure(move(ε-closure(q), a)).

use super::{Alphabet, ClosureBuilder, Nfa, Tag};
use crate::base::{Budget, Diagnostic, Limit};

const WORK: Limit =
    Limit { max: 5_000_000, unit: "visits to states in removing ε-moves", help: "The DFA does not need this step." };

/// A state accepts if its ε-closure holds one that does. Each edge of the result reads one column of `alphabet`.
pub fn remove(nfa: &Nfa, alphabet: &Alphabet) -> Result<Nfa, Diagnostic> {
    let mut result = Nfa::default();
    result.add_states(nfa.len());
    result.starts.clone_from(&nfa.starts);
    let classes: Vec<_> = (0..alphabet.len()).map(|column| result.classes.intern(alphabet.class(column))).collect();
    let (mut closures, budget) = (ClosureBuilder::new(nfa), Budget::new(&WORK));
    for state in nfa.states() {
        let closure = closures.close([state]).to_vec();
        if closure.iter().any(|&member| nfa.is_accepting(member)) {
            result.accept(state, Tag(0));
        }
        let cost: usize = closure.iter().map(|&member| 1 + nfa.edges(member).len()).sum();
        for (column, &class) in classes.iter().enumerate() {
            budget.spend(cost + closures.take_visits())?;
            let mut targets = closures.close(nfa.move_on(&closure, alphabet.class(column).least())).to_vec();
            targets.sort_unstable();
            targets.into_iter().for_each(|to| result.add_interned_edge(state, class, to));
        }
        budget.spend(closures.take_visits())?;
    }
    Ok(result)
}
