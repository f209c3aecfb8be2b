//! The usual shapes of a conflict, each of which has a usual fix.

use super::Diagnosis;
use crate::grammar::analysis::{Recursion, Sets};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::lr::{Action, Item};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Two rules are the same.
    Duplicate(RuleId, RuleId),
    /// This nonterminal derives itself.
    Cycle(Symbol),
    /// The rule ends in an operand, and the next token is an operator that could take that operand too.
    Operator(RuleId),
    /// The rule is a construct without its optional tail, or that tail left out: the dangling else.
    Dangling(RuleId),
    /// A → A A.
    Juxtaposition(RuleId),
    /// Two nonterminals have the same body.
    SameBody(RuleId, RuleId),
    /// An LR parser must decide on this empty rule before it has seen what tells the cases apart.
    EarlyEmpty(RuleId),
    LeftRecursion(Symbol),
    /// Two rules begin with this many of the same symbols.
    CommonPrefix(RuleId, RuleId, usize),
    /// Two rules can begin with the same terminal, by way of other rules.
    CommonFirst,
    /// Two rules can derive ε.
    BothEmpty,
    /// This nonterminal can derive ε, and can both begin with the terminal and be followed by it.
    FirstFollow(Symbol),
}

impl Cause {
    /// `shifted` are the items of the shift, with the dot already past the terminal.
    pub(super) fn of_lr(
        grammar: &Grammar,
        actions: &[Action],
        shifted: &[Item],
        diagnosis: &Diagnosis,
    ) -> Option<Cause> {
        let reduced = actions.iter().filter_map(|&it| if let Action::Reduce(rule) = it { Some(rule) } else { None });
        let rules: Vec<RuleId> = reduced.take(super::MAX_ENTRIES).collect();
        let empty = rules.iter().copied().find(|&rule| grammar.rule(rule).body.is_empty()).map(Cause::EarlyEmpty);
        let same_body = pairs(&rules).find(|&(a, b)| grammar.rule(a).body == grammar.rule(b).body);
        let same_body = same_body.map(|(a, b)| Cause::SameBody(a, b));
        let shifted = if matches!(actions.first(), Some(Action::Shift(_))) { shifted } else { &[] };
        match diagnosis {
            Diagnosis::TooWeak { .. } => None,
            Diagnosis::Lookahead => empty.or(same_body),
            Diagnosis::Ambiguous { .. } | Diagnosis::Undecided => duplicate_or_cycle(grammar, &rules)
                .or_else(|| rules.iter().find_map(|&rule| against_shift(grammar, rule, shifted, diagnosis)))
                .or(same_body)
                .or(empty.filter(|_| matches!(diagnosis, Diagnosis::Undecided))),
        }
    }

    pub(super) fn of_ll(
        grammar: &Grammar,
        sets: &Sets,
        rules: &[RuleId],
        terminal: Symbol,
        diagnosis: &Diagnosis,
    ) -> Option<Cause> {
        let rules = &rules[..rules.len().min(super::MAX_ENTRIES)];
        let body = |rule: RuleId| &grammar.rule(rule).body[..];
        let left = Recursion::left(grammar);
        let recursive = rules.iter().find(|&&rule| left.is_recursive_rule(grammar, rule));
        let shared = |(a, b)| (a, b, body(a).iter().zip(body(b)).take_while(|(x, y)| x == y).count());
        let prefix = pairs(rules).map(shared).filter(|&(.., length)| length > 0).max_by_key(|&(.., length)| length);
        let beginning = rules.iter().filter(|&&rule| sets.can_begin(body(rule), terminal)).count();
        let mut empty = rules.iter().copied().filter(|&rule| sets.all_nullable(body(rule)));
        let opens = rules.iter().any(|&rule| body(rule).first() == Some(&terminal));
        let by_sets = match (beginning, empty.next(), empty.next(), diagnosis) {
            (2.., ..) => Cause::CommonFirst,
            (_, _, Some(_), _) => Cause::BothEmpty,
            (_, Some(rule), _, Diagnosis::Ambiguous { .. }) if opens => Cause::Dangling(rule),
            _ => Cause::FirstFollow(grammar.rule(rules[0]).head),
        };
        duplicate_or_cycle(grammar, rules)
            .or(recursive.map(|&rule| Cause::LeftRecursion(grammar.rule(rule).head)))
            .or(prefix.map(|(a, b, length)| Cause::CommonPrefix(a, b, length)))
            .or(Some(by_sets))
    }

    /// Whether the reduction by `rule` against these `shifted` items is an operator's conflict or a dangling else.
    pub fn of_shift(grammar: &Grammar, rule: RuleId, shifted: &[Item]) -> Option<Cause> {
        let body = &grammar.rule(rule).body;
        let operand = *body.last().filter(|&&last| grammar.is_nonterminal(last))?;
        let has_terminal = body.iter().any(|&symbol| grammar.is_terminal(symbol));
        let before = |item: &Item| Item { dot: item.dot - 1, ..*item }.before(grammar);
        if has_terminal && shifted.iter().any(|item| before(item) == [operand]) {
            return Some(Cause::Operator(rule));
        }
        (has_terminal && shifted.iter().any(|item| before(item) == body)).then_some(Cause::Dangling(rule))
    }
}

fn pairs(rules: &[RuleId]) -> impl Iterator<Item = (RuleId, RuleId)> {
    rules.iter().enumerate().flat_map(|(index, &a)| rules[index + 1..].iter().map(move |&b| (a, b)))
}

/// A duplicate rule or a cycle.
fn duplicate_or_cycle(grammar: &Grammar, rules: &[RuleId]) -> Option<Cause> {
    let whole = |rule| (grammar.rule(rule).head, &grammar.rule(rule).body);
    let duplicate = pairs(rules).find(|&(a, b)| whole(a) == whole(b)).map(|(a, b)| Cause::Duplicate(a, b));
    let cycles = Recursion::cycles(grammar);
    duplicate
        .or(rules.iter().find(|&&rule| cycles.is_recursive_rule(grammar, rule)).map(|&it| Cause::Cycle(whole(it).0)))
}

fn against_shift(grammar: &Grammar, id: RuleId, shifted: &[Item], diagnosis: &Diagnosis) -> Option<Cause> {
    let rule = grammar.rule(id);
    let is_tail = |item: &Item| item.dot == 1 && grammar.rule(item.rule).head == rule.head;
    if rule.body.is_empty() && shifted.iter().any(is_tail) && matches!(diagnosis, Diagnosis::Ambiguous { .. }) {
        return Some(Cause::Dangling(id));
    }
    (rule.body == [rule.head; 2]).then_some(Cause::Juxtaposition(id)).or_else(|| Cause::of_shift(grammar, id, shifted))
}
