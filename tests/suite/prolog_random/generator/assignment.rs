//! Short clauses that make, compare, read and assign to *boxes*: terms `c(Value)`.
//!
//! A box never holds a plain variable, as what an assignment to one does to its other occurrences is left to each
//! system. Everything else about a box is fixed: which are the same one, and what each holds after backtracking.

use std::fmt::Write;

use super::{Feature, Generator};

const VALUES: &[&str] = &["0", "1", "1", "2", "aa", "f(1)", "f(_)", "2.5"];

/// Each gives a new box, from a constant that is built, copied or kept in a table.
const MAKERS: &str = "
box(c(0)).
late_box(c(1)) :- among(_, [1, 2]).
box_of_many(B) :- Bs = [MANY], Bs = [_, B, Other|_], setarg(1, Other, 2).
box_in_head(B) :- many([_, _, B|_]).
many([MANY]).
listed(0, c(0)).  listed(1, c(1)).  listed(2, c(0)).  listed(3, c(aa)).
bump(B, X, Old) :- arg(1, B, Old), setarg(1, B, X).
";

/// The variables of a clause that are sure to have a value at some point in it.
#[derive(Clone, Default)]
struct Bound {
    boxes: Vec<String>,
    values: Vec<String>,
    /// How many of the predicates it may call.
    callees: usize,
}

impl Generator {
    /// As [`Generator::guards`].
    pub(super) fn boxes(&mut self, number: usize) -> [String; 3] {
        let mut clauses = MAKERS.replace("MANY", &["c(0)"; 30].join(", "));
        for callees in 0..3 {
            for _ in 0..self.rng.usize(1..3) {
                clauses.extend(self.near_copies(|this| this.box_clause(callees)));
            }
        }
        let (mut cases, mut samples) = (String::new(), String::new());
        for (case, callee) in (number..).zip([0, 1, 2, 2]) {
            let known = self.pick(&["", "ground(A), ", "A = c(1), ", "B = c(_), "]);
            let given = self.pick(&["X = c(0), Y = c(1)", "X = A, Y = A", "X = A, Y = B", "X = A, Y = B"]);
            let goal = format!("{known}{given}, (m{callee}(X, Y, New, R) ; R = last)");
            _ = writeln!(cases, "case({case}, [A, B], [X, Y, New, R]) :- {goal}.");
            for _ in 0..3 {
                _ = writeln!(samples, "sample({case}, [c({}), c({})]).", self.pick(VALUES), self.pick(VALUES));
            }
        }
        [clauses, cases, samples]
    }

    fn box_clause(&mut self, callees: usize) -> String {
        let mut bound = Bound { callees, ..Bound::default() };
        let first = self.new_box(&mut bound);
        let second = match self.rng.u8(..6) {
            0 | 1 => format!("c({})", self.new_value(&mut bound)),
            2 => format!("c({})", self.pick(VALUES)),
            _ => self.new_box(&mut bound),
        };
        let in_head = bound.values.first().filter(|_| self.percent(50)).map(|value| format!("c({value})"));
        let count = self.rng.usize(2..7);
        let mut goals = self.several(count, |this| this.box_goal(&mut bound, 2));
        if in_head.is_none() {
            goals += &format!(", New = {}", self.some_box(&bound));
        }
        let (new, all) = (in_head.as_deref().unwrap_or("New"), [bound.boxes, bound.values].concat().join(", "));
        format!("m{callees}({first}, {second}, {new}, R) :- {goals}, R = [{all}].\n")
    }

    fn new_box(&mut self, bound: &mut Bound) -> String {
        bound.boxes.push(self.private());
        bound.boxes[bound.boxes.len() - 1].clone()
    }

    fn new_value(&mut self, bound: &mut Bound) -> String {
        bound.values.push(self.private());
        bound.values[bound.values.len() - 1].clone()
    }

    /// Often the latest.
    fn named_box(&mut self, bound: &Bound) -> String {
        let place = if self.percent(40) { bound.boxes.len() - 1 } else { self.below(bound.boxes.len()) };
        bound.boxes[place].clone()
    }

    fn some_box(&mut self, bound: &Bound) -> String {
        if self.percent(25) { format!("c({})", self.value(bound)) } else { self.named_box(bound) }
    }

    fn value(&mut self, bound: &Bound) -> String {
        match bound.values.is_empty() || self.percent(55) {
            true => self.pick(VALUES).to_string(),
            false => bound.values[self.below(bound.values.len())].clone(),
        }
    }

    fn box_goal(&mut self, bound: &mut Bound, depth: u8) -> String {
        let (subject, other, value) = (self.named_box(bound), self.some_box(bound), self.value(bound));
        let assign = if self.has(Feature::LastingAssignment) && self.percent(60) { "nb_setarg" } else { "setarg" };
        match self.rng.u8(..40) {
            0..9 => format!("{assign}(1, {subject}, {value})"),
            9..11 => format!("arg(1, {subject}, {})", self.new_value(bound)),
            11..14 => format!("{subject} = c({})", self.new_value(bound)),
            14..17 => format!("{} = c({value})", self.new_box(bound)),
            17 | 18 => {
                let makers = ["box(", "late_box(", "box_of_many(", "box_in_head(", "listed(_, ", "listed(1, "];
                format!("{}{})", self.pick(&makers), self.new_box(bound))
            }
            19 => self.box_test(bound),
            20 => format!("ignore({subject} = {})", self.named_box(bound)),
            21 => self.pick(&["!", "among(_, [1, 2])", "among(_, [1, 2])"]).to_string(),
            22 => format!("show({subject})"),
            23 => format!("each(bump({other}), [1, aa], [{}, {}])", self.new_value(bound), self.new_value(bound)),
            24 => format!("among(c({}), [{subject}, {other}])", self.new_value(bound)),
            25..29 if bound.callees > 0 => {
                let callee = self.rng.usize(..bound.callees);
                format!("m{callee}({subject}, {other}, {}, _)", self.new_box(bound))
            }
            _ if depth == 0 => format!("{assign}(1, {subject}, {value})"),
            29..35 => {
                let (test, result) = (self.box_test(bound), self.private());
                let [first, second] = [(); 2].map(|()| {
                    let mut inner = bound.clone();
                    format!("{}, {result} = {}", self.box_goal(&mut inner, depth - 1), self.some_box(&inner))
                });
                bound.boxes.push(result);
                format!("({test}{} {first} ; {second})", self.pick(&[" ->", " ->", ","]))
            }
            35..38 => {
                let goals = [(); 2].map(|()| self.box_goal(&mut bound.clone(), depth - 1));
                format!("({}, {}, fail ; {})", goals[0], goals[1], self.box_test(bound))
            }
            _ => format!("({} -> show(yes) ; show(no))", self.box_test(bound)),
        }
    }

    fn box_test(&mut self, bound: &Bound) -> String {
        let (subject, value) = (self.named_box(bound), self.value(bound));
        match self.rng.u8(..8) {
            0 | 1 => format!("{subject} = c({value})"),
            2 => format!("{subject} \\= c({value})"),
            3 | 4 => format!("{subject} {} {}", self.pick(&["==", "\\=="]), self.some_box(bound)),
            5 => format!("ground({subject})"),
            6 => format!("{value} \\== 1"),
            _ => "true".to_string(),
        }
    }

    /// A goal for any clause, which gathers terms in a box.
    pub(super) fn assigning_goal(&mut self) -> String {
        let ([cell, old, item], list, result) = ([(); 3].map(|()| self.private()), self.list(1), self.result());
        let step = |assign| format!("arg(1, {cell}, {old}), {assign}(1, {cell}, g({item}, {old}))");
        let goal = match self.has(Feature::LastingAssignment) {
            true => format!("(among({item}, {list}), {}, fail ; true)", step("nb_setarg")),
            false => format!("among({item}, {list}), {}", step("setarg")),
        };
        format!("{cell} = c([]), {goal}, {cell} = c({result})")
    }
}
