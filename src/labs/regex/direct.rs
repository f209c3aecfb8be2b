//! The direct construction: the positions of `(r)#`, and the DFA whose states are sets of them.

use std::rc::Rc;

use super::{RegexAnalysis, tree};
use crate::base::{Diagnostic, count};
use crate::labs::machines::{Construction, ConstructionView, IdScope, NamedDfa, Stage, letters, words};
use crate::regular::direct::{self, Direct};
use crate::regular::regex::{NodeId, Regex};
use crate::regular::{StateId, Words};
use crate::report::{Anchor, Frame, Id, Panel, Row, Table, Text, text};

pub struct Positions {
    pub direct: Direct,
    /// The symbol at each position.
    symbols: Vec<Text>,
    pub dfa: Rc<NamedDfa>,
}

pub fn position(position: StateId) -> Text {
    Text::from(position.index() + 1).id(IdScope::Positions.state(position))
}

pub fn set(positions: &[StateId]) -> Text {
    words::set(positions.iter().copied().map(position))
}

pub fn ids(positions: &[StateId]) -> Vec<Id> {
    positions.iter().take(200).map(|&position| IdScope::Positions.state(position)).collect()
}

fn followpos_ids(positions: &[StateId]) -> Vec<Id> {
    positions.iter().take(200).map(|&position| IdScope::Positions.set(position)).collect()
}

impl Positions {
    pub fn new(regex: &Regex, shows_dead: bool) -> Result<Self, Diagnostic> {
        let direct = direct::construct(regex)?;
        let symbol = |&leaf: &NodeId| if leaf.index() < regex.len() { tree::sign(regex, leaf) } else { "#".into() };
        let names = (0..direct.subsets.dfa.len()).map(letters).collect();
        let dfa = Rc::new(NamedDfa::new(&direct.subsets.dfa, IdScope::Direct, names, &Words::default(), shows_dead));
        Ok(Self { symbols: direct.leaves.iter().map(symbol).collect(), dfa, direct })
    }

    pub fn table<'a>(&'a self, followpos: impl Fn(StateId) -> Text + 'a) -> Table<'a> {
        let row = move |index: usize| {
            let at = StateId::new(index);
            let leaf = tree::id(self.direct.leaves[index]);
            Row::new([position(at), self.symbols[index].clone(), followpos(at)]).related([leaf])
        };
        Table::new(["Position", "Symbol", "followpos"], self.symbols.len(), row)
    }

    fn followpos(&self, at: StateId) -> Vec<StateId> {
        self.direct.positions.edges(at).iter().map(|&(_, to)| to).collect()
    }

    /// The positions in `state` whose symbol is that of `column`.
    fn reading(&self, state: StateId, column: usize) -> Vec<StateId> {
        let (members, symbol) = (self.members(state), self.dfa.dfa.alphabet.class(column).least());
        let mut reading: Vec<_> = self.direct.positions.edges_on(&members, symbol).map(|(from, _)| from).collect();
        reading.dedup();
        reading
    }

    fn members(&self, state: StateId) -> Vec<StateId> {
        let is_own = state.index() < self.dfa.own_states();
        if is_own { self.direct.subsets.members(&self.direct.positions, state) } else { Vec::new() }
    }
}

pub struct DirectConstruction(Rc<Positions>);

pub fn construction_view(analysis: &RegexAnalysis) -> Result<ConstructionView<DirectConstruction>, Diagnostic> {
    Ok(ConstructionView::new(DirectConstruction(analysis.positions()?)))
}

impl Construction for DirectConstruction {
    const CONTENT: &'static str = "Positions";
    const TITLE: &'static str = "Direct DFA";

    fn dfa(&self) -> &NamedDfa {
        &self.0.dfa
    }

    fn content(&self, state: StateId) -> Text {
        set(&self.0.members(state))
    }

    fn related(&self, state: StateId) -> Vec<Id> {
        ids(&self.0.members(state))
    }

    fn explain(&self, stage: Stage) -> Frame<'_> {
        let (dfa, positions) = (self.dfa(), &self.0.direct.positions);
        match stage {
            Stage::Before => Frame::new("Each state of the DFA is the set of positions that could be read next."),
            Stage::Start => Frame::new(text!["Begin with firstpos of the root, ", set(&positions.starts)])
                .causes(ids(&positions.starts)),
            Stage::Move(state, column) | Stage::Cell(state, column) => {
                let (members, symbol) = (self.0.members(state), dfa.dfa.alphabet.class(column).least());
                let reading = self.0.reading(state, column);
                let each = words::list(reading.iter().map(|&at| text!["followpos(", position(at), ")"]), " ∪ ");
                let text = match reading[..] {
                    [] => text!["No position in ", dfa.state(state), " reads ", dfa.column(column)],
                    _ => text![
                        text![
                            "In ",
                            dfa.state(state),
                            ", ",
                            dfa.column(column),
                            " is the symbol at ",
                            set(&reading),
                            ": "
                        ],
                        text![each, " = ", set(&positions.move_on(&members, symbol))],
                    ],
                };
                Frame::new(text).causes(ids(&reading)).causes(followpos_ids(&reading))
            }
            Stage::Done => Frame::new(text![
                format!("No new set appears, so the DFA has {}. Those that hold ", count(dfa.own_states(), "state")),
                position(StateId::new(positions.len() - 1)),
                ", the position of #, accept.",
            ]),
        }
    }

    fn sources(&self, stage: Stage, target: StateId) -> Vec<Anchor> {
        let sources = match stage {
            Stage::Cell(state, column) => followpos_ids(&self.0.reading(state, column)),
            _ => self.related(target),
        };
        sources.into_iter().map(|source| source.within("followpos")).collect()
    }

    fn destination(&self, target: StateId) -> Anchor {
        self.dfa().scope.set(target).within("table")
    }

    fn panels(&self, stage: Stage) -> Vec<Panel<'_>> {
        let mut table = self.0.table(|at| set(&self.0.followpos(at)).id(IdScope::Positions.set(at)));
        if let Stage::Cell(state, column) = stage {
            table.focus = self.0.reading(state, column).first().map(|at| (at.index(), 0));
        }
        vec![Panel::new("followpos", "followpos", table)]
    }
}
