//! Divides a program between code and data: the predicates to compile, and the image that the runtime starts from.

mod image;
mod lambda;
mod literals;
mod tables;

use self::{
    image::Image,
    lambda::lift_lambdas,
    tables::{is_table, least_table, without_tables},
};
use super::{
    ast::{Definition, Rule, Source, Step},
    namespace::{Meta, Namespace},
    program::{Clause, Predicate, Program},
    term::{Key, Term},
};
use crate::source::Sources;

/// The image that runs a program with no machine code, on the clause interpreter.
pub fn interpreted(source: &Source, sources: &Sources) -> Vec<u8> {
    let mut image = Image::new(source);
    for definition in source.definitions.iter().filter(|definition| !definition.is_dynamic()) {
        image.clauses(&definition.key, &definition.rules);
    }
    image.steps(source, sources, |goal| goal.term.clone());
    image.finish()
}

/// What the compiler needs.
pub fn compiled(source: &Source, sources: &Sources) -> Program {
    let mut image = Image::new(source);
    let fixed: Vec<_> = source.definitions.iter().filter(|definition| !definition.is_dynamic()).collect();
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
    let mut directives = roots.iter();
    image.steps(source, sources, |_| Term::Atom(directives.next().expect("each has a predicate").name.clone()));

    let mut names = source.names.clone();
    lift_lambdas(&mut code, &mut names);
    let mut predicates: Vec<_> = code.into_iter().map(|(key, rules)| predicate(&names, key, &rules)).collect();
    predicates.extend(source.library.iter().cloned().map(|mut predicate| {
        for clause in &mut predicate.clauses {
            clause.body = names.body("system", &clause.body, &[]).expect("the library's goals are callable");
        }
        predicate
    }));
    Program {
        predicates,
        builtins: source.builtins.clone(),
        data_has_rules: image.has_rules,
        image: image.finish(),
        roots,
        interactive: source.steps.iter().any(|step| matches!(step, Step::Interact)),
        names,
    }
}

fn predicate(names: &Namespace, key: Key, rules: &[Rule]) -> Predicate {
    let succeed = Term::system("true", []);
    let clause = |Rule { head, body, span }: &Rule| {
        let args = head.parts().1;
        let is_qualified = |(arg, kind): &(&Term, &Meta)| **kind != Meta::Plain && matches!(arg, Term::Var(_));
        let qualified: Vec<_> = args.iter().zip(names.meta(&key)).filter(is_qualified).map(|(arg, _)| arg).collect();
        let resolved = |body| names.body(&key.module, body, &qualified).expect("the loader takes only callable goals");
        let body = body.as_ref().map_or_else(|| succeed.clone(), resolved);
        let mut variables = 0;
        for term in [head, &body] {
            term.for_variables(&mut |variable| variables = variables.max(variable + 1));
        }
        Clause { args: args.to_vec(), body, variables, span: *span }
    };
    let clauses = rules.iter().map(clause).collect();
    Predicate { key, clauses, from_library: false }
}
