//! S-expressions, and the program that they spell.

use num_bigint::BigInt;
use std::fmt;

use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Datum {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Integer(BigInt),
    Symbol(String),
    /// With its `?`.
    Variable(String),
    /// The elements, and what follows a dot, which is never a list. `nil` has no elements.
    List(Vec<Datum>, Option<Box<Datum>>),
}

/// `(prove goal ...)`.
#[derive(Clone, Debug)]
pub struct Form {
    pub goals: Vec<Datum>,
    pub span: Span,
}

/// The clauses that the database starts with, and the forms of the program's files.
pub struct Program {
    pub library: Vec<Datum>,
    /// If not, `library` is just the clause for `assert`.
    pub has_library: bool,
    pub forms: Vec<Form>,
}

impl Kind {
    pub fn symbol(name: String) -> Kind {
        match &*name {
            // The engine's own name for the empty list is no other symbol.
            "nil" | "[]" => Kind::List(Vec::new(), None),
            _ if name.starts_with('?') => Kind::Variable(name),
            _ => Kind::Symbol(name),
        }
    }

    /// `'datum`. The article's `'?` is the character that variables begin with, and no variable itself.
    pub fn quoted(quote: Span, mut datum: Datum) -> Kind {
        if matches!(&datum.kind, Kind::Variable(name) if name == "?") {
            datum.kind = Kind::Symbol("?".into());
        }
        Kind::List(vec![Datum { kind: Kind::Symbol("quote".into()), span: quote }, datum], None)
    }

    pub fn list(mut elements: Vec<Datum>, tail: Option<Datum>) -> Kind {
        match tail {
            Some(Datum { kind: Kind::List(more, tail), .. }) => {
                elements.extend(more);
                Kind::List(elements, tail)
            }
            tail => Kind::List(elements, tail.map(Box::new)),
        }
    }
}

impl Datum {
    /// The elements of a list that has no dot.
    pub fn proper(&self) -> Option<&[Datum]> {
        if let Kind::List(elements, None) = &self.kind { Some(elements) } else { None }
    }

    /// The symbol at the front of a list that has no dot, and the other elements.
    pub fn call(&self) -> Option<(&str, &[Datum])> {
        let (first, rest) = self.proper()?.split_first()?;
        if let Kind::Symbol(name) = &first.kind { Some((name, rest)) } else { None }
    }

    pub fn is_pair(&self) -> bool {
        matches!(&self.kind, Kind::List(elements, _) if !elements.is_empty())
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.kind {
            Kind::Integer(value) => write!(f, "{value}"),
            Kind::Symbol(name) | Kind::Variable(name) => f.write_str(name),
            Kind::List(elements, _) if elements.is_empty() => f.write_str("nil"),
            Kind::List(elements, tail) => {
                for (index, element) in elements.iter().enumerate() {
                    write!(f, "{}{element}", if index == 0 { '(' } else { ' ' })?;
                }
                tail.iter().try_for_each(|tail| write!(f, " . {tail}"))?;
                f.write_str(")")
            }
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.forms.iter().try_for_each(|form| {
            f.write_str("(prove")?;
            form.goals.iter().try_for_each(|goal| write!(f, "\n  {goal}"))?;
            f.write_str(")\n")
        })
    }
}
