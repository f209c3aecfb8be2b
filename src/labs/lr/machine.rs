//! A grammar with its table, and its states, items and actions as text.

use std::rc::Rc;

use crate::base::thousands;
use crate::grammar::analysis::TerminalSet;
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::parsing::lr::{self, Action, Automaton, Item, ItemLookaheads, Method, StateId, Table};
use crate::report::{Id, Kind, Style, Text, text};

const LOOKAHEADS_SHOWN: usize = 10;
/// The maximum number of merged states that a name lists.
const NAME_PARTS: usize = 4;

pub struct Machine {
    pub(super) grammar: Grammar,
    pub(super) table: Rc<Table>,
    /// Empty where states go by their numbers.
    names: Vec<String>,
}

/// The items of one state, kernel first.
pub(super) struct ItemSet {
    pub state: StateId,
    pub items: Vec<Item>,
    pub kernel: usize,
    pub lookaheads: Option<ItemLookaheads>,
}

pub(super) fn state_id(state: StateId) -> Id {
    Kind::State.id(state.index())
}

pub(super) fn item_id(state: StateId, item: Item) -> Id {
    Kind::Item.id3(state.index(), item.rule.index(), item.dot as usize)
}

pub(super) fn cell_id(state: StateId, symbol: Symbol) -> Id {
    Kind::Cell.id2(state.index(), symbol.index())
}

pub(super) fn edge_id(state: StateId, symbol: Symbol) -> Id {
    Kind::Edge.id2(state.index(), symbol.index())
}

impl Machine {
    pub fn new(grammar: Grammar, table: Rc<Table>) -> Self {
        Self { grammar, table, names: Vec::new() }
    }

    /// Names each state by the states of `canonical` that it merges: 36, or 4-11 once numbers have two digits.
    pub(super) fn named_after(self, canonical: &Automaton) -> Self {
        let gap = if canonical.len() <= 10 { "" } else { "-" };
        let name = |(index, parts): (usize, &Vec<StateId>)| {
            let shown = parts.iter().take(NAME_PARTS).map(StateId::to_string).collect::<Vec<_>>().join(gap);
            match parts.len() {
                0 => format!("({index})"),
                1..=NAME_PARTS => shown,
                _ => shown + "…",
            }
        };
        Self { names: lr::merged(self.automaton(), canonical).iter().enumerate().map(name).collect(), ..self }
    }

    pub(super) fn automaton(&self) -> &Automaton {
        &self.table.automaton
    }

    /// What the method's items are called.
    pub(super) fn items_name(&self) -> &'static str {
        match self.table.method {
            Method::Lr0 | Method::Slr => "LR(0)",
            Method::Lalr => "LALR(1)",
            Method::Clr => "LR(1)",
        }
    }

    /// The state that an id from the page names, if there is one.
    pub(super) fn state_at(&self, index: usize) -> Option<StateId> {
        (index < self.automaton().len()).then(|| StateId::new(index))
    }

    pub(super) fn name(&self, state: StateId) -> String {
        self.names.get(state.index()).cloned().unwrap_or_else(|| state.to_string())
    }

    /// `4`.
    pub(super) fn state(&self, state: StateId) -> Text {
        Style::State.of(self.name(state)).id(state_id(state))
    }

    /// `I₄`.
    pub(super) fn set_name(&self, state: StateId) -> Text {
        text!["I", Style::Subscript.of(self.name(state))].id(state_id(state))
    }

    pub(super) fn symbol(&self, symbol: Symbol) -> Text {
        cfg::symbol(&self.grammar, symbol)
    }

    /// `goto(I₀, E)`.
    pub(super) fn goto(&self, from: StateId, symbol: Symbol) -> Text {
        text!["goto(", self.set_name(from), ", ", self.symbol(symbol), ")"]
    }

    /// `ACTION[4, id]` or `GOTO[4, E]`.
    pub(super) fn cell_name(&self, state: StateId, symbol: Symbol) -> Text {
        let part = if self.grammar.is_terminal(symbol) { "ACTION[" } else { "GOTO[" };
        text![part, self.state(state), ", ", self.symbol(symbol), "]"]
    }

    /// `s5`, `r2`, `acc`.
    pub(super) fn action(&self, action: Action) -> Text {
        match action {
            Action::Shift(state) => Style::Shift.of(format!("s{}", self.name(state))),
            Action::Reduce(_) => Style::Reduce.of(action),
            Action::Accept => Style::Good.of(action),
        }
    }

    /// `E → E • + T`.
    pub(super) fn item(&self, item: Item) -> Text {
        cfg::dotted(&self.grammar, item.rule, item.dot as usize)
    }

    /// `c/d`, cut short after `max`.
    pub(super) fn lookaheads(&self, set: &TerminalSet, max: usize) -> Text {
        let shown = Text::join(set.iter().take(max).map(|terminal| self.symbol(terminal)), "/");
        match set.len() {
            0 => "∅".into(),
            all if all > max => text![shown, format!("/… {} more", thousands(all - max))],
            _ => shown,
        }
    }

    pub(super) fn item_set(&self, state: StateId) -> ItemSet {
        let items = self.automaton().items(&self.grammar, state);
        let lookaheads = self.table.item_lookaheads(&self.grammar, state, &items);
        ItemSet { state, items, kernel: self.automaton().kernel(state).len(), lookaheads }
    }

    /// `C → c • C, c/d`, as one thing that can be asked about.
    pub(super) fn line(&self, set: &ItemSet, index: usize) -> Text {
        let mut line = self.item(set.items[index]);
        if let Some(lookaheads) = &set.lookaheads {
            line.push(text![", ", self.lookaheads(lookaheads.of(index), LOOKAHEADS_SHOWN)]);
        }
        line.with_reason(item_id(set.state, set.items[index]))
    }

    /// The same between brackets, for a sentence.
    pub(super) fn quoted(&self, set: &ItemSet, index: usize) -> Text {
        text!["[", self.line(set, index).id(item_id(set.state, set.items[index])), "]"]
    }

    /// A shortest string of symbols that leads to `state`.
    pub(super) fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let path = std::iter::successors(Some(state), |&state| self.automaton().parent(state));
        let mut prefix: Vec<_> = path.filter_map(|state| self.automaton().symbol_into(&self.grammar, state)).collect();
        prefix.reverse();
        prefix
    }

    /// Whether some cell of the state's row is a conflict.
    pub(super) fn has_conflict(&self, state: StateId) -> bool {
        self.table.conflicts.cells.binary_search_by_key(&state, |&(state, _)| state).is_ok()
    }
}

impl ItemSet {
    /// The places of the items with `symbol` after the dot.
    pub fn expecting<'a>(&'a self, grammar: &'a Grammar, symbol: Symbol) -> impl Iterator<Item = usize> + 'a {
        (0..self.items.len()).filter(move |&index| self.items[index].next(grammar) == Some(symbol))
    }

    /// The places of the items that closure added for `head`.
    pub fn added_for<'a>(&'a self, grammar: &'a Grammar, head: Symbol) -> impl Iterator<Item = usize> + 'a {
        (self.kernel..self.items.len()).filter(move |&index| grammar.rule(self.items[index].rule).head == head)
    }

    pub fn place(&self, item: Item) -> Option<usize> {
        self.items.iter().position(|&known| known == item)
    }

    pub fn id(&self, index: usize) -> Id {
        item_id(self.state, self.items[index])
    }
}
