//! The Boolean connectives, and the truth of membership in a set.

use super::Poster;
use crate::model::{Connective, Range, Var};
use crate::network::{Priority, Propagator, Status};
use crate::ranges::complement;
use crate::store::{ANY, FIXED, Outcome, Store};
use crate::watch::Watch;

impl Poster<'_> {
    pub(super) fn boolean(&mut self, connective: Connective, truths: [Var; 3]) -> Outcome {
        // The rows, numbered `x + 2y`, in which the connective is true.
        let rows: u8 = match connective {
            Connective::And => 0b1000,
            Connective::Or => 0b1110,
            Connective::Xor => 0b0110,
            Connective::Implies => 0b1101,
            Connective::Equivalent => 0b1001,
        };
        let table = rows << 4 | !rows & 0b1111;
        truths.iter().try_for_each(|&x| self.store.set_bounds(x, 0, 1))?;
        let [x, y, _] = truths;
        if connective == Connective::Or && self.store.value(truths[2]) == Some(1) {
            return self.imply(x, false, y);
        }
        if connective == Connective::Implies && self.store.value(truths[2]) == Some(1) {
            return self.imply(x, true, y);
        }
        truths.iter().try_for_each(|&x| self.watch(x, FIXED, Watch::Gate { truths, table }))
    }

    /// If `x` is `when`, then `y` is true.
    fn imply(&mut self, x: Var, when: bool, y: Var) -> Outcome {
        self.watch(x, FIXED, Watch::Imply { when, y, then: true })?;
        self.watch(y, FIXED, Watch::Imply { when: false, y: x, then: !when })
    }

    pub(super) fn member(&mut self, truth: Var, x: Var, set: &[Range]) -> Outcome {
        self.store.set_bounds(truth, 0, 1)?;
        let member = Member { truth, x, sets: [complement(set), set.to_vec()] };
        self.add(member, Priority::Cheap, &[(x, ANY), (truth, FIXED)])
    }
}

struct Member {
    truth: Var,
    x: Var,
    /// Where `x` is for each value of the truth.
    sets: [Vec<Range>; 2],
}

impl Propagator for Member {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        if let Some(truth) = store.value(self.truth) {
            store.intersect(self.x, &self.sets[truth as usize])?;
            return Ok(Status::Entailed);
        }
        let meets = |&(low, high): &Range| store.range_from(self.x, low).is_some_and(|range| range.0 <= high);
        let Some(missed) = self.sets.iter().position(|set| !set.iter().any(meets)) else { return Ok(Status::Settled) };
        store.fix(self.truth, 1 - missed as i64)?;
        Ok(Status::Entailed)
    }
}
