//! Each construction against the Dragon Book, the `regex` crate and the other constructions.

use fastrand::Rng;

use super::automaton::edit::{self, Edit};
use super::automaton::{self, Description, Label, Settings, State, Transition, jff};
use super::minimize::minimize;
use super::product::{self, Operation};
use super::regex::scanner::{self, Definition};
use super::regex::{self, Regex, Syntax};
use super::rounds::Rounds;
use super::run::{Ending, Simulator, on_dfa};
use super::subset::{Subsets, determinize, determinize_from};
use super::thompson::{self, Concat};
use super::*;
use crate::base::{Recorder, Severity, Source};

/// In the syntax that Lex and the `regex` crate share.
pub fn random_regex(rng: &mut Rng, depth: usize) -> String {
    let part = |rng: &mut Rng| random_regex(rng, depth - 1);
    match rng.usize(..if depth == 0 { 1 } else { 10 }) {
        0 => ["a", "b", "c", "a", "b", "[ab]", "[^a]", "()"][rng.usize(..8)].to_owned(),
        1..=4 => part(rng) + &part(rng),
        5 | 6 => format!("({}|{})", part(rng), part(rng)),
        _ => format!("({}){}", part(rng), ["*", "*", "+", "?", "{2}", "{0,2}", "{1,}"][rng.usize(..7)]),
    }
}

fn random_nfa(rng: &mut Rng) -> Nfa {
    let (mut nfa, states) = (Nfa::default(), rng.u32(1..7));
    nfa.add_states(states as usize);
    nfa.starts.push(StateId(0));
    "abc".chars().for_each(|c| _ = nfa.classes.intern(&Class::single(c.into())));
    for _ in 0..rng.u32(..3 * states) {
        let (from, to) = (StateId(rng.u32(..states)), StateId(rng.u32(..states)));
        match rng.char('a'..='d') {
            'd' => nfa.add_epsilon(from, to),
            c => nfa.add_edge(from, &Class::single(c.into()), to),
        }
    }
    (0..rng.u32(..3)).for_each(|_| nfa.accept(StateId(rng.u32(..states)), Tag(0)));
    nfa
}

/// Every string over a, b and c of up to four symbols, shortest first.
fn strings() -> Vec<String> {
    let longer =
        |level: &Vec<String>| Some(level.iter().flat_map(|it| ["a", "b", "c"].map(|c| it.clone() + c)).collect());
    std::iter::successors(Some(vec![String::new()]), longer).take(5).flatten().collect()
}

fn symbols(text: &str) -> Vec<u32> {
    text.chars().map(u32::from).collect()
}

fn dfa_language(dfa: &Dfa) -> Vec<bool> {
    strings().iter().map(|text| on_dfa(dfa, &symbols(text), drop) == Ending::Accepted).collect()
}

fn nfa_language(nfa: &Nfa) -> Vec<bool> {
    let mut simulator = Simulator::new(nfa);
    strings().iter().map(|text| simulator.run(&symbols(text), |_| ()) == Ok(Ending::Accepted)).collect()
}

fn second_opinion(pattern: &str) -> Vec<bool> {
    let pattern = pattern.replace('ε', "()").replace('∅', "[a&&b]");
    let other = ::regex::bytes::RegexBuilder::new(&format!("^(?:{pattern})$")).unicode(false).build().unwrap();
    strings().iter().map(|text| other.is_match(text.as_bytes())).collect()
}

fn parse(text: &str, syntax: Syntax) -> Regex {
    regex::read(Source::new(text), syntax, &mut Vec::new()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn nfa_of(text: &str, syntax: Syntax) -> Nfa {
    thompson::construct(&parse(text, syntax), Concat::Merge).unwrap().nfa
}

fn minimal(nfa: &Nfa) -> Dfa {
    minimize(&determinize(nfa).unwrap().dfa).dfa
}

fn numbers(states: &[StateId]) -> Vec<u32> {
    states.iter().map(|state| state.0).collect()
}

#[test]
fn the_dragon_books_example_has_its_numbers() {
    let nfa = nfa_of("(a|b)*abb", Syntax::Lex);
    let epsilons: Vec<_> = (0..8).map(|state| numbers(&nfa.epsilon_closure(nfa.epsilons(StateId(state))))).collect();
    assert_eq!((&epsilons[0], &epsilons[3]), (&vec![1, 2, 4, 7], &vec![1, 2, 4, 6, 7]));
    let subsets = determinize(&nfa).unwrap();
    let members: Vec<_> = subsets.dfa.states().map(|state| numbers(&subsets.members(&nfa, state))).collect();
    let figure: [&[u32]; 5] = [
        &[0, 1, 2, 4, 7],
        &[1, 2, 3, 4, 6, 7, 8],
        &[1, 2, 4, 5, 6, 7],
        &[1, 2, 4, 5, 6, 7, 9],
        &[1, 2, 4, 5, 6, 7, 10],
    ];
    assert_eq!(members, figure);

    let rounds = Rounds::new(&subsets.dfa).unwrap();
    let partition = |round| rounds.partition(round).iter().map(|group| numbers(group)).collect::<Vec<_>>();
    assert_eq!(partition(1), [vec![0, 1, 2], vec![3], vec![4]]);
    assert_eq!(partition(rounds.last()), [vec![0, 2], vec![1], vec![3], vec![4]]);

    let direct = direct::construct(&parse("(a|b)*abb", Syntax::Lex)).unwrap();
    let followpos = |at| direct.positions.edges(at).iter().map(|(_, to)| to.0 + 1).collect::<Vec<_>>();
    let table: Vec<_> = direct.positions.states().map(followpos).collect();
    assert_eq!(table, [vec![1, 2, 3], vec![1, 2, 3], vec![4], vec![5], vec![6], vec![]]);
    assert_eq!(direct.subsets.dfa.len(), 4);
}

#[test]
fn the_fast_subset_construction_agrees_with_the_plain_one() {
    let mut rng = Rng::with_seed(7);
    for round in 0..600 {
        let nfa = if round % 3 == 0 { nfa_of(&random_regex(&mut rng, 4), Syntax::Lex) } else { random_nfa(&mut rng) };
        let fast @ Subsets { dfa, .. } = &determinize(&nfa).unwrap();
        let symbols: Vec<_> = dfa.columns().map(|column| dfa.alphabet.class(column).least()).collect();
        let (dstates, dtran) = subset::plain::subset_construction(&nfa, &symbols);
        assert_eq!(dfa.len(), dstates.len(), "{nfa:?}");
        for (state, (members, row)) in dfa.states().zip(dstates.into_iter().zip(dtran)) {
            assert!(dfa.columns().map(|column| dfa.next(state, column).map(StateId::index)).eq(row), "{nfa:?}");
            assert_eq!(dfa.is_accepting(state), members.iter().any(|&it| nfa.is_accepting(it)), "{nfa:?}");
            assert_eq!(fast.members(&nfa, state), members, "{nfa:?}");
        }
    }
}

#[test]
fn every_route_from_an_expression_keeps_its_language() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let text = random_regex(&mut rng, 4);
        let (regex, expected) = (parse(&text, Syntax::Lex), second_opinion(&text));
        let [merged, linked] =
            [Concat::Merge, Concat::Epsilon].map(|concat| thompson::construct(&regex, concat).unwrap().nfa);
        assert_eq!(nfa_language(&merged), expected, "{text}");
        let least = minimal(&merged);
        assert_eq!(dfa_language(&least), expected, "{text}");
        assert_eq!(minimal(&linked), least, "{text}");
        assert_eq!(minimize(&direct::construct(&regex).unwrap().subsets.dfa).dfa, least, "{text}");
        let postfix: String = regex.ids().map(|node| regex.sign(node)).collect();
        assert_eq!(minimal(&nfa_of(&postfix, Syntax::Postfix)), least, "{postfix}");
        assert_eq!(minimal(&nfa_of(&regex.write(regex.root(), usize::MAX), Syntax::Lex)), least, "{text}");
    }
}

#[test]
fn every_conversion_of_an_automaton_keeps_its_language() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let nfa = random_nfa(&mut rng);
        let (expected, dfa, least) = (nfa_language(&nfa), determinize(&nfa).unwrap().dfa, minimal(&nfa));
        assert_eq!(dfa_language(&dfa), expected, "{nfa:?}");
        assert_eq!(dfa_language(&least.completed()), expected, "{nfa:?}");
        let free = epsilon::remove(&nfa, &dfa.alphabet).unwrap();
        assert!(!free.has_epsilons() && minimal(&free) == least, "{nfa:?}");

        let elimination = eliminate::eliminate(&nfa, &mut Recorder::off()).unwrap();
        for syntax in [Syntax::Lex, Syntax::Textbook] {
            let text = elimination.write(&Words::default(), syntax);
            let mut again = nfa_of(&text, syntax);
            nfa.classes.iter().for_each(|class| _ = again.classes.intern(class));
            assert_eq!(minimal(&again), least, "{text}");
            assert!(syntax != Syntax::Lex || second_opinion(&text) == expected, "{text}");
        }

        let rule = |it: &linear::Production| linear::Rule {
            head: it.head.index(),
            terminals: it.column.map(|column| dfa.alphabet.class(column).least()).into_iter().collect(),
            nonterminal: it.next.map(StateId::index),
        };
        let rules = linear::productions(&dfa, None).iter().map(rule).collect();
        let nonterminals = dfa.states().map(|state| state.to_string()).collect();
        let mut grammar =
            linear::Grammar { side: linear::Side::Right, nonterminals, start: 0, words: Words::default(), rules };
        assert_eq!(nfa_language(&linear::to_nfa(&grammar).machine.nfa), expected);
        // With each rule's sides swapped, the grammar derives the mirror images.
        grammar.side = linear::Side::Left;
        let mirrored = minimal(&linear::to_nfa(&grammar).machine.nfa);
        let accepts = |text: &String| {
            on_dfa(&mirrored, &symbols(&text.chars().rev().collect::<String>()), drop) == Ending::Accepted
        };
        assert_eq!(strings().iter().map(accepts).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn rounds_agree_with_hopcroft_and_their_strings_tell_states_apart() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..400 {
        let dfa = determinize(&random_nfa(&mut rng)).unwrap().dfa;
        let (rounds, merged) = (Rounds::new(&dfa).unwrap(), minimize(&dfa).merged_into);
        let group = |state: StateId| merged.get(state.index()).copied().flatten();
        for (p, q) in rounds.dfa.states().flat_map(|p| rounds.dfa.states().map(move |q| (p, q))) {
            assert_eq!(rounds.separated_in(p, q).is_none(), group(p) == group(q));
            if let Some(round) = rounds.separated_in(p, q) {
                let (columns, accepting) = rounds.witness(p, q);
                let end = |from| columns.iter().fold(from, |state, &column| rounds.dfa.next(state, column).unwrap());
                assert_eq!([p, q].map(|state| rounds.dfa.is_accepting(end(state))), [p == accepting, q == accepting]);
                assert_eq!(columns.len(), round);
            }
        }
    }
}

#[test]
fn products_accept_what_their_operations_say() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..150 {
        let [first, second] = [(); 2].map(|()| determinize(&random_nfa(&mut rng)).unwrap().dfa);
        let both: Vec<_> = dfa_language(&first).into_iter().zip(dfa_language(&second)).collect();
        type Rule = fn(&(bool, bool)) -> bool;
        let operations: [(_, Rule); 4] = [
            (Operation::Union, |&(a, b)| a | b),
            (Operation::Intersection, |&(a, b)| a & b),
            (Operation::Difference, |&(a, b)| a & !b),
            (Operation::Complement, |&(a, _)| !a),
        ];
        for (operation, expected) in operations {
            let product = product::construct([&first, &second], operation).unwrap();
            assert_eq!(dfa_language(&product.dfa), both.iter().map(expected).collect::<Vec<_>>());
        }
        let (search, found) = product::first_disagreement([&first, &second]).unwrap();
        let witness = found.map(|state| search.path_to(state));
        assert_eq!(witness.is_none(), minimize(&first).dfa == minimize(&second).dfa);
        assert_eq!(
            witness.filter(|it| it.len() <= 4),
            both.iter().position(|(a, b)| a != b).map(|at| symbols(&strings()[at]))
        );
    }
}

#[test]
fn state_elimination_simplifies() {
    for (text, simple) in
        [("(a|b)*", "(a|b)*"), ("a|aa*", "a+"), ("ab|ac", "a(b|c)"), ("(ε|a)a*", "a*"), ("0|1|2|3", "[0-3]")]
    {
        let elimination = eliminate::eliminate(&nfa_of(text, Syntax::Lex), &mut Recorder::off()).unwrap();
        assert_eq!(elimination.write(&Words::default(), Syntax::Lex), simple);
    }
}

#[test]
fn a_scanner_has_several_starts_and_every_rule_that_accepts() {
    let source = Source::new("[[:alpha:]]\n^IF/\" \" x\n{L}+$ x\n(?-i:é)[a-z]{-}[b-y] x");
    let definitions = [Definition { name: "L", pattern: source.span(0..11) }];
    let patterns: Vec<_> =
        source.lines().skip(1).map(|(at, _)| scanner::parse(source, at, &definitions, true).unwrap()).collect();
    let outline = |it: &scanner::Pattern| {
        (it.line_start, it.regex.fixed_length(), it.trailing.is_some(), &source.text[it.end..it.end + 2])
    };
    let expected = [(true, Some(2), true, " x"), (false, None, true, " x"), (false, Some(3), false, " x")];
    assert_eq!(patterns.iter().map(outline).collect::<Vec<_>>(), expected);

    let mut nfa = Nfa::default();
    let mut starts = Vec::new();
    for (pattern, rule) in patterns.iter().zip(0..) {
        let fragment = thompson::add(&mut nfa, &pattern.regex).unwrap();
        nfa.accept(fragment.end, Tag(rule));
        starts.push(fragment.start);
    }
    let dfa = minimize(&determinize_from(&nfa, &[starts.clone(), starts[1..].to_vec()]).unwrap().dfa).dfa;
    let tags = |start: usize, text: &str| {
        let step = |state, byte: u8| dfa.next(state, dfa.alphabet.column_of(byte.into())?);
        text.bytes()
            .try_fold(dfa.starts[start], step)
            .map(|state| dfa.tags(state).iter().map(|tag| tag.0).collect::<Vec<_>>())
    };
    assert_eq!(
        [tags(0, "iF"), tags(1, "if"), tags(0, "éZ"), tags(0, "éb")],
        [Some(vec![0, 1]), Some(vec![1]), Some(vec![2]), None]
    );
}

/// Each state with its marks and place, and each transition, in an order of their own.
fn outline(description: &Description) -> Vec<String> {
    let name = |state| &description.state(state).name;
    let states = description.states.iter().map(|it| format!("{:?}", (&it.name, it.start, it.accepting, it.at)));
    let moves = description.transitions.iter().map(|it| format!("{:?}", (name(it.from), &it.label, name(it.to))));
    let mut lines: Vec<_> = states.chain(moves).collect();
    lines.sort();
    lines
}

fn read(text: &str) -> Description {
    let mut remarks = Vec::new();
    let description = automaton::read(Source::new(text), Settings::default(), &mut remarks);
    assert!(remarks.iter().all(|it| it.severity != Severity::Error), "{text}\n{remarks:?}");
    description.unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[test]
fn any_names_and_labels_are_written_so_that_they_read_back() {
    let names = "q0;q1;A;F;Q;S;s;0;1;a;b;e;start;final;state;states;at;end;on;is;the;null;my state;{q0,q1};q0,q1;→;*;-;∅;δ;\
                 ε;\";\\;q₀;q';#;<b>;delta;DFA;title;x-y;d;_;to;input;initial_state;été";
    let names: Vec<_> = names.split(';').collect();
    let mut labels: Vec<_> =
        "ab01eE$#,;:=>-+*|()[]{}\"'\\/.%` \t\nεδΣλ∅→é’_".chars().map(|c| Class::single(c.into())).collect();
    labels.extend(["az", ",.", "\"#", "[^", " !"].map(|ends| Class::of([(symbols(ends)[0], symbols(ends)[1])])));
    labels.push(Class::all_characters().minus(&Class::single('"'.into())));
    let mut labels: Vec<_> = labels.into_iter().map(Label::Class).collect();
    labels.extend([Label::Epsilon, Label::Word("coin".into()), Label::String("a b".into())]);
    let mut rng = Rng::with_seed(5);
    for _ in 0..3000 {
        let (mut description, count) = (Description::default(), rng.u32(1..5));
        for &name in rng.choose_multiple(&names, count as usize) {
            let at = rng.bool().then(|| (f64::from(rng.i8(..)), 7.0));
            let (start, accepting) = (rng.u8(..3) == 0, rng.u8(..3) == 0);
            description.states.push(State { name: name.to_owned(), start, accepting, at, ..Default::default() });
        }
        let transitions = rng.usize(..6);
        for label in rng.choose_multiple(&labels, transitions) {
            let (from, to) = (StateId(rng.u32(..count)), StateId(rng.u32(..count)));
            description.transitions.push(Transition { from, label: label.clone(), to, span: Default::default() });
        }
        let text = description.to_text();
        assert_eq!(outline(&read(&text)), outline(&description), "{text}");
    }
}

#[test]
fn a_saved_jflap_file_has_the_same_language() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..50 {
        let mut nfa = random_nfa(&mut rng);
        nfa.starts.extend(Some(StateId(1)).filter(|_| nfa.len() > 1 && rng.bool()));
        let file = jff::write(&Description::from(&Machine::numbered(nfa.clone())));
        assert_eq!(file.matches("<initial/>").count(), 1);
        assert_eq!(nfa_language(&read(&file).machine().nfa), nfa_language(&nfa), "{file}");
    }
}

#[test]
fn edits_keep_the_text_in_step() {
    let apply = |text: &str, edit: Edit| {
        let shown: &[_] = if text.contains("at:") { &[] } else { &[(5.0, 6.0), (70.4, 6.0)] };
        edit::apply(Source::new(text), Settings::default(), shown, &edit)
    };
    let name = |name: &str| name.to_owned();
    let edits = [
        Edit::Add { at: (10.0, 20.0) },
        Edit::Add { at: (110.0, -20.0) },
        Edit::Add { at: (0.0, 0.0) },
        Edit::Connect { from: name("q0"), to: name("q1"), labels: name("a,b") },
        Edit::Connect { from: name("q1"), to: name("q1"), labels: name("") },
        Edit::Connect { from: name("q2"), to: name("q0"), labels: name("c") },
        Edit::Relabel { from: name("q0"), to: name("q1"), labels: name("0-9") },
        Edit::ToggleFinal { state: name("q1") },
        Edit::Rename { state: name("q1"), name: name("all done") },
        Edit::Delete { state: name("q2") },
    ];
    let drawn = edits.into_iter().fold(String::new(), |text, edit| apply(&text, edit).unwrap());
    let expected = "start: q0\nfinal: \"all done\"\nq0 [0-9] \"all done\"\n\"all done\" ε \"all done\"\n\
                    at: q0 (10, 20), \"all done\" (110, -20)";
    assert_eq!(drawn, expected);
    assert!(apply(&drawn, Edit::Rename { state: name("q0"), name: name("all done") }).is_err());

    let spelled =
        apply("start: p; at: p (0, 0)\np a, b p", Edit::Connect { from: name("p"), to: name("p"), labels: name("ab") });
    assert_eq!(spelled.unwrap(), "start: p\np a, b, \"ab\" p\nat: p (0, 0)");

    let table = "# Mine\n    a\n→p  q\n*q  p";
    let moved = apply(table, Edit::Move { state: name("p"), to: (1.0, 2.0) }).unwrap();
    assert_eq!(moved, format!("{table}\nat: p (1, 2), q (70, 6)"));
    assert_eq!(apply(&moved, Edit::Arrange).unwrap(), table);
    let restarted = apply(&moved, Edit::ToggleStart { state: name("q") }).unwrap();
    assert_eq!(restarted, "# Mine\nstart: q\nfinal: q\np a q\nq a p\nat: p (1, 2), q (70, 6)");
}
