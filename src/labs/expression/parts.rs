//! What the views of an expression share: tokens, strips and the tree, each cut down to the current place.

use super::Analysis;
use crate::backend::expression::{self, Number, Role, Token};
use crate::labs::programs::{clipped_list, code};
use crate::report::{Cell, Id, Kind, Strip, Style, Text, Tree, TreeNode, text};

/// How many tokens are shown of a strip or in a cell.
pub const REACH: usize = 24;

pub fn token_id(index: usize) -> Id {
    Kind::Token.id(index)
}

/// The strips between which tokens move.
#[derive(Clone, Copy)]
pub enum Place {
    Input = 1,
    Stack,
    Output,
}

impl Place {
    /// A token's box in this strip.
    pub fn id(self, index: usize) -> Id {
        Kind::Token.id2(index, self as usize)
    }
}

pub fn token(token: &Token) -> Text {
    code(&token.text).styled(match token.role {
        Role::Name | Role::Number => Style::Terminal,
        Role::Operator(_) => Style::Nonterminal,
        Role::Open | Role::Close => Style::Code,
    })
}

impl Analysis {
    /// The token at `index` of the text as written, with its id.
    pub(super) fn token(&self, index: usize) -> Text {
        token(&self.expression.tokens[index]).id(token_id(index))
    }

    pub(super) fn cell(&self, place: Place, index: usize) -> Cell {
        Cell::from(self.token(index)).id(place.id(index))
    }

    /// A strip of `length` tokens, of which `index` gives each one's place in the text. Those `passed` are dimmed.
    pub(super) fn strip(
        &self,
        (place, label): (Place, &str),
        length: usize,
        pointer: Option<usize>,
        index: impl Fn(usize) -> usize,
        passed: impl Fn(usize) -> bool,
    ) -> Strip {
        let first = pointer.unwrap_or(length).saturating_sub(REACH / 2).min(length.saturating_sub(REACH));
        let end = length.min(first + REACH);
        let cell = |position| {
            let cell = self.cell(place, index(position));
            if passed(position) { Cell { text: cell.text.styled(Style::Dim), ..cell } } else { cell }
        };
        let gap = |is_there: bool| is_there.then(|| Cell::from("…"));
        let cells = gap(first > 0).into_iter().chain((first..end).map(cell)).chain(gap(end < length)).collect();
        Strip {
            label: label.into(),
            cells,
            pointer_name: "current token",
            pointer: pointer.map(|pointer| pointer - first + usize::from(first > 0)),
        }
    }

    /// The syntax tree, of which those nodes are there that `is_made` accepts.
    pub(super) fn tree(
        &self,
        is_made: impl Fn(usize) -> bool,
        note: impl Fn(usize) -> Text,
        focus: Option<usize>,
    ) -> Tree {
        let tree = &self.expression.tree;
        let nodes = tree.nodes.iter().enumerate().map(|(index, node)| TreeNode {
            label: token(&node.token),
            note: note(index),
            children: tree.children(index),
            id: Some(token_id(node.written_at)),
            hidden: !is_made(index),
            ..TreeNode::default()
        });
        Tree { nodes: nodes.collect(), roots: vec![tree.root()], level_leaves: false, focus }
    }
}

/// Tokens with blanks between them, cut short if they are many.
pub fn sequence<'a>(tokens: impl Iterator<Item = &'a Token>) -> Text {
    spaced(clipped_list(tokens.map(token), 2 * REACH))
}

/// Parts with a full-width blank between them, so that `1 2` cannot be taken for `12`.
pub fn spaced(parts: impl IntoIterator<Item = Text>) -> Text {
    let gap = |index| if index == 0 { Text::default() } else { Style::Code.of(" ") };
    Text::join(parts.into_iter().enumerate().map(|(index, part)| text![gap(index), part]), "")
}

pub fn infix(tree: &expression::Tree, node: usize) -> Text {
    let text = tree.infix(node, 2 * REACH);
    if text.len() < 400 { Style::Code.of(text) } else { code(&text) }
}

/// A number, with the middle of a very long one left out.
pub fn number(number: &Number) -> Text {
    let digits = number.to_string();
    match (digits.get(..20), digits.len().checked_sub(20).and_then(|from| digits.get(from..))) {
        (Some(head), Some(tail)) if digits.len() > 80 => Style::Code.of(format!("{head}…{tail}")),
        _ => Style::Code.of(digits),
    }
}

/// ", about 0.333333", for a fraction whose decimals do not end.
pub fn about(number: &Number) -> Text {
    let rounded = format!("{:.9e}", number.to_f64()).parse::<f64>().unwrap_or(0.0);
    if number.to_string().contains('/') && rounded.is_normal() {
        text![", about ", format!("{rounded:?}")]
    } else {
        Text::default()
    }
}
