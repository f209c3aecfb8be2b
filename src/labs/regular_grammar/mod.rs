//! The `regular-grammar` lab: a right- or left-linear grammar, its NFA and its DFA.

mod about;
mod rules;

use std::rc::Rc;

pub use about::ABOUT;

use super::machines::{self, Automaton, FallibleView, IdScope, NamedNfa, Pipeline, RunView, Strings, grammar};
use super::{Job, cfg};
use crate::base::{Diagnostic, Offer, count};
use crate::grammar::notation::Input;
use crate::regular::linear::{self, Addition, Conversion, Side};
use crate::regular::{StateId, Words};
use crate::report::{Outcome, TestResult};

struct LinearAnalysis {
    cfg: Rc<cfg::Cfg>,
    side: Side,
    extra: Option<StateId>,
    additions: Vec<Addition>,
    pipeline: Rc<Pipeline>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    let elsewhere = |error: Diagnostic| error.offer(Offer::carry("Open it as a context-free grammar", "derive"));
    let rules = grammar::linear(&cfg.grammar, &mut job.diagnostics).map_err(elsewhere)?;
    let Conversion { machine, extra, additions } = linear::to_nfa(&rules);
    let strings = strings(job, &cfg, &rules.words)?;
    let (pipeline, tests) = Pipeline::new(Rc::new(NamedNfa::new(machine, IdScope::Nfa)?), strings, job)?;
    let side = if rules.side == Side::Right { "right" } else { "left" };
    let states = count(pipeline.nfa.machine.nfa.len(), "state");
    let summary = format!("The grammar is {side}-linear, and its NFA has {states}. {}.", pipeline.sizes());
    let outcome = pipeline.outcome(summary);
    let analysis = Rc::new(LinearAnalysis { cfg, side: rules.side, extra, additions, pipeline });

    let machine = job.option("machine").to_owned();
    let outcome = (analysis.pipeline.tabs(outcome.tab("nfa", "NFA", &analysis, rules::RulesView::new)))
        .tab("run", "Run", &analysis, move |analysis| FallibleView::of(analysis.run_on(&machine)))
        .download("jff", "NFA for JFLAP", "nfa.jff", &analysis, |analysis| {
            machines::jff_file(&analysis.pipeline.nfa.machine)
        })
        .next_labs(&analysis, LinearAnalysis::next_labs)
        .facts(&analysis, |analysis| analysis.pipeline.facts());
    Ok(Outcome { tests, reading: Some(analysis.cfg.reading()), ..outcome })
}

/// Strings are cut into terminals as in every lab that reads a grammar.
fn strings(job: &mut Job, cfg: &cfg::Cfg, words: &Words) -> Result<Strings, Diagnostic> {
    let symbols = |input: &Input| -> Vec<u32> {
        // An unknown token stands for its first character, which cannot be a terminal.
        let unknown = |token| input.text(token).chars().next().unwrap_or(char::REPLACEMENT_CHARACTER).into();
        let tokens = input.symbols.iter().enumerate();
        let known = |terminal| grammar::symbol(&cfg.grammar, words, terminal);
        tokens.map(|(token, terminal)| terminal.map_or_else(|| unknown(token), known)).collect()
    };
    let mut tests = Vec::new();
    cfg.tests(job, |input| {
        tests.push(symbols(input));
        TestResult { accepted: None, remark: Default::default() }
    })?;
    Ok(Strings { input: cfg.input(job)?.as_ref().map(symbols), tests })
}

impl LinearAnalysis {
    fn run_on(&self, machine: &str) -> Result<RunView, Diagnostic> {
        let chosen =
            self.pipeline.automaton(machine).unwrap_or_else(|| ("nfa", Automaton::Nfa(Rc::clone(&self.pipeline.nfa))));
        let machines: &[_] = if self.pipeline.dfas.is_ok() { &["nfa", "dfa", "minimal"] } else { &["nfa"] };
        RunView::choosing(chosen, machines, "NFA", self.pipeline.input.as_deref())
    }

    fn next_labs(&self) -> Vec<Offer> {
        let nfa = machines::automaton_offer("Automaton: the NFA", &self.pipeline.nfa.machine);
        let regex = nfa
            .clone()
            .map(|offer| Offer { label: "Automaton: its regular expression".to_owned(), ..offer }.set("view", "regex"));
        let others = [Offer::carry("Derivations", "derive"), machines::compare_offer()];
        nfa.into_iter().chain(self.pipeline.next_labs()).chain(regex).chain(others).collect()
    }
}
