//! `z = x op y` for the operations that are not linear.

use super::Poster;
use super::evaluate::evaluate;
use super::signed::{ENDLESS, Signed, bounds, ceiling, floor, floor_root, open_ended, plus, power, times};
use crate::model::{Linear, Operation, Range, Relation, Var};
use crate::network::{Priority, Propagator, Status};
use crate::store::{ANY, BOUNDS, Fail, Outcome, Store};

impl Poster<'_> {
    pub(super) fn function(&mut self, operation: Operation, x: Var, y: Var, z: Var) -> Outcome {
        use Operation::{Abs, Exact, Floor, Mod, Not, Quotient, Rem, Times};
        let y = if operation.is_unary() { x } else { y };
        if matches!(operation, Quotient | Floor | Exact | Mod | Rem) {
            self.store.remove(y, 0)?;
        }
        let event = if matches!(operation, Times | Quotient | Floor | Abs) { ANY } else { BOUNDS };
        let watched = [(y, event), (x, event), (z, event)];
        match operation {
            Exact => self.function(Times, z, y, x),
            Not => self.linear(&Linear { terms: vec![(1, x), (1, z)], relation: Relation::Equal, constant: -1 }),
            _ => self.add(Function { operation, x, y, z }, Priority::Cheap, &watched[usize::from(x == y)..]),
        }
    }
}

struct Function {
    operation: Operation,
    x: Var,
    y: Var,
    z: Var,
}

impl Propagator for Function {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let Function { operation, x, y, z } = *self;
        let known = (store.value(x), store.value(y));
        if let (Some(x), Some(y)) = known {
            store.fix(z, evaluate(operation, x, y).ok_or(Fail)?)?;
            return Ok(Status::Entailed);
        }
        match (operation, known) {
            (Operation::Times, (Some(0), _) | (_, Some(0))) => return store.fix(z, 0).map(|()| Status::Entailed),
            (Operation::Times, (Some(factor), _)) => return scale(store, y, factor, z),
            (Operation::Times, (_, Some(factor))) => return scale(store, x, factor, z),
            (Operation::Times, _) if x == y => return square(store, x, z),
            (Operation::Power, (_, Some(2))) => return square(store, x, z),
            (Operation::Times, _)
                if is_small_and_positive(store, x) && is_small_and_positive(store, y) && x != z && y != z =>
            {
                return positive_product(store, x, y, z);
            }
            (Operation::Times, _) => product(store, x, y, z),
            (Operation::Quotient, (_, Some(divisor))) => return divide(store, x, divisor, z, true),
            (Operation::Floor, (_, Some(divisor))) => return divide(store, x, divisor, z, false),
            (Operation::Quotient | Operation::Floor, _) => quotient(store, x, y, z),
            (Operation::Mod, (_, Some(modulus))) => modulo(store, x, modulus, z),
            (Operation::Mod, _) => Ok(()),
            (Operation::Rem, _) => remainder(store, x, y, z),
            (Operation::Power, (_, Some(exponent))) => raise(store, x, exponent, z),
            (Operation::Power, _) => exponential(store, x, y, z),
            (Operation::Min | Operation::Max, _) if x == y => store.equate(x, z),
            (Operation::Min, _) => maximum(store, [x, y, z].map(|x| Signed { x, negated: true })),
            (Operation::Max, _) => maximum(store, [x, y, z].map(|x| Signed { x, negated: false })),
            (Operation::Abs, _) => return absolute(store, x, z).map(|()| Status::Settled),
            (Operation::ShiftLeft, (_, Some(count @ 0..60))) => return scale(store, x, 1 << count, z),
            (Operation::ShiftRight, (_, Some(count @ 0..60))) => return divide(store, x, 1 << count, z, false),
            _ => bitwise(store, operation, x, y, z),
        }?;
        Ok(Status::Active)
    }
}

/// Keeps `y` within the images of the ranges of `x`.
#[inline]
fn map(store: &mut Store, y: Var, x: Var, image: impl Fn(Range) -> Range) -> Outcome {
    let (min, max) = image(bounds(store, x));
    store.set_bounds(y, min, max)?;
    if !store.has_holes(x) {
        return Ok(());
    }
    store.keep_image(y, x, &|range, ranges| ranges.push(image(open_ended(range))))
}

fn signed((min, max): Range, sign: i64) -> Range {
    if sign < 0 { (-max, -min) } else { (min, max) }
}

/// `z = factor * x`
fn scale(store: &mut Store, x: Var, factor: i64, z: Var) -> Outcome<Status> {
    let size = factor.abs();
    map(store, x, z, |(min, max)| signed((ceiling(min, size), floor(max, size)), factor))?;
    map(store, z, x, |(min, max)| signed((times(min, size), times(max, size)), factor))?;
    Ok(Status::Settled)
}

fn is_small_and_positive(store: &Store, x: Var) -> bool {
    store.min(x) > 0 && store.max(x) < 1 << 30
}

/// The usual case of `product`, which divides only when that will narrow something.
fn positive_product(store: &mut Store, x: Var, y: Var, z: Var) -> Outcome<Status> {
    let before = [store.bounds(x), store.bounds(y)];
    let [(a, b), (c, d)] = before;
    store.set_bounds(z, a * c, b * d)?;
    let (least, most) = store.bounds(z);
    for (x, (min, max), (low, high)) in [(x, (a, b), (c, d)), (y, (c, d), (a, b))] {
        let min = if min * high < least { (least - 1) / high + 1 } else { min };
        let max = if max * low > most { most / low } else { max };
        store.set_bounds(x, min, max)?;
    }
    Ok(if before == [store.bounds(x), store.bounds(y)] { Status::Settled } else { Status::Active })
}

fn product(store: &mut Store, x: Var, y: Var, z: Var) -> Outcome {
    let ((a, b), (c, d)) = (bounds(store, x), bounds(store, y));
    if a >= 0 && c >= 0 {
        store.set_bounds(z, times(a, c), times(b, d))?;
    } else {
        let [p, q, r, s] = [times(a, c), times(a, d), times(b, c), times(b, d)];
        store.set_bounds(z, p.min(q).min(r).min(s), p.max(q).max(r).max(s))?;
    }
    let may_vanish = store.contains(z, 0);
    for (x, y) in [(x, y), (y, x)] {
        if !may_vanish {
            store.remove(y, 0)?;
        } else if store.contains(y, 0) {
            continue;
        }
        if y == z {
            store.fix(x, 1)?;
        }
        // `x` is `z / y` for a positive `y`, or `-z / -y` for a negative one.
        let (mut low, mut high) = (ENDLESS, -ENDLESS);
        for sign in [1, -1] {
            let ((least, most), (min, max)) = (signed(bounds(store, y), sign), signed(bounds(store, z), sign));
            if most > 0 {
                low = low.min(ceiling(min, if min >= 0 { most } else { least.max(1) }));
                high = high.max(floor(max, if max >= 0 { least.max(1) } else { most }));
            }
        }
        store.set_bounds(x, low, high)?;
    }
    Ok(())
}

/// `z = x / divisor`, rounded toward zero or else down.
fn divide(store: &mut Store, x: Var, divisor: i64, z: Var, toward_zero: bool) -> Outcome<Status> {
    let size = divisor.abs();
    let forth = |a: i64| if toward_zero && a < 0 { ceiling(a, size) } else { floor(a, size) };
    map(store, z, x, |range| {
        let (min, max) = signed(range, divisor);
        (forth(min), forth(max))
    })?;
    map(store, x, z, |(min, max)| {
        let low = plus(times(min, size), if toward_zero && min <= 0 { 1 - size } else { 0 });
        let high = plus(times(max, size), if toward_zero && max < 0 { 0 } else { size - 1 });
        signed((low, high), divisor)
    })?;
    Ok(Status::Settled)
}

/// Either division, by a divisor that is not known.
fn quotient(store: &mut Store, x: Var, y: Var, z: Var) -> Outcome {
    let ((min, max), (least, most)) = (bounds(store, x), bounds(store, y));
    if min < 0 || least <= 0 {
        let size = max.max(-min);
        return store.set_bounds(z, -size, size);
    }
    store.set_bounds(
        z,
        if min == max { floor(min, most) } else { 0 },
        if min == max { floor(max, least) } else { max },
    )?;
    let (low, high) = bounds(store, z);
    if let Some(x) = store.value(x) {
        store.set_bounds(y, x / (high + 1) + 1, x.checked_div(low).unwrap_or(ENDLESS))
    } else if low == high {
        store.set_min(x, times(low, least))
    } else {
        Ok(())
    }
}

/// `z = x mod modulus`. Each bound of `x` moves to the nearest value whose residue is within the bounds of `z`.
fn modulo(store: &mut Store, x: Var, modulus: i64, z: Var) -> Outcome {
    let [x, z] = [x, z].map(|x| Signed { x, negated: modulus < 0 });
    let modulus = modulus.abs();
    z.set_bounds(store, 0, modulus - 1)?;
    let ((mut min, mut max), (least, most)) = (x.bounds(store), z.bounds(store));
    if min >= 0 && max < modulus {
        return store.equate(x.x, z.x);
    }
    if min != -ENDLESS {
        let residue = min.rem_euclid(modulus);
        min += if residue > most { modulus - residue + least } else { (least - residue).max(0) };
    }
    if max != ENDLESS {
        let residue = max.rem_euclid(modulus);
        max -= if residue < least { residue + modulus - most } else { (residue - most).max(0) };
    }
    x.set_bounds(store, min, max)
}

fn remainder(store: &mut Store, x: Var, y: Var, z: Var) -> Outcome {
    let ((min, max), (least, most)) = (bounds(store, x), bounds(store, y));
    let size = plus(most.max(-least), -1);
    store.set_bounds(z, min.min(0).max(-size), max.max(0).min(size))?;
    let Some(divisor) = store.value(y) else { return Ok(()) };
    let (low, high) = bounds(store, z);
    store.set_bounds(x, if low > 0 { low } else { min }, if high < 0 { high } else { max })?;
    match store.bounds(x) {
        (0.., _) => modulo(store, x, divisor.abs(), z),
        (_, ..=0) => modulo(store, x, -divisor.abs(), z),
        _ => Ok(()),
    }
}

fn square(store: &mut Store, x: Var, z: Var) -> Outcome<Status> {
    let (min, max) = store.bounds(x);
    if min < 0 || max >= 1 << 30 {
        return raise(store, x, 2, z).map(|()| Status::Active);
    }
    let (least, most) = store.bounds(z);
    let low = if least > min * min { floor_root(least - 1, 2) + 1 } else { min };
    let high = if most < max * max { floor_root(most.max(0), 2) } else { max };
    store.set_bounds(x, low, high)?;
    let (min, max) = store.bounds(x);
    store.set_bounds(z, min * min, max * max)?;
    Ok(if store.bounds(z) == (min * min, max * max) { Status::Settled } else { Status::Active })
}

/// `z = x ^ exponent`
fn raise(store: &mut Store, x: Var, exponent: i64, z: Var) -> Outcome {
    match exponent {
        ..0 => return store.set_bounds(x, -1, 1).and_then(|()| store.set_bounds(z, -1, 1)),
        0 => return store.fix(z, 1),
        1 => return store.equate(x, z),
        _ => {}
    }
    let is_even = exponent % 2 == 0;
    let x = Signed { x, negated: is_even && store.max(x) <= 0 };
    let (min, max) = x.bounds(store);
    let either_sign = is_even && min < 0;
    let (min, max) = if either_sign { (0, max.max(-min)) } else { (min, max) };
    store.set_bounds(z, power(min, exponent), power(max, exponent))?;
    let (least, most) = bounds(store, z);
    let high = floor_root(most, exponent);
    let low = if least == 0 { 0 } else { plus(floor_root(plus(least, -1), exponent), 1) };
    if !either_sign {
        x.set_bounds(store, low, high)
    } else if least == most {
        if low == high {
            store.intersect(x.x, &[(-high, -high), (high, high)][usize::from(high == 0)..])
        } else {
            Err(Fail)
        }
    } else {
        x.set_bounds(store, -high, high)?;
        if least > 0 { store.remove(x.x, 0) } else { Ok(()) }
    }
}

/// `z = x ^ y` for an exponent that is not known.
fn exponential(store: &mut Store, x: Var, y: Var, z: Var) -> Outcome {
    let (min, max) = bounds(store, x);
    if min >= 2 || max <= -2 {
        store.set_min(y, 0)?;
    }
    let (least, most) = bounds(store, y);
    let size = power(max.max(-min).max(1), most.max(0));
    store.set_bounds(
        z,
        if min > 0 {
            power(min, least.max(0))
        } else if min == 0 {
            0
        } else {
            -size
        },
        size,
    )?;
    let (low, high) = bounds(store, z);
    let Some(base) = store.value(x).map(i64::abs).filter(|&base| base >= 2) else { return Ok(()) };
    let logarithm = |a: i64| if a == ENDLESS { a } else { a.checked_ilog(base).map_or(-1, i64::from) };
    store.set_bounds(y, if low > 0 && low == high { logarithm(low) } else { 0 }, logarithm(high.max(-low)))
}

fn maximum(store: &mut Store, [x, y, z]: [Signed; 3]) -> Outcome {
    let ((a, b), (c, d)) = (x.bounds(store), y.bounds(store));
    z.set_bounds(store, a.max(c), b.max(d))?;
    let (min, max) = z.bounds(store);
    x.set_bounds(store, -ENDLESS, max)?;
    y.set_bounds(store, -ENDLESS, max)?;
    if d < a || (c == d && d < min) {
        store.equate(x.x, z.x)
    } else if b < c || (a == b && b < min) {
        store.equate(y.x, z.x)
    } else {
        Ok(())
    }
}

fn absolute(store: &mut Store, x: Var, z: Var) -> Outcome {
    store.set_min(z, 0)?;
    store.follow_either_sign(z, x)?;
    store.follow_either_sign(x, z)
}

/// These wait for their arguments, but give the result bounds so that sums of it are finite.
fn bitwise(store: &mut Store, operation: Operation, x: Var, y: Var, z: Var) -> Outcome {
    let ((a, b), (c, d)) = (bounds(store, x), bounds(store, y));
    let all_ones = |a: i64| ENDLESS >> (a.leading_zeros() - 1);
    let most = match operation {
        Operation::And if a >= 0 || c >= 0 => (if a >= 0 { b } else { ENDLESS }).min(if c >= 0 { d } else { ENDLESS }),
        Operation::Or | Operation::Xor if a >= 0 && c >= 0 => all_ones(b | d),
        Operation::ShiftLeft if a >= 0 => times(b, power(2, d.max(0))),
        Operation::ShiftRight if a >= 0 && c >= 0 => b,
        Operation::Msb | Operation::Lsb | Operation::Popcount if b != ENDLESS => all_ones(b.max(0)).count_ones().into(),
        _ => return Ok(()),
    };
    store.set_bounds(z, 0, most)
}
