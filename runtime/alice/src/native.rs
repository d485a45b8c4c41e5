//! Starts a compiled program, and serves its runtime calls.

use std::{mem, process, slice, thread};

use tercet_abi::alice::calls::CALLEE_SHIFT;
use tercet_abi::alice::characters;
use tercet_abi::alice::image::{Executable, Image, Program};
use tercet_abi::alice::memory::{Shared, Site};

use crate::console::Console;
use crate::keyboard::StandardInput;
use crate::machine::{Flow, Machine, Running};
use crate::message::{Stop, Stopped, tell};
use crate::signals;

/// Sizes to try for the stack of a program that makes calls. Only the pages that it touches cost memory.
const STACK_SIZES: [usize; 3] = [256 << 20, 64 << 20, 8 << 20];
/// Room below the stack's limit for one compiled function and one runtime call.
const STACK_MARGIN: usize = 2 << 20;

/// What the state pointer leads to. It begins with the machine's [`Shared`].
#[repr(C)]
struct State {
    machine: Machine,
    image: Image,
    /// For each program that has kept its orders: the place of each line's first order, and then of the last order.
    line_starts: Vec<Vec<usize>>,
}

tercet_abi::export_alice_calls!(State, start);

/// # Safety
/// `program` must lead to the [`Executable`] that the compiler laid out.
unsafe fn start(program: *const u64) -> i32 {
    // SAFETY: the caller's promise, which covers the image too.
    let (executable, words) = unsafe {
        let executable = &*program.cast::<Executable>();
        (executable, slice::from_raw_parts(executable.image, executable.image_len))
    };
    let enter = executable.enter;
    if executable.calls == 0 {
        run(enter, words, 0);
    }
    for size in STACK_SIZES {
        let on_own_stack = move || {
            let top = &raw const size as usize;
            run(enter, words, top - size + STACK_MARGIN)
        };
        if let Ok(thread) = thread::Builder::new().stack_size(size).spawn(on_own_stack) {
            let _: Result<(), _> = thread.join();
        }
    }
    tell("error: there is no memory for the program's stack");
    1
}

/// Runs the program and ends the process.
fn run(enter: unsafe extern "C" fn(*mut Shared), image: &[u64], stack_limit: usize) -> ! {
    let image = Image::decode(image).expect("the compiler encoded the image");
    let line_starts = image.programs.iter().map(line_starts).collect();
    let mut state = State { machine: Machine::new(Console::new(Box::<StandardInput>::default())), image, line_starts };
    state.machine.shared.stack_limit = stack_limit;
    // SAFETY: this function never returns, so the state is never dropped, and no other thread uses it. Compiled
    // code touches only `Shared`, with which the state begins, and passes the pointer on to the methods below.
    unsafe {
        signals::exit_on_interrupt(&raw const *state.machine.console.output.pending);
        enter((&raw mut state).cast());
    }
    let flushed = state.machine.console.output.flush();
    state.expect(flushed);
    process::exit(0)
}

fn line_starts(program: &Program) -> Vec<usize> {
    let starts = program.lines().scan(0, |next, line| Some(mem::replace(next, *next + line.len())));
    starts.chain(program.orders.len().checked_sub(1)).collect()
}

impl State {
    fn print_bits(&mut self, word: u64) {
        let printed = self.machine.console.print_bits(word, &self.image.settings);
        self.expect(printed);
    }

    fn print_number(&mut self, word: u64) {
        let printed = self.machine.console.print_number(word);
        self.expect(printed);
    }

    fn print_text(&mut self, word: u64) {
        let printed = self.machine.console.print_text(word, characters::in_word(self.image.settings.word_length));
        self.expect(printed);
    }

    /// # Safety
    /// `bytes` must lead to `length` bytes.
    unsafe fn print_bytes(&mut self, bytes: *const u8, length: usize) {
        // SAFETY: the caller's promise.
        let printed = self.machine.console.output.write(unsafe { slice::from_raw_parts(bytes, length) });
        self.expect(printed);
    }

    fn input_bits(&mut self, site: Site) -> u64 {
        self.input(site, Console::input_bits)
    }

    fn input_number(&mut self, site: Site) -> u64 {
        self.input(site, Console::input_number)
    }

    fn input_text(&mut self, site: Site) -> u64 {
        self.input(site, Console::input_text)
    }

    fn input(&mut self, site: Site, read: fn(&mut Console, &Image, Site) -> Result<u64, Stop>) -> u64 {
        self.machine.site = site;
        let word = read(&mut self.machine.console, &self.image, site);
        self.expect(word)
    }

    fn find_order(&mut self, site: Site, line: usize, word: u64) -> u64 {
        self.machine.site = site;
        let outcome = self.follow(site.program(), line, word);
        self.expect(outcome)
    }

    /// Executes `word`. Machine code can be entered only where a line begins, so if the word leads into the middle of
    /// one, the order machine finishes that line.
    fn follow(&mut self, program: usize, line: usize, word: u64) -> Result<u64, Stop> {
        let (running, starts) = (Running::new(&self.image, program), &self.line_starts[program]);
        let mut flow = self.machine.find_order(word, &running)?;
        if matches!(flow, Flow::Next) {
            return Ok(line as u64 + 1);
        }
        let (mut next, finished) = (starts[line + 1], starts.len() - 1);
        loop {
            let place = match flow {
                Flow::Next => next,
                Flow::Skip => next + 1,
                Flow::Jump(target) => target,
                // A call is the last order of its line.
                Flow::Call(callee) => {
                    let line_after = starts.partition_point(|&start| start < next);
                    return Ok((callee as u64 + 1) << CALLEE_SHIFT | line_after as u64);
                }
                Flow::End => return Ok(finished as u64),
            };
            match (starts.binary_search(&place), running.orders.get(place)) {
                (Ok(line), _) => return Ok(line as u64),
                (Err(_), None) => return Ok(finished as u64),
                (Err(_), Some(&order)) => flow = self.machine.execute(order, &running)?,
            }
            next = place + 1;
        }
    }

    fn found_call_too_deep(&mut self) {
        self.stop(Stop::TooDeep, self.machine.site)
    }

    fn bad_index(&mut self, site: Site, index: u64) {
        self.stop(Stop::BadIndex(index), site)
    }

    fn division_by_zero(&mut self, site: Site) {
        self.stop(Stop::DivisionByZero, site)
    }

    fn too_deep(&mut self, site: Site) {
        self.stop(Stop::TooDeep, site)
    }

    #[inline]
    fn expect<T>(&mut self, result: Result<T, Stop>) -> T {
        result.unwrap_or_else(|why| self.stop(why, self.machine.site))
    }

    #[cold]
    fn stop(&mut self, why: Stop, site: Site) -> ! {
        // The first cause is the one to tell.
        let _ = self.machine.console.output.flush();
        Stopped { why, site }.report(&self.image);
        process::exit(why.status())
    }
}
