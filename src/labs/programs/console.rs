//! A program's standard input, and the console that shows its output.

use std::ops::Range;

use crate::backend::tac::Input;
use crate::labs::{Job, OptionSpec};
use crate::report::{Body, Id, Style, Text};

/// A console shows this much of the end of a long output.
const BYTES_SHOWN: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Stdin {
    pub bytes: Vec<u8>,
    /// Whether more may be typed.
    pub open: bool,
    /// Whether it is typed at the console, which then shows it.
    pub echo: bool,
}

pub fn stdin(job: &Job) -> Stdin {
    let mode = job.option(OptionSpec::STDIN.name);
    Stdin { bytes: job.request.stdin().to_vec(), open: mode == "terminal", echo: matches!(mode, "terminal" | "closed") }
}

impl Stdin {
    pub fn input(&self) -> Input<'_> {
        Input { bytes: &self.bytes, open: self.open }
    }
}

/// What passed between a program and its user.
pub struct Transcript<'a> {
    pub stdin: &'a Stdin,
    pub output: &'a [u8],
    /// For each read: the length of the output then, and how much of the input had been read after it.
    pub reads: &'a [(usize, usize)],
    pub waiting: bool,
}

impl Transcript<'_> {
    /// `stretches` gives ids to ranges of the output. They are in order, and do not overlap.
    pub fn console(&self, stretches: &[(Range<usize>, Id)]) -> Body<'static> {
        let first = self.output.len().saturating_sub(BYTES_SHOWN);
        let mut text = if first > 0 { Style::Dim.of("… (earlier output is not shown)\n") } else { Text::default() };
        let (mut written, mut echoed) = (first, 0);
        for &(at, read) in self.reads.iter().filter(|_| self.stdin.echo) {
            let typed = self.stdin.bytes.get(echoed..self.line_end(read, echoed)).unwrap_or_default();
            echoed += typed.len();
            if at >= first && !typed.is_empty() {
                self.write(&mut text, written..at, stretches);
                written = written.max(at);
                text.push(Style::Strong.of(String::from_utf8_lossy(typed)));
            }
        }
        self.write(&mut text, written..self.output.len(), stretches);
        Body::Console { text, waiting: self.waiting }
    }

    /// A line is typed whole, as soon as its first byte is read.
    fn line_end(&self, read: usize, echoed: usize) -> usize {
        if read <= echoed {
            return echoed;
        }
        let rest = self.stdin.bytes.get(read - 1..).unwrap_or_default();
        rest.iter().position(|&byte| byte == b'\n').map_or(self.stdin.bytes.len(), |length| read + length)
    }

    fn write(&self, text: &mut Text, range: Range<usize>, stretches: &[(Range<usize>, Id)]) {
        let piece = |range: Range<usize>| {
            Text::from(String::from_utf8_lossy(self.output.get(range).unwrap_or_default()).into_owned())
        };
        let mut at = range.start;
        let later = &stretches[stretches.partition_point(|(stretch, _)| stretch.end <= range.start)..];
        for (stretch, id) in later.iter().take_while(|(stretch, _)| stretch.start < range.end) {
            let (start, end) = (stretch.start.max(at), stretch.end.min(range.end));
            if at < start {
                text.push(piece(at..start));
            }
            text.push(piece(start..end).id(*id));
            at = end;
        }
        text.push(piece(at..range.end));
    }
}
