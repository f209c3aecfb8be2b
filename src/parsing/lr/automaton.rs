//! A collection of item sets, and the GOTO function between them.

use std::cell::OnceCell;
use std::rc::Rc;

use super::item::{Closure, Item};
use crate::base::{Lists, index_type};
use crate::grammar::analysis::Sets;
use crate::grammar::model::{Grammar, RuleId, Symbol};

index_type! {
    /// An item set's number. States count breadth first, as in the Dragon Book, and none comes after `$`.
    StateId
}

impl StateId {
    pub const START: StateId = StateId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub symbol: Symbol,
    pub to: StateId,
}

/// Only kernels are kept. A closure is made again when it is wanted.
#[derive(Default)]
pub struct Automaton {
    pub(super) kernels: Lists<Item>,
    pub(super) transitions: Lists<Transition>,
    /// The rules of each state's completed items, by number.
    pub(super) completed: Lists<RuleId>,
    /// For each state, the one from which it was first reached.
    pub(super) parents: Vec<StateId>,
    /// The sets by which LR(1) items were closed.
    pub(super) lr1: Option<Rc<Sets>>,
    pub(super) sources: OnceCell<Lists<StateId>>,
}

impl Automaton {
    /// The number of states.
    pub fn len(&self) -> usize {
        self.kernels.len()
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    pub fn kernel(&self, state: StateId) -> &[Item] {
        self.kernels.get(state.index())
    }

    /// The kernel, and then the items of the closure in the order in which they are added.
    pub fn items(&self, grammar: &Grammar, state: StateId) -> Vec<Item> {
        let mut items = self.kernel(state).to_vec();
        Closure::new(grammar).close(grammar, &mut items, self.lr1.as_deref());
        items
    }

    /// In the order of their symbols, so the shifts come first.
    #[inline]
    pub fn transitions(&self, state: StateId) -> &[Transition] {
        self.transitions.get(state.index())
    }

    /// The transitions on terminals, and those on nonterminals.
    pub fn shifts_and_gotos(&self, grammar: &Grammar, state: StateId) -> (&[Transition], &[Transition]) {
        let all = self.transitions(state);
        all.split_at(all.partition_point(|transition| grammar.is_terminal(transition.symbol)))
    }

    #[inline]
    pub fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let all = self.transitions(state);
        all.binary_search_by_key(&symbol, |transition| transition.symbol).ok().map(|index| all[index].to)
    }

    /// The rules of the completed items, by number. Rule 0 among them means accept.
    pub fn completed(&self, state: StateId) -> &[RuleId] {
        self.completed.get(state.index())
    }

    /// The symbol on every transition into `state`; none for the start state.
    pub fn symbol_into(&self, grammar: &Grammar, state: StateId) -> Option<Symbol> {
        self.kernel(state).first()?.before(grammar).last().copied()
    }

    /// The state from which `state` was first reached, which lies on a shortest path to it.
    pub fn parent(&self, state: StateId) -> Option<StateId> {
        (state != StateId::START).then(|| self.parents[state.index()])
    }

    /// The states with a transition into `state`.
    pub fn sources(&self, state: StateId) -> &[StateId] {
        let all = self.sources.get_or_init(|| {
            let edges =
                self.states().flat_map(|from| self.transitions(from).iter().map(move |it| (it.to.index(), from)));
            Lists::grouped(self.len(), edges)
        });
        all.get(state.index())
    }
}
