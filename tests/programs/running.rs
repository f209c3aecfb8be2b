//! The interpreter: 16-bit arithmetic, starting values, the console and faults.

use dragonlab::Severity::{Error, Note, Warning};
use serde_json::json;

use crate::{common, expect_message, request, stdout};

#[test]
fn an_int_has_sixteen_bits() {
    let source = "x = 32767; n = 17; printf(\"%d %d %d %d %u %x\", x + 1, 300 * 300, 1 << n, -x >> n, -1, -2);";
    for lab in ["tac", "optimize"] {
        assert_eq!(stdout(lab, source, ""), "-32768 24464 0 -1 65535 fffe");
    }
}

#[test]
fn a_name_is_an_int_unless_it_is_given_a_float() {
    assert_eq!(stdout("tac", "a = 7\nb = a / 2\nc = a / 2.0\nd = c\nprintf(\"%d %.1f\", b, d)", ""), "3 3.5");
    let halved =
        |given| common::facts(request("optimize", "y = x / 2\nprint y", &[("given", given)]))["stdout"].clone();
    assert_eq!((halved("x=5"), halved("x = 5.0")), (json!("2\n"), json!("2.500000\n")));
}

#[test]
fn code_that_reads_what_nothing_sets_waits_for_a_value() {
    for (source, given, expected) in [
        ("printf(\"%d\", a - b)", "a=9, b=-2", "11"),
        ("a = a + 1\nprintf(\"%d\", a)", "a=4", "5"),
        ("printf(\"%d\", v[1] + v[8])", "v={1, 2}; v[8]=30", "32"),
        ("int main() { int n; printf(\"%d\", n); }", "n='A'", "65"),
    ] {
        let report = common::run(request("tac", source, &[]));
        assert!(report.facts.contains_key("code") && !report.facts.contains_key("stdout"), "{source}");
        expect_message(&report, Note, 1, "not run until");
        assert_eq!(common::facts(request("tac", source, &[("given", given)]))["stdout"], expected);
    }
    assert_eq!(stdout("tac", "for (i = 0; i < 3; i++) { if (i > 0) printf(\"%d\", last); last = i; }", ""), "01");
    expect_message(&common::run(request("tac", "x = a", &[("given", "a=")])), Error, 1, "`given`");
}

#[test]
fn what_cannot_run_is_still_shown() {
    for (source, mention) in [("int f(int n) { return n; }", "no `main`"), ("x = f(1, 2)", "does not define `f`")] {
        let report = common::run(request("tac", source, &[]));
        assert!(report.facts.contains_key("code") && !report.facts.contains_key("stdout"));
        expect_message(&report, Note, 1, mention);
    }
}

#[test]
fn a_local_that_is_read_too_early_gets_a_warning() {
    let source = "int main() { int sum;\nsum += 2;\nprintf(\"%d\", sum); }";
    for lab in ["tac", "optimize"] {
        expect_message(&common::run(request(lab, source, &[])), Warning, 2, "`sum` is read here before it is set");
    }
}

#[test]
fn a_console_waits_where_a_pipe_ends() {
    let source = "int n = 0, sum = 0; printf(\"go \"); while (scanf(\"%d\", &n) == 1) sum += n; printf(\"%d\", sum);";
    for (mode, expected) in [("terminal", "go "), ("closed", "go 3"), ("pipe", "go 3")] {
        let facts =
            common::facts(json!({ "lab": "tac", "source": source, "input": "1\n2\n", "options": { "stdin": mode } }));
        assert_eq!(facts["stdout"], expected);
    }
}

#[test]
fn a_fault_stops_the_run_and_keeps_the_output() {
    for (line, mention) in [
        ("x = 1 / zero;", "Division by zero"),
        ("x = (-32767 - 1) % (zero - 1);", "overflows"),
        ("a[zero + 2] = 1;", "Element 2 is outside `a`"),
        ("printf(\"%d\", a[zero - 1]);", "Element -1"),
        ("main();", "stack overflow"),
        ("for (;;) printf(\"%200d\", 1);", "1,000,000 bytes of output"),
    ] {
        for lab in ["tac", "optimize"] {
            let source = format!("int zero, a[2]; int main() {{ int x; putchar('>');\n{line}\n}}");
            let report = common::run(request(lab, &source, &[]));
            expect_message(&report, Error, 2, mention);
            assert!(report.facts["stdout"].as_str().unwrap().starts_with('>'));
        }
    }
    expect_message(&common::run(request("tac", "L: goto L", &[])), Error, 1, "endless loop");
}

#[test]
fn a_large_whole_number_reaches_a_float_unharmed() {
    let source = "float g = 50000; int main() { double d = -100000, a[2] = {70000}; d += 40000; a[1] = 65536; \
                  printf(\"%.0f %.0f %.0f %.0f\", g, d, a[0], a[1]); }";
    assert_eq!(crate::stdout("tac", source, ""), "50000 -60000 70000 65536");
}
