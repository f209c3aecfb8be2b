//! Rewrites a grammar into another that has the same language.
//!
//! A transform is one or more passes. A pass changes the rules in a [`RuleEditor`], which keeps each edit as a step,
//! and gives a new grammar for the next pass.

mod chomsky;
mod editor;
mod factor;
mod left_recursion;
mod ll1;
mod simplify;
#[cfg(test)]
mod tests;

pub use editor::{Reason, RuleEditor};

use super::model::Grammar;
use crate::base::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    LeftRecursion,
    LeftFactor,
    Epsilon,
    Unit,
    Useless,
    Cnf,
    /// Whatever may make the grammar LL(1). It can fail.
    Ll1,
}

/// What one pass is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    LeftRecursion,
    LeftFactor,
    Epsilon,
    Unit,
    Useless,
    /// Gives the grammar a start symbol that is in no body.
    NewStart,
    /// Gives a terminal in a longer body a nonterminal of its own.
    Terminals,
    /// Cuts bodies down to two symbols.
    Pairs,
    /// Substitutes leading nonterminals, to show a common prefix.
    SubstituteLeading,
}

/// A grammar and the passes that led to it.
#[derive(Clone)]
pub struct Transformed {
    /// Only those that changed something.
    pub passes: Vec<(Pass, std::rc::Rc<RuleEditor>)>,
    pub result: Grammar,
}

/// Applies the transforms in their order. The result has the start symbol's rules first.
pub fn apply(grammar: &Grammar, transforms: &[Transform]) -> Result<Transformed, Diagnostic> {
    let mut state = Transformed { passes: Vec::new(), result: RuleEditor::of(grammar).grammar()? };
    for transform in transforms {
        match transform {
            Transform::LeftRecursion => left_recursion::remove(&mut state)?,
            Transform::LeftFactor => state.pass(Pass::LeftFactor, factor::left_factor)?,
            Transform::Epsilon => state.pass(Pass::Epsilon, simplify::remove_epsilon)?,
            Transform::Unit => state.pass(Pass::Unit, simplify::remove_units)?,
            Transform::Useless => state.pass(Pass::Useless, simplify::remove_useless)?,
            Transform::Cnf => chomsky::normalise(&mut state)?,
            Transform::Ll1 => ll1::attempt(&mut state)?,
        }
    }
    Ok(state)
}

impl Transformed {
    fn pass(
        &mut self,
        pass: Pass,
        edit: fn(&Grammar, &mut RuleEditor) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let mut editor = RuleEditor::of(&self.result);
        edit(&self.result, &mut editor)?;
        if !editor.steps.is_empty() {
            self.result = editor.grammar()?;
            self.passes.push((pass, editor.into()));
        }
        Ok(())
    }
}
