//! The faults of a grammar's nonterminals: useless, left-recursive, cyclic.

use std::rc::Rc;

use crate::base::{Offer, count};
use crate::grammar::analysis::{self, Recursion};
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg::{self, Cfg};
use crate::labs::traces::{listed, notice, way_round};
use crate::report::{Frame, Panel, Row, Style, Table, Text, View, text};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fault {
    Unproductive,
    Unreachable,
    /// Reached only through rules that hold an unproductive symbol.
    Stranded,
    Cyclic,
    LeftRecursive,
}

pub struct Symbols {
    cfg: Rc<Cfg>,
    productive: Vec<bool>,
    left: Recursion,
    cycles: Recursion,
    faults: Vec<(Symbol, Fault)>,
}

/// The verdict's second sentence, if there is something to say.
pub fn verdict(grammar: &Grammar) -> String {
    let marked = |marks: Vec<bool>| grammar.nonterminals().filter(|it| marks[it.index()]).count();
    let useless = grammar.nonterminals().len() - marked(analysis::useful(grammar));
    let faults = [
        (marked(analysis::left_recursive(grammar)) > 0).then(|| "left recursion".to_owned()),
        (marked(analysis::cyclic(grammar)) > 0).then(|| "a cycle".to_owned()),
        (useless > 0).then(|| count(useless, "useless nonterminal")),
    ];
    let faults = listed(faults.into_iter().flatten(), "and", Text::from);
    if faults.is_empty() { String::new() } else { format!(" It has {faults}.") }
}

impl Symbols {
    pub fn new(cfg: Rc<Cfg>) -> Self {
        let grammar = &cfg.grammar;
        let (productive, reachable) = (analysis::productive(grammar), analysis::reachable(grammar));
        let (useful, left, cycles) = (analysis::useful(grammar), Recursion::left(grammar), Recursion::cycles(grammar));
        let mut faults = Vec::new();
        for symbol in grammar.nonterminals() {
            let (productive, reachable) = (productive[symbol.index()], reachable[symbol.index()]);
            let checks = [
                (Fault::Unproductive, !productive),
                (Fault::Unreachable, !reachable),
                (Fault::Stranded, productive && reachable && !useful[symbol.index()]),
                (Fault::Cyclic, cycles.holds_for(symbol)),
                (Fault::LeftRecursive, left.holds_for(symbol)),
            ];
            faults.extend(checks.into_iter().filter(|&(_, holds)| holds).map(|(fault, _)| (symbol, fault)));
        }
        Self { cfg, productive, left, cycles, faults }
    }

    fn row(&self, (symbol, fault): (Symbol, Fault)) -> Row {
        let grammar = &self.cfg.grammar;
        let start = cfg::symbol(grammar, grammar.start());
        let (name, reason) = match fault {
            Fault::Unproductive => (Style::Bad.of("useless: unproductive"), self.why_unproductive(symbol)),
            Fault::Unreachable => {
                (Style::Bad.of("useless: unreachable"), text!["No derivation from ", start, " holds it."])
            }
            Fault::Stranded => {
                (Style::Bad.of("useless"), "Every way to it uses a rule with an unproductive symbol.".into())
            }
            Fault::Cyclic => (Style::Bad.of("derives itself"), way_round(grammar, &self.cycles, symbol)),
            Fault::LeftRecursive => (Style::Notice.of("left-recursive"), way_round(grammar, &self.left, symbol)),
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
        let has = |kinds: &[Fault]| self.faults.iter().any(|(_, fault)| kinds.contains(fault));
        let fixes = [
            (has(&[Fault::Unproductive, Fault::Unreachable]), "Remove useless symbols", "useless"),
            (has(&[Fault::Cyclic]), "Remove cycles", "epsilon,unit"),
            (has(&[Fault::LeftRecursive]), "Remove left recursion", "left-recursion"),
        ];
        let wanted = fixes.into_iter().filter(|&(wanted, ..)| wanted);
        Text::join(
            wanted.map(|(_, label, apply)| Text::button(Offer::carry(label, "transform").set("apply", apply))),
            " ",
        )
    }
}

impl View for Symbols {
    fn frame(&self, _step: usize) -> Frame<'_> {
        if self.faults.is_empty() {
            let all =
                "Every nonterminal can be reached and derives some string. None is left-recursive or derives itself.";
            return notice(all);
        }
        let table =
            Table::new(["Nonterminal", "Is", "Because"], self.faults.len(), |index| self.row(self.faults[index]));
        let sentence = "A useless symbol stands in no derivation of a sentence. Left recursion rules out top-down \
                        parsers, though LR parsers welcome it. ";
        Frame::new(text![sentence, self.fixes()]).row([Panel::new("symbols", "Useless and recursive symbols", table)])
    }
}
