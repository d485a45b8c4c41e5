//! The routines that a program's functions share.
//!
//! Those that answer a question use `Registers::scratch` for it and for the answer, and change no register. So a
//! function whose rare path needs one neither saves nor shuffles registers on its common path.

use tercet_abi::{
    Call,
    prolog::{
        calls,
        cell::{REF, STRUCT, TAG_MASK},
    },
};
use tercet_ir::{Builder, Convention, Edge, FuncId, Linkage, Opcode, Signature, Type, Value};

use super::{
    Emitter, Generator,
    machine::{self, E, H, Machine, SCRATCH},
};
use crate::emit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// Stores `h`, `e` and this many cells, and returns this `Exit` to the runtime.
    Leave(u64, usize),
    /// These two settle variables and terms with different keys, and pass the rest to the next two.
    Unify,
    Identical,
    /// These make the runtime call of the same name.
    UnifyFully,
    IdenticalFully,
    Compare,
    Evaluate,
    CompareValues,
    Builtin,
    Cut,
}

impl Emitter<'_, '_> {
    pub(super) fn ask(&mut self, routine: Routine, args: &[Value]) -> Value {
        let routine = self.all.routine(routine);
        args.iter().enumerate().for_each(|(index, &arg)| self.write(machine::scratch(index), arg));
        self.ir.call(&self.all.module, routine, &[]);
        self.read(SCRATCH)
    }

    pub(super) fn runtime_call(&mut self, call: Call, args: &[Value]) -> Value {
        emit::runtime_call(&mut self.all.module, &mut self.ir, call, args).expect("every call has a result")
    }
}

impl Generator<'_> {
    pub(super) fn routine(&mut self, routine: Routine) -> FuncId {
        if let Some(&id) = self.support.get(&routine) {
            return id;
        }
        let call = match routine {
            Routine::Leave(..) => None,
            Routine::Unify | Routine::UnifyFully => Some(calls::unify),
            Routine::Identical | Routine::IdenticalFully => Some(calls::identical),
            Routine::Compare => Some(calls::compare),
            Routine::Evaluate => Some(calls::evaluate),
            Routine::CompareValues => Some(calls::compare_values),
            Routine::Builtin => Some(calls::builtin),
            Routine::Cut => Some(calls::cut),
        };
        let signature = match routine {
            Routine::Leave(_, cells) => machine::jump_signature(cells),
            _ => Signature::words(Convention::Preserving, 0, 0),
        };
        let name = format!("{routine:?}").to_lowercase();
        let id =
            self.module.declare(&format!("${}", name.split('(').next().unwrap_or(&name)), Linkage::Local, signature);
        self.support.insert(routine, id);
        let mut ir = Builder::new(&self.module, id);
        match (routine, call) {
            (Routine::Leave(exit, _), _) => leave(&mut ir, exit),
            (Routine::Unify, _) => self.settle_simple_cases(&mut ir, Routine::UnifyFully),
            (Routine::Identical, _) => self.settle_simple_cases(&mut ir, Routine::IdenticalFully),
            (_, call) => self.forward(&mut ir, call.expect("the routine stands for a call")),
        }
        ir.finish(&mut self.module);
        id
    }

    fn forward(&mut self, ir: &mut Builder, call: Call) {
        let params: Vec<Value> = (0..call.params.len()).map(|index| ir.read(machine::scratch(index))).collect();
        let mut answer = emit::runtime_call(&mut self.module, ir, call, &params).expect("every call has a result");
        if ir.type_of(answer) == Type::Bool {
            answer = ir.unary(Opcode::BoolToWord, answer);
        }
        ir.write(SCRATCH, answer);
        ir.ret(&[]);
    }

    fn settle_simple_cases(&mut self, ir: &mut Builder, fully: Routine) {
        let binds = fully == Routine::UnifyFully;
        let [left, right] = [0, 1].map(|index| {
            let value = ir.read(machine::scratch(index));
            ir.follow(value, true)
        });
        let (yes, no, binding) = (ir.block(), ir.block(), ir.block_with(&[Type::Word; 2]));
        let equal = ir.binary(Opcode::Eq, left, right);
        ir.exit_if(equal, yes);
        let bind = |variable, term| {
            if binds { Edge { block: binding, args: vec![variable, term] } } else { no.into() }
        };
        let (left_is_variable, right_is_variable, bound) = (ir.has_tag(left, REF), ir.has_tag(right, REF), ir.block());
        ir.exit_unless(left_is_variable, bound);
        ir.exit_unless(right_is_variable, bind(left, right));
        // Of two variables the newer is bound, as in the runtime.
        let left_is_newer = ir.binary(Opcode::GtUnsigned, left, right);
        ir.branch(left_is_newer, bind(left, right), bind(right, left));

        ir.switch_to(bound);
        ir.exit_if(right_is_variable, bind(right, left));
        let difference = ir.binary(Opcode::Xor, left, right);
        let (same_tag, immediate) = (ir.lacks_bits(difference, TAG_MASK), ir.are_integers(&[left], true));
        ir.exit_unless(same_tag, no);
        ir.exit_if(immediate, no);
        let is_structure = ir.has_tag(left, STRUCT);
        ir.when(is_structure, |ir| {
            let functors = [left, right].map(|structure| ir.functor_of(structure));
            let same_functor = ir.binary(Opcode::Eq, functors[0], functors[1]);
            ir.exit_unless(same_functor, no);
        });
        let fully = self.routine(fully);
        ir.call(&self.module, fully, &[]);
        ir.ret(&[]);

        if binds {
            ir.switch_to(binding);
            let pair = ir.block_params(binding);
            ir.put(pair[0], 0, pair[1]);
            let boundary = ir.read(machine::scratch(2));
            ir.trail_below(pair[0], boundary);
            ir.jump(yes, &[]);
        }
        for (block, answer) in [(yes, 1), (no, 0)] {
            ir.switch_to(block);
            ir.write_word(SCRATCH, answer);
            ir.ret(&[]);
        }
    }
}

fn leave(ir: &mut Builder, exit: u64) {
    let registers = [H, E].into_iter().chain((0..).map(machine::argument));
    registers.zip(ir.params()).for_each(|(register, value)| ir.write(register, value));
    let exit = ir.word(exit as i64);
    ir.ret(&[exit]);
}
