//! Which programs call which, and what a call may do to memory.
//!
//! Assumes that a checked index stays in its row, and that only a `FINDORDER` can use a variable or call a program that
//! the text does not name. A call's effects must then cover those of every call that it makes.

use tercet_abi::alice::memory::{ROW, STACK_TOP};

use crate::alice::ast::{Part, Place, Statement};
use crate::alice::program::Program;

/// A set of addresses.
#[derive(Clone, Copy, Default)]
pub struct Addresses([u64; STACK_TOP.div_ceil(64) as usize]);

impl Addresses {
    pub const ALL: Addresses = Addresses([u64::MAX; _]);

    /// Those that a variable may mean.
    pub fn of(place: Place) -> Addresses {
        let mut set = Addresses::default();
        match place {
            Place::Fixed(address) => set.insert(address),
            Place::Computed(base, _) => (base..base + ROW).for_each(|address| set.insert(address)),
        }
        set
    }

    pub fn contains(&self, address: u32) -> bool {
        self.0[address as usize / 64] >> (address % 64) & 1 == 1
    }

    fn insert(&mut self, address: u32) {
        self.0[address as usize / 64] |= 1 << (address % 64);
    }

    fn add(&mut self, other: &Addresses) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }
}

/// What some code may do to memory.
#[derive(Clone, Copy, Default)]
pub struct Effects {
    /// Read or written.
    pub used: Addresses,
    pub written: Addresses,
}

impl Effects {
    pub const ANY: Effects = Effects { used: Addresses::ALL, written: Addresses::ALL };

    pub fn of_variable(place: Place, written: bool) -> Effects {
        let used = Addresses::of(place);
        Effects { used, written: if written { used } else { Addresses::default() } }
    }

    /// Leaves out what the program's callees do.
    fn of_program(program: &Program) -> Effects {
        let mut effects = if program.finds_orders() { Effects::ANY } else { Effects::default() };
        for line in &program.lines {
            line.statement.walk(&mut |part| {
                if let Part::Variable { variable, written } = part {
                    effects.add(&Effects::of_variable(variable.place(), written));
                }
            });
        }
        effects
    }

    fn add(&mut self, other: &Effects) {
        self.used.add(&other.used);
        self.written.add(&other.written);
    }

    fn covers(&self, other: &Effects) -> bool {
        let mut both = *self;
        both.add(other);
        (both.used.0, both.written.0) == (self.used.0, self.written.0)
    }
}

/// Each list has an item for each program.
pub struct CallGraph {
    /// Of a call, with all the calls that it leads to.
    pub effects: Vec<Effects>,
    pub finds_orders: Vec<bool>,
    /// Whether a call of it cannot lead to recursion.
    pub bottoms_out: Vec<bool>,
    /// Whether recursion can lead to it, so that its calls must check how deep they nest.
    pub may_run_deep: Vec<bool>,
}

impl CallGraph {
    pub fn new(programs: &[Program]) -> CallGraph {
        let finds_orders: Vec<bool> = programs.iter().map(Program::finds_orders).collect();
        let mut callees: Vec<Vec<usize>> = programs.iter().map(named_callees).collect();
        let mut callers = vec![Vec::new(); programs.len()];
        for (caller, callees) in callees.iter_mut().enumerate() {
            callees.extend(finds_orders[caller].then_some(caller));
            callees.iter().for_each(|&callee| callers[callee].push(caller));
        }

        let mut effects: Vec<Effects> = programs.iter().map(Effects::of_program).collect();
        let mut bottoms_out = vec![false; programs.len()];
        for program in sinks_first(&callees, &callers) {
            bottoms_out[program] = true;
            let own = effects[program];
            callers[program].iter().for_each(|&caller| effects[caller].add(&own));
        }
        // The programs that lead to recursion are taken to do all that any of them does.
        let recursive = (0..programs.len()).filter(|&program| !bottoms_out[program] && programs[program].is_called());
        let mut shared = Effects::default();
        recursive.clone().for_each(|program| shared.add(&effects[program]));
        recursive.for_each(|program| effects[program] = shared);

        debug_assert!(
            (0..programs.len())
                .filter(|&caller| programs[caller].is_called())
                .all(|caller| { callees[caller].iter().all(|&callee| effects[caller].covers(&effects[callee])) })
        );

        let mut may_run_deep = vec![true; programs.len()];
        if !finds_orders.contains(&true) {
            sinks_first(&callers, &callees).into_iter().for_each(|program| may_run_deep[program] = false);
        }
        CallGraph { effects, finds_orders, bottoms_out, may_run_deep }
    }

    pub fn any_finds_orders(&self) -> bool {
        self.finds_orders.contains(&true)
    }
}

fn named_callees(program: &Program) -> Vec<usize> {
    let calls =
        program.lines.iter().zip(&program.links).filter(|(line, _)| matches!(line.statement, Statement::Exeq(_)));
    let mut callees: Vec<usize> = calls.map(|(_, &callee)| callee).collect();
    callees.sort_unstable();
    callees.dedup();
    callees
}

/// The nodes from which no cycle can be reached, each after all that it leads to.
fn sinks_first(successors: &[Vec<usize>], predecessors: &[Vec<usize>]) -> Vec<usize> {
    let mut waiting: Vec<usize> = successors.iter().map(Vec::len).collect();
    let mut order: Vec<usize> = (0..waiting.len()).filter(|&node| waiting[node] == 0).collect();
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        done += 1;
        for &predecessor in &predecessors[node] {
            waiting[predecessor] -= 1;
            order.extend((waiting[predecessor] == 0).then_some(predecessor));
        }
    }
    order
}
