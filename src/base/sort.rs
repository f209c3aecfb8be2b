//! Sorting that costs the download nothing.

/// A stable sort for a list that is short, or nearly in order. The library's sort would add kilobytes for each type.
pub fn sort_short<T, K: PartialOrd>(list: &mut [T], key: impl Fn(&T) -> K) {
    for next in 1..list.len() {
        let place = (0..next).rev().take_while(|&before| key(&list[before]) > key(&list[next])).last().unwrap_or(next);
        list[place..=next].rotate_right(1);
    }
}
