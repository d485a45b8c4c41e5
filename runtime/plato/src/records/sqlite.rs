//! Records in one SQLite file.
//!
//! It uses a rollback journal, not a write-ahead log: between transactions the file alone is the whole of the records,
//! so it can be copied, and it can be read when the disk is full.

use std::fs::OpenOptions;
use std::io::ErrorKind;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, Params, Row, TransactionBehavior, params};

use super::store::{
    Account, Changes, DatasetContents, Progress, Record, Restart, Standing, Store, Unanticipated, Verdict,
};

/// Marks the file as ours: "TUTR".
const APPLICATION_ID: i64 = 0x5455_5452;
const SCHEMA_VERSION: i64 = 1;

/// How long to wait for another process that is using the file.
const PATIENCE: Duration = Duration::from_secs(10);

pub(crate) struct Sqlite {
    connection: Connection,
    name: String,
}

impl Sqlite {
    /// Opens the records. A new file is readable by its owner alone.
    pub fn open(path: &Path, may_create: bool) -> Result<Sqlite, String> {
        let name = path.display().to_string();
        let refuse = |cause: String| format!("cannot open the records in {name}: {cause}");
        // SQLite gives `:memory:` and `file:...` meanings of their own, which no absolute path has.
        let path = std::path::absolute(path).map_err(|error| refuse(error.to_string()))?;
        match path.metadata() {
            Ok(metadata) if metadata.is_file() => {}
            Ok(_) => return Err(refuse("it is not a file".into())),
            Err(error) if error.kind() == ErrorKind::NotFound && may_create => {
                let created = OpenOptions::new().append(true).create(true).mode(0o600).open(&path);
                created.map_err(|error| refuse(error.to_string()))?;
            }
            Err(error) => return Err(refuse(error.to_string())),
        }
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let mut connection = Connection::open_with_flags(path, flags).map_err(|error| refuse(cause(&error)))?;
        match prepare(&mut connection).map_err(|error| refuse(cause(&error)))? {
            (APPLICATION_ID, SCHEMA_VERSION) => Ok(Sqlite { connection, name }),
            (APPLICATION_ID, version) => Err(refuse(format!(
                "they have version {version}, and this lesson knows version {SCHEMA_VERSION}; \
                 compile it with a newer tutorc"
            ))),
            _ => Err(refuse("it is another program's database".into())),
        }
    }

    fn rows<T>(
        &self,
        sql: &str,
        params: impl Params,
        convert: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>, String> {
        let rows =
            self.connection.prepare_cached(sql).and_then(|mut query| query.query_map(params, convert)?.collect());
        rows.map_err(|error| format!("cannot read the records in {}: {}", self.name, cause(&error)))
    }

    /// The write lock is taken first: SQLite does not wait for a lock that a reader wants to upgrade.
    fn write(&mut self, work: impl FnOnce(&Connection) -> rusqlite::Result<()>) -> Result<(), String> {
        let transaction = self.connection.transaction_with_behavior(TransactionBehavior::Immediate);
        transaction.and_then(|transaction| work(&transaction).and_then(|()| transaction.commit())).map_err(|error| {
            format!("cannot save the records in {}: {}; what was saved before is safe", self.name, cause(&error))
        })
    }
}

/// Sets the connection up, gives an empty file the schema, and tells the file's application and version.
fn prepare(connection: &mut Connection) -> rusqlite::Result<(i64, i64)> {
    connection.busy_timeout(PATIENCE)?;
    // Deleting the journal is what commits, and only EXTRA waits for that deletion to reach the disk.
    connection.execute_batch("PRAGMA synchronous = EXTRA; PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY")?;
    let is_empty = |connection: &Connection| {
        connection.query_row("SELECT 1 FROM sqlite_schema", [], |_| Ok(())).optional().map(|row| row.is_none())
    };
    if is_empty(connection)? {
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        if is_empty(&transaction)? {
            transaction.execute_batch(include_str!("schema.sql"))?;
            transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
            transaction.pragma_update(None, "user_version", SCHEMA_VERSION)?;
        }
        transaction.commit()?;
    }
    let number = |pragma| connection.pragma_query_value(None, pragma, |row| row.get(0));
    Ok((number("application_id")?, number("user_version")?))
}

fn cause(error: &rusqlite::Error) -> String {
    match error.sqlite_error_code() {
        Some(ErrorCode::DiskFull) => "the disk is full".into(),
        // SQLite knows a full disk only by ENOSPC from a write. A quota or a limit on file size comes as this.
        Some(ErrorCode::SystemIoFailure) => "the disk is full, over its quota, or failing".into(),
        Some(ErrorCode::DatabaseBusy) => format!("another program kept the file locked for {PATIENCE:?}"),
        Some(ErrorCode::ReadOnly) => "the file or its folder is read-only".into(),
        Some(ErrorCode::NotADatabase) => "it is not an SQLite file".into(),
        Some(ErrorCode::DatabaseCorrupt) => "the file is damaged".into(),
        _ => error.to_string(),
    }
}

fn to_bytes(words: &[u64]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn words_at(row: &Row, column: usize) -> rusqlite::Result<Vec<u64>> {
    Ok(row.get::<_, Vec<u8>>(column)?.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
}

fn progress_at(row: &Row, column: usize) -> rusqlite::Result<Progress> {
    Ok(Progress { unit: row.get(column)?, score: row.get(column + 1)?, done: row.get(column + 2)? })
}

fn execute(connection: &Connection, sql: &str, params: impl Params) -> rusqlite::Result<()> {
    connection.prepare_cached(sql)?.execute(params).map(drop)
}

fn write_record(connection: &Connection, student: &str, record: &Record) -> rusqlite::Result<()> {
    let (lesson, unit) = record.restart.as_ref().map(|restart| (&restart.lesson, &restart.unit)).unzip();
    execute(
        connection,
        "INSERT INTO students (name, variables, restart_lesson, restart_unit) VALUES (?1, ?2, ?3, ?4)
         ON CONFLICT DO UPDATE SET variables = ?2, restart_lesson = ?3, restart_unit = ?4",
        params![student, to_bytes(&record.variables), lesson, unit],
    )?;
    record.lessons.iter().try_for_each(|(lesson, Progress { unit, score, done })| {
        execute(connection, "REPLACE INTO progress VALUES (?, ?, ?, ?, ?)", params![student, lesson, unit, score, done])
    })
}

fn write_changes(connection: &Connection, changes: &Changes) -> rusqlite::Result<()> {
    for (student, record) in &changes.records {
        write_record(connection, student, record)?;
    }
    for (name, words) in &changes.commons {
        execute(connection, "REPLACE INTO commons VALUES (?, ?)", params![name, to_bytes(words)])?;
    }
    for (dataset, part) in &changes.removed_parts {
        execute(connection, "DELETE FROM dataset_records WHERE dataset = ? AND part = ?", [dataset, part])?;
    }
    for (dataset, parts) in &changes.datasets {
        for (part, records) in parts {
            for (number, words) in records {
                let row = params![dataset, part, number, to_bytes(words)];
                execute(connection, "REPLACE INTO dataset_records VALUES (?, ?, ?, ?)", row)?;
            }
        }
    }
    for (student, time, response) in &changes.responses {
        let verdict = match response.verdict {
            Verdict::Ok => "ok",
            Verdict::Wrong => "wrong",
            Verdict::No => "no",
            Verdict::Note => "note",
        };
        execute(connection, "INSERT OR IGNORE INTO students (name) VALUES (?)", [student])?;
        let row = params![student, time, response.lesson, response.unit, response.text, verdict];
        execute(connection, "INSERT INTO responses VALUES (?, ?, ?, ?, ?, ?)", row)?;
    }
    Ok(())
}

impl Store for Sqlite {
    fn account(&mut self, name: &str) -> Result<Option<Account>, String> {
        let account = |row: &Row| Ok(Account { name: row.get(0)?, group: row.get(1)?, password: row.get(2)? });
        Ok(self.rows("SELECT name, group_name, password FROM students WHERE name = ?", [name], account)?.pop())
    }

    fn put_account(&mut self, account: &Account) -> Result<(), String> {
        let sql = "INSERT INTO students (name, group_name, password) VALUES (?1, ?2, ?3)
                   ON CONFLICT DO UPDATE SET group_name = ?2, password = ?3";
        self.write(|connection| execute(connection, sql, params![account.name, account.group, account.password]))
    }

    fn record(&mut self, student: &str) -> Result<Record, String> {
        let sql = "SELECT variables, restart_lesson, restart_unit FROM students WHERE name = ?";
        let mut records = self.rows(sql, [student], |row| {
            let restart = Option::zip(row.get(1)?, row.get(2)?).map(|(lesson, unit)| Restart { lesson, unit });
            Ok(Record { variables: words_at(row, 0)?, restart, ..Record::default() })
        })?;
        let sql = "SELECT lesson, unit, score, done FROM progress WHERE student = ?";
        let lessons = self.rows(sql, [student], |row| Ok((row.get(0)?, progress_at(row, 1)?)))?;
        Ok(Record { lessons: lessons.into_iter().collect(), ..records.pop().unwrap_or_default() })
    }

    fn common(&mut self, name: &str) -> Result<Vec<u64>, String> {
        Ok(self.rows("SELECT words FROM commons WHERE name = ?", [name], |row| words_at(row, 0))?.concat())
    }

    fn dataset(&mut self, name: &str) -> Result<DatasetContents, String> {
        let mut contents = DatasetContents::new();
        self.rows("SELECT part, number, words FROM dataset_records WHERE dataset = ?", [name], |row| {
            contents.entry(row.get(0)?).or_default().insert(row.get(1)?, words_at(row, 2)?);
            Ok(())
        })?;
        Ok(contents)
    }

    fn commit(&mut self, changes: &Changes) -> Result<(), String> {
        self.write(|connection| write_changes(connection, changes))
    }

    fn standings(&mut self) -> Result<Vec<Standing>, String> {
        let sql = "SELECT name, group_name, ifnull(p.lesson, ''), ifnull(p.unit, ''), score, ifnull(done, 0),
                          count(*) FILTER (WHERE verdict = 'ok'),
                          count(*) FILTER (WHERE verdict = 'wrong'),
                          count(*) FILTER (WHERE verdict = 'no')
                   FROM students LEFT JOIN progress p ON p.student = name
                                 LEFT JOIN responses r ON r.student = name AND r.lesson = p.lesson
                   GROUP BY name, p.lesson ORDER BY name, p.lesson";
        self.rows(sql, [], |row| {
            let (student, group, lesson) = (row.get(0)?, row.get(1)?, row.get(2)?);
            let verdicts = [row.get(6)?, row.get(7)?, row.get(8)?];
            Ok(Standing { student, group, lesson, progress: progress_at(row, 3)?, verdicts })
        })
    }

    fn unanticipated(&mut self) -> Result<Vec<Unanticipated>, String> {
        let sql = "SELECT lesson, unit, text, count(*), count(DISTINCT student) FROM responses WHERE verdict = 'no'
                   GROUP BY lesson, unit, text ORDER BY lesson, unit, count(*) DESC, text";
        self.rows(sql, [], |row| {
            let (lesson, unit, text) = (row.get(0)?, row.get(1)?, row.get(2)?);
            Ok(Unanticipated { lesson, unit, text, times: row.get(3)?, students: row.get(4)? })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::records::Response;
    use crate::records::ledger::Ledger;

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
        let mut store = Sqlite::open(&path, true).unwrap();
        store.put_account(&account).unwrap();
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

        let mut store = Sqlite::open(&path, false).unwrap();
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
        save(Sqlite::open(&path, true).unwrap(), 10).unwrap();
        for pages in 1.. {
            let store = Sqlite::open(&path, false).unwrap();
            store.connection.pragma_update(None, "max_page_count", pages).unwrap();
            let outcome = save(store, 4000);
            let kept = Sqlite::open(&path, false).unwrap().record("ada").unwrap();
            assert_eq!(kept, record(if outcome.is_ok() { 4000 } else { 10 }));
            let Err(message) = outcome else { return assert!(pages > 1) };
            assert!(message.contains("the disk is full"), "{message}");
        }
    }

    #[test]
    fn files_that_are_not_our_records_are_refused_and_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let [text, foreign, newer] = ["text", "foreign", "newer"].map(|name| folder.path().join(name));
        std::fs::write(&text, "unit    one\nwrite   A lesson, named by mistake.\n").unwrap();
        Connection::open(&foreign).unwrap().execute_batch("CREATE TABLE birds (name)").unwrap();
        Sqlite::open(&newer, true).unwrap().connection.pragma_update(None, "user_version", 2).unwrap();
        for (path, cause) in [(text, "not an SQLite file"), (foreign, "another program's"), (newer, "version 2")] {
            let before = std::fs::read(&path).unwrap();
            let message = Sqlite::open(&path, true).err().unwrap();
            assert!(message.contains(cause), "{message}");
            assert_eq!(std::fs::read(&path).unwrap(), before);
        }
    }
}
