//! Time, memory, the environment and other programs.

use std::{
    ffi::CString,
    time::{Duration, SystemTime},
};

use crate::{
    arithmetic::functions::to_float,
    cell::Cell,
    clocks::{cpu_time, system_time},
    error::{Expect, Kind, Outcome, Result},
    machine::{Machine, Step},
    number::{Number, number_value},
    signals,
};

entries! {
    deterministic "statistics" / 2 => statistics;
    deterministic "get_time" / 1 => get_time;
    deterministic "sleep" / 1 => sleep;
    control "garbage_collect" / 0 => |machine, []| garbage_collect(machine);
    control "garbage_collect_atoms" / 0 => garbage_collect_atoms;
    deterministic "getenv" / 2 => getenv;
    deterministic "setenv" / 2 => |machine, [name, value]| change_environment(machine, name, Some(value));
    deterministic "unsetenv" / 1 => |machine, [name]| change_environment(machine, name, None);
    deterministic "shell" / 1 => |machine, [command]| shell(machine, [command, Cell::int(0)]);
    deterministic "shell" / 2 => shell;
    deterministic "$alarm" / 1 => alarm;
    deterministic "$exit_status" / 1 => exit_status;
    deterministic "$interruptible" / 1 => interruptible;
}

fn statistics(machine: &mut Machine, [key, value]: [Cell; 2]) -> Outcome {
    let used = machine.heap_used() + machine.stack_used() + machine.trail_used();
    let free = machine.memory.limit().saturating_sub(used) as i64;
    let numbers = match machine.atoms.text(key.expect_atom()?) {
        "cputime" | "process_cputime" => return machine.unify_number(value, Number::Float(cpu_time().as_secs_f64())),
        "globalused" => return Ok(machine.unify_count(value, machine.heap_used())),
        "localused" => return Ok(machine.unify_count(value, machine.stack_used())),
        "trailused" => return Ok(machine.unify_count(value, machine.trail_used())),
        "stack" => return Ok(machine.unify_count(value, used)),
        "stack_limit" => return Ok(machine.unify_count(value, machine.memory.limit())),
        "collections" => return Ok(machine.unify_count(value, machine.generations.collections as usize)),
        "collected" => return Ok(machine.unify_count(value, machine.generations.freed)),
        "epoch" | "process_epoch" => {
            let start = now() - machine.clocks.start.elapsed().as_secs_f64();
            return machine.unify_number(value, Number::Float(start));
        }
        "atoms" => return Ok(machine.unify_count(value, machine.atoms.count())),
        "runtime" | "cpu_time" | "user_time" => machine.clocks.cpu.read(cpu_time()),
        "system_time" => machine.clocks.system.read(system_time()),
        "walltime" | "real_time" => machine.clocks.wall.read(machine.clocks.start.elapsed()),
        "memory" | "core" => [used as i64, free],
        "global_stack" => [machine.heap_used() as i64, free],
        "local_stack" => [machine.stack_used() as i64, free],
        "trail" | "trail_stack" => [machine.trail_used() as i64, free],
        "program" | "heap" => {
            let clauses = machine.database.iter().flat_map(|procedure| procedure.store.clauses());
            [clauses.map(|clause| size_of_val(clause.cells()) as i64).sum(), 0]
        }
        "garbage_collection" => [machine.generations.collections as i64, machine.generations.freed as i64],
        _ => return Kind::Domain("statistics_key", key).into(),
    };
    machine.unify_list(value, &numbers.map(Cell::int))
}

fn get_time(machine: &mut Machine, [time]: [Cell; 1]) -> Outcome {
    machine.unify_number(time, Number::Float(now()))
}

fn now() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
}

fn sleep(machine: &mut Machine, [seconds]: [Cell; 1]) -> Outcome {
    /// How soon Ctrl-C is noticed.
    const NAP: f64 = 0.1;
    let mut left = to_float(&number_value(machine.value_of(seconds)?).unwrap_or(Number::Integer(0)))?;
    machine.streams.flush_standard();
    while left > 0.0 {
        std::thread::sleep(Duration::from_secs_f64(left.min(NAP)));
        left -= NAP;
        if signals::take_interrupt() {
            return Kind::Interrupt.into();
        }
    }
    Ok(true)
}

fn garbage_collect(machine: &mut Machine) -> Result<Step> {
    machine.request_full_collection();
    machine.collect(0).map(|()| Step::Proceed)
}

fn garbage_collect_atoms(machine: &mut Machine, []: [Cell; 0]) -> Result<Step> {
    machine.generations.atom_limit = 0;
    machine.atoms.growth += 1;
    garbage_collect(machine)
}

fn getenv(machine: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let found = std::env::var_os(&*machine.any_text(name)?);
    Ok(found.is_some_and(|found| machine.unify_atom(value, &found.to_string_lossy())))
}

fn system_text(machine: &Machine, term: Cell) -> Result<CString> {
    CString::new(&*machine.any_text(term)?).map_err(|_| Kind::Representation("nul_character").error())
}

fn change_environment(machine: &mut Machine, name: Cell, value: Option<Cell>) -> Outcome {
    let (key, text) = (system_text(machine, name)?, value.map(|value| system_text(machine, value)).transpose()?);
    // SAFETY: a Prolog program has one thread, and the compiler runs directives before it starts any more.
    let result = unsafe {
        match text {
            Some(text) => libc::setenv(key.as_ptr(), text.as_ptr(), 1),
            None => libc::unsetenv(key.as_ptr()),
        }
    };
    if result == 0 { Ok(true) } else { Kind::Domain("variable_name", name).into() }
}

/// A command that a signal ends has the status that a shell would report.
fn shell(machine: &mut Machine, [command, status]: [Cell; 2]) -> Outcome {
    let text = system_text(machine, command)?;
    machine.streams.flush_all();
    // SAFETY: the text ends in a NUL.
    let result = signals::with_usual_pipes(|| unsafe { libc::system(text.as_ptr()) });
    if result == -1 {
        return Kind::Io("execute", command, std::io::Error::last_os_error()).into();
    }
    let code = if libc::WIFEXITED(result) { libc::WEXITSTATUS(result) } else { 128 + libc::WTERMSIG(result) };
    Ok(machine.unify_count(status, code as usize))
}

fn alarm(_: &mut Machine, [microseconds]: [Cell; 1]) -> Outcome {
    signals::set_alarm(microseconds.expect_count()? as i64);
    Ok(true)
}

fn exit_status(machine: &mut Machine, [status]: [Cell; 1]) -> Outcome {
    machine.flags.exit_status = status.expect_integer()? as i32;
    Ok(true)
}

fn interruptible(machine: &mut Machine, [truth]: [Cell; 1]) -> Outcome {
    machine.flags.is_interruptible = truth == machine.truth(true);
    Ok(true)
}
