//! Predict, scan and complete.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::{Budget, index_type};
use crate::grammar::analysis::{Sets, productive};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::run::{SyntaxError, lookahead};

/// A new item costs this many steps of the budget, so that it bounds memory as well as time.
const ITEM_COST: usize = 10;
/// Past this many, an item keeps only its first back pointer.
const MAX_MORE_POINTERS: usize = 2_000_000;

index_type! {
    /// An item. Items count in the order in which they were made, so those of one set lie together.
    ItemId
}

index_type! {
    /// A nonterminal that derives some substring of the input.
    PhraseId
}

/// `[head → α • β, origin]`
#[derive(Clone, Debug)]
pub struct Item {
    pub rule: RuleId,
    pub dot: u32,
    pub origin: u32,
    /// None for an item that was predicted.
    pub first_pointer: Option<BackPointer>,
    pub(super) more_pointers: Vec<BackPointer>,
    pub(super) has_lost_pointers: bool,
}

/// The item with the dot one place back, and what the dot moved over.
#[derive(Clone, Copy, Debug)]
pub struct BackPointer {
    pub from: ItemId,
    pub over: Child,
}

#[derive(Clone, Copy, Debug)]
pub enum Child {
    Token(u32),
    Phrase(PhraseId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    /// No sentence goes on as the input does at this token.
    Rejected(SyntaxError),
    /// The budget ran out.
    Undecided,
}

impl Verdict {
    pub fn accepted(&self) -> Option<bool> {
        (*self != Verdict::Undecided).then_some(*self == Verdict::Accepted)
    }
}

pub struct Chart {
    pub items: Vec<Item>,
    pub verdict: Verdict,
    /// Where each set's items begin.
    starts: Vec<u32>,
    /// For each phrase: the finished items that derive it.
    pub(super) phrases: Vec<Vec<ItemId>>,
    /// For a set and a symbol: the items with that symbol after the dot. The first one predicted it.
    waiting: FxHashMap<(u32, Symbol), Vec<ItemId>>,
    /// `[S′ → S •, 0]` in the last set.
    pub(super) root: Option<ItemId>,
}

impl Chart {
    pub fn item(&self, id: ItemId) -> &Item {
        &self.items[id.index()]
    }

    /// The number of sets that were begun.
    pub fn sets(&self) -> usize {
        self.starts.len()
    }

    pub fn set(&self, set: usize) -> Range<usize> {
        self.starts[set] as usize..self.starts.get(set + 1).map_or(self.items.len(), |&end| end as usize)
    }

    pub fn set_of(&self, id: ItemId) -> usize {
        self.starts.partition_point(|&start| start <= id.0) - 1
    }

    /// The item that called for this one's nonterminal; none for S′.
    pub fn predictor(&self, grammar: &Grammar, id: ItemId) -> Option<ItemId> {
        let item = self.item(id);
        self.waiting.get(&(item.origin, grammar.rule(item.rule).head))?.first().copied()
    }

    /// The first finished item that derived the phrase.
    pub fn completed_item(&self, phrase: PhraseId) -> ItemId {
        self.phrases[phrase.index()][0]
    }
}

/// What the parser knows of a grammar, for any number of inputs.
pub struct Earley {
    sets: Sets,
    /// A rule that holds an unproductive symbol is in no tree, and would hide where an input first goes wrong.
    is_usable: Vec<bool>,
}

impl Earley {
    pub fn new(grammar: &Grammar) -> Self {
        let productive = productive(grammar);
        let is_usable = grammar.augmented_rules().map(|(_, rule)| rule.body.iter().all(|it| productive[it.index()]));
        Self { sets: Sets::of(grammar), is_usable: is_usable.collect() }
    }

    /// Leaves out the items that the next token rules out, which makes right recursion linear.
    pub fn parse(&self, grammar: &Grammar, tokens: &[Option<Symbol>], budget: &Budget) -> Chart {
        self.resume(grammar, tokens, 0, budget)
    }

    /// The chart as the textbook draws it, with no lookahead.
    pub fn parse_in_full(&self, grammar: &Grammar, tokens: &[Option<Symbol>], budget: &Budget) -> Chart {
        ChartBuilder::new(self, grammar, tokens, budget).fill(0, false)
    }

    /// Parses a shift-reduce parser's stack, the first `stack` of `symbols`, and then the rest of its input. Nothing is
    /// completed under the top of the stack, since no reduction can be made there any more.
    pub fn resume(&self, grammar: &Grammar, symbols: &[Option<Symbol>], stack: usize, budget: &Budget) -> Chart {
        ChartBuilder::new(self, grammar, symbols, budget).fill(stack, true)
    }
}

struct ChartBuilder<'a> {
    parser: &'a Earley,
    grammar: &'a Grammar,
    tokens: &'a [Option<Symbol>],
    budget: &'a Budget,
    chart: Chart,
    more_pointers: usize,
    /// The set being filled, with its items and its phrases by symbol and origin.
    set: u32,
    items: FxHashMap<(RuleId, u32, u32), ItemId>,
    phrases: FxHashMap<(Symbol, u32), PhraseId>,
}

impl<'a> ChartBuilder<'a> {
    fn new(parser: &'a Earley, grammar: &'a Grammar, tokens: &'a [Option<Symbol>], budget: &'a Budget) -> Self {
        let (items, starts, phrases, waiting) = Default::default();
        let chart = Chart { items, verdict: Verdict::Undecided, starts, phrases, waiting, root: None };
        let (items, phrases) = Default::default();
        Self { parser, grammar, tokens, budget, chart, more_pointers: 0, set: 0, items, phrases }
    }

    fn fill(mut self, stack: usize, uses_lookahead: bool) -> Chart {
        self.chart.starts.push(0);
        self.add(RuleId::AUGMENTED, 0, 0, None);
        loop {
            let position = self.set as usize;
            let next = lookahead(self.grammar, self.tokens, position);
            let (seeds, completes) = (self.chart.items.len(), position >= stack);
            if !self.close(completes, next.filter(|_| uses_lookahead && completes)) {
                return self.chart;
            }
            if position == self.tokens.len()
                && let Some(&root) = self.items.get(&(RuleId::AUGMENTED, 1, 0))
            {
                return Chart { root: Some(root), verdict: Verdict::Accepted, ..self.chart };
            }
            match next.and_then(|token| self.chart.waiting.get(&(self.set, token))) {
                Some(scanned) => self.scan(scanned.clone()),
                None => return self.reject(seeds, completes),
            }
        }
    }

    /// Predicts and completes until the set grows no more; with a `next` token, only what can go on with it.
    /// False if the budget runs out.
    fn close(&mut self, completes: bool, next: Option<Symbol>) -> bool {
        let mut at = self.chart.set(self.set as usize).start;
        while let Some(item) = self.chart.items.get(at) {
            let rule = self.grammar.rule(item.rule);
            match rule.body.get(item.dot as usize) {
                Some(&symbol) => self.predict(ItemId::new(at), symbol, next),
                None if completes && next.is_none_or(|next| self.parser.sets.follow(rule.head).contains(next)) => {
                    self.complete(ItemId::new(at), rule.head, item.origin);
                }
                None => {}
            }
            if self.budget.spend(1).is_err() {
                return false;
            }
            at += 1;
        }
        true
    }

    fn predict(&mut self, id: ItemId, symbol: Symbol, next: Option<Symbol>) {
        let waiting = self.chart.waiting.entry((self.set, symbol)).or_default();
        waiting.push(id);
        if waiting.len() == 1 {
            let (grammar, Earley { sets, is_usable }) = (self.grammar, self.parser);
            _ = self.budget.spend(grammar.rules_of(symbol).len());
            for &rule in grammar.rules_of(symbol).iter().filter(|rule| is_usable[rule.index()]) {
                let body = &grammar.rule(rule).body;
                if next.is_none_or(|next| sets.all_nullable(body) || sets.can_begin(body, next)) {
                    self.add(rule, 0, self.set, None);
                }
            }
        }
        // The symbol may have been completed here already, by deriving ε.
        if let Some(&phrase) = self.phrases.get(&(symbol, self.set)) {
            self.advance(id, Child::Phrase(phrase));
        }
    }

    fn complete(&mut self, id: ItemId, head: Symbol, origin: u32) {
        let new = PhraseId::new(self.chart.phrases.len());
        let phrase = *self.phrases.entry((head, origin)).or_insert(new);
        if phrase != new {
            return self.chart.phrases[phrase.index()].push(id);
        }
        self.chart.phrases.push(vec![id]);
        for waiting in self.chart.waiting.get(&(origin, head)).cloned().unwrap_or_default() {
            self.advance(waiting, Child::Phrase(phrase));
        }
    }

    fn scan(&mut self, scanned: Vec<ItemId>) {
        let token = Child::Token(self.set);
        self.set += 1;
        self.chart.starts.push(self.chart.items.len() as u32);
        (self.items, self.phrases) = Default::default();
        scanned.into_iter().for_each(|from| self.advance(from, token));
    }

    fn advance(&mut self, from: ItemId, over: Child) {
        let &Item { rule, dot, origin, .. } = self.chart.item(from);
        self.add(rule, dot + 1, origin, Some(BackPointer { from, over }));
    }

    fn add(&mut self, rule: RuleId, dot: u32, origin: u32, pointer: Option<BackPointer>) {
        let new = ItemId::new(self.chart.items.len());
        let id = *self.items.entry((rule, dot, origin)).or_insert(new);
        _ = self.budget.spend(if id == new { ITEM_COST } else { 1 });
        if id == new {
            let (more_pointers, has_lost_pointers) = (Vec::new(), false);
            self.chart.items.push(Item { rule, dot, origin, first_pointer: pointer, more_pointers, has_lost_pointers });
        } else if self.more_pointers < MAX_MORE_POINTERS {
            self.more_pointers += 1;
            self.chart.items[id.index()].more_pointers.extend(pointer);
        } else {
            self.chart.items[id.index()].has_lost_pointers = true;
        }
    }

    /// Fills the last set again from its first `seeds` items, with no lookahead, to learn what could have come next.
    fn reject(mut self, seeds: usize, completes: bool) -> Chart {
        self.chart.items.truncate(seeds);
        self.items.retain(|_, id| id.index() < seeds);
        self.phrases.clear();
        self.chart.waiting.retain(|&(set, _), _| set != self.set);
        if self.close(completes, None) {
            let is_whole = self.items.contains_key(&(RuleId::AUGMENTED, 1, 0));
            let awaited = self.grammar.terminals().filter(|&it| self.chart.waiting.contains_key(&(self.set, it)));
            let expected = awaited.chain(is_whole.then(|| self.grammar.end())).collect();
            self.chart.verdict = Verdict::Rejected(SyntaxError { token: self.set as usize, expected });
        }
        self.chart
    }
}

impl Item {
    pub(super) fn back_pointers(&self) -> impl Iterator<Item = BackPointer> {
        self.first_pointer.into_iter().chain(self.more_pointers.iter().copied())
    }
}
