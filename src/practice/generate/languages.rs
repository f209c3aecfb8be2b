//! Languages that can be said in a sentence, each as its source and its description. `size` is 0, 1 or 2.

use super::PortableRng;

const ANY: &str = "(a|b)*";

fn word(length: usize, rng: &mut PortableRng) -> String {
    (0..length).map(|_| rng.pick(&['a', 'b'])).collect()
}

/// An expression in Lex syntax over a and b.
pub fn regular(size: usize, rng: &mut PortableRng) -> (String, String) {
    let (x, y) = rng.pick(&[('a', 'b'), ('b', 'a')]);
    let (long, short, number) = (word(2 + size, rng), word(1 + size / 2, rng), 2 + size);
    let one_more = format!("{y}*{x}");
    let (regex, what) = match rng.below(8) {
        0 => (format!("{ANY}{long}"), format!("end in `{long}`")),
        1 => (format!("{ANY}{long}{ANY}"), format!("contain `{long}`")),
        2 => {
            let start = word(1 + size.min(1), rng);
            let what = format!("start with `{start}` and end with `{short}`, where these two do not overlap");
            (format!("{start}{ANY}{short}"), what)
        }
        3 => {
            let left = rng.below(number);
            let what = format!("have a number of `{x}`s that leaves the remainder {left} when divided by {number}");
            (format!("{}({})*{y}*", one_more.repeat(left), one_more.repeat(number)), what)
        }
        4 => (format!("{}{y}*", one_more.repeat(number - 1)), format!("have exactly {} of `{x}`", number - 1)),
        5 => {
            let place = ["last", "second last", "third last"][size];
            (format!("{ANY}{x}{}", "(a|b)".repeat(size)), format!("have `{x}` as their {place} symbol"))
        }
        6 => {
            let run = format!("{x}?").repeat(number - 1);
            (format!("({run}{y})*{run}"), format!("do not contain `{}`", x.to_string().repeat(number)))
        }
        _ => {
            let after = y.to_string().repeat(size + 1);
            (format!("({y}|{x}{after})*"), format!("have `{after}` right after every `{x}`"))
        }
    };
    (regex, format!("The strings over `a` and `b` that {what}."))
}

/// A grammar.
pub fn context_free(size: usize, rng: &mut PortableRng) -> (String, String) {
    let mut letters = ['a', 'b', 'c'];
    rng.shuffle(&mut letters[..2 + usize::from(size > 0)]);
    let [x, y, z] = letters;
    let (times, extra) = (2 + rng.below(2), 1 + rng.below(2));
    let run = |letter: char, count: usize| vec![letter.to_string(); count].join(" ");
    let (grammar, what) = match (size, rng.below(4)) {
        (0, 0) => (
            format!("S -> {x} S {} | ε", run(y, times)),
            format!("some `{x}`s, perhaps none, and then {times} times as many `{y}`s"),
        ),
        (0, 1) => (
            format!("S -> {x} S {y} | {}", run(y, extra)),
            format!("n `{x}`s and then n + {extra} `{y}`s, for any n ≥ 0"),
        ),
        (0, 2) => {
            (format!("S -> {x} S {x} | {y} S {y} | ε"), format!("a palindrome of even length over `{x}` and `{y}`"))
        }
        (0, _) => (format!("S -> {x} S {y} | {x} S | ε"), format!("m `{x}`s and then n `{y}`s, where m ≥ n ≥ 0")),
        (1, 0) => (
            format!("S -> {x} S {z} | A\nA -> {y} A | {y}"),
            format!("n `{x}`s, m `{y}`s and n `{z}`s, where n ≥ 0 and m ≥ 1"),
        ),
        (1, 1) => (
            format!("S -> {x} S {z} | A\nA -> {y} A {z} | ε"),
            format!("m `{x}`s, n `{y}`s and m + n `{z}`s, where m, n ≥ 0"),
        ),
        (1, 2) => (
            format!("S -> {x} S {y} S | ε"),
            format!("balanced, with `{x}` as the opening bracket and `{y}` as the closing one"),
        ),
        (1, _) => (
            format!("S -> {x} S {x} | {y} S {y} | {z}"),
            format!("a string of `{x}`s and `{y}`s, then `{z}`, then that string reversed"),
        ),
        (_, 0) => (format!("S -> {x} S {y} S | {y} S {x} S | ε"), format!("any mixture of as many `{x}`s as `{y}`s")),
        (_, 1) => (
            format!("S -> {x} S {y} | A | B\nA -> {x} A | {x}\nB -> {y} B | {y}"),
            format!("m `{x}`s and then n `{y}`s, where m ≠ n"),
        ),
        (_, 2) => (
            format!("S -> A B\nA -> {x} A {y} | ε\nB -> {y} B {z} | ε"),
            format!("m `{x}`s, m + n `{y}`s and n `{z}`s, where m, n ≥ 0"),
        ),
        (_, _) => (
            format!("S -> {x} S {y} | {x} S {} | ε", run(y, 2)),
            format!("m `{x}`s and then n `{y}`s, where m ≤ n ≤ 2m"),
        ),
    };
    (grammar, format!("Each string is {what}."))
}
