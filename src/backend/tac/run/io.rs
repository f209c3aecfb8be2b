//! `printf`, `scanf`, `putchar` and `getchar`.

use super::memory::{Address, Cell};
use super::{Effect, Machine, OUTPUT, Stop};
use crate::backend::tac::{Argument, Call, Callee, Conversion, Format, FormatPiece, Specifier, Value};
use crate::base::Diagnostic;

#[derive(Clone, Copy, Debug, Default)]
pub struct Input<'a> {
    pub bytes: &'a [u8],
    /// Whether more may be typed, so that a read past the end waits.
    pub open: bool,
}

/// The input is open, and has run out.
pub struct Starved;

pub struct Reader<'a> {
    input: Input<'a>,
    at: usize,
}

const END_OF_INPUT: i16 = -1;

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

impl<'a> Reader<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Reader { input, at: 0 }
    }

    fn peek(&self) -> Result<Option<u8>, Starved> {
        match self.input.bytes.get(self.at) {
            None if self.input.open => Err(Starved),
            byte => Ok(byte.copied()),
        }
    }

    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Starved> {
        let byte = self.peek()?.filter(|&byte| wanted(byte));
        self.at += usize::from(byte.is_some());
        Ok(byte)
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Result<&'a [u8], Starved> {
        let start = self.at;
        while self.take_if(&wanted)?.is_some() {}
        Ok(&self.input.bytes[start..self.at])
    }

    fn sign(&mut self) -> Result<Option<u8>, Starved> {
        self.take_if(|byte| b"+-".contains(&byte))
    }

    fn digits(&mut self) -> Result<&'a [u8], Starved> {
        self.take_while(|byte| byte.is_ascii_digit())
    }

    fn integer(&mut self) -> Result<Option<Value>, Starved> {
        let sign = if self.sign()? == Some(b'-') { -1 } else { 1 };
        let digits = self.digits()?;
        let number =
            digits.iter().fold(0, |number: i16, digit| number.wrapping_mul(10).wrapping_add((digit - b'0').into()));
        Ok((!digits.is_empty()).then_some(Value::Int(number.wrapping_mul(sign))))
    }

    fn float(&mut self) -> Result<Option<Value>, Starved> {
        let start = self.at;
        self.sign()?;
        self.digits()?;
        if self.take_if(|byte| byte == b'.')?.is_some() {
            self.digits()?;
        }
        let mut end = self.at;
        if end > start && self.take_if(|byte| b"eE".contains(&byte))?.is_some() {
            self.sign()?;
            end = if self.digits()?.is_empty() { end } else { self.at };
        }
        Ok(String::from_utf8_lossy(&self.input.bytes[start..end]).parse().ok().map(Value::Float))
    }

    /// Whether the input goes on as the literal text of a format says.
    fn matches(&mut self, literal: &[u8]) -> Result<bool, Starved> {
        for &wanted in literal {
            if is_space(wanted) || wanted == b'%' {
                self.take_while(is_space)?;
            }
            if !is_space(wanted) && self.take_if(|byte| byte == wanted)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Machine<'_> {
    pub(super) fn call_library(&mut self, call: &Call) -> Result<Effect, Stop> {
        let (written, read, mark) = (self.run.output.len(), self.input.at, self.run.memory.size());
        self.work += call.arguments.len();
        let result = match &call.callee {
            Callee::Printf(format) => {
                self.printf(format, &call.arguments)?;
                (self.run.output.len() - written) as i16
            }
            Callee::Scanf(format) => {
                self.work += format.text.len();
                self.scanf(format, &call.arguments).inspect_err(|_| self.run.reads.push((written, self.input.at)))?
            }
            Callee::Putchar => {
                let byte = call.arguments.first().map_or(0, |argument| self.number(argument).to_int() as u8);
                self.run.output.push(byte);
                byte.into()
            }
            Callee::Getchar => self.input.take_if(|_| true)?.map_or(END_OF_INPUT, i16::from),
            Callee::Exit => return Ok(Effect::Exited),
            Callee::Function(_) | Callee::Unknown(_) => {
                let name = self.program.callee_name(&call.callee);
                return Err(Diagnostic::error(format!("`{name}` is not defined, so it cannot be called.")).into());
            }
        };
        self.run.memory.release(mark);
        self.check_output()?;
        if let Some(to) = call.to {
            self.set(to, Value::Int(result));
        }
        if matches!(call.callee, Callee::Printf(_) | Callee::Putchar) {
            return Ok(Effect::Wrote(written..self.run.output.len()));
        }
        match self.run.reads.last_mut() {
            Some((output, end)) if *output == written => *end = self.input.at,
            _ => self.run.reads.push((written, self.input.at)),
        }
        Ok(Effect::Read(read..self.input.at))
    }

    fn check_output(&mut self) -> Result<(), Diagnostic> {
        OUTPUT.check(self.run.output.len()).inspect_err(|_| self.run.output.truncate(OUTPUT.max))
    }

    fn number(&mut self, argument: &Argument) -> Value {
        if let Cell::Value(value) = self.pass(argument) { value } else { Value::ZERO }
    }

    fn printf(&mut self, format: &Format, arguments: &[Argument]) -> Result<(), Stop> {
        let mut arguments = arguments.iter();
        for piece in &format.pieces {
            match piece {
                FormatPiece::Literal(bytes) => self.run.output.extend(bytes),
                FormatPiece::Specifier(specifier) => {
                    let bytes = match arguments.next().map(|argument| self.pass(argument)) {
                        Some(Cell::Value(value)) => convert(specifier.conversion, value),
                        Some(Cell::Address(address)) => self.string_at(address)?,
                        _ => Vec::new(),
                    };
                    pad(*specifier, &bytes, &mut self.run.output);
                }
            }
            self.check_output()?;
        }
        Ok(())
    }

    fn string_at(&mut self, address: Address) -> Result<Vec<u8>, Stop> {
        let mut bytes = Vec::new();
        loop {
            match self.fetch(address.plus(bytes.len() as i32))?.to_int() {
                0 => return Ok(bytes),
                byte => bytes.push(byte as u8),
            }
        }
    }

    fn scanf(&mut self, format: &Format, arguments: &[Argument]) -> Result<i16, Stop> {
        let targets: Vec<Cell> = arguments.iter().map(|argument| self.pass(argument)).collect();
        let mut stored = 0;
        for piece in &format.pieces {
            let (matched, at_end) = match piece {
                FormatPiece::Literal(literal) => {
                    let matched = self.input.matches(literal)?;
                    (matched, !matched && self.input.peek()?.is_none())
                }
                FormatPiece::Specifier(specifier) => {
                    if specifier.conversion != Conversion::Character {
                        self.input.take_while(is_space)?;
                    }
                    let at_end = self.input.peek()?.is_none();
                    let Some(&Cell::Address(address)) = targets.get(stored) else { break };
                    let matched = !at_end && self.scan_into(specifier.conversion, address)?;
                    stored += usize::from(matched);
                    (matched, at_end)
                }
            };
            if !matched {
                return Ok(if at_end && stored == 0 { END_OF_INPUT } else { stored as i16 });
            }
        }
        Ok(stored as i16)
    }

    fn scan_into(&mut self, conversion: Conversion, address: Address) -> Result<bool, Stop> {
        let of_byte = |byte: u8| Value::Int(byte.into());
        let value = match conversion {
            Conversion::String => {
                for (offset, &byte) in (0..).zip(self.input.take_while(|byte| !is_space(byte))?.iter().chain(&[0])) {
                    self.run.memory.store(self.program, address.plus(offset), of_byte(byte))?;
                }
                return Ok(true);
            }
            Conversion::Character => self.input.take_if(|_| true)?.map(of_byte),
            Conversion::Fixed(_) => self.input.float()?,
            _ => self.input.integer()?,
        };
        Ok(value.map(|value| self.run.memory.store(self.program, address, value)).transpose()?.is_some())
    }
}

fn convert(conversion: Conversion, value: Value) -> Vec<u8> {
    let (signed, unsigned) = (value.to_int(), value.to_int() as u16);
    match conversion {
        Conversion::Character | Conversion::String => return vec![signed as u8],
        Conversion::Decimal => signed.to_string(),
        Conversion::Unsigned => unsigned.to_string(),
        Conversion::Octal => format!("{unsigned:o}"),
        Conversion::Hex => format!("{unsigned:x}"),
        Conversion::UpperHex => format!("{unsigned:X}"),
        Conversion::Fixed(decimals) => format!("{:.decimals$}", value.to_float()).to_lowercase(),
    }
    .into_bytes()
}

fn pad(specifier: Specifier, bytes: &[u8], output: &mut Vec<u8>) {
    let padding =
        std::iter::repeat_n(if specifier.zeros { b'0' } else { b' ' }, specifier.width.saturating_sub(bytes.len()));
    let before = if specifier.left { bytes.len() } else { usize::from(specifier.zeros && bytes.starts_with(b"-")) };
    output.extend(&bytes[..before]);
    output.extend(padding);
    output.extend(&bytes[before..]);
}
