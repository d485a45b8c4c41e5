//! Control constructs, and the built-ins that call goals.

use super::{Feature, Generator, Use, variables_in};

impl Generator {
    /// Two bodies that start from the same variables.
    fn branches(&mut self, make: impl Fn(&mut Self) -> String) -> [String; 2] {
        if self.percent(40) {
            return self.near_copies(make);
        }
        let before = self.variables.clone();
        let first = make(self);
        // The other branch binds the same outputs.
        self.variables[..before.len()].copy_from_slice(&before);
        [first, make(self)]
    }

    fn condition(&mut self, depth: u8) -> String {
        match self.rng.u8(..10) {
            0..5 => self.test(),
            5 | 6 => self.selection(),
            _ => self.goals(depth),
        }
    }

    pub(super) fn control(&mut self, depth: u8) -> String {
        let or = if self.percent(5) { "|" } else { ";" };
        match self.rng.u8(..30) {
            0..9 => {
                let (condition, arrow) = (self.condition(depth), if self.percent(12) { "*->" } else { "->" });
                let [first, second] = self.branches(|this| this.goals(depth));
                format!("({condition} {arrow} {first} {or} {second})")
            }
            9..13 => {
                let [first, second] = self.branches(|this| format!("{} -> {}", this.condition(depth), this.goal(0)));
                format!("({first} {or} {second} ; {})", self.goal(0))
            }
            13 => format!("({} {} {})", self.condition(depth), self.pick(&["->", "*->"]), self.goals(depth)),
            14..18 => {
                let [first, second] = self.branches(|this| this.goals(depth));
                format!("({first} {or} {second})")
            }
            18 if self.has(Feature::LateGoals) && !self.portable && self.percent(30) => {
                format!("\\+ ({}, 1)", self.test())
            }
            18 | 19 => self.leaving_unbound(|this| format!("\\+ ({})", this.condition(depth))),
            20 => self.leaving_unbound(|this| format!("\\+ \\+ ({})", this.goals(depth))),
            21..24 => format!("{}(({}))", self.pick(&["once", "ignore", "call", "once"]), self.goals(depth)),
            24 => self.leaving_unbound(|this| format!("forall(({}), ({}))", this.goals(depth), this.condition(depth))),
            25..28 => {
                let inside = self.leaving_unbound(|this| {
                    let goals = this.goals(depth);
                    format!("{}, ({goals})", this.term(1))
                });
                match self.rng.u8(..6) {
                    0 => format!("findall({inside}, {}, {})", self.fresh(Use::Term), self.term(1)),
                    1 if !self.portable => format!("findall({inside}, {}, {})", self.term(1), self.term(1)),
                    2 if !self.portable => format!("findall({inside}, {})", self.result()),
                    _ => format!("findall({inside}, {})", self.fresh(Use::Term)),
                }
            }
            _ => {
                let [goal, recovery] = self.branches(|this| this.goals(depth));
                let catcher = match self.rng.u8(..4) {
                    0 => format!("f({})", self.term(0)),
                    1 if !self.portable => format!("error({}, _)", self.fresh(Use::Term)),
                    _ => self.pick(&["error(_, _)", "_"]).to_string(),
                };
                format!("catch(({goal}), {catcher}, ({recovery}))")
            }
        }
    }

    /// Makes a goal whose bindings do not last, so that the variables are mostly of the same use after it.
    pub(super) fn leaving_unbound(&mut self, make: impl FnOnce(&mut Self) -> String) -> String {
        let before = self.variables.clone();
        let goal = make(self);
        self.variables.fill(Use::Output);
        self.variables[..before.len()].copy_from_slice(&before);
        goal
    }

    /// Whether the goal leaves a choice point decides when the clean-up runs, so that is never left to the system.
    pub(super) fn cleanup(&mut self, depth: u8) -> String {
        let goals = self.goals(depth);
        let goal = if self.percent(75) { format!("({goals} ; never)") } else { format!("once(({goals}))") };
        let mut cleanup = format!("write({}), nl, length(Junk, 5), among(x, Junk)", self.rng.u16(..));
        cleanup = cleanup.replace("Junk", &self.private());
        if !self.portable && self.percent(40) {
            cleanup = format!("{cleanup}, {}", self.leaving_unbound(|this| this.goal(0)));
        }
        let guarded = match self.percent(50) {
            true => format!("call_cleanup({goal}, ({cleanup}))"),
            false => format!("setup_call_cleanup((write(set), nl), {goal}, ({cleanup}))"),
        };
        match self.rng.u8(..4) {
            0 => format!("{guarded}, !"),
            1 => format!("{guarded}, ({} -> ! ; true)", self.test()),
            _ => guarded,
        }
    }

    pub(super) fn bag(&mut self, depth: u8) -> String {
        let kind = self.rng.u8(..8);
        let inside = self.leaving_unbound(|this| {
            let (list, item) = (this.list(2), this.fresh(Use::Term));
            let goal = format!("among({item}, {list}), {}", this.goals(depth));
            let (template, number) = (this.term(1), this.number());
            // Solutions are sorted, which must not depend on the order of variables.
            let all = format!("[{}]", variables_in(&format!("{template} {goal}")).join(", "));
            let named: Vec<&str> = variables_in(&goal).into_iter().filter(|_| this.percent(60)).collect();
            let free: Vec<&str> = variables_in(&all).into_iter().filter(|name| !named.contains(name)).collect();
            let sorted = format!("g({template}, [{}])", free.join(", "));
            match kind {
                0..5 if this.can_order() => {
                    let (name, named) = (this.pick(&["bagof", "setof"]), named.join(", "));
                    format!("{name}({template}, [{named}]^({goal}, ground({sorted}), acyclic_term({sorted}))")
                }
                5 => {
                    let (name, value) = (this.pick(&["max", "min", "sum"]), this.private());
                    format!("aggregate_all({name}({value}), ({goal}, integer({number}), {value} = {number})")
                }
                6 => format!("aggregate_all(bag({template}), ({goal})"),
                _ => format!("aggregate_all(count, ({goal})"),
            }
        });
        format!("{inside}, {})", self.fresh(Use::Term))
    }

    /// A goal, or a part of one, that is a variable in the source.
    pub(super) fn late_goal(&mut self, depth: u8) -> String {
        let (variable, goals) = (self.private(), self.goals(depth));
        let value = match self.rng.u8(..6) {
            0..3 => "!".to_string(),
            3 if !self.portable => self.pick(&["1", "_", "(true, 1)"]).to_string(),
            _ => self.goals(depth),
        };
        let generator = format!("among({}, {})", self.output(Use::Term), self.list(1));
        let body = format!("({generator}, {variable}, {goals})");
        let called = match self.rng.u8(..10) {
            0 => body,
            1 => format!("once(\\+ {body})"),
            2 => format!("call(({body} | true))"),
            3 => format!("findall({}, {body}, {})", self.term(1), self.fresh(Use::Term)),
            4 => format!("forall({body}, {variable})"),
            5 => format!("catch({body}, _, true)"),
            6 => format!("call(',', {generator}, {variable})"),
            _ => format!("{}({body})", self.pick(&["once", "ignore", "call", "not"])),
        };
        format!("{variable} = ({value}), {called}")
    }

    pub(super) fn module_goal(&mut self, depth: u8) -> String {
        let module = self.pick(&["lib", "user"]);
        match self.rng.u8(..12) {
            0 if depth > 0 => format!("relay(({}))", self.goals(depth - 1)),
            1 | 2 if depth > 0 => format!("{module}:(whose({}), {})", self.output(Use::Term), self.goals(depth - 1)),
            3 | 10 if depth > 0 => format!("({module}:({} -> {}) ; {})", self.test(), self.goal(0), self.goal(0)),
            4 => format!("{module}:whose({})", self.output(Use::Term)),
            5 => format!("{}whose({}))", self.pick(&["relay(", "once(", "lib:once(", "relay(lib:"]), self.result()),
            6 => format!("maplist({}, [aa], {})", self.pick(&["whose", "lib:whose"]), self.output(Use::Term)),
            7 => format!("{}(whose, aa, {})", self.pick(&["twice", "lib:twice", "lib:call"]), self.output(Use::Term)),
            8 => {
                let (variable, value) = (self.private(), self.pick(&["aa", "user:aa", "lib:aa"]));
                format!("{variable} = {value}, seen({variable}, {})", self.output(Use::Term))
            }
            9 if self.has(Feature::LateGoals) => {
                let variable = self.private();
                format!("{variable} = {module}, {variable}:whose({})", self.output(Use::Term))
            }
            _ => format!("whose({})", self.output(Use::Term)),
        }
    }
}
