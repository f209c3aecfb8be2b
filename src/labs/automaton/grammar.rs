//! The DFA's right-linear grammar, rule by rule.

use std::rc::Rc;

use crate::base::count;
use crate::labs::machines::grammar::DfaGrammar;
use crate::labs::machines::motions::{along, gather, reason, with_label_ids};
use crate::labs::machines::{NamedDfa, words};
use crate::regular::linear::Production;
use crate::report::{Frame, Id, Kind, Panel, Row, Table, View, Why, text};

pub struct GrammarView {
    grammar: DfaGrammar,
    /// The index of each nonterminal's first production.
    firsts: Vec<usize>,
}

impl GrammarView {
    pub fn new(dfa: Rc<NamedDfa>) -> Self {
        let grammar = DfaGrammar::new(dfa);
        let all = &grammar.productions;
        let firsts = (0..all.len()).filter(|&index| index == 0 || all[index - 1].head != all[index].head).collect();
        Self { grammar, firsts }
    }

    fn explain(&self, index: usize) -> Option<Frame<'_>> {
        let (production @ &Production { head, column, next }, dfa) =
            (self.grammar.productions.get(index)?, &self.grammar.dfa);
        let target = column.and_then(|column| Some((column, dfa.dfa.next(head, column)?)));
        let cause = match target {
            None => text![dfa.state(head), " is final"],
            Some((column, to)) => {
                let is_final = if next.is_none() { text![" and ", dfa.state(to), " is final"] } else { text![""] };
                text!["δ(", dfa.state(head), ", ", dfa.column(column), ") = ", dfa.state(to), is_final]
            }
        };
        let text = text![cause, ", so add ", self.grammar.nonterminal(head), " → ", self.grammar.body(production), "."];
        let (edge, rule) = (target.map(|(column, _)| dfa.scope.cell(head, column)), Kind::Rule.id(index));
        let state = dfa.scope.state(target.map_or(head, |(_, to)| to));
        let body = edge.into_iter().chain((edge.is_none() || next.is_some()).then_some(state));
        let frame = Frame::new(text).causes(edge).causes([state]).highlight([rule]);
        Some(frame.animate(along(edge, "dfa")).animate(gather(body, "dfa", rule.within("grammar"))))
    }

    fn table(&self, shown: usize) -> Table<'_> {
        let row = move |row: usize| {
            let (first, all) = (self.firsts[row], &self.grammar.productions);
            let end = self.firsts.get(row + 1).map_or(shown, |&next| next.min(shown));
            let bodies = (first..end).map(|index| self.grammar.body(&all[index]).with_reason(Kind::Rule.id(index)));
            Row::new([self.grammar.nonterminal(all[first].head), text!["→ ", words::list(bodies, " | ")]])
        };
        let rows = self.firsts.partition_point(|&first| first < shown);
        Table::new(["", ""], rows, row)
    }
}

impl View for GrammarView {
    fn steps(&self) -> usize {
        self.grammar.productions.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let productions = &self.grammar.productions;
        let (mut graph, mut table) =
            (with_label_ids(self.grammar.dfa.graph()), self.table(step.min(productions.len())));
        let renamed = " The states are renamed, because their own names are not allowed in a grammar.";
        let renamed = if self.grammar.is_renamed() { renamed } else { "" };
        let frame = match step.checked_sub(1).map(|index| self.explain(index)) {
            None => Frame::new(format!(
                "Each state is a nonterminal, which derives the strings that lead from it to acceptance.{renamed}"
            )),
            Some(None) if productions.is_empty() => {
                Frame::new("The DFA accepts no string, so the grammar has no rules.")
            }
            Some(None) => Frame::new(format!(
                "The grammar has {}, and derives exactly the strings that the DFA accepts.{renamed}",
                count(productions.len(), "rule")
            )),
            Some(Some(frame)) => {
                (graph.focus, table.focus) = (Some(productions[step - 1].head.index()), Some((table.rows - 1, 1)));
                frame
            }
        };
        let panels = [Panel::new("dfa", "DFA", graph), Panel::new("grammar", "Productions P", table)];
        frame.row([Panel::new("tuple", "Right-linear grammar", self.grammar.tuple())]).row(panels)
    }

    fn why(&self, id: Id) -> Option<Why> {
        self.explain(id.at[0]).filter(|_| id.kind == Kind::Rule).map(|frame| reason(frame, id.at[0] + 1))
    }
}
