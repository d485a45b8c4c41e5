//! Instructions and terminators.

use crate::entities::{Block, FuncId, Position, Signature, Slot, Symbol, Type, Value, Variable};

macro_rules! opcodes {
    ($($(#[$doc:meta])* $variant:ident $name:literal ($($param:ident),*) -> ($($result:ident),*);)*) => {
        /// An operation whose results depend on its operands alone.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Opcode { $($(#[$doc])* $variant,)* }

        impl Opcode {
            pub const ALL: &[Opcode] = &[$(Opcode::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Opcode::$variant => $name,)* }
            }

            pub fn params(self) -> &'static [Type] {
                match self { $(Opcode::$variant => &[$(Type::$param),*],)* }
            }

            pub fn results(self) -> &'static [Type] {
                match self { $(Opcode::$variant => &[$(Type::$result),*],)* }
            }
        }
    };
}

opcodes! {
    /// Wraps, as do `Sub`, `Mul` and `Neg`.
    Add "add" (Word, Word) -> (Word);
    Sub "sub" (Word, Word) -> (Word);
    Mul "mul" (Word, Word) -> (Word);
    Neg "neg" (Word) -> (Word);
    /// The upper half of the signed product.
    MulHigh "mul_high" (Word, Word) -> (Word);
    /// Truncates. The divisor of a division or remainder must not be zero, nor may a signed quotient overflow.
    Div "div" (Word, Word) -> (Word);
    /// Has the dividend's sign.
    Rem "rem" (Word, Word) -> (Word);
    DivUnsigned "udiv" (Word, Word) -> (Word);
    RemUnsigned "urem" (Word, Word) -> (Word);
    /// The wrapped result, and whether it overflowed as a signed number.
    AddChecked "add_checked" (Word, Word) -> (Word, Bool);
    SubChecked "sub_checked" (Word, Word) -> (Word, Bool);
    MulChecked "mul_checked" (Word, Word) -> (Word, Bool);
    And "and" (Word, Word) -> (Word);
    Or "or" (Word, Word) -> (Word);
    Xor "xor" (Word, Word) -> (Word);
    Not "not" (Word) -> (Word);
    /// Shifts and rotations take their count modulo 64.
    Shl "shl" (Word, Word) -> (Word);
    /// Copies the sign.
    Shr "shr" (Word, Word) -> (Word);
    ShrUnsigned "ushr" (Word, Word) -> (Word);
    RotateLeft "rotl" (Word, Word) -> (Word);
    RotateRight "rotr" (Word, Word) -> (Word);
    CountOnes "count_ones" (Word) -> (Word);
    LeadingZeros "leading_zeros" (Word) -> (Word);
    Eq "eq" (Word, Word) -> (Bool);
    Ne "ne" (Word, Word) -> (Bool);
    Lt "lt" (Word, Word) -> (Bool);
    Le "le" (Word, Word) -> (Bool);
    Gt "gt" (Word, Word) -> (Bool);
    Ge "ge" (Word, Word) -> (Bool);
    LtUnsigned "ult" (Word, Word) -> (Bool);
    LeUnsigned "ule" (Word, Word) -> (Bool);
    GtUnsigned "ugt" (Word, Word) -> (Bool);
    GeUnsigned "uge" (Word, Word) -> (Bool);
    FAdd "fadd" (Float, Float) -> (Float);
    FSub "fsub" (Float, Float) -> (Float);
    FMul "fmul" (Float, Float) -> (Float);
    FDiv "fdiv" (Float, Float) -> (Float);
    FNeg "fneg" (Float) -> (Float);
    FAbs "fabs" (Float) -> (Float);
    Sqrt "sqrt" (Float) -> (Float);
    /// With a NaN, only `FNe` holds.
    FEq "feq" (Float, Float) -> (Bool);
    FNe "fne" (Float, Float) -> (Bool);
    FLt "flt" (Float, Float) -> (Bool);
    FLe "fle" (Float, Float) -> (Bool);
    FGt "fgt" (Float, Float) -> (Bool);
    FGe "fge" (Float, Float) -> (Bool);
    /// From a signed integer.
    ToFloat "to_float" (Word) -> (Float);
    /// Truncates and saturates; NaN gives 0.
    ToInteger "to_integer" (Float) -> (Word);
    FloatBits "float_bits" (Float) -> (Word);
    FloatFromBits "float_from_bits" (Word) -> (Float);
    /// 0 or 1.
    BoolToWord "bool_to_word" (Bool) -> (Word);
    BoolAnd "bool_and" (Bool, Bool) -> (Bool);
    BoolOr "bool_or" (Bool, Bool) -> (Bool);
    BoolNot "bool_not" (Bool) -> (Bool);
}

/// The width and kind of a load or store. A byte is loaded with zeros above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    U8,
    Word,
    Float,
}

impl Access {
    pub const ALL: &[Access] = &[Access::U8, Access::Word, Access::Float];

    pub fn name(self) -> &'static str {
        match self {
            Access::U8 => "u8",
            Access::Word => "word",
            Access::Float => "float",
        }
    }

    pub fn value_type(self) -> Type {
        if self == Access::Float { Type::Float } else { Type::Word }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Direct(FuncId),
    Indirect(Value, Box<Signature>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub callee: Callee,
    pub args: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// The bits of a constant of the result's type.
    Const(u64),
    /// An opcode with one operand has it in both places.
    Pure(Opcode, [Value; 2]),
    /// A condition, the value if it holds, and the value if not.
    Select([Value; 3]),
    Load {
        access: Access,
        address: Value,
        offset: i32,
    },
    Store {
        access: Access,
        address: Value,
        offset: i32,
        value: Value,
    },
    Get(Variable),
    Set(Variable, Value),
    /// The pointer that the nearest `Entry` function was given. It lives in a register of its own.
    State,
    Address(Symbol),
    SlotAddress(Slot),
    /// Boxed, since it would make every instruction nearly twice as large.
    Call(Box<Call>),
}

#[derive(Clone, Debug)]
pub struct Inst {
    pub op: Op,
    /// The results are `result_count` values numbered from this one.
    pub first_result: Value,
    pub result_count: u32,
    pub position: Position,
}

impl Inst {
    pub fn results(&self) -> impl Iterator<Item = Value> + use<> {
        (self.first_result.0..self.first_result.0 + self.result_count).map(Value)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub block: Block,
    pub args: Vec<Value>,
}

impl From<Block> for Edge {
    fn from(block: Block) -> Edge {
        Edge { block, args: Vec::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Terminator {
    Jump(Edge),
    /// Takes the first edge if the condition holds. That one is laid out next, unless it is cold.
    Branch(Value, [Edge; 2]),
    /// Compares a word with distinct constants. The targets take no arguments.
    Switch {
        value: Value,
        cases: Vec<(i64, Block)>,
        default: Block,
    },
    Return(Vec<Value>),
    /// Replaces this function's frame with the callee's.
    TailCall(Call),
    /// Control never gets here.
    #[default]
    Unreachable,
}

/// Writes a walk twice, for shared and for mutable references.
macro_rules! walks {
    ($operands:ident, $targets:ident, $iter:ident $(, $mutable:tt)?) => {
        impl Call {
            fn $operands(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Value)) {
                if let Callee::Indirect(address, _) = &$($mutable)? self.callee {
                    visit(address);
                }
                self.args.$iter().for_each(visit);
            }
        }

        impl Op {
            pub fn $operands(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Value)) {
                match self {
                    Op::Const(_) | Op::Get(_) | Op::State | Op::Address(_) | Op::SlotAddress(_) => {}
                    Op::Pure(_, operands) => operands.$iter().for_each(visit),
                    Op::Select(operands) => operands.$iter().for_each(visit),
                    Op::Load { address: value, .. } | Op::Set(_, value) => visit(value),
                    Op::Store { address, value, .. } => {
                        visit(address);
                        visit(value);
                    }
                    Op::Call(call) => call.$operands(visit),
                }
            }
        }

        impl Terminator {
            pub fn $operands(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Value)) {
                match self {
                    Terminator::Jump(edge) => edge.args.$iter().for_each(visit),
                    Terminator::Branch(condition, edges) => {
                        visit(condition);
                        edges.$iter().flat_map(|edge| edge.args.$iter()).for_each(visit);
                    }
                    Terminator::Switch { value, .. } => visit(value),
                    Terminator::Return(values) => values.$iter().for_each(visit),
                    Terminator::TailCall(call) => call.$operands(visit),
                    Terminator::Unreachable => {}
                }
            }

            pub fn $targets(&$($mutable)? self, mut visit: impl FnMut(&$($mutable)? Block)) {
                match self {
                    Terminator::Jump(edge) => visit(&$($mutable)? edge.block),
                    Terminator::Branch(_, edges) => edges.$iter().for_each(|edge| visit(&$($mutable)? edge.block)),
                    Terminator::Switch { cases, default, .. } => {
                        cases.$iter().for_each(|(_, block)| visit(block));
                        visit(default);
                    }
                    Terminator::Return(_) | Terminator::TailCall(..) | Terminator::Unreachable => {}
                }
            }
        }
    };
}

walks!(for_operands, for_targets, iter);
walks!(for_operands_mut, for_targets_mut, iter_mut, mut);
