//! Writes the predictive parser of an LL(1) grammar as a C program: one function for each nonterminal.

use crate::grammar::NameCounts;
use crate::grammar::analysis::reachable;
use crate::grammar::model::{Grammar, Symbol};
use crate::grammar::notation::identifier;
use crate::parsing::ll::Table;

const HEADER: &str = "\
/* A recursive-descent parser that looks one token ahead.
 * It reads one string from each line, and says whether the grammar derives it.
 *
 *     cc parser.c -o parser
 *     ./parser
 */
#include <ctype.h>
#include <stdio.h>
#include <string.h>
";

const SCANNER: &str = "\
static const char *rest;     /* the input after the lookahead */
static enum token lookahead;
static int position;         /* the lookahead's number, from 1 */

/* Reads the next token: the longest terminal with which the input goes on. */
static void advance(void)
{
    size_t longest = 0;
    int i;

    while (isspace((unsigned char)*rest))
        rest++;
    lookahead = UNKNOWN;
    for (i = 0; terminals[i].text != NULL; i++) {
        size_t length = strlen(terminals[i].text);
        if (length > longest && strncmp(rest, terminals[i].text, length) == 0) {
            longest = length;
            lookahead = terminals[i].token;
        }
    }
    if (longest == 0 && (*rest == '\\0' || strcmp(rest, \"$\") == 0 || strcmp(rest, \"#\") == 0))
        lookahead = END;
    rest += longest;
    position++;
}

static int match(enum token expected)
{
    if (lookahead != expected)
        return 0;
    advance();
    return 1;
}
";

const MAIN: &str = "\
int main(void)
{
    static char line[65536];

    while (fgets(line, sizeof line, stdin) != NULL) {
        size_t length = strlen(line);
        if (length == sizeof line - 1) {
            printf(\"This line is too long.\\n\");
            return 1;
        }
        while (length > 0 && isspace((unsigned char)line[length - 1]))
            line[--length] = '\\0';
        rest = line;
        position = 0;
        advance();
        if (START() && match(END))
            printf(\"accepted\\n\");
        else
            printf(\"rejected at token %d\\n\", position);
    }
    return 0;
}
";

/// `table` must have no conflict.
pub fn c_program(grammar: &Grammar, table: &Table) -> String {
    let writer = Writer { grammar, table, names: c_names(grammar) };
    let reachable = reachable(grammar);
    let called: Vec<_> = grammar.nonterminals().filter(|it| reachable[it.index()]).collect();
    let prototypes = called.iter().map(|&it| format!("static int {}(void);\n", writer.name(it))).collect();
    let mut parts = vec![HEADER.to_owned(), writer.tokens(), SCANNER.to_owned(), prototypes];
    parts.extend(called.iter().map(|&nonterminal| writer.function(nonterminal)));
    parts.push(MAIN.replace("START", writer.name(grammar.start())));
    parts.join("\n")
}

/// `T_PLUS` for `+` and `parse_E_prime` for `E'`, with a number wherever two would be the same.
fn c_names(grammar: &Grammar) -> Vec<String> {
    let mut taken = NameCounts::default();
    let name = |symbol: Symbol| {
        let word = identifier(grammar.name(symbol));
        let mut name = match grammar.is_terminal(symbol) {
            true if symbol == grammar.end() => "END".to_owned(),
            true => format!("T_{}", word.to_ascii_uppercase()),
            false => format!("parse_{word}"),
        };
        while !taken.add(&name) {
            name += &format!("_{symbol}");
        }
        name
    };
    (0..grammar.symbol_count()).map(Symbol::new).map(name).collect()
}

struct Writer<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    names: Vec<String>,
}

impl Writer<'_> {
    fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    fn tokens(&self) -> String {
        let (mut constants, mut rows) = (String::new(), String::new());
        for terminal in self.grammar.terminals() {
            constants += &format!("    {},\n", self.name(terminal));
            for spelling in self.grammar.spellings(terminal) {
                rows += &format!("    {{ {}, {} }},\n", string_literal(spelling), self.name(terminal));
            }
        }
        format!(
            "enum token {{\n{constants}    END,\n    UNKNOWN\n}};\n\n\
             static const struct {{ const char *text; enum token token; }} terminals[] = {{\n{rows}    {{ NULL, END }}\n}};\n"
        )
    }

    /// The row of the table for `head`, as a `switch`.
    fn function(&self, head: Symbol) -> String {
        let (grammar, mut cases) = (self.grammar, String::new());
        for &rule in grammar.rules_of(head) {
            let labels: Vec<_> =
                self.table.columns(rule).iter().map(|it| format!("    case {}:\n", self.name(it))).collect();
            let call = |&symbol: &Symbol| match grammar.is_terminal(symbol) {
                true => format!("match({})", self.name(symbol)),
                false => format!("{}()", self.name(symbol)),
            };
            let calls: Vec<_> = grammar.rule(rule).body.iter().map(call).collect();
            let is_long = calls.iter().map(|call| call.len() + 4).sum::<usize>() > 70;
            let result = if calls.is_empty() {
                "1".into()
            } else {
                calls.join(if is_long { "\n            && " } else { " && " })
            };
            if !labels.is_empty() {
                cases += &format!("{}        return {result};\n", labels.concat());
            }
        }
        let bodies: Vec<_> =
            grammar.rules_of(head).iter().map(|&rule| grammar.spell(&grammar.rule(rule).body)).collect();
        format!(
            "/* {} */\nstatic int {}(void)\n{{\n    switch (lookahead) {{\n{cases}    default:\n        return 0;\n    }}\n}}\n",
            comment(&format!("{} -> {}", grammar.name(head), bodies.join(" | "))),
            self.name(head),
        )
    }
}

fn comment(text: &str) -> String {
    text.replace(char::is_control, " ").replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?")
}

/// The second `?` of `??` is escaped, since it could begin a trigraph.
fn string_literal(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '?' if text.contains("??") => "\\?".to_owned(),
        _ if c.is_ascii_control() => format!("\\{:03o}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
