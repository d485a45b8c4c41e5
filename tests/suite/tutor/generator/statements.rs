//! Random statements and loops.

use std::mem;

use super::dice::Dice;
use super::{HELPERS, Writer};

/// How deep blocks and loops nest.
const DEEPEST: usize = 3;

impl Writer {
    pub fn burn(&mut self) {
        self.lines("calc ash⇐int(1/(fuel⇐fuel-1))");
    }

    /// The shift brings in the top of a register, which should only repeat the word's sign.
    pub fn observe(&mut self, value: &str) {
        self.line("calc", &format!("trace⇐(trace $cls$ 5) $diff$ (trace $ars$ 58) $diff$ {value}"));
    }

    /// Some of its statements are near copies of earlier ones: the same but for one choice.
    pub fn block(&mut self, least: i64, most: i64) {
        for _ in 0..self.dice.between(least, most) {
            let (mut seed, mut twist) = (self.dice.seed(), None);
            if self.dice.one_in(4) && !self.unit.history.is_empty() {
                let (earlier, choices) =
                    self.dice.pick(&self.unit.history[self.unit.history.len().saturating_sub(3)..]);
                (seed, twist) = (earlier, Some(self.dice.below(choices + 1)));
            }
            let outer = mem::replace(&mut self.dice, Dice::new(seed, twist));
            self.statement();
            self.unit.history.push((seed, mem::replace(&mut self.dice, outer).thrown));
        }
    }

    fn indented(&mut self, body: impl FnOnce(&mut Self)) {
        self.unit.level += 1;
        body(self);
        self.unit.level -= 1;
    }

    pub fn fresh_label(&mut self) -> String {
        self.unit.numbered += 1;
        format!("{}end", self.unit.numbered)
    }

    pub fn place_label(&mut self) {
        if self.unit.placed < self.unit.labels {
            self.lines(&format!("{}mark", self.unit.placed));
            self.unit.placed += 1;
        }
    }

    fn statement(&mut self) {
        let may_nest = self.unit.level.max(self.unit.counters.len()) < DEEPEST;
        let (command, tag) = match self.dice.below(40) {
            0..=2 if may_nest => return self.repetition(),
            3 | 4 if may_nest => return self.choice(),
            5 | 33 if may_nest => return self.fill(),
            6 | 7 => return self.jump(),
            8 if !self.unit.is_long => return self.place_label(),
            9 | 10 if self.unit.calls => return self.call(),
            11 | 12 if self.unit.calls => self.routine(),
            13 => self.quiet_routine(),
            14 | 15 => {
                let value = self.any(2);
                return self.observe(&value);
            }
            16 | 17 => {
                let variable = if self.dice.one_in(3) { self.float_variable() } else { self.variable() };
                return self.observe_variable(&variable);
            }
            22..=32 => return self.motif(),
            18 => ("calcc", format!("{},{},{}", self.condition(1), self.assignment(1, true), self.assignment(1, true))),
            19 => ("calcs", format!("{},{}⇐{},,{},7", self.integer(1), self.variable(), self.small(), self.integer(1))),
            20 => (self.dice.pick(&["add1", "sub1", "zero"]), self.element().0),
            21 => match self.dice.below(8) {
                0 => ("calc", format!("{}⇐Sum(many)", self.variable())),
                1 => ("calc", format!("few⇐{}", self.dice.word("Rev(also) also+few also×n1 few$diff$also"))),
                2 => ("set", format!("few⇐{},{}", self.integer(1), self.integer(1))),
                _ => (self.dice.pick(&["add1", "sub1"]), self.variable()),
            },
            _ => ("calc", self.assignment(2, true)),
        };
        self.line(command, &tag);
    }

    fn choice(&mut self) {
        for (command, chance) in [("if", 1), ("elseif", 4), ("else", 2)] {
            if self.dice.one_in(chance) {
                let condition = if command == "else" { String::new() } else { self.condition(1) };
                self.line(command, &condition);
                self.indented(|this| this.block(1, 2));
            }
        }
        self.lines("endif");
    }

    /// It may go to the end of a round, out of a loop, or into one.
    fn jump(&mut self) {
        let condition = self.condition(1);
        if self.unit.loops > 0 && self.dice.one_in(2) {
            let command = self.dice.pick(&["reloop", "outloop"]);
            return self.line(command, &condition);
        }
        let marks = (0..self.unit.labels).map(|number| format!("{number}mark"));
        let mut targets: Vec<String> = marks.chain(self.unit.ends.clone()).collect();
        if targets.is_empty() || self.dice.one_in(12) && !self.unit.is_long {
            targets = vec!["q".into(), "middle".into(), "helper1(2)".into()];
            let target = self.dice.pick(&targets);
            let rarely = format!("{condition}$and$(fuel$mod$3=0),{target},x");
            return self.line("goto", &rarely);
        }
        let (first, second) = (self.dice.pick(&targets), self.dice.pick(&targets));
        self.burn();
        // A jump back is taken only now and then, or it would burn all the fuel. So is a jump across a long unit.
        let is_back = |target: &str| (0..self.unit.placed).any(|number| target == format!("{number}mark"));
        let tag = match self.dice.below(4) {
            _ if self.unit.is_long || is_back(&first) || is_back(&second) => {
                format!("{condition}$and$(fuel$mod$16<3),{first},x")
            }
            0 => format!("{},{first},x,{second},x", self.bounded(0)),
            1 if self.dice.one_in(3) => format!("{condition},{first},{second}"),
            2 => format!("{condition},x,{first}"),
            _ => format!("{condition},{first},x"),
        };
        self.line("branch", &tag);
    }

    fn call(&mut self) {
        let (helper, integer, other) = (self.dice.below(HELPERS), self.integer(1), self.any(1));
        let call = match self.dice.below(5) {
            0 => "middle".into(),
            1 => format!("helper{helper}(,{other})"),
            2 => format!("helper{helper}({integer};{})", self.float_variable()),
            _ => format!("helper{helper}({integer},{other})"),
        };
        let tag = match self.dice.below(4) {
            0 => format!("{call},{}⇐1,3", self.variable()),
            1 => call,
            _ => format!("{},{call},x", self.condition(0)),
        };
        self.line("do", &tag);
    }

    /// A variable that is a whole word, and has two more after it.
    fn word_variable(&mut self) -> String {
        let variable = if self.dice.one_in(4) { self.float_variable() } else { self.variable() };
        if ["field", "small"].contains(&variable.as_str()) { "n1".into() } else { variable }
    }

    /// One that reads or changes variables by their addresses.
    fn routine(&mut self) -> (&'static str, String) {
        let (first, second, count) = (self.word_variable(), self.word_variable(), self.dice.between(1, 3));
        match self.dice.below(9) {
            0 => ("zero", format!("{first},{count}")),
            1 | 2 => ("block", format!("{first},{second},{count}")),
            3 => ("transfr", format!("{first};c,{count};2")),
            4 => ("pack", format!("{first},{},«s,{}»", self.variable(), self.any(0))),
            5 => ("find", format!("{},{first},3,{}", self.integer(0), self.variable())),
            6 => ("compute", format!("{},'{}',7", self.float_variable(), self.dice.word("p⇐p+1 q⇐q/3 r⇐2p p+q+r"))),
            7 => ("sort", format!("{first};3,1,1,60")),
            _ => self.dice.pick(&[("break", String::new()), ("stoload", "nc2,1,2".into()), ("pause", "0.1".into())]),
        }
    }

    /// One that reaches no variable, so that a loop around it still keeps its registers.
    fn quiet_routine(&mut self) -> (&'static str, String) {
        match self.dice.below(6) {
            0 => ("at", self.dice.word("505 1210 64,64")),
            1 => ("at", format!("{}+1010", self.integer(0))),
            2 => ("randu", format!("{},9", self.variable())),
            3 => ("showo", self.any(1)),
            _ => ("show", format!("{},15", self.any(1))),
        }
    }

    /// The first value, the limit and perhaps the step of a count.
    fn count(&mut self) -> (String, String, String) {
        let (low, high) = (self.dice.word("1 1 1 1 0 2"), self.dice.between(2, 5).to_string());
        match self.dice.below(16) {
            _ if self.unit.is_long => (low, "2".into(), String::new()),
            0 => (high, low, self.dice.word(",-1 ,-2")),
            1 => (self.bounded(1), high, String::new()),
            2 => (low, format!("{}+2", self.bounded(0)), String::new()),
            3 => (low, "9".into(), format!(",{}+{}", self.bounded(0), self.dice.between(0, 2))),
            4 => (self.counter(), "12".into(), format!(",{}", self.counter())),
            5 => (self.integer(0), self.integer(0), format!(",{}", self.integer(1))),
            6 => (self.dice.word("(-2) (-1) o77777777777777777777"), high, String::new()),
            7 | 10 => {
                let end: i64 = self.dice.pick(&[(1 << 59) - 1, (1 << 59) - 1, (1 << 31) - 1]);
                ((end - 4).to_string(), (end - self.dice.between(0, 2)).to_string(), self.dice.word(",1 ,2 ,3"))
            }
            11 => (format!("({}$mask$7)", self.variable()), low, format!(",({}$mask$1)-2", self.variable())),
            8 => (low, "8".into(), self.dice.word(",2 ,3")),
            // So many rounds that the loop looks for other students, or the loops within it do.
            9 if self.dice.one_in(2) => (low, self.dice.word("20000 50000 9000000"), ",10000".into()),
            _ => (low, high, String::new()),
        }
    }

    fn body(&mut self, index: &str) {
        self.unit.counters.push(index.into());
        self.burn();
        if self.dice.one_in(2) {
            self.observe_variable(index);
        }
        let is_outermost = self.unit.counters.len() == 1;
        self.block(1 + i64::from(is_outermost), 2 + i64::from(is_outermost));
        self.unit.counters.pop();
    }

    fn loop_index(&mut self) -> String {
        if self.unit.is_long {
            return format!("nr{}", 30 + self.unit.counters.len());
        }
        let index = if self.dice.one_in(16) { self.float_variable() } else { self.variable() };
        let is_taken = self.unit.counters.contains(&index) && !self.dice.one_in(8);
        if is_taken { format!("n{}", 7 + self.unit.counters.len()) } else { index }
    }

    pub fn repetition(&mut self) {
        let (index, (from, limit, step), label) = (self.loop_index(), self.count(), self.fresh_label());
        let step = if index.starts_with(['v', 'f']) && self.dice.one_in(2) { ",0.75".into() } else { step };
        let increase = format!("{index}⇐{index}+{}", step.strip_prefix(',').unwrap_or("1"));
        match self.dice.below(13) {
            0 => {
                self.line("calc", &format!("{index}⇐{from}"));
                self.line("loop", &format!("{index}≤{limit}"));
                self.unit.loops += 1;
                self.indented(|this| {
                    this.line("calc", &increase);
                    this.body(&index);
                });
                self.unit.loops -= 1;
                self.lines("endloop");
            }
            // Written out, a count has the steps of a `doto`, or nearly.
            1..=3 => {
                let mut parts = [index.clone(), index.clone(), index.clone(), "≤".into(), limit.clone()];
                match self.dice.below(8) {
                    at @ 0..3 => parts[at] = self.free_variable(),
                    3 => parts[3] = self.dice.word("< ≠"),
                    4 => parts[4] = format!("{limit}+2"),
                    _ => {}
                }
                let [set, increased, added, comparison, last] = parts;
                self.line("calc", &format!("{set}⇐{from}"));
                self.line("if", &format!("{index}≤{limit}"));
                self.indented(|this| {
                    this.lines(&label);
                    this.body(&index);
                    this.line("calc", &format!("{increased}⇐{added}+{}", step.strip_prefix(',').unwrap_or("1")));
                    this.line("branch", &format!("{index}{comparison}{last},{label},x"));
                });
                self.lines("endif");
            }
            // Entered in the middle, with any index.
            4 => {
                let (inside, start, condition) = (self.fresh_label(), self.dice.word("(-3) 0 9"), self.condition(0));
                self.lines(&format!("calc {index}⇐{start}|branch {condition},{inside},x"));
                self.lines(&format!("doto {label},{index}⇐{from},{limit}{step}|{inside}"));
                self.body(&index);
                self.lines(&label);
            }
            // Tested only at its head.
            6 => {
                let outside = self.fresh_label();
                self.lines(&format!("calc {index}⇐{from}|calc ash⇐0|{label}|branch {index}>{limit},{outside},x"));
                self.body(&index);
                self.lines(&format!("calc {increase}|branch {label}|{outside}"));
            }
            // Left in the middle.
            5 => {
                let (outside, last) = (self.fresh_label(), self.dice.between(1, 3));
                self.line("doto", &format!("{label},{index}⇐{from},{limit}{step}"));
                self.body(&index);
                self.lines(&format!("branch {index}>{last},{outside},x|{label}|{outside}"));
                self.observe_variable(&index);
            }
            _ => {
                self.line("doto", &format!("{label},{index}⇐{from},{limit}{step}"));
                self.unit.ends.push(label.clone());
                self.body(&index);
                self.unit.ends.pop();
                self.lines(&label);
            }
        }
    }

    /// A loop that stores one value in a run of cells, or nearly. It burns no fuel, so it must end by itself: if it
    /// stores in its index, that is with a value beyond its limit.
    fn fill(&mut self) {
        let (label, mut array) = (self.fresh_label(), self.dice.word("n n nc nc many far"));
        let (from, limit) = (self.dice.word("1 1 2 3 0"), self.dice.word("33 34 40 69 70"));
        let (mut index, mut value) =
            (self.dice.word("nr2 nr2 n100 n100 nc90"), self.dice.word("0 0 5 (-3) o77777777777777777777"));
        let (mut element, mut step, mut count) = (index.clone(), "", format!("{from},{limit}"));
        let mut more = "";
        match self.dice.below(12) {
            0 => (index, element, value) = ("n5".into(), "n5".into(), "99".into()),
            1 => element += "+1",
            2 => step = ",2",
            3 => value = index.clone(),
            4 | 7 if self.unit.risk > 0 => (array, count) = ("many".into(), format!("{from},71")),
            5 => more = self.dice.pick(&["add1 nr1|", "add1 nr1|calc ash⇐2|", "add1 nr1|calc ash⇐1|"]),
            6 => array = "tall".into(),
            _ => {}
        }
        if self.unit.risk == 0 {
            count = count.replace("0,", "1,").replace("70", "68");
        }
        self.lines(&format!("doto {label},{index}⇐{count}{step}|calc {array}({element})⇐{value}|{more}{label}"));
        self.observe(&index);
    }
}
