//! The NFA, growing one rule at a time.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::LinearAnalysis;
use crate::grammar::model::RuleId;
use crate::labs::cfg;
use crate::labs::machines::motions::{with_label_ids, with_unmarked_targets};
use crate::labs::machines::{with_edges, with_nodes};
use crate::regular::StateId;
use crate::regular::linear::{Addition, Side};
use crate::report::{Frame, Id, Kind, Panel, Table, Text, View, text};

pub struct RulesView {
    analysis: Rc<LinearAnalysis>,
    /// The step that adds each state on a path, each edge, and each final state.
    steps: FxHashMap<Id, usize>,
    finals: FxHashMap<StateId, usize>,
    /// The first step that joins two states.
    joined: FxHashMap<(StateId, StateId), usize>,
}

/// Rules count from 1, as steps do.
fn rule_of(step: usize) -> RuleId {
    RuleId::new(step)
}

impl RulesView {
    pub fn new(analysis: Rc<LinearAnalysis>) -> Self {
        let (mut steps, mut finals, mut joined) = (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        let nfa = &analysis.pipeline.nfa;
        // An NFA lists a state's ε-edges and then its others, each in the order in which they were added.
        let mut next_edges: Vec<_> =
            nfa.machine.nfa.states().map(|state| [0, nfa.machine.nfa.epsilons(state).len()]).collect();
        for (addition, step) in analysis.additions.iter().zip(1..) {
            match addition {
                Addition::Accepting(state) => _ = finals.entry(*state).or_insert(step),
                Addition::Path { from, through, to } => {
                    let grammar = &analysis.cfg.grammar;
                    let reads = grammar.rule(rule_of(step)).body.iter().any(|&symbol| grammar.is_terminal(symbol));
                    let path: Vec<_> =
                        [*from].into_iter().chain(through.clone().map(StateId::new)).chain([*to]).collect();
                    for pair in path.windows(2) {
                        let nth = &mut next_edges[pair[0].index()][usize::from(reads)];
                        steps.insert(nfa.scope.edge(pair[0], *nth), step);
                        joined.entry((pair[0], pair[1])).or_insert(step);
                        *nth += 1;
                    }
                    steps.extend(through.clone().map(|state| (nfa.scope.state(StateId::new(state)), step)));
                }
            }
        }
        Self { analysis, steps, finals, joined }
    }

    fn introduction(&self) -> Text {
        let nfa = &self.analysis.pipeline.nfa;
        let start = cfg::symbol(&self.analysis.cfg.grammar, self.analysis.cfg.grammar.start());
        let ends = match (self.analysis.side, self.analysis.extra.map(|state| nfa.state(state))) {
            (Side::Left, Some(extra)) => text!["A new state ", extra, " is the start, and ", start, " is final."],
            (_, Some(extra)) => text![start, " is the start, and a new state ", extra, " is final."],
            (_, None) => text![start, " is the start."],
        };
        text!["Each nonterminal is a state. ", ends]
    }

    fn sentence(&self, step: usize, addition: &Addition) -> Text {
        let (grammar, nfa) = (&self.analysis.cfg.grammar, &self.analysis.pipeline.nfa);
        let rule = cfg::rule(grammar, rule_of(step));
        let Addition::Path { from, through, to } = addition else {
            let head = cfg::symbol(grammar, grammar.rule(rule_of(step)).head);
            return text![rule, " lets a string end here, so ", head, " is final."];
        };
        let terminals: Vec<_> =
            grammar.rule(rule_of(step)).body.iter().copied().filter(|&it| grammar.is_terminal(it)).collect();
        let what =
            if through.is_empty() { " gives an edge on " } else { " gives a path through new states that reads " };
        text![rule, what, cfg::symbols(grammar, &terminals), " from ", nfa.state(*from), " to ", nfa.state(*to), "."]
    }
}

impl View for RulesView {
    fn steps(&self) -> usize {
        self.analysis.additions.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (grammar, nfa) = (&self.analysis.cfg.grammar, &self.analysis.pipeline.nfa);
        let is_later = move |id: Option<Id>| id.and_then(|id| self.steps.get(&id)).is_some_and(|&at| at > step);
        let graph = with_nodes(nfa.graph(), move |state, node| {
            node.hidden = is_later(node.id);
            node.accepting &= self.finals.get(&state).is_none_or(|&at| at <= step);
        });
        let mut graph = with_edges(with_label_ids(graph), move |_, edge| edge.hidden = is_later(edge.id));
        let mut table = nfa.table_of(move |from, to| self.joined.get(&(from, to)).is_some_and(|&at| at <= step));
        let mut rules = Table::new(["", ""], self.analysis.additions.len(), |index| {
            cfg::rule_row(grammar, rule_of(index + 1)).step(index + 1)
        });
        let frame = match step.checked_sub(1).map(|index| self.analysis.additions.get(index)) {
            None => Frame::new(self.introduction()),
            Some(None) => {
                Frame::new("Each derivation of a string matches a path that reads it, from the start to a final state.")
            }
            Some(Some(addition)) => {
                let (Addition::Accepting(state) | Addition::Path { from: state, .. }) = *addition;
                (graph.focus, table.focus, rules.focus) =
                    (Some(state.index()), Some((state.index(), 0)), Some((step - 1, 0)));
                let mut added: Vec<_> = self.steps.iter().filter(|&(_, &at)| at == step).map(|(&id, _)| id).collect();
                added.sort_unstable();
                let frame = Frame::new(self.sentence(step, addition)).span(grammar.rule(rule_of(step)).span);
                // A rule's terminals become the labels of its edges. A rule with no edge makes its head final.
                let (rule, from) = (Kind::Rule.id(step), nfa.scope.state(state));
                let (frame, targets) = match addition {
                    Addition::Accepting(_) => (frame.highlight([from]), vec![from]),
                    Addition::Path { .. } => {
                        (frame.causes([from]), added.iter().copied().filter(|id| id.kind == Kind::Edge).collect())
                    }
                };
                let motions = targets.into_iter().map(|target| rule.within("rules").to(target.within("diagram")));
                frame.causes([rule]).highlight(added).animate(motions)
            }
        };
        let tables =
            [Panel::new("rules", "Rules", rules), Panel::new("table", "Transitions", with_unmarked_targets(table))];
        frame.row([Panel::new("diagram", "NFA", graph)]).row(tables)
    }
}
