//! `math.h`. Each function also has a `float` form, whose name ends in `f`.

use super::{Arguments, Builtin, CallResult, EDOM, ERANGE, set_errno};
use crate::c::arithmetic::{Class, INVALID, convert};
use crate::c::machine::Machine;

type Function = fn(f64, f64) -> f64;

pub fn function(name: &str) -> Option<(&'static str, Builtin)> {
    let in_class = |name, class, [one, two]: [&'static str; 2]| {
        let found = unary(name).map(|it| (one, it)).or_else(|| binary(name).map(|it| (two, it)));
        found.map(|(signature, function)| (signature, Builtin::Math(function, class)))
    };
    let other = || mixed(name).map(|(signature, native)| (signature, Builtin::Native(native)));
    let single = || in_class(name.strip_suffix('f')?, Class::F32, ["f(f)", "f(ff)"]);
    in_class(name, Class::F64, ["d(d)", "d(dd)"]).or_else(other).or_else(single)
}

pub fn call(machine: &mut Machine, function: Function, class: Class, arguments: Arguments) -> CallResult {
    let (x, y) = (arguments.double(0), arguments.double(1));
    let result = function(x, y);
    if result.is_nan() && !x.is_nan() && !y.is_nan() {
        set_errno(machine, EDOM)?;
    } else if result.is_infinite() && x.is_finite() && y.is_finite() {
        set_errno(machine, ERANGE)?;
    }
    Ok(class.narrow(result.to_bits()))
}

/// Gives an undefined result the sign that glibc gives it, which Rust leaves open. `printf` shows that sign.
fn undefined_as(nan: f64, x: f64, result: f64) -> f64 {
    if x.is_nan() {
        x
    } else if result.is_nan() {
        nan
    } else {
        result
    }
}

fn unary(name: &str) -> Option<Function> {
    Some(match name {
        "sqrt" => |x, _| undefined_as(INVALID, x, x.sqrt()),
        "cbrt" => |x, _| x.cbrt(),
        "sin" => |x, _| undefined_as(INVALID, x, x.sin()),
        "cos" => |x, _| undefined_as(INVALID, x, x.cos()),
        "tan" => |x, _| undefined_as(INVALID, x, x.tan()),
        "asin" => |x, _| undefined_as(-INVALID, x, x.asin()),
        "acos" => |x, _| undefined_as(-INVALID, x, x.acos()),
        "atan" => |x, _| x.atan(),
        "sinh" => |x, _| x.sinh(),
        "cosh" => |x, _| x.cosh(),
        "tanh" => |x, _| x.tanh(),
        "asinh" => |x, _| x.asinh(),
        "acosh" => |x, _| undefined_as(INVALID, x, x.acosh()),
        "atanh" => |x, _| undefined_as(INVALID, x, x.atanh()),
        "exp" => |x, _| x.exp(),
        "exp2" => |x, _| x.exp2(),
        "expm1" => |x, _| x.exp_m1(),
        "log" => |x, _| undefined_as(INVALID, x, x.ln()),
        "log2" => |x, _| undefined_as(INVALID, x, x.log2()),
        "log10" => |x, _| undefined_as(-INVALID, x, x.log10()),
        "log1p" => |x, _| undefined_as(INVALID, x, x.ln_1p()),
        "fabs" => |x, _| x.abs(),
        "floor" => |x, _| x.floor(),
        "ceil" => |x, _| x.ceil(),
        "round" => |x, _| x.round(),
        "trunc" => |x, _| x.trunc(),
        "rint" | "nearbyint" => |x, _| x.round_ties_even(),
        _ => return None,
    })
}

fn binary(name: &str) -> Option<Function> {
    Some(match name {
        "pow" => |x, y| Some(x.powf(y)).filter(|power| !power.is_nan() || x.is_nan() || y.is_nan()).unwrap_or(INVALID),
        "fmod" => |x, y| undefined_as(INVALID, x, x % y),
        "remainder" => |x, y| undefined_as(INVALID, x, x - (x / y).round_ties_even() * y),
        "atan2" => f64::atan2,
        "hypot" => f64::hypot,
        "fmin" => f64::min,
        "fmax" => f64::max,
        "copysign" => f64::copysign,
        _ => return None,
    })
}

/// The functions that take or give something other than floating numbers.
fn mixed(name: &str) -> Option<(&'static str, super::Native)> {
    Some(match name {
        "isnan" => ("i(d)", |_, a| Ok(a.double(0).is_nan().into())),
        "isfinite" => ("i(d)", |_, a| Ok(a.double(0).is_finite().into())),
        "isinf" => ("i(d)", |_, a| Ok(if a.double(0).is_infinite() { a.double(0).signum() as i64 as u64 } else { 0 })),
        "lround" | "llround" => ("l(d)", |_, a| Ok(convert(Class::F64, Class::I64, a.double(0).round().to_bits()))),
        "ldexp" => {
            ("d(di)", |_, a| Ok((a.double(0) * 2f64.powi(a.int(1) / 2) * 2f64.powi(a.int(1) - a.int(1) / 2)).to_bits()))
        }
        "modf" => ("d(dp)", |m, a| {
            m.store(Class::F64, a.word(1), a.double(0).trunc().to_bits())?;
            Ok(a.double(0).fract().copysign(a.double(0)).to_bits())
        }),
        _ => return None,
    })
}
