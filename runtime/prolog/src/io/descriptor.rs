//! The files behind streams.

use std::{
    ffi::CString,
    fs::File,
    io::{self, Read},
    mem::ManuallyDrop,
    os::fd::FromRawFd,
    rc::Rc,
};

/// A file that is closed when this is dropped, unless it is one of the process's standard three.
#[derive(Clone)]
pub enum Descriptor {
    Standard(Rc<ManuallyDrop<File>>),
    Own(Rc<File>),
}

impl Descriptor {
    pub fn standard(number: i32) -> Descriptor {
        // SAFETY: the file is never dropped. If the descriptor is not open, using it gives an error.
        Descriptor::Standard(Rc::new(ManuallyDrop::new(unsafe { File::from_raw_fd(number) })))
    }

    pub fn file(&self) -> &File {
        match self {
            Descriptor::Standard(file) => file,
            Descriptor::Own(file) => file,
        }
    }
}

impl Read for Descriptor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file().read(buffer)
    }
}

pub fn may_access_file(path: &str, mode: i32) -> bool {
    // SAFETY: the path ends in a zero byte, and outlives the call.
    CString::new(path).is_ok_and(|path| unsafe { libc::access(path.as_ptr(), mode) } == 0)
}

/// Reads one key from the terminal on standard input, without waiting for a line or showing it.
pub fn single_key() -> Option<char> {
    // SAFETY: all zeros is a valid setting, and each call gets a valid place.
    unsafe {
        let mut before: libc::termios = std::mem::zeroed();
        if libc::tcgetattr(0, &mut before) != 0 {
            return None;
        }
        let mut raw = before;
        raw.c_lflag &= !(libc::ICANON | libc::ECHO | libc::ISIG);
        (raw.c_cc[libc::VMIN], raw.c_cc[libc::VTIME]) = (1, 0);
        libc::tcsetattr(0, libc::TCSANOW, &raw);
        let mut byte = [0];
        let count = Descriptor::standard(0).read(&mut byte);
        libc::tcsetattr(0, libc::TCSANOW, &before);
        matches!(count, Ok(1)).then(|| byte[0].into())
    }
}
