//! The routines that a program's functions share.
//!
//! Those that answer a question use `Registers::scratch` for it and for the answer, and change no register. So a
//! function whose rare path needs one neither saves nor shuffles registers on its common path.

mod descriptor;
pub mod statics;
pub mod walk;

use tercet_abi::{Call, prolog::calls};
use tercet_ir::{Builder, Convention, FuncId, Linkage, Opcode, Signature, Type, Value};

use crate::{
    emit,
    prolog::lower::{
        generate::{
            Emitter, Generator,
            machine::{self, E, H, Machine, SCRATCH},
        },
        procedure::Tags,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// Stores `h`, `e` and this many cells, and returns this `Exit` to the runtime.
    Leave(u64, usize),
    /// Whether a term is a number.
    IsNumber,
    /// These two are [`walk`], and fall back on the next two.
    Unify,
    Identical,
    /// These make the runtime call of the same name.
    UnifyFully,
    IdenticalFully,
    Evaluate,
    CompareValues,
    Builtin,
}

impl Emitter<'_, '_> {
    pub fn ask(&mut self, routine: Routine, args: &[Value]) -> Value {
        let routine = self.all.routine(routine);
        args.iter().enumerate().for_each(|(index, &arg)| self.write(machine::scratch(index), arg));
        self.ir.call(&self.all.module, routine, &[]);
        self.read(SCRATCH)
    }

    pub fn runtime_call(&mut self, call: Call, args: &[Value]) -> Value {
        emit::runtime_call(&mut self.all.module, &mut self.ir, call, args).expect("every call has a result")
    }
}

impl Generator<'_> {
    pub fn routine(&mut self, routine: Routine) -> FuncId {
        if let Some(&id) = self.support.get(&routine) {
            return id;
        }
        let call = match routine {
            Routine::Leave(..) | Routine::IsNumber => None,
            Routine::Unify | Routine::UnifyFully => Some(calls::unify),
            Routine::Identical | Routine::IdenticalFully => Some(calls::identical),
            Routine::Evaluate => Some(calls::evaluate),
            Routine::CompareValues => Some(calls::compare_values),
            Routine::Builtin => Some(calls::builtin),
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
            (Routine::IsNumber, _) => is_number(&mut ir),
            (Routine::Unify | Routine::Identical, _) => {
                let binds = routine == Routine::Unify;
                let fallback = self.routine(if binds { Routine::UnifyFully } else { Routine::IdenticalFully });
                walk::define(&mut ir, &self.module, binds, fallback);
            }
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
}

fn is_number(ir: &mut Builder) {
    let term = ir.read(SCRATCH);
    let term = ir.follow(term, true);
    let answer = ir.has_tag_among(term, Tags::NUMBER, Tags::ANY);
    let answer = ir.unary(Opcode::BoolToWord, answer);
    ir.write(SCRATCH, answer);
    ir.ret(&[]);
}

fn leave(ir: &mut Builder, exit: u64) {
    let registers = [H, E].into_iter().chain((0..).map(machine::argument));
    registers.zip(ir.params()).for_each(|(register, value)| ir.write(register, value));
    let exit = ir.word(exit as i64);
    ir.ret(&[exit]);
}
