//! A parser's stack and input, as strips of boxes and as cells of a trace. Each shows only what is near the work.

use crate::grammar::model::Grammar;
use crate::grammar::notation::Input;
use crate::labs::cfg;
use crate::parsing::run::Run;
use crate::report::{Cell, Column, Id, Kind, Row, Strip, Style, Table, Text};

/// How many entries of a stack, or tokens to come, are shown.
const REACH: usize = 24;
/// How many tokens of a long input are shown behind the read head.
const BEHIND: usize = 6;

/// The token at `position`, which is `$` past the end.
pub fn token(grammar: &Grammar, input: &Input, position: usize) -> Text {
    match input.symbols.get(position).copied().unwrap_or(Some(grammar.end())) {
        Some(terminal) => cfg::symbol(grammar, terminal),
        None => Style::Bad.of(input.text(position).chars().take(40).collect::<String>()),
    }
}

/// The tokens and `$`, with those before `position` dimmed and the read head on it.
pub fn input_strip(grammar: &Grammar, input: &Input, position: usize) -> Strip {
    let length = input.symbols.len() + 1;
    let from = position.saturating_sub(BEHIND).min(length.saturating_sub(REACH));
    let to = length.min(from + REACH);
    let mut cells = Vec::from_iter((from > 0).then(|| Cell::from("…")));
    let pointer = Some(cells.len() + position - from).filter(|_| position < to);
    cells.extend((from..to).map(|index| {
        let id = Kind::Token.id(index);
        let text = token(grammar, input, index).id(id);
        Cell::from(if index < position { text.styled(Style::Dim) } else { text }).id(id)
    }));
    cells.extend((to < length).then(|| Cell::from("…")));
    Strip { label: "Input".into(), cells, pointer, pointer_name: "current token" }
}

/// Strikes out the tokens of an input strip that the parser has passed by a move that `discards`.
pub fn strike_out<T, M>(mut strip: Strip, run: &Run<T, M>, discards: fn(&M) -> bool) -> Strip {
    let passed = strip.pointer.unwrap_or(strip.cells.len());
    for cell in &mut strip.cells[..passed] {
        let Some(Id { at: [position, ..], .. }) = cell.id else { continue };
        let until_passed = &run.steps[..run.steps.partition_point(|step| step.position <= position)];
        if until_passed.last().is_some_and(|step| discards(&step.taken)) {
            cell.text = std::mem::take(&mut cell.text).styled(Style::Struck);
        }
    }
    strip
}

/// The input from `position` on, with its `$`.
pub fn remaining(grammar: &Grammar, input: &Input, position: usize) -> Text {
    let length = input.symbols.len();
    let shown = (position..length.min(position + REACH)).map(|index| token(grammar, input, index));
    let cut = (position + REACH < length).then(|| "…".into());
    Text::join(shown.chain(cut).chain([token(grammar, input, length)]), " ")
}

/// A stack that is given from the top down, drawn with its top on the right.
pub fn stack_strip<C: Into<Cell>>(label: &str, top_down: impl Iterator<Item = C>) -> Strip {
    let cells = near_top(top_down.map(Into::into));
    Strip { label: label.into(), pointer: cells.len().checked_sub(1), pointer_name: "top of the stack", cells }
}

/// The same, as one piece of text.
pub fn stack_text(top_down: impl Iterator<Item = Text>) -> Text {
    Text::join(near_top(top_down), " ")
}

/// The `done` moves of a run of `steps`, and under them the configuration that they led to.
pub fn moves_table<'a>(
    titles: &[&str],
    steps: usize,
    done: usize,
    cells: Box<dyn Fn(usize) -> Vec<Text> + 'a>,
) -> Table<'a> {
    let columns = titles.iter().map(|&title| Column { right: title == "Input", ..title.into() });
    let row = move |index| Row::new(cells(index)).id(Kind::Step.id(index)).step(index + 1);
    Table::new(columns, steps.min(done + 1), row).focus(done.saturating_sub(1), titles.len() - 1)
}

fn near_top<T: From<&'static str>>(mut top_down: impl Iterator<Item = T>) -> Vec<T> {
    let mut entries: Vec<T> = top_down.by_ref().take(REACH).collect();
    entries.extend(top_down.next().map(|_| "…".into()));
    entries.reverse();
    entries
}
