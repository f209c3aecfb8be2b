//! A set of names that also counts them. One such type serves every pass, which keeps the compiled engine small.

use rustc_hash::FxHashMap;

#[derive(Clone, Default)]
pub struct NameCounts(FxHashMap<String, usize>);

impl NameCounts {
    /// Counts `name` once more, and says whether it is new.
    #[inline(never)]
    pub fn add(&mut self, name: &str) -> bool {
        match self.0.get_mut(name) {
            Some(count) => {
                *count += 1;
                false
            }
            None => self.0.insert(name.to_owned(), 1).is_none(),
        }
    }

    #[inline(never)]
    pub fn count(&self, name: &str) -> usize {
        self.0.get(name).copied().unwrap_or(0)
    }

    pub fn has(&self, name: &str) -> bool {
        self.count(name) > 0
    }

    /// The number of different names.
    pub fn distinct(&self) -> usize {
        self.0.len()
    }
}

impl<S: AsRef<str>> FromIterator<S> for NameCounts {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut name_counts = Self::default();
        for name in names {
            name_counts.add(name.as_ref());
        }
        name_counts
    }
}
