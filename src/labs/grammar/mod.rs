//! The grammar lab: nullable, FIRST and FOLLOW, the faults of a grammar, and the parsers that fit it.

mod about;
mod classes;
mod flow;
mod growing;
mod history;
mod passes;
mod reasons;
mod symbols;

use std::rc::Rc;

pub use about::ABOUT;
use classes::Classes;
pub use growing::Growing;
use serde_json::{Value, json};

use super::cfg::{self, Cfg};
use super::traces::verdicts;
use super::{Job, traces};
use crate::base::{Diagnostic, Limit};
use crate::grammar::analysis::{self, TerminalSet};

use crate::parsing::earley::Earley;
use crate::parsing::lr::{Method, Tables};
use crate::report::{Status, Outcome, StaticView, text};

const MEMBERS: Limit =
    Limit { max: 3_000_000, unit: "members in all FIRST and FOLLOW sets", help: "Try a part of the grammar." };

struct Work {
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
    let work = Rc::new(Work { cfg, tables, classes });
    let outcome = Outcome::new(Status::Neutral, verdict)
        .facts(&work, facts)
        .onward(&work, |_| cfg::onward("grammar"))
        .tab("sets", "FIRST and FOLLOW", &work, |work| Growing::new(Rc::clone(&work.cfg), Rc::clone(&work.tables.sets)))
        .tab("passes", "Pass by pass", &work, |work| passes::Passes::new(Rc::clone(&work.cfg)))
        .tab("symbols", "Symbols", &work, |work| symbols::Symbols::new(Rc::clone(&work.cfg)))
        .tab("classes", "Which parser?", &work, |work| StaticView(work, |work| classes::frame(work)));
    Ok(Outcome { tests, reading: Some(work.cfg.reading()), ..outcome })
}

fn facts(work: &Work) -> Value {
    let (grammar, sets) = (&work.cfg.grammar, &work.tables.sets);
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
        "classes": { "ll1": work.classes.ll1_conflicts == 0 },
    });
    for method in Method::ALL {
        facts["classes"][method.key()] = work.classes.lr[method as usize].into();
    }
    facts["first"] = cfg::by_nonterminal(grammar, &|it| members(sets.first(it), sets.nullable(it)));
    facts["follow"] = cfg::by_nonterminal(grammar, &|it| members(sets.follow(it), false));
    facts
}
