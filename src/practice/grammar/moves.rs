//! Predict each move of a parse. A configuration is shown once the move that leads to it is right.

use super::lr_table::{self, ACCEPT_WORDS, Entry, REDUCE_WORDS};
use super::{ll_table, names, precedence, production, spelling, tokens};
use crate::base::{Diagnostic, Limit};
use crate::grammar::analysis::Sets;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::parsing::precedence::{Move as ByPrecedence, Parser};
use crate::parsing::run::{Ending, Run, Stack, move_budget};
use crate::parsing::tree::NodeId;
use crate::parsing::{ll, lr, sentences};
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, Line, Mark, Section, Slot, Visibility, code, without_answers};
use crate::practice::vocabulary::{Vocabulary, name, word};
use crate::report::{Column, Text, text};

const MOVES: Limit = Limit { max: 200, unit: "moves in an exercise", help: "Use a shorter input." };

/// A move as a student can name it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    ShiftTo(usize),
    /// An expansion or a reduction by this rule.
    Rule(RuleId),
    /// A match, or a shift whose state is not named.
    Read,
    /// A reduction whose rule is not named.
    AnyReduction,
    Accept,
    Error,
}

/// One configuration, and the move that is made from it.
struct Configuration {
    stack: Vec<String>,
    position: usize,
    vocabulary: Vocabulary<Move>,
    /// Any one of these is right.
    right: Vec<Move>,
    solution: String,
    /// Where to look.
    place: Text,
}

/// The link's input, or else a sentence that is long enough to be of interest.
fn input(grammar: &Grammar, context: &Context) -> Result<(Vec<Symbol>, Vec<Option<Symbol>>), Diagnostic> {
    let mut input = tokens(grammar, context.work.get("input"))?;
    if !context.work.has("input") {
        let mut sentences = sentences::shortest(grammar, 40).first;
        sentences.retain(|sentence| sentence.len() <= 12);
        let chosen = sentences.iter().find(|sentence| sentence.len() >= 4).or(sentences.last());
        input.splice(..0, chosen.cloned().unwrap_or_default());
    }
    let without_end = input[..input.len() - 1].iter().copied().map(Some).collect();
    Ok((input, without_end))
}

fn check<T, M>(run: &Run<T, M>) -> Result<(), Diagnostic> {
    if run.ending == Ending::Looped {
        return Err(Diagnostic::error("This parser never finishes on this input, because its table has a conflict."));
    }
    MOVES.check(run.steps.len())
}

/// Adds the moves that every parser has: to end, and to read the `next` token by one of the words in `read`.
fn with_common_moves(mut vocabulary: Vocabulary<Move>, read: &'static str, next: &str) -> Vocabulary<Move> {
    vocabulary.add([word(ACCEPT_WORDS)], Move::Accept);
    vocabulary.add([word("error|err|reject|rejected")], Move::Error);
    vocabulary.add([word(read)], Move::Read);
    vocabulary.add([word(read), name(next)], Move::Read);
    vocabulary
}

/// The symbols on a stack of tree nodes, from the bottom.
fn symbols<T: Copy, M>(grammar: &Grammar, run: &Run<T, M>, stack: Stack, node: fn(T) -> Option<NodeId>) -> Vec<Symbol> {
    let symbol = |entry| node(entry).map_or(grammar.end(), |node| run.tree.node(node).symbol);
    let mut symbols: Vec<Symbol> = run.stacks.top_down(stack).map(symbol).collect();
    symbols.reverse();
    symbols
}

pub fn predictive(grammar: &Grammar, context: &Context) -> Result<Exercise, Diagnostic> {
    let given = without_answers(context, |context| ll_table::build(grammar, context))?.solved_table();
    let ((input, tokens), sets) = (input(grammar, context)?, Sets::of(grammar));
    let run = ll::parse(grammar, &sets, &ll::Table::new(grammar, &sets), &tokens, false, &move_budget());
    check(&run)?;
    let moves = run.steps.iter().map(|step| {
        let stack = symbols(grammar, &run, step.stack, |node| node);
        let (top, next) = (stack.last().copied().unwrap_or_default(), input[step.position]);
        let rules = ll_table::rules_of_row(grammar, top).map(Move::Rule);
        let vocabulary = with_common_moves(rules, "match|pop|m", grammar.name(next));
        let (right, solution) = match step.taken {
            ll::Move::Expand(rule) => (Move::Rule(spelling::first_alike(grammar, rule)), production(grammar, rule)),
            ll::Move::Match => (Move::Read, "match".to_owned()),
            ll::Move::Stop(Ending::Finished) => (Move::Accept, "accept".to_owned()),
            _ => (Move::Error, "error".to_owned()),
        };
        let place = text![cfg::symbol(grammar, top), " is on top, and ", cfg::symbol(grammar, next), " comes next."];
        Configuration {
            stack: names(grammar, &stack),
            position: step.position,
            vocabulary,
            right: vec![right],
            solution,
            place,
        }
    });
    let rule = "With a nonterminal on top, expand it by the rule in the table. With a terminal on top, match it.";
    Ok(Exercise {
        task: "Give each move of the predictive parser. The stack's top is on the right. In a conflict, take the first rule.".into(),
        help: "Write a rule such as `E -> T E'` or its number, `match`, `accept` or `error`. Enter checks it and shows the next row.",
        given: vec![Section::new("LL(1) table", given)],
        ..build(grammar, &input, moves, rule, context)
    })
}

pub fn shift_reduce(grammar: &Grammar, table: &lr::Table, context: &Context) -> Result<Exercise, Diagnostic> {
    let given = without_answers(context, |context| lr_table::build(grammar, table, context))?.solved_table();
    let (input, tokens) = input(grammar, context)?;
    let run = lr::parse(grammar, table, &tokens, None, &move_budget());
    check(&run)?;
    let [actions, _] =
        lr_table::vocabularies(grammar, &table.automaton.states().map(|it| it.to_string()).collect::<Vec<_>>());
    let actions = actions.map(|entry| match entry {
        Entry::Target(state) => Move::ShiftTo(state),
        Entry::Reduce(rule) => Move::Rule(rule),
        Entry::Accept => Move::Accept,
    });
    let moves = run.steps.iter().map(|step| {
        let entry = |entry: lr::Entry| match entry.node {
            Some(node) => format!("{} {}", grammar.name(run.tree.node(node).symbol), entry.state),
            None => entry.state.to_string(),
        };
        let mut stack: Vec<String> = run.stacks.top_down(step.stack).map(entry).collect();
        stack.reverse();
        let (right, solution) = match step.taken {
            lr::Move::Shift(state) => (vec![Move::ShiftTo(state.index()), Move::Read], format!("s{state}")),
            lr::Move::Reduce(rule) => (vec![Move::Rule(rule)], format!("r{rule}")),
            lr::Move::Stop(Ending::Finished) => (vec![Move::Accept], "accept".to_owned()),
            _ => (vec![Move::Error], "error".to_owned()),
        };
        let state = run.stacks.top(step.stack).state.index();
        let place = text!["Look at ACTION[", state, ", ", cfg::symbol(grammar, input[step.position]), "]."];
        // After `shift`, a number is a state.
        let next = Some(grammar.name(input[step.position])).filter(|it| it.parse::<u32>().is_err());
        let vocabulary = with_common_moves(actions.clone(), "shift|s|S", next.unwrap_or_default());
        Configuration { stack, position: step.position, vocabulary, right, solution, place }
    });
    let rule = "The move is in the row of the state on top, under the next token. An empty cell is an error.";
    Ok(Exercise {
        task: format!("Give each move of the {} parser. In a conflict, take the first action.", table.method.name())
            .into(),
        help: "Write `s4`, `r2`, `accept` or `error`. Enter checks it and shows the next row.",
        given: vec![Section::new("ACTION and GOTO", given)],
        ..build(grammar, &input, moves, rule, context)
    })
}

pub fn by_precedence(grammar: &Grammar, context: &Context) -> Result<Exercise, Diagnostic> {
    let given = without_answers(context, |context| precedence::table_exercise(grammar, context))?.solved_table();
    let (input, tokens) = input(grammar, context)?;
    let run = Parser::new(grammar).parse(grammar, &precedence::relations(grammar)?, &tokens, &move_budget());
    check(&run)?;
    let mut reductions = Vocabulary::new();
    reductions.add([word("reduce|r|R|pop")], Move::AnyReduction);
    for (rule, _) in grammar.rules() {
        for lead in ["", REDUCE_WORDS] {
            reductions.add(spelling::rule(lead, grammar, rule), Move::Rule(rule));
            reductions.add([word(lead), name(rule)], Move::Rule(rule));
        }
    }
    let moves = run.steps.iter().map(|step| {
        let named = |node: NodeId| run.tree.node(node).rule.map(Move::Rule);
        let (right, solution) = match step.taken {
            ByPrecedence::Shift(_) => (vec![Move::Read], "shift"),
            ByPrecedence::Reduce(_, node) => (named(node).into_iter().chain([Move::AnyReduction]).collect(), "reduce"),
            ByPrecedence::Accept => (vec![Move::Accept], "accept"),
            _ => (vec![Move::Error], "error"),
        };
        let [top, next] =
            [Parser::top_terminal(grammar, &run, step.stack), input[step.position]].map(|it| cfg::symbol(grammar, it));
        let place = text!["The topmost terminal is ", top, ", and ", next, " comes next."];
        let stack = names(grammar, &symbols(grammar, &run, step.stack, |entry| entry.node));
        let vocabulary = with_common_moves(reductions.clone(), "shift|push|s|S", grammar.name(input[step.position]));
        Configuration { stack, position: step.position, vocabulary, right, solution: solution.to_owned(), place }
    });
    let rule = "Shift on ⋖ and ≐, and reduce on ⋗. No relation, or a handle that fits no rule, is an error.";
    Ok(Exercise {
        task: "Give each move of the operator-precedence parser. In a conflict, take the first relation.".into(),
        help: "Write `shift`, `reduce`, `accept` or `error`. Enter checks it and shows the next row.",
        given: vec![Section::new("Precedence table", given)],
        ..build(grammar, &input, moves, rule, context)
    })
}

fn build(
    grammar: &Grammar,
    input: &[Symbol],
    moves: impl Iterator<Item = Configuration>,
    rule: &str,
    context: &Context,
) -> Exercise {
    let mut lines = Vec::new();
    let mut visibility = Visibility::Always;
    for (index, step) in moves.enumerate() {
        let key = format!("{}/move", index + 1);
        let typed = context.typed(&key);
        let (mark, remark) = match step.vocabulary.read(typed).as_deref() {
            Ok([only]) if step.right.contains(only) => (Mark::Right, Text::default()),
            Ok([]) => (Mark::Missing, "What does the parser do here?".into()),
            Ok([_]) => (Mark::Wrong, text![code(typed), " is not the move here."]),
            _ => (Mark::Wrong, text![code(typed), " cannot be read as one move."]),
        };
        let field =
            Field { mark, remark, solution: step.solution, ..Field::new(key, format!("Move {}", index + 1), 18) };
        let fixed =
            [(index + 1).into(), code(step.stack.join(" ")), code(names(grammar, &input[step.position..]).join(" "))];
        let slots = fixed.into_iter().map(Slot::Fixed).chain([Slot::Field(field.hints(rule, step.place))]);
        lines.push(Line { slots: slots.collect(), visibility });
        if mark != Mark::Right {
            visibility = Visibility::Hidden;
        }
    }
    let columns = vec!["".into(), "Stack".into(), Column::from("Input").right(), "Move".into()];
    Exercise { columns, lines, ..Exercise::default() }
}
