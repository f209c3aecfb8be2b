//! Nullable, FIRST and FOLLOW, growing one addition at a time.

use std::rc::Rc;

use super::flow;
use super::history::{History, Member, members, set_id};
use super::reasons::{self, observation, set_name};
use crate::grammar::analysis::Sets;
use crate::grammar::analysis::passes::{Because, Change, Event, Phase};
use crate::grammar::model::Symbol;
use crate::labs::cfg::{self, Cfg};
use crate::labs::traces::{listed, rule_id};
use crate::report::{Cell, Frame, Id, Panel, Row, Style, Table, Text, View, Why, text};

pub struct SetsView {
    cfg: Rc<Cfg>,
    sets: Rc<Sets>,
    history: History,
}

impl SetsView {
    pub fn new(cfg: Rc<Cfg>, sets: Rc<Sets>) -> Self {
        Self { history: History::of(&cfg.grammar), cfg, sets }
    }

    fn table(&self, done: usize) -> Table<'_> {
        let grammar = &self.cfg.grammar;
        let finished = done >= self.steps();
        let reached = done.checked_sub(1).and_then(|last| self.history.events.get(last)).map(|event| event.phase);
        let row = move |index| {
            let of = Symbol::new(grammar.terminal_count() + index);
            let nullable = if finished { self.sets.nullable(of) } else { self.history.is_nullable(of, done) };
            let set = |phase, whole| match finished {
                true => members(grammar, phase, of, whole, nullable),
                false if reached < Some(phase) => Text::default(),
                false => members(grammar, phase, of, &self.history.set(grammar, phase, of, done), nullable),
            };
            Row::new([
                Cell::from(cfg::symbol(grammar, of)),
                if nullable { Text::from("yes").with_reason(Member::empty(of).id()) } else { Style::Dim.of("no") }
                    .into(),
                Cell::from(set(Phase::First, self.sets.first(of))).id(set_id(Phase::First, of)),
                Cell::from(set(Phase::Follow, self.sets.follow(of))).id(set_id(Phase::Follow, of)),
            ])
        };
        Table::new(["Nonterminal", "Nullable", "FIRST", "FOLLOW"], grammar.nonterminals().len(), row)
    }

    /// Each new member comes from the set that gave it, or else from the rule.
    fn addition(&self, step: usize, event: &Event, of: Symbol, terminals: &[Symbol], because: Because) -> Frame<'_> {
        let (grammar, phase) = (&self.cfg.grammar, event.phase);
        let source = reasons::source(grammar, because);
        let added = listed(terminals, "and", |&terminal| cfg::symbol(grammar, terminal));
        let from = source.map(|(phase, symbol)| text![" from ", set_name(grammar, phase, symbol)]).unwrap_or_default();
        let result = match phase {
            Phase::Nullable => text![cfg::symbol(grammar, of), " is nullable."],
            _ => text![set_name(grammar, phase, of), " gains ", added, from, "."],
        };
        let sentence = text![heading(event), observation(grammar, because), ", so ", result];
        let rule = reasons::rule_of(because).map(rule_id);
        let gained: Vec<_> = match phase {
            Phase::Nullable => vec![Member::empty(of)],
            _ => terminals.iter().map(|&terminal| Member { phase, of, terminal }).collect(),
        };
        let given = |member: &Member| source.map(|(phase, of)| Member { phase, of, ..*member }.id());
        let travel = |member: &Member| {
            let origin = given(member).map(|id| id.within("sets")).or(rule.map(|id| id.within("rules")));
            Some(origin?.to(member.id().within("sets")))
        };
        let marker = flow::marker(grammar, &self.history, phase, step);
        let frame = Frame::new(sentence)
            .causes(gained.iter().filter_map(given).chain(rule))
            .highlight(gained.iter().map(|member| member.id()))
            .animate(marker.into_iter().chain(gained.iter().filter_map(travel)));
        Frame { spans: reasons::spans(grammar, because), ..frame }
    }

    fn summary(&self, step: usize) -> Frame<'_> {
        match (step, self.history.complete) {
            (0, _) => Frame::new("All the sets start empty. First come the nullable symbols, then FIRST, then FOLLOW."),
            (_, true) => Frame::new("These are the finished sets.").hint("Click a member to see why it is there."),
            (_, false) => Frame::new(
                "These are the finished sets. The passes were too many to keep, so the later ones are left out.",
            ),
        }
    }
}

fn heading(event: &Event) -> Text {
    let phase = ["Nullable", "FIRST", "FOLLOW"][event.phase as usize];
    Style::Strong.of(format!("{phase}, pass {}: ", event.pass))
}

impl View for SetsView {
    fn steps(&self) -> usize {
        self.history.events.len() + 1
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let grammar = &self.cfg.grammar;
        let mut sets = self.table(step);
        let mut rules = cfg::rule_table(grammar, 1);
        let frame = match step.checked_sub(1).and_then(|last| self.history.events.get(last)) {
            None => self.summary(step),
            Some(event @ Event { change: Change::Settled, .. }) => {
                Frame::new(text![heading(event), "no rule adds anything, so this part is done."])
            }
            Some(event @ Event { change: Change::Added { of, terminals, because }, .. }) => {
                sets = sets.focus(of.index() - grammar.terminal_count(), event.phase as usize + 1);
                rules.focus = reasons::rule_of(*because).map(|rule| (rule.index() - 1, 0));
                self.addition(step, event, *of, terminals, *because)
            }
        };
        let frame = frame.row([Panel::new("sets", "Sets", sets).weight(5), Panel::new("rules", "Rules", rules)]);
        flow::add(frame, grammar, &self.history, step)
    }

    fn why(&self, id: Id) -> Option<Why> {
        reasons::explain(&self.cfg.grammar, &self.history, id)
    }
}
