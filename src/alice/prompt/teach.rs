//! `TEACH`: a course in the report's thirteen points.
//!
//! A point is a text that ends in a task. The student works at the ordinary prompt, and answers by leaving a value in Q.

use tercet_abi::{
    alice::{memory::ROW, settings::Language},
    alice_message as message,
};

/// The address of Q.
const ANSWER: usize = 17 * ROW as usize;
/// The answer to each point's task.
const ANSWERS: [u64; 13] = [33, 54, 10, 8, 18, 7, 21, 7, 55, 22, 15, 2, 3];
const POINT_MARK: &str = "\n== ";

#[derive(Default)]
pub struct Course {
    /// The point that `TEACH` alone shows, counted from 0.
    point: usize,
    /// While a task is open, the last value seen in Q.
    watching: Option<u64>,
}

impl Course {
    /// Opens the point that `argument` names, or else the next, and gives its text.
    pub fn open(&mut self, argument: &str, memory: &[u64], language: Language) -> Result<String, String> {
        let count = ANSWERS.len();
        if !argument.is_empty() {
            let point = argument.parse().ok().filter(|point| (1..=count).contains(point));
            self.point = point.ok_or_else(|| {
                message!(language, "the course has the points 1 to {count}", "KURSET HAR PUNKTERNE 1 TIL {count}")
            })? - 1;
        }
        self.watching = Some(memory[ANSWER]);
        let course = language.pick(include_str!("text/course.en.txt"), include_str!("text/course.da.txt"));
        let mut parts = course.split(POINT_MARK);
        let introduction = parts.next().filter(|_| self.point == 0).map(|text| format!("{text}\n"));
        Ok(introduction.unwrap_or_default() + parts.nth(self.point).unwrap_or_default())
    }

    /// What the teacher says after a run, if anything.
    pub fn judge(&mut self, memory: &[u64], language: Language) -> Option<String> {
        let (before, answer) = (self.watching?, memory[ANSWER]);
        if answer != ANSWERS[self.point] {
            self.watching = Some(answer);
            return (answer != before && answer != 0).then(|| {
                message!(
                    language,
                    "Q is {answer}, which is not the answer yet.",
                    "Q er {answer}. Det er ikke svaret endnu."
                )
            });
        }
        self.watching = None;
        self.point = (self.point + 1) % ANSWERS.len();
        Some(match self.point + 1 {
            1 => message!(language, "Right. That was the last point.", "Rigtigt. Det var sidste punkt."),
            next => message!(language, "Right. Type TEACH for point {next}.", "Rigtigt. Skriv TEACH for punkt {next}."),
        })
    }
}
