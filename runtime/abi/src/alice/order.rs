//! The report's order code: 40-bit words of an order number (6 bits) and two operands (17 bits each).

use std::fmt;

const NUMBER_BITS: u32 = 6;
const OPERAND_BITS: u32 = 17;
pub const ORDER_BITS: u32 = NUMBER_BITS + FIELD_BITS;
/// The largest operand.
pub const MAX_OPERAND: u32 = (1 << OPERAND_BITS) - 1;
/// How many characters [`Code::PrintCharacters`] holds.
pub const CHARACTERS_IN_ORDER: usize = 5;
/// A word has a non-zero order number only if it has more bits than this.
pub const FIELD_BITS: u32 = 2 * OPERAND_BITS;

macro_rules! codes {
    ($($(#[$doc:meta])* $name:ident = $number:literal,)*) => {
        /// An order number. Below, `1` and `2` are the operands' variables; results are pushed on the stack.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $($(#[$doc])* $name = $number,)*
        }

        impl Code {
            #[inline]
            pub fn from_number(number: u8) -> Option<Code> {
                match number {
                    $($number => Some(Code::$name),)*
                    _ => None,
                }
            }
        }
    };
}

codes! {
    /// Notes that the line whose number is in the field begins.
    Line = 1,
    /// Ends the program.
    End = 2,
    /// Prints `2` as bits.
    PrintBits = 3,
    /// Prints `2` in decimal.
    PrintNumber = 4,
    /// Prints `2` as characters.
    PrintText = 5,
    /// Prints the five characters in the lowest 30 bits.
    PrintCharacters = 6,
    /// Reads bits into `2`.
    InputBits = 7,
    /// Reads characters into `2`.
    InputText = 8,
    /// Reads a decimal number into `2`.
    InputNumber = 9,
    /// Runs the program whose number is in the field.
    Call = 10,
    /// Goes to the order whose number, counted from 1, is in the field.
    Jump = 11,
    /// Skips the next order if the lowest bit of `2` is 1.
    SkipIf = 12,
    /// NOT `2`.
    Not = 13,
    /// `2` rotated right by one.
    Shift = 14,
    /// `1` OR `2`.
    Or = 15,
    /// NOT (`1` OR `2`).
    Nor = 16,
    /// NOT (`1` AND `2`).
    Nand = 17,
    /// The bits in which `1` and `2` agree.
    Equi = 18,
    /// The bits in which `1` and `2` differ.
    Nonequi = 19,
    /// `1` AND NOT `2`.
    Excl = 20,
    /// (NOT `1`) OR `2`.
    Incl = 21,
    /// `1` AND `2`.
    And = 22,
    /// Stores `1` in `2`.
    Store = 23,
    /// Pushes the place that lies `2` words after the address in the first operand.
    Index = 24,
    /// `2` rotated left by one.
    ShiftLeft = 25,
    /// Executes `2` as an order.
    FindOrder = 26,
    /// `1` plus `2`.
    Add = 27,
    /// `1` minus `2`.
    Sub = 28,
    /// `1` times `2`.
    Mult = 29,
    /// `1` divided by `2`, rounded down.
    Div = 30,
}

/// One order word. Bits above the lowest 40 mean nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order(pub u64);

impl Order {
    /// Neither operand may be above [`MAX_OPERAND`].
    pub fn new(code: Code, first: u32, second: u32) -> Order {
        debug_assert!(first <= MAX_OPERAND && second <= MAX_OPERAND);
        Order::with_field(code, u64::from(first) << OPERAND_BITS | u64::from(second))
    }

    /// An order whose two operands are one 34-bit field.
    pub fn with_field(code: Code, field: u64) -> Order {
        debug_assert!(field >> FIELD_BITS == 0);
        Order((code as u64) << FIELD_BITS | field)
    }

    #[inline]
    pub fn number(self) -> u8 {
        (self.0 >> FIELD_BITS) as u8 % (1 << NUMBER_BITS)
    }

    #[inline]
    pub fn code(self) -> Option<Code> {
        Code::from_number(self.number())
    }

    #[inline]
    pub fn first(self) -> u32 {
        (self.0 >> OPERAND_BITS) as u32 & MAX_OPERAND
    }

    #[inline]
    pub fn second(self) -> u32 {
        self.0 as u32 & MAX_OPERAND
    }

    #[inline]
    pub fn field(self) -> u64 {
        self.0 & ((1 << FIELD_BITS) - 1)
    }
}

/// The three columns that `TRANSLATE` shows.
impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:2} {:6} {:6}", self.number(), self.first(), self.second())
    }
}
