//! A loop that hands several outputs on to itself, alone and within structures, and now and then one of them twice.
//!
//! Outputs travel in registers, in cells not yet written or in variables, and each of these assumes that no other
//! argument leads to the same place.

use std::fmt::Write;

use super::Generator;

const OUTPUTS: &[&str] = &["X", "Y", "Z"];

impl Generator {
    /// As [`Generator::guards`].
    pub(super) fn builder(&mut self, number: usize) -> [String; 3] {
        let last = self.several(3, |this| this.pick(&["[]", "N", "aa", "_", "X", "X", "f(X)"]).to_string());
        let mut clauses = format!("b(N, {last}) :- N =< 0{}.\n", self.pick(&["", ", !"]));
        for _ in 0..self.rng.usize(1..3) {
            let mut formal = |own: &str| {
                let other = self.pick(OUTPUTS);
                match self.rng.u8(..10) {
                    0..5 => own.to_string(),
                    5 => other.to_string(),
                    6 => format!("[N|{own}]"),
                    _ => format!("[{other}|{own}]"),
                }
            };
            let head = [formal("X"), formal("Y"), formal("Z")].join(", ");
            let args =
                self.pick(&["X, Y, Z", "X, Y, Z", "X, Y, Z", "Y, X, Z", "Z, X, Y", "X, X, Z", "X, _, Z", "f(X), Y, Z"]);
            let before =
                self.pick(&["", "", "", "!, ", "among(_, [1]), ", "(N > 1 -> true ; Y = []), ", "b(0, X, _, _), "]);
            let after = self.pick(&["", "", "", "", ", X \\== aa", ", !"]);
            _ = writeln!(clauses, "b(N, {head}) :- N > 0, M is N - 1, {before}b(M, {args}){after}.");
        }
        let args = self.pick(&["A, B, C", "A, B, C", "A, B, C", "A, A, C", "A, [_|B], C"]);
        let case = format!("case({number}, N, R) :- b(N, {args}), copy_term(g(A, B, C), R).\n");
        [clauses, case, (1..4).map(|count| format!("sample({number}, {count}).\n")).collect()]
    }
}
