//! The operands, operators and brackets of an expression.

use crate::base::chars::{PlainChars, Policy};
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
const SPELLINGS: [(&str, Operator); 20] = {
    use Operator::*;
    [
        ("||", Or), ("&&", And), ("==", Equal), ("!=", NotEqual), ("<=", LessEqual), (">=", GreaterEqual),
        (":=", Assign), ("**", Power), ("=", Assign), ("<", Less), (">", Greater), ("+", Add), ("-", Subtract),
        ("*", Multiply), ("/", Divide), ("%", Remainder), ("!", Not), ("^", Power), ("$", Power), ("~", Negate),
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
pub enum Mode {
    Infix,
    /// Postfix or prefix with blanks or commas between the operands, where `**` is two operators.
    Words,
    /// Postfix or prefix in which each letter or digit is an operand: `ab+c*`.
    Letters,
}

/// A final `#`, `$` or `;` only marks the end.
pub fn tokens(source: Source, mode: Mode) -> Result<Vec<Token>, Diagnostic> {
    let mut cursor = PlainChars::new(Policy::Expression, source.text, 0);
    let mut tokens = Vec::new();
    loop {
        cursor.eat_while(|c| c.is_whitespace() || c == ',' && mode != Mode::Infix);
        let (start, mut ahead) = (cursor.offset(), cursor);
        let Some(first) = ahead.next() else { return Ok(tokens) };
        if matches!(first, '#' | '$' | ';') && ahead.all(char::is_whitespace) {
            return Ok(tokens);
        }
        let found = operand(&mut cursor, first, mode).or_else(|| mark(&mut cursor, first, mode));
        let (role, text) = found.ok_or_else(|| {
            let written = source.text[start..].chars().next().unwrap_or(first);
            unknown(written).at(source.span(start..start + written.len_utf8()))
        })?;
        tokens.push(Token { role, text, span: source.span(start..cursor.last_range().end) });
        TOKENS.check(tokens.len())?;
    }
}

fn unknown(c: char) -> Diagnostic {
    let help = match chars::to_ascii(c) {
        '"' | '\'' => "Remove the quotes.",
        ',' => "Write a number without commas, and one expression at a time.",
        '²' | '³' | '¹' | '⁰'..='⁹' => "Write a power with `^`, as in `x^2`.",
        '&' | '|' => "The logical operators are `&&` and `||`.",
        _ => "Use names, numbers, brackets and the operators `+ - * / % ^`.",
    };
    Diagnostic::error(format!("An expression cannot have {}. {help}", chars::describe(c)))
}

fn operand(cursor: &mut PlainChars, first: char, mode: Mode) -> Option<(Role, String)> {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    let is_number = first.is_ascii_digit() || first == '.' && { *cursor }.nth(1)?.is_ascii_digit();
    let role = if is_number { Role::Number } else { is_letter(first).then_some(Role::Name)? };
    let text = match (mode, role) {
        (Mode::Letters, _) => cursor.next_if(|c| c != '.')?.to_string(),
        (_, Role::Number) => cursor.eat_decimal() + &cursor.eat_exponent().unwrap_or_default(),
        _ => cursor.eat_while(|c| is_letter(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)),
    };
    Some((if text == Operator::Negate.symbol() { Role::Operator(Operator::Negate) } else { role }, text))
}

fn mark(cursor: &mut PlainChars, first: char, mode: Mode) -> Option<(Role, String)> {
    if let Some(bracket) = cursor.next_if(|c| "()[]{}".contains(c)) {
        return Some((if "([{".contains(first) { Role::Open } else { Role::Close }, bracket.to_string()));
    }
    let sign = Policy::Expression.operator(first).inspect(|_| _ = cursor.next());
    let mut spellings = SPELLINGS.iter().filter(|(text, _)| *text != "**" || mode == Mode::Infix);
    let &(_, op) = spellings.find(|(text, _)| sign.map_or_else(|| cursor.eat(text), |sign| sign == *text))?;
    Some((Role::Operator(op), op.symbol().to_owned()))
}
