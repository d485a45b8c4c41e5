//! Has the comparisons of `library(clpfd)` run as plain arithmetic while their integers are known:
//!
//! ```text
//! Q #= N // D     (   integer(N), integer(D), D =\= 0, ( var(Q) -> true ; integer(Q) )
//!                 ->  Q is N // D
//!                 ;   '$fd_post'(Q #= N // D)
//!                 )
//! ```
//!
//! Wherever arithmetic could raise an error or give no integer, a guard leaves the goal to the solver.

use super::term::{Key, Term};

/// A comparison with more variables, or more operators, is taken to belong to a model, where its guards would fail.
const MOST_VARIABLES: usize = 6;
const MOST_OPERATORS: usize = 24;

/// The body to run in place of a call of `key`, with each goal's module, if there is a better one.
pub fn as_arithmetic(key: &Key, goal: &Term) -> Option<Term> {
    let (name, [left, right]) = goal.parts() else { return None };
    let test = match (&*key.module, name) {
        ("clpfd", "#=") => "=:=",
        ("clpfd", "#\\=") => "=\\=",
        ("clpfd", "#<") => "<",
        ("clpfd", "#=<") => "=<",
        ("clpfd", "#>") => ">",
        ("clpfd", "#>=") => ">=",
        _ => return None,
    };
    let (mut conditions, mut budget) = (Vec::new(), MOST_OPERATORS);
    let left = evaluable(left, &mut conditions, &mut budget)?;
    let right = evaluable(right, &mut conditions, &mut budget)?;
    let is_result = |&(side, other): &(&Term, &Term)| matches!(side, Term::Var(it) if !other.contains(*it));
    let (inputs, fast) = match [(&left, &right), (&right, &left)].into_iter().find(is_result).filter(|_| name == "#=") {
        Some((result, expression)) => {
            let is = |kind| Term::system(kind, [result.clone()]);
            conditions.push(Term::if_then_else(is("var"), Term::system("true", []), is("integer")));
            (expression.variables(), Term::system("is", [result.clone(), expression.clone()]))
        }
        None => (goal.variables(), Term::system(test, [left.clone(), right.clone()])),
    };
    if inputs.len() > MOST_VARIABLES {
        return None;
    }
    let guards = inputs.into_iter().map(|input| Term::system("integer", [input])).chain(conditions);
    Some(Term::if_then_else(Term::conjunction(guards), fast, Term::system("$fd_post", [goal.clone()])))
}

/// The expression for `is/2`. Adds the tests on which it has a value, those of its operands first.
fn evaluable(expression: &Term, conditions: &mut Vec<Term>, budget: &mut usize) -> Option<Term> {
    let (name, args) = expression.parts();
    let test = match (name, args) {
        _ if matches!(expression, Term::Var(_) | Term::Int(_) | Term::Big(_)) => return Some(expression.clone()),
        ("?" | "#", [variable @ Term::Var(_)]) => return Some(variable.clone()),
        ("+" | "-" | "*" | "min" | "max" | "/\\" | "\\/" | "xor", [_, _]) | ("-" | "abs" | "\\", [_]) => None,
        ("//" | "div" | "mod" | "rem", [_, _]) => Some("=\\="),
        ("^" | "<<" | ">>", [_, _]) => Some(">="),
        _ => return None,
    };
    *budget = budget.checked_sub(1)?;
    let args = args.iter().map(|arg| evaluable(arg, conditions, budget)).collect::<Option<Vec<_>>>()?;
    if let Some(test) = test.filter(|_| !matches!(args[1], Term::Int(1..))) {
        conditions.push(Term::system(test, [args[1].clone(), Term::Int(0)]));
    }
    Some(Term::make(name, args))
}
