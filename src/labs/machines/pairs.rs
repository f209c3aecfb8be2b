//! Minimisation by the table of pairs. A marked cell holds the shortest string that tells its two states apart.

use super::Pipeline;
use super::minimisation::Minimisation;
use super::motions::{along, reason};
use crate::base::{Diagnostic, Limit};
use crate::regular::StateId;
use crate::report::{Cell, Frame, Id, Kind, Panel, Row, Style, Table, Text, View, Why, text};

const STATES: Limit = Limit { max: 100, unit: "states in a table of pairs", help: "The minimal DFA is still exact." };

pub struct PairsView {
    min: Minimisation,
    /// `(pass, later state, earlier state)` for each pair that is marked after the first step, in order.
    marks: Vec<(usize, StateId, StateId)>,
    /// By later and then earlier state: the columns of the string that tells a marked pair apart.
    strings: Vec<Vec<Vec<usize>>>,
}

pub fn view(pipeline: &Pipeline) -> Result<PairsView, Diagnostic> {
    STATES.check(pipeline.dfas()?.subsets.dfa.len())?;
    let min = Minimisation::new(pipeline)?;
    let pairs = min.dfa.dfa.states().flat_map(|q| (0..q.0).map(move |p| (q, StateId(p))));
    let mut marks: Vec<_> =
        pairs.filter_map(|(q, p)| Some((min.rounds.separated_in(p, q).filter(|&pass| pass > 0)?, q, p))).collect();
    marks.sort_unstable();
    // A pair's string is one symbol and then the string of a pair that an earlier pass marked.
    let mut strings: Vec<_> = min.dfa.dfa.states().map(|q| vec![Vec::new(); q.index()]).collect();
    for &(_, q, p) in &marks {
        if let Some((column, a, b)) = min.rounds.separating_move(p, q) {
            strings[q.index()][p.index()] = [&[column], &strings[a.max(b).index()][a.min(b).index()][..]].concat();
        }
    }
    Ok(PairsView { min, marks, strings })
}

fn id(a: StateId, b: StateId) -> Id {
    Kind::Member.id2(a.max(b).index(), a.min(b).index())
}

impl PairsView {
    /// The step that marks a pair, if one does.
    fn marked_at(&self, q: StateId, p: StateId) -> Option<usize> {
        let pass = self.min.rounds.separated_in(p, q)?;
        Some(self.marks.binary_search(&(pass, q, p)).map_or(1, |index| index + 2))
    }

    fn pair(&self, a: StateId, b: StateId) -> Text {
        text!["(", self.min.dfa.state(a), ", ", self.min.dfa.state(b), ")"]
    }

    fn explain(&self, q: StateId, p: StateId) -> Frame<'_> {
        let dfa = &self.min.dfa;
        let frame = match (self.min.rounds.separated_in(p, q), self.min.rounds.separating_move(p, q)) {
            (Some(pass), Some((column, to_p, to_q))) => {
                let moves = text![dfa.column(column), " takes ", self.pair(p, q), " to ", self.pair(to_p, to_q)];
                let witness = self.min.witness(p, q);
                let (edges, marked) = ([p, q].map(|state| dfa.scope.cell(state, column)), id(to_p, to_q));
                Frame::new(text![format!("Pass {pass}: "), moves, ", which is marked. So mark it too: ", witness, "."])
                    .causes(edges)
                    .causes([marked])
                    .animate(along(edges, "dfa"))
                    .animate([marked.within("pairs").to(id(p, q).within("pairs"))])
            }
            (Some(_), None) => {
                Frame::new(text!["Just one of ", self.pair(p, q), " accepts: ", self.min.witness(p, q), "."])
            }
            (None, _) => Frame::new(text![
                "No symbol takes ",
                self.pair(p, q),
                " to a marked pair, so no string tells them apart."
            ]),
        };
        frame.causes(self.min.ids(&[p, q])).highlight([id(p, q)])
    }

    fn explain_first_marks(&self) -> Frame<'_> {
        let dfa = &self.min.dfa.dfa;
        let (accepting, others): (Vec<_>, Vec<_>) = dfa.states().partition(|&state| dfa.is_accepting(state));
        let sentence = match (accepting.len(), others.len()) {
            _ if dfa.len() == 1 => "The DFA has just one state, so there is no pair to mark.",
            (0, _) => "No state accepts, so ε tells no pair apart.",
            (_, 0) => "Every state accepts, so ε tells no pair apart.",
            _ => "Mark each pair of an accepting state and one that is not: ε tells them apart.",
        };
        let pairs = accepting.iter().flat_map(|&p| others.iter().map(move |&q| id(p, q)));
        Frame::new(sentence).causes(self.min.ids(&accepting)).highlight(pairs)
    }

    fn table(&self, step: usize) -> Table<'_> {
        let dfa = &self.min.dfa;
        let cell = move |q: StateId, p: StateId| match self.marked_at(q, p) {
            Some(at) if at <= step => Cell::from(dfa.string(&self.strings[q.index()][p.index()])).with_reason(id(p, q)),
            None if step >= self.steps() => Cell::from("≡").style(Style::Good).with_reason(id(p, q)),
            _ => Cell::from(Style::Dim.of("·")).id(id(p, q)),
        };
        let row = move |index: usize| {
            let q = StateId::new(index + 1);
            Row::new([Cell::from(dfa.state(q))].into_iter().chain((0..q.0).map(|p| cell(q, StateId(p)))))
        };
        let rows = dfa.dfa.len() - 1;
        Table::new([Text::default()].into_iter().chain(dfa.dfa.states().take(rows).map(|p| dfa.state(p))), rows, row)
            .grid()
    }
}

impl View for PairsView {
    fn steps(&self) -> usize {
        self.marks.len() + 2
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (mut table, mut graph) = (self.table(step), self.min.dfa.graph());
        let frame = match step.checked_sub(2).map(|index| self.marks.get(index)) {
            None if step == 0 => Frame::new(self.min.introduction()),
            None => self.explain_first_marks(),
            Some(None) => {
                let lead = "A further pass marks nothing, so the unmarked pairs are equivalent. ";
                let lead = if self.min.dfa.dfa.len() > 1 { lead } else { "" };
                self.min.merge(Frame::new(text![lead, self.min.conclusion()]))
            }
            Some(Some(&(_, q, p))) => {
                (table.focus, graph.focus) = (Some((q.index() - 1, p.index() + 1)), Some(p.index()));
                self.explain(q, p)
            }
        };
        let pictures = [Panel::new("dfa", "DFA", graph), self.min.minimal_panel(step >= self.steps())];
        frame.row(pictures).row([Panel::new("pairs", "Pairs, each with the string that tells it apart", table)])
    }

    fn why(&self, id: Id) -> Option<Why> {
        let [q, p, _] = id.at;
        (id.kind == Kind::Member && p < q && q < self.min.dfa.dfa.len())
            .then(|| (StateId::new(q), StateId::new(p)))
            .map(|(q, p)| reason(self.explain(q, p), self.marked_at(q, p).unwrap_or(self.steps())))
    }
}
