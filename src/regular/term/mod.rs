//! Expressions that simplify as they are built, by the algebraic laws of regular expressions.

mod write;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Class;
use crate::base::{Budget, Diagnostic, Limit, index_type};

const HELP: &str = "An expression can be exponentially longer than its automaton; try a smaller one.";
const SIZE: Limit = Limit { max: 20_000, unit: "symbols in an expression made by state elimination", help: HELP };
/// This also bounds the recursion over terms.
const DEPTH: Limit = Limit { max: 200, unit: "levels in an expression made by state elimination", help: HELP };
const WORK: Limit = Limit { max: 10_000_000, unit: "steps in simplifying an expression", help: HELP };
/// Only terms of up to this many symbols are searched for a part that covers another.
const SMALL: usize = 30;

index_type! {
    /// Equal terms have the same id.
    TermId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Term {
    Epsilon,
    Symbol(Class),
    /// Two or more, none of them ε or a concatenation.
    Concat(Vec<TermId>),
    /// Two or more in ascending order, none of them a union.
    Union(Vec<TermId>),
    Star(TermId),
}

#[derive(Clone, Copy)]
struct Properties {
    nullable: bool,
    size: usize,
    depth: usize,
}

pub struct Terms {
    terms: IndexMap<Term, Properties, FxBuildHasher>,
    budget: Budget,
    exceeded: Option<Limit>,
}

impl Terms {
    pub const EPSILON: TermId = TermId(0);

    pub fn new() -> Self {
        let mut terms = Self { terms: IndexMap::default(), budget: Budget::new(&WORK), exceeded: None };
        terms.intern(Term::Epsilon);
        terms
    }

    /// Refuses once a term is too large or the budget is spent. Building a term never fails, so callers ask here.
    pub fn check(&self) -> Result<(), Diagnostic> {
        self.exceeded.map_or_else(|| Ok(self.budget.spend(0)?), |limit| Err(limit.refusal()))
    }

    /// The number of symbols in a term.
    pub fn size(&self, id: TermId) -> usize {
        self.terms[id.index()].size
    }

    pub fn symbol(&mut self, class: &Class) -> TermId {
        self.intern(Term::Symbol(class.clone()))
    }

    pub fn concat(&mut self, parts: &[TermId]) -> TermId {
        let mut factors: Vec<TermId> = Vec::new();
        for mut next in parts.iter().flat_map(|&part| self.factors(part)).collect::<Vec<_>>() {
            while let Some(fused) = factors.last().and_then(|&last| self.fuse(last, next)) {
                factors.pop();
                next = fused;
            }
            self.drop_before_plus(&mut factors, next);
            factors.push(next);
        }
        self.sequence(factors)
    }

    pub fn union(&mut self, parts: &[TermId]) -> TermId {
        let mut alternatives: Vec<TermId> = Vec::new();
        for mut next in parts.iter().flat_map(|&part| self.alternatives(part)).collect::<Vec<_>>() {
            while let Some((index, merged)) =
                (0..alternatives.len()).find_map(|index| Some((index, self.merge(alternatives[index], next)?)))
            {
                alternatives.remove(index);
                next = merged;
            }
            alternatives.extend(self.alternatives(next));
        }
        alternatives.sort_unstable();
        alternatives.dedup();
        match alternatives[..] {
            [only] => only,
            _ => self.intern(Term::Union(alternatives)),
        }
    }

    pub fn star(&mut self, id: TermId) -> TermId {
        let bodies = self.under_star(id);
        if bodies.is_empty() {
            return Self::EPSILON;
        }
        let body = self.union(&bodies);
        if self.starred(body).is_some() { body } else { self.intern(Term::Star(body)) }
    }

    /// Under a star, ε is nothing, `r*` and `rr*` are `r`, and a sequence of parts that can all be empty is their union.
    fn under_star(&self, id: TermId) -> Vec<TermId> {
        let each = |parts: &[TermId]| parts.iter().flat_map(|&part| self.under_star(part)).collect();
        match self.get(id) {
            Term::Epsilon => Vec::new(),
            Term::Star(body) => self.under_star(*body),
            Term::Union(parts) => each(parts),
            Term::Concat(parts) if self.is_nullable(id) => each(parts),
            _ => self.plus_as_star(id).map_or_else(|| vec![id], |star| self.under_star(star)),
        }
    }

    /// One factor that equals `left right`, if a law gives one.
    fn fuse(&mut self, left: TermId, right: TermId) -> Option<TermId> {
        // r*r* = (ε|r)r* = r*
        for (star, other) in [(left, right), (right, left)] {
            if self.starred(star).is_some() && self.is_nullable(other) && self.covers(star, other) {
                return Some(star);
            }
        }
        // r*(sr*)* = (r*s)*r* = (r|s)*
        let (left_body, right_body) = (self.starred(left)?, self.starred(right)?);
        let (r, s) = match (&self.factors(left_body)[..], &self.factors(right_body)[..]) {
            (_, [s @ .., last]) if *last == left => (left_body, s.to_vec()),
            ([first, s @ ..], _) if *first == right => (right_body, s.to_vec()),
            _ => return None,
        };
        let s = self.sequence(s);
        let either = self.union(&[r, s]);
        Some(self.star(either))
    }

    /// `(ε|r)rr*` and `r*rr*` are `rr*`.
    fn drop_before_plus(&self, factors: &mut Vec<TermId>, next: TermId) {
        let Some(once) = self.starred(next).map(|body| self.factors(body)) else { return };
        if let Some([before @ .., extra]) = factors.strip_suffix(once.as_slice())
            && self.is_nullable(*extra)
            && self.covers(next, *extra)
        {
            factors.remove(before.len());
        }
    }

    /// A shorter term that equals `a | b`, if a law gives one.
    fn merge(&mut self, a: TermId, b: TermId) -> Option<TermId> {
        if self.budget.spend(1).is_err() || self.exceeded.is_some() {
            return None;
        }
        for (a, b) in [(a, b), (b, a)] {
            if self.covers(a, b) {
                return Some(a);
            }
            // ε|rr* = r*
            if let Some(star) = self.plus_as_star(b).filter(|_| a == Self::EPSILON) {
                return Some(star);
            }
        }
        // prs|pts = p(r|t)s
        let (a, b) = (self.factors(a), self.factors(b));
        _ = self.budget.spend((a.len() + b.len()) / 8);
        let prefix = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let suffix = a[prefix..].iter().rev().zip(b[prefix..].iter().rev()).take_while(|(a, b)| a == b).count();
        if prefix + suffix == 0 {
            return None;
        }
        let middles = [&a, &b].map(|factors| self.sequence(factors[prefix..factors.len() - suffix].to_vec()));
        let middle = self.union(&middles);
        Some(self.concat(&[&a[..prefix], &[middle], &a[a.len() - suffix..]].concat()))
    }

    /// Whether every string of `narrow` is plainly one of `wide`.
    fn covers(&self, wide: TermId, narrow: TermId) -> bool {
        match (self.starred(wide), self.get(narrow)) {
            _ if wide == narrow => true,
            (_, Term::Epsilon) => self.is_nullable(wide),
            (None, _) => self.size(wide) <= SMALL && self.covers_by_parts(wide, narrow),
            (Some(body), _) if body == narrow || self.alternatives(body).contains(&narrow) => true,
            (Some(_), Term::Star(inner)) => self.covers(wide, *inner),
            (Some(_), Term::Union(parts) | Term::Concat(parts)) => parts.iter().all(|&part| self.covers(wide, part)),
            (Some(_), Term::Symbol(_)) => false,
        }
    }

    /// Some alternative of `wide` covers `narrow`, or its factors cover those of `narrow` and the others can be empty.
    fn covers_by_parts(&self, wide: TermId, narrow: TermId) -> bool {
        match self.get(wide) {
            Term::Union(parts) => parts.iter().any(|&part| self.covers(part, narrow)),
            Term::Concat(parts) => {
                let mut wanted = self.factors(narrow).into_iter().peekable();
                let mut fits =
                    |part| wanted.next_if(|&next| self.covers(part, next)).is_some() || self.is_nullable(part);
                parts.iter().all(|&part| fits(part)) && wanted.next().is_none()
            }
            _ => false,
        }
    }

    /// `r*`, where `id` is `rr*` or `r*r`.
    fn plus_as_star(&self, id: TermId) -> Option<TermId> {
        let Term::Concat(factors) = self.get(id) else { return None };
        let repeats =
            |&(&star, rest): &(&TermId, &[TermId])| self.starred(star).is_some_and(|r| self.factors(r) == rest);
        [factors.split_last()?, factors.split_first()?].into_iter().find(repeats).map(|(&star, _)| star)
    }

    fn get(&self, id: TermId) -> &Term {
        self.terms.get_index(id.index()).map_or(&Term::Epsilon, |(term, _)| term)
    }

    fn is_nullable(&self, id: TermId) -> bool {
        self.terms[id.index()].nullable
    }

    fn starred(&self, id: TermId) -> Option<TermId> {
        if let Term::Star(body) = self.get(id) { Some(*body) } else { None }
    }

    fn factors(&self, id: TermId) -> Vec<TermId> {
        match self.get(id) {
            Term::Epsilon => Vec::new(),
            Term::Concat(factors) => factors.clone(),
            _ => vec![id],
        }
    }

    fn alternatives(&self, id: TermId) -> Vec<TermId> {
        if let Term::Union(alternatives) = self.get(id) { alternatives.clone() } else { vec![id] }
    }

    fn sequence(&mut self, factors: Vec<TermId>) -> TermId {
        match factors[..] {
            [] => Self::EPSILON,
            [only] => only,
            _ => self.intern(Term::Concat(factors)),
        }
    }

    fn intern(&mut self, term: Term) -> TermId {
        let parts = match &term {
            Term::Epsilon | Term::Symbol(_) => &[],
            Term::Concat(parts) | Term::Union(parts) => parts.as_slice(),
            Term::Star(body) => std::slice::from_ref(body),
        };
        _ = self.budget.spend(10 + parts.len());
        let mut parts = parts.iter().map(|part| self.terms[part.index()]);
        let size =
            parts.clone().fold(usize::from(matches!(term, Term::Symbol(_))), |sum, it| sum.saturating_add(it.size));
        let depth = 1 + parts.clone().map(|part| part.depth).max().unwrap_or(0);
        let nullable = match term {
            Term::Epsilon | Term::Star(_) => true,
            Term::Concat(_) => parts.all(|part| part.nullable),
            Term::Symbol(_) | Term::Union(_) => parts.any(|part| part.nullable),
        };
        self.exceeded = self.exceeded.or((size > SIZE.max).then_some(SIZE)).or((depth > DEPTH.max).then_some(DEPTH));
        TermId::new(self.terms.insert_full(term, Properties { nullable, size, depth }).0)
    }
}
