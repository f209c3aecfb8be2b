//! What moves in a step.

use crate::{flights, outcome};

fn moved(lab: &str, source: &str, tab: &str, step: usize) -> Vec<String> {
    flights::flights(&**outcome(lab, source).tabs.iter().find(|it| it.key == tab).unwrap().view, step)
}

#[test]
fn an_operator_waits_on_the_stack_until_a_weaker_one_is_read() {
    let moves: Vec<_> = (1..=4).flat_map(|step| moved("expression", "a * b + c", "postfix", step)).collect();
    assert_eq!(moves, ["Infix a → Output a", "Infix * → Stack *", "Infix b → Output b", "Stack * → Output *"]);
}

#[test]
fn a_name_goes_through_its_hash_and_along_the_chain() {
    // Both names have the bytes 97 and 98, so they share a bucket.
    let moves = moved("symbols", "insert ab int\ninsert ba int", "table", 2);
    assert!(moves[0].starts_with("ba → "), "{moves:?}");
    assert_eq!(moves[2..], ["along", "along", "ba → ba"]);
}
