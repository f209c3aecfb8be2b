//! A grammar for a hidden language. No program can tell whether two grammars agree on all strings, so they are compared
//! up to a stated length.

use super::lengths::{LONGEST, MAX_TERMINALS, SentenceGenerator, Word, letters};
use super::{EXAMPLES, HiddenLanguage, Judgement, KEY, counterexample, read_strictly, regular, short_strings};
use crate::base::{Diagnostic, Limit, Source, Span, count};
use crate::grammar::analysis::useful;
use crate::grammar::model::{Builder, Grammar};
use crate::grammar::notation::{self, Lexicon, Notation, Settings};
use crate::labs::{Job, cfg};
use crate::parsing::earley::{self, Earley};
use crate::practice::Context;
use crate::practice::catalogue::LENGTH;
use crate::practice::exercise::{Section, code};
use crate::practice::grammar::rules;
use crate::practice::trace;
use crate::regular::{Class, Dfa, Words};
use crate::report::text;

const TERMINALS: Limit =
    Limit { max: MAX_TERMINALS, unit: "symbols in a hidden language", help: "Use a smaller alphabet." };
const RULES: Limit = Limit { max: 3000, unit: "rules for a hidden language", help: "Practise on a simpler language." };
/// Unless the link sets a length, strings are compared up to this one, or until there are this many.
const USUAL_LENGTH: usize = 12;
const USUAL_SENTENCES: usize = 4000;

struct Language {
    grammar: Grammar,
    /// By length, as far as they are compared.
    sentences: Vec<Vec<Word>>,
    /// Between the symbols of a string.
    gap: &'static str,
}

pub fn analyse(job: &mut Job, is_regular: bool, context: &Context) -> Result<HiddenLanguage, Diagnostic> {
    let grammar = match is_regular {
        true => regular::language(job).and_then(|(dfa, machine)| right_linear(&dfa, &machine.words))?,
        false => cfg::read(job)?.grammar.clone(),
    };
    let language = Language::new(grammar, context.number(LENGTH)?)?;
    let hidden = &language.grammar;
    let answer = context.typed(KEY);
    let read = (!answer.is_empty()).then(|| language.read(answer));
    let judgement = read.as_ref().map(|read| match read {
        Ok((student, remarks)) => {
            Judgement { reading: vec![Section::new("Read as", rules(student, false))], ..language.judge(student) }
                .with_notes(remarks)
        }
        Err(error) => Judgement::unreadable(answer, error),
    });
    let membership = context.test_string.map(|string| {
        let student = read.as_ref().and_then(|read| derives(&read.as_ref().ok()?.0, string).ok());
        Ok::<_, Diagnostic>((derives(hidden, string)?, student))
    });
    let start_rules = hidden.rules_of(hidden.start()).len();
    let size = format!(
        "One answer has {} and {}",
        count(hidden.nonterminals().len(), "nonterminal"),
        count(hidden.rules().len(), "rule")
    );
    Ok(HiddenLanguage {
        task: format!("Write a grammar for the hidden language. It is compared on every string of up to {}.", count(language.longest(), "symbol")).into(),
        help: "Write rules as `S -> a S b | eps`, one nonterminal on each line. The first is the start symbol.",
        alphabet: hidden.terminals().map(|terminal| hidden.name(terminal).to_owned()).collect(),
        examples: language.examples(),
        hints: [
            "Begin with the shortest strings. Then ask how a longer one is made of shorter ones: by adding at the ends, or by setting two side by side.".into(),
            match hidden.rules_of(hidden.start()).first() {
                Some(&rule) if start_rules > 1 || hidden.rules().len() > 1 => text![size, ". It begins ", cfg::rule(hidden, rule), "."],
                _ => text![size, "."],
            },
        ],
        solution: notation::write(hidden),
        judgement,
        membership: membership.transpose()?,
    })
}

/// `A → x B` for each transition and each symbol of its class, and `A → ε` for each final state.
pub fn right_linear(dfa: &Dfa, words: &Words) -> Result<Grammar, Diagnostic> {
    let size = |column| dfa.alphabet.class(column).size();
    TERMINALS.check(dfa.columns().map(size).sum())?;
    RULES.check(dfa.states().flat_map(|state| dfa.edges(state)).map(|(column, _)| size(column)).sum())?;
    let mut builder = Builder::default();
    let name = |state: usize| {
        if state == 0 { "S".to_owned() } else { crate::labs::machines::letters(state - 1 + usize::from(state > 18)) }
    };
    let heads: Vec<_> = (0..dfa.len()).map(|state| builder.nonterminal(&name(state), Span::GENERATED)).collect();
    builder.start(heads[0]);
    let mut terminal = |symbol: u32| {
        let spelled = words
            .word(symbol)
            .map(String::from)
            .or(char::from_u32(symbol).filter(|c| !c.is_control() && !c.is_whitespace()).map(String::from));
        let draft = builder.terminal(&spelled.unwrap_or_else(|| words.label(&Class::single(symbol))), Span::GENERATED);
        builder.keep(draft);
        draft
    };
    let columns: Vec<Vec<_>> =
        dfa.columns().map(|column| dfa.alphabet.class(column).symbols().map(&mut terminal).collect()).collect();
    for state in dfa.states() {
        for (column, to) in dfa.edges(state) {
            columns[column]
                .iter()
                .for_each(|&symbol| builder.generated_rule(heads[state.index()], [symbol, heads[to.index()]]));
        }
        if dfa.is_accepting(state) {
            builder.generated_rule(heads[state.index()], []);
        }
    }
    builder.finish()
}

fn derives(grammar: &Grammar, string: &str) -> Result<bool, Diagnostic> {
    let input = Lexicon::of(grammar).split(Source::new(string))?;
    trace::TOKENS.check(input.symbols.len())?;
    let verdict = Earley::new(grammar).parse(grammar, &input.symbols, &earley::budget()).verdict;
    verdict
        .accepted()
        .ok_or_else(|| Diagnostic::error("This string is undecided within the search limit. Try a shorter one."))
}

impl Language {
    fn new(grammar: Grammar, length: Option<usize>) -> Result<Self, Diagnostic> {
        TERMINALS.check(grammar.terminals().len())?;
        RULES.check(grammar.rules().len())?;
        let mut lengths =
            SentenceGenerator::new(&grammar, grammar.terminals().map(|terminal| terminal.index() as u8).collect());
        let mut sentences: Vec<Vec<Word>> = Vec::new();
        let mut all = 0;
        // A language whose sentences are few and long is followed further than usual.
        while length.map_or(sentences.len() <= USUAL_LENGTH || all < EXAMPLES, |length| sentences.len() <= length) {
            let Some(next) =
                lengths.next_length().filter(|next| length.is_some() || all + next.len() <= USUAL_SENTENCES)
            else {
                break;
            };
            all += next.len();
            sentences.push(next.to_vec());
        }
        if length.is_some_and(|length| length >= sentences.len()) || sentences.is_empty() {
            let max = count(sentences.len().saturating_sub(1).min(LONGEST), "symbol");
            return Err(Diagnostic::error(format!("This language can be compared only on strings of up to {max}.")));
        }
        if all == 0 && useful(&grammar)[grammar.start().index()] {
            return Err(Diagnostic::error(
                "This language has no sentence short enough to compare. Practise on a simpler one.",
            ));
        }
        let gap =
            if grammar.terminals().all(|terminal| grammar.name(terminal).chars().count() == 1) { "" } else { " " };
        Ok(Self { grammar, sentences, gap })
    }

    fn longest(&self) -> usize {
        self.sentences.len() - 1
    }

    fn spell(&self, string: &[usize]) -> String {
        let names =
            string.iter().filter_map(|&letter| self.grammar.terminals().nth(letter)).map(|it| self.grammar.name(it));
        if string.is_empty() { "ε".to_owned() } else { names.collect::<Vec<_>>().join(self.gap) }
    }

    fn examples(&self) -> [Vec<String>; 2] {
        let by_length = self.sentences.iter().enumerate();
        let inside = by_length.flat_map(|(length, words)| words.iter().map(move |&word| letters(word, length)));
        let is_outside = |string: &Vec<usize>| {
            let word = string.iter().fold(0, |word: Word, &letter| word << 8 | letter as Word);
            self.sentences.get(string.len()).is_some_and(|words| words.binary_search(&word).is_err())
        };
        let outside = short_strings(self.grammar.terminals().len()).filter(is_outside);
        [
            inside.take(EXAMPLES).map(|it| self.spell(&it)).collect(),
            outside.take(EXAMPLES).map(|it| self.spell(&it)).collect(),
        ]
    }

    /// The byte of each of the answer's terminals; or the first that matters and is not in the language's alphabet.
    fn letters_of(&self, student: &Grammar) -> Result<Vec<u8>, String> {
        let useful = useful(student);
        let letter = |terminal| {
            let known = self.grammar.terminals().find(|&it| {
                self.grammar.name(it) == student.name(terminal)
                    || self.grammar.spellings(it).iter().any(|it| student.spellings(terminal).contains(it))
            });
            known
                .map(|it| it.index() as u8)
                .or((!useful[terminal.index()]).then_some(0))
                .ok_or_else(|| student.name(terminal).to_owned())
        };
        student.terminals().map(letter).collect()
    }

    /// The usual reading, unless another finds only the language's own symbols where that does not.
    fn read(&self, answer: &str) -> Result<(Grammar, Vec<Diagnostic>), Diagnostic> {
        // A symbol of the language is never guessed to be ε.
        let has_stand_in = self.grammar.terminals().any(|it| matches!(self.grammar.name(it), "e" | "#" | "@"));
        let epsilon =
            has_stand_in.then(|| ["epsilon", "eps"].into_iter().find(|it| answer.contains(it)).unwrap_or("none"));
        let read_as = |notation, epsilon| {
            read_strictly(answer, |source, remarks| {
                Ok(notation::read(source, Settings { notation, epsilon, start: None }, remarks)?.0)
            })
        };
        let notations = [None, Some(Notation::Compact), Some(Notation::Spaced)];
        let mut readings = notations.into_iter().filter_map(|it| read_as(it, epsilon).ok());
        readings.find(|(student, _)| self.letters_of(student).is_ok()).map_or_else(|| read_as(None, None), Ok)
    }

    fn judge(&self, student: &Grammar) -> Judgement {
        let mut lengths = match self.letters_of(student) {
            Ok(letters) => SentenceGenerator::new(student, letters),
            Err(name) => {
                return Judgement::wrong(text![code(name), " has no rules, and is not one of the language's symbols."]);
            }
        };
        for (length, wanted) in self.sentences.iter().enumerate() {
            let Some(found) = lengths.next_length() else {
                return Judgement::wrong(format!(
                    "Undecided: checking your grammar on strings of {} takes too long. Try a simpler one.",
                    count(length, "symbol")
                ));
            };
            let first_outside = |words: &[Word], others: &[Word]| {
                words.iter().copied().find(|word| others.binary_search(word).is_err())
            };
            let faults = [
                first_outside(wanted, found).map(|word| (word, true)),
                first_outside(found, wanted).map(|word| (word, false)),
            ];
            if let Some((word, is_in)) = faults.into_iter().flatten().min() {
                let faults = ["your grammar derives it", "your grammar does not derive it"];
                return Judgement::wrong(counterexample(&self.spell(&letters(word, length)), is_in, faults));
            }
        }
        let length = count(self.longest(), "symbol");
        let verdict = text!["Right on every string of up to ", length, ". Longer ones are not compared."];
        Judgement { is_right: true, verdict, reading: Vec::new() }
    }
}
