//! The McNaughton–Yamada–Thompson construction (Dragon Book, Algorithm 3.23), with the book's state numbers.

use super::regex::{NodeId, Op, Regex};
use super::{Nfa, StateId, Tag};
use crate::base::{Diagnostic, Limit};

const STATES: Limit = Limit { max: 500_000, unit: "NFA states", help: "Use smaller repeat counts or fewer patterns." };

/// How N(s) and N(t) are joined in N(st).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concat {
    /// The end of N(s) is the start of N(t).
    Merge,
    /// An ε-edge leads from one to the other.
    Epsilon,
}

/// The automaton of a subexpression. Its states are those from `start` to `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fragment {
    pub start: StateId,
    pub end: StateId,
}

pub struct Thompson {
    pub nfa: Nfa,
    /// One for each node of the expression. These are the steps of the construction.
    pub fragments: Vec<Fragment>,
}

pub fn construct(regex: &Regex, concat: Concat) -> Result<Thompson, Diagnostic> {
    let mut nfa = Nfa::default();
    let fragments = add_fragments(&mut nfa, regex, concat)?;
    let whole = fragments[regex.root().index()];
    nfa.starts.push(whole.start);
    nfa.accept(whole.end, Tag(0));
    Ok(Thompson { nfa, fragments })
}

/// Adds the automaton of `regex` beside what `nfa` holds already.
pub fn add(nfa: &mut Nfa, regex: &Regex) -> Result<Fragment, Diagnostic> {
    Ok(add_fragments(nfa, regex, Concat::Merge)?[regex.root().index()])
}

fn add_fragments(nfa: &mut Nfa, regex: &Regex, concat: Concat) -> Result<Vec<Fragment>, Diagnostic> {
    let sizes = sizes(regex, concat);
    let size = sizes[regex.root().index()] as usize;
    STATES.check(nfa.len() + size)?;
    let fragments = number(regex, &sizes, nfa.add_states(size));
    let classes: Vec<_> = regex.classes.iter().map(|class| nfa.classes.intern(class)).collect();
    for node in regex.ids() {
        let Fragment { start, end } = fragments[node.index()];
        // For a symbol a, one edge on a leads from the new start state to the new accepting state.
        if let Op::Symbol(class) = regex.op(node) {
            nfa.add_interned_edge(start, classes[class.index()], end);
        }
        epsilon_edges(regex, &fragments, node).into_iter().for_each(|(from, to)| nfa.add_epsilon(from, to));
    }
    Ok(fragments)
}

/// The ε-edges that `node` adds to the fragments of its operands.
pub fn epsilon_edges(regex: &Regex, fragments: &[Fragment], node: NodeId) -> Vec<(StateId, StateId)> {
    let of = |node: NodeId| fragments[node.index()];
    let Fragment { start, end } = of(node);
    let through = |r| [(start, of(r).start), (of(r).end, end)];
    let (again, skip) = (|r| [(of(r).end, of(r).start)], [(start, end)]);
    match regex.op(node) {
        Op::Nothing | Op::Symbol(_) => Vec::new(),
        // For ε, one ε-edge leads from the new start state to the new accepting state.
        Op::Epsilon => skip.to_vec(),
        // For st, the accepting state of N(s) is merged with the start state of N(t), or has an ε-edge to it.
        Op::Concat(s, t) if of(s).end == of(t).start => Vec::new(),
        Op::Concat(s, t) => vec![(of(s).end, of(t).start)],
        // For s|t, ε-edges lead from the new start into N(s) and N(t), and from both to the new accepting state.
        Op::Union(s, t) => [through(s), through(t)].concat(),
        // For s*, go through N(s), with one ε-edge back to repeat it and one forward to skip it.
        Op::Star(s) => [&through(s)[..], &again(s), &skip].concat(),
        Op::Plus(s) => [&through(s)[..], &again(s)].concat(),
        Op::Optional(s) => [&through(s)[..], &skip].concat(),
    }
}

/// The number of states in each node's fragment.
fn sizes(regex: &Regex, concat: Concat) -> Vec<u32> {
    let mut sizes: Vec<u32> = Vec::with_capacity(regex.len());
    for node in regex.ids() {
        let operands: u32 = regex.op(node).operands().map(|operand| sizes[operand.index()]).sum();
        sizes.push(match regex.op(node) {
            Op::Concat(..) => operands - u32::from(concat == Concat::Merge),
            _ => operands + 2,
        });
    }
    sizes
}

/// A new start state comes before the states of the operands, and a new end state after them.
fn number(regex: &Regex, sizes: &[u32], first: StateId) -> Vec<Fragment> {
    let beginning =
        |node: NodeId, start| Fragment { start: StateId(start), end: StateId(start + sizes[node.index()] - 1) };
    let ending = |node: NodeId, end: u32| beginning(node, end + 1 - sizes[node.index()]);
    let mut fragments = vec![beginning(regex.root(), first.0); regex.len()];
    for node in regex.ids().rev() {
        let Fragment { start, end } = fragments[node.index()];
        let own = u32::from(!matches!(regex.op(node), Op::Concat(..)));
        let mut operands = regex.op(node).operands();
        if let Some(s) = operands.next() {
            fragments[s.index()] = beginning(s, start.0 + own);
        }
        if let Some(t) = operands.next() {
            fragments[t.index()] = ending(t, end.0 - own);
        }
    }
    fragments
}
