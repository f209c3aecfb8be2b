//! Collects symbols and rules in any order, then numbers and augments them.

use rustc_hash::FxHashMap;

use super::{Associativity, Grammar, Precedence, Rule, RuleId, Symbol, SymbolInfo};
use crate::base::{Diagnostic, Limit, Span, index_type};
use crate::grammar::NameCounts;

const SYMBOLS: Limit = Limit { max: 20_000, unit: "symbols in a grammar", help: "Try a part of the grammar." };
const TERMINALS: Limit = Limit { max: 5_000, unit: "terminals in a grammar", help: "Try a part of the grammar." };
const RULES: Limit = Limit { max: 100_000, unit: "rules in a grammar", help: "Try a part of the grammar." };
const SIZE: Limit = Limit { max: 1_000_000, unit: "symbols in all the rules", help: "Try a part of the grammar." };

index_type! {
    /// A symbol of a grammar that is still being built.
    Draft
}

/// Each kind has names of its own, since Yacc's `'a'`, a token `a` and a nonterminal `a` are three things.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Nonterminal,
    Terminal,
    Literal,
}

struct DraftSymbol {
    kind: Kind,
    info: SymbolInfo,
    kept: bool,
}

struct DraftRule {
    head: Draft,
    body: Vec<Draft>,
    span: Span,
    body_spans: Vec<Span>,
    prec: Option<Draft>,
}

#[derive(Default)]
pub struct Builder {
    symbols: Vec<DraftSymbol>,
    by_name: [FxHashMap<String, Draft>; 3],
    rules: Vec<DraftRule>,
    levels: u32,
    start: Option<Draft>,
    error: Option<Draft>,
    adopts_first_rule: bool,
    no_default_precedence: bool,
}

impl Builder {
    /// A builder with the symbols, aliases, precedences and start symbol of `grammar`, and no rules.
    /// `Draft(n)` is `Symbol(n)`; those for `$` and S′ must not be used.
    pub fn with_symbols_of(grammar: &Grammar) -> Self {
        let mut builder = Self::default();
        for (index, info) in grammar.symbols.iter().enumerate() {
            let symbol = Symbol::new(index);
            let name = info.spellings.first().unwrap_or(&info.name);
            let kind = match grammar.is_terminal(symbol) {
                true if *name != info.name => Kind::Literal,
                true => Kind::Terminal,
                false => Kind::Nonterminal,
            };
            if symbol != grammar.end() && symbol != grammar.augmented_start() {
                builder.by_name[kind as usize].insert(name.clone(), Draft::new(index));
            }
            builder.levels = builder.levels.max(info.precedence.map_or(0, |precedence| precedence.level));
            let info = SymbolInfo { name: name.clone(), rules: Vec::new(), ..info.clone() };
            builder.symbols.push(DraftSymbol { kind, info, kept: false });
        }
        builder.start = Some(Draft(grammar.start.0));
        builder.error = grammar.error.map(|error| Draft(error.0));
        builder
    }

    /// The nonterminal of this name. The first `span` given for it is kept, so name it first where it is defined.
    pub fn nonterminal(&mut self, name: &str, span: Span) -> Draft {
        self.intern(Kind::Nonterminal, name, span)
    }

    /// The terminal of this name, given without quotes. It gets quotes if it collides with `$`, `ε` or a nonterminal.
    pub fn terminal(&mut self, name: &str, span: Span) -> Draft {
        self.intern(Kind::Terminal, name, span)
    }

    /// Yacc's `'a'`, given without quotes: a terminal that is not the same as a token named `a`.
    pub fn literal(&mut self, text: &str, span: Span) -> Draft {
        self.intern(Kind::Literal, text, span)
    }

    /// The terminal `error`, on which an LR parser recovers.
    pub fn error_token(&mut self, span: Span) -> Draft {
        let error = self.terminal("error", span);
        self.error = Some(error);
        error
    }

    fn intern(&mut self, kind: Kind, name: &str, span: Span) -> Draft {
        if let Some(&known) = self.by_name[kind as usize].get(name) {
            return known;
        }
        let draft = Draft::new(self.symbols.len());
        self.by_name[kind as usize].insert(name.to_owned(), draft);
        let spellings = if kind == Kind::Nonterminal { Vec::new() } else { vec![name.to_owned()] };
        let info = SymbolInfo { name: name.to_owned(), spellings, span, precedence: None, rules: Vec::new() };
        self.symbols.push(DraftSymbol { kind, info, kept: false });
        draft
    }

    /// Another way to write `terminal` in an input string, as in `%token LE "<="`.
    pub fn alias(&mut self, terminal: Draft, text: &str) {
        self.symbols[terminal.index()].info.spellings.push(text.to_owned());
    }

    /// Keeps a symbol that stands in no rule. Others, such as `UMINUS`, are dropped.
    pub fn keep(&mut self, symbol: Draft) {
        self.symbols[symbol.index()].kept = true;
    }

    /// One `%left`, `%right`, `%nonassoc` or `%precedence` line, which binds tighter than those before it.
    pub fn precedence(&mut self, associativity: Associativity, terminals: impl IntoIterator<Item = Draft>) {
        self.levels += 1;
        for terminal in terminals {
            self.symbols[terminal.index()].info.precedence = Some(Precedence { level: self.levels, associativity });
        }
    }

    /// `%no-default-prec`: only `%prec` gives a rule a precedence.
    pub fn no_default_precedence(&mut self) {
        self.no_default_precedence = true;
    }

    /// Adds the next rule. `span` covers the alternative, and `prec` is the token after `%prec`.
    pub fn rule(
        &mut self,
        head: Draft,
        body: impl IntoIterator<Item = (Draft, Span)>,
        span: Span,
        prec: Option<Draft>,
    ) {
        let (body, body_spans) = body.into_iter().unzip();
        self.rules.push(DraftRule { head, body, span, body_spans, prec });
    }

    /// Adds a rule that has no place in the source.
    pub fn generated_rule(&mut self, head: Draft, body: impl IntoIterator<Item = Draft>) {
        self.rule(head, body.into_iter().map(|symbol| (symbol, Span::GENERATED)), Span::GENERATED, None);
    }

    /// Sets the start symbol, which is otherwise the first rule's head.
    pub fn start(&mut self, nonterminal: Draft) {
        self.start = Some(nonterminal);
    }

    /// Takes a first rule like `E' -> E` as rule 0. [`Grammar::came_augmented`] tells whether there was one.
    pub fn adopt_augmented_rule(&mut self) {
        self.adopts_first_rule = true;
    }

    /// Refuses a grammar past the limits, and one with neither a rule nor a start symbol.
    pub fn finish(mut self) -> Result<Grammar, Diagnostic> {
        SYMBOLS.check(self.symbols.len())?;
        TERMINALS.check(self.symbols.iter().filter(|symbol| symbol.kind != Kind::Nonterminal).count())?;
        RULES.check(self.rules.len())?;
        SIZE.check(self.rules.iter().map(|rule| rule.body.len()).sum())?;
        let Some(start) = self.start.or(self.rules.first().map(|rule| rule.head)) else {
            return Err(Diagnostic::error("The grammar has no rules. Write one such as `S -> a S b | ε`."));
        };
        let came_augmented = self.adopts_first_rule && self.first_rule_augments(start);
        if !came_augmented {
            self.augment(start);
        }
        let end = self.push_unnamed(Kind::Terminal, "$".to_owned());
        Ok(self.number(end, came_augmented))
    }

    fn first_rule_augments(&self, start: Draft) -> bool {
        let Some((first, rest)) = self.rules.split_first() else { return false };
        let &[only] = &first.body[..] else { return false };
        self.symbols[first.head.index()].info.name.ends_with(['\'', '′'])
            && self.symbols[only.index()].kind == Kind::Nonterminal
            && only != first.head
            && (start == first.head || start == only)
            && rest.iter().all(|rule| rule.head != first.head && !rule.body.contains(&first.head))
    }

    /// Puts S′ → S in front, with as many primes as make the name new.
    fn augment(&mut self, start: Draft) {
        let plain = &self.symbols[start.index()].info.name;
        let mut name = format!("{plain}'");
        while self.by_name.iter().any(|names| names.contains_key(&name)) {
            name.push('\'');
        }
        let head = self.push_unnamed(Kind::Nonterminal, name);
        self.generated_rule(head, [start]);
        self.rules.rotate_right(1);
    }

    fn push_unnamed(&mut self, kind: Kind, name: String) -> Draft {
        let info =
            SymbolInfo { name, spellings: Vec::new(), span: Span::GENERATED, precedence: None, rules: Vec::new() };
        self.symbols.push(DraftSymbol { kind, info, kept: false });
        Draft::new(self.symbols.len() - 1)
    }

    /// The drafts that stay, in their final order, and how many of them are terminals.
    fn order(&self, end: Draft) -> (Vec<Draft>, usize) {
        let mut unplaced: Vec<bool> = self.symbols.iter().map(|symbol| symbol.kept).collect();
        for rule in &self.rules {
            rule.body.iter().chain([&rule.head]).for_each(|symbol| unplaced[symbol.index()] = true);
        }
        let all = (0..self.symbols.len()).map(Draft::new);
        let is_terminal = |draft: &Draft| self.symbols[draft.index()].kind != Kind::Nonterminal;
        let mut first_time = |draft: &Draft| std::mem::take(&mut unplaced[draft.index()]);
        let mut order: Vec<Draft> = all.clone().filter(is_terminal).filter(&mut first_time).chain([end]).collect();
        let terminal_count = order.len();
        order.extend(self.rules.iter().map(|rule| rule.head).chain(all).filter(first_time));
        // S′ heads the first rule, and goes last.
        order[terminal_count..].rotate_left(1);
        (order, terminal_count)
    }

    fn number(self, end: Draft, came_augmented: bool) -> Grammar {
        let (order, terminal_count) = self.order(end);
        let mut drafts = vec![None; self.symbols.len()];
        for (index, draft) in order.iter().enumerate() {
            drafts[draft.index()] = Some(Symbol::new(index));
        }
        let mut symbols: Vec<_> = order.iter().map(|draft| self.symbols[draft.index()].info.clone()).collect();
        self.quote_collisions(&order[..terminal_count - 1], &mut symbols);
        let symbol = |draft: &Draft| drafts[draft.index()].unwrap_or_default();
        let mut rules = Vec::with_capacity(self.rules.len());
        for rule in self.rules {
            let last_terminal = rule.body.iter().copied().rfind(|draft| symbol(draft).index() < terminal_count);
            let decides = rule.prec.or(last_terminal.filter(|_| !self.no_default_precedence));
            symbols[symbol(&rule.head).index()].rules.push(RuleId::new(rules.len()));
            rules.push(Rule {
                head: symbol(&rule.head),
                body: rule.body.iter().map(symbol).collect(),
                span: rule.span,
                body_spans: rule.body_spans,
                precedence: decides.and_then(|draft| self.symbols[draft.index()].info.precedence),
                prec_name: rule.prec.map(|draft| self.symbols[draft.index()].info.name.clone()),
            });
        }
        let (start, error) = (rules[0].body[0], self.error.and_then(|draft| drafts[draft.index()]));
        Grammar { symbols, terminal_count, rules, start, error, came_augmented, drafts }
    }

    /// Puts quotes round each terminal whose name is already taken. A named token goes before a literal.
    fn quote_collisions(&self, terminals: &[Draft], symbols: &mut [SymbolInfo]) {
        let mut taken: NameCounts =
            symbols[terminals.len()..].iter().map(|info| info.name.as_str()).chain(["ε"]).collect();
        for kind in [Kind::Terminal, Kind::Literal] {
            for (draft, info) in terminals.iter().zip(symbols.iter_mut()) {
                if self.symbols[draft.index()].kind == kind {
                    // A name of blanks could not be seen without its quotes.
                    while info.name.trim().is_empty() || !taken.add(&info.name) {
                        info.name = format!("'{}'", info.name);
                    }
                }
            }
        }
    }
}
