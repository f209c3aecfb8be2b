//! The `automaton` lab: a DFA, an NFA or an ε-NFA, and all that it converts to.

mod about;
mod elimination;
mod epsilon;
mod given;
mod grammar;

use std::cell::OnceCell;
use std::rc::Rc;

use serde_json::Value;

pub use about::ABOUT;

use super::Job;
use super::machines::grammar::DfaGrammar;
use super::machines::{self, Attempt, Chain, Layer, NamedNfa, Run, Runner, Strings};
use crate::base::{Diagnostic, Offer};
use crate::regular::automaton::{self, jff};
use crate::regular::run::Ending;
use crate::report::{Status, Outcome, StaticView};
use given::Given;

/// A fact with more members than this is null.
const MOST_LISTED: usize = 2_000_000;
/// The expression is offered to another lab only up to this many states, since offers follow each keystroke.
const MOST_ELIMINATED: usize = 60;

struct Work {
    given: Rc<Given>,
    chain: Rc<Chain>,
    epsilon_free: OnceCell<Result<Rc<NamedNfa>, Diagnostic>>,
    strings: Strings,
    ending: Option<Ending>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let description = automaton::read(job.source(), machines::settings(job), &mut job.diagnostics)?;
    let nfa = Rc::new(NamedNfa::new(description.machine(), Layer::Nfa)?);
    let lacking = machines::check_ends(&description, job.source(), &mut job.diagnostics);
    let given = Rc::new(Given::new(description, Rc::clone(&nfa), job.is_on("dead")));
    if let Err(error) = lacking {
        job.diagnostics.push(error);
        let verdict = if nfa.machine.nfa.len() == 0 {
            "Draw or type an automaton."
        } else {
            "The automaton needs a start state."
        };
        return Ok(with_drawing(Outcome::new(Status::Neutral, verdict), &given));
    }
    let strings = Strings::read(job, &nfa.alphabet, &nfa.machine.words);
    let chain = Chain::new(nfa, job);
    let (ending, tests) = chain.judge(&strings)?;
    let mut outcome = with_drawing(chain.outcome(given.summary(&chain), &strings, ending), &given);
    let work = Rc::new(Work { given, chain, epsilon_free: OnceCell::new(), strings, ending });

    let machine = job.option("machine").to_owned();
    outcome = outcome.tab("run", "Run", &work, move |work| Attempt::of(work.run_on(&machine)));
    if work.chain.nfa.has_epsilons {
        outcome = outcome.tab("epsilon", "Remove ε", &work, |work| Attempt::of(epsilon::view(&work)));
    }
    let outcome = (work.chain.tabs(outcome))
        .tab("grammar", "Grammar", &work, |work| Attempt::of(work.chain.dfa().map(grammar::Rules::new)))
        .tab("regex", "Regex", &work, |work| Attempt::of(elimination::view(&work.chain)))
        .onward(&work, Work::onward)
        .facts(&work, Work::facts);
    Ok(Outcome { tests, ..outcome })
}

/// Adds what needs no start state: the machine as it was given.
fn with_drawing(outcome: Outcome, given: &Rc<Given>) -> Outcome {
    let file = |given: &Given| jff::write(&given.description).into_bytes();
    let outcome = outcome.tab("machine", "Machine", given, |given| StaticView(given, |given| given.frame()));
    // The page puts its drawing board in this tab's place.
    let outcome = outcome.tab("draw", "Draw", given, |given| StaticView(given, |given| given.picture()));
    Outcome {
        reading: Some(given.reading()),
        ..outcome.download("jff", "Automaton for JFLAP", "automaton.jff", given, file)
    }
}

impl Work {
    fn epsilon_free(&self) -> Result<Rc<NamedNfa>, Diagnostic> {
        self.epsilon_free.get_or_init(|| epsilon::removed(&self.chain.nfa).map(Rc::new)).clone()
    }

    fn run_on(&self, machine: &str) -> Result<Run, Diagnostic> {
        let nfa = &self.chain.nfa;
        let offered = [
            ("nfa", true),
            ("epsilon-free", nfa.has_epsilons),
            ("dfa", self.chain.built.is_ok() && (!nfa.is_deterministic() || self.chain.shows_dead)),
            ("minimal", self.chain.built.is_ok()),
        ];
        let machines: Vec<_> = offered.into_iter().filter(|(_, is_there)| *is_there).map(|(name, _)| name).collect();
        let chosen = match machine {
            _ if !machines.contains(&machine) => None,
            "epsilon-free" => self.epsilon_free().ok().map(|nfa| ("epsilon-free", Runner::Nfa(nfa))),
            _ => self.chain.runner(machine),
        };
        let chosen = chosen.unwrap_or_else(|| ("nfa", Runner::Nfa(Rc::clone(nfa))));
        Run::choosing(chosen, &machines, "As given", self.strings.input.as_deref())
    }

    fn onward(&self) -> Vec<Offer> {
        let grammar = self.chain.is_small().then(|| DfaGrammar::new(self.chain.dfa().ok()?).offer()).flatten();
        let is_quick = self.chain.nfa.machine.nfa.len() <= MOST_ELIMINATED;
        let regex = is_quick.then(|| elimination::shortest(&self.chain, MOST_ELIMINATED)).flatten();
        let regex = regex.map(|regex| machines::carry("Regular expression", "regex", regex, &["syntax", "machine"]));
        self.chain.onward().into_iter().chain(grammar).chain(regex).chain([machines::compare_offer()]).collect()
    }

    fn facts(&self) -> Value {
        let (mut facts, machine) = (self.chain.facts(self.ending), &self.chain.nfa.machine);
        facts["kind"] = self.given.kind().0.into();
        if let Ok((built, dfa)) = self.chain.built().and_then(|built| Ok((built, self.chain.dfa()?))) {
            let names = |members: &[_]| {
                let mut names: Vec<_> = members.iter().map(|&member| machine.name(member)).collect();
                names.sort_unstable();
                Value::from(names)
            };
            let subsets = built.subsets.all_members(&machine.nfa, MOST_LISTED);
            facts["subsets"] =
                subsets.map(|lists| (0..lists.len()).map(|index| names(lists.get(index))).collect::<Value>()).into();
            let grammar = DfaGrammar::new(dfa);
            let is_listed = grammar.productions.len() <= MOST_LISTED;
            facts["grammar"] =
                is_listed.then(|| grammar.productions.iter().map(|it| grammar.fact(it)).collect::<Value>()).into();
        }
        facts["regex"] = elimination::shortest(&self.chain, usize::MAX).into();
        facts
    }
}
