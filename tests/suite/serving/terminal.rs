//! A lesson on a pseudo-terminal, read through a terminal emulator.

use std::ffi::CStr;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use super::classroom::{PATIENCE, Running};
use super::{CLASS, QUIZ, compiled};
use crate::support::Folder;

struct Terminal {
    lesson: Running,
    master: File,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

impl Terminal {
    fn start(folder: &Folder, line: &str, columns: u16, lines: u16) -> Terminal {
        let master = open("/dev/ptmx");
        let mut name = [0; 64];
        // SAFETY: the descriptor is open, and `ptsname_r` leaves a C string within the buffer whose length it is told.
        let name = unsafe {
            assert_eq!(libc::unlockpt(master.as_raw_fd()), 0);
            assert_eq!(libc::ptsname_r(master.as_raw_fd(), name.as_mut_ptr(), name.len()), 0);
            CStr::from_ptr(name.as_ptr())
        };
        let slave = open(name.to_str().unwrap());
        resize(&master, columns, lines);

        let mut command = folder.command(line);
        command.stdin(slave.try_clone().unwrap()).stdout(slave.try_clone().unwrap()).stderr(slave);
        // SAFETY: between fork and exec this makes two system calls, which take no pointers.
        unsafe {
            command.env("TERM", "xterm").pre_exec(|| {
                let is_adopted = libc::setsid() >= 0 && libc::ioctl(0, libc::TIOCSCTTY, 0) >= 0;
                if is_adopted { Ok(()) } else { Err(io::Error::last_os_error()) }
            })
        };
        let lesson = Running(command.spawn().unwrap());
        let ((sender, output), mut reader) = (channel(), master.try_clone().unwrap());
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                _ = sender.send(buffer[..count].to_vec());
            }
        });
        let emulator = vt100::Parser::new(40.try_into().unwrap(), 100.try_into().unwrap(), 0);
        Terminal { lesson, master, output, emulator }
    }

    fn press(&mut self, keys: &str) -> &mut Terminal {
        self.master.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Terminal {
        while !self.emulator.screen().contents().contains(text) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("no `{text}` in:\n{}", self.emulator.screen().contents());
            };
            self.emulator.process(&bytes);
        }
        self
    }

    /// The lesson exits with that status, and leaves the terminal as it found it.
    #[track_caller]
    fn ends(&mut self, status: i32) -> &mut Terminal {
        assert_eq!(self.lesson.status().code(), Some(status));
        self.output.iter().for_each(|bytes| self.emulator.process(&bytes));
        let screen = self.emulator.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        // SAFETY: zero is a valid `termios`, and the pointer is to a live local.
        let modes = unsafe {
            let mut modes: libc::termios = std::mem::zeroed();
            libc::tcgetattr(self.master.as_raw_fd(), &mut modes);
            modes.c_lflag
        };
        assert_eq!(modes & (libc::ECHO | libc::ICANON), libc::ECHO | libc::ICANON);
        self
    }
}

fn open(path: &str) -> File {
    File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path).unwrap()
}

fn resize(master: &File, columns: u16, lines: u16) {
    let size = libc::winsize { ws_row: lines, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request takes a pointer to a `winsize`.
    assert_eq!(unsafe { libc::ioctl(master.as_raw_fd(), libc::TIOCSWINSZ, &size) }, 0);
}

#[test]
fn a_student_takes_the_quiz() {
    let folder = compiled(QUIZ);
    let mut terminal = Terminal::start(&folder, "./lesson", 80, 24);
    terminal.sees("80 columns and 24 lines");
    resize(&terminal.master, 100, 40);
    terminal.sees("How many sides has a hexagon?").sees("F1 HELP").sees("⠤⠤⠤⠤");
    terminal.press("fivx\x7fe\r").sees("five no").sees("That is a pentagon.");
    terminal.press("\x1bOP").sees("Think of a honeycomb.");
    terminal.press("\x1b[20~six\r").sees("six ok").press("\r").sees("Touch the disc.");
    assert_ne!(terminal.emulator.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    terminal.press("\x1b[<0;43;19M\x1b[<0;43;19m").sees("Column 10, row 6.").press("\r").ends(0);
}

#[test]
fn the_terminal_is_restored_and_the_record_saved_on_every_exit() {
    let folder = compiled(CLASS);
    let start = || Terminal::start(&folder, "./lesson --records r.db --student ada", 64, 33);
    start().sees("left 0.").press("al").sees("Spinning.").press("\x03").ends(130);
    start().sees("mine 1, total 1, copy 1, left 1.").press("\x1b[21;2~").ends(0);
    let mut terminal = start();
    terminal.sees("left 2.").lesson.signal(libc::SIGTERM);
    terminal.ends(143);
    start().sees("left 3.").press("e").ends(1).sees("fail");
}
