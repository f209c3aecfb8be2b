//! The formats of `printf` and `scanf`, as glibc treats them. Nothing here knows a machine, so the C interpreter, the
//! interpreter of three-address code and the 8086 code generator all share it.

pub mod number;
mod printf;
pub mod scanf;

use super::arithmetic::Class;

/// One conversion of `printf`: `%[flags][width][.precision][length]letter`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conversion {
    /// `-`: pad on the right.
    pub left: bool,
    plus: bool,
    space: bool,
    alternate: bool,
    /// `0`: pad a number with zeros after its sign.
    pub zero: bool,
    pub width: usize,
    pub precision: Option<usize>,
    /// The size of an integer argument, in bytes.
    pub size: usize,
    /// Zero if the format ends first.
    pub letter: u8,
}

impl Conversion {
    /// Reads what follows a `%`. `star` gives the argument that a `*` stands for.
    pub fn parse(rest: &mut &[u8], mut star: impl FnMut() -> i32) -> Conversion {
        let mut conversion = Conversion::default();
        while let Some(&flag) = rest.first().filter(|flag| b"-+ #0'".contains(flag)) {
            conversion.left |= flag == b'-';
            conversion.plus |= flag == b'+';
            conversion.space |= flag == b' ';
            conversion.alternate |= flag == b'#';
            conversion.zero |= flag == b'0';
            *rest = &rest[1..];
        }
        let starred = eat(rest, b'*').then(&mut star);
        conversion.left |= starred.is_some_and(|width| width < 0);
        conversion.width = starred.map_or_else(|| decimal(rest), |width| width.unsigned_abs() as usize);
        if eat(rest, b'.') {
            conversion.precision = if eat(rest, b'*') { usize::try_from(star()).ok() } else { Some(decimal(rest)) };
        }
        conversion.size = length(rest);
        conversion.letter = rest.split_off_first().copied().unwrap_or(0);
        conversion
    }
}

/// Reads a width or a precision.
pub(super) fn decimal(rest: &mut &[u8]) -> usize {
    let (digits, after) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    *rest = after;
    digits.iter().fold(0usize, |value, digit| value.saturating_mul(10).saturating_add(usize::from(digit - b'0')))
}

/// Reads the letters that give an argument's length, and gives the bytes in such an integer.
fn length(rest: &mut &[u8]) -> usize {
    let (letters, after) = rest.split_at(rest.iter().take(2).take_while(|byte| b"hlLqjzt".contains(byte)).count());
    *rest = after;
    match letters {
        b"" => 4,
        b"h" => 2,
        b"hh" => 1,
        _ => 8,
    }
}

pub(super) fn integer_class(size: usize, signed: bool) -> Class {
    let classes = match size {
        1 => [Class::U8, Class::I8],
        2 => [Class::U16, Class::I16],
        4 => [Class::U32, Class::I32],
        _ => [Class::U64, Class::I64],
    };
    classes[usize::from(signed)]
}

pub(super) fn eat(rest: &mut &[u8], byte: u8) -> bool {
    rest.strip_prefix(&[byte]).map(|after| *rest = after).is_some()
}
