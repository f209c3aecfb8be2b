//! The operands, operators and brackets of an expression.

use crate::base::{Diagnostic, Limit, Source, Span, chars};

const TOKENS: Limit = Limit { max: 250_000, unit: "tokens in an expression", help: "Try a part of it." };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Assign,
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Not,
    Power,
}

/// Each way to write an operator, the longer first where one begins another.
#[rustfmt::skip]
const SPELLINGS: [(&str, Operator); 32] = {
    use Operator::*;
    [
        ("||", Or), ("&&", And), ("==", Equal), ("!=", NotEqual), ("<=", LessEqual), (">=", GreaterEqual),
        (":=", Assign), ("**", Power), ("=", Assign), ("<", Less), (">", Greater), ("+", Add), ("-", Subtract),
        ("*", Multiply), ("/", Divide), ("%", Remainder), ("!", Not), ("^", Power), ("$", Power), ("~", Negate),
        ("↑", Power), ("×", Multiply), ("·", Multiply), ("⋅", Multiply), ("÷", Divide), ("≠", NotEqual),
        ("≤", LessEqual), ("≥", GreaterEqual), ("¬", Not), ("∧", And), ("∨", Or), ("←", Assign),
    ]
};

impl Operator {
    /// As it is written in postfix and prefix, where unary minus needs a name of its own.
    pub fn symbol(self) -> &'static str {
        let usual = SPELLINGS.iter().find(|&&(text, op)| op == self && text != ":=" && text != "**");
        if self == Operator::Negate { "uminus" } else { usual.map_or("", |&(text, _)| text) }
    }

    /// Higher binds tighter. Unary minus is below `^`, so `-2^2` is −4, as in mathematics.
    pub fn precedence(self) -> u8 {
        use Operator::*;
        match self {
            Assign => 1,
            Or => 2,
            And => 3,
            Equal | NotEqual => 4,
            Less | LessEqual | Greater | GreaterEqual => 5,
            Add | Subtract => 6,
            Multiply | Divide | Remainder => 7,
            Negate | Not => 8,
            Power => 9,
        }
    }

    pub fn groups_right(self) -> bool {
        matches!(self, Operator::Assign | Operator::Power)
    }

    pub fn is_unary(self) -> bool {
        matches!(self, Operator::Negate | Operator::Not)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Name,
    Number,
    Operator(Operator),
    Open,
    Close,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub role: Role,
    pub text: String,
    pub span: Span,
}

impl Token {
    pub fn operator(&self) -> Option<Operator> {
        if let Role::Operator(op) = self.role { Some(op) } else { None }
    }

    /// How many operands it takes.
    pub fn arity(&self) -> usize {
        self.operator().map_or(0, |op| if op.is_unary() { 1 } else { 2 })
    }

    pub(super) fn of_operator(op: Operator, span: Span) -> Token {
        Token { role: Role::Operator(op), text: op.symbol().to_owned(), span }
    }
}

/// How the text is cut into tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    Infix,
    /// Postfix or prefix with blanks or commas between the operands, where `**` is two operators.
    Words,
    /// Postfix or prefix in which each letter or digit is an operand: `ab+c*`.
    Letters,
}

/// A final `#`, `$` or `;` only marks the end.
pub fn tokens(source: Source, cut: Cut) -> Result<Vec<Token>, Diagnostic> {
    let mut cursor = Cursor { text: source.text, at: 0 };
    let mut tokens = Vec::new();
    loop {
        cursor.take_run(|c| c.is_whitespace() || c == ',' && cut != Cut::Infix);
        let (start, mut ahead) = (cursor.skip_invisible(), cursor);
        let Some(first) = ahead.next() else { return Ok(tokens) };
        if matches!(first, '#' | '$' | ';') && ahead.all(char::is_whitespace) {
            return Ok(tokens);
        }
        let found = cursor.operand(first, cut).or_else(|| cursor.mark(first, cut));
        let (role, text) = found.ok_or_else(|| {
            let written = source.text[start..].chars().next().unwrap_or(first);
            unknown(written).at(source.span(start..start + written.len_utf8()))
        })?;
        tokens.push(Token { role, text, span: source.span(start..cursor.at) });
        TOKENS.check(tokens.len())?;
    }
}

fn unknown(c: char) -> Diagnostic {
    let help = match chars::ascii_look_alike(c).unwrap_or(c) {
        '"' | '\'' => "Remove the quotes.",
        ',' => "Write a number without commas, and one expression at a time.",
        '²' | '³' | '¹' | '⁰'..='⁹' => "Write a power with `^`, as in `x^2`.",
        '&' | '|' => "The logical operators are `&&` and `||`.",
        _ => "Use names, numbers, brackets and the operators `+ - * / % ^`.",
    };
    Diagnostic::error(format!("An expression cannot have {}. {help}", chars::describe(c)))
}

/// The characters of a text as they look: typeset ones as ASCII, invisible ones not at all.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl Iterator for Cursor<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        let c = self.text[self.skip_invisible()..].chars().next()?;
        self.at += c.len_utf8();
        Some(chars::ascii_look_alike(c).unwrap_or(c))
    }
}

impl Cursor<'_> {
    fn skip_invisible(&mut self) -> usize {
        self.at = self.text.len() - self.text[self.at..].trim_start_matches(chars::is_invisible).len();
        self.at
    }

    fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let mut ahead = *self;
        ahead.next().filter(|&c| wanted(c)).inspect(|_| *self = ahead)
    }

    fn take_run(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.take_if(&wanted)).collect()
    }

    fn operand(&mut self, first: char, cut: Cut) -> Option<(Role, String)> {
        let is_letter = |c: char| c.is_alphabetic() || c == '_';
        let is_number = first.is_ascii_digit() || first == '.' && { *self }.nth(1)?.is_ascii_digit();
        let role = if is_number { Role::Number } else { is_letter(first).then_some(Role::Name)? };
        let text = match (cut, role) {
            (Cut::Letters, _) => self.take_if(|c| c != '.')?.to_string(),
            (_, Role::Number) => self.number(),
            _ => self.take_run(|c| is_letter(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)),
        };
        Some((if text == Operator::Negate.symbol() { Role::Operator(Operator::Negate) } else { role }, text))
    }

    /// digits ("." digits)? ("e" sign? digits)?
    fn number(&mut self) -> String {
        let is_digit = |c: char| c.is_ascii_digit();
        let mut text = self.take_run(is_digit);
        text.extend(self.take_if(|c| c == '.'));
        text += &self.take_run(is_digit);
        let mut ahead = *self;
        if let Some(mark) = ahead.take_if(|c| matches!(c, 'e' | 'E')) {
            let (sign, digits) = (ahead.take_if(|c| matches!(c, '+' | '-')), ahead.take_run(is_digit));
            if !digits.is_empty() {
                text.extend([mark].into_iter().chain(sign).chain(digits.chars()));
                *self = ahead;
            }
        }
        text
    }

    fn mark(&mut self, first: char, cut: Cut) -> Option<(Role, String)> {
        if let Some(bracket) = self.take_if(|c| "()[]{}".contains(c)) {
            return Some((if "([{".contains(first) { Role::Open } else { Role::Close }, bracket.to_string()));
        }
        let is_next = |text: &str| text.chars().eq({ *self }.take(text.chars().count()));
        let &(text, op) = SPELLINGS.iter().find(|&&(text, _)| is_next(text) && (text != "**" || cut == Cut::Infix))?;
        self.nth(text.chars().count() - 1);
        Some((Role::Operator(op), op.symbol().to_owned()))
    }
}
