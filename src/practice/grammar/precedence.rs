//! LEADING and TRAILING, the table of precedence relations, and a parse on the student's own.

use super::spelling::{member_name, members};
use super::table::{self, Cell, TableRun};
use super::{call, names};
use crate::base::Diagnostic;
use crate::grammar::model::{Grammar, RuleId, Symbol};
use crate::labs::cfg;
use crate::parsing::precedence::{self, Because, End, Ends, Relation, Relations};
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, HintTopic, Line, Section, check_size, hint_topic, without_answers};
use crate::practice::trace::{Ending, MAX_MOVES};
use crate::practice::vocabulary::{Vocabulary, word};
use crate::report::{Text, text};

const LEADING_RULE: &str = "LEADING(A) holds the first terminal of each body of A, which has at most one nonterminal \
                            before it. Where a body begins with B, it also takes in LEADING(B).";
const TRAILING_RULE: &str = "TRAILING(A) holds the last terminal of each body of A, which has at most one nonterminal \
                             after it. Where a body ends with B, it also takes in TRAILING(B).";
const RELATION_RULE: &str = "a ≐ b if a body holds a b or a B b. a ⋖ b if a body holds a B and b is in LEADING(B). \
                             a ⋗ b if a body holds B b and a is in TRAILING(B). Take $ S $ as one more body.";
const SIGNS: [&str; 3] = ["⋖", "≐", "⋗"];

fn ends(grammar: &Grammar) -> Result<[Ends; 2], Diagnostic> {
    if let Some((rule, _)) = precedence::violations(grammar).next() {
        return Err(Diagnostic::error(format!(
            "This exercise needs an operator grammar, and `{}` is empty or has two nonterminals side by side.",
            grammar.production(rule)
        )));
    }
    Ok([End::Leading, End::Trailing].map(|end| Ends::of(grammar, end)))
}

pub fn relations(grammar: &Grammar) -> Result<Relations, Diagnostic> {
    check_size(grammar.terminal_count(), grammar.terminal_count())?;
    let [leading, trailing] = ends(grammar)?;
    Ok(Relations::of(grammar, &leading, &trailing))
}

pub fn ends_exercise(grammar: &Grammar, context: &Context) -> Result<Exercise, Diagnostic> {
    let (ends, vocabulary) = (ends(grammar)?, members(grammar));
    let field = |of: Symbol, side: usize| {
        let (function, rule, end) = [("LEADING", LEADING_RULE, "first"), ("TRAILING", TRAILING_RULE, "last")][side];
        let mut wanted: Vec<usize> = ends[side].set(of).map(|(_, terminal)| terminal.index()).collect();
        wanted.sort_unstable();
        let key = format!("{}/{}", grammar.name(of), function.to_lowercase());
        let read = vocabulary.read(context.typed(&key));
        let source_hint = |member: usize| {
            let found = ends[side].members[ends[side].set(of).find(|(_, terminal)| terminal.index() == member)?.0];
            let question = match found.from {
                Some(inner) => text!["It passes on ", call(function, grammar, &[inner]), "."],
                None => text!["What is its ", end, " terminal?"],
            };
            Some(text!["Look at ", cfg::rule(grammar, found.rule), ". ", question])
        };
        let place = match hint_topic(&read, &wanted) {
            HintTopic::Wanted(member) => source_hint(member).unwrap_or_default(),
            HintTopic::Extra(member) => {
                let (member, of) = (member_name(grammar, member), cfg::symbol(grammar, of));
                text![member, " is never the ", end, " terminal in what ", of, " derives."]
            }
            HintTopic::Nothing => Text::default(),
        };
        let field = Field::new(key, call(function, grammar, &[of]), 22);
        field.compared(&read, &wanted, &|member| member_name(grammar, member), ", ").hints(rule, place)
    };
    let line = |of| Line::new(cfg::symbol(grammar, of), [field(of, 0), field(of, 1)]);
    Ok(Exercise {
        task: "Give LEADING and TRAILING of each nonterminal.".into(),
        help: "Write members in any order: `+, (, id` or `{ +, (, id }`. Type `','` for a comma.",
        columns: vec!["".into(), "LEADING".into(), "TRAILING".into()],
        lines: grammar.nonterminals().map(line).collect(),
        ..Exercise::default()
    })
}

fn signs() -> Vocabulary {
    let mut vocabulary = Vocabulary::new();
    for (signs, relation) in [("⋖|<|≺", Relation::Yields), ("≐|=|≖", Relation::Equal), ("⋗|>|≻", Relation::Takes)]
    {
        vocabulary.add([word("|.|•"), word(signs), word("|.|•")], relation as usize);
    }
    vocabulary
}

pub fn table_exercise(grammar: &Grammar, context: &Context) -> Result<Exercise, Diagnostic> {
    let (relations, vocabulary) = (relations(grammar)?, signs());
    let cell = |left: Symbol, next: Symbol| {
        let key = table::key(grammar, grammar.name(left), next);
        let wanted: Vec<usize> = relations.between(left, next).map(|relation| relation as usize).collect();
        // Books differ over $ against $, so whatever stands there passes.
        let read = vocabulary.read(if [left, next] == [grammar.end(); 2] { "" } else { context.typed(&key) });
        let name = text![cfg::symbol(grammar, left), " before ", cfg::symbol(grammar, next)];
        let field = Field::new(key, name, 3).compared(&read, &wanted, &|sign| SIGNS[sign].to_owned(), " ");
        let place = location_hint(grammar, &relations, [left, next], hint_topic(&read, &wanted));
        Cell::new(field.hints(RELATION_RULE, place), &read, &wanted)
    };
    let ends = without_answers(context, |context| ends_exercise(grammar, context))?.solved_table();
    Ok(Exercise {
        task: "Fill in how each terminal on the left is related to each at the top. Leave error cells empty.".into(),
        help: "Type `<`, `=` or `>`. In a conflict, type each that holds.",
        given: vec![Section::new("LEADING and TRAILING", ends).folded()],
        ..table::build(grammar, &grammar.lookaheads().collect::<Vec<_>>(), &cell, context, &parse)?
    })
}

fn location_hint(grammar: &Grammar, relations: &Relations, [left, right]: [Symbol; 2], hint_topic: HintTopic) -> Text {
    let cell = relations.cell(left, right);
    if cell.settled.is_some() {
        return "The rules give both ⋖ and ⋗ here. The declared precedence and associativity decide.".into();
    }
    let HintTopic::Wanted(sign) = hint_topic else {
        return "Go through the three cases for this pair. Does any rule fit one of them?".into();
    };
    let body = |rule: RuleId| match rule {
        RuleId::AUGMENTED => cfg::symbols(grammar, &[grammar.end(), grammar.start(), grammar.end()]),
        _ => cfg::rule(grammar, rule),
    };
    match cell.found[sign].map(|index| relations.found[index as usize].because) {
        Some(Because::Together(rule)) => text!["Both appear in ", body(rule), "."],
        Some(Because::Beside(rule, inner)) => {
            let function = if sign == Relation::Yields as usize { "LEADING" } else { "TRAILING" };
            text!["Look at ", body(rule), " and at ", call(function, grammar, &[inner]), "."]
        }
        None => Text::default(),
    }
}

/// The stack holds each terminal with whether a handle begins there, and nonterminals without.
fn parse(run: &mut TableRun, mut input: &[Symbol]) -> Ending {
    let grammar = run.grammar;
    let mut stack: Vec<(Symbol, bool)> = vec![(grammar.end(), true)];
    for _ in 0..MAX_MOVES {
        let symbols: Vec<Symbol> = stack.iter().map(|&(symbol, _)| symbol).collect();
        let (Some(&top), Some(&next)) = (symbols.iter().rfind(|&&it| grammar.is_terminal(it)), input.first()) else {
            break;
        };
        let shown_stack = names(grammar, &symbols);
        if top == grammar.end() && next == top {
            run.step(
                &shown_stack,
                input,
                if stack.len() == 2 { "accept" } else { "error: there is nothing to accept" },
            );
            return Ending::of(stack.len() == 2);
        }
        let (sign, cell) = run.look_up(top.index(), next);
        let said = |sign: usize| format!("{} {} {}: ", grammar.name(top), SIGNS[sign], grammar.name(next));
        match sign {
            Some(sign) if sign != Relation::Takes as usize && next != grammar.end() => {
                run.step(&shown_stack, input, said(sign) + "shift");
                stack.push((next, sign == Relation::Yields as usize));
                input = &input[1..];
            }
            Some(sign) => {
                let Some((start, rule)) = handle(grammar, &stack).filter(|_| sign == Relation::Takes as usize) else {
                    run.step(&shown_stack, input, said(sign) + "error, since no rule fits");
                    return Ending::Rejects;
                };
                run.step(&shown_stack, input, text![said(sign), "reduce ", cfg::rule(grammar, rule)]);
                stack.splice(start.., [(grammar.rule(rule).head, false)]);
            }
            None => {
                run.step(&shown_stack, input, text!["error: no relation for ", cell]);
                return Ending::Rejects;
            }
        }
    }
    Ending::Loops
}

/// Where the topmost handle starts, and a rule with its terminals in the same places.
fn handle(grammar: &Grammar, stack: &[(Symbol, bool)]) -> Option<(usize, RuleId)> {
    let begins = stack.iter().rposition(|&(_, begins)| begins).filter(|&at| at > 0)?;
    let start = begins - usize::from(grammar.is_nonterminal(stack[begins - 1].0));
    let shape = |symbol: Symbol| Some(symbol).filter(|&it| grammar.is_terminal(it));
    let fits = |body: &[Symbol]| body.iter().map(|&it| shape(it)).eq(stack[start..].iter().map(|&(it, _)| shape(it)));
    Some((start, grammar.rules().find(|(_, rule)| fits(&rule.body))?.0))
}
