//! The LR parse on the automaton, through which the stack spells a path from the start state.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{ParseView, reduced};
use crate::base::count;
use crate::labs::lr::machine::{edge_id, item_id, state_id};
use crate::labs::lr::{cells, diagram};
use crate::labs::traces;
use crate::parsing::lr::{Item, Method, Move, StateId};
use crate::parsing::run::{Ending, Stack, Step};
use crate::report::{Edge, Frame, Graph, Id, Motion, Node, Panel, Shape, Style, Text, View, Why, text};

/// Of a deeper stack, only this many entries at the top are marked.
const PATH_MARKED: usize = 2_000;

pub struct AutomatonView(pub ParseView);

/// The states on a stack, and each pair of neighbours among them.
struct Path {
    states: FxHashSet<StateId>,
    edges: FxHashSet<(StateId, StateId)>,
}

impl AutomatonView {
    fn path(&self, stack: Stack) -> Path {
        let states: Vec<_> = self.0.run().stacks.top_down(stack).take(PATH_MARKED).map(|entry| entry.state).collect();
        Path { edges: states.windows(2).map(|pair| (pair[1], pair[0])).collect(), states: states.into_iter().collect() }
    }

    /// Only canonical states need their lookaheads to be told apart.
    fn kernel(&self, state: StateId) -> Vec<Text> {
        let machine = &self.0.machine;
        let kernel = machine.automaton().kernel(state);
        let set = (machine.table.method == Method::Clr).then(|| machine.item_set(state));
        diagram::lines(0..kernel.len(), |index| match &set {
            Some(set) => machine.line(set, index),
            None => machine.item(kernel[index]).with_reason(item_id(state, kernel[index])),
        })
    }

    fn graph(&self, stack: Stack) -> Graph<'_> {
        let (machine, path) = (&*self.0.machine, Rc::new(self.path(stack)));
        let (for_nodes, for_edges) = (Rc::clone(&path), Rc::clone(&path));
        let node = move |state, node| Node {
            lines: self.kernel(state),
            shape: Shape::Box,
            style: if for_nodes.states.contains(&state) { Style::Shift } else { Style::Plain },
            has_reason: true,
            ..node
        };
        let edge = move |from, _, edge: Edge| Edge {
            style: if for_edges.edges.contains(&(from, StateId::new(edge.to))) { Style::Shift } else { Style::Plain },
            ..edge
        };
        // A neighbourhood has room for few sources, so a state on the path names those that are on it too.
        diagram::graph(machine, node, edge).sources(move |index| {
            let state = StateId::new(index);
            let is_shown = |&&from: &&StateId| !path.states.contains(&state) || path.edges.contains(&(from, state));
            machine.automaton().sources(state).iter().filter(is_shown).map(|from| from.index()).collect()
        })
    }

    fn sentence(&self, step: &Step<Move>, now: &Step<Move>) -> Text {
        let (parse, machine) = (&self.0, &self.0.machine);
        let Some((from, symbol)) = parse.transition(step, now) else { return parse.sentence(step, now) };
        let (from, symbol, to) =
            (machine.set_name(from), machine.symbol(symbol), machine.set_name(parse.state(now.stack)));
        let message = match step.taken {
            Move::Shift(_) => text!["Shift ", symbol, ": follow its edge from ", from, " to ", to, "."],
            Move::Reduce(rule) => {
                let back = match machine.grammar.rule(rule).body.len() {
                    0 => "stay in ".to_owned(),
                    edges => format!("go back {} to ", count(edges, "edge")),
                };
                let token = traces::token(&machine.grammar, &parse.traced.0, step.position);
                let item = machine.item(Item::completed(&machine.grammar, rule));
                text!["On ", token, ", reduce by [", item, "]: ", back, from, ", then follow ", symbol, " to ", to, "."]
            }
            _ => return parse.sentence(step, now),
        };
        text![message, parse.choice(step)]
    }

    /// The symbols change, a marker follows the edge of the new one, and the state that it reaches is pushed.
    fn step(&self, step: &Step<Move>, now: &Step<Move>) -> Frame<'_> {
        let parse = &self.0;
        let completed = reduced(step.taken).map(|rule| Item::completed(&parse.machine.grammar, rule));
        let frame = parse.change_symbols(Frame::new(self.sentence(step, now)), step, now);
        let frame = frame.causes(completed.map(|item| item_id(parse.state(step.stack), item)));
        let Some((from, symbol)) = parse.transition(step, now) else { return frame };
        let (edge, top) = (edge_id(from, symbol), state_id(parse.state(now.stack)));
        frame
            .highlight([edge, top])
            .animate([Motion::Along(edge.within("automaton"))])
            .animate([top.within("automaton").to(top.within("stack"))])
    }
}

impl View for AutomatonView {
    fn steps(&self) -> usize {
        self.0.steps()
    }

    fn frame(&self, done: usize) -> Frame<'_> {
        let (parse, run) = (&self.0, self.0.run());
        let now = run.after(done);
        let frame = match done.checked_sub(1) {
            Some(last) => self.step(run.after(last), now),
            None => {
                Frame::new("The stack is a path from the start state: its states are coloured, and its edges thick.")
            }
        };
        let is_finished = done >= self.steps() && run.ending == Ending::Finished;
        let graph = Graph { focus: (!is_finished).then(|| parse.state(now.stack).index()), ..self.graph(now.stack) };
        let title = format!("{} automaton, kernel items only", parse.machine.items_name());
        frame.row([parse.strips(now)]).row([Panel::new("automaton", title, graph).weight(3), parse.table(done)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        cells::explain(&self.0.machine, id)
    }
}
