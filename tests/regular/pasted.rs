//! Tables and expressions as Word, Excel and PDFs hand them over.

use dragonlab::Severity;
use fastrand::Rng;
use serde_json::json;

use crate::common;

/// A machine, as each state's targets on each symbol.
struct Table {
    names: Vec<&'static str>,
    symbols: Vec<char>,
    targets: Vec<Vec<Vec<usize>>>,
    start: usize,
    finals: Vec<bool>,
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

impl Table {
    fn random(rng: &mut Rng) -> Self {
        let names = ["q0 q1 q2 q3", "A B C D", "0 1 2 3", "1 2 3 4", "p q r s", "S A B F", "even odd seen done"];
        let names: Vec<_> = pick(rng, &names).split(' ').take(rng.usize(2..=4)).collect();
        let symbols: Vec<_> = pick(rng, &["ab", "01", "abc", "a", "012", "+-"]).chars().collect();
        let (states, is_dfa) = (names.len(), rng.bool());
        let mut cell = || {
            let count = if is_dfa { 1 } else { rng.usize(..3) };
            rng.choose_multiple(0..states, count)
        };
        let targets = names.iter().map(|_| symbols.iter().map(|_| cell()).collect()).collect();
        let finals = (0..states).map(|state| state + 1 == states || rng.u8(..3) == 0).collect();
        Self { names, symbols, targets, start: if rng.u8(..4) == 0 { states - 1 } else { 0 }, finals }
    }

    fn accepts(&self, string: &str) -> bool {
        let step = |states: Vec<usize>, c| {
            let column = self.symbols.iter().position(|&symbol| symbol == c).unwrap();
            states.iter().flat_map(|&state| self.targets[state][column].clone()).collect()
        };
        string.chars().fold(vec![self.start], step).iter().any(|&state| self.finals[state])
    }

    fn pasted(&self, rng: &mut Rng) -> String {
        let between = pick(rng, &["\t", "\t", " ", " | ", ";", ",", "\u{a0}"]);
        let arrow = pick(rng, &["→", "→ ", "->", "–> ", "- >", "->>", "➔", "🡪", "⇒ ", "®", "\u{f0e0}"]);
        let star = pick(rng, &["*", "* ", "∗", "★", "\u{f02a}"]);
        let nothing =
            pick(rng, &["-", "–", "—", "∅", "Φ", "𝜙", "{}", if between.trim() == between { "" } else { "−" }]);
        let (open, close) = [("", ""), ("‘", "’"), ("“", "”"), ("Input ", "")][rng.usize(..4)];
        let corner = pick(rng, &["", "", "State", "δ", "Q\\Σ", "Present state", "State/Input", "Q"]);
        let cell = |targets: &Vec<usize>| match targets[..] {
            [] => nothing.to_owned(),
            [only] => self.names[only].to_owned(),
            _ => format!("{{{}}}", targets.iter().map(|&state| self.names[state]).collect::<Vec<_>>().join(", ")),
        };
        let header = self.symbols.iter().map(|symbol| format!("{between}{open}{symbol}{close}"));
        let mut lines = vec![header.fold(corner.to_owned(), |line, title| line + &title)];
        for (state, name) in self.names.iter().enumerate() {
            let marks =
                [(state == self.start, arrow), (self.finals[state], star)].map(|(is, it)| if is { it } else { "" });
            lines.push(self.targets[state].iter().fold(marks.concat() + name, |line, it| line + between + &cell(it)));
        }
        lines.insert(rng.usize(..lines.len()), between.repeat(rng.usize(..3)));
        let title = ["", "", "Table 3.1", "Transition table\n", "Question 2", "1.", "Q1", "Lab 2 – “DFA”", "A DFA"];
        let caption = ["", "", "Table 2", "Figure 1: the DFA", "Note: * marks a final state"];
        [pick(rng, &title), &lines.join("\r\n"), pick(rng, &caption)].join("\r\n")
    }
}

#[test]
fn a_pasted_table_is_the_machine_that_it_shows() {
    let (mut rng, mut faults) = (Rng::with_seed(1), Vec::new());
    for _ in 0..1500 {
        let table = Table::random(&mut rng);
        let longer = |level: &Vec<String>| {
            Some(level.iter().flat_map(|string| table.symbols.iter().map(move |c| format!("{string}{c}"))).collect())
        };
        let strings: Vec<String> = std::iter::successors(Some(vec![String::new()]), longer).take(4).flatten().collect();
        let source = table.pasted(&mut rng);
        let report = common::run(json!({"lab": "automaton", "source": source, "tests": strings}));
        let wanted: Vec<_> = strings.iter().map(|string| table.accepts(string)).collect();
        let doubt = report.diagnostics.iter().find(|it| it.severity != Severity::Note);
        if report.facts.get("results") != Some(&json!(wanted)) || doubt.is_some() {
            faults.push(format!("{source:?} {:?}", doubt.map(|it| &it.message)));
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn what_is_not_read_right_is_named() {
    let cases = [
        ("automaton", "\t0\t1\n#NAME?\tA\tB\n*B\tA\tB", "Excel"),
        ("automaton", "State\na\nb\n→p\nq\np\n*q\nq\nq", "each cell on a line of its own"),
        ("automaton", "\ta\tFinal\n→p\tq\tyes\nq\tp\tYse", "`Yse` is neither"),
        ("automaton", "\ta\ta\n→p\tp\tq\n*q\t-\t-", "second column"),
        ("automaton", "\ta\n→p\tq\n•q\tp", "U+2022"),
        ("automaton", "\ta\t?\n→p\tp\tq\n*q\t-\t-", "not as ε"),
        ("automaton", "start: q0\nfinal: q2\nq0 a q1\nQ1 b q2", "spell them alike"),
        ("automaton", "start: p\nfinal: q\np “a\u{200b}” q", "U+200B"),
        ("automaton", "start: 0\n0 0 1", "from to label"),
        ("regex", "[a\u{a0}b]*", "U+00A0"),
        ("regex", "［ab］*", "U+FF3D"),
        ("regex", "(a|b)*ab.", "end of a sentence"),
    ];
    for (lab, source, part) in cases {
        let diagnostics = common::run(json!({"lab": lab, "source": source})).diagnostics;
        assert!(diagnostics.iter().any(|it| it.message.contains(part)), "{source}\n{diagnostics:?}");
    }
}
