//! Sets and lists of symbols, as text.

use crate::base::thousands;
use crate::grammar::analysis::Recursion;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::report::{Frame, Id, Kind, Panel, Text, text};

/// Of a longer list or set in a sentence, the rest is counted.
const LISTED: usize = 12;

pub fn symbol_id(symbol: Symbol) -> Id {
    Kind::Symbol.id(symbol.index())
}

pub fn rule_id(rule: RuleId) -> Id {
    Kind::Rule.id(rule.index())
}

/// `a, b or c`, with `word` before the last.
pub fn listed<T>(items: impl IntoIterator<Item = T>, word: &str, mut show: impl FnMut(T) -> Text) -> Text {
    let mut items = items.into_iter();
    list(&mut |is_shown| items.next().map(|item| if is_shown { show(item) } else { Text::default() }), word)
}

/// Not generic, so that the many uses of [`listed`] share one copy. `next` is told whether its item will be shown.
#[inline(never)]
fn list(next: &mut dyn FnMut(bool) -> Option<Text>, word: &str) -> Text {
    let mut shown: Vec<Text> = (0..LISTED).map_while(|_| next(true)).collect();
    let more = if shown.len() < LISTED { 0 } else { std::iter::from_fn(|| next(false)).count() };
    shown.extend((more > 0).then(|| format!("{} more", thousands(more)).into()));
    match shown.pop() {
        Some(last) if !shown.is_empty() => text![Text::join(shown, ", "), " ", word, " ", last],
        last => last.unwrap_or_default(),
    }
}

/// `{ a, b }`, or `∅`.
pub fn terminal_set(grammar: &Grammar, members: impl IntoIterator<Item = Symbol>) -> Text {
    first_set(grammar, members, false)
}

/// The same, with ε last if `nullable`.
pub fn first_set(grammar: &Grammar, members: impl IntoIterator<Item = Symbol>, nullable: bool) -> Text {
    let mut members = members.into_iter();
    let mut shown: Vec<_> = members.by_ref().take(LISTED).map(|member| cfg::symbol(grammar, member)).collect();
    let more = members.count();
    shown.extend((more > 0).then(|| format!("… {} more", thousands(more)).into()));
    Text::set(shown.into_iter().chain(nullable.then(|| "ε".into())))
}

/// `FIRST(T E')`.
pub fn named_set(grammar: &Grammar, name: &str, of: &[Symbol]) -> Text {
    text![name, "(", cfg::symbols(grammar, of), ")"]
}

/// A frame that only says why there is nothing to show.
pub fn notice<'a>(text: impl Into<Text>) -> Frame<'a> {
    Frame::default().row([Panel::new("notice", "", text.into())])
}

/// The rules by which a recursive nonterminal comes back to itself.
pub fn cycle_text(grammar: &Grammar, recursion: &Recursion, symbol: Symbol) -> Text {
    let links = recursion.shortest_cycle(symbol);
    cfg::abridged(links.len(), LISTED, ", then ", &|at| {
        let rule = cfg::rule(grammar, links[at].rule);
        match &grammar.rule(links[at].rule).body[..links[at].place] {
            [] => rule,
            nullable_part => text![rule, " (", cfg::symbols(grammar, nullable_part), " can derive ε)"],
        }
    })
}
