//! Goals that have no goals within them.

use super::{Feature, Generator, Use};

const TYPE_TESTS: &[&str] =
    &["var", "nonvar", "nonvar", "atom", "integer", "atomic", "compound", "callable", "number", "float", "ground"];
const SWI_TYPE_TESTS: &[&str] = &["atom", "integer", "atomic", "compound", "callable", "string", "rational", "is_list"];

impl Generator {
    pub(super) fn goals(&mut self, depth: u8) -> String {
        let count = self.rng.usize(1..3);
        self.several(count, |this| this.goal(depth))
    }

    pub(super) fn goal(&mut self, depth: u8) -> String {
        self.bulky_goal().or_else(|| self.feature_goal(depth)).unwrap_or_else(|| self.plain_goal(depth))
    }

    /// Each feature that the program has gets a share of its goals.
    pub(super) fn feature_goal(&mut self, depth: u8) -> Option<String> {
        match self.rng.u8(..56) {
            0..4 if self.has(Feature::Globals) => Some(self.global_goal()),
            4..8 if self.has(Feature::Database) => Some(self.database_goal()),
            8..12 if self.nonterminals > 0 => Some(self.phrase()),
            12..16 if self.has(Feature::Modules) => Some(self.module_goal(depth)),
            28..36 if self.has(Feature::Attributes) => Some(self.waiting_goal(depth)),
            36..38 if self.has(Feature::Assignment) => Some(self.assigning_goal()),
            _ if depth == 0 => None,
            16..19 if self.has(Feature::Lambdas) => Some(self.lambda_goal(depth - 1)),
            19..22 if self.has(Feature::Cleanups) => Some(self.cleanup(depth - 1)),
            22..25 if self.has(Feature::Bags) => Some(self.bag(depth - 1)),
            25..28 if self.has(Feature::LateGoals) => Some(self.late_goal(depth - 1)),
            _ => None,
        }
    }

    fn plain_goal(&mut self, depth: u8) -> String {
        match self.rng.u8(..100) {
            0..20 if !self.predicates.is_empty() => {
                let (callee, fuel) = (self.rng.usize(..self.predicates.len()), self.rng.u8(..3).to_string());
                self.call(callee, &self.predicates[callee].clone(), &fuel)
            }
            20..27 => "!".to_string(),
            27..35 => self.test(),
            35..43 => self.calculation(),
            43..49 => self.selection(),
            49 => format!("write({}), nl", self.rng.u16(..)),
            50 => format!("format({}, [{}])", self.pick(&["'~d~n'", "\"<~w>~n\"", "'~p~n'"]), self.rng.u16(..)),
            51 => format!("show({})", self.term(1)),
            52..60 => self.built_in(),
            60..64 => self.list_goal(),
            64..88 if depth > 0 => self.control(depth - 1),
            88 if self.percent(40) => format!("throw(f({}))", self.term(0)),
            89..92 => format!("{} = {}", self.term(2), self.term(2)),
            _ => {
                let value = self.term(2);
                format!("{} = {value}", self.output(Use::Term))
            }
        }
    }

    pub(super) fn test(&mut self) -> String {
        match self.rng.u8(..10) {
            0..4 => self.comparison(),
            4 | 9 if self.has(Feature::Swi) => format!("{}({})", self.pick(SWI_TYPE_TESTS), self.subject()),
            4..6 => format!("{}({})", self.pick(TYPE_TESTS), self.subject()),
            6 if self.can_order() => {
                let (left, right) = (self.term(1), self.term(1));
                format!("{}{left} {} {right}", orderable(&left, &right), self.pick(&["@<", "@=<", "@>", "@>="]))
            }
            _ => format!("{} {} {}", self.subject(), self.pick(&["==", "\\==", "\\=", "=", "\\=="]), self.term(1)),
        }
    }

    /// Systems differ on the order of an integer and a float.
    pub(super) fn can_order(&self) -> bool {
        !self.portable || !self.has(Feature::Floats) || self.has(Feature::Swi)
    }

    /// The built-ins that the compiler has code or knowledge of its own for.
    fn built_in(&mut self) -> String {
        let (term, other) = (self.term(1), self.term(1));
        match self.rng.u8(..16) {
            0 | 1 if self.portable => format!("nonvar({term}), {}", self.functor_of(&term)),
            0 | 1 => self.functor_of(&term),
            2 => {
                let names: &[_] = match () {
                    () if self.has(Feature::Swi) => &["f", "g", "'[|]'", "\"aa\"", "[]"],
                    () if self.portable => &["f", "g"],
                    () => &["f", "g", "3", "'.'", "f(x)", "_"],
                };
                let (name, arity) = (self.pick(names), self.pick(&["0", "1", "2", "2", "33"]));
                format!("functor({}, {name}, {arity})", self.output(Use::Term))
            }
            3 => {
                let (arity, before) = self.small_number(4);
                let name = if self.portable { "g" } else { &other };
                format!("{before}functor({}, {name}, {arity})", self.output(Use::Term))
            }
            4 | 13 if self.has(Feature::Swi) && self.percent(60) => {
                format!("arg({}, {term}, {})", self.pick_place(), self.result())
            }
            4 => format!("arg({}, {term}, {})", self.pick(&["0", "1", "1", "2"]), self.result()),
            5 => {
                let (place, before) = self.small_number(3);
                format!("{before}arg({place}, {term}, {})", self.result())
            }
            6 | 7 if self.can_order() => {
                let order = match self.rng.u8(..5) {
                    0 => self.pick(&["(<)", "(=)", "(>)"]).to_string(),
                    1 if !self.portable => self.subject(),
                    _ => self.fresh(Use::Term),
                };
                format!("{}compare({order}, {term}, {other})", orderable(&term, &other))
            }
            8 => format!("succ({}, {})", self.number(), self.output(Use::Number)),
            9 if !self.portable => format!("succ({}, {})", self.output(Use::Number), self.number()),
            10 => format!("{term} =.. [{}, {}]", self.fresh(Use::Term), self.result()),
            11 => {
                let name = self.pick(if self.portable { &["g"] } else { &["g", "g", "3", "'.'"] });
                format!("{} =.. [{name}, {term}, {other}]", self.output(Use::Term))
            }
            12 => format!("{term} =.. {}", self.fresh(Use::Term)),
            13 => format!("atom_length({}, {})", self.pick(&["a", "bb", "ccc"]), self.fresh(Use::Number)),
            14 => {
                let (high, before) = self.small_number(4);
                format!("{before}between(1, {high}, {})", self.fresh(Use::Number))
            }
            _ => format!("copy_term({term}, {})", self.result()),
        }
    }

    /// A place for `arg/3` that may be unbound.
    fn pick_place(&mut self) -> String {
        if self.percent(50) { self.output(Use::Number) } else { self.subject() }
    }

    fn functor_of(&mut self, term: &str) -> String {
        let arity = if self.portable { self.fresh(Use::Number) } else { self.output(Use::Number) };
        // An arity that is already there could be huge.
        format!("(integer({arity}) -> {arity} < 9 ; true), functor({term}, {}, {arity})", self.output(Use::Term))
    }

    /// Where a goal puts its result: mostly a variable.
    pub(super) fn result(&mut self) -> String {
        if self.percent(20) { self.term(1) } else { self.output(Use::Term) }
    }

    fn list_goal(&mut self) -> String {
        let ((list, before), term) = (self.proper_list(), self.term(1));
        let goal = match self.rng.u8(..12) {
            0 | 1 => format!("among({term}, {list})"),
            2 | 3 => format!("among({}, {list})", self.output(Use::Term)),
            4 => format!("append({list}, {term}, {})", self.result()),
            5 => format!("{}({}, {list})", self.pick(&["member", "memberchk"]), self.formal(Use::Term, false)),
            6 => format!("select({}, {list}, {})", self.result(), self.output(Use::Term)),
            7 if self.can_order() => {
                format!(
                    "{}{}({list}, {})",
                    orderable(&list, "[]"),
                    self.pick(&["sort", "msort"]),
                    self.fresh(Use::Term)
                )
            }
            8 => format!("length({list}, {})", self.fresh(Use::Number)),
            _ => self.closure_goal(&list),
        };
        before + &goal
    }

    fn global_goal(&mut self) -> String {
        let term = self.term(1);
        match self.rng.u8(..8) {
            0..3 => format!("b_setval(trailed, {term})"),
            3 | 4 => format!("b_getval(trailed, f({}))", self.ground_term(0)),
            5 => format!("b_getval(trailed, {})", self.result()),
            6 => format!("(ground({term}) -> nb_setval(kept, {term}) ; true)"),
            _ => format!("nb_getval(kept, {})", self.result()),
        }
    }

    fn database_goal(&mut self) -> String {
        let (key, value) = (if self.percent(50) { self.number() } else { self.fresh(Use::Number) }, self.result());
        let fact = format!("user:d({key}, {value})");
        match self.rng.u8(..12) {
            0..3 => format!("acyclic_term({fact}), {}({fact})", self.pick(&["assertz", "asserta"])),
            3 if self.has(Feature::LateGoals) => {
                format!("acyclic_term({fact}), assertz(user:(d({key}, {value}) :- among({value}, [aa, bb])))")
            }
            4 | 5 => format!("retract({fact}){}", self.pick(&["", ", !"])),
            6 => format!("clause({fact}, true){}", self.pick(&["", ", !"])),
            7 => format!("(retract({fact}) -> true ; true)"),
            8 => format!("retractall({fact})"),
            _ => format!("d({key}, {value})"),
        }
    }
}

/// The goals that keep from a comparison the terms that have no fixed order.
fn orderable(left: &str, right: &str) -> String {
    format!("ground(g({left}, {right})), acyclic_term(g({left}, {right})), ")
}
