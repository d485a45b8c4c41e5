//! How much code a program can be given. The larger it is, the more the time and memory to compile it count.

use crate::prolog::lower::procedure::Unit;

/// The largest sizes of a small and of a large program: some hundreds of lines, and some tens of thousands.
const SMALL: usize = 3000;
const LARGE: usize = 100_000;

/// The size that all versions of one procedure may have together in a small program.
const SIZE_OF_VERSIONS: usize = 480;

#[derive(Clone, Copy)]
pub struct Scale {
    size: usize,
}

impl Scale {
    pub fn of(unit: &Unit) -> Scale {
        Scale { size: unit.procedures.iter().map(|procedure| procedure.size).sum() }
    }

    /// Whether speed is all that counts.
    pub fn is_small(self) -> bool {
        self.size <= SMALL
    }

    /// Whether its code, but for small loops, is to be short rather than fast.
    pub fn is_huge(self) -> bool {
        self.size > LARGE
    }

    /// It shrinks as the program grows, to an eighth at the least.
    pub fn size_of_versions(self) -> usize {
        (SIZE_OF_VERSIONS * SMALL / self.size.max(SMALL)).max(SIZE_OF_VERSIONS / 8)
    }
}
