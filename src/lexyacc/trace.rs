//! What the scanner and the parser did, step by step.
//!
//! Matches and moves share one count of steps, from 1, with which the interpreter tags whatever is printed.

use std::ops::Range;

use super::lex::Start;
use crate::c::Machine;
use crate::grammar::model::{RuleId, Symbol};
use crate::grammar::yacc::EntryId;
use crate::parsing::lr::StateId;
use crate::parsing::tree::{NodeId, ParseTree};

/// Recording ends once this much text has been kept.
const MAX_BYTES: usize = 16_000_000;
/// Of a longer `yytext`, the start is kept.
pub const KEPT_TEXT: usize = 60;

#[derive(Default)]
pub struct Trace {
    pub matches: Vec<Match>,
    /// All that the scanner consumed, in order.
    pub tape: Vec<u8>,
    /// For each match, the bytes that the DFA looked at.
    pub seen: Vec<u8>,
    pub moves: Vec<Move>,
    pub tokens: Vec<Token>,
    pub tree: ParseTree,
    /// One for each node of the tree.
    pub slots: Vec<StackEntry>,
    /// The errors reported to `yyerror`. They are counted even while nothing is recorded.
    pub syntax_errors: usize,
    /// The program was stopped for reading on and on past the end of its input.
    pub read_past_end: bool,
    /// There were more steps than were recorded.
    pub is_cut_short: bool,
    steps: usize,
    room: usize,
}

pub struct Match {
    pub step: u32,
    pub found: MatchKind,
    pub start: Start,
    /// In [`Trace::seen`].
    pub seen: Range<usize>,
    /// What the pattern matched, trailing context included.
    pub length: usize,
    /// Where it starts on [`Trace::tape`]. It ends where the next match starts.
    pub tape: usize,
    /// `yytext`, up to [`KEPT_TEXT`] bytes.
    pub text: Vec<u8>,
    pub text_length: usize,
    pub effects: Vec<Effect>,
    /// The index of the token that its action returned to the parser.
    pub token: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchKind {
    /// A rule, perhaps the default one.
    Rule(usize),
    /// The end of the input, and the `<<EOF>>` rule that ran.
    End(Option<usize>),
    /// The end of one input, after which `yywrap` asked to go on.
    Wrap,
}

/// What an action did to the scanner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Rejected,
    More,
    /// `yyless` kept this many bytes.
    Less(usize),
    /// `input` took this many bytes.
    Took(usize),
    /// `unput` gave back this many bytes.
    PutBack(usize),
}

/// A call of `yylex`.
pub struct Token {
    /// What it returned; none while it has not.
    pub code: Option<i32>,
    pub entry: Option<EntryId>,
    /// The terminal that the table is asked about.
    pub symbol: Option<Symbol>,
    /// The index of the match that returned it.
    pub matched: Option<usize>,
    pub value: Option<String>,
}

/// A node as an entry of the parser's stacks. Entries point down, so a stack at any step is named by its top.
pub struct StackEntry {
    pub state: StateId,
    pub below: Option<NodeId>,
    /// The semantic value, where the grammar uses one.
    pub value: Option<String>,
    /// The index of the move that pushed it.
    pub made: usize,
}

pub struct Move {
    pub step: u32,
    pub kind: MoveKind,
    /// The state in which the move is made.
    pub state: StateId,
    /// The top of the stack after the move.
    pub top: Option<NodeId>,
    /// The index of the lookahead token when the move is made.
    pub lookahead: Option<usize>,
}

pub enum MoveKind {
    /// `yyparse` is called.
    Begin,
    Read,
    Shift,
    Reduce(Reduction),
    /// With the message for `yyerror`; none while the parser is recovering from an earlier error.
    Error(Option<String>),
    /// An action said `YYERROR`, or `yylex` returned `YYerror`.
    Raise,
    Pop(NodeId),
    ShiftError,
    /// The lookahead is thrown away.
    Discard,
    End(Ending),
}

pub struct Reduction {
    pub rule: RuleId,
    /// `$1`, `$2`, … as the action found them.
    pub values: Vec<Option<String>>,
    /// The action ran to its end, so the rule's head was pushed.
    pub is_finished: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Accept,
    /// `YYACCEPT`
    YyAccept,
    /// `YYABORT`
    YyAbort,
    /// No state on the stack shifts `error`.
    NoRecovery,
    /// The input ended while tokens were being discarded.
    EndOfInput,
    StackFull,
}

impl Ending {
    /// What `yyparse` returns.
    pub fn status(self) -> i32 {
        match self {
            Ending::Accept | Ending::YyAccept => 0,
            Ending::YyAbort | Ending::NoRecovery | Ending::EndOfInput => 1,
            Ending::StackFull => 2,
        }
    }
}

impl Trace {
    pub(super) fn up_to(room: usize) -> Self {
        Self { room, ..Self::default() }
    }

    /// Makes a root of each node that has no parent.
    pub(super) fn finished(mut self) -> Self {
        let mut is_root = vec![true; self.tree.nodes.len()];
        self.tree.nodes.iter().flat_map(|node| &node.children).for_each(|child| is_root[child.index()] = false);
        self.tree.roots = (0..is_root.len()).filter(|&node| is_root[node]).map(NodeId::new).collect();
        self
    }

    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.room > 0
    }

    /// The number of a new step, if there is room for one.
    #[inline]
    pub(super) fn begin_step(&mut self, machine: &mut Machine) -> Option<u32> {
        if !self.is_on() {
            return None;
        }
        self.steps += 1;
        machine.set_step(self.steps as u32);
        if self.steps > self.room || self.seen.len() + self.tape.len() > MAX_BYTES {
            (self.room, self.is_cut_short) = (0, true);
        }
        self.is_on().then_some(self.steps as u32)
    }

    /// Adds to what the running action has done. Calls of `input` or of `unput` in a row count as one.
    pub(super) fn effect(&mut self, effect: Effect) {
        const MAX_EFFECTS: usize = 8;
        let Some(last) = self.matches.last_mut().filter(|_| self.room > 0) else { return };
        match effect {
            Effect::Rejected => self.tape.truncate(last.tape),
            Effect::Less(kept) => {
                let returned = last.text_length.saturating_sub(kept);
                self.tape.truncate(self.tape.len().saturating_sub(returned).max(last.tape));
            }
            _ => {}
        }
        match (last.effects.last_mut(), effect) {
            (Some(Effect::Took(count)), Effect::Took(more)) | (Some(Effect::PutBack(count)), Effect::PutBack(more)) => {
                *count += more;
            }
            _ => last.effects.extend((last.effects.len() < MAX_EFFECTS).then_some(effect)),
        }
    }

    /// The part of the tape that a match consumed.
    pub fn consumed(&self, index: usize) -> Range<usize> {
        let start = |index: usize| self.matches.get(index).map_or(self.tape.len(), |found| found.tape);
        start(index)..start(index + 1)
    }

    /// Whether the match with this index is the next best after a `REJECT`.
    pub fn follows_rejection(&self, index: usize) -> bool {
        self.matches[..index].last().is_some_and(|before| before.effects.contains(&Effect::Rejected))
    }

    /// The entries of a stack, from `top` down.
    pub fn stack(&self, top: Option<NodeId>) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(top, |node| self.slots[node.index()].below)
    }
}

impl Match {
    /// The rule whose action ran.
    pub fn rule(&self) -> Option<usize> {
        match self.found {
            MatchKind::Rule(rule) => Some(rule),
            MatchKind::End(rule) => rule,
            MatchKind::Wrap => None,
        }
    }
}
