//! The faults of a grammar's nonterminals: useless, left-recursive, cyclic.

use std::rc::Rc;

use crate::base::{Offer, count};
use crate::grammar::analysis::{self, Recursion};
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg::{self, Cfg};
use crate::labs::traces::{cycle_text, listed, notice};
use crate::report::{Frame, Panel, Row, Style, Table, Text, View, text};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Problem {
    Unproductive,
    Unreachable,
    /// Reached only through rules that hold an unproductive symbol.
    OnlyViaUnproductive,
    Cyclic,
    LeftRecursive,
}

pub struct SymbolsView {
    cfg: Rc<Cfg>,
    productive: Vec<bool>,
    left: Recursion,
    cycles: Recursion,
    problems: Vec<(Symbol, Problem)>,
}

/// The verdict's second sentence, if there is something to say.
pub fn verdict(grammar: &Grammar) -> String {
    let marked = |marks: Vec<bool>| grammar.nonterminals().filter(|it| marks[it.index()]).count();
    let useless = grammar.nonterminals().len() - marked(analysis::useful(grammar));
    let problems = [
        (marked(analysis::left_recursive(grammar)) > 0).then(|| "left recursion".to_owned()),
        (marked(analysis::cyclic(grammar)) > 0).then(|| "a cycle".to_owned()),
        (useless > 0).then(|| count(useless, "useless nonterminal")),
    ];
    let problems = listed(problems.into_iter().flatten(), "and", Text::from);
    if problems.is_empty() { String::new() } else { format!(" It has {problems}.") }
}

impl SymbolsView {
    pub fn new(cfg: Rc<Cfg>) -> Self {
        let grammar = &cfg.grammar;
        let (productive, reachable) = (analysis::productive(grammar), analysis::reachable(grammar));
        let (useful, left, cycles) = (analysis::useful(grammar), Recursion::left(grammar), Recursion::cycles(grammar));
        let mut problems = Vec::new();
        for symbol in grammar.nonterminals() {
            let (productive, reachable) = (productive[symbol.index()], reachable[symbol.index()]);
            let checks = [
                (Problem::Unproductive, !productive),
                (Problem::Unreachable, !reachable),
                (Problem::OnlyViaUnproductive, productive && reachable && !useful[symbol.index()]),
                (Problem::Cyclic, cycles.is_recursive(symbol)),
                (Problem::LeftRecursive, left.is_recursive(symbol)),
            ];
            problems.extend(checks.into_iter().filter(|&(_, holds)| holds).map(|(problem, _)| (symbol, problem)));
        }
        Self { cfg, productive, left, cycles, problems }
    }

    fn row(&self, (symbol, problem): (Symbol, Problem)) -> Row {
        let grammar = &self.cfg.grammar;
        let start = cfg::symbol(grammar, grammar.start());
        let (name, reason) = match problem {
            Problem::Unproductive => (Style::Bad.of("useless: unproductive"), self.why_unproductive(symbol)),
            Problem::Unreachable => {
                (Style::Bad.of("useless: unreachable"), text!["No derivation from ", start, " contains it."])
            }
            Problem::OnlyViaUnproductive => {
                (Style::Bad.of("useless"), "It is reached only through rules with an unproductive symbol.".into())
            }
            Problem::Cyclic => (Style::Bad.of("derives itself"), cycle_text(grammar, &self.cycles, symbol)),
            Problem::LeftRecursive => (Style::Notice.of("left-recursive"), cycle_text(grammar, &self.left, symbol)),
        };
        Row::new([cfg::symbol(grammar, symbol), name, reason])
    }

    fn why_unproductive(&self, symbol: Symbol) -> Text {
        let grammar = &self.cfg.grammar;
        let blocker = |&rule| grammar.rule(rule).body.iter().copied().find(|it| !self.productive[it.index()]);
        let mut blockers: Vec<Symbol> = grammar.rules_of(symbol).iter().filter_map(blocker).collect();
        blockers.sort();
        blockers.dedup();
        if blockers.is_empty() {
            return "It has no rules.".into();
        }
        let needed = listed(blockers, "or", |blocker| cfg::symbol(grammar, blocker));
        text!["Each of its rules needs ", needed, ", from which no string of terminals can be derived."]
    }

    fn fixes(&self) -> Text {
        let has = |kinds: &[Problem]| self.problems.iter().any(|(_, problem)| kinds.contains(problem));
        let fixes = [
            (has(&[Problem::Unproductive, Problem::Unreachable]), "Remove useless symbols", "useless"),
            (has(&[Problem::Cyclic]), "Remove cycles", "epsilon,unit"),
            (has(&[Problem::LeftRecursive]), "Remove left recursion", "left-recursion"),
        ];
        let wanted = fixes.into_iter().filter(|&(wanted, ..)| wanted);
        Text::join(
            wanted.map(|(_, label, apply)| Text::button(Offer::carry(label, "transform").set("apply", apply))),
            " ",
        )
    }
}

impl View for SymbolsView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        if self.problems.is_empty() {
            let all =
                "Every nonterminal can be reached and derives some string. None is left-recursive or derives itself.";
            return notice(all);
        }
        let table =
            Table::new(["Nonterminal", "Is", "Because"], self.problems.len(), |index| self.row(self.problems[index]));
        let sentence = "A useless symbol appears in no derivation of a sentence. Left recursion rules out top-down \
                        parsers, but not LR parsers. ";
        Frame::new(text![sentence, self.fixes()]).row([Panel::new("symbols", "Useless and recursive symbols", table)])
    }
}
