//! Compiles `(lisp expression result)` in line when the expression is arithmetic, or a test of quoted terms.
//!
//! A variable in an expression could be bound to any Lisp text, so the fast code is guarded by tests that each holds an
//! integer. If one does not, the evaluator gets the whole expression.

use crate::prolog::term::Term;

/// The goal that has the evaluator prove `(lisp expression result)`.
pub fn evaluated(expression: &Term, result: &Term) -> Term {
    Term::make("lisp", [expression.clone(), result.clone()])
}

/// A body that does the same, if the expression has a shape that is compiled.
pub fn inline(expression: &Term, result: &Term) -> Option<Term> {
    let evaluated = evaluated(expression, result);
    if let Some(("length", args)) = call(expression)
        && let [list] = args[..]
    {
        let list = quoted(list)?;
        let length = Term::system("proper_length", [list.clone(), result.clone()]);
        return Some(Term::if_then_else(Term::system("is_list", [list]), length, evaluated));
    }
    let mut inliner = Inliner { operands: Vec::new() };
    let inline = if let Some(test) = inliner.test(expression) {
        let is = |value| Term::make("=", [result.clone(), Term::atom(value)]);
        match result.parts() {
            ("t", []) => test,
            ("[]", []) => Term::make("\\+", [test]),
            _ => Term::if_then_else(test, is("t"), is("[]")),
        }
    } else {
        Term::make("is", [result.clone(), inliner.value(expression)?])
    };
    let guards: Vec<_> = inliner.operands.into_iter().map(|operand| Term::make("integer", [operand])).collect();
    Some(if guards.is_empty() { inline } else { Term::if_then_else(Term::conjunction(guards), inline, evaluated) })
}

/// The name at the front of a list with no variable tail, and the other elements.
pub fn call(term: &Term) -> Option<(&str, Vec<&Term>)> {
    let (".", [Term::Atom(name), rest]) = term.parts() else { return None };
    let (args, end) = rest.elements();
    end.is("[]").then_some((name, args))
}

struct Inliner {
    /// The variables that must be integers.
    operands: Vec<Term>,
}

impl Inliner {
    /// A goal that succeeds if the value is `t` and fails if it is `nil`.
    fn test(&mut self, expression: &Term) -> Option<Term> {
        let (name, args) = call(expression)?;
        let not = |goal| Term::make("\\+", [goal]);
        if let Some(terms) = args.iter().map(|arg| quoted(arg)).collect::<Option<Vec<_>>>() {
            match (name, &terms[..]) {
                ("equal", [_, _]) => return Some(Term::make("==", terms)),
                ("null" | "not", [term]) => return Some(Term::make("==", [term.clone(), Term::atom("[]")])),
                ("numberp", [_]) => return Some(Term::make("integer", terms)),
                ("variablep", [_]) => return Some(Term::make("var", terms)),
                ("atom", [_]) => return Some(not(Term::make("is_pair", terms))),
                _ => {}
            }
        }
        let mut compare = |relation, left, right| Some(Term::make(relation, [self.value(left)?, self.value(right)?]));
        match (name, &args[..]) {
            ("lessp" | "<", [left, right]) => compare("<", left, right),
            ("greaterp" | ">", [left, right]) => compare(">", left, right),
            ("<=", [left, right]) => compare("=<", left, right),
            (">=", [left, right]) => compare(">=", left, right),
            ("=" | "eq" | "equal", [left, right]) => compare("=:=", left, right),
            ("zerop", [number]) => compare("=:=", number, &Term::Int(0)),
            ("plusp", [number]) => compare(">", number, &Term::Int(0)),
            ("minusp", [number]) => compare("<", number, &Term::Int(0)),
            ("not" | "null", [test]) => self.test(test).map(not),
            ("and" | "or", [first, others @ ..]) => others.iter().try_fold(self.test(first)?, |before, next| {
                let next = self.test(next)?;
                Some(if name == "and" {
                    Term::make(",", [before, next])
                } else {
                    Term::if_then_else(before, Term::atom("true"), next)
                })
            }),
            _ => None,
        }
    }

    /// An expression for `is/2`.
    fn value(&mut self, expression: &Term) -> Option<Term> {
        match quoted(expression).unwrap_or_else(|| expression.clone()) {
            number @ (Term::Int(_) | Term::Big(_)) => return Some(number),
            variable @ Term::Var(_) => {
                if !self.operands.contains(&variable) {
                    self.operands.push(variable.clone());
                }
                return Some(variable);
            }
            _ => {}
        }
        let (name, args) = call(expression)?;
        let operator = match (name, args.len()) {
            ("add1" | "1+", 1) => return Some(Term::make("+", [self.value(args[0])?, Term::Int(1)])),
            ("sub1" | "1-", 1) => return Some(Term::make("-", [self.value(args[0])?, Term::Int(1)])),
            ("minus" | "-", 1) => return Some(Term::make("-", [self.value(args[0])?])),
            ("abs", 1) => return Some(Term::make("abs", [self.value(args[0])?])),
            ("plus" | "+", 2..) => "+",
            ("difference" | "-", 2..) => "-",
            ("times" | "*", 2..) => "*",
            ("quotient" | "/" | "//", 2..) => "//",
            ("remainder" | "\\", 2) => "rem",
            ("min" | "max", 2..) => name,
            _ => return None,
        };
        args[1..]
            .iter()
            .try_fold(self.value(args[0])?, |left, right| Some(Term::make(operator, [left, self.value(right)?])))
    }
}

/// The value of an expression that is a constant.
fn quoted(expression: &Term) -> Option<Term> {
    match call(expression) {
        Some(("quote", args)) if args.len() == 1 => Some(args[0].clone()),
        _ if expression.is("[]") || expression.is("t") || matches!(expression, Term::Int(_)) => {
            Some(expression.clone())
        }
        _ => None,
    }
}
