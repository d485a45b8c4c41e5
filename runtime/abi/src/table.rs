//! The table of runtime calls. One declaration yields the compiler's view of a call and the runtime's exported symbol.

/// A routine of the runtime, as the compiler sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub symbol: &'static str,
    /// Whether the state pointer is passed before `params`. Only a language's `start` has none.
    pub takes_state: bool,
    pub params: &'static [Kind],
    pub results: &'static [Kind],
}

/// How a value crosses between compiled code and the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Float,
    Bool,
}

/// A Rust type that the C calling convention passes exactly as its `KIND`.
pub trait Scalar {
    const KIND: Kind;
}

impl Scalar for u64 {
    const KIND: Kind = Kind::Word;
}
impl Scalar for i64 {
    const KIND: Kind = Kind::Word;
}
impl Scalar for usize {
    const KIND: Kind = Kind::Word;
}
impl<T> Scalar for *const T {
    const KIND: Kind = Kind::Word;
}
impl<T> Scalar for *mut T {
    const KIND: Kind = Kind::Word;
}
impl Scalar for f64 {
    const KIND: Kind = Kind::Float;
}
impl Scalar for bool {
    const KIND: Kind = Kind::Bool;
}

/// Declares a language's runtime calls.
///
/// ```text
/// runtime_calls! {
///     $ language = "alice", exporter = export_alice_calls;
///     /// Prints a word in decimal.
///     fn print_number(value: u64);
/// }
/// ```
///
/// The compiler gets a constant `print_number: Call` for each line, the constant `start`, and `ALL`. The runtime
/// writes `export_alice_calls!(State, start)`, which exports a symbol for each line that calls the method of the same
/// name on `&mut State`, and one for `unsafe fn start(program: *const u64) -> i32`. A method with other types does not
/// build. A method that takes a raw pointer may be `unsafe`. The leading `$` lets this macro define that one.
#[cfg(any(feature = "alice", feature = "prolog", feature = "tutor"))]
macro_rules! runtime_calls {
    (
        $dollar:tt language = $language:literal, exporter = $exporter:ident;
        $( $(#[$doc:meta])* fn $name:ident($($param:ident: $type:ty),* $(,)?) $(-> $result:ty)?; )*
    ) => {
        /// Runs the program that the argument describes, and gives the exit status.
        #[allow(non_upper_case_globals)]
        pub const start: $crate::Call = $crate::Call {
            symbol: concat!("tercet_", $language, "_start"),
            takes_state: false,
            params: &[$crate::Kind::Word],
            results: &[$crate::Kind::Word],
        };

        $(
            $(#[$doc])*
            #[allow(non_upper_case_globals)]
            pub const $name: $crate::Call = $crate::Call {
                symbol: concat!("tercet_", $language, "_", stringify!($name)),
                takes_state: true,
                params: &[$(<$type as $crate::Scalar>::KIND),*],
                results: &[$(<$result as $crate::Scalar>::KIND)?],
            };
        )*

        /// Every symbol that this language's runtime object must keep.
        pub const ALL: &[$crate::Call] = &[start, $($name),*];

        /// Exports this language's runtime calls. The types that the table names must be in scope.
        #[macro_export]
        macro_rules! $exporter {
            ($dollar state:ty, $dollar start:path) => {
                const _: () = {
                    #[unsafe(export_name = concat!("tercet_", $language, "_start"))]
                    #[allow(unused_unsafe)]
                    unsafe extern "C" fn exported_start(program: *const u64) -> i64 {
                        // SAFETY: compiled code passes the description that its compiler laid out.
                        let status: i32 = unsafe { $dollar start(program) };
                        i64::from(status)
                    }
                    $(
                        #[unsafe(export_name = concat!("tercet_", $language, "_", stringify!($name)))]
                        #[allow(unused_unsafe)]
                        unsafe extern "C" fn $name(state: &mut $dollar state, $($param: $type),*) $(-> $result)? {
                            // SAFETY: compiled code passes what the call's documentation asks for.
                            unsafe { state.$name($($param),*) }
                        }
                    )*
                };
            };
        }
    };
}
