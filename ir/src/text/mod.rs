//! The IR as text. Printing what was parsed from printed text gives the same text.

mod lexer;
mod parse;
mod print;

pub use parse::{ParseError, parse};

use crate::entities::{Convention, Type};
use crate::module::Linkage;

const TYPES: &[(Type, &str)] = &[(Type::Word, "word"), (Type::Float, "float"), (Type::Bool, "bool")];
const LINKAGES: &[(Linkage, &str)] =
    &[(Linkage::Local, "local"), (Linkage::Export, "export"), (Linkage::Import, "import")];
const CONVENTIONS: &[(Convention, &str)] = &[
    (Convention::Internal, "internal"),
    (Convention::Threaded, "threaded"),
    (Convention::Gate, "gate"),
    (Convention::C, "c"),
    (Convention::Entry, "entry"),
    (Convention::Preserving, "preserving"),
];
