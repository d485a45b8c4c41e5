//! A queue that never fills, because room is made beforehand. Adding to it takes no branch.

pub(crate) struct Ring<T> {
    /// Their number is a power of two, and more than are ever in use.
    slots: Vec<T>,
    head: usize,
    tail: usize,
}

impl<T: Copy> Ring<T> {
    pub fn new(filler: T) -> Ring<T> {
        Ring { slots: vec![filler], head: 0, tail: 0 }
    }

    /// `count` may be at most one more than the last.
    #[inline]
    pub fn make_room(&mut self, count: usize) {
        if count >= self.slots.len() {
            // Whichever half an item is now looked for in, it is there.
            self.slots.extend_from_within(..);
        }
    }

    #[inline]
    pub fn push_if(&mut self, wanted: bool, item: T) {
        let place = self.tail & (self.slots.len() - 1);
        self.slots[place] = item;
        self.tail += usize::from(wanted);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        if self.head == self.tail {
            return None;
        }
        self.head += 1;
        Some(self.slots[(self.head - 1) & (self.slots.len() - 1)])
    }

    pub fn clear(&mut self) {
        self.head = self.tail;
    }
}
