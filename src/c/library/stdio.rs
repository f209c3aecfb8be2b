//! `stdio.h`, with the few calls of `unistd.h` and `conio.h` that programs use beside it.

use super::scanf::{Input, scan};
use super::{Argument, Arguments, CallResult, EFAULT, EINVAL, ENOENT, EOF, Native, error_text, printf, set_errno};
use crate::base::Diagnostic;
use crate::c::machine::{Access, Machine, Stop};
use crate::c::program::{STDERR, STDIN, STDOUT};

pub fn function(name: &str) -> Option<(&'static str, Native)> {
    formatted(name).or_else(|| characters(name)).or_else(|| files(name))
}

fn formatted(name: &str) -> Option<(&'static str, Native)> {
    Some(match name {
        "printf" | "cprintf" => ("i(s...)", print_to_stdout),
        "fprintf" => ("i(ps...)", |m, a| print(m, a.word(0), a.word(1), a.from(2))),
        "sprintf" => ("i(ss...)", |m, a| print_into(m, a.word(0), usize::MAX, a.word(1), a.from(2))),
        "snprintf" => ("i(szs...)", |m, a| print_into(m, a.word(0), a.size(1), a.word(2), a.from(3))),
        "asprintf" => ("i(ps...)", |m, a| {
            let text = printf::format(m, a.word(1), a.from(2))?;
            m.duplicate(&text).and_then(|copy| m.set_pointer(a.word(0), copy)).map(|()| text.len() as u64)
        }),
        "vprintf" => ("i(sp)", |m, a| print(m, STDOUT, a.word(0), &Argument::read_list(a.word(1), m)?)),
        "vfprintf" => ("i(psp)", |m, a| print(m, a.word(0), a.word(1), &Argument::read_list(a.word(2), m)?)),
        "vsprintf" => {
            ("i(ssp)", |m, a| print_into(m, a.word(0), usize::MAX, a.word(1), &Argument::read_list(a.word(2), m)?))
        }
        "vsnprintf" => {
            ("i(szsp)", |m, a| print_into(m, a.word(0), a.size(1), a.word(2), &Argument::read_list(a.word(3), m)?))
        }
        "scanf" => ("i(s...)", |m, a| scan(m, Input::File(STDIN), a.word(0), a.from(1))),
        "fscanf" => ("i(ps...)", |m, a| scan(m, Input::File(a.word(0)), a.word(1), a.from(2))),
        "sscanf" => ("i(ss...)", |m, a| {
            m.text(a.word(0)).and_then(|it| scan(m, Input::Text(it.into_iter()), a.word(1), a.from(2)))
        }),
        "perror" => ("v(s)", print_error),
        "__builtin_variadic" => ("s()", |m, _| Ok(m.variadic())),
        "__builtin_next_argument" => ("p(p)", |m, a| {
            let next = m.pointer(a.word(0))?;
            m.set_pointer(a.word(0), next.wrapping_add(Argument::SIZE)).map(|()| next)
        }),
        _ => return None,
    })
}

fn characters(name: &str) -> Option<(&'static str, Native)> {
    Some(match name {
        "putchar" | "putch" => ("i(i)", |m, a| put_byte(m, STDOUT, a.word(0) as u8)),
        "putc" | "fputc" => ("i(ip)", |m, a| put_byte(m, a.word(1), a.word(0) as u8)),
        "puts" => ("i(s)", |m, a| m.text(a.word(0)).and_then(|text| put(m, STDOUT, &[&text[..], b"\n"].concat()))),
        "fputs" => ("i(sp)", |m, a| {
            m.text(a.word(0)).and_then(|text| put(m, a.word(1), &text)).map(|n| if n == EOF { n } else { 1 })
        }),
        "fwrite" => ("z(pzzp)", |m, a| {
            let bytes = m.read(a.word(0), a.size(1).saturating_mul(a.size(2)))?.to_vec();
            put(m, a.word(3), &bytes).map(|count| if count == EOF || count == 0 { 0 } else { a.word(2) })
        }),
        "write" => ("l(ipz)", |m, a| {
            let bytes = m.read(a.word(1), a.size(2))?.to_vec();
            put(m, descriptor(a), &bytes)
        }),
        "getchar" => ("i()", |m, _| get_byte(m, STDIN)),
        "getc" | "fgetc" => ("i(p)", |m, a| get_byte(m, a.word(0))),
        // A `getch();` that only holds the window open takes nothing from the input.
        "getch" | "getche" => ("i()", |m, a| if a.result_used { get_byte(m, STDIN) } else { Ok(0) }),
        "ungetc" => ("i(ip)", unget),
        "fgets" => ("s(sip)", get_line_into),
        "gets" => ("s(s)", |m, a| match line(m, STDIN, usize::MAX, b'\n')? {
            text if text.is_empty() => Ok(0),
            text => m.write_string(a.word(0), text.strip_suffix(b"\n").unwrap_or(&text)).map(|()| a.word(0)),
        }),
        "getline" => ("l(ppp)", |m, a| get_delimited(m, a, b'\n', a.word(2))),
        "getdelim" => ("l(ppip)", |m, a| get_delimited(m, a, a.word(2) as u8, a.word(3))),
        "fread" => ("z(pzzp)", read_items),
        "read" => ("l(ipz)", |m, a| {
            let mut bytes = Vec::new();
            let count = m.fill(descriptor(a), &mut bytes, a.size(2))?;
            m.buffer(a.word(1), count).map(|buffer| buffer.copy_from_slice(&bytes)).map(|()| count as u64)
        }),
        _ => return None,
    })
}

fn files(name: &str) -> Option<(&'static str, Native)> {
    Some(match name {
        "fopen" => ("p(ss)", |m, a| open(m, a, None)),
        "freopen" => ("p(ssp)", |m, a| m.streams.close(a.word(2)).and_then(|_| open(m, a, Some(a.word(2))))),
        "fclose" => ("i(p)", |m, a| {
            if !m.streams.close(a.word(0))? {
                m.warn_once(|_| {
                    "This file is closed already, and gcc's program may abort here. Close it once.".to_owned()
                });
            }
            Ok(0)
        }),
        "fflush" => ("i(p)", |m, a| {
            match a.word(0) {
                0 => m.spend(1000).map(|()| m.streams.flush_all())?,
                file => m.streams.flush(file)?,
            }
            Ok(0)
        }),
        "feof" => ("i(p)", |m, a| Ok(m.streams.handle(a.word(0))?.at_end.into())),
        "ferror" => ("i(p)", |m, a| Ok(m.streams.handle(a.word(0))?.failed.into())),
        "clearerr" => {
            ("v(p)", |m, a| m.streams.handle(a.word(0)).map(|it| (it.at_end, it.failed) = (false, false)).map(|()| 0))
        }
        "fseek" => ("i(pli)", |m, a| seek(m, a.word(0), a.word(1) as i64, a.int(2))),
        "rewind" => ("v(p)", |m, a| seek(m, a.word(0), 0, 0)),
        "ftell" => ("l(p)", |m, a| Ok(m.streams.position(a.word(0))?.map_or(EOF, |(position, _)| position as u64))),
        "remove" | "unlink" => ("i(s)", |m, a| rename(m, a.word(0), None)),
        "rename" => ("i(ss)", |m, a| file_name(m, a.word(1)).and_then(|new| rename(m, a.word(0), Some(&new)))),
        "fileno" => ("i(p)", |m, a| m.streams.handle(a.word(0)).map(|_| a.word(0) - STDIN)),
        "isatty" => ("i(i)", |m, a| Ok(m.streams.is_terminal(descriptor(a)).into())),
        "setbuf" => ("v(ps)", |_, _| Ok(0)),
        "setvbuf" => ("i(psiz)", |_, _| Ok(0)),
        "clrscr" => ("v()", |_, _| Ok(0)),
        "gotoxy" => ("v(ii)", |_, _| Ok(0)),
        "textcolor" | "textbackground" => ("v(i)", |_, _| Ok(0)),
        _ => return None,
    })
}

/// The file whose number is the first argument.
fn descriptor(arguments: Arguments) -> u64 {
    STDIN.wrapping_add_signed(arguments.int(0).into())
}

/// Writes bytes and counts them, or gives `EOF`.
fn put(machine: &mut Machine, file: u64, bytes: &[u8]) -> CallResult {
    machine.put(file, bytes)?;
    Ok(if machine.streams.handle(file)?.failed { EOF } else { bytes.len() as u64 })
}

fn put_byte(machine: &mut Machine, file: u64, byte: u8) -> CallResult {
    put(machine, file, &[byte]).map(|count| if count == EOF { EOF } else { byte.into() })
}

fn print(machine: &mut Machine, file: u64, format: u64, arguments: &[Argument]) -> CallResult {
    printf::format(machine, format, arguments).and_then(|text| put(machine, file, &text))
}

/// gcc turns `printf("\n");` into `putchar`, whose result may become the exit status of a `void main`.
fn print_to_stdout(machine: &mut Machine, arguments: Arguments) -> CallResult {
    match printf::format(machine, arguments.word(0), arguments.from(1))?[..] {
        [byte] if !arguments.result_used && matches!(machine.string(arguments.word(0))?, [_] | b"%c") => {
            put_byte(machine, STDOUT, byte)
        }
        ref text => put(machine, STDOUT, text),
    }
}

fn print_into(machine: &mut Machine, buffer: u64, room: usize, format: u64, arguments: &[Argument]) -> CallResult {
    // `sprintf(s, "%s…", s)` happens to work, as the old text is copied onto itself.
    let appends = room == usize::MAX && machine.string_within(format, 2).is_ok_and(|start| start == b"%s");
    if buffer != 0 && arguments.iter().skip(appends.into()).any(|argument| argument.bits == buffer) {
        let help = "gcc's program overwrites it first, and prints something else. Print into another array.";
        machine.warn_once(|_| format!("The string that is printed into is also an argument. {help}"));
    }
    let text = printf::format(machine, format, arguments)?;
    if let Some(max) = room.checked_sub(1) {
        machine.write_string(buffer, &text[..max.min(text.len())])?;
    }
    Ok(text.len() as u64)
}

fn print_error(machine: &mut Machine, arguments: Arguments) -> CallResult {
    let label = if arguments.word(0) == 0 { Vec::new() } else { machine.text(arguments.word(0))? };
    let reason = error_text(machine.global("errno").map_or(Ok(0), |address| machine.int(address))?);
    let colon: &[u8] = if label.is_empty() { b"" } else { b": " };
    put(machine, STDERR, &[&label, colon, reason.as_bytes(), b"\n"].concat()).map(|_| 0)
}

fn get_byte(machine: &mut Machine, file: u64) -> CallResult {
    Ok(machine.get(file)?.map_or(EOF, u64::from))
}

fn unget(machine: &mut Machine, arguments: Arguments) -> CallResult {
    if arguments.int(0) == -1 {
        return Ok(EOF);
    }
    let (handle, byte) = (machine.streams.handle(arguments.word(1))?, arguments.word(0) as u8);
    handle.pushed_back.push(byte);
    handle.at_end = false;
    Ok(byte.into())
}

/// Reads up to `max` bytes, and stops after `end`.
fn line(machine: &mut Machine, file: u64, max: usize, end: u8) -> Result<Vec<u8>, Stop> {
    let mut text = Vec::new();
    while text.len() < max && text.last() != Some(&end) {
        let Some(byte) = machine.get(file)? else { break };
        text.push(byte);
    }
    Ok(text)
}

fn get_line_into(machine: &mut Machine, arguments: Arguments) -> CallResult {
    let Ok(room @ 1..) = usize::try_from(arguments.int(1)) else { return Ok(0) };
    match line(machine, arguments.word(2), room - 1, b'\n')? {
        text if text.is_empty() && room > 1 => Ok(0),
        text => machine.write_string(arguments.word(0), &text).map(|()| arguments.word(0)),
    }
}

fn get_delimited(machine: &mut Machine, arguments: Arguments, end: u8, file: u64) -> CallResult {
    let text = line(machine, file, usize::MAX, end)?;
    let mut buffer = machine.pointer(arguments.word(0))?;
    if buffer == 0 || machine.pointer(arguments.word(1))? <= text.len() as u64 {
        let room = (text.len() * 2).max(120);
        buffer = machine.reallocate(buffer, room)?;
        machine.set_pointer(arguments.word(0), buffer)?;
        machine.set_pointer(arguments.word(1), room as u64)?;
    }
    if text.is_empty() { Ok(EOF) } else { machine.write_string(buffer, &text).map(|()| text.len() as u64) }
}

fn read_items(machine: &mut Machine, arguments: Arguments) -> CallResult {
    let (wanted, mut bytes) = (arguments.size(1).saturating_mul(arguments.size(2)), Vec::new());
    while let rest @ 1.. = wanted - bytes.len()
        && machine.fill(arguments.word(3), &mut bytes, rest)? > 0
    {}
    machine.buffer(arguments.word(0), bytes.len())?.copy_from_slice(&bytes);
    Ok(bytes.len().checked_div(arguments.size(1)).unwrap_or(0) as u64)
}

fn file_name(machine: &mut Machine, address: u64) -> Result<String, Stop> {
    machine.spend(1000)?;
    Ok(String::from_utf8_lossy(&machine.text_within(address, 4096)?).into_owned())
}

fn open(machine: &mut Machine, arguments: Arguments, reused: Option<u64>) -> CallResult {
    if arguments.word(0) == 0 {
        let help = "If it comes from `argv`, give the program an argument.";
        machine.warn(Diagnostic::note(format!("`fopen` fails here, as its file name is a null pointer. {help}")));
        return set_errno(machine, EFAULT).map(|()| 0);
    }
    let (name, mode) = (file_name(machine, arguments.word(0))?, machine.text(arguments.word(1))?);
    let Some(&kind @ (b'r' | b'w' | b'a')) = mode.first() else { return set_errno(machine, EINVAL).map(|()| 0) };
    let (both, creates) = (mode.contains(&b'+'), kind != b'r');
    let access = Access { reads: both || !creates, writes: both || creates, creates, appends: kind == b'a' };
    if let Some(file) = machine.streams.open(&name, access, reused)? {
        return Ok(file);
    }
    let help = "The program sees only the files that it is given: add one of that name.";
    machine.warn(Diagnostic::note(format!("`fopen` cannot open `{}`. {help}", name.escape_debug())));
    set_errno(machine, ENOENT).map(|()| 0)
}

fn seek(machine: &mut Machine, file: u64, offset: i64, whence: i32) -> CallResult {
    let Some((position, length)) = machine.streams.position(file)? else { return Ok(EOF) };
    let origin = usize::try_from(whence).ok().and_then(|whence| [0, position, length].get(whence).copied());
    let target = origin.and_then(|origin| i32::try_from((origin as i64).checked_add(offset)?).ok());
    match target.and_then(|target| usize::try_from(target).ok()) {
        Some(target) => machine.seek(file, target, length).map(|()| 0),
        None => set_errno(machine, EINVAL).map(|()| EOF),
    }
}

fn rename(machine: &mut Machine, old: u64, new: Option<&str>) -> CallResult {
    let old = file_name(machine, old)?;
    if machine.streams.rename(&old, new) { Ok(0) } else { set_errno(machine, ENOENT).map(|()| EOF) }
}
