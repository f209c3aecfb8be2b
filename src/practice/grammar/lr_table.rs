//! The ACTION and GOTO table under the student's own names and order for the states, and a parse on it.

use super::table::{self, Cell, TableRun, key};
use super::{closure, matching, spelling};
use crate::base::{Diagnostic, Limit, count};
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::parsing::lr::{Action, Item, Method, StateId, Table};
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, Line, Mark, Read, Section, Visibility, check_size, code};
use crate::practice::trace::{Ending, MAX_MOVES};
use crate::practice::vocabulary::{Vocabulary, chosen_name, name, word};
use crate::report::{self, Column, Row, Style, Text, text};

const STATES: Limit = Limit { max: 60, unit: "states in an exercise", help: "Practise on a smaller grammar." };

/// An entry of ACTION or GOTO. A parser settles a conflict by taking the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    /// A shift or a GOTO, with the row that it leads to.
    Target(usize),
    Accept,
    Reduce(RuleId),
}

impl Entry {
    pub fn target(self) -> Option<usize> {
        if let Entry::Target(row) = self { Some(row) } else { None }
    }

    /// The same entry in a table that has state n in row `rows[n]`.
    pub fn renumbered(self, rows: &[usize]) -> Entry {
        self.target().map_or(self, |state| Entry::Target(rows[state]))
    }
}

/// A table's entries by row and column, in ascending order.
pub type Entries = Vec<Vec<Vec<Entry>>>;

pub const ACCEPT_WORDS: &str = "acc|accept|accepted";
pub const REDUCE_WORDS: &str = "r|R|reduce|reduce by|reduce using|reduce by rule|reduce using rule";

fn entry(action: Action) -> Entry {
    match action {
        Action::Shift(state) => Entry::Target(state.index()),
        Action::Reduce(rule) => Entry::Reduce(rule),
        Action::Accept => Entry::Accept,
    }
}

/// The entries of ACTION and those of GOTO, for states with these names.
pub fn vocabularies(grammar: &Grammar, names: &[String]) -> [Vocabulary<Entry>; 2] {
    let (mut actions, mut gotos) = (Vocabulary::new(), Vocabulary::new());
    actions.add([word(ACCEPT_WORDS)], Entry::Accept);
    actions.add([word("a|r0")], Entry::Accept);
    // A state may be written with or without the I of its item set, where that is not another state's name.
    let bare = names.iter().map(|it| ("|I", it.strip_prefix(['I', 'i']).filter(|it| !it.is_empty()).unwrap_or(it)));
    for (row, (set, state)) in names.iter().map(|it| ("", it.as_str())).enumerate().chain(bare.enumerate()) {
        gotos.add([word("|g|G|goto|go to"), word(set), name(state)], Entry::Target(row));
        actions.add([word("s|S|shift|shift to"), word(set), name(state)], Entry::Target(row));
    }
    for (rule, _) in grammar.rules() {
        actions.add(spelling::rule("", grammar, rule), Entry::Reduce(rule));
        actions.add(spelling::rule(REDUCE_WORDS, grammar, rule), Entry::Reduce(rule));
        actions.add([word(REDUCE_WORDS), name(rule)], Entry::Reduce(rule));
    }
    [actions, gotos]
}

fn columns(grammar: &Grammar) -> impl Iterator<Item = Symbol> + use<> {
    grammar.lookaheads().chain(grammar.nonterminals())
}

fn right_entries(grammar: &Grammar, table: &Table) -> Entries {
    let cell = |state: StateId, symbol: Symbol| match grammar.is_terminal(symbol) {
        true => {
            let cell = table.cell(grammar, state, symbol);
            cell.actions.into_iter().filter(|_| !cell.forbidden).map(entry).collect()
        }
        false => table.automaton.goto(state, symbol).map(|to| Entry::Target(to.index())).into_iter().collect(),
    };
    table.automaton.states().map(|state| columns(grammar).map(|symbol| cell(state, symbol)).collect()).collect()
}

/// The student's table as it was read.
struct StudentTable {
    names: Vec<String>,
    cells: Vec<Vec<Read<Entry>>>,
}

impl StudentTable {
    fn read(grammar: &Grammar, rows: usize, context: &Context) -> Self {
        let chosen = |row: usize| Some(chosen_name(context.typed(&format!("{row}/name")))).filter(|it| !it.is_empty());
        let names: Vec<String> = (0..rows).map(|row| chosen(row).unwrap_or_else(|| row.to_string())).collect();
        let vocabularies = vocabularies(grammar, &names);
        let cell = |row, symbol| {
            vocabularies[usize::from(grammar.is_nonterminal(symbol))].read(context.typed(&key(grammar, row, symbol)))
        };
        let cells = (0..rows).map(|row| columns(grammar).map(|symbol| cell(row, symbol)).collect()).collect();
        Self { names, cells }
    }

    fn entries(&self) -> Entries {
        let sorted = |read: &Read<Entry>| {
            let mut entries = read.clone().unwrap_or_default();
            entries.sort_unstable();
            entries
        };
        self.cells.iter().map(|row| row.iter().map(sorted).collect()).collect()
    }

    fn name_field(&self, row: usize) -> Field {
        let name = &self.names[row];
        let field = Field::new(format!("{row}/name"), format!("Name of the state in row {}", row + 1), 4);
        let field = Field { default: row.to_string(), solution: name.clone(), ..field };
        match self.names[..row].contains(name) {
            true => {
                Field { mark: Mark::Surplus, remark: text!["An earlier row is called ", code(name), " too."], ..field }
            }
            false => field,
        }
    }

    fn spell(&self, entry: Entry, is_action: bool) -> String {
        match entry {
            Entry::Accept => "acc".to_owned(),
            Entry::Reduce(rule) => format!("r{rule}"),
            Entry::Target(row) => format!("{}{}", if is_action { "s" } else { "" }, self.names[row]),
        }
    }
}

pub fn build(grammar: &Grammar, table: &Table, context: &Context) -> Result<Exercise, Diagnostic> {
    let states = table.automaton.len();
    STATES.check(states)?;
    check_size(states, grammar.symbol_count())?;
    let student = StudentTable::read(grammar, states, context);
    let by_state = right_entries(grammar, table);
    let rows = matching::rows_of_states(&student.entries(), &student.names, &by_state);
    let mut cells: Vec<Vec<Cell<Entry>>> = rows.iter().map(|_| Vec::new()).collect();
    for (state, &row) in table.automaton.states().zip(&rows) {
        let items = table.automaton.items(grammar, state);
        let cell = |((symbol, read), entries): ((Symbol, &Read<Entry>), &Vec<Entry>)| {
            let is_action = grammar.is_terminal(symbol);
            let wanted: Vec<Entry> = entries.iter().map(|entry| entry.renumbered(&rows)).collect();
            let (function, width) = if is_action { ("ACTION[", 5) } else { ("GOTO[", 3) };
            let name = text![function, &student.names[row], ", ", cfg::symbol(grammar, symbol), "]"];
            let spell = |entry| student.spell(entry, is_action);
            let field = Field::new(key(grammar, row, symbol), name, width).compared(read, &wanted, &spell, "/");
            let place = location_hint(grammar, table, state, &items, symbol);
            Cell::new(field.hints(rule(table.method, is_action), place), read, &wanted)
        };
        cells[row] = columns(grammar).zip(&student.cells[row]).zip(&by_state[state.index()]).map(cell).collect();
    }
    let trial = table::trial(grammar, &cells, context, &|run, input| parse(run, &student.names, rows[0], input))?;
    let column = |symbol| {
        Column::from(cfg::symbol(grammar, symbol)).group(if grammar.is_terminal(symbol) { "ACTION" } else { "GOTO" })
    };
    let line = |(row, cells): (usize, Vec<Cell<Entry>>)| {
        let fields = cells.into_iter().map(|cell| cell.field);
        Line::of_fields([student.name_field(row)].into_iter().chain(fields), Visibility::Always)
    };
    Ok(Exercise {
        task: text![
            format!("Fill in the {} table, which has {}. ", table.method.name(), count(states, "state")),
            "Begin with the start state, and name and order the others as you like. ",
            "Leave error cells empty, and put every action of a conflict in its cell."
        ],
        help: "Write `s4`, `r2` or `acc` under ACTION, with `/` between two, and a state under GOTO. Accept stands only under `$`.",
        given: vec![Section::new("The item sets, in one numbering", item_sets(grammar, table)).folded()],
        columns: [Column::from("State")].into_iter().chain(columns(grammar).map(column)).collect(),
        trial,
        lines: cells.into_iter().enumerate().map(line).collect(),
        can_try: true,
        ..Exercise::default()
    })
}

fn item_sets(grammar: &Grammar, table: &Table) -> report::Table<'static> {
    let row = |state: StateId| {
        Row::new([text!["I", Style::Subscript.of(state)], Text::join(closure::item_lines(grammar, table, state), "\n")])
    };
    report::Table::of(["", ""], table.automaton.states().map(row).collect())
}

fn rule(method: Method, is_action: bool) -> String {
    let when = match method {
        _ if !is_action => {
            return "GOTO[I, A] is goto(I, A). It is there if some item of I has the dot before A.".to_owned();
        }
        Method::Lr0 => "under every terminal and $",
        Method::Slr => "under each member of FOLLOW(A)",
        Method::Lalr | Method::Clr => "under each of its lookaheads",
    };
    format!(
        "An item with the dot before a shifts on a, to goto(I, a). A complete item A → α • reduces {when}. Rule 0 accepts on $."
    )
}

/// Says which item set the row is taken for, and which of its items matter for the column.
fn location_hint(grammar: &Grammar, table: &Table, state: StateId, items: &[Item], symbol: Symbol) -> Text {
    let quoted = |items: &mut dyn Iterator<Item = Item>| {
        Text::join(items.map(|item| text!["[", closure::item(grammar, item), "]"]), ", ")
    };
    let mut hint =
        text!["This row is the set with the kernel ", quoted(&mut table.automaton.kernel(state).iter().copied()), "."];
    let moved = quoted(&mut items.iter().filter(|item| item.next(grammar) == Some(symbol)).map(|item| item.advanced()));
    hint.push(match moved.is_empty() {
        true => text![" No item there has the dot before ", cfg::symbol(grammar, symbol), "."],
        false => text![" On ", cfg::symbol(grammar, symbol), " it leads to the kernel ", moved, "."],
    });
    for (rule, on) in table.reductions(state).filter(|_| grammar.is_terminal(symbol)) {
        let lookaheads = Text::set(on.iter().map(|it| cfg::symbol(grammar, it)));
        hint.push(text![" ", cfg::rule(grammar, rule), " is complete, and reduces on ", lookaheads, "."]);
    }
    if grammar.is_terminal(symbol) && !table.cell(grammar, state, symbol).decisions.is_empty() {
        hint.push(" The declared precedence decides between them.");
    }
    hint
}

/// `names` are those of the rows, and `start` is the row of the start state.
fn parse(run: &mut TableRun<Entry>, names: &[String], start: usize, mut input: &[Symbol]) -> Ending {
    let grammar = run.grammar;
    let (mut rows, mut shown_stack) = (vec![start], vec![names[start].clone()]);
    for _ in 0..MAX_MOVES {
        let (Some(&row), Some(&next)) = (rows.last(), input.first()) else { break };
        let moved = match run.look_up(row, next) {
            (None, cell) => Err(text![cell, " has no action"]),
            (Some(Entry::Accept), _) => {
                run.step(&shown_stack, input, "accept");
                return Ending::Accepts;
            }
            (Some(Entry::Reduce(rule)), _) => reduce(run, names, rule, &mut rows),
            _ if next == grammar.end() => Err("$ cannot be shifted".into()),
            (Some(Entry::Target(target)), _) => Ok((next, target, text!["shift ", &names[target]])),
        };
        match moved {
            Ok((symbol, target, action)) => {
                run.step(&shown_stack, input, action);
                shown_stack.splice(2 * rows.len() - 1.., [grammar.name(symbol).to_owned(), names[target].clone()]);
                rows.push(target);
                input = &input[usize::from(symbol == next)..];
            }
            Err(why) => {
                run.step(&shown_stack, input, text!["error: ", why]);
                return Ending::Rejects;
            }
        }
    }
    Ending::Loops
}

/// The symbol and the row to push, and the move in words; or else the error in words.
type Transition = Result<(Symbol, usize, Text), Text>;

/// Pops the body, and looks up GOTO.
fn reduce(run: &mut TableRun<Entry>, names: &[String], id: RuleId, rows: &mut Vec<usize>) -> Transition {
    let (rule, spelled) = (run.grammar.rule(id), cfg::rule(run.grammar, id));
    rows.truncate(rows.len().saturating_sub(rule.body.len()));
    let &row = rows.last().ok_or_else(|| text!["the stack is too short for ", &spelled])?;
    let (target, cell) = run.look_up(row, rule.head);
    let target = target.and_then(Entry::target).ok_or_else(|| text!["after ", &spelled, ", ", cell, " is empty"])?;
    Ok((rule.head, target, text!["reduce ", spelled, ", go to ", &names[target]]))
}
