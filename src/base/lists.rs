//! Many short lists in one allocation.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts, and last where the next one would.
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }
}

impl<T: Copy> Lists<T> {
    /// `count` lists, from pairs of a list's number and an item. Items keep their order.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // A counting sort: size each list, then put each item in the next free place of its list.
        let mut starts = vec![0; count + 1];
        pairs.clone().for_each(|(list, _)| starts[list + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let mut items = pairs.clone().next().map_or_else(Vec::new, |(_, filler)| vec![filler; starts[count] as usize]);
        let mut free = starts.clone();
        pairs.for_each(|(list, item)| {
            items[free[list] as usize] = item;
            free[list] += 1;
        });
        Self { items, starts }
    }
}

impl<T> Lists<T> {
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }

    /// The items of all the lists, one list after another.
    pub fn all(&self) -> &[T] {
        &self.items
    }

    /// Where a list lies in [`all`](Self::all).
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }
}
