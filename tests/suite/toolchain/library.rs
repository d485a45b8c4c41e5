//! Folders of lessons, the cache, and separate compilation under Make.

use std::{fs, process::Stdio, thread, time::Duration};

use crate::support::{Folder, files_under, installed, project};

const BUILD: &str = "tutorc lessons -v -o course";

/// Lessons `part0` and onward, each of which adds its number to `n1` and goes to the next.
fn chain(count: usize) -> Folder {
    let folder = Folder::new();
    for number in 0..count {
        let end =
            if number + 1 < count { format!("jumpout part{},add", number + 1) } else { "write   Sum «s,n1».".into() };
        folder.write(format!("lessons/part{number}.tutor"), format!("unit    add\ncalc    n1⇐n1+{number}\n{end}\n"));
    }
    folder
}

#[track_caller]
fn check_sum(folder: &Folder, program: &str, sum: usize) {
    folder.run(&format!("./{program} --lesson part0")).succeeds().shows(&format!("Sum {sum}."));
}

#[test]
fn a_folder_opens_on_its_index_or_on_the_lesson_named() {
    let folder = chain(4);
    folder.run(BUILD).succeeds();
    folder.run("./course").succeeds().shows("part0").shows("part3");
    folder.feed("./course", "part3\n").succeeds().shows("Sum 3.");
    check_sum(&folder, "course", 6);
    for how in ["--run", "--interpret"] {
        folder.run(&format!("tutorc lessons --start part2 {how}")).succeeds().shows("Sum 5.");
    }
    folder.run("tutorc lessons --start prat2 --check").exits(1).reports("did you mean `part2`?");
}

#[test]
fn one_lesson_brings_those_it_leads_to_from_the_search_folders() {
    let folder = chain(3);
    folder.write("main.tutor", "unit    start\njumpout part1\n");
    folder.run("tutorc main.tutor").exits(1).reports("there is no lesson named `part1`");
    folder.run("tutorc main.tutor -L lessons --depfile main.d --run").succeeds().shows("Sum 3.");
    assert!(folder.read("main.d").starts_with(b"main: main.tutor lessons/part1.tutor lessons/part2.tutor\n"));
}

#[test]
fn one_run_reports_the_errors_of_all_lessons() {
    let folder = chain(2);
    folder.write("lessons/a.tutor", "unit    one\njump    nowhere\n");
    folder.write("lessons/b.tutor", "unit    one\njumpout prat1\n");
    folder.write("lessons/c.tutor", "unit    one\njumpout part1,ad\n");
    let built = folder.run(BUILD).exits(1).reports("a.tutor:2:").reports("b.tutor:2:").reports("c.tutor:2:");
    built.reports("no lesson named `prat1`").reports("`part1` has no unit named `ad`");
    assert!(!folder.path("course").exists());
}

#[test]
fn only_what_changed_is_compiled_again() {
    let folder = chain(4);
    folder.run(BUILD).succeeds().reports("compiled 4 of 4");
    let first = folder.read("course");
    folder.run(BUILD).succeeds().reports("compiled 0 of 4");
    assert!(folder.read("course") == first);

    folder.write("lessons/part3.tutor", "unit    add\nwrite   Sum «s,n1+100».\n");
    folder.run(BUILD).succeeds().reports("compiled 1 of 4");
    check_sum(&folder, "course", 103);
    folder.run(&format!("{BUILD} -O0")).succeeds().reports("compiled 4 of 4");

    // A lesson from the cache still has its links checked.
    folder.write("lessons/part3.tutor", "unit    other\n");
    folder.run(BUILD).exits(1).reports("part2.tutor:3:");
}

#[test]
fn a_damaged_cache_entry_is_compiled_again() {
    let folder = chain(4);
    folder.run(BUILD).succeeds();
    let first = folder.read("course");
    let damages: [fn(&mut Vec<u8>); 3] =
        [Vec::clear, |bytes| bytes.truncate(300), |bytes| *bytes.iter_mut().nth_back(99).unwrap() ^= 1];
    for (entry, damage) in files_under(&folder.path(".cache")).iter().zip(damages) {
        let mut bytes = fs::read(entry).unwrap();
        damage(&mut bytes);
        fs::write(entry, bytes).unwrap();
    }
    folder.run(BUILD).succeeds().reports("compiled 3 of 4");
    assert!(folder.read("course") == first);
    // Nor does a cache that cannot be written stop a build.
    folder.run(&format!("{BUILD} --cache course/cache")).succeeds().reports("compiled 4 of 4");
}

#[test]
fn a_cache_entry_of_another_version_is_named_and_compiled_again() {
    let folder = chain(1);
    folder.run(BUILD).succeeds();
    folder.write(&files_under(&folder.path(".cache"))[0], "tercet lesson cache 2\nwho knows what");
    folder.run(BUILD).succeeds().reports("in format version 2").reports("compiled 1 of 1");
    assert!(!folder.run(BUILD).succeeds().reports("compiled 0 of 1").stderr.contains("warning"));
}

#[test]
fn a_killed_build_leaves_nothing_wrong() {
    let folder = chain(120);
    for entries in [1, 60, 120] {
        let mut build = folder.command(BUILD).env("TMPDIR", folder.path("")).stderr(Stdio::null()).spawn().unwrap();
        while files_under(&folder.path(".cache")).len() < entries && build.try_wait().unwrap().is_none() {
            thread::sleep(Duration::from_millis(1));
        }
        build.kill().and_then(|()| build.wait()).unwrap();
        if folder.path("course").exists() {
            check_sum(&folder, "course", 7140);
        }
    }
    folder.run(BUILD).succeeds();
    check_sum(&folder, "course", 7140);
}

#[test]
fn two_builds_at_once_give_what_one_does() {
    let folder = chain(30);
    thread::scope(|scope| {
        scope.spawn(|| folder.run(BUILD).succeeds());
        folder.run(BUILD).succeeds();
    });
    check_sum(&folder, "course", 435);
    folder.run("tutorc lessons --no-cache -j 1 -o alone").succeeds();
    assert!(folder.read("course") == folder.read("alone"));
}

#[test]
fn objects_are_linked_with_their_jumpouts_checked() {
    let folder = chain(2);
    folder.run("tutorc -c lessons/part0.tutor lessons/part1.tutor").succeeds();
    folder.run("tutorc part0.o -o course").exits(1).reports("part0.tutor:3:").reports("no lesson named `part1`");
    folder.run("tutorc part0.o part1.o --run").succeeds().shows("Sum 1.");
    folder.run("tutorc part0.o lessons/part0.tutor part1.o").exits(1).reports("are both the lesson `part0`");
    folder.write("old/part0.tutor", "unit    other\n");
    folder.run("tutorc -c lessons old").exits(2).reports("both be written to `part0.o`");
}

#[test]
fn the_makefile_example_builds_and_rebuilds_only_what_changed() {
    if !installed("make") {
        return;
    }
    let folder = Folder::copy_of(&project("examples/make"));
    folder.run("make -j 2").succeeds();
    folder.feed("./course", "sums\n56\n\ncapitals\nCopenhagen\n\n").succeeds().shows("Right answers so far: 2");
    folder.run("make --question").succeeds();
    let commands = folder.run("make --what-if lessons/sums.tutor").succeeds().stdout;
    assert_eq!(commands.matches("tutorc -c").count(), 1, "{commands}");
}
