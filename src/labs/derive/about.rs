use crate::labs::{About, Example, OptionSpec, Place, Values, cfg};

pub const LAST_TREE: u32 = 10_000;

const TREE: OptionSpec = OptionSpec {
    name: "tree",
    label: "Tree",
    default: "1",
    values: Values::Number(1, LAST_TREE),
    place: Place::Hidden,
};

pub static ABOUT: About = About {
    id: "derive",
    title: "Derivations",
    summary: "Any context-free grammar: membership, every parse tree, ambiguity, the Earley chart and the CYK table",
    how_it_works: &[
        "A derivation begins with the start symbol and replaces one nonterminal at a time by one of its alternatives. A \
         parse tree shows which rules were used, but not in which order. A grammar is ambiguous if some string has two \
         trees, which is the same as two leftmost derivations.",
        "Earley's parser works for every grammar. After each token it keeps a set of items such as `E → E • + E`, each \
         with the place where its rule began. It predicts the rules of a nonterminal after the dot, scans a terminal, \
         and completes a finished rule by moving on the items that waited for it.",
        "The chart holds all trees at once, so they are counted by adding and multiplying, without being listed. CYK \
         answers the same question for a grammar in Chomsky normal form, by finding the nonterminals that derive each \
         substring of the input, the short ones first.",
    ],
    fields: cfg::FIELDS,
    options: &[&[TREE], cfg::OPTIONS],
    examples: &[
        Example {
            title: "Ambiguous expressions",
            source: "E -> E + E | E * E | ( E ) | id",
            with: &[("input", "id + id * id"), ("tests", "id\n(id + id) * id\nid +")],
        },
        Example {
            title: "The dangling else",
            source: "stmt -> if c then stmt\n      | if c then stmt else stmt\n      | other",
            with: &[("input", "if c then if c then other else other")],
        },
        Example {
            title: "Palindromes",
            source: "S -> aSa | bSb | a | b | ε",
            with: &[("input", "abbabba"), ("view", "leftmost"), ("tests", "ε\nabba\nabab")],
        },
        Example {
            title: "A CYK table",
            source: "S -> AB | BC\nA -> BA | a\nB -> CC | b\nC -> AB | a",
            with: &[("input", "baaba"), ("view", "cyk")],
        },
        Example { title: "Counting trees", source: "S -> S S | a", with: &[("input", "aaaaaaaaaa")] },
        Example { title: "A cycle: endless trees", source: "S -> S S | ( S ) | ε", with: &[("input", "()")] },
        Example {
            title: "Which language is this?",
            source: "S -> aB | bA\nA -> a | aS | bAA\nB -> b | bS | aBB",
            with: &[],
        },
    ],
};
