//! `printf` and its relatives on the C machine: fetches each argument, and warns of one that does not fit.

use super::Argument;
use crate::c::format::{Conversion, decimal, eat, integer_class};
use crate::c::machine::{Machine, Stop};

struct Formatter<'m, 'p> {
    machine: &'m mut Machine<'p>,
    arguments: &'m [Argument],
    /// x86-64 passes integers and floating numbers in separate registers, so each kind is read in its own order.
    next: [usize; 2],
    taken: usize,
    output: Vec<u8>,
}

/// The text that the format at `address` makes of the arguments.
pub fn format(machine: &mut Machine, address: u64, arguments: &[Argument]) -> Result<Vec<u8>, Stop> {
    let format = if address == 0 { Vec::new() } else { machine.text(address)? };
    let mut formatter = Formatter { machine, arguments, next: [0; 2], taken: 0, output: Vec::with_capacity(64) };
    let mut rest = &format[..];
    while let Some(percent) = rest.iter().position(|&byte| byte == b'%') {
        formatter.output.extend(&rest[..percent]);
        let start = &rest[percent..];
        rest = &start[1..];
        let conversion = formatter.conversion(&mut rest)?;
        formatter.convert(&conversion, &start[..start.len() - rest.len()])?;
    }
    formatter.output.extend(rest);
    Ok(formatter.output)
}

impl Formatter<'_, '_> {
    fn conversion(&mut self, rest: &mut &[u8]) -> Result<Conversion, Stop> {
        let mut ahead = *rest;
        if let (position @ 1.., true) = (decimal(&mut ahead), eat(&mut ahead, b'$')) {
            (self.next, self.taken, *rest) = ([position - 1; 2], position - 1, ahead);
        }
        let conversion = Conversion::parse(rest, || self.argument(false) as i32);
        let digits = conversion.precision.filter(|_| conversion.letter != b's').unwrap_or(0);
        self.machine.check_output(self.output.len().saturating_add(conversion.width.max(digits)))?;
        self.machine.spend(24 + conversion.width / 16 + digits * 4).map(|()| conversion)
    }

    fn argument(&mut self, floating: bool) -> u64 {
        let (cursor, in_order) = (&mut self.next[usize::from(floating)], self.arguments.get(self.taken));
        let found = self.arguments.iter().enumerate().skip(*cursor).find(|(_, it)| it.floating == floating);
        *cursor = found.map_or(usize::MAX, |(index, _)| index + 1);
        self.taken = self.taken.saturating_add(1);
        let problem = match in_order {
            None => Some("The format has more conversions than there are arguments. Add the missing one"),
            Some(argument) if argument.floating == floating => None,
            Some(_) if floating => {
                Some("The format wants a floating number, but gets an integer. Use `%d`, or cast it")
            }
            Some(_) => Some("The format wants an integer or a string, but gets a floating number. Use `%f` or `%g`"),
        };
        if let Some(problem) = problem {
            self.machine.warn_once(|_| format!("{problem}; as it is, gcc's program prints whatever is in a register."));
        }
        found.map_or(0, |(_, argument)| argument.bits)
    }

    /// `written` is the conversion as it stands in the format.
    fn convert(&mut self, conversion: &Conversion, written: &[u8]) -> Result<(), Stop> {
        match conversion.letter {
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'b' => {
                let bits = self.argument(false);
                conversion.integer(&mut self.output, bits);
            }
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => {
                let value = f64::from_bits(self.argument(true));
                self.machine.spend(40 + value.abs().log10().clamp(0.0, 309.0) as usize * 8)?;
                conversion.floating(&mut self.output, value);
            }
            b'c' => {
                let byte = self.argument(false) as u8;
                conversion.pad(&mut self.output, "", &[byte], false);
            }
            b's' => self.string(conversion)?,
            b'p' => match self.argument(false) {
                0 => conversion.pad(&mut self.output, "", b"(nil)", false),
                address => conversion.pad(&mut self.output, "0x", format!("{address:x}").as_bytes(), conversion.zero),
            },
            b'n' => {
                let address = self.argument(false);
                self.machine.store(integer_class(conversion.size, true), address, self.output.len() as u64)?;
            }
            b'%' => self.output.push(b'%'),
            0 => {}
            _ => self.unknown(conversion, written),
        }
        Ok(())
    }

    /// glibc prints a conversion that it does not know, less its length.
    fn unknown(&mut self, conversion: &Conversion, written: &[u8]) {
        let flags = written.iter().take(written.len() - 1).filter(|byte| !b"hlLqjzt".contains(byte));
        self.output.extend(flags.chain([&conversion.letter]));
        let written = written.escape_ascii();
        self.machine.warn_once(|_| format!("`{written}` is not a conversion. Write a percent sign as `%%`."));
    }

    fn string(&mut self, conversion: &Conversion) -> Result<(), Stop> {
        let max = conversion.precision.unwrap_or(usize::MAX);
        let text = match self.argument(false) {
            0 => {
                self.machine
                    .warn_once(|_| "`%s` is given a null pointer. Set the string before printing it.".to_owned());
                if max < 6 { Vec::new() } else { b"(null)".to_vec() }
            }
            address => self.machine.text_within(address, max)?,
        };
        conversion.pad(&mut self.output, "", &text, false);
        Ok(())
    }
}
