//! LEADING and TRAILING: the terminals that can be the first, or the last, terminal in a string that a nonterminal
//! derives.

use rustc_hash::FxHashSet;

use crate::grammar::model::{Grammar, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Leading,
    Trailing,
}

/// `terminal` is in the set of the rule's head.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub terminal: Symbol,
    pub rule: RuleId,
    /// The nonterminal at that end of the rule, whose set it comes from; none if it stands in the rule itself.
    pub from: Option<Symbol>,
}

pub struct Ends {
    /// In the order in which they were found.
    pub members: Vec<Member>,
    /// For each symbol: its members, as indices into `members`.
    sets: Vec<Vec<usize>>,
}

impl Ends {
    pub fn of(grammar: &Grammar, end: End) -> Self {
        let mut this = Self { members: Vec::new(), sets: vec![Vec::new(); grammar.symbol_count()] };
        // For each nonterminal B: a rule A → B … for each such A.
        let mut dependents = vec![Vec::new(); grammar.symbol_count()];
        let (mut links, mut known) = (FxHashSet::default(), FxHashSet::default());
        let mut install = |this: &mut Self, member: Member| {
            let head = grammar.rule(member.rule).head;
            if known.insert((head, member.terminal)) {
                this.sets[head.index()].push(this.members.len());
                this.members.push(member);
            }
        };
        for (id, rule) in grammar.rules() {
            let inwards: Vec<Symbol> = match end {
                End::Leading => rule.body.iter().copied().take(2).collect(),
                End::Trailing => rule.body.iter().copied().rev().take(2).collect(),
            };
            if let Some(&terminal) = inwards.iter().find(|&&it| grammar.is_terminal(it)) {
                install(&mut this, Member { terminal, rule: id, from: None });
            }
            if let Some(&outer) =
                inwards.first().filter(|&&it| grammar.is_nonterminal(it) && links.insert((it, rule.head)))
            {
                dependents[outer.index()].push(id);
            }
        }
        let mut passed_on = 0;
        while let Some(&Member { terminal, rule, .. }) = this.members.get(passed_on) {
            let owner = grammar.rule(rule).head;
            for &rule in &dependents[owner.index()] {
                install(&mut this, Member { terminal, rule, from: Some(owner) });
            }
            passed_on += 1;
        }
        this
    }

    /// The members of a nonterminal's set, each with its index in `members`.
    pub fn set(&self, nonterminal: Symbol) -> impl Iterator<Item = (usize, Symbol)> {
        self.sets[nonterminal.index()].iter().map(|&index| (index, self.members[index].terminal))
    }
}
