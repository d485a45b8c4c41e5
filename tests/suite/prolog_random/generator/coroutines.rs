//! Goals that wait for a variable, and then write, bind, fail, throw or leave a choice point.
//!
//! The variables of the samples get such goals too, so every binding that the program makes may wake one.

use std::fmt::Write;

use super::{Feature, Generator, Use};

const DEEDS: &[&str] = &["say", "say", "look", "bind", "refuse", "choose", "throw"];

/// These have the runtime call goals, so a program with them is compiled differently.
const WAITING: &str = "
watch(freeze(Deed), Name, X, Other) :- freeze(X, deed(Deed, Name, X, Other)).
watch(when(Deed), Name, X, Other) :- when((nonvar(X) ; nonvar(Other)), deed(Deed, Name, X, Other)).
";

impl Generator {
    /// The clauses of `prepare/2`, which is given each sample before its case is run.
    pub(super) fn preparation(&mut self) -> String {
        if !self.has(Feature::Attributes) {
            return "prepare(_, _).\n".to_string();
        }
        let mut text = include_str!("attributes.inc").to_string();
        if self.has(Feature::Coroutines) {
            text = text.replace("watch(none,", &format!("{WAITING}watch(none,"));
        }
        for place in 0..7 {
            _ = writeln!(text, "kind({place}, {}).", self.kind());
        }
        text
    }

    fn kind(&mut self) -> String {
        let deed = self.pick(DEEDS);
        match self.rng.u8(..12) {
            0 => "none".to_string(),
            1 => "dif".to_string(),
            2..7 if self.has(Feature::Coroutines) => format!("freeze({deed})"),
            7 if self.has(Feature::Coroutines) => format!("when({deed})"),
            _ => format!("hook({deed})"),
        }
    }

    pub(super) fn waiting_goal(&mut self, depth: u8) -> String {
        // An output that is still to be bound is sure to wake its goal.
        let variable = match self.known(Use::Output).filter(|_| self.percent(50)) {
            Some(number) => format!("V{number}"),
            None => self.subject(),
        };
        let may_wait = self.has(Feature::Coroutines) && depth > 0;
        match self.rng.u8(..12) {
            0 | 1 => format!("dif({variable}, {})", self.term(1)),
            2 => format!("dif({}, {})", self.term(2), self.term(2)),
            3..6 if may_wait => self.leaving_unbound(|this| format!("freeze({variable}, ({}))", this.goals(depth - 1))),
            6 if may_wait => {
                let condition = format!("{}({variable})", self.pick(&["nonvar", "ground"]));
                self.leaving_unbound(|this| format!("when({condition}, ({}))", this.goals(depth - 1)))
            }
            7 => {
                // A copy has the attributes, and is bound by the built-in that makes it.
                let (new, watch) = (self.private(), self.kind());
                let watch = format!("watch({watch}, {}, {new}, _)", self.rng.u16(..));
                let result = self.ground_term(0);
                match self.percent(50) {
                    true => format!("findall({new}, {watch}, [{result}])"),
                    false => format!("{watch}, copy_term({new}, {result})"),
                }
            }
            _ => format!("watch({}, {}, {variable}, {})", self.kind(), self.rng.u16(..), self.subject()),
        }
    }
}
