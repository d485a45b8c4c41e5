//! Linear constraints, plain and reified: their normal form, and the special cases of one or two variables.

use super::Poster;
use super::sum::{ReifiedSum, Sum, Term, gcd};
use crate::model::{INF, LIMIT, Linear, Pair, Relation, SUP, Var};
use crate::network::{Priority, Propagator, Status};
use crate::store::{ANY, BOUNDS, Events, FIXED, Fail, MAX, MIN, Outcome, Store};
use crate::watch::Watch;

/// A linear constraint with no fixed variable, no variable twice and no common factor.
struct Normal {
    terms: Vec<Term>,
    relation: Relation,
    constant: i128,
}

enum Shape {
    Known(bool),
    /// `x`, or `-x` if negated, is related to the constant.
    Unary {
        x: Var,
        negated: bool,
        constant: i64,
    },
    /// `x - y` is related to the constant.
    Difference {
        x: Var,
        y: Var,
        constant: i64,
    },
}

impl Shape {
    fn known(relation: Relation, constant: i128) -> Shape {
        Shape::Known(match relation {
            Relation::Equal => constant == 0,
            Relation::Unequal => constant != 0,
            Relation::AtMost => constant >= 0,
        })
    }

    /// The shape of the pair's normal form, if it has one.
    #[inline]
    fn of(store: &Store, pair: &Pair) -> Option<Shape> {
        let mut constant = i128::from(pair.constant);
        let mut open = |x: Option<Var>, sign: i64| {
            x.filter(|&x| store.value(x).map(|value| constant -= i128::from(sign * value)).is_none())
        };
        let (plus, minus) = (open(pair.plus, 1), open(pair.minus, -1));
        match (plus, minus) {
            _ if constant.abs() >= LIMIT.into() => None,
            (Some(x), Some(y)) if x != y => Some(Shape::Difference { x, y, constant: constant as i64 }),
            (Some(x), None) | (None, Some(x)) => {
                Some(Shape::Unary { x, negated: plus.is_none(), constant: constant as i64 })
            }
            _ => Some(Shape::known(pair.relation, constant)),
        }
    }
}

impl Normal {
    fn new(store: &Store, linear: &Linear) -> Normal {
        let mut constant = i128::from(linear.constant);
        let mut terms = Vec::with_capacity(linear.terms.len());
        for &(factor, x) in &linear.terms {
            match store.value(x) {
                Some(value) => constant -= i128::from(factor) * i128::from(value),
                None => terms.push((i64::from(x.0), factor)),
            }
        }
        // As pairs of `i64` they are sorted by the code that sorts ranges.
        terms.sort_unstable();
        terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0 };
            is_same
        });
        terms.retain(|term| term.1 != 0);
        // This keeps the vector's memory.
        let mut terms: Vec<Term> = terms.into_iter().map(|(x, factor)| Term { x: Var(x as u32), factor }).collect();
        let divisor = terms.iter().fold(0, |divisor, term| gcd(divisor, term.factor));
        if divisor > 1 {
            terms.iter_mut().for_each(|term| term.factor /= divisor);
            if linear.relation == Relation::AtMost || constant % i128::from(divisor) == 0 {
                constant = constant.div_euclid(divisor.into());
            } else {
                (terms, constant) = (Vec::new(), 1);
            }
        }
        Normal { terms, relation: linear.relation, constant }
    }

    fn negate(&mut self) {
        self.relation = match self.relation {
            Relation::Equal => Relation::Unequal,
            Relation::Unequal => Relation::Equal,
            Relation::AtMost => {
                self.terms.iter_mut().for_each(|term| term.factor = -term.factor);
                self.constant = -self.constant - 1;
                Relation::AtMost
            }
        };
    }

    fn shape(&self) -> Option<Shape> {
        let constant = self.constant as i64;
        match self.terms[..] {
            [] => Some(Shape::known(self.relation, self.constant)),
            _ if self.constant.abs() >= LIMIT.into() => None,
            [Term { factor, x }] => Some(Shape::Unary { x, negated: factor < 0, constant }),
            [Term { factor: 1, x }, Term { factor: -1, x: y }] | [Term { factor: -1, x: y }, Term { factor: 1, x }] => {
                Some(Shape::Difference { x, y, constant })
            }
            _ => None,
        }
    }

    fn watched(&self, event: impl Fn(&Term) -> Events) -> Vec<(Var, Events)> {
        // A truth may yet be added.
        let mut watched = Vec::with_capacity(self.terms.len() + 1);
        watched.extend(self.terms.iter().map(|term| (term.x, event(term))));
        watched
    }

    fn priority(&self) -> Priority {
        if self.terms.len() <= 3 { Priority::Cheap } else { Priority::Middling }
    }
}

impl Poster<'_> {
    pub(super) fn linear(&mut self, linear: &Linear) -> Outcome {
        self.normal(Normal::new(self.store, linear))
    }

    #[inline]
    pub fn pair(&mut self, pair: &Pair) -> Outcome {
        if let Some(truth) = pair.truth {
            self.store.set_bounds(truth, 0, 1)?;
        }
        match (Shape::of(self.store, pair), pair.truth) {
            (Some(shape), None) => self.shaped(shape, pair.relation),
            (Some(shape), Some(truth)) if self.store.value(truth).is_none() => {
                self.reified_shape(truth, shape, pair.relation)
            }
            _ => self.post(&pair.spelled_out()),
        }
    }

    fn normal(&mut self, normal: Normal) -> Outcome {
        let (relation, priority) = (normal.relation, normal.priority());
        if let Some(shape) = normal.shape() {
            return self.shaped(shape, relation);
        }
        let watched = normal.watched(|term| match relation {
            Relation::Equal => BOUNDS,
            Relation::Unequal => FIXED,
            Relation::AtMost if term.factor > 0 => MIN,
            Relation::AtMost => MAX,
        });
        let sum = Sum::new(self.store, normal.terms, relation, normal.constant);
        self.add(sum, priority, &watched)
    }

    fn shaped(&mut self, shape: Shape, relation: Relation) -> Outcome {
        match (shape, relation) {
            (Shape::Known(holds), _) => holds.then_some(()).ok_or(Fail),
            (Shape::Unary { x, negated, constant }, relation) => {
                let value = if negated { -constant } else { constant };
                match relation {
                    Relation::Equal => self.store.fix(x, value),
                    Relation::Unequal => self.store.remove(x, value),
                    Relation::AtMost if negated => self.store.set_min(x, value),
                    Relation::AtMost => self.store.set_max(x, value),
                }
            }
            (Shape::Difference { x, y, constant }, Relation::Equal) => {
                self.watch(x, BOUNDS, Watch::Follow { y, negated: false, offset: -constant })?;
                self.watch(y, BOUNDS, Watch::Follow { y: x, negated: false, offset: constant })
            }
            (Shape::Difference { x, y, constant }, Relation::Unequal) => self.differ(x, y, constant),
            (Shape::Difference { x, y, constant }, Relation::AtMost) => {
                self.watch(x, MIN, Watch::Raise { y, offset: -constant })?;
                self.watch(y, MAX, Watch::Lower { y: x, offset: constant })
            }
        }
    }

    /// `x - y ≠ difference`
    fn differ(&mut self, x: Var, y: Var, difference: i64) -> Outcome {
        self.watch(x, FIXED, Watch::Differ { y, offset: -difference })?;
        self.watch(y, FIXED, Watch::Differ { y: x, offset: difference })
    }

    pub(super) fn apart(&mut self, x: Var, y: Var, distance: i64) -> Outcome {
        if x == y || distance < 0 {
            return if distance == 0 { Err(Fail) } else { Ok(()) };
        }
        // No two values are further apart.
        let distance = distance.min(2 * SUP);
        self.differ(x, y, distance)?;
        self.differ(x, y, -distance)
    }

    pub(super) fn distant(&mut self, x: Var, y: Var, distance: i64) -> Outcome {
        if x == y || distance <= 0 {
            return if distance > 0 { Err(Fail) } else { Ok(()) };
        }
        let distance = distance.min(2 * SUP);
        self.watch(x, FIXED, Watch::Avoid { y, distance })?;
        self.watch(y, FIXED, Watch::Avoid { y: x, distance })
    }

    pub(super) fn reified(&mut self, truth: Var, linear: &Linear) -> Outcome {
        self.store.set_bounds(truth, 0, 1)?;
        let mut normal = Normal::new(self.store, linear);
        if let Some(value) = self.store.value(truth) {
            if value == 0 {
                normal.negate();
            }
            return self.normal(normal);
        }
        let (relation, priority) = (normal.relation, normal.priority());
        if let Some(shape) = normal.shape() {
            return self.reified_shape(truth, shape, relation);
        }
        let mut watched = normal.watched(|_| if relation == Relation::AtMost { BOUNDS } else { ANY });
        watched.push((truth, FIXED));
        let sum = Sum::new(self.store, normal.terms, relation, normal.constant);
        self.add(ReifiedSum { sum, truth }, priority, &watched)
    }

    fn reified_shape(&mut self, truth: Var, shape: Shape, relation: Relation) -> Outcome {
        let when = relation != Relation::Unequal;
        match (shape, relation) {
            (Shape::Known(holds), _) => self.store.fix(truth, holds.into()),
            (Shape::Unary { x, negated, constant }, Relation::AtMost) => {
                let (when, value) = if negated { (false, -constant - 1) } else { (true, constant) };
                self.watch(x, BOUNDS, Watch::TestAtMost { truth, when, value })?;
                self.watch(truth, FIXED, Watch::MakeAtMost { y: x, when, value })
            }
            (Shape::Unary { x, negated, constant }, _) => {
                let value = if negated { -constant } else { constant };
                self.watch(x, ANY, Watch::TestEqual { truth, when, value })?;
                self.watch(truth, FIXED, Watch::MakeEqual { y: x, when, value })
            }
            (Shape::Difference { x, y, constant }, Relation::AtMost) => {
                let watched = [(x, BOUNDS), (y, BOUNDS), (truth, FIXED)];
                self.add(ReifiedOrder { x, y, constant, truth }, Priority::AtOnce, &watched)
            }
            (Shape::Difference { x, y, constant }, _) => {
                let watched = [(x, ANY), (y, ANY), (truth, FIXED)];
                self.add(ReifiedEquality { x, y, constant, truth, when }, Priority::AtOnce, &watched)
            }
        }
    }
}

/// Whether `x + gap ≤ y` is sure.
#[inline]
pub(super) fn precedes(store: &Store, x: Var, gap: i64, y: Var) -> bool {
    store.max(x) + gap <= store.min(y) && store.max(x) != SUP && store.min(y) != INF
}

/// Narrows both so that `x + gap ≤ y`.
#[inline]
pub(super) fn make_precede(store: &mut Store, x: Var, gap: i64, y: Var) -> Outcome {
    let (earliest, latest) = (store.min(x), store.max(y));
    if earliest != INF {
        store.set_min(y, earliest + gap)?;
    }
    if latest != SUP { store.set_max(x, latest - gap) } else { Ok(()) }
}

/// `truth` is 1 just if `x - y ≤ constant`.
struct ReifiedOrder {
    x: Var,
    y: Var,
    constant: i64,
    truth: Var,
}

impl Propagator for ReifiedOrder {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let ReifiedOrder { x, y, constant, truth } = *self;
        let holds = precedes(store, x, -constant, y);
        if holds || precedes(store, y, constant + 1, x) {
            store.set_truth(truth, holds)?;
            return Ok(Status::Entailed);
        }
        match store.bounds(truth) {
            (1, _) => make_precede(store, x, -constant, y)?,
            (_, 0) => make_precede(store, y, constant + 1, x)?,
            _ => {}
        }
        Ok(Status::Active)
    }
}

/// `truth` is `when` just if `x - y = constant`.
struct ReifiedEquality {
    x: Var,
    y: Var,
    constant: i64,
    truth: Var,
    when: bool,
}

impl Propagator for ReifiedEquality {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let ReifiedEquality { x, y, constant, truth, when } = *self;
        let ((a, b), (c, d)) = (store.bounds(x), store.bounds(y));
        let is_open = store.min(truth) != store.max(truth);
        if !is_open || !store.is_finite(x) || !store.is_finite(y) {
            return self.narrow(store);
        }
        let may_be_equal = match (a == b, c == d) {
            (true, _) => store.contains(y, a - constant),
            (_, true) => store.contains(x, c + constant),
            _ => a - constant <= d && c + constant <= b,
        };
        if may_be_equal && (a != b || c != d) {
            return Ok(Status::Active);
        }
        store.decide(truth, may_be_equal == when);
        Ok(Status::Entailed)
    }
}

impl ReifiedEquality {
    #[inline(never)]
    fn narrow(&self, store: &mut Store) -> Outcome<Status> {
        let ReifiedEquality { x, y, constant, truth, when } = *self;
        let equal = store.value(truth).map(|value| value == i64::from(when));
        if equal == Some(true) {
            store.follow(y, x, false, -constant)?;
            store.follow(x, y, false, constant)?;
            return Ok(Status::Active);
        }
        let (other, value) = match (store.value(x), store.value(y)) {
            (Some(value), _) => (y, value - constant),
            (_, Some(value)) => (x, value + constant),
            _ if precedes(store, x, 1 - constant, y) || precedes(store, y, constant + 1, x) => {
                return store.fix(truth, (!when).into()).map(|()| Status::Entailed);
            }
            _ => return Ok(Status::Active),
        };
        if equal == Some(false) {
            store.remove(other, value)?;
        } else if !store.contains(other, value.clamp(INF, SUP)) {
            store.fix(truth, (!when).into())?;
        } else if store.value(other).is_some() {
            store.fix(truth, when.into())?;
        } else {
            return Ok(Status::Active);
        }
        Ok(Status::Entailed)
    }
}
