//! Hopcroft's minimisation, in O(n log n). Read `rounds` first: it has the textbook's version, which tests this one.
//!
//! A partial DFA needs no dead state here, because the states that cannot reach acceptance are dropped first, and
//! every initial block is a splitter (Valmari and Lehtinen, 2008).

use rustc_hash::FxHashMap;

use super::{Dfa, StateId};
use crate::base::Lists;

pub struct Minimal {
    /// Numbered breadth first, so equal languages over one alphabet give equal tables.
    pub dfa: Dfa,
    /// What each state of the original became. None is the dead state.
    pub merged_into: Vec<Option<StateId>>,
}

impl Minimal {
    /// Whether the language is empty. The one state is then the dead state itself.
    pub fn is_empty(&self) -> bool {
        self.merged_into.iter().all(Option::is_none)
    }

    /// The smallest DFA that has every transition.
    pub fn completed(&self) -> Dfa {
        if !self.is_empty() {
            return self.dfa.completed();
        }
        let mut dead = Dfa::new(self.dfa.alphabet.clone());
        dead.starts.push(StateId(0));
        dead.push(&[], self.dfa.columns().map(|_| Some(StateId(0))));
        dead
    }
}

pub fn minimize(dfa: &Dfa) -> Minimal {
    let incoming = dfa.incoming();
    let live = dfa.live(&incoming);
    let mut partition = Partition::by_tags(dfa, &live);
    refine(&mut partition, &incoming, dfa.alphabet.len());
    quotient(dfa, &partition)
}

fn refine(partition: &mut Partition, incoming: &Lists<(u32, StateId)>, columns: usize) {
    let mut sources = vec![Vec::new(); columns];
    let mut columns_used = Vec::new();
    // A split gives its smaller half a new number, so the blocks not yet reached are Hopcroft's waiting list.
    let mut splitter = 0;
    while splitter < partition.blocks.len() {
        for &(column, source) in partition.members(splitter).iter().flat_map(|state| incoming.get(state.index())) {
            if sources[column as usize].is_empty() {
                columns_used.push(column as usize);
            }
            sources[column as usize].push(source);
        }
        // For each symbol, split every block into the states that enter the splitter on it and those that do not.
        for column in columns_used.drain(..) {
            sources[column].drain(..).for_each(|source| partition.mark(source));
            partition.split_marked();
        }
        splitter += 1;
    }
}

fn quotient(dfa: &Dfa, partition: &Partition) -> Minimal {
    // The last number is for the start states that accept nothing, which have no block.
    let mut numbers = vec![None; partition.blocks.len() + 1];
    let slot = |state| partition.block_of(state).unwrap_or(partition.blocks.len());
    let mut representatives = Vec::new();
    let mut number = |state: StateId, representatives: &mut Vec<StateId>| {
        *numbers[slot(state)].get_or_insert_with(|| {
            representatives.push(state);
            StateId::new(representatives.len() - 1)
        })
    };
    let mut minimal = Dfa::new(dfa.alphabet.clone());
    minimal.starts = dfa.starts.iter().map(|&start| number(start, &mut representatives)).collect();
    while let Some(&state) = representatives.get(minimal.len()) {
        let targets =
            dfa.columns().map(|column| dfa.next(state, column).filter(|&to| partition.block_of(to).is_some()));
        minimal.push(dfa.tags(state), targets.map(|target| Some(number(target?, &mut representatives))));
    }
    Minimal { dfa: minimal, merged_into: dfa.states().map(|state| numbers[partition.block_of(state)?]).collect() }
}

const NO_BLOCK: u32 = u32::MAX;

/// A stretch of `Partition::states`, whose marked states stand first.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

/// Blocks of states, which split in time proportional to the number of states marked.
struct Partition {
    states: Vec<StateId>,
    position: Vec<u32>,
    block: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    fn by_tags(dfa: &Dfa, live: &[bool]) -> Self {
        let mut states: Vec<_> = dfa.states().filter(|state| live[state.index()]).collect();
        let (mut block, mut position) = (vec![NO_BLOCK; dfa.len()], vec![0; dfa.len()]);
        let mut block_of_tags = FxHashMap::default();
        for &state in &states {
            let new = block_of_tags.len() as u32;
            block[state.index()] = *block_of_tags.entry(dfa.tags(state)).or_insert(new);
        }
        states.sort_by_key(|state| block[state.index()]);
        states.iter().zip(0..).for_each(|(state, at)| position[state.index()] = at);
        let blocks = states.chunk_by(|a, b| block[a.index()] == block[b.index()]).map(|members| {
            let start = position[members[0].index()];
            Block { start, unmarked: start, end: start + members.len() as u32 }
        });
        Self { blocks: blocks.collect(), states, position, block, touched: Vec::new() }
    }

    fn block_of(&self, state: StateId) -> Option<usize> {
        Some(self.block[state.index()]).filter(|&block| block != NO_BLOCK).map(|block| block as usize)
    }

    fn members(&self, block: usize) -> &[StateId] {
        &self.states[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    /// `state` must be live, and not marked yet.
    fn mark(&mut self, state: StateId) {
        let number = self.block[state.index()];
        let block = &mut self.blocks[number as usize];
        if block.unmarked == block.start {
            self.touched.push(number);
        }
        let (from, to) = (self.position[state.index()], block.unmarked);
        block.unmarked += 1;
        self.position[self.states[to as usize].index()] = from;
        self.position[state.index()] = to;
        self.states.swap(from as usize, to as usize);
    }

    fn split_marked(&mut self) {
        while let Some(number) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[number as usize];
            let (marked, rest) =
                (Block { start, unmarked: start, end: unmarked }, Block { start: unmarked, unmarked, end });
            let (smaller, larger) = if unmarked - start <= end - unmarked { (marked, rest) } else { (rest, marked) };
            self.blocks[number as usize] = larger;
            if smaller.start < smaller.end {
                for state in &self.states[smaller.start as usize..smaller.end as usize] {
                    self.block[state.index()] = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }
}
