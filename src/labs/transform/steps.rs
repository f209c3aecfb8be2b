//! Each step of a transform, with the grammar before and after it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{TransformAnalysis, words};
use crate::grammar::model::{Grammar, Symbol};
use crate::grammar::transform::{Pass, RuleEditor};
use crate::labs::{cfg, traces};
use crate::report::{Cell, Column, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, text};

/// The maximum number of alternatives in one row.
const ALTERNATIVES: usize = 60;
/// The rows that a step changes.
const CHANGED: Id = Kind::Line.id(0);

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

    fn whole<'a>(&'a self, grammar: &'a Grammar) -> Table<'a> {
        let heads: Vec<_> = grammar.nonterminals().filter(|&head| !grammar.rules_of(head).is_empty()).collect();
        let show = move |symbol| self.analysis.ids.of(grammar, symbol);
        Table::new(columns(), heads.len(), move |index| {
            let bodies = grammar.rules_of(heads[index]).iter().map(|&rule| cfg::string(&grammar.rule(rule).body, show));
            rule_row(show(heads[index]), bodies)
        })
    }

    /// The rules after `steps` steps. What it lacks after `other` steps is set in `style`.
    fn compared<'a>(&'a self, editor: &'a RuleEditor, steps: usize, other: usize, style: Style) -> Table<'a> {
        let touched = &editor.steps[steps.min(other)].heads;
        let heads: Vec<Symbol> =
            editor.nonterminals().into_iter().filter(|&it| !editor.alternatives_after(steps, it).is_empty()).collect();
        let focus = touched.iter().take(2).find_map(|touched| heads.iter().position(|head| head == touched));
        let show = move |symbol| words::symbol(&self.analysis.ids, editor, symbol);
        let table = Table::new(columns(), heads.len(), move |index| {
            let (head, bodies) = (heads[index], editor.alternatives_after(steps, heads[index]));
            let is_touched = touched.contains(&head);
            let kept: FxHashSet<_> = editor.alternatives_after(other, head).iter().filter(|_| is_touched).collect();
            let body = |body: &Vec<Symbol>| match is_touched && !kept.contains(body) {
                true => cfg::string(body, show).styled(style),
                false => cfg::string(body, show),
            };
            let row = rule_row(show(head), bodies.iter().map(body));
            if is_touched { row.id(CHANGED) } else { row }
        });
        table.focus(focus.unwrap_or(0), 0)
    }

    fn step(&self, index: usize) -> Frame<'_> {
        let number = self.starts.partition_point(|&start| start <= index) - 1;
        let ((pass, editor), index) = (&self.analysis.done.passes[number], index - self.starts[number]);
        let sentence = words::sentence(&self.analysis.ids, *pass, editor, index);
        Frame::new(text![Style::Strong.of(format!("{}. ", words::title(*pass))), sentence]).highlight([CHANGED]).row([
            Panel::new("before", "Before this step", self.compared(editor, index, index + 1, Style::Notice)),
            Panel::new("after", "After this step", self.compared(editor, index + 1, index, Style::Good)),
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
                Panel::new("before", "Before", self.whole(read)),
                Panel::new("after", "After", self.whole(after)),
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
