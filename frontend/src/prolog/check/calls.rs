//! Finds the goals that a program may call.

use crate::{
    prolog::{
        ast::{Source, Step},
        namespace::{Meta, Namespace, is_control, plain_phrase},
        term::Term,
    },
    source::Span,
};

/// A goal that a program may call.
pub struct Call<'a> {
    pub module: &'a str,
    /// A closure, which gets `more` arguments.
    pub goal: &'a Term,
    pub more: usize,
}

/// Visits each with the clause or the directive that it is in.
pub fn for_calls<'a>(source: &'a Source, visit: &mut impl FnMut(Call<'a>, Span)) {
    for step in &source.steps {
        let (module, body, span) = match step {
            Step::Clause(place, index) => {
                let definition = &source.definitions[*place];
                let rule = &definition.rules[*index];
                (&*definition.key.module, rule.body.as_ref(), rule.span)
            }
            Step::SetUp(goal) | Step::Run(goal) => ("user", Some(&goal.term), goal.span),
            _ => continue,
        };
        if let Some(goal) = body {
            walk(&source.names, Call { module, goal, more: 0 }, &mut |call| visit(call, span));
        }
    }
}

/// Visits a goal, and the goals that are its meta-arguments.
fn walk<'a>(names: &Namespace, Call { module, goal, more }: Call<'a>, visit: &mut dyn FnMut(Call<'a>)) {
    let (module, goal) = goal.unqualified(module);
    let (name, args) = goal.parts();
    let inner = |goal, more| Call { module, goal, more };
    match (name, args) {
        _ if goal.name().is_none() || goal.is("!") => return,
        (":", [_, _]) => return,
        ("^", [_, goal]) if more == 0 => return walk(names, inner(goal, 0), visit),
        (">>", [parameters, body]) => {
            let parameters = if let ("/", [_, parameters]) = parameters.parts() { parameters } else { parameters };
            return walk(names, inner(body, more.saturating_sub(parameters.elements().0.len())), visit);
        }
        _ if more == 0 && is_control(goal) => return args.iter().for_each(|part| walk(names, inner(part, 0), visit)),
        _ => visit(inner(goal, more)),
    }
    let Some(key) = names.find(module, name, args.len() + more) else { return };
    if let Some((nonterminal, _)) = plain_phrase(name, args).filter(|_| &*key.module == "system") {
        walk(names, inner(nonterminal, 2), visit);
    }
    for (arg, kind) in args.iter().zip(names.meta(key)) {
        if let Meta::Closure(more) = kind {
            walk(names, inner(arg, *more), visit);
        }
    }
}
