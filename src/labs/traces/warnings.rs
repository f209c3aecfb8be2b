//! The warnings and notes that the table-building labs share.

use crate::base::{Diagnostic, Offer, thousands};
use crate::grammar::analysis::{productive, reachable};
use crate::grammar::model::{Grammar, Symbol};
use crate::grammar::notation::Input;
use crate::labs::{OptionSpec, Place, Values};
use crate::parsing::run::{Ending, MOVES, Run};

pub const RECOVER: OptionSpec = OptionSpec {
    name: "recover",
    label: "Recover from errors",
    default: "off",
    values: Values::Switch,
    place: Place::Bar,
};

/// The maximum number of symbols that one warning names.
const NAMED: usize = 8;

/// A warning for the unproductive nonterminals, and one for the unreachable ones.
pub fn useless_symbols(grammar: &Grammar) -> Vec<Diagnostic> {
    let lacking = |marks: Vec<bool>| grammar.nonterminals().filter(|it| !marks[it.index()]).collect::<Vec<_>>();
    let (unproductive, unreachable) = (lacking(productive(grammar)), lacking(reachable(grammar)));
    let start = grammar.name(grammar.start());
    let remove = || Offer::carry("Remove useless symbols", "transform").set("apply", "useless");
    let mut warnings = Vec::new();
    if let Some(&first) = unproductive.first() {
        let is_empty = unproductive.contains(&grammar.start());
        let warning = Diagnostic::warning(format!(
            "No string of terminals can be derived from {}{}. A rule that ends the recursion may be missing.",
            names(grammar, &unproductive),
            if is_empty { ", so the language is empty" } else { "" },
        ));
        warnings.push(if is_empty { warning } else { warning.offer(remove()) }.at(grammar.span(first)));
    }
    if let Some(&first) = unreachable.first() {
        let message = format!(
            "{} cannot be reached from the start symbol `{start}`. Check the spelling, and which rule comes first.",
            names(grammar, &unreachable)
        );
        warnings.push(Diagnostic::warning(message).at(grammar.span(first)).offer(remove()));
    }
    warnings
}

fn names(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let named: Vec<_> = symbols.iter().take(NAMED).map(|&symbol| format!("`{}`", grammar.name(symbol))).collect();
    match symbols.len() - named.len() {
        0 => named.join(", "),
        more => format!("{} and {} more", named.join(", "), thousands(more)),
    }
}

/// What must be said of a run that chose within a conflict, looped, or was given up.
pub fn run_warning<T, M>(input: &Input, run: &Run<T, M>) -> Option<Diagnostic> {
    let last = run.after(usize::MAX);
    let choice = run.first_conflict.map(|step| run.after(step).position);
    let (remark, position) = match (run.ending, choice) {
        (Ending::OutOfMoves, _) => (Diagnostic::warning(MOVES.refusal().message), last.position),
        (Ending::Looped, _) => {
            let message = format!(
                "At `{}` the parser would repeat the same moves for ever without reading on, so it was stopped. \
                 The string may still be in the language.",
                input.text(last.position)
            );
            (Diagnostic::warning(message), last.position)
        }
        (_, Some(position)) => {
            let doubt = if run.accepted() { "" } else { " Another choice might accept the string." };
            let at = input.text(position);
            let message = format!("At `{at}` the parse meets a conflict, and takes the cell's first entry.{doubt}");
            (Diagnostic::note(message), position)
        }
        (_, None) => return None,
    };
    let remark = match input.spans.get(position).or(input.spans.last()) {
        Some(&span) => remark.at(span),
        None => remark,
    };
    Some(if run.accepted() { remark } else { remark.offer(Offer::carry("Try every derivation", "derive")) })
}
