use super::*;
use crate::parsing::earley::tests::{labelled_strings, tokens};
use crate::parsing::run::move_budget;

fn relations(grammar: &Grammar) -> Relations {
    Relations::of(grammar, &Ends::of(grammar, End::Leading), &Ends::of(grammar, End::Trailing))
}

fn operator_grammars(seed: u64) -> impl Iterator<Item = Grammar> {
    Grammar::samples(seed).filter(|it| violations(it).next().is_none()).take(600)
}

/// The values in the first edition of the Dragon Book, section 4.6.
#[test]
fn the_textbook_functions() {
    let grammar = Grammar::of("%left +; %left *; E -> E + E | E * E | id");
    let functions = Functions::of(&grammar, &relations(&grammar));
    let values = |side| ["+", "*", "id", "$"].map(|name| functions.value(side, grammar.find(name).unwrap()).unwrap());
    assert_eq!((values(Side::F), values(Side::G)), ([2, 4, 4, 0], [1, 3, 5, 0]));
}

#[test]
fn declarations_settle_conflicts() {
    let grammar = Grammar::of("%nonassoc <; %left +; %right ^; E -> E < E | E + E | E ^ E | E ? E | id");
    let relations = relations(&grammar);
    let between = |a, b| relations.between(grammar.find(a).unwrap(), grammar.find(b).unwrap()).collect::<Vec<_>>();
    assert_eq!(between("+", "+"), [Relation::Takes]);
    assert_eq!(between("^", "^"), [Relation::Yields]);
    assert_eq!(between("+", "^"), [Relation::Yields]);
    assert_eq!(between("<", "<"), []);
    assert_eq!(between("?", "+"), [Relation::Yields, Relation::Takes]);
}

#[test]
fn a_handle_must_match_in_its_nonterminals_too() {
    let grammar = Grammar::of("S -> A + B; A -> a | c; B -> b | c");
    let parse =
        |text| Parser::new(&grammar).parse(&grammar, &relations(&grammar), &tokens(&grammar, text), &move_budget());
    let run = parse("c + c");
    let rules: Vec<_> =
        run.tree.nodes.iter().filter_map(|node| node.rule).map(|rule| grammar.production(rule)).collect();
    assert_eq!(rules, ["A -> c", "B -> c", "S -> A + B"]);
    assert!(run.accepted() && !parse("c +").accepted());
}

#[test]
fn without_conflicts_it_agrees_with_brute_force_and_it_never_accepts_too_much() {
    for grammar in operator_grammars(9) {
        let (relations, parser) = (relations(&grammar), Parser::new(&grammar));
        let is_exact = relations.conflicts(&grammar).is_empty();
        for (tokens, is_sentence) in labelled_strings(&grammar, 4) {
            let accepted = parser.parse(&grammar, &relations, &tokens, &move_budget()).accepted();
            assert!(accepted == is_sentence || (is_sentence && !is_exact), "{grammar:?} {tokens:?}");
        }
    }
}

#[test]
fn functions_compare_as_the_relations_do_or_there_is_a_cycle() {
    for grammar in operator_grammars(10) {
        let relations = relations(&grammar);
        let functions = Functions::of(&grammar, &relations);
        let cycle: Vec<_> = functions.cycle().iter().map(|&edge| functions.edges[edge]).collect();
        assert_eq!(cycle.is_empty(), functions.exist());
        assert!(cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(edge, next)| edge.to == next.from));
        for found in relations.found.iter().filter(|_| functions.exist()) {
            let order = functions.value(Side::F, found.left).cmp(&functions.value(Side::G, found.right));
            assert_eq!(order as i32 + 1, found.relation as i32);
        }
    }
}
