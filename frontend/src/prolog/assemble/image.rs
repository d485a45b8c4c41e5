//! Writes the image that the runtime starts from: declarations, clauses that are data, and the goals to run.

use rustc_hash::{FxHashMap, FxHashSet};
use tercet_reader::image::Encoder;

use crate::{
    prolog::{
        ast::{Goal, Rule, Source, Step},
        parse::dialect_setting,
        term::{Key, Term, View},
        usage::{bound_library, loads_among},
    },
    source::{FileId, Sources},
};

#[derive(Default)]
pub struct Image {
    encoder: Encoder,
    /// Whether some clause has a body.
    pub has_rules: bool,
    /// Whether the program may load source files while it runs.
    pub loads: bool,
    /// Its static multifile predicates, if it may.
    multifile: FxHashSet<Key>,
    /// Those of them that are data, with their clauses, which go in when the files can be named.
    shared: Vec<(Key, Vec<Rule>)>,
}

impl Image {
    /// Starts with the declarations, which hold for the whole run.
    pub fn new(source: &Source) -> Image {
        let mut image = Image::default();
        dialect_setting(source.dialect).iter().for_each(|goal| image.goal(goal));
        for definition in source.definitions.iter().filter(|definition| definition.is_dynamic()) {
            image.goal(&Term::system("dynamic", [definition.key.indicator()]));
        }
        for step in &source.steps {
            match step {
                Step::Declare(goal) if !is_late(goal) && !is_hidden_import(source, goal) => image.goal(goal),
                _ => {}
            }
        }
        let bound = bound_library(source);
        image.loads = source.opens_top_level() || loads_among(&bound);
        if image.loads {
            let multifile = source.definitions.iter().filter(|it| it.multifile && !it.is_dynamic());
            image.multifile = multifile.map(|definition| definition.key.clone()).collect();
        }
        if !bound.is_empty() {
            let list = bound.iter().rfold(Term::atom("[]"), |rest, key| Term::make(".", [key.indicator(), rest]));
            image.goal(&Term::system("$bound", [list]));
        }
        image
    }

    /// Adds the dynamic clauses and the goals, in source order. `call` gives the term that runs a directive.
    pub fn steps(&mut self, source: &Source, sources: &Sources, mut call: impl FnMut(&Goal) -> Term) {
        for step in &source.steps {
            match step {
                Step::Declare(goal) if is_late(goal) => self.goal(goal),
                _ => {}
            }
        }
        for (key, rules) in std::mem::take(&mut self.shared) {
            self.goal(&Term::system("multifile", [key.indicator()]));
            self.replaceable_clauses(&key, &rules, sources);
        }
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
                self.replaceable_clauses(
                    &source.definitions[place].key,
                    &source.definitions[place].rules[range],
                    sources,
                );
            }
            goal.iter().for_each(|goal| self.goal(goal));
        }
    }

    /// Notes the file of each clause, so that loading that file again can replace it. The file is known by its path
    /// from the folder of the first, since an executable must not depend on where it was built.
    fn replaceable_clauses(&mut self, key: &Key, rules: &[Rule], sources: &Sources) {
        if !self.loads {
            return self.block(key, rules);
        }
        for run in rules.chunk_by(|one, other| one.span.file == other.span.file) {
            self.block(key, run);
            let path = sources.path(run[0].span.file);
            if let Some(name) =
                path.and_then(|path| path.strip_prefix(sources.folder(FileId::default())).ok()?.to_str())
            {
                let args = [Term::atom(name), key.indicator(), Term::Int(run.len() as i64)];
                self.goal(&Term::system("$compiled_clauses", args));
            }
        }
    }

    pub fn finish(self) -> Vec<u8> {
        self.encoder.finish()
    }

    fn goal(&mut self, goal: &Term) {
        self.encoder.goal(&View::default(), goal);
    }

    /// Adds the clauses of a static predicate. This comes before [`Image::steps`].
    pub fn clauses(&mut self, key: &Key, rules: &[Rule]) {
        if self.multifile.contains(key) {
            self.shared.push((key.clone(), rules.to_vec()));
        } else {
            self.block(key, rules);
        }
    }

    fn block(&mut self, key: &Key, rules: &[Rule]) {
        self.has_rules |= rules.iter().any(|rule| rule.body.is_some());
        let terms: Vec<Term> = rules.iter().map(Rule::term).collect();
        self.encoder.clauses(&View::default(), &key.indicator(), &terms.iter().collect::<Vec<_>>());
    }
}

/// Whether a declaration must wait until the static predicates are there.
fn is_late(goal: &Term) -> bool {
    goal.unqualified("user").1.parts().0 == "$autoload"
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
