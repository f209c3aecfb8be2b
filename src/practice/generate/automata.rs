//! Random expressions and automata, written in the notation of the lab that is to read them.

use super::PortableRng;
use crate::base::{Diagnostic, Source};
use crate::grammar::notation;
use crate::practice::catalogue::Kind;
use crate::practice::hidden::right_linear;
use crate::regular::automaton::Description;
use crate::regular::minimize::minimize;
use crate::regular::regex::{self, Syntax};
use crate::regular::rounds::Rounds;
use crate::regular::subset::determinize;
use crate::regular::thompson::{self, Concat};
use crate::regular::{Class, Machine, Nfa, StateId, Tag, Words};

const TRIES: usize = 20_000;
const SYMBOLS: [char; 2] = ['a', 'b'];

fn thompson(regex: &str) -> Result<Nfa, Diagnostic> {
    Ok(thompson::construct(&regex::read(Source::new(regex), Syntax::Lex, &mut Vec::new())?, Concat::Merge)?.nfa)
}

pub fn from_regex(lab: &str, regex: &str) -> Result<String, Diagnostic> {
    let minimal = || Ok::<_, Diagnostic>(minimize(&determinize(&thompson(regex)?)?.dfa).dfa);
    Ok(match lab {
        "automaton" => listed(minimal()?.to_nfa()),
        "regular-grammar" => notation::write(&right_linear(&minimal()?, &Words::default())?),
        _ => regex.to_owned(),
    })
}

/// A source whose construction is of the size asked for, and has something to show.
pub fn random(lab: &str, kind: Kind, size: usize, rng: &mut PortableRng) -> Result<String, Diagnostic> {
    for _ in 0..TRIES {
        let (source, nfa) = if lab == "regex" {
            let regex = expression(3 + size, rng);
            let nfa = thompson(&regex)?;
            (regex, nfa)
        } else {
            let nfa = match kind {
                Kind::Subsets => machine(3 + size / 2, true, lab == "automaton" && size > 0, rng),
                _ => machine(5 + size, false, false, rng),
            };
            (if lab == "automaton" { listed(nfa.clone()) } else { as_grammar(&nfa) }, nfa)
        };
        if is_suitable(&nfa, kind, size)? {
            return Ok(source);
        }
    }
    Err(Diagnostic::error("This seed gives no problem of that size. Try another."))
}

fn is_suitable(nfa: &Nfa, kind: Kind, size: usize) -> Result<bool, Diagnostic> {
    let dfa = determinize(nfa)?.dfa;
    let least = minimize(&dfa).dfa.len();
    let is_trim =
        !nfa.reachable().contains(&false) && !nfa.live().contains(&false) && dfa.alphabet.len() == SYMBOLS.len();
    Ok(is_trim
        && least >= 3
        && match kind {
            Kind::Subsets => (4 + size..=4 + 2 * size).contains(&dfa.len()),
            _ => {
                (4 + size..=5 + 2 * size).contains(&dfa.len())
                    && least < dfa.len()
                    && Rounds::new(&dfa)?.last() > size.min(1)
            }
        })
}

/// Factors side by side, of which some repeat.
fn expression(factors: usize, rng: &mut PortableRng) -> String {
    let mut parts = vec![rng.pick(&["(a|b)*", "(a|b)*", "(ab|b)*", "(a|ba)*", "(aa|b)*", "a*", "(ab)*"])];
    parts.extend((1..factors).map(|_| rng.pick(&["a", "a", "a", "b", "b", "b", "(a|b)", "b*"])));
    parts[..2].rotate_left(usize::from(rng.below(3) == 0));
    parts.concat()
}

fn machine(states: usize, has_choices: bool, has_epsilon: bool, rng: &mut PortableRng) -> Nfa {
    let mut nfa = Nfa::default();
    let start = nfa.add_states(states);
    nfa.starts.push(start);
    for (from, symbol) in (0..states).flat_map(|from| SYMBOLS.map(|symbol| (from, symbol))) {
        let mut targets: Vec<usize> = (0..states).collect();
        rng.shuffle(&mut targets);
        for &to in &targets[..if has_choices { rng.pick(&[0, 1, 1, 2]) } else { 1 }] {
            nfa.add_edge(StateId::new(from), &Class::single(symbol.into()), StateId::new(to));
        }
    }
    if has_epsilon {
        let from = rng.below(states - 1);
        nfa.add_epsilon(StateId::new(from), StateId::new(from + 1));
    }
    let finals = if has_choices { 1 } else { 1 + rng.below(2) };
    (states - finals..states).for_each(|state| nfa.accept(StateId::new(state), Tag(0)));
    nfa
}

fn listed(nfa: Nfa) -> String {
    let names = nfa.states().map(|state| format!("q{state}")).collect();
    Description::from(&Machine { nfa, names, ..Machine::default() }).to_text()
}

/// A right-linear grammar with the very states of an NFA that has no ε-moves.
fn as_grammar(nfa: &Nfa) -> String {
    let name = |state: StateId| ["S", "A", "B", "C", "D", "F", "G", "H"][state.index() % 8];
    let line = |state: StateId| {
        let moves = nfa.moves(state).filter_map(|(class, to)| Some(format!("{} {}", class?.label(), name(to))));
        let bodies: Vec<String> = moves.chain(nfa.is_accepting(state).then(|| "ε".to_owned())).collect();
        format!("{} -> {}", name(state), bodies.join(" | "))
    };
    nfa.states().map(line).collect::<Vec<_>>().join("\n")
}
