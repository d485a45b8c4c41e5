//! Looks over the calls of a whole program: for the predicates that it asserts, hides, or never defines.

use rustc_hash::FxHashSet;
use tercet_reader::Syntax;

use super::{
    ast::{Source, Step},
    namespace::{Meta, Namespace, is_control, plain_phrase},
    term::{Key, Term},
};
use crate::{
    diagnostic::Diagnostic,
    source::{Sources, Span},
};

/// After this many warnings no more near names are sought, since each search takes time in step with the program.
const MOST_SUGGESTIONS: usize = 50;

/// A goal that a program may call.
struct Call<'a> {
    module: &'a str,
    /// A closure, which gets `more` arguments.
    goal: &'a Term,
    more: usize,
}

/// Makes known the predicates that the program asserts without declaring them, so that they hide the library's.
pub fn define_asserted(source: &mut Source) {
    let mut asserted = Vec::new();
    for_calls(source, &mut |Call { module, goal, .. }, _| {
        if let ("assert" | "asserta" | "assertz" | "retractall", [clause]) = goal.parts() {
            let (module, clause) = clause.unqualified(module);
            let head = if let (":-", [head, _]) = clause.parts() { head } else { clause };
            let (module, head) = head.unqualified(module);
            asserted.extend(head.name().map(|name| Key::new(module, name.clone(), head.parts().1.len())));
        }
    });
    for key in asserted {
        let is_free = source.names.own(&key.module, &key.name, key.arity).is_none() && &*key.module != "system";
        if is_free && !tercet_reader::is_core(&key.name, key.arity) {
            source.names.define(&key);
        }
    }
}

/// Tells the runtime that a goal such as `lists:append/3` means the library's predicate, where `user` has its own.
pub fn import_hidden(source: &mut Source) {
    let (mut seen, mut imports) = (FxHashSet::default(), Vec::new());
    for_calls(source, &mut |Call { module, goal, more }, _| {
        let (name, arity) = (goal.parts().0, goal.parts().1.len() + more);
        if !matches!(module, "user" | "system")
            && source.names.own("user", name, arity).is_some()
            && let Some(key) = source.names.find(module, name, arity).filter(|key| &*key.module == "system")
            && seen.insert((module, key))
        {
            imports.push(Step::Declare(Term::system("$import", [Term::atom(module), key.indicator()])));
        }
    });
    source.steps.extend(imports);
}

/// Warns once of each predicate that is called and not defined.
pub fn undefined_predicates(source: &Source, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    let (mut reported, syntax) = (FxHashSet::default(), Syntax::default());
    for_calls(source, &mut |Call { module, goal, more }, span| {
        let (name, arity) = (goal.parts().0, goal.parts().1.len() + more);
        if source.names.find(module, name, arity).is_some() || !reported.insert(Key::new(module, name, arity)) {
            return;
        }
        let key = Key::new(module, name, arity);
        let place = tercet_reader::find_name(sources.slice(span), name, &syntax);
        let start = span.start as usize;
        let span = place.map_or(span, |place| Span::new(span.file, start + place.start, start + place.end));
        let warning = Diagnostic::warning(span, format!("`{key}` is not defined"));
        diagnostics.push(if reported.len() > MOST_SUGGESTIONS {
            warning
        } else {
            advise(warning, &key, &source.names)
        });
    });
}

fn advise(warning: Diagnostic, key: &Key, names: &Namespace) -> Diagnostic {
    let is_visible = |other: &Key| names.find(&key.module, &other.name, other.arity) == Some(other);
    let known = || names.iter().map(|(_, other)| other);
    let namesakes = known().filter(|other| other.name == key.name);
    match namesakes.min_by_key(|other| (other.arity.abs_diff(key.arity), other.arity, other.module.clone())) {
        Some(other) if is_visible(other) => warning.hint(format!("there is `{other}`")),
        Some(other) => warning.hint(format!("there is `{other}`, which is not imported here")),
        None => {
            let near = known().filter(|other| other.arity == key.arity && is_visible(other));
            warning.suggest(&key.name, near.map(|other| &*other.name))
        }
    }
}

fn for_calls<'a>(source: &'a Source, visit: &mut impl FnMut(Call<'a>, Span)) {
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
