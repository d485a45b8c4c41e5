//! One list is not after another in dictionary order.

use super::linear::{make_precede, precedes};
use super::{Poster, each};
use crate::model::Var;
use crate::network::{Priority, Propagator, Status};
use crate::store::{BOUNDS, Outcome, Store};

impl Poster<'_> {
    pub(super) fn lex(&mut self, lower: &[Var], upper: &[Var]) -> Outcome {
        let pairs = lower.iter().copied().zip(upper.iter().copied()).filter(|(x, y)| x != y).collect();
        self.add(Lex(pairs), Priority::Cheap, &each(&[lower, upper].concat(), BOUNDS))
    }
}

/// Orders the first pair that is not known to be equal.
struct Lex(Vec<(Var, Var)>);

impl Propagator for Lex {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        for &(x, y) in &self.0 {
            make_precede(store, x, 0, y)?;
            if precedes(store, x, 1, y) {
                break;
            }
            if store.value(x).is_none() || store.value(y).is_none() {
                return Ok(Status::Settled);
            }
        }
        Ok(Status::Entailed)
    }
}
