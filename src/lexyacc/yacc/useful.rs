//! Drops the rules that can take part in no parse, as Bison does before it builds its tables.

use crate::base::Diagnostic;
use crate::grammar::analysis::{productive, reachable};
use crate::grammar::model::{Grammar, Symbol};
use crate::grammar::yacc::{Class, EntryId, File, Spelling};

/// A grammar, the index of each of its rules among the file's productions, and the symbol of each entry.
type Lowered = (Grammar, Vec<usize>, Vec<Option<Symbol>>);

pub fn grammar(file: &File, diagnostics: &mut Vec<Diagnostic>) -> Result<Lowered, Diagnostic> {
    let whole = lower(file, (0..file.productions.len()).collect())?;
    let derives = productive(&whole.0);
    if !derives[whole.0.start().index()] {
        let start = file.entry(file.start);
        let message = format!(
            "The start symbol `{}` derives no sentence: none of its rules ends the recursion. Add an alternative that ends the recursion.",
            start.name
        );
        return Err(Diagnostic::error(message).at(start.span));
    }
    let ending =
        without(file, whole, &derives, "derives no sentence: none of its rules ends the recursion", diagnostics)?;
    let reached = reachable(&ending.0);
    without(file, ending, &reached, "cannot be reached from the start symbol", diagnostics)
}

fn lower(file: &File, productions: Vec<usize>) -> Result<Lowered, Diagnostic> {
    let (builder, drafts) = file.lower(|index| productions.binary_search(&index).is_ok());
    let grammar = builder.finish()?;
    let symbols = drafts.into_iter().map(|draft| grammar.symbol_of(draft)).collect();
    Ok((grammar, productions, symbols))
}

/// Leaves out every rule that holds a nonterminal that is not `useful`.
fn without(
    file: &File,
    lowered: Lowered,
    useful: &[bool],
    cause: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Lowered, Diagnostic> {
    let (_, productions, symbols) = &lowered;
    let is_useless = |id: EntryId| symbols[id.index()].is_some_and(|symbol| !useful[symbol.index()]);
    let useless: Vec<_> = file.in_order(Class::Nonterminal).into_iter().filter(|&id| is_useless(id)).collect();
    if useless.is_empty() {
        return Ok(lowered);
    }
    for entry in useless.into_iter().map(|id| file.entry(id)).filter(|entry| entry.spelling != Spelling::MidRule) {
        let message = format!("`{}` {cause}. Yacc drops every rule that holds it.", entry.name);
        diagnostics.push(Diagnostic::warning(message).at(entry.span));
    }
    let is_kept = |&index: &usize| {
        let production = &file.productions[index];
        !is_useless(production.left) && !production.right.iter().any(|&(id, _)| is_useless(id))
    };
    lower(file, productions.iter().copied().filter(is_kept).collect())
}
