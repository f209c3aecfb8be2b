//! Which canonical LR(1) states each LALR(1) state stands for.

use rustc_hash::FxHashSet;

use super::{Automaton, StateId};

/// For each state of `lr0`: the states of `canonical` that the same viable prefixes reach, which have its core.
pub fn merged(lr0: &Automaton, canonical: &Automaton) -> Vec<Vec<StateId>> {
    let mut merged = vec![Vec::new(); lr0.len()];
    let mut worklist = vec![(StateId::START, StateId::START)];
    let mut seen: FxHashSet<_> = worklist.iter().copied().collect();
    while let Some((core, state)) = worklist.pop() {
        merged[core.index()].push(state);
        let pairs = canonical.transitions(state).iter().filter_map(|it| Some((lr0.goto(core, it.symbol)?, it.to)));
        worklist.extend(pairs.filter(|&pair| seen.insert(pair)));
    }
    merged.iter_mut().for_each(|states| states.sort());
    merged
}
