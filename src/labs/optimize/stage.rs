//! The code that the analyses are shown for: the original, or the result.

use std::rc::Rc;

use super::OptimizerRun;
use crate::backend::tac::Program;
use crate::base::Offer;
use crate::labs::programs::{Blocks, Listing, block_name};
use crate::report::{Row, Style, Text, text};

pub struct Stage {
    pub optimizer: Rc<OptimizerRun>,
    pub listing: Listing,
    pub blocks: Blocks,
}

fn program(optimizer: &OptimizerRun) -> &Program {
    if optimizer.analyse_result { &optimizer.execution.program } else { &optimizer.original }
}

impl Stage {
    pub fn of(optimizer: Rc<OptimizerRun>) -> Stage {
        Stage { listing: Listing::of(program(&optimizer)), blocks: Blocks::of(program(&optimizer)), optimizer }
    }

    pub fn program(&self) -> &Program {
        program(&self.optimizer)
    }

    /// Says which code it is, with a button for the other.
    pub fn title(&self) -> Text {
        let (title, label, value) = match self.optimizer.analyse_result {
            true => ("Optimised code ", "Show the original", ""),
            false => ("Original code ", "Show the optimised", "optimized"),
        };
        text![title, Text::button(Offer::here(label).set("stage", value).set("block", "").set("step", ""))]
    }

    /// The number of the block that starts on this row of the listing.
    pub fn block_starting_on(&self, row: usize) -> Option<usize> {
        let containing = |row: usize| self.blocks.containing(self.listing.lines[row]);
        containing(row).filter(|&number| row.checked_sub(1).and_then(containing) != Some(number))
    }

    /// The listing's row, after the name of its block if it is the first there and the block is among the `known`.
    pub fn row(&self, row: usize, known: usize) -> Row {
        let mut line = self.listing.row(self.program(), row);
        let name = self.block_starting_on(row).filter(|&number| number < known).map(block_name);
        line.cells.insert(0, name.unwrap_or_default().into());
        let block = self.blocks.containing(self.listing.lines[row]).filter(|&number| number < known);
        line.cells[0].style = block.map_or(Style::Plain, |number| Style::Tint((number % 8) as u8));
        line
    }

    /// The row of the listing on which a block's first instruction stands.
    pub fn first_row(&self, number: usize) -> usize {
        let first = self.blocks.code(self.program(), number).first();
        first.and_then(|first| self.listing.row_of(first.origin)).unwrap_or(0)
    }
}
