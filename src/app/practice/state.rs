//! The state of the exercise on screen, and the messages to the worker that marks it.

use dragonlab::internal::Work;
use dragonlab::practice::catalogue::{self, ANSWER, CHECKS, HINTS};
use dragonlab::practice::protocol::{Action, ExerciseView, Hints, PracticeQuery, Reply, TestRun};
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::state::App;
use crate::{address, engine};

#[derive(Clone, Copy)]
pub struct Exercise {
    pub app: App,
    pub paper: RwSignal<Option<ExerciseView>>,
    /// Notified when a paper arrives, even one that is the same as the last.
    pub arrived: Trigger,
    /// From the last check, for the fields that have not changed since.
    pub remarks: RwSignal<Vec<(String, String)>>,
    /// An answer has changed since the last check.
    pub changed: RwSignal<bool>,
    /// The key of the selected field.
    pub selected: RwSignal<Option<String>>,
    /// With how many of them are shown.
    pub hints: RwSignal<Option<(Hints, usize)>>,
    pub trial: RwSignal<TestRun>,
    /// A field that the keyboard should go to.
    pub wanted: RwSignal<Option<String>>,
    pub failure: RwSignal<Option<String>>,
    pub busy: RwSignal<bool>,
    /// The exercise, without answers, that the paper is for.
    problem: StoredValue<Option<Work>>,
    /// The number of the newest question.
    asked: StoredValue<u32>,
}

impl Exercise {
    pub fn open(app: App) -> Self {
        let exercise = Self {
            app,
            paper: RwSignal::default(),
            arrived: Trigger::new(),
            remarks: RwSignal::default(),
            changed: RwSignal::default(),
            selected: RwSignal::default(),
            hints: RwSignal::default(),
            trial: RwSignal::default(),
            wanted: RwSignal::default(),
            failure: RwSignal::default(),
            busy: RwSignal::default(),
            problem: StoredValue::default(),
            asked: StoredValue::default(),
        };
        Effect::new(move || {
            let problem = Some(catalogue::unanswered(&app.work.read())).filter(|work| work.is_on("practice"));
            if problem.is_some() && *exercise.problem.read_value() != problem {
                exercise.problem.set_value(problem);
                exercise.selected.set(None);
                exercise.hints.set(None);
                exercise.trial.set(TestRun::default());
                exercise.ask(Action::Show);
            }
        });
        exercise
    }

    pub fn ask(self, action: Action) {
        let question = PracticeQuery { link: self.app.work.read_untracked().fragment(), action };
        self.asked.update_value(|asked| *asked += 1);
        let number = self.asked.get_value();
        self.busy.set(true);
        spawn_local(async move {
            let reply = engine::ask("practice", &question).await.and_then(|reply| reply);
            // The screen may be gone, or a newer question under way.
            if self.asked.try_get_value() == Some(number) {
                self.busy.set(false);
                self.failure.set(reply.as_ref().err().cloned());
                match reply {
                    Ok(reply) => self.take(reply, &question),
                    Err(_) if question.action == Action::Show => self.paper.set(None),
                    Err(_) => {}
                }
            }
        });
    }

    fn take(self, reply: Reply, question: &PracticeQuery) {
        match reply {
            Reply::ExerciseView(paper) => {
                self.changed.set(self.app.work.read_untracked().fragment() != question.link);
                self.settle(&paper.settled);
                self.remarks.set(paper.result.as_ref().map(|marks| marks.remarks.clone()).unwrap_or_default());
                if paper.result.is_some() {
                    self.count(CHECKS);
                }
                self.paper.set(Some(paper));
                self.arrived.notify();
            }
            Reply::Hints(None) => self.ask(Action::Check),
            Reply::Hints(Some(hints)) => {
                let before =
                    self.hints.get_untracked().filter(|(old, _)| old.key == hints.key).map_or(0, |(_, shown)| shown);
                if before < hints.steps.len() {
                    self.count(HINTS);
                }
                self.selected.set(Some(hints.key.clone()));
                self.hints.set(Some((hints, before + 1)));
            }
            Reply::TestRun(trial) => {
                self.selected.set(trial.first_wrong_cell.clone());
                self.trial.set(trial);
            }
        }
    }

    /// Writes what the worker chose into the link, so that it holds the very problem and not only its seed.
    fn settle(self, chosen: &[(String, String)]) {
        if !chosen.is_empty() {
            self.app.work.update(|work| chosen.iter().for_each(|(name, value)| work.set(name, value)));
            self.problem.set_value(Some(catalogue::unanswered(&self.app.work.read_untracked())));
            address::moved(self.app);
        }
    }

    fn count(self, name: &str) {
        let before: u32 = self.app.work.read_untracked().get(name).parse().unwrap_or(0);
        self.app.set(name, &before.saturating_add(1).to_string());
    }

    pub fn answer(self, key: &str, text: &str) {
        self.app.set(&format!("{ANSWER}{key}"), text);
    }

    pub fn fill_in(self, key: &str, solution: &str) {
        self.answer(key, solution);
        self.hints.set(None);
        self.wanted.set(Some(key.to_owned()));
    }
}
