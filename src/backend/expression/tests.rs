//! Random trees, written in each notation, must read back as themselves.

use super::*;
use crate::base::Source;

/// A tree as fully bracketed infix, postfix and prefix, made without the code under test.
fn random(rng: &mut fastrand::Rng, depth: u32) -> [String; 3] {
    const BINARY: [&str; 10] = ["+", "-", "*", "/", "%", "^", "^", "<", "==", "&&"];
    match rng.u8(0..if depth == 0 { 1 } else { 6 }) {
        0 => [(); 3].map({
            let leaf = ["a", "rate", "12", "0.5"][rng.usize(..4)];
            move |()| leaf.to_owned()
        }),
        1 => {
            let ([infix, postfix, prefix], (sign, name)) =
                (random(rng, depth - 1), [("-", "uminus"), ("!", "!")][rng.usize(..2)]);
            [format!("({sign}{infix})"), format!("{postfix} {name}"), format!("{name} {prefix}")]
        }
        _ => {
            let (a, b, op) = (random(rng, depth - 1), random(rng, depth - 1), BINARY[rng.usize(..BINARY.len())]);
            [format!("({}{op}{})", a[0], b[0]), format!("{} {} {op}", a[1], b[1]), format!("{op} {} {}", a[2], b[2])]
        }
    }
}

fn joined<'a>(tokens: impl Iterator<Item = &'a Token>) -> String {
    tokens.map(|token| &*token.text).collect::<Vec<_>>().join(" ")
}

fn backwards(expression: &Expression) -> String {
    let output = Conversion::of(&expression.tokens, Direction::Backwards).output;
    joined(output.iter().rev().map(|&index| &expression.tokens[index]))
}

#[test]
fn every_notation_gives_the_same_tree() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..500 {
        let [infix, postfix, prefix] = random(&mut rng, 4);
        let tree = read(Source::new(&infix), None).unwrap().tree;
        let minimal = tree.infix(tree.root(), usize::MAX);
        for (text, notation) in [
            (&infix, Notation::Infix),
            (&minimal, Notation::Infix),
            (&postfix, Notation::Postfix),
            (&prefix, Notation::Prefix),
        ] {
            let expression = read(Source::new(text), Some(notation)).unwrap();
            assert_eq!(joined(expression.tree.postfix()), postfix, "{text}");
            assert_eq!(joined(expression.tree.prefix()), prefix, "{text}");
            assert!(notation != Notation::Infix || backwards(&expression) == prefix, "{text}");
        }
    }
}

#[test]
fn scanning_backwards_agrees_with_the_tree_when_there_are_no_brackets() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let text = random(&mut rng, 4)[0].replace(['(', ')'], " ");
        let expression = read(Source::new(&text), Some(Notation::Infix)).unwrap();
        assert_eq!(backwards(&expression), joined(expression.tree.prefix()), "{text}");
    }
}

#[test]
fn the_dragon_books_dag_has_nine_nodes() {
    let tree = read(Source::new("a + a * (b - c) + (b - c) * d"), None).unwrap().tree;
    assert_eq!((tree.nodes.len(), tree.dag().0.nodes.len()), (13, 9));
}
