//! The routines of the runtime. Native code and the stack machine call the same ones.
//!
//! A routine that gives a [`Flow`] may stop the unit, and may change variables. No other does either. A `text`,
//! `answer`, `keys` or the like is an index into the lesson's tables, and a keyword is its number in [`super::names`].

use std::num::NonZeroU64;

use super::memory::Address;
use super::word::Type;
use crate::{Call, Kind, Scalar};

/// Whether the unit carries on. It is one word, 0 for `Ok`, and a unit's code gives one too.
pub type Flow = Result<(), Stop>;

/// Why a unit did not reach its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Stop(pub NonZeroU64);

impl Stop {
    /// The runtime knows what comes next.
    pub const PENDING: Stop = Stop(NonZeroU64::MIN);
    /// `exit` gives this plus the depth of the unit that carries on.
    pub const EXIT: u64 = 2;
}

/// A word's pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Bits(pub i64);

impl Scalar for Flow {
    const KIND: Kind = Kind::Word;
}
impl Scalar for Bits {
    const KIND: Kind = Kind::Word;
}
impl Scalar for Address {
    const KIND: Kind = Kind::Word;
}

/// What a routine takes.
pub trait Operand {
    /// An address has none.
    const TYPE: Option<Type>;
    fn from_raw(raw: u64) -> Self;
}

/// What a routine gives.
pub trait Outcome {
    const MAY_STOP: bool = false;
    fn flow(self) -> Flow;
}

macro_rules! operands {
    ($($name:ty: $type:expr, $from_raw:expr;)*) => {$(
        impl Operand for $name {
            const TYPE: Option<Type> = $type;
            fn from_raw(raw: u64) -> Self {
                $from_raw(raw)
            }
        }
    )*};
}

operands! {
    i64: Some(Type::Integer), u64::cast_signed;
    f64: Some(Type::Float), f64::from_bits;
    Bits: Some(Type::Bits), |raw| Bits(raw as i64);
    Address: None, |raw| Address(raw as usize);
}

impl Outcome for () {
    fn flow(self) -> Flow {
        Ok(())
    }
}

impl Outcome for Flow {
    const MAY_STOP: bool = true;
    fn flow(self) -> Flow {
        self
    }
}

/// Declares the commands' routines, and after `native` the calls that only machine code needs.
///
/// Beside the table of runtime calls it makes [`Routine`], and the macro `perform_tutor_routine!(state, routine,
/// operands)`, which calls a routine's method with the representations in a slice.
macro_rules! routines {
    (
        $dollar:tt
        $( $(#[$doc:meta])* fn $name:ident($($param:ident: $type:ty),*) $(-> $result:ty)?; )*
        native { $($native:tt)* }
    ) => {
        runtime_calls! {
            $dollar language = "tutor", exporter = export_tutor_calls;
            $( $(#[$doc])* fn $name($($param: $type),*) $(-> $result)?; )*
            $($native)*
        }

        /// A routine that a command may call. Its number is its command code in the bytecode.
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Routine { $($name),* }

        impl Routine {
            pub const ALL: &[Routine] = &[$(Routine::$name),*];

            pub fn name(self) -> &'static str {
                match self { $(Routine::$name => stringify!($name)),* }
            }

            pub fn call(self) -> Call {
                match self { $(Routine::$name => $name),* }
            }

            /// The type of each operand. An address has none.
            pub fn operands(self) -> &'static [Option<Type>] {
                match self { $(Routine::$name => &[$(<$type as Operand>::TYPE),*]),* }
            }

            pub fn may_stop(self) -> bool {
                match self { $(Routine::$name => false $(|| <$result as Outcome>::MAY_STOP)?),* }
            }
        }

        /// The types that the table names must be in scope, with `Operand`, `Outcome` and `Routine`.
        #[macro_export]
        macro_rules! perform_tutor_routine {
            ($dollar state:expr, $dollar routine:expr, $dollar operands:expr) => {{
                let mut operands = $dollar operands.iter().copied();
                let mut next = || operands.next().unwrap_or_default();
                match $dollar routine {
                    $(Routine::$name => Outcome::flow($dollar state.$name($(<$type>::from_raw(next())),*)),)*
                }
            }};
        }
    };
}

routines! {
    $
    // Control.

    /// Calls a unit that judges, and comes back at `point`.
    fn call_unit(unit: i64, point: i64) -> Flow;
    /// Joins the `iarrow` unit, if there is one, and comes back at `point`.
    fn join_iarrow(point: i64) -> Flow;
    fn jump(unit: i64) -> Flow;
    fn nextnow(unit: i64) -> Flow;
    fn arm(key: i64, branch: i64, unit: i64);
    fn set_pointer(pointer: i64, unit: i64);
    fn end_help();
    fn end_lesson() -> Flow;
    fn inhibit(options: i64);
    fn give_way() -> Flow;
    /// The result is true for the first user of the common, or else of the lesson.
    fn initial(of_common: i64);

    // Text.

    fn at(x: i64, y: i64);
    fn atnm(x: i64, y: i64);
    /// A statement that is all text.
    fn write(text: i64);
    /// Starts any other statement that shows something.
    fn begin_text();
    /// Restores the mode in which the statement began.
    fn end_text();
    fn write_part(text: i64);
    fn show(value: f64, figures: i64);
    fn show_integer(value: i64);
    fn showt(value: f64, left: f64, right: i64);
    fn showt_integer(value: i64, width: f64, right: i64);
    fn showz(value: f64, figures: i64);
    fn showe(value: f64, figures: i64);
    fn showo(value: Bits, digits: i64);
    fn showa(from: Address, count: i64) -> Flow;
    fn hidden(from: Address, count: i64) -> Flow;
    fn text(from: Address, words: i64) -> Flow;
    fn erase_screen();
    fn erase(columns: i64, lines: i64);
    fn mode(mode: i64);
    fn size(x: f64, y: f64);
    fn size_bold();
    fn rotate(degrees: f64);
    fn color(foreground: i64, background: i64);
    fn mix_color(red: f64, green: f64, blue: f64);
    fn delay(seconds: f64) -> Flow;
    fn charset();
    fn chartst();
    /// For a table that no source holds: reports success.
    fn load_table();
    fn altfont(on: i64);
    /// Takes the columns from eight scratch words.
    fn define_character(slot: i64, columns: Address) -> Flow;
    fn plot(slot: i64);
    fn tabset(column: i64);

    // Figures. The points are gathered first, and the figure uses them up.

    fn point(x: i64, y: i64);
    fn scaled_point(frame: i64, x: f64, y: f64);
    /// The present position as a point.
    fn point_here();
    fn lift_pen();
    fn draw();
    fn move_to(sets_margin: i64);
    fn rectangle(thickness: i64);
    fn fill();
    fn vector(head: f64);
    fn window();
    fn circle(frame: i64, dashed: i64, radius: f64, from: f64, to: f64);
    fn paint();
    fn rorigin(x: i64, y: i64);
    fn gorigin(x: i64, y: i64);
    fn bounds(left: i64, bottom: i64, right: i64, top: i64);
    fn axes();
    fn scale(axis: i64, logarithmic: i64, end: f64, origin: f64) -> Flow;
    fn label(axis: i64, numbered: i64, major: f64, minor: f64) -> Flow;
    fn graph(text: i64);
    fn bar(axis: i64, text: i64);
    fn polar(on: i64);
    fn delta(step: f64);
    /// Draws on from the last point traced, unless the pen was lifted since.
    fn trace(x: f64, y: f64);
    /// The result is the x at one end of the axis, or the step.
    fn sweep(part: i64);

    // The judging cycle.

    fn arrow(x: i64, y: i64, alternate: i64, point: i64);
    /// Ends a run of regular commands, or judging that found no match.
    fn end_state() -> Flow;
    fn endarrow();
    fn specs(options: i64, point: i64);
    fn judge(how: i64) -> Flow;
    fn long(codes: i64);
    fn jkey(keys: i64);
    fn copy(from: Address, count: i64) -> Flow;
    fn force(options: i64);
    fn set_caption(caption: i64, text: i64);
    /// The result is a hash of what was typed.
    fn getcode(end_keys: i64) -> Flow;

    // Judging commands.

    fn always(verdict: i64);
    fn ignore() -> Flow;
    /// The next judging command shares the count of the last.
    fn or();
    fn answer(verdict: i64, answer: i64);
    /// An empty item of `answerc`.
    fn no_answer();
    fn concept(verdict: i64, concept: i64);
    /// The result is the number of the response's word of this class, after `skipped` others of it. The second result
    /// is true if there is such a word.
    fn concept_value(class: i64, skipped: i64);
    fn exact(text: i64);
    fn exactv(from: Address, count: i64) -> Flow;
    fn ansv(verdict: i64, dimensions: i64, value: f64, tolerance: f64, percent: i64) -> Flow;
    /// The result is the response's value, which must fit an integer if `integer` is not 0.
    fn store(integer: i64) -> Flow;
    fn storeu(integer: i64, powers: Address) -> Flow;
    fn storen(integer: i64);
    fn storea(to: Address, count: i64) -> Flow;
    fn loada(from: Address, count: i64) -> Flow;
    fn open(to: Address) -> Flow;
    fn close(from: Address, count: i64) -> Flow;
    fn match_word(items: i64);
    fn bump(text: i64);
    fn put(old: i64, new: i64);
    fn putv(old: Address, old_count: i64, new: Address, new_count: i64) -> Flow;
    fn ans();
    fn touch(verdict: i64, x: i64, y: i64, width: i64, height: i64);
    fn getword(number: i64, to: Address, most: i64) -> Flow;
    /// The results are the x and y of the word's start.
    fn getloc(number: i64);
    fn getmark(number: i64);
    fn compare(first: Address, second: Address) -> Flow;

    // Calculation and strings.

    fn zero(first: Address, words: i64) -> Flow;
    /// A place is a store and a word in it, from 1; for variables, the word is an address.
    fn transfr(from_store: i64, from: i64, to_store: i64, to: i64, words: i64) -> Flow;
    fn find(value: Bits, first: Address, words: i64, step: i64, mask: Bits) -> Flow;
    fn findall(value: Bits, first: Address, words: i64, out: Address, most: i64, step: i64, mask: Bits) -> Flow;
    fn sort(alphabetical: i64, store: i64, first: i64, entries: i64, words: i64, start: i64, length: i64) -> Flow;
    /// Puts a second list in the order of the last sort.
    fn sort_along(store: i64, first: i64, words: i64) -> Flow;
    /// What is shown up to `end_pack` goes to variables instead.
    fn begin_pack();
    fn end_pack(to: Address) -> Flow;
    fn move_codes(from: Address, start: i64, to: Address, position: i64, count: i64) -> Flow;
    fn search(pattern: Address, length: i64, text: Address, text_length: i64, start: i64) -> Flow;
    fn compute(text: Address, length: i64) -> Flow;
    fn itoa(value: i64, to: Address) -> Flow;
    fn name(to: Address) -> Flow;
    fn group(to: Address) -> Flow;
    fn clock(to: Address) -> Flow;
    fn date(to: Address) -> Flow;
    fn day();
    fn random_fraction();
    fn random_integer(most: i64);
    fn seed(seed: Bits);
    fn unseed();
    /// A `pool` is an address, or none for the session's own.
    fn setperm(count: i64, pool: i64) -> Flow;
    fn randp(pool: i64) -> Flow;
    fn remove(number: i64, pool: i64) -> Flow;
    fn modperm(pool: i64) -> Flow;

    // Keys.

    /// A negative time is no limit. With neither time nor keys, any key ends it.
    fn pause(seconds: f64, keys: i64, depth: i64) -> Flow;
    fn time(seconds: f64);
    fn timel(seconds: f64, unit: i64);
    fn press(key: i64);
    fn enable(touch: i64);
    fn collect(to: Address, count: i64) -> Flow;
    /// Starts a list. The result becomes the place of the first of the `is_` routines that holds.
    fn choose();
    fn is_key_in(keys: i64);
    fn is_key(key: i64);
    fn is_touch(x: i64, y: i64, width: i64, height: i64);
    fn is_from();

    // Commons, files and other lessons. Names are gathered first, and the command uses them up.

    fn named(text: i64);
    fn named_by(packed: Bits);
    fn named_in_list(number: i64);
    fn commonx(words: i64) -> Flow;
    /// Maps more of a store into the window.
    fn map(store: i64, window: Address, first: i64, words: i64) -> Flow;
    fn unmap(store: i64) -> Flow;
    fn reserve();
    fn release();
    fn abort(common: i64);
    fn attach(record_words: i64) -> Flow;
    fn datain(record: i64, store: i64, first: i64, records: i64) -> Flow;
    fn dataout(record: i64, store: i64, first: i64, records: i64) -> Flow;
    fn setname(name: Address) -> Flow;
    fn nextname() -> Flow;
    fn getname(to: Address) -> Flow;
    fn addname(name: Address, records: i64) -> Flow;
    fn rename(name: Address) -> Flow;
    fn delname() -> Flow;
    fn jumpout() -> Flow;
    fn jumpout_return() -> Flow;
    fn jumpout_resume() -> Flow;
    fn restart(unit: i64);
    fn restart_in();
    fn score(score: i64);
    fn lesson(done: i64);
    fn dataon(on: i64);
    fn area();
    /// Ends a `begin_pack`, and puts the text in the log.
    fn output();
    fn outputl(from: Address, words: i64) -> Flow;
    /// An element of an array under `showa`. Its nulls take room, so that the columns line up.
    fn show_codes(word: Bits, count: i64);

    /// Keeps a copy of the frame that the units from `first` to before `end` share, as control leaves them.
    fn shelve_frame(frame: Address, first: i64, end: i64) -> Flow;
    /// Drops the copy, as control did not leave after all.
    fn unshelve_frame(frame: Address, first: i64) -> Flow;

    native {
        fn poll() -> Flow;
        /// Fails if the calls under way have taken much of the machine's stack.
        fn check_stack() -> Flow;
        /// None of the cells is local.
        fn fill_cells(first: usize, count: usize, bits: i64);
        fn fail_index(index: i64, count: i64) -> Flow;
        fn fail_integer(value: f64) -> Flow;
        fn fail_division() -> Flow;
        fn fail_depth() -> Flow;
        /// Only the code of a debug build of the compiler calls it.
        fn fail_assumption(assumption: i64) -> Flow;
        fn system(variable: i64) -> u64;
        fn function(function: i64, operand: f64) -> f64;
        fn power(base: f64, exponent: f64) -> f64;
        fn bits_of_float(value: f64) -> i64;
        fn float_of_cell(cell: u64) -> f64;
        fn bits_of_cell(cell: u64) -> i64;
        /// Takes the representation of the float.
        fn cell_of_float(raw: u64) -> u64;
    }
}
