//! The tabs that follow an input string, or its absence.

use std::rc::Rc;

use super::{derivation_view, notice};
use crate::grammar::notation::Input;
use crate::labs::cfg::Cfg;
use crate::parsing::run::Run;
use crate::parsing::tree::Order;
use crate::report::{Outcome, StaticView};

/// Adds a Parse tab that asks for an input.
pub fn without_input<W: 'static>(outcome: Outcome, analysis: &Rc<W>) -> Outcome {
    outcome.tab("parse", "Parse", analysis, |_| StaticView((), |()| notice("Type an input string to see it parsed.")))
}

/// Adds the Derivation tab. It stays when the input is rejected, so that typing does not close it.
pub fn with_derivation<T: 'static, M: 'static>(
    outcome: Outcome,
    cfg: &Rc<Cfg>,
    traced: Rc<(Input, Run<T, M>)>,
    order: Order,
) -> Outcome {
    if !traced.1.accepted() {
        let view = |_| StaticView((), |()| notice("The parser did not accept the input, so it found no derivation."));
        return outcome.tab("derivation", "Derivation", cfg, view);
    }
    outcome.tab("derivation", "Derivation", cfg, move |cfg| {
        derivation_view((cfg, traced), |(cfg, traced)| (&cfg.grammar, &traced.1.tree), order)
    })
}
