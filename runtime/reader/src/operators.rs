//! The operator table.

use rustc_hash::FxHashMap;
use std::borrow::Cow;

use crate::dialect::Dialect;
use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

pub const MAX_PRIORITY: u16 = 1200;
/// The highest priority of an argument or an element that has no parentheses.
pub const ARGUMENT_PRIORITY: u16 = 999;

/// The standard's table, with `|`, `:`, `*->` and the usual declarations.
const INITIAL: &[(u16, Specifier, &[&str])] = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (1150, Fx, &["dynamic", "discontiguous", "initialization", "meta_predicate", "multifile", "public", "table"]),
    (1105, Xfy, &["|"]),
    (1100, Xfy, &[";"]),
    (1050, Xfy, &["->", "*->"]),
    (1000, Xfy, &[","]),
    (900, Fy, &["\\+"]),
    (700, Xfx, &["=", "\\=", "==", "\\==", "@<", "@=<", "@>", "@>=", "=@=", "\\=@=", "=.."]),
    (700, Xfx, &["is", "=:=", "=\\=", "<", "=<", ">", ">="]),
    (600, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "/\\", "\\/", "xor"]),
    (400, Yfx, &["*", "/", "//", "rem", "mod", "div", "<<", ">>"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["-", "+", "\\"]),
];

/// What SWI-Prolog adds to that table, or changes in it. Its `.`, which is for dicts, is left out.
const EXTENDED: &[(u16, Specifier, &[&str])] = &[
    (1200, Xfx, &["=>"]),
    (1150, Fx, &["module_transparent", "thread_initialization", "thread_local", "volatile"]),
    (800, Xfx, &[":="]),
    (700, Xfx, &["as", ":<", ">:<"]),
    (400, Yfx, &["rdiv", "xor"]),
    (1, Fx, &["$"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    pub fn from_name(name: &str) -> Option<Specifier> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|specifier| specifier.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"][self as usize]
    }

    /// Tells prefix, infix and postfix operators apart.
    pub(crate) fn place(self) -> u8 {
        [0, 0, 1, 1, 1, 2, 2][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    /// The highest priority that the left operand may have.
    pub(crate) fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Yfx | Yf))
    }

    /// The highest priority that the right operand may have.
    pub(crate) fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Xfy | Fy))
    }
}

/// The ways in which one name is an operator. By the standard it is never both infix and postfix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Roles {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Roles {
    pub fn is_operator(self) -> bool {
        self != Roles::default()
    }
}

/// Why a name cannot be defined: the first argument of the standard's `permission_error(_, operator, Name)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorError {
    Modify,
    Create,
}

#[derive(Clone, Debug)]
pub struct Operators {
    table: FxHashMap<Cow<'static, str>, Roles>,
    /// For each length, a bit for the first byte of each name in the table, so that most other names are not hashed.
    initials: [u64; LENGTHS],
    pub(crate) dialect: Dialect,
}

const LENGTHS: usize = 16;

/// A name's word and bit in [`Operators::initials`].
#[inline]
fn initial(name: &str) -> (usize, u64) {
    (name.len() % LENGTHS, 1 << (name.bytes().next().unwrap_or(0) % 64))
}

impl Default for Operators {
    fn default() -> Operators {
        Operators::of(Dialect::default())
    }
}

impl Operators {
    /// The table that a program starts with. Terms that are written with it are written in the same dialect.
    pub fn of(dialect: Dialect) -> Operators {
        let table = FxHashMap::with_capacity_and_hasher(64, Default::default());
        let mut operators = Operators { table, initials: [0; LENGTHS], dialect };
        let more = if dialect.has_extended_operators() { EXTENDED } else { &[] };
        for &(priority, specifier, names) in INITIAL.iter().chain(more) {
            names.iter().for_each(|&name| operators.set(priority, specifier, Cow::Borrowed(name)));
        }
        operators
    }

    /// Does what `op/3` does for one name. `priority` is at most 1200, and 0 removes a definition.
    pub fn define(&mut self, priority: u16, specifier: Specifier, name: &str) -> Result<(), OperatorError> {
        self.check(priority, specifier, name)?;
        self.set(priority, specifier, Cow::Owned(name.to_owned()));
        Ok(())
    }

    pub(crate) fn check(&self, priority: u16, specifier: Specifier, name: &str) -> Result<(), OperatorError> {
        let roles = self.roles(name);
        let is_infix = matches!(specifier, Xfx | Xfy | Yfx);
        let clashes = match specifier {
            Fx | Fy => false,
            Xfx | Xfy | Yfx => roles.postfix.is_some(),
            Xf | Yf => roles.infix.is_some(),
        };
        match name {
            "," => Err(OperatorError::Modify),
            "[]" | "{}" if !self.dialect.has_extended_operators() => Err(OperatorError::Create),
            "|" if !is_infix || (1..=1000).contains(&priority) => Err(OperatorError::Create),
            _ if clashes && priority > 0 && !self.dialect.has_extended_operators() => Err(OperatorError::Create),
            _ => Ok(()),
        }
    }

    /// Every definition, in the order of names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Operator)> {
        let mut names: Vec<&str> = self.table.keys().map(|name| &**name).collect();
        names.sort_unstable();
        names.into_iter().flat_map(|name| self.named(name))
    }

    /// The definitions of one name.
    pub fn named<'a>(&self, name: &'a str) -> impl Iterator<Item = (&'a str, Operator)> + use<'a> {
        let Roles { prefix, infix, postfix } = self.roles(name);
        [prefix, infix, postfix].into_iter().flatten().map(move |operator| (name, operator))
    }

    #[inline]
    pub(crate) fn roles(&self, name: &str) -> Roles {
        let (word, bit) = initial(name);
        if self.initials[word] & bit == 0 {
            Roles::default()
        } else {
            self.table.get(name).copied().unwrap_or_default()
        }
    }

    fn set(&mut self, priority: u16, specifier: Specifier, name: Cow<'static, str>) {
        let (word, bit) = initial(&name);
        self.initials[word] |= bit;
        let roles = self.table.entry(name).or_default();
        let role = match specifier {
            Fx | Fy => &mut roles.prefix,
            Xfx | Xfy | Yfx => &mut roles.infix,
            Xf | Yf => &mut roles.postfix,
        };
        *role = (priority > 0).then_some(Operator { priority, specifier });
    }
}
