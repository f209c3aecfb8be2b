//! The product automaton of an operation, cell by cell, and its minimal DFA.

use std::rc::Rc;

use super::Comparison;
use super::search::{DIAGRAMS, diagrams, edges, member, states};
use crate::base::{Diagnostic, count};
use crate::labs::machines::motions::mark;
use crate::labs::machines::{Construction, ConstructionView, IdScope, NamedDfa, Stage, letters};
use crate::regular::StateId;
use crate::regular::minimize::minimize;
use crate::regular::product::{self, Operation, Pair, Product};
use crate::report::{Anchor, Frame, Id, Motion, Panel, StaticView, Text, text};

pub struct ProductDfas {
    product: Product,
    dfa: NamedDfa,
    pub minimal: NamedDfa,
    is_empty: bool,
}

impl ProductDfas {
    pub fn new(comparison: &Comparison) -> Result<Self, Diagnostic> {
        let product = product::construct(comparison.dfas(), comparison.operation)?;
        let names = (0..product.dfa.len()).map(|index| format!("P{index}")).collect();
        let dfa = NamedDfa::new(&product.dfa, IdScope::Product, names, comparison.words(), comparison.shows_dead);
        let minimal = minimize(&product.dfa);
        let shown = if comparison.shows_dead { &minimal.completed() } else { &minimal.dfa };
        let names = (0..minimal.dfa.len()).map(letters).collect();
        let named = NamedDfa::new(shown, IdScope::Minimal, names, comparison.words(), false);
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

pub struct ProductConstruction {
    comparison: Rc<Comparison>,
    combined: Rc<ProductDfas>,
}

pub fn view(comparison: Rc<Comparison>) -> Result<ConstructionView<ProductConstruction>, Diagnostic> {
    Ok(ConstructionView::new(ProductConstruction { combined: comparison.combined()?, comparison }))
}

impl ProductConstruction {
    fn pair(&self, state: StateId) -> Pair {
        self.combined.product.pairs.get_index(state.index()).copied().unwrap_or_default()
    }

    fn sides(&self) -> usize {
        if self.comparison.operation == Operation::Complement { 1 } else { 2 }
    }

    fn written(&self, pair: Pair) -> Text {
        let members = Text::join((0..self.sides()).map(|side| member(self.comparison.named()[side], pair[side])), ", ");
        if self.sides() == 1 { members } else { text!["(", members, ")"] }
    }

    /// The second DFA is not drawn for a complement.
    fn is_drawn(&self, anchor: &Anchor) -> bool {
        self.sides() == 2 || anchor.panel == DIAGRAMS[0]
    }

    fn members(&self, pair: Pair) -> impl Iterator<Item = Anchor> {
        states(&self.comparison, pair).filter(|state| self.is_drawn(state))
    }

    fn highlight(&self, pair: Pair) -> Vec<Id> {
        self.members(pair).map(|state| state.id).collect()
    }
}

impl Construction for ProductConstruction {
    const CONTENT: &'static str = "Stands for";
    const TITLE: &'static str = "Product";

    fn dfa(&self) -> &NamedDfa {
        &self.combined.dfa
    }

    fn content(&self, state: StateId) -> Text {
        self.written(self.pair(state))
    }

    fn related(&self, state: StateId) -> Vec<Id> {
        self.highlight(self.pair(state))
    }

    fn explain(&self, stage: Stage) -> Frame<'_> {
        let (name, rule) = describe(self.comparison.operation);
        let with_rule = |lead: &str| Frame::new(format!("{lead} For the {name}, {rule}."));
        match stage {
            Stage::Before => with_rule("The product follows the DFAs as they read the same input."),
            Stage::Start => {
                Frame::new(text!["Begin at the start: ", self.content(StateId(0))]).causes(self.related(StateId(0)))
            }
            Stage::Move(state, column) | Stage::Cell(state, column) => {
                let from = self.pair(state);
                let to = [0, 1].map(|side| self.comparison.dfas()[side].next(from[side]?, column));
                let taken: Vec<_> = edges(&self.comparison, from, column).filter(|edge| self.is_drawn(edge)).collect();
                let text =
                    text!["On ", self.dfa().column(column), ", ", self.written(from), " goes to ", self.written(to)];
                let causes = self.highlight(from).into_iter().chain(taken.iter().map(|edge| edge.id));
                mark(Frame::new(text), causes, self.highlight(to)).animate(taken.into_iter().map(Motion::Along))
            }
            Stage::Done => with_rule(&format!("The product has {}.", count(self.dfa().own_states(), "state"))),
        }
    }

    fn sources(&self, _stage: Stage, target: StateId) -> Vec<Anchor> {
        self.members(self.pair(target)).collect()
    }

    fn panels(&self, stage: Stage) -> Vec<Panel<'_>> {
        let pair = if let Stage::Cell(state, _) = stage { self.pair(state) } else { [None; 2] };
        diagrams(&self.comparison, pair).into_iter().take(self.sides()).collect()
    }
}

pub fn result(comparison: &Comparison) -> Result<StaticView<(Rc<ProductDfas>, Operation)>, Diagnostic> {
    Ok(StaticView((comparison.combined()?, comparison.operation), |(combined, operation)| {
        let name = describe(*operation).0;
        let sentence = match combined.is_empty {
            true => format!("The {name} is empty: no string is in it."),
            false => format!("The minimal DFA of the {name} has {}.", count(combined.minimal.own_states(), "state")),
        };
        Frame::new(sentence).row(combined.minimal.panels("Minimal DFA"))
    }))
}
