//! Serving a class: a thread for each student's session, and one for the network.

mod capacity;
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
use crate::host::memory::STACK_BYTES;
use crate::link::Link;
use crate::options::Options;
use crate::session::{Console, Session};
use crate::system;
use sign_on::Roster;
use switchboard::{Port, Switchboard};

pub(crate) use capacity::Capacity;

/// What every session's thread needs.
struct Class<'a> {
    course: Course<'a>,
    run_lesson: &'a RunLesson<'a>,
    options: &'a Options,
    host: Arc<Host>,
    /// Present when students sign on.
    roster: Option<Roster>,
}

/// Serves until a signal says to stop, and then lets every session save.
pub(crate) fn serve(
    course: Course,
    options: &Options,
    capacity: Capacity,
    host: Arc<Host>,
    run_lesson: &RunLesson,
) -> Result<(), Failure> {
    system::economise_on_memory();
    let (ports, greeting) = listen(course.name, options)?;
    let class = &Class { course, run_lesson, options, roster: host.ledger.clone().map(Roster::new), host };
    thread::scope(|scope| {
        let start_session = |link: Arc<Link>| {
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || class.teach(&link)).map(drop)
        };
        let switchboard = Switchboard::new(ports, capacity, &start_session);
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
    let hosts = || [options.browser_address, options.plato_address].into_iter().flatten().map(|address| address.ip());
    if let Some(anywhere) = hosts().find(|host| host.is_unspecified()) {
        greeting += &format!("Students give this machine's name or address in place of {anywhere}\n");
    }
    if hosts().any(|host| !host.is_loopback()) && options.records.is_some() {
        notice(&format!("{title}: warning: passwords cross the network unencrypted unless TLS is put in front"));
    }
    Ok((ports, greeting))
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
