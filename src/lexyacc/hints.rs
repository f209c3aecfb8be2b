//! Mistakes in Lex and Yacc programs that C reports obscurely, or not at all.

use super::{Parser, Scanner, outline, pasted};
use crate::base::{Diagnostic, Field, Offer, Request, Span};
use crate::c;
use crate::grammar::yacc::Class;

/// Adds the likely cause to an error from the C compiler.
pub fn explain(
    mut error: Diagnostic,
    request: &Request,
    scanner: Option<&Scanner>,
    parser: Option<&Parser>,
) -> Diagnostic {
    let Some(span) = error.span else { return error };
    let source = request.text(span.field);
    let epilogues = scanner.and_then(|it| it.file.epilogue).into_iter().chain(parser.and_then(|it| it.file.epilogue));
    let mut epilogues = epilogues.filter(|epilogue| epilogue.field == span.field);
    if let Some(error) = epilogues.find_map(|epilogue| pasted::explain_trailer(source, epilogue, span)) {
        return error;
    }
    let name = source.slice(span);
    let token =
        parser.and_then(|parser| parser.file.entries.iter().find(|it| it.class == Class::Token && it.name == name));
    let is_within = |code: &Span| code.field == span.field && code.range().contains(&(span.start as usize));
    if token.is_some_and(|token| token.span == span) {
        error.message =
            format!("A token's name becomes a name in C, where `{name}` is already taken. Rename the token.");
    } else if token.is_some()
        && span.field == Field::Lexer
        && !source.text.contains("tab.h")
        && error.message.contains("not declared")
    {
        error.message =
            format!("`{name}` is a token of the grammar. The Lex file gets its number from `#include \"y.tab.h\"`.");
        return error.offer(Offer::replacing(
            "Include it",
            source,
            source.span(0..0),
            "%{\n#include \"y.tab.h\"\n%}\n",
        ));
    } else if let Some(small) = uncapitalised(name).filter(|_| error.message.starts_with(&format!("`{name}` is "))) {
        error.message = format!("C tells capitals from small letters, so it does not know `{name}`. Write `{small}`.");
        return error.offer(Offer::replacing(format!("Write {small}"), source, span, &small));
    } else if scanner.is_some_and(|scanner| scanner.file.locals.iter().any(is_within)) {
        error.message +=
            " An indented line before the first rule is C code: if this is a rule, start it at the margin.";
    }
    error
}

/// The keyword or library name that a word processor has given a capital, as it does at the start of a line.
fn uncapitalised(name: &str) -> Option<String> {
    let small = name.to_ascii_lowercase();
    let is_known = c::is_keyword(&small) || c::is_in_library(&small) || small.starts_with("yy");
    (is_known && small != name && small.get(1..) == name.get(1..)).then_some(small)
}

/// Warns where the grammar redefines `YYSTYPE` but a scanner that is compiled on its own cannot know.
pub fn unshared_value_type(request: &Request, scanner: &Scanner, parser: &Parser) -> Option<Diagnostic> {
    let (grammar, lexer) = (request.text(Field::Source), request.text(scanner.field));
    let defines =
        |line: &str| line.split_whitespace().take(2).eq(["#define", "YYSTYPE"]) && !line.trim_end().ends_with(" int");
    let line =
        parser.pieces().flat_map(|code| grammar.slice(code).split(['\n', '\r'])).find(|line| defines(line))?.trim();
    let used = scanner.file.code().find_map(|code| outline::mention(lexer, code, "yylval"))?;
    let message = format!(
        "In the Lex file `yylval` is an `int`, since `{line}` is not copied into `y.tab.h`. Put that line here too, before the `#include`."
    );
    let fix = Offer::replacing("Add it", lexer, lexer.span(0..0), &format!("%{{\n{line}\n%}}\n"));
    (!lexer.text.contains("YYSTYPE")).then(|| Diagnostic::warning(message).at(used).offer(fix))
}

/// Notes that `yydebug` has no effect.
pub fn debugging_trace(request: &Request, parser: &Parser, pieces: &[Span]) -> Option<Diagnostic> {
    let mention = |name: &str| pieces.iter().find_map(|&it| outline::mention(request.text(it.field), it, name));
    let span = mention("yydebug").or_else(|| mention(&format!("{}debug", parser.prefix())))?;
    Some(Diagnostic::note("The trace that `yydebug` asks for is not printed. The Parse tab shows each move.").at(span))
}
