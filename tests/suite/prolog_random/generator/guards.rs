//! Short clauses that do nothing but test and bind a few terms, and that differ little.
//!
//! They are where the compiler reasons most: about which clauses can still succeed, and what a failure has shown. With
//! so few terms to choose from, the same question is often asked twice, with or without a binding in between.

use std::fmt::Write;

use super::{Feature, Generator, arithmetic::COMPARISONS};

const VARIABLES: &[&str] = &["V0", "V1", "V2"];
const VALUES: &[&str] = &["1", "2", "aa", "f(1)"];
const SAMPLES: &[&str] = &["1", "2", "0", "aa", "f(1)", "f(X)", "f(_)", "X", "X", "Y", "1 + 1"];
const SWI_SAMPLES: &[&str] = &["1.5NaN", "1.5NaN", "1r2", "\"aa\"", "aa()", "[]"];

impl Generator {
    /// A predicate of such clauses, the case of this number that calls it, and its samples.
    pub(super) fn guards(&mut self, number: usize) -> [String; 3] {
        let (mut clauses, mut samples) = (String::new(), String::new());
        let formals: &[&[_]] = &[&["V0", "V0", "V0", "1", "f(V0)"], &["f(V0)", "f(V0)", "f(1)"], &["V0"]];
        let formals = formals[self.rng.usize(..3)];
        for pair in 0..self.rng.usize(1..3) {
            let clause = |this: &mut Self| {
                let head = [this.pick(formals), this.pick(&["V1", "V1", "V1", "V1", "V1", "V0", "2"])].join(", ");
                let count = this.rng.usize(1..4);
                format!("{head}, V2) :- {}", this.several(count, |this| this.guard_goal(1)))
            };
            for (place, clause) in self.near_copies(clause).iter().enumerate() {
                _ = writeln!(clauses, "t{number}({pair}{place}, {clause}.");
            }
        }
        let before = self.pick(&["", "", "nonvar(A), ", "integer(B), ", "ground(A), "]);
        let after = self.pick(&["", "", ", (nonvar(C) -> true ; C = none)", ", (atomic(A) -> true ; A = f(_))"]);
        let case = format!("case({number}, [A, B], [N, A, B, C]) :- {before}t{number}(N, A, B, C){after}.\n");
        for _ in 0..14 {
            let [one, other] = [(); 2].map(|()| {
                let is_special = self.has(Feature::Swi) && self.percent(25);
                self.pick(if is_special { SWI_SAMPLES } else { SAMPLES })
            });
            _ = writeln!(samples, "sample({number}, [{one}, {other}]).");
        }
        [clauses, case, samples]
    }

    fn guard_goal(&mut self, depth: u8) -> String {
        let (variable, value, input) = (self.pick(VARIABLES), self.pick(VALUES), self.pick(&VARIABLES[..2]));
        let other = if self.percent(50) { self.pick(VARIABLES) } else { value };
        match self.rng.u8(..30) {
            0..3 => format!("{}({variable})", self.pick(&["var", "nonvar", "integer", "atom", "compound"])),
            3..7 => format!("{variable} {} {other}", self.pick(&["==", "\\=="])),
            7..11 => format!("{variable} = {other}"),
            11..14 => {
                let goal = format!("{input} {} {}", self.pick(COMPARISONS), self.pick(&["1", "1", "V1"]));
                self.evaluating(&goal.clone(), goal)
            }
            14 => self.pick(&["!", "fail", "never", "(true ; true)"]).to_string(),
            15 if self.has(Feature::Globals) => format!("b_setval(trailed, f({variable}))"),
            16 if self.has(Feature::Globals) => format!("b_getval(trailed, f({}))", self.pick(VALUES)),
            17..20 => {
                // The third variable mostly gets its value here, and is then asked about.
                let [one, another] = [(); 2].map(|()| self.pick(&["1", "2", "0", "1", "2", "0", "V1"]));
                let question = self.pick(&["== 1", "\\== 1", "> 1", "=< 1"]);
                format!("({input} == {value} -> V2 = {one} ; V2 = {another}), nonvar(V2), V2 {question}")
            }
            // The same question, before and after a binding that may change the answer.
            24 | 25 => {
                let before = if self.below(3) == 0 { "true".to_string() } else { format!("V0 \\== {other}") };
                format!("{before}, V0 = {other}, V0 {} {other}", self.pick(&["==", "==", "\\=="]))
            }
            26 | 27 => {
                let (test, after) = (self.pick(&["var", "nonvar"]), self.pick(&["var", "nonvar", "atomic", "ground"]));
                format!("{test}(V0), (V1 \\== 1 -> V0 = {value} ; true), {after}(V0)")
            }
            28 | 29 => {
                let [one, another] = [(); 2].map(|()| self.pick(&["V0", "f(V0)", "f(1)", "1"]));
                let question = self.pick(&["V2 = f(2)", "V2 \\= f(2)", "\\+ \\+ copy_term(f(2), V2)", "V2 = V1"]);
                format!("(V1 \\== 1 -> V2 = {one} ; V2 = {another}), {question}")
            }
            _ if depth == 0 => format!("{variable} = {value}"),
            20 | 21 => {
                let [first, second] = self.near_copies(|this| this.guard_goal(0));
                format!("({} {} {first} ; {second})", self.guard_goal(0), self.pick(&["->", ","]))
            }
            // A cut drops the clause's choice point, and another takes its place.
            _ => {
                let [test, first, second] = [(); 3].map(|()| self.guard_goal(0));
                format!("({test} {} true ; !, ({first} ; {second})), {}", self.pick(&["->", ","]), self.guard_goal(0))
            }
        }
    }
}
