//! `stdlib.h`, `assert.h`, and a clock that gives the same time on every run.

use super::{Arguments, CallResult, ERANGE, Native, set_errno};
use crate::base::Diagnostic;
use crate::c::format::number::{self, Parsed};
use crate::c::machine::{Machine, Stop};

/// What `time` always gives: the start of 2025.
const NOW: u64 = 1_735_689_600;
const EXIT_HANDLERS: usize = 1000;

pub fn function(name: &str) -> Option<(&'static str, Native)> {
    Some(match name {
        "malloc" => ("p(z)", |m, a| allocate(m, a.word(0))),
        "calloc" => ("p(zz)", |m, a| allocate(m, a.word(0).saturating_mul(a.word(1)))),
        "realloc" => ("p(pz)", |m, a| m.reallocate(a.word(0), a.size(1))),
        "free" => ("v(p)", |m, a| m.free(a.word(0)).map(|()| 0)),
        "alloca" => ("p(z)", |m, a| m.reserve(a.word(0).saturating_add(16))),

        "atoi" => ("i(s)", |m, a| Ok(number::integer(&numeral(m, a)?, 10, true).value)),
        "atol" | "atoll" => ("l(s)", |m, a| Ok(number::integer(&numeral(m, a)?, 10, true).value)),
        "atof" => ("d(s)", |m, a| Ok(number::floating(&numeral(m, a)?, false).value.to_bits())),
        "strtol" | "strtoll" => ("l(spi)", |m, a| convert(m, a, |text| number::integer(text, a.int(2) as u32, true))),
        "strtoul" | "strtoull" => {
            ("z(spi)", |m, a| convert(m, a, |text| number::integer(text, a.int(2) as u32, false)))
        }
        "strtod" | "strtold" => ("d(sp)", |m, a| convert(m, a, |text| number::floating(text, false)).map(f64::to_bits)),
        "strtof" => ("f(sp)", |m, a| convert(m, a, |text| number::floating(text, true)).map(f64::to_bits)),
        "itoa" => ("s(isi)", integer_to_text),
        "abs" => ("i(i)", |_, a| Ok(a.int(0).wrapping_abs() as u64)),
        "labs" | "llabs" => ("l(l)", |_, a| Ok((a.word(0) as i64).wrapping_abs() as u64)),

        "exit" | "_exit" | "_Exit" => ("v(i)", |_, a| Err(Stop::exit(a.word(0) as u8))),
        "abort" => ("v()", |_, _| Err(Stop::abort("The program called `abort`."))),
        "atexit" => ("i(p)", |m, a| {
            let has_room = m.library.at_exit.len() < EXIT_HANDLERS;
            m.library.at_exit.extend(has_room.then_some(a.word(0)));
            Ok(u64::from(!has_room))
        }),
        "__builtin_assertion_failed" => ("v(s)", |m, a| {
            let test = String::from_utf8_lossy(m.string_within(a.word(0), 200)?);
            Err(Stop::abort(format!("The assertion `{test}` failed.")))
        }),

        "rand" | "random" => ("i()", |m, _| Ok(m.library.random.get_or_insert_with(|| Random::new(1)).next().into())),
        "srand" | "srandom" => ("v(i)", |m, a| {
            m.library.random = Some(Random::new(a.int(0)));
            m.spend(1000).map(|()| 0)
        }),
        "time" => ("l(p)", time),
        "clock" => ("l()", |m, _| Ok(m.steps_taken() / 1000)),
        "sleep" | "usleep" => ("i(i)", |_, _| Ok(0)),
        "getenv" => ("s(s)", |_, _| Ok(0)),
        _ => return None,
    })
}

/// The functions that call back into the program, in C.
pub fn source(name: &str) -> Option<(&'static str, &'static str)> {
    match name {
        "qsort" => Some(("v(pzzp)", QSORT)),
        "bsearch" => Some(("p(ppzzp)", BSEARCH)),
        _ => None,
    }
}

/// A merge sort, which keeps equal elements in order, as glibc's does.
const QSORT: &str = "
void qsort(char *base, unsigned long count, unsigned long size, int (*compare)(void *, void *)) {
    if (count < 2) return;
    char *left = base, *middle = base + count / 2 * size, *right = middle, *end = base + count * size;
    qsort(left, count / 2, size, compare);
    qsort(right, count - count / 2, size, compare);
    char *merged = malloc(count * size), *to = merged;
    for (; left < middle; to += size) {
        char **from = right == end || compare(left, right) <= 0 ? &left : &right;
        memcpy(to, *from, size);
        *from += size;
    }
    memcpy(base, merged, to - merged);
    free(merged);
}";

const BSEARCH: &str = "
void *bsearch(void *key, char *base, unsigned long count, unsigned long size, int (*compare)(void *, void *)) {
    for (unsigned long low = 0, high = count; low < high;) {
        unsigned long middle = (low + high) / 2;
        int order = compare(key, base + middle * size);
        if (order == 0) return base + middle * size;
        if (order < 0) high = middle; else low = middle + 1;
    }
    return 0;
}";

/// A size that no machine could give, such as a negative one, gets a null pointer.
fn allocate(machine: &mut Machine, size: u64) -> CallResult {
    if size >> 40 != 0 { Ok(0) } else { machine.allocate(usize::try_from(size).unwrap_or(usize::MAX)) }
}

/// As much of the first argument as a number can take up.
fn numeral(machine: &mut Machine, arguments: Arguments) -> Result<Vec<u8>, Stop> {
    let rest = machine.rest(arguments.word(0)).unwrap_or(&[]);
    let blanks = rest.iter().take_while(|&&byte| number::is_space(byte)).count();
    let word = rest[blanks..].iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    machine.spend(blanks + word)?;
    machine.text_within(arguments.word(0), blanks + word + 1)
}

/// `strtol` and its relatives, which also tell where the number ended.
fn convert<T>(machine: &mut Machine, arguments: Arguments, read: impl Fn(&[u8]) -> Parsed<T>) -> Result<T, Stop> {
    let Parsed { value, length, out_of_range } = read(&numeral(machine, arguments)?);
    if out_of_range {
        set_errno(machine, ERANGE)?;
    }
    if arguments.word(1) != 0 {
        machine.set_pointer(arguments.word(1), arguments.word(0) + length as u64)?;
    }
    Ok(value)
}

/// `itoa`, which Turbo C and MinGW have.
fn integer_to_text(machine: &mut Machine, arguments: Arguments) -> CallResult {
    let (value, radix) = (arguments.int(0), arguments.int(2).clamp(2, 36) as u32);
    let negative = value < 0 && radix == 10;
    let magnitude = if negative { value.unsigned_abs() } else { value as u32 };
    let rests = std::iter::successors(Some(magnitude), |rest| Some(rest / radix).filter(|&rest| rest > 0));
    let mut text: Vec<u8> = rests.filter_map(|rest| char::from_digit(rest % radix, radix)).map(|c| c as u8).collect();
    text.extend(negative.then_some(b'-'));
    text.reverse();
    machine.write_string(arguments.word(1), &text).map(|()| arguments.word(1))
}

fn time(machine: &mut Machine, arguments: Arguments) -> CallResult {
    machine.warn(Diagnostic::note("`time` always gives the same value here, so that every run prints the same."));
    if arguments.word(0) != 0 {
        machine.set_pointer(arguments.word(0), NOW)?;
    }
    Ok(NOW)
}

/// glibc's additive generator: each number is the sum of those 3 and 31 places before it.
pub struct Random {
    recent: [u32; 31],
    count: usize,
}

impl Random {
    fn new(seed: i32) -> Self {
        let mut next = i64::from(if seed == 0 { 1 } else { seed });
        let recent = [(); 31].map(|()| {
            let following = (next * 16807).rem_euclid(2_147_483_647);
            std::mem::replace(&mut next, following) as u32
        });
        let mut random = Self { recent, count: 0 };
        for _ in 0..310 {
            random.next();
        }
        random
    }

    fn next(&mut self) -> u32 {
        let front = (self.count + 3) % 31;
        self.recent[front] = self.recent[front].wrapping_add(self.recent[self.count]);
        self.count = (self.count + 1) % 31;
        self.recent[front] >> 1
    }
}
