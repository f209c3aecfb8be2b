//! A DFA or an expression for a hidden regular language, compared exactly.

use super::{EXAMPLES, HiddenLanguage, Judgement, KEY, counterexample, read_strictly, short_strings};
use crate::base::{Diagnostic, Limit, Recorder, count};
use crate::labs::Job;
use crate::labs::machines::{self, IdScope, NamedNfa};
use crate::practice::Context;
use crate::practice::catalogue::Kind;
use crate::practice::exercise::code;
use crate::practice::regular::{shown, symbols};
use crate::regular::automaton::{self, Description, Settings};
use crate::regular::eliminate::eliminate;
use crate::regular::minimize::minimize;
use crate::regular::regex::{self, Syntax};
use crate::regular::run::{Ending, on_dfa};
use crate::regular::subset::determinize;
use crate::regular::thompson::{self, Concat};
use crate::regular::{Dfa, Machine, Words, product};
use crate::report::{Text, text};

const STATES: Limit =
    Limit { max: 100, unit: "states in a hidden language's minimal DFA", help: "Practise on a simpler language." };
const MAX_DRAWN: usize = 40;

/// The hidden language, as its minimal DFA with the states named `q0`, `q1` and so on.
pub fn language(job: &mut Job) -> Result<(Dfa, Machine), Diagnostic> {
    let given = machines::given(job)?.machine;
    let dfa = minimize(&determinize(&given.nfa)?.dfa).dfa;
    STATES.check(dfa.len())?;
    let names = dfa.states().map(|state| format!("q{state}")).collect();
    let machine = Machine { nfa: dfa.to_nfa(), names, words: given.words, places: Vec::new() };
    Ok((dfa, machine))
}

fn accepts(dfa: &Dfa, string: &[u32]) -> bool {
    on_dfa(dfa, string, drop) == Ending::Accepted
}

pub fn analyse(job: &mut Job, kind: Kind, context: &Context) -> Result<HiddenLanguage, Diagnostic> {
    let (dfa, hidden) = language(job)?;
    let answer = context.typed(KEY);
    let (judgement, student) = match kind {
        _ if answer.is_empty() => (None, None),
        Kind::Dfa => Some(judge_dfa(answer, &hidden)).unzip(),
        _ => Some(judge_regex(&with_epsilons(answer, &hidden), &hidden, machines::syntax(job))).unzip(),
    };
    let has = |machine: &Machine, string: &str| {
        let dfa = determinize(&machine.nfa)?.dfa;
        Ok::<_, Diagnostic>(accepts(&dfa, &symbols(string, &dfa, &machine.words)?))
    };
    let membership = context.test_string.map(|string| {
        Ok::<_, Diagnostic>((has(&hidden, string)?, student.flatten().and_then(|student| has(&student, string).ok())))
    });
    let strings = || {
        short_strings(dfa.alphabet.len())
            .map(|columns| columns.into_iter().map(|it| dfa.alphabet.class(it).least()).collect::<Vec<_>>())
    };
    let examples = |wanted: bool| {
        strings().filter(|it| accepts(&dfa, it) == wanted).take(EXAMPLES).map(|it| hidden.words.spell(&it)).collect()
    };
    let common = HiddenLanguage {
        alphabet: dfa.columns().map(|column| hidden.words.label(dfa.alphabet.class(column))).collect(),
        examples: [examples(true), examples(false)],
        judgement,
        membership: membership.transpose()?,
        ..HiddenLanguage::default()
    };
    Ok(match kind {
        Kind::Dfa => HiddenLanguage {
            task: "Build a DFA for the hidden language. Any DFA with that language is right, and the dead state may be left out.".into(),
            help: "Write `start: q0`, `final: q1`, and then one transition on each line, as `q0 a q1`. A table or a JFLAP file's text will do too.",
            hints: ["Each state remembers something about the input so far. Two prefixes share a state if the same endings complete them.".into(), states_hint(&dfa, &hidden.words)],
            solution: Description::from(&hidden).to_text(),
            ..common
        },
        _ => HiddenLanguage {
            task: "Write a regular expression for the hidden language. Any expression with that language is right.".into(),
            help: "Use `|` or `+` for union, `*`, brackets, and `ε` or `eps`. Lex's `+`, `?` and `[a-z]` work too.",
            hints: ["Split a typical string into what it must hold and what may repeat around that. Or draw a DFA, and eliminate its states.".into(), states_hint(&dfa, &hidden.words)],
            solution: expression(job, &hidden),
            ..common
        },
    })
}

/// The setter's own expression, or else one from the minimal DFA.
fn expression(job: &Job, hidden: &Machine) -> String {
    let source = job.source().text.trim();
    if job.request.lab == "regex" && machines::syntax(job) != Syntax::Postfix && !source.starts_with('<') {
        return source.to_owned();
    }
    let found = eliminate(&hidden.nfa, &mut Recorder::off());
    found.map_or_else(|_| "∅".to_owned(), |found| found.write(&hidden.words, Syntax::Lex))
}

/// Names a shortest string for each state of the minimal DFA, which is numbered breadth first.
fn states_hint(dfa: &Dfa, words: &Words) -> Text {
    let mut paths: Vec<Vec<u32>> = vec![Vec::new()];
    for state in dfa.states() {
        for (column, to) in dfa.edges(state) {
            if let Some(path) = paths.get(state.index()).filter(|_| to.index() == paths.len()) {
                paths.push([&path[..], &[dfa.alphabet.class(column).least()]].concat());
            }
        }
    }
    let paths = Text::join(paths.iter().take(12).map(|path| code(words.spell(path))), ", ");
    let states = count(dfa.len(), "state");
    text!["The minimal DFA has ", states, ". These prefixes each lead to a different one: ", paths, "."]
}

/// The shortest string on which the two differ, and whether the hidden language has it.
fn difference(hidden: &Machine, student: &Machine) -> Result<Option<(String, bool)>, Diagnostic> {
    let (mut hidden, mut student) = (hidden.clone(), student.clone());
    machines::share_alphabet(&mut hidden, &mut student);
    let dfas = [determinize(&hidden.nfa)?.dfa, determinize(&student.nfa)?.dfa];
    let (search, found) = product::first_disagreement([&dfas[0], &dfas[1]])?;
    Ok(found.map(|state| search.path_to(state)).map(|string| (hidden.words.spell(&string), accepts(&dfas[0], &string))))
}

fn has_symbol(machine: &Machine, symbol: char) -> bool {
    machine.nfa.classes.iter().any(|class| class.contains(symbol.into()))
}

/// With ε for `eps` and its like, where the language lacks one of their letters. Columns stay as they were.
fn with_epsilons(answer: &str, hidden: &Machine) -> String {
    let is_free = |word: &&str| hidden.words.is_empty() && !word.chars().all(|c| has_symbol(hidden, c));
    let replace = |text: String, word: &str| text.replace(word, &format!("ε{}", "\u{200b}".repeat(word.len() - 1)));
    regex::EPSILON_WORDS.into_iter().filter(is_free).fold(answer.to_owned(), replace)
}

fn judge_dfa(answer: &str, hidden: &Machine) -> (Judgement, Option<Machine>) {
    // A letter of the language is never guessed to be ε.
    let settings = Settings { epsilon: "eE".contains(|c| has_symbol(hidden, c)).then_some("ε"), strings: None };
    let read = read_strictly(answer, |source, remarks| {
        let description = automaton::read(source, settings, remarks)?;
        machines::check_ends(&description, source, remarks)?;
        let student = NamedNfa::new(description.machine(), IdScope::Nfa)?;
        Ok((difference(hidden, &student.machine)?, student))
    });
    let ((difference, student), remarks) = match read {
        Ok(read) => read,
        Err(error) => return (Judgement::unreadable(answer, &error), None),
    };
    let not_a_dfa = match student.choice {
        _ if student.is_deterministic() => Text::default(),
        Some((state, column)) => {
            text!["This is not a DFA: ", student.state(state), " has two moves on ", student.column(column), ". "]
        }
        None if student.has_epsilons => "This is not a DFA: it has an ε-move. ".into(),
        None => "This is not a DFA: it has more than one start state. ".into(),
    };
    let (states, least) = (student.machine.nfa.len(), hidden.nfa.len());
    let verdict = match &difference {
        Some((string, is_in)) => {
            counterexample(string, *is_in, ["your automaton accepts it", "your automaton rejects it"])
        }
        None if !not_a_dfa.is_empty() => "Its language is right.".into(),
        None if states > least + 1 => {
            format!("Right: the languages are equal. It can be done with {}.", count(least, "state")).into()
        }
        None => "Right: the languages are equal.".into(),
    };
    let reading =
        if states <= MAX_DRAWN { shown(&student, ["Your automaton", "Your automaton as a table"]) } else { Vec::new() };
    let is_right = difference.is_none() && not_a_dfa.is_empty();
    let judgement = Judgement { is_right, verdict: text![not_a_dfa, verdict], reading };
    (judgement.with_notes(&remarks), Some(student.machine))
}

/// `+` is union or repetition, whichever makes the answer right; failing that, whichever it looks like.
fn judge_regex(answer: &str, hidden: &Machine, usual: Syntax) -> (Judgement, Option<Machine>) {
    let read_as = |syntax: Syntax| {
        read_strictly(answer, |source, remarks| {
            let student =
                Machine::numbered(thompson::construct(&regex::read(source, syntax, remarks)?, Concat::Merge)?.nfa);
            Ok((difference(hidden, &student)?, student, syntax))
        })
    };
    let mut readings = [Syntax::Lex, Syntax::Textbook].map(read_as);
    let offers_other_syntax =
        |remark: &Diagnostic| remark.offers.iter().flat_map(|offer| &offer.changes).any(|(name, _)| name == "syntax");
    let looks_like_textbook = match &readings[0] {
        Ok((_, remarks)) => remarks.iter().any(offers_other_syntax),
        Err(_) => readings[1].is_ok(),
    };
    if usual == Syntax::Textbook || looks_like_textbook {
        readings.reverse();
    }
    let [first, second] = readings;
    let is_right = |reading: &Result<((Option<_>, _, _), _), _>| matches!(reading, Ok(((None, ..), _)));
    let ((difference, student, syntax), mut remarks) =
        match if is_right(&second) && !is_right(&first) { second } else { first } {
            Ok(read) => read,
            Err(error) => return (Judgement::unreadable(answer, &error), None),
        };
    remarks.retain(|remark| !offers_other_syntax(remark));
    let mut verdict = match &difference {
        Some((string, is_in)) => {
            counterexample(string, *is_in, ["your expression matches it", "your expression does not match it"])
        }
        None => "Right: the languages are equal.".into(),
    };
    if answer.contains('+') {
        let meaning = if syntax == Syntax::Lex { "“one or more”" } else { "union" };
        verdict.push(text![" ", code("+"), " was read as ", meaning, "."]);
    }
    (Judgement { is_right: difference.is_none(), verdict, reading: Vec::new() }.with_notes(&remarks), Some(student))
}
