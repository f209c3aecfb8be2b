//! The subset construction as the textbook gives it (Dragon Book, Algorithm 3.20 and Figs. 3.31 to 3.33).
//!
//! The labs explain each step with these ε-closures and moves, and the tests compare the fast version with the whole.

use crate::regular::{Nfa, StateId};

impl Nfa {
    /// ε-closure(T): the states that can be reached from a state in T on ε-edges alone, in ascending order.
    pub fn epsilon_closure(&self, states: &[StateId]) -> Vec<StateId> {
        let (mut closure, mut is_in_closure) = (Vec::new(), vec![false; self.len()]);
        // Push the states of T on a stack. Pop a state; if it is new, add it and push the targets of its ε-edges.
        let mut stack = states.to_vec();
        while let Some(state) = stack.pop() {
            if !is_in_closure[state.index()] {
                is_in_closure[state.index()] = true;
                closure.push(state);
                stack.extend(self.epsilons(state));
            }
        }
        closure.sort_unstable();
        closure
    }

    /// move(T, a): the states to which an edge on a leads from a state in T, in ascending order.
    pub fn move_on(&self, states: &[StateId], symbol: u32) -> Vec<StateId> {
        let mut targets: Vec<_> = self.edges_on(states, symbol).map(|(_, to)| to).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }
}

/// Dstates and Dtran. The empty set is the dead state: it gets no row, and a transition to it is `None`.
#[cfg(test)]
pub fn subset_construction(nfa: &Nfa, symbols: &[u32]) -> (Vec<Vec<StateId>>, Vec<Vec<Option<usize>>>) {
    // At first the only state in Dstates is ε-closure(s₀), and it is unmarked.
    let mut dstates = indexmap::IndexSet::from([nfa.epsilon_closure(&nfa.starts)]);
    let mut dtran = Vec::new();
    // While Dstates has an unmarked state T, mark T. Here a state is marked when it has its row in Dtran.
    while let Some(t) = dstates.get_index(dtran.len()).cloned() {
        let mut row = Vec::new();
        for &a in symbols {
            // For each input symbol a, let U = ε-closure(move(T, a)).
            let u = nfa.epsilon_closure(&nfa.move_on(&t, a));
            // If U is not in Dstates, add it, unmarked. Then Dtran[T, a] = U.
            row.push(if u.is_empty() { None } else { Some(dstates.insert_full(u).0) });
        }
        dtran.push(row);
    }
    (dstates.into_iter().collect(), dtran)
}
