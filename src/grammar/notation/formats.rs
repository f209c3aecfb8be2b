//! Grammars in other tools' formats: telling a Yacc file from plain rules, and reading JFLAP's.

use crate::base::jflap::{self, File};
use crate::base::{Diagnostic, Source, chars};
use crate::grammar::NameCounts;
use crate::grammar::model::Builder;

/// Whether the text needs the Yacc reader. Rules with colons, but with nothing that only Yacc has, do not.
pub fn is_yacc(source: Source) -> bool {
    let lines: Vec<&str> = source.lines().map(|(_, line)| line.trim_matches(chars::is_padding)).collect();
    let is_code = |line: &&str| ["%{", "%union", "%code", "%define", "%expect"].iter().any(|it| line.starts_with(it));
    if lines.iter().any(is_code) {
        return true;
    }
    let is_divider = |line: &&str| line.starts_with("%%") && !line.starts_with("%%%") || line.ends_with(" %%");
    let divider = lines.iter().position(is_divider);
    let rules = &lines[divider.filter(|&at| first_arrow(&lines[..at]).is_none()).unwrap_or(0)..];
    match first_arrow(rules) {
        Some(':') if divider.is_some() => !rules.iter().any(|line| has_primed_head(line)),
        Some(':') => has_yacc_features(&lines),
        Some(_) => false,
        None => divider.is_some(),
    }
}

/// The first character of the arrow in the first line that opens a rule.
fn first_arrow(lines: &[&str]) -> Option<char> {
    let mut after_name = false;
    lines.iter().filter(|line| !line.is_empty()).find_map(|line| {
        let line = line.trim_start_matches("%%").trim_start();
        let rest =
            line.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(chars::to_ascii(c), '_' | '.' | '\''));
        let has_name = rest.len() < line.len() || after_name;
        let rest = rest.trim_start();
        after_name = rest.is_empty();
        let tip = rest.trim_start_matches(|c| chars::to_ascii(c) == '-');
        let is_drawn = tip.starts_with(chars::is_arrow) || (tip.len() < rest.len() && tip.starts_with('>'));
        let arrow = (is_drawn || rest.starts_with("::=") || rest.starts_with(":=")).then_some('-');
        arrow.or(rest.starts_with(':').then_some(':')).filter(|_| has_name)
    })
}

fn has_primed_head(line: &str) -> bool {
    let head = line.split(':').next().unwrap_or("").trim_end();
    line.contains(':')
        && head.ends_with(|c| chars::to_ascii(c) == '\'')
        && head.starts_with(char::is_alphabetic)
        && !head.contains(' ')
}

/// Actions, `%token` lines, or a character literal such as `'a'` beside a nonterminal `a`.
fn has_yacc_features(lines: &[&str]) -> bool {
    let has = |text: &str| lines.iter().any(|line| line.contains(text));
    let heads: NameCounts = lines.iter().filter_map(|line| Some(line.split_once(':')?.0.trim_end())).collect();
    let is_literal = |word: &str| word.len() == 3 && word.starts_with('\'') && word.ends_with('\'');
    let literals = || lines.iter().flat_map(|line| line.split([' ', '\t', '|', ';'])).filter(|word| is_literal(word));
    let has_brace = lines.iter().any(|line| line.match_indices('{').any(|(at, _)| !line[..at].ends_with(['\'', '"'])));
    let visible: String = lines.iter().flat_map(|line| line.split_whitespace()).collect();
    let is_yacc_like = visible.ends_with(';') || literals().next().is_some();
    let is_code = has("$$")
        || has("$1")
        || (is_yacc_like && visible.contains(";}"))
        || (visible.contains("{}") && literals().next().is_some());
    let declares = lines.iter().any(|line| line.starts_with("%token") || line.starts_with("%type"));
    let shadows = literals().any(|literal| literal.get(1..2).is_some_and(|name| heads.has(name)));
    ((has_brace && is_code) || declares || shadows) && !lines.iter().any(|line| has_primed_head(line))
}

/// In JFLAP each character is a symbol, and the capitals are the nonterminals.
pub fn read_jflap(source: Source, remarks: &mut Vec<Diagnostic>) -> Result<Builder, Diagnostic> {
    let mut productions = match jflap::read(source)? {
        File::Grammar(productions) => productions,
        other => return Err(other.wrong_lab("a grammar")),
    };
    productions.retain(|it| !(it.left.text.is_empty() && it.right.text.is_empty()));
    let mut builder = Builder::default();
    let mut heads = Vec::new();
    for left in productions.iter().map(|production| &production.left) {
        let name = left.text.trim();
        if name.chars().count() != 1 || !name.starts_with(char::is_uppercase) {
            let message = format!("A context-free rule has one capital letter on its left, and this one has `{name}`.");
            return Err(Diagnostic::error(message).at(left.span));
        }
        heads.push(builder.nonterminal(name, left.span));
    }
    let mut named: NameCounts = productions.iter().map(|it| it.left.text.trim()).collect();

    for (right, head) in productions.iter().map(|production| &production.right).zip(heads) {
        let mut body = Vec::new();
        for c in right.text.chars().filter(|&c| !matches!(c, 'λ' | 'ε') && !chars::is_line_end(c)) {
            let name = c.to_string();
            if c.is_uppercase() && named.add(&name) {
                let message = format!("`{c}` is a nonterminal in JFLAP, but has no rules, so it derives nothing.");
                remarks.push(Diagnostic::warning(message).at(right.span));
            }
            let make = if c.is_uppercase() { Builder::nonterminal } else { Builder::terminal };
            body.push((make(&mut builder, &name, right.span), right.span));
        }
        builder.rule(head, body, right.span, None);
    }
    Ok(builder)
}
