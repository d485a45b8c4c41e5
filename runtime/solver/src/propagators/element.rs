//! `value` is the item at `index`.

use super::{Poster, each};
use crate::model::Var;
use crate::network::{Priority, Propagator, Status};
use crate::ranges::ones;
use crate::store::{ANY, Outcome, Store, Union};

impl Poster<'_> {
    pub(super) fn element(&mut self, index: Var, items: &[Var], value: Var) -> Outcome {
        self.store.set_bounds(index, 1, items.len() as i64)?;
        let mut watched = each(items, ANY);
        watched.extend([(index, ANY), (value, ANY)]);
        self.add(Element { index, items: items.to_vec(), value, union: Union::default() }, Priority::Middling, &watched)
    }
}

struct Element {
    index: Var,
    items: Vec<Var>,
    value: Var,
    union: Union,
}

impl Propagator for Element {
    fn propagate(&mut self, store: &mut Store, _: usize) -> Outcome<Status> {
        let Element { index, ref items, value, ref mut union } = *self;
        if store.value(index).is_none() {
            let (min, max) = store.bounds(value);
            union.start(store, value);
            let mut base = store.min(index);
            while base <= store.max(index) {
                let mut lost = 0;
                for bit in ones(store.window(index, base)) {
                    let item = items[base as usize + bit - 1];
                    let (low, high) = store.bounds(item);
                    if low == high && store.contains(value, low) {
                        union.add_value(low);
                    } else if low == high || high < min || max < low || (min == max && !store.contains(item, min)) {
                        lost |= 1 << bit;
                    } else {
                        union.add_domain(store, item);
                    }
                }
                store.remove_window(index, base, lost)?;
                base += 64;
            }
            union.narrow(store, value)?;
            if store.value(index).is_none() {
                // Narrower bounds may miss an item that had no value in common with them anyway.
                return Ok(if store.bounds(value) == (min, max) { Status::Settled } else { Status::Active });
            }
        }
        store.equate(items[store.min(index) as usize - 1], value)?;
        Ok(if store.value(value).is_some() { Status::Entailed } else { Status::Settled })
    }
}
