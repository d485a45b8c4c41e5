//! A compiled Prolog program in its surroundings: pipes, disks, signals, limits and input.

use std::{
    io::{BufRead, BufReader, Read},
    process::Stdio,
};

use crate::support::Folder;

/// A folder that holds the executable `program`.
fn built(source: &str) -> Folder {
    let folder = Folder::with(&[("program.pl", source)]);
    folder.run("prologc program.pl").succeeds();
    folder
}

#[test]
fn a_closed_pipe_ends_a_program_quietly_even_if_it_catches_errors() {
    let folder = built("main :- repeat, catch(( write(y), nl ), _, true), fail.");
    folder.shell("{ ./program; echo $? > status; } | head -n 1").prints("y\n").reports_nothing();
    assert_eq!(folder.read("status"), b"141\n");
}

#[test]
fn output_that_is_lost_to_a_full_disk_is_reported() {
    let folder = built("main([Count]) :- atom_number(Count, N), forall(between(1, N, _), write(word)).");
    for count in [1, 100_000] {
        let outcome = folder.shell(&format!("./program {count} > /dev/full")).reports("No space left on device");
        outcome.require(outcome.status.is_some_and(|status| status != 0), "fail");
    }
}

#[test]
fn a_file_that_is_never_closed_is_still_written() {
    let folder = built("main :- open(notes, write, S), write(S, kept), halt(3).");
    folder.run("./program").exits(3);
    assert_eq!(folder.read("notes"), b"kept");
}

#[test]
fn ctrl_c_keeps_what_was_written_whatever_the_program_is_doing() {
    let folder = built(
        "main([Goal]) :- write(user_error, 'ready\\n'), write(unflushed), catch(Goal, _, write(caught)).
         spin :- spin.
         churn :- churn([]).
         churn(_) :- functor(T, f, 9), churn(T).
         wait :- read(_).",
    );
    for goal in ["spin", "churn", "wait"] {
        let mut command = folder.command(&format!("env --default-signal=INT ./program {goal}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let _open_input = child.stdin.take();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        folder.shell(&format!("sleep 0.1; kill -INT {}", child.id())).succeeds();
        let mut output = String::new();
        child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
        assert_eq!((child.wait().unwrap().code(), output.as_str()), (Some(130), "unflushed"), "{goal}");
    }
}

#[test]
fn ctrl_c_in_an_endless_loop_writes_every_open_file() {
    let folder = built(
        "main :- open(first, write, A), write(A, closed), close(A),
                 open(second, write, B), open(third, write, C), write(B, short), forall(between(1, 3000, _), write(C, long)),
                 write(user_error, 'ready\\n'), spin.
         spin :- spin.",
    );
    let mut child = folder.command("env --default-signal=INT ./program").stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    folder.shell(&format!("kill -INT {}", child.id())).succeeds();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    let expected = [b"closed".to_vec(), b"short".to_vec(), b"long".repeat(3000)];
    assert_eq!(["first", "second", "third"].map(|name| folder.read(name)), expected);
}

#[test]
fn input_may_be_saved_in_any_usual_way() {
    let folder = built("main :- read(T), ( T == end_of_file -> true ; writeq(T), nl, main ).");
    let clean = "blå(1).\n'to ord'.\n";
    let forms: [Vec<u8>; 5] = [
        format!("\u{FEFF}{clean}").into(),
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        b"bl\xE5(1).\r\n'to ord'.\r\n\x1A".into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
    ];
    for form in forms {
        folder.feed("./program", form).succeeds().prints("blå(1)\n'to ord'\n");
    }
}

#[test]
fn memory_runs_out_as_an_error_under_any_limit() {
    let folder = built(
        "main :- catch(sink, error(resource_error(_), _), write(caught)).
         sink :- sink, write(never).",
    );
    folder.shell("ulimit -v 200000; ./program").succeeds().prints("caught");
    folder.shell("ulimit -v 4000000; TERCET_STACK_LIMIT=16m ./program").succeeds().prints("caught");
    folder.shell("TERCET_STACK_LIMIT=lots ./program").exits(1).reports("TERCET_STACK_LIMIT is `lots`");
}

#[test]
fn choice_points_left_on_the_way_back_up_meet_the_limit() {
    let clauses = "down(0) :- !.
                   down(N) :- M is N - 1, down(M), ( true ; write(f(N, M)) ).";
    let main =
        "main([A]) :- atom_number(A, N), catch(( down(N), write(done) ), error(resource_error(_), _), write(caught)).";
    for declaration in ["", ":- dynamic(down/1)."] {
        let folder = built(&format!("{declaration}\n{clauses}\n{main}"));
        // In the middle one the frames alone fit. The cap on address space brings the guard close to the limit.
        for (depth, answer) in [(10_000, "done"), (900_000, "caught"), (100_000_000, "caught")] {
            folder.shell(&format!("ulimit -v 200000; ./program {depth}")).succeeds().prints(answer);
        }
    }
}

#[test]
fn every_clean_up_runs_when_memory_has_run_out() {
    let folder = built(
        "main([Goal]) :- catch(call(Goal, []), error(resource_error(_), _), true), flag(open, N, N), write(N).
         stack(_) :- catch(guarded(stack([])), other, true), write(never).
         heap(List) :- functor(Term, f, 100), guarded(heap([Term|List])), write(List).
         guarded(Goal) :- setup_call_cleanup(flag(open, N, N + 1), Goal, flag(open, M, M - 1)).",
    );
    for limit in ["ulimit -v 200000;", "TERCET_STACK_LIMIT=1m", "TERCET_STACK_LIMIT=20m"] {
        for goal in ["stack", "heap"] {
            folder.shell(&format!("{limit} ./program {goal}")).succeeds().prints("0");
        }
    }
}

#[test]
fn a_database_that_outgrows_memory_is_an_error() {
    let folder =
        built("main :- catch(( repeat, assertz(p(f(x))), fail ), error(resource_error(_), _), write(caught)).");
    folder.shell("ulimit -v 300000; ./program").succeeds().prints("caught");
}
