//! Taking values from a domain. The test for there being nothing to do is inlined, and the work is not.

use super::{Cell, Fail, Form, Outcome, SMALL, Store, WIDEST};
use crate::model::{INF, Range, SUP, Var};
use crate::ranges::{self, ones, range_window, reaching, slide};

impl Store {
    #[inline]
    pub fn set_min(&mut self, x: Var, min: i64) -> Outcome {
        if min > self.min(x) { self.shrink(x, min, i64::MAX) } else { Ok(()) }
    }

    #[inline]
    pub fn set_max(&mut self, x: Var, max: i64) -> Outcome {
        if max < self.max(x) { self.shrink(x, i64::MIN, max) } else { Ok(()) }
    }

    #[inline]
    pub fn set_bounds(&mut self, x: Var, min: i64, max: i64) -> Outcome {
        if min > self.min(x) || max < self.max(x) { self.shrink(x, min, max) } else { Ok(()) }
    }

    #[inline]
    pub fn fix(&mut self, x: Var, value: i64) -> Outcome {
        self.set_bounds(x, value, value)
    }

    /// For a variable that is 0 or 1.
    #[inline]
    pub fn set_truth(&mut self, x: Var, truth: bool) -> Outcome {
        let (min, max) = self.bounds(x);
        if min != max {
            self.decide(x, truth);
        } else if min != i64::from(truth) {
            return Err(Fail);
        }
        Ok(())
    }

    /// For a variable that can still be both 0 and 1.
    pub fn decide(&mut self, x: Var, truth: bool) {
        self.edit(x).form = Form::Interval;
        self.announce(x, truth.into(), truth.into());
    }

    fn shrink(&mut self, x: Var, min: i64, max: i64) -> Outcome {
        let domain = &self.domains[x.index()];
        let (low, high) = (min.max(domain.min), max.min(domain.max));
        match domain.form {
            Form::Interval if domain.min != INF && domain.max != SUP => {
                if low > high {
                    return Err(Fail);
                }
                self.edit(x);
                self.announce(x, low, high);
                Ok(())
            }
            Form::Word => {
                if low > high {
                    return Err(Fail);
                }
                self.shrink_word(x, domain.data & (!0 << (low - domain.base)) & (!0 >> (domain.base + 63 - high)))
            }
            _ => self.shrink_wide(x, min, max),
        }
    }

    #[inline(never)]
    fn shrink_word(&mut self, x: Var, bits: u64) -> Outcome {
        self.set_word(x, bits)
    }

    #[inline(never)]
    fn shrink_wide(&mut self, x: Var, min: i64, max: i64) -> Outcome {
        let old = self.domains[x.index()];
        let (low, high) = (min.clamp(old.min, SUP), max.clamp(INF, old.max));
        if low > high || min > max {
            return Err(Fail);
        }
        let (low, high) = (self.at_or_above(x, low), self.at_or_below(x, high));
        if low > high {
            return Err(Fail);
        }
        if (low, high) == (old.min, old.max) {
            return Ok(());
        }
        if low == high {
            self.edit(x).form = Form::Interval;
        } else if high - low < 64 && old.form != Form::Interval && low != INF && high != SUP {
            let bits = self.window(x, low) & range_window((low, high), low);
            let domain = self.edit(x);
            (domain.form, domain.base, domain.data, domain.size) = (Form::Word, low, bits, bits.count_ones());
        } else if old.form == Form::Words {
            let lost = self.count(x, old.min, low - 1) + self.count(x, high + 1, old.max);
            self.edit(x).size -= lost;
        } else if self.range_from(x, low).is_some_and(|range| range.1 >= high) {
            self.edit(x).form = Form::Interval;
        } else {
            self.edit(x);
        }
        self.announce_any(x, low, high);
        Ok(())
    }

    /// How many of the values from `low` to `high` a domain in the form `Words` has.
    fn count(&self, x: Var, mut low: i64, high: i64) -> u32 {
        let mut count = 0;
        while low <= high {
            let (word, bit) = self.domains[x.index()].place(low);
            count += (self.cells[word] & range_window((low, high), low - bit)).count_ones();
            low += 64 - bit;
        }
        count
    }

    /// Gives a domain in the form `Word` fewer bits.
    #[inline(always)]
    fn set_word(&mut self, x: Var, bits: u64) -> Outcome {
        self.set_counted_word(x, bits, bits.count_ones())
    }

    #[inline(always)]
    fn set_counted_word(&mut self, x: Var, bits: u64, size: u32) -> Outcome {
        if bits == 0 {
            return Err(Fail);
        }
        let domain = self.edit(x);
        (domain.data, domain.size) = (bits, size);
        let base = domain.base;
        self.announce(x, base + i64::from(bits.trailing_zeros()), base + i64::from(bits.ilog2()));
        Ok(())
    }

    #[inline]
    pub fn remove(&mut self, x: Var, value: i64) -> Outcome {
        let domain = &self.domains[x.index()];
        if domain.form == Form::Word {
            let bit = value.wrapping_sub(domain.base) as u64;
            if bit < 64 && domain.data >> bit & 1 != 0 { self.remove_bit(x, bit) } else { Ok(()) }
        } else if (domain.min..=domain.max).contains(&value) {
            self.remove_wide(x, value)
        } else {
            Ok(())
        }
    }

    fn remove_bit(&mut self, x: Var, bit: u64) -> Outcome {
        let domain = &self.domains[x.index()];
        self.set_counted_word(x, domain.data ^ (1 << bit), domain.size - 1)
    }

    fn remove_wide(&mut self, x: Var, value: i64) -> Outcome {
        let domain = &self.domains[x.index()];
        let (min, max) = (domain.min, domain.max);
        if domain.form == Form::Words && min < value && value < max {
            let (word, bit) = domain.place(value);
            let bits = self.cells[word];
            if bits >> bit & 1 != 0 {
                self.set(Cell(word as u32), bits ^ (1 << bit));
                self.edit(x).size -= 1;
                self.announce(x, min, max);
            }
            Ok(())
        } else if self.fits(x, 64) || (self.fits(x, SMALL) && min < value && value < max) {
            self.remove_window(x, value, 1)
        } else if value == INF || value == SUP {
            Ok(())
        } else if value == min {
            self.shrink(x, value + 1, SUP)
        } else if value == max {
            self.shrink(x, INF, value - 1)
        } else if domain.form == Form::List && i64::from(domain.size) < domain.base {
            self.remove_listed(x, value);
            Ok(())
        } else {
            self.intersect(x, &[(INF, value - 1), (value + 1, SUP)])
        }
    }

    /// Removes `base + i` for each bit `i` that is set.
    #[inline]
    pub fn remove_window(&mut self, x: Var, base: i64, bits: u64) -> Outcome {
        let lost = self.window(x, base) & bits;
        if lost == 0 { Ok(()) } else { self.remove_present(x, base, lost) }
    }

    /// The same where there are few bits.
    #[inline]
    pub fn remove_each(&mut self, x: Var, base: i64, bits: u64) -> Outcome {
        let domain = &self.domains[x.index()];
        if domain.form != Form::Word {
            return self.remove_singly(x, base, bits);
        }
        let kept = domain.data & !slide(bits, domain.base - base);
        if kept == domain.data { Ok(()) } else { self.set_word(x, kept) }
    }

    #[inline(never)]
    fn remove_singly(&mut self, x: Var, base: i64, bits: u64) -> Outcome {
        ones(bits).try_for_each(|bit| self.remove(x, base + bit as i64))
    }

    fn remove_present(&mut self, x: Var, base: i64, lost: u64) -> Outcome {
        if self.domains[x.index()].form != Form::Word {
            if !self.fits(x, 64) {
                return self.remove_from_words(x, base, lost);
            }
            let bits = self.window(x, self.min(x));
            let domain = self.edit(x);
            (domain.form, domain.base, domain.data) = (Form::Word, domain.min, bits);
        }
        let domain = &self.domains[x.index()];
        self.set_word(x, domain.data ^ slide(lost, domain.base - base))
    }

    #[inline(never)]
    fn remove_from_words(&mut self, x: Var, base: i64, lost: u64) -> Outcome {
        let (min, max) = self.bounds(x);
        if self.domains[x.index()].form != Form::Words {
            if !self.fits(x, SMALL) {
                return self.remove_singly(x, base, lost);
            }
            let (first, size) = (self.cells.len(), self.size(x));
            for word in 0..=(max - min) / 64 {
                self.cells.push(self.window(x, min + 64 * word));
            }
            let domain = self.edit(x);
            (domain.form, domain.base, domain.data, domain.size) = (Form::Words, min, first as u64, size as u32);
        }
        let domain = self.edit(x);
        domain.size -= lost.count_ones();
        if domain.size == 0 {
            return Err(Fail);
        }
        let lowest = base + i64::from(lost.trailing_zeros());
        let (word, bit) = domain.place(lowest);
        for (word, start) in [(word, lowest - bit), (word + 1, lowest - bit + 64)] {
            let lost = slide(lost, start - base);
            if lost != 0 {
                self.set(Cell(word as u32), self.cells[word] ^ lost);
            }
        }
        self.announce(x, self.at_or_above(x, min), self.at_or_below(x, max));
        Ok(())
    }

    /// Keeps only what is in `set`.
    pub fn intersect(&mut self, x: Var, set: &[Range]) -> Outcome {
        let (Some(first), Some(last)) = (set.first(), set.last()) else { return Err(Fail) };
        self.set_bounds(x, first.0, last.1)?;
        if set.len() == 1 {
            return Ok(());
        }
        if self.fits(x, 64) {
            let base = self.min(x);
            return self.remove_window(x, base, !ranges::window(set, base));
        }
        let mut common = std::mem::take(&mut self.spare[0]);
        common.clear();
        let mut size = 0;
        for (low, high) in self.ranges(x) {
            for range in reaching(set, low).iter().take_while(|range| range.0 <= high) {
                let (low, high) = (low.max(range.0), high.min(range.1));
                common.push((low, high));
                size += (high - low + 1) as u64;
            }
        }
        if size != 0 && size != self.size(x) {
            self.replace(x, &common, size);
        }
        self.spare[0] = common;
        if size == 0 { Err(Fail) } else { Ok(()) }
    }

    /// Gives a variable a smaller domain, in the form that suits it.
    fn replace(&mut self, x: Var, set: &[Range], size: u64) {
        let (min, max) = (set[0].0, set[set.len() - 1].1);
        let words = ((max - min) / 64 + 1) as usize;
        let finite = min != INF && max != SUP;
        let (form, data, size) = if set.len() == 1 {
            (Form::Interval, 0, 0)
        } else if finite && words == 1 {
            (Form::Word, ranges::window(set, min), size)
        } else if finite && max - min < WIDEST && words <= 16 + 4 * set.len() {
            let first = self.cells(words, 0).0 as usize;
            for &(low, high) in set {
                for word in (low - min) / 64..=(high - min) / 64 {
                    self.cells[first + word as usize] |= range_window((low, high), min + 64 * word);
                }
            }
            (Form::Words, first as u64, size)
        } else {
            (Form::List, self.add_list(set), set.len() as u64)
        };
        let base = if form == Form::List { 2 * set.len() as i64 } else { min };
        let domain = self.edit(x);
        (domain.form, domain.base, domain.data, domain.size) = (form, base, data, size as u32);
        self.announce_any(x, min, max);
    }
}
