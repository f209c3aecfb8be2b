//! The LL(1) table as a grid, and why each cell holds what it does.

use super::Ll1Analysis;
use crate::base::Offer;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::{named_set, rule_id};
use crate::report::{Cell, Id, Kind, Row, Style, Table, Text, Why, text};

/// The maximum number of rules that one cell shows or explains.
const RULES_SHOWN: usize = 6;

/// What a cell shows of a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Whole,
    /// The body alone, where room is short.
    Body,
}

pub fn cell_id(nonterminal: Symbol, terminal: Symbol) -> Id {
    Kind::Cell.id2(nonterminal.index(), terminal.index())
}

/// The row and column of a cell in the grid.
pub fn place(grammar: &Grammar, nonterminal: Symbol, terminal: Symbol) -> (usize, usize) {
    (nonterminal.index() - grammar.terminal_count(), terminal.index() + 1)
}

/// `M[E, id]`.
pub fn cell_name(grammar: &Grammar, nonterminal: Symbol, terminal: Symbol) -> Text {
    text!["M[", cfg::symbol(grammar, nonterminal), ", ", cfg::symbol(grammar, terminal), "]"]
}

/// The table with just the entries that are `made`, and with the synchronising cells marked if `synch`.
pub fn grid<'a>(
    analysis: &'a Ll1Analysis,
    detail: Detail,
    synch: bool,
    made: impl Fn(RuleId, Symbol) -> bool + 'a,
) -> Table<'a> {
    let grammar = &analysis.cfg.grammar;
    let show = move |rule| match detail {
        Detail::Whole => cfg::rule(grammar, rule),
        Detail::Body => cfg::symbols(grammar, &grammar.rule(rule).body),
    };
    let row = move |index| {
        let head = Symbol::new(grammar.terminal_count() + index);
        let mut filled = analysis.table.row(head);
        let cells = grammar.lookaheads().map(|terminal| {
            let mut rules = std::mem::take(&mut filled[terminal.index()]);
            rules.retain(|&rule| made(rule, terminal));
            let text = match rules.is_empty() && synch && analysis.sets.follow(head).contains(terminal) {
                true => Style::Dim.of("synch"),
                false => cfg::abridged(rules.len(), RULES_SHOWN, "\n", &|at| show(rules[at])),
            };
            Cell::from(text)
                .style(if rules.len() > 1 { Style::Bad } else { Style::Plain })
                .with_reason(cell_id(head, terminal))
        });
        Row::new([cfg::symbol(grammar, head).into()].into_iter().chain(cells))
    };
    let columns = [Text::default()].into_iter().chain(grammar.lookaheads().map(|it| cfg::symbol(grammar, it)));
    let name = |row| grammar.name(Symbol::new(grammar.terminal_count() + row)).to_owned();
    Table::new(columns, grammar.nonterminals().len(), row).grid().named_by(name)
}

/// The cell that an id from the page names, if there is one.
pub fn cell_at(grammar: &Grammar, id: Id) -> Option<(Symbol, Symbol)> {
    let rows = grammar.terminal_count()..grammar.augmented_start().index();
    let known = id.kind == Kind::Cell && rows.contains(&id.at[0]) && id.at[1] < grammar.terminal_count();
    known.then(|| (Symbol::new(id.at[0]), Symbol::new(id.at[1])))
}

/// Why `rule` stands under `terminal`.
pub fn reason(analysis: &Ll1Analysis, id: RuleId, terminal: Symbol) -> Text {
    let grammar = &analysis.cfg.grammar;
    let (rule, token) = (grammar.rule(id), cfg::symbol(grammar, terminal));
    if analysis.sets.can_begin(&rule.body, terminal) {
        return text![token, " is in ", named_set(grammar, "FIRST", &rule.body)];
    }
    let nullable_body = if rule.body.is_empty() { "the body is ε" } else { "the body can derive ε" };
    text![nullable_body, ", and ", token, " is in ", named_set(grammar, "FOLLOW", &[rule.head])]
}

pub fn explain(analysis: &Ll1Analysis, id: Id) -> Option<Why> {
    let grammar = &analysis.cfg.grammar;
    let (head, terminal) = cell_at(grammar, id)?;
    let rules = analysis.table.cell(head, terminal);
    let entry =
        |&rule: &RuleId| text![cfg::rule(grammar, rule), " is here because ", reason(analysis, rule, terminal), "."];
    let mut sentences: Vec<_> = rules.iter().take(RULES_SHOWN).map(entry).collect();
    if rules.is_empty() {
        sentences.push(why_empty(analysis, head, terminal));
    } else if let Some(index) = analysis.table.conflicts().position(|cell| cell == (head, terminal)) {
        let offer = Offer::here("Explain this conflict").set("view", "conflicts").set("conflict", index + 1);
        sentences.push(text!["That is a conflict, and the parser takes the first rule. ", Text::button(offer)]);
    }
    Some(Why { text: Text::join(sentences, "\n"), highlights: rules.into_iter().map(rule_id).collect(), step: None })
}

fn why_empty(analysis: &Ll1Analysis, head: Symbol, terminal: Symbol) -> Text {
    let grammar = &analysis.cfg.grammar;
    let (name, token) = (cfg::symbol(grammar, head), cfg::symbol(grammar, terminal));
    let follow = named_set(grammar, "FOLLOW", &[head]);
    let mut text = text!["No rule of ", &name, " can begin with ", &token];
    text.push(match analysis.sets.nullable(head) {
        true => text![", and it is not in ", &follow, ". Here it is a syntax error."],
        false => text![", and ", &name, " cannot derive ε. Here it is a syntax error."],
    });
    if analysis.recovering && analysis.sets.follow(head).contains(terminal) {
        text.push(text![" It is in ", follow, ", so recovery synchronises on it, and pops ", name, "."]);
    }
    text
}
