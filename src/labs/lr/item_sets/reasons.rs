//! Closure and goto in words.

use super::stages::rounds;
use crate::base::count;
use crate::grammar::model::Symbol;
use crate::labs::cfg;
use crate::labs::lr::Machine;
use crate::labs::lr::machine::{ItemSet, edge_id, item_id};
use crate::labs::traces::listed;
use crate::parsing::lr::{Item, Method, StateId};
use crate::report::{Text, Why, text};

/// The maximum number of items that a sentence quotes as sources of lookaheads.
const SOURCES_QUOTED: usize = 3;

pub fn start(machine: &Machine) -> Why {
    let set = machine.item_set(StateId::START);
    let rule = cfg::rule(&machine.grammar, Item::START.rule);
    let (name, item) = (machine.set_name(StateId::START), machine.quoted(&set, 0));
    let text = text!["Rule 0, ", rule, ", tells the parser when to accept. ", name, " begins as ", item, "."];
    Why { text, highlights: vec![set.id(0)], step: Some(0) }
}

/// Why closure adds the rules of `head` to a state, and with which lookaheads.
pub fn close(machine: &Machine, set: &ItemSet, head: Symbol) -> Why {
    let grammar = &machine.grammar;
    let sources: Vec<usize> = set.expecting(grammar, head).collect();
    let added: Vec<usize> = set.added_for(grammar, head).collect();
    let mut text = text!["Closure of ", machine.set_name(set.state), ": "];
    if let Some(&first) = sources.first() {
        let rules =
            if added.len() == 1 { "its rule".to_owned() } else { format!("its {}", count(added.len(), "rule")) };
        let (item, head) = (machine.quoted(set, first), machine.symbol(head));
        text.push(text![item, " has the dot before ", head, ", so add ", rules, " with the dot in front."]);
    }
    if let (Some(lookaheads), Some(&first)) = (&set.lookaheads, added.first()) {
        let contribution = |&source: &usize| {
            let rest = set.items[source].advanced().rest(grammar);
            let own = machine.lookaheads(lookaheads.of(source), 6);
            let first =
                text!["FIRST(", if rest.is_empty() { own } else { text![cfg::symbols(grammar, rest), " ", own] }, ")"];
            if source == sources[0] { first } else { text![first, " from [", machine.item(set.items[source]), "]"] }
        };
        let contributions = Text::join(sources.iter().take(SOURCES_QUOTED).map(contribution), ", and ");
        let more = if sources.len() > SOURCES_QUOTED { ", and so on" } else { "" };
        let result = machine.lookaheads(lookaheads.of(first), 12);
        text.push(text![" The lookaheads are ", contributions, more, ": ", result, "."]);
    }
    Why { text, highlights: sources.iter().chain(&added).map(|&index| set.id(index)).collect(), step: None }
}

/// The round of closure that adds the rules of `head`.
pub fn round_of(machine: &Machine, set: &ItemSet, head: Symbol) -> Option<usize> {
    rounds(&machine.grammar, &set.items[set.kernel..]).position(|run| machine.grammar.rule(run[0].rule).head == head)
}

pub fn goto(machine: &Machine, from: StateId, symbol: Symbol, to: StateId) -> Text {
    let set = machine.item_set(from);
    let moved: Vec<Item> = set.expecting(&machine.grammar, symbol).map(|index| set.items[index]).collect();
    let items = match moved.len() {
        0..=2 => listed(&moved, "and", |&item| text!["[", machine.item(item).id(item_id(from, item)), "]"]),
        all => count(all, "item").into(),
    };
    let result = match (machine.automaton().parent(to) == Some(from), machine.table.method) {
        (true, _) => text![". This is the kernel of a new state, ", machine.set_name(to), "."],
        (false, Method::Lalr) => {
            text![". ", machine.set_name(to), " has these items already, and gains their lookaheads."]
        }
        (false, _) => text![". That gives ", machine.set_name(to), " again."],
    };
    text![machine.goto(from, symbol), ": move the dot over ", machine.symbol(symbol), " in ", items, result]
}

/// Where a kernel item comes from.
pub fn kernel_item(machine: &Machine, set: &ItemSet, index: usize) -> Why {
    let item = set.items[index];
    let Some(&symbol) = item.before(&machine.grammar).last() else { return start(machine) };
    let earlier = Item { dot: item.dot - 1, ..item };
    let sources = machine.automaton().sources(set.state);
    let mut text = text![machine.quoted(set, index), " is in the kernel: it is [", machine.item(earlier), "] of "];
    text.push(listed(sources, "and", |&source| machine.set_name(source)));
    text.push(text![", with the dot moved over ", machine.symbol(symbol), "."]);
    if set.lookaheads.is_some() {
        text.push(" It keeps the lookaheads that it had there.");
    }
    let highlights = sources.iter().take(100).flat_map(|&source| [item_id(source, earlier), edge_id(source, symbol)]);
    Why { text, highlights: highlights.collect(), step: None }
}

/// How a state is reached.
pub fn state(machine: &Machine, state: StateId) -> Why {
    let prefix = machine.prefix(state);
    let Some(&symbol) = prefix.last() else { return start(machine) };
    let sources = machine.automaton().sources(state);
    let gotos = listed(sources, "and", |&source| machine.goto(source, symbol));
    let stack = cfg::symbols(&machine.grammar, &prefix);
    let mut text =
        text![machine.set_name(state), " is ", gotos, ". The shortest stack that leads to it is ", stack, "."];
    if machine.has_conflict(state) {
        text.push(" Its row of the table has a conflict.");
    }
    Why { text, highlights: sources.iter().take(100).map(|&source| edge_id(source, symbol)).collect(), step: None }
}
