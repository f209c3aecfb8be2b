//! Cuts the symbols into columns, so that a DFA needs one transition for `[a-z]` and not twenty-six.

use rustc_hash::FxHashMap;

use super::{Class, ClassId, Classes};
use crate::base::{Diagnostic, Limit, Lists};

const OVERLAPS: Limit =
    Limit { max: 5_000_000, unit: "overlaps between character classes", help: "Use fewer different classes." };

/// The coarsest partition in which each class is a union of columns. Columns are in the order of their least symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    columns: Vec<Class>,
    /// Ascending `(first, last, column)`.
    ranges: Vec<(u32, u32, u32)>,
}

impl Alphabet {
    pub fn new(classes: &Classes) -> Result<Self, Diagnostic> {
        let mut cuts: Vec<u32> = classes.iter().flat_map(Class::ranges).flat_map(|&(a, z)| [a, z + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let position = |cut: u32| cuts.partition_point(|&other| other < cut);

        // Two stretches between cuts keep the same colour while every class so far holds both or neither.
        let mut colours = vec![0u32; cuts.len().saturating_sub(1)];
        let (mut last_colour, mut overlaps) = (0, 0);
        for class in classes.iter() {
            let mut recoloured = FxHashMap::default();
            for stretch in class.ranges().iter().flat_map(|&(first, last)| position(first)..position(last + 1)) {
                colours[stretch] = *recoloured.entry(colours[stretch]).or_insert_with(|| {
                    last_colour += 1;
                    last_colour
                });
                overlaps += 1;
            }
            OVERLAPS.check(overlaps)?;
        }

        let mut column_of_colour = FxHashMap::default();
        let mut columns: Vec<Vec<(u32, u32)>> = Vec::new();
        let mut ranges = Vec::new();
        for (stretch, &colour) in colours.iter().enumerate().filter(|&(_, &colour)| colour != 0) {
            let column = *column_of_colour.entry(colour).or_insert(columns.len());
            columns.resize(columns.len().max(column + 1), Vec::new());
            columns[column].push((cuts[stretch], cuts[stretch + 1] - 1));
            ranges.push((cuts[stretch], cuts[stretch + 1] - 1, column as u32));
        }
        Ok(Self { columns: columns.into_iter().map(Class::of).collect(), ranges })
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn class(&self, column: usize) -> &Class {
        &self.columns[column]
    }

    /// None for a symbol that is in no class.
    pub fn column_of(&self, symbol: u32) -> Option<usize> {
        let &(first, _, column) = self.ranges.get(self.ranges.partition_point(|range| range.1 < symbol))?;
        (first <= symbol).then_some(column as usize)
    }

    /// For each [`ClassId`] of the classes that this alphabet was cut from, the columns that make it up.
    pub fn columns_of(&self, classes: &Classes) -> ColumnsOf {
        let mut lists = Lists::default();
        for class in classes.iter() {
            let within = |&(first, last): &(u32, u32)| {
                let from = self.ranges.partition_point(|range| range.0 < first);
                self.ranges[from..].iter().take_while(move |range| range.1 <= last).map(|range| range.2)
            };
            let mut columns: Vec<u32> = class.ranges().iter().flat_map(within).collect();
            columns.sort_unstable();
            columns.dedup();
            lists.push(columns);
        }
        ColumnsOf(lists)
    }
}

pub struct ColumnsOf(Lists<u32>);

impl ColumnsOf {
    #[inline]
    pub fn get(&self, class: ClassId) -> &[u32] {
        self.0.get(class.index())
    }
}
