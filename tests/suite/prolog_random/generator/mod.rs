//! Makes a Prolog program from a seed.
//!
//! A predicate calls only earlier ones, or itself with less fuel, so every query ends. Each argument has an intended
//! use that most goals respect, so that many queries succeed; the others bring aliasing, partial terms and errors.
//!
//! Each program has only some of the [`Feature`]s, since one such as a goal made at run time changes how all the rest is
//! compiled. Many clauses and branches are near copies of their neighbours, which is what shows up a finding of the
//! compiler's that has outlived its terms.

mod arithmetic;
mod assignment;
mod bulk;
mod closures;
mod control;
mod coroutines;
mod goals;
mod grammar;
mod guards;
mod outputs;
mod predicates;
mod terms;

use bulk::Bulk;
use fastrand::Rng;

const PREDICATES: usize = 4;
/// What a program in that dialect starts with.
pub const SWI_DIALECT: &str = ":- expects_dialect(swi).\n";

/// The start of module `lib`, which gets the first few predicates.
const LIBRARY: &str = "
:- style_check(-singleton).
:- meta_predicate(relay(0)).
relay(G) :- G.
:- meta_predicate(seen(:, ?)).
seen(Term, Term).
whose(lib).
whose(_, lib).
";

#[derive(Clone, Copy, PartialEq)]
enum Feature {
    Floats,
    /// Goals that are made at run time.
    LateGoals,
    /// Expressions that are made at run time, some of them random.
    LateExpressions,
    Cleanups,
    Globals,
    Database,
    Lambdas,
    Grammars,
    Bags,
    Modules,
    /// Hooks of the program's own, and `dif/2`.
    Attributes,
    /// With those, `freeze/2` and `when/2` as well.
    Coroutines,
    Assignment,
    /// With that, `nb_setarg/3` as well.
    LastingAssignment,
    /// The dialect of SWI-Prolog: strings, rationals, its arithmetic and `=>`.
    Swi,
}

/// What a variable probably holds.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Number,
    Term,
    Output,
}

#[derive(Clone)]
struct Predicate {
    uses: Vec<Use>,
    /// Whether it has one more argument, its fuel.
    recurs: bool,
    /// The arguments of each clause's head.
    heads: Vec<Vec<String>>,
}

struct Generator {
    rng: Rng,
    /// While a near copy is made, this overrules some of the small choices.
    noise: Option<Rng>,
    /// A bit for each [`Feature`].
    features: u32,
    portable: bool,
    /// What the program has yet to get one of.
    bulk: Option<Bulk>,
    /// Those that the current clause may call.
    predicates: Vec<Predicate>,
    nonterminals: usize,
    /// The current clause's, which are named `V0`, `V1` and so on.
    variables: Vec<Use>,
    /// The arguments of the heads that the current predicate has so far.
    heads: Vec<Vec<String>>,
}

/// The names and texts of the files, `main.pl` first. A `portable` program avoids what ISO leaves to each system.
pub fn program(seed: u64, portable: bool) -> Vec<(&'static str, String)> {
    let mut rng = Rng::with_seed(seed);
    // Each feature has one chance in four, and these have two.
    let mut features = rng.u32(..) & rng.u32(..);
    for feature in [Feature::Floats, Feature::Coroutines, Feature::LastingAssignment] {
        features |= u32::from(rng.u8(..3) == 0) << feature as u32;
    }
    let (bulk, (predicates, variables, heads)) = (Bulk::choose(&mut rng), Default::default());
    let mut generator =
        Generator { rng, noise: None, features, portable, bulk, predicates, nonterminals: 0, variables, heads };

    let mut main = String::from(if generator.has(Feature::Swi) { SWI_DIALECT } else { "" });
    main += include_str!("prelude.inc");
    main += &generator.preparation();
    main += if portable { "error_shown(_, some).\n" } else { "error_shown(Formal, Formal).\n" };
    if generator.has(Feature::Grammars) {
        main += &generator.grammar();
    }
    let mut files = Vec::new();
    if generator.has(Feature::Modules) {
        let (first, second) = (generator.predicate(), generator.predicate());
        let [one, other] = [0, 1].map(|number| generator.predicates[number].arity());
        let exports = format!("[p0/{one}, p1/{other}, relay/1, seen/2]");
        files.push(("lib.pl", format!(":- module(lib, {exports}).{LIBRARY}{first}{second}")));
        main += ":- use_module(lib).\n";
    }
    while generator.predicates.len() < PREDICATES {
        main += &generator.predicate();
    }
    main += &generator.cases();
    main += &generator.padding();
    files.insert(0, ("main.pl", main + ":- initialization((main, halt)).\n"));
    files
}

impl Predicate {
    fn arity(&self) -> usize {
        self.uses.len() + usize::from(self.recurs)
    }
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.features >> feature as u32 & 1 == 1
    }

    fn percent(&mut self, chance: u8) -> bool {
        self.rng.u8(..100) < chance
    }

    /// A small choice, on which a near copy may differ.
    fn below(&mut self, bound: usize) -> usize {
        let usual = self.rng.usize(..) % bound;
        self.noise.as_mut().and_then(|noise| (noise.u8(..6) == 0).then(|| noise.usize(..bound))).unwrap_or(usual)
    }

    fn pick(&mut self, items: &[&'static str]) -> &'static str {
        items[self.below(items.len())]
    }

    /// Makes a text twice, with the same shape and the same new variables, but for a few of the small choices.
    fn near_copies(&mut self, make: impl Fn(&mut Self) -> String) -> [String; 2] {
        let before = (self.rng.clone(), self.variables.clone());
        let first = make(self);
        let (noise, mut rng, variables) = (self.noise.take(), self.rng.clone(), self.variables.clone());
        let mut second = first.clone();
        for _ in 0..3 {
            if second == first {
                ((self.rng, self.variables), self.noise) = (before.clone(), Some(rng.fork()));
                second = make(self);
            }
        }
        (self.rng, self.noise) = (rng, noise);
        if variables.len() > self.variables.len() {
            self.variables = variables;
        }
        [first, second]
    }

    fn several(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> String) -> String {
        (0..count).map(|_| make(self)).collect::<Vec<_>>().join(", ")
    }

    fn fresh(&mut self, used: Use) -> String {
        self.variables.push(used);
        format!("V{}", self.variables.len() - 1)
    }

    /// A new variable that no other goal will mention.
    fn private(&mut self) -> String {
        format!("P{}", self.rng.u32(..))
    }

    /// A variable that is probably of this use, and often the latest such.
    fn known(&mut self, used: Use) -> Option<usize> {
        let (any, latest) = (self.percent(4), self.percent(30));
        let fitting: Vec<usize> = (0..self.variables.len()).filter(|&at| any || self.variables[at] == used).collect();
        let place = self.below(fitting.len().max(1));
        if latest { fitting.last() } else { fitting.get(place) }.copied()
    }

    /// A variable for a goal to bind, which is then of this use.
    fn output(&mut self, used: Use) -> String {
        match self.known(Use::Output).filter(|_| self.percent(70)) {
            Some(number) => {
                self.variables[number] = used;
                format!("V{number}")
            }
            None => self.fresh(used),
        }
    }

    /// Any of the clause's variables.
    fn subject(&mut self) -> String {
        if self.variables.is_empty() { self.fresh(Use::Term) } else { format!("V{}", self.below(self.variables.len())) }
    }
}

/// The clause's variables that a text mentions, each once.
fn variables_in(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for word in text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| word.starts_with(['V', 'P'])) {
        if !found.contains(&word) {
            found.push(word);
        }
    }
    found
}
