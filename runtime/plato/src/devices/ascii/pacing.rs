//! Keeps the host from running ahead of a PLATO terminal.
//!
//! TCP cannot: Pterm reads whatever arrives into a ring of 5,000 bytes and loses what does not fit. So the output is
//! marked with echo requests, which a terminal answers when it has drawn that far, and only a few may be unanswered.

use std::time::{Duration, Instant};

/// The output between two marks is at least this long, and about twice that at most.
pub(super) const STRETCH_BYTES: usize = 512;

const MOST_UNANSWERED: u32 = 3;

/// An echo request with no meaning of its own.
const MARK: [u8; 5] = [0x1b, b'Y', 0x41, 0x41, 0x40];

/// How long to wait for a terminal that has never answered, before doing without.
const FIRST_PATIENCE: Duration = Duration::from_secs(1);

/// After this long an answer is taken to be lost.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(super) struct Pacing {
    unmarked_bytes: usize,
    unanswered: u32,
    has_answered: bool,
    held_since: Option<Instant>,
}

impl Pacing {
    /// Notes that `count` bytes were just added to the outbox.
    pub fn sent(&mut self, count: usize, outbox: &mut Vec<u8>) {
        self.unmarked_bytes += count;
        if self.unmarked_bytes >= STRETCH_BYTES {
            outbox.extend(MARK);
            (self.unmarked_bytes, self.unanswered) = (0, self.unanswered.saturating_add(1));
        }
    }

    pub fn answered(&mut self, count: u32) {
        if count > 0 {
            (self.unanswered, self.has_answered, self.held_since) = (self.unanswered.saturating_sub(count), true, None);
        }
    }

    pub fn is_ready(&mut self, now: Instant) -> bool {
        if self.unanswered < MOST_UNANSWERED {
            return true;
        }
        let waited = now - *self.held_since.get_or_insert(now);
        if self.has_answered && waited >= PATIENCE {
            self.answered(1);
            return true;
        }
        !self.has_answered && waited >= FIRST_PATIENCE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many stretches can be sent at that second, up to 100.
    fn burst(pacing: &mut Pacing, start: Instant, second: u64) -> usize {
        let now = start + Duration::from_secs(second);
        let send = |_: &u32| pacing.is_ready(now).then(|| pacing.sent(STRETCH_BYTES, &mut Vec::new())).is_some();
        (0..100).take_while(send).count()
    }

    #[test]
    fn each_answer_lets_one_more_stretch_go() {
        let (mut pacing, start) = (Pacing::default(), Instant::now());
        assert_eq!(burst(&mut pacing, start, 0), 3);
        pacing.answered(2);
        assert_eq!([0, 9, 10].map(|second| burst(&mut pacing, start, second)), [2, 0, 1]);
    }

    #[test]
    fn a_terminal_that_never_answers_is_waited_for_once() {
        let (mut pacing, start) = (Pacing::default(), Instant::now());
        assert_eq!([0, 1, 1].map(|second| burst(&mut pacing, start, second)), [3, 100, 100]);
    }
}
