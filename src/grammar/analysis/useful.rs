//! Nullable, productive and reachable symbols. Each result is indexed by symbol.

use crate::base::Lists;
use crate::grammar::model::{Grammar, Rule, RuleId};

/// The symbols that derive ε.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    mark_heads(grammar, false)
}

/// The symbols that derive some string of terminals.
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    mark_heads(grammar, true)
}

/// The symbols that stand in some sentential form.
pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    reach(grammar, |_| true)
}

/// The symbols that stand in the derivation of some sentence.
pub fn useful(grammar: &Grammar) -> Vec<bool> {
    let productive = productive(grammar);
    reach(grammar, |rule| rule.body.iter().all(|symbol| productive[symbol.index()]))
}

fn reach(grammar: &Grammar, usable: impl Fn(&Rule) -> bool) -> Vec<bool> {
    let mut reached = vec![false; grammar.symbol_count()];
    let mut worklist = vec![grammar.augmented_start()];
    while let Some(symbol) = worklist.pop() {
        if !std::mem::replace(&mut reached[symbol.index()], true) {
            let rules = grammar.rules_of(symbol).iter().map(|&rule| grammar.rule(rule));
            worklist.extend(rules.filter(|rule| usable(rule)).flat_map(|rule| &rule.body));
        }
    }
    reached
}

/// For each symbol: every rule and place in its body where the symbol stands.
pub fn occurrences(grammar: &Grammar) -> Lists<(RuleId, u32)> {
    let mut pairs = Vec::new();
    for (id, rule) in grammar.augmented_rules() {
        pairs.extend(rule.body.iter().zip(0..).map(|(symbol, place)| (symbol.index(), (id, place))));
    }
    Lists::grouped(grammar.symbol_count(), pairs.iter().copied())
}

/// Marks the head of each rule whose body is all marked, until no more can be.
fn mark_heads(grammar: &Grammar, terminals_marked: bool) -> Vec<bool> {
    let occurrences = occurrences(grammar);
    let mut marked = vec![false; grammar.symbol_count()];
    let mut unmarked: Vec<usize> = grammar.augmented_rules().map(|(_, rule)| rule.body.len()).collect();
    let mut worklist: Vec<_> = grammar.lookaheads().filter(|_| terminals_marked).collect();
    worklist.extend(grammar.rules().filter(|(_, rule)| rule.body.is_empty()).map(|(_, rule)| rule.head));
    while let Some(symbol) = worklist.pop() {
        if std::mem::replace(&mut marked[symbol.index()], true) {
            continue;
        }
        for &(rule, _) in occurrences.get(symbol.index()) {
            unmarked[rule.index()] -= 1;
            if unmarked[rule.index()] == 0 {
                worklist.push(grammar.rule(rule).head);
            }
        }
    }
    marked
}
