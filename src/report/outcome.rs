//! Everything that one run of a lab found. Facts, views and downloads are made only when asked for.

use std::cell::LazyCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Row, Text, View};
use crate::base::Offer;

type Later<T> = Box<dyn FnOnce() -> T>;

/// The sign in front of a verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    Success,
    Failure,
    #[default]
    Neutral,
}

pub struct Outcome {
    pub status: Status,
    /// The answer, in one or two plain sentences.
    pub verdict: Text,
    /// A JSON object. `results` is added from `tests`.
    pub facts: LazyCell<Value, Later<Value>>,
    pub reading: Option<Reading>,
    /// One for each of the request's `tests`.
    pub tests: Vec<TestResult>,
    pub tabs: Vec<Tab>,
    /// The tab that opens first; the first one, if none.
    pub first_tab: Option<&'static str>,
    /// The tabs whose steps choose a place in the source. They share the choice, which a click in the editor makes too.
    pub selecting_tabs: &'static [&'static str],
    /// Where the work can move on to. Made only for the page.
    pub next_labs: LazyCell<Vec<Offer>, Later<Vec<Offer>>>,
    pub downloads: Vec<Download>,
    /// For labs whose command line prints the program's own output.
    pub program: Option<ProgramOutput>,
}

/// How the source was understood, shown under the editor.
pub struct Reading {
    /// "6 rules, compact notation", with the terminals and nonterminals.
    pub summary: Text,
    pub rows: usize,
    /// One rule or transition, as it was read.
    pub row: Box<dyn Fn(usize) -> Row>,
}

pub struct TestResult {
    /// None where a search reached its budget undecided.
    pub accepted: Option<bool>,
    /// Where it failed, in a few words.
    pub remark: Text,
}

pub struct Tab {
    /// The link's `view` parameter. Once released it never changes.
    pub key: &'static str,
    pub title: &'static str,
    pub view: LazyCell<Box<dyn View>, Later<Box<dyn View>>>,
}

/// A file that only this lab writes, such as a `.jff` or a DOS program.
pub struct Download {
    /// The command line's `--format`.
    pub format: &'static str,
    pub label: &'static str,
    pub file_name: String,
    pub bytes: LazyCell<Vec<u8>, Later<Vec<u8>>>,
}

#[derive(Clone, Debug, Default)]
pub struct ProgramOutput {
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

impl Outcome {
    pub fn new(status: Status, verdict: impl Into<Text>) -> Self {
        Self {
            status,
            verdict: verdict.into(),
            facts: LazyCell::new(Box::new(|| Value::Null)),
            reading: None,
            tests: Vec::new(),
            tabs: Vec::new(),
            first_tab: None,
            selecting_tabs: &[],
            next_labs: LazyCell::new(Box::new(Vec::new)),
            downloads: Vec::new(),
            program: None,
        }
    }

    /// Sets the facts, to be made from the lab's `work` on demand.
    pub fn facts<W: 'static>(mut self, work: &Rc<W>, make: fn(&W) -> Value) -> Self {
        let work = Rc::clone(work);
        self.facts = LazyCell::new(Box::new(move || make(&work)));
        self
    }

    /// Adds a tab, whose view is made from the lab's `work` when it is first opened.
    pub fn tab<W: 'static, V: View + 'static>(
        mut self,
        key: &'static str,
        title: &'static str,
        work: &Rc<W>,
        make: impl FnOnce(Rc<W>) -> V + 'static,
    ) -> Self {
        let work = Rc::clone(work);
        self.tabs.push(Tab {
            key,
            title,
            view: LazyCell::new(Box::new(move || Box::new(make(work)) as Box<dyn View>)),
        });
        self
    }

    pub fn next_labs<W: 'static>(mut self, work: &Rc<W>, make: fn(&W) -> Vec<Offer>) -> Self {
        let work = Rc::clone(work);
        self.next_labs = LazyCell::new(Box::new(move || make(&work)));
        self
    }

    pub fn download<W: 'static>(
        mut self,
        format: &'static str,
        label: &'static str,
        file_name: impl Into<String>,
        work: &Rc<W>,
        make: fn(&W) -> Vec<u8>,
    ) -> Self {
        let work = Rc::clone(work);
        let bytes = LazyCell::new(Box::new(move || make(&work)) as Later<Vec<u8>>);
        self.downloads.push(Download { format, label, file_name: file_name.into(), bytes });
        self
    }

    /// The tab named `key`, or else the one that opens first.
    pub fn open(&self, key: Option<&str>) -> Option<&Tab> {
        let named = |key: &str| self.tabs.iter().find(|tab| tab.key == key);
        key.and_then(named).or_else(|| self.first_tab.and_then(named)).or(self.tabs.first())
    }
}
