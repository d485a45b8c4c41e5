//! The order machine: executes the report's 40-bit words, exactly as `TRANSLATE` shows them.

use tercet_abi::alice::characters;
use tercet_abi::alice::image::Image;
use tercet_abi::alice::memory::{FIRST_CONSTANT, MAX_CALL_DEPTH, NO_LINE, ROW, STACK_TOP, Shared, Site};
use tercet_abi::alice::order::{CHARACTERS_IN_ORDER, Code, MAX_OPERAND, Order};
use tercet_abi::alice_message as message;

use crate::console::Console;
use crate::message::{MAX_STACK, Stop, Stopped};
use crate::signals;

/// How many orders run between two looks at Ctrl-C.
const ORDERS_BETWEEN_LOOKS: u64 = 1 << 14;

/// The memory, the stack and the console. Memory keeps its contents from one run to the next.
#[repr(C)]
pub struct Machine {
    pub(crate) shared: Shared,
    pub console: Console,
    stack: Vec<Slot>,
    /// The line that the last line order named.
    pub(crate) site: Site,
}

#[derive(Clone, Copy)]
enum Slot {
    Value(u64),
    /// An address in memory.
    Place(u32),
}

/// Where control goes after an order.
#[derive(Clone, Copy)]
pub(crate) enum Flow {
    Next,
    Skip,
    /// To the order at this place, counted from 0.
    Jump(usize),
    /// To the program at this place in the image.
    Call(usize),
    End,
}

/// One program of an image, with what its orders need at hand.
#[derive(Clone, Copy)]
pub(crate) struct Running<'a> {
    image: &'a Image,
    program: usize,
    pub(crate) orders: &'a [Order],
    constants: &'a [u64],
    mask: u64,
}

impl<'a> Running<'a> {
    pub(crate) fn new(image: &'a Image, program: usize) -> Running<'a> {
        let code = &image.programs[program];
        Running { image, program, orders: &code.orders, constants: &code.constants, mask: image.settings.mask() }
    }
}

impl Machine {
    pub fn new(console: Console) -> Machine {
        let shared = Shared { stack_limit: 0, words: [0; STACK_TOP as usize] };
        Machine { shared, console, stack: Vec::new(), site: Site::new(0, NO_LINE) }
    }

    pub fn memory(&self) -> &[u64] {
        &self.shared.words
    }

    /// The caller must leave no bit set above the word length of the next run.
    pub fn memory_mut(&mut self) -> &mut [u64] {
        &mut self.shared.words
    }

    /// Runs the main program of `image`, and writes out all that it printed. Unless `notice` is 0, the user is told
    /// whenever that many more orders are done.
    pub fn run(&mut self, image: &Image, notice: u64) -> Result<(), Stopped> {
        self.stack.clear();
        self.site = Site::new(0, NO_LINE);
        let ran = self.run_to_end(image, notice);
        let flushed = self.console.output.flush();
        ran.and(flushed).map_err(|why| Stopped { why, site: self.site })
    }

    fn run_to_end(&mut self, image: &Image, notice: u64) -> Result<(), Stop> {
        let mut places = Places { program: 0, next: 0, callers: Vec::new() };
        let mut before_notice = notice;
        loop {
            let count = if notice == 0 { ORDERS_BETWEEN_LOOKS } else { before_notice.min(ORDERS_BETWEEN_LOOKS) };
            if self.run_some(image, &mut places, count)? {
                return Ok(());
            }
            if signals::take_interrupt() {
                return Err(Stop::Interrupted);
            }
            if notice != 0 {
                before_notice -= count;
                if before_notice == 0 {
                    before_notice = notice;
                    self.console.output.tell(&message!(
                        image.settings.language,
                        "{notice} orders done, press Ctrl-C to stop",
                        "{notice} ORDRE UDFØRT, TRYK KANON FOR STOP"
                    ))?;
                }
            }
        }
    }

    /// Executes up to `count` orders, and tells whether the main program ended.
    fn run_some(&mut self, image: &Image, places: &mut Places, count: u64) -> Result<bool, Stop> {
        let mut running = Running::new(image, places.program);
        let mut next = places.next;
        for _ in 0..count {
            // Only a FINDORDER that skips the last order gets past it.
            let flow = match running.orders.get(next) {
                Some(&order) => self.execute(order, &running)?,
                None => Flow::End,
            };
            match flow {
                Flow::Next => next += 1,
                Flow::Skip => next += 2,
                Flow::Jump(target) => next = target,
                Flow::Call(callee) => {
                    if places.callers.len() as u64 >= MAX_CALL_DEPTH {
                        return Err(Stop::TooDeep);
                    }
                    places.callers.push((running.program, next + 1));
                    (running, next) = (Running::new(image, callee), 0);
                }
                Flow::End => match places.callers.pop() {
                    Some((caller, place)) => (running, next) = (Running::new(image, caller), place),
                    None => return Ok(true),
                },
            }
        }
        (places.program, places.next) = (running.program, next);
        Ok(false)
    }

    /// Executes one order.
    #[inline(always)]
    pub(crate) fn execute(&mut self, order: Order, running: &Running) -> Result<Flow, Stop> {
        let Running { image, mask, .. } = *running;
        let top_bit = image.settings.word_length - 1;
        match order.code().ok_or(Stop::NoSuchOrderNumber(order.number()))? {
            Code::Line => self.site = Site::new(running.program, order.field() as u32),
            Code::End => return Ok(Flow::End),
            Code::PrintBits | Code::PrintNumber | Code::PrintText | Code::PrintCharacters => {
                self.print(order, running)?;
            }
            Code::InputBits | Code::InputNumber | Code::InputText => self.input(order, image)?,
            Code::Call => return callee(image, order.field()).map(Flow::Call),
            Code::Jump => {
                let target = order.field().wrapping_sub(1) as usize;
                let exists = target < running.orders.len();
                return if exists { Ok(Flow::Jump(target)) } else { Err(Stop::NoSuchOrder(order.field())) };
            }
            Code::SkipIf => {
                if self.read(order.second(), running)? & 1 == 1 {
                    return Ok(Flow::Skip);
                }
            }
            Code::Not => self.monadic(order, running, |x| !x)?,
            Code::Shift => self.monadic(order, running, |x| x >> 1 | x << top_bit)?,
            Code::ShiftLeft => self.monadic(order, running, |x| x << 1 | x >> top_bit)?,
            Code::Or => self.dyadic(order, running, |x, y| x | y)?,
            Code::Nor => self.dyadic(order, running, |x, y| !(x | y))?,
            Code::Nand => self.dyadic(order, running, |x, y| !(x & y))?,
            Code::Equi => self.dyadic(order, running, |x, y| !(x ^ y))?,
            Code::Nonequi => self.dyadic(order, running, |x, y| x ^ y)?,
            Code::Excl => self.dyadic(order, running, |x, y| x & !y)?,
            Code::Incl => self.dyadic(order, running, |x, y| !x | y)?,
            Code::And => self.dyadic(order, running, |x, y| x & y)?,
            Code::Add => self.dyadic(order, running, u64::wrapping_add)?,
            Code::Sub => self.dyadic(order, running, u64::wrapping_sub)?,
            Code::Mult => self.dyadic(order, running, u64::wrapping_mul)?,
            Code::Div => {
                let divisor = self.read(order.second(), running)?;
                let quotient = self.read(order.first(), running)?.checked_div(divisor).ok_or(Stop::DivisionByZero)?;
                self.stack.push(Slot::Value(quotient & mask));
            }
            Code::Store => {
                let address = self.place(order.second())?;
                self.shared.words[address] = self.read(order.first(), running)?;
            }
            Code::Index => {
                let index = self.read(order.second(), running)?;
                if index >= u64::from(ROW) {
                    return Err(Stop::BadIndex(index));
                }
                let address = order.first() + index as u32;
                if address >= STACK_TOP {
                    return Err(Stop::NoSuchAddress(address));
                }
                self.stack.push(Slot::Place(address));
            }
            Code::FindOrder => {
                let word = self.read(order.second(), running)?;
                return self.find_order(word, running);
            }
        }
        Ok(Flow::Next)
    }

    /// Executes a word of data as an order.
    #[inline(never)]
    pub(crate) fn find_order(&mut self, word: u64, running: &Running) -> Result<Flow, Stop> {
        let mut order = Order(word);
        // A chain of FINDORDER words that pops nothing, and is longer than there are addresses, has begun to repeat.
        let mut chain = 0;
        while order.code() == Some(Code::FindOrder) {
            chain = if order.second() == STACK_TOP { 0 } else { chain + 1 };
            if chain > MAX_OPERAND {
                return Err(Stop::EndlessFindOrder);
            }
            order = Order(self.read(order.second(), running)?);
        }
        let flow = self.execute(order, running)?;
        if self.stack.len() > MAX_STACK { Err(Stop::StackFull) } else { Ok(flow) }
    }

    #[inline(always)]
    fn monadic(&mut self, order: Order, running: &Running, operation: impl Fn(u64) -> u64) -> Result<(), Stop> {
        let operand = self.read(order.second(), running)?;
        self.stack.push(Slot::Value(operation(operand) & running.mask));
        Ok(())
    }

    /// When both operands are on the stack, the second is on top.
    #[inline(always)]
    fn dyadic(&mut self, order: Order, running: &Running, operation: impl Fn(u64, u64) -> u64) -> Result<(), Stop> {
        let second = self.read(order.second(), running)?;
        let first = self.read(order.first(), running)?;
        self.stack.push(Slot::Value(operation(first, second) & running.mask));
        Ok(())
    }

    #[inline(always)]
    fn read(&mut self, operand: u32, running: &Running) -> Result<u64, Stop> {
        match operand {
            ..STACK_TOP => Ok(self.shared.words[operand as usize]),
            STACK_TOP => match self.stack.pop().ok_or(Stop::StackEmpty)? {
                Slot::Value(word) => Ok(word),
                Slot::Place(address) => Ok(self.shared.words[address as usize]),
            },
            FIRST_CONSTANT.. => {
                running.constants.get((operand - FIRST_CONSTANT) as usize).copied().ok_or(Stop::NoSuchAddress(operand))
            }
        }
    }

    /// The address that an operand stores to.
    #[inline(always)]
    fn place(&mut self, operand: u32) -> Result<usize, Stop> {
        match operand {
            ..STACK_TOP => Ok(operand as usize),
            STACK_TOP => match self.stack.pop().ok_or(Stop::StackEmpty)? {
                Slot::Place(address) => Ok(address as usize),
                Slot::Value(_) => Err(Stop::NotAPlace),
            },
            FIRST_CONSTANT.. => Err(Stop::NoSuchAddress(operand)),
        }
    }

    #[inline(never)]
    fn print(&mut self, order: Order, running: &Running) -> Result<(), Stop> {
        if order.code() == Some(Code::PrintCharacters) {
            return self.console.print_text(order.field(), CHARACTERS_IN_ORDER as u32);
        }
        let settings = &running.image.settings;
        let word = self.read(order.second(), running)?;
        match order.code() {
            Some(Code::PrintBits) => self.console.print_bits(word, settings),
            Some(Code::PrintNumber) => self.console.print_number(word),
            _ => self.console.print_text(word, characters::in_word(settings.word_length)),
        }
    }

    #[inline(never)]
    fn input(&mut self, order: Order, image: &Image) -> Result<(), Stop> {
        let address = self.place(order.second())?;
        self.shared.words[address] = match order.code() {
            Some(Code::InputBits) => self.console.input_bits(image, self.site),
            Some(Code::InputNumber) => self.console.input_number(image, self.site),
            _ => self.console.input_text(image, self.site),
        }?;
        Ok(())
    }
}

/// Where a run has got to.
struct Places {
    program: usize,
    next: usize,
    /// The program and the place that each unfinished call returns to.
    callers: Vec<(usize, usize)>,
}

/// The place in the image of the program with this number.
fn callee(image: &Image, number: u64) -> Result<usize, Stop> {
    let (main, others) = image.programs.split_first().ok_or(Stop::NoSuchProgram(number))?;
    match others.binary_search_by_key(&number, |program| program.number.into()) {
        Ok(place) => Ok(place + 1),
        Err(_) if number != 0 && number == u64::from(main.number) => Ok(0),
        Err(_) => Err(Stop::NoSuchProgram(number)),
    }
}
