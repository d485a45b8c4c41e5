//! Terms, as arguments of goals and of heads.

use super::{Feature, Generator, Use};

pub const INTEGERS: &[&str] = &["0", "1", "2", "3", "7", "0", "1", "2", "-1", "-5", "4"];
/// Around the limits of a small integer, of a float's precision and of a word.
pub const EDGES: &[&str] = &[
    "1152921504606846975",
    "-1152921504606846976",
    "1152921504606846976",
    "9007199254740993",
    "9007199254740992",
    "4294967296",
    "36893488147419103232",
];
const FLOATS: &[&str] = &["0.5", "2.0", "-1.25", "0.0", "1.0", "2.5", "-0.5", "9007199254740992.0", "1.0e300"];
const ATOMS: &[&str] = &["aa", "bb", "cc", "[]", "dd", "hh"];
/// Those that have an atom's tag. Most have the name of another.
const SWI_ATOMS: &[&str] = &["aa", "bb", "cc", "[]", "dd", "\"aa\"", "\"bb\"", "aa()", "'[]'", "\"e\""];
const SWI_NUMBERS: &[&str] = &["1r3", "-7r2", "1r1152921504606846976", "1.0Inf", "-1.0Inf", "1.5NaN", "1.5NaN"];

impl Generator {
    pub(super) fn formal(&mut self, used: Use, in_fact: bool) -> String {
        match used {
            Use::Number if self.percent(if in_fact { 80 } else { 15 }) => self.pick(INTEGERS).to_string(),
            Use::Term if self.percent(65) => {
                self.shape(2, &mut |this| match this.percent(if in_fact { 60 } else { 15 }) {
                    true => this.term(0),
                    false => this.fresh(Use::Term),
                })
            }
            Use::Output if in_fact && self.percent(80) => self.term(1),
            Use::Output if self.percent(50) => self.shape(2, &mut |this| match this.percent(50) {
                true => this.term(0),
                false if let Some(number) = this.known(Use::Output).filter(|_| this.percent(40)) => {
                    format!("V{number}")
                }
                false => this.fresh(Use::Output),
            }),
            _ if self.percent(10) => self.term(0),
            _ => self.fresh(used),
        }
    }

    /// A term that is not a variable, with `leaf` for its arguments at the bottom.
    pub(super) fn shape(&mut self, depth: u8, leaf: &mut dyn FnMut(&mut Self) -> String) -> String {
        let mut arg =
            |this: &mut Self| if depth > 1 && this.percent(25) { this.shape(depth - 1, leaf) } else { leaf(this) };
        match self.rng.u8(..20) {
            0..7 => format!("[{}|{}]", arg(self), arg(self)),
            7..11 => format!("f({})", arg(self)),
            11..13 => format!("g({}, {})", arg(self), arg(self)),
            13 => format!("{}({})", self.pick(&["g", "h", "k", "m"]), arg(self)),
            14 | 15 => "[]".to_string(),
            _ => self.atom(),
        }
    }

    fn atom(&mut self) -> String {
        self.pick(if self.has(Feature::Swi) { SWI_ATOMS } else { ATOMS }).to_string()
    }

    pub(super) fn term(&mut self, depth: u8) -> String {
        match self.rng.u8(..20) {
            0..8 if let Some(number) = self.known(Use::Term) => format!("V{number}"),
            8 if let Some(number) = self.known(Use::Output) => format!("V{number}"),
            9 => self.fresh(Use::Term),
            10 | 11 => self.number(),
            _ if depth == 0 => self.atom(),
            12..15 => self.list(depth),
            _ => self.shape(1, &mut |this| this.term(depth - 1)),
        }
    }

    pub(super) fn ground_term(&mut self, depth: u8) -> String {
        match self.rng.u8(..10) {
            0 | 1 => self.constant_number().to_string(),
            _ if depth == 0 => self.atom(),
            _ => self.shape(1, &mut |this| this.ground_term(depth - 1)),
        }
    }

    pub(super) fn list(&mut self, depth: u8) -> String {
        let length = self.rng.usize(1..4);
        format!("[{}]", self.several(length, |this| this.term(depth - 1)))
    }

    /// A proper list, and the goals that must come before its use. The compiler may not know its length.
    pub(super) fn proper_list(&mut self) -> (String, String) {
        let list = self.list(2);
        if self.percent(60) {
            return (list, String::new());
        }
        let (variable, other) = (self.private(), self.subject());
        (variable.clone(), format!("(is_list({other}) -> {variable} = {other} ; {variable} = {list}), "))
    }

    pub(super) fn number(&mut self) -> String {
        match self.known(Use::Number).filter(|_| self.percent(65)) {
            Some(number) => format!("V{number}"),
            None => self.constant_number().to_string(),
        }
    }

    pub(super) fn constant_number(&mut self) -> &'static str {
        match self.rng.u8(..12) {
            0 => self.pick(EDGES),
            1..4 if self.has(Feature::Floats) => self.pick(FLOATS),
            4 if self.has(Feature::Swi) => self.pick(SWI_NUMBERS),
            _ => self.pick(INTEGERS),
        }
    }

    /// What is passed for a number: now and then an expression, which has to be evaluated at each use.
    pub(super) fn number_argument(&mut self) -> String {
        if !self.has(Feature::LateExpressions) || self.percent(65) {
            self.number()
        } else if self.portable || self.percent(30) {
            format!("{} + 1", self.pick(&["0", "1", "2"]))
        } else {
            self.pick(&["random(3)", "random(4)", "random(2) * 2"]).to_string()
        }
    }
}
