//! Sets of integers of any size, and the terms that stand for them, such as `inf..0 \/ 3 \/ 5..9`.

use num_bigint::BigInt;
use tercet_solver::{INF, LIMIT, Range, SUP};

use super::formula::name_of;
use crate::{
    cell::{Cell, Term},
    error::{Kind, Result},
    machine::Machine,
    number::{big_value, normalized},
    terms::inspect::{is_cyclic, is_ground},
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    Inf,
    At(BigInt),
    Sup,
}

use Bound::{At, Inf, Sup};

/// The integers from one bound to another, with both.
pub type Span = (Bound, Bound);

/// Its spans are in order, and neither empty nor adjacent.
#[derive(Clone, Debug, PartialEq)]
pub struct Set(pub Vec<Span>);

/// The value of an integer that the solver can hold.
#[inline]
pub fn plain(term: Cell) -> Option<i64> {
    term.is_small().then(|| term.int_value()).filter(|value| *value >= -LIMIT)
}

/// An integer of any size as the solver sees it.
pub fn clamped(integer: Cell) -> i64 {
    plain(integer).unwrap_or_else(|| if integer.is_negative() { INF } else { SUP })
}

impl Bound {
    pub fn of(value: i64) -> Bound {
        At(value.into())
    }

    pub fn shifted(&self, by: i64) -> Bound {
        if let At(value) = self { At(value + by) } else { self.clone() }
    }

    pub fn clamped(&self) -> i64 {
        match self {
            At(value) => i64::try_from(value.clamp(&INF.into(), &SUP.into())).unwrap_or(SUP),
            Inf => INF,
            Sup => SUP,
        }
    }

    pub fn term(&self, machine: &mut Machine) -> Result<Cell> {
        match self {
            At(value) => machine.number(normalized(value.clone())),
            Inf => Ok(machine.atom("inf")),
            Sup => Ok(machine.atom("sup")),
        }
    }
}

impl Set {
    pub fn of(mut spans: Vec<Span>) -> Set {
        spans.retain(|(low, high)| low <= high && *low != Sup && *high != Inf);
        spans.sort();
        let mut merged: Vec<Span> = Vec::new();
        for (low, high) in spans {
            match merged.last_mut() {
                Some((_, end)) if low <= end.shifted(1) => *end = high.max(end.clone()),
                _ => merged.push((low, high)),
            }
        }
        Set(merged)
    }

    pub fn only(value: BigInt) -> Set {
        Set(vec![(At(value.clone()), At(value))])
    }

    pub fn from_ranges(ranges: &[Range]) -> Set {
        let end = |value, limit, infinite| if value == limit { infinite } else { Bound::of(value) };
        Set(ranges.iter().map(|&(low, high)| (end(low, INF, Inf), end(high, SUP, Sup))).collect())
    }

    pub fn parse(machine: &Machine, domain: Cell) -> Result<Set> {
        if !is_ground(domain) {
            return Kind::Instantiation.into();
        }
        let set = if is_cyclic(domain) { None } else { Set::read(machine, domain) };
        set.ok_or_else(|| Kind::Domain("clpfd_domain", domain).error())
    }

    fn read(machine: &Machine, domain: Cell) -> Option<Set> {
        let integer = |term: Cell| term.is_integer().then(|| At(big_value(term)));
        let end = |term, name, infinite| integer(term).or((name_of(machine, term) == (name, 0)).then_some(infinite));
        let (mut spans, mut waiting) = (Vec::new(), vec![domain]);
        while let Some(part) = waiting.pop() {
            match name_of(machine, part) {
                ("..", 2) => spans.push((end(part.arg(0), "inf", Inf)?, end(part.arg(1), "sup", Sup)?)),
                ("\\/", 2) => waiting.extend([part.arg(0), part.arg(1)]),
                ("\\", 1) => spans.extend(Set::read(machine, part.arg(0))?.complement().0),
                ("{}", 1) => {
                    let mut rest = part.arg(0);
                    while name_of(machine, rest) == (",", 2) {
                        spans.push((integer(rest.arg(0))?, integer(rest.arg(0))?));
                        rest = rest.arg(1);
                    }
                    spans.push((integer(rest)?, integer(rest)?));
                }
                _ => spans.push((integer(part)?, integer(part)?)),
            }
        }
        Some(Set::of(spans))
    }

    /// Reads what `fd_set/2` gives: `empty`, `from_to(n(1), sup)` or `split(Hole, Lower, Higher)`.
    pub fn from_fdset(machine: &Machine, fdset: Cell) -> Result<Set> {
        let end = |term: Cell| match name_of(machine, term) {
            ("inf", 0) => Some(Inf),
            ("sup", 0) => Some(Sup),
            ("n", 1) if term.arg(0).is_integer() => Some(At(big_value(term.arg(0)))),
            _ => None,
        };
        if !is_ground(fdset) {
            return Kind::Instantiation.into();
        }
        let (mut spans, mut waiting, is_cyclic) = (Vec::new(), vec![fdset], is_cyclic(fdset));
        while let Some(part) = waiting.pop() {
            match name_of(machine, part) {
                ("empty", 0) => {}
                ("split", 3) if !is_cyclic => waiting.extend([part.arg(1), part.arg(2)]),
                ("from_to", 2) if let Some(span) = end(part.arg(0)).zip(end(part.arg(1))) => spans.push(span),
                _ => return Kind::Type("fdset", fdset).into(),
            }
        }
        Ok(Set::of(spans))
    }

    /// As `fd_dom/2` gives it, but that a lone integer is not a range. The set is not empty.
    pub fn term(&self, machine: &mut Machine) -> Result<Cell> {
        machine.ensure(self.0.len() * 12)?;
        let mut union = None;
        for (low, high) in &self.0 {
            let ends = [low.term(machine)?, high.term(machine)?];
            let part = if low == high { ends[0] } else { machine.structure("..", &ends) };
            union = Some(union.map_or(part, |before| machine.structure("\\/", &[before, part])));
        }
        Ok(union.expect("the set is not empty"))
    }

    /// The least domain of the solver's that holds the set.
    pub fn ranges(&self) -> Vec<Range> {
        let mut ranges = self.0.iter().map(|(low, high)| (low.clamped(), high.clamped())).collect();
        tercet_solver::normalize(&mut ranges);
        ranges
    }

    /// Whether [`Set::ranges`] holds more than the set does.
    pub fn is_wide(&self) -> bool {
        let mut ends = self.0.iter().flat_map(|(low, high)| [low, high]);
        ends.any(|end| matches!(end, At(_)) && end.clamped().abs() > LIMIT)
    }

    pub fn hull(&self) -> Option<Span> {
        Some((self.0.first()?.0.clone(), self.0.last()?.1.clone()))
    }

    pub fn value(&self) -> Option<&BigInt> {
        match &self.0[..] {
            [(At(low), At(high))] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn size(&self) -> Bound {
        let add = |sum, span: &Span| if let (At(low), At(high)) = span { Some(sum + high - low + 1) } else { None };
        self.0.iter().try_fold(BigInt::ZERO, add).map_or(Sup, At)
    }

    pub fn complement(&self) -> Set {
        let lows = [Inf].into_iter().chain(self.0.iter().map(|(_, high)| high.shifted(1)));
        Set::of(lows.zip(self.0.iter().map(|(low, _)| low.shifted(-1)).chain([Sup])).collect())
    }

    pub fn intersection(&self, other: &Set) -> Set {
        Set::of([self.complement().0, other.complement().0].concat()).complement()
    }
}
