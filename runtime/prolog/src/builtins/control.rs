//! Control constructs as predicates, meta-calls, exceptions and `findall/3`.

use crate::{
    cell::{CALL, CONJUNCTION, Cell, DISJUNCTION, FAIL, IF_THEN, NEGATION, NIL, QUALIFIED, SOFT_IF_THEN, TRUE, names},
    error::{Expect, Kind, Result},
    machine::{
        Machine, Step,
        stack::{Choice, Frame},
    },
};

entries! {
    deterministic "true" / 0 => |_, []| Ok(true);
    deterministic "otherwise" / 0 => |_, []| Ok(true);
    deterministic "!" / 0 => |_, []| Ok(true);
    deterministic "fail" / 0 => |_, []| Ok(false);
    deterministic "false" / 0 => |_, []| Ok(false);
    control "," / 2 meta 0b11 => |machine, args| construct(machine, CONJUNCTION, args);
    control ";" / 2 meta 0b11 => disjunction;
    control "|" / 2 meta 0b11 => disjunction;
    control "->" / 2 meta 0b11 => |machine, args| construct(machine, IF_THEN, args);
    control "*->" / 2 meta 0b11 => |machine, args| construct(machine, SOFT_IF_THEN, args);
    control ":" / 2 => |machine, args| construct(machine, QUALIFIED, args);
    control "call" / 1 meta 0b1 => |machine, [goal]| machine.call(goal, names::USER);
    control "call" / 2 meta 0b1 => Machine::call_closure;
    control "call" / 3 meta 0b1 => Machine::call_closure;
    control "call" / 4 meta 0b1 => Machine::call_closure;
    control "call" / 5 meta 0b1 => Machine::call_closure;
    control "call" / 6 meta 0b1 => Machine::call_closure;
    control "call" / 7 meta 0b1 => Machine::call_closure;
    control "call" / 8 meta 0b1 => Machine::call_closure;
    control "call" / 9 meta 0b1 => Machine::call_closure;
    control "call" / 10 meta 0b1 => Machine::call_closure;
    control "call" / 11 meta 0b1 => Machine::call_closure;
    control "\\+" / 1 meta 0b1 => |machine, [goal]| machine.if_then_else(goal, FAIL, TRUE);
    control "not" / 1 meta 0b1 => |machine, [goal]| machine.if_then_else(goal, FAIL, TRUE);
    control "once" / 1 meta 0b1 => |machine, [goal]| machine.if_then_else(goal, TRUE, FAIL);
    control "ignore" / 1 meta 0b1 => |machine, [goal]| machine.if_then_else(goal, TRUE, TRUE);
    control "forall" / 2 meta 0b11 => forall;
    control "repeat" / 0 => |machine, []| repeat(machine);
    control "catch" / 3 meta 0b101 => |machine, [goal, catcher, recovery]| machine.catch(goal, catcher, recovery);
    deterministic "throw" / 1 => |_, [ball]| Kind::Ball(ball.bound()?).into();
    deterministic "halt" / 0 => |machine, []| Kind::Halt(machine.flags.exit_status).into();
    deterministic "halt" / 1 => |_, [status]| Kind::Halt(status.expect_integer()? as i32).into();
    control "setup_call_cleanup" / 3 meta 0b111 =>
        |machine, [setup, goal, cleanup]| machine.setup_call_cleanup(setup, goal, cleanup);
    control "call_cleanup" / 2 meta 0b11 => |machine, [goal, cleanup]| machine.setup_call_cleanup(TRUE, goal, cleanup);
    control "$deterministic" / 2 meta 0b1 => deterministic;
    control "findall" / 3 meta 0b10 => |machine, [template, goal, list]| findall(machine, [template, goal, list, NIL]);
    control "findall" / 4 meta 0b10 => findall;
    deterministic "$must_be_list_or_partial" / 1 => |_, [list]| list.expect_list_or_partial().map(|()| true);
}

fn construct(machine: &mut Machine, functor: Cell, args: [Cell; 2]) -> Result<Step> {
    let goal = machine.compound(functor, &args);
    machine.call(goal, names::USER)
}

/// The module that was put on the left side must not hide an if-then there.
fn disjunction(machine: &mut Machine, [left, right]: [Cell; 2]) -> Result<Step> {
    let (module, left) = machine.strip_module(left, names::USER)?;
    let goal = machine.compound(DISJUNCTION, &[left, right]);
    machine.call(goal, module)
}

fn forall(machine: &mut Machine, [condition, action]: [Cell; 2]) -> Result<Step> {
    let (condition, failure) = (machine.compound(CALL, &[condition]), machine.compound(NEGATION, &[action]));
    let counterexample = machine.compound(CONJUNCTION, &[condition, failure]);
    machine.if_then_else(counterexample, FAIL, TRUE)
}

fn repeat(machine: &mut Machine) -> Result<Step> {
    machine.push_redo(repeat, &[]);
    Ok(Step::Proceed)
}

fn deterministic(machine: &mut Machine, [goal, answer]: [Cell; 2]) -> Result<Step> {
    machine.push_frame(Frame::Determinism, &[machine.newest().to_cell(), answer]);
    machine.call(goal, names::USER)
}

fn findall(machine: &mut Machine, [template, goal, list, tail]: [Cell; 4]) -> Result<Step> {
    if tail == NIL {
        list.expect_list_or_partial()?;
    }
    let bag = machine.open_bag()?;
    machine.push_choice(Choice::Gathered, &[bag, list, tail]);
    machine.push_frame(Frame::Gather, &[bag, template]);
    machine.call(goal, names::USER)
}
