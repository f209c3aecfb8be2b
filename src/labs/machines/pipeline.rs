//! The pipeline NFA → DFA → minimal DFA: its sizes and facts, its tabs, and the verdict on each string.

use std::cell::OnceCell;
use std::rc::Rc;

use serde_json::{Value, json};

use super::{
    Automaton, FallibleView, IdScope, MAX_OFFERED_STATES, NamedDfa, NamedNfa, Strings, dfa, jff_file, pairs, rounds,
    subsets, words,
};
use crate::base::{Diagnostic, Offer, count, thousands};
use crate::labs::Job;
use crate::regular::StateId;
use crate::regular::minimize::{Minimal, minimize};
use crate::regular::run::{Ending, Simulator, on_dfa};
use crate::regular::subset::{Subsets, determinize};
use crate::report::{Outcome, Status, TestResult, text};

/// An NFA and the DFAs that come from it.
pub struct Pipeline {
    pub nfa: Rc<NamedNfa>,
    pub dfas: Result<Dfas, Diagnostic>,
    pub shows_dead: bool,
    pub input: Option<Vec<u32>>,
    /// How the run of the input ends.
    ending: Option<Ending>,
}

pub struct Dfas {
    pub subsets: Subsets,
    pub minimal: Minimal,
    named: OnceCell<Rc<NamedDfa>>,
    named_minimal: OnceCell<Rc<NamedDfa>>,
}

impl Pipeline {
    /// Builds the DFAs and runs the strings. If the DFA is too large, the job gets an error and they run on the NFA.
    pub fn new(
        nfa: Rc<NamedNfa>,
        strings: Strings,
        job: &mut Job,
    ) -> Result<(Rc<Pipeline>, Vec<TestResult>), Diagnostic> {
        let dfas = determinize(&nfa.machine.nfa).map(|subsets| Dfas {
            minimal: minimize(&subsets.dfa),
            subsets,
            named: OnceCell::new(),
            named_minimal: OnceCell::new(),
        });
        job.diagnostics.extend(dfas.as_ref().err().cloned());
        let mut simulator = Simulator::new(&nfa.machine.nfa);
        let mut run = |symbols: &Vec<u32>| match &dfas {
            Ok(dfas) => Ok(on_dfa(&dfas.subsets.dfa, symbols, drop)),
            Err(_) => simulator.run(symbols, |_| ()),
        };
        let ending = strings.input.as_ref().map(&mut run).transpose()?;
        let test = |symbols| run(symbols).map(|ending| words::test_result(&nfa.machine.words, symbols, ending));
        let tests = strings.tests.iter().map(test).collect::<Result<_, _>>()?;
        Ok((Rc::new(Pipeline { nfa, dfas, shows_dead: job.is_on("dead"), input: strings.input, ending }), tests))
    }

    pub fn dfas(&self) -> Result<&Dfas, Diagnostic> {
        self.dfas.as_ref().map_err(Clone::clone)
    }

    /// The NFA states that a state of the DFA stands for; none for the dead state.
    pub fn members(&self, state: StateId) -> Vec<StateId> {
        let subsets = self.dfas.as_ref().ok().map(|dfas| &dfas.subsets).filter(|it| state.index() < it.dfa.len());
        subsets.map_or_else(Vec::new, |subsets| subsets.members(&self.nfa.machine.nfa, state))
    }

    /// A machine that was deterministic already keeps its names and places.
    pub fn dfa(&self) -> Result<Rc<NamedDfa>, Diagnostic> {
        let (dfas, machine) = (self.dfas()?, &self.nfa.machine);
        let name = || {
            let dfa = &dfas.subsets.dfa;
            let own: Option<Vec<_>> = dfas.subsets.single_members().filter(|_| self.nfa.is_deterministic());
            let names = match &own {
                Some(own) => own.iter().map(|&state| machine.name(state).to_owned()).collect(),
                None => dfa::names_besides(&machine.names, dfa.len()),
            };
            let places = own.iter().flatten().filter_map(|state| machine.places.get(state.index()).copied()).collect();
            Rc::new(NamedDfa::new(dfa, IdScope::Dfa, names, &machine.words, self.shows_dead).placed(places))
        };
        Ok(Rc::clone(dfas.named.get_or_init(name)))
    }

    pub fn minimal(&self) -> Result<Rc<NamedDfa>, Diagnostic> {
        let (dfas, dfa) = (self.dfas()?, self.dfa()?);
        Ok(Rc::clone(dfas.named_minimal.get_or_init(|| Rc::new(dfa.minimized(&dfas.minimal, self.shows_dead)))))
    }

    /// "The DFA has 5 states and the minimal DFA 4."
    pub fn sizes(&self) -> String {
        match &self.dfas {
            Err(_) => "Its DFA is too large to build".to_owned(),
            Ok(dfas) if dfas.minimal.is_empty() => "It accepts no string at all".to_owned(),
            Ok(_) if self.nfa.alphabet.len() == 0 => "It reads no symbol, and accepts only the empty string".to_owned(),
            Ok(Dfas { subsets, minimal, .. }) => match (count(subsets.dfa.len(), "state"), minimal.dfa.len()) {
                (states, min) if min == subsets.dfa.len() => format!("Its DFA has {states} and is minimal"),
                (states, min) => format!("Its DFA has {states} and the minimal DFA {}", thousands(min)),
            },
        }
    }

    /// An outcome whose verdict is `summary`, and then what became of the input.
    pub fn outcome(&self, summary: String) -> Outcome {
        let Some((symbols, ending)) = self.input.as_ref().zip(self.ending) else {
            return Outcome::new(if self.dfas.is_ok() { Status::Neutral } else { Status::Failure }, summary);
        };
        let (status, result) =
            if ending == Ending::Accepted { (Status::Success, "accepted") } else { (Status::Failure, "rejected") };
        Outcome::new(status, text![summary, " ", words::string(&self.nfa.machine.words, symbols), " is ", result, "."])
    }

    /// `dfa_states`, `min_states` and `accepted`, of which each is left out where there is none.
    pub fn facts(&self) -> Value {
        let mut facts = json!({});
        if let Ok(dfas) = &self.dfas {
            facts["dfa_states"] = dfas.subsets.dfa.len().into();
            facts["min_states"] = dfas.minimal.dfa.len().into();
        }
        if let Some(ending) = self.ending {
            facts["accepted"] = (ending == Ending::Accepted).into();
        }
        facts
    }

    /// Adds the tabs for the subset construction and for both ways of minimising, and the downloads of the DFAs.
    pub fn tabs(self: &Rc<Self>, outcome: Outcome) -> Outcome {
        let outcome = outcome
            .tab("dfa", "DFA", self, |pipeline| FallibleView::of(subsets::view(pipeline)))
            .tab("minimal", "Minimise", self, |pipeline| {
                FallibleView::of(rounds::view(&pipeline)).or_minimal(&pipeline)
            })
            .tab("pairs", "Pairs", self, |pipeline| FallibleView::of(pairs::view(&pipeline)).or_minimal(&pipeline));
        if self.dfas.is_err() {
            return outcome;
        }
        let outcome = outcome.download("jff-dfa", "DFA for JFLAP", "dfa.jff", self, |it| dfa_file(it.dfa()));
        outcome.download("jff-minimal", "Minimal DFA for JFLAP", "minimal.jff", self, |it| dfa_file(it.minimal()))
    }

    /// The machine that the option `machine` names, of those that every lab has.
    pub fn automaton(&self, machine: &str) -> Option<(&'static str, Automaton)> {
        match machine {
            "dfa" => Some(("dfa", Automaton::Dfa(self.dfa().ok()?))),
            "minimal" => Some(("minimal", Automaton::Dfa(self.minimal().ok()?))),
            _ => None,
        }
    }

    /// Whether the machines are small enough to offer to other labs.
    pub fn is_small(&self) -> bool {
        self.dfas
            .as_ref()
            .is_ok_and(|dfas| dfas.subsets.dfa.len().max(self.nfa.machine.nfa.len()) <= MAX_OFFERED_STATES)
    }

    /// Offers that open the DFA and the minimal DFA in the `automaton` lab.
    pub fn next_labs(&self) -> Vec<Offer> {
        if !self.is_small() {
            return Vec::new();
        }
        let offered = [("Automaton: the DFA", self.dfa()), ("Automaton: the minimal DFA", self.minimal())];
        let offered = offered.into_iter().skip(usize::from(self.nfa.is_deterministic()));
        offered.filter_map(|(label, dfa)| dfa.ok()?.offer(label)).collect()
    }
}

fn dfa_file(dfa: Result<Rc<NamedDfa>, Diagnostic>) -> Vec<u8> {
    dfa.map_or_else(|_| Vec::new(), |dfa| jff_file(&dfa.to_machine()))
}
