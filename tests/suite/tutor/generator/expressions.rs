//! Random expressions. Each is a name, a constant, or in brackets.

use super::Writer;

/// The ends of a word and of the thesis's adder, minus zero, and numbers whose sums and products wrap.
const EDGES: &str = "576460752303423487 576460752303423487 (-576460752303423487) 576460752303423486 288230376151711744 \
    (-288230376151711744) 288230376151711743 o77777777777777777777 o77777777777777777777 o40000000000000000000 \
    2147483647 (-2147483648) 4294967296 1073741824 'abc' 59 60 61 63 64 (-60) 255";
/// Floats that look like bits, so that a cell keeps less of them.
const COARSE_FLOATS: &str = "(10**(-280)/3) (10**(-280)/7) (-(10**280)/3) (-(10**290)/7) (10**(-300))";
/// Floats that nearly do, that lie at a tolerance or a half, or that no integer holds.
const FLOAT_EDGES: &str = "(2**(-895)) (1.1×2**(-894)) (-(2**896.9)) (10**300) (10**(-9)) (-(10**(-9))) 0.9999999995 \
    0.49999999999999994 (-0.0) (2.0**59) (2.0**59-64) (4.0×10**18) 1000000.000005 1000000.0";
const FLOATS: &str = "0.0 1.0 1.1 2.0 2.5 (-.5) (-1.5) 0.1 3.0 (1/3) (-7.25) 100.5";
pub const COMPARISONS: &str = "= = ≠ < ≤ > ≥";

impl Writer {
    pub fn is_risky(&mut self) -> bool {
        self.dice.one_in(self.unit.risk.max(1)) && self.unit.risk > 0
    }

    pub fn constant(&mut self) -> String {
        match self.dice.below(3) {
            0 => self.dice.word(EDGES),
            _ => self.dice.word("0 0 1 1 2 3 4 5 7 8 (-1) (-1) (-2) (-4) (-7)"),
        }
    }

    pub fn float_constant(&mut self) -> String {
        if self.dice.one_in(2) { self.dice.word(FLOATS) } else { self.float_edge() }
    }

    pub fn float_edge(&mut self) -> String {
        let choices = self.dice.pick(&[COARSE_FLOATS, FLOAT_EDGES, FLOAT_EDGES, "(1/0) (-1/0) (0/0)"]);
        self.dice.word(choices)
    }

    /// One that is not the index of a loop under way.
    pub fn free_variable(&mut self) -> String {
        let free = self.unit.integers.iter().filter(|variable| !self.unit.counters.contains(variable));
        self.dice.pick(&free.cloned().chain(["n7".into()]).collect::<Vec<_>>())
    }

    pub fn variable(&mut self) -> String {
        self.dice.pick(&self.unit.integers)
    }

    pub fn float_variable(&mut self) -> String {
        self.dice.pick(&self.unit.floats)
    }

    /// The index of a loop under way, if there is one.
    pub fn counter(&mut self) -> String {
        let counters: Vec<&String> = self.unit.counters.iter().filter(|it| !it.starts_with(['v', 'f'])).collect();
        if counters.is_empty() { self.variable() } else { self.dice.pick(&counters).clone() }
    }

    /// An element of an array or a segment, and whether it is a float.
    pub fn element(&mut self) -> (String, bool) {
        let (array, count) = self.dice.pick(&self.unit.arrays);
        if self.dice.one_in(10) {
            return (format!("grid({},{})", self.index(3), self.index(4)), false);
        }
        (format!("{array}({})", self.index(count)), ["real", "v"].contains(&array))
    }

    /// It is mostly from 1 to `count`, and otherwise just outside.
    fn index(&mut self, count: i64) -> String {
        let (is_risky, counter) = (self.is_risky(), self.counter());
        let is_counting = self.unit.risk > 0 && self.unit.counters.contains(&counter);
        match self.dice.below(8) {
            0 => self.dice.between(1, count).to_string(),
            1..=3 if is_counting || is_risky => format!("{counter}{}", self.dice.pick(&["", "", "", "+1", "-1"])),
            _ if is_risky => format!("{}+{}", self.bounded(1), self.dice.between(0, 2)),
            1..=4 => format!("1+({counter}$mask${})", count - 1),
            5 => format!("{count}-({}$mask${})", self.variable(), count - 1),
            6 => format!("1+(({}⇐{})$mask${})", self.variable(), self.small(), count - 1),
            _ => format!("1+abs({}$mod${count})", self.variable()),
        }
    }

    pub fn small(&mut self) -> String {
        if self.dice.one_in(2) { self.dice.between(0, 5).to_string() } else { self.bounded(0) }
    }

    /// An integer whose bounds the compiler can tell. It is never a constant.
    pub fn bounded(&mut self, depth: u32) -> String {
        let (variable, number) = (self.variable(), self.dice.between(1, 7));
        match self.dice.below(if depth == 0 { 12 } else { 22 }) {
            0..=3 if !self.unit.counters.is_empty() => self.counter(),
            0..=4 => format!("({variable}$mask${number})"),
            5 => format!("({variable}$mod${})", self.dice.word("2 3 4 5 (-3)")),
            6 => format!("{}({variable})", self.dice.word("sign not bitcnt")),
            7 => format!("({variable}{}{number})", self.dice.word(COMPARISONS)),
            8 => format!("sign({})", self.float_variable()),
            9 => "field".into(),
            10 | 11 => format!("{}({})", self.dice.word("bit byte tall"), self.index(4)),
            12 => format!("{}({})", self.dice.word("abs sign"), self.bounded(depth - 1)),
            13 => format!("(-{})", self.bounded(depth - 1)),
            14 => format!("int({}/{})", self.bounded(depth - 1), self.dice.word("1 2 (-1) (-2)")),
            15 | 16 => format!("({}{}{number})", self.bounded(depth - 1), self.dice.word("+ - ×")),
            17 => format!("({number}-{})", self.bounded(depth - 1)),
            18 => format!("({}{}{})", self.bounded(depth - 1), self.dice.word("+ - × $mask$"), self.dice.word(EDGES)),
            _ => format!("({}{}{})", self.bounded(depth - 1), self.dice.word("+ - ×"), self.bounded(depth - 1)),
        }
    }

    fn divisor(&mut self, depth: u32) -> String {
        match self.dice.below(4) {
            _ if self.is_risky() => self.integer(depth),
            0 => format!("(2({}$mod$3)+1)", self.variable()),
            _ => self.dice.word("1 2 3 4 7 8 (-1) (-2) 288230376151711744"),
        }
    }

    pub fn integer(&mut self, depth: u32) -> String {
        let less = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 8 } else { 30 }) {
            0 | 1 => self.constant(),
            2..=4 => self.variable(),
            5 => self.counter(),
            6 | 7 => match self.element() {
                (element, true) => format!("({element}$union$0)"),
                (element, false) => element,
            },
            8..=13 => format!("({}{}{})", self.integer(less), self.dice.word("+ + - ×"), self.integer(less)),
            14 => format!("(2×{}+1)", self.integer(less)),
            15 => format!("({}×{})", self.integer(less), self.dice.word("288230376151711744 (-288230376151711744)")),
            16..=18 => self.bounded(depth),
            19 => format!("int({}/{})", self.integer(less), self.divisor(less)),
            20 => format!("({}$mod${})", self.integer(less), self.divisor(less)),
            21 => format!("({}{}{})", self.any(less), self.dice.word("$mask$ $union$ $diff$"), self.integer(less)),
            22 => format!("({}{}{})", self.any(less), self.dice.word("$cls$ $ars$"), self.integer(less)),
            23 => format!("{}({})", self.dice.word("abs sign not comp bitcnt lmask rmask"), self.integer(less)),
            24 => format!("(-{})", self.integer(less)),
            25 => self.condition(less),
            26 | 27 => format!("({})", self.assignment(less, false)),
            28 if self.unit.risk > 0 => format!("{}({})", self.dice.word("int round"), self.float(less)),
            28 => format!("{}({}/4.5)", self.dice.word("int round"), self.integer(0)),
            _ => self.dice.word("wherex wherey ntries args mainu varloc(n3) Min(few) Max(also) Sum(few) And(few)"),
        }
    }

    pub fn float(&mut self, depth: u32) -> String {
        let less = depth.saturating_sub(1);
        match self.dice.below(if depth == 0 { 5 } else { 18 }) {
            0 | 1 => self.float_constant(),
            2..=4 => self.float_variable(),
            5 | 6 => format!("({}×{})", self.float_variable(), self.dice.word("1.1 0.3 (1/3) (-1.7)")),
            7..=10 => format!("({}{}{})", self.float(less), self.dice.word("+ - × /"), self.any(less)),
            11 => format!("{}({})", self.dice.word("abs frac frac sqrt sin ln exp"), self.float(less)),
            12 => format!("(-{})", self.float(less)),
            13 => format!("({}**{})", self.float(less), self.dice.word("2 2 3 0.5")),
            14 => format!("({}/{})", self.integer(less), self.integer(less)),
            15 => format!("real({})", self.index(8)),
            16 => format!("({}⇐{})", self.float_variable(), self.any(less)),
            _ => self.dice.word("size kg Min(real) Max(real)"),
        }
    }

    pub fn any(&mut self, depth: u32) -> String {
        if self.dice.one_in(4) { self.float(depth) } else { self.integer(depth) }
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let (less, comparison) = (depth.saturating_sub(1), self.dice.word(COMPARISONS));
        match self.dice.below(if depth == 0 { 8 } else { 13 }) {
            0 | 1 => format!("({}{comparison}{})", self.element().0, self.dice.word("0 0 0 1 2 (-1)")),
            2 => format!("({}{comparison}{})", self.counter(), self.small()),
            3 | 4 => format!("({}{comparison}{})", self.integer(depth), self.integer(depth)),
            5 | 6 => format!("({}{comparison}{})", self.float(depth), self.float(less)),
            7 => format!("(frac({}/{}){}0)", self.integer(less), self.integer(0), self.dice.word("= ≠")),
            8 => format!("not({})", self.condition(less)),
            9 => format!("({}{}{})", self.condition(less), self.dice.word("$and$ $or$"), self.any(depth)),
            _ => format!("({}{}{})", self.condition(less), self.dice.word("$and$ $or$"), self.condition(less)),
        }
    }

    /// Unless it `may_be_float`, its target is an integer.
    pub fn assignment(&mut self, depth: u32, may_be_float: bool) -> String {
        let (mut target, mut is_float) = match self.dice.below(8) {
            0..=3 => (self.variable(), false),
            4 => (self.float_variable(), true),
            _ => self.element(),
        };
        // Most loops are left to count.
        if is_float && !may_be_float || self.unit.counters.contains(&target) && !self.dice.one_in(6) {
            (target, is_float) = (self.free_variable(), false);
        }
        let value = match self.dice.below(6) {
            0 if is_float => format!("{target}×{}", self.dice.word("1.1 0.3 (-1.7)")),
            0 => format!("{target}{}{}", self.dice.word("+ + - ×"), self.integer(depth.saturating_sub(1))),
            _ if is_float || self.is_risky() => self.float(depth),
            1 => self.bounded(depth),
            _ => self.integer(depth),
        };
        format!("{target}⇐{value}")
    }
}
