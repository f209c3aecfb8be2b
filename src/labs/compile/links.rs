//! What each line, token, tree node, symbol and instruction came from, and what it became.
//!
//! Everything is tied together by spans of the source. An instruction keeps its origin through the optimiser and the
//! code generator, so its four forms count as one thing here.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::backend::tac::{FunctionId, Instruction, Op, Origin, Program, VariableId};
use crate::base::{Field, Source, Span};
use crate::labs::programs::instruction_id;
use crate::labs::x86::variable_id;
use crate::report::{Id, Kind, Tree};

/// The most things that a row lists as related. It also lights those that list it.
const MAX_RELATED: usize = 160;
/// The most tokens that one instruction is tied to.
const MAX_TOKENS: usize = 40;

pub fn line_id(line: usize) -> Id {
    Kind::Line.id(line)
}

pub fn function_id(function: FunctionId) -> Id {
    Kind::Name.id2(function.index(), 2)
}

pub fn optimised_id(origin: Origin) -> Id {
    Kind::Instruction.id2(origin.index(), 1)
}

pub fn assembly_id(origin: Origin) -> Id {
    Kind::Instruction.id2(origin.index(), 2)
}

pub fn output_id(origin: Origin) -> Id {
    Kind::Instruction.id2(origin.index(), 3)
}

/// The spans of the first three stages.
pub struct FrontEnd<'a> {
    pub source: Source<'a>,
    pub lines: &'a [Range<usize>],
    pub tokens: &'a [Span],
    pub tree: &'a Tree,
    pub node_spans: &'a [Span],
}

#[derive(Default)]
pub struct Links {
    neighbours: FxHashMap<Id, Vec<Id>>,
}

impl Links {
    /// `added` are the instructions that the optimiser made, which may use temporaries that `program` lacks.
    pub fn new<'a>(front: &FrontEnd, program: &'a Program, added: impl Iterator<Item = &'a Instruction>) -> Links {
        let mut links = Links::default();
        let owners = front.owners();
        let symbols = front.symbols(program);
        for (index, span) in front.tokens.iter().enumerate() {
            let ids = [Some(front.line(*span)), Some(Kind::Token.id(index)), owners[index], symbols[index]];
            let ids: Vec<_> = ids.into_iter().flatten().collect();
            (1..ids.len()).for_each(|last| ids[..last].iter().for_each(|&id| links.link(id, ids[last])));
        }
        let nodes: FxHashMap<_, _> = front.node_spans.iter().enumerate().map(|(node, span)| (*span, node)).collect();
        for instruction in program.instructions().chain(added) {
            let (id, tokens) = (instruction_id(instruction.origin), front.tokens_of(instruction));
            let node = nodes.get(&instruction.span).map(|&node| Kind::Node.id(node));
            let node = node.or_else(|| *owners.get(tokens.clone())?.first()?);
            let is_named = |name: &VariableId| program.variables.get(name.index()).is_some_and(|it| !it.temporary);
            let named = instruction.op.variables().filter(is_named).map(variable_id);
            let written = tokens.flat_map(|token| [Kind::Token.id(token), front.line(front.tokens[token])]);
            written.chain(node).chain(named).for_each(|other| links.link(id, other));
        }
        for others in links.neighbours.values_mut() {
            others.sort_unstable();
            others.dedup();
        }
        links
    }

    fn link(&mut self, a: Id, b: Id) {
        self.neighbours.entry(a).or_default().push(b);
        self.neighbours.entry(b).or_default().push(a);
    }

    /// The things of one kind that are tied to `id`, in order.
    pub fn of_kind(&self, id: Id, kind: Kind) -> impl Iterator<Item = Id> {
        self.linked_to(id).iter().copied().filter(move |other| other.kind == kind)
    }

    /// `id`, and all that lights up with it.
    pub fn highlight(&self, id: Id) -> impl Iterator<Item = Id> {
        [id].into_iter().chain(self.linked_to(id).iter().copied()).flat_map(forms)
    }

    pub fn related(&self, id: Id) -> Vec<Id> {
        self.highlight(id).filter(|&other| other != id).take(MAX_RELATED).collect()
    }

    fn linked_to(&self, id: Id) -> &[Id] {
        let key = if id.kind == Kind::Instruction { id.kind.id(id.at[0]) } else { id };
        self.neighbours.get(&key).map_or(&[], Vec::as_slice)
    }
}

/// An instruction has an id in each of the last four stages. Anything else has one.
fn forms(id: Id) -> Vec<Id> {
    match id.kind {
        Kind::Instruction => {
            [instruction_id, optimised_id, assembly_id, output_id].map(|form| form(Origin::new(id.at[0]))).to_vec()
        }
        _ => vec![id],
    }
}

impl FrontEnd<'_> {
    fn line_index(&self, offset: u32) -> usize {
        self.lines.partition_point(|line| line.start <= offset as usize).saturating_sub(1)
    }

    fn line(&self, span: Span) -> Id {
        line_id(self.line_index(span.start))
    }

    fn tokens_in(&self, span: Span) -> Range<usize> {
        if span.field != Field::Source {
            return 0..0;
        }
        let first = self.tokens.partition_point(|token| token.start < span.start);
        first..self.tokens.partition_point(|token| token.start < span.end).max(first)
    }

    /// A jump or a label may have a whole statement for its span. It belongs to the statement's first line.
    fn tokens_of(&self, instruction: &Instruction) -> Range<usize> {
        let mut span = instruction.span;
        if matches!(instruction.op, Op::Goto(_) | Op::Label(_)) {
            span.end = span.end.min(self.lines.get(self.line_index(span.start)).map_or(0, |line| line.end as u32));
        }
        let tokens = self.tokens_in(span);
        tokens.start..tokens.end.min(tokens.start + MAX_TOKENS)
    }

    /// For each token, the deepest node of the tree that covers it.
    fn owners(&self) -> Vec<Option<Id>> {
        let mut owners = vec![None; self.tokens.len()];
        let mut pending = self.tree.roots.clone();
        while let Some(node) = pending.pop() {
            owners[self.tokens_in(self.node_spans[node])].fill(Some(Kind::Node.id(node)));
            pending.extend(&self.tree.nodes[node].children);
        }
        owners
    }

    /// For each token, the symbol that it names: one that is declared there, or one of that spelling that an
    /// instruction made from it uses.
    fn symbols(&self, program: &Program) -> Vec<Option<Id>> {
        let functions: FxHashMap<_, _> =
            program.function_ids().map(|id| (program[id].name.as_str(), function_id(id))).collect();
        let mut symbols: Vec<_> =
            self.tokens.iter().map(|&span| functions.get(self.source.slice(span)).copied()).collect();
        let uses = program.instructions().flat_map(|it| it.op.variables().map(|name| (self.tokens_of(it), name)));
        let declarations = program.variable_ids().map(|name| (self.tokens_in(program[name].span), name));
        for (tokens, name) in uses.chain(declarations).filter(|&(_, name)| !program[name].temporary) {
            let spelling = self.source.slice(program[name].span);
            let named = tokens.filter(|&token| self.source.slice(self.tokens[token]) == spelling);
            named.for_each(|token| symbols[token] = Some(variable_id(name)));
        }
        symbols
    }
}
