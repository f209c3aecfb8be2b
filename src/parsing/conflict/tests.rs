use super::*;
use crate::parsing::earley::{self, Count, Earley};
use crate::parsing::ll;
use crate::parsing::tree::{NodeId, Order, ParseTree};

const BUDGET: usize = 2_000;

fn lr_conflicts(grammar: &Grammar, method: Method) -> Vec<Explanation> {
    let tables = Tables::new(grammar);
    let table = tables.get(grammar, method).unwrap();
    table.conflicts.cells.iter().map(|&cell| explain_lr(grammar, &tables, table, cell, BUDGET)).collect()
}

fn ll_conflicts(grammar: &Grammar) -> Vec<Explanation> {
    let tables = Tables::new(grammar);
    let table = ll::Table::new(grammar, &tables.sets);
    table
        .conflicts()
        .map(|(head, terminal)| explain_ll(grammar, &tables, &table.cell(head, terminal), terminal, BUDGET))
        .collect()
}

fn spell(grammar: &Grammar, example: &Example) -> String {
    let mut words: Vec<_> = example.tokens.iter().map(|&token| grammar.name(token)).collect();
    words.insert(example.at, "•");
    words.join(" ")
}

fn ambiguous(grammar: &Grammar, explanation: &Explanation) -> String {
    match &explanation.diagnosis {
        Diagnosis::Ambiguous { trees, .. } => spell(grammar, &trees[0]),
        other => panic!("{other:?}"),
    }
}

/// The rules of the leftmost derivation, once the tree has been checked against the grammar.
fn checked_rules(grammar: &Grammar, example: &Example) -> Vec<RuleId> {
    let tree = &example.tree;
    assert_eq!(tree.roots.iter().map(|&root| tree.node(root).symbol).collect::<Vec<_>>(), [grammar.start()]);
    assert_eq!(tree.frontier(), example.tokens);
    assert!(example.tokens.iter().all(|&token| grammar.is_terminal(token)));
    let check = |id: NodeId| {
        let (node, rule) = (tree.node(id), grammar.rule(tree.node(id).rule?));
        let body: Vec<_> = node.children.iter().map(|&child| tree.node(child).symbol).collect();
        assert_eq!((node.symbol, &body), (rule.head, &rule.body));
        node.rule
    };
    tree.preorder(Order::Leftmost).filter_map(check).collect()
}

/// Each state, lookahead and action of the LR parse that builds `tree`.
fn replay(grammar: &Grammar, table: &Table, tree: &ParseTree) -> Vec<(StateId, usize, Action)> {
    let (mut stack, mut position, mut moves) = (vec![StateId::START], 0, Vec::new());
    for id in tree.preorder(Order::Rightmost).collect::<Vec<_>>().into_iter().rev() {
        let (node, top) = (tree.node(id), *stack.last().unwrap());
        stack.truncate(stack.len() - node.children.len());
        stack.push(table.automaton.goto(*stack.last().unwrap(), node.symbol).unwrap());
        moves.push((top, position, node.rule.map_or(Action::Shift(*stack.last().unwrap()), Action::Reduce)));
        position += usize::from(grammar.is_terminal(node.symbol));
    }
    moves.push((*stack.last().unwrap(), position, Action::Accept));
    moves
}

fn check_ambiguity(grammar: &Grammar, diagnosis: &Diagnosis) -> usize {
    let Diagnosis::Ambiguous { trees, .. } = diagnosis else { return 0 };
    assert_eq!((&trees[0].tokens, trees[0].at), (&trees[1].tokens, trees[1].at), "{grammar:?}");
    assert_ne!(checked_rules(grammar, &trees[0]), checked_rules(grammar, &trees[1]), "{grammar:?}");
    1
}

fn next_token(grammar: &Grammar, example: &Example) -> Symbol {
    example.tokens.get(example.at).copied().unwrap_or(grammar.end())
}

#[test]
fn the_classic_ambiguities_get_their_shortest_sentences() {
    let sums = Grammar::of("E -> E + E | id");
    let found = &lr_conflicts(&sums, Method::Lalr)[0];
    assert_eq!((&*ambiguous(&sums, found), found.cause), ("id + id • + id", Some(Cause::Operator(RuleId(1)))));
    assert_eq!(ambiguous(&sums, &ll_conflicts(&sums)[0]), "• id + id + id");

    let dangling = Grammar::of("S -> i S | i S e S | a");
    let found = &lr_conflicts(&dangling, Method::Clr)[0];
    assert_eq!((&*ambiguous(&dangling, found), found.cause), ("i i a • e a", Some(Cause::Dangling(RuleId(1)))));

    let factored = Grammar::of("S -> i S T | a; T -> e S | ε");
    for found in [&ll_conflicts(&factored)[0], &lr_conflicts(&factored, Method::Slr)[0]] {
        assert_eq!((&*ambiguous(&factored, found), found.cause), ("i i a • e a", Some(Cause::Dangling(RuleId(4)))));
    }
}

#[test]
fn a_weak_method_names_the_one_that_works() {
    let cases = [
        ("E -> E + T | T; T -> T * a | a", Method::Lr0, Method::Slr),
        ("S -> L = R | R; L -> * R | id; R -> L", Method::Slr, Method::Lalr),
        ("S -> a A d | b B d | a B f | b A f; A -> c; B -> c", Method::Lalr, Method::Clr),
    ];
    for (text, method, wanted) in cases {
        let found = &lr_conflicts(&Grammar::of(text), method)[0].diagnosis;
        assert!(matches!(*found, Diagnosis::TooWeak { works, .. } if works == Some(wanted)), "{text}: {found:?}");
    }
    let grammar = Grammar::of("E -> E + a | a");
    let found = &ll_conflicts(&grammar)[0];
    assert!(matches!(found.diagnosis, Diagnosis::TooWeak { resolved_by: Method::Lr0, .. }));
    assert_eq!(found.cause, Some(Cause::LeftRecursion(grammar.start())));
}

#[test]
fn an_action_that_is_never_right_has_no_example() {
    let grammar = Grammar::of("S -> L = R | R; L -> * R | id; R -> L");
    let examples = &lr_conflicts(&grammar, Method::Slr)[0].examples;
    assert_eq!(spell(&grammar, examples[0].as_ref().unwrap()), "id • = id");
    assert_eq!(examples[1].as_ref().err(), Some(&NoExample::Impossible));

    let grammar = Grammar::of("S -> A x | B y | z; A -> a; B -> a");
    let prefixes: Vec<_> = lr_conflicts(&grammar, Method::Lr0).into_iter().filter_map(|it| it.prefix).collect();
    assert_eq!(prefixes.iter().map(|it| spell(&grammar, it)).collect::<Vec<_>>(), ["a • z", "a • a", "a •"]);
}

#[test]
fn an_unambiguous_grammar_is_never_called_ambiguous() {
    let two_tokens = Grammar::of("S -> A x y | B x z; A -> a; B -> a");
    assert!(matches!(lr_conflicts(&two_tokens, Method::Clr)[0].diagnosis, Diagnosis::Lookahead));
    assert!(matches!(ll_conflicts(&two_tokens)[0].diagnosis, Diagnosis::Lookahead));
    let palindromes = Grammar::of("S -> a S a | b S b | ε");
    assert!(matches!(lr_conflicts(&palindromes, Method::Lalr)[0].diagnosis, Diagnosis::Undecided));
}

#[test]
fn lr_examples_reach_their_conflict_and_ambiguities_have_two_trees() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut ambiguities = 0;
    for _ in 0..400 {
        let grammar = Grammar::random(&mut rng);
        let tables = Tables::new(&grammar);
        let table = tables.get(&grammar, Method::ALL[rng.usize(..4)]).unwrap();
        let Some(&(state, terminal)) = rng.choice(&table.conflicts.cells) else { continue };
        let found = explain_lr(&grammar, &tables, table, (state, terminal), BUDGET);
        for (example, action) in found.examples.iter().zip(table.cell(&grammar, state, terminal).actions) {
            let Ok(example) = example else { continue };
            checked_rules(&grammar, example);
            assert_eq!(next_token(&grammar, example), terminal, "{grammar:?}");
            assert!(replay(&grammar, table, &example.tree).contains(&(state, example.at, action)), "{grammar:?}");
        }
        ambiguities += check_ambiguity(&grammar, &found.diagnosis);
    }
    assert!(ambiguities > 50, "{ambiguities}");
}

#[test]
fn ll_examples_use_their_rule_and_ambiguities_have_two_trees() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut ambiguities = 0;
    for _ in 0..400 {
        let grammar = Grammar::random(&mut rng);
        let tables = Tables::new(&grammar);
        let table = ll::Table::new(&grammar, &tables.sets);
        let Some((head, terminal)) = rng.choice(table.conflicts().collect::<Vec<_>>()) else { continue };
        let rules = table.cell(head, terminal);
        let found = explain_ll(&grammar, &tables, &rules, terminal, BUDGET);
        for (example, &rule) in found.examples.iter().zip(&rules) {
            let Ok(example) = example else { continue };
            checked_rules(&grammar, example);
            let earlier = example.tree.preorder(Order::Leftmost).take_while(|&id| Some(id) != example.conflict_node);
            assert_eq!(earlier.filter(|&id| example.tree.node(id).token.is_some()).count(), example.at);
            assert_eq!(
                (next_token(&grammar, example), example.tree.node(example.conflict_node.unwrap()).rule),
                (terminal, Some(rule))
            );
        }
        ambiguities += check_ambiguity(&grammar, &found.diagnosis);
    }
    assert!(ambiguities > 50, "{ambiguities}");
}

/// Whether Earley's parser finds two trees for some string of up to four tokens.
fn has_short_ambiguity(grammar: &Grammar) -> bool {
    let parser = Earley::new(grammar);
    earley::tests::language(grammar, 4).into_iter().any(|sentence| {
        let tokens: Vec<_> = sentence.into_iter().map(Some).collect();
        let count = parser.parse(grammar, &tokens, &earley::budget()).count().unwrap();
        !matches!(count, Count::Exactly(trees) if trees == 1u8.into())
    })
}

#[test]
fn the_method_is_never_blamed_for_every_conflict_of_an_ambiguous_grammar() {
    let grammars = Grammar::samples(12).filter(has_short_ambiguity);
    for grammar in grammars.take(60) {
        for conflicts in [lr_conflicts(&grammar, Method::Slr), ll_conflicts(&grammar)] {
            let open = |it: &Explanation| matches!(it.diagnosis, Diagnosis::Ambiguous { .. } | Diagnosis::Undecided);
            assert!(conflicts.iter().any(open), "{grammar:?}");
        }
    }
}
