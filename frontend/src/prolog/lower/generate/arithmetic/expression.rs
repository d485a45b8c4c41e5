//! The arithmetic expressions that have inline code.
//!
//! ```text
//! X * 2 + 1        Add(Multiply(X, 2), 1), an integer or a float, as X is
//! X mod 2          an integer, or else an error, which is the runtime's to raise
//! X / 2            a float, or in a dialect that keeps integers, either
//! random(X)        none: the runtime evaluates it
//! ```
//!
//! An expression is read from nodes, not from the clause, so `E = X + 1, Y is E` is inline too. Every function here
//! gives the same value each time and has no effect. Evaluating again and keeping findings both rely on that.

use tercet_abi::prolog::{
    calls::FLOAT_FUNCTIONS,
    cell::{ATOM_LOW, INT},
};
use tercet_ir::Value;

use crate::prolog::{
    lower::{
        constants::{Constant, is_functor},
        generate::state::{
            State,
            node::{Id, Node},
        },
        procedure::{Tags, Unit},
    },
    tuning,
};

pub enum Expression {
    Integer(i64),
    Float(f64),
    Unboxed(Value),
    /// A term known only at run time.
    Operand(Id),
    Apply(Function, Kind, Vec<Expression>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Add,
    Subtract,
    Multiply,
    Negate,
    Abs,
    Min,
    Max,
    Quotient,
    Div,
    Mod,
    Rem,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Complement,
    Sign,
    Gcd,
    HighestBit,
    BitCount,
    Truncate,
    Floor,
    Ceiling,
    Round,
    /// `^`.
    Raise,
    Divide,
    Power,
    ToFloat,
    Sqrt,
    /// A place in `FLOAT_FUNCTIONS`.
    Library(usize),
}

/// What an expression's value is, if it has one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Float,
    /// A float wherever the inline code applies, though the runtime may give an integer, as for `1 ** 2.5`.
    MostlyFloat,
    Either,
}

impl Kind {
    /// Whether the inline code gives a float.
    pub fn is_float(self) -> bool {
        matches!(self, Kind::Float | Kind::MostlyFloat)
    }
}

impl Expression {
    pub fn kind(&self) -> Kind {
        match self {
            Expression::Integer(_) => Kind::Integer,
            Expression::Float(_) | Expression::Unboxed(_) => Kind::Float,
            Expression::Operand(_) => Kind::Either,
            Expression::Apply(_, kind, _) => *kind,
        }
    }

    /// Gathers the operands, or with `integers_only` those that are not under a float operation.
    pub fn operands(&self, integers_only: bool, found: &mut Vec<Id>) {
        match self {
            Expression::Operand(id) if !found.contains(id) => found.push(*id),
            Expression::Apply(Function::Truncate | Function::Floor | Function::Ceiling | Function::Round, ..)
            | Expression::Apply(_, Kind::Float | Kind::MostlyFloat, _)
                if integers_only => {}
            Expression::Apply(_, _, args) => args.iter().for_each(|arg| arg.operands(integers_only, found)),
            _ => {}
        }
    }

    /// Whether it has a quotient that is an integer only if there is no remainder.
    pub fn divides_integers(&self) -> bool {
        let Expression::Apply(function, kind, args) = self else { return false };
        (*function, *kind) == (Function::Divide, Kind::Either) || args.iter().any(Expression::divides_integers)
    }

    /// None if it is left to the runtime.
    pub fn of(unit: &Unit, state: &mut State, id: Id) -> Option<Expression> {
        Expression::within(unit, state, id, &mut { tuning::LARGEST_EXPRESSION })
    }

    fn within(unit: &Unit, state: &mut State, id: Id, room: &mut usize) -> Option<Expression> {
        *room = room.checked_sub(1)?;
        let (node, constants) = (state.node(id), state.constants());
        let functor = match node {
            Node::Constant(Constant::Immediate(cell)) if cell.tag() == INT => {
                return Some(Expression::Integer(cell.int_value()));
            }
            Node::Constant(Constant::Immediate(cell)) => {
                return float_constant(constants.text(cell))
                    .filter(|_| cell.low_byte() == ATOM_LOW)
                    .map(Expression::Float);
            }
            Node::Constant(constant) if let Some(float) = constants.float(constant) => {
                return float.is_finite().then_some(Expression::Float(float));
            }
            Node::Float(value) => return Some(Expression::Unboxed(value)),
            // If it turns out to be an expression or a variable, the runtime gets the whole.
            Node::Held(held) if held.tags.meets(Tags::NUMBER) => {
                return Some(Expression::Operand(state.resolve(id)));
            }
            _ => state.key(node).filter(|&key| is_functor(key))?,
        };
        let function = function(constants.text(functor), functor.arity())?;
        let args = state
            .children(id)
            .into_iter()
            .map(|arg| Expression::within(unit, state, arg, room))
            .collect::<Option<Vec<_>>>()?;
        let (function, kind) = match unit.dialect.keeps_integers() {
            true => keeping_integers(function, &args, unit.may_change_division)?,
            false => (function, kind(function, &args)?),
        };
        Some(Expression::Apply(function, kind, args))
    }
}

/// As [`kind`], in a dialect where a function gives an integer whenever it can. There `**` is `^`.
fn keeping_integers(function: Function, args: &[Expression], may_change_division: bool) -> Option<(Function, Kind)> {
    use Function::*;
    let has_float = args.iter().any(|arg| arg.kind().is_float());
    Some(match (function, args) {
        (Divide | Power, _) if !has_float && may_change_division => return None,
        (Divide, _) if !has_float => (Divide, Kind::Either),
        (Divide, _) => (Divide, float_kind(args)),
        (Power | Raise, [base, exponent]) => {
            let kind = match (base.kind(), exponent) {
                (Kind::Integer, Expression::Integer(0..)) => Kind::Integer,
                // A negative exponent gives a float.
                _ if !has_float => Kind::Either,
                (Kind::Float, Expression::Integer(..=-1 | 1..)) => Kind::Float,
                _ => Kind::MostlyFloat,
            };
            (Raise, kind)
        }
        (Library(number), _) if FLOAT_FUNCTIONS[number].ends_with("_part") => {
            (function, has_float.then(|| float_kind(args))?)
        }
        _ => (function, kind(function, args)?),
    })
}

/// Of a function that gives a float if it is given one, as the inline code will be.
fn float_kind(args: &[Expression]) -> Kind {
    if args.iter().any(|arg| arg.kind() == Kind::Float) { Kind::Float } else { Kind::MostlyFloat }
}

/// What the inline code for a function gives, or None if there is none for such arguments.
fn kind(function: Function, args: &[Expression]) -> Option<Kind> {
    use Function::*;
    let has_float = args.iter().any(|arg| arg.kind().is_float());
    let all = |kind| args.iter().all(|arg| arg.kind() == kind);
    Some(match function {
        Divide | Power | ToFloat | Sqrt | Library(_) => Kind::Float,
        Truncate | Floor | Ceiling | Round => Kind::Integer,
        _ if all(Kind::Integer) => Kind::Integer,
        // The result would be of either type, by the values.
        Min | Max if has_float && !all(Kind::Float) => return None,
        Add | Subtract | Multiply | Negate | Abs | Sign | Min | Max | Raise if has_float => float_kind(args),
        Add | Subtract | Multiply | Negate | Abs | Sign | Min | Max | Raise => Kind::Either,
        // The rest take only integers, and the error is the runtime's to raise.
        _ if has_float => return None,
        _ => Kind::Integer,
    })
}

fn float_constant(name: &str) -> Option<f64> {
    match name {
        "pi" => Some(std::f64::consts::PI),
        "e" => Some(std::f64::consts::E),
        _ => None,
    }
}

fn function(name: &str, arity: u32) -> Option<Function> {
    use Function::*;
    Some(match (name, arity) {
        ("+", 2) => Add,
        ("-", 2) => Subtract,
        ("*", 2) => Multiply,
        ("-", 1) => Negate,
        ("abs", 1) => Abs,
        ("min", 2) => Min,
        ("max", 2) => Max,
        ("//", 2) => Quotient,
        ("div", 2) => Div,
        ("mod", 2) => Mod,
        ("rem", 2) => Rem,
        ("<<", 2) => ShiftLeft,
        (">>", 2) => ShiftRight,
        ("/\\", 2) => And,
        ("\\/", 2) => Or,
        ("xor", 2) => Xor,
        ("\\", 1) => Complement,
        ("sign", 1) => Sign,
        ("gcd", 2) => Gcd,
        ("msb", 1) => HighestBit,
        ("popcount", 1) => BitCount,
        ("truncate", 1) => Truncate,
        ("floor", 1) => Floor,
        ("ceiling", 1) => Ceiling,
        ("round" | "integer", 1) => Round,
        ("^", 2) => Raise,
        ("**", 2) => Power,
        ("/", 2) => Divide,
        ("float", 1) => ToFloat,
        ("sqrt", 1) => Sqrt,
        (_, 1) => Library(FLOAT_FUNCTIONS.iter().position(|&known| known == name)?),
        _ => return None,
    })
}
