//! The subset table. A row is known by its set of NFA states, so its name and its place do not matter.

use super::{shown, symbols};
use crate::base::Diagnostic;
use crate::labs::machines::{NamedNfa, letters};
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, Line, Mark, Read, Visibility, code, still_missing};
use crate::practice::trace::{Ending, Trace, Trial};
use crate::practice::vocabulary::{Vocabulary, chosen_name, name, word};
use crate::regular::run::{self, on_dfa};
use crate::regular::subset::Subsets;
use crate::regular::{Dfa, StateId, signs};
use crate::report::{Column, Text, text};

const SET_RULE: &str = "The first state is the ε-closure of the start state. Every set that appears in a cell gets a \
                        row of its own.";
const MOVE_RULE: &str = "From a set T on a, follow every a-edge that leaves T, and then take the ε-closure.";
const FINAL_RULE: &str = "A set is final if it holds a final state of the NFA.";
const SPARE_ROWS: usize = 3;
/// The fields of a row before its transitions.
const BEFORE_MOVES: usize = 2;

struct Checker<'a> {
    nfa: &'a NamedNfa,
    dfa: &'a Dfa,
    context: &'a Context<'a>,
    states: Vocabulary,
    /// The DFA's states, as sets.
    right: Vec<Vec<usize>>,
    /// For each of the student's rows: its name, and its set if anything is written there.
    names: Vec<String>,
    sets: Vec<Option<Read>>,
}

pub fn build(nfa: &NamedNfa, subsets: &Subsets, context: &Context) -> Result<Exercise, Diagnostic> {
    let checker = Checker::new(nfa, subsets, context);
    let dfa = &subsets.dfa;
    let rows: Vec<Vec<Field>> = (0..checker.sets.len()).map(|row| checker.row(row)).collect();
    let trial = context.test_string.map(|string| checker.trial(&rows, string)).transpose()?;
    let missing = checker.missing().count();
    let moves = dfa.columns().map(|column| Column::from(nfa.column(column)).group("On"));
    Ok(Exercise {
        task: "Build the DFA by the subset construction, with one row for each set of states. Name and order the rows as you \
               like. The dead state needs no row."
            .into(),
        help: "Write a set as `0, 1, 2`. A transition may be a set, or the name of a row. Type `yes` where a set is final.",
        given: shown(nfa, ["NFA", "The NFA as a table"]),
        columns: [Column::from("Name"), "NFA states".into()].into_iter().chain(moves).chain(["Final?".into()]).collect(),
        lines: rows.into_iter().map(|fields| Line::of_fields(fields, Visibility::Spare)).collect(),
        out_of: Some(dfa.states().map(|state| 1 + dfa.edges(state).count() + usize::from(dfa.is_accepting(state))).sum()),
        summary: still_missing(missing, "state"),
        can_try: true,
        trial,
        ..Exercise::default()
    })
}

fn numbers(states: Vec<StateId>) -> Vec<usize> {
    states.into_iter().map(StateId::index).collect()
}

fn ids(set: &[usize]) -> Vec<StateId> {
    set.iter().copied().map(StateId::new).collect()
}

fn in_order(read: Read) -> Read {
    read.map(|mut set| {
        set.sort_unstable();
        set
    })
}

impl<'a> Checker<'a> {
    fn new(nfa: &'a NamedNfa, subsets: &'a Subsets, context: &'a Context<'a>) -> Self {
        let (machine, dfa) = (&nfa.machine, &subsets.dfa);
        let mut states = Vocabulary::new();
        machine.names.iter().enumerate().for_each(|(state, it)| states.add([name(it)], state));
        // `q3` may be written `3`, and `3` may be written `q3`.
        for (state, it) in machine.names.iter().enumerate() {
            states.add([word("|q|Q"), name(it.strip_prefix('q').filter(|it| !it.is_empty()).unwrap_or(it))], state);
        }
        let rows = 0..dfa.len() + SPARE_ROWS;
        let letters_are_free = !rows.clone().any(|row| machine.names.contains(&letters(row)));
        let name = |row: usize| match chosen_name(context.typed(&format!("{row}/name"))).as_str() {
            "" if letters_are_free => letters(row),
            "" => format!("T{row}"),
            typed => typed.to_owned(),
        };
        let set = |row: usize| Some(context.typed(&format!("{row}/set"))).filter(|typed| !typed.is_empty());
        let sets = rows.clone().map(|row| set(row).map(|typed| in_order(states.read(typed)))).collect();
        let right = dfa.states().map(|state| numbers(subsets.members(&machine.nfa, state))).collect();
        Self { nfa, dfa, context, states, right, names: rows.map(name).collect(), sets }
    }

    fn set_of(&self, row: usize) -> Option<&Vec<usize>> {
        self.sets[row].as_ref()?.as_ref().ok()
    }

    fn row_of(&self, set: &Vec<usize>) -> Option<usize> {
        (0..self.sets.len()).find(|&row| self.set_of(row) == Some(set))
    }

    /// The DFA's states that have no row.
    fn missing(&self) -> impl Iterator<Item = StateId> {
        self.dfa.states().filter(|state| self.row_of(&self.right[state.index()]).is_none())
    }

    fn written(&self, set: &[usize]) -> String {
        set.iter().map(|&state| self.nfa.machine.names[state].as_str()).collect::<Vec<_>>().join(", ")
    }

    /// The cells of a row whose set is wrong are marked as if it were right, but earn nothing.
    fn row(&self, row: usize) -> Vec<Field> {
        let set = self.set_of(row);
        let earns = set.is_some_and(|set| self.right.contains(set) && self.row_of(set) == Some(row));
        let moves = self.dfa.columns().map(|column| self.move_field(row, column));
        let fields =
            [self.name_field(row), self.set_field(row)].into_iter().chain(moves).chain([self.final_field(row)]);
        fields.map(|field| if earns { field } else { field.unscored() }).collect()
    }

    fn name_field(&self, row: usize) -> Field {
        let name = &self.names[row];
        let field =
            Field { default: name.clone(), ..Field::new(format!("{row}/name"), format!("Name of row {}", row + 1), 4) };
        match self.sets[row].is_some() && (0..row).any(|other| self.sets[other].is_some() && self.names[other] == *name)
        {
            true => {
                Field { mark: Mark::Wrong, remark: text!["An earlier row is called ", code(name), " too."], ..field }
            }
            false => field,
        }
    }

    fn set_field(&self, row: usize) -> Field {
        let field = Field::new(format!("{row}/set"), format!("NFA states of {}", self.names[row]), 20);
        let next = self.missing().next();
        let (mark, remark) = match &self.sets[row] {
            None if next.is_some() && self.sets[..row].iter().all(Option::is_some) => {
                (Mark::Missing, "There are more states.".into())
            }
            None => return field,
            Some(Err(word)) => (Mark::Wrong, text![code(word), " is not a state of the NFA."]),
            Some(Ok(set)) if self.row_of(set) != Some(row) => (Mark::Wrong, "An earlier row has the same set.".into()),
            Some(Ok(set)) if set.is_empty() || self.right.contains(set) => return Field { mark: Mark::Right, ..field },
            Some(Ok(set)) if numbers(self.nfa.machine.nfa.epsilon_closure(&ids(set))) != *set => {
                (Mark::Wrong, "An ε-edge leaves this set, so it is not an ε-closure.".into())
            }
            Some(Ok(set)) => (Mark::Wrong, text!["No string leads to exactly ", self.nfa.set(&ids(set)), "."]),
        };
        let solution = next.map(|state| self.written(&self.right[state.index()])).unwrap_or_default();
        Field { mark, remark, solution, ..field }
            .hints(SET_RULE, next.map(|state| self.path_to(state)).unwrap_or_default())
    }

    fn path_to(&self, state: StateId) -> Text {
        let mut edges =
            self.dfa.states().flat_map(|from| self.dfa.edges(from).map(move |(column, to)| (from, column, to)));
        match edges.find(|&(_, _, to)| to == state).filter(|_| state.index() > 0) {
            Some((from, column, _)) => {
                let set = self.nfa.set(&ids(&self.right[from.index()]));
                text!["Where does ", set, " go on ", self.nfa.column(column), "?"]
            }
            None => text!["Take the ε-closure of ", self.nfa.set(&self.nfa.machine.nfa.starts), "."],
        }
    }

    fn move_key(&self, row: usize, column: usize) -> String {
        format!("{row}:{}", self.nfa.column(column))
    }

    /// The set in a transition's cell: that of the row which it names, or else as it is written.
    fn target(&self, row: usize, column: usize) -> Read {
        let typed = self.context.typed(&self.move_key(row, column));
        let named = (0..self.sets.len())
            .filter(|&row| self.names[row] == chosen_name(typed))
            .find_map(|row| self.sets[row].clone());
        named.unwrap_or_else(|| in_order(self.states.read(typed)))
    }

    fn move_field(&self, row: usize, column: usize) -> Field {
        let name = text!["δ(", &self.names[row], ", ", self.nfa.column(column), ")"];
        let field = Field::new(self.move_key(row, column), name, 16);
        let Some(set) = self.set_of(row) else { return field };
        let (nfa, read) = (&self.nfa.machine.nfa, self.target(row, column));
        let moved = nfa.move_on(&ids(set), self.dfa.alphabet.class(column).least());
        let field = field.compared(&read, &numbers(nfa.epsilon_closure(&moved)), &|state| self.written(&[state]), ", ");
        let field = match &read {
            Err(word) => {
                Field { remark: text![code(word), " is neither a state of the NFA nor a row that has a set."], ..field }
            }
            Ok(_) => field,
        };
        // Without braces, the set would be read as the row of that name.
        let field = match self.names.contains(&field.solution) {
            true => Field { solution: format!("{{{}}}", field.solution), ..field },
            false => field,
        };
        field.hints(MOVE_RULE, text!["The edges on ", self.nfa.column(column), " lead to ", self.nfa.set(&moved), "."])
    }

    fn says_final(&self, row: usize) -> Read {
        let mut words = Vocabulary::new();
        words.add([word("yes|y|*|✓|✔|√|x|f|final|true|t|1|accept|accepting")], 1);
        words.add([word("no|n|false|0|✗|×|-")], 0);
        words.add([word("no|not|non|non-"), word("final|accepting")], 0);
        let read = words.read(&self.context.typed(&format!("{row}/final")).to_lowercase())?;
        let is_starred = self.context.typed(&format!("{row}/name")).contains(|c| signs::plain(c) == '*');
        match read[..] {
            [1] => Ok(read),
            [] if is_starred => Ok(vec![1]),
            [] | [_] => Ok(Vec::new()),
            _ => Err(self.context.typed(&format!("{row}/final")).chars().take(60).collect()),
        }
    }

    fn final_field(&self, row: usize) -> Field {
        let field = Field::new(format!("{row}/final"), format!("Is {} final", self.names[row]), 4);
        let Some(set) = self.set_of(row) else { return field };
        let nfa = &self.nfa.machine.nfa;
        let finals: Vec<StateId> = nfa.accepting_states();
        let wanted = if ids(set).iter().any(|state| finals.contains(state)) { &[1][..] } else { &[] };
        let field = field.compared(&self.says_final(row), wanted, &|_| "yes".to_owned(), "");
        field.hints(FINAL_RULE, text!["The NFA's final states are ", self.nfa.set(&finals), "."])
    }

    /// Runs a string from the row that has the start set, or else from the first.
    fn trial(&self, rows: &[Vec<Field>], string: &str) -> Result<Trial, Diagnostic> {
        let words = &self.nfa.machine.words;
        let input = symbols(string, self.dfa, words)?;
        let expected = Ending::of(on_dfa(self.dfa, &input, drop) == run::Ending::Accepted);
        let (mut trace, mut row) = (Trace::default(), self.row_of(&self.right[0]).unwrap_or(0));
        for at in 0..=input.len() {
            let (shown_stack, unread) = ([self.names[row].clone()], [words.spell(&input[at..])]);
            trace.reads(&rows[row][1]);
            let Some(&symbol) = input.get(at) else {
                let is_final = self.says_final(row) == Ok(vec![1]);
                rows[row].last().into_iter().for_each(|field| trace.reads(field));
                trace.step(&shown_stack, &[], if is_final { "final: accept" } else { "not final: reject" });
                return Ok(trace.trial("State", string, Ending::of(is_final), expected));
            };
            let column = self.dfa.alphabet.column_of(symbol);
            column.into_iter().for_each(|column| trace.reads(&rows[row][BEFORE_MOVES + column]));
            let target = column.and_then(|column| self.target(row, column).ok()).filter(|set| !set.is_empty());
            match target.as_ref().and_then(|set| self.row_of(set)) {
                Some(next) => {
                    trace.step(&shown_stack, &unread, text!["go to ", &self.names[next]]);
                    row = next;
                }
                None => {
                    rows.iter().map(|row| &row[1]).filter(|_| target.is_some()).for_each(|field| trace.reads(field));
                    let why = if target.is_some() { "its set has no row: reject" } else { "no transition: reject" };
                    trace.step(&shown_stack, &unread, why);
                    break;
                }
            }
        }
        Ok(trace.trial("State", string, Ending::Rejects, expected))
    }
}
