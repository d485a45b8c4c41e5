//! The command line of a compiled lesson.

use std::ffi::{OsStr, OsString};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use lexopt::{Arg, Parser, ValueExt};

use crate::records::names;
use crate::system;

const BROWSER_PORT: u16 = 8080;
const PLATO_PORT: u16 = 8005;
const DEFAULT_MAX_SESSIONS: usize = 2000;
const MAX_NAME: usize = 40;

pub(crate) fn help(program: &str) -> String {
    format!(
        "\
Usage: {program} [OPTIONS]

Runs the lesson on this terminal. When standard input is not a terminal, follows it as a key script.

Taking a lesson:
  --lesson NAME          Go straight to one lesson of a library
  --list                 Print the names of the lessons
  --keys FILE            Follow a key script (- is standard input) and print the last screen
  --seed N               Fix the random numbers

Serving a class:
  --serve [ADDR]         Serve browsers, on 127.0.0.1:{BROWSER_PORT} unless ADDR gives a PORT, HOST or HOST:PORT
  --plato [ADDR]         Serve PLATO terminals, on 127.0.0.1:{PLATO_PORT} unless ADDR says otherwise
  --origin URL           Also accept browsers that reach the page at URL, such as https://lessons.example.org
  --max-sessions N       Turn away students beyond N [default: {DEFAULT_MAX_SESSIONS}]

Records:
  --records FILE         Keep records in this SQLite file; served students then sign on
  --student NAME         Use this student's record, on a terminal or under a key script
  --add-student NAME     Add a student, and print their name and new password
  --reset-password NAME  Give a student a new password, and print it
  --password-stdin       Take that password from standard input instead
  --group NAME           Put the student in a group
  --report [FORMAT]      Print progress and unanticipated answers: table (the default) or csv
  --csv                  The same as --report csv

  -h, --help             Print this help
  -V, --version          Print the version of Tercet that compiled the lesson

Examples:
  {program} --keys answers.txt --seed 1
  {program} --records class.db --add-student ada
  {program} --records class.db --serve
"
    )
}

/// What the executable is to do.
#[derive(Debug, Default, PartialEq)]
pub(crate) enum Action {
    /// One session, on the terminal or under a key script.
    #[default]
    Take,
    Serve,
    Report,
    AddStudent(String),
    ResetPassword(String),
    List,
    Help,
    Version,
}

#[derive(Debug, Default)]
pub(crate) struct Options {
    pub action: Action,
    pub lesson: Option<String>,
    pub keys: Option<PathBuf>,
    seed: Option<u64>,
    pub browser_address: Option<SocketAddr>,
    pub plato_address: Option<SocketAddr>,
    pub origins: Vec<String>,
    pub max_sessions: usize,
    pub records: Option<PathBuf>,
    pub student: Option<String>,
    pub group: Option<String>,
    pub password_stdin: bool,
    pub csv: bool,
}

/// Options that only some actions take, and the options that choose those actions. `""` is taking a lesson.
const BELONGS_WITH: [(&str, &[&str]); 8] = [
    ("keys", &[""]),
    ("student", &[""]),
    ("lesson", &["", "serve", "plato"]),
    ("seed", &["", "serve", "plato"]),
    ("origin", &["serve"]),
    ("max-sessions", &["serve", "plato"]),
    ("group", &["", "add-student", "reset-password"]),
    ("password-stdin", &["add-student", "reset-password"]),
];

impl Options {
    pub fn parse(arguments: Vec<OsString>) -> Result<Options, String> {
        let mut options = Options { max_sessions: DEFAULT_MAX_SESSIONS, ..Options::default() };
        let mut parser = Parser::from_args(arguments);
        // The names of all the options given, and of those among them that choose the action.
        let (mut given, mut choosers) = (Vec::<String>::new(), Vec::<String>::new());
        while let Some(argument) = parser.next().map_err(|error| error.to_string())? {
            let name = match argument {
                Arg::Short('h') | Arg::Long("help") => return Ok(Options { action: Action::Help, ..options }),
                Arg::Short('V') | Arg::Long("version") => return Ok(Options { action: Action::Version, ..options }),
                Arg::Long(name) => name.to_owned(),
                _ => return Err(argument.unexpected().to_string()),
            };
            if name != "origin" && given.contains(&name) {
                return Err(format!("--{name} is given twice"));
            }
            if let Some(action) = options.take(&name, &mut parser).map_err(|error| format!("--{name}: {error}"))? {
                if let Some(earlier) = choosers.first().filter(|_| action != options.action) {
                    return Err(format!("--{name} cannot be used with --{earlier}"));
                }
                options.action = action;
                choosers.push(name.clone());
            }
            given.push(name);
        }

        check_company(&given, &choosers)?;
        let needs_records = matches!(options.action, Action::Report | Action::AddStudent(_) | Action::ResetPassword(_));
        if needs_records && options.records.is_none() {
            return Err(format!("--{} needs --records FILE", choosers[0]));
        }
        Ok(options)
    }

    /// The seed for a new session.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| u64::from_le_bytes(system::random()))
    }

    /// Takes one option and its value. Gives the action that it chooses, if it chooses one.
    fn take(&mut self, name: &str, parser: &mut Parser) -> Result<Option<Action>, lexopt::Error> {
        match name {
            "lesson" => self.lesson = Some(value(parser)?.string()?),
            "keys" => self.keys = Some(value(parser)?.into()),
            "seed" => self.seed = Some(number(parser, i64::MIN.into()..=u64::MAX.into())? as u64),
            "origin" => self.origins.push(origin(&value(parser)?.string()?)?),
            "max-sessions" => self.max_sessions = number(parser, 1..=u16::MAX.into())? as usize,
            "records" => self.records = Some(value(parser)?.into()),
            "student" => self.student = Some(person(parser)?),
            "group" => self.group = Some(person(parser)?),
            "password-stdin" => self.password_stdin = true,
            "list" => return Ok(Some(Action::List)),
            "add-student" => return Ok(Some(Action::AddStudent(person(parser)?))),
            "reset-password" => return Ok(Some(Action::ResetPassword(person(parser)?))),
            "serve" | "plato" => {
                let (slot, port) = match name {
                    "serve" => (&mut self.browser_address, BROWSER_PORT),
                    _ => (&mut self.plato_address, PLATO_PORT),
                };
                *slot = Some(address(&optional_value(parser)?.unwrap_or_default(), port)?);
                return Ok(Some(Action::Serve));
            }
            "csv" | "report" => {
                self.csv |= match optional_value(parser)?.as_deref() {
                    None => name == "csv",
                    Some("table") => false,
                    Some("csv") => true,
                    Some(other) => return Err(format!("the format is `table` or `csv`, not `{other}`").into()),
                };
                return Ok(Some(Action::Report));
            }
            _ => return Err("there is no such option".into()),
        }
        Ok(None)
    }
}

/// Refuses an option that means nothing to the action chosen.
fn check_company(given: &[String], choosers: &[String]) -> Result<(), String> {
    for (name, owners) in BELONGS_WITH.iter().filter(|entry| given.iter().any(|name| name == entry.0)) {
        match choosers.first() {
            None if !owners.contains(&"") => return Err(format!("--{name} needs --{}", owners.join(" or --"))),
            Some(chooser) if !choosers.iter().any(|chooser| owners.contains(&chooser.as_str())) => {
                return Err(format!("--{name} cannot be used with --{chooser}"));
            }
            _ => {}
        }
    }
    Ok(())
}

/// The next argument is an option's value unless it is an option itself.
fn next_value(parser: &mut Parser) -> Option<OsString> {
    let is_value = |next: &OsStr| !next.as_encoded_bytes().starts_with(b"--") && next != "-h" && next != "-V";
    parser.optional_value().or_else(|| parser.try_raw_args()?.next_if(is_value))
}

fn value(parser: &mut Parser) -> Result<OsString, lexopt::Error> {
    next_value(parser).filter(|value| !value.is_empty()).ok_or_else(|| "its value is missing".into())
}

fn optional_value(parser: &mut Parser) -> Result<Option<String>, lexopt::Error> {
    next_value(parser).map(ValueExt::string).transpose()
}

fn number(parser: &mut Parser, range: RangeInclusive<i128>) -> Result<i128, lexopt::Error> {
    let text = value(parser)?.string()?;
    let refusal = || format!("`{text}` is not a whole number from {} to {}", range.start(), range.end()).into();
    text.parse().ok().filter(|number| range.contains(number)).ok_or_else(refusal)
}

/// The name of a student or a group.
fn person(parser: &mut Parser) -> Result<String, lexopt::Error> {
    let name = names::tidied(&value(parser)?.string()?);
    if !(1..=MAX_NAME).contains(&name.chars().count()) || name.contains(char::is_control) {
        return Err(format!("a name has from 1 to {MAX_NAME} characters, and no control characters").into());
    }
    Ok(name)
}

/// An address to listen on. Whatever the text leaves out is loopback and the usual port.
fn address(text: &str, usual_port: u16) -> Result<SocketAddr, String> {
    let loopback = IpAddr::V4(Ipv4Addr::LOCALHOST);
    let port = text.strip_prefix(':').unwrap_or(text);
    if let Ok(host) = text.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(SocketAddr::new(host, usual_port))
    } else if port.is_empty() {
        Ok(SocketAddr::new(loopback, usual_port))
    } else if port.bytes().all(|byte| byte.is_ascii_digit()) {
        Ok(SocketAddr::new(loopback, port.parse().map_err(|_| format!("the highest port is 65535, not {port}"))?))
    } else {
        let found = if text.contains(':') { text.to_socket_addrs() } else { (text, usual_port).to_socket_addrs() };
        let found = found.map_err(|error| format!("`{text}` is not an address: {error}"))?;
        found.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| format!("`{text}` has no address"))
    }
}

/// A URL's origin as browsers send it: in lower case, with no path and no default port.
fn origin(url: &str) -> Result<String, String> {
    let url = url.to_ascii_lowercase();
    let (scheme, rest) = url.split_once("://").unwrap_or_default();
    let host = rest.split('/').next().unwrap_or_default();
    let host = match scheme {
        "http" => host.strip_suffix(":80").unwrap_or(host),
        "https" => host.strip_suffix(":443").unwrap_or(host),
        _ => "",
    };
    if host.is_empty() {
        Err("give a URL such as https://lessons.example.org".into())
    } else {
        Ok(format!("{scheme}://{host}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Options, String> {
        Options::parse(line.split_whitespace().map(OsString::from).collect())
    }

    #[test]
    fn servers_listen_on_loopback_unless_told_otherwise() {
        for (line, expected) in [
            ("--serve", "127.0.0.1:8080"),
            ("--serve --plato", "127.0.0.1:8080"),
            ("--serve 9000", "127.0.0.1:9000"),
            ("--serve=:9000", "127.0.0.1:9000"),
            ("--serve 0.0.0.0", "0.0.0.0:8080"),
            ("--serve ::1", "[::1]:8080"),
            ("--serve [::1]:1", "[::1]:1"),
        ] {
            assert_eq!(parse(line).unwrap().browser_address.unwrap().to_string(), expected, "{line}");
        }
        assert_eq!(parse("--plato").unwrap().plato_address.unwrap().to_string(), "127.0.0.1:8005");
    }

    #[test]
    fn origins_are_spelled_as_browsers_spell_them() {
        let options = parse("--serve --origin HTTPS://School.example:443/maths/ --origin http://a.example:81").unwrap();
        assert_eq!(options.origins, ["https://school.example", "http://a.example:81"]);
    }

    #[test]
    fn misuse_is_named() {
        for (line, expected) in [
            ("--serve --keys k", "--keys cannot be used with --serve"),
            ("--serve --report", "--report cannot be used with --serve"),
            ("--origin http://a", "--origin needs --serve"),
            ("--report", "--report needs --records FILE"),
            ("--serve 70000", "--serve: the highest port is 65535, not 70000"),
            ("--records r --report xml", "--report: the format is `table` or `csv`, not `xml`"),
            ("--records r --add-student --group 7b", "--add-student: its value is missing"),
            ("--records", "--records: its value is missing"),
            ("--serve 1 --serve 2", "--serve is given twice"),
            ("--serve --max-sessions 0", "--max-sessions: `0` is not a whole number from 1 to 65535"),
            ("--sever", "--sever: there is no such option"),
        ] {
            assert_eq!(parse(line).unwrap_err(), expected);
        }
    }
}
