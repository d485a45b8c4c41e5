//! The boundary with machine code.
//!
//! A program is words: the format's version, the number of lessons, the lesson to open on or -1, the address of
//! the course's name and its length; then for each lesson the address of its name, the name's length, and the address
//! of its [`Compiled`]. All of it is constant and lasts as long as the process.

use std::{env, panic, slice, str};

use tercet_abi::tutor::calls::{Bits, Flow};
use tercet_abi::tutor::memory::Address;
use tercet_abi::tutor::tables::VERSION;

use crate::commands;
use crate::lesson::Lesson;
use crate::state::{Code, State};

tercet_abi::export_tutor_calls!(State, start);

#[repr(C)]
struct Bytes {
    start: *const u8,
    length: usize,
}

#[repr(C)]
struct Program {
    version: u64,
    lessons: usize,
    start: i64,
    name: Bytes,
}

#[repr(C)]
struct Entry {
    name: Bytes,
    lesson: &'static Compiled,
}

/// What a lesson's object exports.
#[repr(C)]
struct Compiled {
    version: u64,
    tables: Bytes,
    run: extern "C" fn(state: &mut State, point: u64, depth: usize) -> Flow,
}

// SAFETY: the bytes are constant.
unsafe impl Sync for Bytes {}

impl Bytes {
    fn get(&self) -> &'static [u8] {
        // SAFETY: these exist only inside a program, where the compiler put `length` constant bytes at `start`.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }

    fn text(&self) -> &'static str {
        str::from_utf8(self.get()).unwrap_or_default()
    }
}

struct Native(&'static [Entry]);

impl Code for Native {
    fn run(&self, state: &mut State, lesson: usize, point: u32, depth: usize) -> Flow {
        (self.0[lesson].lesson.run)(state, point.into(), depth)
    }
}

/// # Safety
/// `program` is laid out as this module describes.
unsafe fn start(program: *const u64) -> i32 {
    panic::set_hook(Box::new(|fault| {
        eprintln!("internal error in Tercet's runtime, not in your lesson: {fault}");
        eprintln!("please report it, with the lesson and the keys that led here");
    }));
    let program = program.cast::<Program>();
    // SAFETY: the entries follow the program's fixed part.
    let (program, entries) =
        unsafe { (&*program, slice::from_raw_parts(program.add(1).cast::<Entry>(), (*program).lessons)) };
    if program.version != VERSION || entries.iter().any(|entry| entry.lesson.version != VERSION) {
        eprintln!("these lessons were compiled by different versions of tutorc; compile them all again");
        return 1;
    }
    let lessons: Vec<Lesson> =
        entries.iter().map(|entry| Lesson::encoded(entry.name.text(), entry.lesson.tables.get())).collect();
    let arguments = env::args_os().skip(1).collect();
    commands::run(program.name.text(), &lessons, usize::try_from(program.start).ok(), &Native(entries), arguments)
}
