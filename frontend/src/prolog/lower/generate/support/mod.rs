//! The routines that a program's functions share.
//!
//! Those that answer a question use `Registers::scratch` for it and for the answer, and change no register. So a
//! function whose rare path needs one neither saves nor shuffles registers on its common path.

pub mod descriptor;
pub mod statics;
pub mod walk;

use rustc_hash::FxHashMap;
use tercet_abi::{
    Call,
    prolog::{calls, cell::FLOAT, machine::Exit},
};
use tercet_ir::{Access, Convention, FuncId, Linkage, Module, Opcode, Signature, Type, Value};

use super::machine::{self, Code, E, H, SCRATCH, TR, TrailRoutines, WORD};
use crate::prolog::lower::{
    abilities::Abilities,
    procedure::{Tags, Unit},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// Stores `h`, `e` and this many cells, and returns this `Exit` to the runtime.
    Leave(Exit, usize),
    /// Whether a term is a number that has a place in the order of numbers, as `nan` has not.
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
    Undo,
    /// It finds the variable on top of the trail, since [`walk`] still needs what is in `scratch`.
    NoteBinding,
}

/// The routines defined so far. A program gets only those that it uses.
pub struct Routines {
    defined: FxHashMap<Routine, FuncId>,
    abilities: Abilities,
    has_nan: bool,
}

impl Routines {
    pub fn new(unit: &Unit) -> Routines {
        Routines { defined: FxHashMap::default(), abilities: unit.abilities, has_nan: unit.dialect.has_float_flags() }
    }

    pub fn for_trail(&mut self, module: &mut Module) -> TrailRoutines {
        let Abilities { wakes, assigns, .. } = self.abilities;
        TrailRoutines {
            note_binding: wakes.then(|| self.function(module, Routine::NoteBinding)),
            undo: (wakes || assigns).then(|| self.function(module, Routine::Undo)),
        }
    }

    /// Emits a call of a routine that answers a question, and gives the answer.
    pub fn ask(&mut self, code: &mut Code, routine: Routine, args: &[Value]) -> Value {
        let routine = self.function(code.module, routine);
        args.iter().enumerate().for_each(|(index, &arg)| code.write(machine::scratch(index), arg));
        code.call_function(routine);
        code.read(SCRATCH)
    }

    pub fn function(&mut self, module: &mut Module, routine: Routine) -> FuncId {
        if let Some(&id) = self.defined.get(&routine) {
            return id;
        }
        let signature = match routine {
            Routine::Leave(_, cells) => machine::jump_signature(cells),
            // It has neither parameters nor results: they go through `scratch`.
            _ => Signature::words(Convention::Preserving, 0, 0),
        };
        let name = format!("{routine:?}").to_lowercase();
        let id = module.declare(&format!("${}", name.split('(').next().unwrap_or(&name)), Linkage::Local, signature);
        self.defined.insert(routine, id);
        let mut code = Code::new(module, id);
        match routine {
            Routine::Leave(exit, _) => leave(&mut code, exit),
            Routine::IsNumber => is_number(&mut code, self.has_nan),
            Routine::Unify | Routine::Identical => {
                let binds = routine == Routine::Unify;
                let fallback =
                    self.function(code.module, if binds { Routine::UnifyFully } else { Routine::IdenticalFully });
                code.trail_routines = self.for_trail(code.module);
                walk::define(&mut code, binds, fallback);
            }
            Routine::UnifyFully => forward(&mut code, calls::unify),
            Routine::IdenticalFully => forward(&mut code, calls::identical),
            Routine::Evaluate => forward(&mut code, calls::evaluate),
            Routine::CompareValues => forward(&mut code, calls::compare_values),
            Routine::Builtin => forward(&mut code, calls::builtin),
            Routine::Undo => {
                let mark = code.read(SCRATCH);
                tell(&mut code, calls::undo, mark);
            }
            Routine::NoteBinding => {
                let top = code.read(TR);
                let variable = code.fetch(top, -WORD);
                tell(&mut code, calls::note_binding, variable);
            }
        }
        code.finish();
        id
    }
}

fn forward(code: &mut Code, call: Call) {
    let params: Vec<Value> = (0..call.params.len()).map(|index| code.read(machine::scratch(index))).collect();
    let mut answer = code.runtime_call(call, &params);
    if code.type_of(answer) == Type::Bool {
        answer = code.unary(Opcode::BoolToWord, answer);
    }
    code.write(SCRATCH, answer);
    code.ret(&[]);
}

fn tell(code: &mut Code, call: Call, argument: Value) {
    code.runtime_effect(call, &[argument]);
    code.ret(&[]);
}

fn is_number(code: &mut Code, has_nan: bool) {
    let term = code.read(SCRATCH);
    let term = code.follow(term, true);
    if has_nan {
        let (is_float, other) = (code.has_tag(term, FLOAT), code.block());
        code.exit_unless(is_float, other);
        let value = code.load(Access::Float, term, WORD - FLOAT as i32);
        let answer = code.binary(Opcode::FEq, value, value);
        give(code, answer);
        code.switch_to(other);
    }
    let answer = code.has_tag_among(term, Tags::NUMBER, Tags::ANY);
    give(code, answer);
}

fn give(code: &mut Code, answer: Value) {
    let answer = code.unary(Opcode::BoolToWord, answer);
    code.write(SCRATCH, answer);
    code.ret(&[]);
}

fn leave(code: &mut Code, exit: Exit) {
    let registers = [H, E].into_iter().chain((0..).map(machine::argument));
    registers.zip(code.params()).for_each(|(register, value)| code.write(register, value));
    let exit = code.word(exit as i64);
    code.ret(&[exit]);
}
