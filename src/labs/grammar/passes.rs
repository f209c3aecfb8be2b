//! FIRST and FOLLOW as they stand after each pass, side by side.

use std::rc::Rc;

use super::history::{History, members};
use super::reasons;
use crate::grammar::analysis::passes::Phase;
use crate::grammar::model::Symbol;
use crate::labs::cfg::{self, Cfg};
use crate::report::{Cell, Frame, Id, Panel, Row, Style, Table, Text, View, Why};

const PASSES_SHOWN: usize = 30;

pub struct PassesView {
    cfg: Rc<Cfg>,
    history: History,
    /// Each pass with its phase, and the number of events before it and up to its end.
    passes: Vec<(Phase, usize, usize)>,
}

impl PassesView {
    pub fn new(cfg: Rc<Cfg>) -> Self {
        let history = History::of(&cfg.grammar);
        let mut passes = Vec::new();
        for events in history.events.chunk_by(|a, b| (a.phase, a.pass) == (b.phase, b.pass)) {
            let before = passes.last().map_or(0, |&(_, _, end)| end);
            passes.push((events[0].phase, before, before + events.len()));
        }
        Self { cfg, history, passes }
    }

    fn table(&self, phase: Phase) -> Table<'_> {
        let (grammar, history) = (&self.cfg.grammar, &self.history);
        let passes: Vec<_> = self.passes.iter().filter(|pass| pass.0 == phase).take(PASSES_SHOWN).collect();
        let columns = [String::new()].into_iter().chain((1..=passes.len()).map(|pass| format!("After pass {pass}")));
        Table::new(columns, grammar.nonterminals().len(), move |index| {
            let of = Symbol::new(grammar.terminal_count() + index);
            let cells = passes.iter().enumerate().map(|(pass, &&(_, before, end))| {
                let set = history.set(grammar, phase, of, end);
                let grew = set != history.set(grammar, phase, of, before);
                match pass == 0 || grew {
                    true => Cell::from(members(grammar, phase, of, &set, history.is_nullable(of, end))),
                    false => Style::Dim.of("same").into(),
                }
            });
            Row::new([cfg::symbol(grammar, of).into()].into_iter().chain(cells))
        })
    }
}

impl View for PassesView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let many = self.history.events.iter().any(|event| event.phase != Phase::Nullable && event.pass > PASSES_SHOWN);
        let sentence = match self.history.complete && !many {
            true => {
                "Each pass applies the rules in order. The last pass adds nothing, which shows that the sets are done."
            }
            false => {
                "This grammar needs more passes than are shown here. The tab FIRST and FOLLOW has the finished sets."
            }
        };
        Frame::new(Text::from(sentence))
            .row([Panel::new("first", "FIRST", self.table(Phase::First))])
            .row([Panel::new("follow", "FOLLOW", self.table(Phase::Follow))])
    }

    fn why(&self, id: Id) -> Option<Why> {
        reasons::explain(&self.cfg.grammar, &self.history, id).map(|why| Why { step: None, ..why })
    }
}
