//! The operator-precedence parser: shift on ⋖ and ≐, and on ⋗ reduce the handle that began at the last ⋖.
//!
//! The textbook's parser looks only at terminals, and so accepts strings that the grammar does not derive. This one
//! also keeps, for each reduced handle, every rule that it could be, and a handle must match some rule in full.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::relations::{Relation, Relations};
use crate::base::Budget;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::run::{Ending, Stack, Step, SyntaxError, lookahead};
use crate::parsing::tree::{NodeId, Order};

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// None for the `$` at the bottom.
    pub node: Option<NodeId>,
    /// For a terminal: how the terminal under it is related to it.
    pub relation: Option<Relation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(Relation),
    /// Reduces a handle of so many entries to this node.
    Reduce(usize, NodeId),
    Accept,
    NoRelation,
    /// The handle of so many entries matches no rule.
    NoRule(usize),
    /// All is reduced, but not to something that the start symbol derives.
    NotStart,
    OutOfMoves,
}

/// The tree has no nodes for unit rules, which the parser never applies.
pub type Run = crate::parsing::run::Run<Entry, Move>;

pub struct Parser {
    /// The rules by their bodies, with each nonterminal blanked out.
    by_shape: FxHashMap<Vec<Option<Symbol>>, Vec<RuleId>>,
    /// For each nonterminal: those that it derives by unit rules alone, itself included.
    units: Vec<FixedBitSet>,
}

impl Parser {
    pub fn new(grammar: &Grammar) -> Self {
        let mut by_shape = FxHashMap::<_, Vec<_>>::default();
        let mut direct = vec![FixedBitSet::with_capacity(grammar.symbol_count()); grammar.symbol_count()];
        for (id, rule) in grammar.rules() {
            match rule.body[..] {
                [only] if grammar.is_nonterminal(only) => direct[rule.head.index()].insert(only.index()),
                _ => by_shape.entry(shape(grammar, rule.body.iter().copied())).or_default().push(id),
            }
        }
        // Warshall's closure.
        for middle in grammar.nonterminals().map(Symbol::index) {
            direct[middle].insert(middle);
            let next_labs = direct[middle].clone();
            direct.iter_mut().filter(|set| set.contains(middle)).for_each(|set| set.union_with(&next_labs));
        }
        Self { by_shape, units: direct }
    }

    pub fn parse(&self, grammar: &Grammar, relations: &Relations, tokens: &[Option<Symbol>], budget: &Budget) -> Run {
        let run = Run::new(Entry { node: None, relation: None });
        let mut state = State { parser: self, grammar, run, stack: Stack::BOTTOM, position: 0, candidates: Vec::new() };
        loop {
            let (stack, position, nodes) = (state.stack, state.position, state.run.tree.nodes.len());
            let taken = state.next_move(relations, lookahead(grammar, tokens, position), budget);
            state.run.steps.push(Step { stack, position, nodes, taken });
            if !matches!(taken, Move::Shift(_) | Move::Reduce(..)) {
                return state.finish(relations, taken);
            }
        }
    }

    /// The topmost terminal of a stack, which is `$` if there is no other.
    pub fn top_terminal(grammar: &Grammar, run: &Run, stack: Stack) -> Symbol {
        let node = run.stacks.top_down(stack).find(|entry| entry.relation.is_some()).and_then(|entry| entry.node);
        node.map_or(grammar.end(), |node| run.tree.node(node).symbol)
    }
}

fn shape(grammar: &Grammar, symbols: impl Iterator<Item = Symbol>) -> Vec<Option<Symbol>> {
    symbols.map(|symbol| Some(symbol).filter(|&it| grammar.is_terminal(it))).collect()
}

struct State<'a> {
    parser: &'a Parser,
    grammar: &'a Grammar,
    run: Run,
    stack: Stack,
    position: usize,
    /// For each node: the rules that match it.
    candidates: Vec<Vec<RuleId>>,
}

impl State<'_> {
    fn next_move(&mut self, relations: &Relations, next: Option<Symbol>, budget: &Budget) -> Move {
        let top = Parser::top_terminal(self.grammar, &self.run, self.stack);
        let Some(next) = next else { return Move::NoRelation };
        if budget.spend(1).is_err() {
            return Move::OutOfMoves;
        }
        if top == self.grammar.end()
            && next == top
            && let Some(root) = self.run.stacks.top(self.stack).node
        {
            return if self.rule_for(root, self.grammar.start()).is_some() { Move::Accept } else { Move::NotStart };
        }
        let mut between = relations.between(top, next);
        let Some(relation) = between.next() else { return Move::NoRelation };
        if between.next().is_some() {
            self.run.first_conflict.get_or_insert(self.run.steps.len());
        }
        if relation == Relation::Takes {
            return self.reduce(budget);
        }
        let leaf = self.run.tree.leaf(next, Some(self.position));
        self.push(leaf, Some(relation), Vec::new());
        self.position += 1;
        Move::Shift(relation)
    }

    fn push(&mut self, node: NodeId, relation: Option<Relation>, candidates: Vec<RuleId>) {
        self.candidates.push(candidates);
        self.stack = self.run.stacks.push(self.stack, Entry { node: Some(node), relation });
    }

    /// The entries down to the terminal that was shifted on ⋖, and the nonterminal under that, if there is one.
    fn handle(&self) -> Vec<NodeId> {
        let mut has_begun = false;
        let is_inside = |entry: &Entry| match entry.relation {
            Some(relation) => !std::mem::replace(&mut has_begun, relation == Relation::Yields),
            None => true,
        };
        let mut handle: Vec<_> =
            self.run.stacks.top_down(self.stack).take_while(is_inside).filter_map(|it| it.node).collect();
        handle.reverse();
        handle
    }

    fn reduce(&mut self, budget: &Budget) -> Move {
        let (grammar, handle) = (self.grammar, self.handle());
        let symbols = handle.iter().map(|&node| self.run.tree.node(node).symbol);
        let same_shape = self.parser.by_shape.get(&shape(grammar, symbols)).map_or(&[][..], Vec::as_slice);
        let work: usize = handle.iter().map(|node| self.candidates[node.index()].len()).sum();
        if budget.spend(same_shape.len().saturating_mul(1 + work / 16)).is_err() {
            return Move::OutOfMoves;
        }
        let fits =
            |(&node, &symbol): (&NodeId, &Symbol)| grammar.is_terminal(symbol) || self.rule_for(node, symbol).is_some();
        let matching: Vec<_> =
            same_shape.iter().copied().filter(|&it| handle.iter().zip(&grammar.rule(it).body).all(fits)).collect();
        let (length, Some(&first)) = (handle.len(), matching.first()) else { return Move::NoRule(handle.len()) };
        let node = self.run.tree.branch(grammar, first, handle);
        self.stack = self.run.stacks.pop(self.stack, length);
        self.push(node, None, matching);
        Move::Reduce(length, node)
    }

    /// A rule that matches `node` and lets it stand where a body has `wanted`.
    fn rule_for(&self, node: NodeId, wanted: Symbol) -> Option<RuleId> {
        let units = &self.parser.units[wanted.index()];
        self.candidates[node.index()].iter().copied().find(|&it| units.contains(self.grammar.rule(it).head.index()))
    }

    fn finish(mut self, relations: &Relations, last: Move) -> Run {
        let (grammar, top) = (self.grammar, Parser::top_terminal(self.grammar, &self.run, self.stack));
        self.run.tree.roots = self.run.stacks.top_down(self.stack).filter_map(|entry| entry.node).collect();
        self.run.tree.roots.reverse();
        self.choose_rules(last == Move::Accept);
        self.run.ending = match last {
            Move::Accept => Ending::Finished,
            Move::OutOfMoves => Ending::OutOfMoves,
            _ => Ending::Failed,
        };
        if self.run.ending == Ending::Failed {
            let expected = grammar.lookaheads().filter(|&next| relations.between(top, next).next().is_some()).collect();
            self.run.errors.push(SyntaxError { token: self.position, expected });
        }
        self.run
    }

    /// Where a handle matched several rules, chooses from the top down the one that its parent needs.
    fn choose_rules(&mut self, is_accepted: bool) {
        let mut wanted = vec![None; self.run.tree.nodes.len()];
        if let Some(root) = self.run.tree.roots.first().filter(|_| is_accepted) {
            wanted[root.index()] = Some(self.grammar.start());
        }
        for id in self.run.tree.preorder(Order::Leftmost).collect::<Vec<_>>() {
            let chosen = wanted[id.index()].and_then(|symbol| self.rule_for(id, symbol));
            let node = &mut self.run.tree.nodes[id.index()];
            let Some(rule) = chosen.or(node.rule) else { continue };
            (node.symbol, node.rule) = (self.grammar.rule(rule).head, Some(rule));
            node.children
                .iter()
                .zip(&self.grammar.rule(rule).body)
                .for_each(|(child, &it)| wanted[child.index()] = Some(it));
        }
    }
}
