//! Writes a Yacc file out as C.

use std::collections::BTreeSet;

use super::Parser;
use super::driver::{Jump, LOCATE, READ, REPORT, RETURN, SAMPLE};
use super::settings::{Place, Purity, Values};
use super::values::{references, tag_of};
use crate::base::{Diagnostic, Source, Span};
use crate::c::{self, Code, TokenKind};
use crate::grammar::yacc::{EntryId, Reference, Spelling};
use crate::lexyacc::{copy_lines, outline};

/// The names that a prefix changes, without their `yy`.
const PUBLIC_NAMES: [&str; 8] = ["parse", "lex", "error", "lval", "lloc", "char", "nerrs", "debug"];

const LOCATION_TYPE: &str = "#if !defined YYLTYPE && !defined YYLTYPE_IS_DECLARED
typedef struct YYLTYPE { int first_line, first_column, last_line, last_column; } YYLTYPE;
#define YYLTYPE_IS_DECLARED 1
#define YY_FIRST_LOCATION = {1, 1, 1, 1}
#else
#define YY_FIRST_LOCATION
#endif
";

impl Parser {
    /// The counterpart of `y.tab.c`.
    pub(in crate::lexyacc) fn code(&self, source: Source) -> Result<Code, Diagnostic> {
        let mut code = Code::default();
        code.generated("#define YYBISON 30802\n");
        self.blocks(&mut code, source, Place::Top);
        for name in PUBLIC_NAMES.iter().filter(|_| self.prefix() != "yy") {
            code.generated(&format!("#define yy{name} {}{name}\n", self.prefix()));
        }
        self.blocks(&mut code, source, Place::BeforeHeader);
        code.append(&self.header(source));
        self.blocks(&mut code, source, Place::AfterHeader);
        self.blocks(&mut code, source, Place::BeforeParser);
        code.generated(include_str!("head.c"));
        code.generated(&format!("YYSTYPE {SAMPLE};\nint yydebug;\n"));
        self.yyparse(&mut code, source)?;
        copy_lines(&mut code, source, self.file.epilogue.as_slice());
        Ok(code)
    }

    /// The counterpart of `y.tab.h`.
    pub(in crate::lexyacc) fn header(&self, source: Source) -> Code {
        let (settings, prefix) = (&self.settings, self.prefix());
        let mut code = Code::default();
        code.generated(&format!("#ifndef YY_HEADER\n#define YY_HEADER\nextern int {prefix}debug;\n"));
        self.blocks(&mut code, source, Place::HeaderStart);
        self.token_numbers(&mut code);
        code.generated("#if !defined YYSTYPE && !defined YYSTYPE_IS_DECLARED\n");
        self.value_type(&mut code, source);
        code.generated("#define YYSTYPE_IS_DECLARED 1\n#endif\n");
        let types = [Some(("S", "lval")), settings.has_locations.then_some(("L", "lloc"))];
        code.generated(if settings.has_locations { LOCATION_TYPE } else { "" });
        for (letter, variable) in types.into_iter().flatten() {
            if let Some(type_prefix) = settings.type_prefix.as_ref().filter(|&it| it != "YY") {
                code.generated(&format!("typedef YY{letter}TYPE {type_prefix}{letter}TYPE;\n"));
            }
            if settings.purity == Purity::Impure {
                code.generated(&format!("extern YY{letter}TYPE {prefix}{variable};\n"));
            }
        }
        self.signature(&mut code, source);
        code.generated(";\n");
        self.blocks(&mut code, source, Place::HeaderEnd);
        code.generated("#endif\n");
        code
    }

    fn blocks(&self, code: &mut Code, source: Source, place: Place) {
        let here = self.settings.blocks.iter().filter(|&&(own, _)| own == place);
        copy_lines(code, source, &here.map(|&(_, span)| span).collect::<Vec<_>>());
    }

    fn token_numbers(&self, code: &mut Code) {
        code.generated("#ifndef YYTOKENTYPE\n#define YYTOKENTYPE\nenum yytokentype { YYEMPTY = -2, YYEOF = 0");
        code.generated(&format!(", YYUNDEF = {}", self.tokens.undefined));
        for &(id, number) in &self.tokens.numbered {
            let entry = self.file.entry(id);
            if id == EntryId::ERROR {
                code.generated(&format!(", YYerror = {number}"));
            } else if entry.spelling == Spelling::Name && is_c_name(&entry.name) && entry.name != "YYEOF" {
                code.replacing(entry.span, &format!(", {}{} = {number}", self.settings.token_prefix, entry.name));
            }
        }
        code.generated(" };\ntypedef enum yytokentype yytoken_kind_t;\n#endif\n");
    }

    fn value_type(&self, code: &mut Code, source: Source) {
        code.generated("typedef ");
        match &self.settings.values {
            Values::Plain => code.generated("int"),
            Values::Type(written) => copy_lines(code, source, &[*written]),
            Values::Union(name, members) => {
                code.generated(&format!("union {} {{", name.map_or("YYSTYPE", |name| source.slice(name))));
                copy_lines(code, source, members);
                let end = members.last().map_or(Span::GENERATED, |last| Span { start: last.end, ..*last });
                code.replacing(end, "}");
            }
            Values::OfTags => self.union_of_tags(code, source),
        }
        code.generated(" YYSTYPE;\n");
    }

    /// A member for each named symbol, for the scanner to set, and one for each type, for `$n`.
    fn union_of_tags(&self, code: &mut Code, source: Source) {
        code.generated("union YYSTYPE {");
        let used = self.file.productions.iter().flat_map(references).filter_map(|it| tag_of(source, &self.file, it));
        let mut tags: BTreeSet<&str> = used.collect();
        for (entry, tag) in self.file.entries.iter().filter_map(|entry| Some((entry, entry.tag.as_deref()?))) {
            tags.insert(tag);
            if is_c_name(&entry.name) {
                code.replacing(entry.span, &format!("{tag} {}{};", self.settings.token_prefix, entry.name));
            }
        }
        tags.into_iter().for_each(|tag| code.generated(&format!("{tag} {};", self.settings.member(tag))));
        code.generated("}");
    }

    fn signature(&self, code: &mut Code, source: Source) {
        let parameters = &self.settings.parse_parameters;
        code.generated(&format!("int {}parse({}", self.prefix(), if parameters.is_empty() { "void" } else { "" }));
        for (index, parameter) in parameters.iter().enumerate() {
            code.generated(if index > 0 { ", " } else { "" });
            code.copy(source, parameter.range());
        }
        code.generated(")");
    }

    fn yyparse(&self, code: &mut Code, source: Source) -> Result<(), Diagnostic> {
        let settings = &self.settings;
        let mut shared = "int yychar; int yynerrs; YYSTYPE yylval;\n".to_owned();
        shared += if settings.has_locations { "YYLTYPE yylloc YY_FIRST_LOCATION;\n" } else { "" };
        let is_pure = settings.purity != Purity::Impure;
        code.generated(if is_pure { "" } else { &shared });
        self.signature(code, source);
        code.generated(" {\n");
        code.generated(&if is_pure { shared + "yynerrs = 0;" } else { String::new() });
        code.generated("YYSTYPE yyval; YYSTYPE *yyvsp; int yyerrstatus = 0, yylen, yyparser; char *yymessage;\n");
        code.generated(if settings.has_locations { "YYLTYPE yyloc; YYLTYPE *yylsp;\n" } else { "" });
        code.generated("yychar = -2;\n");
        if let Some(action) = settings.initial_action {
            let references = self.file.references_in(source, action, EntryId::ERROR)?;
            self.block(code, source, action, &references, |is_location, _| {
                if is_location { "yylloc" } else { "yylval" }.to_owned()
            });
        }
        code.generated(
            "yyparser = yy_parser_begin(sizeof(YYSTYPE), &yyval, &yylval, &yyvsp, &yychar, &yynerrs, &yyerrstatus, &yymessage, YYMAXDEPTH);\n",
        );
        if settings.has_locations {
            code.generated("yy_parser_locate(sizeof(YYLTYPE), &yyloc, &yylloc, &yylsp, &yylen);\n");
        }
        code.generated("for (;;) switch (yy_parser_next(yyparser)) {\n");
        self.requests(code, source);
        self.actions(code, source);
        self.destructors(code, source)?;
        code.generated("} }\n");
        Ok(())
    }

    /// The cases in which the driver asks for something other than an action, and the targets of macros like `YYABORT`.
    fn requests(&self, code: &mut Code, source: Source) {
        let settings = &self.settings;
        let names =
            |parameters: &[Span]| parameters.iter().map(|&span| parameter_name(source, span)).collect::<Vec<_>>();
        let is_pure = settings.purity != Purity::Impure;
        let location = (is_pure && settings.has_locations).then(|| "&yylloc".to_owned());
        let value = is_pure.then(|| "&yylval".to_owned());
        let to_lex = value.into_iter().chain(location.clone()).chain(names(&settings.lex_parameters));
        let location = location.filter(|_| settings.purity == Purity::Full || !settings.parse_parameters.is_empty());
        let to_error = location.into_iter().chain(names(&settings.parse_parameters)).chain(["yymessage".to_owned()]);
        code.generated(&format!("case {READ}: yychar = yylex({}); break;\n", to_lex.collect::<Vec<_>>().join(", ")));
        code.replacing(
            self.yyerror_span(source),
            &format!("case {REPORT}: yyerror({}); break;\n", to_error.collect::<Vec<_>>().join(", ")),
        );
        if settings.has_locations {
            code.generated(&format!("case {LOCATE}: YYLLOC_DEFAULT(yyloc, (yylsp - yylen), yylen); break;\n"));
        }
        (0..3).for_each(|status| code.generated(&format!("case {}: return {status};\n", RETURN - status)));
        for (number, jump) in Jump::ALL.iter().enumerate() {
            code.generated(&format!("{}: yy_parser_jump(yyparser, {number}); break;\n", jump.label()));
        }
    }

    /// Where `yyerror` is defined, which is what is wrong if the parser cannot call it.
    fn yyerror_span(&self, source: Source) -> Span {
        let mut definitions = self.pieces().filter_map(|code| outline::definition(source, code, "yyerror"));
        definitions.next().unwrap_or(Span::GENERATED)
    }

    fn actions(&self, code: &mut Code, source: Source) {
        for (rule, _) in self.grammar.rules() {
            let Some(action) = self.production(rule).and_then(|production| production.action.as_ref()) else {
                continue;
            };
            code.generated(&format!("case {rule}:\n"));
            self.block(code, source, action.span, &action.references, |is_location, position| {
                let (result, stack) = if is_location { ("yyloc", "yylsp") } else { ("yyval", "yyvsp") };
                position.map_or(result.to_owned(), |at| format!("{stack}[{}]", i64::from(at) - action.depth as i64))
            });
            code.generated("break;\n");
        }
    }

    fn destructors(&self, code: &mut Code, source: Source) -> Result<(), Diagnostic> {
        for entry in (0..self.file.entries.len()).map(EntryId::new) {
            let Some((request, destructor)) = self.destructor(entry) else { continue };
            code.generated(&format!("case {request}:\n"));
            let references = self.file.references_in(source, destructor, entry)?;
            self.block(code, source, destructor, &references, |is_location, _| {
                if is_location { "yylsp[0]" } else { "yyvsp[0]" }.to_owned()
            });
            code.generated("break;\n");
        }
        Ok(())
    }

    /// The code that frees a discarded `entry`, and the number by which the driver asks for it.
    pub(super) fn destructor(&self, id: EntryId) -> Option<(usize, Span)> {
        let (all, entry) = (&self.settings.destructors, self.file.entry(id));
        let tagged = |tag: &str| all.iter().find(|destructor| destructor.tags.iter().any(|own| own == tag));
        let by_tag = || match entry.tag.as_deref() {
            _ if id == EntryId::ERROR => None,
            Some(tag) => tagged(tag).or_else(|| tagged("*")),
            None => tagged("").filter(|_| entry.spelling != Spelling::MidRule),
        };
        let destructor = all.iter().find(|destructor| destructor.entries.contains(&id)).or_else(by_tag)?;
        Some((self.grammar.rule_count() + id.index(), destructor.code))
    }

    /// Copies `block`, with each reference replaced by its `place` and, for a value, its member.
    fn block(
        &self,
        code: &mut Code,
        source: Source,
        block: Span,
        references: &[Reference],
        place: impl Fn(bool, Option<i32>) -> String,
    ) {
        code.generated("{");
        let mut copied = block.start as usize;
        for reference in references {
            code.copy(source, copied..reference.span.start as usize);
            let tag = tag_of(source, &self.file, reference).filter(|_| !reference.is_location);
            let member = tag.map(|tag| format!(".{}", self.settings.member(tag))).unwrap_or_default();
            code.replacing(reference.span, &format!("({}{member})", place(reference.is_location, reference.position)));
            copied = reference.span.end as usize;
        }
        code.copy(source, copied..block.end as usize);
        code.replacing(Span { start: block.end, ..block }, "\n}\n");
    }
}

fn is_c_name(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The last name in a parameter's declaration.
fn parameter_name(source: Source, declaration: Span) -> String {
    let tokens = c::lex(Source::new(source.slice(declaration)));
    tokens.iter().rfind(|token| token.kind == TokenKind::Word).map(|token| token.text.to_string()).unwrap_or_default()
}
