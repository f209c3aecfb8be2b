//! Each state's ε-closure, and then the machine without ε-moves, cell by cell.

use std::rc::Rc;

use super::AutomatonAnalysis;
use crate::base::Diagnostic;
use crate::labs::machines::motions::{along, follow_epsilons, mark, reason};
use crate::labs::machines::{IdScope, NamedNfa, with_edges, with_nodes, with_rows, words};
use crate::regular::{Machine, StateId, epsilon};
use crate::report::{Cell, Frame, Id, Kind, Panel, Text, View, Why, text};

pub fn removed(nfa: &NamedNfa) -> Result<NamedNfa, Diagnostic> {
    let machine = Machine { nfa: epsilon::remove(&nfa.machine.nfa, &nfa.alphabet)?, ..nfa.machine.clone() };
    NamedNfa::new(machine, IdScope::EpsilonFree)
}

pub struct EpsilonRemovalView {
    before: Rc<NamedNfa>,
    after: Rc<NamedNfa>,
}

pub fn view(analysis: &AutomatonAnalysis) -> Result<EpsilonRemovalView, Diagnostic> {
    Ok(EpsilonRemovalView { before: Rc::clone(&analysis.pipeline.nfa), after: analysis.epsilon_free()? })
}

fn closure_member_id(state: StateId, member: StateId) -> Id {
    Kind::Member.id2(state.index(), member.index())
}

impl EpsilonRemovalView {
    fn states(&self) -> usize {
        self.before.machine.nfa.len()
    }

    fn columns(&self) -> usize {
        self.before.alphabet.len()
    }

    fn closure(&self, state: StateId) -> Vec<StateId> {
        self.before.machine.nfa.epsilon_closure(&[state])
    }

    fn step_of(&self, state: StateId, column: usize) -> usize {
        self.states() + state.index() * self.columns() + column + 1
    }

    fn explain_closure(&self, state: StateId) -> Frame<'_> {
        let (nfa, closure) = (&self.before, self.closure(state));
        let accepting = closure.iter().find(|&&member| nfa.machine.nfa.is_accepting(member));
        let becomes_final = match accepting.filter(|_| !nfa.machine.nfa.is_accepting(state)) {
            Some(&member) => {
                text![" It holds the final state ", nfa.state(member), ", so ", nfa.state(state), " becomes final."]
            }
            None => Text::default(),
        };
        let equation = text!["ε-closure(", nfa.state(state), ") = ", nfa.set(&closure)];
        let text = text![equation, ": the state itself, and all that ε alone reaches from it.", becomes_final];
        let frame = Frame::new(text).causes(nfa.ids(&[state])).highlight([Kind::Set.id(state.index())]);
        let frame = frame.highlight(nfa.ids(&closure)).highlight(nfa.edge_ids(&closure, None));
        let members = closure
            .iter()
            .map(|&member| nfa.scope.state(member).within("nfa").to(closure_member_id(state, member).within("table")));
        follow_epsilons(frame, nfa, &[state], "nfa").animate(members)
    }

    fn explain_cell(&self, state: StateId, column: usize) -> Frame<'_> {
        let (nfa, closure, symbol) = (&self.before, self.closure(state), self.before.alphabet.class(column).least());
        let moved = nfa.machine.nfa.move_on(&closure, symbol);
        let reached = nfa.machine.nfa.epsilon_closure(&moved);
        let on = nfa.column(column);
        let text = text![
            text!["δ′(", nfa.state(state), ", ", &on, ") = ε-closure(move(", nfa.set(&closure), ", ", on, "))"],
            text![" = ε-closure(", nfa.set(&moved), ") = ", nfa.set(&reached), "."],
        ];
        let result = [self.after.edge_ids(&[state], Some(symbol)), vec![self.after.scope.cell(state, column)]].concat();
        let edges = nfa.edge_ids(&closure, Some(symbol));
        let causes = [nfa.ids(&closure), edges.clone(), vec![Kind::Set.id(state.index())]].concat();
        let frame = mark(Frame::new(text), causes, [nfa.ids(&reached), nfa.edge_ids(&reached, None), result].concat());
        let members = reached
            .iter()
            .map(|&member| nfa.scope.state(member).within("nfa").to(self.after.scope.state(member).within("table")));
        follow_epsilons(frame.animate(along(edges, "nfa")), nfa, &moved, "nfa").animate(members)
    }
}

impl View for EpsilonRemovalView {
    fn steps(&self) -> usize {
        self.states() * (1 + self.columns()) + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let mut table = with_rows(self.after.table(), move |state, row| {
            for (column, cell) in row.cells.iter_mut().skip(1).enumerate() {
                cell.has_reason = self.step_of(state, column) <= step;
                cell.text = if cell.has_reason { std::mem::take(&mut cell.text) } else { Text::default() };
            }
            let members =
                self.closure(state).into_iter().map(|it| self.before.state(it).id(closure_member_id(state, it)));
            let closure = Cell::from(words::set(members)).with_reason(Kind::Set.id(state.index()));
            row.cells.insert(1, if state.index() < step { closure } else { Default::default() });
        });
        table.columns.insert(1, "ε-closure".into());
        let after = with_nodes(self.after.graph(), move |state, node| {
            node.accepting &= state.index() < step || self.before.machine.nfa.is_accepting(state);
            node.related.push(self.before.scope.state(state));
        });
        // The new machine's classes are the columns, in order.
        let column_of = |from, id: Id| self.after.machine.nfa.edges(from)[id.at[1]].0.index();
        let mut after = with_edges(after, move |from, edge| {
            edge.hidden = edge.id.is_some_and(|id| self.step_of(from, column_of(from, id)) > step)
        });
        let mut before = self.before.graph();
        let frame = if step == 0 && self.columns() == 0 {
            Frame::new("The alphabet is empty, so the new machine has the same states and no transitions.")
        } else if step == 0 {
            Frame::new(
                "The new machine has the same states. Each of its moves stands for ε-moves, a symbol, and ε-moves again.",
            )
        } else if step >= self.steps() {
            Frame::new(
                "The machine without ε-moves accepts the same strings. A state is final if its ε-closure holds a final state.",
            )
        } else {
            let cell = (step - 1).checked_sub(self.states()).map(|cell| (cell / self.columns(), cell % self.columns()));
            let state = cell.map_or(step - 1, |(state, _)| state);
            (before.focus, after.focus, table.focus) =
                (Some(state), Some(state), Some((state, cell.map_or(1, |(_, column)| column + 2))));
            match cell {
                Some((_, column)) => self.explain_cell(StateId::new(state), column),
                None => self.explain_closure(StateId::new(state)),
            }
        };
        let pictures = [Panel::new("nfa", "With ε-moves", before), Panel::new("diagram", "Without them", after)];
        frame.row(pictures).row([Panel::new("table", "ε-closures and new transitions", table)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        let (state, column) = (StateId::new(Some(id.at[0]).filter(|&at| at < self.states())?), id.at[1]);
        match id.kind {
            Kind::Set => Some(reason(self.explain_closure(state), state.index() + 1)),
            Kind::Cell if column < self.columns() => {
                Some(reason(self.explain_cell(state, column), self.step_of(state, column)))
            }
            _ => None,
        }
    }
}
