//! The chain NFA → DFA → minimal DFA: its sizes and facts, its tabs, and the verdict on each string.

use std::cell::OnceCell;
use std::rc::Rc;

use serde_json::{Value, json};

use super::{
    Attempt, Layer, MOST_CARRIED, NamedDfa, NamedNfa, Runner, Strings, dfa, jff_file, pairs, rounds, subsets, words,
};
use crate::base::{Diagnostic, Offer, count, thousands};
use crate::labs::Job;
use crate::regular::StateId;
use crate::regular::minimize::{Minimal, minimize};
use crate::regular::run::{Ending, Simulator, on_dfa};
use crate::regular::subset::{Subsets, determinize};
use crate::report::{Outcome, Status, TestResult, text};

/// An NFA and the DFAs that come from it.
pub struct Chain {
    pub nfa: Rc<NamedNfa>,
    pub built: Result<Built, Diagnostic>,
    pub shows_dead: bool,
}

pub struct Built {
    pub subsets: Subsets,
    pub minimal: Minimal,
    named: OnceCell<Rc<NamedDfa>>,
    named_minimal: OnceCell<Rc<NamedDfa>>,
}

impl Chain {
    /// A DFA that passes a limit is an error in the job, and leaves the NFA.
    pub fn new(nfa: Rc<NamedNfa>, job: &mut Job) -> Rc<Chain> {
        let built = determinize(&nfa.machine.nfa).map(|subsets| Built {
            minimal: minimize(&subsets.dfa),
            subsets,
            named: OnceCell::new(),
            named_minimal: OnceCell::new(),
        });
        job.diagnostics.extend(built.as_ref().err().cloned());
        Rc::new(Chain { nfa, built, shows_dead: job.is_on("dead") })
    }

    pub fn built(&self) -> Result<&Built, Diagnostic> {
        self.built.as_ref().map_err(Clone::clone)
    }

    /// The NFA states that a state of the DFA stands for; none for the dead state.
    pub fn members(&self, state: StateId) -> Vec<StateId> {
        let subsets = self.built.as_ref().ok().map(|built| &built.subsets).filter(|it| state.index() < it.dfa.len());
        subsets.map_or_else(Vec::new, |subsets| subsets.members(&self.nfa.machine.nfa, state))
    }

    /// A machine that was deterministic already keeps its names and places.
    pub fn dfa(&self) -> Result<Rc<NamedDfa>, Diagnostic> {
        let (built, machine) = (self.built()?, &self.nfa.machine);
        let name = || {
            let dfa = &built.subsets.dfa;
            let own: Option<Vec<_>> = built.subsets.single_members().filter(|_| self.nfa.is_deterministic());
            let names = match &own {
                Some(own) => own.iter().map(|&state| machine.name(state).to_owned()).collect(),
                None => dfa::names_besides(&machine.names, dfa.len()),
            };
            let places = own.iter().flatten().filter_map(|state| machine.places.get(state.index()).copied()).collect();
            Rc::new(NamedDfa::new(dfa, Layer::Dfa, names, &machine.words, self.shows_dead).placed(places))
        };
        Ok(Rc::clone(built.named.get_or_init(name)))
    }

    pub fn minimal(&self) -> Result<Rc<NamedDfa>, Diagnostic> {
        let (built, dfa) = (self.built()?, self.dfa()?);
        Ok(Rc::clone(built.named_minimal.get_or_init(|| Rc::new(dfa.minimized(&built.minimal, self.shows_dead)))))
    }

    /// Runs the input and the test strings.
    pub fn judge(&self, strings: &Strings) -> Result<(Option<Ending>, Vec<TestResult>), Diagnostic> {
        let mut simulator = Simulator::new(&self.nfa.machine.nfa);
        let mut run = |symbols: &Vec<u32>| match &self.built {
            Ok(built) => Ok(on_dfa(&built.subsets.dfa, symbols, drop)),
            Err(_) => simulator.run(symbols, |_| ()),
        };
        let ending = strings.input.as_ref().map(&mut run).transpose()?;
        let test = |symbols| run(symbols).map(|ending| words::test_result(&self.nfa.machine.words, symbols, ending));
        Ok((ending, strings.tests.iter().map(test).collect::<Result<_, _>>()?))
    }

    /// "The DFA has 5 states and the minimal DFA 4."
    pub fn sizes(&self) -> String {
        match &self.built {
            Err(_) => "Its DFA is too large to build".to_owned(),
            Ok(built) if built.minimal.is_empty() => "It accepts no string at all".to_owned(),
            Ok(Built { subsets, minimal, .. }) if subsets.dfa.len() == minimal.dfa.len() => {
                format!("Its DFA has {} and is minimal", count(subsets.dfa.len(), "state"))
            }
            Ok(Built { subsets, minimal, .. }) => format!(
                "Its DFA has {} and the minimal DFA {}",
                count(subsets.dfa.len(), "state"),
                thousands(minimal.dfa.len())
            ),
        }
    }

    /// An outcome whose verdict is `summary`, and then what became of the input.
    pub fn outcome(&self, summary: String, strings: &Strings, ending: Option<Ending>) -> Outcome {
        let Some((symbols, ending)) = strings.input.as_ref().zip(ending) else {
            return Outcome::new(if self.built.is_ok() { Status::Neutral } else { Status::Failure }, summary);
        };
        let (status, result) =
            if ending == Ending::Accepted { (Status::Success, "accepted") } else { (Status::Failure, "rejected") };
        Outcome::new(status, text![summary, " ", words::string(&self.nfa.machine.words, symbols), " is ", result, "."])
    }

    /// `dfa_states`, `min_states` and `accepted`, of which each is left out where there is none.
    pub fn facts(&self, ending: Option<Ending>) -> Value {
        let mut facts = json!({});
        if let Ok(built) = &self.built {
            facts["dfa_states"] = built.subsets.dfa.len().into();
            facts["min_states"] = built.minimal.dfa.len().into();
        }
        if let Some(ending) = ending {
            facts["accepted"] = (ending == Ending::Accepted).into();
        }
        facts
    }

    /// Adds the tabs for the subset construction and for both ways of minimising, and the downloads of the DFAs.
    pub fn tabs(self: &Rc<Self>, outcome: Outcome) -> Outcome {
        let outcome = outcome
            .tab("dfa", "DFA", self, |chain| Attempt::of(subsets::view(chain)))
            .tab("minimal", "Minimise", self, |chain| Attempt::of(rounds::view(&chain)).or_minimal(&chain))
            .tab("pairs", "Pairs", self, |chain| Attempt::of(pairs::view(&chain)).or_minimal(&chain));
        if self.built.is_err() {
            return outcome;
        }
        outcome.download("jff-dfa", "DFA for JFLAP", "dfa.jff", self, |chain| dfa_file(chain.dfa())).download(
            "jff-minimal",
            "Minimal DFA for JFLAP",
            "minimal.jff",
            self,
            |chain| dfa_file(chain.minimal()),
        )
    }

    /// The machine that the option `machine` names, of those that every lab has.
    pub fn runner(&self, machine: &str) -> Option<(&'static str, Runner)> {
        match machine {
            "dfa" => Some(("dfa", Runner::Dfa(self.dfa().ok()?))),
            "minimal" => Some(("minimal", Runner::Dfa(self.minimal().ok()?))),
            _ => None,
        }
    }

    /// Whether the machines are small enough to offer to other labs.
    pub fn is_small(&self) -> bool {
        self.built.as_ref().is_ok_and(|built| built.subsets.dfa.len().max(self.nfa.machine.nfa.len()) <= MOST_CARRIED)
    }

    /// Offers that open the DFA and the minimal DFA in the `automaton` lab.
    pub fn onward(&self) -> Vec<Offer> {
        if !self.is_small() {
            return Vec::new();
        }
        let dfas = [("Automaton: the DFA", self.dfa()), ("Automaton: the minimal DFA", self.minimal())];
        let dfas = dfas.into_iter().skip(usize::from(self.nfa.is_deterministic()));
        dfas.filter_map(|(label, dfa)| dfa.ok()?.offer(label)).collect()
    }
}

fn dfa_file(dfa: Result<Rc<NamedDfa>, Diagnostic>) -> Vec<u8> {
    dfa.map_or_else(|_| Vec::new(), |dfa| jff_file(&dfa.to_machine()))
}
