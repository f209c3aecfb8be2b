use crate::labs::{About, Example, OptionSpec, Place, Values, cfg, traces};

const METHOD: OptionSpec = OptionSpec {
    name: "method",
    label: "Method",
    default: "lalr",
    values: Values::Choice(&[("lr0", "LR(0)"), ("slr", "SLR(1)"), ("lalr", "LALR(1)"), ("clr", "CLR(1)")]),
    place: Place::Bar,
};

const NAMES: OptionSpec = OptionSpec {
    name: "names",
    label: "Name LALR states by",
    default: "number",
    values: Values::Choice(&[("number", "Their LR(0) number"), ("merged", "What they merge: 36, 47, 89")]),
    place: Place::More,
};

pub static ABOUT: About = About {
    id: "lr",
    title: "LR parsing",
    summary: "LR(0), SLR(1), LALR(1) and CLR(1): item sets, the ACTION and GOTO table, and the parse",
    how_it_works: &[
        "An item is a rule with a dot, such as `E → E • + T`: the parser has seen what stands before the dot and \
         expects the rest. A state is a set of items. Closure adds the rules of each nonterminal that stands after \
         a dot, and goto moves the dot over one symbol to give the next state.",
        "A transition on a terminal becomes a shift, and one on a nonterminal a GOTO entry. An item with its dot at \
         the end becomes a reduction. The methods differ only in when they reduce: LR(0) always, SLR(1) on FOLLOW of \
         the rule's head, CLR(1) on lookaheads that each item carries, and LALR(1) on those lookaheads after states \
         with the same items are merged.",
        "A cell with two actions is a conflict. `%left`, `%right` and `%nonassoc` settle a shift against a reduction \
         as Yacc does. The parser looks up its top state and the next token, and shifts or reduces until it accepts. \
         Its reductions, read backwards, are the rightmost derivation.",
    ],
    fields: cfg::FIELDS,
    options: &[&[METHOD, traces::RECOVER, NAMES, traces::CONFLICT, traces::SEARCH], cfg::OPTIONS],
    examples: &[
        Example {
            title: "Expressions, SLR(1)",
            source: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id",
            with: &[("method", "slr"), ("input", "id + id * id"), ("view", "items")],
        },
        Example {
            title: "Nested lists, LR(0)",
            source: "S -> ( L ) | x\nL -> S | L , S",
            with: &[("method", "lr0"), ("input", "( x , ( x ) )"), ("tests", "x\n( x , x )\n( )\n( x , )")],
        },
        Example {
            title: "S → C C, CLR(1)",
            source: "S -> C C\nC -> c C | d",
            with: &[("method", "clr"), ("input", "c c d d"), ("view", "items")],
        },
        Example {
            title: "S → C C, merged into LALR(1)",
            source: "S -> C C\nC -> c C | d",
            with: &[("names", "merged"), ("input", "c c d d"), ("view", "merge")],
        },
        Example {
            title: "Assignments: LALR(1) but not SLR(1)",
            source: "S -> L = R | R\nL -> * R | id\nR -> L",
            with: &[("method", "slr"), ("input", "* id = id"), ("view", "table")],
        },
        Example {
            title: "CLR(1) but not LALR(1)",
            source: "S -> a A d | b B d | a B f | b A f\nA -> c\nB -> c",
            with: &[("input", "b c d"), ("view", "conflicts")],
        },
        Example {
            title: "The dangling else",
            source: "stmt -> if cond then stmt\n      | if cond then stmt else stmt\n      | other",
            with: &[("input", "if cond then if cond then other else other"), ("view", "conflicts")],
        },
        Example {
            title: "Precedence settles an ambiguous grammar",
            source: "%token id\n%left '+' '-'\n%left '*'\n%right NEG\n%%\nE : E '+' E\n  | E '-' E\n  | E '*' E\n  \
                     | '-' E %prec NEG\n  | id\n  ;",
            with: &[("input", "id - id - id * - id"), ("view", "table")],
        },
        Example {
            title: "Recovery with the error token",
            source: "%token id\n%%\nlist : list stmt\n     | stmt\n     ;\n\
                     stmt : id '=' id ';'\n     | error ';'\n     ;",
            with: &[("recover", "on"), ("input", "id = id ; id = = id ; id = id ;")],
        },
    ],
};
