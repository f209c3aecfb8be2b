//! Brings two languages to DFAs over one alphabet.

use std::rc::Rc;

use crate::base::{Diagnostic, Field, Source};
use crate::labs::Job;
use crate::labs::machines::{self, Form, IdScope, NamedDfa, letters};
use crate::regular::minimize::minimize;
use crate::regular::subset::determinize;
use crate::regular::{Dfa, Machine};

pub struct Language {
    /// "an automaton"
    pub form: &'static str,
    pub text: String,
    pub minimal: Dfa,
    /// A DFA that was given is shown as it is. Any other language is shown by its minimal DFA.
    own: Option<Dfa>,
    pub dfa: Rc<NamedDfa>,
}

impl Language {
    /// The DFA that is shown, without an added dead state.
    pub fn partial(&self) -> &Dfa {
        self.own.as_ref().unwrap_or(&self.minimal)
    }
}

pub fn read_both(job: &mut Job) -> Result<[Language; 2], Diagnostic> {
    let sources = [job.source(), job.request.text(Field::Other)];
    let ((first_form, mut first), (second_form, mut second)) = match sources.map(|source| read(job, source)) {
        [Ok(first), Ok(second)] => (first, second),
        [Err(first), Err(second)] => {
            job.diagnostics.push(first);
            return Err(second);
        }
        [Err(error), _] | [_, Err(error)] => return Err(error),
    };
    let word = first.words.iter().chain(second.words.iter()).next().unwrap_or_default().to_owned();
    if machines::share_alphabet(&mut first, &mut second) {
        let message = format!(
            "The two do not have the same word symbols, so a word such as `{word}` is compared letter by letter."
        );
        job.diagnostics.push(Diagnostic::note(message));
    }
    let shows_dead = job.is_on("dead");
    Ok([
        language(first_form, sources[0], &first, IdScope::First, shows_dead)?,
        language(second_form, sources[1], &second, IdScope::Second, shows_dead)?,
    ])
}

/// With every diagnostic in the field that it is about.
fn read(job: &mut Job, source: Source) -> Result<(Form, Machine), Diagnostic> {
    let before = job.diagnostics.len();
    let read = if source.text.trim().is_empty() {
        let side = if source.field == Field::Other { "second" } else { "first" };
        Err(Diagnostic::error(format!(
            "The {side} language is missing. Give an expression, an automaton or a regular grammar."
        )))
    } else {
        Form::of(source, job).and_then(|form| Ok((form, form.read(job, source)?.machine)))
    };
    let placed =
        |diagnostic: Diagnostic| if diagnostic.span.is_none() { diagnostic.at(source.span(0..0)) } else { diagnostic };
    job.diagnostics[before..].iter_mut().for_each(|diagnostic| *diagnostic = placed(diagnostic.clone()));
    read.map_err(placed)
}

fn language(
    form: Form,
    source: Source,
    machine: &Machine,
    scope: IdScope,
    shows_dead: bool,
) -> Result<Language, Diagnostic> {
    let subsets = determinize(&machine.nfa).map_err(|refusal| refusal.at(source.span(0..0)))?;
    let minimal = minimize(&subsets.dfa).dfa;
    let members = subsets.single_members().filter(|_| form == Form::Automaton && !machine.nfa.has_epsilons());
    let names = match &members {
        Some(members) => members.iter().map(|&state| machine.name(state).to_owned()).collect(),
        None if scope == IdScope::First => (0..minimal.len()).map(letters).collect(),
        None => (1..=minimal.len()).map(|number| number.to_string()).collect(),
    };
    let places = members.iter().flatten().filter_map(|state| machine.places.get(state.index()).copied()).collect();
    let own = members.map(|_| subsets.dfa);
    let dfa = NamedDfa::new(own.as_ref().unwrap_or(&minimal), scope, names, &machine.words, shows_dead).placed(places);
    let form = match form {
        Form::Regex => "a regular expression",
        Form::Automaton => "an automaton",
        Form::Grammar => "a grammar",
    };
    Ok(Language { form, text: source.text.to_owned(), minimal, own, dfa: Rc::new(dfa) })
}
