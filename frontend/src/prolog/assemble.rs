//! Divides a program between code and data: the predicates to compile, and the image that the runtime starts from.

use rustc_hash::FxHashMap;
use tercet_reader::image::Encoder;

use super::{
    ast::{Definition, Goal, Rule, Source, Step},
    lambda, literals,
    namespace::{Meta, Namespace},
    program::{Clause, Predicate, Program},
    term::{Key, Term, View},
};
use crate::source::Sources;

/// This many facts in a row are a table, which the runtime indexes on any argument.
const LARGE_TABLE: usize = 200;
/// In a program with more facts than this, shorter runs are tables too, down to the smallest.
const MOST_COMPILED_FACTS: usize = 2000;
const SMALLEST_TABLE: usize = 4;

/// The image that runs a program with no machine code, on the clause interpreter.
pub fn interpreted(source: &Source, sources: &Sources) -> Vec<u8> {
    let mut image = Image::new(source);
    for definition in source.definitions.iter().filter(|definition| !is_dynamic(definition)) {
        image.clauses(&definition.key, &definition.rules);
    }
    image.steps(source, sources, |goal| goal.term.clone());
    image.encoder.finish()
}

/// What the compiler needs.
pub fn compiled(source: &Source, sources: &Sources) -> Program {
    let mut image = Image::new(source);
    let fixed: Vec<_> = source.definitions.iter().filter(|definition| !is_dynamic(definition)).collect();
    let least = least_table(&fixed);
    let mut code: Vec<(Key, Vec<Rule>)> = Vec::new();
    for Definition { key, rules, cold, .. } in fixed {
        if *cold || rules.len() >= least && rules.iter().all(|rule| rule.body.is_none()) {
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
        image: image.encoder.finish(),
        roots,
        interactive: source.steps.iter().any(|step| matches!(step, Step::Interact)),
        names,
    }
}

/// A predicate that is only declared fails when it is called, as an empty dynamic one does.
fn is_dynamic(definition: &Definition) -> bool {
    definition.dynamic || definition.rules.is_empty()
}

/// The clauses in order, with consecutive facts together.
fn runs(rules: &[Rule]) -> impl Iterator<Item = &[Rule]> {
    rules.chunk_by(|a, b| a.body.is_none() && b.body.is_none())
}

/// How many facts in a row make a table in this program.
fn least_table(definitions: &[&Definition]) -> usize {
    let facts = definitions.iter().flat_map(|definition| runs(&definition.rules)).filter(|run| run[0].body.is_none());
    let mut lengths: Vec<usize> = facts.map(<[Rule]>::len).collect();
    lengths.sort_unstable();
    let mut compiled = 0;
    let too_many = lengths.into_iter().find(|length| {
        compiled += length;
        compiled > MOST_COMPILED_FACTS
    });
    too_many.unwrap_or(LARGE_TABLE).clamp(SMALLEST_TABLE, LARGE_TABLE)
}

/// Moves each long run of facts to a table, and puts a clause that calls the table in its place.
fn without_tables(key: &Key, rules: &[Rule], least: usize, image: &mut Image) -> Vec<Rule> {
    let mut kept = Vec::new();
    for run in runs(rules) {
        if run.len() < least {
            kept.extend_from_slice(run);
            continue;
        }
        let table = Key { name: format!("$table {} {}", kept.len(), key.name).into(), ..key.clone() };
        let renamed = |rule: &Rule| Rule { head: Term::make(table.name.clone(), rule.head.parts().1), ..rule.clone() };
        image.clauses(&table, &run.iter().map(renamed).collect::<Vec<_>>());
        let args: Vec<Term> = (0..key.arity as u32).map(Term::Var).collect();
        let [head, body] = [key, &table].map(|key| Term::make(key.name.clone(), &args[..]));
        kept.push(Rule { head, body: Some(body), span: run[0].span });
    }
    kept
}

fn lift_lambdas(code: &mut Vec<(Key, Vec<Rule>)>, names: &mut Namespace) {
    let mut lifted = Vec::new();
    for (key, rules) in code.iter_mut() {
        rules.iter_mut().for_each(|rule| rule.body = lambda::lift(names, &key.module, rule, &mut lifted));
    }
    // A lambda may have others within it.
    let mut next = 0;
    while let Some((key, rule)) = lifted.get(next).cloned() {
        let body = lambda::lift(names, &key.module, &rule, &mut lifted);
        names.define(&key);
        code.push((key, vec![Rule { body, ..rule }]));
        next += 1;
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

#[derive(Default)]
struct Image {
    encoder: Encoder,
    has_rules: bool,
}

impl Image {
    /// Starts with the declarations, which hold for the whole run.
    fn new(source: &Source) -> Image {
        let mut image = Image::default();
        for definition in source.definitions.iter().filter(|definition| is_dynamic(definition)) {
            image.goal(&Term::system("dynamic", [definition.key.indicator()]));
        }
        for step in &source.steps {
            match step {
                Step::Declare(goal) if !is_hidden_import(source, goal) => image.goal(goal),
                _ => {}
            }
        }
        image
    }

    /// Adds the dynamic clauses and the goals, in source order. `call` gives the term that runs a directive.
    fn steps(&mut self, source: &Source, sources: &Sources, mut call: impl FnMut(&Goal) -> Term) {
        // For each dynamic predicate, the clauses that were read since the last goal.
        let mut waiting: FxHashMap<usize, std::ops::Range<usize>> = FxHashMap::default();
        for step in source.steps.iter().map(Some).chain([None]) {
            let goal = match step {
                Some(&Step::Clause(place, index)) if source.definitions[place].dynamic => {
                    waiting.entry(place).or_insert(index..index).end = index + 1;
                    continue;
                }
                Some(Step::Clause(..) | Step::Dynamic(_) | Step::Declare(_)) => continue,
                Some(Step::SetUp(goal)) => {
                    let asserted = goal.term.unqualified("user").1.parts().1.first();
                    self.has_rules |= asserted.is_some_and(|clause| clause.unqualified("user").1.parts().0 == ":-");
                    Some(guarded(goal.term.clone(), goal, sources))
                }
                Some(Step::Run(goal)) => Some(guarded(call(goal), goal, sources)),
                Some(Step::Interact) => Some(Term::system("$top_level", [])),
                None => None,
            };
            let mut ranges: Vec<_> = waiting.drain().collect();
            ranges.sort_unstable_by_key(|(place, _)| *place);
            for (place, range) in ranges {
                self.clauses(&source.definitions[place].key, &source.definitions[place].rules[range]);
            }
            goal.iter().for_each(|goal| self.goal(goal));
        }
    }

    fn goal(&mut self, goal: &Term) {
        self.encoder.goal(&View::default(), goal);
    }

    fn clauses(&mut self, key: &Key, rules: &[Rule]) {
        self.has_rules |= rules.iter().any(|rule| rule.body.is_some());
        let terms: Vec<Term> = rules.iter().map(Rule::term).collect();
        self.encoder.clauses(&View::default(), &key.indicator(), &terms.iter().collect::<Vec<_>>());
    }
}

/// Whether a declaration imports a predicate into a module that went on to define its own.
fn is_hidden_import(source: &Source, goal: &Term) -> bool {
    let ("$import", [Term::Atom(into), indicator]) = goal.unqualified("user").1.parts() else { return false };
    let [name, Term::Int(arity)] = indicator.parts().1 else { return false };
    source.places.contains_key(&Key::new(into.clone(), name.unqualified("user").1.parts().0, *arity as usize))
}

/// Calls `term` once, and has the library report it if it fails or throws.
fn guarded(term: Term, goal: &Goal, sources: &Sources) -> Term {
    let place = Term::make(format!("{}:{}", sources.file_name(goal.span.file), sources.line(goal.span)), []);
    let ball = Term::Var(u32::MAX);
    let caught = Term::make("catch", [term, ball.clone(), Term::system("$uncaught", [place.clone(), ball])]);
    let (name, args) = goal.term.unqualified("user").1.parts();
    let failed = Term::system("$failed", [place, Term::make("/", [Term::atom(name), Term::Int(args.len() as i64)])]);
    Term::if_then_else(caught, Term::atom("true"), failed)
}
