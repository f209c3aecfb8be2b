//! The grammar lab: nullable, FIRST and FOLLOW, the faults of a grammar, and the parsers that fit it.

mod about;
mod classes;
mod flow;
mod history;
mod passes;
mod reasons;
mod sets;
mod symbols;

use std::rc::Rc;

pub use about::ABOUT;
use classes::Classes;
use serde_json::{Value, json};
pub use sets::SetsView;

use super::cfg::{self, Cfg};
use super::traces::verdicts;
use super::{Job, traces};
use crate::base::{Diagnostic, Limit};
use crate::grammar::analysis::{self, TerminalSet};
use crate::parsing::earley::Earley;
use crate::parsing::lr::{Method, Tables};
use crate::report::{Outcome, StaticView, Status, text};

const MEMBERS: Limit =
    Limit { max: 3_000_000, unit: "members in all FIRST and FOLLOW sets", help: "Try a part of the grammar." };

struct GrammarAnalysis {
    cfg: Rc<Cfg>,
    tables: Tables,
    classes: Classes,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    let grammar = &cfg.grammar;
    job.diagnostics.extend(traces::useless_symbols(grammar));
    let tables = Tables::new(grammar);
    MEMBERS.check(grammar.nonterminals().map(|it| tables.sets.first(it).len() + tables.sets.follow(it).len()).sum())?;
    let classes = Classes::of(grammar, &tables);
    job.diagnostics.extend(classes.refusal(grammar, &tables));
    let tests =
        if job.request.tests.is_empty() { Vec::new() } else { verdicts::tests(job, &cfg, &Earley::new(grammar))? };

    let verdict = text![classes.verdict(), symbols::verdict(grammar)];
    let analysis = Rc::new(GrammarAnalysis { cfg, tables, classes });
    let outcome = Outcome::new(Status::Neutral, verdict)
        .facts(&analysis, facts)
        .next_labs(&analysis, |_| cfg::next_labs("grammar"))
        .tab("sets", "FIRST and FOLLOW", &analysis, |analysis| {
            SetsView::new(Rc::clone(&analysis.cfg), Rc::clone(&analysis.tables.sets))
        })
        .tab("passes", "Pass by pass", &analysis, |analysis| passes::PassesView::new(Rc::clone(&analysis.cfg)))
        .tab("symbols", "Symbols", &analysis, |analysis| symbols::SymbolsView::new(Rc::clone(&analysis.cfg)))
        .tab("classes", "Which parser?", &analysis, |analysis| {
            StaticView(analysis, |analysis| classes::frame(analysis))
        });
    Ok(Outcome { tests, reading: Some(analysis.cfg.reading()), ..outcome })
}

fn facts(analysis: &GrammarAnalysis) -> Value {
    let (grammar, sets) = (&analysis.cfg.grammar, &analysis.tables.sets);
    let marked = |marks: Vec<bool>, wanted: bool| {
        cfg::name_set(
            grammar.nonterminals().filter(|it| marks[it.index()] == wanted).map(|it| grammar.name(it)).collect(),
        )
    };
    let members = |set: &TerminalSet, empty: bool| {
        let names = set.iter().map(|terminal| grammar.name(terminal)).chain(empty.then_some("ε"));
        Some(cfg::name_set(names.collect()))
    };
    let mut facts = json!({
        "productions": grammar.rules().map(|(id, _)| grammar.production(id)).collect::<Vec<_>>(),
        "start": grammar.name(grammar.start()),
        "nullable": marked(analysis::nullable(grammar), true),
        "left_recursive": marked(analysis::left_recursive(grammar), true),
        "cyclic": marked(analysis::cyclic(grammar), true),
        "unreachable": marked(analysis::reachable(grammar), false),
        "unproductive": marked(analysis::productive(grammar), false),
        "classes": { "ll1": analysis.classes.ll1_conflicts == 0 },
    });
    for method in Method::ALL {
        facts["classes"][method.key()] = analysis.classes.lr[method as usize].into();
    }
    facts["first"] = cfg::by_nonterminal(grammar, &|it| members(sets.first(it), sets.nullable(it)));
    facts["follow"] = cfg::by_nonterminal(grammar, &|it| members(sets.follow(it), false));
    facts
}
