//! Random grammars of a chosen size and class. Each is tested for its class by the labs' own tables.

use super::PortableRng;
use crate::base::{Diagnostic, Source};
use crate::grammar::analysis::{cyclic, left_recursive, useful};
use crate::grammar::model::Grammar;
use crate::grammar::notation::{self, Settings};
use crate::parsing::ll;
use crate::parsing::lr::{Method, Tables};
use crate::parsing::precedence::{self, End, Ends, Relations};

const NONTERMINALS: [char; 6] = ['S', 'A', 'B', 'C', 'D', 'F'];
/// Without `e`, which could be taken for ε.
const TERMINALS: [char; 7] = ['a', 'b', 'c', 'd', 'f', 'g', 'h'];
const TRIES: usize = 20_000;

/// Rules as `head body`, one character to a symbol.
type Rules = Vec<String>;

/// Chance alone seldom gives these classes, so they grow from a core that is in the class.
const LALR_CORES: [&str; 4] =
    ["SAa SbAc Sdc Sbda Ad", "SAaB SB AbB Ac BA", "SAaAb SBbBa A B", "SaAd SaBc SbAc Af Bfg Sbfd"];
const CLR_CORES: [&str; 2] = ["SAa SbAc SBc SbBa Ad Bd", "SaAd SbBd SaBf SbAf Ac Bc"];

/// `size` is 0, 1 or 2.
pub fn of_class(class: &str, size: usize, rng: &mut PortableRng) -> Result<String, Diagnostic> {
    for _ in 0..TRIES {
        let rules = match class {
            "operator" => operators(size, rng),
            "lalr" => from_core(rng.pick(&LALR_CORES), size, rng),
            "clr" => from_core(rng.pick(&CLR_CORES), size, rng),
            _ => random(size, class != "lr0", rng),
        };
        let text = written(rules);
        let Ok((grammar, _)) = notation::read(Source::new(&text), Settings::default(), &mut Vec::new()) else {
            continue;
        };
        if is_well_formed(&grammar, &text) && is_in_class(&grammar, class, size) {
            return Ok(text);
        }
    }
    Err(Diagnostic::error("This seed gives no grammar of that class. Try another."))
}

fn body(nonterminals: &[char], terminals: &[char], rng: &mut PortableRng) -> String {
    let length = rng.pick(&[1, 2, 2, 2, 3, 3]);
    (0..length).map(|_| if rng.below(5) < 2 { rng.pick(nonterminals) } else { rng.pick(terminals) }).collect()
}

fn random(size: usize, with_epsilon: bool, rng: &mut PortableRng) -> Rules {
    let (nonterminals, terminals) = (&NONTERMINALS[..2 + size], &TERMINALS[..3 + size]);
    let mut rules: Rules = Vec::new();
    for index in 0..4 + 2 * size + rng.below(2) {
        let head = nonterminals[index % nonterminals.len()];
        let is_empty = with_epsilon && head != 'S' && index >= nonterminals.len() && rng.below(3) > 0;
        rules.push(format!("{head}{}", if is_empty { String::new() } else { body(nonterminals, terminals, rng) }));
    }
    rules
}

/// A core with its terminals shuffled, and some random rules more.
fn from_core(core: &str, size: usize, rng: &mut PortableRng) -> Rules {
    let mut terminals = TERMINALS[..5 + usize::from(core.contains('g'))].to_vec();
    rng.shuffle(&mut terminals);
    let renamed =
        |c: char| TERMINALS.iter().position(|&it| it == c).and_then(|at| terminals.get(at)).copied().unwrap_or(c);
    let mut rules: Rules = core.split(' ').map(|rule| rule.chars().map(renamed).collect()).collect();
    let used = NONTERMINALS.iter().take_while(|&&it| core.contains(it)).count();
    let nonterminals = &NONTERMINALS[..used + usize::from(size == 2)];
    while rules.len() < 5 + 2 * size {
        rules.push(format!("{}{}", rng.pick(nonterminals), body(nonterminals, &terminals, rng)));
    }
    rules
}

/// Levels of infix and prefix operators, over brackets and `id`.
fn operators(size: usize, rng: &mut PortableRng) -> Rules {
    let mut signs = ['+', '-', '*', '/', '^', '&'];
    rng.shuffle(&mut signs);
    let mut rules = Vec::new();
    for (level, sign) in NONTERMINALS.windows(2).zip(signs).take(size + 1) {
        let (own, next) = (level[0], level[1]);
        rules.push(match rng.below(5) {
            0 if own != 'S' => format!("{own}{sign}{own}"),
            0..=2 => format!("{own}{own}{sign}{next}"),
            _ => format!("{own}{next}{sign}{own}"),
        });
        rules.push(format!("{own}{next}"));
    }
    let last = NONTERMINALS[size + 1];
    rules.extend([format!("{last}(S)"), format!("{last}{}", rng.pick(&['a', 'n', 'x']))]);
    rules
}

fn written(rules: Rules) -> String {
    let line = |head: char| {
        let spaced = |rule: &String| match &rule[1..] {
            "" => "ε".to_owned(),
            body => body.chars().map(String::from).collect::<Vec<_>>().join(" "),
        };
        let bodies: Vec<String> = rules.iter().filter(|rule| rule.starts_with(head)).map(spaced).collect();
        (!bodies.is_empty()).then(|| format!("{head} -> {}", bodies.join(" | ")))
    };
    NONTERMINALS.into_iter().filter_map(line).collect::<Vec<_>>().join("\n")
}

/// Every capital has rules, every symbol is of use, and there is no cycle or repeated rule.
fn is_well_formed(grammar: &Grammar, text: &str) -> bool {
    let capitals = NONTERMINALS.iter().filter(|&&it| text.contains(it)).count();
    let (useful, cyclic) = (useful(grammar), cyclic(grammar));
    let rules: Vec<_> = grammar.rules().map(|(_, rule)| (rule.head, &rule.body)).collect();
    grammar.nonterminals().len() == capitals
        && grammar.terminals().len() >= 2
        && grammar.nonterminals().all(|it| useful[it.index()] && !cyclic[it.index()])
        && (0..rules.len()).all(|rule| !rules[..rule].contains(&rules[rule]))
}

fn is_in_class(grammar: &Grammar, class: &str, size: usize) -> bool {
    let tables = Tables::new(grammar);
    let is_ll1 = || ll::Table::new(grammar, &tables.sets).conflict_count() == 0;
    let has_epsilon = grammar.rules().any(|(_, rule)| rule.body.is_empty());
    let weakest = || Method::ALL.into_iter().find(|&method| tables.works(grammar, method) == Some(true));
    let fits = match class {
        "ll1" => has_epsilon && is_ll1(),
        "not-ll1" => !is_ll1() && !left_recursive(grammar).contains(&true),
        "any" => has_epsilon,
        "operator" => {
            let [leading, trailing] = [End::Leading, End::Trailing].map(|end| Ends::of(grammar, end));
            precedence::violations(grammar).next().is_none()
                && Relations::of(grammar, &leading, &trailing).conflicts(grammar).is_empty()
        }
        _ => weakest().is_some_and(|method| method.key() == class),
    };
    // Even the canonical table must be one that a person would fill in.
    fits && (class == "operator" || tables.small_canonical(grammar, 16 + 10 * size).is_some())
}
