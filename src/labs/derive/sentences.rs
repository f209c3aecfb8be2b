//! The shortest sentences of the language, each with its number of trees.

use std::rc::Rc;

use super::{EarleyAnalysis, trees};
use crate::base::{Offer, count};
use crate::grammar::analysis::productive;
use crate::grammar::model::Symbol;
use crate::labs::{cfg, traces};
use crate::parsing::earley::{self, Count};
use crate::parsing::sentences::{self, LONGEST};
use crate::report::{Cell, Column, Frame, Panel, Row, StaticView, Style, Table, Text, View, text};

const LISTED: usize = 30;

struct SentencesView {
    analysis: Rc<EarleyAnalysis>,
    sentences: Vec<(Vec<Symbol>, Option<Count>)>,
    is_all: bool,
}

pub(super) fn view(analysis: Rc<EarleyAnalysis>) -> impl View {
    let (grammar, budget) = (&analysis.cfg.grammar, earley::budget());
    let found = sentences::shortest(grammar, LISTED);
    let counted = found.first.into_iter().map(|sentence| {
        let tokens: Vec<_> = sentence.iter().copied().map(Some).collect();
        (sentence, analysis.parser.parse(grammar, &tokens, &budget).count())
    });
    let sentences = counted.collect();
    StaticView(SentencesView { analysis, sentences, is_all: found.is_all }, SentencesView::frame)
}

fn is_ambiguous(count: &Count) -> bool {
    !matches!(count, Count::Exactly(number) if number.bits() <= 1)
}

impl SentencesView {
    fn frame(&self) -> Frame<'_> {
        let grammar = &self.analysis.cfg.grammar;
        let mut sentence = Text::from(match (self.sentences.len(), self.is_all) {
            _ if !productive(grammar)[grammar.start().index()] => return traces::notice("The language is empty."),
            (0, _) => {
                return traces::notice(format!("No sentence of up to {LONGEST} tokens was found within the limits."));
            }
            (all, true) => format!("The language is finite: it has {}.", count(all, "sentence")),
            (_, false) => {
                "These are the first sentences of the language, by length and then in alphabetical order.".to_owned()
            }
        });
        if let Some((first, _)) = self.sentences.iter().find(|(_, count)| count.as_ref().is_some_and(is_ambiguous)) {
            sentence.push(text![" The grammar is ambiguous, as ", cfg::symbols(grammar, first), " shows."]);
        }
        let columns = [Column::from("Length"), "Sentence".into(), "Trees".into(), "".into()];
        let table = Table::new(columns, self.sentences.len(), |index| self.row(index));
        Frame::new(sentence).row([Panel::new("sentences", "Shortest sentences", table)])
    }

    fn row(&self, index: usize) -> Row {
        let (grammar, (sentence, count)) = (&self.analysis.cfg.grammar, &self.sentences[index]);
        let spellings: Vec<_> =
            sentence.iter().flat_map(|&it| grammar.spellings(it).first()).map(String::as_str).collect();
        let input = if spellings.is_empty() { "ε".to_owned() } else { spellings.join(" ") };
        let parse = Offer::here("Parse it").set("input", input).set("view", "trees").set("tree", "");
        let trees = count
            .as_ref()
            .map(|it| if is_ambiguous(it) { Style::Notice } else { Style::Plain }.of(trees::how_many(it)));
        let (length, link) = (Cell::from(sentence.len()), Text::from("parse").offer(parse));
        Row::new([length, cfg::symbols(grammar, sentence).into(), trees.unwrap_or_default().into(), link.into()])
    }
}
