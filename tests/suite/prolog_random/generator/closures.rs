//! Closures and lambdas, and the predicates that take them.

use super::{Feature, Generator, Use, variables_in};

impl Generator {
    /// Applies a closure that names a predicate.
    pub(super) fn closure_goal(&mut self, list: &str) -> String {
        let fitting: Vec<usize> = (0..self.predicates.len())
            .filter(|&number| !self.predicates[number].recurs && self.predicates[number].uses.len() >= 2)
            .collect();
        let closure = match self.rng.choice(fitting).filter(|_| self.percent(50)) {
            Some(number) if self.predicates[number].uses.len() == 2 => format!("p{number}"),
            Some(number) => {
                let count = self.predicates[number].uses.len() - 2;
                format!("p{number}({})", self.several(count, |this| this.term(0)))
            }
            None if self.percent(20) => self.pick(&["(=)", "pair(_)", "call(pair, aa)"]).to_string(),
            None => format!("pair({})", self.term(1)),
        };
        self.applied(&closure, list)
    }

    /// A goal that calls `closure` with two more arguments.
    fn applied(&mut self, closure: &str, list: &str) -> String {
        match self.rng.u8(..8) {
            0 | 1 => format!("each({closure}, {list}, {})", self.output(Use::Term)),
            2 | 3 => format!("maplist({closure}, {list}, {})", self.output(Use::Term)),
            4 => format!("twice({closure}, {}, {})", self.term(1), self.output(Use::Term)),
            5 if self.has(Feature::Lambdas) => {
                format!("misdeclared({closure}, {}, {})", self.term(1), self.output(Use::Term))
            }
            6 if self.has(Feature::Lambdas) => {
                format!("named({closure}, {})", self.fresh(Use::Term))
            }
            _ => format!("call({closure}, {}, {})", self.term(1), self.output(Use::Term)),
        }
    }

    pub(super) fn lambda_goal(&mut self, depth: u8) -> String {
        let (list, before) = self.proper_list();
        let goal = match self.rng.u8(..10) {
            0 => {
                format!("foldl({}, {list}, aa, {})", self.lambda(&[Use::Term; 2], true, depth), self.output(Use::Term))
            }
            1 => {
                let (name, lambda) = (self.pick(&["include", "exclude"]), self.lambda(&[Use::Term], false, depth));
                format!("{name}({lambda}, {list}, {})", self.output(Use::Term))
            }
            2 => format!("maplist({}, {list})", self.lambda(&[Use::Term], false, depth)),
            3 => {
                // One of its variables gets a value only by a lambda that is data.
                let (data, hidden, x) = (self.private(), self.private(), self.private());
                let unified = format!("{data} = ([_]>>f({hidden})), {data} = (_>>f({}))", self.ground_term(1));
                format!("{unified}, maplist([_, {x}]>>({x} = {hidden}), {list}, {})", self.output(Use::Term))
            }
            4 => {
                let lambda = format!("[]>>pair({})", self.term(1));
                self.applied(&lambda, &list)
            }
            _ => {
                let lambda = self.lambda(&[Use::Term], true, depth);
                self.applied(&lambda, &list)
            }
        };
        before + &goal
    }

    /// It has these inputs and perhaps an output, and shares the clause's other variables, some of them as free.
    fn lambda(&mut self, inputs: &[Use], has_output: bool, depth: u8) -> String {
        let outer = self.variables.len();
        self.leaving_unbound(|this| {
            let mut parameters: Vec<String> =
                inputs.iter().map(|&used| if this.percent(15) { this.term(1) } else { this.fresh(used) }).collect();
            let mut body = this.goals(depth);
            if has_output {
                let output = this.private();
                body = format!("{body}, {output} = {}", this.term(1));
                parameters.push(output);
            }
            let is_outer = |name: &&str| name.starts_with('V') && name[1..].parse::<usize>().is_ok_and(|at| at < outer);
            let free: Vec<&str> =
                variables_in(&body).into_iter().filter(is_outer).filter(|_| this.percent(40)).collect();
            let prefix = if free.is_empty() { String::new() } else { format!("{{{}}}/", free.join(", ")) };
            format!("{prefix}[{}]>>({body})", parameters.join(", "))
        })
    }
}
