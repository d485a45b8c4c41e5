//! Lays out in read-only data the ground terms that code refers to.
//!
//! ```text
//! primes([2, 3, 5, 7]).      primes(--) returns an address, and builds nothing
//! ```
//!
//! That is safe because only variables are ever written to, and the collector leaves alone what is outside the heap.
//! Where arguments can be assigned to, the program sees only copies of these terms.

use rustc_hash::FxHashMap;
use tercet_abi::prolog::cell::Cell;
use tercet_ir::{DataId, Linkage, Module, Symbol};

use crate::prolog::lower::constants::{CONS, Constant, Constants, Stored};

pub struct Statics {
    pub data: DataId,
    offsets: FxHashMap<u32, i64>,
}

impl Statics {
    pub fn new(module: &mut Module) -> Statics {
        Statics { data: module.declare_data("terms", Linkage::Local), offsets: FxHashMap::default() }
    }

    /// What to add to the data's address to get the cell of a stored term.
    pub fn offset(&mut self, module: &mut Module, constants: &Constants, index: u32) -> i64 {
        // Arguments are laid out first, with a stack of our own, since a list may be very long.
        let mut waiting = vec![index];
        while let Some(&next) = waiting.last() {
            let before = waiting.len();
            if let Stored::Compound(_, args) = constants.stored(next) {
                waiting.extend(args.iter().filter_map(|arg| match arg {
                    Constant::Stored(arg) if !self.offsets.contains_key(arg) => Some(*arg),
                    _ => None,
                }));
            }
            if waiting.len() == before {
                waiting.pop();
                if !self.offsets.contains_key(&next) {
                    self.lay_out(module, constants, next);
                }
            }
        }
        self.offsets[&index]
    }

    /// Its arguments are laid out already.
    fn lay_out(&mut self, module: &mut Module, constants: &Constants, index: u32) {
        let data = module.data_mut(self.data);
        // The offset has the tag in it, so that the sum is a finished cell.
        self.offsets.insert(index, data.bytes.len() as i64 + constants.tag(Constant::Stored(index)) as i64);
        let raw = match constants.stored(index) {
            Stored::Float(bits) => std::slice::from_ref(bits),
            Stored::Big(words) => words,
            Stored::Compound(functor, args) => {
                if *functor != CONS {
                    data.push_word(functor.0);
                }
                return args.iter().for_each(|arg| match arg {
                    Constant::Immediate(cell) => data.push_word(cell.0),
                    Constant::Stored(arg) => data.push_address(Symbol::Data(self.data), self.offsets[arg]),
                });
            }
        };
        data.push_word(Cell::box_header(raw.len()).0);
        raw.iter().for_each(|&word| data.push_word(word));
    }
}
