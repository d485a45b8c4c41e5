//! A served lesson on loopback, and a student who speaks the page's messages. The benchmarks use this too.

#![allow(dead_code, reason = "the tests and the benchmarks each use a part")]

use std::{
    io::{BufRead, BufReader},
    net::{SocketAddr, TcpStream},
    process::{Child, Command, ExitStatus, Stdio},
    time::{Duration, Instant},
};

use tungstenite::{Message, WebSocket, protocol::WebSocketConfig};

/// Whatever takes longer than this is taken never to come.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// A process that is killed when this is dropped.
pub struct Running(pub Child);

impl Running {
    pub fn signal(&self, number: i32) {
        // SAFETY: it takes no pointers, and the child has not been waited for, so the id is still its own.
        unsafe { libc::kill(self.0.id() as libc::pid_t, number) };
    }

    pub fn status(&mut self) -> ExitStatus {
        let started = Instant::now();
        loop {
            match self.0.try_wait().unwrap() {
                Some(status) => return status,
                None => assert!(started.elapsed() < PATIENCE, "the process does not end"),
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Server {
    pub process: Running,
    pub browsers: SocketAddr,
    pub terminals: SocketAddr,
}

impl Server {
    /// Serves on ports that the system chooses.
    pub fn start(lesson: &mut Command) -> Server {
        lesson.args(["--serve", "0", "--plato", "0"]).stdin(Stdio::null()).stdout(Stdio::piped());
        let mut process = Running(lesson.spawn().unwrap());
        let mut lines = BufReader::new(process.0.stdout.take().unwrap()).lines();
        let [browsers, terminals] = [(); 2].map(|()| {
            let line = lines.next().expect("the server says where it listens").unwrap();
            line.trim_end_matches('/').rsplit(['/', ' ']).next().unwrap().parse::<SocketAddr>().unwrap()
        });
        assert!(browsers.ip().is_loopback() && terminals.ip().is_loopback());
        Server { process, browsers, terminals }
    }

    pub fn student(&self) -> Student {
        self.resume("")
    }

    pub fn resume(&self, ticket: &str) -> Student {
        let url = format!("ws://{}/socket", self.browsers);
        let config = WebSocketConfig::default().read_buffer_size(4096);
        let socket = tungstenite::client::client_with_config(url, connect(self.browsers), Some(config)).unwrap().0;
        let mut student = Student { socket, letters: vec![' '; 64 * 32], welcome: String::new(), farewell: None };
        student.send(&format!("hello 1 {ticket}"));
        student.receive();
        student
    }
}

pub fn connect(address: SocketAddr) -> TcpStream {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).and_then(|()| stream.set_nodelay(true)).unwrap();
    stream
}

pub struct Student {
    socket: WebSocket<TcpStream>,
    letters: Vec<char>,
    /// The ticket, a blank, and the number of keys that the session has had.
    pub welcome: String,
    farewell: Option<String>,
}

impl Student {
    pub fn send(&mut self, message: &str) -> &mut Student {
        self.socket.send(Message::text(message)).unwrap();
        self
    }

    /// Types the text, and presses NEXT.
    pub fn answer(&mut self, text: &str) -> &mut Student {
        text.chars().for_each(|character| _ = self.send(&format!("type {character}")));
        self.send("key next")
    }

    pub fn screen(&self) -> String {
        self.letters.chunks(64).map(|line| line.iter().collect::<String>().trim_end().to_owned() + "\n").collect()
    }

    /// Waits until the screen shows the text.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Student {
        let started = Instant::now();
        while !self.screen().contains(text) {
            let is_hopeful = self.farewell.is_none() && started.elapsed() < PATIENCE;
            assert!(is_hopeful, "no `{text}`; the farewell is {:?} and the screen:\n{}", self.farewell, self.screen());
            self.receive();
        }
        self
    }

    /// Waits for the session to end, and gives the reason.
    pub fn farewell(&mut self) -> String {
        let started = Instant::now();
        while self.farewell.is_none() && started.elapsed() < PATIENCE {
            self.receive();
        }
        self.farewell.clone().unwrap_or_else(|| panic!("the session goes on:\n{}", self.screen()))
    }

    /// Takes one message, and tells whether it was a picture.
    pub fn receive(&mut self) -> bool {
        let message = self.socket.read().unwrap_or_else(|error| panic!("{error}; the screen is:\n{}", self.screen()));
        match &message {
            Message::Binary(picture) => self.draw(picture),
            Message::Text(text) => match text.split_once(' ') {
                Some(("welcome", rest)) => self.welcome = rest.into(),
                Some(("farewell", reason)) => self.farewell = Some(reason.into()),
                _ => assert_eq!(text.as_str(), "alive"),
            },
            other => panic!("unexpected {other:?}"),
        }
        message.is_binary()
    }

    fn draw(&mut self, picture: &[u8]) {
        if picture[0] & 1 == 1 {
            self.letters.fill(' ');
        }
        let mut cells = &picture[4..];
        while let [line, column, high, middle, low, layers, ..] = *cells {
            let character = char::from_u32(u32::from_be_bytes([0, high, middle, low])).unwrap();
            self.letters[64 * usize::from(line) + usize::from(column)] = character;
            cells = &cells[6 + 19 * usize::from(layers)..];
        }
    }
}
