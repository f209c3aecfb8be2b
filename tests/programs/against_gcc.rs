//! gcc, the interpreter, and the interpreter after each pass must all print the same.

use serde_json::{Map, Value, json};

use crate::generator::{Generated, gcc_outputs, run_with_gcc};
use crate::{common, lines, stdout};

const PASSES: [&str; 10] = [
    "fold",
    "constants",
    "algebra",
    "strength",
    "subexpressions",
    "copies",
    "merge",
    "dead-code",
    "jumps",
    "invariants",
];

fn programs(seeds: std::ops::Range<u64>) -> Vec<(Generated, String)> {
    let programs: Vec<_> =
        seeds.map(|seed| if seed % 3 == 0 { Generated::with_floats(seed) } else { Generated::new(seed) }).collect();
    let outputs = gcc_outputs(&programs);
    programs.into_iter().zip(outputs).collect()
}

fn optimized(program: &Generated, is_on: impl Fn(&str) -> bool) -> Value {
    let options: Map<_, _> =
        PASSES.iter().map(|&pass| (pass.to_owned(), json!(if is_on(pass) { "on" } else { "off" }))).collect();
    common::facts(json!({ "lab": "optimize", "source": program.source(), "input": program.input, "options": options }))
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs gcc")]
fn random_programs_print_what_gcc_prints_and_their_code_reads_back() {
    for (program, expected) in programs(0..40) {
        let source = program.source();
        let plain = common::facts(json!({ "lab": "tac", "source": source, "input": program.input }));
        for facts in [plain, optimized(&program, |_| true)] {
            assert_eq!(facts["stdout"], expected, "{source}");
            let again =
                common::facts(json!({ "lab": "tac", "source": lines(&facts).join("\n"), "input": program.input }));
            assert_eq!(again["stdout"], expected, "{source}");
            // The program's own `t1` reads back as a temporary, which needs no declaration.
            let printed: Vec<_> = lines(&facts).into_iter().filter(|&line| line != "local int t1").collect();
            assert_eq!(lines(&again), printed);
        }
    }
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs gcc")]
fn each_pass_is_right_alone_and_the_others_without_it() {
    for (index, (program, expected)) in programs(100..120).iter().enumerate() {
        for pass in PASSES {
            assert_eq!(
                optimized(program, |other| other == pass)["stdout"],
                *expected,
                "{pass} alone on {}",
                program.source()
            );
        }
        let left_out = PASSES[index % PASSES.len()];
        assert_eq!(
            optimized(program, |other| other != left_out)["stdout"],
            *expected,
            "without {left_out}: {}",
            program.source()
        );
    }
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs gcc")]
fn the_corners_of_the_subset_run_as_with_gcc() {
    let (source, input) = (include_str!("corners.c"), "2 z word 3,4 +7 1.5e1 5 % rest\nlast");
    let expected = run_with_gcc(source, input);
    assert_eq!(stdout("tac", source, input), expected);
    assert_eq!(stdout("optimize", source, input), expected);
}
