//! Reads a number from the start of some text, as `strtol`, `strtod` and `scanf` do.

use crate::c::literal::hexadecimal_float;

/// `isspace`, which unlike Rust's test includes the vertical tab.
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// A value and how many bytes it took: none, if the text does not start with a number.
#[derive(Default)]
pub struct Parsed<T> {
    pub value: T,
    pub length: usize,
    pub out_of_range: bool,
}

/// Passes over blanks and a sign. Gives whether that was a minus, and the rest.
fn sign(text: &[u8]) -> (bool, &[u8]) {
    match &text[text.iter().take_while(|&&byte| is_space(byte)).count()..] {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        rest => (false, rest),
    }
}

fn digits(text: &[u8], radix: u32) -> usize {
    text.iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count()
}

/// A `base` of 0 is taken from the prefix. A value out of range becomes the nearest in range.
pub fn integer(text: &[u8], base: u32, signed: bool) -> Parsed<u64> {
    let (negative, rest) = sign(text);
    let (radix, rest) = match (base, rest) {
        (0 | 16, [b'0', b'x' | b'X', rest @ ..]) if digits(rest, 16) > 0 => (16, rest),
        (0, [b'0', ..]) => (8, rest),
        (0, _) => (10, rest),
        (2..=36, _) => (base, rest),
        _ => return Parsed::default(),
    };
    let count = digits(rest, radix);
    let magnitude = rest[..count].iter().try_fold(0u64, |value, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    });
    let max = if signed { i64::MAX as u64 + u64::from(negative) } else { u64::MAX };
    let magnitude = magnitude.filter(|&magnitude| magnitude <= max);
    Parsed {
        value: magnitude.map_or(max, |magnitude| if negative { magnitude.wrapping_neg() } else { magnitude }),
        length: if count == 0 { 0 } else { text.len() - rest.len() + count },
        out_of_range: magnitude.is_none(),
    }
}

/// A `single` number is rounded straight to `float`.
pub fn floating(text: &[u8], single: bool) -> Parsed<f64> {
    let (negative, rest) = sign(text);
    let starts = |word: &str| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()));
    let spelled = |range: std::ops::Range<usize>| String::from_utf8_lossy(&rest[range]).to_ascii_lowercase();
    let word = ["infinity", "inf", "nan"].into_iter().find(|word| starts(word));
    let hexadecimal = if starts("0x") { numeral(&rest[2..], 16, b'p') } else { 0 };
    let length = word.map_or(if hexadecimal > 0 { 2 + hexadecimal } else { numeral(rest, 10, b'e') }, str::len);
    let magnitude = match (hexadecimal, single) {
        (0, true) => spelled(0..length).parse::<f32>().ok().map(f64::from),
        (0, false) => spelled(0..length).parse().ok(),
        _ => hexadecimal_float(&spelled(2..length)),
    };
    magnitude.map_or_else(Parsed::default, |magnitude| Parsed {
        value: if negative { -magnitude } else { magnitude },
        length: text.len() - rest.len() + length,
        out_of_range: magnitude.is_infinite() && word.is_none(),
    })
}

/// The length of digits with an optional point and exponent.
fn numeral(text: &[u8], radix: u32, exponent: u8) -> usize {
    let whole = digits(text, radix);
    let fraction = text[whole..].strip_prefix(b".").map(|rest| digits(rest, radix));
    if whole + fraction.unwrap_or(0) == 0 {
        return 0;
    }
    let end = whole + fraction.map_or(0, |fraction| fraction + 1);
    let (marks, power) = match &text[end..] {
        [mark, b'+' | b'-', rest @ ..] if mark.eq_ignore_ascii_case(&exponent) => (2, digits(rest, 10)),
        [mark, rest @ ..] if mark.eq_ignore_ascii_case(&exponent) => (1, digits(rest, 10)),
        _ => (0, 0),
    };
    if power == 0 { end } else { end + marks + power }
}
