//! The subset construction, with each move and each ε-closure.

use std::rc::Rc;

use super::motions::{along, follow_epsilons, mark};
use super::{Construction, ConstructionView, NamedDfa, Pipeline, Stage, with_nodes};
use crate::base::{Diagnostic, count};
use crate::regular::StateId;
use crate::report::{Anchor, Frame, Id, Panel, Style, Text, text};

pub struct SubsetConstruction {
    pipeline: Rc<Pipeline>,
    dfa: Rc<NamedDfa>,
}

pub fn view(pipeline: Rc<Pipeline>) -> Result<ConstructionView<SubsetConstruction>, Diagnostic> {
    Ok(ConstructionView::new(SubsetConstruction { dfa: pipeline.dfa()?, pipeline }))
}

impl SubsetConstruction {
    fn symbol(&self, column: usize) -> u32 {
        self.dfa.dfa.alphabet.class(column).least()
    }

    fn moved(&self, state: StateId, column: usize) -> Vec<StateId> {
        self.pipeline.nfa.move_on(&self.pipeline.members(state), column)
    }

    fn move_name(&self, state: StateId, column: usize) -> Text {
        text!["move(", self.dfa.state(state), ", ", self.dfa.column(column), ")"]
    }

    fn explain_move(&self, state: StateId, column: usize) -> Frame<'_> {
        let (nfa, members, moved) = (&self.pipeline.nfa, self.pipeline.members(state), self.moved(state, column));
        let sources = nfa.readers(&members, self.symbol(column));
        let (name, symbol) = (self.dfa.state(state), self.dfa.column(column));
        let reason = match sources[..] {
            [] => text!["No state in ", name, " has an edge on ", symbol, ": "],
            _ => text!["In ", name, ", follow ", symbol, " from ", nfa.list(&sources), ": "],
        };
        let frame = Frame::new(text![reason, self.move_name(state, column), " = ", nfa.set(&moved)]);
        let edges = nfa.edge_ids(&sources, Some(self.symbol(column)));
        mark(frame, [nfa.ids(&sources), edges.clone()].concat(), nfa.ids(&moved)).animate(along(edges, "nfa"))
    }

    fn explain_closure(&self, lead: Text, of: &[StateId]) -> Frame<'_> {
        let nfa = &self.pipeline.nfa;
        let closure = nfa.machine.nfa.epsilon_closure(of);
        let frame = Frame::new(text![lead, "ε-closure(", nfa.set(of), ") = ", nfa.set(&closure)]).causes(nfa.ids(of));
        follow_epsilons(frame.highlight(nfa.ids(&closure)).highlight(nfa.edge_ids(&closure, None)), nfa, of, "nfa")
    }

    fn summary(&self) -> Text {
        let (nfa, states) = (&self.pipeline.nfa, count(self.dfa.own_states(), "state"));
        let dead = match self.dfa.dead() {
            Some(_) => " The empty set is the dead state.",
            None if self.dfa.dfa.is_partial() => " A missing transition goes to the dead state, which is not shown.",
            None => "",
        };
        if nfa.is_deterministic() {
            return text!["The machine is deterministic already. The part that can be reached has ", states, ".", dead];
        }
        let finals: Vec<_> = nfa.machine.nfa.accepting_states();
        let rule = match finals[..] {
            [] => text!["None accepts."],
            [only] => text!["Those that hold ", nfa.state(only), " accept."],
            _ => text!["Those that hold any of ", nfa.list(&finals), " accept."],
        };
        text![format!("No new set appears, so the DFA has {states}. "), rule, dead]
    }
}

impl Construction for SubsetConstruction {
    const CONTENT: &'static str = "NFA states";
    const TITLE: &'static str = "DFA";

    fn dfa(&self) -> &NamedDfa {
        &self.dfa
    }

    fn content(&self, state: StateId) -> Text {
        self.pipeline.nfa.set(&self.pipeline.members(state))
    }

    fn related(&self, state: StateId) -> Vec<Id> {
        self.pipeline.nfa.ids(&self.pipeline.members(state)).into_iter().take(100).collect()
    }

    fn has_move_steps(&self) -> bool {
        self.pipeline.nfa.has_epsilons
    }

    fn explain(&self, stage: Stage) -> Frame<'_> {
        let (nfa, starts) = (&self.pipeline.nfa, &self.pipeline.nfa.machine.nfa.starts);
        match stage {
            Stage::Before => {
                Frame::new("Each state of the DFA is the set of states that the NFA could be in after the same input.")
            }
            Stage::Start if self.has_move_steps() => {
                self.explain_closure("Begin with all that ε alone reaches from the start: ".into(), starts)
            }
            Stage::Start => {
                Frame::new(text!["Begin where the NFA begins, in ", nfa.set(starts)]).causes(nfa.ids(starts))
            }
            Stage::Move(state, column) => {
                let mut frame = self.explain_move(state, column);
                frame.sentence.push(".");
                frame
            }
            Stage::Cell(state, column) => match self.moved(state, column) {
                moved if moved.is_empty() || !self.has_move_steps() => self.explain_move(state, column),
                moved => self.explain_closure(
                    text!["Follow ε as far as it goes: ε-closure(", self.move_name(state, column), ") = "],
                    &moved,
                ),
            },
            Stage::Done => Frame::new(self.summary()),
        }
    }

    fn sources(&self, _stage: Stage, target: StateId) -> Vec<Anchor> {
        self.related(target).into_iter().map(|member| member.within("nfa")).collect()
    }

    /// The set that a move starts from is shaded.
    fn panels(&self, stage: Stage) -> Vec<Panel<'_>> {
        let (shaded, found) = match stage {
            Stage::Cell(state, column) if self.has_move_steps() && !self.moved(state, column).is_empty() => {
                (Vec::new(), self.moved(state, column))
            }
            Stage::Move(state, column) | Stage::Cell(state, column) => {
                (self.pipeline.members(state), self.moved(state, column))
            }
            _ => (Vec::new(), Vec::new()),
        };
        let focus = found.first().or(shaded.first()).map(|state| state.index());
        let mut graph = with_nodes(self.pipeline.nfa.graph(), move |state, node| {
            node.style = if shaded.binary_search(&state).is_ok() { Style::Tint(0) } else { Style::Plain };
        });
        graph.focus = focus.or(graph.focus);
        vec![Panel::new(
            "nfa",
            if self.pipeline.nfa.is_deterministic() { "The machine as given" } else { "NFA" },
            graph,
        )]
    }
}
