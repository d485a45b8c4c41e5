//! What is in a domain.

use super::{Domain, Form, Store};
use crate::model::{INF, Range, SUP, Var};
use crate::ranges::{self, range_window, reaching, slide};

impl Store {
    #[inline]
    pub fn min(&self, x: Var) -> i64 {
        self.domains[x.index()].min
    }

    #[inline]
    pub fn max(&self, x: Var) -> i64 {
        self.domains[x.index()].max
    }

    #[inline]
    pub fn bounds(&self, x: Var) -> Range {
        let domain = &self.domains[x.index()];
        (domain.min, domain.max)
    }

    #[inline]
    pub fn value(&self, x: Var) -> Option<i64> {
        let (min, max) = self.bounds(x);
        (min == max && INF < min && min < SUP).then_some(min)
    }

    #[inline]
    pub fn is_finite(&self, x: Var) -> bool {
        self.min(x) != INF && self.max(x) != SUP
    }

    /// Whether the domain is finite, and fits in `width` bits.
    #[inline]
    pub fn fits(&self, x: Var, width: i64) -> bool {
        self.max(x) - self.min(x) < width && self.is_finite(x)
    }

    #[inline]
    pub fn has_holes(&self, x: Var) -> bool {
        let domain = &self.domains[x.index()];
        match domain.form {
            Form::Interval => false,
            Form::Word | Form::Words => i64::from(domain.size) <= domain.max - domain.min,
            Form::List => true,
        }
    }

    /// `INF` and `SUP` count as one value each.
    #[inline]
    pub fn size(&self, x: Var) -> u64 {
        let domain = &self.domains[x.index()];
        match domain.form {
            Form::Word | Form::Words => domain.size.into(),
            Form::Interval => (domain.max - domain.min + 1) as u64,
            Form::List => self.listed_size(domain),
        }
    }

    #[inline]
    pub fn contains(&self, x: Var, value: i64) -> bool {
        let domain = &self.domains[x.index()];
        (domain.min..=domain.max).contains(&value)
            && match domain.form {
                Form::Interval => true,
                Form::Word => domain.data >> (value - domain.base) & 1 != 0,
                Form::Words | Form::List => self.at_or_above(x, value) == value,
            }
    }

    /// The least value that is not below `value`, which must be within the bounds.
    pub fn at_or_above(&self, x: Var, value: i64) -> i64 {
        let domain = &self.domains[x.index()];
        match domain.form {
            Form::Interval => value,
            Form::Word => value + i64::from((domain.data >> (value - domain.base)).trailing_zeros()),
            Form::Words => self.scan_up(domain, value, 0),
            Form::List => reaching(self.list(domain), value)[0].0.max(value),
        }
    }

    /// The greatest value that is not above `value`, which must be within the bounds.
    pub fn at_or_below(&self, x: Var, mut value: i64) -> i64 {
        let domain = &self.domains[x.index()];
        match domain.form {
            Form::Interval => value,
            Form::Word => value - i64::from((domain.data << (63 - (value - domain.base))).leading_zeros()),
            Form::Words => loop {
                let (word, bit) = domain.place(value);
                match self.cells[word] << (63 - bit) {
                    0 => value -= bit + 1,
                    bits => break value - i64::from(bits.leading_zeros()),
                }
            },
            Form::List => {
                let list = self.list(domain);
                list[list.partition_point(|range| range.0 <= value) - 1].1.min(value)
            }
        }
    }

    /// The first value from `value` whose bit differs from those in `unwanted`, or else something above the maximum.
    fn scan_up(&self, domain: &Domain, mut value: i64, unwanted: u64) -> i64 {
        while value <= domain.max {
            let (word, bit) = domain.place(value);
            match (self.cells[word] ^ unwanted) >> bit {
                0 => value += 64 - bit,
                bits => return value + i64::from(bits.trailing_zeros()),
            }
        }
        value
    }

    /// The first range of the domain, if the values below `value` are left out.
    pub fn range_from(&self, x: Var, value: i64) -> Option<Range> {
        let domain = &self.domains[x.index()];
        if value > domain.max {
            return None;
        }
        let low = self.at_or_above(x, value.max(domain.min));
        let high = match domain.form {
            Form::Interval => domain.max,
            Form::Word => low + i64::from((domain.data >> (low - domain.base)).trailing_ones()) - 1,
            Form::Words => self.scan_up(domain, low, !0) - 1,
            Form::List => reaching(self.list(domain), low)[0].1,
        };
        Some((low, high.min(domain.max)))
    }

    pub fn ranges(&self, x: Var) -> impl Iterator<Item = Range> {
        std::iter::successors(self.range_from(x, INF), move |range| self.range_from(x, range.1 + 1))
    }

    /// Of a finite domain, from the least.
    #[inline]
    pub fn for_each_value(&self, x: Var, mut visit: impl FnMut(i64)) {
        let (mut base, max) = self.bounds(x);
        loop {
            ranges::ones(self.window(x, base)).for_each(|bit| visit(base + bit as i64));
            if base + 64 > max {
                return;
            }
            base = self.at_or_above(x, base + 64);
        }
    }

    /// Has bit `i` set if `base + i` is in the domain.
    #[inline]
    pub fn window(&self, x: Var, base: i64) -> u64 {
        let domain = &self.domains[x.index()];
        if domain.form == Form::Word { slide(domain.data, base - domain.base) } else { self.wide_window(domain, base) }
    }

    fn wide_window(&self, domain: &Domain, base: i64) -> u64 {
        let within = range_window((domain.min, domain.max), base);
        match domain.form {
            Form::Words if within != 0 => {
                let first = base.max(domain.min);
                let (word, bit) = domain.place(first);
                let next = if first - bit + 64 <= domain.max { self.cells[word + 1] } else { 0 };
                within & (slide(self.cells[word], base - first + bit) | slide(next, base - first + bit - 64))
            }
            Form::List => within & ranges::window(self.list(domain), base),
            _ => within,
        }
    }
}

impl Domain {
    /// The cell and the bit for a value, in the form `Words`.
    #[inline]
    pub(super) fn place(&self, value: i64) -> (usize, i64) {
        let offset = value - self.base;
        (self.data as usize + (offset >> 6) as usize, offset & 63)
    }
}
