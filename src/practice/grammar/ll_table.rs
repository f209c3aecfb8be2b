//! The LL(1) table, and a parse on the student's own.

use super::spelling::{self, first_alike};
use super::table::{self, Cell, TableRun};
use super::{call, names, production, sets};
use crate::base::Diagnostic;
use crate::grammar::analysis::Sets;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::parsing::ll;
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, HintTopic, Section, check_size, hint_topic, without_answers};
use crate::practice::trace::{Ending, MAX_MOVES};
use crate::practice::vocabulary::{Vocabulary, name, word};
use crate::report::{Text, text};

const RULE: &str = "A → α goes into M[A, a] for each a in FIRST(α). If α can derive ε, it also goes in for each a in \
                    FOLLOW(A).";

pub fn build(grammar: &Grammar, context: &Context) -> Result<Exercise, Diagnostic> {
    check_size(grammar.nonterminals().len(), grammar.terminal_count())?;
    let sets = Sets::of(grammar);
    let right = ll::Table::new(grammar, &sets);
    let width = grammar.rules().map(|(id, _)| production(grammar, id).chars().count()).max().unwrap_or(0).clamp(8, 24);
    let heads: Vec<Symbol> = grammar.nonterminals().collect();
    let vocabularies: Vec<_> = heads.iter().map(|&head| rules_of_row(grammar, head)).collect();
    let cell = |head: Symbol, terminal: Symbol| {
        let key = table::key(grammar, grammar.name(head), terminal);
        let read = vocabularies[row_of(grammar, head)].read(context.typed(&key));
        let rules = right.cell(head, terminal).into_iter().filter(|&rule| first_alike(grammar, rule) == rule);
        let wanted: Vec<RuleId> = rules.collect();
        let name = text!["M[", cfg::symbol(grammar, head), ", ", cfg::symbol(grammar, terminal), "]"];
        let spell = |rule| production(grammar, rule);
        let field = Field::new(key, name, width).compared(&read, &wanted, &spell, ", ");
        Cell::new(field.hints(RULE, location_hint(grammar, &sets, head, hint_topic(&read, &wanted))), &read, &wanted)
    };
    let first_and_follow = without_answers(context, |context| sets::build(grammar, context))?.solved_table();
    Ok(Exercise {
        task: "Fill in the LL(1) table. Leave error cells empty, and put every rule of a conflict in its cell.".into(),
        help: "Write a rule as `E -> T E'`, as its body alone, or by its number. Type `eps` for ε. Put commas between rules.",
        given: vec![Section::new("FIRST and FOLLOW", first_and_follow).folded()],
        ..table::build(grammar, &heads, &cell, context, &parse)?
    })
}

fn row_of(grammar: &Grammar, head: Symbol) -> usize {
    head.index() - grammar.terminal_count()
}

/// Any rule in full or by number, and those of `head` by their bodies too.
pub fn rules_of_row(grammar: &Grammar, head: Symbol) -> Vocabulary<RuleId> {
    let mut vocabulary = Vocabulary::new();
    for &rule in grammar.rules_of(head) {
        vocabulary.add([spelling::body(grammar, rule)], first_alike(grammar, rule));
    }
    for (rule, _) in grammar.rules() {
        let value = first_alike(grammar, rule);
        vocabulary.add(spelling::rule("|output|expand|apply|use", grammar, rule), value);
        vocabulary.add([word("|r|R|rule"), name(rule)], value);
    }
    vocabulary
}

fn location_hint(grammar: &Grammar, sets: &Sets, head: Symbol, hint_topic: HintTopic<RuleId>) -> Text {
    let set = |members: &crate::grammar::analysis::TerminalSet, empty: bool| {
        Text::set(members.iter().map(|it| cfg::symbol(grammar, it)).chain(empty.then(|| "ε".into())))
    };
    if let HintTopic::Extra(rule) = hint_topic
        && grammar.rule(rule).head != head
    {
        return text!["The row of ", cfg::symbol(grammar, head), " holds only its own rules."];
    }
    let first = |&rule: &RuleId| {
        let body = &grammar.rule(rule).body;
        let (first, empty) = sets.first_of(body);
        text![call("FIRST", grammar, body), " = ", set(&first, empty)]
    };
    let follow =
        sets.nullable(head).then(|| text![call("FOLLOW", grammar, &[head]), " = ", set(sets.follow(head), false)]);
    text![Text::join(grammar.rules_of(head).iter().map(first).chain(follow), ", "), "."]
}

fn parse(run: &mut TableRun<RuleId>, mut input: &[Symbol]) -> Ending {
    let grammar = run.grammar;
    let mut stack = vec![grammar.end(), grammar.start()];
    for _ in 0..MAX_MOVES {
        let (Some(&top), Some(&next)) = (stack.last(), input.first()) else { break };
        let shown_stack = names(grammar, &stack);
        stack.pop();
        if grammar.is_terminal(top) {
            let (action, ending) = match top {
                _ if top != next => (format!("error: {} was expected", grammar.name(top)), Some(Ending::Rejects)),
                _ if top == grammar.end() => ("accept".to_owned(), Some(Ending::Accepts)),
                _ => (format!("match {}", grammar.name(top)), None),
            };
            run.step(&shown_stack, input, action);
            input = &input[1..];
            match ending {
                Some(ending) => return ending,
                None => continue,
            }
        }
        let (entry, cell) = run.look_up(row_of(grammar, top), next);
        let Some(rule) = entry else {
            run.step(&shown_stack, input, text!["error: ", cell, " has no rule"]);
            return Ending::Rejects;
        };
        run.step(&shown_stack, input, cfg::rule(grammar, rule));
        stack.extend(grammar.rule(rule).body.iter().rev());
    }
    Ending::Loops
}
