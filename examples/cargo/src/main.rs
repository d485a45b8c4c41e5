//! Asks the Prolog program that `build.rs` compiled for the shortest way between two towns.

use std::{env, io, process::Command};

fn main() -> io::Result<()> {
    let mut towns = env::args().skip(1);
    let (from, to) = (towns.next().unwrap_or("aarhus".into()), towns.next().unwrap_or("odense".into()));
    let answer = Command::new(concat!(env!("OUT_DIR"), "/routes")).args([&from, &to]).output()?;
    match String::from_utf8_lossy(&answer.stdout).trim() {
        "" => println!("There is no way from {from} to {to}."),
        route => println!("The shortest way is {route}."),
    }
    Ok(())
}
