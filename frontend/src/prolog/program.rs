//! A checked and assembled program, ready to be lowered.
//!
//! Grammar rules and term expansion are done, and modules are resolved. In a clause body every goal is a control
//! construct (`,` `;` `->` `*->` `\+` `!`), or `Module:Goal` with an atom for `Module` and a callable `Goal`. `Module`
//! is the one that defines the predicate: `system` for built-ins, the clause's own if nothing defines it. A variable
//! goal has become `system:call(G)`.
//!
//! Meta-arguments are left as written in clauses of `user` and `system`, and are otherwise wrapped as `Module:Arg`.
//! So a goal that reaches `call/N` unqualified belongs to `user`, and [`Program::resolve`] says what it means.

use rustc_hash::FxHashMap;
use tercet_reader::Dialect;

use super::namespace::{Meta, Namespace};
pub use super::term::{Key, Name, Term};
use crate::source::Span;

/// The most arguments that `call/N` adds to a closure.
const MOST_ADDED: usize = 10;

/// A clause whose goals each name the module that defines them. The library's are put so when a program is assembled.
#[derive(Clone, Debug)]
pub struct ResolvedClause {
    pub args: Vec<Term>,
    pub body: Term,
    pub variables: u32,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub key: Key,
    pub clauses: Vec<ResolvedClause>,
    /// The runtime carries the library's text, so such a predicate needs machine code only where compiled code calls
    /// it.
    pub from_library: bool,
}

/// What a goal that is not compiled from clauses needs to be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// Leaves no choice point and calls no goal: the runtime call `builtin`, with this number.
    Deterministic(usize),
    /// Runs in the runtime's control loop.
    Control,
}

#[derive(Debug, Default)]
pub struct Program {
    /// The static predicates, in source order, then the library's. Dynamic ones and fact tables are in `image`.
    pub predicates: Vec<Predicate>,
    /// The built-ins of module `system` that are written in Rust, by name and arity.
    pub builtins: FxHashMap<(Name, usize), Builtin>,
    /// What the runtime loads at start-up. Directives that call goals have become predicates, which it names.
    pub image: Vec<u8>,
    /// The predicates that `image` starts.
    pub roots: Vec<Key>,
    /// Whether some clause in `image` has a body other than `true`.
    pub data_has_rules: bool,
    /// Whether the program opens the top level.
    pub interactive: bool,
    /// Whether it asserts a clause whose head is known only at run time.
    pub asserts_unknown: bool,
    /// Whether it may load source files while it runs.
    pub loads: bool,
    pub dialect: Dialect,
    /// The parts of the runtime that it may call.
    pub parts: Vec<tercet_abi::Call>,
    /// Whether a bundled library has predicates that nothing names.
    pub has_spare: bool,
    pub(super) names: Namespace,
}

impl Program {
    /// What a goal of this name and arity means when it is called in `module`.
    pub fn resolve(&self, module: &str, name: &str, arity: usize) -> Key {
        self.names.resolve(module, name, arity)
    }

    /// Whether an `assert` could replace a predicate of the library that a closure in this term may name.
    pub fn may_replace(&self, closure: &Term) -> bool {
        let (name, args) = closure.parts();
        let is_library =
            |arity| !tercet_reader::is_core(name, arity) && self.names.own("system", name, arity).is_some();
        self.asserts_unknown
            && ((args.len()..=args.len() + MOST_ADDED).any(is_library) || args.iter().any(|arg| self.may_replace(arg)))
    }

    /// Whether the predicate that a closure of `module` names, with however many more arguments, calls this one.
    pub fn calls_argument(&self, module: &str, closure: &Term, position: usize) -> bool {
        let (name, args) = closure.parts();
        let mut keys = (args.len()..=args.len() + MOST_ADDED).filter_map(|arity| self.names.find(module, name, arity));
        keys.any(|key| matches!(self.names.meta(key).get(position), Some(Meta::Closure(_))))
    }

    /// Puts a term into the form of a clause body of `module`, or gives `None` if some goal in it is not callable.
    /// Any new variables are numbered from `fresh` on.
    pub fn body(&self, module: &str, goal: &Term, fresh: &mut u32) -> Option<Term> {
        self.names.body(module, goal, &[], fresh)
    }
}
