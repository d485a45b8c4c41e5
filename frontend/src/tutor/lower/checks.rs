//! In a debug build of the compiler, has the lesson check what the optimiser assumes about its values.
//!
//! A check that fails is an execution error that names the statement and the assumption, and that `iferror` does not
//! catch. A release build emits none of this.

use tercet_abi::tutor::calls;
use tercet_abi::tutor::expression::Expr;
use tercet_abi::tutor::names::Assumption;
use tercet_abi::tutor::word::{Type, Words};
use tercet_ir::Opcode::*;
use tercet_ir::Value;

use super::emitter::Emitter;
use super::variables::Located;

const CHECKS: bool = cfg!(debug_assertions);

impl Emitter<'_, '_> {
    fn check(&mut self, assumption: Assumption, holds: impl FnOnce(&mut Self) -> Value) {
        if CHECKS {
            let (holds, assumption) = (holds(self), self.word(assumption as i64));
            self.require(holds, calls::fail_assumption, &[assumption]);
        }
    }

    /// Evaluates an expression whose bounds are about to be relied on.
    pub fn bounded_value(&mut self, expr: &Expr) -> Value {
        let value = self.value(expr);
        if let Some((least, most)) = (CHECKS && self.words == Words::Plato).then(|| self.ranges.of(expr)).flatten() {
            self.check(Assumption::Range, |this| {
                this.chain(value, [(Sub, least), (LeUnsigned, most.wrapping_sub(least))])
            });
        }
        value
    }

    /// For an expression that has no effect.
    pub fn check_bounds(&mut self, expr: &Expr) {
        if CHECKS {
            self.bounded_value(expr);
        }
    }

    /// `value` is that of the register that caches the variable.
    pub fn check_register(&mut self, located: &Located, value: Value, form: Type) {
        self.check(Assumption::Register, |this| {
            let both = [this.load_cell(located, form), value];
            let [cell, register] = both.map(|it| if form == Type::Float { this.unary(FloatBits, it) } else { it });
            this.binary(Eq, cell, register)
        });
    }

    pub fn check_bits(&mut self, cell: Value) {
        self.check(Assumption::Bits, |this| this.holds_bits(cell, true));
    }
}
