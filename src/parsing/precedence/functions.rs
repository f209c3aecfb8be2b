//! Precedence functions: numbers f(a) and g(b) that compare as a and b are related.
//!
//! There is a node for each f(a) and each g(b), and ≐ makes one group of two. An edge leads from the greater to the
//! smaller. A function's value is the length of the longest path from its group, so a cycle means that there is none.

use super::relations::{Relation, Relations, pairs};
use crate::grammar::model::{Grammar, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    F,
    G,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// The cell that it stands for.
    pub left: Symbol,
    pub right: Symbol,
    pub relation: Relation,
}

pub struct Functions {
    pub groups: Vec<Vec<(Side, Symbol)>>,
    /// In the order of the table's cells.
    pub edges: Vec<Edge>,
    /// For each group: the indices of the edges that leave it.
    pub leaving: Vec<Vec<usize>>,
    /// The groups that have a value, each after all that it leads to.
    pub order: Vec<usize>,
    /// For each group: the length of its longest path, and that path's first edge.
    pub longest: Vec<Option<(usize, Option<usize>)>>,
    /// For f and for g: each terminal's group.
    group_of: [Vec<usize>; 2],
}

impl Functions {
    pub fn of(grammar: &Grammar, relations: &Relations) -> Self {
        let (groups, group_of) = groups(grammar, relations);
        let (mut edges, mut leaving) = (Vec::new(), vec![Vec::new(); groups.len()]);
        for (left, right) in pairs(grammar) {
            let (f, g) = (group_of[0][left.index()], group_of[1][right.index()]);
            for relation in relations.between(left, right).filter(|&it| it != Relation::Equal) {
                let (from, to) = if relation == Relation::Takes { (f, g) } else { (g, f) };
                leaving[from].push(edges.len());
                edges.push(Edge { from, to, left, right, relation });
            }
        }
        let mut this = Self { longest: vec![None; groups.len()], groups, edges, leaving, order: Vec::new(), group_of };
        this.find_longest_paths();
        this
    }

    fn find_longest_paths(&mut self) {
        let mut entering = vec![Vec::new(); self.groups.len()];
        self.edges.iter().for_each(|edge| entering[edge.to].push(edge.from));
        let mut unmeasured: Vec<usize> = self.leaving.iter().map(Vec::len).collect();
        self.order = (0..self.groups.len()).filter(|&group| unmeasured[group] == 0).collect();
        let mut done = 0;
        while let Some(&group) = self.order.get(done) {
            let paths = self.leaving[group]
                .iter()
                .filter_map(|&edge| Some((self.longest[self.edges[edge].to]?.0 + 1, Some(edge))));
            self.longest[group] = paths.rev().max_by_key(|&(length, _)| length).or(Some((0, None)));
            for &source in &entering[group] {
                unmeasured[source] -= 1;
                self.order.extend((unmeasured[source] == 0).then_some(source));
            }
            done += 1;
        }
    }

    pub fn exist(&self) -> bool {
        self.order.len() == self.groups.len()
    }

    pub fn group(&self, side: Side, terminal: Symbol) -> usize {
        self.group_of[side as usize][terminal.index()]
    }

    pub fn value(&self, side: Side, terminal: Symbol) -> Option<usize> {
        Some(self.longest[self.group(side, terminal)]?.0)
    }

    /// The edges of a longest path from a group.
    pub fn path(&self, group: usize) -> Vec<usize> {
        let first = |group: usize| self.longest[group]?.1;
        std::iter::successors(first(group), |&edge| first(self.edges[edge].to)).collect()
    }

    /// The edges of some cycle; none if the functions exist. Each group with no value leads to another such.
    pub fn cycle(&self) -> Vec<usize> {
        let (mut path, mut group) = (Vec::<usize>::new(), self.longest.iter().position(Option::is_none));
        while let Some(here) = group {
            if let Some(first) = path.iter().position(|&edge| self.edges[edge].from == here) {
                return path.split_off(first);
            }
            let edge = self.leaving[here].iter().copied().find(|&edge| self.longest[self.edges[edge].to].is_none());
            path.extend(edge);
            group = edge.map(|edge| self.edges[edge].to);
        }
        path
    }
}

type Groups = (Vec<Vec<(Side, Symbol)>>, [Vec<usize>; 2]);

fn groups(grammar: &Grammar, relations: &Relations) -> Groups {
    let is_equal = |left, right| relations.between(left, right).any(|it| it == Relation::Equal);
    let mut group_of = [(); 2].map(|()| vec![usize::MAX; grammar.terminal_count()]);
    let mut groups = Vec::new();
    for node in [Side::F, Side::G].into_iter().flat_map(|side| grammar.lookaheads().map(move |it| (side, it))) {
        let (mut members, mut worklist) = (Vec::new(), vec![node]);
        while let Some((side, terminal)) = worklist.pop() {
            let group = &mut group_of[side as usize][terminal.index()];
            if *group == usize::MAX {
                *group = groups.len();
                members.push((side, terminal));
                worklist.extend(grammar.lookaheads().filter_map(|other| match side {
                    Side::F => is_equal(terminal, other).then_some((Side::G, other)),
                    Side::G => is_equal(other, terminal).then_some((Side::F, other)),
                }));
            }
        }
        groups.extend(Some(members).filter(|members| !members.is_empty()));
    }
    (groups, group_of)
}
