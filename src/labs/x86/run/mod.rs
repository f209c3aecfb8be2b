//! The emulator's run, one machine instruction at a step.

mod effect;
mod motion;
mod panels;

use std::fmt::Display;
use std::rc::Rc;

use self::panels::Snapshot;
use super::BuiltProgram;
use super::listing::{line_id, offset_text, quoted, short_text, text_id};
use crate::backend::x86::{Console, Debugger, End, Machine, Origin, Statement, Timeline};
use crate::base::Offer;
use crate::labs::programs::instruction_id;
use crate::report::{Frame, Panel, Row, Style, Table, Text, View, text};

pub struct EmulatorView {
    built: Rc<BuiltProgram>,
    timeline: Timeline,
    /// The first line of the code segment.
    code_start: usize,
}

/// With a true minus sign.
pub fn number(value: impl Display) -> String {
    value.to_string().replace('-', "−")
}

impl EmulatorView {
    pub fn new(built: Rc<BuiltProgram>) -> Self {
        let compiled = &built.compiled;
        let timeline =
            Timeline::new(compiled.load(Console::new(&built.stdin.bytes, built.stdin.open)), built.executed());
        let lines = &compiled.assembly.listing.lines;
        let code_start = lines.iter().position(|line| line.statement == Statement::CodeSection).map_or(0, |at| at + 1);
        EmulatorView { built, timeline, code_start }
    }

    /// The line that has just run is lit, and an arrow marks the next.
    fn program(&self, last_run: usize, next: Option<usize>) -> Table<'_> {
        let compiled = &self.built.compiled;
        let rows = compiled.assembly.listing.lines.len() - self.code_start;
        let table = Table::new(["", ""], rows, move |row| {
            let line = self.code_start + row;
            let arrow = Style::Strong.of(if Some(line) == next { "▸" } else { " " });
            let words = short_text(compiled, line).id(text_id(line));
            Row::new([text![arrow, offset_text(compiled, line)], words]).id(line_id(line))
        });
        table.listing().focus(last_run.saturating_sub(self.code_start), 0)
    }

    fn sentence(&self, step: usize, Snapshot { compiled, before, now, .. }: &Snapshot) -> Text {
        if let Err(not_runnable) = &self.built.run {
            return not_runnable.with_button();
        }
        if step == 0 {
            return "DOS has loaded the file, and has set CS:IP and SS:SP from its header.".into();
        }
        if before.executed == now.executed {
            return self.built.ending();
        }
        let line = compiled.assembly.line_at(before.ip);
        let mut sentence = text![quoted(compiled, line), " ", effect::describe(compiled, line, before, now)];
        if step == self.steps() {
            sentence.push(text![" ", self.built.ending()]);
        }
        sentence.push(self.skip(before, now).map_or(Text::default(), |offer| text![" ", Text::button(offer)]));
        sentence
    }

    /// A way past the call that has just begun, or out of a run-time routine.
    fn skip(&self, before: &Machine, now: &Machine) -> Option<Offer> {
        let assembly = &self.built.compiled.assembly;
        let in_routine = assembly.listing.lines[assembly.line_at(now.ip)].origin == Origin::Runtime;
        let label = match now.calls.len() > before.calls.len() {
            true => "Step over the call",
            false if in_routine => "Step out",
            false => return None,
        };
        Some(Offer::here(label).set("step", self.timeline.after_return(now.clone())?))
    }
}

impl View for EmulatorView {
    /// One for each instruction that ran, and one more for an instruction that could not.
    fn steps(&self) -> usize {
        match self.built.run.as_ref().map(|run| &run.end) {
            Ok(End::Waiting | End::Fault(_)) => self.built.executed() + 1,
            _ => self.built.executed(),
        }
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (compiled, step) = (&self.built.compiled, step.min(self.steps()));
        let before = self.timeline.at(step.saturating_sub(1));
        let now = before.clone().advanced_to(step.min(self.built.executed()));
        let is_last = step == self.steps();
        let has_finished = is_last && self.built.has_finished();
        let line = compiled.assembly.line_at(before.ip);
        let next = (!has_finished).then(|| compiled.assembly.line_at(now.ip));
        let snapshot = Rc::new(Snapshot { compiled, debugger: Debugger::new(compiled), before, now, has_finished });

        let mut frame = Frame::new(self.sentence(step, &snapshot));
        if step > 0 {
            frame = snapshot.animate(frame, line);
        }
        frame.spans.extend(compiled.running(&snapshot.before).map(|origin| compiled.span(origin)));
        frame = frame.row([Panel::new("registers", "Registers and flags", snapshot.registers())]);
        let program = Panel::new("program", "Program", self.program(line, next)).weight(4);
        let stack = Panel::new("stack", "Stack", Rc::clone(&snapshot).stack()).weight(3);
        let variables = Panel::new("variables", "Variables in memory", Rc::clone(&snapshot).variables()).weight(3);
        if !compiled.program.uses_console() {
            return frame.row([program, variables, stack]);
        }
        let console = self.built.console(&snapshot.now.console, is_last, instruction_id);
        frame.row([program, variables]).row([Panel::new("console", "Console", console).weight(4), stack])
    }
}
