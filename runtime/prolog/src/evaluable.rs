//! The evaluable functors. To add one, name it here and compute it in `arithmetic::functions`.

use std::f64::consts;
use tercet_reader::Dialect;

use crate::cell::{Atom, Cell, MAX_INT, MIN_INT, Term, names};

#[derive(Clone, Copy)]
pub enum Function {
    Constant(Constant),
    Unary(Unary),
    Binary(Binary),
    Extended(Extended),
}

#[derive(Clone, Copy)]
pub enum Constant {
    Integer(i64),
    Float(f64),
    Random,
    CpuTime,
    RealTime,
}

#[derive(Clone, Copy)]
pub enum Unary {
    /// Where it is not defined, its result is not finite.
    Real(fn(f64) -> f64),
    /// Gives an integer.
    Rounding(fn(f64) -> f64),
    Same,
    Negate,
    Abs,
    Sign,
    Not,
    Successor,
    HighestBit,
    LowestBit,
    BitCount,
    Random,
}

#[derive(Clone, Copy)]
pub enum Binary {
    /// One with a well-known name.
    Common(Atom),
    Power,
    Gcd,
    Lcm,
    Atan2,
    CopySign,
    Log,
}

/// What only a dialect with rationals has, or computes otherwise. It takes as many operands as its functor has.
#[derive(Clone, Copy)]
pub enum Extended {
    IntegerPart,
    FractionalPart,
    Numerator,
    Denominator,
    Exact,
    Simplest,
    Divide,
    CopySign,
    NextToward,
    Bit,
    PowerModulo,
}

/// The flags that bear on arithmetic: for each of [`Flag`], whether it has the second of its two values.
#[derive(Clone, Copy, Default)]
pub struct ArithmeticFlags([bool; 6]);

#[derive(Clone, Copy)]
pub enum Flag {
    PrefersRationals,
    AllowsOverflow,
    AllowsZeroDivisor,
    AllowsUndefined,
}

impl ArithmeticFlags {
    pub const NAMES: [&str; 6] = [
        "prefer_rationals",
        "float_overflow",
        "float_zero_div",
        "float_undefined",
        "float_underflow",
        "float_rounding",
    ];
    /// Compiled code neither notices an underflow nor rounds in another way, so the last two have one value.
    const VALUES: [&[&str]; 6] = [
        &["false", "true"],
        &["error", "infinity"],
        &["error", "infinity"],
        &["error", "nan"],
        &["ignore"],
        &["to_nearest"],
    ];

    pub fn has(self, flag: Flag) -> bool {
        self.0[flag as usize]
    }

    pub fn get(&self, name: &str) -> Option<&'static str> {
        let flag = Self::NAMES.iter().position(|&known| known == name)?;
        Some(Self::VALUES[flag][usize::from(self.0[flag])])
    }

    /// Whether there is such a flag, and it can have that value.
    pub fn set(&mut self, name: &str, value: &str) -> bool {
        let Some(flag) = Self::NAMES.iter().position(|&known| known == name) else { return false };
        let place = Self::VALUES[flag].iter().position(|&known| known == value);
        place.inspect(|&place| self.0[flag] = place == 1).is_some()
    }
}

/// The functions that were last asked for, by the remainder of their functor's name and arity.
pub struct Recent([(Cell, Function); RECENT]);

const RECENT: usize = 64;

impl Default for Recent {
    fn default() -> Recent {
        Recent([(Cell::NONE, Function::Unary(Unary::Same)); RECENT])
    }
}

impl Recent {
    /// The function of a functor, or of an atom. `name` gives its text, and the dialect.
    #[inline(always)]
    pub fn find<'a>(&mut self, functor: Cell, name: impl FnOnce() -> (&'a str, Dialect)) -> Option<Function> {
        let recent = &mut self.0[(functor.name() ^ functor.arity() << 4) as usize % RECENT];
        if recent.0 != functor {
            *recent = (functor, named(functor, name())?);
        }
        Some(recent.1)
    }
}

/// Whether a functor is that of a [`Binary::Common`].
#[inline]
pub fn is_common(functor: Cell) -> bool {
    functor.arity() == 2 && (names::PLUS..=names::CARET).contains(&functor.name()) && functor.name() != names::ABS
}

fn named(functor: Cell, (name, dialect): (&str, Dialect)) -> Option<Function> {
    if functor.is_string() {
        return None;
    }
    if let Some(function) = dialect.has_rationals().then(|| extended(name, functor.arity())).flatten() {
        return Some(function);
    }
    Some(match functor.arity() {
        0 => Function::Constant(constant(name)?),
        1 => Function::Unary(float_function(name).map(Unary::Real).or_else(|| unary(name))?),
        2 if is_common(functor) => Function::Binary(Binary::Common(functor.name())),
        2 => Function::Binary(binary(name)?),
        _ => return None,
    })
}

fn extended(name: &str, arity: u32) -> Option<Function> {
    // SAFETY: these are the signatures of the C library, whose functions take any double.
    unsafe extern "C" {
        safe fn erf(x: f64) -> f64;
        safe fn erfc(x: f64) -> f64;
        safe fn lgamma(x: f64) -> f64;
    }
    let real = |function| Some(Function::Unary(Unary::Real(function)));
    Some(Function::Extended(match (name, arity) {
        ("nan", 0) => return Some(Function::Constant(Constant::Float(f64::NAN))),
        ("**", 2) => return Some(Function::Binary(Binary::Common(names::CARET))),
        ("eval", 1) => return Some(Function::Unary(Unary::Same)),
        ("ceil", 1) => return Some(Function::Unary(Unary::Rounding(f64::ceil))),
        // Here a pole is an overflow.
        ("log", 1) => return real(f64::ln),
        ("log10", 1) => return real(f64::log10),
        ("atanh", 1) => return real(f64::atanh),
        ("erf", 1) => return real(|x| erf(x)),
        ("erfc", 1) => return real(|x| erfc(x)),
        ("lgamma", 1) => return real(|x| lgamma(x)),
        ("float_integer_part", 1) => Extended::IntegerPart,
        ("float_fractional_part", 1) => Extended::FractionalPart,
        ("numerator", 1) => Extended::Numerator,
        ("denominator", 1) => Extended::Denominator,
        ("rational", 1) => Extended::Exact,
        ("rationalize", 1) => Extended::Simplest,
        ("rdiv", 2) => Extended::Divide,
        ("copysign", 2) => Extended::CopySign,
        ("nexttoward", 2) => Extended::NextToward,
        ("getbit", 2) => Extended::Bit,
        ("powm", 3) => Extended::PowerModulo,
        _ => return None,
    }))
}

fn constant(name: &str) -> Option<Constant> {
    Some(match name {
        "pi" => Constant::Float(consts::PI),
        "e" => Constant::Float(consts::E),
        "inf" => Constant::Float(f64::INFINITY),
        "epsilon" => Constant::Float(f64::EPSILON),
        "max_tagged_integer" => Constant::Integer(MAX_INT),
        "min_tagged_integer" => Constant::Integer(MIN_INT),
        "max_integer" => Constant::Integer(i64::MAX),
        "min_integer" => Constant::Integer(i64::MIN),
        "random" | "random_float" => Constant::Random,
        "cputime" => Constant::CpuTime,
        "realtime" => Constant::RealTime,
        _ => return None,
    })
}

fn unary(name: &str) -> Option<Unary> {
    Some(match name {
        "truncate" | "trunc" => Unary::Rounding(f64::trunc),
        "round" | "integer" => Unary::Rounding(f64::round),
        "ceiling" => Unary::Rounding(f64::ceil),
        "floor" => Unary::Rounding(f64::floor),
        "+" => Unary::Same,
        "-" => Unary::Negate,
        "abs" => Unary::Abs,
        "sign" => Unary::Sign,
        "\\" => Unary::Not,
        "succ" => Unary::Successor,
        "msb" => Unary::HighestBit,
        "lsb" => Unary::LowestBit,
        "popcount" => Unary::BitCount,
        "random" => Unary::Random,
        _ => return None,
    })
}

fn binary(name: &str) -> Option<Binary> {
    Some(match name {
        "**" => Binary::Power,
        "gcd" => Binary::Gcd,
        "lcm" => Binary::Lcm,
        "atan2" | "atan" => Binary::Atan2,
        "copysign" => Binary::CopySign,
        "log" => Binary::Log,
        _ => return None,
    })
}

/// A function from floats to floats. Where it is not defined, its result is not finite.
pub fn float_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "exp" => f64::exp,
        "log" => |x| defined(x.ln()),
        "log2" => |x| defined(x.log2()),
        "log10" => |x| defined(x.log10()),
        "cot" => |x| defined(x.tan().recip()),
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => |x| defined(x.atanh()),
        "float" => |x| x,
        "float_integer_part" => f64::trunc,
        "float_fractional_part" => f64::fract,
        _ => return None,
    })
}

/// Tells a pole, which is undefined, from an overflow.
pub fn defined(value: f64) -> f64 {
    if value.is_finite() { value } else { f64::NAN }
}
