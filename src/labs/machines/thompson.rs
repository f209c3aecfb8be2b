//! Places Thompson's NFA as the textbook draws it: concatenation along a line, the branches of a union above and below,
//! and a star's two arcs over and under its operand.

use super::{IdScope, NamedNfa};
use crate::base::Diagnostic;
use crate::regular::regex::{NodeId, Op, Regex};
use crate::regular::thompson::{self, Concat, Fragment, Thompson};
use crate::regular::{Machine, Point};

/// A larger NFA is not drawn whole, so it needs no places.
const MAX_PLACED: usize = 2_000;
/// The length of an edge with a one-letter label, and what each further letter adds.
const EDGE: f64 = 74.0;
const LETTER: f64 = 8.5;
/// How far a state and a label reach from their line.
const STATE: f64 = 26.0;
const LABEL: f64 = 22.0;

/// The room that a fragment takes. Its start and end states lie on one line, `width` apart.
#[derive(Clone, Copy, Default)]
struct Extent {
    width: f64,
    above: f64,
    below: f64,
}

/// How far an arc must bow to pass what reaches `reach` from the line.
fn arc_height(reach: f64) -> f64 {
    if reach <= STATE { 44.0 } else { reach * 1.2 + 18.0 }
}

/// The NFA with its places, and the fragment of each node.
pub fn thompson_nfa(regex: &Regex, concat: Concat) -> Result<(NamedNfa, Vec<Fragment>), Diagnostic> {
    let Thompson { nfa, fragments } = thompson::construct(regex, concat)?;
    let mut nfa = NamedNfa::new(Machine::numbered(nfa), IdScope::Nfa)?;
    if nfa.machine.nfa.len() <= MAX_PLACED {
        place(regex, &fragments, &mut nfa);
    }
    Ok((nfa, fragments))
}

fn place(regex: &Regex, fragments: &[Fragment], nfa: &mut NamedNfa) {
    let extents = measure(regex, fragments);
    let (extent, fragment) = (|node: NodeId| extents[node.index()], |node: NodeId| fragments[node.index()]);
    let mut origins: Vec<Point> = vec![(0.0, 0.0); regex.len()];
    nfa.machine.places = vec![(0.0, 0.0); nfa.machine.nfa.len()];
    for node in regex.ids().rev() {
        let ((x, y), width, Fragment { start, end }) = (origins[node.index()], extent(node).width, fragment(node));
        nfa.machine.places[start.index()] = (x, y);
        nfa.machine.places[end.index()] = (x + width, y);
        let centred = |operand| x + (width - extent(operand).width) / 2.0;
        match regex.op(node) {
            Op::Nothing | Op::Epsilon | Op::Symbol(_) => {}
            Op::Concat(s, t) => (origins[s.index()], origins[t.index()]) = ((x, y), (x + width - extent(t).width, y)),
            Op::Union(s, t) => {
                origins[s.index()] = (centred(s), y - extent(s).below - 8.0);
                origins[t.index()] = (centred(t), y + extent(t).above + 8.0);
            }
            op @ (Op::Star(s) | Op::Plus(s) | Op::Optional(s)) => {
                origins[s.index()] = (centred(s), y);
                // Both arcs bow to the right of their direction: the one back over the top, the one forward underneath.
                if !matches!(op, Op::Optional(_)) {
                    nfa.bends.insert((fragment(s).end, fragment(s).start), -arc_height(extent(s).above));
                    nfa.bends.entry((fragment(s).start, fragment(s).end)).or_insert(0.0);
                }
                if !matches!(op, Op::Plus(_)) {
                    nfa.bends.insert((start, end), -arc_height(extent(s).below));
                }
            }
        }
    }
}

fn measure(regex: &Regex, fragments: &[Fragment]) -> Vec<Extent> {
    let mut extents: Vec<Extent> = Vec::with_capacity(regex.len());
    for node in regex.ids() {
        let of = |node: NodeId| extents[node.index()];
        let leaf = |letters: usize| Extent {
            width: EDGE + LETTER * (letters.clamp(1, 30) - 1) as f64,
            above: STATE,
            below: STATE,
        };
        let around = |s, has_back: bool, has_skip: bool| Extent {
            width: of(s).width + 2.0 * EDGE,
            above: if has_back { arc_height(of(s).above) + LABEL } else { of(s).above },
            below: if has_skip { arc_height(of(s).below) + LABEL } else { of(s).below },
        };
        extents.push(match regex.op(node) {
            Op::Nothing | Op::Epsilon => leaf(1),
            Op::Symbol(class) => leaf(regex.classes.get(class).label().chars().count()),
            Op::Concat(s, t) => {
                let link = if fragments[s.index()].end == fragments[t.index()].start { 0.0 } else { EDGE };
                let (s, t) = (of(s), of(t));
                Extent { width: s.width + link + t.width, above: s.above.max(t.above), below: s.below.max(t.below) }
            }
            Op::Union(s, t) => {
                let height = |it: Extent| it.above + it.below + 8.0;
                Extent { width: of(s).width.max(of(t).width) + 1.7 * EDGE, above: height(of(s)), below: height(of(t)) }
            }
            Op::Star(s) => around(s, true, true),
            Op::Plus(s) => around(s, true, false),
            Op::Optional(s) => around(s, false, true),
        });
    }
    extents
}
