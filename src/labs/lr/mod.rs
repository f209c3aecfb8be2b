//! The LR lab: item sets, the table and the parse, by any of the four methods.
//!
//! Beside the ids of `traces` it uses `Item(state, rule, dot)`, `Cell(state, symbol)` and `Edge(state, symbol)`,
//! and in a FOLLOW set `Member(nonterminal, terminal)`.

mod about;
mod cells;
mod conflicts;
mod diagram;
mod facts;
mod follow;
mod item_sets;
mod listing;
mod machine;
mod merge;
mod parse;
mod table;

use std::cell::OnceCell;
use std::rc::Rc;

pub use about::ABOUT;
pub use conflicts::ConflictsView;
pub use item_sets::ItemSetsView;
pub use machine::Machine;
use table::TableView;

use super::cfg::{self, Cfg};
use super::{Job, traces};
use crate::base::{Diagnostic, Offer, count};
use crate::grammar::model::Symbol;
use crate::grammar::notation::Input;
use crate::parsing::lr::{self, Method, Run, Table, Tables};
use crate::parsing::run::move_budget;
use crate::parsing::tree::Order;
use crate::report::{Outcome, Status, Text};

struct LrAnalysis {
    cfg: Rc<Cfg>,
    tables: Tables,
    table: Rc<Table>,
    traced: Option<Rc<(Input, Run)>>,
    recovering: bool,
    merged_names: bool,
    machine: OnceCell<Rc<Machine>>,
}

pub fn run(job: &mut Job) -> Result<Outcome, Diagnostic> {
    let cfg = cfg::read(job)?;
    let grammar = &cfg.grammar;
    job.diagnostics.extend(traces::useless_symbols(grammar));
    let method = Method::ALL.into_iter().find(|method| method.key() == job.option("method")).unwrap_or(Method::Lalr);
    let tables = Tables::new(grammar);
    let table = Rc::clone(tables.get(grammar, method).map_err(|refusal| refused(refusal, method))?);

    let error = recovery_token(job, &cfg);
    let traced = cfg.input(job)?.map(|input| {
        let run = lr::parse(grammar, &table, &input.symbols, error, &move_budget());
        job.diagnostics.extend(traces::run_warning(&input, &run));
        Rc::new((input, run))
    });
    let budget = move_budget();
    let tests = cfg.tests(job, |input| {
        traces::test_result(grammar, input, &lr::parse(grammar, &table, &input.symbols, None, &budget))
    })?;

    let merged_names = method == Method::Lalr && job.option("names") == "merged";
    if merged_names && tables.get(grammar, Method::Clr).is_err() {
        job.diagnostics.push(Diagnostic::note("The CLR(1) collection is too large, so the states keep their numbers."));
    }
    let recovering = job.is_on("recover");
    let analysis =
        Rc::new(LrAnalysis { cfg, tables, table, traced, recovering, merged_names, machine: OnceCell::new() });
    Ok(Outcome { tests, reading: Some(analysis.cfg.reading()), ..outcome(&analysis, job) })
}

fn refused(refusal: &Diagnostic, method: Method) -> Diagnostic {
    let mut refusal = refusal.clone();
    refusal.message = format!("The {} table is too large. {}", method.name(), refusal.message);
    match method {
        Method::Clr => refusal.offer(Offer::here("Use LALR(1)").set("method", "lalr")),
        _ => refusal.offer(Offer::carry("See FIRST and FOLLOW", "grammar")),
    }
}

fn recovery_token(job: &mut Job, cfg: &Cfg) -> Option<Symbol> {
    let error = lr::error_token(&cfg.grammar).filter(|_| job.is_on("recover"));
    if error.is_none() && job.is_on("recover") {
        job.diagnostics.push(Diagnostic::note(
            "An LR parser recovers through rules that hold the token `error`, and this grammar has none. \
             Add one such as `stmt -> error ';'`, which skips to the next `;`.",
        ));
    }
    error
}

fn outcome(analysis: &Rc<LrAnalysis>, job: &Job) -> Outcome {
    let (status, verdict) = analysis.verdict();
    let mut outcome = Outcome::new(status, verdict)
        .facts(analysis, facts::facts)
        .next_labs(analysis, |_| cfg::next_labs("lr"))
        .tab("items", "Item sets", analysis, |analysis| ItemSetsView::new(analysis.machine()))
        .tab("states", "As a list", analysis, |analysis| listing::ItemListView::new(analysis.machine()));
    if analysis.table.method == Method::Lalr {
        outcome = outcome.tab("merge", "Merging", analysis, merge::view);
    }
    outcome = outcome.tab("table", "Table", analysis, |analysis| TableView::new(analysis.machine()));
    let (options, source) = (traces::ConflictOptions::of(job), job.request.source.clone());
    outcome = outcome.tab("conflicts", "Conflicts", analysis, move |analysis| {
        ConflictsView::with_options(analysis.machine(), options).with_buttons(&source)
    });
    let Some(traced) = analysis.traced.clone() else { return traces::without_input(outcome, analysis) };
    let parse = || {
        let traced = Rc::clone(&traced);
        |analysis: Rc<LrAnalysis>| parse::ParseView { machine: analysis.machine(), traced }
    };
    let (with_tree, on_automaton) = (parse(), parse());
    outcome.first_tab = Some("parse");
    outcome = outcome.tab("parse", "Parse", analysis, with_tree).tab(
        "parse-automaton",
        "Parse on the automaton",
        analysis,
        |it| parse::AutomatonView(on_automaton(it)),
    );
    traces::with_derivation(outcome, &analysis.cfg, traced, Order::Rightmost)
}

impl LrAnalysis {
    fn verdict(&self) -> (Status, Text) {
        let (method, conflicts) = (self.table.method.name(), &self.table.conflicts);
        let states = count(self.table.automaton.len(), "state");
        let table = match (conflicts.cells.len(), conflicts.settled.len()) {
            (0, 0) => format!("{method}: {states}, no conflicts."),
            (0, settled) => format!(
                "{method} with precedence: {states}, no conflicts once {} settled.",
                count(settled, "cell") + if settled == 1 { " is" } else { " are" }
            ),
            _ => format!("Not {method}: {states}, {conflicts}."),
        };
        traces::table_verdict(&self.cfg.grammar, table, !conflicts.cells.is_empty(), self.traced.as_deref())
    }

    fn machine(&self) -> Rc<Machine> {
        Rc::clone(self.machine.get_or_init(|| {
            let machine = Machine::new(self.cfg.grammar.clone(), Rc::clone(&self.table));
            let canonical = self.merged_names.then(|| self.tables.get(&self.cfg.grammar, Method::Clr).ok()).flatten();
            Rc::new(match canonical {
                Some(canonical) => machine.named_after(&canonical.automaton),
                None => machine,
            })
        }))
    }
}
