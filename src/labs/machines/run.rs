//! A string on one machine, or on two side by side: the active states lit, and the δ chain written out.

use super::motions::along;
use super::trace::{Automaton, Trace};
use super::{MACHINE, words};
use crate::base::{Diagnostic, Offer};
use crate::labs::Values;
use crate::regular::Words;
use crate::report::{Body, Cell, Frame, Kind, Panel, Row, Strip, Style, Table, Text, View, text};

/// The symbols on the tape before the head, and in all.
const TAPE: (usize, usize) = (12, 30);
const DIAGRAMS: [&str; 2] = ["diagram", "other-diagram"];

pub struct RunView {
    traces: Vec<Trace>,
    symbols: Option<Vec<u32>>,
    /// Buttons for the other machines.
    choices: Text,
}

impl RunView {
    pub fn new(automata: Vec<(&'static str, Automaton)>, symbols: Option<&[u32]>) -> Result<Self, Diagnostic> {
        let trace = |(title, automaton)| Trace::new(title, automaton, symbols.unwrap_or_default());
        let traces = automata.into_iter().map(trace).collect::<Result<_, _>>()?;
        Ok(Self { traces, symbols: symbols.map(<[_]>::to_vec), choices: Text::default() })
    }

    /// A run on the machine `chosen`, with a button for each of the others in `machines`. `first` titles the value `nfa`.
    pub fn choosing(
        chosen: (&str, Automaton),
        machines: &[&str],
        first: &'static str,
        symbols: Option<&[u32]>,
    ) -> Result<Self, Diagnostic> {
        let all = if let Values::Choice(all) = MACHINE.values { all } else { &[] };
        let title = |&(value, title): &(&str, &'static str)| if value == MACHINE.default { first } else { title };
        let button = |choice: &(&str, &'static str)| match choice.0 == chosen.0 {
            true => Style::Strong.of(title(choice)),
            false => Text::button(Offer::here(title(choice)).set(MACHINE.name, choice.0)),
        };
        let choices = Text::join(all.iter().filter(|(value, _)| machines.contains(value)).map(button), "  ");
        let chosen_title = all.iter().find(|(value, _)| *value == chosen.0).map_or(first, title);
        Ok(Self { choices, ..Self::new(vec![(chosen_title, chosen.1)], symbols)? })
    }

    fn symbols(&self) -> &[u32] {
        self.symbols.as_deref().unwrap_or_default()
    }

    /// The symbols that some machine reads or tries to.
    fn length(&self) -> usize {
        self.traces.iter().map(|trace| trace.sets.len()).max().unwrap_or(0).min(self.symbols().len())
    }

    fn words(&self) -> &Words {
        self.traces[0].automaton.words()
    }

    fn tape(&self, read: usize) -> Vec<Strip> {
        let (symbols, first) = (self.symbols(), read.saturating_sub(TAPE.0));
        let last = symbols.len().min(first + TAPE.1);
        let cell = |index: usize| {
            let symbol = words::symbol(self.words(), symbols[index]);
            Cell::from(if index < read { symbol.styled(Style::Dim) } else { symbol }).id(Kind::Token.id(index))
        };
        let more = |is_more: bool| is_more.then(|| Cell::from("…"));
        let end = (last == symbols.len()).then(|| Cell::from(Style::Dim.of("end")));
        let cells =
            more(first > 0).into_iter().chain((first..last).map(cell)).chain(more(last < symbols.len())).chain(end);
        let pointer = Some(read - first + usize::from(first > 0));
        vec![Strip { label: "Input".into(), cells: cells.collect(), pointer, pointer_name: "current symbol" }]
    }

    fn delta_chain(&self, rows: usize) -> Table<'_> {
        let row = |read: usize| {
            let cells = self.traces.iter().flat_map(|trace| {
                let (set, rest) = (trace.active(read), &self.symbols()[read..]);
                let configuration =
                    text![if read == 0 { "" } else { "= " }, "δ*(", set, ", ", words::string(self.words(), rest), ")"];
                [configuration, trace.reason(read, self.symbols())]
            });
            Row::new(cells).id(Kind::Step.id(read)).step(read + 1)
        };
        let titles =
            self.traces.iter().flat_map(|trace| [if self.traces.len() > 1 { trace.title } else { "Chain" }, "Because"]);
        Table::new(titles, rows, row).focus(rows.saturating_sub(1), 0)
    }

    fn sentence(&self, step: usize, read: usize) -> Text {
        let each = |explain: &dyn Fn(&Trace) -> Text| {
            let titled = |trace: &Trace| {
                if self.traces.len() > 1 { text![trace.title, ": ", explain(trace)] } else { explain(trace) }
            };
            Text::join(self.traces.iter().map(titled), " ")
        };
        match step {
            _ if self.symbols.is_none() => "Type an input string to run it here; type ε for the empty string.".into(),
            0 => text!["Run ", words::string(self.words(), self.symbols()), ", one symbol at a time."],
            _ if step >= self.steps() => each(&|trace| trace.verdict(self.symbols())),
            1 => each(&|trace| text!["Begin in ", trace.active(0), "."]),
            _ => {
                let symbol = words::symbol(self.words(), self.symbols()[read - 1]);
                text!["Read ", symbol, ". ", each(&|trace| text![trace.reason(read, self.symbols()), "."])]
            }
        }
    }
}

impl View for RunView {
    fn steps(&self) -> usize {
        if self.symbols.is_some() { self.length() + 2 } else { 0 }
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        let (read, is_done) = (step.saturating_sub(1).min(self.length()), step >= self.steps());
        let mut frame = Frame::new(self.sentence(step, read));
        let choices = (!self.choices.is_empty()).then(|| Panel::new("machines", "", text!["Run on: ", &self.choices]));
        frame = frame.row([Panel::new("input", "", Body::Strips(self.tape(read)))].into_iter().chain(choices));
        let diagrams = self.traces.iter().zip(DIAGRAMS);
        let shown = (step > 0).then_some(read);
        frame = frame.row(diagrams.map(|(trace, key)| Panel::new(key, trace.title, trace.graph(shown, is_done))));
        let chain =
            Panel::new("chain", "δ chain", self.delta_chain(if step == 0 { 0 } else { read + 1 })).weight(3).log();
        let table = (self.traces.len() == 1).then(|| Panel::new("table", "Transitions", self.traces[0].table(read)));
        frame = frame.row([chain].into_iter().chain(table));
        if step > 0 && !is_done {
            frame = frame.causes(read.checked_sub(1).map(|index| Kind::Token.id(index)));
            frame = frame.highlight([Kind::Step.id(read)]);
            // Two machines side by side are DFAs, and their markers run together.
            let mut edges = Vec::new();
            for (trace, panel) in self.traces.iter().zip(DIAGRAMS) {
                frame = trace.mark(frame, read, self.symbols());
                edges.extend(along(trace.edges_taken(read, self.symbols()), panel));
            }
            frame = self.traces[0].follow_epsilons(frame.animate(edges), read, self.symbols(), DIAGRAMS[0]);
        }
        frame
    }
}
