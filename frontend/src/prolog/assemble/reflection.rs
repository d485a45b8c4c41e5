//! What a program can learn of its own text. It carries only what it names a way to ask for.

use crate::{
    prolog::{
        ast::{Definition, Rule, Source, Step},
        term::{Key, Term},
        usage::{file_atom, may_load, reachable_names},
    },
    source::Sources,
};

pub struct Asks {
    /// The clauses of static predicates.
    clauses: bool,
    /// Exports, and the like.
    declarations: bool,
    /// The absolute names of its files.
    files: bool,
    /// Where the directive that is running was written.
    pub places: bool,
}

impl Asks {
    pub fn of(source: &Source, loads: bool) -> Asks {
        let mentioned = reachable_names(source);
        let is_ours = |key: &Key| &*key.module == "system" || source.names.bundled.contains(&key.module);
        let any =
            |names: &[&str]| names.iter().any(|it| mentioned.contains(it) && source.names.meanings(it).any(is_ours));
        let property = |name| any(&["predicate_property"]) && mentioned.contains(name);
        let counts = property("number_of_clauses") || property("number_of_rules");
        let is_extended = source.dialect.has_extended_loading();
        Asks {
            clauses: source.dialect.shows_static_clauses() && (loads || counts || any(&["clause", "listing"])),
            declarations: is_extended && (loads || any(&["listing", "expand_goal", "expand_term"]))
                || any(&["predicate_property", "current_module", "rule"]),
            files: any(&["source_file", "module_property", "unload_file", "clause_property"])
                || is_extended && property("file"),
            places: any(&["prolog_load_context", "source_location", "import"])
                || is_extended && (may_load(source) || any(&["absolute_file_name", "exists_source", "expand_term"])),
        }
    }

    /// The facts for module `system`.
    pub fn facts(&self, source: &Source, sources: &Sources) -> impl Iterator<Item = Term> + use<> {
        let mut facts = Vec::new();
        for step in source.steps.iter().filter(|_| self.declarations) {
            if let Step::Describe(fact) = step {
                facts.push(fact.clone());
            }
        }
        for (file, module) in source.files.iter().filter(|_| self.files) {
            let path = file_atom(sources, *file);
            facts.push(Term::make("$loaded", [path.clone(), Term::atom(module.as_deref().unwrap_or("user"))]));
            let own = source.definitions.iter().filter(|it| it.file == Some(*file) && !it.multifile);
            facts.extend(own.map(|definition| Term::make("$defined_in", [definition.key.pattern(), path.clone()])));
        }
        facts.into_iter()
    }

    /// The clauses that must be kept beside the form in which they run.
    pub fn clauses<'a>(
        &self,
        source: &'a Source,
        is_as_written: impl Fn(&Definition) -> bool,
    ) -> impl Iterator<Item = (&'a Key, Vec<Rule>)> {
        let is_shown =
            |it: &&Definition| self.clauses && !it.is_dynamic() && !source.names.bundled.contains(&it.key.module);
        source.definitions.iter().filter(is_shown).filter_map(move |definition| {
            let written = source.written.get(&definition.key);
            let rules = written.or((!definition.key.name.starts_with('$')).then_some(&definition.rules))?;
            let shown: Vec<_> = rules.iter().map(as_shown).collect();
            let differs = written.is_some() || shown.iter().zip(rules).any(|(shown, rule)| shown.head != rule.head);
            ((differs || !is_as_written(definition)) && !shown.is_empty()).then_some((&definition.key, shown))
        })
    }
}

/// SWI-Prolog shows `p(X) :- X = [a|Y], q(Y)` as `p([a|Y]) :- q(Y)`, and so the terminals that start a grammar rule.
fn as_shown(rule: &Rule) -> Rule {
    let (mut head, goals) = (rule.head.clone(), rule.body.iter().flat_map(Term::conjuncts).collect::<Vec<_>>());
    let mut rest = &goals[..];
    while let [first, others @ ..] = rest
        && let ("=", [argument @ Term::Var(variable), value]) = first.parts()
        && !matches!(value, Term::Var(_))
        && head.parts().1.iter().filter(|arg| arg.contains(*variable)).eq([argument])
        && !others.iter().chain([&value]).any(|term| term.contains(*variable))
    {
        head = head.map_args(|arg| if arg == argument { value } else { arg }.clone());
        rest = others;
    }
    if rest.len() == goals.len() {
        return rule.clone();
    }
    Rule { head, body: (!rest.is_empty()).then(|| Term::conjunction(rest.iter().copied().cloned())), span: rule.span }
}
