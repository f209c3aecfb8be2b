//! The student chooses each move, and is told when a choice is a dead end. The moves so far are the option `moves`.

use std::rc::Rc;

use super::ShiftReduceAnalysis;
use super::trace::RunDisplay;
use crate::base::{Diagnostic, Limit, Offer, count};
use crate::grammar::model::RuleId;
use crate::labs::{list_items, traces};
use crate::parsing::earley;
use crate::parsing::shift_reduce::{self, Move, Run, Viability};
use crate::report::{Body, Frame, Panel, StaticView, Style, Text, View, text};

const MOVES: Limit = Limit { max: 2_000, unit: "moves chosen by hand", help: "Start again with a shorter string." };
/// The maximum number of reductions that are offered at once.
const OFFERED: usize = 24;

/// `s,r6,s`
pub fn read_moves(text: &str) -> Result<Vec<Move>, Diagnostic> {
    let restart = || Offer::here("Start again").set("moves", "");
    let read = |word: &str| match word.strip_prefix('r').map(str::parse) {
        None if word == "s" => Ok(Move::Shift),
        Some(Ok(rule)) => Ok(Move::Reduce(RuleId(rule))),
        _ => {
            Err(Diagnostic::error(format!("`{word}` is not a move. Write `s` to shift, or `r2` to reduce by rule 2.")))
        }
    };
    let moves = MOVES.check(list_items(text).count()).and_then(|()| list_items(text).map(read).collect());
    moves.map_err(|error| error.offer(restart()))
}

fn write_moves<'a>(moves: impl IntoIterator<Item = &'a Move>) -> String {
    let word = |taken: &Move| match taken {
        Move::Shift => "s".to_owned(),
        Move::Reduce(rule) => format!("r{rule}"),
    };
    moves.into_iter().map(word).collect::<Vec<_>>().join(",")
}

pub struct ManualRun {
    run: Run,
    /// How many of the chosen moves could be made.
    made: usize,
    viability: Viability,
    /// The fewest moves after which the input could not be accepted: 0 if it never could.
    pub dead_after: Option<usize>,
}

impl ManualRun {
    pub(super) fn new(analysis: &ShiftReduceAnalysis) -> Self {
        let (grammar, tokens) = (&analysis.cfg.grammar, &analysis.input.symbols);
        let run = shift_reduce::replay(grammar, tokens, &analysis.chosen);
        let (made, budget) = (run.steps.len() - 1, earley::budget());
        let after = |done: usize| shift_reduce::viability(grammar, &analysis.parser, tokens, &run, done, &budget);
        let viability = after(made);
        let first_dead = || Vec::from_iter(0..made).partition_point(|&done| after(done) != Viability::DeadEnd);
        let dead_after = (viability == Viability::DeadEnd).then(first_dead);
        Self { run, made, viability, dead_after }
    }
}

struct PlayView {
    analysis: Rc<ShiftReduceAnalysis>,
    manual: ManualRun,
}

pub(super) fn view(analysis: Rc<ShiftReduceAnalysis>) -> impl View {
    StaticView(PlayView { manual: ManualRun::new(&analysis), analysis }, PlayView::frame)
}

impl PlayView {
    fn trace(&self) -> RunDisplay<'_> {
        RunDisplay { grammar: &self.analysis.cfg.grammar, input: &self.analysis.input, run: &self.manual.run }
    }

    fn frame(&self) -> Frame<'_> {
        let (trace, made) = (self.trace(), self.manual.made);
        let action = move |index: usize| match trace.run.after(index).taken {
            Some(taken) if self.manual.dead_after == Some(index + 1) => {
                text![trace.action(taken), Style::Bad.of(" (dead end)")]
            }
            Some(taken) => trace.action(taken),
            None => Style::Good.of("accept"),
        };
        let done = made + usize::from(self.manual.viability == Viability::Accept);
        let mut frame = Frame::new(self.sentence());
        if let Some(last) = made.checked_sub(1) {
            frame = trace.animated(frame, last);
        }
        frame
            .row([
                trace.strips(made),
                Panel::new("choices", "", Body::Prose(vec![self.choices(), self.undo_buttons()])),
            ])
            .row(trace.panels(done, action))
    }

    fn sentence(&self) -> Text {
        let ManualRun { made, viability, dead_after, .. } = self.manual;
        let message = match (viability, dead_after) {
            (Viability::Accept, _) => Style::Good.of(format!("Accepted, in {}.", count(made, "move"))),
            (_, Some(0)) => "The input is not in the language, so no moves can accept it. You may still try.".into(),
            (_, Some(dead)) => {
                let action = self.trace().action(self.analysis.chosen[dead - 1]);
                let reason = text![" After move ", dead, ", ", action, ", no moves can accept the input."];
                text![Style::Bad.of("A dead end."), reason]
            }
            (Viability::Undecided, _) => {
                "Whether these moves can still succeed is undecided: the search reached its limit.".into()
            }
            _ if made == 0 => {
                "Choose the first move. The aim is the start symbol alone on the stack, with the input read.".into()
            }
            _ => "The input can still be accepted from here.".into(),
        };
        let is_cut = made < self.analysis.chosen.len();
        text![message, if is_cut { " The later moves do not fit this grammar and input, and are dropped." } else { "" }]
    }

    /// A button that keeps the first `kept` moves and adds `next`.
    fn button(&self, label: impl ToString, kept: usize, next: Option<Move>) -> Text {
        let moves = write_moves(self.analysis.chosen[..kept].iter().chain(&next));
        Text::button(Offer::here(label.to_string()).set("moves", moves).set("view", "play"))
    }

    fn choices(&self) -> Text {
        let (RunDisplay { grammar, input, run }, made) = (self.trace(), self.manual.made);
        if self.manual.viability == Viability::Accept {
            return "Nothing is left to do.".into();
        }
        let now = run.after(made);
        let shift = input.symbols.get(now.position).copied().flatten();
        let shift = shift.map(|_| {
            self.button(text!["Shift ", traces::token(grammar, input, now.position)], made, Some(Move::Shift))
        });
        let reduce =
            |rule| self.button(text!["Reduce ", crate::labs::cfg::rule(grammar, rule)], made, Some(Move::Reduce(rule)));
        let mut rules = shift_reduce::reductions(grammar, run, now.stack);
        rules.sort_by_key(|&rule| grammar.rule(rule).body.is_empty());
        let all = Text::join(shift.into_iter().chain(rules.into_iter().take(OFFERED).map(reduce)), " ");
        if all.is_empty() { "No move is possible.".into() } else { all }
    }

    fn undo_buttons(&self) -> Text {
        let ManualRun { made, viability, dead_after, .. } = self.manual;
        let hint = match viability {
            Viability::Viable(next) => Some(self.button("Make a right move for me", made, Some(next))),
            _ => None,
        };
        let undo = made.checked_sub(1).map(|kept| self.button("Undo", kept, None));
        let back = dead_after.filter(|dead| (1..made).contains(dead));
        let back = back.map(|dead| self.button(format!("Go back before move {dead}"), dead - 1, None));
        let restart = (made > 1).then(|| self.button("Start again", 0, None));
        Text::join([hint, undo, back, restart].into_iter().flatten(), " ")
    }
}
