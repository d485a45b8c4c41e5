//! The page at which a served student gives a name and a password. It is drawn on the screen, so every device has it.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use crate::key::Key;
use crate::link::{Halt, Link};
use crate::pages::{self, MARGIN};
use crate::records::ledger::Ledger;
use crate::records::passwords::{self, Attempts};
use crate::records::{Account, names};
use crate::session::Session;

/// How long the page waits for a key before it gives its place to someone else.
const PATIENCE: Duration = Duration::from_secs(300);

/// The pause after a failed attempt.
const PENALTY: Duration = Duration::from_secs(1);

/// Who is signed on, and who has been trying to.
pub(super) struct Roster {
    ledger: Arc<Ledger>,
    attempts: Mutex<Attempts>,
    present: Mutex<HashMap<String, Arc<Link>>>,
    someone_left: Condvar,
}

/// A student's presence on the roster, which lasts until this is dropped.
pub(super) struct Presence<'a> {
    roster: &'a Roster,
    name: String,
}

impl Roster {
    pub fn new(ledger: Arc<Ledger>) -> Roster {
        Roster { ledger, attempts: Mutex::default(), present: Mutex::default(), someone_left: Condvar::new() }
    }

    /// Asks until the student signs on, and loads their record. Gives `None` if they go away instead.
    pub fn sign_on(
        &self,
        session: &mut Session,
        link: &Arc<Link>,
        title: &str,
    ) -> Result<Option<Presence<'_>>, String> {
        let mut complaint = String::new();
        loop {
            let Ok((name, password)) = ask(session, title, &complaint) else { return Ok(None) };
            match self.check(session, &name, &password)? {
                Ok(account) => {
                    let presence = self.enter(&account.name, link);
                    session.sign_on(account)?;
                    return Ok(Some(presence));
                }
                Err(reason) => complaint = reason,
            }
            if session.sleep(PENALTY).is_err() {
                return Ok(None);
            }
        }
    }

    /// The inner error is for the student.
    fn check(&self, session: &mut Session, name: &str, password: &str) -> Result<Result<Account, String>, String> {
        if let Err(wait) = self.attempts.lock().admit(name, Instant::now()) {
            return Ok(Err(format!("Too many attempts. Try again in {} seconds.", wait.as_secs() + 1)));
        }
        let account = self.ledger.account(name)?;
        let stored = account.as_ref().and_then(|account| account.password.as_deref());
        let is_right = session.as_heavy_work(|| passwords::matches(password, stored))?;
        let account = account.filter(|_| is_right).inspect(|_| self.attempts.lock().forgive(name));
        Ok(account.ok_or("That name and password do not match.".into()))
    }

    /// A record has one user at a time, so the student's earlier session is ended, and saves, first.
    fn enter(&self, name: &str, link: &Arc<Link>) -> Presence<'_> {
        let mut present = self.present.lock();
        while let Some(earlier) = present.get(name) {
            earlier.hang_up("You have signed on somewhere else.");
            self.someone_left.wait(&mut present);
        }
        present.insert(name.into(), link.clone());
        Presence { roster: self, name: name.into() }
    }
}

impl Drop for Presence<'_> {
    fn drop(&mut self) {
        self.roster.present.lock().remove(&self.name);
        self.roster.someone_left.notify_all();
    }
}

/// Gives a name and a password. BACK starts again.
fn ask(session: &mut Session, title: &str, complaint: &str) -> Result<(String, String), Halt> {
    loop {
        pages::begin(session, title);
        pages::write(session.screen(), 7, MARGIN, complaint);
        pages::write(session.screen(), 10, MARGIN, "Type your name, and press NEXT.");
        let (name, key) = pages::prompt(session, 12, false, Some(PATIENCE))?;
        if key != Key::Next || name.trim().is_empty() {
            continue;
        }
        pages::write(session.screen(), 15, MARGIN, "Type your password, and press NEXT.");
        if let (password, Key::Next) = pages::prompt(session, 17, true, Some(PATIENCE))? {
            return Ok((names::tidied(&name), tercet_text::plain(&password).into()));
        }
    }
}
