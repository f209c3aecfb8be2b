//! The parse trees, side by side.

use super::ParsedInput;
use crate::base::{Offer, thousands};
use crate::labs::cfg;
use crate::labs::traces::{self, node_id};
use crate::parsing::earley::{Count, Verdict};
use crate::parsing::tree::{Order, ParseTree};
use crate::report::{Frame, Id, Panel, Text, text};

/// Trees are listed to come to a later one, but no more nodes of them than this.
const NODES_LISTED: usize = 2_000_000;
const PANELS: [&str; 2] = ["parse-tree", "next-tree"];

/// The tree that the user has chosen, and the one after it.
pub struct TreePage {
    /// The first one's number, from 1.
    pub first: usize,
    pub trees: Vec<ParseTree>,
    has_more: bool,
}

impl TreePage {
    pub(super) fn of(parsed: &ParsedInput) -> Self {
        let (mut page, mut nodes) = (Self { first: 1, trees: Vec::new(), has_more: false }, 0);
        for tree in parsed.trees() {
            nodes += tree.nodes.len();
            if page.trees.len() == PANELS.len() {
                if page.first == parsed.wanted || nodes > NODES_LISTED {
                    return Self { has_more: nodes <= NODES_LISTED, ..page };
                }
                page.trees.remove(0);
                page.first += 1;
            }
            page.trees.push(tree);
        }
        if page.first < parsed.wanted && page.trees.len() > 1 {
            page.trees.remove(0);
            page.first += 1;
        }
        page
    }
}

/// "5", "1,767,263,190", "about 2.62 × 10²¹", "infinitely many".
pub fn how_many(count: &Count) -> String {
    let digits = match count {
        Count::Exactly(number) => number.to_string(),
        Count::Infinite => return "infinitely many".to_owned(),
        Count::Uncounted => return "very many".to_owned(),
    };
    if digits.len() <= 30 {
        let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        return groups.join(",");
    }
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let power: String = (digits.len() - 1).to_string().chars().filter_map(raised).collect();
    format!("about {}.{} × 10{power}", &digits[..1], &digits[1..3])
}

pub(super) fn frame(parsed: &ParsedInput) -> Frame<'_> {
    let (grammar, page) = (parsed.grammar(), parsed.page());
    if page.trees.is_empty() {
        return without_trees(parsed);
    }
    let is_alone = page.first == 1 && page.trees.len() == 1;
    let panels = page.trees.iter().zip(PANELS).enumerate().map(|(index, (tree, key))| {
        let title = if is_alone { "Parse tree".to_owned() } else { format!("Tree {}", thousands(page.first + index)) };
        Panel::new(key, title, traces::whole_tree(grammar, tree, index))
    });
    let (mut sentence, highlights) = match &page.trees[..] {
        [left, right] => difference(parsed, left, right),
        _ if is_alone => {
            ("This is the only parse tree, so the input has one leftmost and one rightmost derivation.".into(), vec![])
        }
        _ => ("This is the last of the trees.".into(), vec![]),
    };
    if parsed.count == Some(Count::Infinite) {
        sentence.push(" A nonterminal here derives itself, and can do so any number of times.");
    }
    let frame = Frame::new(sentence).highlight(highlights).row(panels);
    if is_alone { frame } else { frame.row([Panel::new("turning", "", page_buttons(page))]) }
}

fn without_trees(parsed: &ParsedInput) -> Frame<'_> {
    let grammar = parsed.grammar();
    let Verdict::Rejected(error) = &parsed.chart.verdict else {
        return traces::notice("No tree can be shown: the search, or the smallest tree, passes the limits.");
    };
    let sentence =
        text!["There is no parse tree. Every attempt fails ", traces::error_text(grammar, &parsed.input, error), "."];
    let strip = traces::input_strip(grammar, &parsed.input, error.token);
    let frame = Frame::new(sentence).row([Panel::new("input", "", crate::report::Body::Strips(vec![strip]))]);
    match parsed.chart.forest_at_error(grammar).filter(|forest| !forest.roots.is_empty()) {
        Some(forest) => {
            frame.row([Panel::new("parse-tree", "What was read up to there", traces::whole_tree(grammar, &forest, 0))])
        }
        None => frame,
    }
}

/// The first step at which the two leftmost derivations differ.
fn difference(parsed: &ParsedInput, left: &ParseTree, right: &ParseTree) -> (Text, Vec<Id>) {
    let pairs = left.preorder(Order::Leftmost).zip(right.preorder(Order::Leftmost));
    let mut rules = pairs.filter_map(|(a, b)| Some((a, left.node(a).rule?, b, right.node(b).rule?)));
    let Some((a, first, b, second)) = rules.find(|(_, first, _, second)| first != second) else {
        return Default::default();
    };
    let rule = |id| cfg::rule(parsed.grammar(), id);
    let mut other = node_id(b);
    other.at[1] = 1;
    let rules = text!["where one has ", rule(first), " and the other ", rule(second), "."];
    (text!["The two trees first differ at the highlighted nodes, ", rules], vec![node_id(a), other])
}

fn page_buttons(page: &TreePage) -> Text {
    let to = |label: &str, tree: usize| Offer::here(label).set("tree", tree);
    let last = page.first + page.trees.len() - 1;
    let earlier = (page.first > 1).then(|| to("Earlier trees", page.first.saturating_sub(PANELS.len()).max(1)));
    let later = (page.has_more && last < super::about::LAST_TREE as usize).then(|| to("More trees", last + 1));
    let derive = |tree: usize| to(&format!("Derive tree {tree}"), tree).set("view", "leftmost");
    Text::join(earlier.into_iter().chain(later).chain((page.first..=last).map(derive)).map(Text::button), " ")
}
