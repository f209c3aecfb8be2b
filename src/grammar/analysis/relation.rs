//! Cycles in a relation, and sets that flow along one.

use super::TerminalSet;
use crate::base::Lists;

/// Makes each `sets[x]` include `sets[y]` for every edge (x, y), with one union for each edge.
///
/// This is the algorithm Digraph of DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982).
pub fn digraph(edges: &[(u32, u32)], sets: &mut [TerminalSet]) {
    let edges = Lists::grouped(sets.len(), edges.iter().map(|&(from, to)| (from as usize, to)));
    components(&edges, |members| {
        // The members of a cycle all get the same set, and what they lead to outside it is complete already.
        let Some((&first, others)) = members.split_first() else { return };
        let mut shared = std::mem::take(&mut sets[first as usize]);
        for &member in members {
            edges.get(member as usize).iter().for_each(|&next| shared.union_with(&sets[next as usize]));
        }
        others.iter().for_each(|&member| sets[member as usize].clone_from(&shared));
        sets[first as usize] = shared;
    });
}

/// For each of `count` nodes, a number that it shares with exactly the nodes of its strongly connected component.
pub fn component_ids(count: usize, edges: impl Iterator<Item = (usize, u32)> + Clone) -> Vec<u32> {
    let mut ids = vec![0; count];
    components(&Lists::grouped(count, edges), |members| members.iter().for_each(|&it| ids[it as usize] = members[0]));
    ids
}

/// Calls `found` with each strongly connected component, after all those that it leads to (Tarjan, 1972).
fn components(edges: &Lists<u32>, mut found: impl FnMut(&[u32])) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node on `open`: the lowest place there, from 1, that it is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let mut open: Vec<u32> = Vec::new();
    // The depth-first path: a node, its place on `open`, and the edges yet to follow.
    let mut path = Vec::new();
    for root in 0..edges.len() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node as u32);
                low[node] = open.len();
                path.push((node, open.len(), edges.get(node)));
            }
            let Some((node, place, rest)) = path.last_mut() else { break };
            match rest.split_first() {
                Some((&next, _)) if low[next as usize] == UNSEEN => entering = Some(next as usize),
                Some((&next, later)) => {
                    low[*node] = low[*node].min(low[next as usize]);
                    *rest = later;
                }
                None => {
                    if low[*node] == *place {
                        found(&open[*place - 1..]);
                        open.drain(*place - 1..).for_each(|member| low[member as usize] = DONE);
                    }
                    path.pop();
                }
            }
        }
    }
}
