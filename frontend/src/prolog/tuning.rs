//! The bounds that trade the speed of a program against its size and the time to compile it.
//!
//! None decides what a program means: past each bound there is a slower or a shorter way to the same answer. Two of
//! them, [`MOST_WEIGHT`] and [`WIDEST_FUNCTOR`], also keep unchecked allocation within the heap's margin. A *size*
//! counts the clauses, goals and subterms of some code. After a change, run `cargo bench` and the random programs.

// What is kept as data (`assemble`)

/// This many facts in a row are a table. The runtime indexes one on any argument, so code would be no faster.
pub const LARGE_TABLE: usize = 200;
/// So are fewer facts with this many arguments in all, since the code for a fact grows with its width.
pub const LARGE_TABLE_ARGUMENTS: usize = 1000;
/// In a program with more facts than this, shorter runs are tables too, so that data does not set the time to compile.
pub const MOST_COMPILED_FACTS: usize = 2000;
/// Fewer facts than this are always code: it is short, and spares a trip to the runtime.
pub const SMALLEST_TABLE: usize = 4;
/// A longer list with variables is built from a stored fact, since code for it has a store for every cell.
pub const LONGEST_LIST_WITH_VARIABLES: usize = 500;
/// A ground list costs no code, but the compiler recurses once for each element.
pub const LONGEST_GROUND_LIST: usize = 100_000;

// The shape of procedures (`lower::translate`)

/// A conjunction of more goals is divided among procedures. Each goal costs time for every variable of its clause.
pub const LONGEST_BODY: usize = 120;
/// The most cells that one goal builds, since a function can be split only between goals. Ground terms do not count.
pub const LARGEST_TERM: usize = 200;
/// With more variables live at once, they become the arguments of one structure. Each would be copied at every call.
pub const MOST_LIVE: usize = 400;
/// How many of the unifications that open a body count for indexing. Each can double the size of the head.
pub const MOST_INDEXED_GOALS: usize = 6;
/// The largest ground term that code builds, where terms can be assigned to. A larger one is copied from data.
pub const LARGEST_BUILT_CONSTANT: usize = 40;
/// This many ground facts get a loop that reads them. The loop has three clauses itself, so fewer would gain nothing.
pub const FEWEST_ROWS: usize = 4;
/// The most arguments that `=..` makes or takes inline. Each costs two copies of the code for `arg/3`.
pub const WIDEST_UNIV: usize = 8;
/// The most copies of one predicate. It ends a recursion whose closure keeps changing.
pub const MOST_COPIES: usize = 200;
/// The largest closure that a predicate is copied for. It is written into the copy at each use.
pub const LARGEST_CLOSURE: usize = 100;
/// The largest predicate that is copied for a closure. It is generous, as the other way is a call through the runtime.
pub const LARGEST_CALLER: usize = 1000;
/// The largest structure that a predicate is copied for. The copy has code to match it and to build it.
pub const LARGEST_PATTERN: usize = 16;
/// The largest predicate that is copied for a structure. That saves only a general unification, so only a small one
/// pays.
pub const LARGEST_MATCHER: usize = 90;
/// How many copies for structures a program may have, since every call of `member/2` could ask for one.
pub const MOST_MATCHERS: usize = 64;

// Analysis and the scale of a program (`lower::analysis`)

/// For how many sets of ground arguments a procedure is analysed; there could be 2^arity. Further ones count as empty.
pub const MOST_GROUNDNESS_QUESTIONS: usize = 40;
/// How often "a last call finishes this output" is passed round the call graph. A miss costs a frame, no more.
pub const ROUNDS_FOR_LAST_CALLS: usize = 3;
/// Up to this size, some hundreds of lines, a program compiles quickly whatever is done, so only its speed counts.
pub const SMALL_PROGRAM: usize = 3000;
/// Past this size, some tens of thousands of lines, the time and memory to compile count most, and code is terse.
pub const HUGE_PROGRAM: usize = 100_000;
/// The size that the versions of one procedure may have together in a small program. Each is all its code again.
pub const SIZE_OF_VERSIONS: usize = 480;
/// That shrinks as a program grows, but only to this, which leaves a loop like `append/3` a few versions.
pub const LEAST_SIZE_OF_VERSIONS: usize = SIZE_OF_VERSIONS / 8;
/// The most versions of a procedure, however small, that are made just as asked. There could be 5^arity.
pub const MOST_VERSIONS: usize = 8;

// The size of functions (`lower::generate`)

/// Past this many blocks the rest of a function becomes another. Cranelift's time grows faster than a function does.
pub const MOST_BLOCKS: usize = 600;
/// The same for the size of its goals. A function checks the heap only once, so what it builds must stay far below the
/// machine's `MARGIN`.
pub const MOST_WEIGHT: usize = 2000;
/// How many goals a full function waits for a cut. Moving on pushes the pending choice points, which a cut would spare.
pub const LONGEST_GUARD: usize = 16;
/// With more clauses than this, the code for an argument that a switch found unbound is terse. It has all the clauses
/// again, and is seldom run.
pub const FEW_CLAUSES: usize = 3;
/// A recursive procedure up to this size is fast even in a huge program, since that is where the time goes.
pub const SMALL_LOOP: usize = 200;
/// A structure stays unbuilt across a call only if it adds at most this many cells to the frame. Built, it adds one.
pub const MOST_LOOSE_CELLS: usize = 3;
/// And only if it has at most this many nodes, since each is part of the shape that a function is found by.
pub const MOST_LOOSE_NODES: usize = 24;
/// Up to this many nodes, searching a list is quicker than a set. It has no effect on the code.
pub const FEW_NODES: usize = 24;

// Choosing clauses

/// How many switches in a row may look at a term that could be unbound. Each makes another copy of its clauses.
pub const SPLITS: u8 = 2;
/// This few remaining clauses are compiled twice, for a shallow failure and for a retry. More share a function.
pub const MOST_COPIED_CLAUSES: usize = 2;
/// And only up to this size together, past which the jump that is saved no longer shows.
pub const LARGEST_COPIED_CLAUSES: usize = 30;
/// How deep a switch may look, counting the argument itself. Every place is tried against every clause.
pub const DEEPEST_SWITCH: usize = 4;
/// At how many arguments of a structure it may look, for the same reason.
pub const WIDEST_SWITCH: usize = 8;
/// More clauses than this are taken to have a cut, which costs a cell. Searching at each would take quadratic time.
pub const MOST_SEARCHED_FOR_CUTS: usize = 32;
/// The most remaining clauses whose keys are tested before a push. Each push has a test of its own for them all.
pub const LONGEST_LOOKAHEAD: usize = 64;
/// Up to this many keys of a tag are compared one by one, which is quicker than taking the cell apart for a switch.
pub const FEW_KEYS: usize = 3;
/// The largest term that a finding is kept about. Guards are small, and findings are searched at every goal.
pub const LARGEST_OPERAND: usize = 12;
/// How much of an argument is laid against a head to refute it, which is done again at every goal.
pub const LARGEST_ARGUMENT: usize = 24;

// Inlining

/// The largest procedure, with its callees, that is inlined on trial. A trial that fails is time lost.
pub const LARGEST_TRIAL: usize = 400;
/// The most blocks that a trial may take, since every caller gets them.
pub const MOST_TRIAL_BLOCKS: usize = 70;
/// The same for a procedure with one caller and a control construct, whose code is only moved, and for a loop to
/// unroll.
pub const MOST_FAVOURED_BLOCKS: usize = 280;
/// How many recursive calls one trial may unroll. It ends a recursion that the known argument does not.
pub const MOST_UNROLLED: usize = 10;
/// The largest procedure of one clause that is inlined though it makes calls. That saves little more than a jump.
pub const LARGEST_INLINED: usize = 24;
/// The same, of any number of clauses, for one with a single caller in a small program. Its code is only moved.
pub const LARGEST_INLINED_ONCE: usize = 120;
/// How often either is inlined for each caller. A caller may itself have been copied, and the copies would multiply.
pub const COPIES_FOR_EACH_CALLER: usize = 3;
/// The same for a control construct, which needs one for each version of its clause to avoid a call.
pub const COPIES_OF_AUXILIARY: usize = 12;
/// The largest recursive procedure that its own alternative inlines, to reuse the choice point. `member/2` and
/// `select/3` fit.
pub const LARGEST_GENERATOR: usize = 50;

// Terms and arithmetic

/// How deep a term that may hold variables is matched inline. Each level has code to build all below it.
pub const DEEPEST_OPEN_MATCH: usize = 5;
/// The same for a ground term, which needs no such code. It also ends the matching of terms that contain themselves.
pub const DEEPEST_MATCH: usize = 24;
/// The largest ground term that is matched inline. A larger one is data already, and one call compares it.
pub const LARGEST_MATCHED_CONSTANT: usize = 5;
/// The widest structure that `functor/3` makes inline. It does not check the heap, so this too must stay far below
/// `MARGIN`.
pub const WIDEST_FUNCTOR: i64 = 32;
/// The most structures that the unifying routine has put aside at once. They are in a frame of fixed size.
pub const DEEPEST_WALK: usize = 16;
/// How many structures it enters before it hands over to the runtime, which alone can cope with a cycle.
pub const LONGEST_WALK: i64 = 400;
/// The most operations and operands of an inline expression. It has code up to three times, all in one function.
pub const LARGEST_EXPRESSION: usize = 200;
/// Up to this constant exponent a power is written as products, which are no longer than the loop.
pub const LARGEST_UNROLLED_POWER: i64 = 4;
