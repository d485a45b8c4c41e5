//! The runtime calls of Prolog. None of them collects, and none looks at `e` or `args`.
//!
//! Terms need not be dereferenced. A call marked *heap* finds `h` current and leaves it current; it may allocate past
//! `heap_limit`, and throws a resource error when no memory is left.

use super::{cell::Cell, machine::Status};

runtime_calls! {
    $ language = "prolog", exporter = export_prolog_calls;

    /// Unifies two terms, trailing the bindings of cells below `boundary`.
    fn unify(left: Cell, right: Cell, boundary: *mut Cell) -> bool;
    /// The standard order of two terms: -1, 0 or 1.
    fn compare(left: Cell, right: Cell) -> i64;
    /// Whether two terms are identical, as by `==/2`.
    fn identical(left: Cell, right: Cell) -> bool;
    /// The value of an arithmetic expression, or `Cell::NONE` after a throw. *Heap.*
    fn evaluate(expression: Cell) -> Cell;
    /// Evaluates two expressions, left first, and compares them: -1, 0 or 1, [`COMPARISON_THREW`] or
    /// [`COMPARISON_UNORDERED`]. *Heap.*
    fn compare_values(left: Cell, right: Cell) -> i64;
    /// Runs a deterministic built-in, numbered as in the runtime's list, on `operands`. *Heap.*
    fn builtin(number: usize) -> Status;
    /// The C library's function for a float operation: `number` is its place in [`FLOAT_FUNCTIONS`]. Where `evaluate`
    /// would throw, the result is not finite.
    fn float_function(number: usize, x: f64) -> f64;
    /// As `float_function`, for `**`.
    fn float_power(base: f64, exponent: f64) -> f64;
    /// Says that an attributed variable has just been bound and trailed. Sets `woken`.
    fn note_binding(variable: Cell);
    /// Undoes the trail back to `mark`, whatever its entries are, and lowers its top.
    fn undo(mark: *mut *mut Cell);
    /// Gives the machine the built-ins of the constraint solver.
    fn add_solver();
    /// Gives the machine the built-ins for dates.
    fn add_dates();
}

/// The calls that add a *part* of the runtime: built-ins that an executable holds only if it names the call.
pub const PARTS: &[crate::Call] = &[add_solver, add_dates];

/// What `compare_values` gives after a throw.
pub const COMPARISON_THREW: i64 = 2;
/// What it gives if either value is not a number, and so neither less, equal nor greater.
pub const COMPARISON_UNORDERED: i64 = 3;

/// The evaluable functors that `float_function` computes.
pub const FLOAT_FUNCTIONS: &[&str] = &[
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "exp",
    "log",
    "log2",
    "log10",
    "sinh",
    "cosh",
    "tanh",
    "float_integer_part",
    "float_fractional_part",
];
