use crate::base::Limit;
use crate::labs::{About, Example, OptionSpec, Place, Values, cfg};

pub const TRANSFORMS: Limit = Limit { max: 12, unit: "transforms in a row", help: "Apply the rest to the result." };

const APPLY: OptionSpec = OptionSpec {
    name: "apply",
    label: "Transforms",
    default: "left-recursion",
    values: Values::List(&[
        ("left-recursion", "Remove left recursion"),
        ("left-factor", "Left-factor"),
        ("epsilon", "Remove ε-rules"),
        ("unit", "Remove unit rules"),
        ("useless", "Remove useless symbols"),
        ("cnf", "Chomsky normal form"),
        ("ll1", "Make it LL(1)"),
    ]),
    place: Place::Bar,
};

pub static ABOUT: About = About {
    id: "transform",
    title: "Grammar transforms",
    summary: "Remove left recursion, left-factor, remove ε-rules, unit rules and useless symbols; Chomsky normal form",
    how_it_works: &[
        "Left recursion, `A → A α | β`, becomes `A → β A'` with `A' → α A' | ε`. Where it runs through several \
         nonterminals, the earlier ones are first substituted into the later. Left factoring turns `A → α β | α γ` into \
         `A → α A'` with `A' → β | γ`. A top-down parser needs both, but they do not always make a grammar LL(1).",
        "To remove ε-rules, each alternative is written with and without its nullable symbols; only the start symbol \
         keeps ε, if the language has it. A unit rule `A → B` is replaced by the alternatives of `B`. A symbol is useless \
         if it derives no string of terminals or cannot be reached.",
        "Chomsky normal form does all three, and then leaves only rules like `A → B C` and `A → a`. Every transform \
         keeps the language, but not the parse trees.",
    ],
    fields: cfg::FIELDS,
    options: &[&[APPLY], cfg::OPTIONS],
    examples: &[
        Example { title: "Left recursion", source: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", with: &[] },
        Example { title: "Indirect left recursion", source: "S -> A a | b\nA -> A c | S d | ε", with: &[] },
        Example { title: "Left recursion behind ε", source: "S -> A S b | c\nA -> a | ε", with: &[] },
        Example {
            title: "Left factoring",
            source: "S -> iEtS | iEtSeS | a\nE -> b",
            with: &[("apply", "left-factor")],
        },
        Example {
            title: "Simplifying a grammar",
            source: "S -> A B | C a\nA -> a A | ε\nB -> b B | A\nC -> c C\nD -> d",
            with: &[("apply", "epsilon,unit,useless")],
        },
        Example {
            title: "Chomsky normal form",
            source: "S -> ASA | aB\nA -> B | S\nB -> b | ε",
            with: &[("apply", "cnf")],
        },
        Example {
            title: "Make it LL(1)",
            source: "stmt -> assign | call\nassign -> id = expr\ncall -> id ( expr )\nexpr -> expr + num | num",
            with: &[("apply", "ll1")],
        },
    ],
};
