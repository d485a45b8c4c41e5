//! Tasks that share a resource, and rectangles that share the plane.

use super::linear::{make_precede, precedes};
use super::signed::{ENDLESS, bounds, plus};
use super::{Poster, each};
use crate::model::{INF, SUP, Task, Var};
use crate::network::{Priority, Propagator, Status};
use crate::store::{BOUNDS, Fail, MAX, MIN, Outcome, Store};

impl Poster<'_> {
    pub(super) fn serialized(&mut self, tasks: &[(Var, i64)]) -> Outcome {
        let watched: Vec<_> = tasks.iter().map(|task| (task.0, BOUNDS)).collect();
        let tasks = tasks.iter().map(|&(start, duration)| (start, duration.clamp(2 * INF, 2 * SUP))).collect();
        self.add(Serialized(tasks), Priority::AtOnce, &watched)
    }

    pub(super) fn disjoint(&mut self, rectangles: &[[Var; 4]]) -> Outcome {
        self.add(Disjoint(rectangles.to_vec()), Priority::AtOnce, &each(rectangles.as_flattened(), BOUNDS))
    }

    pub(super) fn cumulative(&mut self, tasks: &[Task], limit: i64) -> Outcome {
        tasks.iter().try_for_each(|task| self.store.set_max(task.usage, limit))?;
        let watched: Vec<_> =
            tasks.iter().flat_map(|task| [(task.start, MAX), (task.end, MIN), (task.usage, MIN)]).collect();
        let (steps, parts, profile) = Default::default();
        self.add(Cumulative { tasks: tasks.to_vec(), limit, steps, parts, profile }, Priority::Dear, &watched)
    }
}

/// Of any two tasks, if one cannot come first the other does.
struct Serialized(Vec<(Var, i64)>);

impl Propagator for Serialized {
    fn propagate(&mut self, store: &mut Store, position: usize) -> Outcome<Status> {
        let (x, duration) = self.0[position];
        for (other, &(y, length)) in self.0.iter().enumerate() {
            if other == position {
                continue;
            }
            if precedes(store, y, 1 - duration, x) {
                make_precede(store, y, length, x)?;
            } else if precedes(store, x, 1 - length, y) {
                make_precede(store, x, duration, y)?;
            }
        }
        Ok(Status::Active)
    }
}

/// Of any two rectangles, if only one side of one is left for the other, it goes there.
///
/// As in SWI-Prolog, two extents overlap when either holds the start of the other. So one of no length acts as if its
/// length were 1, except that two such may start together.
struct Disjoint(Vec<[Var; 4]>);

impl Propagator for Disjoint {
    fn propagate(&mut self, store: &mut Store, position: usize) -> Outcome<Status> {
        let [x, width, y, height] = self.0[position / 4];
        'pairs: for (other, &[u, breadth, v, depth]) in self.0.iter().enumerate() {
            if other == position / 4 {
                continue;
            }
            let mut only = None;
            for (first, length, second) in [(x, width, u), (u, breadth, x), (y, height, v), (v, depth, y)] {
                if !precedes(store, second, 1 - store.min(length).max(1), first)
                    && only.replace((first, length, second)).is_some()
                {
                    continue 'pairs;
                }
            }
            let may_coincide = |a, length, b, other_length| {
                store.min(length).max(store.min(other_length)) <= 0
                    && !precedes(store, a, 1, b)
                    && !precedes(store, b, 1, a)
            };
            if may_coincide(x, width, u, breadth) || may_coincide(y, height, v, depth) {
                continue;
            }
            let (first, length, second) = only.ok_or(Fail)?;
            make_precede(store, first, store.min(length).max(1), second)?;
            let (earliest, latest) = (bounds(store, first).0, bounds(store, second).1);
            if earliest != -ENDLESS {
                store.set_max(length, plus(latest, -earliest))?;
            }
        }
        Ok(Status::Active)
    }
}

/// Time-tabling. A task surely runs from its latest start to its earliest end; these parts add up to a profile; and
/// a task must lie wholly before or after each stretch of the profile that has no room for it.
struct Cumulative {
    tasks: Vec<Task>,
    limit: i64,
    /// The times at which the profile changes, and by how much.
    steps: Vec<(i64, i64)>,
    /// What each task put into the profile.
    parts: Vec<Stretch>,
    profile: Vec<Stretch>,
}

#[derive(Clone, Copy)]
struct Stretch {
    from: i64,
    to: i64,
    height: i64,
}

impl Propagator for Cumulative {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let peak = self.build_profile(store)?;
        for (task, part) in self.tasks.iter().zip(&self.parts) {
            let is_placed = store.value(task.start).is_some() && store.value(task.end).is_some();
            let (least, most) = bounds(store, task.usage);
            if (is_placed && least == most) || most <= self.limit - peak {
                continue;
            }
            let is_own = |stretch: &Stretch| part.from <= stretch.from && stretch.to <= part.to;
            let is_full = |stretch: &&Stretch| !is_own(stretch) && least > self.limit - stretch.height;
            // Moving its start moves its end, and the reverse, which saves a run for each stretch that it passes.
            let duration = store.min(task.duration);
            for stretch in self.profile.iter().filter(is_full) {
                if store.min(task.end) <= stretch.from {
                    break;
                }
                store.set_min(task.start, stretch.to)?;
                make_precede(store, task.start, duration, task.end)?;
            }
            for stretch in self.profile.iter().rev().filter(is_full) {
                if store.max(task.start) >= stretch.to {
                    break;
                }
                store.set_max(task.end, stretch.from)?;
                make_precede(store, task.start, duration, task.end)?;
            }
            if least != most {
                for stretch in self.profile.iter().filter(|stretch| is_own(stretch)) {
                    store.set_max(task.usage, self.limit - stretch.height + part.height)?;
                }
            }
        }
        Ok(Status::Active)
    }
}

impl Cumulative {
    /// Gives the greatest height.
    fn build_profile(&mut self, store: &Store) -> Outcome<i64> {
        self.steps.clear();
        self.parts.clear();
        self.profile.clear();
        for task in &self.tasks {
            let part = Stretch { from: store.max(task.start), to: store.min(task.end), height: store.min(task.usage) };
            if part.from < part.to {
                self.steps.extend([(part.from, part.height), (part.to, -part.height)]);
            }
            self.parts.push(part);
        }
        // At any one time the falls come before the rises.
        self.steps.sort_unstable();
        let (mut height, mut peak) = (0i64, 0);
        for pair in self.steps.windows(2) {
            height = height.checked_add(pair[0].1).filter(|&height| height <= self.limit).ok_or(Fail)?;
            if pair[0].0 < pair[1].0 && height > 0 {
                self.profile.push(Stretch { from: pair[0].0, to: pair[1].0, height });
                peak = peak.max(height);
            }
        }
        Ok(peak)
    }
}
