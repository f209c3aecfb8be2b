//! The C library, as glibc behaves.
//!
//! A function's signature is a string of letters, the result's first: `v` void, `i` int, `l` long, `z` size_t,
//! `f` float, `d` double, `s` char *, `p` void *, and `...` for more arguments.

mod math;
mod printf;
mod scanf;
mod stdio;
mod stdlib;
mod string;

use super::arithmetic::Class;
use super::machine::{Machine, Stop};
use super::program::{STDERR, STDIN, STDOUT};

pub const VARIABLES: [(&str, u64); 4] = [("stdin", STDIN), ("stdout", STDOUT), ("stderr", STDERR), ("errno", 0)];

const EOF: u64 = -1i64 as u64;
/// What a call of the library costs, in steps, before the work that depends on its arguments.
const CALL_STEPS: usize = 16;

type CallResult = Result<u64, Stop>;
type Native = fn(&mut Machine, Arguments) -> CallResult;

pub enum Implementation {
    Builtin(Builtin),
    /// C source, for what calls back into the program.
    Source(&'static str),
}

#[derive(Clone, Copy)]
pub enum Builtin {
    Native(Native),
    /// A function of one or two floating numbers, whose result has this class.
    Math(fn(f64, f64) -> f64, Class),
}

/// A function's signature and implementation.
pub fn function(name: &str) -> Option<(&'static str, Implementation)> {
    let native = [stdio::function, stdlib::function, string::function].iter().find_map(|find| find(name));
    let native = native.map(|(signature, native)| (signature, Builtin::Native(native)));
    let builtin = native.or_else(|| math::function(name));
    let builtin = builtin.map(|(signature, builtin)| (signature, Implementation::Builtin(builtin)));
    builtin.or_else(|| stdlib::source(name).map(|(signature, text)| (signature, Implementation::Source(text))))
}

impl Builtin {
    pub fn call(self, machine: &mut Machine, arguments: Arguments) -> CallResult {
        machine.spend(CALL_STEPS)?;
        match self {
            Builtin::Native(native) => native(machine, arguments),
            Builtin::Math(function, class) => math::call(machine, function, class, arguments),
        }
    }
}

/// What the library remembers between calls.
#[derive(Default)]
pub struct LibraryState {
    pub at_exit: Vec<u64>,
    random: Option<stdlib::Random>,
    /// Where `strtok` goes on.
    token: u64,
}

#[derive(Clone, Copy)]
pub struct Argument {
    pub bits: u64,
    pub floating: bool,
}

/// In memory, where a `va_list` points, an argument is its bits and then a tag. A zero tag ends the list.
impl Argument {
    const SIZE: u64 = 16;

    pub fn list_size(list: &[Argument]) -> usize {
        (list.len() + 1) * Self::SIZE as usize
    }

    pub fn write_list(list: &[Argument], mut address: u64, machine: &mut Machine) -> Result<(), Stop> {
        for argument in list {
            machine.set_pointer(address, argument.bits)?;
            machine.set_pointer(address + 8, 1 + u64::from(argument.floating))?;
            address += Self::SIZE;
        }
        Ok(())
    }

    fn read_list(mut address: u64, machine: &Machine) -> Result<Vec<Argument>, Stop> {
        let mut list = Vec::new();
        while let (tag @ (1 | 2), ..64) = (machine.pointer(address.wrapping_add(8))?, list.len()) {
            list.push(Argument { bits: machine.pointer(address)?, floating: tag == 2 });
            address += Self::SIZE;
        }
        Ok(list)
    }
}

#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub list: &'a [Argument],
    pub result_used: bool,
}

/// A program may declare a function wrongly, so any argument may be missing. It then reads as 0.
impl<'a> Arguments<'a> {
    fn word(self, index: usize) -> u64 {
        self.list.get(index).map_or(0, |argument| argument.bits)
    }

    fn int(self, index: usize) -> i32 {
        self.word(index) as i32
    }

    fn size(self, index: usize) -> usize {
        usize::try_from(self.word(index)).unwrap_or(usize::MAX)
    }

    fn double(self, index: usize) -> f64 {
        f64::from_bits(self.word(index))
    }

    fn from(self, index: usize) -> &'a [Argument] {
        self.list.get(index..).unwrap_or(&[])
    }
}

fn set_errno(machine: &mut Machine, code: i32) -> Result<(), Stop> {
    machine.global("errno").map_or(Ok(()), |address| machine.set_int(address, code))
}

const ENOENT: i32 = 2;
const EFAULT: i32 = 14;
const EINVAL: i32 = 22;
const EDOM: i32 = 33;
const ERANGE: i32 = 34;

fn error_text(code: i32) -> String {
    let text = match code {
        0 => "Success",
        1 => "Operation not permitted",
        ENOENT => "No such file or directory",
        9 => "Bad file descriptor",
        12 => "Cannot allocate memory",
        13 => "Permission denied",
        EFAULT => "Bad address",
        EINVAL => "Invalid argument",
        EDOM => "Numerical argument out of domain",
        ERANGE => "Numerical result out of range",
        _ => return format!("Unknown error {code}"),
    };
    text.to_owned()
}

/// Why a name that has no declaration cannot be used.
pub fn undeclared(name: &str) -> String {
    let header = match name {
        "cout" | "cin" | "cerr" | "endl" | "std" | "string" | "nullptr" | "new" => {
            return format!(
                "`{name}` is not declared. It is C++, and only C runs here: use `printf`, `scanf`, `char *`."
            );
        }
        "NULL" | "EOF" | "FILE" => "stdio.h",
        "true" | "false" | "bool" => "stdbool.h",
        "EXIT_SUCCESS" | "EXIT_FAILURE" | "RAND_MAX" => "stdlib.h",
        "INT_MAX" | "INT_MIN" => "limits.h",
        "M_PI" | "M_E" => "math.h",
        _ => return format!("`{name}` is not declared. Check its spelling, or declare it above this place."),
    };
    format!("`{name}` is not declared. Add `#include <{header}>`.")
}

/// Why a name that has no definition cannot be linked.
pub fn undefined(name: &str) -> String {
    match name {
        "system" | "popen" | "pclose" | "fork" | "execl" | "execlp" | "execv" | "execvp" | "wait" | "kill" | "pipe"
        | "signal" | "raise" | "socket" | "opendir" | "mkdir" | "chdir" | "stat" => {
            format!("`{name}()` is not run here: a program can reach nothing outside its sandbox. Remove the call.")
        }
        "open" | "close" | "creat" | "lseek" | "dup" | "dup2" | "fdopen" | "tmpfile" | "fmemopen" => {
            format!("`{name}()` is not provided here. Use `fopen` and the other functions of `stdio.h`.")
        }
        _ => format!(
            "`{name}` is used but never defined, and it is not in the library here. Check its spelling, or define it."
        ),
    }
}
