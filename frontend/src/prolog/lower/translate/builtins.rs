//! What each goal becomes, and what the compiler knows about the built-ins.
//!
//! ```text
//! X < Y               `Op::Compare`   inline code
//! atom_length(A, N)   `Op::Builtin`   a plain call of the runtime, after which both arguments are ground
//! once(p(X))          ( p(X) -> true ), and translated again
//! catch(p(X), E, q)   `Op::Runtime`   an exit to the control loop, with p(X) and q compiled as predicates for it
//! p(X)                `Op::Call`, or `Op::Runtime` if it is dynamic, a table or undefined
//! ```
//!
//! Only a goal of module `system` is taken for a built-in. A program's own predicate of the same name has been resolved
//! to its own module by now. `docs/prolog-compiler.md` has the recipe for a new inline built-in.

use tercet_reader::Dialect;

use super::{Translator, clause::Scope, control::shared_variables, shortcuts::HAS_ARGUMENTS, terms};
use crate::prolog::{
    lower::{
        abilities::{Abilities, SOLVER_PREFIX},
        procedure::{Binds, Builtin, Entry, Grounds, Op, Opening, Order, Relation, Tags, Type, Wakes},
    },
    namespace::goal_arguments,
    program::{self, Key, Term},
};

impl Translator<'_> {
    /// `goal` is qualified by the module that defines it.
    pub(super) fn goal(&mut self, scope: &mut Scope, goal: &Term, cut_follows: bool) {
        let (module, goal) = goal.unqualified("user");
        let (written, args) = goal.parts();
        // Only the first solution can be used, and these two give it without the control loop.
        let name = match (module, written, args.len()) {
            ("system", "retract", 1) if cut_follows => "$retract_first",
            ("system", "clause", 2) if cut_follows => "$clause_first",
            _ => written,
        };
        let key = Key::new(module, name, args.len());
        // The compiler's own helpers are in `system` too, but are no built-ins.
        if module != "system" || self.by_key.contains_key(&key) && !self.predicates.contains_key(&key) {
            return self.call(scope, &key, args);
        }
        if self.expand(scope, name, args) {
            return;
        }
        let builtin = self.program.builtins.get(&(key.name.clone(), key.arity)).copied();
        self.reached = self.reached.or(Abilities::for_goal(name, args.len()));
        // Their goals are called by the runtime, when they wake.
        self.open_if(matches!((name, args.len()), ("freeze" | "when", 2)), Opening::Goal(scope.span));
        let dialect = self.program.dialect;
        if let Some(op) = type_op(name, args, dialect).or_else(|| inline_op(name, args, builtin)) {
            if matches!(op, Op::Arg(_)) && dialect.enumerates_arguments() {
                self.unit.each_argument = Some(self.list(&Key::new("system", "$arg", 3), Entry::Runtime));
            }
            // A program can make floats with no float in its text.
            self.unit.has_floats |= matches!(op, Op::Is | Op::Compare(Order::Arithmetic, _)) && args.iter().any(floats);
            return self.emit(scope, op, args);
        }
        self.unit.has_cleanups |= matches!(name, "setup_call_cleanup" | "call_cleanup");
        if let Some(program::Builtin::Deterministic(number)) = builtin {
            // The body of an asserted rule may call any predicate.
            self.open_if(name.starts_with("assert") && !is_fact(&args[0], dialect), Opening::Goal(scope.span));
            let wakes = match self.unit.abilities.wakes {
                false => Wakes::Never,
                true if name == written => wakes(name),
                true => Wakes::Instead(self.list(&Key::new(module, written, args.len()), Entry::Runtime)),
            };
            let binds = binds(name, self.unit.abilities);
            let builtin = Builtin { number, grounds: grounds(name, args.len()), binds, wakes };
            return self.emit(scope, Op::Builtin(builtin), args);
        }
        // What is left is a predicate of the library or of the control loop. The goals that it calls are compiled for
        // it.
        let (mut args, positions) = (args.to_vec(), goal_arguments(name, args.len()));
        let mut closed = !positions.is_empty() || calls_no_goal(name);
        for &position in positions {
            let is_quantified = matches!(name, "bagof" | "setof");
            match (name != "call").then(|| self.compiled_goal(scope, &args[position], is_quantified)).flatten() {
                Some(helper) => args[position] = helper,
                None => closed = false,
            }
        }
        // A predicate of the library is translated like any other, and opens the program itself if it must.
        self.open_if(!closed && !self.predicates.contains_key(&key), Opening::Goal(scope.span));
        self.call(scope, &key, &args);
    }

    /// Has the runtime run a goal of `system` that names only helpers.
    pub(super) fn runtime_goal(&mut self, scope: &mut Scope, name: &str, args: &[Term]) {
        let index = self.list(&Key::new("system", name, args.len()), Entry::Runtime);
        self.emit(scope, Op::Runtime(index), args);
    }

    fn call(&mut self, scope: &mut Scope, key: &Key, args: &[Term]) {
        if let Some((copy, args)) = self.specialised(scope, key, args) {
            return self.emit(scope, Op::Call(copy), &args);
        }
        let op = self.procedure(key).map_or_else(|| Op::Runtime(self.list(key, Entry::Runtime)), Op::Call);
        self.emit(scope, op, args);
    }

    /// Translates a built-in that is defined by other goals. Gives false for any other.
    fn expand(&mut self, scope: &mut Scope, name: &str, args: &[Term]) -> bool {
        let succeed = || Term::system("true", []);
        let not = |goal| Term::make("\\+", [goal]);
        let body = match (name, args) {
            ("true", []) => return true,
            // A cut in a called goal is local to it.
            ("call", [closure, extra @ ..]) => match self.known_body(closure, extra) {
                Some(body) => terms::opaque(&body),
                None => return false,
            },
            ("\\=", [_, _]) => not(Term::system("=", args)),
            ("not" | "\\+", [goal]) => not(self.called(goal)),
            ("once", [goal]) => Term::make("->", [self.called(goal), succeed()]),
            ("ignore", [goal]) => Term::make(";", [Term::make("->", [self.called(goal), succeed()]), succeed()]),
            ("forall", [range, goal]) => not(Term::conjunction([self.called(range), not(self.called(goal))])),
            // A loop driven by failure. The bag is off the heap, so backtracking leaves it alone.
            ("findall", [template, goal, list, tail @ ..]) if tail.len() <= 1 => {
                let bag = self.fresh();
                let add = Term::system("$bag_add", [bag.clone(), template.clone()]);
                let gather =
                    Term::make(";", [Term::conjunction([self.called(goal), add, Term::system("fail", [])]), succeed()]);
                let tail = tail.first().cloned().unwrap_or_else(|| Term::atom("[]"));
                let mut check = Term::system("$must_be_list_or_partial", [list.clone()]);
                if !tail.is("[]") {
                    check = Term::if_then_else(Term::system("==", [tail.clone(), Term::atom("[]")]), check, succeed());
                }
                let close = Term::system("$bag_close", [bag.clone(), list.clone(), tail]);
                Term::conjunction([check, Term::system("$bag_open", [bag]), gather, close])
            }
            _ => return false,
        };
        // The counts say which variables a control construct shares, and the new body has others.
        scope.recount(args, &body);
        self.body(scope, &body);
        true
    }

    /// A goal to hand to the runtime in place of `goal`, which runs as machine code. Under `quantified` it keeps its
    /// `Variable^` prefixes, and has the same free variables.
    fn compiled_goal(&mut self, scope: &Scope, goal: &Term, quantified: bool) -> Option<Term> {
        let (module, inner) = goal.unqualified("user");
        if let (true, ("^", [bound, inner])) = (quantified, inner.parts()) {
            let inner = self.compiled_goal(scope, &inner.clone().within(module), true)?;
            return Some(Term::make("^", [bound.clone(), inner]));
        }
        let body = self.known_body(goal, &[])?;
        let all = || goal.variables();
        // `bagof/3` groups its solutions by the free variables, so it must see even those that occur nowhere else.
        let args = if quantified { all() } else { shared_variables(scope, goal) };
        Some(self.helper(scope, args, body))
    }
}

/// The operation of a type test that is not the same in every dialect, where it is not the standard's.
fn type_op(name: &str, args: &[Term], dialect: Dialect) -> Option<Op> {
    let has_marks = dialect.has_marked_terms();
    Some(match (name, args.len()) {
        ("atom", 1) if has_marks => Op::Type(Type::Atom),
        ("atomic", 1) if has_marks => Op::Type(Type::Atomic),
        ("callable", 1) if has_marks => Op::Type(Type::Callable),
        ("compound", 1) if has_marks => Op::Type(Type::Compound),
        ("string", 1) if has_marks => Op::Type(Type::String),
        (HAS_ARGUMENTS, 1) if has_marks => Op::Test(Tags::COMPOUND),
        ("integer", 1) if dialect.has_rationals() => Op::Type(Type::Integer),
        ("rational", 1) if dialect.has_rationals() => Op::Test(Tags::INTEGER),
        _ => return None,
    })
}

/// The operation of a built-in that has inline code.
fn inline_op(name: &str, args: &[Term], builtin: Option<program::Builtin>) -> Option<Op> {
    let values = |relation| Op::Compare(Order::Arithmetic, relation);
    let order = |relation| Op::Compare(Order::Standard, relation);
    let number = match builtin {
        Some(program::Builtin::Deterministic(number)) => Some(number),
        _ => None,
    };
    Some(match (name, args.len()) {
        ("fail" | "false", 0) => Op::Fail,
        ("=", 2) => Op::Unify,
        ("is", 2) => Op::Is,
        ("var", 1) => Op::Test(Tags::VAR),
        ("nonvar", 1) => Op::Test(Tags::NONVAR),
        ("atom", 1) => Op::Test(Tags::ATOM),
        ("integer", 1) => Op::Test(Tags::INTEGER),
        ("float", 1) => Op::Test(Tags::FLOAT),
        ("number", 1) => Op::Test(Tags::NUMBER),
        ("atomic", 1) => Op::Test(Tags::ATOMIC),
        ("compound", 1) => Op::Test(Tags::COMPOUND),
        ("callable", 1) => Op::Test(Tags::COMPOUND.or(Tags::ATOM)),
        ("<", 2) => values(Relation::LESS),
        ("=<", 2) => values(Relation::AT_MOST),
        (">", 2) => values(Relation::GREATER),
        (">=", 2) => values(Relation::AT_LEAST),
        ("=:=", 2) => values(Relation::EQUAL),
        ("=\\=", 2) => values(Relation::UNEQUAL),
        ("@<", 2) => order(Relation::LESS),
        ("@=<", 2) => order(Relation::AT_MOST),
        ("@>", 2) => order(Relation::GREATER),
        ("@>=", 2) => order(Relation::AT_LEAST),
        ("==", 2) => order(Relation::EQUAL),
        ("\\==", 2) => order(Relation::UNEQUAL),
        ("compare", 3) => Op::Order(number?),
        ("functor", 3) => Op::Functor(number?),
        ("arg", 3) => Op::Arg(number?),
        ("$unchanged", 1) if let Term::Int(byte) = args[0] => Op::Unchanged(byte.try_into().ok()?),
        _ => return None,
    })
}

/// Must not say too little, or a binding escapes a pending choice point.
fn binds(name: &str, abilities: Abilities) -> Binds {
    match name {
        "setarg" => Binds::Assigns { for_good: false },
        "nb_setarg" | "nb_linkarg" => Binds::Assigns { for_good: true },
        // These may have the choice points keep more of the heap.
        "b_getval" | "nb_getval" | "nb_setval" | "nb_linkval" if abilities.assigns => Binds::Anything,
        "put_attr" | "put_attrs" | "dif" | "$freeze" | "$suspend" => Binds::Anything,
        _ if name.starts_with(SOLVER_PREFIX) => Binds::Anything,
        "b_getval" | "nb_getval" => Binds::Stored,
        "b_setval" => Binds::Anything,
        _ => Binds::Arguments,
    }
}

/// Must not say too little, or a goal wakes late.
fn wakes(name: &str) -> Wakes {
    match name {
        "write" | "writeq" | "writeln" | "ground" | "is_list" | "attvar" | "put_attr" | "del_attr" | "throw" => {
            Wakes::Never
        }
        "$bag_open" | "$bag_add" | "$must_be_list_or_partial" | "$phrase_lists" => Wakes::Never,
        // A term that was kept elsewhere may have attributes, and so may one that the runtime's own helpers give.
        "b_getval" | "nb_getval" | "recorded" | "instance" => Wakes::Always,
        _ if name.starts_with(SOLVER_PREFIX) => Wakes::Constrains,
        _ if name.starts_with('$') => Wakes::Always,
        _ => Wakes::ByBinding,
    }
}

/// Must not say too much, or later code has no case for a variable.
fn grounds(name: &str, arity: usize) -> Grounds {
    match (name, arity) {
        ("atom_length" | "atom_codes" | "atom_chars" | "char_code" | "number_codes" | "number_chars", 2)
        | ("atom_number" | "name" | "succ" | "statistics" | "upcase_atom" | "downcase_atom", 2)
        | ("get_char" | "get_code" | "get_byte" | "peek_char" | "peek_code" | "peek_byte", 1 | 2)
        | ("string_length" | "string_chars" | "string_codes" | "atom_string" | "string_to_atom" | "number_string", 2)
        | ("text_to_string" | "string_upper" | "string_lower", 2)
        | ("split_string", 4)
        | ("ground" | "$bag_open", 1)
        | ("plus", 3) => Grounds::All,
        ("sort" | "msort" | "keysort" | "copy_term" | "copy_term_nat" | "=..", 2) | ("sort", 4) => Grounds::Last,
        _ => Grounds::Nothing,
    }
}

/// Whether a built-in of the control loop is sure not to call a predicate of the program.
fn calls_no_goal(name: &str) -> bool {
    matches!(name, "retract" | "clause" | "repeat" | "between" | "length" | "atom_concat" | "sub_atom")
        || matches!(name, "current_op" | "current_predicate" | "current_prolog_flag" | "stream_property")
        || matches!(name, "nb_current" | "garbage_collect" | "char_type" | "code_type")
        || matches!(name, "$arg" | "string_concat" | "sub_string" | "$each_string_code")
}

fn is_fact(clause: &Term, dialect: Dialect) -> bool {
    let clause = clause.unqualified("user").1;
    let is_rule = matches!(clause.parts(), ("=>", [_, _])) && dialect.has_extended_loading();
    !is_rule && !matches!(clause, Term::Var(_)) && !matches!(clause.parts(), (":-" | ":", [_, _]))
}

/// Whether an expression can make a float of integers.
fn floats(expression: &Term) -> bool {
    let (name, args) = expression.parts();
    matches!(name, "/" | "**" | "float" | "sqrt" | "sin" | "cos" | "atan" | "exp" | "log" | "pi")
        || args.iter().any(floats)
}
