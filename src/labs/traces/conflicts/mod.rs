//! The Conflicts tab of the LL(1) and LR labs: the list, and one conflict with its examples, diagnosis and fix.

mod fixes;
mod options;
mod trees;

pub use options::{CONFLICT, ConflictOptions, SEARCH};

use crate::base::{Offer, thousands};
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::parsing::conflict::{Diagnosis, Example, Explanation, NoExample};
use crate::parsing::lr::Method;
use crate::report::{Body, Frame, Id, Panel, Row, Style, Table, Text, text};

/// The tokens of an example that are shown on each side of the conflict.
const AROUND: usize = 30;

/// One conflict, explained.
pub struct ConflictReport {
    /// Its place among the table's conflicts, from 0.
    pub index: usize,
    /// The cell's name.
    pub cell: Text,
    pub terminal: Symbol,
    pub choices: Vec<Choice>,
    pub explanation: Explanation,
    /// None for LL(1).
    pub method: Option<Method>,
    /// A button for the fix, beside any that its cause has.
    pub fix: Option<Offer>,
    /// The steps that the search for an ambiguity was given.
    pub budget: usize,
    /// Whether the lab takes a string of tokens as its input, and has the option [`SEARCH`].
    pub interactive: bool,
    pub highlights: Vec<Id>,
}

/// One entry of the cell.
pub struct Choice {
    /// "Shift".
    pub name: Text,
    /// What calls for it: " for [E → E • + E]".
    pub reason: Text,
}

impl ConflictReport {
    /// `list` gives the name and the entries of each of the table's `total` conflicts.
    pub fn frame<'a>(&self, grammar: &Grammar, total: usize, list: impl Fn(usize) -> [Text; 2] + 'a) -> Frame<'a> {
        let (chosen, is_long) = (self.index, self.budget == options::LONG);
        let row = move |index: usize| {
            let [cell, entries] = list(index);
            let explain = Offer::here("Explain this conflict").set("conflict", index + 1);
            let explain = if is_long { explain.set("search", "") } else { explain };
            match index == chosen {
                true => Row::new([cell, entries]).style(Style::Notice),
                false => Row::new([Text::from(cell.to_string()).offer(explain), entries]),
            }
        };
        let list = Table::new(["Cell", "Entries"], total, row).focus(chosen, 0);
        let mut paragraphs = vec![self.diagnosis(grammar)];
        paragraphs.extend(self.choices.iter().enumerate().map(|(index, choice)| self.choice(grammar, index, choice)));
        paragraphs.extend(self.explanation.prefix.iter().map(|prefix| {
            let (input, button) = (sentence(grammar, prefix), self.trace(grammar, prefix));
            text!["The parser comes to this cell on an input that begins ", input, button]
        }));
        paragraphs.extend(fixes::fix(grammar, self));
        let caption = format!(
            "Conflict {} of {}. In an example, • is where the parser must choose.",
            thousands(chosen + 1),
            thousands(total)
        );
        let explanation = Panel::new("explanation", text!["The conflict in ", &self.cell], Body::Prose(paragraphs));
        let mut frame = Frame::new(caption).highlight(self.highlights.iter().copied());
        frame = frame.row([Panel::new("conflicts", "Conflicts", list), explanation.weight(6)]);
        let trees = trees::panels(grammar, self, &mut frame.highlights);
        if trees.is_empty() { frame } else { frame.row(trees) }
    }

    fn diagnosis(&self, grammar: &Grammar) -> Text {
        let own = self.method.map_or("LL(1)", Method::name);
        let (heading, body) = match &self.explanation.diagnosis {
            Diagnosis::Ambiguous { trees, .. } => {
                let both = text![sentence(grammar, &trees[0]), " has two parse trees, so no stronger method can help."];
                ("The grammar is ambiguous.".to_owned(), text![both, self.trace(grammar, &trees[0])])
            }
            _ if self.is_unreachable() => (
                "No input reaches this cell.".to_owned(),
                text![
                    "The conflict lies in rules that no sentence uses. ",
                    Text::button(Offer::carry("Remove useless symbols", "transform").set("apply", "useless"))
                ],
            ),
            Diagnosis::TooWeak { resolved_by, works } => {
                (format!("{own} is too weak."), self.stronger(*resolved_by, *works))
            }
            Diagnosis::Lookahead => (
                format!("{own} is too weak."),
                text![
                    "This conflict is not an ambiguity: in any input only one choice leads to a whole parse, but the next \
                     token does not tell which. Earley's parser, which tries both, works. ",
                    Text::button(Offer::carry("Use Earley's parser", "derive"))
                ],
            ),
            Diagnosis::Undecided => ("Undecided.".to_owned(), self.undecided()),
        };
        text![Style::Strong.of(heading), " ", body]
    }

    /// Whether the conflict comes from useless symbols alone. LR(0) and SLR(1) also reduce where no sentence does.
    fn is_unreachable(&self) -> bool {
        let is_exact = self.method.is_none_or(|method| method >= Method::Lalr);
        let Explanation { examples, prefix, diagnosis, .. } = &self.explanation;
        is_exact
            && prefix.is_none()
            && !matches!(diagnosis, Diagnosis::Undecided)
            && examples.iter().all(|example| matches!(example, Err(NoExample::Impossible)))
    }

    fn undecided(&self) -> Text {
        let further = self.interactive && self.budget < options::LONG;
        let further = further.then(|| Text::button(Offer::here("Search further").set("search", "long")));
        let steps = thousands(self.budget);
        let result = format!("No sentence with two trees was found within the search limit of {steps} steps. ");
        text![
            result,
            "The grammar may be ambiguous, or the choice may need more lookahead. ",
            further.unwrap_or_default()
        ]
    }

    fn stronger(&self, resolved_by: Method, works: Option<Method>) -> Text {
        let name = resolved_by.name();
        let message = match works {
            _ if self.method.is_none() => format!("The grammar is not ambiguous, because it is {name}."),
            Some(works) if works == resolved_by => {
                format!("{name} has more exact lookaheads, and its table has no conflict.")
            }
            Some(works) => format!("{name} does not have this conflict, and {} has none at all.", works.name()),
            None => format!("{name} does not have this conflict, though it has others."),
        };
        let best = works.unwrap_or(resolved_by);
        let offer = Offer::carry(format!("Use {}", best.name()), "lr").set("method", best.key()).set("view", "table");
        text![message, " ", Text::button(offer.set("conflict", ""))]
    }

    fn choice(&self, grammar: &Grammar, index: usize, choice: &Choice) -> Text {
        let side = match &self.explanation.diagnosis {
            Diagnosis::Ambiguous { entries, .. } => entries.iter().position(|&entry| entry == index),
            _ => None,
        };
        let evidence = match (side, self.explanation.examples.get(index)) {
            (Some(0), _) => " It gives the first tree.".into(),
            (Some(_), _) => " It gives the second tree.".into(),
            (_, Some(Ok(example))) => {
                text![" It is right in ", sentence(grammar, example), self.trace(grammar, example)]
            }
            (_, Some(Err(NoExample::Impossible))) => {
                let token = cfg::symbol(grammar, self.terminal);
                text![" It is right in no sentence that has ", token, " next at this point."]
            }
            (_, Some(Err(NoExample::TooLarge))) => " An example of it would be too large to show.".into(),
            (_, None) => Text::default(),
        };
        text![&choice.name, &choice.reason, ".", evidence]
    }

    /// A button that makes the example the input.
    fn trace(&self, grammar: &Grammar, example: &Example) -> Text {
        let offer = Offer::here("Parse it").set("input", grammar.spell(&example.tokens)).set("view", "parse");
        if self.interactive { text![" ", Text::button(offer.set("step", ""))] } else { Text::default() }
    }
}

/// `id + id • + id`.
fn sentence(grammar: &Grammar, example: &Example) -> Text {
    let (before, after) = example.tokens.split_at(example.at);
    let symbol = |&token: &Symbol| cfg::symbol(grammar, token);
    let dots = |cut: bool| cut.then(|| Text::from("…"));
    let parts = (dots(before.len() > AROUND)
        .into_iter()
        .chain(before[before.len().saturating_sub(AROUND)..].iter().map(symbol)))
    .chain([Style::Strong.of("•")])
    .chain(after.iter().take(AROUND).map(symbol))
    .chain(dots(after.len() > AROUND))
    .chain(after.is_empty().then(|| symbol(&grammar.end())));
    Text::join(parts, " ")
}
