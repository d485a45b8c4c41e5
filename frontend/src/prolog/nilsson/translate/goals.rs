//! Turns a list of goals into a clause body. A goal of fixed length becomes a direct call; any other is left to `solve/1`.

use rustc_hash::FxHashMap;
use tercet_abi::prolog::machine::MAX_ARGS;

use super::{
    arithmetic::{call, evaluated, inline},
    schedule::is_printer,
};
use crate::prolog::term::{Name, Term};

/// How many names can have a byte that says whether their clauses have changed.
const MOST_NAMES: usize = 1 << 16;

/// The names that have native predicates.
#[derive(Default)]
pub struct Functors {
    /// In the order of their bytes, each with the arities that it is used with.
    pub list: Vec<(Name, Vec<usize>)>,
    bytes: FxHashMap<Name, usize>,
    /// Whether the printing predicates have just the library's clauses, and whether `cannot-prove` has.
    pub prints_plainly: bool,
    pub negates_plainly: bool,
    /// Whether some goal is proved through the database, and whether some Lisp is not compiled in line.
    pub needs_search: bool,
    pub needs_evaluator: bool,
}

/// The variables of one clause or form.
pub struct Scope<'a> {
    names: &'a [String],
    counts: Vec<usize>,
}

impl<'a> Scope<'a> {
    pub fn new(names: &'a [String], terms: &[&Term]) -> Scope<'a> {
        let mut counts = vec![0; names.len()];
        terms.iter().for_each(|term| term.for_variables(&mut |variable| counts[variable as usize] += 1));
        Scope { names, counts }
    }

    /// Puts its name in the place of each variable that is nowhere but in `term`, and so is sure to be unbound.
    fn named(&self, term: &Term) -> Term {
        let own = Scope::new(self.names, &[term]).counts;
        term.substitute(&mut |variable| match variable as usize {
            index if own[index] == self.counts[index] => Term::atom(&self.names[index]),
            _ => Term::Var(variable),
        })
    }
}

/// The predicate that proves `(name ...)`. No symbol has a parenthesis, so this is the name of no other.
pub fn entry_name(name: &str) -> String {
    format!("({name})")
}

pub fn is_evaluable(name: &str) -> bool {
    matches!(name, "if" | "call" | "setof" | "lisp" | "*assert" | "*retract")
}

/// Runs `native` while the clauses of a name are those that were compiled, and otherwise searches the database.
pub fn unless_changed(byte: usize, native: Term, goal: Term) -> Term {
    Term::if_then_else(Term::system("$unchanged", [Term::Int(byte as i64)]), native, Term::make("search", [goal]))
}

impl Functors {
    /// Notes that a name is used with an arity, and gives its byte, if it can have a native predicate.
    pub fn note(&mut self, name: &str, arity: usize) -> Option<usize> {
        if arity > MAX_ARGS || is_evaluable(name) || self.list.len() == MOST_NAMES && !self.bytes.contains_key(name) {
            return None;
        }
        let byte = *self.bytes.entry(name.into()).or_insert_with(|| {
            self.list.push((name.into(), Vec::new()));
            self.list.len() - 1
        });
        let arities = &mut self.list[byte].1;
        if !arities.contains(&arity) {
            arities.push(arity);
        }
        Some(byte)
    }

    pub fn body(&mut self, scope: &mut Scope, goals: &Term) -> Term {
        let (elements, end) = goals.elements();
        let mut body: Vec<Term> = elements.into_iter().map(|goal| self.goal(scope, goal)).collect();
        body.extend((!end.is("[]")).then(|| self.at_run_time("solve_all", end)));
        Term::conjunction(body)
    }

    fn goal(&mut self, scope: &mut Scope, goal: &Term) -> Term {
        let Some((name, args)) = call(goal) else { return self.at_run_time("solve", goal) };
        match (name, &args[..]) {
            ("call", [inner]) => self.goal(scope, inner),
            ("lisp", [expression, result]) => inline(expression, result).unwrap_or_else(|| {
                self.needs_evaluator = true;
                evaluated(expression, result)
            }),
            ("if", [condition, then, otherwise]) => {
                Term::if_then_else(self.goal(scope, condition), self.goal(scope, then), self.goal(scope, otherwise))
            }
            ("setof", [template, inner, list]) => {
                let found = Term::Var(scope.counts.len() as u32);
                scope.counts.push(0);
                let all = Term::make("findall", [Term::clone(template), self.goal(scope, inner), found.clone()]);
                Term::conjunction([all, Term::system("reverse", [found, Term::clone(list)])])
            }
            _ => {
                let Some(byte) = self.note(name, args.len()) else { return self.at_run_time("solve", goal) };
                match &args[..] {
                    [inner] if name == "cannot-prove" && self.negates_plainly && call(inner).is_some() => {
                        let [fail, succeed] = ["[]", "t"].map(|name| self.goal(scope, &Term::list([Term::atom(name)])));
                        unless_changed(byte, Term::if_then_else(self.goal(scope, inner), fail, succeed), goal.clone())
                    }
                    [datum] if is_printer(name) && self.prints_plainly => {
                        Term::make(entry_name(name), [scope.named(datum)])
                    }
                    _ => {
                        self.needs_search |= matches!(name, "assert" | "retract" | "cannot-prove");
                        Term::make(entry_name(name), args.into_iter().cloned().collect::<Vec<_>>())
                    }
                }
            }
        }
    }

    fn at_run_time(&mut self, solver: &str, goal: &Term) -> Term {
        self.needs_search = true;
        Term::make(solver, [goal.clone()])
    }
}
