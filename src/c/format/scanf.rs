//! Matches input against a format of `scanf`, with one byte of lookahead.

use super::number::is_space;
use super::{decimal, eat, length};

/// The machine that `scanf` runs on: where the input comes from, and where the values go.
pub trait Context {
    type Error;
    /// Whether a floating number may also be hexadecimal, `inf` or `nan`.
    const C99_FLOATS: bool;

    fn peek(&mut self) -> Result<Option<u8>, Self::Error>;

    /// Consumes the byte that `peek` gave.
    fn advance(&mut self) -> Result<(), Self::Error>;

    /// Converts a field to its value, and stores that through the next argument.
    fn store(&mut self, field: Field) -> Result<(), Self::Error>;

    /// Called before each directive of the format, for a machine that counts its steps.
    fn start_directive(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// The input that one conversion has matched.
pub struct Field<'a> {
    pub kind: Kind,
    /// The size of the number to store, in bytes.
    pub size: usize,
    pub text: &'a [u8],
}

#[derive(Clone, Copy)]
pub enum Kind {
    Integer {
        radix: u32,
        signed: bool,
    },
    Floating,
    /// `%c`, which adds no final zero.
    Characters,
    String,
    /// `%n`: how many bytes have been read.
    Count(usize),
}

/// Why matching ends early.
enum Halt<E> {
    EndOfInput,
    Mismatch,
    Error(E),
}

impl<E> From<E> for Halt<E> {
    fn from(error: E) -> Self {
        Halt::Error(error)
    }
}

type Matched<T, C> = Result<T, Halt<<C as Context>::Error>>;

struct Scanner<C> {
    context: C,
    consumed: usize,
    assigned: i64,
    /// The bytes of the field that is being read, and its maximum length.
    field: Vec<u8>,
    width: usize,
}

/// Gives the number of values stored, or −1 if the input ends before the first.
pub fn scan<C: Context>(context: C, format: &[u8]) -> Result<i64, C::Error> {
    let mut scanner = Scanner { context, consumed: 0, assigned: 0, field: Vec::new(), width: 0 };
    match scanner.directives(format) {
        Err(Halt::Error(error)) => Err(error),
        Err(Halt::EndOfInput) if scanner.assigned == 0 => Ok(-1),
        _ => Ok(scanner.assigned),
    }
}

fn require<E>(matched: bool) -> Result<(), Halt<E>> {
    if matched { Ok(()) } else { Err(Halt::Mismatch) }
}

impl<C: Context> Scanner<C> {
    fn directives(&mut self, mut format: &[u8]) -> Matched<(), C> {
        while let Some(&byte) = format.split_off_first() {
            self.context.start_directive()?;
            match byte {
                b'%' => self.conversion(&mut format)?,
                _ if is_space(byte) => self.skip_spaces()?,
                _ => self.literal(byte)?,
            }
        }
        Ok(())
    }

    /// Adds the next byte to the field, if there is room and it is wanted.
    fn accept(&mut self, wanted: impl Fn(u8) -> bool) -> Result<bool, C::Error> {
        let next = if self.field.len() < self.width { self.context.peek()? } else { None };
        let Some(byte) = next.filter(|&byte| wanted(byte)) else { return Ok(false) };
        self.context.advance()?;
        self.consumed += 1;
        self.field.push(byte);
        Ok(true)
    }

    fn accept_any(&mut self, bytes: &[u8]) -> Result<bool, C::Error> {
        self.accept(|byte| bytes.contains(&byte.to_ascii_lowercase()))
    }

    /// Accepts all the bytes that are wanted, and tells whether there were any.
    fn accept_run(&mut self, wanted: impl Fn(u8) -> bool) -> Result<bool, C::Error> {
        let before = self.field.len();
        while self.accept(&wanted)? {}
        Ok(self.field.len() > before)
    }

    fn start_field(&mut self, width: usize) -> Matched<(), C> {
        self.field.clear();
        self.width = width;
        self.context.peek()?.map(drop).ok_or(Halt::EndOfInput)
    }

    fn skip_spaces(&mut self) -> Result<(), C::Error> {
        self.width = usize::MAX;
        self.accept_run(is_space).map(drop)
    }

    fn literal(&mut self, wanted: u8) -> Matched<(), C> {
        self.start_field(1)?;
        require(self.accept(|byte| byte == wanted)?)
    }

    /// `%[*][width][length]letter`
    fn conversion(&mut self, format: &mut &[u8]) -> Matched<(), C> {
        let (stores, width, size) = (!eat(format, b'*'), decimal(format), length(format));
        let letter = *format.split_off_first().ok_or(Halt::Mismatch)?;
        if !matches!(letter, b'c' | b'[' | b'n') {
            self.skip_spaces()?;
        }
        match (letter, width) {
            (b'%', _) => return self.literal(b'%'),
            (b'n', _) => {}
            (b'c', 0) => self.start_field(1)?,
            (_, 0) => self.start_field(usize::MAX)?,
            _ => self.start_field(width)?,
        }
        let kind = match letter {
            b'n' => Kind::Count(self.consumed),
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'p' => self.integer(letter)?,
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => self.floating().map(|()| Kind::Floating)?,
            b'c' | b's' | b'[' => self.characters(letter, format)?,
            _ => return Err(Halt::Mismatch),
        };
        if stores {
            self.assigned += i64::from(letter != b'n');
            self.context.store(Field { kind, size: if letter == b'p' { 8 } else { size }, text: &self.field })?;
        }
        Ok(())
    }

    fn characters(&mut self, letter: u8, format: &mut &[u8]) -> Matched<Kind, C> {
        let set = if letter == b'[' { Some(scan_set(format).ok_or(Halt::Mismatch)?) } else { None };
        let wanted = |byte: u8| set.map_or(letter == b'c' || !is_space(byte), |set| set[usize::from(byte)]);
        require(self.accept_run(wanted)?).map(|()| if letter == b'c' { Kind::Characters } else { Kind::String })
    }

    fn integer(&mut self, letter: u8) -> Matched<Kind, C> {
        self.accept_any(b"+-")?;
        let zero = self.accept_any(b"0")?;
        let marked = zero && b"ixXp".contains(&letter) && self.accept_any(b"x")?;
        let radix = match letter {
            _ if marked => 16,
            b'x' | b'X' | b'p' => 16,
            b'o' => 8,
            b'i' if zero => 8,
            _ => 10,
        };
        let digits = self.accept_run(|byte| char::from(byte).is_digit(radix))?;
        require(zero || digits).map(|()| Kind::Integer { radix, signed: matches!(letter, b'd' | b'i') })
    }

    fn floating(&mut self) -> Matched<(), C> {
        self.accept_any(b"+-")?;
        if C::C99_FLOATS && self.accept_any(b"n")? {
            return self.rest_of_word(b"an");
        }
        if C::C99_FLOATS && self.accept_any(b"i")? {
            self.rest_of_word(b"nf")?;
            return if self.accept_any(b"i")? { self.rest_of_word(b"nity") } else { Ok(()) };
        }
        let zero = self.accept_any(b"0")?;
        let (radix, exponent) = if C::C99_FLOATS && zero && self.accept_any(b"x")? { (16, b"p") } else { (10, b"e") };
        let is_digit = |byte| char::from(byte).is_digit(radix);
        let whole = self.accept_run(is_digit)?;
        let fraction = self.accept_any(b".")? && self.accept_run(is_digit)?;
        require(whole || fraction || zero && radix == 10)?;
        if self.accept_any(exponent)? {
            self.accept_any(b"+-")?;
            self.accept_run(|byte| byte.is_ascii_digit())?;
        }
        Ok(())
    }

    fn rest_of_word(&mut self, letters: &[u8]) -> Matched<(), C> {
        letters.iter().try_for_each(|&letter| require(self.accept_any(&[letter])?))
    }
}

/// Reads what follows `%[`, up to its `]`: which bytes belong.
fn scan_set(format: &mut &[u8]) -> Option<[bool; 256]> {
    let negated = eat(format, b'^');
    let end = 1 + format.iter().skip(1).position(|&byte| byte == b']')?;
    let (members, mut set) = (&format[..end], [negated; 256]);
    for (index, &byte) in members.iter().enumerate() {
        let (low, high) = match (index.checked_sub(1).map(|before| members[before]), members.get(index + 1)) {
            (Some(low), Some(&high)) if byte == b'-' && low <= high => (low, high),
            _ => (byte, byte),
        };
        set[usize::from(low)..=usize::from(high)].fill(!negated);
    }
    *format = &format[end + 1..];
    Some(set)
}
