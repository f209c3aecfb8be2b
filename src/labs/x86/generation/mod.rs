//! Code generation, one three-address instruction at a step, as the textbook tabulates it.

mod motion;

use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::motion::{contents_id, places_id};
use super::BuiltProgram;
use super::listing::{brief_text, line_id};
use super::reasons;
use crate::backend::tac::{self, FunctionId, NextUse, Program};
use crate::backend::x86::{Descriptors, Event, Origin, REGISTERS, Register, Scheme, Statement};
use crate::base::Offer;
use crate::labs::programs::{instruction_id, one_line};
use crate::report::{Body, Cell, Frame, Kind, Panel, Row, Strip, Style, Table, Text, View, text};

pub struct GenerationView {
    built: Rc<BuiltProgram>,
    events: Vec<Event>,
    steps: Vec<Step>,
    /// The events that were last replayed, and what came of them. Rows are asked for in order.
    replay: RefCell<(Range<usize>, Descriptors)>,
}

struct Step {
    function: FunctionId,
    at: usize,
    /// The event with which its block starts.
    block_start: usize,
    events: Range<usize>,
    /// The lines of the listing that it became.
    lines: Vec<usize>,
    /// It has a row for each line, and at least one.
    rows: Range<usize>,
}

impl GenerationView {
    pub fn new(built: Rc<BuiltProgram>) -> Self {
        let compiled = &built.compiled;
        let mut lines_of: FxHashMap<tac::Origin, Vec<usize>> = FxHashMap::default();
        for (index, line) in compiled.assembly.listing.lines.iter().enumerate() {
            if let (Origin::Code(origin), false) = (line.origin, line.statement == Statement::Empty) {
                lines_of.entry(origin).or_default().push(index);
            }
        }
        let events = compiled.events();
        let (mut steps, mut block_start) = (Vec::<Step>::new(), 0);
        for (index, event) in events.iter().enumerate() {
            match *event {
                Event::Block => block_start = index,
                Event::Instruction(function, at) => {
                    let lines = lines_of.remove(&compiled.program[function].code[at].origin).unwrap_or_default();
                    let first_row = steps.last().map_or(0, |step| step.rows.end);
                    let rows = first_row..first_row + lines.len().max(1);
                    steps.push(Step { function, at, block_start, events: index..index + 1, lines, rows });
                }
                _ => steps.last_mut().into_iter().for_each(|step| step.events.end = index + 1),
            }
        }
        GenerationView { built, events, steps, replay: RefCell::default() }
    }

    fn program(&self) -> &Program {
        &self.built.compiled.program
    }

    fn has_descriptors(&self) -> bool {
        self.built.compiled.scheme == Scheme::Descriptors
    }

    fn instruction(&self, step: &Step) -> &tac::Instruction {
        &self.program()[step.function].code[step.at]
    }

    /// The descriptors after a step, replayed from the start of its block or from the last step that was asked for.
    fn descriptors(&self, step: &Step) -> Ref<'_, Descriptors> {
        let (mut replayed, mut descriptors) = self.replay.take();
        if replayed.start != step.block_start || replayed.end > step.events.end {
            (replayed, descriptors) = (step.block_start..step.block_start, Descriptors::default());
        }
        for event in &self.events[replayed.end..step.events.end] {
            if let Event::Change(change) = event {
                descriptors.apply(*change);
            }
        }
        self.replay.replace((step.block_start..step.events.end, descriptors));
        Ref::map(self.replay.borrow(), |(_, descriptors)| descriptors)
    }

    fn table(&self, done: usize) -> Table<'_> {
        let rows = self.steps[..done].last().map_or(0, |step| step.rows.end);
        let titles = ["Statement", "Code", "Registers after it"];
        let columns = titles.into_iter().take(if self.has_descriptors() { 3 } else { 2 });
        Table::new(columns, rows, |row| self.row(row)).listing().focus(rows.saturating_sub(1), 0)
    }

    fn row(&self, row: usize) -> Row {
        let index = self.steps.partition_point(|step| step.rows.end <= row);
        let (step, compiled) = (&self.steps[index], &self.built.compiled);
        let line = step.lines.get(row - step.rows.start).copied();
        let tac::Instruction { op, origin, .. } = self.instruction(step);
        let statement = (row == step.rows.start).then(|| one_line(self.program(), op).id(instruction_id(*origin)));
        let code = line.map_or_else(|| Style::Dim.of("  (none)"), |line| brief_text(compiled, line).id(line_id(line)));
        let registers = (row + 1 == step.rows.end && self.has_descriptors()).then(|| {
            let descriptors = self.descriptors(step);
            let in_use = REGISTERS.iter().filter(|&&register| !descriptors.held(register).is_empty());
            Text::join(in_use.map(|&register| self.register_contents(&descriptors, register)), "  ")
        });
        let cells = [statement.unwrap_or_default(), code, registers.unwrap_or_default()];
        Row::new(cells).id(Kind::Step.id(index + 1)).step(index + 1)
    }

    /// `AX: t1, x`.
    fn register_contents(&self, descriptors: &Descriptors, register: Register) -> Text {
        let names = descriptors.held(register).iter().map(|&name| reasons::name(self.program(), name));
        text![reasons::register(register), ": ", Text::join(names, ", ")]
    }

    fn register_strip(&self, descriptors: &Descriptors) -> Body<'static> {
        let cell = |&register: &Register| match descriptors.held(register) {
            [] => Cell::from(text![reasons::register(register), ": empty"]).style(Style::Dim),
            _ => Cell::from(self.register_contents(descriptors, register)),
        };
        let cells = REGISTERS.iter().map(|register| cell(register).id(contents_id(*register))).collect();
        Body::Strips(vec![Strip { cells, ..Strip::default() }])
    }

    fn addresses(&self, descriptors: Descriptors, step: Option<&Step>) -> Table<'_> {
        let (program, function) = (self.program(), step.map_or(FunctionId::default(), |step| step.function));
        let names: Vec<_> = descriptors.names().collect();
        let touched = step.and_then(|step| self.instruction(step).op.variables().next());
        let focus = names.iter().position(|&name| Some(name) == touched).unwrap_or(names.len().saturating_sub(1));
        let table = Table::new(["Name", "Value is in", "Next use"], names.len(), move |row| {
            let (name, status) = (names[row], descriptors.status(names[row]));
            let registers = descriptors.registers(name).map(reasons::register);
            let places = Text::join(registers.chain(status.in_memory.then(|| "memory".into())), ", ");
            let next = match status.next {
                NextUse::Dead => "dead".into(),
                NextUse::Later => "later".into(),
                NextUse::At(at) => one_line(program, &program[function].code[at].op),
            };
            let places = if places.is_empty() { "—".into() } else { places };
            let style = if status.next == NextUse::Dead { Style::Dim } else { Style::Plain };
            Row::new([reasons::name(program, name).into(), Cell::from(places).id(places_id(name)), next.into()])
                .style(style)
        });
        table.focus(focus, 0)
    }

    fn sentence(&self, step: Option<&Step>) -> Text {
        let Some(step) = step else {
            return if self.has_descriptors() {
                "The register descriptor says what each register holds, and the address descriptor where each name's \
                 value is. At first every register is empty."
                    .into()
            } else {
                let offer = Offer::here("Keep values in registers").set("scheme", "descriptors");
                text!["Each instruction is translated alone: load, operate, store. ", Text::button(offer)]
            };
        };
        let reasons = self.events[step.events.clone()].iter().filter_map(|event| match event {
            Event::Reason(reason) => Some(*reason),
            _ => None,
        });
        let (op, reasons) = (&self.instruction(step).op, reasons.collect::<Vec<_>>());
        if self.has_descriptors() {
            reasons::with_descriptors(self.program(), op, &reasons, step.events.start == step.block_start + 1)
        } else {
            reasons::without_descriptors(self.program(), op, &reasons)
        }
    }
}

impl View for GenerationView {
    fn steps(&self) -> usize {
        self.steps.len()
    }

    fn frame(&self, done: usize) -> Frame<'_> {
        let done = done.min(self.steps.len());
        let step = self.steps[..done].last();
        let mut frame = Frame::new(self.sentence(step));
        if let Some(step) = step {
            frame = self.animated(frame, done - 1).span(self.instruction(step).span);
        }
        let table = Panel::new("table", "Generated code", self.table(done)).weight(4);
        if !self.has_descriptors() {
            return frame.row([table]);
        }
        let descriptors = step.map(|step| self.descriptors(step).clone()).unwrap_or_default();
        frame
            .row([Panel::new("registers", "Register descriptor", self.register_strip(&descriptors))])
            .row([table, Panel::new("addresses", "Address descriptor", self.addresses(descriptors, step))])
    }
}
