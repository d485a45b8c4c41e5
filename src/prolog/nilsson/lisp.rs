//! The Lisp evaluator behind `(lisp expression result)`. Variables have dynamic scope, as in MacLisp.

use rustc_hash::FxHashMap;
use tercet_frontend::prolog::nilsson::ast::Kind;

use super::{
    files::Files,
    numbers,
    value::{Fault, MAX_DEPTH, Symbol, Symbols, Value},
};

/// The names that `defun` refuses, beside those of [`numbers`] and those like `cadr`.
const BUILT_IN: &str = "quote function lambda progn cond if and or setq let defun funcall apply eval mapcar cons list \
    append reverse length member assoc not null atom numberp symbolp variablep eq equal exploden implode read princ prin1 \
    terpri open close";

pub struct Lisp {
    pub symbols: Symbols,
    pub files: Files,
    /// The value of `*database*`: a list of pairs.
    pub database: Value,
    globals: FxHashMap<&'static str, Value>,
    functions: FxHashMap<&'static str, Value>,
    /// The parameters of the functions that are running, innermost last.
    bindings: Vec<(Symbol, Value)>,
    depth: usize,
    truth: Value,
}

impl Lisp {
    pub fn new() -> Lisp {
        let mut symbols = Symbols::default();
        Lisp {
            truth: Value::Symbol(symbols.intern("t")),
            symbols,
            files: Files::new(),
            database: Value::Nil,
            globals: [("*infile*", Value::Nil), ("*outfile*", Value::Nil)].into_iter().collect(),
            functions: FxHashMap::default(),
            bindings: Vec::new(),
            depth: 0,
        }
    }

    /// Puts a list of clauses in front of the database.
    pub fn add_clauses(&mut self, list: &Value) -> Result<(), Fault> {
        self.database = Value::list(clauses(list)?, self.database.clone());
        Ok(())
    }

    pub fn eval(&mut self, form: &Value) -> Result<Value, Fault> {
        match form {
            Value::Pair(_) if self.depth == MAX_DEPTH => {
                Err("Lisp's calls are nested too deep for the interpreter".into())
            }
            Value::Pair(pair) => {
                let operands = pair.cdr.elements()?;
                self.depth += 1;
                let value = self.form(form, &pair.car, &operands);
                self.depth -= 1;
                value
            }
            Value::Symbol(symbol) => match (symbol.name(), self.bindings.iter().rfind(|(name, _)| name == symbol)) {
                ("t", _) => Ok(form.clone()),
                (_, Some((_, value))) => Ok(value.clone()),
                ("*database*", _) => Ok(self.database.clone()),
                (name, _) => self.globals.get(name).cloned().ok_or_else(|| form.fault("has no value")),
            },
            Value::Variable(..) => Err(form.fault("has no value")),
            _ => Ok(form.clone()),
        }
    }

    fn form(&mut self, whole: &Value, operator: &Value, operands: &[Value]) -> Result<Value, Fault> {
        match (operator.name(), operands) {
            ("quote" | "function", [value]) => Ok(value.clone()),
            ("lambda", _) => Ok(whole.clone()),
            ("progn", forms) => self.progn(forms, Value::Nil),
            ("cond", clauses) => self.cond(clauses),
            ("if", [test, then, otherwise @ ..]) => {
                if self.eval(test)?.is_nil() {
                    self.progn(otherwise, Value::Nil)
                } else {
                    self.eval(then)
                }
            }
            ("and", forms) => forms
                .iter()
                .try_fold(self.truth.clone(), |last, form| if last.is_nil() { Ok(last) } else { self.eval(form) }),
            ("or", forms) => {
                forms.iter().try_fold(Value::Nil, |last, form| if last.is_nil() { self.eval(form) } else { Ok(last) })
            }
            ("setq", pairs) => pairs.chunks(2).try_fold(Value::Nil, |_, pair| self.setq(&pair[0], pair.get(1))),
            ("let", [specs, body @ ..]) => self.bind_locals(specs, body),
            ("defun", [name, rest @ ..]) => self.defun(name, rest),
            _ => {
                let arguments = operands.iter().map(|operand| self.eval(operand)).collect::<Result<Vec<_>, _>>()?;
                self.apply(operator, &arguments)
            }
        }
    }

    fn progn(&mut self, forms: &[Value], if_none: Value) -> Result<Value, Fault> {
        forms.iter().try_fold(if_none, |_, form| self.eval(form))
    }

    fn cond(&mut self, clauses: &[Value]) -> Result<Value, Fault> {
        for clause in clauses {
            if let [test, body @ ..] = &clause.elements()?[..]
                && let found = self.eval(test)?
                && !found.is_nil()
            {
                return self.progn(body, found);
            }
        }
        Ok(Value::Nil)
    }

    fn setq(&mut self, name: &Value, form: Option<&Value>) -> Result<Value, Fault> {
        let (symbol, value) = (variable_name(name)?, self.eval(form.unwrap_or(&Value::Nil))?);
        match self.bindings.iter_mut().rfind(|(name, _)| *name == symbol) {
            Some(binding) => binding.1 = value.clone(),
            None if symbol.name() == "*database*" => self.database = Value::list(clauses(&value)?, Value::Nil),
            None => _ = self.globals.insert(symbol.name(), value.clone()),
        }
        Ok(value)
    }

    fn bind_locals(&mut self, specs: &Value, body: &[Value]) -> Result<Value, Fault> {
        let (mut names, mut values) = (Vec::new(), Vec::new());
        for spec in specs.elements()? {
            names.push(spec.pair().map_or(&spec, |pair| &pair.car).clone());
            values.push(self.eval(spec.pairs().nth(1).map_or(&Value::Nil, |pair| &pair.car))?);
        }
        self.with_bindings(&names, &values, body)
    }

    fn defun(&mut self, name: &Value, rest: &[Value]) -> Result<Value, Fault> {
        let symbol = variable_name(name)?;
        if is_built_in(symbol.name()) {
            return Err(name.fault("is built in"));
        }
        let lambda = Value::cons(Value::Symbol(self.symbols.intern("lambda")), Value::list(rest.to_vec(), Value::Nil));
        self.functions.insert(symbol.name(), lambda);
        Ok(name.clone())
    }

    fn apply(&mut self, function: &Value, arguments: &[Value]) -> Result<Value, Fault> {
        let wrong_count = || function.fault("has the wrong number of arguments");
        let lambda = match (function.name(), arguments) {
            ("", _) => function.clone(),
            ("funcall", [function, arguments @ ..]) => return self.apply(function, arguments),
            ("apply", [function, list]) => return self.apply(function, &list.elements()?),
            ("eval", [form]) => return self.eval(form),
            ("mapcar", [function, list]) => {
                let values = list.elements()?.into_iter().map(|element| self.apply(function, &[element]));
                return Ok(Value::list(values.collect::<Result<_, _>>()?, Value::Nil));
            }
            (name, _) => match self.functions.get(name) {
                Some(lambda) => lambda.clone(),
                None => match self.primitive(name, arguments)? {
                    Some(value) => return Ok(value),
                    None if is_built_in(name) => return Err(wrong_count()),
                    None => Value::Nil,
                },
            },
        };
        match &lambda.elements().unwrap_or_default()[..] {
            [keyword, names, body @ ..] if keyword.name() == "lambda" => match names.elements()? {
                names if names.len() == arguments.len() => self.with_bindings(&names, arguments, body),
                _ => Err(wrong_count()),
            },
            _ => Err(function.fault("is not a function")),
        }
    }

    fn with_bindings(&mut self, names: &[Value], values: &[Value], body: &[Value]) -> Result<Value, Fault> {
        let names = names.iter().map(variable_name).collect::<Result<Vec<_>, _>>()?;
        let outer = self.bindings.len();
        self.bindings.extend(names.into_iter().zip(values.iter().cloned()));
        let value = self.progn(body, Value::Nil);
        self.bindings.truncate(outer);
        value
    }

    /// Gives `None` for a name that is not a primitive's, and for the wrong number of arguments.
    #[inline(never)]
    fn primitive(&mut self, name: &str, arguments: &[Value]) -> Result<Option<Value>, Fault> {
        let truth = |holds: bool| if holds { self.truth.clone() } else { Value::Nil };
        Ok(Some(match (name, arguments) {
            _ if numbers::is_function(name) => return numbers::apply(name, arguments, &self.truth),
            ("cons", [car, cdr]) => Value::cons(car.clone(), cdr.clone()),
            ("list", elements) => Value::list(elements.to_vec(), Value::Nil),
            ("append", []) => Value::Nil,
            ("append", [lists @ .., last]) => {
                Value::list(lists.iter().map(Value::elements).collect::<Result<Vec<_>, _>>()?.concat(), last.clone())
            }
            ("reverse", [list]) => {
                list.elements()?.into_iter().fold(Value::Nil, |rest, element| Value::cons(element, rest))
            }
            ("length", [list]) => Value::Small(list.elements()?.len() as i64),
            ("member", [wanted, list]) => Value::list(
                list.elements()?.into_iter().skip_while(|element| !element.equal(wanted)).collect(),
                Value::Nil,
            ),
            ("assoc", [key, list]) => {
                let has_key = |entry: &Value| entry.pair().is_some_and(|pair| pair.car.equal(key));
                list.elements()?.into_iter().find(has_key).unwrap_or_default()
            }
            ("not" | "null", [value]) => truth(value.is_nil()),
            ("atom", [value]) => truth(value.pair().is_none()),
            ("numberp", [value]) => truth(matches!(value, Value::Small(_) | Value::Big(_))),
            ("symbolp", [value]) => truth(matches!(value, Value::Nil | Value::Symbol(_) | Value::Variable(..))),
            ("variablep", [value]) => truth(matches!(value, Value::Variable(..))),
            ("eq", [left, right]) => truth(left.is_same_atom(right)),
            ("equal", [left, right]) => truth(left.equal(right)),
            (_, [list]) if let Some(letters) = path(name) => letters.bytes().try_rfold(list.clone(), half)?,
            _ => return self.on_text(name, arguments),
        }))
    }

    fn on_text(&mut self, name: &str, arguments: &[Value]) -> Result<Option<Value>, Fault> {
        Ok(Some(match (name, arguments) {
            ("exploden", [value]) => {
                Value::list(value.to_string().chars().map(|c| Value::Small(c as i64)).collect(), Value::Nil)
            }
            ("implode", [list]) => {
                let name = list.elements()?.iter().map(character).collect::<Result<String, _>>()?;
                self.symbols.value_of(&Kind::symbol(name.to_lowercase()))
            }
            ("princ" | "prin1", [value, file @ ..]) if file.len() <= 1 => {
                self.files.write(file.first(), format_args!("{value}"))?;
                self.truth.clone()
            }
            ("terpri", [] | [_]) => self.files.write(arguments.first(), format_args!("\n")).map(|()| Value::Nil)?,
            ("read", [] | [_] | [_, _]) => match self.files.read(arguments.first())? {
                Some(datum) => self.symbols.value(&datum),
                None => arguments.get(1).cloned().ok_or("there is nothing more to read")?,
            },
            ("open", [name, way]) => self.files.open(variable_name(name)?.name(), way)?,
            ("close", [file]) => self.files.close(file).map(|()| Value::Nil)?,
            _ => return Ok(None),
        }))
    }
}

fn is_built_in(name: &str) -> bool {
    numbers::is_function(name) || path(name).is_some() || BUILT_IN.split(' ').any(|known| known == name)
}

/// The letters between the `c` and the `r` of a name such as `cadr`.
fn path(name: &str) -> Option<&str> {
    let letters = name.strip_prefix('c')?.strip_suffix('r')?;
    (!letters.is_empty() && letters.bytes().all(|letter| matches!(letter, b'a' | b'd'))).then_some(letters)
}

fn half(list: Value, letter: u8) -> Result<Value, Fault> {
    match &list {
        Value::Nil => Ok(Value::Nil),
        Value::Pair(pair) => Ok(if letter == b'a' { &pair.car } else { &pair.cdr }.clone()),
        _ => Err(list.fault("is not a list")),
    }
}

fn character(value: &Value) -> Result<char, Fault> {
    let found = match value {
        Value::Small(code) => u32::try_from(*code).ok().and_then(char::from_u32),
        Value::Nil | Value::Symbol(_) => value.to_string().chars().next(),
        _ => None,
    };
    found.ok_or_else(|| value.fault("is not a character"))
}

fn variable_name(value: &Value) -> Result<Symbol, Fault> {
    match value {
        Value::Symbol(symbol) if symbol.name() != "t" => Ok(*symbol),
        _ => Err(value.fault("is not a name")),
    }
}

fn clauses(list: &Value) -> Result<Vec<Value>, Fault> {
    let clauses = list.elements()?;
    match clauses.iter().find(|clause| clause.pair().is_none()) {
        Some(atom) => Err(atom.fault("is not a clause")),
        None => Ok(clauses),
    }
}
