//! What each directive does while loading, and what it leaves for run time.

use tercet_reader::{DoubleQuotes, Specifier};

use super::{Loader, clauses::without_bars, library::meta_arguments};
use crate::{
    prolog::{
        ast::{Definition, Goal, Step},
        namespace::Meta,
        term::{Key, Name, Term},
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
        let is_extended = self.syntax.dialect.has_extended_loading();
        if let (":", [Term::Atom(module), inner]) = goal.parts()
            && is_extended
            && self.kind(inner) != Kind::Other
        {
            return self.within(module, |loader| loader.directive(inner, span));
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
        if rest.is_empty() {
            return;
        }
        match self.syntax.dialect.keeps_load_time_effects().then(|| self.load_ahead(rest, span)).flatten() {
            Some(others) if others.unqualified("user").1.is("true") => {}
            Some(others) => self.directive(&others, span),
            None => {
                let goal = self.goal(&Term::conjunction(rest.iter().copied().cloned()), span);
                goal.into_iter().for_each(|goal| self.run(goal));
            }
        }
    }

    /// Does something as if the text stood in another module.
    pub(super) fn within<T>(&mut self, module: &Name, work: impl FnOnce(&mut Self) -> T) -> T {
        if *module == self.unit.module {
            return work(self);
        }
        let (outer, entered) =
            (std::mem::replace(&mut self.unit.module, module.clone()), self.syntax.module().to_owned());
        self.syntax.enter_module(module);
        let result = work(self);
        self.unit.module = outer;
        self.syntax.enter_module(&entered);
        result
    }

    fn kind(&self, goal: &Term) -> Kind {
        let (name, args) = goal.parts();
        let meaning = self.source.names.find(&self.unit.module, name, args.len());
        match (name, args.len()) {
            ("module" | "use_module" | "reexport" | "initialization", 2)
            | ("use_module" | "reexport" | "initialization" | "ensure_loaded" | "include" | "export", 1)
            | ("dynamic" | "discontiguous" | "multifile" | "public" | "meta_predicate", 1) => Kind::Declaration,
            _ if meaning
                .is_some_and(|key| &*key.module != "system" && !self.source.names.bundled.contains(&key.module)) =>
            {
                Kind::Other
            }
            ("module", 3)
            | ("autoload" | "dynamic" | "license", 1 | 2)
            | ("thread_local" | "volatile" | "det" | "module_transparent" | "non_terminal" | "no_style_check", 1)
            | ("set_module" | "noprofile" | "$hide" | "$clausable" | "redefine_system_predicate", 1)
            | ("predicate_options", 3)
                if self.syntax.dialect.has_extended_loading() =>
            {
                Kind::Declaration
            }
            ("create_prolog_flag", 3) if self.syntax.dialect.has_extended_loading() => Kind::SetUp,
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
            ("module", [name, exports, dialects]) => {
                self.declare_module(name, exports, span)?;
                items(dialects).into_iter().try_for_each(|dialect| self.expects_dialect(dialect))?;
            }
            ("export", [exports]) => self.export(exports, span)?,
            ("include", [file]) => self.include(file, span)?,
            ("ensure_loaded" | "use_module" | "consult" | "autoload", [files]) => {
                self.use_files(files, None, false, span)?
            }
            (".", _) => self.use_files(goal, None, false, span)?,
            ("use_module" | "autoload", [file, imports]) => self.use_files(file, Some(imports), false, span)?,
            ("reexport", [file, imports @ ..]) => self.use_files(file, imports.first(), true, span)?,
            ("public", _) if self.syntax.dialect.shows_static_clauses() => {}
            ("dynamic" | "public" | "thread_local", [keys]) => {
                for item in items(keys) {
                    match item.parts() {
                        ("as", [keys, options]) => {
                            self.dynamic(keys, items(options).into_iter().cloned().collect(), span)?
                        }
                        _ => self.dynamic(item, Vec::new(), span)?,
                    }
                }
            }
            ("dynamic", [keys, options]) => self.dynamic(keys, items(options).into_iter().cloned().collect(), span)?,
            ("det", [keys]) => {
                for item in items(keys) {
                    self.rules.deterministic.push(indicator(item, &self.unit.module)?);
                }
            }
            ("module_transparent", [keys]) => {
                for item in items(keys) {
                    self.transparent.push(indicator(item, &self.unit.module)?);
                }
            }
            // Any that is not the standard's may be redefined as it is.
            ("redefine_system_predicate", _) => {}
            ("set_module", [property]) if property.parts().0 == "class" || property.to_string() == "base(user)" => {}
            ("no_style_check", [style]) => {
                let name = if style.is("single_var") { "singleton" } else { style.parts().0 };
                self.style(&Term::make("-", [Term::atom(name)]));
            }
            // These are for SWI-Prolog's tools and saved states.
            (
                "license" | "volatile" | "non_terminal" | "noprofile" | "$hide" | "$clausable" | "predicate_options",
                _,
            ) => {}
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

    fn dynamic(&mut self, keys: &Term, options: Vec<Term>, span: Span) -> Outcome {
        for option in options {
            match option.parts() {
                (_, [value]) if value.is("false") => {}
                ("multifile", _) => self.mark(keys, span, |definition| definition.multifile = true)?,
                // There is one thread and no saved state, and dynamic clauses may always stand apart.
                ("discontiguous" | "volatile" | "thread" | "local" | "shared" | "private", _) => {}
                _ => return Err(format!("the option `{option}` of `dynamic` is not supported")),
            }
        }
        self.mark(keys, span, |definition| definition.dynamic = true)
    }

    fn set_up(&mut self, goal: &Term, span: Span) {
        let term = goal.clone().within(self.unit.module.clone());
        self.note_asserted(&term, span);
        self.source.steps.push(Step::SetUp(Goal { term, span }));
    }

    fn goal(&mut self, goal: &Term, span: Span) -> Option<Goal> {
        self.check_body(goal, span).then(|| Goal { term: without_bars(goal).within(self.unit.module.clone()), span })
    }

    fn initialization(&mut self, goal: &Term, when: Option<&Term>, span: Span) -> Outcome {
        let goal = self.goal(goal, span);
        match when.map_or("after_load", |when| when.parts().0) {
            "after_load" => self.unit.initializations.extend(goal),
            "now" => goal.into_iter().for_each(|goal| self.run(goal)),
            "program" if self.syntax.dialect.has_extended_loading() => self.program_goals.extend(goal),
            // Only a saved state has such times.
            "restore" | "restore_state" | "prepare_state" if self.syntax.dialect.has_extended_loading() => {}
            "main" | "program" => self.source.main = goal,
            _ => return Err("the time of an `initialization` must be `main`, `now` or `after_load`".into()),
        }
        Ok(())
    }

    fn mark(&mut self, indicators: &Term, span: Span, mark: fn(&mut Definition)) -> Outcome {
        let current = self.unit.module.clone();
        let (module, indicators) = indicators.unqualified(&current);
        for item in items(indicators) {
            let key = self.home(indicator(item, module)?);
            let clauses = self.tabled.get(&key).map(|tabled| tabled.clauses.clone());
            if let Some(place) = self.definable(clauses.as_ref().unwrap_or(&key), span) {
                let definition = &mut self.source.definitions[place];
                mark(definition);
                let holder = clauses.filter(|_| definition.dynamic);
                if holder.is_some() && !self.syntax.dialect.has_extended_loading() {
                    return Err(dynamic_refusal(&key));
                }
                self.source.steps.extend(definition.dynamic.then_some(Step::Dynamic(place)));
                let link = holder.map(|holder| Term::system("$held_by", [key.indicator(), holder.indicator()]));
                self.source.steps.extend(link.map(Step::Declare));
            }
        }
        Ok(())
    }

    pub(super) fn meta_predicate(&mut self, head: &Term) -> Outcome {
        let (module, head) = head.unqualified(&self.unit.module);
        let Term::Compound(name, args) = head else { return Err(format!("`{head}` is not the head of a predicate")) };
        let (key, kinds) = (Key::new(module, name.clone(), args.len()), meta_arguments(args));
        let mask = kinds.iter().take(32).rfold(0, |mask, kind| mask << 1 | i64::from(*kind != Meta::Plain));
        self.source.steps.push(Step::Declare(Term::system("$meta", [key.indicator(), Term::Int(mask)])));
        self.source.steps.push(Step::Describe(Term::make("$declared_meta", [Term::atom(module), head.clone()])));
        self.source.names.declare_meta(key, kinds);
        Ok(())
    }

    pub(super) fn op(&mut self, goal: &Term, span: Span) -> Outcome {
        let module = self.syntax.module().to_owned();
        let declared = self.define_operators(goal, &module)?;
        if self.syntax.dialect.has_local_operators() {
            declared.iter().for_each(|goal| self.set_up(goal, span));
        } else if !self.unit.is_bundled {
            self.set_up(goal, span);
        }
        Ok(())
    }

    /// Gives an `op/3` goal for each name, with its module.
    pub(super) fn define_operators(&mut self, goal: &Term, module: &str) -> Result<Vec<Term>, String> {
        let [priority, specifier, names] = goal.parts().1 else { unreachable!("`op` has three arguments") };
        let &Term::Int(priority @ 0..=1200) = priority else {
            return Err(format!("the priority of an operator is from 0 to 1200, not `{priority}`"));
        };
        let Some(kind) = Specifier::from_name(specifier.parts().0) else {
            return Err(format!("`{specifier}` is none of `xfx`, `xfy`, `yfx`, `fx`, `fy`, `xf` and `yf`"));
        };
        let ((module, names), mut declared) = (names.unqualified(module), Vec::new());
        let (mut list, last) = names.elements();
        list.extend((!last.is("[]")).then_some(last));
        for (module, name) in list.into_iter().map(|name| name.unqualified(module)) {
            let Term::Atom(text) = name else { return Err(format!("an operator must be an atom, not `{name}`")) };
            let defined = self.syntax.define_operator(module, priority as u16, kind, text);
            defined.map_err(|_| format!("`{name}` cannot be an operator of this priority and type"))?;
            declared.push(Term::make("op", [Term::Int(priority), specifier.clone(), name.clone().within(module)]));
        }
        Ok(declared)
    }

    /// The runtime judges the flags that do not matter here.
    pub(super) fn flag(&mut self, flag: &Term, value: &Term) -> Outcome {
        match flag.parts().0 {
            "double_quotes" => {
                let problem = || match value.is("string") {
                    true => "there are strings only with `--dialect swi`".into(),
                    false => format!("`double_quotes` can be `codes`, `chars` or `atom`, but not `{value}`"),
                };
                self.syntax.double_quotes =
                    DoubleQuotes::named(value.parts().0, self.syntax.dialect).ok_or_else(problem)?;
                self.literals.has_chosen |= !self.unit.is_bundled;
            }
            "back_quotes" if self.syntax.dialect.back_quotes().is_some() => {
                self.syntax.back_quotes = DoubleQuotes::named(value.parts().0, self.syntax.dialect);
            }
            name @ ("var_prefix" | "allow_variable_name_as_functor" | "allow_dot_in_atom" | "character_escapes")
                if self.syntax.dialect.has_extended_loading() && value.is("true") == (name != "character_escapes") =>
            {
                return Err(format!("setting the flag `{name}` to `{value}` is not supported"));
            }
            "rational_syntax" if value.is("natural") && self.syntax.dialect.has_rationals() => {
                return Err("`natural` rationals are not supported".into());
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
