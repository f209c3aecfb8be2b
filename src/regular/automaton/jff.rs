//! Automata in JFLAP's files, where a label is a string and `[a-z]` is a range.

use std::fmt::Write;

use super::{Description, Form, Label, State, Transition, labels, places};
use crate::base::{Diagnostic, Offer, Source, Span, jflap};
use crate::regular::machine::FreshNames;
use crate::regular::{Class, StateId};

/// A class of up to this many symbols is saved as that many transitions, which every version of JFLAP can run.
const MAX_LISTED: usize = 100;

pub(super) fn read(source: Source, diagnostics: &mut Vec<Diagnostic>) -> Result<Description, Diagnostic> {
    let automaton = match jflap::read(source)? {
        jflap::File::Automaton(automaton) => automaton,
        other => return Err(other.wrong_lab("an automaton")),
    };
    let mut description = Description { form: Form::Jflap, ..Description::default() };
    let mut names = FreshNames::besides([]);
    for jflap::State { name: given, initial, accepting, at, span } in automaton.states {
        let name = names.like(&given);
        if name != given {
            let message = format!("Two states are called `{given}`. This one is shown as `{name}`.");
            diagnostics.push(Diagnostic::note(message).at(span));
        }
        description.states.push(State { name, start: initial, accepting, at: at.map(places::tidy), span });
    }
    for jflap::Transition { from, to, read } in automaton.transitions {
        let (from, to) = (StateId::new(from), StateId::new(to));
        description.transitions.push(Transition { from, label: label(&read, diagnostics), to, span: read.span });
    }
    description.tidy()?;
    Ok(description)
}

fn label(read: &jflap::Content, diagnostics: &mut Vec<Diagnostic>) -> Label {
    let text = &read.text;
    let mut warn = |message: String| diagnostics.push(Diagnostic::warning(message).at(read.span));
    match text.chars().take(6).collect::<Vec<_>>()[..] {
        ['λ' | 'ε'] => {
            warn(format!(
                "`{text}` is read as the empty string. JFLAP takes it for a symbol; there, leave the label empty."
            ));
            Label::Epsilon
        }
        ['[', first, '-', last, ']'] if first <= last => Label::Class(Class::between(first, last)),
        [_, _, ..] if text.trim() != text && !text.contains(',') => {
            warn(format!(
                "The label `\"{text}\"` has a blank in it, which the input must have too. Remove it if it is a typo."
            ));
            Label::of_text(text)
        }
        [_, '+' | '|' | '-' | '/' | ';' | ' ', _] => {
            warn(format!(
                "`{text}` is read as a string of three characters, as JFLAP reads it. Give each symbol its own transition."
            ));
            Label::of_text(text)
        }
        _ => Label::of_text(text),
    }
}

pub(super) fn warn_of_comma_lists(description: &Description, source: Source, diagnostics: &mut Vec<Diagnostic>) {
    let Some(first) = description.transitions.iter().find(|it| labels::comma_list(&it.label).is_some()) else { return };
    let split = description.transitions.iter().flat_map(|transition| {
        let labels = labels::comma_list(&transition.label).unwrap_or_else(|| vec![transition.label.clone()]);
        labels.into_iter().map(|label| Transition { label, ..transition.clone() })
    });
    let fixed = Description { transitions: split.collect(), ..description.clone() };
    let message = format!(
        "The label `{}` looks like a comma list, but it is one string, commas and all, as it is in JFLAP. Give each symbol \
         its own transition.",
        first.label.shown()
    );
    let offer = Offer::here("Split such labels at their commas").set(source.field.name(), fixed.to_text());
    diagnostics.push(Diagnostic::warning(message).at(first.span).offer(offer));
}

/// A file for JFLAP 7.
pub fn write(description: &Description) -> String {
    let description = with_one_start(description);
    let places =
        Some(description.places()).filter(|it| !it.is_empty()).unwrap_or_else(|| description.places_in_columns());
    // JFLAP cannot scroll to the left of its origin or above it.
    let shift =
        places.iter().fold((0.0, 0.0), |(right, down): (f64, f64), (x, y)| (right.max(50.0 - x), down.max(50.0 - y)));
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n".to_owned();
    xml += "<structure>\n\t<type>fa</type>\n\t<automaton>\n";
    for (id, (state, (x, y))) in description.states.iter().zip(places).enumerate() {
        let marks =
            [(state.start, "<initial/>"), (state.accepting, "<final/>")].map(|(is, mark)| if is { mark } else { "" });
        let (name, x, y, marks) = (escaped(&state.name), x + shift.0, y + shift.1, marks.concat());
        _ = writeln!(xml, "\t\t<state id=\"{id}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{marks}</state>");
    }
    for Transition { from, label, to, .. } in &description.transitions {
        for read in reads(label).iter().map(|read| escaped(read)) {
            _ = writeln!(xml, "\t\t<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>");
        }
    }
    xml + "\t</automaton>\n</structure>\n"
}

/// JFLAP has one start state, so a new one leads by ε to each of several.
fn with_one_start(description: &Description) -> Description {
    let mut single = description.clone();
    let starts: Vec<_> = (0..single.states.len()).filter(|&at| single.states[at].start).map(StateId::new).collect();
    if starts.len() > 1 {
        let name = FreshNames::besides(single.states.iter().map(|state| &state.name)).like("start");
        let from = StateId::new(single.states.len());
        single.states.push(State { name, start: true, ..State::default() });
        for to in starts {
            single.states[to.index()].start = false;
            single.transitions.push(Transition { from, label: Label::Epsilon, to, span: Span::GENERATED });
        }
    }
    single
}

fn reads(label: &Label) -> Vec<String> {
    let class = match label {
        Label::Epsilon => return vec![String::new()],
        Label::Word(text) | Label::String(text) => return vec![text.clone()],
        Label::Class(class) => class.minus(&not_in_xml()),
    };
    let range = |&(first, last): &(u32, u32)| {
        let (first, last) = (char::from_u32(first)?, char::from_u32(last)?);
        Some(if first == last && !"[λε".contains(first) { first.to_string() } else { format!("[{first}-{last}]") })
    };
    match class.size() {
        0..=MAX_LISTED => class.symbols().filter_map(|symbol| range(&(symbol, symbol))).collect(),
        _ => class.ranges().iter().filter_map(range).collect(),
    }
}

/// The control characters that XML 1.0 cannot hold.
fn not_in_xml() -> Class {
    Class::of([(0, 8), (0x0b, 0x0c), (0x0e, 0x1f), (0xfffe, 0xffff)])
}

fn escaped(text: &str) -> String {
    let forbidden = not_in_xml();
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ if forbidden.contains(c.into()) => char::REPLACEMENT_CHARACTER.to_string(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
