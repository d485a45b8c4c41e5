//! The machine's registers and stack, and how control passes between compiled code and the runtime.
//!
//! # Memory
//! The heap grows upward and the trail, a list of addresses of bound cells, grows upward. Frames and choice points
//! share one stack that grows downward; new ones go below the lower of `e` and `b`. The stack never moves. The heap and
//! the trail move only in a collection, which happens only while no compiled code is running. The runtime sizes the
//! trail so that compiled code never has to check it. Some way past its limit, each of the three ends in a guard.
//!
//! ```text
//! frame, from e up:         continuation, cells..., parent frame | LINK
//! choice point, from b up:  alternative, h, trail top, e, cells..., previous choice point | LINK
//! ```
//!
//! Every one of the `cells` is a valid term, so the collector needs no tables. A frame never changes once pushed: a
//! continuation pops it, and pushes another for its next call. A choice point kept for a cut is stored as
//! `address | INT`. A binding is trailed when the cell lies below the newest choice point's `h`; compiled code may
//! trail more than that, and may leave garbage and unwritten cells on the heap where nothing reaches them.
//!
//! # Code
//! Compiled predicates, continuations and alternatives call each other by tail calls only:
//! - a predicate's general entry takes `(h, e, first four arguments)` and finds argument `i >= 4` in `args[i]`;
//! - to succeed is to jump to the continuation at `e`, with `(h, e)`; the continuation pops the frame;
//! - to fail is to jump to the alternative at `b`, with nothing; the alternative undoes the trail, restores `h` and
//!   `e`, and pops or updates the choice point.
//!
//! The runtime starts any of the three through `Descriptor::enter`, which returns an [`Exit`] when compiled code needs
//! it.

use super::cell::Cell;
use crate::{Kind, Scalar};

/// The most arguments that a predicate can have.
pub const MAX_ARGS: usize = 1024;
/// The most arguments that a deterministic built-in can have.
pub const MAX_OPERANDS: usize = 8;
/// Bytes that compiled code may use past `heap_limit` or `stack_limit` before it next looks at the limit.
pub const MARGIN: usize = 1 << 20;

/// Where `heap_limit` is, in bytes from the state pointer. Compiled code leaves with [`Exit::Collect`] when it sees `h`
/// above it. A signal may lower it at any time, which is why it is not among the [`Registers`].
pub const HEAP_LIMIT_OFFSET: i32 = -8;

/// Word offsets in a choice point.
pub mod choice {
    pub const ALTERNATIVE: usize = 0;
    pub const HEAP: usize = 1;
    pub const TRAIL: usize = 2;
    pub const FRAME: usize = 3;
    pub const CELLS: usize = 4;
}

/// Word offsets in a frame.
pub mod frame {
    pub const CONTINUATION: usize = 0;
    pub const CELLS: usize = 1;
}

/// Where the bits for unwritten cells start in the detail of [`Exit::Collect`], and so how many there can be.
pub const FIRST_HOLE_BIT: usize = u16::BITS as usize;
pub const MOST_HOLES: usize = u64::BITS as usize - FIRST_HOLE_BIT;

/// The start of a machine's state. The state pointer leads here.
#[repr(C)]
pub struct Registers {
    /// Compiled code's own words.
    pub scratch: [u64; 3],
    /// The newest choice point.
    pub b: *mut u64,
    /// The next free trail entry.
    pub tr: *mut *mut Cell,
    /// Compiled code leaves with [`Exit::StackFull`] when it pushes below this.
    pub stack_limit: *mut u64,
    /// The next free heap cell. Current at every exit, and around the runtime calls that say so.
    pub h: *mut Cell,
    /// The current frame. Current only at an exit.
    pub e: *mut u64,
    /// The code that `enter` jumps to, and the code to resume after [`Exit::Collect`].
    pub target: usize,
    /// The number that goes with an [`Exit`].
    pub detail: usize,
    /// The newest choice point that has a clean-up goal, or `usize::MAX` as an address. A cut to above it must leave
    /// with [`Exit::Cut`].
    pub cleanup: *mut u64,
    /// The bytes that `$unchanged/1` tests: one for each predicate of a Nilsson program, set once its clauses change.
    pub changed: *mut u8,
    /// The start of the heap. An attributed variable is a cell below this that refers to itself. So its binding is
    /// always trailed, and code that binds one must also call `note_binding`.
    pub heap_start: *mut Cell,
    /// Not 0 if goals may be waiting to be woken. They are woken by a call of `system:'$wake'/0`.
    pub woken: usize,
    /// The trail's top just after the newest entry that is undone otherwise than by making a cell refer to itself, or
    /// null. To undo the trail back to a mark below this, compiled code must call `undo`.
    pub assigned: *mut *mut Cell,
    /// The arguments of a deterministic built-in.
    pub operands: [Cell; MAX_OPERANDS],
    /// The arguments of a predicate.
    pub args: [Cell; MAX_ARGS],
}

/// Why compiled code returned to the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u64)]
pub enum Exit {
    /// Success reached a frame whose continuation is `Descriptor::returned`. It is at `e`, not yet popped.
    Returned,
    /// Failure reached a choice point whose alternative is `Descriptor::failed`. Nothing is restored yet, and `h` and
    /// `e` are stale.
    Failed,
    /// Call predicate number `detail` of `Descriptor::predicates` on `args`, then succeed to `e`.
    Call,
    /// Collect, with `e` and the first `detail as u16` of `args` as further roots, then enter `target` with them.
    ///
    /// Bit `FIRST_HOLE_BIT + i` of `detail` says that `args[i]` is a hole: the address of a heap cell not yet written,
    /// which `target` will write without trailing. The runtime makes it an unbound variable before collecting;
    /// afterwards it binds it to a new cell, and passes that one instead.
    Collect,
    /// A runtime call gave [`Status::Threw`], and the runtime holds the ball. `h` and `e` are stale, and terms newer
    /// than the newest choice point may be half built.
    Threw,
    /// The stack reached `stack_limit`: throw a resource error. The rest is as for `Threw`.
    StackFull,
    /// Cut back to the choice point in `args[0]`, run the clean-up goals of those that go, then succeed to `e`.
    Cut,
}

/// How a deterministic runtime call ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Status {
    Failed,
    Succeeded,
    /// The runtime keeps a copy of the ball off the heap (or the wish to halt), and expects [`Exit::Threw`].
    Threw,
}

impl Scalar for Status {
    const KIND: Kind = Kind::Word;
}
