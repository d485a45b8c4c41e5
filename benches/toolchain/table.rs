//! The one table of results, printed as Markdown a row at a time.

use crate::measure::Run;

/// One system's result on one benchmark. What is `None` is left blank.
#[derive(Default)]
pub struct Row<'a> {
    pub benchmark: &'a str,
    pub system: &'a str,
    /// CPU time, unless the note says otherwise.
    pub seconds: Option<f64>,
    /// `seconds` over those of our native code.
    pub relative: Option<f64>,
    pub peak_bytes: Option<u64>,
    /// CPU time, with the link.
    pub compile_seconds: Option<f64>,
    pub note: String,
}

impl<'a> Row<'a> {
    pub fn of(benchmark: &'a str, system: &'a str, run: &Run) -> Self {
        Row { benchmark, system, seconds: Some(run.cpu), peak_bytes: Some(run.peak_bytes), ..Row::default() }
    }
}

pub struct Table {
    filters: Vec<String>,
    failures: usize,
}

impl Table {
    /// Prints the heading. With no `filters`, every benchmark is wanted.
    pub fn start(filters: Vec<String>) -> Table {
        print(["benchmark", "system", "time, s", "× native", "peak, MB", "compile, s", "note"]);
        print(["---", "---", "--:", "--:", "--:", "--:", "---"]);
        Table { filters, failures: 0 }
    }

    /// Whether one of the filters is a part of `benchmark`.
    pub fn wants(&self, benchmark: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| benchmark.contains(filter))
    }

    /// Runs `work` if the benchmark is wanted. An error becomes a row, and fails the whole run.
    pub fn run(&mut self, benchmark: &str, work: impl FnOnce(&mut Table) -> Result<(), String>) {
        if self.wants(benchmark)
            && let Err(problem) = work(self)
        {
            self.failures += 1;
            self.add(Row { benchmark, note: format!("FAILED: {problem}"), ..Row::default() });
        }
    }

    pub fn add(&mut self, row: Row) {
        let number = |value: Option<f64>, digits: usize| value.map(|it| format!("{it:.digits$}")).unwrap_or_default();
        let (time, relative) = (number(row.seconds, 3), number(row.relative, 2));
        let (peak, compile) = (number(row.peak_bytes.map(|it| it as f64 / 1e6), 1), number(row.compile_seconds, 2));
        print([row.benchmark, row.system, &time, &relative, &peak, &compile, &row.note]);
    }

    /// Adds a row with the geometric mean of a peer's ratios, on some of `all` benchmarks, unless there are none.
    #[cfg(feature = "prolog")]
    pub fn add_mean(&mut self, benchmark: &str, system: &str, ratios: &[f64], all: usize) {
        let Some(least) = ratios.iter().copied().reduce(f64::min) else { return };
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let note = format!("the geometric mean of {} of {all}; the least is {least:.2}", ratios.len());
        self.add(Row { benchmark, system, relative: Some(mean), note, ..Row::default() });
    }

    pub fn all_passed(&self) -> bool {
        self.failures == 0
    }
}

fn print([benchmark, system, time, relative, peak, compile, note]: [&str; 7]) {
    println!("| {benchmark:26} | {system:11} | {time:>8} | {relative:>8} | {peak:>8} | {compile:>10} | {note} |");
}
