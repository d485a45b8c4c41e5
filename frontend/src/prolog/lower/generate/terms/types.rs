//! The type tests of a dialect that has more types than there are tags.
//!
//! ```text
//! integer(X)       a small integer, or a big one's tag and no denominator
//! compound(X)      a list, a structure, or the low byte of `f()`
//! ```
//!
//! The state knows only tags, so after such a test it knows those that the type can have, and after its failure those
//! that another type can.

use tercet_abi::prolog::{
    atoms::NIL,
    cell::{ATOM, ATOM_LOW, BIG, BRACKETS_LOW, Cell, NO_ARGUMENTS_LOW, NUMERATOR_SHIFT, STRING_LOW},
};
use tercet_ir::{Block, Opcode, Value};

use crate::prolog::lower::{
    generate::{Emitter, machine::WORD, state::node::Id},
    procedure::{Tags, Type},
};

const LOW_BYTE: u64 = u8::MAX as u64;

impl Emitter<'_, '_> {
    pub fn test_marked_type(&mut self, id: Id, wanted: Type) {
        let tags = self.state.tags(self.state.node(id));
        if !tags.meets(wanted.possible().without(wanted.sure())) {
            return self.test_type(id, wanted.sure());
        }
        let (value, [yes, no]) = (self.dereference(id), [self.code.block(), self.code.block()]);
        if tags.meets(wanted.sure()) {
            let is_sure = self.code.has_tag_among(value, wanted.sure(), tags);
            self.code.exit_if(is_sure, yes);
        }
        self.look_past_tag(value, wanted, [yes, no]);
        let before = self.state.node(id);
        self.code.switch_to(no);
        self.state.narrow(id, value, tags.without(wanted.sure()));
        self.fail();
        self.code.switch_to(yes);
        self.state.set(id, before);
        self.state.narrow(id, value, wanted.possible());
    }

    /// Ends the block. `value` is dereferenced, and has none of the tags that are sure to be of the type.
    fn look_past_tag(&mut self, value: Value, wanted: Type, [yes, no]: [Block; 2]) {
        let holds = match wanted {
            Type::Integer => {
                let is_big = self.code.has_tag(value, BIG);
                self.code.exit_unless(is_big, no);
                let sign = self.code.fetch(value, WORD - BIG as i32);
                self.code.binary_imm(Opcode::LtUnsigned, sign, 1 << NUMERATOR_SHIFT)
            }
            Type::String => self.has_low_byte(value, STRING_LOW),
            Type::Compound => self.has_low_byte(value, NO_ARGUMENTS_LOW),
            Type::Atomic => {
                let is_compound = self.has_low_byte(value, NO_ARGUMENTS_LOW);
                self.code.exit_if(is_compound, no);
                self.code.has_tag(value, ATOM)
            }
            Type::Atom | Type::Callable => {
                if wanted == Type::Callable {
                    let is_compound = self.has_low_byte(value, NO_ARGUMENTS_LOW);
                    self.code.exit_if(is_compound, yes);
                }
                if !self.unit.dialect.empty_list_is_atom() {
                    let is_empty_list = self.code.is_cell(value, Cell::atom(NIL));
                    self.code.exit_if(is_empty_list, no);
                }
                // The atom `'[]'` has one more bit than any other.
                let unmarked = self.code.plus(value, -(ATOM_LOW as i64));
                self.code.lacks_bits(unmarked, LOW_BYTE & !(BRACKETS_LOW ^ ATOM_LOW))
            }
        };
        self.code.branch(holds, yes, no);
    }

    pub fn has_low_byte(&mut self, value: Value, low_byte: u64) -> Value {
        let unmarked = self.code.plus(value, -(low_byte as i64));
        self.code.lacks_bits(unmarked, LOW_BYTE)
    }

    /// Whether a term may be `f()`.
    pub fn may_lack_arguments(&self, id: Id) -> bool {
        let node = self.state.node(id);
        self.unit.dialect.has_marked_terms()
            && self.state.tags(node).meets(Tags::ATOM)
            && self.state.key(node).is_none_or(|key| key.low_byte() == NO_ARGUMENTS_LOW)
    }
}
