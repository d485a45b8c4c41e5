//! A program's atoms and ground terms. Equal terms are the same [`Constant`].

use num_bigint::{BigInt, Sign};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use tercet_abi::prolog::{
    atoms::{DOT, WELL_KNOWN},
    cell::{BIG, Cell, FLOAT, FUNCTOR_LOW, LIST, MAX_INT, MIN_INT, NUMERATOR_SHIFT, STRUCT},
};

use crate::prolog::program::Name;

/// The functor that stands for a list's pair, which has none in memory.
pub const CONS: Cell = Cell::functor(DOT, 2);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// An atom or a small integer.
    Immediate(Cell),
    /// An index of a [`Stored`] term.
    Stored(u32),
}

/// A ground term that takes memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Stored {
    /// The bits of a double.
    Float(u64),
    /// The sign word and the magnitude.
    Big(Rc<[u64]>),
    Compound(Cell, Rc<[Constant]>),
}

pub struct Constants {
    atoms: Vec<Name>,
    atom_indexes: FxHashMap<Name, u32>,
    /// Each with the number of its subterms.
    stored: Vec<(Stored, usize)>,
    stored_indexes: FxHashMap<Stored, u32>,
}

impl Default for Constants {
    fn default() -> Constants {
        let atoms: Vec<Name> = WELL_KNOWN.iter().map(|&text| text.into()).collect();
        let atom_indexes = atoms.iter().cloned().zip(0..).collect();
        Constants { atoms, atom_indexes, stored: Vec::new(), stored_indexes: FxHashMap::default() }
    }
}

impl Constants {
    pub fn atom(&mut self, text: &Name) -> u32 {
        *self.atom_indexes.entry(text.clone()).or_insert_with(|| {
            self.atoms.push(text.clone());
            self.atoms.len() as u32 - 1
        })
    }

    /// The text of an atom, or of a functor's name.
    pub fn text(&self, cell: Cell) -> &str {
        &self.atoms[cell.name() as usize]
    }

    /// The atoms that the runtime does not know already, in order.
    pub fn own_atoms(&self) -> &[Name] {
        &self.atoms[WELL_KNOWN.len()..]
    }

    pub fn integer(&mut self, value: i64) -> Constant {
        if (MIN_INT..=MAX_INT).contains(&value) {
            Constant::Immediate(Cell::int(value))
        } else {
            self.big(&value.into())
        }
    }

    /// `value` must not be a small integer.
    pub fn big(&mut self, value: &BigInt) -> Constant {
        let sign = u64::from(value.sign() == Sign::Minus);
        self.store(Stored::Big([sign].into_iter().chain(value.iter_u64_digits()).collect()))
    }

    pub fn rational(&mut self, [numerator, denominator]: &[BigInt; 2]) -> Constant {
        let sign =
            (numerator.iter_u64_digits().len() as u64) << NUMERATOR_SHIFT | u64::from(numerator.sign() == Sign::Minus);
        let words = numerator.iter_u64_digits().chain(denominator.iter_u64_digits());
        self.store(Stored::Big([sign].into_iter().chain(words).collect()))
    }

    pub fn store(&mut self, term: Stored) -> Constant {
        let size = match &term {
            Stored::Compound(_, args) => args.iter().fold(1, |sum: usize, &arg| sum.saturating_add(self.size(arg))),
            _ => 1,
        };
        Constant::Stored(*self.stored_indexes.entry(term).or_insert_with_key(|term| {
            self.stored.push((term.clone(), size));
            self.stored.len() as u32 - 1
        }))
    }

    pub fn stored(&self, index: u32) -> &Stored {
        &self.stored[index as usize].0
    }

    pub fn size(&self, constant: Constant) -> usize {
        match constant {
            Constant::Immediate(_) => 1,
            Constant::Stored(index) => self.stored[index as usize].1,
        }
    }

    pub fn tag(&self, constant: Constant) -> u64 {
        match constant {
            Constant::Immediate(cell) => cell.tag(),
            Constant::Stored(index) => match self.stored(index) {
                Stored::Float(_) => FLOAT,
                Stored::Big(_) => BIG,
                Stored::Compound(functor, _) => compound_tag(*functor),
            },
        }
    }

    pub fn compound(&self, constant: Constant) -> Option<(Cell, &[Constant])> {
        let Constant::Stored(index) = constant else { return None };
        let Stored::Compound(functor, args) = self.stored(index) else { return None };
        Some((*functor, args))
    }

    pub fn float(&self, constant: Constant) -> Option<f64> {
        let Constant::Stored(index) = constant else { return None };
        let Stored::Float(bits) = self.stored(index) else { return None };
        Some(f64::from_bits(*bits))
    }

    /// The cell that a switch tells terms apart by: an atom or a small integer itself, or a functor.
    pub fn key(&self, constant: Constant) -> Option<Cell> {
        match constant {
            Constant::Immediate(cell) => Some(cell),
            Constant::Stored(_) => self.compound(constant).map(|(functor, _)| functor),
        }
    }
}

pub fn compound_tag(functor: Cell) -> u64 {
    if functor == CONS { LIST } else { STRUCT }
}

/// The tag of the terms that have this key.
pub fn key_tag(key: Cell) -> u64 {
    if is_functor(key) { compound_tag(key) } else { key.tag() }
}

pub fn is_functor(key: Cell) -> bool {
    key.low_byte() == FUNCTOR_LOW
}
