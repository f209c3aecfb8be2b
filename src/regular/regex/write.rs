//! Writes an expression, or a part of one, in Lex syntax.

use super::{NodeId, Op, Regex, textbook};
use crate::regular::class::spelled;
use crate::regular::{Class, signs};

/// A class as an expression that reads back as just that class.
pub(in crate::regular) fn lex_symbol(class: &Class) -> String {
    let all = Class::all_characters();
    let is_special =
        |c: char| "\\\"[]{}()|*+?.^$/ ∪·⋅∘•⁺".contains(c) || textbook::is_constant(c) || signs::look_alike(c).is_some();
    match class.only().and_then(char::from_u32) {
        Some(c) if is_special(c) => format!("\\{c}"),
        Some(c) => spelled(c.into(), &all),
        None if all.minus(class).only() == Some('\n'.into()) => ".".to_owned(),
        None => class.bracketed(&all),
    }
}

/// A class in textbook syntax, as the parts of a union. There `[ab]` is `ab`, so only a range is put in brackets.
pub(in crate::regular) fn textbook_symbols(class: &Class) -> Vec<String> {
    let all = Class::all_characters();
    if class.ranges().iter().any(|&(first, last)| last - first > 1) {
        let escape = |text: String, c: char| text.replace(c, &format!("\\{c}"));
        return vec![['+', '*', '('].into_iter().fold(class.bracketed(&all), escape)];
    }
    let one = |symbol: u32| match char::from_u32(symbol) {
        Some(c) if matches!(c, 'Σ' | '∑') || textbook::SUPERSCRIPTS.contains(&c) => format!("\\{c}"),
        _ => lex_symbol(&Class::single(symbol)),
    };
    class.symbols().map(one).collect()
}

enum Pending {
    Text(&'static str),
    /// A node, and how tightly it must bind to go without brackets.
    Node(NodeId, u8),
}

impl Regex {
    /// The subexpression at `node`, cut off with `…` after about `room` bytes.
    pub fn write(&self, node: NodeId, room: usize) -> String {
        use Pending::{Node, Text};
        let mut written = String::new();
        let mut pending = vec![Node(node, 0)];
        while let Some(next) = pending.pop() {
            if written.len() > room {
                return written + "…";
            }
            let (node, needed) = match next {
                Text(text) => {
                    written.push_str(text);
                    continue;
                }
                Node(node, needed) => (node, needed),
            };
            match self.op(node) {
                Op::Union(..) if needed > 0 => pending.extend([Text(")"), Node(node, 0), Text("(")]),
                Op::Concat(..) if needed > 1 => pending.extend([Text(")"), Node(node, 0), Text("(")]),
                Op::Union(r, s) => pending.extend([Node(s, 0), Text("|"), Node(r, 0)]),
                Op::Concat(r, s) => pending.extend([Node(s, 1), Node(r, 1)]),
                Op::Star(r) => pending.extend([Text("*"), Node(r, 2)]),
                Op::Plus(r) => pending.extend([Text("+"), Node(r, 2)]),
                Op::Optional(r) => pending.extend([Text("?"), Node(r, 2)]),
                Op::Nothing | Op::Epsilon | Op::Symbol(_) => written.push_str(&self.sign(node)),
            }
        }
        written
    }

    /// The node's own symbol or operator, as postfix syntax has it.
    pub fn sign(&self, node: NodeId) -> String {
        match self.op(node) {
            Op::Symbol(class) => return lex_symbol(self.classes.get(class)),
            Op::Nothing => "∅",
            Op::Epsilon => "ε",
            Op::Concat(..) => "·",
            Op::Union(..) => "|",
            Op::Star(_) => "*",
            Op::Plus(_) => "+",
            Op::Optional(_) => "?",
        }
        .to_owned()
    }
}
