//! From a file's rules to a grammar.

use super::file::{Class, Entry, EntryId, File, Spelling};
use crate::grammar::NameCounts;
use crate::grammar::model::{Builder, Draft};

impl File {
    /// A builder with the productions whose index `keeps` holds for, and the draft of each entry.
    pub fn lower(&self, keeps: impl Fn(usize) -> bool) -> (Builder, Vec<Draft>) {
        let mut builder = Builder::default();
        let mut drafts = vec![Draft::default(); self.entries.len()];
        let characters = self.entries.iter().filter(|entry| matches!(entry.spelling, Spelling::Character(_)));
        let characters: NameCounts = characters.map(|entry| unquoted(&entry.name)).collect();
        let unused = self.in_order(Class::Unknown);
        for id in self.in_order(Class::Token).into_iter().chain(self.in_order(Class::Nonterminal)).chain(unused) {
            let entry = self.entry(id);
            drafts[id.index()] = draft(&mut builder, id, entry, characters.has(unquoted(&entry.name)));
        }
        let mut levels = vec![Vec::new(); self.levels.len()];
        for (entry, &draft) in self.entries.iter().zip(&drafts).filter(|(entry, _)| entry.class == Class::Token) {
            entry.level.into_iter().for_each(|level| levels[level].push(draft));
        }
        for (&associativity, tokens) in self.levels.iter().zip(levels) {
            builder.precedence(associativity, tokens);
        }
        let last_word = self.directives.iter().rfind(|directive| directive.name.ends_with("default-prec"));
        if last_word.is_some_and(|directive| directive.name.starts_with("no-")) {
            builder.no_default_precedence();
        }
        for (_, production) in self.productions.iter().enumerate().filter(|&(index, _)| keeps(index)) {
            let body = production.right.iter().map(|&(id, span)| (drafts[id.index()], span));
            let precedence = production.precedence.map(|id| drafts[id.index()]);
            builder.rule(drafts[production.left.index()], body, production.span, precedence);
        }
        builder.start(drafts[self.start.index()]);
        (builder, drafts)
    }
}

fn draft(builder: &mut Builder, id: EntryId, entry: &Entry, is_shadowed: bool) -> Draft {
    let draft = match entry.spelling {
        _ if entry.class != Class::Token => return builder.nonterminal(&entry.name, entry.span),
        _ if id == EntryId::ERROR => builder.error_token(entry.span),
        Spelling::Character(byte @ b' '..=b'~') => builder.literal(&char::from(byte).to_string(), entry.span),
        Spelling::Character(_) => builder.literal(unquoted(&entry.name), entry.span),
        // `"+"` and `'+'` are different tokens.
        Spelling::Text if is_shadowed => builder.literal(&entry.name, entry.span),
        Spelling::Text => builder.literal(unquoted(&entry.name), entry.span),
        Spelling::Name | Spelling::MidRule => builder.terminal(&entry.name, entry.span),
    };
    if let Some(alias) = &entry.alias {
        builder.alias(draft, unquoted(alias));
    }
    draft
}

fn unquoted(literal: &str) -> &str {
    literal.get(1..literal.len().saturating_sub(1)).unwrap_or(literal)
}
