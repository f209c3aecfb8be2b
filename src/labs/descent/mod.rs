//! The recursive-descent lab: the parse with its backtracking, and the predictive parser as a C program.
//!
//! Backtracking can take exponential time, so the verdict comes from Earley's parser, which accepts the same strings.

mod about;
mod attempts;
mod motions;
mod parse;
mod program;

use std::cell::OnceCell;
use std::rc::Rc;

pub use about::ABOUT;

use super::cfg::{self, Cfg};
use super::traces::verdicts;
use super::{Job, traces};
use crate::base::{Diagnostic, Offer};
use crate::grammar::analysis::{Recursion, reachable};
use crate::grammar::model::Grammar;
use crate::grammar::notation::{self, Input};
use crate::grammar::transform::{self, Transform};
use crate::parsing::descent::{Descent, Event};
use crate::parsing::earley::{Chart, Earley, Verdict};
use crate::parsing::tree::Order;
use crate::report::{Outcome, Status, text};

/// Of a grammar with more rules, the button for left recursion leads to the transform lab, to keep typing quick.
const RULES_FIXED: usize = 200;

struct DescentAnalysis {
    cfg: Rc<Cfg>,
    input: Input,
    verdict: Verdict,
    descent: OnceCell<Descent>,
}

impl DescentAnalysis {
    fn descent(&self) -> &Descent {
        self.descent.get_or_init(|| Descent::parse(&self.cfg.grammar, &self.input.symbols))
    }
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    refuse_left_recursion(&cfg.grammar)?;
    job.diagnostics.extend(traces::useless_symbols(&cfg.grammar));
    let (parser, program) = (Earley::new(&cfg.grammar), Rc::new(program::Program::new(&cfg)));
    let tests = verdicts::tests(job, &cfg, &parser)?;
    let class = match program.is_possible() {
        true => "The grammar is LL(1), so one token of lookahead could replace all backtracking.",
        false => "The grammar is not LL(1), so the parser may have to backtrack.",
    };
    let outcome = match verdicts::input(job, &cfg, &parser)? {
        Some((input, Chart { verdict, .. })) => with_input(
            &Rc::new(DescentAnalysis { cfg: Rc::clone(&cfg), input, verdict, descent: OnceCell::new() }),
            class,
        ),
        None => traces::without_input(Outcome::new(Status::Neutral, class), &cfg),
    };
    let mut outcome =
        outcome.tab("program", "C program", &program, program::view).next_labs(&cfg, |_| cfg::next_labs("descent"));
    if program.is_possible() {
        outcome = outcome.download("c", "C program", "parser.c", &program, |program| program.text().into_bytes());
    }
    Ok(Outcome { tests, reading: Some(cfg.reading()), ..outcome })
}

fn with_input(analysis: &Rc<DescentAnalysis>, class: &str) -> Outcome {
    let (status, verdict) = verdicts::verdict(&analysis.cfg.grammar, &analysis.input, &analysis.verdict);
    Outcome::new(status, text![verdict, " ", class])
        .facts(analysis, |analysis| verdicts::facts(&analysis.verdict))
        .tab("parse", "Parse", analysis, parse::ParseView)
        .tab("derivation", "Derivation", analysis, |analysis| {
            let is_accepted = analysis.descent().steps.last().is_some_and(|step| step.event == Event::Accept);
            let tree = is_accepted.then(|| analysis.descent().tree(&analysis.cfg.grammar));
            verdicts::derivation(Rc::clone(&analysis.cfg), tree, Order::Leftmost)
        })
}

fn refuse_left_recursion(grammar: &Grammar) -> Result<(), Diagnostic> {
    let (recursion, reachable) = (Recursion::left(grammar), reachable(grammar));
    let Some(symbol) = grammar.nonterminals().find(|&it| recursion.is_recursive(it) && reachable[it.index()]) else {
        return Ok(());
    };
    let message = format!(
        "`{}` is left-recursive, by `{}`, so its procedure would call itself for ever without reading a token. \
         Remove the left recursion first.",
        grammar.name(symbol),
        traces::cycle_text(grammar, &recursion, symbol).to_string().replace(", then ", "`, then `"),
    );
    let span =
        recursion.shortest_cycle(symbol).first().map_or(grammar.span(symbol), |link| grammar.rule(link.rule).span);
    let fixed = (grammar.rule_count() <= RULES_FIXED).then(|| transform::apply(grammar, &[Transform::LeftRecursion]));
    let fix = fixed
        .and_then(Result::ok)
        .map(|done| cfg::with_grammar(Offer::here("Remove it"), &notation::write(&done.result)));
    let steps = Offer::carry("See it removed step by step", "transform").set("apply", "left-recursion");
    Err(fix.into_iter().chain([steps]).fold(Diagnostic::error(message).at(span), Diagnostic::offer))
}
