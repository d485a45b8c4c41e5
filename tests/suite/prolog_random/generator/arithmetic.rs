//! Expressions, and the goals that evaluate them.

use super::{
    Feature, Generator, Use,
    terms::{EDGES, INTEGERS},
    variables_in,
};

pub const COMPARISONS: &[&str] = &["<", "=<", ">", ">=", "=:=", "=\\="];
const SHIFTS: &[&str] = &["0", "1", "3", "59", "60", "63", "64"];
const OF_FLOATS: &[&str] =
    &["sqrt", "sin", "log", "exp", "atan", "acos", "float", "float_integer_part", "float_fractional_part"];

impl Generator {
    fn expression(&mut self, depth: u8) -> String {
        if depth == 0 || self.percent(30) {
            return format!("({})", self.number());
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        let (has_floats, is_own) = (self.has(Feature::Floats), !self.portable);
        match self.rng.u8(..32) {
            0..4 if self.has(Feature::Swi) => format!("({left} / {right})"),
            4 if self.has(Feature::Swi) => format!("({left} ** {})", self.pick(&["2", "0", "-1", "0.5", "0.0", "2.0"])),
            0..12 => format!("({left} {} {right})", self.pick(&["+", "-", "*"])),
            12..16 => format!("({left} {} {right})", self.pick(&["//", "mod", "rem", "div", "/\\", "\\/"])),
            16 => format!("({left} {} {})", self.pick(&["<<", ">>"]), self.pick(SHIFTS)),
            17 => format!("({left} {} ({right} mod 70))", self.pick(&["<<", ">>"])),
            18 | 19 if is_own || !has_floats => {
                format!("{}({left}, {right})", self.pick(&["min", "max", "xor", "gcd"]))
            }
            // There a power of two integers is one, and could be huge.
            20 | 21 if has_floats && is_own && !self.has(Feature::Swi) => {
                format!("({left} {} {right})", self.pick(&["/", "/", "/", "**"]))
            }
            22 | 23 if has_floats => {
                let rounding = self.pick(&["truncate", "floor", "ceiling", "round", "integer"]);
                format!("{rounding}({left}{})", self.pick(&["", " * 1.5"]))
            }
            24 | 25 if has_floats && is_own => format!("{}({left})", self.pick(OF_FLOATS)),
            26 if is_own => format!("({left} ^ min({right}, 3))"),
            27 if is_own => format!("({} ^ min({right}, 70))", self.pick(&["2", "3"])),
            28 => format!("({left} ^ {})", self.pick(&["2", "1", "3"])),
            29 if is_own => format!("{}({left})", self.pick(&["msb", "popcount", "succ", "truncate"])),
            30 if has_floats && is_own => format!("({left} * {})", self.pick(&["pi", "e", "epsilon"])),
            _ => format!("{}({left})", self.pick(&["-", "abs", "\\", "sign"])),
        }
    }

    /// `goal`, which evaluates the variables in `expressions`.
    pub(super) fn evaluating(&self, expressions: &str, goal: String) -> String {
        let guarded = variables_in(expressions).into_iter().filter(|_| self.portable);
        guarded.map(|variable| format!("no_list({variable}), ")).collect::<String>() + &goal
    }

    pub(super) fn comparison(&mut self) -> String {
        let depths = [[0, 0], [0, 0], [1, 0], [1, 1]][self.rng.usize(..4)];
        let [left, right] = depths.map(|depth| self.expression(depth));
        let goal = format!("{left} {} {right}", self.pick(COMPARISONS));
        self.evaluating(&goal.clone(), goal)
    }

    pub(super) fn calculation(&mut self) -> String {
        let value = self.expression(2);
        let result = if self.percent(6) { self.number() } else { self.output(Use::Number) };
        self.evaluating(&value, format!("{result} is {value}"))
    }

    /// As [`Generator::guards`], for one long expression on numbers of which many are extreme.
    pub(super) fn formula(&mut self, number: usize) -> [String; 3] {
        self.variables = vec![Use::Number; 2];
        let (value, test) = (self.expression(3), self.comparison());
        let clauses = format!("f(V0, V1, R) :- R is {value}.\nf(V0, V1, yes) :- {test}.\n");
        let sample = |_| {
            let [one, other] =
                [(); 2].map(|()| if self.percent(35) { self.pick(EDGES) } else { self.constant_number() });
            format!("sample({number}, [{one}, {other}]).\n")
        };
        [clauses, format!("case({number}, [A, B], R) :- f(A, B, R).\n"), (0..14).map(sample).collect()]
    }

    /// Gives a variable one of two numbers, and mostly goes on to compare it.
    pub(super) fn selection(&mut self) -> String {
        let (one, other, test, kind) = (self.number(), self.number(), self.test(), self.rng.u8(..6));
        let result = self.output(Use::Number);
        let goal = match kind {
            0 => format!("larger({one}, {other}, {result})"),
            1 => format!("smaller({one}, {other}, {result})"),
            _ => format!("({test} -> {result} = {one} ; {result} = {other})"),
        };
        let goal = self.evaluating(&format!("{one} {other}"), goal);
        if self.percent(25) {
            return goal;
        }
        format!("{goal}, {result} {} {}", self.pick(COMPARISONS), self.pick(INTEGERS))
    }

    /// A new variable with a small number of at least 0, and the goal that makes it.
    pub(super) fn small_number(&mut self, bound: u8) -> (String, String) {
        let (number, result) = (self.number(), self.private());
        (result.clone(), format!("(integer({number}) -> {result} is {number} mod {bound} ; {result} = 1), "))
    }
}
