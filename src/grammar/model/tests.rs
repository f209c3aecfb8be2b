use super::*;

const AT: Span = Span::GENERATED;

pub fn from_text(text: &str) -> Grammar {
    let lines: Vec<Vec<&str>> = text.split(['\n', ';']).map(|line| line.split_whitespace().collect()).collect();
    let heads: Vec<&str> = lines.iter().filter(|words| words.get(1) == Some(&"->")).map(|words| words[0]).collect();
    let mut builder = Builder::default();
    let symbol = |builder: &mut Builder, name: &str| match name {
        "error" => builder.error_token(AT),
        _ if heads.contains(&name) => builder.nonterminal(name, AT),
        _ => builder.terminal(name, AT),
    };
    for words in lines.iter().filter(|words| !words.is_empty()) {
        let kinds = [Associativity::Left, Associativity::Right, Associativity::Nonassoc, Associativity::Unspecified];
        if let Some(kind) = kinds.into_iter().find(|kind| kind.directive() == words[0]) {
            let terminals: Vec<_> = words[1..].iter().map(|name| symbol(&mut builder, name)).collect();
            builder.precedence(kind, terminals);
            continue;
        }
        let head = symbol(&mut builder, words[0]);
        for alternative in words[2..].split(|&word| word == "|") {
            let (body, prec) = match alternative {
                [body @ .., "%prec", name] => (body, Some(symbol(&mut builder, name))),
                body => (body, None),
            };
            let body = body.iter().filter(|&&name| name != "ε");
            let body: Vec<_> = body.map(|name| (symbol(&mut builder, name), AT)).collect();
            builder.rule(head, body, AT, prec);
        }
    }
    builder.adopt_augmented_rule();
    builder.finish().unwrap()
}

pub fn random(rng: &mut fastrand::Rng) -> Grammar {
    let heads = &["S", "A", "B", "C"][..rng.usize(1..=4)];
    let mut text = String::new();
    for head in heads {
        for _ in 0..rng.usize(1..=3) {
            text += &format!("\n{head} ->");
            for _ in 0..[0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)] {
                let names = if rng.usize(..5) < 3 { &["a", "b", "c"] } else { heads };
                text += &format!(" {}", names[rng.usize(..names.len())]);
            }
        }
    }
    from_text(&text)
}

fn names(grammar: &Grammar) -> Vec<&str> {
    (0..grammar.symbol_count()).map(|index| grammar.name(Symbol::new(index))).collect()
}

#[test]
fn symbols_stand_in_column_order() {
    let grammar = Grammar::of("E -> T E'; T -> id | ( E ); E' -> + T E' | ε");
    assert_eq!(names(&grammar), ["id", "(", ")", "+", "$", "E", "T", "E'", "E''"]);
    assert_eq!(grammar.production(RuleId::AUGMENTED), "E'' -> E");
    assert_eq!(grammar.production(RuleId(5)), "E' -> ε");
}

#[test]
fn only_a_primed_first_rule_used_nowhere_else_is_rule_0() {
    let grammar = Grammar::of("E' -> E; E -> E + a | a");
    assert!(grammar.came_augmented());
    assert_eq!((grammar.name(grammar.start()), grammar.rule_count()), ("E", 3));
    for text in ["Z -> E; E -> a", "E' -> E | b; E -> a", "E' -> E; E -> a E' | a", "E' -> a", "E' -> E'"] {
        assert!(!Grammar::of(text).came_augmented(), "{text}");
    }
}

#[test]
fn a_rule_takes_the_precedence_of_its_last_terminal_or_of_prec() {
    let grammar = Grammar::of("%left +; %right NEG; E -> E + E | - E %prec NEG | E + E !");
    let levels: Vec<_> = grammar.rules().map(|(_, rule)| rule.precedence.map(|it| it.level)).collect();
    assert_eq!(levels, [Some(1), Some(2), None]);
    assert_eq!(grammar.find("NEG"), None);
}

#[test]
fn colliding_terminals_keep_their_quotes() {
    let mut builder = Builder::default();
    let head = builder.nonterminal("s", AT);
    let literals = ["s", "$", "ε", "x", "+"].map(|text| builder.literal(text, AT));
    let token = builder.terminal("x", AT);
    builder.generated_rule(head, literals.into_iter().chain([token]));
    let grammar = builder.finish().unwrap();
    assert_eq!(grammar.production(RuleId(1)), "s -> 's' '$' 'ε' 'x' + x");
    assert_eq!(grammar.spellings(Symbol(1)), ["$"]);
}
