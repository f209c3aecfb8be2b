//! The FOLLOW sets by which an SLR table places its reductions.

use crate::base::thousands;
use crate::grammar::analysis::Sets;
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::report::{Id, Kind, Panel, Row, Style, Table, Text};

const MEMBERS_SHOWN: usize = 100;

pub fn member_id(of: Symbol, terminal: Symbol) -> Id {
    Kind::Member.id2(of.index(), terminal.index())
}

/// Every nonterminal's set, with that of `focus` kept in sight.
pub fn panel<'a>(grammar: &'a Grammar, sets: &'a Sets, focus: Option<Symbol>) -> Panel<'a> {
    let row = move |index| {
        let of = Symbol::new(grammar.terminal_count() + index);
        let set = sets.follow(of);
        let members = set.iter().take(MEMBERS_SHOWN).map(|it| cfg::symbol(grammar, it).id(member_id(of, it)));
        let more = (set.len() > MEMBERS_SHOWN).then(|| format!("… {} more", thousands(set.len() - MEMBERS_SHOWN)));
        Row::new([cfg::symbol(grammar, of), Text::set(members.chain(more.map(|more| Style::Dim.of(more))))])
    };
    let focus = focus.map(|of| (of.index() - grammar.terminal_count(), 0));
    Panel::new("follow", "FOLLOW", Table { focus, ..Table::new(["", ""], grammar.nonterminals().len(), row) })
}
