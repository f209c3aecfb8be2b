//! `scanf` and its relatives on the C machine.

use super::{Argument, CallResult};
use crate::c::arithmetic::Class;
use crate::c::format::scanf::{self, Context, Field, Kind};
use crate::c::format::{integer_class, number};
use crate::c::machine::{Machine, Stop};

pub enum Input {
    File(u64),
    Text(std::vec::IntoIter<u8>),
}

struct Call<'m, 'p> {
    machine: &'m mut Machine<'p>,
    input: Input,
    targets: std::slice::Iter<'m, Argument>,
}

/// Matches the input against the format at `address`, and counts the values that it stores.
pub fn scan(machine: &mut Machine, input: Input, address: u64, targets: &[Argument]) -> CallResult {
    let format = machine.text(address)?;
    scanf::scan(Call { machine, input, targets: targets.iter() }, &format).map(|count| count as u64)
}

impl Context for Call<'_, '_> {
    type Error = Stop;
    const C99_FLOATS: bool = true;

    fn peek(&mut self) -> Result<Option<u8>, Stop> {
        match self.input {
            Input::Text(ref text) => self.machine.spend(2).map(|()| text.as_slice().first().copied()),
            Input::File(file) => {
                let byte = self.machine.get(file)?;
                self.machine.streams.handle(file)?.pushed_back.extend(byte);
                Ok(byte)
            }
        }
    }

    fn advance(&mut self) -> Result<(), Stop> {
        match &mut self.input {
            Input::Text(text) => _ = text.next(),
            Input::File(file) => _ = self.machine.get(*file)?,
        }
        Ok(())
    }

    fn store(&mut self, Field { kind, size, text }: Field) -> Result<(), Stop> {
        let target = self.targets.next().map_or(0, |argument| argument.bits);
        let (class, bits) = match kind {
            Kind::Integer { radix, signed } => (integer_class(size, true), number::integer(text, radix, signed).value),
            Kind::Count(count) => (integer_class(size, true), count as u64),
            Kind::Floating if size == 8 => (Class::F64, number::floating(text, false).value.to_bits()),
            Kind::Floating => (Class::F32, number::floating(text, true).value.to_bits()),
            Kind::Characters => return self.machine.buffer(target, text.len()).map(|to| to.copy_from_slice(text)),
            Kind::String => return self.machine.write_string(target, text),
        };
        self.machine.buffer(target, class.size()).map(|bytes| class.store(bytes, bits).unwrap_or(()))
    }

    fn start_directive(&mut self) -> Result<(), Stop> {
        self.machine.spend(16)
    }
}
