//! The dialects of standard Prolog, and every question that they answer differently.
//!
//! Code elsewhere never asks which dialect it is in. It asks one of the questions here.

mod programs;
mod text;
mod values;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Iso,
    /// That of SWI-Prolog 9.
    Swi,
}

impl Dialect {
    pub const ALL: [Dialect; 2] = [Dialect::Iso, Dialect::Swi];

    pub fn from_name(name: &str) -> Option<Dialect> {
        Self::ALL.into_iter().find(|dialect| dialect.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Dialect::Iso => "iso",
            Dialect::Swi => "swi",
        }
    }
}
