//! Stable sorts for wherever speed matters less than size: the standard one is compiled anew for each use.

use std::cmp::Ordering;

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for (to, from) in swaps(items.len(), &|a, b| compare(&items[a], &items[b])).into_iter().enumerate() {
        items.swap(to, from);
    }
}

/// For each place in turn: the place with which to swap it.
#[inline(never)]
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    for to in 0..count {
        // What stood in an earlier place has been swapped away from there.
        while order[to] < to {
            order[to] = order[order[to]];
        }
    }
    order
}

/// For a list that is short, or nearly in order. It links no part of the standard sort.
pub fn sort_short<T, K: PartialOrd>(list: &mut [T], key: impl Fn(&T) -> K) {
    for next in 1..list.len() {
        let place = (0..next).rev().take_while(|&before| key(&list[before]) > key(&list[next])).last().unwrap_or(next);
        list[place..=next].rotate_right(1);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn they_agree_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..80 {
            let mut ours: Vec<_> = (0..length).map(|place| (rng.u8(..9), place)).collect();
            let (mut short, mut standard) = (ours.clone(), ours.clone());
            super::sort_short(&mut short, |it| it.0);
            super::sort_by(&mut ours, |a, b| a.0.cmp(&b.0));
            standard.sort_by_key(|it| it.0);
            assert_eq!((&ours, &short), (&standard, &standard));
        }
    }
}
