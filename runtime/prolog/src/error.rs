//! Errors as data, and the checks of arguments that raise them. The machine turns one into a term when it is thrown.

use crate::cell::{Atom, Cell, NIL, Term, items, skip_list};

pub type Result<T> = std::result::Result<T, Error>;

/// Whether a deterministic goal succeeded.
pub type Outcome = Result<bool>;

/// One word wide, so that results stay in registers.
#[derive(Debug)]
pub struct Error(pub Box<Kind>);

#[derive(Debug)]
pub enum Kind {
    Instantiation,
    Uninstantiation(Cell),
    Type(&'static str, Cell),
    Domain(&'static str, Cell),
    Existence(&'static str, Cell),
    Permission(&'static str, &'static str, Cell),
    Representation(&'static str),
    Evaluation(&'static str),
    Resource(&'static str),
    Syntax(String),
    Format(String),
    /// An action on a stream or file that the operating system refused.
    Io(&'static str, Cell, std::io::Error),
    /// The argument of `throw/1`.
    Ball(Cell),
    Halt(i32),
    /// Ctrl-C was pressed.
    Interrupt,
    /// The machine already holds what was thrown.
    Pending,
}

impl<T> From<Kind> for Result<T> {
    #[inline]
    fn from(kind: Kind) -> Self {
        Err(kind.error())
    }
}

impl Kind {
    #[cold]
    #[inline(never)]
    pub fn error(self) -> Error {
        Error(Box::new(self))
    }
}

pub fn out_of_memory() -> Error {
    Kind::Resource("memory").error()
}

/// The error for a term that is not of the type: an instantiation error if it is unbound.
#[cold]
pub fn mismatch(expected: &'static str, term: Cell) -> Error {
    if term.is_var() { Kind::Instantiation } else { Kind::Type(expected, term) }.error()
}

/// The checks that built-ins make on their dereferenced arguments.
pub trait Expect: Term {
    #[inline]
    fn bound(self) -> Result<Cell> {
        if self.is_var() { Kind::Instantiation.into() } else { Ok(self.cell()) }
    }

    #[inline]
    fn expect_atom(self) -> Result<Atom> {
        if self.is_atom() { Ok(self.cell().name()) } else { Err(mismatch("atom", self.cell())) }
    }

    #[inline]
    fn expect_callable(self) -> Result<Cell> {
        if self.is_callable() { Ok(self.cell()) } else { Err(mismatch("callable", self.cell())) }
    }

    /// A big integer gives the nearest `i64` of a magnitude that no small integer has.
    #[inline]
    fn expect_integer(self) -> Result<i64> {
        if self.is_small() {
            Ok(self.cell().int_value())
        } else if self.is_integer() {
            Ok(if self.is_negative() { i64::MIN / 2 } else { i64::MAX / 2 })
        } else {
            Err(mismatch("integer", self.cell()))
        }
    }

    #[inline]
    fn expect_count(self) -> Result<usize> {
        usize::try_from(self.expect_integer()?).map_err(|_| Kind::Domain("not_less_than_zero", self.cell()).error())
    }

    /// Applies a check unless the term is unbound.
    #[inline]
    fn optional<T>(self, check: impl FnOnce(Cell) -> Result<T>) -> Result<Option<T>> {
        if self.is_var() { Ok(None) } else { check(self.cell()).map(Some) }
    }

    /// The length of a proper list.
    #[inline]
    fn expect_length(self) -> Result<usize> {
        match skip_list(self.cell()) {
            (length, NIL) => Ok(length),
            (_, rest) if rest.is_var() => Kind::Instantiation.into(),
            _ => Kind::Type("list", self.cell()).into(),
        }
    }

    /// The items of a proper list.
    #[inline]
    fn expect_list(self) -> Result<Vec<Cell>> {
        let mut list = Vec::new();
        list.try_reserve_exact(self.expect_length()?).map_err(|_| out_of_memory())?;
        list.extend(items(self.cell()));
        Ok(list)
    }

    #[inline]
    fn expect_list_or_partial(self) -> Result<()> {
        let (_, rest) = skip_list(self.cell());
        if rest == NIL || rest.is_var() { Ok(()) } else { Kind::Type("list", self.cell()).into() }
    }

    #[inline]
    fn expect_code(self) -> Result<char> {
        let code = u32::try_from(self.expect_integer()?).ok().and_then(char::from_u32);
        code.ok_or_else(|| Kind::Representation("character_code").error())
    }
}

impl Expect for Cell {}
