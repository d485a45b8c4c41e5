//! The measures of the screen, in dots, and its two grids.

pub const SIDE: i64 = 512;
pub const CELL_WIDTH: i64 = 8;
pub const CELL_HEIGHT: i64 = 16;
/// The side of one square of the touch panel.
pub const SQUARE: i64 = 32;
/// A coarse position is this times its line, plus its column. Both count from 1, at the top left.
pub const LINE: i64 = 100;

/// The x and y of the lower left dot of a cell.
pub const fn fine_of_coarse(coarse: i64) -> [i64; 2] {
    [CELL_WIDTH * (coarse % LINE - 1), SIDE - CELL_HEIGHT * (coarse / LINE)]
}

/// The cell that holds a dot.
pub const fn coarse_of_fine(x: i64, y: i64) -> i64 {
    LINE * ((SIDE - 1 - y).div_euclid(CELL_HEIGHT) + 1) + x.div_euclid(CELL_WIDTH) + 1
}
