//! The student's own formulas.
//!
//! ```text
//! formula  = both ("$or$" both)*
//! both     = relation ("$and$" relation)*
//! relation = sum (comparison sum)*
//! sum      = quotient (("+" | "-") quotient)*
//! quotient = product ("/" product)*
//! product  = factor ("×"? factor)*
//! factor   = ("+" | "-") factor | primary "°"? (superscript factor)?
//! primary  = number | "(" formula ")" | name arguments? ("⇐" formula)? | function operand
//! operand  = "(" formula ")" | factor factor*
//! ```
//!
//! The text is read twice: once to find errors of form, and only then to evaluate, so a faulty one assigns nothing.

use std::f64::consts::PI;

use tercet_abi::tutor::characters::{LOCKING_SUBSCRIPT, LOCKING_SUPERSCRIPT, SUPERSCRIPT, raised_run};
use tercet_abi::tutor::expression::{Comparison, Function, fraction};
use tercet_abi::tutor::names::Specs;
use tercet_abi::tutor::response::decimal_length;
use tercet_abi::tutor::tables::{Dimensions, StudentName};

const MAX_NESTING: u32 = 200;
const PLAIN: Dimensions = [0.0; _];
const OPENING: [&str; 3] = ["(", "[", "{"];
const CLOSING: [&str; 3] = [")", "]", "}"];
const PI_NAMES: [&str; 2] = ["π", "pi"];

type Rule = fn(f64) -> f64;

/// The functions that [`Function`] lacks.
const WHOLE_FUNCTIONS: [(&str, Rule); 6] = [
    ("abs", f64::abs),
    ("int", |x| (x - fraction(x)).round()),
    ("frac", fraction),
    ("round", f64::round),
    ("sign", |x| if x == 0.0 { 0.0 } else { x.signum() }),
    ("not", |x| if x < 0.0 { 0.0 } else { -1.0 }),
];

const COMPARISONS: [(&[&str], Comparison); 6] = [
    (&["≠", "\\="], Comparison::NotEqual),
    (&["≤", "<="], Comparison::AtMost),
    (&["≥", ">="], Comparison::AtLeast),
    (&["="], Comparison::Equal),
    (&["<"], Comparison::Less),
    (&[">"], Comparison::Greater),
];

/// Why a formula has no value. Each is its value of `formok`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Well formed, but infinite, indefinite or out of range.
    NoValue = 0,
    Character = 1,
    Form = 2,
    Brackets = 3,
    UnknownName = 4,
    /// Not allowed by `specs`.
    Forbidden = 5,
    /// Units that do not agree.
    Dimensions = 6,
}

impl Failure {
    /// As the calculator says it.
    pub fn reason(self) -> &'static str {
        match self {
            Failure::NoValue => "no value",
            Failure::Character => "stray character",
            Failure::Brackets => "check the brackets",
            Failure::UnknownName => "unknown name",
            Failure::Form | Failure::Forbidden | Failure::Dimensions => "bad form",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    pub value: f64,
    pub dimensions: Dimensions,
}

pub struct Outcome {
    pub quantity: Result<Quantity, Failure>,
    pub operations: i64,
    pub variables: i64,
}

/// Gives the value of a name with its arguments, after storing the third in it if that is given.
pub type Access<'a> = dyn FnMut(&StudentName, &[f64], Option<f64>) -> Option<f64> + 'a;

pub fn evaluate(text: &str, names: &[StudentName], specs: i64, access: &mut Access) -> Outcome {
    let mut reader = Reader { rest: text, names, specs, access: None, operations: 0, variables: 0, nesting: 0 };
    let form = reader.whole();
    let Reader { operations, variables, .. } = reader;
    let forbidden = Specs::Noops.is_in(specs) && operations > 0 || Specs::Novars.is_in(specs) && variables > 0;
    let quantity = form.and_then(|_| match forbidden {
        true => Err(Failure::Forbidden),
        false => Reader { rest: text, access: Some(access), ..reader }.whole(),
    });
    let finite = |quantity: Quantity| if quantity.value.is_finite() { Ok(quantity) } else { Err(Failure::NoValue) };
    Outcome { quantity: quantity.and_then(finite), operations, variables }
}

pub fn same_dimensions(a: &Dimensions, b: &Dimensions) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9)
}

struct Reader<'a, 'b> {
    rest: &'a str,
    names: &'a [StudentName],
    specs: i64,
    /// None in the first reading.
    access: Option<&'a mut Access<'b>>,
    operations: i64,
    variables: i64,
    nesting: u32,
}

type Reading = Result<Quantity, Failure>;

fn plain(value: f64) -> Quantity {
    Quantity { value, dimensions: PLAIN }
}

fn truth(holds: bool) -> Quantity {
    plain(if holds { -1.0 } else { 0.0 })
}

fn times(left: Quantity, right: Quantity) -> Quantity {
    let dimensions = std::array::from_fn(|unit| left.dimensions[unit] + right.dimensions[unit]);
    Quantity { value: left.value * right.value, dimensions }
}

/// The longest name that a text starts with.
enum Word<'n> {
    Defined(&'n StudentName),
    BuiltIn(&'static str),
}

fn first_word<'n>(names: &'n [StudentName], text: &str) -> Option<Word<'n>> {
    let built_in = Function::NAMES.iter().copied().chain(WHOLE_FUNCTIONS.map(|(name, _)| name)).chain(PI_NAMES);
    let built_in = built_in.filter(|name| text.starts_with(name)).max_by_key(|name| name.len());
    let defined = longest_name(names, text).filter(|name| built_in.is_none_or(|other| other.len() <= name.name.len()));
    defined.map(Word::Defined).or(built_in.map(Word::BuiltIn))
}

fn longest_name<'n>(names: &'n [StudentName], text: &str) -> Option<&'n StudentName> {
    names.iter().filter(|name| text.starts_with(&name.name)).max_by_key(|name| name.name.len())
}

fn is_variable(name: &StudentName) -> bool {
    name.body.any(|expr| expr.place().is_some())
}

impl Reader<'_, '_> {
    fn take(&mut self, spellings: &[&str]) -> bool {
        self.rest = self.rest.trim_start();
        let rest = spellings.iter().find_map(|spelling| self.rest.strip_prefix(spelling));
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn take_operator(&mut self, spellings: &[&str]) -> bool {
        let taken = self.take(spellings);
        self.operations += i64::from(taken);
        taken
    }

    fn take_control(&mut self, control: char) -> bool {
        self.take(&[control.encode_utf8(&mut [0; 4])])
    }

    /// Units are known only in the second reading, since an exponent may be a variable.
    fn agree(&self, a: &Dimensions, b: &Dimensions) -> Result<(), Failure> {
        if self.access.is_none() || same_dimensions(a, b) { Ok(()) } else { Err(Failure::Dimensions) }
    }

    fn whole(&mut self) -> Reading {
        let quantity = self.formula()?;
        match self.rest.trim_start() {
            "" => Ok(quantity),
            rest if rest.starts_with([')', ']', '}']) => Err(Failure::Brackets),
            _ => Err(self.unexpected()),
        }
    }

    fn unexpected(&self) -> Failure {
        match self.rest.trim_start().chars().next() {
            Some(next) if next.is_alphabetic() => Failure::UnknownName,
            Some(next) if !next.is_ascii_digit() && !"+-*×/÷=<>()[]{},.^⇐".contains(next) => Failure::Character,
            _ => Failure::Form,
        }
    }

    fn formula(&mut self) -> Reading {
        let mut left = self.both()?;
        while self.take_operator(&["$or$"]) {
            left = truth((left.value < 0.0) | (self.both()?.value < 0.0));
        }
        Ok(left)
    }

    fn both(&mut self) -> Reading {
        let mut left = self.relation()?;
        while self.take_operator(&["$and$"]) {
            left = truth((left.value < 0.0) & (self.relation()?.value < 0.0));
        }
        Ok(left)
    }

    fn relation(&mut self) -> Reading {
        let mut left = self.sum()?;
        while let Some(&(_, comparison)) = COMPARISONS.iter().find(|(spellings, _)| self.take_operator(spellings)) {
            let right = self.sum()?;
            self.agree(&left.dimensions, &right.dimensions)?;
            left = truth(comparison.of_floats(left.value, right.value));
        }
        Ok(left)
    }

    fn sum(&mut self) -> Reading {
        let mut left = self.quotient()?;
        while let Some((_, sign)) =
            [("+", 1.0), ("-", -1.0), ("−", -1.0)].into_iter().find(|(text, _)| self.take_operator(&[text]))
        {
            let right = self.quotient()?;
            self.agree(&left.dimensions, &right.dimensions)?;
            left.value += sign * right.value;
        }
        Ok(left)
    }

    fn quotient(&mut self) -> Reading {
        let mut left = self.product()?;
        while self.take_operator(&["/", "÷"]) {
            let right = self.product()?;
            left.value /= right.value;
            left.dimensions = std::array::from_fn(|unit| left.dimensions[unit] - right.dimensions[unit]);
        }
        Ok(left)
    }

    fn product(&mut self) -> Reading {
        let mut left = self.factor()?;
        loop {
            let has_dash = left.dimensions != PLAIN
                && self.rest.trim_start().strip_prefix('-').is_some_and(|rest| self.is_unit(rest));
            if !self.take_operator(if has_dash { &["-"] } else { &["×", "*"] }) {
                if !self.rest.starts_with(|next: char| next.is_alphabetic() || "([{".contains(next)) {
                    return Ok(left);
                }
                self.operations += 1;
            }
            left = times(left, self.factor()?);
        }
    }

    /// Whether `text` starts with a unit. A dash between units multiplies, as in `gm-cm`.
    fn is_unit(&self, text: &str) -> bool {
        longest_name(self.names, text).is_some_and(|name| name.dimensions != PLAIN && !is_variable(name))
    }

    fn factor(&mut self) -> Reading {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(Failure::Form);
        }
        let quantity = if self.take(&["-", "−"]) {
            self.factor().map(|operand| Quantity { value: -operand.value, ..operand })
        } else if self.take(&["+"]) {
            self.factor()
        } else {
            self.power()
        };
        self.nesting -= 1;
        quantity
    }

    fn power(&mut self) -> Reading {
        let mut base = self.primary()?;
        if self.take(&["°"]) {
            base.value *= PI / 180.0;
        }
        let exponent = if let Some((raised, length)) = raised_run(self.rest) {
            self.rest = &self.rest[length..];
            self.within(&raised)?
        } else if self.take_control(LOCKING_SUPERSCRIPT) {
            let exponent = self.formula()?;
            self.take_control(LOCKING_SUBSCRIPT);
            exponent
        } else if self.take(&["**", "^", "↑"]) || self.take_control(SUPERSCRIPT) {
            self.factor()?
        } else {
            return Ok(base);
        };
        self.operations += 1;
        self.agree(&exponent.dimensions, &PLAIN)?;
        Ok(Quantity {
            value: base.value.powf(exponent.value),
            dimensions: base.dimensions.map(|power| power * exponent.value),
        })
    }

    /// Reads another text as a part of this one.
    fn within(&mut self, text: &str) -> Reading {
        let mut inner = Reader { rest: text, access: self.access.as_deref_mut(), ..*self };
        let quantity = inner.whole();
        (self.operations, self.variables) = (inner.operations, inner.variables);
        quantity
    }

    fn primary(&mut self) -> Reading {
        if self.take(&OPENING) {
            let inner = self.formula()?;
            return self.close().map(|()| inner);
        }
        if let Some(length) = decimal_length(self.rest) {
            let (number, rest) = self.rest.split_at(length);
            // A whole number may end in a point.
            self.rest = rest.strip_prefix('.').filter(|_| !number.contains('.')).unwrap_or(rest);
            return number.parse().map(plain).map_err(|_| Failure::Form);
        }
        match first_word(self.names, self.rest) {
            Some(Word::Defined(name)) => self.named(name),
            Some(Word::BuiltIn(name)) => self.built_in(name),
            None => Err(self.unexpected()),
        }
    }

    fn close(&mut self) -> Result<(), Failure> {
        match self.take(&CLOSING) {
            true => Ok(()),
            false if self.rest.is_empty() => Err(Failure::Brackets),
            false => Err(self.unexpected()),
        }
    }

    /// `sin(x)²` squares the sine. With no bracket a function takes an implied product, as far as the next function,
    /// unit or bracket, or a degree sign: `sin2xcosx` is sin(2x)×cos(x), and `cos60°x` is x/2.
    fn operand(&mut self) -> Reading {
        if self.rest.trim_start().starts_with(['(', '[', '{']) {
            return self.primary();
        }
        let (text, mut product) = (self.rest, self.factor()?);
        loop {
            let goes_on = match first_word(self.names, self.rest.trim_start()) {
                Some(Word::Defined(name)) => name.parameters == 0 && name.dimensions == PLAIN,
                Some(Word::BuiltIn(name)) => PI_NAMES.contains(&name),
                None => false,
            };
            if !goes_on || text[..text.len() - self.rest.len()].trim_end().ends_with('°') {
                return Ok(product);
            }
            self.operations += 1;
            product = times(product, self.factor()?);
        }
    }

    fn built_in(&mut self, name: &str) -> Reading {
        self.rest = &self.rest[name.len()..];
        if PI_NAMES.contains(&name) {
            return Ok(plain(PI));
        }
        self.operations += 1;
        let Quantity { value, dimensions } = self.operand()?;
        let dimensions = match name {
            "sqrt" => dimensions.map(|power| power / 2.0),
            "abs" => dimensions,
            _ => self.agree(&dimensions, &PLAIN).map(|()| PLAIN)?,
        };
        let whole = WHOLE_FUNCTIONS.iter().find(|(other, _)| *other == name).map(|(_, function)| function(value));
        let value = whole.or_else(|| Some(Function::from_name(name)?.apply(value))).ok_or(Failure::UnknownName)?;
        Ok(Quantity { value, dimensions })
    }

    fn named(&mut self, name: &StudentName) -> Reading {
        self.rest = &self.rest[name.name.len()..];
        self.variables += i64::from(is_variable(name));
        let mut arguments = Vec::new();
        if name.parameters == 1 {
            arguments.push(self.operand()?.value);
        } else if name.parameters > 1 {
            for number in 0..name.parameters {
                if !self.take(if number == 0 { &OPENING } else { &[","] }) {
                    return Err(Failure::Form);
                }
                arguments.push(self.formula()?.value);
            }
            self.close()?;
        }
        let mut stored = None;
        if self.take(&["⇐", "⇦", "«", ":="]) {
            if !Specs::Okassign.is_in(self.specs) || name.body.place().is_none() {
                return Err(Failure::Forbidden);
            }
            stored = Some(self.formula()?.value);
        }
        let value = match &mut self.access {
            Some(access) => access(name, &arguments, stored).ok_or(Failure::NoValue)?,
            None => 1.0,
        };
        Ok(Quantity { value, dimensions: name.dimensions })
    }
}

#[cfg(test)]
mod tests {
    use tercet_abi::tutor::expression::Expr;

    use super::*;
    use crate::chance::Generator;

    fn value(text: &str) -> Result<f64, Failure> {
        let name = |name: &str, parameters| StudentName {
            name: name.into(),
            parameters,
            body: Expr::Float(0.0),
            dimensions: PLAIN,
        };
        let names = [name("a", 0), name("ab", 0), name("b", 0), name("f", 1), name("g", 2)];
        let mut access = |name: &StudentName, arguments: &[f64], _| {
            Some(name.name.len() as f64 + 1.0 + arguments.iter().sum::<f64>())
        };
        evaluate(text, &names, 0, &mut access).quantity.map(|quantity| quantity.value)
    }

    #[test]
    fn formulas_follow_the_students_rules() {
        let texts = ["12/2×3", "1/2(3+2)", "sqrt9", "ab", "ba", "-2^2", "2a=4", "g(1,a)"];
        assert_eq!(texts.map(value), [2.0, 0.1, 3.0, 3.0, 4.0, -4.0, -1.0, 5.0].map(Ok));
    }

    #[test]
    fn a_function_takes_an_implied_product() {
        let texts = ["sqrt8a", "sqrt8asqrt81", "sqrt2a(3)", "sqrt2a×3", "f2a", "sqrt2a+a", "1<2$and$2<1$or$a=2"];
        assert_eq!(texts.map(value), [4.0, 36.0, 6.0, 6.0, 6.0, 4.0, -1.0].map(Ok));
        assert_eq!(["cos2πa", "cos60°a"].map(|text| value(text).map(|value| (1e6 * value).round())), [Ok(1e6); 2]);
    }

    #[test]
    fn faults_are_told_apart() {
        use Failure::*;
        let texts = ["1/0", "2#", "2+", "(2", "2)", "v1", "a⇐1"];
        assert_eq!(texts.map(value), [NoValue, Character, Form, Brackets, Brackets, UnknownName, Forbidden].map(Err));
        assert_eq!(value(&"(".repeat(100_000)), Err(Form));
    }

    /// `TERCET_ROUNDS` makes it a long run.
    #[test]
    fn any_text_has_a_finite_value_or_a_fault() {
        let pieces: Vec<&str> =
            "1 0 .5 9999 . a ab f g ( ) [ } , + - * / ^ ** ° ² π sqrt ln int = < ≥ ⇐ é \u{1} \u{3} \u{4} \t"
                .split(' ')
                .collect();
        let mut generator = Generator(1);
        for _ in 0..std::env::var("TERCET_ROUNDS").map_or(20_000, |rounds| rounds.parse::<u64>().unwrap()) {
            let length = generator.below(14);
            let text: String = (0..length).map(|_| pieces[generator.below(pieces.len() as u64) as usize]).collect();
            assert!(value(&text).map_or(true, f64::is_finite), "{text}");
        }
    }
}
