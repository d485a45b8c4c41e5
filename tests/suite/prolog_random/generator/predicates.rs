//! Predicates, calls of them, and the cases that the prelude runs.

use std::fmt::Write;

use super::{Feature, Generator, Predicate, Use, arithmetic::COMPARISONS, bulk::Bulk, terms::INTEGERS};

/// How many times a case is run, on other arguments.
const SAMPLES: usize = 8;

/// What the clauses of a predicate have in common.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Facts,
    GroundFacts,
    /// Each opens with a test of the same arguments, so they may exclude each other.
    Guarded,
    /// Short enough to be inlined.
    Short,
    Free,
}

impl Generator {
    pub(super) fn predicate(&mut self) -> String {
        let arity = match self.rng.u8(..100) {
            _ if self.takes(Bulk::ManyArguments) => self.rng.usize(47..70),
            0..12 => self.rng.usize(5..9),
            _ => self.rng.usize(1..5),
        };
        let styles = [Style::Facts, Style::GroundFacts, Style::Guarded, Style::Short, Style::Free];
        let mut style = styles[[0, 1, 2, 2, 2, 3, 3, 4, 4, 4, 4, 4][self.rng.usize(..12)]];
        let mut count = self.rng.usize(match style {
            Style::Facts | Style::GroundFacts => 2..10,
            Style::Short => 1..3,
            _ => 2..4,
        });
        if self.takes(Bulk::ManyClauses) {
            (count, style) = (self.rng.usize(30..70), if self.percent(50) { Style::Short } else { Style::Facts });
        }
        let mut uses: Vec<Use> =
            (0..arity).map(|_| [Use::Number, Use::Term, Use::Output][self.rng.usize(..3)]).collect();
        if style == Style::Guarded {
            uses[0] = Use::Number;
        }
        let recurs = matches!(style, Style::Guarded | Style::Free) && self.percent(50);
        let predicate = Predicate { uses, recurs, heads: Vec::new() };
        let (mut text, is_single_sided) = (String::new(), self.has(Feature::Swi) && self.percent(15));
        while count > 0 {
            let clause = |this: &mut Self| this.clause(&predicate, style);
            let clauses =
                if count > 1 && self.percent(35) { self.near_copies(clause).to_vec() } else { vec![clause(self)] };
            count -= clauses.len();
            text.extend(clauses.into_iter().map(|clause| if is_single_sided { as_rule(&clause) } else { clause }));
        }
        self.predicates.push(Predicate { heads: std::mem::take(&mut self.heads), ..predicate });
        text
    }

    fn clause(&mut self, predicate: &Predicate, style: Style) -> String {
        self.variables.clear();
        let number = self.predicates.len();
        // The more arguments, the fewer of them are patterns.
        let patterns = if self.percent(35) { 0 } else { (170 / predicate.uses.len()).min(100) as u8 };
        let formal = |&used: &Use| match style {
            Style::GroundFacts if used == Use::Number => self.pick(INTEGERS).to_string(),
            Style::GroundFacts => self.ground_term(1),
            Style::Facts if self.percent(80) => self.formal(used, true),
            Style::Guarded if used == Use::Number && self.percent(90) => self.fresh(used),
            _ if self.percent(patterns) => self.formal(used, false),
            _ => self.fresh(used),
        };
        let mut args: Vec<String> = predicate.uses.iter().map(formal).collect();
        self.heads.push(args.clone());
        if matches!(style, Style::Facts | Style::GroundFacts) {
            return format!("p{number}({}).\n", args.join(", "));
        }
        let mut goals = Vec::from_iter((style == Style::Guarded).then(|| self.guard(predicate, &args)));
        let (count, depth) = if style == Style::Short { (self.rng.usize(1..3), 0) } else { (self.rng.usize(..4), 2) };
        for _ in 0..count {
            let depth = if self.percent(60) { depth.min(1) } else { depth };
            goals.push(self.goal(depth));
        }
        if predicate.recurs && self.percent(60) {
            goals.push(format!("Fuel > 0, Less is Fuel - 1, {}", self.call(number, predicate, "Less")));
            goals.extend(self.percent(35).then(|| self.goal(1)));
        }
        while self.percent(80)
            && let Some(number) = self.variables.iter().position(|&used| used == Use::Output)
        {
            goals.push(format!("V{number} = {}", self.term(1)));
            self.variables[number] = Use::Term;
        }
        args.extend(predicate.recurs.then(|| "Fuel".to_string()));
        goals.extend(goals.is_empty().then(|| "true".to_string()));
        format!("p{number}({}) :- {}.\n", args.join(", "), goals.join(", "))
    }

    /// Tests the first argument: against the last number, if there is another.
    fn guard(&mut self, predicate: &Predicate, args: &[String]) -> String {
        let last = predicate.uses.iter().rposition(|&used| used == Use::Number).filter(|&last| last > 0);
        let (left, right) = (&args[0], last.map_or("1", |last| &args[last]));
        // The predicate's number stands for a choice that all its clauses make alike.
        let guard = match (self.predicates.len() + args.len()) % 6 {
            0 => format!("{}({left})", self.pick(&["integer", "var", "nonvar", "atomic", "compound", "float"])),
            1 => format!("{left} {} {right}", self.pick(&["==", "\\==", "=", "\\="])),
            2 => {
                self.evaluating(&format!("{left} {right}"), String::new())
                    + &format!("{left} + 1 {} {right}", self.pick(COMPARISONS))
            }
            _ => {
                self.evaluating(&format!("{left} {right}"), String::new())
                    + &format!("{left} {} {right}", self.pick(COMPARISONS))
            }
        };
        // A binding that is made before the guard must not count in the next clause.
        if self.percent(12) { format!("{left} = {}, {guard}", self.pick(INTEGERS)) } else { guard }
    }

    pub(super) fn call(&mut self, number: usize, predicate: &Predicate, fuel: &str) -> String {
        // Inputs first, so that an output seldom occurs in one.
        let mut args = vec![String::new(); predicate.uses.len()];
        for outputs in [false, true] {
            for (arg, &used) in args.iter_mut().zip(&predicate.uses) {
                if (used == Use::Output) == outputs {
                    *arg = self.argument(used);
                }
            }
        }
        args.extend(predicate.recurs.then(|| fuel.to_string()));
        format!("p{number}({})", args.join(", "))
    }

    fn argument(&mut self, used: Use) -> String {
        match used {
            _ if self.percent(6) => self.term(1),
            Use::Number => self.number_argument(),
            Use::Term if self.percent(12) => self.fresh(Use::Term),
            Use::Term => self.term(2),
            Use::Output => self.output(Use::Term),
        }
    }

    /// A term that matches an argument of a head.
    fn instance(&mut self, formal: &str, is_ground: bool) -> String {
        let mut pieces = formal.split('V');
        let mut text = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            text += &if is_ground || self.percent(50) { self.ground_term(1) } else { self.term(0) };
            text += piece.trim_start_matches(|c: char| c.is_ascii_digit());
        }
        text
    }

    /// The clauses of `case/3` and the facts of `sample/2`. A sample is data, so the compiler cannot work out the answer.
    pub(super) fn cases(&mut self) -> String {
        let (mut cases, mut samples) = (String::new(), String::new());
        for (number, predicate) in self.predicates.clone().iter().enumerate() {
            self.variables.clear();
            let is_ground = self.percent(50);
            let mut args: Vec<String> = predicate.uses.iter().map(|&used| self.fresh(used)).collect();
            // The rest are new variables.
            let is_given = |&used: &Use| used != Use::Output || !is_ground && self.percent(30);
            let given: Vec<bool> = predicate.uses.iter().map(is_given).collect();
            let inputs: Vec<&str> =
                args.iter().zip(&given).filter(|(_, given)| **given).map(|(arg, _)| &**arg).collect();
            let (inputs, shown) = (format!("[{}]", inputs.join(", ")), args.join(", "));
            let known = if is_ground { format!("ground({inputs}), ") } else { String::new() };
            args.extend(predicate.recurs.then(|| "Fuel".to_string()));
            _ = writeln!(cases, "case({number}, Fuel-{inputs}, [{shown}]) :- {known}p{number}({}).", args.join(", "));
            for _ in 0..SAMPLES {
                self.variables.clear();
                let head = &predicate.heads[self.rng.usize(..predicate.heads.len())];
                let uses = predicate.uses.iter().zip(head).zip(&given).filter(|(_, given)| **given);
                let sample = |((&used, formal), _): ((&Use, &String), _)| match used {
                    _ if !formal.starts_with('V') && self.percent(70) => self.instance(formal, is_ground),
                    Use::Number if is_ground || self.percent(90) => self.number_argument(),
                    _ if is_ground || self.percent(20) => self.ground_term(2),
                    _ if self.percent(30) => self.subject(),
                    _ => self.argument(used),
                };
                let values = uses.map(sample).collect::<Vec<_>>().join(", ");
                _ = writeln!(samples, "sample({number}, {}-[{values}]).", self.rng.u8(..4));
            }
        }
        // These are written out, so that the compiler knows all it can.
        for number in self.predicates.len()..self.predicates.len() + 2 {
            self.variables.clear();
            let callee = self.rng.usize(..self.predicates.len());
            let fuel = self.rng.u8(..4).to_string();
            let mut goal = self.call(callee, &self.predicates[callee].clone(), &fuel);
            // One of them mostly runs a goal of one of the program's features, whose effects are then sure to be seen.
            if number % 2 == 0
                && let Some(special) = (0..8).find_map(|_| self.feature_goal(2))
            {
                goal = format!("({goal} -> true ; true), {special}");
            } else if self.percent(50) {
                goal = format!("{}, {goal}", self.goal(2));
            }
            let shown: Vec<String> = (0..self.variables.len().min(20)).map(|number| format!("V{number}")).collect();
            _ = writeln!(cases, "case({number}, _, [{}]) :- {goal}.", shown.join(", "));
            _ = writeln!(samples, "sample({number}, none).");
        }
        let first = self.predicates.len() + 2;
        let mut parts =
            vec![self.guards(first), self.guards(first + 1), self.formula(first + 2), self.builder(first + 3)];
        parts.extend(self.has(Feature::Assignment).then(|| self.boxes(first + 4)));
        for [clauses, case, more] in parts {
            cases = clauses + &cases + &case;
            samples += &more;
        }
        if self.has(Feature::LateExpressions) && !self.portable {
            samples += ":- initialization(set_random(seed(1))).\n";
        }
        cases + &samples
    }
}

/// A clause as a rule with `=>`.
fn as_rule(clause: &str) -> String {
    match clause.split_once(" :- ") {
        Some((head, body)) => format!("{head} => {body}"),
        None => clause.replace(".\n", " => true.\n"),
    }
}
