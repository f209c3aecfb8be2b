//! Regular grammars: the bridge from a context-free grammar to plain linear rules, and a DFA's own grammar.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{MAX_OFFERED_STATES, NamedDfa, carry, letters, words};
use crate::base::{Diagnostic, Offer, Span};
use crate::grammar::model::{Builder, Grammar, Rule, RuleId, Symbol};
use crate::grammar::notation;
use crate::regular::linear::{self, Production, Side};
use crate::regular::{StateId, Words};
use crate::report::{Style, Text, text};

/// The text of a terminal, which has quotes in its name where it would look like `$`, `ε` or a nonterminal.
fn spelling(grammar: &Grammar, terminal: Symbol) -> &str {
    let name = grammar.name(terminal);
    let unquoted = name.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')).filter(|it| !it.is_empty());
    unquoted.unwrap_or(name)
}

/// The symbol of an automaton that a terminal is.
pub fn symbol(grammar: &Grammar, words: &Words, terminal: Symbol) -> u32 {
    words.symbol(spelling(grammar, terminal)).unwrap_or(char::REPLACEMENT_CHARACTER.into())
}

/// Refuses a grammar that is neither right- nor left-linear, naming each rule that is in the way.
pub fn linear(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Result<linear::Grammar, Diagnostic> {
    let side = side(grammar, diagnostics)?;
    let nonterminals: Vec<_> = grammar.nonterminals().collect();
    let index = |symbol: Symbol| nonterminals.partition_point(|&other| other < symbol);
    let words = Words::of(grammar.terminals().map(|terminal| spelling(grammar, terminal)));
    let terminal = |&it: &Symbol| grammar.is_terminal(it).then(|| symbol(grammar, &words, it));
    let plain = |(_, rule): (RuleId, &Rule)| linear::Rule {
        head: index(rule.head),
        terminals: rule.body.iter().filter_map(terminal).collect(),
        nonterminal: rule.body.iter().find(|&&it| grammar.is_nonterminal(it)).map(|&it| index(it)),
    };
    let rules = grammar.rules().map(plain).collect();
    let names = nonterminals.iter().map(|&it| grammar.name(it).to_owned()).collect();
    Ok(linear::Grammar { side, nonterminals: names, start: index(grammar.start()), words, rules })
}

fn side(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Result<Side, Diagnostic> {
    let word = |side| if side == Side::Right { "right-linear" } else { "left-linear" };
    let (mut first, mut errors): (Option<(Side, RuleId)>, Vec<Diagnostic>) = (None, Vec::new());
    for (id, rule) in grammar.rules() {
        let mut places = (0..rule.body.len()).filter(|&at| grammar.is_nonterminal(rule.body[at]));
        let fault = match (places.next(), places.next()) {
            (None, _) => continue,
            (Some(_), None) if rule.body.len() == 1 => continue,
            (Some(_), Some(_)) => "it has more than one nonterminal on the right".to_owned(),
            (Some(at), None) if at > 0 && at + 1 < rule.body.len() => {
                "its nonterminal has terminals on both sides".to_owned()
            }
            (Some(at), None) => {
                let side = if at == 0 { Side::Left } else { Side::Right };
                match *first.get_or_insert((side, id)) {
                    (other, _) if other == side => continue,
                    (other, earlier) => {
                        format!("it is {}, but `{}` is {}", word(side), grammar.production(earlier), word(other))
                    }
                }
            }
        };
        let message = format!(
            "The rule `{}` is not regular: {fault}. Every rule must be like `A -> a B` or `A -> a`, or else every rule like \
             `A -> B a` or `A -> a`.",
            grammar.production(id)
        );
        errors.push(Diagnostic::error(message).at(rule.span));
        if errors.len() == 10 {
            break;
        }
    }
    if errors.is_empty() {
        return Ok(first.map_or(Side::Right, |(side, _)| side));
    }
    diagnostics.extend(errors.drain(1..));
    Err(errors.remove(0))
}

/// The right-linear grammar of a DFA.
pub struct DfaGrammar {
    pub dfa: Rc<NamedDfa>,
    pub productions: Vec<Production>,
    /// For each state. They are the states' own names where those can stand in a grammar.
    nonterminals: Vec<String>,
}

impl DfaGrammar {
    pub fn new(dfa: Rc<NamedDfa>) -> Self {
        let terminals: FxHashSet<_> = dfa.dfa.columns().map(|column| dfa.column(column).to_string()).collect();
        let is_fit = |name: &String| {
            let is_word = name.trim_end_matches('\'').chars().all(|c| c.is_alphanumeric() || c == '_');
            let is_symbol = dfa.words.symbol(name).is_some_and(|symbol| dfa.dfa.alphabet.column_of(symbol).is_some());
            is_word && name.starts_with(char::is_alphabetic) && name != "ε" && !is_symbol && !terminals.contains(name)
        };
        let own = || (0..dfa.own_states()).map(StateId::new);
        let named = |name: &dyn Fn(StateId) -> String| {
            Some(own().map(name).collect::<Vec<_>>()).filter(|it| it.iter().all(is_fit))
        };
        let nonterminals = named(&|state| dfa.name(state).to_owned())
            .or_else(|| named(&|state| format!("Q{}", dfa.name(state))))
            .or_else(|| named(&|state| letters(state.index())))
            .or_else(|| (1..).find_map(|length| named(&|state| format!("{}{state}", "N".repeat(length)))))
            .unwrap_or_default();
        Self { productions: linear::productions(&dfa.dfa, dfa.dead()), nonterminals, dfa }
    }

    pub fn is_renamed(&self) -> bool {
        self.nonterminals.first().is_some_and(|name| name != self.dfa.name(StateId(0)))
    }

    pub fn nonterminal(&self, state: StateId) -> Text {
        Style::Nonterminal.of(&self.nonterminals[state.index()]).id(self.dfa.scope.state(state))
    }

    pub fn body(&self, production: &Production) -> Text {
        let symbol =
            production.column.map(|column| self.dfa.column(column).id(self.dfa.scope.cell(production.head, column)));
        let body = Text::join(symbol.into_iter().chain(production.next.map(|next| self.nonterminal(next))), " ");
        if body.is_empty() { "ε".into() } else { body }
    }

    /// `A -> 0 B`
    pub fn fact(&self, production: &Production) -> String {
        let terminal =
            production.column.map(|column| match self.dfa.dfa.alphabet.class(column).only().and_then(char::from_u32) {
                Some(c @ ('$' | 'ε')) => format!("'{c}'"),
                _ => self.dfa.column(column).to_string(),
            });
        let body: Vec<_> =
            terminal.into_iter().chain(production.next.map(|next| self.nonterminals[next.index()].clone())).collect();
        let body = if body.is_empty() { "ε".to_owned() } else { body.join(" ") };
        format!("{} -> {body}", self.nonterminals[production.head.index()])
    }

    /// G = (N, T, P, S)
    pub fn tuple(&self) -> Text {
        let mut heads: Vec<_> = [StateId(0)].into_iter().chain(self.productions.iter().map(|it| it.head)).collect();
        heads.dedup();
        let terminals = words::set(self.dfa.dfa.columns().map(|column| self.dfa.column(column)));
        let nonterminals = words::set(heads.into_iter().map(|head| self.nonterminal(head)));
        let start = self.nonterminal(StateId(0));
        text!["G = (N, T, P, S), with N = ", nonterminals, ", T = ", terminals, " and S = ", start, "."]
    }

    /// An offer to open the grammar in the `regular-grammar` lab, with each class written out.
    pub fn offer(&self) -> Option<Offer> {
        let class = |column| self.dfa.dfa.alphabet.class(column);
        let sizes = self.productions.iter().map(|it| it.column.map_or(1, |column| class(column).size()));
        if !(1..=5 * MAX_OFFERED_STATES).contains(&sizes.fold(0, usize::saturating_add)) {
            return None;
        }
        let mut builder = Builder::default();
        for production in &self.productions {
            let mut nonterminal =
                |state: StateId| builder.nonterminal(&self.nonterminals[state.index()], Span::GENERATED);
            let (head, next) = (nonterminal(production.head), production.next.map(nonterminal));
            let Some(column) = production.column else {
                builder.generated_rule(head, []);
                continue;
            };
            for symbol in class(column).symbols() {
                let text = self.dfa.words.spell(&[symbol]);
                if text.contains(|c: char| c.is_whitespace() || c.is_control()) {
                    return None;
                }
                let terminal = builder.terminal(&text, Span::GENERATED);
                builder.generated_rule(head, [terminal].into_iter().chain(next));
            }
        }
        let source = notation::write(&builder.finish().ok()?);
        Some(carry("Regular grammar", "regular-grammar", source, &["epsilon", "notation", "start", "machine"]))
    }
}
