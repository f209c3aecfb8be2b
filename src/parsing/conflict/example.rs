//! Turns the outline of a parse into a whole sentence with its tree, by the shortest derivations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Context;
use crate::base::Lists;
use crate::grammar::analysis::{Sets, ShortestStrings, occurrences};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::parsing::tree::{NodeId, Order, ParseTree};

/// The maximum number of nodes in an example's tree.
const NODES: usize = 5_000;
/// What a token weighs against a node of the tree, in choosing the simplest example.
const TOKEN: u64 = 64;

#[derive(Clone, Debug)]
pub struct Example {
    pub tree: ParseTree,
    pub tokens: Vec<Symbol>,
    /// The index of the token that comes next at the conflict; the number of tokens, if that is `$`.
    pub at: usize,
    /// The node that the choice in the conflict makes.
    pub conflict_node: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoExample {
    /// There is none.
    Impossible,
    /// None was found within the limits.
    TooLarge,
}

/// One move of a bottom-up parse over symbols that need not be terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// A symbol, which will derive its shortest string.
    Leaf(Symbol),
    /// A symbol, which will derive its shortest string that begins with the conflict's terminal.
    Begin(Symbol),
    Reduce(RuleId),
}

/// A way for some symbols to go on after a conflict. The conflict's terminal is pending until one of them yields it.
#[derive(Clone, Copy)]
pub struct Continuation {
    pub weight: u64,
    /// Which of the symbols yields it.
    pub begins: Option<usize>,
    pub pending: bool,
}

/// The lightest strings that symbols derive, freely or beginning with one terminal.
pub struct Yields<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub terminal: Symbol,
    pub occurrences: Lists<(RuleId, u32)>,
    shortest: ShortestStrings,
    /// For each symbol: the weight, and the rule and place by which the terminal comes first.
    beginning: Vec<Option<(u64, RuleId, u32)>>,
}

impl<'a> Yields<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, terminal: Symbol) -> Self {
        let (occurrences, shortest) = (occurrences(grammar), ShortestStrings::of(grammar));
        let mut this = Self { grammar, sets, terminal, occurrences, shortest, beginning: Vec::new() };
        this.beginning = this.find_beginnings();
        this
    }

    /// Dijkstra's algorithm, from the terminal up through the rules that can begin with it.
    fn find_beginnings(&self) -> Vec<Option<(u64, RuleId, u32)>> {
        let bodies = self.grammar.augmented_rules().map(|(_, rule)| &rule.body);
        let rules: Vec<_> = bodies.map(|body| (self.weight(body), self.sets.leading(body).len())).collect();
        let mut best = vec![None; self.grammar.symbol_count()];
        let mut queue = BinaryHeap::from([Reverse((TOKEN + 1, RuleId::AUGMENTED, 0, self.terminal))]);
        while let Some(Reverse((weight, rule, place, symbol))) = queue.pop() {
            if best[symbol.index()].is_some() {
                continue;
            }
            best[symbol.index()] = Some((weight, rule, place));
            for &(rule, place) in self.occurrences.get(symbol.index()) {
                if let ((Some(whole), leading), Some(own)) = (rules[rule.index()], self.weight(&[symbol]))
                    && (place as usize) < leading
                {
                    let weight = weight.saturating_add(whole - own + 1);
                    queue.push(Reverse((weight, rule, place, self.grammar.rule(rule).head)));
                }
            }
        }
        best
    }

    /// Nothing if one of the symbols is unproductive.
    pub fn weight(&self, symbols: &[Symbol]) -> Option<u64> {
        let of =
            |&symbol: &Symbol| Some(self.shortest.length(symbol)? as u64 * TOKEN + self.shortest.nodes(symbol)? as u64);
        symbols.iter().map(of).sum()
    }

    /// The lightest way through `symbols` that yields the terminal if it is `pending`, and the way that leaves it
    /// pending.
    pub fn continuations(&self, symbols: &[Symbol], pending: bool) -> impl Iterator<Item = Continuation> + use<> {
        let weight = self.weight(symbols);
        let plain = weight.filter(|_| !pending || self.sets.all_nullable(symbols));
        let plain = plain.map(|weight| Continuation { weight, begins: None, pending });
        let beginning = |(place, &symbol): (usize, &Symbol)| {
            let weight = (weight? - self.weight(&[symbol])?).saturating_add(self.beginning[symbol.index()]?.0);
            Some(Continuation { weight, begins: Some(place), pending: false })
        };
        let leading = if pending { self.sets.leading(symbols) } else { &[] };
        leading
            .iter()
            .enumerate()
            .filter_map(beginning)
            .min_by_key(|continuation| continuation.weight)
            .into_iter()
            .chain(plain)
    }

    /// Whether a sentence may end with the terminal still `pending`.
    pub fn can_end(&self, pending: bool) -> bool {
        !pending || self.terminal == self.grammar.end()
    }

    /// The sentence that `ops` make in `context`. Its conflict node is what the op at `conflict_node` makes.
    pub fn example(&self, context: &Context, ops: &[Op], conflict_node: usize) -> Result<Example, NoExample> {
        let mut tree = ParseTree::default();
        let mut next = None;
        let before = context.before.iter().map(|&symbol| Op::Leaf(symbol));
        for op in before.chain(ops.iter().chain(&context.after).copied()) {
            let node = match op {
                Op::Reduce(RuleId::AUGMENTED) => break,
                Op::Leaf(symbol) => tree.leaf(symbol, None),
                Op::Begin(symbol) => *next.insert(tree.leaf(symbol, None)),
                Op::Reduce(rule) => {
                    let children =
                        tree.roots.split_off(tree.roots.len().saturating_sub(self.grammar.rule(rule).body.len()));
                    tree.branch(self.grammar, rule, children)
                }
            };
            tree.roots.push(node);
        }
        // Each op has made one node.
        let conflict_node =
            Some(context.before.len() + conflict_node).filter(|&node| node < tree.nodes.len()).map(NodeId::new);
        let next = next.map(|node| self.expand_to_terminal(&mut tree, node));
        self.expand_shortest(&mut tree)?;
        let is_token = |&id: &NodeId| self.grammar.is_terminal(tree.node(id).symbol);
        let leaves: Vec<NodeId> = tree.preorder(Order::Leftmost).filter(is_token).collect();
        leaves.iter().enumerate().for_each(|(token, leaf)| tree.nodes[leaf.index()].token = Some(token));
        let at = next.and_then(|leaf| tree.node(leaf).token).unwrap_or(leaves.len());
        Ok(Example { tokens: tree.frontier(), tree, at, conflict_node })
    }

    /// Expands `node` down to the terminal, whose leaf it returns.
    fn expand_to_terminal(&self, tree: &mut ParseTree, mut node: NodeId) -> NodeId {
        while let Some((_, rule, place)) = self.beginning[tree.node(node).symbol.index()]
            && tree.node(node).symbol != self.terminal
        {
            node = tree.expand(self.grammar, node, rule)[place as usize];
        }
        node
    }

    fn expand_shortest(&self, tree: &mut ParseTree) -> Result<(), NoExample> {
        let mut node = NodeId(0);
        while let Some(leaf) = tree.nodes.get(node.index()) {
            if tree.nodes.len() > NODES {
                return Err(NoExample::TooLarge);
            }
            if leaf.rule.is_none() && self.grammar.is_nonterminal(leaf.symbol) {
                let rule = self.shortest.rule(leaf.symbol).ok_or(NoExample::Impossible)?;
                tree.expand(self.grammar, node, rule);
            }
            node.0 += 1;
        }
        Ok(())
    }
}

/// The ops that read `symbols`, of which the one at `begins` yields the conflict's terminal.
pub fn leaves(symbols: &[Symbol], begins: Option<usize>) -> impl Iterator<Item = Op> {
    symbols.iter().enumerate().map(move |(place, &it)| if begins == Some(place) { Op::Begin(it) } else { Op::Leaf(it) })
}
