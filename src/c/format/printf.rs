//! How a conversion of `printf` writes one value.

use super::{Conversion, integer_class};

/// No `double` has more decimal digits than this that are not zero.
const EXACT_DIGITS: usize = 1100;

impl Conversion {
    pub fn integer(&self, output: &mut Vec<u8>, bits: u64) {
        let signed = matches!(self.letter, b'd' | b'i');
        let bits = integer_class(self.size, signed).narrow(bits);
        let (prefix, digits) = match self.letter {
            _ if signed => (self.sign((bits as i64) < 0), (bits as i64).unsigned_abs().to_string()),
            b'o' => ("", format!("{bits:o}")),
            b'x' => ("0x", format!("{bits:x}")),
            b'X' => ("0X", format!("{bits:X}")),
            b'b' => ("0b", format!("{bits:b}")),
            _ => ("", bits.to_string()),
        };
        let digits = digits.trim_start_matches('0');
        let octal_mark = usize::from(self.alternate && self.letter == b'o');
        let zeros = self.precision.unwrap_or(1).saturating_sub(digits.len()).max(octal_mark);
        let prefix = if signed || self.alternate && bits != 0 { prefix } else { "" };
        let fills = self.zero && self.precision.is_none();
        self.pad(output, prefix, ("0".repeat(zeros) + digits).as_bytes(), fills);
    }

    pub fn floating(&self, output: &mut Vec<u8>, value: f64) {
        let (magnitude, precision) = (value.abs(), self.precision.unwrap_or(6));
        let mut prefix = self.sign(value.is_sign_negative()).to_owned();
        let mut body = match self.letter.to_ascii_lowercase() {
            _ if value.is_nan() => "nan".to_owned(),
            _ if value.is_infinite() => "inf".to_owned(),
            b'f' => fixed(magnitude, precision, self.alternate),
            b'e' => with_exponent(scientific(magnitude, precision, self.alternate)),
            b'g' => general(magnitude, precision.max(1), self.alternate),
            _ => {
                prefix.push_str("0x");
                hexadecimal(magnitude, self.precision)
            }
        };
        if self.letter.is_ascii_uppercase() {
            prefix.make_ascii_uppercase();
            body.make_ascii_uppercase();
        }
        self.pad(output, &prefix, body.as_bytes(), self.zero && value.is_finite());
    }

    pub fn pad(&self, output: &mut Vec<u8>, prefix: &str, body: &[u8], with_zeros: bool) {
        let gap = self.width.saturating_sub(prefix.len() + body.len());
        let (before, zeros, after) = match (self.left, with_zeros) {
            (true, _) => (0, 0, gap),
            (false, true) => (0, gap, 0),
            (false, false) => (gap, 0, 0),
        };
        output.resize(output.len() + before, b' ');
        output.extend(prefix.as_bytes());
        output.resize(output.len() + zeros, b'0');
        output.extend(body);
        output.resize(output.len() + after, b' ');
    }

    fn sign(&self, negative: bool) -> &'static str {
        [(negative, "-"), (self.plus, "+"), (self.space, " ")].iter().find(|(wanted, _)| *wanted).map_or("", |it| it.1)
    }
}

/// Adds the zeros beyond the exact digits, or the point that `#` keeps.
fn finish(digits: &str, precision: usize, keep_point: bool) -> String {
    let point = if precision == 0 && keep_point { "." } else { "" };
    [digits, point, &"0".repeat(precision.saturating_sub(EXACT_DIGITS))].concat()
}

fn fixed(magnitude: f64, precision: usize, keep_point: bool) -> String {
    finish(&format!("{magnitude:.*}", precision.min(EXACT_DIGITS)), precision, keep_point)
}

fn scientific(magnitude: f64, precision: usize, keep_point: bool) -> (String, i64) {
    let text = format!("{magnitude:.*e}", precision.min(EXACT_DIGITS));
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (finish(digits, precision, keep_point), exponent.parse().unwrap_or(0))
}

fn with_exponent((digits, exponent): (String, i64)) -> String {
    format!("{digits}e{exponent:+03}")
}

/// `%g`: fixed unless the exponent is small or large, and without trailing zeros.
fn general(magnitude: f64, significant: usize, keep_zeros: bool) -> String {
    let trimmed = |digits: String| match digits.contains('.') && !keep_zeros {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits,
    };
    match scientific(magnitude, significant - 1, keep_zeros) {
        (_, exponent) if (-4..significant as i64).contains(&exponent) => {
            trimmed(fixed(magnitude, (significant as i64 - 1 - exponent) as usize, keep_zeros))
        }
        (digits, exponent) => with_exponent((trimmed(digits), exponent)),
    }
}

/// `%a`, after its `0x`.
fn hexadecimal(magnitude: f64, precision: Option<usize>) -> String {
    let (biased, fraction) = ((magnitude.to_bits() >> 52) as i32, magnitude.to_bits() & ((1 << 52) - 1));
    let exponent = if magnitude == 0.0 { 0 } else { biased.max(1) - 1023 };
    let unit = (1u64 << (52 - 4 * precision.unwrap_or(13).min(13))) as f64;
    let significand = (((fraction | u64::from(biased > 0) << 52) as f64 / unit).round_ties_even() * unit) as u64;
    let digits = format!("{significand:014x}");
    let shown = digits[1..].trim_end_matches('0');
    let zeros = "0".repeat(precision.unwrap_or(0).saturating_sub(shown.len()));
    let point = if shown.is_empty() && zeros.is_empty() { "" } else { "." };
    format!("{}{point}{shown}{zeros}p{exponent:+}", &digits[..1])
}
