//! What a teacher does to accounts from the command line.

use std::io::{self, BufRead, Read};

use crate::options::Options;
use crate::pages::FIELD;
use crate::records::{Account, Store, passwords};

const SHORTEST_PASSWORD: usize = 6;

/// A student who has so far used only a terminal keeps their record. Gives what to print.
pub(super) fn add_student(store: &mut dyn Store, name: &str, options: &Options) -> Result<String, String> {
    let account = store.account(name)?.unwrap_or(Account { name: name.into(), ..Account::default() });
    if account.password.is_some() {
        return Err(format!(
            "there is already a student named `{}`; --reset-password changes a password",
            account.name
        ));
    }
    set_password(store, account, options)
}

/// Gives what to print.
pub(super) fn reset_password(store: &mut dyn Store, name: &str, options: &Options) -> Result<String, String> {
    let account = store.account(name)?.ok_or(format!("there is no student named `{name}`; --add-student adds one"))?;
    set_password(store, account, options)
}

/// The account that `--student` picks. Whoever can open the file needs no password.
pub(super) fn local_account(store: Option<&mut dyn Store>, options: &Options) -> Result<Account, String> {
    let mut account = Account { name: options.student.as_deref().unwrap_or("student").into(), ..Account::default() };
    let Some(store) = store else { return Ok(in_group(account, options)) };
    let stored = store.account(&account.name)?;
    account = in_group(stored.clone().unwrap_or(account), options);
    if stored.as_ref() != Some(&account) {
        store.put_account(&account)?;
    }
    Ok(account)
}

fn in_group(account: Account, options: &Options) -> Account {
    Account { group: options.group.clone().unwrap_or(account.group), ..account }
}

fn set_password(store: &mut dyn Store, account: Account, options: &Options) -> Result<String, String> {
    let password = if options.password_stdin { read_password()? } else { passwords::invent() };
    let account = Account { password: Some(passwords::hash(&password)?), ..in_group(account, options) };
    store.put_account(&account)?;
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
