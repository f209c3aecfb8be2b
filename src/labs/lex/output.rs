//! What the program printed, with each piece tied to the step that printed it.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::Work;
use super::tape::Tape;
use super::words::{decoded, match_id, quoted, rule_id};
use crate::base::{Field, Offer};
use crate::c::{Printed, Stream};
use crate::labs::cfg;
use crate::lexyacc::trace::MoveKind;
use crate::report::{Body, Frame, Id, Kind, Panel, Piece, Row, Style, Table, Text, View, Why, text};

/// Of a long output the console shows the end: no more than this many pieces and bytes.
const CONSOLE: (usize, usize) = (4_000, 100_000);
/// Likewise beside a step.
const BESIDE_A_STEP: (usize, usize) = (400, 4_000);

/// Lays out the tab, given its frame so far and the console.
pub type Layout = for<'a> fn(&'a Output, Frame<'a>, Panel<'a>) -> Frame<'a>;

/// The tab with the console.
pub struct Output {
    pub work: Rc<Work>,
    tape: OnceCell<Tape>,
    layout: Layout,
}

impl Output {
    pub fn new(work: Rc<Work>, layout: Layout) -> Self {
        Self { work, tape: OnceCell::new(), layout }
    }

    pub(super) fn tape(&self) -> &Tape {
        self.tape.get_or_init(|| Tape::new(&self.work))
    }
}

impl View for Output {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let work = &*self.work;
        let text = transcript(work, work.recorded().run.printed.len(), CONSOLE);
        let frame = match (work.is_waiting(), text.is_empty()) {
            (true, _) => Frame::new("Type a line in the console and press Enter."),
            (false, _) if work.lacks_input() => Frame::new("The program got no input. Type some under Input, or choose the console."),
            (false, true) => Frame::new("The program printed nothing."),
            (false, false) => Frame::default().hint("Click a piece of the output to see what printed it."),
        };
        let title = if work.is_at_console() { "Console" } else { "Output" };
        let console = Panel::new("console", title, Body::Console { text, waiting: work.is_waiting() });
        (self.layout)(self, frame, console)
    }

    fn why(&self, id: Id) -> Option<Why> {
        why(&self.work, id, "output")
    }
}

fn bytes<'a>(work: &'a Work, printed: &Printed) -> &'a [u8] {
    let run = &work.recorded().run;
    let stream = match printed.stream {
        Stream::Out => &run.stdout,
        Stream::Err => &run.stderr,
        Stream::In => work.request.stdin(),
    };
    stream.get(printed.range.clone()).unwrap_or_default()
}

/// The end of the first `count` pieces. Typed lines are bold, and standard error stands out.
fn transcript(work: &Work, count: usize, (max_pieces, max_bytes): (usize, usize)) -> Text {
    let mut room = max_bytes;
    let mut stretches = Vec::new();
    let mut is_cut = false;
    for (index, printed) in work.recorded().run.printed[..count].iter().enumerate().rev() {
        let all = bytes(work, printed);
        let shown = &all[all.len().saturating_sub(room)..];
        room -= shown.len();
let output = |style| Piece { id: Some(Kind::Output.id(index)), asks: true, style, ..Piece::default() };
        let piece = match printed.stream {
            Stream::In => Piece { style: Style::Strong, ..Piece::default() },
Stream::Out => output(Style::Plain),
Stream::Err => output(Style::Bad),
        };
        stretches.push((shown, piece));
        is_cut = shown.len() < all.len() || index > 0 && stretches.len() == max_pieces;
        if is_cut {
            break;
        }
    }
    let cut = if is_cut { Style::Dim.of("… (earlier output is not shown)\n") } else { Text::default() };
    text![cut, decoded(stretches.into_iter().rev())]
}

/// The pieces that were printed in a range of steps.
fn printed_in(work: &Work, steps: Range<u32>) -> Range<usize> {
    let before = |step| work.recorded().run.printed.partition_point(|printed| printed.step < step);
    before(steps.start)..before(steps.end)
}

/// A panel with what had been printed before the step numbered `next`, or in all if there is none.
pub fn so_far(work: &Work, next: Option<u32>) -> Panel<'_> {
    let text = transcript(work, printed_in(work, 0..next.unwrap_or(u32::MAX)).end, BESIDE_A_STEP);
    let mut lines = vec![Text::default()];
    for piece in text.pieces {
        for (index, part) in piece.text.split('\n').enumerate() {
            lines.extend((index > 0).then(Text::default));
            let last = lines.len() - 1;
            lines[last].pieces.extend((!part.is_empty()).then(|| Piece {
                text: part.to_owned(),
                offer: None,
                ..piece
            }));
        }
    }
    lines.pop_if(|line| line.is_empty());
    let last = lines.len().saturating_sub(1);
    let table = Table::of([""], lines.into_iter().map(|line| Row::new([line])).collect());
    Panel::new("output", "Output so far", table.listing().focus(last, 0))
}

/// What was printed in one step, quoted, and the ids of its pieces.
pub fn of_step(work: &Work, step: u32) -> (Option<Text>, Vec<Id>) {
    let all = &work.recorded().run.printed;
    let pieces = printed_in(work, step..step + 1).filter(|&index| !matches!(all[index].stream, Stream::In));
    let pieces: Vec<_> = pieces.take(BESIDE_A_STEP.0).collect();
    let opening: Vec<u8> = pieces.iter().flat_map(|&index| bytes(work, &all[index])).copied().take(100).collect();
    ((!opening.is_empty()).then(|| quoted(&opening)), pieces.into_iter().map(|index| Kind::Output.id(index)).collect())
}

/// Explains a piece of output or a match, for the tab whose key is `view`.
pub fn why(work: &Work, id: Id, view: &str) -> Option<Why> {
    let recorded = work.recorded();
    let (mut text, lit, place) = match id.kind {
        Kind::Output => origin(work, recorded.run.printed.get(id.at[0])?),
        Kind::Step => {
            let rule = recorded.trace.matches.get(id.at[0])?.rule();
            (
                work.lex()?.reason(&recorded.trace, id.at[0]),
                Vec::from_iter(rule.map(rule_id)),
                Some(("matches", id.at[0] + 1)),
            )
        }
        _ => return None,
    };
    if let Some((other, step)) = place.filter(|&(own, _)| own != view) {
        text.push(text![" ", Text::button(Offer::here("Show that step").set("view", other).set("step", step))]);
    }
    Some(Why { text, lit, step: place.filter(|&(own, _)| own == view).map(|(_, step)| step) })
}

/// When a piece was printed, what that rests on, and the tab and step that show it.
fn origin(work: &Work, printed: &Printed) -> (Text, Vec<Id>, Option<(&'static str, usize)>) {
    let trace = &work.recorded().trace;
    let by = match printed.span.field {
        Field::Generated => "Printed".to_owned(),
        field => {
            let (line, _) = work.request.text(field).position(printed.span.start as usize);
            let file = match field {
                Field::File(index) => work.request.files.keys().nth(index.into()).map_or("", String::as_str),
                Field::Source if work.program.parser.is_some() => "the Yacc file",
                _ => "the Lex file",
            };
            format!("Printed by line {line} of {file}")
        }
    };
    if let (Ok(index), Some(lex)) = (trace.matches.binary_search_by_key(&printed.step, |found| found.step), work.lex())
    {
        let found = &trace.matches[index];
        let when = match found.rule().filter(|_| found.length > 0) {
            Some(rule) => text![", when ", lex.named(rule), " had matched ", quoted(&found.text), "."],
            None => ", after the input had ended.".into(),
        };
        let lit = found.rule().map(rule_id).into_iter().chain([match_id(index)]).collect();
        return (text![by, when], lit, Some(("matches", index + 1)));
    }
    let moved =
        trace.moves.binary_search_by_key(&printed.step, |made| made.step).ok().zip(work.program.parser.as_ref());
    let Some((index, parser)) = moved else {
        let when =
            if printed.step == 0 { ", before any input was scanned." } else { ", after the last recorded step." };
        return (text![by, when], Vec::new(), None);
    };
    let made = &trace.moves[index];
    let when = match &made.kind {
        MoveKind::Reduce(reduction) => text![", on reducing by ", cfg::rule(&parser.grammar, reduction.rule), "."],
        MoveKind::Error(_) => ", when the parser met a syntax error.".into(),
        MoveKind::Read => ", when the parser asked for a token.".into(),
        MoveKind::End(_) => ", after the parse had ended.".into(),
        _ => ", during the parse.".into(),
    };
    let node = made.top.filter(|_| matches!(made.kind, MoveKind::Reduce(_)));
    (text![by, when], Vec::from_iter(node.map(|node| Kind::Node.id(node.index()))), Some(("parse", index + 1)))
}
