//! Linear constraints of any length, narrowed by their bounds.
//!
//! In `2x + 3y ≤ 12` with x and y in 1..9, the least sum is 5, which leaves a slack of 7. No term may exceed its own
//! least value by more, so x ≤ 1 + 7/2 and y ≤ 1 + 7/3.
//!
//! A sum starts out wide: in 128 bits, and with care for infinite bounds. As soon as its domains show that nothing
//! can overflow it becomes narrow, and from then on moves each term that is fixed into the constant.

use crate::model::{INF, LIMIT, Relation, SUP, Var};
use crate::network::{Propagator, Status};
use crate::store::{Cell, Fail, Outcome, Store};

#[derive(Clone, Copy)]
pub(super) struct Term {
    pub factor: i64,
    pub x: Var,
}

pub(super) struct Sum {
    /// Those that are not known to be fixed come first. Swapping among them needs no undoing.
    terms: Vec<Term>,
    relation: Relation,
    constant: i128,
    /// The number of open terms, or `WIDE`. The next cell has the constant less the other terms.
    open: Cell,
}

const WIDE: u64 = u64::MAX;
/// An equation that is still narrowing after this many rounds lets the others have their turn.
const ROUNDS: usize = 16;

/// The open terms of a narrow sum, at one moment.
#[derive(Clone, Copy)]
struct Totals {
    open: usize,
    /// How far the least sum is below the constant.
    below: i64,
    /// How far the greatest sum is above it.
    above: i64,
    /// The most that any one term can vary.
    widest: i64,
}

impl Propagator for Sum {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        match self.totals(store) {
            Some(totals) => self.enforce(store, totals, true),
            None => self.enforce_wide(store, true),
        }
    }
}

pub(super) struct ReifiedSum {
    pub sum: Sum,
    pub truth: Var,
}

impl Propagator for ReifiedSum {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let holds = match (store.value(self.truth), self.sum.totals(store)) {
            (Some(truth), Some(totals)) => return self.sum.enforce(store, totals, truth == 1),
            (Some(truth), None) => return self.sum.enforce_wide(store, truth == 1),
            (None, Some(totals)) => self.sum.test(store, totals),
            (None, None) => self.sum.test_wide(store),
        };
        let Some(holds) = holds else { return Ok(Status::Settled) };
        store.fix(self.truth, holds.into())?;
        Ok(Status::Entailed)
    }
}

impl Sum {
    pub fn new(store: &mut Store, terms: Vec<Term>, relation: Relation, constant: i128) -> Sum {
        Sum { terms, relation, constant, open: store.cells(2, WIDE) }
    }

    /// Nothing, if the sum is wide.
    #[inline(always)]
    fn totals(&mut self, store: &mut Store) -> Option<Totals> {
        if store.get(self.open) == WIDE && !self.become_narrow(store) {
            return None;
        }
        let before = store.get(self.open) as usize;
        let mut constant = self.rest(store);
        let mut terms = &mut self.terms[..before];
        let (mut least, mut spread, mut widest) = (0, 0, 0);
        let mut i = 0;
        while let Some(&Term { factor, x }) = terms.get(i) {
            let (min, max) = store.bounds(x);
            let (a, b) = (factor * min, factor * max);
            if a == b {
                constant -= a;
                let last = terms.len() - 1;
                terms.swap(i, last);
                terms = &mut terms[..last];
            } else {
                let (low, high) = (a.min(b), a.max(b));
                least += low;
                spread += high - low;
                widest = widest.max(high - low);
                i += 1;
            }
        }
        if i != before {
            store.set(self.open, i as u64);
            store.set(self.open.plus(1), constant as u64);
        }
        Some(Totals { open: i, below: constant - least, above: least + spread - constant, widest })
    }

    fn rest(&self, store: &Store) -> i64 {
        store.get(self.open.plus(1)) as i64
    }

    #[inline(never)]
    fn become_narrow(&self, store: &mut Store) -> bool {
        let size = |term: &Term| i128::from(term.factor.abs()) * i128::from(store.max(term.x).max(-store.min(term.x)));
        let fits = self.terms.iter().rev().all(|term| store.is_finite(term.x))
            && self.terms.iter().map(size).sum::<i128>() + self.constant.abs() <= LIMIT.into();
        if fits {
            store.set(self.open, self.terms.len() as u64);
            store.set(self.open.plus(1), self.constant as u64);
        }
        fits
    }

    /// Makes the relation hold, or not hold.
    #[inline(always)]
    fn enforce(&self, store: &mut Store, totals: Totals, holds: bool) -> Outcome<Status> {
        let Totals { open, below, above, widest } = totals;
        let terms = &self.terms[..open];
        match (self.relation, holds) {
            (Relation::Equal, true) | (Relation::Unequal, false) => self.equal(store, totals),
            (Relation::AtMost, true) => at_most(store, terms, 1, below, above, widest),
            (Relation::AtMost, false) => at_most(store, terms, -1, above - 1, below + 1, widest),
            _ => match *terms {
                [] if below == 0 => Err(Fail),
                [Term { factor, x }] if self.rest(store) % factor == 0 => {
                    store.remove(x, self.rest(store) / factor).map(|()| Status::Entailed)
                }
                [] | [_] => Ok(Status::Entailed),
                _ => Ok(Status::Settled),
            },
        }
    }

    #[inline(always)]
    fn equal(&self, store: &mut Store, totals: Totals) -> Outcome<Status> {
        let Totals { open, mut below, mut above, mut widest } = totals;
        let terms = &self.terms[..open];
        if below < 0 || above < 0 {
            return Err(Fail);
        }
        if let [a, b] = *terms
            && a.factor.abs() == 1
            && b.factor.abs() == 1
        {
            return mirror(store, a, b, self.rest(store)).map(|()| Status::Settled);
        }
        for _ in 0..ROUNDS {
            if widest <= below.min(above) {
                return Ok(if widest == 0 { Status::Entailed } else { Status::Settled });
            }
            widest = 0;
            for &Term { factor, x } in terms {
                let (min, max) = store.bounds(x);
                let size = factor.abs();
                let mut width = size * (max - min);
                if width > below.min(above) {
                    // What the variable may rise from its minimum, and fall from its maximum, times the factor.
                    let (mut rise, mut fall) = if factor > 0 { (below, above) } else { (above, below) };
                    let high = if width > rise { min + divide(rise, size) } else { max };
                    let low = if width > fall { max - divide(fall, size) } else { min };
                    store.set_bounds(x, low, high)?;
                    let (low, high) = store.bounds(x);
                    rise -= size * (low - min);
                    fall -= size * (max - high);
                    if rise < 0 || fall < 0 {
                        return Err(Fail);
                    }
                    (below, above) = if factor > 0 { (rise, fall) } else { (fall, rise) };
                    width = size * (high - low);
                }
                widest = widest.max(width);
            }
        }
        // 2x - 2y = 1 would lose one value in each round.
        let divisor = terms.iter().fold(0, |divisor, term| gcd(divisor, term.factor));
        if self.rest(store) % divisor == 0 { Ok(Status::Active) } else { Err(Fail) }
    }

    /// Whether the relation holds, if that is sure.
    fn test(&self, store: &Store, totals: Totals) -> Option<bool> {
        let Totals { open, below, above, .. } = totals;
        let equal = match self.terms[..open] {
            _ if self.relation == Relation::AtMost => return (above <= 0 || below < 0).then_some(above <= 0),
            _ if below < 0 || above < 0 => false,
            [] => true,
            [Term { factor, x }] if self.rest(store) % factor != 0 || !store.contains(x, self.rest(store) / factor) => {
                false
            }
            _ => return None,
        };
        Some(equal == (self.relation == Relation::Equal))
    }

    #[inline(never)]
    fn enforce_wide(&self, store: &mut Store, holds: bool) -> Outcome<Status> {
        match (self.relation, holds) {
            (Relation::AtMost, true) => self.at_most_wide(store, 1, self.constant)?,
            (Relation::AtMost, false) => self.at_most_wide(store, -1, -self.constant - 1)?,
            (Relation::Equal, true) | (Relation::Unequal, false) => {
                self.at_most_wide(store, 1, self.constant)?;
                self.at_most_wide(store, -1, -self.constant)?;
                if let Some(([Some(a), Some(b)], rest)) = self.open_wide(store) {
                    if rest % i128::from(gcd(a.factor, b.factor)) != 0 {
                        return Err(Fail);
                    }
                    if a.factor.abs() == 1 && b.factor.abs() == 1 && rest.abs() <= LIMIT.into() {
                        mirror(store, a, b, rest as i64)?;
                    }
                }
            }
            _ => match self.open_wide(store) {
                Some(([None, _], 0)) => return Err(Fail),
                Some(([Some(Term { factor, x }), None], rest)) if rest % i128::from(factor) == 0 => {
                    store.remove(x, clamp(rest / i128::from(factor)))?;
                }
                _ => {}
            },
        }
        Ok(Status::Active)
    }

    /// The terms that are not fixed, and the constant less the others. Nothing, if there are more than two.
    fn open_wide(&self, store: &Store) -> Option<([Option<Term>; 2], i128)> {
        let (mut open, mut rest) = ([None; 2], self.constant);
        for &term in self.terms.iter().rev() {
            match store.value(term.x) {
                Some(value) => rest -= i128::from(term.factor) * i128::from(value),
                None => *open.iter_mut().find(|place| place.is_none())? = Some(term),
            }
        }
        Some((open, rest))
    }

    /// The least that `sign` times the sum can be, and whether that leaves out a term that has no least value.
    /// Nothing, if two have none: domains mostly arrive from the left, so a long sum soon shows that from the right.
    fn least_wide(&self, store: &Store, sign: i64) -> Option<(i128, bool)> {
        self.terms.iter().try_rfold((0, false), |(total, endless), term| {
            match least(store, sign * term.factor, term.x) {
                Some(least) => Some((total + least, endless)),
                None => (!endless).then_some((total, true)),
            }
        })
    }

    fn at_most_wide(&self, store: &mut Store, sign: i64, limit: i128) -> Outcome {
        let Some((total, endless)) = self.least_wide(store, sign) else { return Ok(()) };
        for &Term { factor, x } in &self.terms {
            let factor = sign * factor;
            let own = least(store, factor, x);
            if endless == own.is_none() {
                let bound = clamp((limit - total + own.unwrap_or(0)).div_euclid(factor.abs().into()));
                if factor > 0 { store.set_max(x, bound)? } else { store.set_min(x, -bound)? }
            }
        }
        Ok(())
    }

    fn test_wide(&self, store: &Store) -> Option<bool> {
        let exceeds = |sign, limit| matches!(self.least_wide(store, sign), Some((total, false)) if total > limit);
        let (above, not_above) = (exceeds(1, self.constant), exceeds(-1, -self.constant - 1));
        let equal = match self.open_wide(store) {
            _ if self.relation == Relation::AtMost => return (above || not_above).then_some(not_above),
            _ if above || exceeds(-1, -self.constant) => false,
            Some(([None, _], _)) => true,
            Some(([Some(Term { factor, x }), None], rest))
                if rest % i128::from(factor) != 0 || !store.contains(x, clamp(rest / i128::from(factor))) =>
            {
                false
            }
            _ => return None,
        };
        Some(equal == (self.relation == Relation::Equal))
    }
}

/// Keeps `sign` times the sum within `slack` of its least value. It can be at most `excess` too much.
#[inline]
fn at_most(store: &mut Store, terms: &[Term], sign: i64, slack: i64, excess: i64, widest: i64) -> Outcome<Status> {
    if slack < 0 {
        return Err(Fail);
    }
    if excess <= 0 {
        return Ok(Status::Entailed);
    }
    if widest > slack {
        for &Term { factor, x } in terms {
            let (min, max) = store.bounds(x);
            if factor.abs() * (max - min) > slack {
                let room = divide(slack, factor.abs());
                if sign * factor > 0 { store.set_max(x, min + room)? } else { store.set_min(x, max - room)? }
            }
        }
    }
    Ok(Status::Settled)
}

/// `±x ± y = constant`, where the holes in each domain make holes in the other.
#[inline]
fn mirror(store: &mut Store, a: Term, b: Term, constant: i64) -> Outcome {
    store.follow(a.x, b.x, a.factor == b.factor, a.factor * constant)?;
    store.follow(b.x, a.x, a.factor == b.factor, b.factor * constant)
}

/// Of numbers that are not negative. Division is slow, and slower still in 64 bits.
#[inline]
fn divide(a: i64, b: i64) -> i64 {
    if b == 1 {
        a
    } else if (a | b) >> 32 == 0 {
        (a as u32 / b as u32).into()
    } else {
        a / b
    }
}

fn least(store: &Store, factor: i64, x: Var) -> Option<i128> {
    let (bound, endless) = if factor > 0 { (store.min(x), INF) } else { (store.max(x), SUP) };
    (bound != endless).then(|| i128::from(factor) * i128::from(bound))
}

fn clamp(value: i128) -> i64 {
    value.clamp(INF.into(), SUP.into()) as i64
}

pub(super) fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 && a != 1 {
        (a, b) = (b, a % b);
    }
    a.abs()
}
