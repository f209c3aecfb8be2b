//! The student chooses each move, and is told when a choice is a dead end. The moves so far are the option `moves`.

use std::rc::Rc;

use super::Work;
use super::trace::Trace;
use crate::base::{Diagnostic, Limit, Offer, count};
use crate::grammar::model::RuleId;
use crate::labs::{list_items, traces};
use crate::parsing::earley::Budget;
use crate::parsing::shift_reduce::{self, Move, Prospect, Run};
use crate::report::{Body, Frame, Panel, StaticView, Style, Text, View, text};

const MOVES: Limit = Limit { max: 2_000, unit: "moves chosen by hand", help: "Start again with a shorter string." };
/// The most reductions that are offered at once.
const OFFERED: usize = 24;

/// `s,r6,s`
pub fn read_moves(text: &str) -> Result<Vec<Move>, Diagnostic> {
    let restart = || Offer::here("Start again").set("moves", "");
    let read = |word: &str| match word.strip_prefix('r').map(str::parse) {
        None if word == "s" => Ok(Move::Shift),
        Some(Ok(rule)) => Ok(Move::Reduce(RuleId(rule))),
        _ => Err(Diagnostic::error(format!("`{word}` is no move. Write `s` to shift, or `r2` to reduce by rule 2."))),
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

pub struct Game {
    run: Run,
    /// How many of the chosen moves could be made.
    made: usize,
    prospect: Prospect,
    /// The fewest moves after which the input could not be accepted: 0 if it never could.
    pub dead_after: Option<usize>,
}

impl Game {
    pub(super) fn new(work: &Work) -> Self {
        let (grammar, tokens) = (&work.cfg.grammar, &work.input.symbols);
        let run = shift_reduce::replay(grammar, tokens, &work.chosen);
        let (made, mut budget) = (run.steps.len() - 1, Budget::full());
        let mut after = |done: usize| shift_reduce::prospect(grammar, &work.parser, tokens, &run, done, &mut budget);
        let prospect = after(made);
        let first_dead = || Vec::from_iter(0..made).partition_point(|&done| after(done) != Prospect::DeadEnd);
        let dead_after = (prospect == Prospect::DeadEnd).then(first_dead);
        Self { run, made, prospect, dead_after }
    }
}

struct Board {
    work: Rc<Work>,
    game: Game,
}

pub(super) fn view(work: Rc<Work>) -> impl View {
    StaticView(Board { game: Game::new(&work), work }, Board::frame)
}

impl Board {
    fn trace(&self) -> Trace<'_> {
        Trace { grammar: &self.work.cfg.grammar, input: &self.work.input, run: &self.game.run }
    }

    fn frame(&self) -> Frame<'_> {
        let (trace, made) = (self.trace(), self.game.made);
        let action = move |index: usize| match trace.run.after(index).taken {
            Some(taken) if self.game.dead_after == Some(index + 1) => {
                text![trace.action(taken), Style::Bad.of(" (dead end)")]
            }
            Some(taken) => trace.action(taken),
            None => Style::Good.of("accept"),
        };
        let done = made + usize::from(self.game.prospect == Prospect::Accept);
        Frame::new(self.sentence())
            .lit(made.checked_sub(1).map(|last| trace.lit(last)).unwrap_or_default())
            .row([trace.strips(made), Panel::new("choices", "", Body::Prose(vec![self.choices(), self.ways_back()]))])
            .row(trace.panels(done, action))
    }

    fn sentence(&self) -> Text {
        let Game { made, prospect, dead_after, .. } = self.game;
        let said = match (prospect, dead_after) {
            (Prospect::Accept, _) => Style::Good.of(format!("Accepted, in {}.", count(made, "move"))),
            (_, Some(0)) => "The input is not in the language, so no moves can accept it. You may still try.".into(),
            (_, Some(dead)) => {
                let action = self.trace().action(self.work.chosen[dead - 1]);
                text![
                    Style::Bad.of("A dead end."),
                    " After move ",
                    dead,
                    ", ",
                    action,
                    ", no moves can accept the input."
                ]
            }
            (Prospect::Undecided, _) => {
                "Whether these moves can still succeed is undecided: the search reached its limit.".into()
            }
            _ if made == 0 => {
                "Choose the first move. The aim is the start symbol alone on the stack, with the input read.".into()
            }
            _ => "So far, so good: the input can still be accepted from here.".into(),
        };
        let is_cut = made < self.work.chosen.len();
        text![said, if is_cut { " The later moves do not fit this grammar and input, and are dropped." } else { "" }]
    }

    /// A button that keeps the first `kept` moves and adds `next`.
    fn button(&self, label: impl ToString, kept: usize, next: Option<Move>) -> Text {
        let moves = write_moves(self.work.chosen[..kept].iter().chain(&next));
        Text::button(Offer::here(label.to_string()).set("moves", moves).set("view", "play"))
    }

    fn choices(&self) -> Text {
        let (Trace { grammar, input, run }, made) = (self.trace(), self.game.made);
        if self.game.prospect == Prospect::Accept {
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

    fn ways_back(&self) -> Text {
        let Game { made, prospect, dead_after, .. } = self.game;
        let hint = match prospect {
            Prospect::Alive(next) => Some(self.button("Make a right move for me", made, Some(next))),
            _ => None,
        };
        let undo = made.checked_sub(1).map(|kept| self.button("Undo", kept, None));
        let back = dead_after.filter(|dead| (1..made).contains(dead));
        let back = back.map(|dead| self.button(format!("Go back before move {dead}"), dead - 1, None));
        let restart = (made > 1).then(|| self.button("Start again", 0, None));
        Text::join([hint, undo, back, restart].into_iter().flatten(), " ")
    }
}
