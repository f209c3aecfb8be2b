//! The formats of `printf` and `scanf`, which are taken apart when the program is read.

use crate::c::format::Conversion;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Format {
    /// As written, with its escapes resolved.
    pub text: Vec<u8>,
    pub pieces: Vec<FormatPiece>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormatPiece {
    /// `printf` writes it. For `scanf`, a white-space byte skips any white space and another byte must come next.
    Literal(Vec<u8>),
    /// Takes the next argument.
    Conversion(Conversion),
}

impl Format {
    /// Fails with a sentence that names the conversion.
    pub fn read(text: &[u8], scanning: bool) -> Result<Format, String> {
        let mut rest = text.split(|&byte| byte == 0).next().unwrap_or_default();
        let mut pieces = Vec::new();
        while let [first, after @ ..] = rest {
            if *first == b'%' && after.first() != Some(&b'%') {
                let length = after.iter().take_while(|byte| b"-+ #*.0123456789hlL".contains(byte)).count();
                let (written, after) = after.split_at((length + 1).min(after.len()));
                let read = conversion(written, scanning).ok_or_else(|| unsupported(written, scanning))?;
                pieces.push(FormatPiece::Conversion(read));
                rest = after;
                continue;
            }
            match pieces.last_mut() {
                Some(FormatPiece::Literal(bytes)) => bytes.push(*first),
                _ => pieces.push(FormatPiece::Literal(vec![*first])),
            }
            rest = if *first == b'%' { &after[1..] } else { after };
        }
        Ok(Format { text: text.to_vec(), pieces })
    }

    pub fn conversions(&self) -> impl Iterator<Item = Conversion> {
        self.pieces.iter().filter_map(|piece| match piece {
            FormatPiece::Conversion(conversion) => Some(*conversion),
            FormatPiece::Literal(_) => None,
        })
    }
}

/// Reads what follows a `%`, if it is in the subset: `%d`, `%i`, `%u`, `%o`, `%x`, `%X`, `%c`, `%s` and `%f`, with `-`,
/// `0`, a width, and for `%f` a precision. `scanf` has only `%d`, `%u`, `%c`, `%s` and `%f`, with none of these.
fn conversion(written: &[u8], scanning: bool) -> Option<Conversion> {
    const MAX_WIDTH: usize = 255;
    let (&letter, modifiers) = written.split_last()?;
    let modifiers = modifiers.strip_suffix(if letter == b'f' { b"l" } else { b"h" }).unwrap_or(modifiers);
    let (letters, allowed): (&[u8], &[u8]) = if scanning { (b"ducsf", b"") } else { (b"diuoxXcsf", b"-.0123456789") };
    let conversion = Conversion::parse(&mut { written }, || 0);
    let is_in_subset = letters.contains(&letter)
        && modifiers.iter().all(|byte| allowed.contains(byte))
        && conversion.letter == letter
        && conversion.width <= MAX_WIDTH
        && conversion.precision.is_none_or(|precision| letter == b'f' && precision <= MAX_WIDTH);
    is_in_subset.then_some(conversion)
}

fn unsupported(written: &[u8], scanning: bool) -> String {
    let known = if scanning {
        "`scanf` takes `%d`, `%c`, `%s` and `%f`"
    } else {
        "`printf` takes `%d`, `%u`, `%o`, `%x`, `%c`, `%s`, `%f` and `%%`, with `-`, `0` and a width"
    };
    format!("`%{}` is outside the subset. Here {known}.", String::from_utf8_lossy(written).trim_end())
}
