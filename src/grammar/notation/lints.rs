//! Warns where the grammar that was read may not be the one that was meant.

use rustc_hash::FxHashMap;

use super::Notation;
use super::layout::Statement;
use super::plain::Production;
use super::remarks::{Remarks, at};
use super::surroundings;
use super::symbols::{Item, OPERATORS, Role, Splitter};
use super::tokens::{Kind, Token, is_a_word, is_capital_letter, place_of};
use crate::grammar::NameCounts;

/// Words that compact notation would cut into letters.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "if", "then", "else", "while", "do", "for", "begin", "end", "int", "real", "float", "char", "bool", "void", "true",
    "false", "and", "or", "not", "digit", "letter", "const", "print", "return", "var", "let", "op", "other", "stmt",
];

/// The most names that one message lists.
const MAX_LISTED: usize = 8;

pub fn check(
    statements: &[Statement],
    productions: &[Production],
    splitter: &Splitter,
    chosen: Option<Notation>,
    is_spaced: bool,
    remarks: &mut Remarks,
) {
    let used: NameCounts = symbols(productions).map(|item| &item.name).collect();
    let joined = if is_spaced { run_together(productions, splitter, &used, remarks) } else { NameCounts::default() };
    without_rules(productions, &joined, is_spaced, remarks);
    if is_spaced {
        misspellings(productions, &joined, remarks);
        long_heads(productions, &used, remarks);
    } else if chosen != Some(Notation::Compact) {
        cut_words(productions, &used, remarks);
    }
    if chosen.is_none() {
        unread_ebnf(statements, productions, remarks);
    }
    statements.iter().for_each(|statement| annotations(statement, remarks));
    quoted_nonterminals(statements, splitter, remarks);
    duplicates(productions, remarks);
    items(productions, remarks);
}

fn symbols(productions: &[Production]) -> impl Iterator<Item = &Item> {
    productions.iter().flat_map(|production| &production.body)
}

fn as_word(item: &Item) -> Token {
    Token { kind: Kind::Word, text: item.name.clone(), place: item.place.clone(), gap: 0, opens_line: false }
}

/// `aSb` in a spaced grammar is one terminal. Returns such words.
fn run_together(
    productions: &[Production],
    splitter: &Splitter,
    used: &NameCounts,
    remarks: &mut Remarks,
) -> NameCounts {
    let is_known = |name: &str| used.has(name) || splitter.heads.has(name);
    let mut found = NameCounts::default();
    for item in symbols(productions).filter(|item| item.role == Role::Bare && item.name.len() > 1) {
        let (name, place) = (item.name.as_str(), &item.place);
        let stem = name.trim_end_matches(|c: char| c.is_numeric() || c == '_');
        if stem != name && splitter.heads.has(stem) && !is_known(&name[stem.len()..]) {
            let message =
                format!("`{name}` has no rules, so it is read as a terminal. Is it an occurrence of `{stem}`?");
            remarks.warn("occurrence", place, message).fix("Take the numbers off", stem);
        } else if let Some(apart) = split_word(item, splitter, is_known) {
            let message = format!(
                "`{name}` is read as one terminal, since this grammar keeps words whole. If it is `{apart}`, put blanks in."
            );
            remarks.warn("run together", place, message).fix("Put the blanks in", apart);
        } else {
            continue;
        }
        found.add(name);
    }
    found
}

/// The word with blanks between its symbols, if it looks like several.
fn split_word(word: &Item, splitter: &Splitter, is_known: impl Fn(&str) -> bool) -> Option<String> {
    let items = splitter.compact(&[as_word(word)]);
    let mut parts = Vec::new();
    for run in items.chunk_by(|a, b| is_lowercase(a) && is_lowercase(b)) {
        let joined: String = run.iter().map(|item| item.name.as_str()).collect();
        match KEYWORDS.contains(&joined.as_str()) || (run.len() < items.len() && is_known(&joined)) {
            true => parts.push(joined),
            false => parts.extend(run.iter().map(|item| item.name.clone())),
        }
    }
    let has_nonterminal =
        items.iter().any(|it| it.role == Role::Nonterminal && it.name.starts_with(char::is_uppercase));
    // In `Subject` the `S` is no nonterminal, and in `ELSE` the `L` is no terminal.
    let unknown: Vec<_> = parts.iter().filter(|part| !is_known(part) && part.chars().count() == 1).collect();
    let is_word = unknown.len() > 2 && looks_like_word(&word.name);
    let is_plausible = has_nonterminal && !is_word && !unknown.iter().any(|part| is_capital_letter(part));
    (parts.len() > 1 && (is_plausible || parts.iter().all(|part| is_known(part)))).then(|| parts.join(" "))
}

fn is_lowercase(item: &Item) -> bool {
    item.role == Role::Bare && item.name.starts_with(char::is_lowercase)
}

/// Whether the letters look like a word of some language, and not like `abba` or `xyz`.
fn looks_like_word(letters: &str) -> bool {
    letters.len() > 3 && letters.contains(['a', 'e', 'i', 'o', 'u']) && letters.contains(|c| ('l'..='w').contains(&c))
}

/// A name that looks like a nonterminal, but has no rules.
fn without_rules(productions: &[Production], joined: &NameCounts, is_spaced: bool, remarks: &mut Remarks) {
    let is_capitalised = |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    let has_such_heads = productions.iter().any(|production| is_capitalised(&production.head.name));
    let looks_like_one = |item: &&Item| match item.role {
        Role::Undefined => true,
        Role::Bare => {
            is_capital_letter(&item.name) || item.name.ends_with('\'') || (has_such_heads && is_capitalised(&item.name))
        }
        _ => false,
    };
    let mut seen = joined.clone();
    let found: Vec<_> = symbols(productions).filter(looks_like_one).filter(|item| seen.add(&item.name)).collect();
    let Some(first) = found.first() else { return };
    let names = found.iter().take(MAX_LISTED).map(|item| format!("`{}`", item.name)).collect::<Vec<_>>().join(", ");
    let message = match found.len() {
        1 => format!("{names} has no rules, so it is read as a terminal. If it is a nonterminal, give it a rule."),
        2..=MAX_LISTED => format!("{names} have no rules, so they are read as terminals."),
        _ => format!("{names} and more have no rules, so they are read as terminals."),
    };
    let remark = remarks.warn("no rules", &first.place, message);
    let is_alone =
        |name: &str| productions.iter().all(|it| it.body.len() == 1 || it.body.iter().all(|it| it.name != name));
    if found.iter().any(|item| item.name == "E") && is_alone("E") {
        remark.option("Read E as ε", "epsilon", "E");
    } else if !is_spaced && found.len() > 1 {
        remark.option("Keep words whole", "notation", "spaced");
    }
}

/// A word without case, underscores or hyphens, and the same with each letter left out in turn.
fn near_forms(word: &str) -> Vec<String> {
    let letters: Vec<char> = word.chars().filter(|c| !matches!(c, '_' | '-')).flat_map(char::to_lowercase).collect();
    let without = |skipped| letters.iter().enumerate().filter(|&(at, _)| at != skipped).map(|(_, c)| c).collect();
    let first = if (5..32).contains(&letters.len()) { 0 } else { letters.len() };
    (first..=letters.len()).rev().map(without).collect()
}

/// A terminal that is one typo away from a nonterminal.
fn misspellings(productions: &[Production], joined: &NameCounts, remarks: &mut Remarks) {
    // For each near form: a rule of the first nonterminal that has it.
    let mut near = FxHashMap::<String, usize>::default();
    let mut seen = NameCounts::default();
    for (index, Production { head, .. }) in productions.iter().enumerate() {
        if head.name.len() > 2 && seen.add(&head.name) {
            near_forms(&head.name).into_iter().for_each(|form| _ = near.entry(form).or_insert(index));
        }
    }
    let head_near = |form: &String| Some(productions[*near.get(form)?].head.name.as_str());
    let mut seen = joined.clone();
    for item in symbols(productions).filter(|item| item.role == Role::Bare && item.name.contains(char::is_lowercase)) {
        let is_new = seen.add(&item.name) && !KEYWORDS.contains(&item.name.as_str());
        // `Number -> number` names a token after its nonterminal, on purpose.
        let is_typo = |head: &&str| {
            head.starts_with(char::is_uppercase) == item.name.starts_with(char::is_uppercase) && *head != item.name
        };
        if is_new && let Some(head) = near_forms(&item.name).iter().filter_map(head_near).find(is_typo) {
            let message = format!("`{}` has no rules, so it is read as a terminal. Is it `{head}`?", item.name);
            remarks.warn("misspelling", &item.place, message).fix(format!("Write {head}"), head);
        }
    }
}

/// `aB -> ab` is read as a rule for a nonterminal `aB`.
fn long_heads(productions: &[Production], used: &NameCounts, remarks: &mut Remarks) {
    if !productions.iter().any(|production| is_capital_letter(&production.head.name)) {
        return;
    }
    let rules = productions.chunk_by(|a, b| a.head.name == b.head.name);
    for Item { name, place, .. } in rules.skip(1).map(|it| &it[0].head) {
        let is_mixed = name.len() <= 3 && is_a_word(name) && name.contains(char::is_uppercase);
        if is_mixed && !(used.has(name) && name.starts_with(char::is_uppercase)) {
            let message =
                format!("`{name}` is read as one nonterminal. A context-free rule has one symbol before its arrow.");
            remarks.warn("long head", place, message);
        }
    }
}

/// Keywords and long operators in a compact grammar fall apart into characters.
fn cut_words(productions: &[Production], used: &NameCounts, remarks: &mut Remarks) {
    let is_mark = |item: &Item| item.role == Role::Mark;
    let belong = |a: &Item, b: &Item| b.touches && ((is_lowercase(a) && is_lowercase(b)) || (is_mark(a) && is_mark(b)));

    // Spaced notation would make one word of `ifS`, so there the keyword must be quoted instead.
    let is_glued = |pair: &[Item]| pair.iter().any(|it| it.role == Role::Nonterminal) && !pair.iter().any(is_mark);
    let needs_quotes = productions.iter().any(|production| production.body.windows(2).any(is_glued));
    for run in productions.iter().flat_map(|production| production.body.chunk_by(belong)) {
        let word: String = run.iter().map(|item| item.name.as_str()).collect();
        let place = run[0].place.start..run[run.len() - 1].place.end;
        let is_word = || looks_like_word(&word) || KEYWORDS.contains(&&*word) || OPERATORS.contains(&&*word);
        if run.len() > 1 && is_word() {
            let message =
                format!("`{word}` is read as {} terminals, since no rule has blanks between its symbols.", run.len());
            let is_exact = remarks.source.text.get(place.clone()) == Some(&word);
            let remark = remarks.warn("cut word", &place, message);
            match is_exact && needs_quotes {
                true => remark.fix("Keep it whole", format!("\"{word}\"")),
                false => remark.option("Keep words whole", "notation", "spaced"),
            };
        }
        for id in run.iter().filter(|item| item.name == "id" && (used.has("i") || used.has("d"))) {
            let message = "`id` is read as one terminal, though `i` or `d` is a terminal too.";
            remarks.note("id", &id.place, message).fix("Read it as i d", "\"i\"\"d\"");
        }
    }
}

/// Signs of EBNF in a grammar that is read without it.
fn unread_ebnf(statements: &[Statement], productions: &[Production], remarks: &mut Remarks) {
    let is_any =
        |item: &Item, marks: &str| item.role == Role::Mark && item.name.len() == 1 && marks.contains(&item.name);
    let depth =
        |body: &[Item]| body.iter().map(|it| i64::from(is_any(it, "([{")) - i64::from(is_any(it, ")]}"))).sum::<i64>();
    let has_quotes = statements.iter().flat_map(|it| &it.body).any(|token| token.kind == Kind::Quoted);
    let quotes_terminals =
        has_quotes && symbols(productions).all(|it| it.role != Role::Mark || is_any(it, "*+?([{)]},"));
    let sign = productions.iter().enumerate().find_map(|(index, Production { head, body, .. })| {
        let next = productions.get(index + 1).filter(|next| next.head.place == head.place && next.body.len() > 1);
        let has_bar_in_brackets = body.len() > 1 && depth(body) > 0 && next.is_some_and(|next| depth(&next.body) <= 0);
        let is_sign = |at: usize| {
            let (item, before, after) = (&body[at], at.checked_sub(1).map(|at| &body[at]), body.get(at + 1));
            // `item*` and `a* b`, but not `S S*` or `a*b`.
            let has_operand = before
                .is_some_and(|it| is_any(it, ")]}") || is_a_word(&it.name) || (is_lowercase(it) && after.is_some()));
            let is_postfix = is_any(item, "*+?") && item.touches && has_operand && after.is_none_or(|it| !it.touches);
            // `{ , item }` and `[ else stmt ]`
            let opens_tail = is_any(item, "[{")
                && after.is_some_and(|it| it.name == "else" || (it.role == Role::Mark && !is_any(it, "[{)]}")));
            is_postfix
                || opens_tail
                || (has_bar_in_brackets && is_any(item, "([{"))
                || (quotes_terminals && is_any(item, "*+?[{"))
        };
        (0..body.len()).find(|&at| is_sign(at)).map(|at| &body[at])
    });
    if let Some(item) = sign {
        let message = format!("`{}` is read as a terminal, but this looks like EBNF.", item.name);
        remarks.warn("ebnf", &item.place, message).option("Read it as EBNF", "notation", "ebnf");
    }
}

/// `S -> a  # the base case`, `F -> id  (5 marks)`
fn annotations(statement: &Statement, remarks: &mut Remarks) {
    for line in statement.body.chunk_by(|_, next| !next.opens_line) {
        // A comment would take the later alternatives of its line with it.
        let Some(words) = line.rsplit(Token::is_bar).next().and_then(surroundings::annotation) else { continue };
        let place = place_of(words);
        let message =
            format!("{} is read as more symbols of the rule. A comment here begins with `//`.", remarks.quote(&place));
        remarks.warn("annotation", &place, message).fix_at("Make it a comment", &at(place.start), " // ");
    }
}

fn quoted_nonterminals(statements: &[Statement], splitter: &Splitter, remarks: &mut Remarks) {
    let bare: NameCounts = statements.iter().filter(|it| it.head.is_word()).map(|it| it.head.text.as_str()).collect();
    let quoted = statements.iter().flat_map(|it| &it.body).filter(|token| token.kind == Kind::Quoted);
    for token in quoted.filter(|token| bare.has(&token.text) && splitter.heads.has(&token.text)) {
        let message =
            format!("`{}` has rules, so it is the nonterminal even in quotes. Rename one of the two.", token.text);
        remarks.warn("quoted head", &token.place, message);
    }
}

fn duplicates(productions: &[Production], remarks: &mut Remarks) {
    let mut seen = NameCounts::default();
    for production in productions {
        let mut rule = production.head.name.clone();
        for item in &production.body {
            // No name has a line end in it.
            rule.extend([if item.role == Role::Nonterminal { "\n" } else { "\r" }, &item.name]);
        }
        if !seen.add(&rule) {
            let head = &production.head.name;
            let message =
                format!("`{head}` has this alternative twice, which makes the grammar ambiguous. Remove one.");
            remarks.warn("duplicate", &production.place, message);
        }
    }
}

/// `E -> . E + T` is an LR item.
fn items(productions: &[Production], remarks: &mut Remarks) {
    let is_dot = |item: &&Item| [".", "•", "·"].iter().any(|dot| item.is_mark(dot));
    if productions.len() > 1 && productions.iter().all(|it| it.body.iter().filter(is_dot).count() == 1) {
        for dot in symbols(productions).filter(is_dot) {
            let message =
                "Every rule has one dot, which is read as a terminal. If these are LR items, take the dots out.";
            remarks.warn("items", &dot.place, message).fix("Take the dots out", "");
        }
    }
}
