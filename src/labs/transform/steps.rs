//! Each step of a transform, with the grammar before and after it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::origins::{Alternative, origins};
use super::{TransformAnalysis, words};
use crate::grammar::model::{Grammar, Symbol};
use crate::grammar::transform::{Pass, RuleEditor};
use crate::labs::{cfg, traces};
use crate::report::{Anchor, Cell, Column, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, text};

/// The maximum number of alternatives in one row.
const ALTERNATIVES: usize = 60;

/// One of the two panels.
#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

impl Side {
    fn key(self) -> &'static str {
        ["before", "after"][self as usize]
    }

    fn alternative(self, (head, place): Alternative) -> Anchor {
        Kind::Item.id3(head.index(), place, self as usize).within(self.key())
    }
}

pub struct StepsView {
    analysis: Rc<TransformAnalysis>,
    /// For each pass: the steps before it. Last, all the steps.
    starts: Vec<usize>,
}

fn rule_row(head: Text, bodies: impl ExactSizeIterator<Item = Text>) -> Row {
    let more = (bodies.len() > ALTERNATIVES).then(|| "…".into());
    Row::new([Cell::from(head), "→".into(), Text::join(bodies.take(ALTERNATIVES).chain(more), "  |  ").into()])
}

fn columns() -> [Column; 3] {
    [Column::from("").right(), "".into(), "".into()]
}

impl StepsView {
    pub(super) fn new(analysis: Rc<TransformAnalysis>) -> Self {
        let mut starts = vec![0];
        for (_, editor) in &analysis.done.passes {
            starts.push(starts[starts.len() - 1] + editor.steps.len());
        }
        Self { analysis, starts }
    }

    /// A nonterminal's row has the same id at every step.
    fn row_id(&self, side: Side, name: &str) -> Option<Id> {
        self.analysis.ids.number(name).map(|number| Kind::Line.id2(number, side as usize))
    }

    fn whole<'a>(&'a self, side: Side, grammar: &'a Grammar) -> Table<'a> {
        let heads: Vec<_> = grammar.nonterminals().filter(|&head| !grammar.rules_of(head).is_empty()).collect();
        let show = move |symbol| self.analysis.ids.of(grammar, symbol);
        Table::new(columns(), heads.len(), move |index| {
            let bodies = grammar.rules_of(heads[index]).iter().map(|&rule| cfg::string(&grammar.rule(rule).body, show));
            Row { id: self.row_id(side, grammar.name(heads[index])), ..rule_row(show(heads[index]), bodies) }
        })
    }

    /// The rules on one side of the step at `index`. What the other side lacks is coloured, and the alternatives that
    /// are `moving` have ids.
    fn compared<'a>(&'a self, editor: &'a RuleEditor, index: usize, side: Side, moving: Vec<Alternative>) -> Table<'a> {
        let (steps, other, style) = match side {
            Side::Before => (index, index + 1, Style::Notice),
            Side::After => (index + 1, index, Style::Good),
        };
        let touched = &editor.steps[index].heads;
        let heads: Vec<Symbol> =
            editor.nonterminals().into_iter().filter(|&it| !editor.alternatives_after(steps, it).is_empty()).collect();
        let focus = touched.iter().take(2).find_map(|touched| heads.iter().position(|head| head == touched));
        let show = move |symbol| words::symbol(&self.analysis.ids, editor, symbol);
        let table = Table::new(columns(), heads.len(), move |index| {
            let (head, bodies) = (heads[index], editor.alternatives_after(steps, heads[index]));
            let is_touched = touched.contains(&head);
            let kept: FxHashSet<_> = editor.alternatives_after(other, head).iter().filter(|_| is_touched).collect();
            let body = |(place, body): (usize, &Vec<Symbol>)| {
                let text = cfg::string(body, show);
                let text = if is_touched && !kept.contains(body) { text.styled(style) } else { text };
                if moving.contains(&(head, place)) { text.id(side.alternative((head, place)).id) } else { text }
            };
            Row {
                id: self.row_id(side, editor.name(head)),
                ..rule_row(show(head), bodies.iter().enumerate().map(body))
            }
        });
        table.focus(focus.unwrap_or(0), 0)
    }

    fn step(&self, index: usize) -> Frame<'_> {
        let number = self.starts.partition_point(|&start| start <= index) - 1;
        let ((pass, editor), index) = (&self.analysis.done.passes[number], index - self.starts[number]);
        let sentence = words::sentence(&self.analysis.ids, *pass, editor, index);
        let (heads, origins) = (&editor.steps[index].heads, origins(editor, index));
        let (sources, targets): (Vec<_>, Vec<_>) = origins.iter().copied().unzip();
        let givers = heads.iter().chain(sources.iter().map(|(head, _)| head).filter(|head| !heads.contains(head)));
        // The subject's new alternatives come first, and then those of the nonterminals that are made for it.
        let travel = |is_subject: bool| {
            let pairs = origins.iter().filter(move |(_, (head, _))| (*head == heads[0]) == is_subject);
            pairs.map(|&(old, new)| Side::Before.alternative(old).to(Side::After.alternative(new)))
        };
        Frame::new(text![Style::Strong.of(format!("{}. ", words::title(*pass))), sentence])
            .causes(givers.filter_map(|&head| self.row_id(Side::Before, editor.name(head))))
            .highlight(heads.iter().filter_map(|&head| self.row_id(Side::After, editor.name(head))))
            .animate(travel(true))
            .animate(travel(false))
            .row([
                Panel::new("before", "Before this step", self.compared(editor, index, Side::Before, sources)),
                Panel::new("after", "After this step", self.compared(editor, index, Side::After, targets)),
            ])
    }

    fn plan(&self) -> Text {
        let mut passes: Vec<Pass> = self.analysis.done.passes.iter().map(|&(pass, _)| pass).collect();
        passes.dedup();
        let titles = traces::listed(&passes, "and then", |&pass| words::title(pass).to_lowercase().into());
        let is_prepared = self.analysis.transforms == [super::Transform::LeftRecursion] && passes.len() > 1;
        let why = if is_prepared {
            " The left recursion depends on ε-rules or a cycle, so those are removed first."
        } else {
            ""
        };
        text!["The steps deal with ", titles, ".", why]
    }
}

impl View for StepsView {
    /// The last step sets the result beside the grammar that was read.
    fn steps(&self) -> usize {
        self.starts.last().map_or(0, |&all| all + usize::from(all > 0))
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (read, result) = (&self.analysis.cfg.grammar, &self.analysis.done.result);
        let overview = |sentence: Text, after| {
            Frame::new(sentence).row([
                Panel::new("before", "Before", self.whole(Side::Before, read)),
                Panel::new("after", "After", self.whole(Side::After, after)),
            ])
        };
        let frame = match step {
            _ if self.steps() == 0 => overview("No step changes the grammar.".into(), result),
            0 => overview(self.plan(), read),
            _ if step < self.steps() => self.step(step - 1),
            _ => overview("Both grammars have the same language. Step back to see each change.".into(), result),
        };
        frame.row([self.analysis.buttons()])
    }
}
