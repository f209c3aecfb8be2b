//! A string on one machine, or on two side by side: the active states lit, and the δ chain written out.

use std::rc::Rc;

use super::{MACHINE, NamedDfa, NamedNfa, with_nodes, words};
use crate::base::{Diagnostic, Limit, Lists, Offer};
use crate::labs::Values;
use crate::regular::run::{Ending, Simulator, on_dfa};
use crate::regular::{StateId, Words};
use crate::report::{Body, Cell, Frame, Graph, Id, Kind, Panel, Row, Strip, Style, Table, Text, View, text};

const TRACE: Limit =
    Limit { max: 4_000_000, unit: "active states in a run that is shown", help: "Try a shorter string." };
/// The symbols on the tape before the head, and in all.
const TAPE: (usize, usize) = (12, 30);

pub enum Automaton {
    Nfa(Rc<NamedNfa>),
    Dfa(Rc<NamedDfa>),
}

struct Trace {
    title: &'static str,
    automaton: Automaton,
    /// The active states at the start, and after each symbol that could be read.
    sets: Lists<StateId>,
    ending: Ending,
}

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
        vec![Strip { label: Text::default(), cells: cells.collect(), pointer, pointer_name: "current symbol" }]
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
        let choices = (!self.choices.is_empty()).then(|| Panel::new("machines", "Run on", self.choices.clone()));
        frame = frame.row([Panel::new("input", "Input", Body::Strips(self.tape(read)))].into_iter().chain(choices));
        let diagrams = self.traces.iter().zip(["diagram", "other-diagram"]);
        let shown = (step > 0).then_some(read);
        frame = frame.row(diagrams.map(|(trace, key)| Panel::new(key, trace.title, trace.graph(shown, is_done))));
        let chain = Panel::new("chain", "δ chain", self.delta_chain(if step == 0 { 0 } else { read + 1 })).weight(3);
        let table = (self.traces.len() == 1).then(|| Panel::new("table", "Transitions", self.traces[0].table(read)));
        frame = frame.row([chain].into_iter().chain(table));
        if step > 0 && !is_done {
            frame = frame.highlight(self.traces.iter().flat_map(|trace| trace.highlight(read, self.symbols())));
            frame = frame
                .highlight([Kind::Step.id(read)])
                .highlight(read.checked_sub(1).map(|index| Kind::Token.id(index)));
        }
        frame
    }
}

impl Automaton {
    fn words(&self) -> &Words {
        match self {
            Automaton::Nfa(nfa) => &nfa.machine.words,
            Automaton::Dfa(dfa) => &dfa.words,
        }
    }

    fn is_accepting(&self, state: StateId) -> bool {
        match self {
            Automaton::Nfa(nfa) => nfa.machine.nfa.is_accepting(state),
            Automaton::Dfa(dfa) => dfa.dfa.is_accepting(state),
        }
    }

    fn state(&self, state: StateId) -> Text {
        match self {
            Automaton::Nfa(nfa) => nfa.state(state),
            Automaton::Dfa(dfa) => dfa.state(state),
        }
    }
}

impl Trace {
    fn new(title: &'static str, automaton: Automaton, symbols: &[u32]) -> Result<Self, Diagnostic> {
        let mut sets = Lists::default();
        let mut keep = |states: &[StateId]| {
            if sets.all().len() <= TRACE.max {
                sets.push(states.iter().copied());
            }
        };
        let ending = match &automaton {
            Automaton::Nfa(nfa) => Simulator::new(&nfa.machine.nfa).run(symbols, keep)?,
            Automaton::Dfa(dfa) => on_dfa(&dfa.dfa, symbols, |state| keep(&[state])),
        };
        TRACE.check(sets.all().len())?;
        Ok(Self { title, automaton, sets, ending })
    }

    /// The active states after `read` symbols, in order.
    fn states(&self, read: usize) -> Vec<StateId> {
        let mut states = if read < self.sets.len() { self.sets.get(read).to_vec() } else { Vec::new() };
        states.sort_unstable();
        states
    }

    fn active(&self, read: usize) -> Text {
        let is_nondeterministic = matches!(&self.automaton, Automaton::Nfa(nfa) if !nfa.is_deterministic());
        match &self.states(read)[..] {
            &[only] if !is_nondeterministic => self.automaton.state(only),
            states => words::set(states.iter().map(|&state| self.automaton.state(state))),
        }
    }

    /// Why these states are active after `read` symbols.
    fn reason(&self, read: usize, symbols: &[u32]) -> Text {
        let closing =
            if let Automaton::Nfa(nfa) = &self.automaton { Some(nfa).filter(|nfa| nfa.has_epsilons) } else { None };
        let Some(before) = read.checked_sub(1) else {
            return closing
                .map_or_else(|| "the start".into(), |nfa| text!["ε-closure(", nfa.set(&nfa.machine.nfa.starts), ")"]);
        };
        let symbol = words::symbol(self.automaton.words(), symbols[before]);
        match closing.map(|nfa| (nfa, nfa.machine.nfa.move_on(&self.states(before), symbols[before]))) {
            Some((nfa, moved)) if !moved.is_empty() => text![symbol, " leads to ", nfa.set(&moved), ", then ε-closure"],
            _ => text!["δ(", self.active(before), ", ", symbol, ") = ", self.active(read)],
        }
    }

    fn verdict(&self, symbols: &[u32]) -> Text {
        let end = text!["The input ends in ", self.active(symbols.len())];
        let accepting = self.states(symbols.len()).into_iter().find(|&state| self.automaton.is_accepting(state));
        match (self.ending, accepting) {
            (Ending::Stuck(index), _) => {
                let symbol = words::symbol(self.automaton.words(), symbols[index]);
                let stuck = text!["There is no move from ", self.active(index), " on ", symbol];
                text![stuck, ": ", Style::Bad.of("rejected"), "."]
            }
            (_, Some(state)) => {
                text![end, ", and ", self.automaton.state(state), " is final: ", Style::Good.of("accepted"), "."]
            }
            (_, None) => text![end, ", and in no final state: ", Style::Bad.of("rejected"), "."],
        }
    }

    /// At the end, the last states that were active are coloured by how the run ended.
    fn graph(&self, read: Option<usize>, is_done: bool) -> Graph<'_> {
        let mut graph = match &self.automaton {
            Automaton::Nfa(nfa) => nfa.graph(),
            Automaton::Dfa(dfa) => dfa.graph(),
        };
        let last = read.map_or_else(Vec::new, |read| self.states(read.min(self.sets.len() - 1)));
        graph.focus = last.last().map(|state| state.index()).or(graph.focus);
        with_nodes(graph, move |state, node| {
            if is_done && last.binary_search(&state).is_ok() {
                node.style = match self.ending {
                    Ending::Accepted if node.accepting => Style::Good,
                    Ending::Accepted => Style::Tint(0),
                    _ => Style::Bad,
                };
            }
        })
    }

    fn table(&self, read: usize) -> Table<'_> {
        let mut table = match &self.automaton {
            Automaton::Nfa(nfa) => nfa.table(),
            Automaton::Dfa(dfa) => dfa.table(),
        };
        table.focus = self.states(read.saturating_sub(1)).first().map(|state| (state.index(), 0));
        table
    }

    /// The active states, and the edges and cells that led to them.
    fn highlight(&self, read: usize, symbols: &[u32]) -> Vec<Id> {
        let states = self.states(read);
        let (before, symbol) =
            read.checked_sub(1).map_or((Vec::new(), None), |index| (self.states(index), Some(symbols[index])));
        let (scope, alphabet, edges) = match &self.automaton {
            Automaton::Nfa(nfa) => {
                let reading = symbol.map_or_else(Vec::new, |_| nfa.edge_ids(&before, symbol));
                (nfa.scope, &nfa.alphabet, [reading, nfa.edge_ids(&states, None)].concat())
            }
            Automaton::Dfa(dfa) => (dfa.scope, &dfa.dfa.alphabet, Vec::new()),
        };
        let column = symbol.and_then(|symbol| alphabet.column_of(symbol));
        let cells = before.iter().filter_map(|&state| Some(scope.cell(state, column?)));
        states.iter().map(|&state| scope.state(state)).take(1_000).chain(cells.take(1_000)).chain(edges).collect()
    }
}
