//! The predictive parser as a C program, or the reason why there is none.

use std::rc::Rc;

use crate::base::Offer;
use crate::grammar::analysis::{Sets, reachable};
use crate::grammar::model::Symbol;
use crate::labs::cfg::{self, Cfg};
use crate::labs::traces;
use crate::labs::traces::verdicts::BoxedView;
use crate::parsing::{descent, ll};
use crate::report::{Frame, Panel, Row, StaticView, Style, Table, Text, text};

const KEYWORDS: &[&str] = &[
    "static", "int", "void", "char", "const", "enum", "struct", "unsigned", "if", "else", "while", "for", "switch",
    "case", "default", "return", "sizeof",
];

pub struct Program {
    cfg: Rc<Cfg>,
    table: ll::Table,
    /// A cell of the table with two rules.
    conflict: Option<(Symbol, Symbol)>,
}

impl Program {
    pub fn new(cfg: &Rc<Cfg>) -> Self {
        let (table, reachable) = (ll::Table::new(&cfg.grammar, &Sets::of(&cfg.grammar)), reachable(&cfg.grammar));
        let conflict = table.conflicts().find(|(head, _)| reachable[head.index()]);
        Self { cfg: Rc::clone(cfg), table, conflict }
    }

    pub fn is_possible(&self) -> bool {
        self.conflict.is_none()
    }

    pub fn text(&self) -> String {
        descent::c_program(&self.cfg.grammar, &self.table)
    }
}

pub fn view(program: Rc<Program>) -> BoxedView {
    let grammar = &program.cfg.grammar;
    let Some((head, terminal)) = program.conflict else {
        return BoxedView::of(StaticView(program.text().lines().map(str::to_owned).collect::<Vec<_>>(), |lines| {
            listing(lines)
        }));
    };
    BoxedView::notice(text![
        "A parser without backtracking needs an LL(1) grammar. Here, on seeing ",
        cfg::symbol(grammar, terminal),
        ", it could not choose between ",
        traces::listed(program.table.cell(head, terminal), "and", |rule| cfg::rule(grammar, rule)),
        ". ",
        Text::button(Offer::carry("Try to make it LL(1)", "transform").set("apply", "ll1")),
    ])
}

fn listing(lines: &[String]) -> Frame<'_> {
    let table = Table::new([""], lines.len(), |index| Row::new([highlighted(&lines[index])])).listing();
    let first_procedure = lines.iter().position(|line| line.starts_with("static int parse_") && !line.ends_with(';'));
    let sentence =
        "Each nonterminal is a function, and each case of its switch is a cell of its row in the LL(1) table.";
    Frame::new(sentence).row([Panel::new("program", "parser.c", table.focus(first_procedure.unwrap_or(0), 0))])
}

fn highlighted(line: &str) -> Text {
    if line.starts_with("/*") || line.starts_with(" *") {
        return Style::Dim.of(line);
    }
    let (code, rest) = line.split_at(line.find('"').or(line.find("/*")).unwrap_or(line.len()));
    let words = code.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_').map(|part| {
        let word = part.trim_end_matches(|c: char| !c.is_alphanumeric());
        if KEYWORDS.contains(&word) { text![Style::Keyword.of(word), &part[word.len()..]] } else { part.into() }
    });
    text![Text::join(words, ""), if rest.starts_with('/') { Style::Dim } else { Style::Plain }.of(rest)]
}
