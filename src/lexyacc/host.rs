//! The functions that generated C calls, passed on to the scanner's and the parser's drivers.

use super::trace::Trace;
use super::{Program, lex, yacc};
use crate::c::{self, Machine, Stop};

/// Makes a driver's `enum Function`, and `FUNCTIONS`, which pairs each with its name in C.
macro_rules! functions {
    ($($function:ident = $name:literal,)*) => {
        #[derive(Clone, Copy)]
        pub enum Function {
            $($function,)*
        }

        pub const FUNCTIONS: &[(&str, Function)] = &[$(($name, Function::$function),)*];
    };
}
pub(super) use functions;

/// The names of all the functions, in the order in which [`Host`] numbers them.
pub fn function_names() -> Vec<&'static str> {
    lex::FUNCTIONS.iter().map(|&(name, _)| name).chain(yacc::FUNCTIONS.iter().map(|&(name, _)| name)).collect()
}

/// The arguments of a call. One that was left out is 0.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(&'a [u64]);

impl Arguments<'_> {
    #[inline]
    pub fn pointer(self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }

    #[inline]
    pub fn int(self, index: usize) -> i32 {
        self.pointer(index) as i32
    }

    /// An `int` that counts something, so is not less than 0.
    pub fn count(self, index: usize) -> usize {
        usize::try_from(self.int(index)).unwrap_or(0)
    }
}

pub struct Host<'p> {
    scanner: Option<lex::Driver<'p>>,
    parser: Option<yacc::Driver<'p>>,
    trace: Trace,
}

impl<'p> Host<'p> {
    pub fn new(program: &'p Program, steps: usize) -> Self {
        Self {
            scanner: program.scanner.as_deref().map(lex::Driver::new),
            parser: program.parser.as_ref().map(|parser| yacc::Driver::new(parser, &program.code)),
            trace: Trace::up_to(steps),
        }
    }

    pub fn into_trace(self) -> Trace {
        self.trace.finished()
    }
}

impl c::Host for Host<'_> {
    #[inline]
    fn call(&mut self, function: usize, arguments: &[u64], machine: &mut Machine) -> Result<u64, Stop> {
        let (arguments, trace) = (Arguments(arguments), &mut self.trace);
        let result = match (function.checked_sub(lex::FUNCTIONS.len()), &mut self.scanner, &mut self.parser) {
            (None, Some(driver), _) => driver.call(lex::FUNCTIONS[function].1, arguments, machine, trace)?,
            (Some(function), _, Some(driver)) => driver.call(yacc::FUNCTIONS[function].1, arguments, machine, trace)?,
            _ => 0,
        };
        Ok(result as u64)
    }
}
