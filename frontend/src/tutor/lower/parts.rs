//! Cuts a long unit into parts, which become functions of their own.
//!
//! The time and memory that Cranelift takes grow faster than the length of a function. A jump from one part to another
//! becomes a `Goto` to a new point, where the other part jumps to the label:
//!
//! ```text
//! Point, Jump    for each label that an earlier part jumps to
//! ...            the part's own steps
//! Point, Jump    for each label that a later part jumps to
//! Label, Goto    for each label of another part
//! ```
//!
//! So a jump that went back still does, and every loop still has a head at which it gives way to other students.
//! It assumes that all of a unit's state is in cells and slots at every step: a part has no private variables.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::registers::LONGEST_LOOP;
use crate::tutor::program::{Action, Label, Step, Unit};

/// The size of a part: some hundreds of statements.
const PART_SIZE: usize = 2000;
/// A unit of this size stays whole, and a part grows to it rather than end inside a short loop.
const LARGEST_SIZE: usize = 3 * PART_SIZE;

/// Where a jump enters a part.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entrance {
    /// The step of the whole unit.
    at: usize,
    is_backward: bool,
}

pub struct Split {
    /// Stands in for the unit, and only goes to the first part.
    pub head: Unit,
    pub parts: Vec<Unit>,
}

/// None if the unit is short. New points are numbered from `next_point` on.
pub fn split(unit: &Unit, next_point: &mut u32) -> Option<Split> {
    if unit.size() <= LARGEST_SIZE {
        return None;
    }
    let places = unit.label_places();
    let stretches = stretches(&unit.steps, &places);
    let mut points = BTreeMap::new();
    for stretch in &stretches {
        let targets = unit.steps[stretch.clone()].iter().flat_map(|step| step.action.targets());
        let others = targets.filter_map(|label| entrance(places[label.0 as usize], stretch));
        for entrance in others.chain([Entrance { at: stretch.start, is_backward: false }]) {
            points.entry(entrance).or_insert_with(|| {
                *next_point += 1;
                *next_point - 1
            });
        }
    }
    let splitter = Splitter { steps: &unit.steps, places, points };
    let head = Step { site: unit.steps[0].site, action: splitter.go_on_at(0) };
    let parts = stretches.into_iter().map(|stretch| splitter.part(stretch)).collect();
    Some(Split { head: Unit { steps: vec![head], ..Unit::default() }, parts })
}

/// How a jump from `stretch` enters the part that has step `at`, if that is another.
fn entrance(at: usize, stretch: &Range<usize>) -> Option<Entrance> {
    (!stretch.contains(&at)).then_some(Entrance { at, is_backward: at < stretch.start })
}

/// The steps of each part.
fn stretches(steps: &[Step], places: &[usize]) -> Vec<Range<usize>> {
    // For each step, the end of the longest short loop that starts there.
    let mut loop_ends = vec![0; steps.len()];
    for (at, step) in steps.iter().enumerate() {
        let heads = step.action.targets().iter().map(|label| places[label.0 as usize]);
        heads.filter(|&head| head <= at && at - head <= LONGEST_LOOP).for_each(|head| loop_ends[head] = at);
    }
    let (mut stretches, mut start, mut filled, mut busy_until) = (Vec::new(), 0, 0, 0);
    for (at, step) in steps.iter().enumerate() {
        (filled, busy_until) = (filled + step.size(), busy_until.max(loop_ends[at]));
        if at + 1 == steps.len() || filled >= if at < busy_until { LARGEST_SIZE } else { PART_SIZE } {
            stretches.push(start..at + 1);
            (start, filled) = (at + 1, 0);
        }
    }
    stretches
}

struct Splitter<'a> {
    steps: &'a [Step],
    /// The step at which each label stands.
    places: Vec<usize>,
    points: BTreeMap<Entrance, u32>,
}

impl Splitter<'_> {
    fn go_on_at(&self, at: usize) -> Action {
        Action::Goto(self.points[&Entrance { at, is_backward: false }])
    }

    fn part(&self, stretch: Range<usize>) -> Unit {
        // The part's own labels, by the steps of the whole unit at which they stand.
        let mut labels = FxHashMap::default();
        let mut label_at = |at: usize| {
            let fresh = Label(labels.len() as u32);
            *labels.entry(at).or_insert(fresh)
        };
        let step_at = |at: usize, action| Step { site: self.steps[at].site, action };

        let (mut before, mut after) = (Vec::new(), Vec::new());
        let first = |at| Entrance { at, is_backward: false };
        for (&Entrance { at, is_backward }, &point) in self.points.range(first(stretch.start)..first(stretch.end)) {
            let steps = [Action::Point(point), Action::Jump(label_at(at))].map(|action| step_at(at, action));
            if is_backward { after.extend(steps) } else { before.extend(steps) }
        }

        let mut steps = before;
        if !matches!(self.steps[stretch.start].action, Action::Label(_)) {
            steps.push(step_at(stretch.start, Action::Label(label_at(stretch.start))));
        }
        let mut exits = BTreeMap::new();
        for at in stretch.clone() {
            let mut step = self.steps[at].clone();
            if let Action::Label(label) = &mut step.action {
                *label = label_at(at);
            }
            for target in step.action.targets_mut() {
                let place = self.places[target.0 as usize];
                *target = label_at(place);
                exits.extend(entrance(place, &stretch).map(|entrance| (entrance, *target)));
            }
            steps.push(step);
        }
        if stretch.end < self.steps.len() {
            steps.push(step_at(stretch.end, self.go_on_at(stretch.end)));
        }

        steps.extend(after);
        for (entrance, label) in exits {
            let exit = [Action::Label(label), Action::Goto(self.points[&entrance])];
            steps.extend(exit.map(|action| step_at(entrance.at, action)));
        }
        Unit { steps, labels: labels.len() as u32, shares_locals: true }
    }
}
