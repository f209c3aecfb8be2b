//! Numbers of any length, kept exact as fractions until a root makes that impossible.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, Sign};

/// Some 6,000 decimal digits.
pub const MAX_BITS: u64 = 20_000;

#[derive(Clone, Debug)]
pub enum Number {
    /// A numerator over a positive denominator, in lowest terms.
    Exact(BigInt, BigInt),
    /// Always finite.
    Approximate(f64),
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    DivisionByZero,
    NotReal,
    TooLarge,
}

pub type NumberResult = Result<Number, ArithmeticError>;

fn power_of_ten(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

impl Number {
    pub fn whole(value: impl Into<BigInt>) -> Number {
        Number::Exact(value.into(), 1.into())
    }

    fn fraction(numerator: BigInt, denominator: BigInt) -> NumberResult {
        if denominator.sign() == Sign::NoSign {
            return Err(ArithmeticError::DivisionByZero);
        }
        let (mut divisor, mut rest) = (numerator.clone(), denominator.clone());
        while rest.sign() != Sign::NoSign {
            (divisor, rest) = (rest.clone(), divisor % rest);
        }
        let divisor = if divisor.sign() == denominator.sign() { divisor } else { -divisor };
        let number = Number::Exact(numerator / &divisor, denominator / divisor);
        if number.bits() > MAX_BITS { Err(ArithmeticError::TooLarge) } else { Ok(number) }
    }

    fn approximate(value: f64) -> NumberResult {
        match value {
            _ if value.is_nan() => Err(ArithmeticError::NotReal),
            _ if value.is_infinite() => Err(ArithmeticError::TooLarge),
            _ => Ok(Number::Approximate(value)),
        }
    }

    /// Reads a numeral such as `12`, `.5` or `2.5e-3`.
    pub fn parse(text: &str) -> NumberResult {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let exponent = exponent.parse::<i32>().map_err(|_| ArithmeticError::TooLarge)?;
        let shift = i64::from(exponent) - fraction.len() as i64;
        if digits.len() as u64 + shift.unsigned_abs() > MAX_BITS / 3 {
            return Err(ArithmeticError::TooLarge);
        }
        let numerator: BigInt = format!("{whole}{fraction}").parse().map_err(|_| ArithmeticError::NotReal)?;
        Number::fraction(numerator * power_of_ten(shift.max(0) as u32), power_of_ten((-shift).max(0) as u32))
    }

    pub fn bits(&self) -> u64 {
        if let Number::Exact(numerator, denominator) = self { numerator.bits().max(denominator.bits()) } else { 64 }
    }

    pub fn as_whole(&self) -> Option<&BigInt> {
        let Number::Exact(numerator, denominator) = self else { return None };
        (denominator.bits() == 1).then_some(numerator)
    }

    pub fn is_zero(&self) -> bool {
        self.compare(&Number::whole(0)) == Ordering::Equal
    }

    /// The nearest `f64`, which may be infinite.
    pub fn to_f64(&self) -> f64 {
        match self {
            Number::Approximate(value) => *value,
            Number::Exact(numerator, denominator) => {
                let places = (denominator.bits().saturating_sub(numerator.bits()) / 3 + 40) as u32;
                format!("{}e-{places}", numerator * power_of_ten(places) / denominator).parse().unwrap_or(0.0)
            }
        }
    }

    pub fn compare(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Number::Exact(a, b), Number::Exact(c, d)) => (a * d).cmp(&(c * b)),
            _ => self.to_f64().partial_cmp(&other.to_f64()).unwrap_or(Ordering::Equal),
        }
    }

    pub fn negated(&self) -> Number {
        match self {
            Number::Exact(numerator, denominator) => Number::Exact(-numerator, denominator.clone()),
            Number::Approximate(value) => Number::Approximate(-value),
        }
    }

    pub fn plus(&self, other: &Number) -> NumberResult {
        match (self, other) {
            (Number::Exact(a, b), Number::Exact(c, d)) => Number::fraction(a * d + c * b, b * d),
            _ => Number::approximate(self.to_f64() + other.to_f64()),
        }
    }

    pub fn times(&self, other: &Number) -> NumberResult {
        match (self, other) {
            (Number::Exact(a, b), Number::Exact(c, d)) => Number::fraction(a * c, b * d),
            _ => Number::approximate(self.to_f64() * other.to_f64()),
        }
    }

    pub fn divided_by(&self, other: &Number) -> NumberResult {
        match (self, other) {
            (Number::Exact(a, b), Number::Exact(c, d)) => Number::fraction(a * d, b * c),
            _ if other.is_zero() => Err(ArithmeticError::DivisionByZero),
            _ => Number::approximate(self.to_f64() / other.to_f64()),
        }
    }

    /// Without its fraction, so rounded towards zero.
    pub fn truncated(&self) -> Number {
        match self {
            Number::Exact(numerator, denominator) => Number::whole(numerator / denominator),
            Number::Approximate(value) => Number::Approximate(value.trunc()),
        }
    }

    /// It has the sign of `self`, as in C.
    pub fn remainder(&self, other: &Number) -> NumberResult {
        self.plus(&self.divided_by(other)?.truncated().times(other)?.negated())
    }

    pub fn power(&self, exponent: &Number) -> NumberResult {
        let (Number::Exact(numerator, denominator), Some(whole)) = (self, exponent.as_whole()) else {
            return match self.to_f64().powf(exponent.to_f64()) {
                _ if !self.is_zero() && !self.to_f64().is_normal() => Err(ArithmeticError::TooLarge),
                power if power.is_infinite() && self.is_zero() => Err(ArithmeticError::DivisionByZero),
                power => Number::approximate(power),
            };
        };
        // The powers of 0, 1 and −1 depend only on whether the exponent is zero, odd or even.
        let times = match u32::try_from(whole.magnitude()) {
            Ok(times) if u64::from(times) * (self.bits() - 1) <= MAX_BITS => times,
            _ if self.bits() == 1 => 2 + u32::from(whole.bit(0)),
            _ => return Err(ArithmeticError::TooLarge),
        };
        let (top, bottom) = (numerator.pow(times), denominator.pow(times));
        if whole.sign() == Sign::Minus { Number::fraction(bottom, top) } else { Number::fraction(top, bottom) }
    }
}

/// `9`, `3.5`, `1/3`, or `≈1.4142135623730951`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_PLACES: u32 = 30;
        let Number::Exact(numerator, denominator) = self else { return write!(f, "≈{:?}", self.to_f64()) };
        let ends_after = |places: &u32| (power_of_ten(*places) % denominator).sign() == Sign::NoSign;
        match (0..=MAX_PLACES).find(ends_after) {
            None => write!(f, "{numerator}/{denominator}"),
            Some(0) => write!(f, "{numerator}"),
            Some(places) => {
                let scaled = (numerator * power_of_ten(places) / denominator).magnitude().to_string();
                let digits = format!("{scaled:0>0$}", places as usize + 1);
                let (whole, fraction) = digits.split_at(digits.len() - places as usize);
                write!(f, "{}{whole}.{fraction}", if numerator.sign() == Sign::Minus { "-" } else { "" })
            }
        }
    }
}
