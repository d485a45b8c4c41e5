//! The entry point: from a command line to sessions on devices.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::thread;

use crate::course::{Course, RunLesson};
use crate::devices::script::Script;
use crate::failure::{Failure, notice, print};
use crate::host::Host;
use crate::options::{self, Action, Options};
use crate::session::{Console, STACK_BYTES, Session};
use crate::{pages, system};

/// Does what the command line (without the program's name) asks, and gives the exit status.
pub fn run(course: &Course, arguments: Vec<OsString>, run_lesson: &RunLesson) -> i32 {
    system::survive_failed_writes();
    let options = Options::parse(arguments).map_err(|message| Failure::Misuse(format!("{message}\nsee --help")));
    let outcome = thread::scope(|scope| {
        let work = || act(*course, &options?, run_lesson);
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    let Err(failure) = outcome else { return 0 };
    if let Some(message) = failure.message() {
        notice(&format!("{}: {message}", course.name));
    }
    failure.status()
}

fn act(mut course: Course, options: &Options, run_lesson: &RunLesson) -> Result<(), Failure> {
    if let Some(name) = &options.lesson {
        let missing = || Failure::Misuse(format!("there is no lesson named `{name}`; --list shows the lessons"));
        course.start = Some(pages::find_lesson(course.lessons, name).ok_or_else(missing)?);
    }
    let text = match &options.action {
        Action::Take => {
            let _ = io::stdin().is_terminal();
            let script = match options.keys.as_deref().filter(|&path| path != Path::new("-")) {
                Some(path) => Script::from_file(path)?,
                None => Script::from_standard_input(),
            };
            let seed = options.seed.unwrap_or_else(|| u64::from_le_bytes(system::random()));
            let mut session = Session::new(Host::new(None, None), Console::Script(Box::new(script)), seed);
            let outcome = course.attend(&mut session, run_lesson);
            return outcome.and(session.finish_script());
        }
        Action::List => course.lessons.iter().map(|name| format!("{name}\n")).collect(),
        Action::Help => options::help(course.name),
        _ => return Err(Failure::Misuse("only key scripts are supported".into())),
    };
    print(&mut io::stdout(), &text)
}
