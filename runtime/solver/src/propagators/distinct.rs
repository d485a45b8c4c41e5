//! Variables that all differ, and those that also make a circuit.

use super::flow::Flow;
use super::{Poster, each};
use crate::model::{INF, Range, SUP, Var};
use crate::network::{Priority, Propagator, Status};
use crate::ranges::{normalize, ones};
use crate::store::{ANY, FIXED, Fail, Outcome, Store};

impl Poster<'_> {
    pub(super) fn all_different(&mut self, variables: &[Var]) -> Outcome {
        self.add(Different(variables.to_vec()), Priority::AtOnce, &each(variables, FIXED))
    }

    pub(super) fn all_distinct(&mut self, variables: &[Var]) -> Outcome {
        self.all_different(variables)?;
        let members = variables.iter().map(|&x| Member { x, hint: 0 }).collect();
        self.add(Distinct { members, ..Distinct::default() }, Priority::Dear, &each(variables, ANY))
    }

    pub(super) fn circuit(&mut self, successors: &[Var]) -> Outcome {
        let count = successors.len();
        for (node, &x) in (1..).zip(successors) {
            self.store.set_bounds(x, 1, count as i64)?;
            if count == 1 {
                return Ok(());
            }
            self.store.remove(x, node)?;
        }
        self.all_distinct(successors)?;
        let connected = Connected { successors: successors.to_vec(), reached: Vec::new(), work: Vec::new() };
        self.add(connected, Priority::Dear, &each(successors, ANY))
    }
}

/// Takes the value of each fixed variable from the others.
struct Different(Vec<Var>);

impl Propagator for Different {
    fn propagate(&mut self, store: &mut Store, position: usize) -> Outcome<Status> {
        if let Some(value) = store.value(self.0[position]) {
            for others in [&self.0[..position], &self.0[position + 1..]] {
                others.iter().try_for_each(|&other| store.remove(other, value))?;
            }
        }
        Ok(Status::Active)
    }
}

#[derive(Clone, Copy)]
struct Member {
    x: Var,
    /// Its value in the last matching, most of which usually still holds.
    hint: i64,
}

/// Removes the values that are in no matching. `Different` has dealt with the fixed variables.
#[derive(Default)]
struct Distinct {
    members: Vec<Member>,
    flow: Flow,
    ranges: Vec<Range>,
    /// For each of `ranges`, the number in the flow of its first value.
    firsts: Vec<usize>,
    values: Vec<i64>,
}

impl Propagator for Distinct {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let open = partition(&mut self.members, |member| store.min(member.x) != store.max(member.x));
        if open < 2 {
            return Ok(Status::Entailed);
        }
        // Values are only ruled out by k variables that have just k values among them, and k < `open` to be of use.
        let few = partition(&mut self.members[..open], |member| {
            store.size(member.x) < open as u64 && store.is_finite(member.x)
        });
        let (mut min, mut max, mut fewest) = (SUP, INF, u64::MAX);
        for member in &self.members[..few] {
            (min, max) = (min.min(store.min(member.x)), max.max(store.max(member.x)));
            fewest = fewest.min(store.size(member.x));
        }
        if fewest > few as u64 {
            return Ok(Status::Settled);
        }
        if max - min < 64 {
            let (few, many) = self.members[..open].split_at_mut(few);
            match_in_a_word(store, few, many, min)?;
        } else {
            self.match_by_flow(store, few, open)?;
        }
        Ok(Status::Settled)
    }
}

/// Puts first the members that pass, and counts them.
fn partition(members: &mut [Member], passes: impl Fn(&Member) -> bool) -> usize {
    let mut count = 0;
    for i in 0..members.len() {
        if passes(&members[i]) {
            members.swap(count, i);
            count += 1;
        }
    }
    count
}

impl Distinct {
    fn match_by_flow(&mut self, store: &mut Store, few: usize, open: usize) -> Outcome {
        let Distinct { members, flow, ranges, firsts, values } = self;
        let (few, many) = members[..open].split_at_mut(few);
        // The values to number: what lies between each variable's bounds, or only its own values if it is sparse.
        ranges.clear();
        for member in few.iter() {
            if store.fits(member.x, 4 * open as i64) {
                ranges.push(store.bounds(member.x));
            } else {
                ranges.extend(store.ranges(member.x));
            }
        }
        normalize(ranges);
        firsts.clear();
        values.clear();
        for &(low, high) in ranges.iter() {
            firsts.push(values.len());
            values.extend(low..=high);
        }
        let number = |value: i64| {
            let range = ranges.partition_point(|range| range.1 < value);
            firsts[range] + (value - ranges[range].0) as usize
        };
        flow.clear();
        values.iter().for_each(|_| flow.add_value(0, 1));
        for member in few.iter() {
            store.for_each_value(member.x, |value| flow.add_option(number(value)));
            flow.add_variable(store.contains(member.x, member.hint).then(|| number(member.hint)));
        }
        flow.solve()?;
        for (i, member) in few.iter_mut().enumerate() {
            member.hint = values[flow.value_of(i)];
            flow.impossible(i).try_for_each(|value| store.remove(member.x, values[value]))?;
            if flow.is_needed(flow.value_of(i)) {
                many.iter().try_for_each(|other| store.remove(other.x, member.hint))?;
            }
        }
        Ok(())
    }
}

/// What `Flow` does, for values that are the bits of one word.
struct Matching {
    /// For each value that is taken, the domain of its holder.
    moves: [u64; 64],
    holders: [u8; 64],
    taken: u64,
}

fn match_in_a_word(store: &mut Store, few: &mut [Member], many: &[Member], base: i64) -> Outcome {
    if few.len() > 64 {
        return Err(Fail);
    }
    let mut matching = Matching { moves: [0; 64], holders: [0; 64], taken: 0 };
    let (mut all, mut homeless) = (0, 0u64);
    for (i, member) in few.iter().enumerate() {
        let domain = store.window(member.x, base);
        let hint = (member.hint - base) as usize % 64;
        all |= domain;
        if (domain & !matching.taken) >> hint & 1 != 0 {
            matching.give(hint, i as u8, domain);
        } else {
            homeless |= 1 << i;
        }
    }
    for i in ones(homeless) {
        if !matching.place(i as u8, store.window(few[i].x, base), &mut 0) {
            return Err(Fail);
        }
    }
    for value in ones(matching.taken) {
        few[usize::from(matching.holders[value])].hint = base + value as i64;
    }
    // A value from which moves lead to a free one is open to all. The others are needed, each within its component.
    let needed = all & !matching.leading_to(all & !matching.taken, matching.taken);
    if needed == 0 {
        return Ok(());
    }
    let mut keep = |holders_of: u64, kept: u64| {
        let mut losers = ones(holders_of).filter(|&value| matching.moves[value] & !kept != 0);
        losers.try_for_each(|value| store.remove_window(few[usize::from(matching.holders[value])].x, base, !kept))
    };
    keep(matching.taken & !needed, !needed)?;
    let mut left = needed;
    while left != 0 {
        let first = left & left.wrapping_neg();
        let component = matching.leading_to(first, matching.reached_from(first, left));
        keep(component, component)?;
        left &= !component;
    }
    many.iter().try_for_each(|member| store.remove_window(member.x, base, needed))
}

impl Matching {
    fn give(&mut self, value: usize, holder: u8, domain: u64) {
        (self.holders[value], self.moves[value]) = (holder, domain);
        self.taken |= 1 << value;
    }

    /// Finds a value for a variable, moving others if it must.
    fn place(&mut self, variable: u8, domain: u64, tried: &mut u64) -> bool {
        let untried = domain & !*tried;
        *tried |= domain;
        let free = ones(domain & !self.taken).next();
        let found =
            free.or_else(|| ones(untried).find(|&value| self.place(self.holders[value], self.moves[value], tried)));
        found.map(|value| self.give(value, variable, domain)).is_some()
    }

    /// The goals, and the values `within` a set from which moves lead to one.
    fn leading_to(&self, mut goals: u64, within: u64) -> u64 {
        loop {
            let before = goals;
            for value in ones(within & !goals) {
                goals |= u64::from(self.moves[value] & goals != 0) << value;
            }
            if goals == before {
                return goals;
            }
        }
    }

    fn reached_from(&self, start: u64, within: u64) -> u64 {
        let (mut reached, mut fresh) = (start, start);
        while fresh != 0 && reached != within {
            fresh = ones(fresh).fold(0, |next, value| next | self.moves[value]) & within & !reached;
            reached |= fresh;
        }
        reached
    }
}

/// Fails unless every node can be reached from the first. Since `Distinct` leaves only arcs that lie on cycles, each
/// node can then be reached from every other.
struct Connected {
    successors: Vec<Var>,
    reached: Vec<u64>,
    work: Vec<usize>,
}

impl Propagator for Connected {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let Connected { successors, reached, work } = self;
        reached.clear();
        reached.resize(successors.len().div_ceil(64), 0);
        work.clear();
        work.push(0);
        let mut next = 0;
        // The first node is in `work` twice once it has been reached.
        while work.len() <= successors.len() {
            let x = successors[*work.get(next).ok_or(Fail)?];
            next += 1;
            let (first, last) = ((store.min(x) as usize - 1) / 64, (store.max(x) as usize - 1) / 64);
            for (word, seen) in (first..).zip(&mut reached[first..=last]) {
                let fresh = store.window(x, 64 * word as i64 + 1) & !*seen;
                *seen |= fresh;
                work.extend(ones(fresh).map(|bit| 64 * word + bit));
            }
        }
        Ok(Status::Settled)
    }
}
