//! Left factoring (Dragon Book, algorithm 4.21).

use super::editor::{Body, Reason, RuleEditor, distinct, epsilon_last};
use crate::base::Diagnostic;
use crate::grammar::model::Grammar;

/// A → α β₁ | α β₂ | γ becomes A → α A′ | γ and A′ → β₁ | β₂, for the longest α first. So the β have no common prefix.
pub fn left_factor(grammar: &Grammar, editor: &mut RuleEditor) -> Result<(), Diagnostic> {
    for head in grammar.nonterminals() {
        editor.set(Reason::Repeated, vec![(head, distinct(editor.alternatives(head).iter().cloned()))])?;
        while let Some(prefix) = longest_common_prefix(&editor.alternatives(head)) {
            let (old, tail) = (editor.alternatives(head), editor.add_primed(head));
            let factored = [&prefix[..], &[tail]].concat();
            let bodies =
                old.iter().map(|body| if body.starts_with(&prefix) { &factored } else { body }).cloned().collect();
            let mut rests: Vec<Body> =
                old.iter().filter_map(|body| Some(body.strip_prefix(&prefix[..])?.to_vec())).collect();
            epsilon_last(&mut rests);
            editor.set(Reason::Factored(prefix), vec![(head, bodies), (tail, rests)])?;
        }
    }
    Ok(())
}

/// The longest prefix that two alternatives share; of several, the one that comes first.
fn longest_common_prefix(bodies: &[Body]) -> Option<Body> {
    let mut sorted: Vec<(&Body, usize)> = bodies.iter().zip(0..).collect();
    sorted.sort();
    let shared = sorted.windows(2).map(|pair| {
        let length = pair[0].0.iter().zip(pair[1].0).take_while(|(a, b)| a == b).count();
        (length, std::cmp::Reverse(pair[0].1.min(pair[1].1)))
    });
    let (length, std::cmp::Reverse(first)) = shared.max().filter(|&(length, _)| length > 0)?;
    Some(bodies[first][..length].to_vec())
}
