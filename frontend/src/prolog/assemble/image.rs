//! Writes the image that the runtime starts from: declarations, clauses that are data, and the goals to run.

use rustc_hash::FxHashMap;
use tercet_reader::image::Encoder;

use crate::{
    prolog::{
        ast::{Goal, Rule, Source, Step},
        term::{Key, Term, View},
    },
    source::Sources,
};

#[derive(Default)]
pub struct Image {
    encoder: Encoder,
    /// Whether some clause has a body.
    pub has_rules: bool,
}

impl Image {
    /// Starts with the declarations, which hold for the whole run.
    pub fn new(source: &Source) -> Image {
        let mut image = Image::default();
        for definition in source.definitions.iter().filter(|definition| definition.is_dynamic()) {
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
    pub fn steps(&mut self, source: &Source, sources: &Sources, mut call: impl FnMut(&Goal) -> Term) {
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

    pub fn finish(self) -> Vec<u8> {
        self.encoder.finish()
    }

    fn goal(&mut self, goal: &Term) {
        self.encoder.goal(&View::default(), goal);
    }

    pub fn clauses(&mut self, key: &Key, rules: &[Rule]) {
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
