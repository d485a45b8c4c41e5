//! Checks that an S-expression is a form, and warns of the usual slips with parentheses.

use super::ast::{Datum, Form, Kind};
use crate::{diagnostic::Diagnostic, prolog::term::MAX_DEPTH};

pub fn form(datum: Datum, diagnostics: &mut Vec<Diagnostic>) -> Option<Form> {
    if !matches!(datum.call(), Some(("prove", _))) {
        let error = Diagnostic::error(datum.span, "expected `(prove goal ...)`");
        diagnostics.push(match datum.call() {
            Some(("assert", _)) => error.hint("write `(prove (assert clause ...))`"),
            _ => error,
        });
        return None;
    }
    let Kind::List(mut goals, _) = datum.kind else { return None };
    goals.remove(0);
    for each in &goals {
        goal(each, diagnostics);
        if depth(each, diagnostics) > MAX_DEPTH {
            diagnostics.push(Diagnostic::error(each.span, format!("this has a list longer than {MAX_DEPTH}")));
        }
    }
    Some(Form { goals, span: datum.span })
}

fn goal(datum: &Datum, diagnostics: &mut Vec<Diagnostic>) {
    match datum.call() {
        Some(("assert", clauses)) => clauses.iter().for_each(|each| clause(each, diagnostics)),
        Some(("if" | "call", goals)) => goals.iter().for_each(|each| goal(each, diagnostics)),
        _ if datum.is_pair() || matches!(datum.kind, Kind::Variable(_)) => {}
        _ => {
            let warning = Diagnostic::warning(datum.span, format!("`{datum}` stands as a goal, and is not a list"));
            diagnostics.push(warning.hint(format!("write `({datum})`")));
        }
    }
}

fn clause(datum: &Datum, diagnostics: &mut Vec<Diagnostic>) {
    match &datum.kind {
        Kind::Variable(_) => {}
        Kind::List(parts, _) if let Some((head, goals)) = parts.split_first() => {
            if head.is_pair() || matches!(head.kind, Kind::Variable(_)) {
                goals.iter().for_each(|each| goal(each, diagnostics));
            } else {
                let warning = Diagnostic::warning(head.span, "the head of this clause is not a list");
                diagnostics.push(warning.hint("a fact needs two pairs of parentheses, as in `((likes ann tea))`"));
            }
        }
        _ => diagnostics
            .push(Diagnostic::error(datum.span, format!("expected a clause `(head goal ...)`, found `{datum}`"))),
    }
}

/// How many pairs lie on the longest way into a datum. Warns of names that look like pairs, and of the paper's way to
/// add an evaluable predicate.
fn depth(datum: &Datum, diagnostics: &mut Vec<Diagnostic>) -> usize {
    match &datum.kind {
        Kind::List(elements, tail) => {
            if let Some(("defun", [name, ..])) = datum.call()
                && let Some((functor, [Datum { kind: Kind::Symbol(indicator), .. }])) = name.call()
                && indicator == "pred"
            {
                let warning = Diagnostic::warning(name.span, "a `pred` property does not make a goal evaluable");
                diagnostics.push(warning.hint(format!("give `{functor}` a clause with a `lisp` goal")));
            }
            let parts = elements.iter().chain(tail.as_deref()).zip(1..);
            parts.map(|(part, place)| place + depth(part, diagnostics)).max().unwrap_or(0)
        }
        Kind::Symbol(name) | Kind::Variable(name) if name.contains(".?") => {
            let warning = Diagnostic::warning(datum.span, format!("`{name}` is one name"));
            diagnostics.push(warning.hint("the dot of a pair needs a blank on each side"));
            0
        }
        _ => 0,
    }
}
