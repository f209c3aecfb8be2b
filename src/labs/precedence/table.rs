//! The table of relations, filled rule by rule.

use std::rc::Rc;

use super::{PrecedenceAnalysis, sets};
use crate::grammar::model::{RuleId, Symbol};
use crate::labs::cfg;
use crate::labs::traces::motions::explained;
use crate::labs::traces::rule_id;
use crate::parsing::precedence::{Because, End, Relation, RelationEntry};
use crate::report::{Cell, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, Why, text};

pub(super) struct TableView(pub Rc<PrecedenceAnalysis>);

pub fn sign(relation: Relation) -> &'static str {
    ["⋖", "≐", "⋗"][relation as usize]
}

pub fn styled_sign(relation: Relation) -> Text {
    if relation == Relation::Takes { Style::Reduce } else { Style::Shift }.of(sign(relation))
}

pub fn cell_id(left: Symbol, right: Symbol) -> Id {
    Kind::Cell.id2(left.index(), right.index())
}

/// `+ ⋖ *`
pub(super) fn related(analysis: &PrecedenceAnalysis, left: Symbol, relation: Relation, right: Symbol) -> Text {
    let [left, right] = [left, right].map(|it| cfg::symbol(analysis.grammar(), it));
    text![left, " ", styled_sign(relation), " ", right]
}

/// The table after `done` steps: first the relations are found, and then conflicts are settled.
pub(super) fn grid(analysis: &PrecedenceAnalysis, done: usize) -> Table<'_> {
    let (grammar, relations) = (analysis.grammar(), &analysis.relations);
    let cell = move |left: Symbol, right: Symbol| {
        let cell = relations.cell(left, right);
        let is_settled = cell.settled.is_some_and(|at| relations.found.len() + (at as usize) < done);
        let is_found = |it: &Relation| cell.found[*it as usize].is_some_and(|at| (at as usize) < done);
        let found: Vec<_> = Relation::ALL.into_iter().filter(is_found).collect();
        let (signs, style) = match is_settled {
            true => (relations.between(left, right).collect(), Style::Notice),
            false if found.len() > 1 => (found, Style::Bad),
            false => (found, Style::Plain),
        };
        Cell::from(Text::join(signs.into_iter().map(styled_sign), " ")).style(style).with_reason(cell_id(left, right))
    };
    let row = move |index: usize| {
        let left = Symbol::new(index);
        Row::new(
            [cfg::symbol(grammar, left).into()].into_iter().chain(grammar.lookaheads().map(|right| cell(left, right))),
        )
    };
    let titles =
        [Text::default()].into_iter().chain(grammar.lookaheads().map(|terminal| cfg::symbol(grammar, terminal)));
    Table::new(titles, grammar.terminal_count(), row).grid()
}

fn reason(analysis: &PrecedenceAnalysis, index: usize) -> Why {
    let (grammar, RelationEntry { left, relation, right, because }) =
        (analysis.grammar(), analysis.relations.found[index]);
    let show = |symbol| cfg::symbol(grammar, symbol);
    let place = |rule: RuleId| match rule {
        RuleId::AUGMENTED => {
            text!["The input is ", cfg::symbols(grammar, &[grammar.end(), grammar.start(), grammar.end()]), ", where "]
        }
        _ => text!["In ", cfg::rule(grammar, rule), ", "],
    };
    let (rule, cause, member) = match because {
        Because::Together(rule) => {
            (rule, text![show(left), " and ", show(right), " have no terminal between them"], None)
        }
        Because::Beside(rule, inner) => {
            let (end, member, a, b) = match relation {
                Relation::Yields => (End::Leading, right, left, inner),
                _ => (End::Trailing, left, inner, right),
            };
            let set = sets::set_name(analysis, end, inner);
            let cause = text![show(a), " stands before ", show(b), ", and ", show(member), " is in ", set];
            (rule, cause, Some(sets::member_id(end, inner, member)))
        }
    };
    Why {
        text: text![place(rule), cause, ". So ", related(analysis, left, relation, right), "."],
        highlights: [cell_id(left, right), rule_id(rule)].into_iter().chain(member).collect(),
        step: Some(index + 1),
    }
}

fn declaration_reason(analysis: &PrecedenceAnalysis, index: usize) -> Why {
    let (grammar, settled) = (analysis.grammar(), analysis.relations.settled[index]);
    let (left, right) = (cfg::symbol(grammar, settled.left), cfg::symbol(grammar, settled.right));
    let cause = match grammar.precedence(settled.left).zip(grammar.precedence(settled.right)) {
        Some((a, b)) if a.level > b.level => text![left, " is declared after ", right, " and binds tighter"],
        Some((a, b)) if a.level < b.level => text![right, " is declared after ", left, " and binds tighter"],
        both => {
            text![left, " and ", right, " are on one ", both.map_or("", |(a, _)| a.associativity.directive()), " line"]
        }
    };
    let result = match settled.kept {
        Some(kept) => text!["only ", related(analysis, settled.left, kept, settled.right), " stays."],
        None => "neither relation stays, and one cannot follow the other.".into(),
    };
    Why {
        text: text![cause, ", so ", result],
        highlights: vec![cell_id(settled.left, settled.right)],
        step: Some(analysis.relations.found.len() + index + 1),
    }
}

/// A relation comes from the member of a set that its reason names, or else from the rule.
fn filling<'a>(why: Why) -> Frame<'a> {
    let named = |kind, panel| why.highlights.iter().find(|id| id.kind == kind).map(|id| id.within(panel));
    let ends = named(Kind::Member, "sets").or(named(Kind::Rule, "rules")).zip(named(Kind::Cell, "table"));
    explained(why, |id| id.kind == Kind::Cell).animate(ends.map(|(source, cell)| source.to(cell)))
}

/// Why a cell holds what it does.
pub(super) fn why(analysis: &PrecedenceAnalysis, id: Id) -> Option<Why> {
    let grammar = analysis.grammar();
    let terminal = |at: usize| (id.kind == Kind::Cell && at < grammar.terminal_count()).then(|| Symbol::new(at));
    let (left, right) = terminal(id.at[0]).zip(terminal(id.at[1]))?;
    let cell = analysis.relations.cell(left, right);
    let found = cell.found.into_iter().flatten().map(|at| reason(analysis, at as usize));
    let all = found.chain(cell.settled.map(|at| declaration_reason(analysis, at as usize)));
    let joined = all.reduce(|a, b| Why {
        text: text![a.text, " ", b.text],
        highlights: [a.highlights, b.highlights].concat(),
        step: b.step,
    });
    let (a, b) = (cfg::symbol(grammar, left), cfg::symbol(grammar, right));
    Some(joined.unwrap_or_else(|| {
        let text = match left == grammar.end() && right == left {
            true => "Here the parser stops: it accepts if the stack holds what the start symbol derives.".into(),
            false => {
                text!["In no sentential form is ", b, " the next terminal after ", a, ", so that is a syntax error."]
            }
        };
        Why { text, ..Why::default() }
    }))
}

impl View for TableView {
    fn steps(&self) -> usize {
        self.0.relations.found.len() + self.0.relations.settled.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (analysis, relations) = (&*self.0, &self.0.relations);
        let found = step.checked_sub(1).and_then(|index| relations.found.get(index));
        let settled = step.checked_sub(1 + relations.found.len()).filter(|&index| index < relations.settled.len());
        let message = found
            .map(|_| reason(analysis, step - 1))
            .or_else(|| settled.map(|index| declaration_reason(analysis, index)));
        let focus = message.as_ref().map(|why| why.highlights[0].at).map(|[left, right, _]| (left, right + 1));
        let mut frame = match (message, analysis.conflicts.len()) {
            (Some(why), _) => filling(why),
            _ if step == 0 => Frame::new(
                "The row is the topmost terminal on the stack, and the column the next token. ⋖ opens a handle, ≐ goes on with it, and ⋗ closes it.",
            ),
            (None, 0) => Frame::new("No cell has more than one relation. An empty cell is a syntax error.")
                .hint("Click a cell to see why."),
            (None, _) => Frame::new("A cell with more than one relation is a conflict.")
                .hint("Click one to see where each comes from."),
        };
        let rule = found.map(|found| match found.because {
            Because::Together(rule) | Because::Beside(rule, _) => rule,
        });
        frame.spans.extend(rule.map(|rule| analysis.grammar().rule(rule).span));
        let sets_focus = found.and_then(|found| match found.because {
            Because::Beside(_, inner) => Some((inner.index() - analysis.grammar().terminal_count(), 0)),
            Because::Together(_) => None,
        });
        frame.row([
            Panel::new("table", "Precedence relations", Table { focus, ..grid(analysis, step) }).weight(4),
            Panel::new("sets", "Sets", Table { focus: sets_focus, ..sets::table(analysis, usize::MAX) }).weight(4),
            sets::rules(analysis, rule),
        ])
    }

    fn why(&self, id: Id) -> Option<Why> {
        why(&self.0, id).or_else(|| sets::why(&self.0, id).map(|why| Why { step: None, ..why }))
    }
}
