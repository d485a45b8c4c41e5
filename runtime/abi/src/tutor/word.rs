//! The machine word: PLATO's 60 bits in ones' complement, or the thesis's 64 in two's complement.
//!
//! A value has one of three forms. An *integer* is an ordinary `i64`. *Bits* are a word's pattern, with its sign bit
//! copied to the top of an `i64`. A *float* is an IEEE double.
//!
//! A variable is a *cell* that holds bits or a float as they are. Hardly any double looks like 60 sign-extended bits,
//! so a cell tells which it holds, and the CDC float format is worked out only for a lesson that looks at it.

use serde::{Deserialize, Serialize};

/// Floats that differ by less than this are equal.
pub const ABSOLUTE_TOLERANCE: f64 = 1e-9;
/// So are floats that differ by less than this part of the second.
pub const RELATIVE_TOLERANCE: f64 = 1e-11;

const MANTISSA_BITS: u32 = 48;
const EXPONENT_BIAS: i64 = 0o2000;
const INFINITE: i64 = 0o3777;
const INDEFINITE: i64 = 0o1777;

/// The three forms of a value. Truth is an integer: -1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Type {
    Integer,
    Bits,
    Float,
}

/// The data formats of a lesson.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Words {
    /// 60 bits, ones' complement, ten 6-bit codes.
    #[default]
    Plato,
    /// 64 bits, two's complement, 32-bit arithmetic, eight 8-bit characters.
    Jones,
}

impl Words {
    pub const fn width(self) -> u32 {
        match self {
            Words::Plato => 60,
            Words::Jones => 64,
        }
    }

    pub const fn code_width(self) -> u32 {
        match self {
            Words::Plato => 6,
            Words::Jones => 8,
        }
    }

    pub const fn codes_per_word(self) -> usize {
        (self.width() / self.code_width()) as usize
    }

    /// The bits whose pattern is the low end of `pattern`.
    #[inline]
    pub const fn extend(self, pattern: i64) -> i64 {
        extend(pattern, self.width())
    }

    /// The word's pattern with zeros above it.
    #[inline]
    pub const fn unsigned(self, bits: i64) -> u64 {
        bits as u64 & ones(self.width())
    }

    /// Minus zero gives 0.
    #[inline]
    pub const fn integer_of_bits(self, bits: i64) -> i64 {
        match self {
            Words::Plato => bits - (bits >> 63),
            Words::Jones => bits,
        }
    }

    /// An integer too wide for the word loses its top.
    #[inline]
    pub const fn bits_of_integer(self, integer: i64) -> i64 {
        match self {
            Words::Plato => self.extend(integer.wrapping_add(integer >> 63)),
            Words::Jones => integer,
        }
    }

    /// Cuts the result of integer arithmetic to the width of the adder.
    #[inline]
    pub const fn arithmetic(self, result: i64) -> i64 {
        match self {
            Words::Plato => result,
            Words::Jones => result as i32 as i64,
        }
    }

    /// A float of this magnitude or more cannot become an integer.
    pub const fn integer_limit(self) -> f64 {
        (1u64 << (self.width() - 1)) as f64
    }

    #[inline]
    pub fn bits_of_cell(self, cell: u64) -> i64 {
        if self == Words::Jones || holds_bits(cell) { cell as i64 } else { cdc_bits(f64::from_bits(cell)) }
    }

    #[inline]
    pub fn float_of_cell(self, cell: u64) -> f64 {
        if self == Words::Plato && holds_bits(cell) && cell != 0 {
            cdc_float(cell as i64)
        } else {
            f64::from_bits(cell)
        }
    }

    #[inline]
    pub fn cell_of_float(self, float: f64) -> u64 {
        let cell = float.to_bits();
        if self == Words::Plato && holds_bits(cell) && cell != 0 { cdc_bits(float) as u64 } else { cell }
    }

    pub fn bits_of_float(self, float: f64) -> i64 {
        match self {
            Words::Plato => cdc_bits(float),
            Words::Jones => float.to_bits() as i64,
        }
    }

    /// `$cls$`.
    #[inline]
    pub fn rotate(self, bits: i64, count: i64) -> i64 {
        let (pattern, count) = (self.unsigned(bits), count.rem_euclid(self.width().into()) as u32);
        self.extend((pattern << count | pattern >> 1 >> (self.width() - 1 - count)) as i64)
    }

    /// `$ars$`.
    #[inline]
    pub fn shift(self, bits: i64, count: i64) -> i64 {
        if count < 0 { self.rotate(bits, count.wrapping_neg()) } else { bits >> count.min(63) }
    }

    /// `count` one-bits at the right.
    pub fn right_mask(self, count: i64) -> i64 {
        self.extend(ones(count.clamp(0, self.width().into()) as u32) as i64)
    }

    /// `count` one-bits at the left.
    pub fn left_mask(self, count: i64) -> i64 {
        !self.right_mask(i64::from(self.width()).saturating_sub(count))
    }

    /// The integer in a field of `bits`.
    #[inline]
    pub fn extract(self, bits: i64, field: Field) -> i64 {
        let pattern = bits >> field.shift;
        if field.signed {
            self.integer_of_bits(extend(pattern, field.width.into()))
        } else {
            pattern & ones(field.width.into()) as i64
        }
    }

    /// `bits` with a field replaced by the low end of `value`, which is bits too.
    #[inline]
    pub fn insert(self, bits: i64, field: Field, value: i64) -> i64 {
        let mask = (ones(field.width.into()) << field.shift) as i64;
        self.extend(bits & !mask | value << field.shift & mask)
    }

    /// The word, counted from 0, and the field of a horizontal segment's element, counted from 0.
    #[inline]
    pub fn element(self, element: u32, width: u8, signed: bool) -> (u32, Field) {
        let each = self.width() / u32::from(width);
        let shift = self.width() - (element % each + 1) * u32::from(width);
        (element / each, Field { shift: shift as u8, width, signed })
    }
}

/// Some bits of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    /// How many bits lie to its right.
    pub shift: u8,
    pub width: u8,
    pub signed: bool,
}

/// `count` one-bits, 64 at most.
#[inline]
pub const fn ones(count: u32) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

#[inline]
const fn extend(pattern: i64, width: u32) -> i64 {
    pattern << (64 - width) >> (64 - width)
}

#[inline]
const fn holds_bits(cell: u64) -> bool {
    extend(cell as i64, 60) == cell as i64
}

#[cold]
fn cdc_bits(float: f64) -> i64 {
    let magnitude = if float.is_nan() {
        return INDEFINITE << MANTISSA_BITS;
    } else if float.is_infinite() {
        INFINITE << MANTISSA_BITS
    } else {
        // Adding half of what is dropped rounds, and carries into the exponent when it must.
        let rounded = float.abs().to_bits() as i64 + 16;
        let mantissa = (rounded & ones(52) as i64 | 1 << 52) >> 5;
        let exponent = (rounded >> 52) - 1070;
        let biased = EXPONENT_BIAS + exponent - i64::from(exponent < 0);
        if biased < 0 {
            return 0;
        }
        biased << MANTISSA_BITS | mantissa
    };
    if float < 0.0 { !magnitude } else { magnitude }
}

#[cold]
fn cdc_float(bits: i64) -> f64 {
    let magnitude = if bits < 0 { !bits } else { bits };
    let value = match magnitude >> MANTISSA_BITS {
        INFINITE => f64::INFINITY,
        INDEFINITE => return f64::NAN,
        biased => {
            let exponent = (biased - EXPONENT_BIAS + i64::from(biased < EXPONENT_BIAS)) as i32;
            let mantissa = (magnitude & ones(MANTISSA_BITS) as i64) as f64;
            mantissa * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
        }
    };
    if bits < 0 { -value } else { value }
}

#[cfg(test)]
mod tests {
    use super::Words::{Jones, Plato};

    #[test]
    fn negatives_are_complements() {
        assert_eq!(Plato.unsigned(Plato.bits_of_integer(-1)), 0o77777777777777777776);
        assert_eq!(Plato.integer_of_bits(Plato.extend(0o77777777777777777777)), 0);
        assert_eq!(Jones.unsigned(Jones.bits_of_integer(-1)), u64::MAX);
    }

    #[test]
    fn floats_have_the_cdc_pattern() {
        for (float, pattern) in [(3.0, 0o17216000000000000000), (1.0, 0o17204000000000000000), (0.0, 0)] {
            assert_eq!(Plato.bits_of_cell(Plato.cell_of_float(float)), pattern);
            assert_eq!(Plato.float_of_cell(pattern as u64), float);
        }
        assert_eq!(Plato.bits_of_float(-3.0), !0o17216000000000000000);
    }

    #[test]
    fn floats_that_look_like_bits_survive_a_cell() {
        for float in [2f64.powi(-900), -(2f64.powi(1000)), f64::NEG_INFINITY] {
            assert_eq!(Plato.float_of_cell(Plato.cell_of_float(float)), float);
        }
    }
}
