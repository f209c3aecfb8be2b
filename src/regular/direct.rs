//! From an expression straight to a DFA, by nullable, firstpos, lastpos and followpos (Dragon Book, §3.9).
//!
//! The expression is taken as `(r)#`. Positions count from 0 here, and from 1 on the page.

use super::regex::{NodeId, Op, Regex};
use super::subset::{self, Subsets};
use super::{Nfa, StateId, Tag};
use crate::base::{Budget, Diagnostic, Limit};

const MEMBERS: Limit =
    Limit { max: 3_000_000, unit: "members of firstpos, lastpos and followpos", help: "Try a shorter expression." };

/// What is known of one node. Positions ascend.
#[derive(Clone, Debug, Default)]
pub struct Functions {
    pub nullable: bool,
    pub firstpos: Vec<StateId>,
    pub lastpos: Vec<StateId>,
}

/// One use of a followpos rule: each position in lastpos(`before`) is followed by each in firstpos(`after`).
#[derive(Clone, Copy, Debug)]
pub struct Follow {
    /// The cat-node or star-node.
    pub node: NodeId,
    pub before: NodeId,
    pub after: NodeId,
}

pub struct Direct {
    /// For each node of the expression, then for `#`, then for the concatenation of the two.
    pub functions: Vec<Functions>,
    pub follows: Vec<Follow>,
    /// The leaf at each position. The last is `#`.
    pub leaves: Vec<NodeId>,
    /// A state for each position p, with an edge on p's symbol to each member of followpos(p). The direct
    /// construction is the subset construction on this.
    pub positions: Nfa,
    pub subsets: Subsets,
}

pub fn construct(regex: &Regex) -> Result<Direct, Diagnostic> {
    let (marker, root) = (NodeId::new(regex.len()), NodeId::new(regex.len() + 1));
    let mut functions: Vec<Functions> = Vec::new();
    let (mut leaves, mut follows, budget) = (Vec::new(), Vec::new(), Budget::new(&MEMBERS));
    // Visit the tree of (r)# bottom up, and compute nullable, firstpos and lastpos at each node.
    for node in regex.ids().chain([marker, root]) {
        let op = augmented_op(regex, node);
        functions.push(functions_of(op, &functions, StateId::new(leaves.len())));
        match op {
            None | Some(Op::Symbol(_)) => leaves.push(node),
            // At a cat-node c₁c₂, every position in firstpos(c₂) follows every position in lastpos(c₁).
            Some(Op::Concat(before, after)) => follows.push(Follow { node, before, after }),
            // At a star-node, every position in its firstpos follows every position in its lastpos.
            Some(Op::Star(r) | Op::Plus(r)) => follows.push(Follow { node, before: r, after: r }),
            Some(_) => {}
        }
        budget.spend(functions[node.index()].firstpos.len() + functions[node.index()].lastpos.len())?;
    }

    let mut followpos = vec![Vec::new(); leaves.len()];
    for follow in &follows {
        let next = &functions[follow.after.index()].firstpos;
        for position in &functions[follow.before.index()].lastpos {
            followpos[position.index()].extend_from_slice(next);
            budget.spend(next.len())?;
        }
    }
    // The start state is firstpos(root). From S on a, go to the union of followpos(p) for the p in S that hold a.
    let mut positions = position_automaton(regex, &leaves, followpos);
    positions.starts.clone_from(&functions[root.index()].firstpos);
    Ok(Direct { subsets: subset::determinize(&positions)?, functions, follows, leaves, positions })
}

/// The operator of a node of `(r)#`; none for `#`.
pub fn augmented_op(regex: &Regex, node: NodeId) -> Option<Op> {
    match node.index().checked_sub(regex.len()) {
        None => Some(regex.op(node)),
        Some(0) => None,
        Some(_) => Some(Op::Concat(regex.root(), NodeId::new(regex.len()))),
    }
}

/// The rules of Fig. 3.58. A left operand's positions all come before the right one's.
fn functions_of(op: Option<Op>, known: &[Functions], position: StateId) -> Functions {
    let of = |node: NodeId| &known[node.index()];
    match op {
        None | Some(Op::Symbol(_)) => Functions { nullable: false, firstpos: vec![position], lastpos: vec![position] },
        Some(Op::Nothing) => Functions::default(),
        Some(Op::Epsilon) => Functions { nullable: true, ..Functions::default() },
        Some(Op::Star(r) | Op::Optional(r)) => Functions { nullable: true, ..of(r).clone() },
        Some(Op::Plus(r)) => of(r).clone(),
        Some(Op::Union(r, s)) => Functions {
            nullable: of(r).nullable || of(s).nullable,
            firstpos: [&of(r).firstpos[..], &of(s).firstpos].concat(),
            lastpos: [&of(r).lastpos[..], &of(s).lastpos].concat(),
        },
        Some(Op::Concat(r, s)) => Functions {
            nullable: of(r).nullable && of(s).nullable,
            firstpos: [&of(r).firstpos[..], if of(r).nullable { &of(s).firstpos } else { &[] }].concat(),
            lastpos: [if of(s).nullable { &of(r).lastpos[..] } else { &[] }, &of(s).lastpos].concat(),
        },
    }
}

fn position_automaton(regex: &Regex, leaves: &[NodeId], followpos: Vec<Vec<StateId>>) -> Nfa {
    let mut nfa = Nfa::default();
    nfa.add_states(leaves.len());
    nfa.classes.clone_from(&regex.classes);
    for (position, mut next) in nfa.states().zip(followpos) {
        next.sort_unstable();
        next.dedup();
        match augmented_op(regex, leaves[position.index()]) {
            Some(Op::Symbol(class)) => next.into_iter().for_each(|to| nfa.add_interned_edge(position, class, to)),
            _ => nfa.accept(position, Tag(0)),
        }
    }
    nfa
}
