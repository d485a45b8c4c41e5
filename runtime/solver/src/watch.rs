//! The constraints that are nothing but entries in the variables' lists.
//!
//! `x ≠ y + 3` is "remove x - 3 from y" in the list for x becoming fixed, and its mirror in y's.

use crate::model::{INF, SUP, Var};
use crate::store::{Cell, Fail, Outcome, Store};

/// What to do about an event on a variable `x`.
#[derive(Clone, Copy)]
pub(crate) enum Watch {
    /// Run a propagator at once.
    Run { id: u32, state: Cell, position: u32 },
    /// `y ≠ x + offset`
    Differ { y: Var, offset: i64 },
    /// `y ≠ x + offset + i` for each bit `i`
    DifferEach { y: Var, offset: i16, bits: u64 },
    /// `|y - x| ≥ distance`, which is positive
    Avoid { y: Var, distance: i64 },
    /// `y ≥ x + offset`
    Raise { y: Var, offset: i64 },
    /// `y ≤ x + offset`
    Lower { y: Var, offset: i64 },
    /// `y = offset ± x`
    Follow { y: Var, negated: bool, offset: i64 },
    /// `truth` is `when` just if `x = value`.
    TestEqual { truth: Var, when: bool, value: i64 },
    /// `truth` is `when` just if `x ≤ value`.
    TestAtMost { truth: Var, when: bool, value: i64 },
    /// `y = value` just if `x` is `when`.
    MakeEqual { y: Var, when: bool, value: i64 },
    /// `y ≤ value` just if `x` is `when`.
    MakeAtMost { y: Var, when: bool, value: i64 },
    /// If `x` is `when`, then `y` is `then`.
    Imply { when: bool, y: Var, then: bool },
    /// Three truths, whose values `a`, `b` and `c` must have bit `a + 2b + 4c` of the table set.
    Gate { truths: [Var; 3], table: u8 },
}

impl Watch {
    /// One watch that does the work of two, as for the three ways in which one queen can attack another.
    pub fn merged_with(self, other: Watch) -> Option<Watch> {
        let Watch::Differ { y, offset: new } = other else { return None };
        let (old, bits) = match self {
            Watch::Differ { y: same, offset } if same == y => (offset, 1),
            Watch::DifferEach { y: same, offset, bits } if same == y => (offset.into(), bits),
            _ => return None,
        };
        let (low, high) = (old.min(new), new.max(old + i64::from(bits.ilog2())));
        let offset = low.try_into().ok()?;
        (high - low < 64).then(|| Watch::DifferEach { y, offset, bits: bits << (old - low) | 1 << (new - low) })
    }
}

/// Carries out any watch but `Run`.
#[inline(always)]
pub(crate) fn act(store: &mut Store, x: Var, watch: &Watch) -> Outcome {
    let (min, max) = store.bounds(x);
    match *watch {
        Watch::Differ { y, offset } => store.remove(y, min + offset),
        Watch::DifferEach { y, offset, bits } => store.remove_each(y, min + i64::from(offset), bits),
        Watch::Avoid { y, distance } => {
            store.intersect(y, &[(INF, (min - distance).max(INF)), ((min + distance).min(SUP), SUP)])
        }
        Watch::Raise { y, offset } if min != INF => store.set_min(y, min + offset),
        Watch::Lower { y, offset } if max != SUP => store.set_max(y, max + offset),
        Watch::Follow { y, negated, offset } => store.follow(y, x, negated, offset),
        Watch::TestEqual { truth, when, value } if !store.contains(x, value) => store.set_truth(truth, !when),
        Watch::TestEqual { truth, when, .. } if min == max => store.set_truth(truth, when),
        Watch::TestAtMost { truth, when, value } if max <= value => store.set_truth(truth, when),
        Watch::TestAtMost { truth, when, value } if min > value => store.set_truth(truth, !when),
        Watch::MakeEqual { y, when, value } if min == i64::from(when) => store.fix(y, value),
        Watch::MakeEqual { y, value, .. } => store.remove(y, value),
        Watch::MakeAtMost { y, when, value } if min == i64::from(when) => store.set_max(y, value),
        Watch::MakeAtMost { y, value, .. } => store.set_min(y, value + 1),
        Watch::Imply { when, y, then } if min == i64::from(when) => store.set_truth(y, then),
        Watch::Gate { truths, table } => gate(store, truths, table),
        _ => Ok(()),
    }
}

fn gate(store: &mut Store, truths: [Var; 3], mut table: u8) -> Outcome {
    /// The rows of a table in which each of the truths is 1.
    const ROWS: [u8; 3] = [0b1010_1010, 0b1100_1100, 0b1111_0000];
    let mut open = [false; 3];
    for i in 0..3 {
        let (min, max) = store.bounds(truths[i]);
        open[i] = min != max;
        table &= (u8::from(min == 0) * !ROWS[i]) | (u8::from(max == 1) * ROWS[i]);
    }
    if table == 0 {
        return Err(Fail);
    }
    for i in 0..3 {
        if open[i] & ((table & ROWS[i] == 0) | (table & !ROWS[i] == 0)) {
            store.set_truth(truths[i], table & ROWS[i] != 0)?;
        }
    }
    Ok(())
}
