//! The closure of one item set's kernel, with its items in any order.

use super::call;
use super::spelling::{self, first_alike, member_name, members};
use crate::base::Diagnostic;
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::parsing::lr::{Item, ItemLookaheads, StateId, Table};
use crate::practice::Context;
use crate::practice::catalogue::STATE;
use crate::practice::exercise::{Exercise, Field, Line, Mark, Section, Visibility, code, still_missing};
use crate::practice::vocabulary::Vocabulary;
use crate::report::{Body, Text, text};

const RULE: &str = "Where an item has the dot before a nonterminal B, add B → • γ for each rule of B. Go on until \
                    nothing new comes.";
const LOOKAHEAD_RULE: &str = "[A → α • B β, a] gives the items of B the lookaheads FIRST(β a). Gather them from every \
                              such item.";

pub fn item(grammar: &Grammar, item: Item) -> Text {
    let symbols = |symbols: &[Symbol]| symbols.iter().map(|&it| cfg::symbol(grammar, it)).collect::<Vec<_>>();
    let parts = [symbols(item.before(grammar)), vec!["•".into()], symbols(item.rest(grammar))].concat();
    text![cfg::symbol(grammar, grammar.rule(item.rule).head), " → ", Text::join(parts, " ")]
}

/// A state's items, with their lookaheads if the method has them.
pub fn item_lines(grammar: &Grammar, table: &Table, state: StateId) -> Vec<Text> {
    let items = table.automaton.items(grammar, state);
    let lookaheads = table.item_lookaheads(grammar, state, &items);
    let line = |(index, &it): (usize, &Item)| match &lookaheads {
        Some(lookaheads) => {
            text![
                item(grammar, it),
                ", ",
                Text::join(lookaheads.of(index).iter().map(|it| cfg::symbol(grammar, it)), "/")
            ]
        }
        None => item(grammar, it),
    };
    items.iter().enumerate().map(line).collect()
}

/// The item set that the link names, or else the one (other than the first) to which closure adds most.
fn chosen_state(grammar: &Grammar, table: &Table, context: &Context) -> Result<StateId, Diagnostic> {
    let automaton = &table.automaton;
    let added = |state: StateId| automaton.items(grammar, state).len() - automaton.kernel(state).len();
    let open: Vec<StateId> = automaton.states().take(200).filter(|&state| added(state) > 0).collect();
    let Some(number) = context.number(STATE)? else {
        let largest = open.iter().copied().skip(1).min_by_key(|&state| usize::MAX - added(state));
        return Ok(largest.unwrap_or(StateId::START));
    };
    let known = || open.iter().take(20).map(StateId::to_string).collect::<Vec<_>>().join(", ");
    let none = || {
        Diagnostic::error(format!("There is no closure to work out in item set {number}. Choose one of {}.", known()))
    };
    open.iter().copied().find(|state| state.index() == number).ok_or_else(none)
}

/// Every item of the grammar, and the ways to write each.
fn all_items(grammar: &Grammar) -> (Vec<Item>, Vocabulary) {
    let dots = |rule| (0..=grammar.rule(rule).body.len() as u32).map(move |dot| Item { rule, dot });
    let items: Vec<Item> = grammar.augmented_rules().flat_map(|(rule, _)| dots(rule)).collect();
    let mut vocabulary = Vocabulary::new();
    items.iter().enumerate().for_each(|(index, &it)| vocabulary.add(spelling::item(grammar, it), index));
    (items, vocabulary)
}

/// The right answer, and the student's rows.
struct Closure<'a> {
    grammar: &'a Grammar,
    context: &'a Context<'a>,
    items: Vec<Item>,
    /// The places in `items` of those that closure adds. A rule that stands twice adds one.
    added: Vec<usize>,
    lookaheads: Option<ItemLookaheads>,
    /// For each row: nothing, its item, or what could not be read.
    rows: Vec<Result<Option<Item>, String>>,
}

pub fn build(grammar: &Grammar, table: &Table, context: &Context) -> Result<Exercise, Diagnostic> {
    let state = chosen_state(grammar, table, context)?;
    let (items, kernel) = (table.automaton.items(grammar, state), table.automaton.kernel(state).len());
    let lookaheads = table.item_lookaheads(grammar, state, &items);
    let (known, vocabulary) = all_items(grammar);
    let read = |row: usize| {
        let typed = context.typed(&format!("{row}/item"));
        // Books put an item in square brackets, which may be terminals too.
        let bare = typed.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(typed);
        match vocabulary.read(typed).or_else(|_| vocabulary.read(bare)).as_deref() {
            Ok([]) => Ok(None),
            Ok(&[only]) => Ok(Some(known[only])),
            _ => Err(typed.chars().take(60).collect()),
        }
    };
    // There is room to repeat the kernel, and to give each lookahead a row of its own.
    let room = lookaheads
        .as_ref()
        .map_or(items.len(), |lookaheads| (0..items.len()).map(|it| lookaheads.of(it).len().max(1)).sum());
    let rows = (0..room.min(200).max(items.len()) + 2).map(read).collect();
    let added = (kernel..items.len()).filter(|&at| first_alike(grammar, items[at].rule) == items[at].rule).collect();
    let closure = Closure { grammar, context, items, added, lookaheads, rows };
    let mut lines = item_lines(grammar, table, state);
    lines.truncate(kernel);
    let (missing, has_lookaheads) = (closure.missing().count(), closure.lookaheads.is_some());
    Ok(Exercise {
        task: text![
            "Write the items that closure adds to this kernel, one on each row",
            if has_lookaheads { ", with their lookaheads." } else { "." }
        ],
        help: "Write an item as `E -> . E + T`, and lookaheads as `c, d` or `c/d`. The order does not matter.",
        given: vec![Section::new("Kernel", Body::Prose(lines))],
        columns: ["Item", "Lookaheads"].into_iter().take(1 + usize::from(has_lookaheads)).map(Into::into).collect(),
        lines: (0..closure.rows.len()).map(|row| closure.line(row)).collect(),
        out_of: Some(closure.added.len() * (1 + usize::from(has_lookaheads))),
        summary: still_missing(missing, "item"),
        ..Exercise::default()
    })
}

impl Closure<'_> {
    /// The places of the added items that no row has.
    fn missing(&self) -> impl Iterator<Item = usize> {
        self.added.iter().copied().filter(|&place| !self.rows.contains(&Ok(Some(self.items[place]))))
    }

    /// The items with the dot before the head of the item at `place`.
    fn callers(&self, place: usize) -> impl Iterator<Item = Item> {
        let head = self.grammar.rule(self.items[place].rule).head;
        self.items.iter().copied().filter(move |caller| caller.next(self.grammar) == Some(head))
    }

    fn line(&self, row: usize) -> Line {
        let place = self.rows[row].clone().ok().flatten().and_then(|item| self.items.iter().position(|&it| it == item));
        let earns =
            place.is_some_and(|place| self.added.contains(&place)) && !self.rows[..row].contains(&self.rows[row]);
        let fields = [
            Some(self.item_field(row, place)),
            self.lookaheads.as_ref().map(|lookaheads| self.lookahead_field(row, place, lookaheads)),
        ];
        Line::of_fields(
            fields.into_iter().flatten().map(|field| if earns { field } else { field.unscored() }),
            Visibility::Spare,
        )
    }

    fn item_field(&self, row: usize, place: Option<usize>) -> Field {
        let grammar = self.grammar;
        let field = Field::new(format!("{row}/item"), format!("Item in row {}", row + 1), 28);
        let next = self.missing().next();
        let (mark, remark) = match (&self.rows[row], place) {
            (_, Some(_)) => return Field { mark: Mark::Right, ..field },
            (Err(typed), _) => {
                (Mark::Surplus, text![code(typed), " is not one rule of this grammar with a dot in it."])
            }
            (Ok(Some(wrong)), _) if wrong.dot > 0 => {
                (Mark::Surplus, "Closure adds only items whose dot is at the start.".into())
            }
            (Ok(Some(wrong)), _) => {
                let head = cfg::symbol(grammar, grammar.rule(wrong.rule).head);
                (Mark::Surplus, text!["No item of this set has the dot before ", head, "."])
            }
            (Ok(None), _) if next.is_some() && !self.rows[..row].contains(&Ok(None)) => {
                (Mark::Missing, "There are more items.".into())
            }
            (Ok(None), _) => return field,
        };
        let caller = next
            .and_then(|place| self.callers(place).next())
            .map(|caller| text!["Look at [", item(grammar, caller), "]."]);
        let solution = next.map(|place| item(grammar, self.items[place]).to_string()).unwrap_or_default();
        Field { mark, remark, solution, ..field }.hints(RULE, caller.unwrap_or_default())
    }

    /// An item's lookaheads may be spread over several rows. They are marked together, in its first.
    fn lookahead_field(&self, row: usize, place: Option<usize>, lookaheads: &ItemLookaheads) -> Field {
        let grammar = self.grammar;
        let key = |row: usize| format!("{row}/lookaheads");
        let field = Field::new(key(row), format!("Lookaheads in row {}", row + 1), 16);
        let Some(place) = place.filter(|_| !self.rows[..row].contains(&self.rows[row])) else { return field };
        let (vocabulary, mut read) = (members(grammar), Ok(Vec::new()));
        for other in (row..self.rows.len()).filter(|&other| self.rows[other] == self.rows[row]) {
            read = read.and_then(|mut all: Vec<usize>| {
                let more = vocabulary.read(self.context.typed(&key(other)))?;
                all.retain(|member| !more.contains(member));
                Ok([all, more].concat())
            });
        }
        let wanted: Vec<usize> = lookaheads.of(place).iter().map(Symbol::index).collect();
        let source = |caller: Item| match caller.advanced().rest(grammar) {
            [] => text!["[", item(grammar, caller), "] passes on its own lookaheads."],
            rest => {
                let first = call("FIRST", grammar, rest);
                text!["[", item(grammar, caller), "] passes on ", first, ", and its own lookaheads if that holds ε."]
            }
        };
        let field = field.compared(&read, &wanted, &|member| member_name(grammar, member), ", ");
        let field =
            if wanted.is_empty() && field.mark == Mark::Fine { Field { mark: Mark::Right, ..field } } else { field };
        field.hints(LOOKAHEAD_RULE, Text::join(self.callers(place).map(source), " "))
    }
}
