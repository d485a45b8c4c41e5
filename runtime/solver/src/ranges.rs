//! Sets of integers as lists of ranges, and as the bits of a word.

use crate::model::{INF, Range, SUP};

/// Sorts the ranges, drops the empty ones, joins those that touch, and brings their ends within `INF..=SUP`.
pub fn normalize(ranges: &mut Vec<Range>) {
    ranges.sort_unstable();
    let mut kept = 0;
    for i in 0..ranges.len() {
        let (low, high) = ranges[i];
        if low > high {
            continue;
        }
        let (low, high) = (low.clamp(INF, SUP), high.clamp(INF, SUP));
        if kept > 0 && low <= ranges[kept - 1].1 + 1 {
            ranges[kept - 1].1 = ranges[kept - 1].1.max(high);
        } else {
            ranges[kept] = (low, high);
            kept += 1;
        }
    }
    ranges.truncate(kept);
}

pub(crate) fn complement(ranges: &[Range]) -> Vec<Range> {
    let lows = [INF].into_iter().chain(ranges.iter().map(|range| range.1 + 1));
    let highs = ranges.iter().map(|range| range.0 - 1).chain([SUP]);
    lows.zip(highs).filter(|(low, high)| low <= high).collect()
}

/// The ranges that reach `value` or lie above it.
pub(crate) fn reaching(ranges: &[Range], value: i64) -> &[Range] {
    &ranges[ranges.partition_point(|range| range.1 < value)..]
}

/// A window has bit `i` set if `base + i` is in a set. This is the window on one range.
pub(crate) fn range_window((low, high): Range, base: i64) -> u64 {
    if high < base || low > base + 63 {
        return 0;
    }
    (!0 << (low - base).max(0)) & (!0 >> (base + 63 - high).max(0))
}

pub(crate) fn window(ranges: &[Range], base: i64) -> u64 {
    let near = reaching(ranges, base).iter().take_while(|range| range.0 < base + 64);
    near.fold(0, |bits, &range| bits | range_window(range, base))
}

/// The same set, seen from a base that is `distance` higher.
#[inline]
pub(crate) fn slide(bits: u64, distance: i64) -> u64 {
    match distance {
        0..64 => bits >> distance,
        -63..0 => bits << -distance,
        _ => 0,
    }
}

/// The positions of the bits that are set, from the lowest.
#[inline]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
