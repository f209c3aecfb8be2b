//! The subset construction, with each move and each ε-closure.

use std::rc::Rc;

use super::{Chain, Filling, Moment, NamedDfa, Origin, Telling, with_nodes};
use crate::base::{Diagnostic, count};
use crate::regular::StateId;
use crate::report::{Id, Panel, Style, Text, text};

pub struct Subsets {
    chain: Rc<Chain>,
    dfa: Rc<NamedDfa>,
}

pub fn view(chain: Rc<Chain>) -> Result<Filling<Subsets>, Diagnostic> {
    Ok(Filling::new(Subsets { dfa: chain.dfa()?, chain }))
}

impl Subsets {
    fn symbol(&self, column: usize) -> u32 {
        self.dfa.dfa.alphabet.class(column).least()
    }

    fn moved(&self, state: StateId, column: usize) -> Vec<StateId> {
        self.chain.nfa.machine.nfa.moved(&self.chain.members(state), self.symbol(column))
    }

    fn move_name(&self, state: StateId, column: usize) -> Text {
        text!["move(", self.dfa.state(state), ", ", self.dfa.column(column), ")"]
    }

    fn tell_move(&self, state: StateId, column: usize) -> Telling {
        let (nfa, members, moved) = (&self.chain.nfa, self.chain.members(state), self.moved(state, column));
        let mut sources: Vec<_> =
            nfa.machine.nfa.edges_on(&members, self.symbol(column)).map(|(from, _)| from).collect();
        sources.dedup();
        let reason = match sources[..] {
            [] => text!["No state in ", self.dfa.state(state), " has an edge on ", self.dfa.column(column), ": "],
            _ => text![
                "In ",
                self.dfa.state(state),
                ", follow ",
                self.dfa.column(column),
                " from ",
                nfa.list(&sources),
                ": "
            ],
        };
        let cells = sources.iter().take(100).map(|&from| nfa.layer.cell(from, column)).collect();
        Telling {
            text: text![reason, self.move_name(state, column), " = ", nfa.set(&moved)],
            lit: [nfa.ids(&moved), nfa.edge_ids(&members, Some(self.symbol(column))), cells].concat(),
        }
    }

    fn tell_closure(&self, lead: Text, of: &[StateId]) -> Telling {
        let nfa = &self.chain.nfa;
        let closure = nfa.machine.nfa.closure(of);
        Telling {
            text: text![lead, "ε-closure(", nfa.set(of), ") = ", nfa.set(&closure)],
            lit: [nfa.ids(&closure), nfa.edge_ids(&closure, None)].concat(),
        }
    }

    fn summary(&self) -> Text {
        let (nfa, states) = (&self.chain.nfa, count(self.dfa.own_states(), "state"));
        let dead = match self.dfa.dead() {
            Some(_) => " The empty set is the dead state.",
            None if self.dfa.dfa.is_partial() => " A missing transition goes to the dead state, which is not shown.",
            None => "",
        };
        if nfa.is_deterministic() {
            return format!(
                "The machine was deterministic already. This is the part that can be reached: {states}.{dead}"
            )
            .into();
        }
        let finals: Vec<_> = nfa.machine.nfa.states().filter(|&state| nfa.machine.nfa.is_accepting(state)).collect();
        let rule = match finals[..] {
            [] => text!["None accepts."],
            [only] => text!["Those that hold ", nfa.state(only), " accept."],
            _ => text!["Those that hold any of ", nfa.list(&finals), " accept."],
        };
        text![format!("No new set turns up, so the DFA has {states}. "), rule, dead]
    }
}

impl Origin for Subsets {
    const CONTENT: &'static str = "NFA states";
    const TITLE: &'static str = "DFA";

    fn dfa(&self) -> &NamedDfa {
        &self.dfa
    }

    fn content(&self, state: StateId) -> Text {
        self.chain.nfa.set(&self.chain.members(state))
    }

    fn related(&self, state: StateId) -> Vec<Id> {
        self.chain.nfa.ids(&self.chain.members(state)).into_iter().take(100).collect()
    }

    fn has_halves(&self) -> bool {
        self.chain.nfa.has_epsilons
    }

    fn tell(&self, moment: Moment) -> Telling {
        let (nfa, starts) = (&self.chain.nfa, &self.chain.nfa.machine.nfa.starts);
        match moment {
            Moment::Before => Telling::unlit(
                "Each state of the DFA is the set of states that the NFA could be in after the same input.",
            ),
            Moment::Start if self.has_halves() => {
                self.tell_closure("Begin with all that ε alone reaches from the start: ".into(), starts)
            }
            Moment::Start => {
                Telling { text: text!["Begin where the NFA begins, in ", nfa.set(starts)], lit: nfa.ids(starts) }
            }
            Moment::Move(state, column) => {
                let mut telling = self.tell_move(state, column);
                telling.text.push(".");
                telling
            }
            Moment::Cell(state, column) => match self.moved(state, column) {
                moved if moved.is_empty() || !self.has_halves() => self.tell_move(state, column),
                moved => self.tell_closure(
                    text!["Follow ε as far as it goes: ε-closure(", self.move_name(state, column), ") = "],
                    &moved,
                ),
            },
            Moment::Done => Telling::unlit(self.summary()),
        }
    }

    /// The set that the step starts from is shaded, and the one that it finds is lit.
    fn panels(&self, moment: Moment) -> Vec<Panel<'_>> {
        let (shaded, found) = match moment {
            Moment::Move(state, column) | Moment::Cell(state, column) => {
                (self.chain.members(state), self.moved(state, column))
            }
            _ => (Vec::new(), Vec::new()),
        };
        let focus = found.first().or(shaded.first()).map(|state| state.index());
        let mut graph = with_nodes(self.chain.nfa.graph(), move |state, node| {
            node.style = if shaded.binary_search(&state).is_ok() { Style::Tint(0) } else { Style::Plain };
        });
        graph.focus = focus.or(graph.focus);
        vec![Panel::new("nfa", if self.chain.nfa.is_deterministic() { "The machine as given" } else { "NFA" }, graph)]
    }
}
