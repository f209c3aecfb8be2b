//! What the menu and the help say of the expression lab.

use crate::labs::{About, Example, FieldSpec, OptionSpec, Place, Values};

const OPTIONS: [OptionSpec; 3] = [
    OptionSpec { name: "given", label: "Values, as a=1, b=2", default: "", values: Values::Text, place: Place::Bar },
    OptionSpec {
        name: "notation",
        label: "Written in",
        default: "auto",
        values: Values::Choice(&[
            ("auto", "Any notation"),
            ("infix", "Infix"),
            ("postfix", "Postfix"),
            ("prefix", "Prefix"),
        ]),
        place: Place::More,
    },
    OptionSpec {
        name: "division",
        label: "Division",
        default: "exact",
        values: Values::Choice(&[("exact", "Exact: 7/2 is 3.5"), ("integer", "As in C: 7/2 is 3")]),
        place: Place::More,
    },
];

pub static ABOUT: About = About {
    id: "expression",
    title: "Expressions",
    summary: "Infix to postfix and prefix with the operator stack, and back; the value, the syntax tree and the DAG",
    how_it_works: &[
        "To get postfix, read from left to right. An operand goes straight to the output. An operator is pushed on a \
         stack. First pop to the output the operators that must be applied before it: those of higher precedence, and \
         those of equal precedence if it groups to the left. Popping stops at an opening bracket. For prefix, do the \
         same from right to left, and reverse the output.",
        "`^` binds tightest and groups to the right. Then come unary minus, which postfix writes as `uminus`; `*`, \
         `/` and `%`; `+` and `-`; the comparisons; `&&`; `||`; and `=`.",
        "Postfix needs no brackets and no precedence. Read it with a stack: push each operand, and let each operator \
         replace its operands by the result. A stack of numbers gives the value, a stack of texts gives the infix \
         form, and a stack of nodes gives the syntax tree.",
        "A DAG is built like the tree, except that a node is looked for before it is made, so a repeated \
         subexpression is there only once.",
    ],
    fields: &[FieldSpec::lines("source", "Expression", "Infix, postfix or prefix: a + b * (c - d)")],
    options: &[&OPTIONS],
    examples: &[
        Example { title: "Precedence and brackets", source: "a + b * (c - d) / e", with: &[] },
        Example { title: "Powers group to the right", source: "a - b - c ^ d ^ e", with: &[] },
        Example { title: "Unary minus", source: "-2 ^ 2 + 10 * -(3 - 8)", with: &[("view", "value")] },
        Example {
            title: "Names with values",
            source: "position = initial + rate * 60",
            with: &[("given", "initial=10, rate=2.5"), ("view", "value")],
        },
        Example { title: "Postfix back to infix", source: "a b + c d - * e /", with: &[("notation", "postfix")] },
        Example { title: "Common subexpressions", source: "a + a * (b - c) + (b - c) * d", with: &[("view", "dag")] },
    ],
};
