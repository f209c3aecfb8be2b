//! The product automaton of an operation, cell by cell, and its minimal DFA.

use std::rc::Rc;

use super::Work;
use super::search::{ids, member, pictures};
use crate::base::{Diagnostic, count};
use crate::labs::machines::{Filling, Layer, Moment, NamedDfa, Origin, Telling, letters};
use crate::regular::StateId;
use crate::regular::minimize::minimize;
use crate::regular::product::{self, Operation, Pair, Product};
use crate::report::{Frame, Id, Panel, StaticView, Text, text};

pub struct Combined {
    product: Product,
    dfa: NamedDfa,
    pub minimal: NamedDfa,
    is_empty: bool,
}

impl Combined {
    pub fn new(work: &Work) -> Result<Self, Diagnostic> {
        let product = product::construct(work.dfas(), work.operation)?;
        let names = (0..product.dfa.len()).map(|index| format!("P{index}")).collect();
        let dfa = NamedDfa::new(&product.dfa, Layer::Product, names, work.words(), work.shows_dead);
        let minimal = minimize(&product.dfa);
        let shown = if work.shows_dead { &minimal.completed() } else { &minimal.dfa };
        let names = (0..minimal.dfa.len()).map(letters).collect();
        let named = NamedDfa::new(shown, Layer::Minimal, names, work.words(), false);
        Ok(Self { product, dfa, minimal: named, is_empty: minimal.is_empty() })
    }
}

/// The result's name, and which pairs accept.
fn describe(operation: Operation) -> (&'static str, &'static str) {
    match operation {
        Operation::Union => ("union", "a pair accepts if either of its states does"),
        Operation::Intersection => ("intersection", "a pair accepts if both of its states do"),
        Operation::Difference => ("difference", "a pair accepts if its first state does and its second does not"),
        Operation::Complement => {
            ("complement", "a state accepts if it did not in the first DFA, and so does the dead state")
        }
        Operation::Disagreement => ("symmetric difference", "a pair accepts if just one of its states does"),
    }
}

pub struct Pairs {
    work: Rc<Work>,
    combined: Rc<Combined>,
}

pub fn filling(work: Rc<Work>) -> Result<Filling<Pairs>, Diagnostic> {
    Ok(Filling::new(Pairs { combined: work.combined()?, work }))
}

impl Pairs {
    fn pair(&self, state: StateId) -> Pair {
        self.combined.product.pairs.get_index(state.index()).copied().unwrap_or_default()
    }

    fn sides(&self) -> usize {
        if self.work.operation == Operation::Complement { 1 } else { 2 }
    }

    fn written(&self, pair: Pair) -> Text {
        let members = Text::join((0..self.sides()).map(|side| member(self.work.named()[side], pair[side])), ", ");
        if self.sides() == 1 { members } else { text!["(", members, ")"] }
    }

    fn lit(&self, pair: Pair) -> Vec<Id> {
        let second = Layer::Second as usize;
        ids(&self.work, pair).into_iter().filter(|id| self.sides() == 2 || id.at[1] != second).collect()
    }
}

impl Origin for Pairs {
    const CONTENT: &'static str = "Stands for";
    const TITLE: &'static str = "Product";

    fn dfa(&self) -> &NamedDfa {
        &self.combined.dfa
    }

    fn content(&self, state: StateId) -> Text {
        self.written(self.pair(state))
    }

    fn related(&self, state: StateId) -> Vec<Id> {
        self.lit(self.pair(state))
    }

    fn tell(&self, moment: Moment) -> Telling {
        let (name, rule) = describe(self.work.operation);
        match moment {
            Moment::Before => Telling::unlit(format!(
                "The product follows the DFAs as they read the same input. For the {name}, {rule}."
            )),
            Moment::Start => {
                Telling { text: text!["Begin at the start: ", self.content(StateId(0))], lit: self.related(StateId(0)) }
            }
            Moment::Move(state, column) | Moment::Cell(state, column) => {
                let (from, named) = (self.pair(state), self.work.named());
                let to = [0, 1].map(|side| self.work.dfas()[side].next(from[side]?, column));
                let edges = (0..2).filter_map(|side| Some(named[side].layer.cell(from[side]?, column)));
                let text =
                    text!["On ", self.dfa().column(column), ", ", self.written(from), " goes to ", self.written(to)];
                Telling { text, lit: self.lit(to).into_iter().chain(edges).collect() }
            }
            Moment::Done => Telling::unlit(format!(
                "The product has {}. For the {name}, {rule}.",
                count(self.dfa().own_states(), "state")
            )),
        }
    }

    fn panels(&self, moment: Moment) -> Vec<Panel<'_>> {
        let pair = if let Moment::Cell(state, _) = moment { self.pair(state) } else { [None; 2] };
        pictures(&self.work, pair).into_iter().take(self.sides()).collect()
    }
}

pub fn result(work: &Work) -> Result<StaticView<(Rc<Combined>, Operation)>, Diagnostic> {
    Ok(StaticView((work.combined()?, work.operation), |(combined, operation)| {
        let name = describe(*operation).0;
        let sentence = match combined.is_empty {
            true => format!("The {name} is empty: no string is in it."),
            false => format!("The minimal DFA of the {name} has {}.", count(combined.minimal.own_states(), "state")),
        };
        Frame::new(sentence).row(combined.minimal.panels("Minimal DFA"))
    }))
}
