//! Makes a Prolog program from a seed.
//!
//! A predicate calls only earlier ones, or itself with less fuel, so every query ends. Each argument has an intended
//! use that most goals respect, so that many queries succeed; the others bring aliasing, partial terms and errors.

use fastrand::Rng;
use std::fmt::Write;

const PREDICATES: usize = 14;
const QUERIES_EACH: usize = 5;

const PRELUDE: &str = "
show(T) :- acyclic_term(T), !, \\+ \\+ (numbervars(T, 0, _), writeq(T)), nl.
show(_) :- write(cyclic), nl.
enough :- nb_getval(shown, N0), N is N0 + 1, nb_setval(shown, N), N >= 6.
caught(error(Formal, _)) :- !, error_shown(Formal, Shown), show(error(Shown)).
caught(Ball) :- show(ball(Ball)).
each(_, [], []).
each(G, [X|Xs], [Y|Ys]) :- call(G, X, Y), each(G, Xs, Ys).
among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).
twice(G, X, Z) :- call(G, X, Y), call(G, Y, Z).
pair(X, Y, g(X, Y)).
";

const INTEGERS: &[&str] = &["0", "1", "2", "3", "7", "0", "1", "2", "-1", "-5"];
const EDGES: &[&str] = &[
    "1152921504606846975",
    "-1152921504606846976",
    "1152921504606846976",
    "9007199254740993",
    "4294967296",
    "36893488147419103232",
];
const FLOATS: &[&str] = &["0.5", "2.0", "-1.25", "0.0", "1.0e300"];
const ATOMS: &[&str] = &["aa", "bb", "cc", "[]", "dd", "hh"];

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Number,
    Term,
    Output,
}

struct Generator {
    rng: Rng,
    /// The uses of each predicate's arguments, and whether a last one is its fuel.
    predicates: Vec<(Vec<Use>, bool)>,
    /// The current clause's variables, by what they probably hold.
    variables: Vec<Use>,
    has_floats: bool,
    /// Whether some goals are made at run time.
    is_open: bool,
    portable: bool,
}

/// A `portable` program avoids what ISO leaves to each system.
pub fn program(seed: u64, portable: bool) -> String {
    let mut rng = Rng::with_seed(seed);
    let (has_floats, is_open) = (rng.bool(), rng.u8(..4) == 0);
    let mut generator = Generator { rng, predicates: Vec::new(), variables: Vec::new(), has_floats, is_open, portable };
    let mut text = String::from(PRELUDE);
    text += if portable { "error_shown(_, some).\n" } else { "error_shown(Formal, Formal).\n" };
    (0..PREDICATES).for_each(|_| generator.predicate(&mut text));
    for number in 0..PREDICATES * QUERIES_EACH {
        generator.query(number, &mut text);
    }
    if portable {
        // Systems differ on what `X is [Y]` means.
        text = text.replace("[]", "nil");
    }
    let queries: Vec<String> = (0..PREDICATES * QUERIES_EACH).map(|number| format!("q{number}")).collect();
    text + &format!("main :- {}.\n:- initialization((main, halt)).\n", queries.join(", "))
}

impl Generator {
    fn percent(&mut self, chance: u8) -> bool {
        self.rng.u8(..100) < chance
    }

    fn pick(&mut self, items: &[&'static str]) -> &'static str {
        items[self.rng.usize(..items.len())]
    }

    fn predicate(&mut self, text: &mut String) {
        let arity = if self.percent(15) { self.rng.usize(5..9) } else { self.rng.usize(1..5) };
        let uses: Vec<Use> = (0..arity).map(|_| [Use::Number, Use::Term, Use::Output][self.rng.usize(..3)]).collect();
        let (number, recurs, are_facts) = (self.predicates.len(), self.percent(40), self.percent(15));
        self.predicates.push((uses.clone(), recurs));
        // Clauses that share a guard's operands may exclude each other.
        let guarded = uses.iter().position(|&used| used == Use::Number).filter(|_| self.percent(40));
        for _ in 0..self.rng.usize(2..if are_facts { 9 } else { 5 }) {
            self.variables.clear();
            // The more arguments, the fewer of them are patterns.
            let patterns = if self.percent(30) { 0 } else { (200 / arity).min(100) as u8 };
            let formal =
                |&used: &Use| if self.percent(patterns) { self.formal(used, are_facts) } else { self.fresh(used) };
            let mut args: Vec<String> = uses.iter().map(formal).collect();
            let mut goals = Vec::new();
            if let (Some(position), false) = (guarded, are_facts) {
                args[position] = self.fresh(Use::Number);
                goals.push(format!("{} {} 1", args[position], self.pick(&["<", "=<", ">", ">=", "=:=", "=\\="])));
            }
            let calls_itself = recurs && !are_facts && self.percent(60);
            if !are_facts {
                goals.extend((0..self.rng.usize(..4)).map(|_| self.goal(2)));
            }
            if calls_itself {
                goals.push(format!("Fuel > 0, Less is Fuel - 1, {}", self.call(number, "Less")));
                goals.extend(self.percent(35).then(|| self.goal(1)));
            }
            while self.percent(80)
                && let Some(number) = self.variables.iter().position(|&used| used == Use::Output)
            {
                goals.push(format!("V{number} = {}", self.term(1)));
                self.variables[number] = Use::Term;
            }
            args.extend(recurs.then(|| "Fuel".to_string()));
            goals.extend(goals.is_empty().then(|| "true".to_string()));
            _ = writeln!(text, "p{number}({}) :- {}.", args.join(", "), goals.join(", "));
        }
    }

    fn query(&mut self, number: usize, text: &mut String) {
        self.variables.clear();
        let fuel = self.rng.u8(..4).to_string();
        let goal = self.call(number / QUERIES_EACH, &fuel);
        let variables: Vec<String> = (0..self.variables.len()).map(|number| format!("V{number}")).collect();
        let shown = format!("show([{}])", variables.join(", "));
        _ = writeln!(
            text,
            "q{number} :- write(q{number}), nl, nb_setval(shown, 0), catch(({goal}, {shown}, enough -> true ; true), E, caught(E))."
        );
    }

    fn fresh(&mut self, used: Use) -> String {
        self.variables.push(used);
        format!("V{}", self.variables.len() - 1)
    }

    /// A variable that is probably of this use.
    fn known(&mut self, used: Use) -> Option<usize> {
        let any = self.percent(6);
        let fitting: Vec<usize> = (0..self.variables.len()).filter(|&at| any || self.variables[at] == used).collect();
        self.rng.choice(fitting)
    }

    /// A variable for a goal to bind, which is then of this use.
    fn output(&mut self, used: Use) -> String {
        match self.known(Use::Output).filter(|_| self.percent(70)) {
            Some(number) => {
                self.variables[number] = used;
                format!("V{number}")
            }
            None => self.fresh(used),
        }
    }

    fn formal(&mut self, used: Use, in_fact: bool) -> String {
        match used {
            Use::Number if self.percent(if in_fact { 80 } else { 15 }) => self.pick(INTEGERS).to_string(),
            Use::Term if self.percent(65) => self.shape(2, &mut |this| match this.percent(12) {
                true => this.term(0),
                false => this.fresh(Use::Term),
            }),
            Use::Output if in_fact && self.percent(80) => self.term(1),
            Use::Output if self.percent(50) => self.shape(2, &mut |this| match this.percent(50) {
                true => this.term(0),
                false => this.fresh(Use::Output),
            }),
            _ if self.percent(8) => self.term(0),
            _ => self.fresh(used),
        }
    }

    /// A term that is not a variable, with `leaf` for its arguments at the bottom.
    fn shape(&mut self, depth: u8, leaf: &mut dyn FnMut(&mut Self) -> String) -> String {
        let mut arg =
            |this: &mut Self| if depth > 1 && this.percent(25) { this.shape(depth - 1, leaf) } else { leaf(this) };
        match self.rng.u8(..10) {
            0..4 => format!("[{}|{}]", arg(self), arg(self)),
            4 | 5 => format!("f({})", arg(self)),
            6 => format!("g({}, {})", arg(self), arg(self)),
            7 => "[]".to_string(),
            _ => self.pick(ATOMS).to_string(),
        }
    }

    fn term(&mut self, depth: u8) -> String {
        match self.rng.u8(..20) {
            0..8 if let Some(number) = self.known(Use::Term) => format!("V{number}"),
            8 if let Some(number) = self.known(Use::Output) => format!("V{number}"),
            9 => self.fresh(Use::Term),
            10 | 11 => self.number(),
            _ if depth == 0 => self.pick(ATOMS).to_string(),
            12..15 => self.list(depth),
            _ => self.shape(1, &mut |this| this.term(depth - 1)),
        }
    }

    fn list(&mut self, depth: u8) -> String {
        format!("[{}|[]]", (0..self.rng.usize(1..4)).map(|_| self.term(depth - 1)).collect::<Vec<_>>().join(", "))
    }

    fn number(&mut self) -> String {
        match self.rng.u8(..20) {
            0..12 if let Some(number) = self.known(Use::Number) => return format!("V{number}"),
            12 | 13 => self.pick(EDGES),
            14 | 15 if self.has_floats => self.pick(FLOATS),
            _ => self.pick(INTEGERS),
        }
        .to_string()
    }

    fn expression(&mut self, depth: u8) -> String {
        if depth == 0 || self.percent(30) {
            return format!("({})", self.number());
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        match self.rng.u8(..22) {
            0..11 => format!("({left} {} {right})", self.pick(&["+", "-", "*"])),
            11..14 => format!("({left} {} {right})", self.pick(&["//", "mod", "rem", "div", "/\\", "\\/"])),
            14 => format!("({left} {} {})", self.pick(&["<<", ">>"]), self.pick(&["0", "1", "3", "59", "63", "64"])),
            15 if !(self.portable && self.has_floats) => {
                format!("{}({left}, {right})", self.pick(&["min", "max", "xor"]))
            }
            16 | 17 if self.has_floats && !self.portable => format!("({left} / {right})"),
            18 if self.has_floats => format!("{}({left} * 1.5)", self.pick(&["truncate", "floor", "ceiling", "float"])),
            19 if self.has_floats && !self.portable => {
                format!("{}({left})", self.pick(&["sqrt", "floor", "sin", "log"]))
            }
            20 => format!("gcd({left}, {right})"),
            21 if !self.portable => format!("({left} ^ min({right}, 6))"),
            _ => format!("{}({left})", self.pick(&["-", "abs", "\\", "sign"])),
        }
    }

    fn call(&mut self, number: usize, fuel: &str) -> String {
        let (uses, recurs) = self.predicates[number].clone();
        // Inputs first, so that an output seldom occurs in one.
        let mut args = vec![String::new(); uses.len()];
        for outputs in [false, true] {
            for (arg, &used) in args.iter_mut().zip(&uses).filter(|(_, used)| (**used == Use::Output) == outputs) {
                *arg = match used {
                    _ if self.percent(8) => self.term(1),
                    Use::Number => self.number(),
                    Use::Term if self.percent(12) => self.fresh(Use::Term),
                    Use::Term => self.term(2),
                    Use::Output => self.output(Use::Term),
                };
            }
        }
        args.extend(recurs.then(|| fuel.to_string()));
        format!("p{number}({})", args.join(", "))
    }

    fn goals(&mut self, depth: u8) -> String {
        (0..self.rng.usize(1..3)).map(|_| self.goal(depth)).collect::<Vec<_>>().join(", ")
    }

    /// Any of the clause's variables.
    fn subject(&mut self) -> String {
        self.rng.choice(0..self.variables.len()).map_or_else(|| "a".to_string(), |number| format!("V{number}"))
    }

    fn test(&mut self) -> String {
        match self.rng.u8(..10) {
            0..4 => format!(
                "{} {} {}",
                self.expression(1),
                self.pick(&["<", "=<", ">", ">=", "=:=", "=\\="]),
                self.expression(0)
            ),
            4..7 => {
                let tests = ["var", "nonvar", "nonvar", "atom", "integer", "atomic", "compound", "callable", "number"];
                format!("{}({})", self.pick(&tests), self.subject())
            }
            7 if !self.portable || !self.has_floats => {
                // Variables have no fixed order.
                let (left, right) = (self.term(1), self.term(1));
                let order = self.pick(&["@<", "@=<", "@>", "@>="]);
                format!("ground({left}-({right})), acyclic_term({left}-({right})), {left} {order} {right}")
            }
            _ => format!("{} {} {}", self.subject(), self.pick(&["==", "\\==", "\\=", "=", "\\=="]), self.term(1)),
        }
    }

    fn goal(&mut self, depth: u8) -> String {
        let earlier = self.predicates.len() - 1;
        match self.rng.u8(..100) {
            0..24 if earlier > 0 => {
                let (callee, fuel) = (self.rng.usize(..earlier), self.rng.u8(..3).to_string());
                self.call(callee, &fuel)
            }
            24..32 => "!".to_string(),
            32..42 => self.test(),
            42..52 => {
                let value = self.expression(2);
                format!("{} is {value}", self.output(Use::Number))
            }
            52..55 => format!("write({}), nl", self.rng.u16(..)),
            55..62 => self.library_goal(),
            62..88 if depth > 0 => self.control(depth - 1),
            88 if self.percent(40) => format!("throw(f({}))", self.term(0)),
            _ => {
                let value = self.term(2);
                format!("{} = {value}", self.output(Use::Term))
            }
        }
    }

    fn library_goal(&mut self) -> String {
        let (term, list) = (self.term(1), self.list(2));
        match self.rng.u8(..11) {
            0 => format!("functor({term}, {}, {})", self.output(Use::Term), self.output(Use::Number)),
            1 => format!(
                "functor({}, {}, {})",
                self.output(Use::Term),
                self.pick(&["f", "g", "3"]),
                self.pick(&["0", "1", "2"])
            ),
            2 => format!("arg({}, {term}, {})", self.pick(&["0", "1", "1", "2"]), self.output(Use::Term)),
            3 => format!("each(pair({term}), {list}, {})", self.output(Use::Term)),
            4 => format!("twice(pair({term}), {list}, {})", self.output(Use::Term)),
            5 => format!("among({term}, {list})"),
            6 if !self.has_floats => {
                let (left, right) = (self.expression(1), self.number());
                format!(
                    "(integer({right}) -> Left is {left}, compare({}, Left, {right}) ; true)",
                    self.output(Use::Term)
                )
            }
            7 => format!("succ({}, {})", self.number(), self.output(Use::Number)),
            8 => format!("{term} =.. [{}, {}]", self.output(Use::Term), self.output(Use::Term)),
            9 => format!("{} =.. [{}, {term}, {list}]", self.output(Use::Term), self.pick(&["g", "g", "3"])),
            _ => format!("among({}, {list})", self.output(Use::Term)),
        }
    }

    fn control(&mut self, depth: u8) -> String {
        let before = self.variables.clone();
        let condition = if self.percent(60) { self.test() } else { self.goals(depth) };
        let first = self.goals(depth);
        // The other branch binds the same outputs.
        self.variables[..before.len()].copy_from_slice(&before);
        let second = self.goals(depth);
        match self.rng.u8(..20) {
            0..8 => format!("({condition} -> {first} ; {second})"),
            8 => format!("({condition} -> {first})"),
            9 => format!("({condition} *-> {first} ; {second})"),
            10..13 => format!("({first} ; {second})"),
            13 => format!("\\+ ({condition})"),
            14 => format!("{}(({first}))", self.pick(&["once", "ignore", "call"])),
            15 => format!("forall(({first}), ({condition}))"),
            16 | 17 => format!("findall({}, ({first}), {})", self.term(1), self.fresh(Use::Term)),
            18 if self.is_open => {
                let goal = format!("Goal{}", self.rng.u32(..));
                format!("{goal} = ({first}), call({goal})")
            }
            _ => format!("catch(({first}), {}, ({second}))", self.pick(&["f(_)", "error(_, _)", "_"])),
        }
    }
}
