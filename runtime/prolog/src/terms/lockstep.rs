//! Walks two terms side by side, for unification and comparison.
//!
//! The walk starts by plain recursion, which is fastest. What lies too deep, or comes after too many steps, is left to
//! a walk with a stack of its own, which also notices cycles.

use crate::{
    cell::{BIG, Cell, FLOAT, LIST, STRUCT, Term},
    cycles::Revisits,
    machine::Machine,
    row::Cells,
};

const MOST_DEPTH: u32 = 200;
const MOST_STEPS: u32 = 1 << 18;

struct Walk<'a, F> {
    machine: &'a mut Machine,
    differing: F,
    steps_left: u32,
}

impl Machine {
    /// Walks two dereferenced terms depth first and from the left. `differing` gets each pair of subterms with different
    /// principal parts, and gives whether to go on. This gives whether it came to the end.
    #[inline(always)]
    pub fn all_pairs(
        &mut self,
        left: Cell,
        right: Cell,
        differing: impl FnMut(&mut Machine, Cell, Cell) -> bool,
    ) -> bool {
        let mut walk = Walk { machine: self, differing, steps_left: MOST_STEPS };
        left == right || if are_alike(left, right) { walk.near(left, right, 0) } else { walk.leaves(left, right) }
    }
}

/// Whether two terms are compound, with one functor.
#[inline(always)]
fn are_alike(left: Cell, right: Cell) -> bool {
    left.tag() == right.tag() && (left.tag() == LIST || left.tag() == STRUCT && left.principal() == right.principal())
}

impl<F: FnMut(&mut Machine, Cell, Cell) -> bool> Walk<'_, F> {
    /// Two terms that are neither the same cell nor alike.
    #[inline(always)]
    fn leaves(&mut self, left: Cell, right: Cell) -> bool {
        left.tag() == right.tag() && matches!(left.tag(), FLOAT | BIG) && are_equal_boxes(left, right)
            || (self.differing)(self.machine, left, right)
    }

    /// Two terms that are alike.
    fn near(&mut self, mut left: Cell, mut right: Cell, depth: u32) -> bool {
        loop {
            if self.steps_left == 0 || depth == MOST_DEPTH {
                self.steps_left = 0;
                return self.far(left, right);
            }
            self.steps_left -= 1;
            let (mut lefts, mut rights) = (left.address(), right.address());
            // SAFETY: the two terms are live, and have as many arguments as each other.
            unsafe {
                let mut before_last = 1;
                if left.tag() == STRUCT {
                    before_last = (*lefts).arity() - 1;
                    (lefts, rights) = (lefts.add(1), rights.add(1));
                }
                for _ in 0..before_last {
                    if *lefts != *rights {
                        let (left, right) = ((*lefts).deref(), (*rights).deref());
                        let goes_on = left == right
                            || if are_alike(left, right) {
                                self.near(left, right, depth + 1)
                            } else {
                                self.leaves(left, right)
                            };
                        if !goes_on {
                            return false;
                        }
                    }
                    (lefts, rights) = (lefts.add(1), rights.add(1));
                }
                (left, right) = ((*lefts).deref(), (*rights).deref());
            }
            if left == right {
                return true;
            }
            if !are_alike(left, right) {
                return self.leaves(left, right);
            }
        }
    }

    #[inline(never)]
    fn far(&mut self, left: Cell, right: Cell) -> bool {
        let (mut unfinished, mut revisits) = (Vec::new(), Revisits::new());
        let (mut lefts, mut rights) = (left.arguments(), right.arguments());
        loop {
            while let (Some(left), Some(right)) = (lefts.pop_first(), rights.pop_first()) {
                let (left, right) = (left.deref(), right.deref());
                if left == right {
                    continue;
                }
                if !are_alike(left, right) {
                    if !self.leaves(left, right) {
                        return false;
                    }
                } else if !revisits.seen_pair(left, right) {
                    if !lefts.is_empty() {
                        unfinished.push((lefts, rights));
                    }
                    (lefts, rights) = (left.arguments(), right.arguments());
                }
            }
            let Some(rest) = unfinished.pop() else { return true };
            (lefts, rights) = rest;
        }
    }
}

#[inline(never)]
fn are_equal_boxes(left: Cell, right: Cell) -> bool {
    // The headers hold the lengths.
    left.boxed().each().zip(right.boxed().each()).all(|(left, right)| left == right)
}
