//! LEADING and TRAILING, member by member.

use std::rc::Rc;

use super::PrecedenceAnalysis;
use crate::grammar::model::{RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::motions::explained;
use crate::labs::traces::{named_set, rule_id};
use crate::parsing::precedence::{End, Member};
use crate::report::{Cell, Frame, Id, Kind, Panel, Row, Table, Text, View, Why, text};

pub(super) struct SetsView(pub Rc<PrecedenceAnalysis>);

pub fn member_id(end: End, nonterminal: Symbol, terminal: Symbol) -> Id {
    Kind::Member.id3(end as usize, nonterminal.index(), terminal.index())
}

pub(super) fn set_name(analysis: &PrecedenceAnalysis, end: End, nonterminal: Symbol) -> Text {
    named_set(analysis.grammar(), if end == End::Leading { "LEADING" } else { "TRAILING" }, &[nonterminal])
}

/// The steps before those of `end`.
fn first_step(analysis: &PrecedenceAnalysis, end: End) -> usize {
    if end == End::Leading { 0 } else { analysis.leading.members.len() }
}

/// Both sets of every nonterminal, after `done` steps.
pub(super) fn table(analysis: &PrecedenceAnalysis, done: usize) -> Table<'_> {
    let grammar = analysis.grammar();
    let row = move |index: usize| {
        let head = Symbol::new(grammar.terminal_count() + index);
        let set = |end: End| {
            let found = analysis.ends(end).set(head).filter(|&(at, _)| first_step(analysis, end) + at < done);
            let members =
                found.map(|(_, terminal)| cfg::symbol(grammar, terminal).with_reason(member_id(end, head, terminal)));
            Cell::from(Text::set(members)).id(Kind::Set.id2(end as usize, head.index()))
        };
        Row::new([cfg::symbol(grammar, head).into(), set(End::Leading), set(End::Trailing)])
    };
    Table::new(["", "LEADING", "TRAILING"], grammar.nonterminals().len(), row)
}

pub(super) fn rules(analysis: &PrecedenceAnalysis, focus: Option<RuleId>) -> Panel<'_> {
    let focus = focus.map(|rule| (rule.index().saturating_sub(1), 0));
    Panel::new("rules", "Rules", Table { focus, ..cfg::rule_table(analysis.grammar(), 1) })
}

fn reason(analysis: &PrecedenceAnalysis, end: End, index: usize) -> Why {
    let (grammar, Member { terminal, rule, from }) = (analysis.grammar(), analysis.ends(end).members[index]);
    let (head, token) = (grammar.rule(rule).head, cfg::symbol(grammar, terminal));
    let (place, verb) = if end == End::Leading { ("first", " begins with ") } else { ("last", " ends with ") };
    let cause = match from {
        None => text![&token, " is the ", place, " terminal of ", cfg::rule(grammar, rule)],
        Some(inner) => {
            let set = set_name(analysis, end, inner);
            text![cfg::rule(grammar, rule), verb, cfg::symbol(grammar, inner), ", and ", &token, " is in ", set]
        }
    };
    let source = from.map(|inner| member_id(end, inner, terminal));
    Why {
        text: text![cause, ", so ", token, " is in ", set_name(analysis, end, head), "."],
        highlights: [member_id(end, head, terminal), rule_id(rule)].into_iter().chain(source).collect(),
        step: Some(first_step(analysis, end) + index + 1),
    }
}

/// A member comes from the set that gave it, or else from the rule.
fn addition<'a>(analysis: &PrecedenceAnalysis, end: End, index: usize) -> Frame<'a> {
    let Member { terminal, rule, from } = analysis.ends(end).members[index];
    let member = |of| member_id(end, of, terminal).within("sets");
    let (source, gained) =
        (from.map_or(rule_id(rule).within("rules"), member), member(analysis.grammar().rule(rule).head));
    explained(reason(analysis, end, index), |&id| id == gained.id).animate([source.to(gained)])
}

pub(super) fn why(analysis: &PrecedenceAnalysis, id: Id) -> Option<Why> {
    let end = *[End::Leading, End::Trailing].get(id.at[0]).filter(|_| id.kind == Kind::Member)?;
    let head = analysis.grammar().nonterminals().find(|it| it.index() == id.at[1])?;
    let (index, _) = analysis.ends(end).set(head).find(|(_, terminal)| terminal.index() == id.at[2])?;
    Some(reason(analysis, end, index))
}

impl View for SetsView {
    fn steps(&self) -> usize {
        self.0.leading.members.len() + self.0.trailing.members.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (analysis, grammar) = (&*self.0, self.0.grammar());
        let end = if step <= analysis.leading.members.len() { End::Leading } else { End::Trailing };
        let index =
            step.checked_sub(1 + first_step(analysis, end)).filter(|&index| index < analysis.ends(end).members.len());
        let rule = index.map(|index| analysis.ends(end).members[index].rule);
        let mut frame = match index {
            Some(index) => addition(analysis, end, index),
            None if step == 0 => Frame::new(
                "LEADING(A) has each terminal that can be the first terminal in what A derives, and TRAILING(A) each that can be the last.",
            ),
            None => Frame::new("No rule adds anything more, so the sets are complete.")
                .hint("Click a member to see why it is there."),
        };
        frame.spans.extend(rule.map(|rule| grammar.rule(rule).span));
        let focus = rule.map(|rule| (grammar.rule(rule).head.index() - grammar.terminal_count(), end as usize + 1));
        frame.row([
            Panel::new("sets", "Sets", Table { focus, ..table(analysis, step) }).weight(4),
            rules(analysis, rule),
        ])
    }

    fn why(&self, id: Id) -> Option<Why> {
        why(&self.0, id)
    }
}
