//! Reads a grammar that is written as books and slides write it, pass by pass.

use super::header::Header;
use super::layout::Statement;
use super::remarks::{Place, Remarks};
use super::symbols::{Item, Role, Splitter};
use super::tokens::Token;
use super::{
    Notation, SYMBOLS, Settings, angles, arrows, bars, ebnf, endings, epsilon, glyphs, layout, lints, scan, symbols,
};
use crate::base::{Diagnostic, Limit};
use crate::grammar::NameCounts;
use crate::grammar::model::{Builder, Draft};

const TEXT: Limit =
    Limit { max: 1_000_000, unit: "bytes in a grammar that is not a Yacc file", help: "Try a part of the grammar." };

/// One alternative, cut into symbols.
pub struct Production {
    pub head: Item,
    pub body: Vec<Item>,
    pub place: Place,
    /// The terminal after `%prec`.
    pub prec: Option<Item>,
}

pub fn read(settings: Settings, remarks: &mut Remarks) -> Result<(Builder, Notation), Diagnostic> {
    TEXT.check(remarks.source.text.len())?;
    let is_ebnf = settings.notation == Some(Notation::Ebnf);
    let mut lines = scan::lines(&glyphs::lines(remarks), is_ebnf, remarks)?;
    angles::join(&mut lines);
    let (mut statements, header) = layout::statements(without_comments(lines, remarks), remarks)?;
    arrows::resolve(&mut statements, remarks);
    let has_terminators = endings::strip(&mut statements, remarks);
    bars::resolve(&mut statements, is_ebnf, remarks)?;
    SYMBOLS.check(statements.iter().map(|statement| statement.body.len()).sum())?;
    let names = statements.iter().map(|statement| &statement.head).chain(&header.terminals);
    let taken: NameCounts = names.map(|name| &name.text).collect();
    let is_spaced = match settings.notation {
        Some(Notation::Compact) => false,
        Some(Notation::Spaced) => true,
        _ => symbols::is_spaced(&statements),
    };
    let context = epsilon::Context { chosen: settings.epsilon, has_terminators, is_spaced, taken: &taken };
    epsilon::resolve(&mut statements, &context, remarks);

    let splitter = Splitter::new(&statements, &header.terminals, is_ebnf);
    let mut productions = match is_ebnf {
        true => ebnf::expand(&statements, &splitter, is_spaced, remarks)?,
        false => productions(&statements, &splitter, is_spaced, remarks)?,
    };
    let start = start(&statements, &header, settings, &splitter, remarks)?;
    strip_end_marker(&mut productions, &start, remarks);
    lints::check(&statements, &productions, &splitter, settings.notation, is_spaced, remarks);
    let mut builder = build(&productions, &start, remarks);
    declare_precedence(&header, &productions, &splitter, &mut builder, remarks);
    if header.start.as_ref().is_none_or(|declared| declared.text != statements[0].head.text) {
        builder.adopt_augmented_rule();
    }
    let notation = if is_spaced { Notation::Spaced } else { Notation::Compact };
    Ok((builder, if is_ebnf { Notation::Ebnf } else { notation }))
}

/// `#` after a `;` or `.` opens a comment if, without such comments, every rule ends in that mark.
fn without_comments(lines: Vec<Vec<Token>>, remarks: &Remarks) -> Vec<Vec<Token>> {
    let is_terminated = |cut: &Vec<Vec<Token>>| {
        let trial = layout::statements(cut.clone(), &mut Remarks::new(remarks.source));
        trial.is_ok_and(|(statements, _)| endings::terminator(&statements).is_some())
    };
    endings::without_hash_comments(&lines).filter(is_terminated).unwrap_or(lines)
}

pub fn head_of(Statement { head, .. }: &Statement) -> Item {
    Item { role: Role::Nonterminal, name: head.text.clone(), place: head.place.clone(), touches: false }
}

fn productions(
    statements: &[Statement],
    splitter: &Splitter,
    is_spaced: bool,
    remarks: &Remarks,
) -> Result<Vec<Production>, Diagnostic> {
    let mut productions = Vec::new();
    for statement in statements {
        let mut opener = statement.arrow_place.clone();
        let items = splitter.items(&statement.body, is_spaced);
        let mut bars = items.iter().filter(|item| item.role == Role::Bar);
        for alternative in items.split(|item| item.role == Role::Bar) {
            productions.push(Production::new(head_of(statement), alternative.to_vec(), &opener, remarks)?);
            opener = bars.next().map_or(opener, |bar| bar.place.clone());
        }
    }
    Ok(productions)
}

impl Production {
    /// An empty alternative is placed at `opener`, the arrow or bar before it.
    pub fn new(head: Item, mut body: Vec<Item>, opener: &Place, remarks: &Remarks) -> Result<Self, Diagnostic> {
        let place =
            body.first().zip(body.last()).map_or(opener.clone(), |(a, b)| a.place.start..b.place.end.max(a.place.end));
        let mut prec = None;
        if let Some(at) = body.iter().position(|item| item.role == Role::Prec) {
            match &body.split_off(at)[..] {
                [_, name] if !matches!(name.role, Role::Nonterminal | Role::Epsilon | Role::Prec) => {
                    prec = Some(name.clone())
                }
                rest => return Err(remarks.error(&rest[0].place, "End the alternative with `%prec` and one terminal.")),
            }
        }
        body.retain(|item| item.role != Role::Epsilon);
        Ok(Self { head, body, place, prec })
    }
}

/// The option, else what the text declares, else the first head.
fn start(
    statements: &[Statement],
    header: &Header,
    settings: Settings,
    splitter: &Splitter,
    remarks: &mut Remarks,
) -> Result<String, Diagnostic> {
    let first = &statements[0].head;
    let has_rules = |name: &&Token| splitter.heads.has(&name.text);
    if let Some(declared) = header.start.as_ref().filter(|name| !has_rules(name) && settings.start.is_none()) {
        let message = format!("The start symbol `{}` has no rules. Give it one, or name another.", declared.text);
        return Err(remarks.error(&declared.place, message));
    }
    let Some(declared) = header.start.as_ref().or(header.tuple_start.as_ref()).filter(has_rules) else {
        let is_unused = !statements.iter().flat_map(|it| &it.body).any(|it| it.text.contains('S'));
        if settings.start.is_none() && !first.text.starts_with('S') && splitter.heads.has("S") && is_unused {
            let message = format!("The start symbol is `{}`, since its rule comes first.", first.text);
            remarks.note("start", &first.place, message).option("Start at S", "start", "S");
        }
        return Ok(first.text.clone());
    };
    if declared.text != first.text && settings.start.is_none() {
        let message = format!("The start symbol is `{}`, as this line says.", declared.text);
        let label = format!("Start at {}", first.text);
        remarks.note("start", &declared.place, message).option(label, "start", &first.text);
    }
    Ok(declared.text.clone())
}

/// Some books write the end marker into the first rule, `S -> E $`. Every parser here adds it by itself.
fn strip_end_marker(productions: &mut [Production], start: &str, remarks: &mut Remarks) {
    let is_dollar = |item: &Item| item.is_mark("$");
    let fits = |production: &Production| {
        let (is_start, body) = (production.head.name == start, &production.body);
        let recurs = body.iter().any(|item| item.role == Role::Nonterminal && item.name == start);
        let dollars = body.iter().position(is_dollar).map_or(0, |at| body.len() - at);
        let ends_well =
            dollars < body.len() && body.iter().rev().take(dollars).all(is_dollar) && (1..=2).contains(&dollars);
        !recurs && if is_start { ends_well } else { dollars == 0 }
    };
    let is_marker = productions.iter().all(fits);
    for production in productions {
        for dollar in production.body.iter().filter(|item| is_dollar(item)) {
            if is_marker {
                let message = "This `$` is read as the end marker, which follows every input and stands in no rule.";
                remarks.note("dollar", &dollar.place, message).fix("Read it as a terminal", "\"$\"");
            } else {
                let message = "This `$` is read as a terminal, `'$'`, and not as the end marker.";
                remarks.note("dollar", &dollar.place, message);
            }
        }
        production.body.retain(|item| !(is_marker && is_dollar(item)));
    }
}

fn build(productions: &[Production], start: &str, remarks: &Remarks) -> Builder {
    let span = |place: &Place| remarks.source.span(place.clone());
    let mut builder = Builder::default();
    let heads: Vec<Draft> =
        productions.iter().map(|it| builder.nonterminal(&it.head.name, span(&it.head.place))).collect();
    for (production, head) in productions.iter().zip(heads) {
        let mut draft = |item: &Item| match item.role {
            Role::Nonterminal => (builder.nonterminal(&item.name, span(&item.place)), span(&item.place)),
            Role::Bare if item.name == "error" => (builder.error_token(span(&item.place)), span(&item.place)),
            _ => (builder.terminal(&item.name, span(&item.place)), span(&item.place)),
        };
        let body: Vec<_> = production.body.iter().map(&mut draft).collect();
        let prec = production.prec.as_ref().map(|item| draft(item).0);
        builder.rule(head, body, span(&production.place), prec);
    }
    let start = builder.nonterminal(start, span(&(0..0)));
    builder.start(start);
    builder
}

fn declare_precedence(
    header: &Header,
    productions: &[Production],
    splitter: &Splitter,
    builder: &mut Builder,
    remarks: &mut Remarks,
) {
    let used = productions.iter().flat_map(|production| production.body.iter().chain(&production.prec));
    let terminals: NameCounts = used.filter(|it| it.role != Role::Nonterminal).map(|it| it.name.as_str()).collect();
    for (associativity, tokens) in &header.levels {
        let mut level = Vec::new();
        for item in splitter.items(tokens, true) {
            // `%left +-` names two.
            let is_run = item.role == Role::Mark && !terminals.has(&item.name);
            let names = if is_run { item.name.chars().map(String::from).collect() } else { vec![item.name] };
            for name in names {
                if !terminals.has(&name) {
                    let message = format!("`{name}` has a precedence, but is no terminal of any rule.");
                    remarks.warn("precedence", &item.place, message);
                }
                level.push(builder.terminal(&name, remarks.source.span(item.place.clone())));
            }
        }
        builder.precedence(*associativity, level);
    }
}
