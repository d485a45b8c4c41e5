//! Records: restarting, the report, sudden death and a full disk.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use super::classroom::{Running, Server};
use super::{QUIZ, TALLY, compiled, sign_on};
use crate::support::Folder;

/// The tally on the last of the screens that was printed whole.
fn last_tally(screens: &str) -> Option<u64> {
    let line = screens.split_inclusive('\n').rfind(|line| line.len() > 1 && line.ends_with('\n'))?;
    let (variable, common) = line.trim().split_once(' ').unwrap();
    assert_eq!(variable, common, "the record and the common are saved together");
    variable.parse().ok()
}

fn saved_tally(folder: &Folder) -> u64 {
    last_tally(&folder.run("./lesson --records r.db").succeeds().stdout).unwrap()
}

#[test]
fn a_student_resumes_and_the_teacher_gets_a_report() {
    let folder = compiled(QUIZ);
    folder.run("./lesson --records r.db --report").exits(1).reports("r.db");
    let keys = "five\n\n=1+1, \"x\"\n\n6\n\n";
    folder.feed("./lesson --records r.db --student ada --group 7b", keys).succeeds().shows("Touch the disc.");
    folder.feed("./lesson --records r.db --student bob", "=1+1, \"x\"\n").succeeds().shows("hexagon");
    folder.run("./lesson --records r.db --student ada").succeeds().shows("Touch the disc.");
    folder.feed("./lesson --records r.db --student Ada", "@touch 0,0\n\n").succeeds();

    folder.run("./lesson --records r.db --report").succeeds().prints(
        "Progress\n\
         student  group  lesson  unit  score  done  ok  wrong  no\n\
         ada      7b     lesson  last  90     yes   1   1      1\n\
         bob             lesson  ask          no    0   0      1\n\n\
         Unanticipated answers\n\
         lesson  unit  times  students  answer\n\
         lesson  ask   2      2         =1+1, \"x\"\n",
    );
    folder.run("./lesson --records r.db --report csv").succeeds().prints(
        "kind,student,group,lesson,unit,score,done,ok,wrong,no,times,students,answer\n\
         progress,ada,7b,lesson,last,90,yes,1,1,1,,,\n\
         progress,bob,,lesson,ask,,no,0,0,1,,,\n\
         unanticipated,,,lesson,ask,,,,,,2,2,\"'=1+1, \"\"x\"\"\"\n",
    );
}

#[test]
fn a_second_process_is_refused_the_record_or_the_common_that_the_first_has() {
    let folder = compiled(QUIZ);
    folder.feed("./lesson --records r.db --add-student Åse --password-stdin", "secret").succeeds();
    let [first, second] = [(); 2].map(|()| Server::start(&mut folder.command("./lesson --records r.db")));
    let mut student = sign_on(&first, "åse", "secret");
    student.sees("hexagon").answer("6").answer("").sees("Touch the disc.");
    assert!(sign_on(&second, "ÅSE", "secret").farewell().contains("the record of `Åse` is in use"));
    folder.run("./lesson --records r.db --student åse").exits(1).reports("the record of `Åse` is in use");
    folder.run("./lesson --records r.db --student bob").succeeds().shows("hexagon");
    student.send("key stop1").farewell();
    sign_on(&second, "åse", "secret").sees("Touch the disc.");

    folder.write("tally.tutor", TALLY);
    folder.run("tutorc tally.tutor").succeeds();
    let server = Server::start(&mut folder.command("./tally --records t.db"));
    folder.feed("./tally --records t.db --add-student ada --password-stdin", "secret").succeeds();
    sign_on(&server, "ada", "secret").sees("0 0").answer("").sees("1 1");
    folder.feed("./tally --records t.db --student bob", "\n").exits(1).reports("the common `tally,tally` is in use");
    drop(server);
    folder.feed("./tally --records t.db --student bob", "\n").succeeds().shows("1 2");
}

#[test]
fn two_hundred_kills_lose_nothing_that_was_shown() {
    let folder = compiled(TALLY);
    folder.write("keys", format!("@screen\n{}", "\n@screen\n".repeat(10_000)));
    let (mut random, mut shown) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..200 {
        let mut command = folder.command("./lesson --records r.db --keys keys");
        let mut lesson = Running(command.stdout(Stdio::piped()).spawn().unwrap());
        let (mut output, mut screens) = (BufReader::new(lesson.0.stdout.take().unwrap()), String::new());
        // Some die while starting, the first while it makes the file, and the rest among their saves.
        if round % 5 != 0 {
            output.read_line(&mut screens).unwrap();
            assert!(last_tally(&screens) >= Some(shown), "round {round} opens on `{screens}` after {shown}");
        }
        thread::sleep(Duration::from_micros(random.u64(..15_000)));
        drop(lesson);
        while output.read_line(&mut screens).unwrap() > 0 {}
        shown = last_tally(&screens).unwrap_or(0).max(shown);
    }
    assert!(shown > 0 && saved_tally(&folder) >= shown);
}

/// A limit on the size of files fills the disk for one process, and needs no privileges.
#[test]
fn a_full_disk_is_named_and_loses_nothing() {
    let folder = compiled(TALLY);
    folder.feed("./lesson --records r.db", "\n\n\n").succeeds();
    let blocks = folder.read("r.db").len() / 512;
    let script = format!("ulimit -f {blocks}; yes '\n@screen' | head -n 4000 | ./lesson --records r.db");
    let outcome = folder.shell(&script).exits(1).reports("cannot save the records in r.db: the disk is full");
    assert_eq!(last_tally(&outcome.stdout), Some(saved_tally(&folder)));
    folder.shell("ulimit -f 0; ./lesson --records r.db --report | grep -q student").succeeds();
}
