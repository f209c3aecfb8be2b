//! The steps by which the sets grew, indexed so that any set can be had at any step.

use crate::base::{Recorder, thousands};
use crate::grammar::analysis::TerminalSet;
use crate::grammar::analysis::passes::{Because, Change, Event, Phase, by_passes};
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::report::{Id, Kind, Style, Text};

const STEPS: usize = 300_000;
/// The maximum number of members that a cell lists.
const MEMBERS_SHOWN: usize = 1_000;

pub struct History {
    pub events: Vec<Event>,
    /// Whether the events go all the way to the finished sets.
    pub complete: bool,
    /// For each symbol and phase: the events that added to its set.
    additions: Vec<[Vec<usize>; 3]>,
}

/// That `terminal` is in the FIRST or FOLLOW set of `of`, or in the nullable phase that `of` derives ε.
#[derive(Clone, Copy)]
pub struct Member {
    pub phase: Phase,
    pub of: Symbol,
    pub terminal: Symbol,
}

impl Member {
    pub fn empty(of: Symbol) -> Self {
        Self { phase: Phase::Nullable, of, terminal: Symbol::default() }
    }

    pub fn id(self) -> Id {
        Kind::Member.id3(self.phase as usize, self.of.index(), self.terminal.index())
    }

    /// The member that an id from the page names, if there could be one.
    pub fn at(grammar: &Grammar, id: Id) -> Option<Self> {
        let [phase, of, terminal] = id.at;
        let phase = *[Phase::Nullable, Phase::First, Phase::Follow].get(phase)?;
        let known = id.kind == Kind::Member && of < grammar.symbol_count() && terminal < grammar.terminal_count();
        known.then(|| Self { phase, of: Symbol::new(of), terminal: Symbol::new(terminal) })
    }
}

pub fn set_id(phase: Phase, of: Symbol) -> Id {
    Kind::Set.id2(phase as usize, of.index())
}

/// `{ +, ε }`, in which each member can be asked about.
pub fn members(grammar: &Grammar, phase: Phase, of: Symbol, set: &TerminalSet, nullable: bool) -> Text {
    let member = |terminal| cfg::symbol(grammar, terminal).with_reason(Member { phase, of, terminal }.id());
    let more =
        (set.len() > MEMBERS_SHOWN).then(|| Style::Dim.of(format!("… {} more", thousands(set.len() - MEMBERS_SHOWN))));
    let empty = (nullable && phase == Phase::First).then(|| Text::from("ε").with_reason(Member::empty(of).id()));
    Text::set(set.iter().take(MEMBERS_SHOWN).map(member).chain(more).chain(empty))
}

impl History {
    pub fn of(grammar: &Grammar) -> Self {
        let mut recorder = Recorder::up_to(STEPS);
        let complete = by_passes(grammar, &mut recorder).is_some() && !recorder.is_cut_short();
        let events = recorder.into_events();
        let mut additions: Vec<[Vec<usize>; 3]> = vec![Default::default(); grammar.symbol_count()];
        for (index, event) in events.iter().enumerate() {
            if let Change::Added { of, .. } = event.change {
                additions[of.index()][event.phase as usize].push(index);
            }
        }
        Self { events, complete, additions }
    }

    /// Each addition to one set: its event's index, what it added, and why.
    fn additions(&self, phase: Phase, of: Symbol) -> impl Iterator<Item = (usize, &[Symbol], Because)> {
        self.additions[of.index()][phase as usize].iter().filter_map(|&index| match &self.events[index].change {
            Change::Added { terminals, because, .. } => Some((index, &terminals[..], *because)),
            Change::Settled => None,
        })
    }

    /// A set after the first `done` events.
    pub fn set(&self, grammar: &Grammar, phase: Phase, of: Symbol, done: usize) -> TerminalSet {
        let made = self.additions(phase, of).take_while(|&(index, ..)| index < done);
        TerminalSet::of(grammar, made.flat_map(|(_, terminals, _)| terminals.iter().copied()))
    }

    pub fn is_nullable(&self, of: Symbol, done: usize) -> bool {
        self.origin(Member::empty(of)).is_some_and(|(index, _)| index < done)
    }

    /// The event that brought a member in, and why.
    pub fn origin(&self, member: Member) -> Option<(usize, Because)> {
        let brought = |terminals: &[Symbol]| member.phase == Phase::Nullable || terminals.contains(&member.terminal);
        let mut additions = self.additions(member.phase, member.of);
        additions.find(|(_, terminals, _)| brought(terminals)).map(|(index, _, because)| (index, because))
    }
}
