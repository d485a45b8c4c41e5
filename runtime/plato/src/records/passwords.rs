//! Making, hashing and checking passwords, and slowing down whoever guesses at them.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{Error, PasswordHasher, PasswordVerifier};

use super::names;
use crate::system;

/// Attempts at one name before each must be waited for.
const FREE_ATTEMPTS: u32 = 5;
const WAIT: Duration = Duration::from_secs(30);

/// After this long without an attempt a name starts afresh.
const MEMORY: Duration = Duration::from_secs(15 * 60);

/// A password of 50 bits that is easy to copy from paper: it has no `0`, `1`, `l` or `o`.
pub(crate) fn invent() -> String {
    const SYMBOLS: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
    system::random::<10>().iter().map(|byte| char::from(SYMBOLS[usize::from(byte % 32)])).collect()
}

/// Argon2id with a fresh salt, in PHC form.
pub(crate) fn hash(password: &str) -> Result<String, String> {
    let hash = Argon2::default().hash_password_with_salt(password.as_bytes(), &system::random::<16>());
    hash.map(|hash| hash.to_string()).map_err(|error| format!("cannot hash the password: {error}"))
}

/// Takes as long without a hash as with one, so that the time does not tell which names exist.
pub(crate) fn matches(password: &str, stored: Option<&str>) -> Result<bool, String> {
    let Some(stored) = stored.and_then(|stored| PasswordHash::new(stored).ok()) else {
        return std::hint::black_box(hash(password)).map(|_| false);
    };
    match Argon2::default().verify_password(password.as_bytes(), &stored) {
        Ok(()) => Ok(true),
        Err(Error::PasswordInvalid) => Ok(false),
        Err(error) => Err(format!("cannot check the password: {error}")),
    }
}

/// How often each name has been tried, and when last.
#[derive(Default)]
pub(crate) struct Attempts(HashMap<String, (u32, Instant)>);

impl Attempts {
    /// Counts an attempt before it is checked, so that many at once gain nothing. The error is the time left to wait.
    pub fn admit(&mut self, name: &str, now: Instant) -> Result<(), Duration> {
        self.0.retain(|_, (_, last)| now < *last + MEMORY);
        let (count, last) = self.0.entry(names::folded(name)).or_insert((0, now));
        if *count >= FREE_ATTEMPTS && now < *last + WAIT {
            return Err(*last + WAIT - now);
        }
        (*count, *last) = (*count + 1, now);
        Ok(())
    }

    pub fn forgive(&mut self, name: &str) {
        self.0.remove(&names::folded(name));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_five_attempts_each_waits_half_a_minute() {
        let (mut attempts, start) = (Attempts::default(), Instant::now());
        let mut admit = |name, seconds| attempts.admit(name, start + Duration::from_secs(seconds));
        for _ in 0..5 {
            assert_eq!(admit("ada", 0), Ok(()));
        }
        assert_eq!(admit("ADA", 10), Err(Duration::from_secs(20)));
        assert_eq!(admit("bob", 10), Ok(()));
        assert_eq!(admit("ada", 30), Ok(()));
        assert_eq!(admit("ada", 31), Err(Duration::from_secs(29)));
        assert_eq!((admit("ada", 1000), admit("ada", 1000)), (Ok(()), Ok(())));
    }
}
