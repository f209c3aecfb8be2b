//! What the menu and the help know of the `automaton` lab.

use crate::labs::machines::{DEAD, EPSILON, LABELS, MACHINE};
use crate::labs::{About, Example, FieldSpec};

pub static ABOUT: About = About {
    id: "automaton",
    title: "Finite automaton",
    summary: "Draw or type a DFA or an NFA; run it, determinise it, minimise it, and get its grammar and expression",
    how_it_works: &[
        "Draw the machine, or type it: a line `q0 a q1` for each transition with `start: q0` and `final: q1` above them, \
         lines such as `δ(q0, a) = {q0, q1}`, or a table with `→` and `*`. A JFLAP file opens too.",
        "The subset construction follows all of an NFA's choices at once, so each state of the DFA is a set of NFA states. \
         Minimisation drops the states that cannot be reached, and merges those that no string tells apart. A missing \
         transition goes to the dead state, which is not counted.",
        "Each transition of the DFA is a rule of its right-linear grammar. State elimination removes the states one by \
         one, and replaces each path through a removed state by an edge, until one edge holds the expression.",
    ],
    fields: &[
        FieldSpec::lines("source", "Automaton", "start: q0\nfinal: q1\nq0 a q1"),
        FieldSpec::INPUT,
        FieldSpec::TESTS,
    ],
    options: &[&[DEAD, EPSILON, LABELS, MACHINE]],
    examples: &[
        Example {
            title: "An NFA for (a|b)*abb",
            source: "start: q0\nfinal: q3\nq0 a, b q0\nq0 a q1\nq1 b q2\nq2 b q3",
            with: &[("input", "ababb"), ("tests", "abb\nbabb\nabba\nε")],
        },
        Example {
            title: "Odd a's, even b's",
            source: "      a    b\n→ee   oe   eo\n*oe   ee   oo\n eo   oo   ee\n oo   eo   oe\n\
                     at: ee (60, 60), oe (240, 60), eo (60, 220), oo (240, 220)",
            with: &[("input", "babaa"), ("tests", "a\nbab\nab\naabb")],
        },
        Example {
            title: "Contains bca",
            source: "start: q0\nfinal: q3\nδ(q0, a) = {q0}\nδ(q0, b) = {q0, q1}\nδ(q0, c) = {q0}\nδ(q1, c) = {q2}\n\
                     δ(q2, a) = {q3}\nδ(q3, a) = {q3}\nδ(q3, b) = {q3}\nδ(q3, c) = {q3}",
            with: &[("input", "abcab"), ("tests", "bca\nbbcca\ncbcbca"), ("view", "dfa")],
        },
        Example {
            title: "An ε-NFA for 0*1*2*",
            source: "start: q0\nfinal: q2\nq0 0 q0\nq0 ε q1\nq1 1 q1\nq1 ε q2\nq2 2 q2",
            with: &[("input", "0022"), ("tests", "ε\n012\n10"), ("view", "epsilon")],
        },
        Example {
            title: "A DFA to minimise",
            source: "     0  1\n→A   B  C\n B   A  D\n*C   E  F\n*D   E  F\n*E   E  F\n F   F  F\n G   A  F",
            with: &[("input", "0100"), ("view", "minimal")],
        },
        Example {
            title: "Identifiers",
            source: "start: q0\nfinal: id\nq0 [A-Za-z_] id\nid [A-Za-z0-9_] id",
            with: &[("input", "rate2"), ("tests", "x\n_tmp1\n2nd")],
        },
        Example {
            title: "Numbers with exponents",
            source: "start: q0\nfinal: q1, q3, q6\nq0 [0-9] q1\nq1 [0-9] q1\nq1 . q2\nq2 [0-9] q3\nq3 [0-9] q3\nq1 E q4\n\
                     q3 E q4\nq4 +, - q5\nq4 [0-9] q6\nq5 [0-9] q6\nq6 [0-9] q6",
            with: &[("input", "6.02E23"), ("tests", "42\n1.5E-3\n1.\n2E"), ("view", "run")],
        },
        Example {
            title: "Binary multiples of 3",
            source: "      0   1\n→*r0  r0  r1\n  r1  r2  r0\n  r2  r1  r2",
            with: &[("input", "1001"), ("tests", "11\n110\n111"), ("view", "regex")],
        },
        Example { title: "Blank canvas", source: "start: q0", with: &[("view", "draw")] },
    ],
};
