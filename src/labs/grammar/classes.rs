//! Which of the five table-driven methods fit a grammar.

use super::GrammarAnalysis;
use crate::base::{Diagnostic, Offer, count, thousands};
use crate::grammar::model::Grammar;
use crate::labs::traces::listed;
use crate::parsing::ll;
use crate::parsing::lr::{Method, Tables};
use crate::report::{Frame, Panel, Row, Style, Table, Text};

/// Past this many LALR(1) states, the canonical table is not built just to be counted.
const COUNTED_CANONICALLY: usize = 2_000;

pub struct Classes {
    pub ll1_conflicts: usize,
    /// For each method; nothing where its table is too large to tell.
    pub lr: [Option<bool>; 4],
    /// Whether the weakest LR method that fits does so by precedence declarations.
    by_precedence: bool,
}

impl Classes {
    pub fn of(grammar: &Grammar, tables: &Tables) -> Self {
        let lr = Method::ALL.map(|method| tables.works(grammar, method));
        let fitting = Method::ALL.into_iter().find(|&method| lr[method as usize] == Some(true));
        let table = fitting.and_then(|method| tables.get(grammar, method).ok());
        let by_precedence = table.is_some_and(|table| !table.conflicts.settled.is_empty());
        Self { ll1_conflicts: ll::Table::new(grammar, &tables.sets).conflict_count(), lr, by_precedence }
    }

    fn names(&self, holds: Option<bool>, word: &str) -> Text {
        let lr = Method::ALL.map(|method| (method.name(), self.lr[method as usize]));
        let all = [("LL(1)", Some(self.ll1_conflicts == 0))].into_iter().chain(lr);
        listed(all.filter(|class| class.1 == holds), word, |(name, _)| name.into())
    }

    pub fn verdict(&self) -> String {
        let (is, is_not, unknown) =
            (self.names(Some(true), "and"), self.names(Some(false), "or"), self.names(None, "and"));
        let subject = if self.by_precedence { "With its precedence declarations the grammar" } else { "The grammar" };
        let message = match (is.is_empty(), is_not.is_empty()) {
            (true, _) => format!("{subject} is not {is_not}"),
            (_, true) => format!("{subject} is {is}"),
            _ => format!("{subject} is {is}, but not {is_not}"),
        };
        if unknown.is_empty() { message + "." } else { format!("{message}; for {unknown} it is too large to tell.") }
    }

    /// Names the limit that left a class unknown.
    pub fn refusal(&self, grammar: &Grammar, tables: &Tables) -> Option<Diagnostic> {
        let method = Method::ALL.into_iter().find(|&method| self.lr[method as usize].is_none())?;
        let refusal = tables.get(grammar, method).err()?;
        Some(Diagnostic::warning(format!("The {} table was not built. {}", method.name(), refusal.message)))
    }
}

pub(super) fn frame(analysis: &GrammarAnalysis) -> Frame<'_> {
    let conflicts = analysis.classes.ll1_conflicts;
    let open = Text::button(Offer::carry("Open", "ll1").set("view", if conflicts > 0 { "conflicts" } else { "table" }));
    let (fits, conflicts) = (answer(Some(conflicts == 0)), count(conflicts, "conflict"));
    let ll1 = Row::new(["LL(1)".into(), fits, Text::default(), conflicts.into(), open]);
    let rows = [ll1].into_iter().chain(Method::ALL.map(|method| lr_row(analysis, method))).collect();
    let sentence = "A method fits if its table has no conflict. Each LR method is stronger than the one above it.";
    let table = Table::of(["Method", "Fits", "States", "Conflicts", ""], rows);
    Frame::new(sentence).row([Panel::new("classes", "Table-driven parsers", table)])
}

fn lr_row(analysis: &GrammarAnalysis, method: Method) -> Row {
    let (grammar, fits) = (&analysis.cfg.grammar, analysis.classes.lr[method as usize]);
    let is_large =
        analysis.tables.get(grammar, Method::Lalr).is_ok_and(|lalr| lalr.automaton.len() > COUNTED_CANONICALLY);
    let table = (method != Method::Clr || !is_large).then(|| analysis.tables.get(grammar, method).ok()).flatten();
    let (states, conflicts) = match (table, fits) {
        (Some(table), _) => {
            let settled = table.conflicts.settled.len();
            let settled = (settled > 0).then(|| format!(", after precedence settles {}", count(settled, "cell")));
            (thousands(table.automaton.len()), table.conflicts.to_string() + &settled.unwrap_or_default())
        }
        (None, Some(true)) => ("too many to count".to_owned(), "no conflicts".to_owned()),
        (None, Some(false)) => ("too many to count".to_owned(), "some, not counted".to_owned()),
        (None, None) => ("too many to count".to_owned(), String::new()),
    };
    let view = if fits == Some(false) { "conflicts" } else { "table" };
    let open = Offer::carry("Open", "lr").set("method", method.key()).set("view", view);
    Row::new([method.name().into(), answer(fits), states.into(), conflicts.into(), Text::button(open)])
}

fn answer(fits: Option<bool>) -> Text {
    match fits {
        Some(true) => Style::Good.of("✓ yes"),
        Some(false) => Style::Bad.of("✗ no"),
        None => Style::Notice.of("unknown"),
    }
}
