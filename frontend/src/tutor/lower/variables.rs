//! Loads and stores: cells, segments, and the registers that stand for them.
//!
//! A register equals what a load from its cell would give. So it takes a stored value only after the cell's own
//! changes to it, and is loaded again if an indexed store may have hit its cell:
//!
//! ```text
//! calc    n1⇐2×rmask(59)+1     minus zero in the cell, and 0 in a register that holds an integer
//!         v2⇐10**(-280)/3      48 bits in the cell, and so in the register
//!         n(k)⇐0               if k is 1 or 2, both registers are loaded again
//! ```
//!
//! A cell that the lesson never uses as a float is taken to hold bits, with no test. The runtime keeps that true.

use std::mem::offset_of;
use std::ops::Range;

use tercet_abi::tutor::calls;
use tercet_abi::tutor::expression::{Place, Shape};
use tercet_abi::tutor::memory::{CELLS, FRAME_WORDS, Header};
use tercet_abi::tutor::word::{Field, Type, Words, ones};
use tercet_ir::Opcode::*;
use tercet_ir::{Access, Value};

use super::emitter::{Emitter, Register};

/// A place whose index has been worked out and checked.
pub struct Located {
    /// The addresses that it might have, and how far it is from the first.
    pub reach: Range<usize>,
    pub word: Option<Value>,
    /// The same plus 1, where that is at hand and spares a subtraction.
    pub index: Option<Value>,
    /// For a segment: how many bits lie to its right, its width, and whether it is signed.
    pub field: Option<(Value, u8, bool)>,
}

/// What is to be stored, in every form that it may be wanted in. Those that go unused cost nothing.
#[derive(Clone, Copy)]
pub struct Word {
    pub bits: Value,
    pub integer: Value,
}

impl Located {
    fn at(address: usize) -> Located {
        Located { reach: address..address + 1, word: None, index: None, field: None }
    }
}

impl Emitter<'_, '_> {
    /// `index` has been checked.
    pub fn locate(&mut self, place: &Place, index: Option<Value>) -> Located {
        let (reach, element) = (place.reach(self.words), index.map(|index| self.chain(index, [(Add, -1)])));
        match (place.shape, element) {
            (Shape::Packed { width, signed }, Some(element)) => {
                let (word_width, bits) = (i64::from(self.words.width()), i64::from(width));
                let each = word_width / bits;
                // Exact, since no segment has a million elements.
                let word = self.chain(element, [(Mul, ((1 << 32) + each - 1) / each), (ShrUnsigned, 32)]);
                let (before, start) = (
                    self.chain(word, [(Mul, each * bits), (Add, word_width - bits)]),
                    self.chain(element, [(Mul, bits)]),
                );
                Located {
                    reach,
                    word: Some(word),
                    index: None,
                    field: Some((self.binary(Sub, before, start), width, signed)),
                }
            }
            (Shape::Field(Field { shift, width, signed }), word) => {
                Located { reach, word, index, field: Some((self.word(shift.into()), width, signed)) }
            }
            (_, word) => Located { reach, word, index, field: None },
        }
    }

    /// Its address as the runtime counts them.
    pub fn address(&mut self, located: &Located) -> Value {
        let mut address = self.word(located.reach.start as i64);
        let frame = (located.reach.start >= CELLS).then(|| self.chain(self.depth, [(Mul, FRAME_WORDS as i64)]));
        for offset in frame.into_iter().chain(located.word) {
            address = self.binary(Add, address, offset);
        }
        address
    }

    /// A base and an offset.
    fn cell(&mut self, located: &Located) -> (Value, i32) {
        debug_assert!(
            self.registers.range(located.reach.clone()).all(|(_, register)| !register.is_private),
            "a private variable has no cell"
        );
        let (mut base, offset) = match located.reach.start.checked_sub(CELLS) {
            Some(word) => {
                let (locals, frame) = (
                    self.field(Access::Word, offset_of!(Header, locals)),
                    self.chain(self.depth, [(Mul, 8 * FRAME_WORDS as i64)]),
                );
                (self.binary(Add, locals, frame), 8 * word)
            }
            None => (self.builder.state(), offset_of!(Header, cells) + 8 * located.reach.start),
        };
        if let Some(word) = located.index.or(located.word) {
            let bytes = self.chain(word, [(Shl, 3)]);
            base = self.binary(Add, base, bytes);
        }
        (base, offset as i32 - 8 * i32::from(located.index.is_some()))
    }

    pub fn holds_bits(&mut self, cell: Value, holds: bool) -> Value {
        let extended = self.extend(cell);
        self.binary(if holds { Eq } else { Ne }, extended, cell)
    }

    fn load_bits(&mut self, located: &Located) -> Value {
        let (base, offset) = self.cell(located);
        let cell = self.builder.load(Access::Word, base, offset);
        if self.words == Words::Jones || !self.shared.tables.floats[located.reach.clone()].contains(&true) {
            self.check_bits(cell);
            return cell;
        }
        let is_bits = self.holds_bits(cell, true);
        self.unless_rare(is_bits, &[cell], |this| vec![this.rare_call(calls::bits_of_cell, &[cell])])[0]
    }

    /// Gives `usual`, unless `cell` looks like bits and is not zero.
    fn unless_bits(&mut self, cell: Value, usual: &[Value], rare: impl FnOnce(&mut Self) -> Vec<Value>) -> Vec<Value> {
        if self.words == Words::Jones {
            return usual.to_vec();
        }
        let is_float = self.holds_bits(cell, false);
        self.unless_rare(is_float, usual, |this| {
            let is_zero = this.chain(cell, [(Eq, 0)]);
            this.unless_rare(is_zero, usual, rare)
        })
    }

    pub fn load_cell(&mut self, located: &Located, form: Type) -> Value {
        if form != Type::Float {
            let bits = self.load_bits(located);
            return if form == Type::Integer { self.carry_sign(Sub, bits) } else { bits };
        }
        let (base, offset) = self.cell(located);
        let float = self.builder.load(Access::Float, base, offset);
        let cell = self.unary(FloatBits, float);
        self.unless_bits(cell, &[float], |this| vec![this.rare_call(calls::float_of_cell, &[cell])])[0]
    }

    fn register(&self, located: &Located) -> Option<Register> {
        self.registers.get(&located.reach.start).copied().filter(|_| located.word.is_none())
    }

    /// A segment is always loaded as an integer.
    pub fn load(&mut self, located: &Located, form: Type) -> Value {
        let is_unsaved = self.is_unsaved(located.reach.start);
        if let Some((shift, width, signed)) = located.field {
            let bits = self.load_bits(located);
            let pattern = self.binary(Shr, bits, shift);
            return self.field_value(pattern, width, signed);
        }
        match self.register(located).filter(|register| {
            register.form == form || register.form == Type::Bits || register.is_private || is_unsaved
        }) {
            Some(register) => {
                debug_assert_eq!(register.form == Type::Float, form == Type::Float, "a register has one view");
                let value = self.builder.get(register.variable);
                if !register.is_private && !is_unsaved {
                    self.check_register(located, value, register.form);
                }
                if register.form == form {
                    value
                } else {
                    self.carry_sign(if form == Type::Integer { Sub } else { Add }, value)
                }
            }
            None => self.load_cell(located, form),
        }
    }

    fn field_value(&mut self, pattern: Value, width: u8, signed: bool) -> Value {
        if !signed {
            return self.chain(pattern, [(And, ones(width.into()) as i64)]);
        }
        let bits = self.extend_from(pattern, width.into());
        self.carry_sign(Sub, bits)
    }

    /// Stores the low end of `pattern` in a segment, and gives what it then holds.
    pub fn store_field(
        &mut self,
        located: &Located,
        (shift, width, signed): (Value, u8, bool),
        pattern: Value,
    ) -> Value {
        debug_assert!(self.register(located).is_none(), "a word with a segment in it has no register");
        let (old, mask) = (self.load_bits(located), self.word(ones(width.into()) as i64));
        let (kept, cut) = (self.binary(Shl, mask, shift), self.binary(And, pattern, mask));
        let (kept, placed) = (self.unary(Not, kept), self.binary(Shl, cut, shift));
        let rest = self.binary(And, old, kept);
        let new = self.binary(Or, rest, placed);
        let bits = self.extend(new);
        self.store_cell(located, bits);
        self.field_value(pattern, width, signed)
    }

    pub fn store_word(&mut self, located: &Located, word: Word) {
        let register = self.register(located);
        if let Some(Register { variable, form, .. }) = register {
            self.builder.set(variable, if form == Type::Integer { word.integer } else { word.bits });
        }
        if !register.is_some_and(|register| register.is_private || self.is_unsaved(located.reach.start)) {
            self.store_cell(located, word.bits);
        }
    }

    /// Gives what the place then holds. A float that looks like bits is kept in the CDC format, which is coarser.
    pub fn store_float(&mut self, located: &Located, float: Value) -> Value {
        let (register, raw) = (self.register(located), self.unary(FloatBits, float));
        let forms = self.unless_bits(raw, &[float, raw], |this| {
            let cell = this.rare_call(calls::cell_of_float, &[raw]);
            vec![this.rare_call(calls::float_of_cell, &[cell]), cell]
        });
        if let Some(register) = register {
            self.builder.set(register.variable, forms[0]);
        }
        if !register.is_some_and(|register| register.is_private) {
            self.store_cell(located, forms[1]);
        }
        forms[0]
    }

    fn store_cell(&mut self, located: &Located, cell: Value) {
        let (base, offset) = self.cell(located);
        self.builder.store(Access::Word, base, offset, cell);
        // An indexed store may have hit a variable that is cached.
        let mut exposed = self.registers.range(located.reach.clone()).map(|(&address, _)| address);
        let (Some(word), Some(first)) = (located.word, exposed.next()) else { return };
        let last = exposed.next_back().unwrap_or(first);
        let is_clear =
            self.chain(word, [(Sub, (first - located.reach.start) as i64), (GtUnsigned, (last - first) as i64)]);
        self.unless_rare(is_clear, &[], |this| {
            this.refresh(first..last + 1);
            Vec::new()
        });
    }

    /// Loads the cached variables among `addresses` from their cells.
    pub fn refresh(&mut self, addresses: Range<usize>) {
        let cached = self
            .registers
            .range(addresses)
            .filter(|&(&address, register)| !register.is_private && !self.is_unsaved(address));
        for (address, register) in cached.map(|(&address, &register)| (address, register)).collect::<Vec<_>>() {
            let value = self.load_cell(&Located::at(address), register.form);
            self.builder.set(register.variable, value);
        }
    }
}
