//! Serving a class: a thread for each student's session, and one for the network.

mod connection;
mod seats;
mod sign_on;
mod switchboard;

use std::io;
use std::net::SocketAddr;
use std::rc::Rc;
use std::sync::Arc;
use std::{process, thread};

use mio::net::TcpListener;

use crate::course::{Course, RunLesson};
use crate::devices::ascii::PlatoTerminal;
use crate::devices::browser::{Browser, Site};
use crate::failure::{Failure, notice, print};
use crate::host::Host;
use crate::link::Link;
use crate::options::Options;
use crate::session::{Console, STACK_BYTES, Session};
use crate::system;
use sign_on::Roster;
use switchboard::{Port, SPARE_CONNECTIONS, Switchboard};

/// File descriptors kept for listeners, the records and the standard streams.
const OTHER_FILES: usize = 32;

/// What every session's thread needs.
struct Class<'a> {
    course: Course<'a>,
    run_lesson: &'a RunLesson<'a>,
    options: &'a Options,
    host: Arc<Host>,
    /// Present when students sign on.
    roster: Option<Roster>,
}

/// Serves until SIGINT or SIGTERM, and then lets every session save.
pub(crate) fn serve(course: Course, options: &Options, host: Arc<Host>, run_lesson: &RunLesson) -> Result<(), Failure> {
    system::economise_on_memory();
    let (ports, greeting) = listen(course.name, options)?;
    let max_sessions = affordable_sessions(options.max_sessions);
    let class = &Class { course, run_lesson, options, roster: host.ledger.clone().map(Roster::new), host };
    thread::scope(|scope| {
        let start_session = |link: Arc<Link>| {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || class.teach(&link)).map(drop)
        };
        let switchboard = Switchboard::new(ports, max_sessions, &start_session);
        let switchboard = switchboard.map_err(|error| format!("cannot start the server: {error}"))?;
        // The class goes on whether or not anybody reads this.
        let _ = print(&mut io::stdout(), &greeting);
        let trouble = match switchboard.run() {
            Ok(0) => return Ok(()),
            Ok(stuck) => format!("{stuck} sessions did not stop in time"),
            Err(error) => format!("the server failed: {error}"),
        };
        // Leaving the scope would wait for those sessions.
        notice(&format!("{}: {trouble}", course.name));
        process::exit(1)
    })
}

/// Gives the ports, and the lines that tell the teacher where they are.
fn listen(title: &str, options: &Options) -> Result<(Vec<Port>, String), String> {
    let bind = |address: SocketAddr| {
        let bound = TcpListener::bind(address).and_then(|listener| Ok((listener.local_addr()?, listener)));
        bound.map_err(|error| format!("cannot listen on {address}: {error}"))
    };
    let (mut ports, mut greeting) = (Vec::new(), String::new());
    if let Some((address, listener)) = options.browser_address.map(bind).transpose()? {
        let site = Rc::new(Site::new(title, &options.origins, address.ip()));
        ports.push(Port { listener, protocol: Box::new(move || Box::new(Browser::new(site.clone()))) });
        greeting += &format!("Serving browsers at http://{address}/\n");
    }
    if let Some((address, listener)) = options.plato_address.map(bind).transpose()? {
        ports.push(Port { listener, protocol: Box::new(|| Box::<PlatoTerminal>::default()) });
        greeting += &format!("Serving PLATO terminals at {address}\n");
    }
    let is_open = [options.browser_address, options.plato_address].iter().flatten().any(|at| !at.ip().is_loopback());
    if is_open && options.records.is_some() {
        notice(&format!("{title}: warning: passwords cross the network unencrypted unless TLS is put in front"));
    }
    Ok((ports, greeting))
}

/// As many of the sessions as the limit on open files has room for.
fn affordable_sessions(wanted: usize) -> usize {
    let overhead = SPARE_CONNECTIONS + OTHER_FILES;
    let files = system::allow_open_files(wanted + overhead);
    let sessions = files.saturating_sub(overhead).max(files / 2).min(wanted);
    if sessions < wanted {
        notice(&format!("warning: a limit of {files} open files leaves room for only {sessions} sessions"));
    }
    sessions
}

impl Class<'_> {
    /// One student's session, from signing on to the farewell.
    fn teach(&self, link: &Arc<Link>) {
        let mut session = Session::new(self.host.clone(), Console::Live(link.clone()), self.options.seed());
        let presence = self.roster.as_ref().map(|roster| roster.sign_on(&mut session, link, self.course.name));
        let outcome = match presence.transpose() {
            Ok(Some(None)) => Ok("Nobody signed on."),
            Ok(_presence) => self.course.attend(&mut session, self.run_lesson).map(|()| "The lesson has ended."),
            Err(message) => Err(Failure::Error(message)),
        };
        let trouble = outcome.as_ref().err().and_then(Failure::message);
        if let Some(message) = trouble {
            notice(&format!("{}: station {}, {}: {message}", self.course.name, session.station(), session.student()));
        }
        drop(session);
        link.finish(trouble.or(link.hang_up_reason()).or(outcome.as_ref().ok().copied()).unwrap_or_default());
    }
}
