//! Libraries that take the place of built-ins, in the programs that need more than the built-ins do.
//!
//! `format` cannot call a goal, and so is fast and leaves a program closed. A program that defines `portray/1` gets the
//! `format` of `hooks/output` imported into `user`, whence every module inherits it.

use rustc_hash::FxHashSet;
use tercet_reader::Dialect;

use super::Loader;
use crate::{
    prolog::{
        ast::Step,
        namespace::is_control,
        term::{Key, Name, Term},
        usage::own_terms,
    },
    source::Span,
};

struct Replacement {
    library: &'static str,
    /// It is needed if the program mentions or defines one of these names.
    signs: &'static [&'static str],
    /// In such a dialect it is needed by any program that calls what it exports.
    is_usual: fn(Dialect) -> bool,
}

/// Stands among the names for any text that has this in it.
const CALL_DIRECTIVE: &str = "~@";

const OUTPUT: &str = "hooks/output";
const LISTING: &str = "hooks/listing";

const REPLACEMENTS: &[Replacement] = &[
    Replacement {
        library: OUTPUT,
        signs: &[
            "portray",
            "portray_goal",
            "portray_text",
            "set_portray_text",
            "format_predicate",
            "current_format_predicate",
            CALL_DIRECTIVE,
        ],
        is_usual: |_| false,
    },
    Replacement {
        library: "hooks/messages",
        signs: &["message_hook", "prolog:message", "prolog:error_message"],
        is_usual: Dialect::has_extended_writing,
    },
    Replacement { library: LISTING, signs: &[], is_usual: Dialect::has_extended_writing },
    Replacement { library: "hooks/writef", signs: &[], is_usual: Dialect::has_extended_writing },
];

impl Loader<'_> {
    /// `may_call_any` says that the program can come by goals that it does not mention.
    pub(super) fn replace_built_ins(&mut self, mentioned: &FxHashSet<Name>, may_call_any: bool) {
        let defined = self.source.definitions.iter().filter(|it| !it.rules.is_empty()).map(|it| &it.key);
        let defined = defined.filter(|key| !self.source.names.bundled.contains(&key.module));
        let mut signs: FxHashSet<Name> = defined
            .map(|key| if &*key.module == "prolog" { format!("prolog:{}", key.name).into() } else { key.name.clone() })
            .collect();
        signs.extend(own_terms(&self.source).any(has_call_directive).then(|| CALL_DIRECTIVE.into()));
        let is_extended = self.source.dialect.has_extended_loading();
        // A program that calls its `portray/1` has an ordinary predicate of that name, unless the dialect reserves it.
        // The hook may call itself.
        let others = self.source.definitions.iter().filter(|it| &*it.key.name != "portray");
        let owns_portray = !is_extended && others.flat_map(|it| &it.rules).flat_map(|it| &it.body).any(calls_portray);
        for Replacement { library, signs: wanted, is_usual } in REPLACEMENTS {
            let mut wanted = wanted.iter().filter(|&&sign| sign != "portray" || !owns_portray);
            let has_sign = wanted.any(|&sign| signs.contains(sign) || mentioned.contains(sign));
            let is_called = |names: Vec<Name>| may_call_any || names.iter().any(|name| mentioned.contains(name));
            let is_needed = has_sign || is_usual(self.source.dialect) && is_called(self.exported_names(library));
            let Some(module) = is_needed.then(|| self.bundled_file(library).and_then(|file| self.load(file))).flatten()
            else {
                continue;
            };
            if *library == LISTING && mentioned.contains("listing") {
                self.keep_variable_names(&module);
            }
            if *library == OUTPUT && (is_extended || mentioned.contains("portray_text")) {
                let hook = Key::new("user", "portray", 1).indicator();
                let span = Span::new(self.bundled[OUTPUT], 0, 0);
                ["multifile", "dynamic"]
                    .into_iter()
                    .for_each(|it| self.directive(&Term::make(it, [hook.clone()]), span));
            }
            for key in self.exported(&module) {
                if !is_extended && self.source.names.own("system", &key.name, key.arity).is_none() {
                    self.source.autoloaded.push(key);
                } else if self.source.names.own("user", &key.name, key.arity).is_none() {
                    self.source.names.import("user".into(), &key);
                    let import = Term::system("$import", [Term::atom("user"), key.indicator()]);
                    self.source.steps.push(Step::Declare(import));
                }
            }
        }
    }

    /// `listing` shows a clause with the names that it was written with, unless expansion has changed its variables.
    fn keep_variable_names(&mut self, module: &Name) {
        let own = self.source.definitions.iter().filter(|it| !self.source.names.bundled.contains(&it.key.module));
        for rule in own.flat_map(|definition| &definition.rules) {
            let clause = [rule.head.clone(), rule.body.clone().unwrap_or_else(|| Term::atom("true"))];
            let variables = Term::list(clause.clone()).variables();
            let names = tercet_reader::variable_names(self.sources.slice(rule.span), &self.syntax);
            if !names.is_empty() && names.len() == variables.len() {
                let named = names.iter().zip(variables).map(|(name, it)| Term::make("=", [Term::atom(name), it]));
                let [head, body] = clause;
                let fact = Term::make("source_names", [head, body, Term::list(named.collect::<Vec<_>>())]);
                self.source.steps.push(Step::Declare(Term::system("assertz", [fact.within(module.clone())])));
            }
        }
    }
}

fn calls_portray(body: &Term) -> bool {
    match body.unqualified("user").1 {
        goal if is_control(goal) => goal.parts().1.iter().any(calls_portray),
        goal => matches!(goal.parts(), ("portray", [_])),
    }
}

fn has_call_directive(mut term: &Term) -> bool {
    loop {
        let (last, others) = match (term, term.parts()) {
            (Term::Atom(text) | Term::Marked(_, text), _) => return text.contains(CALL_DIRECTIVE),
            (_, (".", [first, rest]))
                if is_character(first, "~") && matches!(rest.parts(), (".", [next, _]) if is_character(next, "@")) =>
            {
                return true;
            }
            (_, (_, [others @ .., last])) => (last, others),
            _ => return false,
        };
        if others.iter().any(has_call_directive) {
            return true;
        }
        term = last;
    }
}

fn is_character(term: &Term, character: &str) -> bool {
    term.is(character) || matches!(term, Term::Int(code) if *code == character.as_bytes()[0].into())
}
