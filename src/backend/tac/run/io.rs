//! `printf`, `scanf`, `putchar` and `getchar`.

use super::memory::{Address, Cell};
use super::{Effect, Machine, OUTPUT, Stop};
use crate::backend::tac::{Argument, Call, Callee, Format, FormatPiece, Value};
use crate::base::Diagnostic;
use crate::c::format::scanf::{Context, Field, Kind, scan};
use crate::c::format::{Conversion, number};

#[derive(Clone, Copy, Debug, Default)]
pub struct Input<'a> {
    pub bytes: &'a [u8],
    /// Whether more may be typed, so that a read past the end waits.
    pub open: bool,
}

const END_OF_INPUT: i16 = -1;

/// One call of `scanf`.
struct Scanf<'m, 'a> {
    machine: &'m mut Machine<'a>,
    targets: std::vec::IntoIter<Cell>,
}

impl Context for Scanf<'_, '_> {
    type Error = Stop;
    const C99_FLOATS: bool = false;

    fn peek(&mut self) -> Result<Option<u8>, Stop> {
        self.machine.peek()
    }

    fn advance(&mut self) -> Result<(), Stop> {
        self.machine.consumed += 1;
        Ok(())
    }

    fn store(&mut self, Field { kind, text, .. }: Field) -> Result<(), Stop> {
        let Some(Cell::Address(address)) = self.targets.next() else { return Ok(()) };
        let Machine { program, run, .. } = &mut *self.machine;
        let mut store = |offset, value| run.memory.store(program, address.plus(offset), value).map(drop);
        match kind {
            Kind::Floating => store(0, Value::Float(number::floating(text, false).value))?,
            Kind::Integer { .. } | Kind::Count(_) => store(0, Value::Int(wrapping_decimal(text)))?,
            Kind::Characters | Kind::String => {
                let bytes = text.iter().chain(matches!(kind, Kind::String).then_some(&0));
                (0..).zip(bytes).try_for_each(|(offset, &byte)| store(offset, Value::Int(byte.into())))?;
            }
        }
        Ok(())
    }
}

/// A number of any length wraps to 16 bits, as it does in the 8086's routine.
fn wrapping_decimal(text: &[u8]) -> i16 {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    let number = digits.fold(0, |number: i16, digit| number.wrapping_mul(10).wrapping_add((digit - b'0').into()));
    if text.starts_with(b"-") { number.wrapping_neg() } else { number }
}

impl Machine<'_> {
    pub(super) fn call_library(&mut self, call: &Call) -> Result<Effect, Stop> {
        let (written, read, mark) = (self.run.output.len(), self.consumed, self.run.memory.size());
        self.spend(call.arguments.len());
        let result = match &call.callee {
            Callee::Printf(format) => {
                self.printf(format, &call.arguments)?;
                (self.run.output.len() - written) as i16
            }
            Callee::Scanf(format) => {
                self.spend(format.text.len());
                self.scanf(format, &call.arguments).inspect_err(|_| self.run.reads.push((written, self.consumed)))?
            }
            Callee::Putchar => {
                let value = call.arguments.first().and_then(|argument| self.pass(argument).value());
                let byte = value.map_or(0, |value| value.to_int() as u8);
                self.run.output.push(byte);
                byte.into()
            }
            Callee::Getchar => self.peek()?.inspect(|_| self.consumed += 1).map_or(END_OF_INPUT, i16::from),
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
            Some((output, end)) if *output == written => *end = self.consumed,
            _ => self.run.reads.push((written, self.consumed)),
        }
        Ok(Effect::Read(read..self.consumed))
    }

    fn check_output(&mut self) -> Result<(), Diagnostic> {
        OUTPUT.check(self.run.output.len()).inspect_err(|_| self.run.output.truncate(OUTPUT.max))
    }

    fn printf(&mut self, format: &Format, arguments: &[Argument]) -> Result<(), Stop> {
        let mut arguments = arguments.iter();
        for piece in &format.pieces {
            match piece {
                FormatPiece::Literal(bytes) => self.run.output.extend(bytes),
                FormatPiece::Conversion(conversion) => match arguments.next().map(|argument| self.pass(argument)) {
                    Some(Cell::Value(value)) => print_value(conversion, value, &mut self.run.output),
                    Some(Cell::Address(address)) => {
                        let text = self.string_at(address)?;
                        conversion.pad(&mut self.run.output, "", &text, false);
                    }
                    _ => {}
                },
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
        let text = format.text.split(|&byte| byte == 0).next().unwrap_or_default();
        scan(Scanf { machine: self, targets: targets.into_iter() }, text).map(|count| count as i16)
    }

    fn peek(&self) -> Result<Option<u8>, Stop> {
        match self.input.bytes.get(self.consumed) {
            None if self.input.open => Err(Stop::Waiting),
            byte => Ok(byte.copied()),
        }
    }
}

fn print_value(conversion: &Conversion, value: Value, output: &mut Vec<u8>) {
    match conversion.letter {
        b'c' | b's' => conversion.pad(output, "", &[value.to_int() as u8], false),
        // The sign of a NaN depends on the processor, so it is not printed.
        b'f' if value.to_float().is_nan() => conversion.floating(output, f64::NAN.abs()),
        b'f' => conversion.floating(output, value.to_float()),
        b'd' | b'i' => conversion.integer(output, value.to_int() as u64),
        _ => conversion.integer(output, (value.to_int() as u16).into()),
    }
}
