//! What a teacher does to accounts from the command line.

use std::io::{self, BufRead, Read};

use crate::options::Options;
use crate::pages::FIELD;
use crate::records::{Account, Store, passwords};
use crate::session::UNNAMED_STUDENT;

const SHORTEST_PASSWORD: usize = 6;

/// A student who has so far used only a terminal keeps their record. Gives what to print.
pub(super) fn add_student(store: &mut dyn Store, name: &str, options: &Options) -> Result<String, String> {
    set_password(store, name, options, |stored| match stored {
        Some(Account { name, password: Some(_), .. }) => {
            Err(format!("there is already a student named `{name}`; --reset-password changes a password"))
        }
        _ => Ok(stored.unwrap_or_else(|| Account::named(name))),
    })
}

/// Gives what to print.
pub(super) fn reset_password(store: &mut dyn Store, name: &str, options: &Options) -> Result<String, String> {
    set_password(store, name, options, |stored| {
        stored.ok_or_else(|| format!("there is no student named `{name}`; --add-student adds one"))
    })
}

/// The account that `--student` picks. Whoever can open the file needs no password.
pub(super) fn local_account(store: Option<&mut Box<dyn Store>>, options: &Options) -> Result<Account, String> {
    let name = options.student.as_deref().unwrap_or(UNNAMED_STUDENT);
    let enrol = |stored: Option<Account>| Ok(in_group(stored.unwrap_or_else(|| Account::named(name)), options));
    match store {
        Some(store) => store.change_account(name, &enrol),
        None => enrol(None),
    }
}

fn in_group(account: Account, options: &Options) -> Account {
    Account { group: options.group.clone().unwrap_or(account.group), ..account }
}

/// `choose` is told the stored account, and gives the one that is to have the password.
fn set_password(
    store: &mut dyn Store,
    name: &str,
    options: &Options,
    choose: impl Fn(Option<Account>) -> Result<Account, String>,
) -> Result<String, String> {
    let password = if options.password_stdin { read_password()? } else { passwords::invent() };
    let hash = passwords::hash(&password)?;
    let change = |stored| Ok(Account { password: Some(hash.clone()), ..in_group(choose(stored)?, options) });
    let account = store.change_account(name, &change)?;
    Ok(if options.password_stdin { String::new() } else { format!("{}\t{password}\n", account.name) })
}

fn read_password() -> Result<String, String> {
    let mut line = String::new();
    let read = tercet_text::Reader::new(io::stdin().lock()).take(4096).read_line(&mut line);
    read.map_err(|error| format!("cannot read the password: {error}"))?;
    let password = tercet_text::plain(line.trim_end_matches('\n'));
    if !(SHORTEST_PASSWORD..=FIELD).contains(&password.chars().count()) || password.contains(char::is_control) {
        return Err(format!(
            "a password has from {SHORTEST_PASSWORD} to {FIELD} characters, and no control characters"
        ));
    }
    Ok(password.into())
}
