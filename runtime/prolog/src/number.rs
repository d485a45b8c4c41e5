//! Numbers on the heap and off it. A [`Number::Big`] never holds a value that fits in `i64`.

use num_bigint::{BigInt, Sign};
pub use tercet_reader::Number;

use crate::{
    cell::{BIG, Cell, MAX_INT, MIN_INT, NUMERATOR_SHIFT, Term, pointer},
    error::Result,
    machine::Machine,
    row::Cells,
};

#[inline(always)]
pub fn fits_cell(value: i64) -> bool {
    (MIN_INT..=MAX_INT).contains(&value)
}

pub fn normalized(value: BigInt) -> Number {
    i64::try_from(&value).map_or(Number::Big(value), Number::Integer)
}

/// The value of an integer of either size.
pub fn big_value(integer: Cell) -> BigInt {
    if integer.is_small() {
        return integer.int_value().into();
    }
    with_digits(integer, BigInt::from_slice)
}

/// Gives the sign of a big integer or a rational, and its words in halves.
#[inline]
fn with_digits<T>(number: Cell, take: impl FnOnce(Sign, &[u32]) -> T) -> T {
    const { assert!(cfg!(target_endian = "little")) };
    let words = number.boxed().after(2);
    // SAFETY: any word is two valid halves, and the lower comes first. Nothing writes to the heap meanwhile.
    let digits = unsafe { std::slice::from_raw_parts(words.start().cast::<u32>(), 2 * words.count()) };
    take(if number.is_negative() { Sign::Minus } else { Sign::Plus }, digits)
}

/// The numerator and the denominator of a rational that is not an integer.
pub fn fraction_parts(fraction: Cell) -> [BigInt; 2] {
    with_digits(fraction, |sign, digits| {
        let (numerator, denominator) = digits.split_at(2 * (fraction.boxed().at(1).0 >> NUMERATOR_SHIFT) as usize);
        [BigInt::from_slice(sign, numerator), BigInt::from_slice(Sign::Plus, denominator)]
    })
}

/// The value of a dereferenced term, if it is a number.
#[inline(always)]
pub fn number_value(term: Cell) -> Option<Number> {
    if term.is_small() {
        Some(Number::Integer(term.int_value()))
    } else if term.is_float() {
        Some(Number::Float(term.float_value()))
    } else if term.is_fraction() {
        Some(Number::Rational(fraction_parts(term).into()))
    } else {
        term.is_integer().then(|| normalized(big_value(term)))
    }
}

impl Machine {
    #[inline(always)]
    pub fn integer(&mut self, value: i64) -> Cell {
        if fits_cell(value) {
            Cell::int(value)
        } else {
            self.boxed_integer(value < 0, [value.unsigned_abs()].into_iter())
        }
    }

    #[inline(always)]
    pub fn number(&mut self, value: Number) -> Result<Cell> {
        Ok(match value {
            Number::Integer(value) => self.integer(value),
            Number::Float(value) => self.float(value),
            Number::Rational(parts) => {
                self.ensure(2 + parts.iter().map(|part| part.iter_u64_digits().len()).sum::<usize>())?;
                self.boxed_rational(&parts)
            }
            Number::Big(value) => {
                self.ensure(2 + value.iter_u64_digits().len())?;
                self.boxed_integer(value.sign() == Sign::Minus, value.iter_u64_digits())
            }
        })
    }

    pub fn boxed_rational(&mut self, [numerator, denominator]: &[BigInt; 2]) -> Cell {
        let words: Vec<u64> = numerator.iter_u64_digits().chain(denominator.iter_u64_digits()).collect();
        let length = numerator.iter_u64_digits().len() as u64;
        let sign = length << NUMERATOR_SHIFT | u64::from(numerator.sign() == Sign::Minus);
        let cells = self.allocate(2 + words.len());
        cells.copy_from(&[Cell::box_header(1 + words.len()), Cell(sign)]);
        cells.after(2).fill_with(words.into_iter(), |word, _| Cell(word));
        pointer(cells.start(), BIG)
    }

    fn boxed_integer(&mut self, is_negative: bool, words: impl ExactSizeIterator<Item = u64>) -> Cell {
        let cells = self.allocate(2 + words.len());
        cells.copy_from(&[Cell::box_header(1 + words.len()), Cell(is_negative.into())]);
        cells.after(2).fill_with(words, |word, _| Cell(word));
        pointer(cells.start(), BIG)
    }
}
