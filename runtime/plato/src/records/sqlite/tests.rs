//! The file's format, and how it stands up to faults and to other programs.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use tempfile::TempDir;

use super::*;
use crate::records::ledger::Ledger;
use crate::records::{Progress, Response, Restart, Verdict, passwords};
use crate::system;

/// A file as version 1 wrote it. Every later release must open it, so this text never changes.
/// The hash is the test vector of Argon2's reference code for `password`.
const VERSION_1: &str = "
    PRAGMA application_id = 1414878290;
    PRAGMA user_version = 1;
    CREATE TABLE students (name TEXT COLLATE NOCASE PRIMARY KEY, group_name TEXT NOT NULL DEFAULT '', password TEXT,
        variables BLOB NOT NULL DEFAULT x'', restart_lesson TEXT, restart_unit TEXT) STRICT;
    CREATE TABLE progress (student TEXT COLLATE NOCASE NOT NULL REFERENCES students ON UPDATE CASCADE ON DELETE CASCADE,
        lesson TEXT NOT NULL, unit TEXT NOT NULL, score INTEGER, done INTEGER NOT NULL, PRIMARY KEY (student, lesson))
        STRICT, WITHOUT ROWID;
    CREATE TABLE responses (student TEXT COLLATE NOCASE NOT NULL REFERENCES students ON UPDATE CASCADE
        ON DELETE CASCADE, time INTEGER NOT NULL, lesson TEXT NOT NULL, unit TEXT NOT NULL, text TEXT NOT NULL,
        verdict TEXT NOT NULL CHECK (verdict IN ('ok', 'wrong', 'no', 'note'))) STRICT;
    CREATE INDEX responses_by_student ON responses (student, lesson, verdict);
    CREATE TABLE commons (name TEXT PRIMARY KEY, words BLOB NOT NULL) STRICT;
    CREATE TABLE dataset_records (dataset TEXT NOT NULL, part TEXT NOT NULL, number INTEGER NOT NULL,
        words BLOB NOT NULL, PRIMARY KEY (dataset, part, number)) STRICT;

    INSERT INTO students VALUES ('Åse', '7b',
        '$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4',
        x'fffffffffffffffffeffffffffffffff', 'sums', 'one');
    INSERT INTO progress VALUES ('Åse', 'sums', 'two', -5, 1);
    INSERT INTO responses VALUES ('Åse', 315651600, 'sums', 'one', '4', 'ok'),
        ('Åse', 315651601, 'sums', 'one', '3', 'wrong'), ('Åse', 315651602, 'sums', 'one', 'four', 'no'),
        ('Åse', 315651603, 'sums', 'one', 'slow', 'note');
    INSERT INTO commons VALUES ('sums,scores', x'0102000000000000');
    INSERT INTO dataset_records VALUES ('notes', '', 1, x'0700000000000000'), ('notes', 'åse', 9, x'0000000000000080');
";

/// A folder, and in it records that hold only Ada's.
fn class() -> (TempDir, PathBuf, Sqlite) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("class.db");
    let mut store = Sqlite::open(&path, Access::Create).unwrap();
    store.commit(&saving(10)).unwrap();
    (folder, path, store)
}

fn saving(words: usize) -> Changes {
    Changes { records: [("ada".into(), record(words))].into(), ..Changes::default() }
}

#[track_caller]
fn assert_fails<T>(outcome: Result<T, String>, cause: &str) {
    let message = outcome.err().unwrap_or_default();
    assert!(message.contains(cause), "`{message}` does not say `{cause}`");
}

fn record(words: usize) -> Record {
    let progress = Progress { unit: "two".into(), score: Some(-5), done: true };
    Record {
        variables: (0..words as u64).map(|word| !word).collect(),
        restart: Some(Restart { lesson: "sums".into(), unit: "one".into() }),
        lessons: [("sums".into(), progress)].into(),
    }
}

fn response(student: &str, text: &str, verdict: Verdict) -> (String, i64, Response) {
    (student.into(), 0, Response { lesson: "sums".into(), unit: "one".into(), text: text.into(), verdict })
}

#[test]
fn everything_committed_is_there_after_reopening() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("class é.db");
    let account = Account { name: "Ada".into(), group: "7b".into(), password: Some("hash".into()) };
    let parts = |names: &[&str]| names.iter().map(|&name| (name.into(), [(3, vec![7, 8])].into())).collect();
    let mut store = Sqlite::open(&path, Access::Create).unwrap();
    store.change_account("Ada", &|_| Ok(account.clone())).unwrap();
    let mut changes = Changes {
        records: [("ada".into(), record(150))].into(),
        commons: [("scores".into(), vec![1, u64::MAX])].into(),
        datasets: [("notes".into(), parts(&["a", "b"]))].into(),
        responses: vec![response("ada", "4", Verdict::Ok), response("ada", "5", Verdict::No)],
        ..Changes::default()
    };
    store.commit(&changes).unwrap();
    changes = Changes { responses: vec![response("bob", "5", Verdict::No)], ..Changes::default() };
    changes.remove_part("notes", "a");
    store.commit(&changes).unwrap();

    let mut store = Sqlite::open(&path, Access::Write).unwrap();
    assert_eq!(store.account("ADA"), Ok(Some(account)));
    assert_eq!((store.record("Ada"), store.record("eve")), (Ok(record(150)), Ok(Record::default())));
    assert_eq!(store.common("scores"), Ok(vec![1, u64::MAX]));
    assert_eq!(store.dataset("notes"), Ok(parts(&["b"])));
    let standings = store.standings().unwrap();
    let lines: Vec<_> = standings.iter().map(|line| (&*line.student, &*line.lesson, line.verdicts)).collect();
    assert_eq!(lines, [("Ada", "sums", [1, 0, 1]), ("bob", "", [0, 0, 0])]);
    let answers = store.unanticipated().unwrap();
    assert!(matches!(&answers[..], [Unanticipated { text, times: 2, students: 2, .. }] if text == "5"));
}

#[test]
fn a_save_that_runs_out_of_room_at_any_page_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("class.db");
    let save = |store: Sqlite, words| {
        let ledger = Ledger::new(Box::new(store));
        ledger.pending().records.insert("ada".into(), record(words));
        ledger.commit().inspect_err(|_| assert_eq!(ledger.pending().records["ada"], record(words)))
    };
    save(Sqlite::open(&path, Access::Create).unwrap(), 10).unwrap();
    for pages in 1.. {
        let store = Sqlite::open(&path, Access::Write).unwrap();
        store.connection.pragma_update(None, "max_page_count", pages).unwrap();
        let outcome = save(store, 4000);
        let kept = Sqlite::open(&path, Access::Write).unwrap().record("ada").unwrap();
        assert_eq!(kept, record(if outcome.is_ok() { 4000 } else { 10 }));
        let Err(message) = outcome else { return assert!(pages > 1) };
        assert!(message.contains("the disk is full"), "{message}");
    }
}

#[test]
fn a_file_of_version_1_is_read_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("class.db");
    Connection::open(&path).unwrap().execute_batch(VERSION_1).unwrap();

    let mut store = Sqlite::open(&path, Access::Write).unwrap();
    let account = store.account("åSE").unwrap().unwrap();
    assert_eq!((&*account.name, &*account.group), ("Åse", "7b"));
    let matches = |password| passwords::matches(password, account.password.as_deref());
    assert_eq!((matches("password"), matches("Password")), (Ok(true), Ok(false)));
    assert_eq!(store.record("Åse"), Ok(record(2)));
    assert_eq!(store.common("sums,scores"), Ok(vec![0x201]));
    let notes = [("".into(), [(1, vec![7])].into()), ("åse".into(), [(9, vec![1 << 63])].into())];
    assert_eq!(store.dataset("notes"), Ok(notes.into()));
    assert!(matches!(&store.standings().unwrap()[..], [Standing { verdicts: [1, 1, 1], .. }]));
    assert!(matches!(&store.unanticipated().unwrap()[..], [Unanticipated { text, .. }] if text == "four"));

    store.commit(&Changes { responses: vec![response("ada", "5", Verdict::No)], ..saving(3) }).unwrap();
    assert_eq!(store.record("ada"), Ok(record(3)));
}

#[test]
fn files_that_are_not_our_records_are_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let assert_refused = |path: &Path, access, cause| {
        let before = fs::read(path).unwrap();
        assert_fails(Sqlite::open(path, access), cause);
        assert_eq!(fs::read(path).unwrap(), before, "{cause}");
    };
    for (index, (sql, cause)) in [
        ("CREATE TABLE birds (name)", "another program's"),
        ("PRAGMA journal_mode = WAL; CREATE TABLE birds (name)", "another program's"),
        ("PRAGMA application_id = 5", "another program's"),
        ("PRAGMA user_version = 1", "another program's"),
        (&format!("{VERSION_1} PRAGMA user_version = {}", VERSION + 1), "compile it with a newer tutorc"),
        (&format!("{VERSION_1} PRAGMA user_version = 0"), "damaged"),
    ]
    .into_iter()
    .enumerate()
    {
        let path = folder.path().join(index.to_string());
        Connection::open(&path).unwrap().execute_batch(sql).unwrap();
        assert_refused(&path, Access::Create, cause);
    }
    let path = folder.path().join("lesson.tutor");
    for (text, access, cause) in [
        ("unit    one\nwrite   A lesson, named by mistake.\n", Access::Create, "not an SQLite file"),
        ("", Access::Read, "it is empty"),
    ] {
        fs::write(&path, text).unwrap();
        assert_refused(&path, access, cause);
    }
}

#[test]
fn nothing_is_saved_to_a_file_that_has_been_upgraded_or_moved() {
    let (_folder, path, mut store) = class();
    Connection::open(&path).unwrap().pragma_update(None, "user_version", VERSION + 1).unwrap();
    assert_fails(store.commit(&saving(11)), "newer tutorc");

    let (folder, path, mut store) = class();
    fs::rename(path, folder.path().join("old.db")).unwrap();
    assert_fails(store.commit(&saving(11)), "moved or deleted");
}

#[test]
fn a_write_ahead_log_is_turned_off_again() {
    let (folder, path, store) = class();
    drop(store);
    Connection::open(&path).unwrap().pragma_update(None, "journal_mode", "WAL").unwrap();
    let mut store = Sqlite::open(&path, Access::Write).unwrap();
    store.commit(&saving(11)).unwrap();
    let copy = folder.path().join("copy.db");
    fs::copy(path, &copy).unwrap();
    assert_eq!(Sqlite::open(&copy, Access::Read).unwrap().record("ada"), Ok(record(11)));
}

#[test]
fn a_commit_that_a_reader_holds_up_is_rolled_back_and_can_be_tried_again() {
    let (_folder, path, mut store) = class();
    store.connection.busy_timeout(Duration::ZERO).unwrap();
    let reader = Connection::open(&path).unwrap();
    reader.execute_batch("BEGIN; SELECT count(*) FROM students").unwrap();
    assert_fails(store.commit(&saving(11)), "kept the file locked");
    assert_eq!(store.record("ada"), Ok(record(10)));
    drop(reader);
    store.commit(&saving(12)).unwrap();
    assert_eq!(store.record("ada"), Ok(record(12)));
}

#[test]
fn a_writer_that_never_rests_lets_others_in() {
    let (_folder, path, mut server) = class();
    let (is_done, (started, has_started)) = (AtomicBool::new(false), mpsc::channel());
    let slow_disk = |_: &Connection| {
        _ = started.send(());
        thread::sleep(Duration::from_millis(30));
        Ok(())
    };
    let added = thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Ordering::Relaxed) {
                server.write(slow_disk).unwrap();
            }
        });
        has_started.recv().unwrap();
        let add_bob = |mut teacher: Sqlite| teacher.change_account("bob", &|_| Ok(Account::named("bob")));
        let added = Sqlite::open(&path, Access::Write).and_then(add_bob);
        is_done.store(true, Ordering::Relaxed);
        added
    });
    assert_eq!(added, Ok(Account::named("bob")));
}

#[test]
fn protected_records_are_refused_at_once_but_can_be_read() {
    system::give_up_root();
    let (folder, path, _) = class();
    for (file_mode, folder_mode, cause) in [(0o400, 0o700, "Permission denied"), (0o600, 0o500, "folder is read-only")]
    {
        fs::set_permissions(&path, Permissions::from_mode(file_mode)).unwrap();
        fs::set_permissions(&folder, Permissions::from_mode(folder_mode)).unwrap();
        assert_fails(Sqlite::open(&path, Access::Create), cause);
        assert_eq!(Sqlite::open(&path, Access::Read).unwrap().record("ada"), Ok(record(10)));
    }
    fs::set_permissions(&folder, Permissions::from_mode(0o700)).unwrap();
}

#[test]
fn a_reader_undoes_the_journal_of_a_crash_if_it_may_write() {
    system::give_up_root();
    let (folder, path, store) = class();
    let crashed = folder.path().join("crashed.db");
    // With so small a cache the changes reach the file before the commit, and a copy is what a crash would leave.
    store.connection.execute_batch("PRAGMA cache_size = 1; BEGIN").unwrap();
    tables::write_changes(&store.connection, &saving(50_000)).unwrap();
    fs::copy(path, &crashed).unwrap();
    fs::copy(folder.path().join("class.db-journal"), folder.path().join("crashed.db-journal")).unwrap();

    fs::set_permissions(&crashed, Permissions::from_mode(0o400)).unwrap();
    assert_fails(Sqlite::open(&crashed, Access::Read), "a crash left a journal");
    fs::set_permissions(&crashed, Permissions::from_mode(0o600)).unwrap();
    assert_eq!(Sqlite::open(&crashed, Access::Read).unwrap().record("ada"), Ok(record(10)));
    assert!(!folder.path().join("crashed.db-journal").exists());
}

#[test]
fn what_one_ledger_has_read_no_other_gets_until_it_is_saved_and_returned() {
    let (_folder, path, _) = class();
    let [first, second] =
        [(); 2].map(|()| Arc::new(Ledger::new(Box::new(Sqlite::open(&path, Access::Write).unwrap()))));
    let loan = first.lend_record("ada").unwrap();
    assert_eq!((first.take_common("a"), first.take_dataset("b")), (Ok(vec![]), Ok([].into())));
    assert_fails(second.lend_record("Ada"), "the record of `Ada` is in use");
    assert_fails(second.take_common("a"), "the common `a` is in use");
    assert_fails(second.take_dataset("b"), "the dataset `b` is in use");
    assert!(second.lend_record("bob").is_ok() && second.take_common("b").is_ok() && second.take_dataset("a").is_ok());

    *first.pending() = saving(11);
    drop(loan);
    assert_fails(second.lend_record("ada"), "in use");
    first.commit().unwrap();
    assert_eq!(second.lend_record("ada").unwrap().0, record(11));
    drop(first);
    assert_eq!(second.take_common("a"), Ok(vec![]));
}
