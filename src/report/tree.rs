//! Parse trees, syntax trees and forests.
//!
//! A growing tree always holds the finished one, with what is yet to come marked `hidden`. An edge is drawn when
//! both of its ends are there, so a tree can grow downwards or upwards.

use super::{Id, Style, Text};

#[derive(Clone, Debug, Default)]
pub struct TreeNode {
    pub label: Text,
    /// Set small under the label: a semantic value, firstpos and lastpos.
    pub note: Text,
    /// Indices into the tree's nodes, left to right.
    pub children: Vec<usize>,
    pub style: Style,
    pub id: Option<Id>,
    /// Clicking the node asks the view about `id`.
    pub has_reason: bool,
    /// What the node came from or became. Pointing at either lights the other.
    pub related: Vec<Id>,
    pub hidden: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
    /// Left to right.
    pub roots: Vec<usize>,
    /// Sets all leaves on one line, as the input under a bottom-up parse.
    pub level_leaves: bool,
    /// The node to keep in sight. Of a tree too large to draw whole, the part around it is shown.
    pub focus: Option<usize>,
}
