//! The ACTION and GOTO table as a grid, and why each cell holds what it does.

use super::machine::{ItemSet, cell_id, edge_id, state_id};
use super::{Machine, follow, item_sets};
use crate::base::Offer;
use crate::grammar::model::{Associativity, RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::{named_set, rule_id, terminal_set};
use crate::parsing::lr::{self, Action, Decision, Item, Method, StateId, Winner};
use crate::report::{Cell, Column, Id, Kind, Row, Style, Table, Text, Why, text};

/// The maximum number of actions that one cell shows or explains.
const ACTIONS_SHOWN: usize = 8;

/// One thing that a state puts into its row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    /// A shift or a GOTO entry.
    Transition(Symbol),
    /// A completed item: its reductions, or for rule 0 the accept.
    Completed(RuleId),
}

/// The table, with just the entries that are `made`.
pub fn grid<'a>(machine: &'a Machine, made: impl Fn(StateId, Entry) -> bool + 'a) -> Table<'a> {
    let grammar = &machine.grammar;
    let column = |symbol, group| Column::from(machine.symbol(symbol)).group(group);
    let columns = [Column::from("State")]
        .into_iter()
        .chain(grammar.lookaheads().map(|terminal| column(terminal, "ACTION")))
        .chain(grammar.nonterminals().map(|nonterminal| column(nonterminal, "GOTO")));
    let row = move |index| {
        let state = StateId::new(index);
        let made = |entry| made(state, entry);
        let name = Cell::from(machine.state(state)).with_reason(state_id(state));
        let actions = grammar.lookaheads().map(|terminal| (terminal, action_cell(machine, state, terminal, &made)));
        let gotos = grammar.nonterminals().map(|symbol| {
            let to = machine.automaton().goto(state, symbol).filter(|_| made(Entry::Transition(symbol)));
            (symbol, to.map(|to| Style::State.of(machine.name(to)).into()).unwrap_or_default())
        });
        let cells = actions.chain(gotos).map(|(symbol, cell): (_, Cell)| cell.with_reason(cell_id(state, symbol)));
        Row::new([name].into_iter().chain(cells))
    };
    Table::new(columns, machine.automaton().len(), row).grid().named_by(|row| machine.name(StateId::new(row)))
}

pub fn entry_of(action: Action, terminal: Symbol) -> Entry {
    match action {
        Action::Shift(_) => Entry::Transition(terminal),
        Action::Reduce(rule) => Entry::Completed(rule),
        Action::Accept => Entry::Completed(RuleId::AUGMENTED),
    }
}

/// The remaining actions come first, and what precedence overruled is struck out after it.
fn action_cell(machine: &Machine, state: StateId, terminal: Symbol, made: &dyn Fn(Entry) -> bool) -> Cell {
    let grammar = &machine.grammar;
    let all = machine.table.candidates(grammar, state, terminal);
    let candidates: Vec<_> = all.filter(|&action| made(entry_of(action, terminal))).collect();
    match candidates[..] {
        [] => return Cell::default(),
        [only] => return machine.action(only).into(),
        _ => {}
    }
    let cell = lr::Cell::settle(grammar, terminal, candidates.iter().copied());
    let remaining = cfg::abridged(cell.actions.len(), ACTIONS_SHOWN, "/", &|at| machine.action(cell.actions[at]));
    let mut text = match cell.forbidden {
        true => text![Style::Bad.of("error"), if cell.actions.is_empty() { "" } else { "/" }, remaining],
        false => remaining,
    };
    for &action in candidates.iter().take(ACTIONS_SHOWN).filter(|action| !cell.actions.contains(action)) {
        text.push(text![" ", machine.action(action).styled(Style::Struck)]);
    }
    Cell::from(text).style(if cell.is_conflict() { Style::Bad } else { Style::Notice })
}

/// Why a cell, a state or an item is as it is.
pub fn explain(machine: &Machine, id: Id) -> Option<Why> {
    if id.kind != Kind::Cell {
        return item_sets::explain(machine, id, None);
    }
    let (state, symbol) = cell_at(machine, id)?;
    let set = machine.item_set(state);
    if machine.grammar.is_terminal(symbol) {
        return Some(explain_action(machine, &set, symbol));
    }
    let mut why = transition(machine, &set, symbol);
    if why.text.is_empty() {
        why.text = text![no_item_expects(machine, state, symbol), ", so the parser never looks here."];
    }
    Some(why)
}

pub fn cell_at(machine: &Machine, id: Id) -> Option<(StateId, Symbol)> {
    let known = id.kind == Kind::Cell && id.at[1] < machine.grammar.augmented_start().index();
    machine.state_at(id.at[0]).filter(|_| known).map(|state| (state, Symbol::new(id.at[1])))
}

fn no_item_expects(machine: &Machine, state: StateId, symbol: Symbol) -> Text {
    text!["No item of ", machine.set_name(state), " has the dot before ", machine.symbol(symbol)]
}

fn explain_action(machine: &Machine, set: &ItemSet, terminal: Symbol) -> Why {
    let (grammar, state) = (&machine.grammar, set.state);
    let mut why = Why::default();
    let mut sentences = Vec::new();
    for action in machine.table.candidates(grammar, state, terminal).take(ACTIONS_SHOWN) {
        let reason = match entry_of(action, terminal) {
            Entry::Transition(symbol) => transition(machine, set, symbol),
            Entry::Completed(rule) => completed(machine, set, rule, Some(terminal)),
        };
        sentences.push(reason.text);
        why.highlights.extend(reason.highlights);
    }
    if sentences.is_empty() {
        let reductions = match (machine.table.reductions(state).next(), machine.table.method) {
            (None, _) => ", and no item there calls for a reduction".into(),
            (Some(_), Method::Slr) => text![", and it is not in FOLLOW of the head of any completed item"],
            (Some(_), _) => text![", and it is not a lookahead of a completed item"],
        };
        sentences.push(text![no_item_expects(machine, state, terminal), reductions, ". Here it is a syntax error."]);
    }
    let cell = machine.table.cell(grammar, state, terminal);
    sentences.extend(cell.decisions.iter().take(ACTIONS_SHOWN).map(|&it| decision(machine, terminal, it)));
    if let Ok(index) = machine.table.conflicts.cells.binary_search(&(state, terminal)) {
        let offer = Offer::here("Explain this conflict").set("view", "conflicts").set("conflict", index + 1);
        sentences.push(text!["That is a conflict, and the parser takes the first entry. ", Text::button(offer)]);
    }
    Why { text: Text::join(sentences, "\n"), ..why }
}

/// Why a transition is entered; nothing if there is none.
pub fn transition(machine: &Machine, set: &ItemSet, symbol: Symbol) -> Why {
    let (grammar, state) = (&machine.grammar, set.state);
    let (Some(to), Some(first)) = (machine.automaton().goto(state, symbol), set.expecting(grammar, symbol).next())
    else {
        return Why::default();
    };
    let entry = if grammar.is_terminal(symbol) { machine.action(Action::Shift(to)) } else { machine.state(to) };
    let mut text = text!["[", machine.item(set.items[first]), "] is in ", machine.set_name(state), " and "];
    text.push(text![machine.goto(state, symbol), " = ", machine.set_name(to), ", so "]);
    text.push(text![machine.cell_name(state, symbol), " gets ", entry, "."]);
    let items = set.expecting(grammar, symbol).map(|index| set.id(index));
    Why { text, highlights: items.chain([cell_id(state, symbol), edge_id(state, symbol)]).collect(), step: None }
}

/// Why a completed item reduces or accepts: on one terminal, or on all those that it does.
pub fn completed(machine: &Machine, set: &ItemSet, rule: RuleId, on: Option<Symbol>) -> Why {
    let (grammar, state) = (&machine.grammar, set.state);
    let Some(index) = set.place(Item::completed(grammar, rule)) else { return Why::default() };
    let mut text = text![machine.quoted(set, index), " is complete in ", machine.set_name(state)];
    let mut highlights = vec![set.id(index), rule_id(rule)];
    let Some((_, lookaheads)) = machine.table.reductions(state).find(|&(reduced, _)| reduced == rule) else {
        let (cell, accept) = (machine.cell_name(state, grammar.end()), machine.action(Action::Accept));
        text.push(text![", so ", cell, " gets ", accept, "."]);
        highlights.push(cell_id(state, grammar.end()));
        return Why { text, highlights, step: None };
    };
    let (action, follow) =
        (machine.action(Action::Reduce(rule)), named_set(grammar, "FOLLOW", &[grammar.rule(rule).head]));
    let all = terminal_set(grammar, lookaheads.iter());
    text.push(match (machine.table.method, on) {
        (Method::Lr0, _) => text![". LR(0) does not look ahead, so ", action, " fills the whole row."],
        (Method::Slr, None) => text![", so ", action, " goes under each of ", follow, " = ", all, "."],
        (_, None) => text![", so ", action, " goes under each of its lookaheads."],
        (method, Some(on)) => {
            let source = if method == Method::Slr { text!["in ", follow] } else { "one of its lookaheads".into() };
            let cell = machine.cell_name(state, on);
            text![" and ", machine.symbol(on), " is ", source, ", so ", cell, " gets ", action, "."]
        }
    });
    for terminal in lookaheads.iter().filter(|&it| on.is_none_or(|on| on == it)) {
        highlights.push(cell_id(state, terminal));
        let member = follow::member_id(grammar.rule(rule).head, terminal);
        highlights.extend((machine.table.method == Method::Slr).then_some(member));
    }
    Why { text, highlights, step: None }
}

/// How precedence chose between shifting `terminal` and a reduction.
pub fn decision(machine: &Machine, terminal: Symbol, decision: Decision) -> Text {
    let grammar = &machine.grammar;
    let (token, rule) = (machine.symbol(terminal), grammar.rule(decision.rule));
    let last = rule.body.iter().rfind(|&&symbol| grammar.is_terminal(symbol)).map(|&symbol| machine.symbol(symbol));
    let source =
        rule.prec_name.as_ref().map(|name| Style::Code.of(format!("%prec {name}"))).or(last).unwrap_or_default();
    let reduction = text!["rule ", decision.rule.index(), " (", source, ")"];
    let declared = grammar.precedence(terminal).map_or(Associativity::Unspecified, |it| it.associativity);
    let reason = match (decision.by_associativity, decision.winner) {
        (true, _) => {
            text![token, " and ", reduction, " are on one level, which is ", Style::Code.of(declared.directive())]
        }
        (false, Winner::Shift) => text![token, " binds tighter than ", reduction],
        (false, _) => text![reduction, " binds tighter than ", token],
    };
    let result = match decision.winner {
        Winner::Shift => "shift",
        Winner::Reduce => "reduce",
        Winner::Neither => "neither: the cell is an error",
    };
    text!["Precedence: ", reason, ", so ", result, "."]
}
