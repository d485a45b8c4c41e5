//! Procedures: predicates whose clause bodies are flat lists of goals, with every name resolved.

use std::{cmp::Ordering, rc::Rc};
use tercet_abi::prolog::cell::{ATOM, BIG, Cell, FLOAT, INT, LIST, REF, STRUCT};
use tercet_reader::Dialect;

use super::{
    abilities::Abilities,
    constants::{Constant, Constants},
};
use crate::{
    prolog::term::{Key, Term},
    source::Span,
};

/// A whole program.
#[derive(Default)]
pub struct Unit {
    pub procedures: Vec<Procedure>,
    pub constants: Rc<Constants>,
    /// The predicates that the runtime and compiled code know each other's by.
    pub table: Vec<Listed>,
    /// Whether a choice point can have a clean-up goal, which a cut must run.
    pub has_cleanups: bool,
    /// Whether floats are likely enough to deserve inline code.
    pub has_floats: bool,
    /// Set if a goal made at run time may name any predicate, so that each needs a general entry.
    pub opening: Option<Opening>,
    pub abilities: Abilities,
    /// The place of `'$wake'/0` in `table`, if goals can be woken.
    pub wake: Option<usize>,
    /// The same for an `arg/3` that tries each argument in turn, if the dialect has that and the program calls `arg/3`.
    pub each_argument: Option<usize>,
    pub dialect: Dialect,
    /// The atom index of the name that `functor/3` gives to a list's pair.
    pub list_name: u32,
    /// Whether a flag may change what `/` and `**` make of two integers.
    pub may_change_division: bool,
    /// The parts of the runtime that the executable holds.
    pub parts: Vec<tercet_abi::Call>,
}

/// The first reason that was found for a program to be open to any goal.
#[derive(Clone, Copy)]
pub enum Opening {
    TopLevel,
    /// The clause interpreter has clauses with bodies.
    InterpretedRules,
    /// This clause calls or asserts a goal that is not known yet.
    Goal(Span),
}

pub struct Listed {
    pub module: u32,
    pub name: u32,
    pub arity: usize,
    pub entry: Entry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// The runtime defines it, or nothing does.
    Runtime,
    /// The runtime may call it.
    Compiled(ProcedureId),
    /// The program defines it, but no goal made at run time can name it.
    Hidden,
}

/// An index into [`Unit::procedures`].
pub type ProcedureId = usize;

pub struct Procedure {
    pub name: String,
    pub clauses: Vec<FlatClause>,
    pub provenance: Provenance,
    /// For a table of ground facts: a procedure that tries each in turn, by reading them from data.
    pub scan: Option<ProcedureId>,
    /// The sum of its clauses' sizes.
    pub size: usize,
    /// For a copy: how many of its last arguments are the variables of the terms that it was copied for.
    pub leaves: usize,
}

/// What a procedure was made from.
pub enum Provenance {
    Predicate(Key),
    /// A predicate, for the calls that look like this goal. Variable `n` in it is the procedure's argument `n`.
    Copy(Key, Term),
    /// A control construct, or a part of a long body. It is *auxiliary*: called from one place.
    Construct,
    /// The facts of this procedure, as a loop.
    Rows(ProcedureId),
}

/// A clause whose body has no control construct.
pub struct FlatClause {
    pub head: Vec<Template>,
    /// The head, with what the unifications that open the body add to it.
    pub index: Vec<Template>,
    /// The same with only those that are done before any goal can wake, if they are fewer.
    pub wary_index: Option<Vec<Template>>,
    pub body: Vec<Goal>,
    /// How many of the first goals only give names to structures of the head.
    pub namings: usize,
    /// For each variable, the goals from its first use to its last, counting the head as 0 and the body from 1.
    pub uses: Vec<(u32, u32)>,
    pub size: usize,
    pub span: Span,
}

/// The variable that holds the choice point which the clause's own cuts go back to.
pub const BARRIER: u32 = 0;

/// A term as a clause has it, with its ground parts made constants. Each run of the clause makes nodes from it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Template {
    Var(u32),
    Constant(Constant),
    /// Has a variable in it.
    Compound(Cell, Rc<[Template]>),
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub op: Op,
    pub args: Vec<Template>,
    /// Whether it is one step of the source with the head or the goal before it, so that no goal wakes in between.
    pub is_joined: bool,
}

/// What a goal does. `docs/prolog-compiler.md` says where else a new one must be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Fail,
    Unify,
    /// To the choice point in its argument.
    Cut,
    /// Whether its argument has one of these tags.
    Test(Tags),
    /// A test that the tag does not always settle.
    Type(Type),
    Is,
    Compare(Order, Relation),
    /// `compare/3`. An `Op` that holds a built-in's number falls back on that built-in.
    Order(usize),
    Functor(usize),
    Arg(usize),
    /// Whether this byte of `Registers::changed` is zero.
    Unchanged(i32),
    Builtin(Builtin),
    Call(ProcedureId),
    /// An index into [`Unit::table`].
    Runtime(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Builtin {
    pub number: usize,
    pub grounds: Grounds,
    pub binds: Binds,
    pub wakes: Wakes,
}

/// When a built-in may leave goals to be woken, in a program that has any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wakes {
    Never,
    /// If it is given a variable that was there before.
    ByBinding,
    /// It gives only the first solution of this predicate of [`Unit::table`], which a woken goal could reject. So where
    /// one could wake, that predicate is called instead.
    Instead(usize),
    Always,
    /// Always, and it is the solver's, which is far slower than any code around it.
    Constrains,
}

/// A type in a dialect where strings and `f()` have an atom's tag, and rationals that of a big integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Atom,
    Atomic,
    Callable,
    Compound,
    Integer,
    String,
}

impl Type {
    /// The tags whose terms all have the type.
    pub fn sure(self) -> Tags {
        match self {
            Type::Atom | Type::String => Tags::NONE,
            Type::Atomic => Tags::NUMBER,
            Type::Callable | Type::Compound => Tags::COMPOUND,
            Type::Integer => Tags::INT,
        }
    }

    /// The tags of which some term has it.
    pub fn possible(self) -> Tags {
        self.sure().or(if self == Type::Integer { Tags::INTEGER } else { Tags::ATOM })
    }
}

/// What a built-in may bind or trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binds {
    /// Only the variables that its arguments lead to.
    Arguments,
    /// Also those of a term that it keeps elsewhere, and unifies with its last argument.
    Stored,
    Anything,
    /// It assigns to an argument of a structure, until backtracking or for good.
    Assigns {
        for_good: bool,
    },
}

/// Which arguments of a built-in are ground when it succeeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grounds {
    Nothing,
    All,
    /// The last, if the one before it is.
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Arithmetic,
    Standard,
}

/// A set of the outcomes of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(u8);

impl Relation {
    const NEVER: Relation = Relation(0);
    pub const LESS: Relation = Relation(1 << 0);
    pub const EQUAL: Relation = Relation(1 << 1);
    pub const GREATER: Relation = Relation(1 << 2);
    pub const AT_MOST: Relation = Relation::LESS.or(Relation::EQUAL);
    pub const AT_LEAST: Relation = Relation::GREATER.or(Relation::EQUAL);
    pub const UNEQUAL: Relation = Relation::LESS.or(Relation::GREATER);
    pub const ANY: Relation = Relation::UNEQUAL.or(Relation::EQUAL);

    pub fn of(ordering: Ordering) -> Relation {
        match ordering {
            Ordering::Less => Relation::LESS,
            Ordering::Equal => Relation::EQUAL,
            Ordering::Greater => Relation::GREATER,
        }
    }

    pub fn negated(self) -> Relation {
        Relation(Relation::ANY.0 & !self.0)
    }

    /// With the operands exchanged.
    pub fn mirrored(self) -> Relation {
        let turn = |from, to| if self.excludes(from) { Relation::NEVER } else { to };
        self.and(Relation::EQUAL)
            .or(turn(Relation::LESS, Relation::GREATER))
            .or(turn(Relation::GREATER, Relation::LESS))
    }

    const fn or(self, other: Relation) -> Relation {
        Relation(self.0 | other.0)
    }

    pub fn and(self, other: Relation) -> Relation {
        Relation(self.0 & other.0)
    }

    pub fn excludes(self, other: Relation) -> bool {
        self.0 & other.0 == 0
    }
}

/// A set of the tags that a dereferenced term can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tags(u8);

impl Tags {
    pub const NONE: Tags = Tags(0);
    pub const VAR: Tags = Tags::of(REF);
    pub const INT: Tags = Tags::of(INT);
    pub const ATOM: Tags = Tags::of(ATOM);
    pub const FLOAT: Tags = Tags::of(FLOAT);
    pub const IMMEDIATE: Tags = Tags::INT.or(Tags::ATOM);
    pub const INTEGER: Tags = Tags::INT.or(Tags::of(BIG));
    pub const NUMBER: Tags = Tags::INTEGER.or(Tags::FLOAT);
    pub const ATOMIC: Tags = Tags::NUMBER.or(Tags::ATOM);
    pub const COMPOUND: Tags = Tags::of(LIST).or(Tags::of(STRUCT));
    pub const NONVAR: Tags = Tags::ATOMIC.or(Tags::COMPOUND);
    pub const ANY: Tags = Tags::NONVAR.or(Tags::VAR);

    pub const fn of(tag: u64) -> Tags {
        Tags(1 << tag)
    }

    pub const fn or(self, other: Tags) -> Tags {
        Tags(self.0 | other.0)
    }

    pub fn and(self, other: Tags) -> Tags {
        Tags(self.0 & other.0)
    }

    pub fn without(self, other: Tags) -> Tags {
        Tags(self.0 & !other.0)
    }

    pub fn meets(self, other: Tags) -> bool {
        self.0 & other.0 != 0
    }

    pub fn within(self, other: Tags) -> bool {
        self.0 & !other.0 == 0
    }

    /// Bit `n` stands for tag `n`.
    pub fn bits(self) -> u8 {
        self.0
    }

    pub fn single(self) -> Option<u64> {
        self.0.is_power_of_two().then(|| self.0.trailing_zeros().into())
    }
}

impl Procedure {
    /// It has no clauses yet.
    pub fn new(name: String, provenance: Provenance) -> Procedure {
        Procedure { name, clauses: Vec::new(), provenance, scan: None, size: 0, leaves: 0 }
    }

    pub fn is_auxiliary(&self) -> bool {
        matches!(self.provenance, Provenance::Construct)
    }
}

impl Template {
    pub fn for_variables(&self, visit: &mut impl FnMut(u32)) {
        match self {
            Template::Var(variable) => visit(*variable),
            Template::Constant(_) => {}
            Template::Compound(_, args) => args.iter().for_each(|arg| arg.for_variables(visit)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Template::Compound(_, args) => 1 + args.iter().map(Template::size).sum::<usize>(),
            _ => 1,
        }
    }

    /// Replaces the outermost subterms for which `replacement` gives something.
    pub fn rewritten(&self, replacement: &mut impl FnMut(&Template) -> Option<Template>) -> Template {
        replacement(self).unwrap_or_else(|| match self {
            Template::Compound(functor, args) => {
                Template::Compound(*functor, args.iter().map(|arg| arg.rewritten(replacement)).collect())
            }
            _ => self.clone(),
        })
    }
}

impl Goal {
    pub fn new(op: Op, args: Vec<Template>) -> Goal {
        Goal { op, args, is_joined: false }
    }

    pub fn size(&self) -> usize {
        1 + self.args.iter().map(Template::size).sum::<usize>()
    }
}

impl FlatClause {
    /// The variables that have been used by the end of `done` goals, and are used again.
    pub fn live_after(&self, done: usize) -> impl Iterator<Item = u32> {
        let done = done as u32;
        (0..).zip(&self.uses).filter(move |(_, uses)| uses.0 <= done && done < uses.1).map(|(variable, _)| variable)
    }

    /// The key that it needs a term to have, if any. `path` is an argument's position, then positions within that.
    /// A call that `may_wake` goals cannot pass over a clause for what it would find after them.
    pub fn key_at(&self, constants: &Constants, path: &[usize], may_wake: bool) -> Option<Cell> {
        let index = self.wary_index.as_ref().filter(|_| may_wake).unwrap_or(&self.index);
        let (mut term, mut path) = (&index[path[0]], &path[1..]);
        loop {
            match (term, path) {
                (Template::Var(_), _) => return None,
                (Template::Compound(functor, _), []) => return Some(*functor),
                (Template::Compound(_, args), [position, rest @ ..]) => (term, path) = (args.get(*position)?, rest),
                (Template::Constant(constant), _) => {
                    let step = |term: Constant, &position: &usize| constants.compound(term)?.1.get(position).copied();
                    return constants.key(path.iter().try_fold(*constant, step)?);
                }
            }
        }
    }

    /// Whether it cuts its own alternatives before it calls anything.
    pub fn commits_early(&self) -> bool {
        let mut neck = self.body.iter().take_while(|goal| !matches!(goal.op, Op::Call(_) | Op::Runtime(_)));
        neck.any(|goal| goal.op == Op::Cut)
    }

    /// Whether it does so before any built-in, too.
    pub fn commits_before_effects(&self) -> bool {
        let is_inline = |goal: &&Goal| !matches!(goal.op, Op::Call(_) | Op::Runtime(_) | Op::Builtin(_) | Op::Arg(_));
        self.body.iter().take_while(is_inline).any(|goal| goal.op == Op::Cut)
    }
}
