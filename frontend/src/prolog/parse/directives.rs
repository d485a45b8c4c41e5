//! What each directive does while loading, and what it leaves for run time.

use tercet_reader::{DoubleQuotes, Specifier};

use super::{Loader, library::meta_arguments};
use crate::{
    prolog::{
        ast::{Definition, Goal, Step},
        namespace::Meta,
        term::{Key, Term},
    },
    source::Span,
};

/// A directive was malformed, as this says.
pub(super) type Outcome = Result<(), String>;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Means something to the loader.
    Declaration,
    /// Only adds data or sets a value.
    SetUp,
    Other,
}

impl Loader<'_> {
    pub(super) fn directive(&mut self, goal: &Term, span: Span) {
        if self.unit.is_bundled && goal.is("autoloaded") {
            return;
        }
        let goals = goal.conjuncts();
        // Leading goals are taken one by one, as long as no binding passes between them.
        let is_alone =
            |goal: &&&Term| self.kind(goal) != Kind::Other && (goals.len() == 1 || goal.variables().is_empty());
        let (first, rest) = goals.split_at(goals.iter().take_while(is_alone).count());
        for goal in first {
            if self.kind(goal) == Kind::SetUp {
                self.set_up(goal, span);
            } else if let Err(problem) = self.declaration(goal, span) {
                self.error(span, problem);
            }
        }
        if !rest.is_empty() {
            let goal = self.goal(&Term::conjunction(rest.iter().copied().cloned()), span);
            self.source.steps.extend(goal.map(Step::Run));
        }
    }

    fn kind(&self, goal: &Term) -> Kind {
        let (name, args) = goal.parts();
        let meaning = self.source.names.find(&self.unit.module, name, args.len());
        match (name, args.len()) {
            ("module" | "use_module" | "reexport" | "initialization", 2)
            | ("use_module" | "reexport" | "initialization" | "ensure_loaded" | "include" | "export", 1)
            | ("dynamic" | "discontiguous" | "multifile" | "public" | "meta_predicate", 1) => Kind::Declaration,
            _ if meaning.is_some_and(|key| &*key.module != "system") => Kind::Other,
            ("consult" | "style_check" | "encoding" | "table" | "mode" | "require" | "expects_dialect", 1)
            | ("." | "set_prolog_flag" | "char_conversion", 2)
            | ("op", 3) => Kind::Declaration,
            ("assert" | "asserta" | "assertz" | "retractall" | "set_random", 1) | ("nb_setval", 2) => Kind::SetUp,
            _ => Kind::Other,
        }
    }

    fn declaration(&mut self, goal: &Term, span: Span) -> Outcome {
        match goal.parts() {
            ("module", [name, exports]) => self.declare_module(name, exports, span)?,
            ("export", [exports]) => self.export(exports, span)?,
            ("include", [file]) => self.include(file, span)?,
            ("ensure_loaded" | "use_module" | "consult", [files]) => self.use_files(files, None, false, span)?,
            (".", _) => self.use_files(goal, None, false, span)?,
            ("use_module", [file, imports]) => self.use_files(file, Some(imports), false, span)?,
            ("reexport", [file, imports @ ..]) => self.use_files(file, imports.first(), true, span)?,
            ("dynamic" | "public", [keys]) => self.mark(keys, span, |definition| definition.dynamic = true)?,
            ("discontiguous", [keys]) => self.mark(keys, span, |definition| definition.discontiguous = true)?,
            ("multifile", [keys]) => self.mark(keys, span, |definition| definition.multifile = true)?,
            ("meta_predicate", [heads]) => items(heads).into_iter().try_for_each(|head| self.meta_predicate(head))?,
            ("initialization", [goal, when @ ..]) => self.initialization(goal, when.first(), span)?,
            ("table", [specs]) => self.table(specs, span)?,
            ("expects_dialect", [name]) => self.expects_dialect(name)?,
            ("op", _) => self.op(goal, span)?,
            // These tune how SWI-Prolog loads a file, and mean nothing to a program.
            ("set_prolog_flag", [flag, _]) if matches!(flag.parts().0, "verbose" | "optimise" | "encoding") => {}
            ("set_prolog_flag", [flag, value]) => {
                self.flag(flag, value)?;
                self.set_up(goal, span);
            }
            ("char_conversion", [from, to]) => {
                self.syntax.conversions.insert(character(from)?, character(to)?);
                self.set_up(goal, span);
            }
            ("style_check", [styles]) => items(styles).into_iter().for_each(|style| self.style(style)),
            // The encoding of every source file is found from its bytes.
            ("encoding", _) => {}
            // Modes are inferred, and the whole library is always there.
            ("mode" | "require", _) => {}
            (name, _) => return Err(format!("the directive `{name}` is not supported")),
        }
        Ok(())
    }

    fn set_up(&mut self, goal: &Term, span: Span) {
        self.source.steps.push(Step::SetUp(Goal { term: goal.clone().within(self.unit.module.clone()), span }));
    }

    fn goal(&mut self, goal: &Term, span: Span) -> Option<Goal> {
        self.check_body(goal, span).then(|| Goal { term: goal.clone().within(self.unit.module.clone()), span })
    }

    fn initialization(&mut self, goal: &Term, when: Option<&Term>, span: Span) -> Outcome {
        let goal = self.goal(goal, span);
        match when.map_or("after_load", |when| when.parts().0) {
            "after_load" => self.unit.initializations.extend(goal),
            "now" => self.source.steps.extend(goal.map(Step::Run)),
            "main" | "program" => self.source.main = goal,
            _ => return Err("the time of an `initialization` must be `main`, `now` or `after_load`".into()),
        }
        Ok(())
    }

    fn mark(&mut self, indicators: &Term, span: Span, mark: fn(&mut Definition)) -> Outcome {
        let current = self.unit.module.clone();
        let (module, indicators) = indicators.unqualified(&current);
        for item in items(indicators) {
            let key = indicator(item, module)?;
            let clauses = self.tabled.get(&key).map(|tabled| tabled.clauses.clone());
            if let Some(place) = self.definable(clauses.as_ref().unwrap_or(&key), span) {
                let definition = &mut self.source.definitions[place];
                mark(definition);
                if definition.dynamic && clauses.is_some() {
                    return Err(dynamic_refusal(&key));
                }
                self.source.steps.extend(definition.dynamic.then_some(Step::Dynamic(place)));
            }
        }
        Ok(())
    }

    fn meta_predicate(&mut self, head: &Term) -> Outcome {
        let (module, head) = head.unqualified(&self.unit.module);
        let Term::Compound(name, args) = head else { return Err(format!("`{head}` is not the head of a predicate")) };
        let (key, kinds) = (Key::new(module, name.clone(), args.len()), meta_arguments(args));
        let mask = kinds.iter().take(32).rfold(0, |mask, kind| mask << 1 | i64::from(*kind != Meta::Plain));
        self.source.steps.push(Step::Declare(Term::system("$meta", [key.indicator(), Term::Int(mask)])));
        self.source.names.declare_meta(key, kinds);
        Ok(())
    }

    pub(super) fn op(&mut self, goal: &Term, span: Span) -> Outcome {
        let [priority, specifier, names] = goal.parts().1 else { unreachable!("`op` has three arguments") };
        let &Term::Int(priority @ 0..=1200) = priority else {
            return Err(format!("the priority of an operator is from 0 to 1200, not `{priority}`"));
        };
        let Some(kind) = Specifier::from_name(specifier.parts().0) else {
            return Err(format!("`{specifier}` is none of `xfx`, `xfy`, `yfx`, `fx`, `fy`, `xf` and `yf`"));
        };
        let (mut list, last) = names.unqualified("user").1.elements();
        list.extend((!last.is("[]")).then_some(last));
        for name in list {
            let Term::Atom(text) = name else { return Err(format!("an operator must be an atom, not `{name}`")) };
            let defined = self.syntax.operators.define(priority as u16, kind, text);
            defined.map_err(|_| format!("`{name}` cannot be an operator of this priority and type"))?;
        }
        if !self.unit.is_bundled {
            self.set_up(goal, span);
        }
        Ok(())
    }

    /// The runtime judges the flags that do not matter here.
    fn flag(&mut self, flag: &Term, value: &Term) -> Outcome {
        match flag.parts().0 {
            "double_quotes" => {
                let problem = || format!("`double_quotes` can be `codes`, `chars` or `atom`, but not `{value}`");
                self.syntax.double_quotes = DoubleQuotes::from_name(value.parts().0).ok_or_else(problem)?;
            }
            "iso" => self.syntax.strict = value.is("true"),
            "char_conversion" => self.syntax.convert_characters = value.is("on") || value.is("true"),
            "unknown" => self.source.allows_undefined = !value.is("error"),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn set_double_quotes(&mut self, value: DoubleQuotes, span: Span) {
        if std::mem::replace(&mut self.syntax.double_quotes, value) != value {
            self.set_up(&Term::make("set_prolog_flag", [Term::atom("double_quotes"), Term::atom(value.name())]), span);
        }
    }

    fn style(&mut self, style: &Term) {
        match style.parts() {
            (sign, [check]) if check.is("singleton") => self.unit.warns_of_singletons = sign == "+",
            (sign, [check]) if check.is("discontiguous") => self.unit.warns_of_discontiguous = sign == "+",
            _ => {}
        }
    }
}

/// The members of a list or a conjunction, or else the term itself.
pub(super) fn items(term: &Term) -> Vec<&Term> {
    match term.parts() {
        ("[]", []) => Vec::new(),
        ("." | ",", [_, _]) => {
            let (mut items, mut rest) = (Vec::new(), term);
            while let ("." | ",", [first, others]) = rest.parts() {
                items.extend(self::items(first));
                rest = others;
            }
            items.extend(self::items(rest));
            items
        }
        _ => vec![term],
    }
}

/// Reads `Name/Arity` or `Name//Arity`, with or without a module.
pub(super) fn indicator(term: &Term, module: &str) -> Result<Key, String> {
    let (module, term) = term.unqualified(module);
    if let (slash @ ("/" | "//"), [name, Term::Int(arity @ 0..0x100_0000)]) = term.parts()
        && let (module, Term::Atom(name)) = name.unqualified(module)
    {
        return Ok(Key::new(module, name.clone(), *arity as usize + if slash == "//" { 2 } else { 0 }));
    }
    Err(format!("expected a predicate in the form `name/2`, found `{term}`"))
}

pub(super) fn dynamic_refusal(key: &Key) -> String {
    format!("tabling the dynamic predicate `{key}` is not supported")
}

fn character(term: &Term) -> Result<char, String> {
    let is_atom = matches!(term, Term::Atom(_));
    term.parts().0.parse().ok().filter(|_| is_atom).ok_or_else(|| format!("`{term}` is not a character"))
}
