//! Closure, goto and the canonical collection as the Dragon Book gives them. They are too slow for a large grammar, so
//! the labs use `item.rs` and `collection.rs`, and the tests compare those with these.

use std::collections::BTreeSet;

use super::Item;
use crate::grammar::analysis::Sets;
use crate::grammar::model::{Grammar, Symbol};

/// Sets of LR(0) items (section 4.6.2).
pub mod lr0 {
    use super::*;

    pub type Items = BTreeSet<Item>;

    /// If A → α • B β is in the set and B → γ is a rule, add B → • γ. Repeat until nothing is added (Figure 4.32).
    pub fn closure(grammar: &Grammar, items: Items) -> Items {
        repeat_until_stable(items, |item, items| {
            let Some(b) = item.next(grammar) else { return };
            items.extend(grammar.rules_of(b).iter().map(|&rule| Item { rule, dot: 0 }));
        })
    }

    /// Move the dot over X in each item A → α • X β, and take the closure of the results.
    pub fn goto(grammar: &Grammar, items: &Items, x: Symbol) -> Items {
        let moved = items.iter().filter(|item| item.next(grammar) == Some(x)).map(|item| item.advanced());
        closure(grammar, moved.collect())
    }

    /// Begin with the closure of S′ → • S. For each set I and symbol X, add goto(I, X) unless it is empty. Repeat until
    /// nothing is added (Figure 4.33).
    pub fn canonical_collection(grammar: &Grammar) -> BTreeSet<Items> {
        let start = closure(grammar, [Item::START].into());
        repeat_until_stable([start].into(), |items, collection| {
            collection.extend(symbols(grammar).map(|x| goto(grammar, items, x)).filter(|next| !next.is_empty()));
        })
    }
}

/// Sets of LR(1) items, each an LR(0) item with one lookahead (section 4.7.2, Figure 4.40).
pub mod lr1 {
    use super::*;

    pub type Items = BTreeSet<(Item, Symbol)>;

    /// If [A → α • B β, a] is in the set, B → γ is a rule and b is in FIRST(β a), add [B → • γ, b]. Repeat until
    /// nothing is added.
    pub fn closure(grammar: &Grammar, sets: &Sets, items: Items) -> Items {
        repeat_until_stable(items, |&(item, a), items| {
            let Some((&next, beta)) = item.rest(grammar).split_first() else { return };
            let (first, _) = sets.first_of(&[beta, &[a]].concat());
            for &rule in grammar.rules_of(next) {
                items.extend(first.iter().map(|b| (Item { rule, dot: 0 }, b)));
            }
        })
    }

    /// Move the dot over X in each item [A → α • X β, a], keep its lookahead, and take the closure of the results.
    pub fn goto(grammar: &Grammar, sets: &Sets, items: &Items, x: Symbol) -> Items {
        let moved = items.iter().filter(|(item, _)| item.next(grammar) == Some(x));
        closure(grammar, sets, moved.map(|&(item, a)| (item.advanced(), a)).collect())
    }

    /// As for LR(0), but begin with the closure of [S′ → • S, $].
    pub fn canonical_collection(grammar: &Grammar, sets: &Sets) -> BTreeSet<Items> {
        let start = closure(grammar, sets, [(Item::START, grammar.end())].into());
        repeat_until_stable([start].into(), |items, collection| {
            collection.extend(symbols(grammar).map(|x| goto(grammar, sets, items, x)).filter(|next| !next.is_empty()));
        })
    }
}

pub fn symbols(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    grammar.terminals().chain(grammar.nonterminals())
}

/// Lets `add` extend the set for each of its members, again and again, until a whole round adds nothing.
fn repeat_until_stable<T: Clone + Ord>(mut set: BTreeSet<T>, add: impl Fn(&T, &mut BTreeSet<T>)) -> BTreeSet<T> {
    loop {
        let before = set.clone();
        before.iter().for_each(|member| add(member, &mut set));
        if set == before {
            return set;
        }
    }
}
