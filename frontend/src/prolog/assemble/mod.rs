//! Divides a program between code and data: the predicates to compile, and the image that the runtime starts from.

mod closures;
mod image;
mod lambda;
mod literals;
mod reflection;
mod tables;

use tercet_abi::prolog::calls::PARTS;

use self::{
    image::Image,
    lambda::{Lift, lift_lambdas, mentions_lambda},
    tables::{is_table, least_table, without_tables},
};
use super::{
    ast::{Definition, Rule, Source, Step},
    namespace::{Meta, Namespace},
    program::{Predicate, Program, ResolvedClause},
    term::{Key, Term},
    usage::{names_of, reachable_names},
};
use crate::source::Sources;

/// The image that runs a program with no machine code, on the clause interpreter.
pub fn interpreted(source: &Source, sources: &Sources) -> Vec<u8> {
    let mut image = Image::new(source);
    let fixed = source.definitions.iter().filter(|definition| !definition.is_dynamic());
    let mut code = fixed.map(|definition| (definition.key.clone(), definition.rules.clone())).collect();
    lift_lambdas(&mut code, source, Lift::WithFree);
    code.iter().for_each(|(key, rules)| image.clauses(key, rules));
    image.describe(source, sources, |it| !it.rules.iter().filter_map(|rule| rule.body.as_ref()).any(mentions_lambda));
    image.steps(source, sources, |goal| goal.term.clone());
    image.finish()
}

/// What the compiler needs. The predicates of bundled libraries that nothing names are *spare*. They are left out, or
/// kept as data for a goal that is made at run time.
pub fn compiled(source: &Source, sources: &Sources, keeps_spare: bool) -> Program {
    let (mut image, mut mentioned) = (Image::new(source), reachable_names(source));
    let is_needed = |Definition { key, .. }: &&Definition| {
        !source.names.bundled.contains(&key.module)
            || mentioned.contains(&*key.name) && !source.idle.contains(&key.module)
    };
    let (fixed, spare): (Vec<_>, Vec<_>) = source.definitions.iter().filter(|it| !it.is_dynamic()).partition(is_needed);
    for definition in spare.iter().filter(|_| keeps_spare) {
        image.clauses(&definition.key, &definition.rules);
        mentioned.extend(names_of(definition));
    }
    let has_part = |part| source.parts.iter().any(|(name, &its)| its == part && mentioned.contains(&**name));
    let parts =
        PARTS.iter().zip(0..).filter(|&(_, part)| image.loads || has_part(part)).map(|(&call, _)| call).collect();
    let least = least_table(&fixed);
    let mut code: Vec<(Key, Vec<Rule>)> = Vec::new();
    for Definition { key, rules, cold, .. } in fixed {
        if *cold || is_table(rules, least) {
            image.clauses(key, rules);
        } else {
            code.push((key.clone(), without_tables(key, rules, least, &mut image)));
        }
    }
    let mut roots = Vec::new();
    for step in &source.steps {
        if let Step::Run(goal) = step {
            let key = Key::new("user", format!("$directive {}", roots.len()), 0);
            let rule = Rule { head: Term::Atom(key.name.clone()), body: Some(goal.term.clone()), span: goal.span };
            code.push((key.clone(), vec![rule]));
            roots.push(key);
        }
    }
    let mut lists = Vec::new();
    code.iter_mut().flat_map(|(_, rules)| rules).for_each(|rule| literals::take_out(rule, &mut lists));
    lists.into_iter().for_each(|(key, fact)| image.clauses(&key, &[fact]));
    image.describe(source, sources, |definition| definition.cold || is_table(&definition.rules, least));
    let mut directives = roots.iter();
    image.steps(source, sources, |_| Term::Atom(directives.next().expect("each has a predicate").name.clone()));

    let (mut names, written) = (source.names.clone(), code.len());
    lift_lambdas(&mut code, source, Lift::All);
    code[written..].iter().for_each(|(key, _)| names.define(key));
    let mut predicates: Vec<_> = code.into_iter().map(|(key, rules)| predicate(&names, key, &rules)).collect();
    predicates.extend(source.library.iter().cloned().map(|mut predicate| {
        for clause in &mut predicate.clauses {
            let body = names.body("system", &clause.body, &[], &mut clause.variables);
            clause.body = body.expect("the library's goals are callable");
        }
        predicate
    }));
    Program {
        predicates,
        builtins: source.builtins.clone(),
        data_has_rules: image.has_rules || source.defers_to_runtime,
        loads: image.loads,
        dialect: source.dialect,
        parts,
        has_spare: !spare.is_empty(),
        image: image.finish(),
        roots,
        interactive: source.steps.iter().any(|step| matches!(step, Step::Interact)),
        asserts_unknown: source.asserts_unknown,
        names,
    }
}

fn predicate(names: &Namespace, key: Key, rules: &[Rule]) -> Predicate {
    let succeed = Term::system("true", []);
    let clause = |Rule { head, body, span }: &Rule| {
        let args = head.parts().1;
        let is_qualified = |(arg, kind): &(&Term, &Meta)| **kind != Meta::Plain && matches!(arg, Term::Var(_));
        let qualified: Vec<_> = args.iter().zip(names.meta(&key)).filter(is_qualified).map(|(arg, _)| arg).collect();
        let mut variables = 0;
        for term in [head].into_iter().chain(body) {
            term.for_variables(&mut |variable| variables = variables.max(variable + 1));
        }
        let body = body.as_ref().map(|body| names.body(&key.module, body, &qualified, &mut variables));
        let body = body.map_or_else(|| succeed.clone(), |body| body.expect("the loader takes only callable goals"));
        ResolvedClause { args: args.to_vec(), body, variables, span: *span }
    };
    let clauses = rules.iter().map(clause).collect();
    Predicate { key, clauses, from_library: false }
}
