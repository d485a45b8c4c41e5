//! `dif/2`.
//!
//! Two terms become identical just when every binding of their unifier has come true. So a *difference* is a count of
//! such *pairs*, and each variable of a pair lists it in its attribute `dif`. A binding looks only at the pairs of its
//! variable:
//!
//! ```text
//! dif([X, Y], [f(1, 2), 3])       X = f(1, 2), Y = 3
//! X = f(A, B)                     A = 1, B = 2, Y = 3
//! A = 1, Y = 3                    B = 2
//! ```
//!
//! When no pair is left the goal fails, and when one cannot come true the difference is settled.

use crate::{
    cell::{CONS, Cell, NIL, Term, items},
    error::{Outcome, Result},
    machine::Machine,
    row::Cells,
};

/// A difference is `dif(Count, Pairs)`, with a count of 0 once it is settled. Its list, newest first, may have pairs
/// that are gone.
const COUNT: usize = 0;
const PAIRS: usize = 1;
/// A pair is `dif(Left, Right, Difference)`, with `[]` for the last once it is gone.
const DIFFERENCE: usize = 2;

/// With no more pairs than this, each binding also checks that they can all come true together.
const FEW_PAIRS: i64 = 8;

fn is_live(pair: Cell) -> bool {
    pair.argument_count() == 3 && pair.arg(DIFFERENCE).arguments().get(COUNT).is_some_and(|count| count != Cell::int(0))
}

impl Machine {
    pub fn dif(&mut self, left: Cell, right: Cell) -> Outcome {
        let mut bindings = Vec::new();
        if !self.unifier(left, right, &mut bindings) {
            return Ok(true);
        }
        let difference = self.compound(Cell::functor(self.attributes.names.dif, 2), &[Cell::int(0), NIL]);
        self.add_pairs(difference, &bindings, 0)
    }

    /// `count` is that of the other pairs. Gives whether there are any at all.
    fn add_pairs(&mut self, difference: Cell, bindings: &[[Cell; 2]], count: i64) -> Outcome {
        let (count, mut pairs) = (count + bindings.len() as i64, difference.arg(PAIRS));
        for &[left, right] in bindings {
            let pair = self.compound(Cell::functor(self.attributes.names.dif, 3), &[left, right, difference]);
            pairs = self.compound(CONS, &[pair, pairs]);
            self.watch(left.deref(), pair)?;
            self.watch(right.deref(), pair)?;
        }
        self.assign(difference.arguments(), COUNT, Cell::int(count));
        self.assign(difference.arguments(), PAIRS, pairs);
        Ok(count > 0)
    }

    fn watch(&mut self, term: Cell, pair: Cell) -> Result<()> {
        self.ensure(32)?;
        if !term.is_var() {
            return Ok(());
        }
        let name = self.attributes.names.dif;
        let pairs = self.compound(CONS, &[pair, self.attribute(term, name).unwrap_or(NIL)]);
        self.put_attribute(term, name, Some(pairs))
    }

    /// A variable that listed these pairs has been bound to `value`, which is dereferenced.
    pub fn wake_differences(&mut self, pairs: Cell, value: Cell) -> Outcome {
        let mut bindings = Vec::new();
        for pair in items(pairs).filter(|&pair| is_live(pair)) {
            let (left, right, difference) = (pair.arg(0), pair.arg(1), pair.arg(DIFFERENCE));
            let is_alone = difference.arg(PAIRS).arg(1) == NIL;
            if left.is_immediate() && right.is_immediate() && is_alone {
                // No variable is left to list it.
                if left == right {
                    return Ok(false);
                }
                continue;
            }
            self.ensure(32)?;
            if left != right && (left.is_var() || right.is_var()) {
                // A variable that has been bound would keep its own pairs alive, and lengthen the way to its value.
                for (index, side) in [left, right].into_iter().enumerate() {
                    if pair.arguments().at(index) != side {
                        self.assign(pair.arguments(), index, side);
                    }
                }
                self.watch(value, pair)?;
            } else {
                bindings.clear();
                if !self.unifier(left, right, &mut bindings) {
                    self.settle_difference(difference)?;
                    continue;
                }
                self.assign(pair.arguments(), DIFFERENCE, NIL);
                if !self.add_pairs(difference, &bindings, difference.arg(COUNT).int_value() - 1)? {
                    return Ok(false);
                }
                self.unwatch(left)?;
            }
            if !is_alone && difference.arg(COUNT).int_value() <= FEW_PAIRS {
                self.review(difference)?;
            }
        }
        Ok(true)
    }

    /// Settles a difference if its pairs cannot all come true. Otherwise gives those that are not gone, newest first.
    fn review(&mut self, difference: Cell) -> Result<Vec<Cell>> {
        let pairs: Vec<_> = items(difference.arg(PAIRS)).filter(|&pair| is_live(pair)).collect();
        let top = self.regs.h;
        if !self.on_trial(|machine| pairs.iter().all(|pair| machine.unify_below(pair.arg(0), pair.arg(1), top))) {
            return self.settle_difference(difference).map(|()| Vec::new());
        }
        if items(difference.arg(PAIRS)).nth(pairs.len()).is_some() {
            let list = self.list(&pairs)?;
            self.assign(difference.arguments(), PAIRS, list);
        }
        Ok(pairs)
    }

    fn settle_difference(&mut self, difference: Cell) -> Result<()> {
        self.assign(difference.arguments(), COUNT, Cell::int(0));
        items(difference.arg(PAIRS)).try_for_each(|pair| self.unwatch(pair.arg(0)).and(self.unwatch(pair.arg(1))))
    }

    /// Takes the pairs that no longer matter from the front of a variable's list, and so in the end the attribute.
    fn unwatch(&mut self, term: Cell) -> Result<()> {
        let name = self.attributes.names.dif;
        let Some(all) = self.attribute(term, name) else { return Ok(()) };
        let mut rest = all;
        while rest.is_cons() && !is_live(rest.arg(0)) {
            rest = rest.arg(1);
        }
        self.ensure(32)?;
        if rest == all { Ok(()) } else { self.put_attribute(term, name, rest.is_cons().then_some(rest)) }
    }

    /// The goals for the differences of some pairs, oldest first. It marks them as settled, so that each is given once.
    pub fn difference_goals(&mut self, pairs: Cell) -> Result<Cell> {
        let (mut goals, name) = (Vec::new(), self.atom("f").name());
        let mut pairs: Vec<_> = items(pairs).collect();
        while let Some(pair) = pairs.pop() {
            if !is_live(pair) {
                continue;
            }
            let difference = pair.arg(DIFFERENCE);
            let own = self.review(difference)?;
            self.assign(difference.arguments(), COUNT, Cell::int(0));
            let mut side = |index: usize| match own[..] {
                [pair] => Ok(pair.arg(index)),
                _ => self.checked_functor(name, own.len()).map(|functor| {
                    let (term, args) = self.open_compound(functor);
                    args.fill_with(own.iter().rev(), |pair, _| pair.arg(index));
                    term
                }),
            };
            if !own.is_empty() {
                let sides = [side(0)?, side(1)?];
                self.ensure(3)?;
                goals.push(self.compound(Cell::functor(self.attributes.names.dif, 2), &sides));
            }
        }
        self.list(&goals)
    }
}
