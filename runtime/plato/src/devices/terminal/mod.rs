//! The terminal that the executable was started on.

pub(super) mod input;
mod view;

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{env, panic, process, thread};

use crossterm::terminal;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};

use crate::failure::Failure;
use crate::link::Link;
use crate::system;
use input::{Input, Keyboard};
use view::{Palette, View};

/// The other screen, with no cursor.
const TAKE_OVER: &str = "\x1b[?1049h\x1b[?25l";
const GIVE_BACK: &str = "\x1b[?1000l\x1b[?1006l\x1b[0m\x1b[?25h\x1b[?1049l";

/// The longest gap within one key's escape sequence.
const SEQUENCE_GAP: Duration = Duration::from_millis(100);

/// How long an interrupted lesson has to save and return.
const LAST_CHANCE: Duration = Duration::from_secs(15);

/// Runs a session on this thread while another serves the terminal, which is restored however the session ends.
pub(crate) fn run(session: impl FnOnce(Arc<Link>) -> Result<(), Failure>) -> Result<(), Failure> {
    if env::var_os("TERM").is_some_and(|name| name == "dumb") {
        return Err(Failure::Misuse(
            "this terminal cannot move its cursor (TERM=dumb); try --serve or --keys -".into(),
        ));
    }
    let failed = |error: io::Error| Failure::Error(format!("cannot use the terminal: {error}"));
    let mut device = Device::new().map_err(failed)?;
    let (link, signal) = (device.link.clone(), device.signal.clone());

    let earlier_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        restore();
        earlier_hook(panic);
    }));
    terminal::enable_raw_mode().map_err(failed)?;
    let outcome = thread::scope(|scope| {
        let serve = || device.serve().inspect_err(|_| device.interrupt(SIGHUP));
        thread::Builder::new().spawn_scoped(scope, serve).map_err(failed)?;
        let outcome = session(link.clone());
        link.finish("");
        outcome
    });
    restore();
    outcome?;
    match signal.load(Ordering::Relaxed) {
        0 => Ok(()),
        signal => Err(Failure::Signal(signal as i32)),
    }
}

/// Either step fails only if the terminal has gone.
fn restore() {
    let _ = write(GIVE_BACK);
    let _ = terminal::disable_raw_mode();
}

fn write(text: &str) -> io::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes()).and_then(|()| output.flush())
}

struct Device {
    link: Arc<Link>,
    /// Standard input without its buffer, which would hide bytes from `poll`.
    input: File,
    /// Has something to read when there is new output or a signal.
    bell: UnixStream,
    /// The signal that is ending the session, or 0.
    signal: Arc<AtomicUsize>,
    keyboard: Keyboard,
    view: View,
}

impl Device {
    fn new() -> io::Result<Device> {
        let (bell, pull) = UnixStream::pair()?;
        pull.set_nonblocking(true)?;
        let signal = Arc::<AtomicUsize>::default();
        for number in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH] {
            if number != SIGWINCH {
                signal_hook::flag::register_usize(number, signal.clone(), number as usize)?;
            }
            signal_hook::low_level::pipe::register(number, pull.try_clone()?)?;
        }
        let palette = match env::var("COLORTERM").as_deref() {
            _ if env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) => Palette::None,
            Ok("truecolor" | "24bit") => Palette::Full,
            _ => Palette::Cube,
        };
        Ok(Device {
            // A write that would block finds the bell already ringing.
            link: Link::new(move || _ = (&pull).write(&[0])),
            input: io::stdin().as_fd().try_clone_to_owned()?.into(),
            bell,
            signal,
            keyboard: Keyboard::default(),
            view: View::new(palette),
        })
    }

    /// Returns when the session is over. An error means that the terminal has gone.
    fn serve(&mut self) -> io::Result<()> {
        write(TAKE_OVER)?;
        let (mut buffer, mut silence, mut interrupted_at) = ([0; 1024], None::<Instant>, None);
        loop {
            if let signal @ 1.. = self.signal.load(Ordering::Relaxed) {
                self.interrupt(signal as i32);
                if interrupted_at.get_or_insert_with(Instant::now).elapsed() > LAST_CHANCE {
                    restore();
                    process::exit(Failure::Signal(signal as i32).status());
                }
            }
            // A terminal that does not know its size is taken to be large enough.
            let size = terminal::window_size().ok().filter(|size| size.columns > 0 && size.rows > 0);
            self.view.resize(size.map_or((80, 34), |size| (size.columns.into(), size.rows.into())));
            let mut output = self.link.output();
            if output.farewell.is_some() {
                return Ok(());
            }
            let update = self.view.update(&mut output);
            drop(output);
            write(&update)?;

            let patience = (silence.is_some() || interrupted_at.is_some()).then_some(SEQUENCE_GAP);
            let [has_input, has_rung] = system::readable([self.input.as_fd(), self.bell.as_fd()], patience);
            if has_rung {
                let _ = self.bell.read(&mut buffer)?;
            }
            let inputs = if has_input {
                silence = Some(Instant::now());
                match self.input.read(&mut buffer)? {
                    0 => return Err(io::ErrorKind::UnexpectedEof.into()),
                    count => self.keyboard.read(&buffer[..count]),
                }
            } else if silence.take_if(|since| since.elapsed() >= SEQUENCE_GAP).is_some() {
                self.keyboard.fall_silent()
            } else {
                continue;
            };
            for input in inputs {
                match input {
                    Input::Interrupt => self.interrupt(SIGINT),
                    Input::Press(key) if self.view.fits() => self.link.press(key),
                    // Nobody should answer a question that they cannot see.
                    Input::Press(_) => {}
                }
            }
        }
    }

    fn interrupt(&self, signal: i32) {
        self.signal.store(signal as usize, Ordering::Relaxed);
        self.link.hang_up("");
    }
}
