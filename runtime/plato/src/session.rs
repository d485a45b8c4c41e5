//! One student's session: all that a running lesson sees of the world.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::common::Attachment;
use crate::dataset::Dataset;
use crate::devices::script::Script;
use crate::failure::Failure;
use crate::host::Host;
use crate::key::Key;
use crate::link::{Halt, Link};
use crate::records::{Account, Record, Response};
use crate::screen::Screen;
use crate::system;
use crate::turns::{Pass, Priority};

/// The stack of a session's thread. Only the part that is used takes memory.
pub const STACK_BYTES: usize = 32 << 20;

/// The processor time for which a session is sure to keep its turn.
const SLICE: Duration = Duration::from_millis(1);

/// A session that has computed for this much longer than it has rested counts as heavy work.
const HEAVY: Duration = Duration::from_millis(10);

/// How often the screen of a lesson that never waits is shown.
const FRAME: Duration = Duration::from_millis(25);

/// How long a `finish` unit may run.
const GRACE: Duration = Duration::from_secs(2);

/// Where keys come from and screens go.
pub(crate) enum Console {
    Script(Box<Script>),
    Live(Arc<Link>),
}

/// What a session gives up its turn for.
#[derive(Clone, Copy)]
enum Pause {
    ForKey(Option<Duration>),
    ForTime(Duration),
    ForOthers,
}

/// A lesson's handle on its screen, keys, clock, common and records.
///
/// The session has the turn on its common except inside [`wait`](Self::wait), [`sleep`](Self::sleep),
/// [`poll`](Self::poll) and [`give_way`](Self::give_way). Those are also where the student is shown the screen.
pub struct Session {
    pub(crate) host: Arc<Host>,
    pub(crate) console: Console,
    screen: Screen,
    touch_enabled: bool,
    last_shown: Instant,
    seed: u64,
    station: u32,
    lesson: Option<String>,
    common: Option<Attachment>,

    attention: Arc<AtomicU64>,
    /// The thread's processor time when this turn began.
    turn_began: Duration,
    /// Processor time used, less time rested.
    load: Duration,
    heavy_pass: Option<Pass>,
    /// When the lesson was told that the student has left.
    left_at: Option<Instant>,
    failure: Option<Failure>,

    account: Account,
    record: Record,
    saved_record: Record,
    /// Whether there must be a commit before the next screen is shown.
    uncommitted: bool,
}

impl Session {
    /// A session that follows a key script and prints nothing, for tests.
    pub fn scripted(script: &str, seed: u64) -> Session {
        let script = Script::new("script", io::Cursor::new(script.to_owned()), io::sink());
        Session::new(Host::new(None, None), Console::Script(Box::new(script)), seed)
    }

    pub(crate) fn new(host: Arc<Host>, console: Console, seed: u64) -> Session {
        let mut session = Session {
            station: host.take_station(),
            host,
            console,
            screen: Screen::default(),
            touch_enabled: false,
            last_shown: Instant::now(),
            seed,
            lesson: None,
            common: None,
            attention: Arc::default(),
            turn_began: Duration::ZERO,
            load: Duration::ZERO,
            heavy_pass: None,
            left_at: None,
            failure: None,
            account: Account { name: "student".into(), ..Account::default() },
            record: Record::default(),
            saved_record: Record::default(),
            uncommitted: false,
        };
        session.begin_turn(Priority::Prompt);
        session
    }

    /// The screen to draw on.
    pub fn screen(&mut self) -> &mut Screen {
        &mut self.screen
    }

    /// Tells the device whether touches are wanted. Some may arrive even when they are not.
    pub fn enable_touch(&mut self, on: bool) {
        self.touch_enabled = on;
    }

    /// Waits for a key. Gives `None` if the time runs out first.
    pub fn wait(&mut self, timeout: Option<Duration>) -> Result<Option<Key>, Halt> {
        self.pause(Pause::ForKey(timeout))
    }

    /// Shows the screen and lets time pass. Keys pressed meanwhile are kept for the next wait.
    pub fn sleep(&mut self, time: Duration) -> Result<(), Halt> {
        self.pause(Pause::ForTime(time)).map(drop)
    }

    /// Lets other sessions run.
    pub fn give_way(&mut self) -> Result<(), Halt> {
        self.pause(Pause::ForOthers).map(drop)
    }

    /// A word that every loop must test: when it is not zero, call [`poll`](Self::poll). Its address never changes.
    pub fn attention(&self) -> &AtomicU64 {
        &self.attention
    }

    /// Lowers the attention flag, and gives way if the time slice is used up.
    pub fn poll(&mut self) -> Result<(), Halt> {
        self.attention.store(0, Ordering::Relaxed);
        if system::thread_time().saturating_sub(self.turn_began) < SLICE { Ok(()) } else { self.give_way() }
    }

    /// Local time, counted from the start of 1970. Under a key script it is simulated.
    pub fn clock(&mut self) -> Duration {
        match &mut self.console {
            Console::Script(script) => script.read_clock(),
            Console::Live(_) => system::local_time(),
        }
    }

    /// Processor time used by this session. Under a key script it is the simulated time since the start.
    pub fn processor_time(&mut self) -> Duration {
        match &mut self.console {
            Console::Script(script) => script.read_elapsed(),
            Console::Live(_) => system::thread_time(),
        }
    }

    /// The seed for the lesson's random numbers.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A small number that no other session has.
    pub fn station(&self) -> u32 {
        self.station
    }

    /// The student's name.
    pub fn student(&self) -> &str {
        &self.account.name
    }

    /// The student's group; empty if there is none.
    pub fn group(&self) -> &str {
        &self.account.group
    }

    /// Leaves the present lesson and its common, and enters another. Tells whether nobody else is in it.
    pub fn enter_lesson(&mut self, name: &str) -> bool {
        self.leave_lesson();
        self.lesson = Some(name.into());
        self.host.count_users(name, 1) == 1
    }

    /// How many sessions are in this one's lesson, itself included.
    pub fn users_in_lesson(&self) -> usize {
        self.lesson.as_ref().map_or(1, |lesson| self.host.count_users(lesson, 0))
    }

    /// Replaces the session's common, and tells whether it is that common's first user.
    pub fn attach_common(&mut self, name: &str, words: usize, permanent: bool) -> Result<bool, String> {
        self.detach_common();
        let ledger = self.host.ledger.as_deref();
        let (attachment, first) = self.host.commons.attach(name, words, permanent, self.station, ledger)?;
        self.common = Some(attachment);
        if first {
            // A whole slice starts here, so that the first user can set the common up undisturbed.
            let began = std::mem::replace(&mut self.turn_began, system::thread_time());
            self.load += self.turn_began.saturating_sub(began);
        }
        Ok(first)
    }

    /// Saves the common if it is permanent, releases it, and stops using it.
    pub fn detach_common(&mut self) {
        if let Some(attachment) = self.common.take() {
            attachment.save(self.host.ledger.as_ref().map(|ledger| ledger.pending()).as_deref_mut());
            self.uncommitted = true;
            self.host.commons.detach(attachment);
        }
    }

    /// The common's words: at least as many as were asked for, at an address that is fixed while it is attached.
    pub fn common(&mut self) -> &mut [u64] {
        self.common.as_mut().map_or(&mut [], |common| &mut common.words)
    }

    /// How many sessions use this one's common.
    pub fn common_users(&self) -> usize {
        self.common.as_ref().map_or(0, Attachment::users)
    }

    /// Takes the common's advisory lock, or gives the station that holds it.
    pub fn reserve_common(&mut self) -> Result<(), u32> {
        self.common.as_ref().map_or(Ok(()), Attachment::reserve)
    }

    /// Gives up the common's advisory lock, if this session holds it.
    pub fn release_common(&mut self) {
        self.common.iter().for_each(Attachment::release);
    }

    /// Stops this session from saving its common.
    pub fn abort_common(&mut self) {
        self.common.iter_mut().for_each(|common| common.aborted = true);
    }

    /// Opens a dataset, which is empty if nothing was ever written to it.
    pub fn dataset(&mut self, name: &str) -> Result<Dataset, String> {
        self.host.datasets.open(name)
    }

    /// The student's record, as loaded at sign-on and changed since.
    pub fn record(&mut self) -> &mut Record {
        &mut self.record
    }

    /// Whether anything outlasts the process.
    pub fn keeps_records(&self) -> bool {
        self.host.ledger.is_some()
    }

    /// Saves the record, a permanent common and the datasets as they are now. They are on disk before the student
    /// sees another screen; if that fails, the session ends.
    pub fn save(&mut self) {
        let Some(ledger) = self.host.ledger.as_deref() else { return };
        // Held throughout, so that the record and the common go into the same transaction.
        let mut changes = ledger.pending();
        if self.record != self.saved_record {
            self.saved_record.clone_from(&self.record);
            changes.records.insert(self.account.name.clone(), self.record.clone());
        }
        self.common.iter().for_each(|common| common.save(Some(&mut changes)));
        self.uncommitted = true;
    }

    /// Adds to the response log, if records are kept.
    pub fn log(&mut self, response: Response) {
        if let Some(ledger) = &self.host.ledger {
            let now = system::unix_time().as_secs() as i64;
            ledger.pending().responses.push((self.account.name.clone(), now, response));
            self.uncommitted = true;
        }
    }

    /// Makes this the session of a student, and loads their record.
    pub(crate) fn sign_on(&mut self, account: Account) -> Result<(), String> {
        if let Some(ledger) = &self.host.ledger {
            ledger.commit()?;
            self.record = ledger.store().record(&account.name)?;
            self.saved_record.clone_from(&self.record);
        }
        self.account = account;
        Ok(())
    }

    /// Does slow work of the host's own without holding up other sessions.
    pub(crate) fn as_heavy_work<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let _pass = self.heavy_pass.take().unwrap_or_else(|| self.host.heavy_work.enter(Priority::Prompt));
        let result = work();
        self.turn_began = system::thread_time();
        result
    }

    /// Tidies up after a lesson has returned, and gives the failure that ended it, if one did.
    pub(crate) fn conclude_lesson(&mut self) -> Result<(), Failure> {
        self.leave_lesson();
        (self.left_at, self.touch_enabled, self.uncommitted) = (None, false, true);
        self.end_turn();
        if self.failure.is_none() {
            self.failure = self.show().err();
        }
        self.begin_turn(Priority::Prompt);
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Prints the last screen of a key script.
    pub(crate) fn finish_script(&mut self) -> Result<(), Failure> {
        match &mut self.console {
            Console::Script(script) if self.failure.is_none() => script.finish(&self.screen.panel),
            _ => Ok(()),
        }
    }

    fn leave_lesson(&mut self) {
        self.detach_common();
        if let Some(lesson) = self.lesson.take() {
            self.host.count_users(&lesson, -1);
        }
    }

    fn pause(&mut self, pause: Pause) -> Result<Option<Key>, Halt> {
        let may_go_on = |left_at: Instant| matches!(pause, Pause::ForOthers) && left_at.elapsed() < GRACE;
        if self.failure.is_some() || !self.left_at.is_none_or(may_go_on) {
            return Err(Halt::Ended);
        }
        self.end_turn();
        let outcome = self.rest(pause).unwrap_or_else(|failure| {
            self.failure = Some(failure);
            Err(Halt::Ended)
        });
        let has_had_a_slice = matches!(pause, Pause::ForOthers) || self.load > HEAVY;
        self.begin_turn(if has_had_a_slice { Priority::Patient } else { Priority::Prompt });
        match outcome {
            Err(Halt::Left) if self.left_at.is_some() => Ok(None),
            Err(Halt::Left) => {
                self.left_at = Some(Instant::now());
                outcome
            }
            _ => outcome,
        }
    }

    /// The part of a pause that is spent without the turn.
    fn rest(&mut self, pause: Pause) -> Result<Result<Option<Key>, Halt>, Failure> {
        let is_brief = match pause {
            Pause::ForKey(timeout) => timeout.is_some_and(|time| time < SLICE),
            Pause::ForTime(time) => time < SLICE && self.load > HEAVY,
            Pause::ForOthers => true,
        };
        if !is_brief || self.last_shown.elapsed() >= FRAME {
            self.show()?;
        }
        let link = match (&mut self.console, pause) {
            (Console::Script(script), Pause::ForKey(timeout)) => return script.wait(timeout, &self.screen.panel),
            (Console::Script(script), Pause::ForTime(time)) => return Ok(script.sleep(time).map(|()| None)),
            (Console::Script(_), Pause::ForOthers) => return Ok(Ok(None)),
            (Console::Live(link), _) => link,
        };
        let began = Instant::now();
        let outcome = match pause {
            Pause::ForKey(timeout) => link.wait(timeout.and_then(|time| began.checked_add(time)), true),
            Pause::ForTime(time) => link.wait(began.checked_add(time), false),
            Pause::ForOthers => link.check().map(|()| None),
        };
        self.load = self.load.saturating_sub(began.elapsed());
        Ok(outcome)
    }

    /// Commits what was saved, and only then lets the student see the screen.
    fn show(&mut self) -> Result<(), Failure> {
        if let Some(ledger) = &self.host.ledger
            && std::mem::take(&mut self.uncommitted)
        {
            ledger.commit()?;
        }
        if let Console::Live(link) = &self.console {
            link.show(&mut self.screen.panel, self.touch_enabled);
            self.last_shown = Instant::now();
        }
        Ok(())
    }

    /// Under a key script there is one session, and it keeps the turn.
    fn end_turn(&mut self) {
        let Some(ticker) = &self.host.ticker else { return };
        self.common.iter_mut().for_each(Attachment::end_turn);
        self.heavy_pass = None;
        ticker.ignore(&self.attention);
        self.load = (self.load + system::thread_time().saturating_sub(self.turn_began)).min(2 * HEAVY);
    }

    /// The gates are always entered in this order, and both are left before either is waited for.
    fn begin_turn(&mut self, priority: Priority) {
        let Some(ticker) = &self.host.ticker else { return };
        self.heavy_pass = (self.load > HEAVY).then(|| self.host.heavy_work.enter(Priority::Patient));
        self.common.iter_mut().for_each(|common| common.begin_turn(priority));
        self.attention.store(0, Ordering::Relaxed);
        ticker.watch(&self.attention);
        self.turn_began = system::thread_time();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.leave_lesson();
        self.end_turn();
        self.host.free_station(self.station);
    }
}
