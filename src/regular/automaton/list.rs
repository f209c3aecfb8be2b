//! Transitions that are written one by one.
//!
//! ```text
//! q0 a q1, q2        q0, a, q1        (q0, a, q1)      δ(q0, a) = {q1, q2}     (q0, a) → q1
//! q0, a → q1         q0 -a-> q1       q0:a>q1          q0 → q1 on a            q0: a → q1, b → q2
//! ```

use super::headings::without_bullet;
use super::names::{self, Move, Name, NameSet};
use super::tokens::{Kind, Token, cut_at_blanks, cut_before, span_of, trim_end, trim_start};
use crate::base::Diagnostic;

const FROM_WORDS: &str = "from state source src current present origin";
const LABEL_WORDS: &str = "input symbol read label on char character letter";
const TO_WORDS: &str = "to next target dst dest destination";

pub(super) enum Statement<'t> {
    /// A state that is only named.
    State(Name),
    Move(Move<'t>),
    /// A move with nothing to show whether its label or its target comes first.
    Triple(Move<'t>),
}

/// The header of a list in three columns, and whether it puts the target before the label.
pub(super) fn column_titles(line: &[Token]) -> Option<bool> {
    let first = |words: &str| {
        line.iter().position(|token| {
            token.text.split('_').any(|part| words.split(' ').any(|word| part.eq_ignore_ascii_case(word)))
        })
    };
    let is_titles = line.iter().all(|token| token.is_any(",;|") || (token.is_name() && token.text.len() > 1));
    let (label, to) = (first(LABEL_WORDS)?, first(TO_WORDS)?);
    (is_titles && first(FROM_WORDS)? < label.min(to)).then_some(to < label)
}

pub(super) fn is_function(line: &[Token]) -> bool {
    matches!(without_bullet(line), [name, open, ..] if name.is_word("δ Δ delta") && open.is_any("(["))
}

/// Reads a line, which may hold several statements.
pub(super) fn read(line: &[Token]) -> Result<Vec<Statement<'_>>, Diagnostic> {
    let mut statements = Vec::new();
    for piece in pieces(without_bullet(line)) {
        statements.extend(statement(piece).ok_or_else(|| unreadable(piece))?);
    }
    Ok(statements)
}

fn unreadable(piece: &[Token]) -> Diagnostic {
    let odd = piece.iter().find(|token| matches!(token.kind, Kind::Sign(sign) if !sign.is_ascii()));
    let odd = odd.map(|token| format!(", and it holds {}", names::described(token))).unwrap_or_default();
    let message = format!(
        "This is not a transition that can be read{odd}. Write one as `q0 a q1` or `δ(q0, a) = {{q1, q2}}`, and the \
         start and final states as `start: q0` and `final: q2`."
    );
    Diagnostic::error(message).at(span_of(piece))
}

fn pieces(line: &[Token]) -> Vec<&[Token]> {
    let line = if line[0].is('|') { trim_end(trim_start(line, "|"), "|") } else { line };
    let opens_at = |index: usize| line.get(index).is_some_and(|token| token.is_any("(["));
    let is_call =
        |index: usize| line[index].kind == Kind::Word && opens_at(index + 1) && line[index].text == line[0].text;
    let has_semicolon_fields =
        names::marked(line, "").is_some_and(|(_, rest)| rest.first().is_some_and(|it| it.is(';')));
    let begins = |index: usize| {
        let after_stop = line[index - 1].is_any(",;|") || line[index].gap;
        let is_next_bracket = opens_at(0)
            && opens_at(index)
            && after_stop
            && line[index - 1].kind != Kind::Arrow
            && !line[index - 1].is('=');
        let after_semicolon = line[index - 1].is(';') && !has_semicolon_fields && index > 3;
        (is_call(0) && is_call(index)) || is_next_bracket || after_semicolon
    };
    let pieces = cut_before(line, begins).into_iter().map(|piece| trim_end(piece, ",;.|"));
    pieces.filter(|piece| !piece.is_empty()).collect()
}

fn statement(tokens: &[Token]) -> Option<Vec<Statement<'_>>> {
    if let Some(found) = function(tokens) {
        return Some(vec![Statement::Move(found)]);
    }
    let span = span_of(tokens);
    let tokens = match trim_end(tokens, "}") {
        [open, inside @ .., close] if open.is_any("(⟨") && close.is_any(")⟩") && inside.len() > 3 => inside,
        _ => tokens,
    };
    let (from, rest) = names::marked(tokens, "")?;
    let moved = |label, targets| Move { from: from.clone(), label, targets, span };
    let is_arrow = |&index: &usize| {
        let is_sign =
            rest[index].is_any("=:>") && index > 0 && !rest[index - 1].is_any(",:") && !rest[index + 1].is(',');
        rest[index].kind == Kind::Arrow || is_sign
    };
    let arrows: Vec<_> = (0..rest.len().saturating_sub(1)).filter(is_arrow).collect();
    Some(match arrows[..] {
        _ if rest.is_empty() => vec![Statement::State(from)],
        [] => vec![triple(rest).map(|(label, targets)| Statement::Triple(moved(label, targets)))?],
        [0, second] if rest[second].kind == Kind::Arrow => {
            vec![Statement::Move(moved(&rest[1..second], &rest[second + 1..]))]
        }
        [0, ..] => match labelled_after(&rest[1..]) {
            Some((targets, label)) => vec![Statement::Move(moved(label, targets))],
            None => vec![triple(&rest[1..]).map(|(targets, label)| Statement::Triple(moved(label, targets)))?],
        },
        [arrow] => vec![Statement::Move(moved(label_before(&rest[..arrow]), &rest[arrow + 1..]))],
        _ => {
            let several =
                cut_before(rest, |index| rest[index - 1].is_any(",|") && arrows.binary_search(&(index + 1)).is_ok());
            let each = several.into_iter().map(|piece| {
                let arrow = piece.iter().rposition(|token| token.kind == Kind::Arrow || token.is_any("=>"))?;
                Some(Statement::Move(moved(label_before(&piece[..arrow]), &piece[arrow + 1..])))
            });
            each.collect::<Option<_>>()?
        }
    })
}

/// `δ(q0, a) = …`, `(q0, a) → …` or `((q0, a), q1)`.
fn function(tokens: &[Token]) -> Option<Move<'_>> {
    let arguments = match tokens {
        [name, open, rest @ ..]
            if name.kind == Kind::Word && open.is_any("([") && (!open.gap || is_function(tokens)) =>
        {
            rest
        }
        [outer, open, rest @ .., close] if outer.is('(') && open.is('(') && close.is(')') => rest,
        [open, rest @ ..] if open.is_any("([") => rest,
        _ => return None,
    };
    let (from, [comma, rest @ ..]) = names::marked(arguments, "")? else { return None };
    let after_sign = |at: usize| match &rest[at + 1..] {
        [dash, tip, targets @ ..] if dash.is_any("-=") && tip.is('>') => Some(targets),
        [sign, targets @ ..] if sign.kind == Kind::Arrow || sign.is_any("=:∋") || (at > 0 && sign.is(',')) => {
            Some(trim_start(targets, "="))
        }
        _ => None,
    };
    let (close, targets) =
        (0..rest.len()).filter(|&at| rest[at].is_any(")]")).find_map(|at| Some((at, after_sign(at)?)))?;
    comma.is_any(",;").then(|| Move { from, label: &rest[..close], targets, span: span_of(tokens) })
}

/// The label in `, a`, `:a`, `-a-` or `on a`.
fn label_before(tokens: &[Token]) -> &[Token] {
    let tokens = match tokens {
        [lead, rest @ ..]
            if !rest.is_empty() && (lead.is_any(",:-=+") && !rest[0].is(',') || lead.is_word("on with")) =>
        {
            rest
        }
        _ => tokens,
    };
    match tokens {
        [rest @ .., dash] if !rest.is_empty() && dash.is('-') && !rest[rest.len() - 1].is(',') => rest,
        _ => tokens,
    }
}

/// The targets and the label in `q1 : a`, `q1, a`, `q1 on a`, `q1 (a)` or `q1 [label="a"]`.
fn labelled_after(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    if matches!(tokens, [_, comma, _] if comma.is(',')) {
        return Some((&tokens[..1], &tokens[2..]));
    }
    let at = 1 + tokens.iter().skip(1).position(|token| token.is_any(":([") || token.is_word("on with by via for"))?;
    let label = match &tokens[at..] {
        [_, name, equals, label @ .., close] if name.is_word("label") && equals.is('=') && close.is(']') => label,
        [open, ..] if open.is_any("([") => &tokens[at..],
        [_, input, label @ ..] if input.is_word("input") && !label.is_empty() => label,
        [_, label @ ..] => label,
        [] => return None,
    };
    (!label.is_empty()).then_some((&tokens[..at], label))
}

/// The second and third fields, after the first.
fn triple(rest: &[Token]) -> Option<(&[Token], &[Token])> {
    let (second, third) = match rest {
        [sign, third] if sign.is_name() || (sign.gap && third.gap) => {
            (std::slice::from_ref(sign), std::slice::from_ref(third))
        }
        [separator, fields @ ..]
            if separator.is_any(",;|")
                && fields.iter().any(|it| it.kind == separator.kind)
                && !is_comma_label(rest) =>
        {
            let is_lone_sign = fields.len() > 2 && fields[0].kind == separator.kind && fields[1].kind == separator.kind;
            let end = cut_before(fields, |index| fields[index].kind == separator.kind).first()?.len();
            let end = if fields[0].kind == separator.kind { usize::from(is_lone_sign) } else { end };
            (&fields[..end], fields.get(end + 1..)?)
        }
        [sign, next, ..] if matches!(sign.kind, Kind::Sign(_)) && sign.gap && next.gap && !next.is(',') => {
            rest.split_at(1)
        }
        [joined, ..] if !joined.gap => return None,
        _ => rest.split_at(cut_at_blanks(rest).first()?.len()),
    };
    // In `q0 a q1, q1 b q2` commas and blanks both part names, so it is no list of targets.
    let is_mixed = third.iter().any(|token| token.is(',')) && cut_at_blanks(third).len() > 1;
    (!third.is_empty() && !is_mixed).then_some((second, third))
}

/// `q0 , q1, q2`
fn is_comma_label(rest: &[Token]) -> bool {
    rest[0].gap && rest[1].gap && rest.iter().skip(1).any(|token| token.is(',') && !token.gap)
}

/// Whether the triples are `from to label`: their second fields are mostly states, and their third never.
pub(super) fn targets_come_first(triples: &[&Move], known: &NameSet) -> bool {
    let is_state = |field: &[Token]| field.iter().any(|token| token.is_name() && known.contains(&token.text));
    let labels_that_are_states = triples.iter().filter(|it| is_state(it.label)).count();
    labels_that_are_states * 2 > triples.len() && !triples.iter().any(|it| is_state(it.targets))
}
