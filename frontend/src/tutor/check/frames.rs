//! Makes sure that no unit sees what an earlier one left in a frame of local variables.
//!
//! A unit clears the variables that it declares. There are three other ways to a word of the frame:
//!
//! - A routine or an index may run past the last of them, as `showa name,30` can. The unit then clears the rest too.
//! - An `entry` may be called, and not come to from its unit. It then clears the frame.
//! - A unit that judges is taken up again after it was left, and another unit may have used its frame meanwhile. It has
//!   the runtime keep a copy as it leaves. A caller that an `exit` passes over makes no copy, so those other units are
//!   marked as sharing their locals, and native code keeps them in the frame as bytecode does.

use std::ops::Range;

use tercet_abi::tutor::calls::Routine;
use tercet_abi::tutor::expression::{Expr, Place, Shape};
use tercet_abi::tutor::memory::{CELLS, FRAME_WORDS, KEEPS_LOCALS, Space};
use tercet_abi::tutor::tables::Tables;
use tercet_abi::tutor::word::Type;

use crate::tutor::program::{Action, Step, Unit};

/// What the source says of a unit's frame.
#[derive(Clone, Copy)]
pub struct Frame {
    /// How many words it has declared by its end, with those that it shares.
    pub words: u32,
    /// Whether an `entry` follows.
    pub runs_on: bool,
}

pub fn protect(units: &mut [Unit], frames: &[Frame], tables: &Tables) {
    let mut first = 0;
    for group in frames.chunk_by(|frame, _| frame.runs_on) {
        let members = first..first + group.len();
        first = members.end;
        let has_entries = group.len() > 1 && group[group.len() - 1].words > 0;
        if has_entries {
            members.clone().for_each(|member| tell_entries(&mut units[member], members.start + 1..members.end));
            units[members.start + 1..members.end].iter_mut().for_each(clear_unless_kept);
        }
        let (unit, words) = (&mut units[members.start], group[0].words);
        if (has_entries || runs_past(unit, words, tables)) && (words as usize) < FRAME_WORDS {
            prepend(unit, [clear_from(words)]);
        }
        if group[group.len() - 1].words > 0 && units[members.clone()].iter().any(|unit| unit.points().next().is_some())
        {
            members.clone().for_each(|member| shelve_on_leaving(&mut units[member], &members));
        }
    }
    if frames.iter().zip(&tables.units).any(|(frame, unit)| frame.words > 0 && unit.judges) {
        mark_sharing(units, tables);
    }
}

fn prepend<const N: usize>(unit: &mut Unit, actions: [Action; N]) {
    let site = unit.steps[0].site;
    unit.steps.splice(0..0, actions.map(|action| Step { site, action }));
}

fn clear_from(word: u32) -> Action {
    let first = Expr::Address(Place::whole(Space::Local, word, Shape::Word));
    Action::Perform(Routine::zero, vec![first.into(), Expr::Integer(FRAME_WORDS as i64 - i64::from(word)).into()])
}

fn keep_locals(truth: i64) -> Action {
    Action::Evaluate(Expr::SetSlot(KEEPS_LOCALS, Box::new(Expr::Integer(truth))))
}

/// Says, before each jump to one of `entries`, that the frame is in use.
fn tell_entries(unit: &mut Unit, entries: Range<usize>) {
    for step in std::mem::take(&mut unit.steps) {
        if matches!(step.action, Action::Goto(target) if entries.contains(&(target as usize))) {
            unit.steps.push(Step { site: step.site, action: keep_locals(-1) });
        }
        unit.steps.push(step);
    }
}

/// `members` are the unit and its entries, among which the frame stays in use.
fn shelve_on_leaving(unit: &mut Unit, members: &Range<usize>) {
    let perform = |site, routine, units: &[usize]| {
        let frame = Expr::Address(Place::whole(Space::Local, 0, Shape::Word));
        let operands = [frame].into_iter().chain(units.iter().map(|&unit| Expr::Integer(unit as i64)));
        Step { site, action: Action::Perform(routine, operands.map(Into::into).collect()) }
    };
    for step in std::mem::take(&mut unit.steps) {
        let (site, may_stay) = (step.site, matches!(step.action, Action::Exit(_)));
        let leaves = match step.action {
            Action::Goto(target) => !(members.start + 1..members.end).contains(&(target as usize)),
            ref action => may_stay || matches!(action, Action::Return),
        };
        unit.steps.extend(leaves.then(|| perform(site, Routine::shelve_frame, &[members.start, members.end])));
        unit.steps.push(step);
        unit.steps.extend(may_stay.then(|| perform(site, Routine::unshelve_frame, &[members.start])));
    }
}

fn clear_unless_kept(entry: &mut Unit) {
    let kept = entry.label();
    let test = Action::Branch { condition: Expr::Slot(KEEPS_LOCALS, Type::Integer), when: true, target: kept };
    prepend(entry, [test, clear_from(0), Action::Label(kept), keep_locals(0)]);
}

/// Whether the unit may reach a word of the frame after its first `words`.
fn runs_past(unit: &Unit, words: u32, tables: &Tables) -> bool {
    let mut is_found = false;
    for step in unit.steps.iter().filter(|_| words > 0) {
        step.action.walk(&mut |expr| {
            is_found |= expr.place().filter(|place| place.space == Space::Local).is_some_and(|place| {
                matches!(expr, Expr::Address(_)) || place.reach(tables.words).end > CELLS + words as usize
            })
        });
    }
    is_found
}

/// Unless a unit that judges is ever called, only `goto` leads to another unit at its depth.
fn mark_sharing(units: &mut [Unit], tables: &Tables) {
    let (mut is_called, mut shares) = (false, tables.units.iter().map(|unit| unit.judges).collect::<Vec<_>>());
    for step in units.iter().flat_map(|unit| &unit.steps) {
        match step.action {
            Action::Goto(target) => shares[target as usize] = true,
            Action::Perform(Routine::call_unit | Routine::join_iarrow, _) => is_called = true,
            _ => {}
        }
    }
    units.iter_mut().zip(shares).for_each(|(unit, shares)| unit.shares_locals |= shares || is_called);
}
