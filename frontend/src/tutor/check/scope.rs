//! The names that `define` and `unit` have given.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tercet_abi::tutor::expression::{Expr, Place};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::tutor::ast;

/// What an expression comes to.
#[derive(Clone, Debug)]
pub enum Value {
    Scalar(Expr),
    /// Row by row. A vector is one column.
    Array {
        columns: usize,
        elements: Vec<Expr>,
    },
}

/// Names that hide all others: a function's parameters, and what its body meant when it was defined.
pub type Bindings<'a> = [(&'a str, Rc<Definition<'a>>)];

#[derive(Debug)]
pub enum Definition<'a> {
    Value(Value),
    Function {
        parameters: Vec<&'a str>,
        body: &'a ast::Expr,
        meanings: Vec<(&'a str, Rc<Definition<'a>>)>,
    },
    /// `first` is element 1, of `count`.
    Segment {
        first: Place,
        count: u32,
    },
    /// The first index and the length of each dimension.
    Array {
        first: Place,
        dimensions: Vec<(i64, u32)>,
    },
}

type Names<'a> = FxHashMap<&'a str, Rc<Definition<'a>>>;

#[derive(Default)]
pub struct Scope<'a> {
    locals: Names<'a>,
    /// Those given before any set was named are under the empty name, and stay in force.
    sets: FxHashMap<&'a str, Names<'a>>,
    /// The set that is being added to, and then those that it brings in.
    active: Vec<&'a str>,
    included: FxHashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Scope<'a> {
    fn in_force(&self) -> impl Iterator<Item = &Names<'a>> {
        [&self.locals].into_iter().chain(self.active.iter().chain(&[""]).filter_map(|set| self.sets.get(set)))
    }

    pub fn find(&self, name: &str) -> Option<Rc<Definition<'a>>> {
        self.in_force().find_map(|names| names.get(name)).cloned()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.in_force().flat_map(|names| names.keys().copied())
    }

    /// A set that has `name`, whether or not it is in force.
    pub fn set_with(&self, name: &str) -> Option<&'a str> {
        self.sets.iter().filter(|(_, names)| names.contains_key(name)).map(|(set, _)| *set).min()
    }

    pub fn current_set(&self) -> &'a str {
        self.active.first().copied().unwrap_or_default()
    }

    pub fn define(&mut self, name: &'a str, definition: Rc<Definition<'a>>, is_local: bool) {
        let set = self.current_set();
        if is_local { &mut self.locals } else { self.sets.entry(set).or_default() }.insert(name, definition);
    }

    /// Starts a set, or goes back to one.
    pub fn open(&mut self, set: &'a str) {
        self.sets.entry(set).or_default();
        self.active = [set].into_iter().chain(self.included.get(set).into_iter().flatten().copied()).collect();
    }

    /// Tells whether there is such a set.
    pub fn include(&mut self, set: &'a str) -> bool {
        for set in [set].into_iter().chain(self.included.get(set).cloned().unwrap_or_default()) {
            if !self.active.contains(&set) {
                self.active.push(set);
                self.included.entry(self.active[0]).or_default().push(set);
            }
        }
        self.sets.contains_key(set)
    }

    /// Discards one set, or all.
    pub fn purge(&mut self, set: Option<&str>) {
        let stays = |other: &str| set.is_some_and(|set| set != other);
        self.sets.retain(|other, _| stays(other));
        self.included.retain(|other, _| stays(other));
        self.active.retain(|other| stays(other));
    }

    pub fn forget_locals(&mut self) {
        self.locals.clear();
    }
}

impl Definition<'_> {
    /// How many arguments or indexes it takes.
    pub fn parameters(&self) -> usize {
        match self {
            Definition::Value(_) => 0,
            Definition::Function { parameters, .. } => parameters.len(),
            Definition::Segment { .. } => 1,
            Definition::Array { dimensions, .. } => dimensions.len(),
        }
    }
}

impl Value {
    pub fn elements(&self) -> &[Expr] {
        match self {
            Value::Scalar(scalar) => std::slice::from_ref(scalar),
            Value::Array { elements, .. } => elements,
        }
    }

    pub fn map(self, mut change: impl FnMut(Expr) -> Expr) -> Value {
        match self {
            Value::Scalar(scalar) => Value::Scalar(change(scalar)),
            Value::Array { columns, elements } => {
                Value::Array { columns, elements: elements.into_iter().map(change).collect() }
            }
        }
    }

    pub fn try_map<E>(&self, mut change: impl FnMut(&Expr) -> Result<Expr, E>) -> Result<Value, E> {
        Ok(match self {
            Value::Scalar(scalar) => Value::Scalar(change(scalar)?),
            Value::Array { columns, elements } => {
                Value::Array { columns: *columns, elements: elements.iter().map(change).collect::<Result<_, E>>()? }
            }
        })
    }

    /// The variable that it is, or that it starts with.
    pub fn first_place(&self, span: Span) -> Result<Place, Box<Diagnostic>> {
        variable(&self.elements()[0], span)
    }
}

pub fn variable(expr: &Expr, span: Span) -> Result<Place, Box<Diagnostic>> {
    match expr {
        Expr::Load(place) => Ok(place.clone()),
        Expr::System(name) => {
            Err(Diagnostic::error(span, format!("the system variable `{}` cannot be changed", name.name())).into())
        }
        _ => Err(Diagnostic::error(span, "a variable is needed here").into()),
    }
}
