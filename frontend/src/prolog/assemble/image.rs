//! Writes the image that the runtime starts from: declarations, clauses that are data, and the goals to run.

use rustc_hash::{FxHashMap, FxHashSet};
use tercet_reader::image::Encoder;

use super::reflection::Asks;
use crate::{
    prolog::{
        ast::{Definition, Goal, Rule, Source, Step},
        parse::dialect_setting,
        term::{Key, Term, View},
        usage::{bound_library, loads_among, place_goal},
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
    /// Whether each directive is told where it was written.
    tells_places: bool,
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

    /// Adds what the program may ask about itself. `is_as_written` tells the predicates whose clauses are in the image
    /// already, unchanged.
    pub fn describe(&mut self, source: &Source, sources: &Sources, is_as_written: impl Fn(&Definition) -> bool) {
        let asks = Asks::of(source, self.loads);
        self.tells_places = asks.places;
        asks.facts(source, sources).for_each(|fact| self.goal(&Term::system("assertz", [fact.within("system")])));
        let (has_rules, mut modules) = (self.has_rules, Vec::new());
        for (key, rules) in asks.clauses(source, is_as_written) {
            let holder = Key { module: format!("$source {}", key.module).into(), ..key.clone() };
            self.block(&holder, &rules);
            modules.push([key.module.clone(), holder.module]);
        }
        // Those clauses are never run.
        self.has_rules = has_rules;
        modules.sort_unstable();
        modules.dedup();
        modules.into_iter().for_each(|pair| self.goal(&Term::system("$written", pair.map(Term::Atom))));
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
        let last_run = source.steps.iter().rposition(|step| matches!(step, Step::Run(_)));
        for (index, step) in source.steps.iter().map(Some).chain([None]).enumerate() {
            let goal = match step {
                Some(&Step::Clause(place, index)) if source.definitions[place].dynamic => {
                    waiting.entry(place).or_insert(index..index).end = index + 1;
                    continue;
                }
                Some(Step::Clause(..) | Step::Dynamic(_) | Step::Declare(_) | Step::Describe(_)) => continue,
                Some(Step::SetUp(goal)) => {
                    let asserted = goal.term.unqualified("user").1.parts().1.first();
                    self.has_rules |= asserted.is_some_and(|clause| clause.unqualified("user").1.parts().0 == ":-");
                    Some(guarded(goal.term.clone(), goal, sources, Afterwards::of(source, false)))
                }
                Some(Step::Run(goal)) => {
                    let is_main = source.ends_with_main && last_run == Some(index);
                    let term = guarded(call(goal), goal, sources, Afterwards::of(source, is_main));
                    let is_late = is_main || source.initializations.contains(&goal.span);
                    Some(if is_late { term } else { self.in_place(term, goal, source, sources) })
                }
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

    /// Has a directive run with its module's operators, and know where it stands.
    fn in_place(&self, term: Term, goal: &Goal, source: &Source, sources: &Sources) -> Term {
        let (module, mut goals) = (goal.term.parts().1.first().map_or("user", |it| it.parts().0), vec![term]);
        if source.dialect.has_local_operators() && module != "user" {
            let enter = |module, old| Term::system("$operator_module", [Term::Var(old), Term::atom(module)]);
            goals = [vec![enter(module, u32::MAX - 1)], goals, vec![enter("user", u32::MAX - 2)]].concat();
        }
        if self.tells_places {
            goals.insert(0, place_goal(sources, goal.span.file, module, goal.span));
            goals.push(Term::system("$set_place", [Term::atom("none")]));
        }
        Term::conjunction(goals)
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

/// What follows the report of a goal that failed or threw.
#[derive(Clone, Copy)]
enum Afterwards {
    Nothing,
    PassOver,
    Halt,
}

impl Afterwards {
    fn of(source: &Source, is_main: bool) -> Afterwards {
        match source.dialect {
            dialect if is_main && dialect.main_sets_status() => Afterwards::Halt,
            dialect if dialect.loads_past_faults() => Afterwards::PassOver,
            _ => Afterwards::Nothing,
        }
    }

    fn follow(self, report: Term, status: i64) -> Term {
        match self {
            Afterwards::Nothing => report,
            Afterwards::PassOver => Term::conjunction([report, Term::system("$pass_over", [])]),
            Afterwards::Halt => Term::conjunction([report, Term::system("halt", [Term::Int(status)])]),
        }
    }
}

/// Calls `term` once, and has the library report it if it fails or throws.
fn guarded(term: Term, goal: &Goal, sources: &Sources, afterwards: Afterwards) -> Term {
    let place = Term::make(format!("{}:{}", sources.file_name(goal.span.file), sources.line(goal.span)), []);
    let ball = Term::Var(u32::MAX);
    let threw = afterwards.follow(Term::system("$uncaught", [place.clone(), ball.clone()]), 2);
    let caught = Term::make("catch", [term, ball, threw]);
    let (name, args) = goal.term.unqualified("user").1.parts();
    let failed = Term::system("$failed", [place, Term::make("/", [Term::atom(name), Term::Int(args.len() as i64)])]);
    Term::if_then_else(caught, Term::atom("true"), afterwards.follow(failed, 1))
}
