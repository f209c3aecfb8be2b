use crate::labs::{About, Example, FieldSpec, cfg};

pub static ABOUT: About = About {
    id: "grammar",
    title: "FIRST and FOLLOW",
    summary: "Nullable, FIRST and FOLLOW pass by pass; useless symbols, left recursion, and which parsers fit",
    how_it_works: &[
        "A nonterminal is nullable if it can derive ε. FIRST(A) holds the terminals with which a string derived from A \
         can begin, and ε if A is nullable. FOLLOW(A) holds those that can come straight after A, with `$` for the end \
         of the input.",
        "For `A → X Y …`, FIRST(A) includes FIRST(X) without its ε, then FIRST(Y) if X is nullable, and so on. For \
         `A → α B β`, FOLLOW(B) includes FIRST(β) without its ε, and FOLLOW(A) as well if β is nullable or empty.",
        "The sets start empty. Each pass applies every rule in turn, and the work is done when a whole pass adds \
         nothing. Click a member of a set to see the rules that put it there.",
        "A grammar is LL(1), LR(0), SLR(1), LALR(1) or CLR(1) if that method's table has no conflict.",
    ],
    fields: &[cfg::SOURCE, FieldSpec::TESTS],
    options: &[cfg::OPTIONS],
    examples: &[
        Example {
            title: "Expressions",
            source: "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id",
            with: &[("tests", "id + id * id\n( id")],
        },
        Example {
            title: "Many nullable symbols",
            source: "S -> A C B | C b B | B a\nA -> d a | B C\nB -> g | ε\nC -> h | ε",
            with: &[],
        },
        Example {
            title: "FOLLOW through a cycle",
            source: "A -> E ,\nE -> i T | ε\nT -> + E | ε",
            with: &[("view", "passes")],
        },
        Example {
            title: "Useless symbols and hidden left recursion",
            source: "S -> N A x | U | y\nA -> S z | a\nN -> n | ε\nU -> u U\nW -> w",
            with: &[("view", "symbols")],
        },
        Example {
            title: "LALR(1) but not SLR(1)",
            source: "S -> L = R | R\nL -> * R | id\nR -> L",
            with: &[("view", "classes")],
        },
    ],
};
